"""Several commands at once, in whatever order a scene sends them."""

import asyncio
from itertools import permutations
import random

import pytest

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor, Quirks
from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from tests.support.boards import options_for
from tests.support.home import (
    BACKLIGHT,
    CONTRAST,
    INPUT,
    LIGHT,
    OURS,
    PLAYER,
    RED,
    SCALING,
    SWITCH,
    TEMPERATURE,
    VOLUME,
)
from tests.support.scenes import apply, entities, shuffled, snapshot

STANDBYS = ["all", "power_only", "silent"]
# A board with each kind of backlight, and one that has no soft power.
BOARDS = ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07", "avp_1600"]


def orders(scene, count=6):
    """Return the scene in all its orders, or in a few random ones."""
    if len(scene) <= 3:
        return [dict(order) for order in permutations(scene.items())]
    chance = random.Random(random.random())
    return [shuffled(scene, chance) for _ in range(count)]


@pytest.mark.parametrize("held", [(LIGHT, PLAYER), ()], ids=["two", "all"])
@pytest.mark.parametrize("model", BOARDS)
@pytest.mark.sampled(3)
async def test_a_scene_fades_to_the_lights_own_level(all_entities, home, model, held):
    monitor = await home.install(Monitor(model))
    await home.call("light.turn_on", LIGHT, brightness=52)
    wanted = monitor.light
    for scene in orders(snapshot(home, *held)):
        await home.call("light.turn_on", LIGHT, brightness=255)
        monitor.light_history.clear()
        await apply(home, scene, transition=4)
        await asyncio.sleep(2)
        assert 0.45 < monitor.light < 0.75
        await asyncio.sleep(4)
        assert monitor.light == wanted
        assert monitor.light_history == sorted(monitor.light_history, reverse=True)


@pytest.mark.parametrize("model", BOARDS)
async def test_a_scene_fades_out(all_entities, home, model):
    monitor = await home.install(Monitor(model))
    await home.call("light.turn_off", LIGHT)
    for scene in orders(snapshot(home)):
        await home.call("light.turn_on", LIGHT, brightness=255)
        await apply(home, scene, transition=4)
        await asyncio.sleep(2)
        assert 0.3 < monitor.light < 0.7
        await asyncio.sleep(4)
        assert monitor.light == 0


@pytest.mark.parametrize("transition", [0, 2])
async def test_the_light_wins_over_a_number_that_disagrees(home, monitor, transition):
    for scene in orders({LIGHT: {"state": "on", "brightness": 51}, BACKLIGHT: "70"}):
        await home.set(BACKLIGHT, 100)
        await apply(home, scene, transition=transition)
        await asyncio.sleep(3)
        assert monitor.light == 0.2


@pytest.mark.parametrize("transition", [0, 2])
async def test_in_a_script_the_later_step_wins(hass, home, monitor, transition):
    dim = {"brightness": 51, "transition": transition}
    steps = [
        {"action": "light.turn_on", "entity_id": LIGHT, "data": dim},
        {"action": "number.set_value", "entity_id": BACKLIGHT, "data": {"value": 60}},
    ]
    script = Script(hass, cv.SCRIPT_SCHEMA(steps), "Steps", "script")
    await script.async_run(context=Context())
    await asyncio.sleep(3)
    assert monitor.light == 0.6


async def test_a_number_that_trails_its_scenes_light_leaves_the_fade_alone(
    hass, home, monitor
):
    context = Context()
    for action, data in (
        ("light.turn_on", {"entity_id": LIGHT, "brightness": 52, "transition": 4}),
        ("number.set_value", {"entity_id": BACKLIGHT, "value": 20}),
    ):
        await hass.services.async_call(*action.split("."), data, True, context)
        await asyncio.sleep(0.1)
    assert monitor.light == 1
    await asyncio.sleep(5)
    assert monitor["backlight"] == 52


async def test_a_level_that_was_set_in_percent_comes_back_to_the_step(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.set(BACKLIGHT, 33)
    scene = snapshot(home)
    await home.set(BACKLIGHT, 90)
    await apply(home, scene)
    assert monitor["backlight_fine"] == round(0.33 * 0xFFF)


@pytest.mark.parametrize("warm_up", [0, 3])
@pytest.mark.parametrize("standby", STANDBYS)
@pytest.mark.sampled(3)
async def test_a_lit_scene_lands_on_a_monitor_in_standby(home, standby, warm_up):
    quirks = Quirks(standby=standby, warm_up=warm_up)
    monitor = await home.install(Monitor("sp_1920_dual_hdmi", quirks=quirks))
    await home.set(BACKLIGHT, 20)
    for scene in orders(snapshot(home)):
        for entity, value in ((SCALING, "4_3"), (VOLUME, 9), (BACKLIGHT, 100)):
            await home.set(entity, value)
        await home.call("media_player.turn_off", PLAYER)
        await asyncio.sleep(30)
        monitor.light_history.clear()
        await apply(home, scene)
        assert (monitor["scaling_mode"], monitor["volume"]) == ("1", 50)
        # Only a board that listens can be given the level before it lights up.
        assert monitor.light_history == ([0.2] if standby == "all" else [1, 0.2])


@pytest.mark.parametrize("standby", STANDBYS)
async def test_a_scene_of_standby_lands_before_the_monitor_sleeps(home, standby):
    monitor = Monitor("sp_1920_dual_hdmi", quirks=Quirks(standby=standby))
    await home.install(monitor)
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(30)
    for scene in orders(snapshot(home)):
        await home.call("media_player.turn_on", PLAYER)
        assert monitor.light == 1
        await home.set(INPUT, "hdmi_2")
        await home.set(CONTRAST, 9)
        await apply(home, scene)
        assert (monitor["input"], monitor["contrast"]) == ("H1", 50)
        assert monitor.writes[-1].command == b"\xc80"


@pytest.mark.parametrize(
    "before",
    [[], ["media_player.turn_off"], ["light.turn_off", "media_player.turn_off"]],
    ids=["on", "standby", "dark_standby"],
)
@pytest.mark.parametrize(
    "source",
    [{INPUT: "dvi_1"}, {PLAYER: {"state": "on", "source": "dvi_1"}}],
    ids=["select", "player"],
)
@pytest.mark.parametrize("standby", STANDBYS)
@pytest.mark.sampled(3)
async def test_the_input_goes_before_its_contrast(home, standby, source, before):
    monitor = await home.install(Monitor("cpx2_173", quirks=Quirks(standby=standby)))
    for scene in orders({PLAYER: "on", CONTRAST: "100", VOLUME: "10", **source}):
        monitor.write(("contrast", "F1"), 0x80)
        await home.set(INPUT, "vga_1")
        for action in before:
            await home.call(action, "all")
        await asyncio.sleep(12)
        await apply(home, scene)
        contrasts = [monitor.read(("contrast", code)) for code in ("A1", "F1")]
        assert contrasts == [0x80, 0xE4]


@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize("chooser", [INPUT, PLAYER])
async def test_a_value_that_only_looks_right_on_the_old_input_lands(
    home, chooser, stored
):
    monitor = await home.install(
        Monitor("cpx2_173"), options={"input_names": {"vga_1": "PC"}}
    )
    held = (chooser, CONTRAST, TEMPERATURE, RED)
    scene, wanted = snapshot(home, *held), knobs(monitor)
    await apply(home, {})
    await home.call("scene.create", scene_id="before", snapshot_entities=held)
    for entity, value in (
        (CONTRAST, 9),
        (RED, 9),
        (TEMPERATURE, "user"),
        (INPUT, "dvi_1"),
    ):
        await home.set(entity, value)
    await asyncio.sleep(2)
    assert snapshot(home, CONTRAST, RED).items() <= scene.items()
    await (home.call("scene.turn_on", "scene.before") if stored else apply(home, scene))
    assert knobs(monitor) == wanted
    assert monitor.read(("contrast", "F1")) == 0x80


async def see_video(monitor):
    """Sharpness gets its entity when it first answers, which takes a video input."""
    monitor["input"] = "B1"
    await asyncio.sleep(20)


@pytest.mark.parametrize("seen_on", ["A1", "B1"], ids=["unavailable", "stale"])
async def test_a_setting_that_the_scenes_input_lacks_does_not_fail_it(
    home, monitor, seen_on
):
    await see_video(monitor)
    monitor["input"] = seen_on
    await asyncio.sleep(20)
    await home.set(INPUT, "vga_1")
    home.expected_warnings.append("Invalid state specified")
    scene = snapshot(home, INPUT, "number.chart_display_sharpness")
    await home.set(INPUT, "dvi_1")
    await apply(home, scene)
    assert monitor["input"] == "A1"


async def test_a_scripts_later_input_is_no_part_of_its_scene(hass, home):
    monitor, context = await home.install(Monitor("cpx2_173")), Context()
    monitor.write(("contrast", "F1"), 0x20)
    await apply(home, {})
    for action, data in (
        ("scene.apply", {"entities": snapshot(home, INPUT, CONTRAST)}),
        ("select.select_option", {"entity_id": INPUT, "option": "dvi_1"}),
    ):
        await hass.services.async_call(*action.split("."), data, True, context)
    assert monitor["contrast"] == 0x20


async def test_the_color_temperature_goes_between_input_and_colors(home, monitor):
    for scene in orders({RED: "100", TEMPERATURE: "user", INPUT: "dvi_1"}):
        await home.set(INPUT, "vga_1")
        await home.set(TEMPERATURE, "6500k")
        monitor.write(("red_level", "4"), 0xEC)
        await asyncio.sleep(2)
        monitor.heard.clear()
        await apply(home, scene)
        names = [write.name for write in monitor.writes]
        assert names == ["input", "color_temperature", "red_level"]


async def test_a_setting_of_another_input_lands_with_that_input(home, monitor, caplog):
    sharpness = "number.chart_display_sharpness"
    await see_video(monitor)
    for scene in orders({sharpness: "5", INPUT: "composite_1"}):
        monitor["input"], monitor["sharpness"] = "A1", 0
        await asyncio.sleep(30)
        assert home.state(sharpness) == "unavailable"
        await apply(home, scene)
        assert (monitor["sharpness"], home.state(sharpness)) == (5, "5")

    home.expected_warnings.append("is not available on this input")
    monitor["input"] = "A1"
    await asyncio.sleep(30)
    await home.set(sharpness, 1)
    assert (monitor["sharpness"], home.state(sharpness)) == (5, "unavailable")
    assert f"{sharpness} is not available on this input" in caplog.text


@pytest.mark.parametrize("model", BOARDS)
async def test_another_color_temperature_brings_its_colors_at_once(home, model):
    monitor = await home.install(Monitor(model))
    await home.set(RED, 0)
    await home.set(TEMPERATURE, "5000k")
    await asyncio.sleep(2)
    assert int(home.state(RED)) >= 50
    assert monitor["red_level"] == monitor.settings["red_level"].default


async def test_a_slider_of_1500_values_ends_on_the_newest(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    values = [1 + count % 97 for count in range(1500)]
    sliders = (VOLUME, CONTRAST, BACKLIGHT)
    await asyncio.gather(*(home.set(one, n) for n in values for one in sliders))
    held = [monitor[name] for name in ("volume", "contrast", "backlight")]
    assert held == [values[-1]] * 3
    assert len(monitor.writes) <= 6


async def scramble(home, chance):
    """Give every setting another value, before or after what it depends on."""
    for parents in chance.sample((True, False), 2):
        for entity_id in entities(home):
            state = home.hass.states.get(entity_id)
            if (entity_id in (INPUT, TEMPERATURE)) != parents or entity_id in OURS:
                continue
            if state.domain == "number":
                low, high, step = map(state.attributes.get, ("min", "max", "step"))
                # No time-out is under 5 s, and the backlight stays lit.
                values = range(max(low, 5), min(high, 999) + 1, step)
            elif state.domain == "select":
                values = state.attributes["options"]
            elif state.domain == "switch" and entity_id != SWITCH:
                values = ("on", "off")
            else:
                continue
            others = [value for value in values if str(value) != state.state]
            await home.set(entity_id, chance.choice(others))
        await asyncio.sleep(60 if parents else 0)
    if chance.random() < 0.5:
        await home.call("light.turn_on", LIGHT, brightness=chance.randint(1, 255))


def knobs(monitor):
    """Return what the monitor shows with. Other inputs' settings are not in a scene."""
    rows = monitor.settings.items()
    return {name: monitor[name] for name, row in rows if monitor.shows(row.only)}


@pytest.mark.parametrize("standby", STANDBYS)
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(1)
async def test_any_snapshot_comes_back_exactly(all_entities, home, model, standby):
    chance = random.Random(f"{random.random()} {model} {standby}")
    monitor = Monitor(
        model, quirks=Quirks(standby=standby, warm_up=chance.choice((0, 2)))
    )
    await home.install(monitor, options=options_for(model))
    await home.call("light.turn_on", LIGHT, brightness=255)
    for off in ([], ["light"], ["media_player"], ["light", "media_player"]):
        await scramble(home, chance)
        scene, wanted, light = snapshot(home), knobs(monitor), monitor.light
        await scramble(home, chance)
        for domain in off:
            await home.call(f"{domain}.turn_off", "all")
        await asyncio.sleep(chance.choice((0, 1, 30)))
        fade = chance.choice((0, 3))
        await apply(home, shuffled(scene, chance), transition=fade)
        await asyncio.sleep(fade and fade + 6)
        assert knobs(monitor) == wanted, off
        assert monitor.light == light
        await asyncio.sleep(60)
        assert snapshot(home, *scene) == scene
