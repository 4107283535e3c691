"""A group's night of random events. `GROUP_NIGHTS=200` plays more, `SEED` others."""

import asyncio
import os
import random

import pytest

from tests.support import presets
from tests.support.boards import is_red
from tests.support.bridge import LIGHT, MODELS, PLAYER, REASON, RED, RESUME, Bridge

SEED = os.environ.get("SEED", "0")
NIGHT = 15


class Story:
    """Plays events, and keeps what must be true after each."""

    def __init__(self, bridge, draw):
        self.bridge, self.home, self.draw = bridge, bridge.home, draw
        self.level, self.red, self.dark, self.away = NIGHT, False, set(), None
        self.told = []

    def _a_lit_member(self):
        lit = [one for one in MODELS if one not in {*self.dark, self.away}]
        return self.draw.choice(lit) if lit else None

    def _a_level(self):
        # No level comes twice, since going back to one brings its old reason back.
        free = [n for n in range(3, 95, 2) if n != NIGHT and n not in self.told]
        self.told.append(level := self.draw.choice(free))
        return level

    def _darken(self, *names):
        self.dark.update(names)
        if self.dark | {self.away} >= MODELS.keys():
            self.level = min(self.level, NIGHT)

    async def dim(self):
        self.level, self.dark = self._a_level(), set()
        fade = self.draw.choice((0, 2))
        await self.home.call(
            "light.turn_on", LIGHT, brightness_pct=self.level, transition=fade
        )

    async def dim_one(self):
        if name := self._a_lit_member():
            self.level = self._a_level()
            await self.home.set(f"number.{name}_backlight", self.level)

    async def turn_a_knob(self):
        if name := self._a_lit_member():
            self.level = self._a_level()
            self.bridge.knob(name, self.level)

    async def resume(self):
        self.level = NIGHT
        await self.home.call("button.press", RESUME)

    async def turn_off(self):
        self._darken(*MODELS)
        entity_id = self.draw.choice((LIGHT, PLAYER))
        await self.home.call(f"{entity_id.partition('.')[0]}.turn_off", entity_id)

    async def turn_on(self):
        self.dark = set()
        await self.home.call("light.turn_on", LIGHT)

    async def turn_one_off(self):
        if not self.away and (name := self._a_lit_member()):
            self._darken(name)
            await self.home.call("light.turn_off", f"light.{name}_backlight")

    async def night_vision(self):
        self.red = not self.red
        await self.home.set(RED, "on" if self.red else "off")

    async def recall(self):
        await presets.call(self.home, "apply", "Chart")

    async def cut_or_restore(self):
        if self.away:
            self.bridge[self.away].restore_mains(forget=True)
            self.away = None
            await asyncio.sleep(10)
        elif not self.dark:
            self.away = self.draw.choice(list(MODELS))
            self.bridge[self.away].cut_mains()
            await asyncio.sleep(self.draw.choice((0, 20)))
            await self.draw.choice((self.dim, self.resume, self.night_vision))()

    async def reload(self):
        entry = self.draw.choice([self.bridge.entry, *self.bridge.entries.values()])
        await self.home.hass.config_entries.async_reload(entry.entry_id)

    async def restart(self):
        await self.bridge.restart(group_first=self.draw.random() < 0.5)

    async def check(self):
        await self.bridge.rest(20)
        await asyncio.sleep(6)
        assert self.bridge.writes == [0, 0, 0]
        for name in MODELS.keys() - {self.away}:
            monitor, level = self.bridge[name], 0 if name in self.dark else self.level
            assert 100 * monitor.light == pytest.approx(level, abs=0.6), name
            assert not level or is_red(monitor) == (self.red and name != "engine"), name
        if not self.dark | {self.away} >= MODELS.keys():
            reason = "light_sensor" if self.level == NIGHT else "held"
            assert self.home.state(REASON) == reason


EVENTS = (
    *("dim", "dim_one", "turn_a_knob", "resume", "turn_off", "turn_on", "turn_on"),
    *("turn_one_off", "night_vision", "recall", "reload", "restart"),
    *("cut_or_restore",) * 3,
)


@pytest.mark.parametrize("night", range(int(os.environ.get("GROUP_NIGHTS", "6"))))
@pytest.mark.sampled(1)
async def test_a_groups_night(home, night):
    draw = random.Random(f"{SEED} {night}")
    home.expected_warnings.append("fade did not finish")
    standby = draw.choice(("all", "power_only", "silent"))
    bridge = await Bridge(home).build(standby=standby)
    await presets.call(home, "save", "Chart")
    await bridge.night()
    story, played = Story(bridge, draw), []
    for _ in range(25):
        played.append(event := draw.choice(EVENTS))
        try:
            await getattr(story, event)()
            await story.check()
        except Exception as error:
            error.add_note(f"{standby}, {story.away} is away, after {played}")
            raise
