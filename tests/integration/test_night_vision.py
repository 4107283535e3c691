"""The light's effect that makes the picture red only."""

import asyncio
from dataclasses import replace
import random

import pytest

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from tests.support.boards import is_red, settings
from tests.support.home import (
    AUTOMATIC,
    GREEN,
    LIGHT,
    NIGHT_VISION,
    PLAYER,
    RED,
    TEMPERATURE,
)
from tests.support.scenes import apply, shuffled, snapshot

BOARDS = ["sp_1920_dual_hdmi", "hm_20t07", "svx_4096"]
COLORS = ("red_level", "green_level", "blue_level")
DAY = (201, 187, 143)


def colors(monitor):
    names = (*COLORS, "color_temperature", "single_color")
    return {name: monitor[name] for name in names if name in monitor.settings}


def glare(monitor):
    """Return how much light a white picture gives."""
    red, green, blue = (monitor[name] for name in COLORS)
    return monitor.light * (2 * red + (0 if is_red(monitor) else 7 * green + blue))


@pytest.fixture
def calibrated(home):
    async def calibrated(model="sp_1920_dual_hdmi", **quirks):
        monitor = Monitor(model, quirks=Quirks(**quirks))
        monitor["color_temperature"] = "1"
        for name, value in zip(COLORS, DAY, strict=True):
            monitor[name] = value
        await home.install(monitor)
        await home.call("light.turn_on", LIGHT, brightness=255)
        return monitor

    return calibrated


async def effect(home, name, **data):
    await home.call("light.turn_on", LIGHT, effect=name, **data)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_it_is_offered_only_where_the_result_is_red(home, model):
    await home.install(Monitor(model))
    offered = ["night_vision", "off"] if model in BOARDS else None
    assert home.attribute(LIGHT, "effect_list") == offered


async def test_it_is_not_offered_on_a_guess(home):
    await home.install(Monitor("avp_1600", quirks=Quirks(board_number="41727")))
    assert home.attribute(LIGHT, "effect_list") is None


@pytest.mark.parametrize(
    "between", ["nothing", "restart", "crash", "cut", "cut_unseen"]
)
@pytest.mark.parametrize("model", BOARDS)
@pytest.mark.sampled(3)
async def test_off_brings_the_days_colors_back_exactly(
    home, calibrated, model, between
):
    monitor = await calibrated(model)
    monitor["green_level"] = 186  # A moment ago, at the monitor.
    day = colors(monitor)
    await effect(home, "night_vision")
    await effect(home, "Night vision")
    assert (is_red(monitor), home.attribute(LIGHT, "effect")) == (True, "night_vision")
    assert monitor["green_level"] == (186 if "single_color" in day else 0)

    def forget():
        monitor.cut_mains()
        monitor.restore_mains(forget=True)

    if between == "cut":
        monitor.cut_mains()
        await asyncio.sleep(30)
        forget()
    elif between == "cut_unseen":
        await home.restart(forget)
    elif between != "nothing":
        await getattr(home, between)()
    await asyncio.sleep(20)
    assert (is_red(monitor), home.attribute(LIGHT, "effect")) == (True, "night_vision")
    await effect(home, "off")
    # E2 leaves the levels alone, so what the board forgot of those is not ours.
    kept = ["single_color"] if "single_color" in day and "cut" in between else day
    assert [monitor[name] for name in kept] == [day[name] for name in kept]
    assert home.attribute(LIGHT, "effect") == "off"


@pytest.mark.parametrize("transition", [0, 3])
@pytest.mark.parametrize(("day", "night"), [(255, 20), (51, 255)])
@pytest.mark.parametrize("model", BOARDS)
@pytest.mark.sampled(3)
async def test_going_either_way_never_flashes(
    home, calibrated, model, day, night, transition
):
    monitor = await calibrated(model)
    await home.call("light.turn_on", LIGHT, brightness=day)
    shown = []
    monitor.on_heard = lambda _: shown.append(glare(monitor))
    for name, brightness in (("night_vision", night), ("off", day)):
        shown[:] = [glare(monitor)]
        await effect(home, name, brightness=brightness, transition=transition)
        await asyncio.sleep(6)
        assert max(shown) == max(shown[0], shown[-1])
        assert (is_red(monitor), round(255 * monitor.light)) == (
            name != "off",
            brightness,
        )


@pytest.mark.parametrize("standby", ["all", "silent"])
@pytest.mark.parametrize("entity", [LIGHT, PLAYER])
async def test_a_dark_screen_comes_up_red_if_it_listens(
    home, calibrated, entity, standby
):
    monitor = await calibrated(standby=standby)
    await home.call(f"{entity.partition('.')[0]}.turn_off", entity)
    white = []
    monitor.on_heard = lambda _: white.append(monitor.light and not is_red(monitor))
    await effect(home, "night_vision")
    await asyncio.sleep(1)
    assert (monitor.light, is_red(monitor)) == (1, True)
    assert any(white) == (entity == PLAYER and standby == "silent")


@pytest.mark.parametrize("where", ["select", "monitor", "monitor_unseen"])
async def test_another_color_temperature_is_red_too(home, calibrated, where):
    monitor = await calibrated()
    monitor.write(("blue_level", "3"), 77)
    await effect(home, "night_vision")
    if where == "select":
        await home.set(TEMPERATURE, "6500k")
    else:
        monitor["color_temperature"] = "3"
    if where != "monitor_unseen":
        await asyncio.sleep(1 if where == "select" else 90)
        assert is_red(monitor)
    await effect(home, "off")
    assert (monitor["color_temperature"], monitor["blue_level"]) == ("3", 77)
    assert tuple(monitor.read((name, "1")) for name in COLORS) == DAY


async def test_levels_that_are_set_meanwhile_are_the_days(home, calibrated):
    monitor = await calibrated()
    await effect(home, "night_vision")
    assert home.state(GREEN) == "73"
    monitor.heard.clear()
    await home.set(RED, 100)
    await home.set(GREEN, 100)
    await home.act("step_setting", setting="blue_level", direction="down")
    await asyncio.sleep(90)
    assert [write.name for write in monitor.writes] == ["red_level"]
    assert home.state(GREEN) == "100"
    await effect(home, "off")
    assert tuple(monitor[name] for name in COLORS) == (255, 255, 142)


async def test_a_green_that_is_raised_at_the_monitor_is_not_the_days(home, calibrated):
    monitor = await calibrated()
    await effect(home, "night_vision")
    monitor["green_level"] = 9
    await asyncio.sleep(90)
    assert is_red(monitor)
    await effect(home, "off")
    assert tuple(monitor[name] for name in COLORS) == DAY


@pytest.mark.parametrize("model", BOARDS)
async def test_scenes_of_the_day_and_of_the_night(
    all_entities, home, calibrated, model
):
    monitor = await calibrated(model)
    chance, by_day = random.Random(random.random()), settings(monitor)
    day = snapshot(home)
    await effect(home, "night_vision", brightness=20)
    night = snapshot(home)
    for _ in range(4):
        await apply(home, shuffled(day, chance))
        assert settings(monitor) == by_day
        await apply(home, shuffled(night, chance))
        assert is_red(monitor)
    await effect(home, "off", brightness=255)
    assert settings(monitor) == by_day


@pytest.mark.parametrize("model", BOARDS)
async def test_a_scene_of_the_night_wakes_a_monitor_dim_and_red(
    home, calibrated, model
):
    monitor = await calibrated(model)
    chance, day = random.Random(random.random()), colors(monitor)
    await effect(home, "night_vision", brightness=51)
    night, shown = snapshot(home), []
    wanted = glare(monitor)
    monitor.on_heard = lambda _: shown.append(glare(monitor))
    for _ in range(12):
        await effect(home, "off", brightness=255)
        assert colors(monitor) == day
        await home.call("media_player.turn_off", PLAYER)
        await asyncio.sleep(30)
        shown.clear()
        await apply(home, shuffled(night, chance))
        assert max(shown) == glare(monitor) == wanted


@pytest.mark.parametrize("standby", [None, "all", "silent"])
async def test_a_scene_of_the_night_with_another_color_temperature(
    home, calibrated, standby
):
    monitor = await calibrated(standby=standby or "all")
    chance = random.Random(random.random())
    await effect(home, "night_vision", brightness=51)
    night = snapshot(home)
    for _ in range(8):
        await effect(home, "off")
        assert tuple(monitor[name] for name in COLORS) == DAY
        await home.set(TEMPERATURE, "6500k")
        await asyncio.sleep(1)
        assert monitor["green_level"] == 0x80
        if standby:
            await home.call("media_player.turn_off", PLAYER)
        await asyncio.sleep(30)
        await apply(home, shuffled(night, chance))
        await asyncio.sleep(2)
        assert is_red(monitor)


@pytest.mark.parametrize("standby", [None, "all", "silent"])
@pytest.mark.parametrize("light", ["unchanged", "brighter", "without_effect"])
@pytest.mark.sampled(3)
async def test_a_scene_that_changes_the_color_temperature_at_night(
    home, calibrated, light, standby
):
    monitor = await calibrated(standby=standby or "all")
    chance = random.Random(random.random())
    await effect(home, "night_vision", brightness=51)
    night = snapshot(home)
    if light == "without_effect":
        del night[LIGHT]["effect"]
    await effect(home, "off")
    for _ in range(4):
        await home.set(TEMPERATURE, "6500k")
        await effect(
            home, "night_vision", brightness=51 if light == "unchanged" else 20
        )
        if standby:
            await home.call("media_player.turn_off", PLAYER)
        await asyncio.sleep(30)
        await apply(home, shuffled(night, chance))
        await asyncio.sleep(2)
        assert (is_red(monitor), monitor["color_temperature"]) == (True, "1")
        await effect(home, "off")
        assert tuple(monitor[name] for name in COLORS) == DAY


async def test_a_scene_of_the_day_with_another_color_temperature(home, calibrated):
    monitor = await calibrated()
    chance, day = random.Random(random.random()), snapshot(home)
    for _ in range(4):
        await home.set(TEMPERATURE, "6500k")
        await effect(home, "night_vision", brightness=20)
        await asyncio.sleep(30)
        await apply(home, shuffled(day, chance))
        await asyncio.sleep(2)
        # A scene holds whole percents, which are coarser than these steps.
        assert tuple(monitor[name] for name in COLORS) == pytest.approx(DAY, abs=1)
        assert monitor.read(("green_level", "3")) == 0x80


async def test_a_scene_that_ends_a_bright_hold_dims_before_it_whitens(
    home, days, calibrated
):
    monitor = await calibrated()
    days.shine(1)
    await home.choose("dimming", illuminance_sensor="sensor.bridge_light")
    await home.set(AUTOMATIC, "on")
    await asyncio.sleep(5)
    scene = snapshot(home, AUTOMATIC, LIGHT)
    await effect(home, "night_vision", brightness=255)
    shown = [glare(monitor)]
    monitor.on_heard = lambda _: shown.append(glare(monitor))
    await apply(home, scene)
    await asyncio.sleep(5)
    assert (max(shown), is_red(monitor)) == (shown[0], False)


async def test_the_effect_shows_what_e2_does(all_entities, home, calibrated):
    monitor = await calibrated("svx_4096")
    await effect(home, "night_vision")
    monitor["single_color"] = "0"
    await home.update(LIGHT)
    assert (home.attribute(LIGHT, "effect"), is_red(monitor)) == ("off", False)
    for name in ("off", "night_vision"):
        await home.set("select.chart_display_single_color", "red_mono")
        assert home.attribute(LIGHT, "effect") == "night_vision"
        await effect(home, name)
    await effect(home, "off")
    assert monitor["single_color"] == "0"


async def test_a_board_whose_e2_has_only_the_monochrome_red(home, calibrated):
    monitor = await calibrated("svx_4096")
    rows = [
        replace(row, options="0 4 5 6") if row.name == "single_color" else row
        for row in monitor.model.rows
    ]
    monitor.model = replace(monitor.model, rows=tuple(rows))
    await effect(home, "night_vision")
    assert monitor["single_color"] == "5"


@pytest.mark.parametrize("clamps", [False, True])
async def test_a_board_that_cannot_after_all_is_left_as_it_was(home, clamps):
    monitor = Monitor("generic_classic", quirks=Quirks(clamps=clamps))
    await home.install(monitor, options={"model": "generic_percent"})
    day = colors(monitor)
    with pytest.raises(HomeAssistantError, match=r"(?i)night vision"):
        await effect(home, "night_vision")
    assert (colors(monitor), home.attribute(LIGHT, "effect_list")) == (day, None)


async def test_colors_that_were_refused_come_back_later(home, calibrated):
    monitor = await calibrated()
    await effect(home, "night_vision")
    monitor.refuses.add("blue_level")
    with pytest.raises(HomeAssistantError, match="Night vision"):
        await effect(home, "off")
    assert home.attribute(LIGHT, "effect") == "night_vision"
    monitor.refuses.clear()
    await asyncio.sleep(15)
    assert tuple(monitor[name] for name in COLORS) == DAY
    assert home.attribute(LIGHT, "effect") == "off"


async def test_a_factory_reset_changes_the_days_colors(all_entities, home, calibrated):
    monitor = await calibrated()
    await effect(home, "night_vision")
    await home.call("button.press", "button.chart_display_factory_reset")
    await asyncio.sleep(15)
    assert (home.attribute(LIGHT, "effect"), is_red(monitor)) == ("night_vision", True)
    await effect(home, "off")
    assert monitor["green_level"] == 0x80
    await home.set("select.chart_display_preset", "Before reset")
    assert tuple(monitor[name] for name in COLORS) == DAY


async def test_a_hatteland_whose_level_is_unknown_is_left_at_it(home):
    monitor = Monitor("hm_20t07")
    monitor["backlight"] = 51
    await home.install(monitor)
    for name in ("night_vision", "off"):
        await effect(home, name)
        assert (monitor.light, home.attribute(LIGHT, "effect")) == (0.2, name)
        assert is_red(monitor) == (name != "off")


async def test_an_unknown_effect_changes_nothing(home, calibrated):
    monitor = await calibrated()
    monitor.heard.clear()
    with pytest.raises(ServiceValidationError, match="one of: night_vision, off"):
        await effect(home, "rainbow", brightness=3)
    assert monitor.writes == []


async def test_the_option_ties_it_to_the_night(days):
    await days.begin("2027-03-15 17:00")
    await days.install(*BOARDS, "generic_classic", night_vision=True)
    monitors = [days.monitors[model] for model in BOARDS]
    day = list(map(colors, monitors))
    for time, red in (
        ("18:15", False),
        ("18:30", True),
        ("06:25", True),
        ("06:45", False),
    ):
        await days.until(time, twilight=900)
        assert list(map(is_red, monitors)) == [red] * 3
    assert list(map(colors, monitors)) == day


@pytest.mark.parametrize("standby", ["all", "silent"])
async def test_the_night_lights_nothing_and_leaves_a_persons_choice(
    home, days, calibrated, standby
):
    monitor = await calibrated(standby=standby)
    days.shine(5000)
    await home.choose(
        "dimming", illuminance_sensor="sensor.bridge_light", night_vision=True
    )
    await home.set(AUTOMATIC, "on")
    await home.call("media_player.turn_off", PLAYER)
    days.shine(1)
    await asyncio.sleep(30)
    assert (monitor.light, is_red(monitor)) == (0, standby == "all")
    monitor["power"] = "1"
    await asyncio.sleep(8)
    assert is_red(monitor)
    await effect(home, "off")
    await home.restart()
    await asyncio.sleep(60)
    assert (is_red(monitor), home.attribute(AUTOMATIC, "held")) == (False, False)

    for switch, red in (("off", False), ("on", True), ("off", True), ("on", True)):
        await home.set(AUTOMATIC, switch)
        await asyncio.sleep(6)
        assert is_red(monitor) == red
    await home.choose("dimming", night_vision=False)
    await asyncio.sleep(6)
    assert tuple(monitor[name] for name in COLORS) == DAY


async def test_it_can_be_turned_on_right_after_a_factory_reset(home, all_entities):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.call("button.press", "button.chart_display_factory_reset")
    await home.call("light.turn_on", LIGHT, effect="night_vision")
    assert monitor["green_level"] == 0


async def test_a_single_color_board_keeps_a_color_temperature_from_its_menu(home):
    monitor = await home.install(Monitor("svx_4096"))
    await home.set(NIGHT_VISION, "on")
    await home.set(TEMPERATURE, "6500k")
    monitor["color_temperature"] = "4"
    await asyncio.sleep(120)
    await home.set(NIGHT_VISION, "off")
    await asyncio.sleep(6)
    assert monitor["color_temperature"] == "4"
