"""A snapshot gives back what was, and a scene does not depend on the event loop."""

import asyncio
from itertools import permutations

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.setup import async_setup_component
from tests.support.boards import is_red, with_own_values
from tests.support.days import SENSOR
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    CONTRAST,
    INPUT,
    LIGHT,
    NIGHT_VISION,
    PLAYER,
    REASON,
    VOLUME,
)
from tests.support.nights import FREE, NIGHT, at_night, run, shows
from tests.support.scenes import apply, entities, snapshot

CAMERA = {
    LIGHT: {"state": "on", "brightness": 255},
    PLAYER: {"state": "on", "source": "HDMI 2"},
}
BEFORE = {
    "free": [],
    "held": [("number.set_value", BACKLIGHT, {"value": 40})],
    "off": [("light.turn_off", LIGHT, {})],
    "held and off": [
        ("number.set_value", BACKLIGHT, {"value": 5}),
        ("light.turn_off", LIGHT, {}),
    ],
    "idle": [("digital_view.set_idle", LIGHT, {"idle": True})],
    "standby": [("media_player.turn_off", PLAYER, {})],
    "red": [("switch.turn_on", NIGHT_VISION, {})],
}
LIT = {"held": (0.4, "held"), "held and off": (pytest.approx(0.05, abs=0.002), "held")}


@pytest.mark.parametrize("everything", [False, True])
@pytest.mark.parametrize("before", BEFORE)
@pytest.mark.sampled(3)
async def test_the_doorbell_by_a_snapshot(all_entities, home, before, everything):
    monitor = await at_night(home)
    for action, entity, data in BEFORE[before]:
        await home.call(action, entity, **data)

    def state():
        return (
            *shows(home, monitor),
            monitor["input"],
            monitor["power"],
            is_red(monitor),
        )

    was, held = state(), entities(home) if everything else list(CAMERA)
    await home.call("scene.create", scene_id="before", snapshot_entities=held)
    await apply(home, CAMERA)
    await asyncio.sleep(30)
    assert (monitor.light, monitor["input"]) == (1, "H2")
    await home.call("scene.turn_on", "scene.before", transition=4)
    await asyncio.sleep(10)
    # A media player that is off has no source to give back.
    source = "H2" if (before, everything) == ("standby", False) else "H1"
    assert state() == (*was[:2], source, *was[3:])
    if before == "standby":
        monitor["power"] = "1"
    else:
        await home.call("light.turn_on", LIGHT)
    await asyncio.sleep(8)
    assert shows(home, monitor) == LIT.get(before, FREE)


async def test_a_snapshot_from_the_day_starts_no_hold_at_night(wall_clock, home):
    monitor = await at_night(home)
    home.hass.states.async_set(SENSOR, "5000")
    await asyncio.sleep(30)
    await home.call("scene.create", scene_id="before", snapshot_entities=[LIGHT])
    home.hass.states.async_set(SENSOR, "1")
    await asyncio.sleep(700)
    monitor.light_history.clear()
    await home.call("scene.turn_on", "scene.before")
    assert (shows(home, monitor), monitor.light_history) == (FREE, [])


async def test_a_scene_from_the_editor_means_its_level(hass, home):
    home.hass.states.async_set(SENSOR, "1")
    monitor = Monitor("sp_1920_dual_hdmi")
    await home.install(monitor, options={"illuminance_sensor": SENSOR})
    await home.set(AUTOMATIC, "on")
    await asyncio.sleep(5)
    scene = {"id": "1", "name": "Dim", "entities": snapshot(home, LIGHT)}
    scene["entities"][LIGHT] = {k: v for k, v in scene["entities"][LIGHT].items() if v}
    assert await async_setup_component(hass, "scene", {"scene": [scene]})
    home.hass.states.async_set(SENSOR, "5000")
    await asyncio.sleep(30)
    await home.call("scene.turn_on", "scene.dim")
    assert shows(home, monitor) == (NIGHT, "held")


@pytest.mark.parametrize("level", [{VOLUME: "50"}, {BACKLIGHT: "50"}])
async def test_a_scripts_next_step_is_carried_out_whatever_its_number(home, level):
    monitor = await at_night(home)
    await run(
        home,
        [
            {"action": "scene.apply", "data": {"entities": {AUTOMATIC: "on", **level}}},
            {
                "action": "number.set_value",
                "entity_id": BACKLIGHT,
                "data": {"value": 50},
            },
        ],
    )
    await asyncio.sleep(3)
    assert (round(monitor.light, 2), home.state(REASON)) == (0.5, "held")


async def test_a_scene_that_was_saved_in_standby_wakes_lit(all_entities, home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.call("media_player.turn_off", PLAYER)
    for scene in permutations(snapshot(home, PLAYER, LIGHT, BACKLIGHT).items()):
        monitor["power"] = "1"
        await asyncio.sleep(6)
        assert monitor.light == 1
        await apply(home, dict(scene))
        assert monitor["power"] == "0"


@pytest.mark.parametrize(
    "turns", [range(1), range(1, 2), range(3, 4), range(30)], ids=str
)
@pytest.mark.parametrize(
    "source", [{INPUT: "hdmi_2"}, {PLAYER: {"state": "on", "source": "hdmi_2"}}]
)
@pytest.mark.sampled(3)
async def test_the_new_input_gets_the_contrast_however_the_loop_stalls(
    clock, hass, home, source, turns
):
    monitor = await home.install(with_own_values("contrast", per=("input",)))

    def stall(turn=0):
        clock.advance(0.05 * (turn in turns))
        if turn < turns.stop:
            hass.loop.call_soon(stall, turn + 1)

    await apply(home, {})
    for scene in permutations({CONTRAST: "9", **source}.items()):
        monitor.load_defaults()
        await asyncio.sleep(30)
        hass.loop.call_soon(stall)
        await apply(home, dict(scene))
        contrasts = [monitor.read(("contrast", code)) for code in ("H1", "H2")]
        assert contrasts == [50, 9]


async def test_a_scene_of_a_dark_screen_wakes_the_monitor_and_leaves_it_dark(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.call("media_player.turn_off", PLAYER)
    await apply(home, {PLAYER: "on", LIGHT: "off"})
    assert (monitor["power"], monitor.light_history) == ("1", [0])


@pytest.mark.parametrize("entity_id", [LIGHT, PLAYER])
async def test_a_dark_snapshot_gives_the_level_back_after_a_restart(
    home, monitor, entity_id
):
    domain = entity_id.partition(".")[0]
    await home.set(BACKLIGHT, 20)
    await home.call(f"{domain}.turn_off", entity_id)
    before = snapshot(home, LIGHT, PLAYER)
    await home.set(BACKLIGHT, 100)
    await home.restart()
    await apply(home, before)
    await home.call(f"{domain}.turn_on", entity_id)
    assert monitor.light == 0.2
