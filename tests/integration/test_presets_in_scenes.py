"""In a scene that holds the preset select, single settings win."""

import asyncio
from itertools import permutations

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.helpers import entity_registry as er
from tests.support.home import (
    AUTOMATIC,
    CONTRAST,
    INPUT,
    LIGHT,
    PLAYER,
    PRESET,
    RED,
    TEMPERATURE,
)
from tests.support.presets import EVERYTHING, call, written
from tests.support.scenes import apply

NIGHT = {"input": "F1", "color_temperature": "4", "red_level": 0xA0, "blue_level": 0xA1}
NIGHT |= {"contrast": 0x30, "brightness": 0x50, "volume": 3, "backlight": 20}


@pytest.fixture(params=[2400, 9600])
async def monitor(home, request):
    """A monitor on its defaults, with the preset "Night"."""
    monitor = await home.install(Monitor("cpx2_173", baud=request.param))
    for name, value in NIGHT.items():
        monitor[name] = value
    await call(home, "save", "Night", include=EVERYTHING)
    await call(home, "save", "Night picture")
    return monitor


async def in_every_order(home, monitor, scene):
    for order in permutations(scene.items()):
        monitor.load_defaults()
        monitor["power"] = "1"
        await asyncio.sleep(90)
        monitor.heard.clear()
        await apply(home, dict(order))
        await asyncio.sleep(2)
        yield


def holds(monitor, **singles):
    return {name: monitor[name] for name in NIGHT} == {**NIGHT, **singles}


async def test_the_editor_leaves_the_select_out(hass, monitor):
    assert er.async_get(hass).async_get(PRESET).entity_category == "config"


async def test_single_settings_land_on_the_presets_input_and_white(home, monitor):
    # The old input shows this contrast already, so the scene itself passes it over.
    scene = {PRESET: "Night", CONTRAST: "50", RED: "100"}
    async for _ in in_every_order(home, monitor, scene):
        assert holds(monitor, contrast=0x80, red_level=0xFF)
        assert monitor.read(("red_level", "2")) == 0xEC
        assert written(monitor).count("red_level") == 1


async def test_the_light_and_the_player_win(home, monitor):
    scene = {
        PRESET: "Night",
        LIGHT: {"state": "on", "brightness": 255},
        PLAYER: {"state": "on", "volume_level": 1.0, "source": "component_1"},
    }
    async for _ in in_every_order(home, monitor, scene):
        assert holds(monitor, backlight=255, volume=30, input="D1")
        assert monitor.read(("contrast", "A1")) == 0x80


async def test_a_picture_follows_the_scenes_input_but_not_its_white(home, monitor):
    scene = {PRESET: "Night picture", INPUT: "dvi_1", TEMPERATURE: "5000k"}
    async for _ in in_every_order(home, monitor, scene):
        assert (monitor["contrast"], monitor.read(("contrast", "A1"))) == (0x30, 0x80)
        assert (monitor["color_temperature"], monitor["red_level"]) == ("3", 0xEC)


async def test_a_scene_can_end_in_standby(home, monitor):
    async for _ in in_every_order(home, monitor, {PRESET: "Night", PLAYER: "off"}):
        assert (holds(monitor), monitor["power"]) == (True, "0")


async def test_automatic_dimming_wins_over_the_presets_level(wall_clock, home, monitor):
    wall_clock.advance(12 * 3600)  # At night, each reset at the monitor starts a hold.
    async for _ in in_every_order(home, monitor, {PRESET: "Night", AUTOMATIC: "on"}):
        assert (monitor["volume"], home.attribute(AUTOMATIC, "held")) == (3, False)


async def test_calls_side_by_side_fare_the_same(home, monitor):
    calls = [(PRESET, "Night picture"), (INPUT, "dvi_1"), (CONTRAST, 100)]
    for order in permutations(calls):
        monitor.load_defaults()
        await asyncio.sleep(90)
        await asyncio.gather(*(home.set(*one) for one in order))
        assert (monitor["contrast"], monitor["brightness"]) == (0xE4, 0x50)
        assert monitor.read(("brightness", "A1")) == 0x80
