"""Fades that meet other commands, a reload or a crash, and a change of options."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from tests.support.home import BACKLIGHT, LIGHT, PLAYER

MODELS = ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"]


@pytest.fixture(params=MODELS)
async def lit(request, home):
    monitor = await home.install(Monitor(request.param))
    await home.call("light.turn_on", LIGHT, brightness=255)
    await asyncio.sleep(1)
    return monitor


@pytest.mark.parametrize("pause", [0.35, 0.15])
@pytest.mark.sampled(3)
async def test_a_held_button_adds_up_and_moves_the_light_meanwhile(home, lit, pause):
    for _ in range(6):
        await home.call("light.turn_on", LIGHT, brightness_step_pct=-10, transition=1)
        await asyncio.sleep(pause)
    assert lit.light < 0.9
    await asyncio.sleep(2)
    assert (lit.light, home.state(BACKLIGHT)) == (0.4, "40")
    assert lit.light_history == sorted(lit.light_history, reverse=True)


@pytest.mark.parametrize(("brightness", "percent"), [(51, "20"), (0, "0")])
@pytest.mark.sampled(3)
async def test_during_a_fade_the_light_shows_where_it_is_going(
    home, lit, brightness, percent
):
    states = home.record(BACKLIGHT)
    await home.call("light.turn_on", LIGHT, brightness=brightness, transition=8)
    assert (states, lit.light) == ([percent], 1)
    await asyncio.sleep(12)
    assert (states, lit.light) == ([percent], brightness / 255)


@pytest.mark.parametrize("action", ["light", "media_player", "remote"])
@pytest.mark.sampled(3)
async def test_turning_on_what_is_on_leaves_a_fade_alone(home, lit, action):
    await home.call("light.turn_on", LIGHT, brightness=51, transition=8)
    await asyncio.sleep(2)
    await home.call(f"{action}.turn_on", "all")
    await asyncio.sleep(2)
    assert 0.5 < lit.light < 0.7
    await asyncio.sleep(6)
    assert lit.light == 0.2


@pytest.mark.parametrize(
    ("knob", "value"), [("backlight", 204), ("backlight_power", "0")]
)
async def test_a_fade_starts_from_what_was_just_done_at_the_monitor(
    home, monitor, knob, value
):
    monitor[knob] = value
    await home.call("light.turn_on", LIGHT, brightness=51, transition=4)
    await asyncio.sleep(6)
    assert monitor.light == 0.2
    assert max(monitor.light_history) <= 0.8


async def test_a_fade_that_a_reset_ends_no_longer_shows_its_goal(
    all_entities, home, lit
):
    await home.call("light.turn_on", LIGHT, brightness=51, transition=600)
    await asyncio.sleep(1)
    await home.call("button.press", "button.chart_display_factory_reset")
    assert home.state(BACKLIGHT) == "100"
    await asyncio.sleep(60)
    assert lit.light == 1


async def test_the_backlights_own_switch_ends_a_fade(home, monitor):
    await home.call("light.turn_on", LIGHT, brightness=51, transition=30)
    await asyncio.sleep(2)
    monitor["backlight_power"] = "0"
    await home.until(LIGHT, "off", within=12)
    await asyncio.sleep(30)
    assert monitor.light == 0


@pytest.mark.parametrize("end", ["reload", "shutdown", "crash"])
@pytest.mark.parametrize("brightness", [0, 51])
@pytest.mark.sampled(3)
async def test_a_fade_that_is_cut_short_ends_at_its_goal(
    hass, home, lit, brightness, end
):
    await home.set(BACKLIGHT, 80)
    await home.call("light.turn_on", LIGHT, brightness=brightness, transition=8)
    await asyncio.sleep(4 if brightness else 1)
    if end == "shutdown":
        hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
        await hass.async_block_till_done()
        assert lit.light == brightness / 255
    await (home.crash() if end == "crash" else home.restart())
    await asyncio.sleep(1)
    assert lit.light == brightness / 255
    await home.call("light.turn_on", LIGHT)
    assert lit.light == (brightness / 255 or 0.8)


async def test_an_unfinished_off_does_not_darken_the_next_morning(home, monitor):
    await home.call("light.turn_off", LIGHT, transition=8)
    await asyncio.sleep(2)
    monitor.cut_mains()
    await home.crash()
    await asyncio.sleep(60)
    monitor.restore_mains()
    await asyncio.sleep(30)
    assert monitor.light == 1


@pytest.mark.parametrize(
    ("percent", "option", "light"),
    [
        (100, {"highest_level": 60}, 0.6),
        (50, {"highest_level": 60}, 0.3),
        (1, {"lowest_level": 20}, 0.208),
        (50, {"curve": "perceptual"}, 0.184),
    ],
)
@pytest.mark.sampled(3)
async def test_an_option_takes_effect_at_once(home, lit, percent, option, light):
    await home.set(BACKLIGHT, percent)
    await home.choose("backlight", **option)
    await asyncio.sleep(1)
    assert lit.light == pytest.approx(light, abs=0.005)
    assert home.state(BACKLIGHT) == str(percent)
    lit.heard.clear()
    await home.restart()
    await asyncio.sleep(20)
    assert not lit.writes


async def test_a_limit_holds_for_a_level_that_was_never_set(home, monitor):
    await home.choose("backlight", highest_level=60)
    assert monitor.light == 0.6
    await home.choose("backlight", highest_level=100)
    assert monitor.light == 1


@pytest.mark.parametrize("standby", ["all", "silent"])
@pytest.mark.parametrize("entity", [LIGHT, PLAYER])
async def test_a_limit_lights_no_dark_screen(home, entity, standby):
    monitor = Monitor("generic_classic", quirks=Quirks(standby=standby))
    await home.install(monitor)
    domain = entity.partition(".")[0]
    await home.call(f"{domain}.turn_off", entity)
    await home.choose("backlight", highest_level=60)
    await asyncio.sleep(20)
    assert monitor.light_history == [0]
    await home.call(f"{domain}.turn_on", entity)
    await asyncio.sleep(1)
    assert monitor.light == 0.6
