"""An owner can see why the screen is as it is, and end that with one press."""

import asyncio
from datetime import timedelta

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from tests.support.days import SENSOR
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    CONTRAST,
    LIGHT,
    PLAYER,
    REASON,
    RESUME,
    VOLUME,
)
from tests.support.nights import FREE, at_night, shows


def why(home):
    names = ("ends", "automatic_level")
    return home.state(REASON), *(home.attribute(REASON, name) for name in names)


def moment(home, name):
    return dt_util.parse_datetime(home.attribute(REASON, name))


async def test_each_reason_in_turn(wall_clock, home, monitor):
    states = home.record(REASON)
    assert why(home) == ("manual", None, None)
    await home.act("set_scheduled_level", brightness_pct=20)
    await home.set(BACKLIGHT, 10)
    assert why(home) == ("held", "next_schedule", 20)
    await home.call("button.press", RESUME)
    await home.act("set_idle", idle=True)
    await home.call("media_player.turn_off", PLAYER)
    await home.call("light.turn_on", LIGHT)
    await home.set(AUTOMATIC, "on")
    await home.set(BACKLIGHT, 60)
    assert why(home) == ("held", "nightfall", 100)
    await home.act("show_temporarily")
    assert " ".join(states) == (
        "schedule held schedule idle off schedule sun held temporary"
    )


async def test_a_hold_says_since_when_also_after_a_restart(wall_clock, home):
    monitor = await at_night(home)
    began = dt_util.utcnow().replace(microsecond=0)
    await home.set(BACKLIGHT, 40)
    await asyncio.sleep(100)
    await home.restart()
    assert (why(home), moment(home, "since")) == (("held", "daybreak", 15), began)
    await home.call("button.press", RESUME)
    await asyncio.sleep(20)
    assert shows(home, monitor) == FREE
    assert moment(home, "since") > began + timedelta(seconds=99)


async def test_the_sun_stands_in_by_name(wall_clock, home):
    await at_night(home)
    home.hass.states.async_set(SENSOR, "unavailable")
    await asyncio.sleep(620)
    assert home.state(REASON) == "sun"


@pytest.mark.parametrize("restart", [False, True])
async def test_a_hold_ends_after_its_minutes(wall_clock, home, restart):
    monitor = await at_night(home)
    await home.choose("dimming", illuminance_sensor=SENSOR, hold_minutes=2)
    await home.set(BACKLIGHT, 40)
    assert moment(home, "ends") - moment(home, "since") == timedelta(minutes=2)
    await asyncio.sleep(100)
    if restart:
        await home.restart()
    await asyncio.sleep(15)
    assert shows(home, monitor) == (0.4, "held")
    await asyncio.sleep(9)
    assert shows(home, monitor) == FREE
    assert home.attribute(AUTOMATIC, "held") is False


@pytest.mark.parametrize("minutes", [0, -5, 1441])
async def test_the_minutes_have_limits(home, monitor, minutes):
    result = await home.choose("dimming", hold_minutes=minutes)
    assert result["errors"] == {"hold_minutes": "out_of_limits"}


@pytest.mark.parametrize("entity", [LIGHT, PLAYER])
@pytest.mark.parametrize(
    ("level", "outcome"), [(40, FREE), (4, (pytest.approx(0.04, abs=0.001), "held"))]
)
async def test_off_ends_only_a_brighter_hold(home, entity, level, outcome):
    monitor, domain = await at_night(home), entity.partition(".")[0]
    await home.set(BACKLIGHT, level)
    await home.call(f"{domain}.turn_off", entity)
    monitor.light_history.clear()
    await home.call(f"{domain}.turn_on", entity)
    light, reason = outcome
    assert monitor.light_history == [light]
    assert home.state(REASON) == reason


async def test_a_schedule_that_was_deleted_is_forgotten(wall_clock, home, monitor):
    await home.act("set_scheduled_level", brightness_pct=20)
    await wall_clock.leap(2 * 86400)
    await asyncio.sleep(6)
    assert shows(home, monitor) == (0.2, "manual")


@pytest.mark.parametrize(
    ("model", "light"),
    [("sp_1920_dual_hdmi", 12 / 0xFFF), ("generic_classic", 1 / 255)],
)
async def test_less_than_one_percent_is_still_lit(home, model, light):
    monitor = await home.install(Monitor(model))
    await home.set(BACKLIGHT, 0.3)
    assert (monitor.light, home.state(LIGHT)) == (light, "on")


async def test_a_fade_is_finished_after_a_crash_a_second_later(home, monitor):
    await home.call("light.turn_on", LIGHT, brightness=13, transition=60)
    await asyncio.sleep(1)
    await home.crash()
    await asyncio.sleep(1)
    assert monitor.light == 13 / 255


async def test_so_is_a_value_that_waits_for_the_end_of_standby(home):
    monitor = await home.install(Monitor("cpx2_173", quirks=Quirks(standby="silent")))
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(30)
    await home.set(VOLUME, 100)
    await asyncio.sleep(1)
    await home.crash()
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(5)
    assert monitor["volume"] == 30


def step(action, entity_id, **data):
    return {"action": action, "entity_id": entity_id, "data": data}


@pytest.mark.parametrize(
    ("watched", "steps"),
    [
        (
            BACKLIGHT,
            [
                step("number.set_value", BACKLIGHT, value=50),
                step("button.press", RESUME),
            ],
        ),
        (
            LIGHT,
            [
                step("light.turn_on", LIGHT, brightness_pct=50),
                step("switch.turn_on", AUTOMATIC),
            ],
        ),
        (
            CONTRAST,
            [
                step(
                    "number.set_value",
                    CONTRAST,
                    value="{{ 100 - trigger.to_state.state | int }}",
                )
            ],
        ),
    ],
)
@pytest.mark.sampled(1)
async def test_an_automation_that_triggers_itself_is_slowed_down(
    hass, home, watched, steps
):
    monitor = await at_night(home, options={"fades": False})
    automation = {
        "alias": "Ping *pong*",
        "mode": "queued",
        "max": 2,
        "max_exceeded": "silent",
        "triggers": {"trigger": "state", "entity_id": watched},
        "actions": steps,
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})
    await home.set(CONTRAST if watched == CONTRAST else BACKLIGHT, 30)
    await asyncio.sleep(30)
    await home.call("automation.turn_off", "all")
    assert len(monitor.writes) < 40
    (issue,) = ir.async_get(hass).issues.values()
    assert issue.translation_placeholders["automation"] == r"Ping \*pong\*"
    await asyncio.sleep(1900)
    assert home.repairs == []
