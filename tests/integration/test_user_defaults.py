"""Save user defaults never stores what a layer has written."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.exceptions import ServiceValidationError
from tests.support.home import BACKLIGHT, NIGHT_VISION
from tests.support.presets import written

SAVE = "button.chart_display_save_user_defaults"
LAYERS = {
    "night_vision": (
        lambda home: home.set(NIGHT_VISION, "on"),
        lambda home: home.set(NIGHT_VISION, "off"),
    ),
    "temporary": (
        lambda home: home.act("show_temporarily", brightness_pct=90, duration=600),
        lambda home: home.act("show_temporarily", duration=0),
    ),
}


@pytest.fixture
async def monitor(home, all_entities):
    monitor = await home.install(Monitor("hm_20t07"))
    await asyncio.sleep(30)
    await home.set(BACKLIGHT, 40)
    return monitor


@pytest.mark.parametrize("layer", LAYERS)
async def test_it_is_refused_until_the_layer_ends(home, monitor, layer):
    begin, end = LAYERS[layer]
    await begin(home)
    await home.restart()
    with pytest.raises(ServiceValidationError, match="End that first"):
        await home.call("button.press", SAVE)
    with pytest.raises(ServiceValidationError, match="End that first"):
        await home.act("send_raw_command", command="D7")
    assert "save_user_defaults" not in written(monitor)
    await end(home)
    await home.call("button.press", SAVE)
    assert written(monitor)[-1] == "save_user_defaults"


async def test_nor_does_it_slip_in_as_night_vision_begins(home, monitor):
    greens = []
    monitor.on_heard = lambda heard: (
        heard.name == "save_user_defaults" and greens.append(monitor["green_level"])
    )
    red, press = home.set(NIGHT_VISION, "on"), home.call("button.press", SAVE)
    await asyncio.gather(press, red, return_exceptions=True)
    assert (monitor["green_level"], 0 in greens) == (0, False)
