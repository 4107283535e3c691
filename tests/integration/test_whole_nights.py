"""Whole nights in which every feature meets every fault.

`NIGHTS=10000` plays more of them, and `SEED` draws others. A case plays the same
nights whatever their number, so a failure repeats with its id and the same `SEED`.
"""

import asyncio
from datetime import timedelta
import math
import os
import random

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.util import dt as dt_util
from tests.support import night_events as events
from tests.support.boards import is_red
from tests.support.days import SENSOR
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    CONTRAST,
    GREEN,
    LIGHT,
    NIGHT_VISION,
    PLAYER,
    REASON,
    TEMPERATURE,
)
from tests.support.night_oracle import Board, Oracle, Screen, Seen

SEED = os.environ.get("SEED", "0")
NIGHTS = int(os.environ.get("NIGHTS", "200"))
NIGHTS_PER_CASE = int(os.environ.get("NIGHTS_PER_CASE", "25"))
WRITES_PER_DAY = 500
SP_1920 = "sp_1920_dual_hdmi"
MODELS = (SP_1920, "generic_classic", SP_1920, "svx_4096", SP_1920, "hm_20t07", SP_1920)
RED_BY = {SP_1920: "levels", "hm_20t07": "levels", "svx_4096": "single_color"}
COLORS = ("green_level", "blue_level")
# The backlight is read at every poll, and the picture within a minute or two.
BACKLIGHT_PATIENCE, PICTURE_PATIENCE = 30, 150


def draw_monitor(draw, model):
    """Return a calibrated monitor, and what the oracle knows of it."""
    standby = draw.choice(("all", "all", "power_only", "silent"))
    quirks = Quirks(standby=standby, warm_up=draw.choice((0, 0, 2)))
    monitor = Monitor(model, quirks=quirks)
    inputs = events.INPUTS[model].values()
    board = Board(
        model=model,
        forgets=draw.random() < 0.65,
        standby=standby,
        colors_per_input=model == SP_1920 and draw.random() < 0.5,
        level_per_input=bool(inputs) and draw.random() < 0.35,
        readable=model != "hm_20t07",
        red_by=RED_BY.get(model),
        step={SP_1920: 100 / 0xFFF, "svx_4096": 1}.get(model, 100 / 0xFF),
        factory_input=monitor["input"],
        factory_temperature=monitor["color_temperature"],
        factory_color=monitor["green_level"],
        factory_contrast=monitor["contrast"],
    )
    if board.colors_per_input:
        events.keep_per_input(monitor, "red_level", *COLORS)
    if board.level_per_input:
        fine = "backlight_fine" in monitor.settings
        events.keep_per_input(monitor, "backlight_fine" if fine else "backlight")
    for place in places(board):
        for name in COLORS:
            value = events.steps(monitor, name, draw.randint(55, 95))
            monitor.write((name, *filter(None, place)), value)
    return monitor, board


def places(board):
    """Return each pair of an input and a color temperature that has its own colors."""
    inputs = events.INPUTS[board.model].values() if board.colors_per_input else [None]
    temperatures = events.TEMPERATURES[board.model].values()
    return [(source, temperature) for source in inputs for temperature in temperatures]


class Night:
    """Plays events on one monitor, and checks the invariants between them."""

    def __init__(self, home, days, clock, draw, model):
        self.home, self.days, self.clock, self.draw = home, days, clock, draw
        self.monitor, self.board = draw_monitor(draw, model)
        screen = Screen(
            board=self.board,
            colors=self._colors(),
            input=self.monitor["input"],
            temperature=self.monitor["color_temperature"],
            contrast=self.monitor["contrast"],
            sensor=draw.random() < 0.6,
            restore=draw.random() < 0.5,
            red_at_night=bool(self.board.red_by) and draw.random() < 0.5,
            hold_minutes=draw.choice((None, 30)),
        )
        self.oracle = Oracle(screen)
        self.story = []
        self._faults = []
        self._is_quiet = False
        # The most that anybody has asked for since all was last quiet.
        self._ceiling, self._white_allowed = 100, True
        self._light, self._red = self.monitor.light, False

    @property
    def screen(self):
        """Return one of the allowed states, to choose an event's parameters by."""
        return self.oracle.screens[0]

    async def install(self):
        screen = self.screen
        await self.days.begin("2027-03-15 12:00", "Quito")
        self.days.shine(5000)
        await self.home.install(self.monitor)
        await self.choose_options(
            screen.red_at_night, screen.hold_minutes, screen.restore
        )
        await self.home.set(AUTOMATIC, "on")
        self.monitor.on_heard = self._check_write
        await self.quiet()

    async def choose_options(self, red, minutes, restore):
        dimming = {"night_vision": red} if self.board.red_by else {}
        if minutes:
            dimming["hold_minutes"] = minutes
        if self.screen.sensor:
            dimming["illuminance_sensor"] = SENSOR
        await self.home.choose("dimming", **dimming)
        await self.home.choose("backlight", reapply=restore)

    # What events do.

    def tell(self, text):
        self._is_quiet = False
        self.story.append(f"{dt_util.now():%H:%M:%S.%f}"[:-5] + f" {text}")

    def expect(self, rule, *args, note=""):
        self.tell(f"{rule}({', '.join(map(str, args))}) {note}")
        self._apply("time_passes")
        self._apply(rule, *args)

    def _apply(self, rule, *args):
        self.oracle.apply(rule, self.clock.now, *args)
        if rule != "time_passes" or self.screen.hold_minutes:
            self._ceiling = max(self._ceiling, self.oracle.brightest)
        self._white_allowed |= not self.oracle.always(lambda screen: screen.red)

    def at_monitor(self, name, value):
        self.monitor[name] = value
        self._light, self._red = self.monitor.light, is_red(self.monitor)

    def restore_mains(self):
        self.monitor.restore_mains(forget=self.board.forgets)
        self._light, self._red = self.monitor.light, is_red(self.monitor)

    def stall(self, after, seconds):
        self.tell(f"the event loop stalls for {seconds} s, in {after:.3f} s")
        self.home.hass.loop.call_later(after, self.clock.advance, seconds)

    def maybe_stall(self):
        if self.draw.random() < 0.15:
            after = self.draw.choice((0, self.draw.uniform(0, 0.2)))
            self.stall(after, self.draw.choice((0.05, 0.5)))

    async def finish_writing(self):
        """Let colors arrive, as no rule says what a cut makes of half of them."""
        if not self._is_quiet:
            await asyncio.sleep(4)

    async def leap(self, seconds):
        await self.clock.leap(seconds)
        self._is_quiet = False
        self._apply("time_passes")

    async def _leap_to(self, hour):
        now = dt_util.now()
        then = now.replace(hour=hour, minute=0, second=0)
        await self.leap(((then - now) % timedelta(days=1)).total_seconds())

    # The invariants.

    def _check_write(self, heard):
        """Note a command of ours that brightens the screen unasked."""
        monitor = self.monitor
        before, self._light = self._light, monitor.light
        was_red, self._red = self._red, is_red(monitor)
        if not heard.applied or heard.kind == "query":
            return
        what = f"{heard.name} {heard.command.hex(' ')}"
        self.story.append(f"{'':14}sent {what}, light {100 * monitor.light:.1f}")
        # These bring up what the board has stored, which nothing can change before.
        if heard.name in ("input", "color_temperature", "factory_reset") or (
            heard.name == "power" and self.board.standby != "all"
        ):
            return
        ceiling = self._ceiling + self.board.step + 0.25
        if monitor.light > before and 100 * monitor.light > ceiling:
            self._faults.append(f"{what} went above {self._ceiling}%")
        if was_red and not self._red and monitor.light and not self._white_allowed:
            self._faults.append(f"{what} ended the red")

    def _colors(self):
        return {
            place: tuple(self.monitor.read((n, *filter(None, place))) for n in COLORS)
            for place in places(self.board)
        }

    def _look(self):
        home, monitor = self.home, self.monitor
        shown = [home.state(entity) for entity in (GREEN, events.BLUE)]
        temperature = monitor["color_temperature"]
        if is_red(monitor) and self.board.red_by == "levels":
            # Under night vision it is part of the day's picture, which the entity has.
            codes = events.TEMPERATURES[self.board.model]
            temperature = codes.get(home.state(TEMPERATURE))
        return Seen(
            level=100 * monitor.light,
            standby=not monitor.is_on("power"),
            reason=home.state(REASON),
            red=is_red(monitor),
            input=monitor["input"],
            temperature=temperature,
            contrast=monitor["contrast"],
            colors=self._colors(),
            night_vision=home.state(NIGHT_VISION) == "on",
            shown_colors=tuple(
                events.steps(monitor, "green_level", int(one)) if one.isdigit() else -9
                for one in shown
            ),
        )

    def _wrong_states(self, seen):
        """Return the entities that disagree with the monitor, or with each other."""
        home = self.home
        pairs = {
            "player": (home.state(PLAYER), "off" if seen.standby else "on"),
            "light": (home.state(LIGHT), "on" if seen.level else "off"),
        }
        if seen.level:
            held = home.attribute(AUTOMATIC, "held")
            if seen.reason != "temporary":
                pairs["held"] = (held, seen.reason == "held")
            pairs["slider"] = (home.state(BACKLIGHT), str(round(seen.level)))
        if seen.level and self.board.red_by:
            effect = "night_vision" if seen.red else "off"
            pairs["effect"] = (home.attribute(LIGHT, "effect"), effect)
        if not seen.standby:
            codes = events.TEMPERATURES[self.board.model]
            shown = codes.get(home.state(TEMPERATURE))
            pairs["color temperature"] = (shown, seen.temperature)
            row = self.monitor.settings["contrast"]
            percent = round(100 * (seen.contrast - row.low) / (row.high - row.low))
            pairs["contrast"] = (home.state(CONTRAST), str(percent))
        if not seen.standby and (inputs := events.INPUTS[self.board.model]):
            pairs["source"] = (inputs.get(home.attribute(PLAYER, "source")), seen.input)
        return {
            f"{name} entity": f"{got}, but the monitor has {real}"
            for name, (got, real) in pairs.items()
            if got != real
        }

    async def quiet(self, seconds=6):
        """Wait until all is quiet, and check that everything agrees."""
        if self._is_quiet:
            return
        began = self.clock.now
        await asyncio.sleep(seconds)
        while True:
            self._apply("time_passes")
            assert not self._faults, self._faults
            seen, waited = self._look(), self.clock.now - began
            wrong = self.oracle.differences(seen) | self._wrong_states(seen)
            writes = self.monitor.writes
            busy = writes and self.clock.now - writes[-1].time < 2
            if not wrong and not busy:
                break
            urgent = wrong.keys() & {"level", "reason", "standby"}
            patience = BACKLIGHT_PATIENCE if urgent else PICTURE_PATIENCE
            assert waited < patience, str(wrong or "The writes never end.")
            await asyncio.sleep(2)
        self.oracle.narrow(seen)
        self.tell(f"  = {seen.level:.1f}% {seen.reason}{' red' * seen.red}")
        self._is_quiet = True
        self._ceiling, self._white_allowed = self.oracle.brightest, False

    # A night.

    async def play(self):
        self.monitor.heard.clear()
        self.story = [f"At dusk: {self.screen}"]
        self.expect("dusk")
        self.days.shine(1)
        await self._leap_to(20)
        await self.quiet(12)
        for _ in range(self.draw.randint(4, 6)):
            event = events.draw_event(self)
            self.maybe_stall()
            await event(self)
            # Some events follow so soon that the last one is still under way.
            if self.draw.random() < 0.3 and len(self.oracle.screens) == 1:
                await asyncio.sleep(self.draw.choice((0.3, 1, 2)))
            else:
                await self.quiet()
        await self.quiet()
        await self._daybreak()
        assert len(self.monitor.writes) <= WRITES_PER_DAY

    async def _daybreak(self):
        self.expect("daybreak")
        self.days.shine(5000)
        if self.screen.sensor:
            await self.days.wait(15)
        await self._leap_to(9)
        await self.quiet()
        # Only a lit screen with no red shows whether the day's picture has survived.
        if not self.oracle.always(events.lit):
            await events.turn_on(self)
        if not self.oracle.always(lambda screen: not screen.red):
            self.expect("set_red", False)
            await self.home.set(NIGHT_VISION, "off")
        if not self.screen.automatic:
            self.expect("set_automatic", True)
            await self.home.set(AUTOMATIC, "on")
        await self.quiet()


@pytest.mark.parametrize("case", range(math.ceil(NIGHTS / NIGHTS_PER_CASE)))
@pytest.mark.sampled(1)
async def test_whole_nights(all_entities, home, days, clock, case):
    draw = random.Random(f"{SEED} {case}")
    night = Night(home, days, clock, draw, MODELS[case % len(MODELS)])
    home.expected_warnings += ["fade did not finish", "not currently available"]
    await night.install()
    for number in range(NIGHTS_PER_CASE):
        try:
            await night.play()
        except Exception as error:
            head = f"SEED={SEED}, case {case}, night {number}, {night.monitor.quirks}"
            error.add_note("\n".join([head, *night.story]))
            raise
