"""The lowest and the highest level, as sliders."""

import asyncio

import pytest

from homeassistant.exceptions import ServiceValidationError
from tests.support.bridge import LIGHT as GROUP, at
from tests.support.home import BACKLIGHT, HIGHEST, LIGHT, LOWEST, PLAYER, REASON
from tests.support.nights import at_night


async def test_they_act_at_once_and_are_the_options(home, monitor):
    await home.set(BACKLIGHT, 50)
    states = home.record(LIGHT, BACKLIGHT)
    await home.set(HIGHEST, 80)
    assert monitor.light == 0.4
    await home.set(LOWEST, 40)
    assert (monitor.light, states) == (0.6, [])
    assert (home.options["lowest_level"], home.options["highest_level"]) == (40, 80)
    await home.choose("backlight", lowest_level=0.5)
    assert (home.state(LOWEST), home.state(HIGHEST)) == ("0.5", "80")


async def test_they_cannot_cross(home, monitor):
    await home.set(LOWEST, 30)
    for entity_id, value in ((HIGHEST, 30), (LOWEST, 100), (LOWEST, float("nan"))):
        with pytest.raises(ServiceValidationError):
            await home.set(entity_id, value)
    assert (home.state(LOWEST), home.state(HIGHEST), monitor.light) == ("30", "100", 1)


@pytest.mark.parametrize("dark", [LIGHT, PLAYER])
async def test_they_start_no_hold_and_light_nothing(home, dark):
    monitor, domain = await at_night(home), dark.partition(".")[0]
    await home.call(f"{domain}.turn_off", dark)
    await asyncio.gather(*(home.set(HIGHEST, value) for value in range(99, 49, -1)))
    await asyncio.sleep(12)
    assert monitor.light == 0
    await home.call(f"{domain}.turn_on", dark)
    assert (round(monitor.light, 3), home.state(REASON)) == (0.075, "light_sensor")


async def test_matching_one_member_moves_no_other(home, bridge):
    await home.call("light.turn_on", GROUP, brightness_pct=50)
    await home.set("number.radar_highest_level", 60)
    await asyncio.sleep(12)
    assert (bridge.lights, bridge.reasons[1:]) == (at(50, 30, 50), ["group"] * 3)
    bridge.knob("radar", 12)
    await asyncio.sleep(6)
    assert bridge.lights == at(20, 12, 20)
