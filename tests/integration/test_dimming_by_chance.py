"""Automatic dimming on odd boards, through whatever happens in whatever order.

`DIMMED=300` plays more boards.
"""

import asyncio
import math
import os
import random

import pytest

from tests.support.boards import draw_board, is_red
from tests.support.days import SENSOR, seen
from tests.support.home import AUTOMATIC, BACKLIGHT, LIGHT, PLAYER, REASON

# It is never night, so only the switch ends a hold.
READINGS = (12, 40, 150, 500, 2000)
# One that ignores its upper levels needs a repair first.
SEEDS = [
    seed
    for seed in range(int(os.environ.get("DIMMED", "14")))
    if "silent_top" not in draw_board(seed).differences
]


class Story:
    """Makes things happen, and knows what the monitor should then show."""

    def __init__(self, home, days, monitor, chance):
        self.home, self.days, self.monitor, self.chance = home, days, monitor, chance
        self.lux, self.held, self.lit, self.red = READINGS[0], None, True, False
        self.can_be_red = bool(home.attribute(LIGHT, "effect_list"))

    @property
    def automatic(self):
        return self.home.attribute(REASON, "automatic_level")

    async def light_changes(self):
        self.lux = self.chance.choice(READINGS)
        self.days.shine(self.lux)

    async def person_dims(self):
        self.held, self.lit = self.chance.randint(25, 70), True
        if abs(self.held - self.automatic) < 1.5:  # That level would be no hold.
            self.held += 3
        fade = self.chance.choice((0, 3))
        await self.home.call(
            "light.turn_on", LIGHT, brightness_pct=self.held, transition=fade
        )
        await asyncio.sleep(10 * self.monitor.quirks.reply_delay)

    async def switch_is_turned_on(self):
        self.held = None
        await self.home.set(AUTOMATIC, "on")

    async def off_or_on(self):
        entity = self.chance.choice((LIGHT, PLAYER)) if self.lit else LIGHT
        self.lit = not self.lit
        if not self.lit and self.held:
            await asyncio.sleep(25)  # For the automatic level to be the present one.
            self.held = self.held if self.held < self.automatic else None
        action = f"{entity.partition('.')[0]}.turn_{'on' if self.lit else 'off'}"
        await self.home.call(action, entity)

    async def effect(self):
        if self.can_be_red:
            self.red, self.lit = not self.red, True
            name = "night_vision" if self.red else "off"
            await self.home.call("light.turn_on", LIGHT, effect=name)

    async def restart(self):
        await self.home.restart()
        await asyncio.sleep(20 if self.monitor.quirks.reply_delay else 5)

    async def power_cut(self):
        if self.lit:
            await asyncio.sleep(self.chance.choice((0, 12)))
            self.monitor.cut_mains()
            await asyncio.sleep(30)
            self.monitor.restore_mains(forget=True)
            await asyncio.sleep(20)

    def check(self):
        home, monitor = self.home, self.monitor
        assert home.attribute(AUTOMATIC, "held") == (self.held is not None)
        assert (monitor.light > 0) == self.lit
        if not self.lit:
            return
        if self.held:
            raised = monitor.quirks.backlight_floor
            assert raised or monitor.light == pytest.approx(self.held / 100, abs=0.1)
            assert home.state(BACKLIGHT) == str(self.held)
        else:
            share = min(math.log10(self.lux / 10) / 2, 1)
            wanted = seen(0.15) + (100 - seen(0.15)) * share
            assert seen(int(home.state(BACKLIGHT)) / 100) == pytest.approx(
                wanted, abs=1
            )
        assert is_red(monitor) == self.red


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.sampled(3)
async def test_it_always_ends_where_it_should(home, days, seed):
    drawn, chance = draw_board(seed), random.Random(f"{seed} {random.random()}")
    days.shine(READINGS[0])
    options = {"illuminance_sensor": SENSOR, "reapply": chance.random() < 0.5}
    await home.install(drawn.monitor, tcp=drawn.tcp, options=options)
    home.expected_warnings.append("fade did not finish")  # A person's, in a power cut.
    await asyncio.sleep(30)
    await home.set(BACKLIGHT, 100)  # So that a lower top is known from the start.
    await home.set(AUTOMATIC, "on")
    story = Story(home, days, drawn.monitor, chance)
    events = [
        *[story.light_changes] * 3,
        *[story.off_or_on, story.switch_is_turned_on] * 2,
        *(story.person_dims, story.effect, story.restart, story.power_cut),
    ]
    for _ in range(6):
        for event in chance.choices(events, k=3):
            print(event.__name__, end=", ")
            await event()
            await asyncio.sleep(chance.choice((0, 0.5, 4, 14)))
        await asyncio.sleep(45)
        print(drawn.model, drawn.monitor.quirks)
        story.check()
