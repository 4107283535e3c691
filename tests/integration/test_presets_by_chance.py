"""Save, scramble the monitor, apply, and find every step as it was.

`SAVED=300` draws more boards, and `SEED=7` others.
"""

import asyncio
import os
import random

import pytest

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError
from tests.support.boards import draw_board, options_for
from tests.support.home import BACKLIGHT, PRESET
from tests.support.presets import (
    EVERYTHING,
    call,
    elsewhere,
    saved_names,
    scramble,
    shown,
)

SEED = os.environ.get("SEED", "0")
FAULTS = dict.fromkeys(("drop", "late", "double", "cut", "noise", "lose_command"), 0.01)


async def round_trip(home, monitor, chance, names):
    scramble(monitor, chance, names)
    if not monitor.settings["backlight"].code:  # It cannot be read.
        await home.set(BACKLIGHT, chance.randint(1, 99))
    wanted, light = shown(monitor, names), monitor.light
    await call(home, "save", "Mine", include=EVERYTHING)
    await asyncio.sleep(chance.choice([0, 20]))
    if not monitor.settings["backlight"].code:
        await home.set(BACKLIGHT, 100)
    scramble(monitor, chance, names)
    await asyncio.sleep(chance.choice([0, 20]))
    before = elsewhere(monitor)
    assert (await call(home, "apply", "Mine"))["skipped"] == []
    assert shown(monitor, names) == wanted
    assert monitor.light == light
    rows = monitor.settings
    here = {(name, *map(monitor.__getitem__, rows[name].per)) for name in names}
    assert {key for key, _ in elsewhere(monitor).items() - before.items()} <= here
    assert home.state(PRESET) == "Mine"
    monitor.heard.clear()
    await call(home, "apply", "Mine")
    assert [w.name for w in monitor.writes if rows[w.name].code] == []


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(2)
async def test_on_each_model(home, model):
    monitor = await home.install(Monitor(model), options=options_for(model))
    chance = random.Random(f"{SEED} {model}")
    for _ in range(4):
        await round_trip(home, monitor, chance, saved_names(monitor))


@pytest.mark.parametrize("number", range(int(os.environ.get("SAVED", "18"))))
@pytest.mark.sampled(3)
async def test_on_a_board_with_oddities(home, number):
    board = draw_board(number + 1000 * int(SEED))
    # A range is learned by setting levels, which has tests of its own.
    board.change(backlight_floor=None, backlight_top=None)
    monitor = board.monitor
    await home.install(monitor, tcp=board.tcp, options=options_for(board.model))
    await round_trip(home, monitor, random.Random(number), saved_names(monitor))


@pytest.mark.parametrize("number", range(int(os.environ.get("SAVED", "18")) // 3))
@pytest.mark.sampled(3)
async def test_on_a_faulty_line(home, number):
    model = ("cpx2_173", "sp_1920_dual_hdmi", "hm_20t07")[number % 3]
    monitor = await home.install(Monitor(model))
    chance, names = random.Random(f"{SEED} {number}"), saved_names(monitor)
    scramble(monitor, chance, names)
    wanted = shown(monitor, names)
    home.port.faults.randomize(chance.randrange(1000), **FAULTS)
    await call(home, "save", "Mine", include=EVERYTHING)
    scramble(monitor, chance, names)
    home.port.faults.next("drop", name="red_level")
    try:
        await call(home, "apply", "Mine")
    except HomeAssistantError:  # Three faults in a row, and it has said so.
        home.port.faults.clear()
        await call(home, "apply", "Mine")
    assert shown(monitor, names) == wanted


async def test_a_slow_board_is_saved_whole_right_after_set_up(home):
    quirks = Quirks(reply_delay=0.44, deaf_after_reply=0.046)
    monitor = await home.install(Monitor("marine_pc", quirks=quirks))
    assert "sharpness" in home.profile["expected"]  # It is yet to be found.
    await round_trip(home, monitor, random.Random(0), saved_names(monitor))
