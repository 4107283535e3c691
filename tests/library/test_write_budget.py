"""What automatic dimming costs the board's memory. These live through every second."""

import asyncio
import math
import re

import pytest

from custom_components.digital_view.digitalview import Preferences
from custom_components.digital_view.digitalview.simulator import Monitor
from scripts.lib.plot_day import FILE, draw
from tests.support.days import biggest_step, clouds, indoor_lux
from tests.support.library import connected

DAY = 86400
PLOT = FILE.read_text()


def sun_from_now(highest):
    """Return a sun that is at its lowest now, on the test's clock."""
    time = asyncio.get_running_loop().time
    start = time()
    return lambda _=None: -highest * math.cos(2 * math.pi * (time() - start) / DAY)


@pytest.mark.parametrize(
    ("night", "perceptual", "highest"),
    [(15, False, 38), (0.1, False, 38), (0.1, True, 7), (0.1, False, 80)],
)
async def test_the_sun_takes_at_most_200_writes(night, perceptual, highest):
    monitor, chosen = Monitor("sp_1920_dual_hdmi"), Preferences(perceptual=perceptual)
    async with connected(monitor, preferences=chosen) as (display, _, _):
        await display.poll(["backlight"])
        display.dimming.start(sun_from_now(highest))
        display.dimming.set_level("night_level", night)
        display.dimming.turn_on()
        await asyncio.sleep(DAY)
    print(f"\nWrites: {len(monitor.writes)}")
    assert 100 < len(monitor.writes) <= 200
    twilights = monitor.light_history[monitor.light_history.index(monitor.light) :]
    assert max(twilights) == 1
    assert biggest_step(twilights) < 2


@pytest.mark.parametrize("gradual", [False, True])
@pytest.mark.parametrize(("shortest", "longest"), [(60, 240), (20, 60)])
@pytest.mark.sampled(1)
async def test_any_clouds_take_at_most_500_writes(shortest, longest, gradual):
    monitor, chosen = Monitor("hm_20t07"), Preferences(lux=(10, 1000))
    async with connected(monitor, preferences=chosen) as (display, _, _):
        await display.poll(["backlight"])
        sun, time, dimming = (
            sun_from_now(38),
            asyncio.get_running_loop().time,
            display.dimming,
        )
        dimming.note_lux(0)
        dimming.start(sun)
        dimming.set_level("night_level", 1)
        dimming.turn_on()
        end, before = time() + 2 * DAY, 1.0
        for seconds, share in clouds(2, shortest, longest):
            for part in (0.25, 0.5, 0.75, 1) if gradual else (1,):
                dimming.note_lux(indoor_lux(sun()) * before * (share / before) ** part)
                await asyncio.sleep(seconds / 4 if gradual else seconds)
            before = share
            # Whatever it has spent, it can be read in the sun and is dim at night.
            if sun() > 15 and share == 1 and not gradual:
                assert monitor.light == 1
            if sun() < -5:
                assert monitor.light < 0.02
            if time() > end:
                break
    times = [write.time for write in monitor.writes]
    most = max(sum(at <= one < at + DAY for one in times) for at in times)
    print(f"\nWrites: {most}")
    assert 250 < most <= 500


@pytest.mark.parametrize(("on", "off"), [(6, 4), (11, 1), (61, 1)])
@pytest.mark.sampled(1)
async def test_night_vision_and_a_lamp_take_at_most_500_writes(on, off):
    monitor = Monitor("sp_1920_dual_hdmi")
    chosen = Preferences(lux=(10, 1000), red_at_night=True)
    async with connected(monitor, preferences=chosen) as (display, _, _):
        await display.poll()
        dimming = display.dimming
        dimming.note_lux(0)
        dimming.start(lambda _: -30)
        dimming.turn_on()
        for _ in range(24 * 60 // (on + off)):
            for lux, minutes in ((500, on), (1, off)):
                dimming.note_lux(lux)
                await asyncio.sleep(60 * minutes)
            assert (monitor.light < 0.16, monitor["green_level"]) == (True, 0)
    print(f"\nWrites: {len(monitor.writes)}")
    assert 100 < len(monitor.writes) <= 500


async def test_a_program_that_keeps_resuming_is_slowed_down():
    monitor = Monitor("sp_1920_dual_hdmi")
    async with connected(monitor, preferences=Preferences(fades=False)) as (
        display,
        *_,
    ):
        await display.poll(["backlight"])
        display.dimming.start(lambda _: -30)
        display.dimming.turn_on()
        for _ in range(600):
            await display.set("backlight", 50)
            display.dimming.turn_on()
            await asyncio.sleep(1)
            await display.poll(["backlight"])
        assert (len(monitor.writes) < 40, display.status.is_in_loop) == (True, True)
        await asyncio.sleep(1801)
        await display.poll(["backlight"])
        await asyncio.sleep(1)
        assert (monitor["backlight"], display.status.is_in_loop) == (15, False)


async def test_the_plot_in_the_docs_is_of_todays_product():
    drawn, shown = (re.findall(r"\d+ writes", svg) for svg in (await draw(), PLOT))
    assert len(drawn) == 2
    assert drawn == shown, "Run scripts/plot-day."
