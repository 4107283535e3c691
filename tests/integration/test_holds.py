"""Automatic dimming and people: their levels, their scenes, and a dark screen."""

import asyncio
import random

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.setup import async_setup_component
from tests.support.days import SENSOR, STEPS
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    DAY_LEVEL,
    LIGHT,
    NIGHT_LEVEL,
    PLAYER,
    VOLUME,
)
from tests.support.nights import at_night, shows
from tests.support.scenes import apply, shuffled, snapshot

HELD, FREE = [True] * 3, [False] * 3
NIGHT = pytest.approx(0.15, abs=0.003)


@pytest.fixture
def dimmed(home, days):
    """Give one monitor that follows a sensor, as "Chart display"."""

    async def dimmed(model="sp_1920_dual_hdmi", lux=1, **quirks):
        days.shine(lux)
        monitor = Monitor(model, quirks=Quirks(**quirks))
        await home.install(monitor, options={"illuminance_sensor": SENSOR})
        await home.set(AUTOMATIC, "on")
        await asyncio.sleep(10)
        monitor.heard.clear()
        monitor.light_history.clear()
        return monitor

    return dimmed


async def test_it_is_off_at_first_and_its_settings_outlive_a_restart(home, monitor):
    controls = (AUTOMATIC, DAY_LEVEL, NIGHT_LEVEL)
    assert list(map(home.state, controls)) == ["off", "100", "15"]
    await home.set(DAY_LEVEL, 40)
    await home.set(NIGHT_LEVEL, 39.96)
    await asyncio.sleep(60)
    assert (monitor.writes, home.attribute(AUTOMATIC, "held")) == ([], False)
    monitor.cut_mains()
    await asyncio.sleep(30)
    await home.set(AUTOMATIC, "on")
    await home.restart(monitor.restore_mains)
    await asyncio.sleep(5)
    assert (list(map(home.state, controls)), monitor.light) == (["on", "40", "40"], 0.4)


@pytest.mark.parametrize("value", [0, 0.04, 100.1, float("nan")])
async def test_a_level_that_cannot_be_is_refused(home, monitor, value):
    with pytest.raises(ServiceValidationError):
        await home.set(NIGHT_LEVEL, value)
    assert home.state(NIGHT_LEVEL) == "15"


async def test_a_level_by_day_is_held_until_dusk_also_over_a_restart(days):
    await days.begin("2027-03-15 12:00")
    await days.install(day=60)
    await days.each("light.turn_on", brightness_pct=80)
    await days.restart()
    await days.until("18:15")
    assert (days.lights, days.held) == ([0.8] * 3, HELD)
    await days.until("18:30")
    assert (max(days.lights) < 0.4, days.held) == (True, FREE)


@pytest.mark.parametrize("at", ["12:00", "22:00"])
@pytest.mark.soak
async def test_a_darker_level_lasts_through_the_night(days, at):
    await days.begin(f"2027-03-15 {at}")
    await days.install()
    await days.each("light.turn_on", brightness=17)
    days.forget()
    await days.until("06:25", twilight=600)
    assert (days.writes, days.held) == ([0, 0, 0], HELD)
    await days.until("08:00", twilight=600)
    assert (days.lights, days.held) == ([1, 1, 1], FREE)


async def test_a_level_between_the_two_ends_when_the_night_is_darker(days):
    await days.begin("2027-03-15 17:00")
    await days.install()
    await days.each("light.turn_on", brightness_pct=30)
    days.forget()
    await days.until("18:30")
    assert days.held == HELD
    await days.until("20:00")
    assert (days.lights, days.held) == (days.all_at(15), FREE)
    assert max(max(one.light_history) for one in days.monitors.values()) < 0.3


async def test_a_brighter_level_at_night_is_held_through_a_power_cut(days):
    await days.begin("2027-03-15 22:00")
    await days.install()
    await days.each("light.turn_on", brightness_pct=40)
    for monitor in days.monitors.values():
        monitor.cut_mains()
    await asyncio.sleep(30)
    for monitor in days.monitors.values():
        monitor.restore_mains(forget=True)
    await days.until("04:00")
    assert (days.lights, days.held) == ([0.4] * 3, HELD)


async def test_a_dawn_that_home_assistant_slept_through_ends_a_hold(days):
    await days.begin("2027-03-15 22:00")
    await days.install()
    await days.each("light.turn_on", brightness_pct=40)
    await days.restart(lambda: days.wait(24 * 3600))
    assert (days.lights, days.held) == (days.all_at(15), FREE)


async def test_with_a_sensor_day_takes_five_minutes_and_night_does_not(days):
    await days.begin("2027-03-15 12:00")
    await days.install(lux=5)
    await days.each("light.turn_on", brightness_pct=40)
    for lux, seconds, held in (
        (90, 900, HELD),
        (500, 280, HELD),
        (50, 20, HELD),
        (110, 285, HELD),
        (110, 25, FREE),
    ):
        days.shine(lux)
        await days.wait(seconds)
        assert days.held == held
    await days.each("light.turn_on", brightness_pct=80)
    for lux, seconds, held in (
        (11, 900, HELD),
        (0, 9, HELD),
        (11, 9, HELD),
        (9, 20, FREE),
    ):
        days.shine(lux)
        await days.wait(seconds)
        assert days.held == held


@pytest.mark.parametrize("how", ["light", "number", "step", "knob", "knob_from_zero"])
@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "generic_classic"])
@pytest.mark.sampled(3)
async def test_any_way_to_set_a_level_holds_it_until_the_switch_is_turned_on(
    home, days, dimmed, model, how
):
    monitor = await dimmed(model)
    if how == "light":
        await home.call("light.turn_on", LIGHT, brightness_step=9, transition=3)
    elif how == "number":
        await home.set(BACKLIGHT, 16)
    elif how == "step":
        await home.act("step_setting", setting="backlight", direction="down")
    else:
        if how == "knob_from_zero":
            monitor["backlight"] = 0
            await asyncio.sleep(6)
        monitor["backlight"] = 60
    await asyncio.sleep(6)
    chosen = monitor.light
    days.shine(60)
    await home.restart()
    await asyncio.sleep(60)
    assert (monitor.light, home.attribute(AUTOMATIC, "held")) == (chosen, True)
    await home.set(AUTOMATIC, "on")
    assert home.attribute(AUTOMATIC, "held") is False
    await asyncio.sleep(3)
    assert monitor.light == pytest.approx(0.365, abs=0.005)


async def test_a_knob_that_is_turned_just_before_a_write_wins(home, dimmed):
    monitor = await dimmed()
    monitor["backlight"] = 5
    await home.set(NIGHT_LEVEL, 20)
    await asyncio.sleep(20)
    assert (monitor.writes, home.attribute(AUTOMATIC, "held")) == ([], True)


async def test_a_held_level_that_is_turned_down_during_a_restart_stays(home, dimmed):
    monitor = await dimmed()
    await home.set(BACKLIGHT, 60)
    for found, kept in ((100, 60), (30, 30)):
        await home.restart(lambda found=found: monitor.__setitem__("backlight", found))
        await asyncio.sleep(10)
        assert monitor["backlight"] == kept


@pytest.mark.parametrize(
    "quirks",
    [
        *({"coarse_steps": size} for size in (2, 3, 5, 8)),
        {"clamps": True, "backlight_top": 0x50, "backlight_floor": 6},
        {"coarse_steps": 3, "echo_only_sets": True},
    ],
    ids=str,
)
@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "generic_classic"])
@pytest.mark.sampled(3)
async def test_a_boards_own_rounding_is_no_person(home, days, dimmed, model, quirks):
    monitor = await dimmed(model, **quirks)
    chance = random.Random(random.random())
    await home.set(NIGHT_LEVEL, 0.1)
    for _ in range(12):
        off = chance.choice([None, None, LIGHT, PLAYER])
        if off:
            await home.call(f"{off.partition('.')[0]}.turn_off", off)
        days.shine(10 ** chance.uniform(0.5, 3.5))
        await days.wait(30)
        if off:
            await home.call(f"{off.partition('.')[0]}.turn_on", off)
        await asyncio.sleep(6)
        assert (monitor.light > 0, home.attribute(AUTOMATIC, "held")) == (True, False)
    monitor.heard.clear()
    await home.restart()
    await asyncio.sleep(30)
    assert len(monitor.writes) <= 1


@pytest.mark.parametrize("entity", [LIGHT, PLAYER])
@pytest.mark.parametrize("model", STEPS)
@pytest.mark.sampled(3)
async def test_a_dark_screen_stays_dark_and_comes_up_at_the_level_for_now(
    home, days, dimmed, model, entity
):
    monitor, domain = await dimmed(model, lux=5000), entity.partition(".")[0]
    await home.call(f"{domain}.turn_off", entity)
    days.shine(1)
    await asyncio.sleep(30)
    await home.restart()
    await home.set(AUTOMATIC, "on")
    await asyncio.sleep(30)
    assert monitor.light_history == [0]
    await home.call(f"{domain}.turn_on", entity)
    await asyncio.sleep(30)
    assert monitor.light_history == [0, NIGHT]
    assert home.attribute(AUTOMATIC, "held") is False


@pytest.mark.parametrize(
    ("button", "warm_up"), [(False, 0), (False, 2), (False, 3.3), (True, 0), (True, 2)]
)
@pytest.mark.parametrize("standby", ["all", "power_only", "silent"])
@pytest.mark.parametrize("model", STEPS)
@pytest.mark.sampled(3)
async def test_waking_gets_the_level_before_anything_else(
    home, days, dimmed, model, standby, button, warm_up
):
    monitor = await dimmed(model, lux=5000, standby=standby, warm_up=warm_up)
    await home.call("media_player.turn_off", PLAYER)
    days.shine(1)
    await asyncio.sleep(30)
    await home.set(VOLUME, 10)
    monitor.heard.clear()
    if button:
        monitor["power"] = "1"
    else:
        await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(15)
    if standby == "all":
        assert monitor.light_history == [0, NIGHT]
    else:
        assert monitor.light_history == [0, 1, NIGHT]
        names = [
            w.name for w in monitor.writes if w.name not in ("power", "acknowledge")
        ]
        assert (names[0].startswith("backlight"), "volume" in names) == (True, True)
    assert home.attribute(AUTOMATIC, "held") is False


@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "generic_classic"])
async def test_a_backlight_that_is_switched_on_at_the_monitor_follows(
    home, days, dimmed, model
):
    monitor = await dimmed(model, lux=5000)
    monitor["backlight_power"] = "0"
    days.shine(1)
    await asyncio.sleep(30)
    monitor["backlight_power"] = "1"
    await asyncio.sleep(7)
    assert (monitor.light, home.attribute(AUTOMATIC, "held")) == (NIGHT, False)


async def test_a_hatteland_that_was_off_is_off_again_after_a_power_cut(home, dimmed):
    monitor = await dimmed("hm_20t07")
    await home.call("light.turn_off", LIGHT)
    monitor.cut_mains()
    await asyncio.sleep(30)
    monitor.restore_mains(forget=True)
    await asyncio.sleep(15)
    assert (monitor.light, home.state(LIGHT)) == (0, "off")


async def test_a_power_cut_in_mid_fade_is_no_fault(home, days, dimmed):
    monitor = await dimmed()
    monitor.on_heard = lambda heard: heard.kind == "set" and monitor.cut_mains()
    days.shine(100)
    await asyncio.sleep(60)
    monitor.on_heard = None
    monitor.restore_mains(forget=True)
    await asyncio.sleep(15)
    assert monitor.light == pytest.approx(0.45, abs=0.005)


async def test_a_level_that_is_ignored_is_tried_ever_more_rarely(
    home, days, dimmed, caplog
):
    home.expected_warnings.append("cannot set the backlight")
    monitor = await dimmed("generic_classic", backlight_top=0x7F)
    days.shine(5000)
    await asyncio.sleep(120)
    monitor.heard.clear()
    for _ in range(30):
        await days.wait(120)
    assert sum(heard.kind == "set" for heard in monitor.heard) < 25
    assert caplog.text.count("cannot set the backlight") == 1
    await home.repair()
    await asyncio.sleep(10)
    assert (monitor.light, home.attribute(AUTOMATIC, "held")) == (1, False)


async def test_a_schedule_only_takes_note_while_it_is_on(home, dimmed):
    monitor = await dimmed()
    await home.act("set_scheduled_level", brightness_pct=80)
    await home.act("set_idle", idle=True)
    await home.act("set_idle", idle=False)
    await home.set(AUTOMATIC, "off")
    await asyncio.sleep(30)
    assert monitor.light_history == [0, NIGHT]
    await home.act("set_scheduled_level")
    assert monitor.light == 0.8


@pytest.mark.parametrize(
    "held", [(AUTOMATIC, LIGHT), (AUTOMATIC, BACKLIGHT), ()], ids=str
)
async def test_a_scene_with_the_switch_on_starts_no_hold(home, days, dimmed, held):
    monitor = await dimmed(lux=5000)
    scene, chance = snapshot(home, *held), random.Random(random.random())
    days.shine(1)
    await asyncio.sleep(30)
    for switch, percent in (("on", 5), ("off", 5), ("off", 0), ("on", 0)) * 2:
        await home.set(AUTOMATIC, switch)
        await home.set(BACKLIGHT, percent)
        monitor.light_history.clear()
        await apply(home, shuffled(scene, chance))
        await asyncio.sleep(5)
        assert (home.state(AUTOMATIC), home.attribute(AUTOMATIC, "held")) == (
            "on",
            False,
        )
        assert max(monitor.light_history) == monitor.light == NIGHT


async def test_a_stored_scene_does_so_too_and_a_scripts_next_step_does_not(
    hass, home, dimmed
):
    monitor = await dimmed()
    held = {AUTOMATIC: True, LIGHT: {"state": "on", "brightness": 200}}
    scenes = [
        {"name": "Watch", "entities": held},
        {"name": "Plain", "entities": {LIGHT: held[LIGHT]}},
    ]
    assert await async_setup_component(hass, "scene", {"scene": scenes})
    await hass.async_block_till_done()
    await home.call("scene.turn_on", "scene.plain")
    assert home.attribute(AUTOMATIC, "held") is True
    await home.set(BACKLIGHT, 50)
    await home.call("scene.turn_on", "scene.watch")
    await asyncio.sleep(3)
    assert (monitor.light, home.attribute(AUTOMATIC, "held")) == (NIGHT, False)
    steps = [
        {"action": "scene.turn_on", "entity_id": "scene.watch"},
        {"action": "light.turn_on", "entity_id": LIGHT, "data": {"brightness": 51}},
    ]
    await Script(hass, cv.SCRIPT_SCHEMA(steps), "Steps", "script").async_run(
        context=Context()
    )
    assert (monitor.light, home.attribute(AUTOMATIC, "held")) == (0.2, True)


@pytest.mark.parametrize("by", ["switch", "schedule"])
@pytest.mark.parametrize("model", STEPS)
@pytest.mark.sampled(3)
async def test_a_tenth_of_a_percent_stays_that_dark(home, days, dimmed, model, by):
    monitor = await dimmed(model)
    if by == "switch":
        await home.set(NIGHT_LEVEL, 0.1)
    else:
        await home.set(AUTOMATIC, "off")
        await home.act("set_scheduled_level", brightness_pct=0.1)
    await asyncio.sleep(10)
    assert (home.state(BACKLIGHT), home.attribute(LIGHT, "brightness")) == ("0.1", 1)
    await home.call("light.turn_off", LIGHT)
    await home.restart()
    await home.call("light.turn_on", LIGHT, transition=2)
    await asyncio.sleep(10)
    await home.call("light.turn_on", LIGHT, brightness=1)
    lowest = 4 / 0xFFF if STEPS[model] == 0xFFF else 1 / 0xFF
    assert max(monitor.light_history) == monitor.light == lowest
    await home.set(BACKLIGHT, 1)
    assert monitor.light == pytest.approx(0.01, abs=0.002)


async def test_a_knob_that_is_turned_during_a_careful_question_counts(home):
    monitor = await at_night(home, "svx_4096")
    asked = asyncio.Event()
    # The board is asked again now and then whether it has a 12-bit level.
    monitor.on_heard = lambda heard: heard.command == b"\xc4E0" and asked.set()
    await asyncio.wait_for(asked.wait(), 3600)
    await asyncio.sleep(0.1)
    monitor["backlight"] = 4
    await asyncio.sleep(12)
    assert (shows(home, monitor), home.profile["misreads"]) == ((0.04, "held"), False)
