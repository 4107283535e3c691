"""Night vision is a layer, and lifting it never loses the day's picture."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from tests.support.boards import is_red, with_own_values
from tests.support.days import SENSOR
from tests.support.home import (
    AUTOMATIC,
    GREEN,
    INPUT,
    LIGHT,
    NIGHT_VISION,
    PLAYER,
    TEMPERATURE,
)
from tests.support.nights import at_night
from tests.support.presets import elsewhere

COLORS = ("red_level", "green_level", "blue_level")


@pytest.fixture
async def red(home):
    """Give a monitor in night vision, and all its colors from before."""
    monitor = with_own_values(*COLORS)
    for source, green in (("H2", 77), ("H1", 187)):
        monitor["input"] = source
        monitor["green_level"], monitor["blue_level"] = green, green - 9
    day = elsewhere(monitor)
    await home.install(monitor)
    await home.set(NIGHT_VISION, "on")
    assert is_red(monitor)
    return monitor, day


@pytest.mark.parametrize("where", ["select", "monitor"])
async def test_each_input_gets_its_own_colors_back(home, red, where):
    monitor, day = red
    if where == "select":
        await home.set(INPUT, "hdmi_2")
    else:
        monitor["input"] = "H2"
    await asyncio.sleep(1 if where == "select" else 6)
    assert (is_red(monitor), home.state(GREEN)) == (True, "30")
    await home.restart()
    await home.set(NIGHT_VISION, "off")
    assert (elsewhere(monitor), monitor["input"]) == (day, "H2")


@pytest.mark.parametrize(
    ("entity", "option"), [(INPUT, "hdmi_2"), (TEMPERATURE, "5000k")]
)
async def test_a_board_with_one_set_of_colors_is_not_switched_back(
    home, entity, option
):
    monitor = with_own_values(*COLORS, per=())
    monitor["green_level"] = 0xB0
    await home.install(monitor)
    await home.set(NIGHT_VISION, "on")
    await home.set(entity, option)
    await asyncio.sleep(2)
    monitor.heard.clear()
    await home.set(NIGHT_VISION, "off")
    assert [write.name for write in monitor.writes] == ["green_level", "blue_level"]
    assert monitor["green_level"] == 0xB0


async def test_a_cut_in_the_middle_of_lifting_it_loses_nothing(home, red):
    monitor, day = red
    await home.set(INPUT, "hdmi_2")
    await asyncio.sleep(1)

    def cut_at_a_color(heard):
        if (heard.name, heard.kind) == ("green_level", "set"):
            monitor.cut_mains()

    monitor.on_heard = cut_at_a_color
    with pytest.raises(HomeAssistantError):
        await home.set(NIGHT_VISION, "off")
    monitor.on_heard = None
    monitor.restore_mains()
    await asyncio.sleep(30)
    await home.set(NIGHT_VISION, "off")
    assert (elsewhere(monitor), monitor["input"]) == (day, "H2")


async def test_a_green_of_zero_that_is_set_at_night_is_the_days(home, red):
    monitor, _ = red
    await home.set(GREEN, 0)
    await home.set(NIGHT_VISION, "off")
    assert (monitor["green_level"], home.state(GREEN)) == (0, "0")
    assert monitor["blue_level"] > 0


@pytest.mark.parametrize("how", ["delete", "disable", "disable device", "model"])
async def test_a_monitor_that_leaves_is_left_as_by_day(hass, home, red, how):
    (monitor, day), entries = red, hass.config_entries
    await home.set(TEMPERATURE, "5000k")
    await home.act("show_temporarily", source="hdmi_2", duration=600)
    await asyncio.sleep(1)
    if how == "delete":
        await entries.async_remove(home.entry.entry_id)
    elif how == "disable":
        await entries.async_set_disabled_by(
            home.entry.entry_id, ConfigEntryDisabler.USER
        )
    elif how == "model":
        await home.choose("model", model="generic_classic")
        await home.choose("model", model="sp_1920_dual_hdmi")
    else:
        user = dr.DeviceEntryDisabler.USER
        dr.async_get(hass).async_update_device(home.device.id, disabled_by=user)
    await asyncio.sleep(5)
    levels = {key: step for key, step in day.items() if key[0].endswith("_level")}
    assert levels.items() <= elsewhere(monitor).items()
    assert monitor["input"] == "H1"
    monitor.heard.clear()
    await asyncio.sleep(60)
    assert bool(monitor.heard) == (how == "model")


async def test_a_disabled_unit_of_a_bus_is_sent_nothing(hass, home):
    bus = Bus(Monitor("hm_20t07", address=address) for address in (1, 2))
    await home.install(bus)
    await home.set("switch.chart_display_1_automatic_dimming", "on")
    device = next(one for one in home.devices if one.name.endswith("1"))
    dr.async_get(hass).async_update_device(
        device.id, disabled_by=dr.DeviceEntryDisabler.USER
    )
    await asyncio.sleep(5)
    bus.monitors[0].heard.clear()
    await home.restart()
    await asyncio.sleep(60)
    assert not bus.monitors[0].heard


@pytest.mark.parametrize("first", ["off", "on"])
async def test_there_is_a_way_out_of_a_red_that_is_not_remembered(home, red, first):
    monitor, _ = red
    await home.restart(lambda: home.stored.update(data={}))
    assert (home.state(NIGHT_VISION), home.attribute(LIGHT, "effect")) == (
        "on",
        "night_vision",
    )
    await home.set(NIGHT_VISION, first)
    await home.set(NIGHT_VISION, "off")
    assert monitor["red_level"] == monitor["green_level"] == monitor["blue_level"] > 0


@pytest.mark.parametrize("off", [LIGHT, PLAYER])
async def test_the_switch_lights_nothing(home, off):
    monitor = await at_night(home)
    await home.call(f"{off.partition('.')[0]}.turn_off", off)
    await home.set(NIGHT_VISION, "on")
    assert (is_red(monitor), monitor.light, home.state(NIGHT_VISION)) == (True, 0, "on")


async def test_red_that_came_with_the_night_ends_with_it(home):
    monitor = await at_night(home, options={"night_vision": True})
    await home.set(AUTOMATIC, "off")
    await home.restart()
    await asyncio.sleep(30)
    assert is_red(monitor)
    home.hass.states.async_set(SENSOR, "5000")
    await asyncio.sleep(320)
    assert (is_red(monitor), round(monitor.light, 2)) == (False, 0.15)


async def test_a_persons_red_outlasts_turning_the_option_off(home):
    monitor = await at_night(home, options={"night_vision": True})
    for state in ("off", "on"):
        await home.set(NIGHT_VISION, state)
    await home.choose("dimming", illuminance_sensor=SENSOR, night_vision=False)
    await asyncio.sleep(30)
    assert is_red(monitor)
