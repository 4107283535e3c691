"""Presets with night vision, and those that automatic dimming applies."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.exceptions import ServiceValidationError
from tests.support import bridge as group
from tests.support.boards import is_red
from tests.support.bridge import Bridge, at
from tests.support.days import SENSOR
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    CONTRAST,
    NIGHT_VISION,
    PRESET,
    REASON,
    TEMPERATURE,
)

SP = "sp_1920_dual_hdmi"
ALL = ["picture", "backlight", "night_vision"]
MODES = {"Night": (5, "on", 35), "Day": (90, "off", 60)}
TURNS = {"illuminance_sensor": SENSOR, "day_preset": "Day", "night_preset": "Night"}


async def save_modes(home, level, red, contrasts, preset):
    for name, (percent, on, contrast) in MODES.items():
        await home.set(level, percent)
        await home.set(red, on)
        for entity in contrasts:
            await home.set(entity, contrast)
        await home.call("digital_view.save_preset", preset, name=name, include=ALL)


@pytest.fixture
async def monitor(home):
    monitor = await home.install(Monitor(SP))
    await save_modes(home, BACKLIGHT, NIGHT_VISION, [CONTRAST], PRESET)
    return monitor


@pytest.fixture
async def modes(home):
    bridge = await Bridge(home).build()
    contrasts = [f"number.{name}_contrast" for name in bridge.monitors]
    await save_modes(
        home, "number.bridge_backlight", group.RED, contrasts, group.PRESET
    )
    return bridge


def shown(monitor):
    return round(100 * monitor.light), is_red(monitor), monitor["contrast"]


def first_writes(monitor):
    names = (one.name for one in monitor.writes)
    return [one for one in dict.fromkeys(names) if one.startswith(("back", "green"))]


async def shine(home, lux, seconds=400):
    home.hass.states.async_set(SENSOR, str(lux))
    await asyncio.sleep(seconds)


@pytest.mark.parametrize(("start", "first"), [(90, "back"), (1, "gree")])
async def test_whatever_darkens_goes_first(home, monitor, start, first):
    await home.set(BACKLIGHT, start)
    monitor.heard.clear()
    await home.set(PRESET, "Night")
    assert (shown(monitor), first_writes(monitor)[0][:4]) == ((5, True, 35), first)
    await home.set(NIGHT_VISION, "off")
    assert home.attribute(PRESET, "differences") == ["night_vision"]
    await home.set(NIGHT_VISION, "on")
    await home.restart()
    await home.set(PRESET, "Day")
    assert (shown(monitor), home.state(PRESET)) == ((90, False, 60), "Day")


async def test_a_preset_without_it_leaves_the_red_alone(home, monitor):
    await home.call("digital_view.save_preset", PRESET, name="Plain")
    await home.set(PRESET, "Night")
    await home.set(PRESET, "Plain")
    assert shown(monitor) == (5, True, 60)


async def test_a_group_is_red_before_it_is_brighter(home, modes):
    await home.set("number.bridge_backlight", 1)
    await modes.rest(6)
    await home.set(group.PRESET, "Night")
    await asyncio.sleep(2)
    assert (modes.lights, first_writes(modes["plotter"])[0]) == (at(5), "green_level")
    await home.set(group.PRESET, "Day")
    await asyncio.sleep(2)
    assert (modes.lights, home.state(group.RED)) == (at(90), "off")
    assert home.state(group.PRESET) == "Day"


async def test_day_and_night_bring_their_picture(home, monitor):
    await shine(home, 5000, 0)
    await home.choose("dimming", **TURNS)
    await home.set(AUTOMATIC, "on")
    await shine(home, 1)
    assert (shown(monitor), home.state(REASON)) == ((15, True, 35), "light_sensor")
    await home.set(CONTRAST, 20)
    await home.restart()
    await shine(home, 2)
    assert shown(monitor) == (15, True, 20)
    monitor.cut_mains()
    await shine(home, 5000)
    await home.restart()
    monitor.restore_mains()
    await asyncio.sleep(60)
    assert (shown(monitor), home.state(REASON)) == ((100, False, 60), "light_sensor")
    await home.restart(lambda: home.hass.states.async_set(SENSOR, "1"))
    await asyncio.sleep(60)
    assert shown(monitor) == (15, True, 35)


async def test_the_nights_red_ends_with_the_night_and_a_show_is_waited_for(
    home, monitor
):
    await shine(home, 5000, 0)
    await home.choose("dimming", illuminance_sensor=SENSOR, night_preset="Night")
    await home.set(AUTOMATIC, "on")
    await home.act("show_temporarily", source="hdmi_2", duration=100)
    await shine(home, 1, 60)
    assert shown(monitor)[1:] == (True, 60)
    await asyncio.sleep(60)
    assert shown(monitor) == (15, True, 35)
    await shine(home, 5000)
    assert shown(monitor) == (100, False, 35)


async def test_the_same_for_a_group_and_neither_can_be_deleted(home, modes):
    await shine(home, 5000, 0)
    await home.choose("dimming", **TURNS)
    await home.set(group.AUTOMATIC, "on")
    modes["radar"].cut_mains()
    await shine(home, 1)
    modes["radar"].restore_mains()
    await asyncio.sleep(60)
    assert [shown(modes[one]) for one in ("plotter", "radar")] == [(15, True, 35)] * 2
    assert modes.reasons == ["light_sensor", *["group"] * 3]
    for entity in (group.PRESET, "select.radar_preset"):
        with pytest.raises(ServiceValidationError, match="Night is in use"):
            await home.call("digital_view.delete_preset", entity, name="night")
    assert (await home.choose("delete_preset", name="Day"))["reason"] == "preset_in_use"
    await shine(home, 5000)
    assert shown(modes["radar"]) == (100, False, 60)


async def test_a_change_during_a_show_outlasts_the_preset_that_waits(home, monitor):
    await shine(home, 5000, 0)
    await home.choose("dimming", **TURNS)
    await home.set(AUTOMATIC, "on")
    await home.act("show_temporarily", source="hdmi_2", duration=100)
    await shine(home, 1, 60)
    await home.set(CONTRAST, 20)
    await home.restart()
    await asyncio.sleep(120)
    assert shown(monitor) == (15, True, 20)


async def test_the_nights_color_temperature_waits_beneath_a_red_that_is_on(home):
    monitor = await home.install(Monitor(SP))
    for name, temperature in (("Night", "5000k"), ("Day", "9300k")):
        await home.set(TEMPERATURE, temperature)
        await home.call("digital_view.save_preset", PRESET, name=name)
    await shine(home, 5000, 0)
    await home.choose("dimming", illuminance_sensor=SENSOR, night_preset="Night")
    await home.set(AUTOMATIC, "on")
    await home.set(NIGHT_VISION, "on")
    monitor.heard.clear()
    await shine(home, 1)
    assert "color_temperature" not in [one.name for one in monitor.writes]
    await home.set(NIGHT_VISION, "off")
    assert (is_red(monitor), home.state(TEMPERATURE)) == (False, "5000k")
