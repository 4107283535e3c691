"""Only a person starts a hold, and what a board has lost is put back."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Silence
from homeassistant.exceptions import HomeAssistantError
from tests.support.boards import is_red
from tests.support.home import (
    BACKLIGHT,
    INPUT,
    LIGHT,
    NIGHT_LEVEL,
    NIGHT_VISION,
    PLAYER,
    VOLUME,
)
from tests.support.nights import FREE, NIGHT, at_night, cut, shows


@pytest.mark.parametrize("seconds", [0, 2, 4, 7, 11, 30])
@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "svx_4096", "hm_20t07"])
@pytest.mark.sampled(3)
async def test_night_vision_and_its_level_are_back_within_a_poll(home, model, seconds):
    monitor = await at_night(home, model)
    await home.set(NIGHT_VISION, "on")
    await asyncio.sleep(6)
    await cut(monitor, seconds, then=11 if model == "hm_20t07" else 6.5)
    assert (shows(home, monitor), is_red(monitor)) == (FREE, True)


@pytest.mark.parametrize("seconds", [1, 30])
@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "generic_classic"])
async def test_a_backlight_that_was_off_is_off_again(home, model, seconds):
    monitor = await at_night(home, model)
    await home.call("light.turn_off", LIGHT)
    await cut(monitor, seconds, then=8)
    assert shows(home, monitor) == (0, "off")


@pytest.mark.parametrize("seconds", [0, 1])
@pytest.mark.parametrize("after", ["power", "backlight_power", "mute", "input_status"])
@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "generic_classic"])
@pytest.mark.sampled(3)
async def test_so_it_is_after_a_cut_in_the_middle_of_a_poll(
    home, model, after, seconds
):
    monitor, asked = await at_night(home, model), asyncio.Event()
    await home.call("light.turn_off", LIGHT)
    await asyncio.sleep(6)
    monitor.on_heard = lambda heard: heard.name == after and asked.set()
    await asked.wait()
    await cut(monitor, seconds, then=8)
    assert shows(home, monitor) == (0, "off")


@pytest.mark.parametrize(
    ("levels", "outcome"), [([100], FREE), ([40, 70, 100], (1, "held"))]
)
async def test_only_a_rise_in_steps_is_a_persons(home, levels, outcome):
    monitor = await at_night(home)
    monitor["backlight"] = 100
    await asyncio.sleep(60)
    assert shows(home, monitor) == FREE
    for level in levels:
        monitor["backlight"] = level
        await asyncio.sleep(1)
    await asyncio.sleep(6)
    assert shows(home, monitor) == outcome


async def test_a_jump_that_comes_with_lost_settings_is_undone(home):
    monitor = await at_night(home)
    await home.set(VOLUME, 9)
    monitor["backlight"], monitor["volume"] = 70, 50
    await asyncio.sleep(6)
    assert shows(home, monitor) == FREE


async def test_the_level_that_a_board_starts_with_is_learned(home):
    monitor = await at_night(home)
    monitor.cut_mains()
    await asyncio.sleep(30)
    monitor["backlight"] = 60
    monitor.restore_mains()
    await asyncio.sleep(20)
    await home.restart()
    # Full light still counts, since that level may have been a person's after the cut.
    for level, outcome in ((60, FREE), (100, FREE)):
        monitor["backlight"] = level
        await asyncio.sleep(6)
        assert shows(home, monitor) == outcome


@pytest.mark.parametrize("level", [5, 70])
@pytest.mark.parametrize("where", ["select", "monitor"])
async def test_another_inputs_own_level_starts_no_hold(home, where, level):
    monitor = await at_night(home)
    if where == "monitor":
        monitor["input"], monitor["backlight"] = "H2", level
    else:

        def own_level(heard):
            if (heard.name, heard.kind) == ("input", "set"):
                monitor["backlight"] = level

        monitor.on_heard = own_level
        await home.set(INPUT, "hdmi_2")
    await asyncio.sleep(6 if where == "monitor" else 0.5)
    assert shows(home, monitor) == FREE


@pytest.mark.parametrize("forget", [False, True])
async def test_a_level_that_failed_does_not_land_later(home, forget):
    monitor = await at_night(home)
    monitor.cut_mains()
    with pytest.raises(HomeAssistantError):
        await home.set(BACKLIGHT, 90)
    await asyncio.sleep(20)
    monitor.restore_mains(forget=forget)
    await asyncio.sleep(20)
    assert shows(home, monitor) == FREE


@pytest.mark.parametrize(("seconds", "light"), [(30, 0.4), (400, 0)])
@pytest.mark.parametrize("off", [LIGHT, PLAYER])
async def test_a_fade_with_no_time_to_begin_lights_the_screen_soon_or_never(
    wall_clock, home, off, seconds, light
):
    home.expected_warnings.append("fade did not finish")
    monitor = await at_night(home)
    await home.call(f"{off.partition('.')[0]}.turn_off", off)
    home.port.device = Silence()
    await home.call("light.turn_on", LIGHT, brightness_pct=40, transition=3)
    await asyncio.sleep(seconds)
    home.port.device = monitor
    await asyncio.sleep(20)
    assert monitor.light == light


async def test_a_factory_reset_starts_no_hold(all_entities, home):
    monitor = await at_night(home)
    await home.call("button.press", "button.chart_display_factory_reset")
    await asyncio.sleep(1)
    assert shows(home, monitor) == FREE


@pytest.mark.parametrize("seconds", [0, 3, 6])
async def test_a_fade_just_after_a_cut_starts_from_the_night_level(home, seconds):
    monitor = await at_night(home)
    await cut(monitor, seconds, then=0)
    await home.call("light.turn_on", LIGHT, brightness_pct=4, transition=10)
    await asyncio.sleep(12)
    assert monitor.light_history[:3] == [0, 1, NIGHT]
    assert shows(home, monitor) == (pytest.approx(0.04, abs=0.002), "held")


@pytest.mark.parametrize("seconds", [1, 6, 8, 10, "with Home Assistant"])
@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "generic_classic"])
@pytest.mark.sampled(3)
async def test_restore_after_a_power_cut_of_any_length(home, model, seconds):
    monitor = await home.install(Monitor(model), options={"reapply": True})
    await home.set(BACKLIGHT, 20)
    await asyncio.sleep(5)
    if isinstance(seconds, str):
        await home.restart(lambda: monitor.restore_mains(forget=True))
        await asyncio.sleep(2)
    else:
        await cut(monitor, seconds, then=8)
    assert shows(home, monitor) == (0.2, "manual")


async def test_a_level_that_cannot_be_read_is_restored_at_the_start(home):
    monitor = await home.install(Monitor("hm_20t07"), options={"reapply": True})
    await home.set(BACKLIGHT, 20)
    await home.restart(lambda: monitor.restore_mains(forget=True))
    await asyncio.sleep(2)
    assert monitor.light == 0.2


@pytest.mark.parametrize("entity_id", [BACKLIGHT, NIGHT_LEVEL])
async def test_a_level_outlasts_a_crash_a_second_later(home, entity_id):
    monitor = await at_night(home)
    for percent in (8, 4):
        await home.set(entity_id, percent)
        await asyncio.sleep(1)
    await home.crash()
    await asyncio.sleep(10)
    assert monitor.light == pytest.approx(0.04, abs=0.003)
