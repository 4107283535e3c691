"""A public screen goes back to what its owner has set."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.digital_view import logbook
from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from tests.support import presets
from tests.support.boards import is_red, settings, with_own_values
from tests.support.bridge import at
from tests.support.home import (
    BACKLIGHT,
    CONTRAST,
    GREEN,
    INPUT,
    KEEP,
    LIGHT,
    NIGHT_VISION,
    PLAYER,
    PRESET,
    REASON,
    TEMPERATURE,
    VOLUME,
)
from tests.support.nights import FREE, at_night, cut, shows

SLOWEST = 130  # Seconds until every setting has been read.
TAMPERING = {
    "sp_1920_dual_hdmi": {
        "backlight": 90,
        "backlight_power": "0",
        "power": "0",
        "input": "H1",
        "volume": 99,
        "mute": "0",
        "contrast": 3,
        "color_temperature": "1",
        "red_level": 7,
    },
    "avp_1600": {
        "backlight": 9,
        "input": "F1",
        "volume": 1,
        "osd_lock": "0",
        "brightness": 3,
    },
}


async def kept(home, monitor):
    await home.install(monitor)
    await home.set(BACKLIGHT, 40)
    if "backlight_fine" in monitor.settings:
        await home.set(INPUT, "hdmi_2")
    await home.set(VOLUME, 20)
    await home.set(CONTRAST, 70)
    await home.set(KEEP, "on")
    await asyncio.sleep(6)
    monitor.heard.clear()
    return settings(monitor)


@pytest.mark.parametrize(
    ("model", "name"),
    [(model, name) for model in TAMPERING for name in TAMPERING[model]],
)
@pytest.mark.sampled(3)
async def test_a_change_at_the_monitor_is_undone(hass, home, model, name):
    monitor = Monitor(model)
    if "osd_lock" in monitor.settings:
        monitor["osd_lock"] = "1"
    before = await kept(home, monitor)
    undone = async_capture_events(hass, "digital_view_undone")
    monitor[name] = TAMPERING[model][name]
    assert settings(monitor) != before
    await asyncio.sleep(SLOWEST)
    assert settings(monitor) == before
    # A 12-bit board does not tell its level while it is off, so that is sent too.
    assert len(monitor.writes) == 1 + (name == "backlight_power")
    assert [event.data["setting"] for event in undone] == [name.removesuffix("_power")]
    assert home.state(REASON) == "manual"


@pytest.mark.parametrize("seconds", [1, 30, "with Home Assistant"])
async def test_all_that_a_cut_has_lost_comes_back(home, seconds):
    monitor = with_own_values("contrast", per=("input",))
    before = await kept(home, monitor)
    if isinstance(seconds, int):
        await cut(monitor, seconds)
    else:
        await home.restart(
            lambda: (monitor.cut_mains(), monitor.restore_mains(forget=True))
        )
    await asyncio.sleep(SLOWEST)
    assert settings(monitor) == before
    assert monitor.read(("contrast", "H1")) == 50


@pytest.mark.parametrize("entity_id", [LIGHT, PLAYER])
async def test_a_screen_that_was_turned_off_stays_off(home, entity_id):
    await kept(home, monitor := Monitor("sp_1920_dual_hdmi"))
    await home.call(f"{entity_id.partition('.')[0]}.turn_off", entity_id)
    await asyncio.sleep(12)
    monitor["power"] = monitor["backlight_power"] = "1"
    await asyncio.sleep(12)
    assert monitor.light == 0
    await cut(monitor, 30, then=20)
    assert monitor.light == 0


async def test_what_home_assistant_sets_is_kept(wall_clock, home, all_entities):
    monitor = with_own_values("contrast", per=("input",))
    await kept(home, monitor)
    await presets.call(home, "save", "Film")
    undone = async_capture_events(home.hass, "digital_view_undone")
    for change in (
        lambda: home.set(CONTRAST, 10),
        lambda: home.act("step_setting", setting="volume", direction="up"),
        lambda: home.call("media_player.volume_up", PLAYER),
        lambda: home.set(TEMPERATURE, "user"),
        lambda: home.set(INPUT, "hdmi_1"),
        lambda: home.set(NIGHT_VISION, "on"),
        lambda: home.set(GREEN, 90),
        lambda: home.set(PRESET, "Film"),
        lambda: home.set(NIGHT_VISION, "off"),
        lambda: home.act(
            "show_temporarily", source="hdmi_2", brightness_pct=90, duration=9
        ),
        lambda: home.call("media_player.turn_off", PLAYER),
        lambda: home.set(VOLUME, 5),
        lambda: home.call("light.turn_on", LIGHT, brightness_pct=60, transition=3),
        lambda: home.act("send_raw_command", command="80 41 30 39"),
        lambda: home.call("button.press", "button.chart_display_identify"),
    ):
        await change()
        await asyncio.sleep(40)
    assert [event.data["setting"] for event in undone] == []
    assert (monitor["volume"], monitor["contrast"], monitor.light) == (9, 70, 0.6)
    await home.set(KEEP, "off")
    monitor["volume"] = 80
    await asyncio.sleep(12)
    assert home.state(VOLUME) == "80"


@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "svx_4096"])
async def test_at_night_it_starts_no_hold_and_stays_red(home, model):
    monitor = await at_night(home, model)
    day = settings(monitor)
    await home.set(NIGHT_VISION, "on")
    await home.set(KEEP, "on")
    for name, value in (
        ("backlight", 50),
        ("backlight", 100),
        ("backlight", 100),
        ("power", "0"),
    ):
        monitor[name] = value
        await asyncio.sleep(12)
        assert shows(home, monitor) == FREE
    if model == "svx_4096":
        monitor["single_color"] = day["single_color"]
    else:
        monitor["color_temperature"] = "1"
    await asyncio.sleep(SLOWEST)
    assert is_red(monitor)
    await cut(monitor, 20, then=SLOWEST)
    assert (shows(home, monitor), is_red(monitor)) == (FREE, True)
    await home.set(NIGHT_VISION, "off")
    await asyncio.sleep(SLOWEST)
    assert settings(monitor) == day


async def test_it_moves_no_group(home, bridge):
    await bridge.night()
    await home.set("switch.radar_keep_settings", "on")
    bridge.knob("radar", 60)
    await asyncio.sleep(12)
    assert (bridge.lights, bridge.writes) == (at(15), [0, 1, 0])
    bridge.knob("plotter", 30)
    await asyncio.sleep(12)
    assert bridge.lights == at(30)


@pytest.mark.parametrize("every", [3, 30])
@pytest.mark.parametrize("name", ["volume", "backlight", "backlight_power", "power"])
@pytest.mark.sampled(1)
async def test_a_monitor_that_keeps_changing_back(wall_clock, home, name, every):
    monitor = Monitor("sp_1920_dual_hdmi")
    before = await kept(home, monitor)
    for _ in range(60):
        monitor[name] = TAMPERING["sp_1920_dual_hdmi"][name]
        await asyncio.sleep(every)
    # It stops at 15 or 40, and a change just after a write costs a few to rule out.
    assert presets.written(monitor).count(
        "backlight_fine" if name == "backlight" else name
    ) <= (20 if every == 3 else 45)
    assert home.repairs == ["changes_back"]
    await wall_clock.leap(3600)
    await asyncio.sleep(20)
    assert settings(monitor) == before
    await wall_clock.leap(600)
    await asyncio.sleep(10)
    assert home.repairs == []


async def test_the_activity_page_shows_what_was_undone(hass, home):
    await kept(home, monitor := Monitor("sp_1920_dual_hdmi"))
    described, undone = {}, async_capture_events(hass, "digital_view_undone")
    logbook.async_describe_events(
        hass, lambda _, kind, how: described.update({kind: how})
    )
    monitor["volume"] = 90
    await asyncio.sleep(6)
    assert described["digital_view_undone"](undone[0]) == {
        "name": "Chart display",
        "message": "Put back: Volume",
        "entity_id": KEEP,
    }


async def test_preset_tells_what_differs(home, monitor):
    assert home.attribute(PRESET, "differences") is None
    for name, contrast in (("Day", 60), ("Night", 30)):
        await home.set(CONTRAST, contrast)
        await presets.call(home, "save", name, include=["picture", "sound"])
    await home.set(PRESET, "Day")
    assert home.attribute(PRESET, "differences") == []
    monitor["volume"], monitor["contrast"] = 1, 1
    await asyncio.sleep(12)
    assert home.attribute(PRESET, "last_chosen") == "Day"
    assert sorted(home.attribute(PRESET, "differences")) == ["contrast", "volume"]


async def test_another_model_keeps_what_the_monitor_has(home):
    before = await kept(home, monitor := Monitor("generic_classic"))
    await home.choose("model", model="sp_1920_dual_hdmi")
    await asyncio.sleep(SLOWEST)
    assert (settings(monitor), home.repairs) == (before, [])


@pytest.mark.parametrize("standby", ["all", "power_only", "silent"])
@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "hm_20t07"])
@pytest.mark.sampled(3)
async def test_on_boards_that_tell_little(home, model, standby):
    monitor = await home.install(
        Monitor(model, quirks=Quirks(standby=standby, warm_up=2))
    )
    await home.set(BACKLIGHT, 20)
    await home.set(VOLUME, 20)
    await home.set(KEEP, "on")
    before = settings(monitor)
    await cut(monitor, 0, then=30)
    assert settings(monitor) == before
    if standby != "silent":
        monitor["power"] = "0"
        await asyncio.sleep(20)
        assert monitor.light == 0.2
    await home.call("media_player.turn_off", PLAYER)
    await home.set(VOLUME, 60)
    await asyncio.sleep(20)
    monitor["power"] = "1"
    await asyncio.sleep(30)
    assert monitor.light == 0
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(30)
    assert (monitor.light, home.state(VOLUME)) == (0.2, "60")
