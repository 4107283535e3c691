"""The action for a wall button or a knob, and its blueprint."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from tests.support.boards import is_red
from tests.support.bridge import Bridge, at
from tests.support.home import BACKLIGHT, LIGHT, PLAYER

SP = "sp_1920_dual_hdmi"


@pytest.mark.parametrize(("model", "lowest"), [(SP, 4 / 4095), ("avp_1600", 1 / 255)])
async def test_it_reaches_the_lowest_level_and_never_off(home, model, lowest):
    monitor = await home.install(Monitor(model))
    for _ in range(20):
        await home.act("dim", direction="darker")
    assert (monitor.light, all(monitor.light_history)) == (lowest, True)
    for _ in range(9):
        await home.act("dim", direction=" Brighter", amount="LARGE")
    assert monitor.light == 1


@pytest.mark.parametrize("pause", [0, 0.01, 0.1])
@pytest.mark.parametrize("model", [SP, "generic_classic", "hm_20t07", "group"])
@pytest.mark.sampled(5)
async def test_quick_presses_add_up(hass, home, model, pause):
    if model == "group":
        monitor = (await Bridge(home).build())["plotter"]
    else:
        monitor = await home.install(Monitor(model))
        await home.set(BACKLIGHT, 100)
    presses = []
    for direction in ["darker"] * 13 + ["brighter"] * 7:
        await asyncio.sleep(pause)
        presses.append(
            hass.async_create_task(home.act("dim", direction=direction, amount="small"))
        )
    await asyncio.gather(*presses)
    assert monitor.light == pytest.approx(1.35**-6, abs=0.02)


async def test_it_starts_from_a_level_that_was_just_set_at_the_monitor(home):
    monitor = await home.install(Monitor(SP))
    monitor["backlight"] = 17
    await home.act("dim", direction="darker")
    assert round(monitor.light, 2) == 0.1


async def test_a_dark_screen_and_an_unknown_level(home):
    monitor = await home.install(Monitor(SP))
    await home.call("light.turn_off", LIGHT)
    await home.act("dim", direction="darker")
    assert monitor.light == 0
    await home.act("dim", direction="brighter")
    assert round(monitor.light, 2) == 0.05
    await home.call("media_player.turn_off", PLAYER)
    await home.act("dim", direction="brighter")
    assert monitor.light == 0
    await home.install(Monitor("hm_20t07"), name="Helm")
    with pytest.raises(ServiceValidationError, match="set one first"):
        await home.act("dim", direction="darker")


async def test_the_blueprint_and_a_groups_tenths(hass, home):
    bridge = await Bridge(home).build()

    def on(*events):
        return [{"trigger": "event", "event_type": one} for one in events]

    triggers = {
        "darker": on("down", "left"),
        "brighter": on("up"),
        "night_vision": on("red"),
    }
    use = {
        "path": "digital_view/wall_button.yaml",
        "input": {
            "monitors": [bridge.devices["bridge"]],
            "amount": "large",
            **triggers,
        },
    }
    assert await async_setup_component(
        hass, "automation", {"automation": {"use_blueprint": use}}
    )
    for event in ("down", "left", "down", "up", "red"):
        hass.bus.async_fire(event)
    await asyncio.sleep(3)
    assert (bridge.lights, is_red(bridge["plotter"])) == (at(11.1), True)
    hass.bus.async_fire("red")
    await home.set("number.bridge_backlight", 0.3)
    await asyncio.sleep(3)
    assert (home.state("number.bridge_backlight"), is_red(bridge["plotter"])) == (
        "0.3",
        False,
    )
