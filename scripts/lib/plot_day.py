"""Plays one day on two simulated monitors, and draws the light that they gave."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import closing
from datetime import UTC, datetime, timedelta
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from astral import Observer
from astral.sun import elevation

from custom_components.digital_view.digitalview import Display, Preferences
from custom_components.digital_view.digitalview.simulator import Monitor
from tests.support.clock import SkippingClock
from tests.support.days import clouds, indoor_lux
from tests.support.library import connected

FILE = Path(__file__).parents[2] / "docs/images/day.svg"

_PLACE, _MIDNIGHT = Observer(53.55, 0.0), datetime(2027, 3, 15, tzinfo=UTC)
_HOUR = 3600
_LEFT, _WIDTH, _HEIGHT, _PANEL = 50, 720, 130, 200

type Sun = Callable[[], float]
# Does something to a display, and yields the seconds until it does the next thing.
type Weather = Callable[[Display, Sun, Callable[[], float]], AsyncIterator[float]]


class Day(NamedTuple):
    """What one monitor did."""

    lights: list[tuple[float, float]]  # The hour, and the share of full light.
    writes: int


async def _by_the_sun(
    display: Display, sun: Sun, hour: Callable[[], float]
) -> AsyncIterator[float]:
    yield 2 * _HOUR
    await display.set("backlight", 40)
    yield 22 * _HOUR


async def _by_a_sensor(
    display: Display, sun: Sun, hour: Callable[[], float]
) -> AsyncIterator[float]:
    spells = clouds(3, 120, 900)
    while hour() < 24:
        seconds, share = next(spells) if 10 < hour() < 15 else (30, 1)
        if 22 < hour() < 22.2:
            display.dimming.note_lux(5000)
            yield 8
        display.dimming.note_lux(indoor_lux(sun()) * share)
        yield seconds


async def _play(weather: Weather, preferences: Preferences) -> Day:
    monitor, time = Monitor("sp_1920_dual_hdmi"), asyncio.get_running_loop().time
    monitor["backlight"] = 15
    async with connected(monitor, preferences=preferences) as (display, _, _):
        await display.poll(["backlight"])
        start, lights = time(), [(0.0, monitor.light)]

        def hour() -> float:
            return (time() - start) / _HOUR

        def sun(_: float = 0) -> float:
            now = _MIDNIGHT + timedelta(hours=hour())
            return elevation(_PLACE, now, with_refraction=False)

        monitor.on_heard = lambda _: lights.append((hour(), monitor.light))
        display.dimming.note_lux(0)
        display.dimming.start(sun)
        display.dimming.turn_on()
        async for seconds in weather(display, sun, hour):
            await asyncio.sleep(seconds)
    return Day(lights, len(monitor.writes))


def _text(x: str, y: str, words: str, style: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x}" y="{y}" {style}>{words}</text>'


def _panel(
    top: int, title: str, day: Day, notes: dict[str, tuple[float, float]]
) -> Iterator[str]:
    def x(hour: float) -> str:
        return f"{_LEFT + _WIDTH * hour / 24:.1f}"

    def y(light: float) -> str:
        return f"{top + _HEIGHT * (1 - light):.1f}"

    yield _text(x(0), y(1.1), f"{title}: {day.writes} writes", 'font-weight="bold"')
    for light in (0, 0.5, 1):
        yield f'<path d="M{x(0)} {y(light)}H{x(24)}" stroke="#ddd"/>'
        yield _text(x(-0.2), y(light - 0.03), f"{light:.0%}", 'text-anchor="end"')
    for hour in range(0, 25, 3):
        yield _text(x(hour), y(-0.14), f"{hour:02}:00")
    moves = (f"H{x(hour)}V{y(light)}" for hour, light in day.lights)
    steps = "".join(move for move, _ in groupby(moves))
    line = f"M{x(0)} {y(day.lights[0][1])}{steps}H{x(24)}"
    yield f'<path d="{line}" fill="none" stroke="#0b6fb8" stroke-width="1.5"/>'
    for note, (at, height) in notes.items():
        yield _text(x(at), y(height), note)


async def draw() -> str:
    """Return the picture. It needs a clock that skips the waiting."""
    by_sun = await _play(_by_the_sun, Preferences())
    by_sensor = await _play(_by_a_sensor, Preferences(lux=(10, 1000)))
    size = f'width="{_WIDTH + _LEFT + 30}" height="{2 * _PANEL}"'
    font = 'font-family="sans-serif" font-size="12" fill="#333"'
    weather = {"Passing clouds": (12.5, 0.3), "A torch, 8 s at a time": (21.8, 0.24)}
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>',
        f'<rect {size} fill="#fff"/>',
        *_panel(35, "By the sun", by_sun, {"A person sets 40%": (4.1, 0.25)}),
        *_panel(35 + _PANEL, "By a light sensor", by_sensor, weather),
        "</svg>",
    ]
    return "\n".join([*parts, ""])


if __name__ == "__main__":
    with closing(asyncio.new_event_loop()) as loop:
        SkippingClock(loop)
        FILE.write_text(loop.run_until_complete(draw()))
