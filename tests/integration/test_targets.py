"""Whom the actions reach, who may call them, and the words that they take."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.core import Context, SupportsResponse
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    floor_registry as fr,
    label_registry as lr,
)
from homeassistant.setup import async_setup_component
from tests.support.home import BACKLIGHT, INPUT, LIGHT, PLAYER, PRESET, VOLUME

POINT = {"index": 1, "color": "red"}
SOURCE = {"setting": "contrast", "source": "vga_1"}
# A model that has each action, and data that it takes.
CALLS = {
    "step_setting": ("cpx2_173", {"setting": "volume", "direction": "up"}),
    "reset_setting": ("cpx2_173", {"setting": "volume"}),
    "get_limits": ("cpx2_173", {"setting": "contrast"}),
    "get_source_value": ("cpx2_173", SOURCE),
    "set_source_value": ("cpx2_173", {**SOURCE, "value": 1}),
    "get_gamma": ("hm_20t07", POINT),
    "set_gamma": ("hm_20t07", {**POINT, "value": 1}),
    "reset_gamma": ("hm_20t07", {}),
    "send_raw_command": ("cpx2_173", {"command": "81 3F"}),
    "set_scheduled_level": ("cpx2_173", {"brightness_pct": 10}),
    "set_idle": ("cpx2_173", {"idle": True}),
    "dim": ("cpx2_173", {"direction": "darker"}),
    "show_temporarily": ("cpx2_173", {"brightness_pct": 10}),
    "find_signal": ("cpx2_173", {"sources": ["dvi_1"], "delay": 3}),
    "get_exposed": ("cpx2_173", {}),
    "save_preset": ("cpx2_173", {"name": "Day", "include": "sound"}),
    "apply_preset": ("cpx2_173", {"name": "Day"}),
    "delete_preset": ("cpx2_173", {"name": "Day"}),
}


async def call(hass, action, user_id=None, **target_and_data):
    answers = hass.services.supports_response("digital_view", action)
    return await hass.services.async_call(
        "digital_view",
        action,
        {**CALLS[action][1], **target_and_data},
        blocking=True,
        context=Context(user_id=user_id),
        return_response=answers is not SupportsResponse.NONE,
    )


def targets(hass, home):
    """Put the monitor in an area on a floor, label it, and return each way to it."""
    floor = fr.async_get(hass).async_create("Deck").floor_id
    area = ar.async_get(hass).async_create("Bridge", floor_id=floor).id
    label = lr.async_get(hass).async_create("Screens").label_id
    dr.async_get(hass).async_update_device(home.device.id, area_id=area, labels={label})
    return [
        {"entity_id": LIGHT},
        {"entity_id": "all"},
        {"device_id": home.device.id},
        {"area_id": area},
        {"floor_id": floor},
        {"label_id": label},
    ]


async def test_these_tests_go_through_every_action(hass, monitor):
    assert (
        hass.services.async_services_for_domain("digital_view").keys() == CALLS.keys()
    )


@pytest.mark.parametrize("action", CALLS)
@pytest.mark.sampled(3)
async def test_every_target_reaches_its_monitor_for_those_who_may(
    hass, hass_admin_user, hass_read_only_user, home, action
):
    assert await async_setup_component(hass, "homeassistant", {})
    monitor = await home.install(Monitor(CALLS[action][0]))
    monitor.signal = action != "find_signal"
    for target in targets(hass, home):
        if not monitor.signal:
            await home.set(INPUT, "vga_1")
        await home.call("light.turn_on", LIGHT, brightness=255)
        await home.call("digital_view.set_scheduled_level", LIGHT, brightness_pct=99)
        await home.act("save_preset", name="Day", include="backlight")
        monitor.heard.clear()
        for user_id in (hass_read_only_user.id, "somebody who was deleted"):
            with pytest.raises(Unauthorized):
                await call(hass, action, user_id, **target)
        assert not monitor.heard
        assert home.attribute(PRESET, "options") == ["Day"]
        answer = await call(hass, action, hass_admin_user.id, **target)
        assert answer or monitor.writes or not home.attribute(PRESET, "options")


async def test_a_user_controls_only_what_they_are_allowed(
    hass, hass_read_only_user, home
):
    other = await home.install(Monitor("cpx2_173"), name="Other")
    monitor = await home.install(Monitor("cpx2_173"))
    user, device = hass_read_only_user, {"device_id": home.device.id}
    user.mock_policy({"entities": {"entity_ids": {VOLUME: True}}})
    for action, data in (
        ("step_setting", {"entity_id": [VOLUME, "number.other_volume"]}),
        ("step_setting", {"entity_id": VOLUME, "setting": "backlight"}),
        ("step_setting", {"entity_id": PLAYER}),
        ("set_idle", device),
    ):
        with pytest.raises(Unauthorized):
            await call(hass, action, user.id, **data)
    assert not [*monitor.writes, *other.writes]
    await call(hass, "step_setting", user.id, **device)
    user.mock_policy({"entities": {"entity_ids": {LIGHT: True, PLAYER: True}}})
    await call(hass, "step_setting", user.id, setting="contrast", **device)
    await call(hass, "set_idle", user.id, **device)
    assert (monitor["volume"], monitor["contrast"], monitor.light) == (16, 0x81, 0)
    with pytest.raises(Unauthorized):
        await call(hass, "send_raw_command", user.id, **device)


@pytest.fixture
async def wall(home):
    """Three monitors by their device ids."""
    wall = {}
    for name in ("Port", "Centre", "Starboard"):
        monitor = await home.install(Monitor("cpx2_173"), name=name)
        wall[home.device.id] = monitor
    return wall


async def test_several_responses_are_keyed_by_device(hass, wall):
    first, second, _ = wall
    wall[second]["contrast"] = 0xE4
    assert await call(hass, "get_source_value", device_id=[first, second]) == {
        first: {"value": 50},
        second: {"value": 100},
    }
    both = ["media_player.centre", "light.centre_backlight"]
    assert await call(hass, "get_source_value", entity_id=both) == {"value": 100}


@pytest.mark.parametrize("since", [0, 30])
async def test_a_dark_monitor_is_named_and_stops_no_other(hass, home, wall, since):
    port, centre, starboard = wall.values()
    centre.cut_mains()
    await asyncio.sleep(since)
    await home.call("digital_view.set_scheduled_level", "all", brightness_pct=20)
    assert (port.light, starboard.light) == (0.2, 0.2)
    for idle in (True, False):
        await home.call("digital_view.set_idle", "all", idle=idle)
    with pytest.raises(HomeAssistantError, match=r"1 of 3 .* Centre: .* Volume"):
        await call(hass, "step_setting", entity_id="all")
    assert [monitor["volume"] for monitor in wall.values()] == [16, 15, 16]


async def test_a_monitor_that_is_not_loaded_is_named(hass, home, wall):
    await hass.config_entries.async_unload(home.entry.entry_id)
    with pytest.raises(ServiceValidationError, match=r"Starboard: .* not loaded"):
        await call(hass, "step_setting", device_id=list(wall))
    await call(hass, "set_idle", device_id=list(wall))
    assert [monitor.light for monitor in wall.values()] == [0, 0, 1]


async def test_bad_input_for_several_monitors_is_told_once(hass, wall):
    with pytest.raises(
        ServiceValidationError, match="Port, Centre, Starboard: Mute does"
    ):
        await call(hass, "step_setting", entity_id="all", setting="mute")


async def test_an_area_reaches_a_disabled_light_but_not_one_that_was_moved(
    hass, home, monitor
):
    area, registry = targets(hass, home)[3], er.async_get(hass)
    registry.async_update_entity(
        LIGHT, area_id=ar.async_get(hass).async_create("Galley").id
    )
    with pytest.raises(ServiceValidationError, match="no backlight"):
        await call(hass, "set_idle", **area)
    registry.async_update_entity(
        LIGHT, area_id=None, disabled_by=er.RegistryEntryDisabler.USER
    )
    await call(hass, "set_idle", **area)
    assert monitor.light == 0


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        *(
            (typed, "H2")
            for typed in ("HDMI 2", "hdmi2", " Hdmi-2\n", "HDMI\xa02", "hdmi_2")
        ),
        *((typed, "A1") for typed in ("VGA", "Radar", "RADAR ")),
        ("Display Port 1", "P1"),
        ("HDMI 1", "E1"),  # Its owner's name for it goes before our label.
    ],
)
@pytest.mark.sampled(3)
async def test_a_source_goes_by_any_of_its_names(home, typed, code):
    names = {"input_names": {"vga_1": "Radar", "sdi_1": "HDMI 1"}}
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"), options=names)
    await home.call("media_player.select_source", PLAYER, source=typed)
    assert monitor["input"] == code


async def test_an_action_takes_the_labels_that_people_see(home):
    monitor = await home.install(Monitor("cpx2_173"))
    await home.act("step_setting", setting="Menu timeout", direction="up")
    await home.act("step_setting", setting="backlight level", direction="down")
    place = {"setting": "Picture brightness (black level)", "source": "S-Video 2"}
    await home.act("set_source_value", value=100, **place)
    assert (monitor["osd_timeout"], monitor["backlight"]) == (11, 254)
    assert monitor.read(("brightness", "C2")) == 0xB2


async def test_an_error_names_the_backlight_as_people_do(home, monitor):
    monitor.nonsense["backlight"] = b"11"
    with pytest.raises(HomeAssistantError, match=r"did not apply Backlight level$"):
        await home.set(BACKLIGHT, 50)


@pytest.mark.parametrize("model", ["generic_classic", "avp_1600", "sp_1920_dual_hdmi"])
async def test_volume_up_and_down_move_five_percent(home, model):
    monitor = await home.install(Monitor(model))
    top = monitor.settings["volume"].high
    monitor["volume"] = round(0.8 * top)  # No poll has seen that yet.
    for way, percent in (*(("up", n) for n in (85, 90, 95, 100, 100)), ("down", 95)):
        await home.call(f"media_player.volume_{way}", PLAYER)
        assert home.state(VOLUME) == str(percent)
        assert monitor["volume"] == round(percent / 100 * top)


async def test_volume_up_is_never_applied_twice(home, monitor):
    monitor.on_heard = lambda heard: (
        heard.kind == "set" and home.port.faults.next("drop")
    )
    with pytest.raises(HomeAssistantError, match="did not acknowledge Volume"):
        await home.call("media_player.volume_up", PLAYER)
    assert len(monitor.writes) == 1


async def test_a_volume_outside_our_range_moves_by_the_boards_step(home):
    monitor = await home.install(
        Monitor("avp_1600"), options={"model": "generic_classic"}
    )
    await home.call("media_player.volume_down", PLAYER)
    assert monitor["volume"] == 0x7F
