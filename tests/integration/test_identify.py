"""Telling a monitor from its neighbours by making it blink."""

import asyncio
from itertools import pairwise

import pytest

from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Quirks,
    Silence,
)
from homeassistant.exceptions import HomeAssistantError
from tests.support.home import AUTOMATIC, BACKLIGHT, IDENTIFY, LIGHT, PLAYER

LAMPS = ["generic_classic", "cpx2_173", "avp_1600", "sp_1920_dual_hdmi", "svx_4096"]


async def watch(home, look, button=IDENTIFY):
    """Press the button, and return each change of what `look` sees, with its time."""
    time, seen = home.hass.loop.time, [(0.0, look())]
    press = asyncio.create_task(home.call("button.press", button))
    while not press.done():
        await asyncio.sleep(0.02)
        if look() != seen[-1][1]:
            seen.append((time(), look()))
    await press
    return seen


def assert_only_dips(seen, *, at_least=2):
    (_, before), (began, _), *_, (ended, after) = seen
    assert after == before == max(value for _, value in seen)
    assert sum(b < a for (_, a), (_, b) in pairwise(seen)) >= at_least
    assert ended - began <= 5


async def into_a_dip(home, monitor):
    before = monitor.light
    press = asyncio.create_task(home.call("button.press", IDENTIFY))
    while monitor.light == before:  # noqa: ASYNC110
        await asyncio.sleep(0.01)
    return press


@pytest.mark.parametrize("percent", [100, 37, 12])
@pytest.mark.parametrize("board", LAMPS)
@pytest.mark.sampled(3)
async def test_the_backlight_dips_and_no_state_changes(home, board, percent):
    monitor = await home.install(Monitor(board))
    await home.set(BACKLIGHT, percent)
    states = home.record(BACKLIGHT, LIGHT, PLAYER)
    seen = await watch(home, lambda: monitor.light)
    assert_only_dips(seen, at_least=3)
    assert 0 < min(light for _, light in seen) <= monitor.light / 2
    await asyncio.sleep(30)
    assert states == []


@pytest.mark.parametrize(
    "quirks",
    [
        Quirks(coarse_steps=4),
        Quirks(backlight_floor=40),
        Quirks(backlight_floor=40, clamps=True),
        Quirks(backlight_top=100),
        Quirks(reply_delay=1.0),
    ],
    ids=["coarse", "floor", "clamps", "top", "slow"],
)
@pytest.mark.sampled(3)
async def test_on_an_odd_board(home, quirks):
    monitor = await home.install(Monitor("generic_classic", quirks=quirks))
    monitor["backlight"] = 48
    await asyncio.sleep(30)
    states = home.record(BACKLIGHT)
    seen = await watch(home, lambda: monitor.light * monitor["contrast"])
    assert_only_dips(seen, at_least=1)
    await asyncio.sleep(30)
    assert (states, home.repairs) == ([], [])


async def test_a_level_that_was_just_lowered_at_the_monitor(home, monitor):
    monitor["backlight"] = 30
    assert_only_dips(await watch(home, lambda: monitor.light))
    assert monitor["backlight"] == 30


async def test_at_the_lowest_level_the_picture_dips(home, monitor):
    monitor["backlight"] = 1
    monitor.light_history.clear()
    assert_only_dips(await watch(home, lambda: monitor["contrast"]))
    assert not monitor.light_history


async def test_only_one_unit_of_a_bus_blinks_and_its_backlight_is_left_alone(home):
    units = [Monitor("hm_20t07", address=address) for address in (1, 4)]
    await home.install(Bus(units), name="Helm")
    await home.set("number.helm_4_backlight", 80)
    units[1]["backlight"] = 10  # Its knob, which cannot be read.
    earlier = [len(unit.writes) for unit in units]
    seen = await watch(home, lambda: units[1]["contrast"], "button.helm_4_identify")
    assert_only_dips(seen)
    assert len(units[0].writes) == earlier[0]
    assert {write.name for write in units[1].writes[earlier[1] :]} == {"contrast"}


@pytest.mark.parametrize("held", [False, True])
async def test_a_hold_stays_as_it_was(home, monitor, held):
    await home.set(AUTOMATIC, "on")
    await asyncio.sleep(60)
    if held:
        await home.set(BACKLIGHT, 44)
    before = monitor.light
    await home.call("button.press", IDENTIFY)
    await asyncio.sleep(60)
    assert (monitor.light, home.attribute(AUTOMATIC, "held")) == (before, held)


async def test_a_command_during_the_blink_stands(home, monitor):
    press = await into_a_dip(home, monitor)
    await home.call("button.press", IDENTIFY)  # It is blinking already.
    await home.set(BACKLIGHT, 20)
    monitor.light_history.clear()
    await press
    assert max(monitor.light_history) == monitor.light == 0.2


async def test_turning_it_off_ends_the_blink(home, monitor):
    press = await into_a_dip(home, monitor)
    await home.call("light.turn_off", LIGHT)
    monitor.light_history.clear()
    await press
    assert (monitor.light, list(monitor.light_history)) == (0, [])


async def test_a_level_that_is_set_at_the_monitor_in_a_dip(home, monitor):
    press = await into_a_dip(home, monitor)
    await asyncio.sleep(0.2)
    monitor["backlight"] = 5
    await press
    assert monitor["backlight"] == 5


async def test_an_input_that_is_switched_in_a_dip_of_its_contrast(home):
    monitor = await home.install(Monitor("cpx2_173"))
    monitor["input"], monitor["contrast"] = "F1", 90
    monitor["input"], monitor["contrast"], monitor["backlight"] = "A1", 200, 1
    press = asyncio.create_task(home.call("button.press", IDENTIFY))
    while monitor["contrast"] == 200:  # noqa: ASYNC110
        await asyncio.sleep(0.01)
    await asyncio.sleep(0.2)
    monitor["input"] = "F1"
    await press
    await asyncio.sleep(20)
    assert monitor["contrast"] == 90
    monitor["input"] = "A1"
    await asyncio.sleep(7)
    assert monitor["contrast"] == 200


async def test_a_crash_in_a_dip(home, monitor):
    await home.set(BACKLIGHT, 80)
    press = await into_a_dip(home, monitor)
    await asyncio.sleep(0.2)
    await home.crash()
    await asyncio.gather(press, return_exceptions=True)
    await asyncio.sleep(7)
    assert (monitor.light, home.state(BACKLIGHT)) == (0.8, "80")


@pytest.mark.parametrize("standby", ["all", "power_only", "silent"])
async def test_a_monitor_that_its_own_button_has_just_woken(home, standby):
    monitor = Monitor("sp_1920_dual_hdmi", quirks=Quirks(standby=standby))
    await home.install(monitor)
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(12)
    monitor["power"] = "1"
    assert_only_dips(await watch(home, lambda: monitor.light))


async def test_a_restart_in_a_dip(home, monitor):
    before = monitor.light
    press = await into_a_dip(home, monitor)
    await home.restart()
    await press
    assert monitor.light == before


@pytest.mark.parametrize(("meanwhile", "after"), [(None, 255), (3, 3)])
async def test_a_cable_that_is_pulled_in_a_dip(home, monitor, meanwhile, after):
    await home.set(BACKLIGHT, 100)
    press = await into_a_dip(home, monitor)
    home.port.device = Silence()
    with pytest.raises(HomeAssistantError, match="did not acknowledge Identify"):
        await press
    await asyncio.sleep(30)
    if meanwhile:
        monitor["backlight"] = meanwhile
    states = home.record(BACKLIGHT)
    home.port.device = monitor
    await asyncio.sleep(20)
    assert monitor["backlight"] == after
    assert set(states) <= {"100", "1"}  # The dip never shows.


@pytest.mark.parametrize("off", [LIGHT, PLAYER])
async def test_a_dark_screen_stays_dark(home, off):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.call(f"{off.partition('.')[0]}.turn_off", off)
    earlier = monitor.writes
    with pytest.raises(HomeAssistantError, match="The screen is off"):
        await home.call("button.press", IDENTIFY)
    assert monitor.writes == earlier


async def test_a_screen_with_nothing_left_to_dip(home, monitor):
    for name, lowest in (("backlight", 1), ("contrast", None), ("brightness", None)):
        monitor[name] = lowest or monitor.settings[name].low
    with pytest.raises(HomeAssistantError, match="too dim"):
        await home.call("button.press", IDENTIFY)
