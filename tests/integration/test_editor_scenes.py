"""A scene that the editor makes from a device, whose light is no room light."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.helpers import entity_registry as er
from tests.support import bridge as group
from tests.support.boards import is_red
from tests.support.bridge import at
from tests.support.home import BACKLIGHT, LIGHT, NIGHT_VISION, PLAYER
from tests.support.scenes import apply, entities, snapshot


def from_editor(home):
    """Return what the editor takes of a device: nothing that has a category."""
    registry = er.async_get(home.hass)
    ids = [one for one in entities(home) if not registry.entities[one].entity_category]
    assert not any(one.startswith(("light.", "switch.")) for one in ids)
    return snapshot(home, *ids)


@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "svx_4096"])
@pytest.mark.parametrize("night_level", [0.4, 8])
async def test_it_gives_the_level_and_the_red(home, model, night_level):
    monitor = await home.install(Monitor(model))
    await home.set(BACKLIGHT, 90)
    day, bright = from_editor(home), monitor.light
    await home.set(BACKLIGHT, night_level)
    await home.set(NIGHT_VISION, "on")
    night, dim = from_editor(home), monitor.light
    for scene, expected in ((day, (bright, False)), (night, (dim, True))) * 2:
        await apply(home, scene)
        await asyncio.sleep(6)
        assert (monitor.light, is_red(monitor)) == expected


async def test_a_level_that_was_edited_wins_over_the_tenths_beside_it(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    for state, exact, light in (("2", 2.5, 0.025), ("5", 2.5, 0.05), ("3", "x", 0.03)):
        await apply(home, {BACKLIGHT: {"state": state, "exact_level": exact}})
        assert monitor.light == pytest.approx(light, abs=0.0005)


async def test_the_red_comes_before_more_light(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.call("light.turn_on", LIGHT, brightness_pct=30, effect="night_vision")
    scene = from_editor(home)
    await home.call("light.turn_on", LIGHT, brightness_pct=2, effect="off")
    applying = asyncio.create_task(apply(home, scene))
    while not applying.done():
        assert is_red(monitor) or monitor.light < 0.03
        await asyncio.sleep(0.002)
    assert (monitor.light, is_red(monitor)) == (pytest.approx(0.3, abs=0.01), True)


@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "avp_1600"])
async def test_one_with_the_backlight_off_lights_nothing(home, model):
    monitor = await home.install(Monitor(model))
    await home.set(BACKLIGHT, 0)
    scene = from_editor(home)
    await home.set(BACKLIGHT, 50)
    await home.call("media_player.turn_off", PLAYER)
    await apply(home, scene)
    await asyncio.sleep(6)
    assert (monitor.light, home.state(PLAYER)) == (0, scene[PLAYER]["state"])


async def test_a_groups_gives_the_level_and_the_red(home, bridge):
    await home.call("light.turn_on", group.LIGHT, brightness_pct=90)
    day = from_editor(home)
    await home.call(
        "light.turn_on", group.LIGHT, brightness_pct=8, effect="night_vision"
    )
    night = from_editor(home)
    await home.call("media_player.turn_off", group.PLAYER)
    for scene, level, red in ((night, 8, True), (day, 90, False), (night, 8, True)):
        await apply(home, scene)
        await asyncio.sleep(12)
        assert bridge.lights == at(level)
        assert [is_red(bridge[name]) for name in ("plotter", "radar")] == [red, red]


async def test_a_members_own_level_and_colors_win_over_its_groups(home, bridge):
    await apply(
        home,
        {
            "number.bridge_backlight": "10",
            "select.bridge_color_mode": "night_vision",
            "number.radar_backlight": "60",
            "switch.radar_night_vision": "off",
        },
    )
    await asyncio.sleep(12)
    assert bridge.lights == at(10, 60, 10)
    assert (is_red(bridge["plotter"]), is_red(bridge["radar"])) == (True, False)
