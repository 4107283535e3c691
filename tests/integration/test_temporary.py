"""`show_temporarily`, with all that can happen meanwhile."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from tests.support.boards import is_red
from tests.support.days import SENSOR
from tests.support.home import BACKLIGHT, INPUT, LIGHT, NIGHT_VISION, PLAYER, PRESET
from tests.support.nights import FREE, NIGHT, at_night, cut, shows
from tests.support.presets import call

DOOR = {"source": "HDMI 2", "brightness_pct": 80}
SHOWN = (0.8, "temporary")


@pytest.fixture(autouse=True)
def _with_the_time_of_day(wall_clock):
    return wall_clock


@pytest.mark.parametrize("standby", ["all", "silent"])
@pytest.mark.parametrize("off", [None, LIGHT, PLAYER])
@pytest.mark.sampled(3)
async def test_it_wakes_shows_and_returns(home, off, standby):
    monitor = await at_night(home, standby=standby, warm_up=2)
    if off:
        await home.call(f"{off.partition('.')[0]}.turn_off", off)
    await asyncio.sleep(20)
    before = shows(home, monitor), monitor["input"], monitor["power"]
    await home.act("show_temporarily", **DOOR)
    await asyncio.sleep(24)
    assert (shows(home, monitor), monitor["input"]) == (SHOWN, "H2")
    await asyncio.sleep(12)
    assert (shows(home, monitor), monitor["input"], monitor["power"]) == before
    monitor.light_history.clear()
    await home.call("light.turn_on", LIGHT)
    assert shows(home, monitor) == FREE
    assert max(monitor.light_history, default=0) < 0.16


@pytest.mark.parametrize("model", ["generic_classic", "hm_20t07"])
async def test_without_dimming_it_returns_to_the_last_level(home, model):
    monitor = await home.install(Monitor(model))
    await home.set(BACKLIGHT, 20)
    await home.act("show_temporarily", brightness_pct=80, duration="00:01:00")
    await asyncio.sleep(59)
    assert shows(home, monitor) == SHOWN
    await asyncio.sleep(2)
    assert shows(home, monitor) == (0.2, "manual")


async def test_it_returns_to_what_is_due_by_then(home):
    monitor = await at_night(home)
    await home.act("show_temporarily", **DOOR)
    home.hass.states.async_set(SENSOR, "5000")
    await asyncio.sleep(25)
    assert shows(home, monitor) == SHOWN
    await asyncio.sleep(8)
    assert shows(home, monitor) == (1, "light_sensor")


@pytest.mark.parametrize("event", ["restart", "crash", "cut", "long restart"])
async def test_it_outlasts_a_restart_and_a_power_cut(home, wall_clock, event):
    monitor = await at_night(home)
    await home.call("media_player.turn_off", PLAYER)
    await home.act("show_temporarily", **DOOR, duration=60)
    await asyncio.sleep(1)
    if event == "long restart":
        await home.restart(lambda: wall_clock.advance(300))
    else:
        await (cut(monitor, 2) if event == "cut" else getattr(home, event)())
        await asyncio.sleep(15)
        assert shows(home, monitor) == SHOWN
    await asyncio.sleep(50)
    assert (monitor["input"], monitor["power"]) == ("H1", "0")


async def test_a_second_call_extends_it_and_zero_ends_it(home):
    monitor = await home.install(Monitor("cpx2_173"))
    await home.act("show_temporarily", source="dvi_1", message="Doorbell")
    await asyncio.sleep(20)
    await home.act("show_temporarily", source="component_1", message="Again")
    await asyncio.sleep(20)
    assert (monitor["input"], monitor.text[0]) == ("D1", "Again")
    await home.act("show_temporarily", duration=0)
    assert (monitor["input"], monitor.text[0]) == ("A1", "")


async def test_what_a_person_sets_meanwhile_stays(home):
    monitor = await at_night(home)
    await home.call("media_player.turn_off", PLAYER)
    await home.act("show_temporarily", **DOOR)
    await home.set(BACKLIGHT, 40)
    await home.set(INPUT, "hdmi_2")
    await asyncio.sleep(40)
    assert (shows(home, monitor), monitor["input"]) == ((0.4, "held"), "H2")


async def test_night_vision_stays_red_on_the_other_input(home):
    monitor = await at_night(home)
    await home.set(NIGHT_VISION, "on")
    await home.act("show_temporarily", **DOOR)
    await asyncio.sleep(1)
    assert (is_red(monitor), monitor["input"]) == (True, "H2")
    await asyncio.sleep(35)
    assert (is_red(monitor), monitor["input"], monitor.light) == (True, "H1", NIGHT)


async def test_a_preset_that_is_saved_meanwhile_has_what_lies_beneath(home):
    monitor = await at_night(home)
    await home.act("show_temporarily", **DOOR)
    await call(home, "save", "Night", include=["backlight", "input"])
    await asyncio.sleep(35)
    await home.set(PRESET, "Night")
    assert (shows(home, monitor), monitor["input"]) == (FREE, "H1")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"source": "HDMI 9"}, "HDMI 2"),
        ({"duration": 3601}, "3600"),
        ({"duration": -1}, "3600"),
        ({"message": "Hello"}, "On-screen text"),
    ],
)
async def test_bad_input_changes_nothing(home, data, cause):
    monitor = await at_night(home)
    with pytest.raises(ServiceValidationError, match=cause):
        await home.act("show_temporarily", **{**DOOR, **data})
    assert monitor.writes == []


async def test_one_that_failed_is_not_shown_later(home):
    monitor = await at_night(home)
    monitor.cut_mains()
    with pytest.raises(HomeAssistantError):
        await home.act("show_temporarily", **DOOR, duration=600)
    monitor.restore_mains()
    await asyncio.sleep(30)
    assert (shows(home, monitor), monitor["input"]) == (FREE, "H1")


async def test_it_returns_to_its_input_after_a_lost_acknowledge(home):
    monitor = await at_night(home)

    def lose_the_acknowledge(heard):
        if (heard.name, heard.kind) == ("input", "set"):
            monitor.on_heard = None
            home.port.faults.next("drop")

    monitor.on_heard = lose_the_acknowledge
    await home.act("show_temporarily", **DOOR)
    await asyncio.sleep(40)
    assert monitor["input"] == "H1"
