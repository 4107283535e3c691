"""The rules for one screen, where two of them meet."""

import asyncio
from dataclasses import replace
from datetime import timedelta

import pytest

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor, Quirks
from homeassistant.core import Context
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from tests.integration.test_failover import cabled, tried
from tests.support.boards import is_red, settings, with_own_values
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    CONTRAST,
    GREEN,
    INPUT,
    KEEP,
    LIGHT,
    NIGHT_VISION,
    PLAYER,
    REASON,
    VOLUME,
)
from tests.support.nights import FREE, at_night, cut, shows

SP = "sp_1920_dual_hdmi"
DIM = pytest.approx(0.05, abs=0.003)
DEAF = ["power_only", "silent"]


def with_inputs(name, codes):
    """Return a model whose board takes only some of the inputs of its manual."""
    rows = tuple(
        replace(row, options=codes) if row.name == "input" else row
        for row in MODELS[name].rows
    )
    return replace(MODELS[name], rows=rows)


async def test_a_kept_level_that_cannot_be_read_outlasts_a_cut_of_everything(home):
    monitor = await home.install(Monitor("hm_20t07"))
    await home.set(BACKLIGHT, 5)
    await home.set(KEEP, "on")
    await asyncio.sleep(6)
    await home.restart(lambda: monitor.restore_mains(forget=True))
    await asyncio.sleep(6)
    assert (monitor.light, home.state(BACKLIGHT)) == (DIM, "5")


@pytest.mark.parametrize("standby", DEAF)
async def test_a_kept_level_is_there_on_waking_after_a_cut_in_standby(home, standby):
    monitor = await home.install(Monitor(SP, quirks=Quirks(standby=standby)))
    await home.set(BACKLIGHT, 5)
    await home.set(KEEP, "on")
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(10)
    await cut(monitor, 2, then=40)
    assert monitor.light == 0
    monitor.light_history.clear()
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(10)
    assert (monitor.light, max(monitor.light_history)) == (DIM, DIM)


@pytest.mark.parametrize("standby", DEAF)
async def test_a_board_that_is_deaf_in_standby_wakes_at_the_night_level(home, standby):
    monitor = await at_night(home, standby=standby)
    await home.set(BACKLIGHT, 90)
    assert home.state(REASON) == "held"
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(20)
    monitor.light_history.clear()
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(10)
    assert shows(home, monitor) == FREE
    assert max(monitor.light_history) < 0.16


@pytest.mark.parametrize("per", [(), ("input",)])
async def test_a_cut_during_a_show_leaves_the_owners_picture_kept(home, per):
    monitor = await home.install(with_own_values("contrast", per=per))
    for entity_id, value in ((BACKLIGHT, 40), (CONTRAST, 70), (GREEN, 30), (VOLUME, 9)):
        await home.set(entity_id, value)
    await home.set(KEEP, "on")
    await asyncio.sleep(6)
    owners = settings(monitor)
    await home.act("show_temporarily", source="HDMI 2", duration=60)
    await asyncio.sleep(10)
    await cut(monitor, 2, then=200)
    assert settings(monitor) == owners


async def test_a_monitor_that_is_deleted_during_a_show_gets_its_level(hass, home):
    monitor = await home.install(Monitor(SP))
    await home.set(BACKLIGHT, 5)
    await home.act("show_temporarily", brightness_pct=100, duration=600)
    assert monitor.light == 1
    await hass.config_entries.async_remove(home.entry.entry_id)
    assert monitor.light == DIM


@pytest.mark.parametrize("late", [-0.05, -0.001, 0, 0.001, 0.02, 0.05, 0.2])
@pytest.mark.sampled(3)
async def test_a_second_show_just_as_the_first_expires(hass, home, late):
    monitor = await home.install(Monitor(SP))
    await home.set(BACKLIGHT, 5)
    end = hass.loop.time() + 10
    await home.act("show_temporarily", source="HDMI 2", brightness_pct=60, duration=10)
    await asyncio.sleep(end + late - hass.loop.time())
    await home.act("show_temporarily", source="HDMI 2", brightness_pct=80, duration=10)
    await asyncio.sleep(8)
    assert (shows(home, monitor), monitor["input"]) == ((0.8, "temporary"), "H2")
    await asyncio.sleep(6)
    assert (shows(home, monitor), monitor["input"]) == ((DIM, "manual"), "H1")


@pytest.mark.parametrize("model", [SP, "svx_4096"])
async def test_no_green_that_is_set_under_night_vision_is_the_days(home, model):
    monitor = await home.install(Monitor(model))
    blue = monitor["blue_level"]
    await home.set(NIGHT_VISION, "on")
    await home.set(GREEN, 0)
    await home.set(NIGHT_VISION, "off")
    await asyncio.sleep(6)
    assert (monitor["green_level"], monitor["blue_level"]) == (0, blue)
    assert home.state(GREEN) == "0"


@pytest.mark.parametrize("model", [SP, "svx_4096", "generic_classic"])
async def test_stepping_down_stops_at_the_lowest_lit_level(home, model):
    monitor = await home.install(Monitor(model))
    await home.set(BACKLIGHT, 3)
    start, lights = monitor.light, []
    for _ in range(12):
        await home.act("step_setting", setting="backlight", direction="down")
        lights.append(monitor.light)
    await asyncio.sleep(6)
    assert lights == sorted(lights, reverse=True)
    assert 0 < monitor.light == lights[-1] <= 0.0101
    assert (lights[2] < start, home.state(LIGHT)) == (True, "on")


@pytest.mark.parametrize("lacking", ["composite_1", "displayport_1"])
async def test_a_search_passes_over_an_input_that_the_monitor_lacks(home, lacking):
    monitor = await home.install(Monitor(with_inputs(SP, "H1 H2")))
    cabled(monitor)
    await home.act("find_signal", sources=["hdmi_1", "hdmi_2", lacking], delay=3)
    await asyncio.sleep(6)
    assert (tried(monitor), home.state(INPUT)) == (["H2", "H1"], "hdmi_1")


@pytest.mark.parametrize("standby", ["all", *DEAF])
async def test_a_search_that_standby_cuts_short_goes_back_to_the_first(home, standby):
    monitor = await home.install(Monitor(SP, quirks=Quirks(standby=standby)))
    cabled(monitor)
    sources = ["hdmi_1", "hdmi_2", "displayport_1"]
    search = asyncio.create_task(home.act("find_signal", sources=sources, delay=10))
    await home.until(INPUT, "hdmi_2", within=20)
    await home.call("media_player.turn_off", PLAYER)
    await search
    await asyncio.sleep(20)
    assert monitor["power"] == "0"
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(10)
    assert monitor["input"] == "H1"


async def test_a_start_with_the_clock_far_behind(days, freezer, home):
    await days.begin("2026-12-25 00:00")
    monitor = await home.install(Monitor(SP))
    await home.set(AUTOMATIC, "on")
    await home.set(NIGHT_VISION, "on")
    await home.set(BACKLIGHT, 1)
    await home.act("show_temporarily", source="HDMI 2", brightness_pct=50, duration=60)
    await asyncio.sleep(2)
    monitor.light_history.clear()

    def move(hours):
        freezer.move_to(dt_util.utcnow() + timedelta(hours=hours))

    def screen():
        return *shows(home, monitor), is_red(monitor), monitor["input"]

    held = (pytest.approx(0.01, abs=0.001), "held", True, "H1")
    await home.restart(lambda: move(-708))
    await asyncio.sleep(20)
    assert (screen(), home.repairs) == (held, ["clock_behind"])
    move(708)
    await asyncio.sleep(70)
    assert (screen(), home.repairs) == (held, [])
    assert max(monitor.light_history) <= 0.5


@pytest.mark.parametrize(
    ("action", "data", "entity_id"),
    [
        ("step_setting", {"setting": "volume", "direction": "up"}, VOLUME),
        ("reset_setting", {"setting": "volume"}, VOLUME),
        ("show_temporarily", {"brightness_pct": 80}, LIGHT),
        ("show_temporarily", {"source": "HDMI 2"}, INPUT),
        ("set_scheduled_level", {"brightness_pct": 20}, LIGHT),
        ("set_idle", {"idle": True}, LIGHT),
        ("apply_preset", {"name": "Day"}, CONTRAST),
    ],
)
@pytest.mark.sampled(3)
async def test_a_change_is_attributed_to_the_script_that_asked(
    hass, home, action, data, entity_id
):
    await home.install(Monitor(SP))
    await home.act("save_preset", name="Day")
    await home.set(CONTRAST, 70)
    await home.set(VOLUME, 9)
    step = {
        "action": f"digital_view.{action}",
        "data": {"device_id": home.device.id, **data},
    }
    config = {"script": {"watch": {"sequence": [step]}}}
    assert await async_setup_component(hass, "script", config)
    before, context = hass.states.get(entity_id), Context()
    await hass.services.async_call("script", "watch", {}, True, context)
    await asyncio.sleep(3)
    after = hass.states.get(entity_id)
    assert after.last_updated > before.last_updated
    assert after.context.id == context.id


@pytest.mark.parametrize("cut_after", [-30, 0, 0.3])
async def test_a_cut_while_keep_settings_is_turned_on_loses_nothing(home, cut_after):
    monitor = await home.install(Monitor("avp_1600"), tcp=True)
    await home.set("number.chart_display_contrast", 80)
    contrast = monitor["contrast"]
    home.hass.loop.call_later(max(cut_after, 0), monitor.cut_mains)
    await asyncio.sleep(max(-cut_after, 0))
    await home.set("switch.chart_display_keep_settings", "on")
    await asyncio.sleep(20)
    monitor.restore_mains(forget=True)
    await asyncio.sleep(20)
    assert monitor["contrast"] == contrast
