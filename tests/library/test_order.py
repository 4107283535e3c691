"""The order of commands that arrive together, and who may wait for whom."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from tests.support.library import connected

BYTE = 10 / 2400


@pytest.fixture
def monitor():
    return Monitor("generic_classic")


@pytest.fixture
async def display(clock, monitor):
    async with connected(monitor) as (display, _, _):
        await display.poll()
        yield display


def delay(monitor, name, since):
    """Return how long a setting's write waited before its first byte."""
    write = next(write for write in monitor.writes if write.name == name)
    return write.time - len(write.command) * BYTE - since


@pytest.mark.parametrize(
    ("key", "value", "longest"),
    [
        ("volume", 9, 0),
        ("backlight", 9, 0),
        ("mute", True, 0),
        ("input", "dvi_1", 0),
        ("contrast", 9, 0.05),
        ("red_level", 9, 0.05),
    ],
)
async def test_only_what_depends_on_another_waits(
    clock, monitor, display, key, value, longest
):
    began = clock.now
    await display.set(key, value)
    assert delay(monitor, key, began) <= longest + 1e-4


async def test_one_that_waits_holds_up_no_other(clock, monitor, display):
    began = clock.now
    await asyncio.gather(
        display.set("color_temperature", "user"), display.set("volume", 9)
    )
    assert delay(monitor, "volume", began) < 1e-4


async def test_no_poll_starts_while_a_setting_waits(clock, monitor, display):
    monitor.refuses.add("power")
    began = clock.now
    await asyncio.gather(display.set("contrast", 9), display.poll())
    assert delay(monitor, "contrast", began) < 0.05


async def test_a_straggling_input_still_goes_first_and_standby_last(monitor, display):
    calls = [
        display.turn_off(),
        display.set("red_level", 9),
        display.set("contrast", 9),
    ]
    early = asyncio.gather(*calls)
    await asyncio.sleep(0.04)
    await asyncio.gather(early, display.set("input", "dvi_1"))
    names = [write.name for write in monitor.writes]
    assert names == ["input", "red_level", "contrast", "power"]


async def test_a_lost_input_is_sent_again_before_what_depends_on_it(monitor):
    async with connected(monitor) as (display, _, port):
        port.faults.next("lose_command", name="input")
        await asyncio.gather(display.set("contrast", 9), display.set("input", "dvi_1"))
    assert [write.name for write in monitor.writes] == ["input", "contrast"]


async def test_a_step_keeps_its_place_among_values_that_wait(monitor, display):
    first = asyncio.create_task(display.set("contrast", 0))
    await asyncio.sleep(0.01)
    step = asyncio.create_task(display.step("contrast", up=True))
    await asyncio.sleep(0.01)
    await asyncio.gather(first, step, display.set("contrast", 100))
    assert [write.command for write in monitor.writes] == [b"\x82A+", b"\x82AE4"]


async def test_sliders_that_are_dragged_together_all_move(monitor, display):
    keys, calls = ("backlight", "volume", "contrast"), []
    for percent in range(1, 101):
        calls += [asyncio.create_task(display.set(key, percent)) for key in keys]
        await asyncio.sleep(0.01)
    names = [write.name for write in monitor.writes]
    await asyncio.gather(*calls)
    assert min(map(names.count, keys)) >= 4
