"""Whatever commands came before, and however closely, the last one holds."""

import asyncio
import random

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from tests.support.library import connected

PAUSES = (0, 0.005, 0.03, 0.1, 0.4, 2)
FADES = (0, 0, 1, 4)


def any_command(display, chance):
    """Return a name, the call, and the percent that it ends on. None is any light."""
    level, fade = chance.randint(1, 100), chance.choice(FADES)
    backlight = display.backlight
    return chance.choice(
        [
            (
                f"{level}% in {fade} s",
                lambda: backlight.turn_on(level, fade=fade),
                level,
            ),
            (f"on in {fade} s", lambda: backlight.turn_on(fade=fade), None),
            (f"off in {fade} s", lambda: backlight.turn_off(fade=fade), 0),
            ("standby", display.turn_off, 0),
        ]
    )


@pytest.mark.parametrize(
    "quirks",
    [
        Quirks(),
        Quirks(without=frozenset({"backlight_power"})),
        Quirks(standby="silent", warm_up=2),
    ],
    ids=["plain", "no_switch", "deep_sleep"],
)
@pytest.mark.parametrize("model", ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"])
@pytest.mark.sampled(2)
async def test_the_last_command_holds(model, quirks):
    chance, monitor = random.Random(random.random()), Monitor(model, quirks=quirks)
    async with connected(monitor) as (display, _, _):
        for _ in range(100):
            story, calls = [f"at {monitor.light:.0%}, power {monitor['power']}"], []
            calls.append(asyncio.create_task(display.poll(["backlight"])))
            for _ in range(chance.randint(1, 4)):
                name, call, percent = any_command(display, chance)
                calls.append(asyncio.create_task(call()))
                await asyncio.sleep(pause := chance.choice(PAUSES))
                story += [name, pause]
            await asyncio.gather(*calls)
            await asyncio.sleep(12)
            shown = display.value("backlight")
            story = " ".join(map(str, story))
            assert shown == pytest.approx(100 * monitor.light, abs=1), story
            assert shown == percent or (percent is None and shown > 0), story
