"""One monitor's preset on others."""

import random

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Quirks
from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from tests.support.home import PLAYER
from tests.support.presets import EVERYTHING, call, saved_names, scramble, shown


@pytest.mark.parametrize("on_a_bus", [False, True])
@pytest.mark.soak
async def test_one_call_makes_twelve_monitors_alike(home, on_a_bus):
    if on_a_bus:
        monitors = [Monitor("hm_20t07", address=n) for n in range(12)]
        await home.install(Bus(monitors))
        first = home.devices[0].id
    else:
        monitors = [await home.install(Monitor("cpx2_173"))]
        first = home.device.id
        for number in range(11):
            monitors.append(await home.install(Monitor("cpx2_173"), name=f"M{number}"))
    chance, names = random.Random(12), saved_names(monitors[0])
    for monitor in monitors:
        scramble(monitor, chance, names)
    wanted = shown(monitors[0], names)
    await call(home, "save", "Calibrated", include=EVERYTHING, device_id=first)
    answers = await call(
        home, "apply", "calibrated", from_device=first, entity_id="all"
    )
    assert [shown(monitor, names) for monitor in monitors] == [wanted] * 12
    assert [answer["skipped"] for answer in answers.values()] == [[]] * 12
    assert (answers[first]["changed"], monitors[0].writes) == ([], [])


async def test_another_model_gets_percents_and_labels(home, monitor):
    monitor["contrast"], monitor["volume"], monitor["backlight"] = 0x1C + 150, 6, 102
    monitor["color_temperature"], monitor["scaling_mode"] = "3", "A"
    monitor["red_level"] = 0xFF
    await call(home, "save", "Day", include=EVERYTHING)
    source = home.device.id
    monitor.cut_mains()  # Its presets are here all the same.
    other = await home.install(Monitor("sp_1920_dual_hdmi"), name="Other")
    answer = await call(home, "apply", "Day", from_device=source)
    names = ("contrast", "volume", "backlight", "color_temperature", "scaling_mode")
    assert [other[name] for name in (*names, "red_level")] == [
        75,
        20,
        40,
        "2",
        "A",
        255,
    ]
    # It has no socket for VGA.
    assert {"input", "gamma", "phase", "zoom"} <= set(answer["skipped"])
    assert set(names).isdisjoint(answer["skipped"])


async def test_levels_stay_behind_with_a_white_that_the_other_lacks(home, monitor):
    monitor["color_temperature"] = "0"
    await call(home, "save", "Cool")
    source = home.device.id
    other = await home.install(Monitor("avp_1600"), name="Other")
    skipped = (await call(home, "apply", "Cool", from_device=source))["skipped"]
    assert {"color_temperature", "red_level", "blue_level"} <= set(skipped)
    assert other["red_level"] == 0xFF


async def test_a_backlight_goes_by_percent_where_12_bits_are_missing(home):
    fine = await home.install(Monitor("sp_1920_dual_hdmi"))
    fine["backlight_fine"] = 1230
    await call(home, "save", "Dim", include="backlight")
    source, quirks = home.device.id, Quirks(no_12_bit=True)
    other = await home.install(Monitor("sp_1920_dual_hdmi", quirks=quirks), name="B")
    await call(home, "apply", "Dim", from_device=source)
    assert other["backlight"] == 30


async def test_one_dead_monitor_does_not_stop_the_others(home, monitor):
    monitor["contrast"] = 0x31
    await call(home, "save", "Day")
    source = home.device.id
    dead = await home.install(Monitor("generic_classic"), name="Dead")
    other = await home.install(Monitor("generic_classic"), name="Other")
    dead.cut_mains()
    with pytest.raises(ServiceValidationError, match="This monitor has: Day"):
        await call(home, "apply", "Dusk", from_device=source, entity_id="all")
    assert not other.writes
    with pytest.raises(HomeAssistantError, match=r"1 of 3 monitors failed\. Dead: "):
        await call(home, "apply", "Day", from_device=source, entity_id="all")
    assert other["contrast"] == 0x31


async def test_copying_takes_the_right_to_see_the_source(
    home, monitor, hass_read_only_user
):
    monitor["contrast"] = 0x31
    await call(home, "save", "Day")
    source, user = home.device.id, hass_read_only_user
    other = await home.install(Monitor("generic_classic"), name="Other")
    rights = {"select.other_preset": {"control": True}}
    copy = {"from_device": source, "context": Context(user_id=user.id)}
    user.mock_policy({"entities": {"entity_ids": rights}})
    with pytest.raises(Unauthorized):
        await call(home, "apply", "Day", **copy)
    user.mock_policy({"entities": {"entity_ids": {**rights, PLAYER: {"read": True}}}})
    await call(home, "apply", "Day", **copy)
    assert other["contrast"] == 0x31
