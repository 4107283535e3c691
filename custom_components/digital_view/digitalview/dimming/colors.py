"""The writes that make a picture red only, and those that undo them.

A board with E2 does it by itself. On any other, green and blue go to zero.
"""

from collections.abc import Callable
from contextlib import suppress

from ..errors import CommandError, NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from ..session.day_colors import (
    ANY_INPUT,
    BLUE,
    GREEN,
    INPUT,
    LEVELS,
    NIGHT,
    RED,
    SINGLE,
    SINGLE_REDS,
    TEMPERATURE,
    Place,
)
from ..session.memory import ColorMemory
from ..session.session import Session
from ..transport.wire import Wire

KEY = "night_vision"


class Colors:
    """Moves the owner's colors between the board and `DayColors`."""

    def __init__(self, session: Session, memory: ColorMemory) -> None:
        self._session = session
        self._memory = memory
        self._day = session.day_colors
        self.on_lost: list[Callable[[], None]] = []

    @property
    def keys(self) -> tuple[str, ...]:
        """Return the settings that it writes: none, if the board cannot be red."""
        stored = {key for record in self._day.records.values() for key in record}
        if SINGLE in stored or (not stored and self._has(SINGLE)):
            return (SINGLE,)
        return LEVELS if stored or all(map(self._reaches_zero, LEVELS)) else ()

    @property
    def selectors(self) -> tuple[str, ...]:
        """Return the settings that decide which of the board's colors are shown."""
        parents = {parent for key in self.keys for parent in c.COMMANDS[key].parents}
        return tuple(
            key for key in (INPUT, TEMPERATURE) if key in parents and self._has(key)
        )

    @property
    def are_red(self) -> bool:
        """Tell whether the picture was red only when the board last said."""
        covered = [key for key in self.keys if key in NIGHT]
        values = self._session.values
        return bool(covered) and all(values.get(key) in NIGHT[key] for key in covered)

    @property
    def here(self) -> Place:
        """Return the place whose colors the monitor shows."""
        return self._day.here(self.keys[0])

    async def read(self, wire: Wire) -> None:
        """Read which colors the monitor shows, and what they are."""
        await self._session.client.read_all(wire, [*self.selectors, *self.keys])

    async def select(self, wire: Wire, key: str, option: str) -> None:
        """Select an input or a color temperature, and read what belongs to it."""
        if key in self.selectors and option not in ("", self._session.values.get(key)):
            await self._write(wire, key, option)
            await self.read(wire)

    async def redden(self, wire: Wire) -> None:
        """Store the day's colors if that is yet to do, and make the picture red."""
        if not self.keys:
            raise CommandError("not_red")
        await self._store(self.here)
        if SINGLE in self.keys:
            await self._show_single_red(wire)
            return
        for key in (GREEN, BLUE):
            if self._session.values.get(key) != 0 and await self._write(wire, key, 0):
                raise CommandError("not_red")

    async def restore(self, wire: Wire) -> None:
        """Bring the day's colors back, on every input. What is shown comes last."""
        memory, day = self._memory, self._day
        if self.are_red:
            await self._store(self.here)
        home = memory.day_input or self.here.input
        if others := sorted(
            {place.input for place in day.records} - {"", ANY_INPUT, home}
        ):
            memory.day_input = home
        # An input that has no name could not be selected again.
        for source in others if home else ():
            await self.select(wire, INPUT, source)
            await self._restore_input(wire, {source}, self.here.temperature)
        await self.select(wire, INPUT, home)
        memory.day_input = ""
        await self._restore_input(wire, {"", ANY_INPUT, home}, memory.day_temperature)
        day.drop(*day.records)

    async def _restore_input(self, wire: Wire, inputs: set[str], shown: str) -> None:
        records = self._day.records
        places = [place for place in records if place.input in inputs]
        for place in sorted(places, key=lambda place: place.temperature == shown):
            # A color temperature that has no name cannot be selected again.
            if place.temperature or not shown:
                await self.select(wire, TEMPERATURE, place.temperature)
                # Red is first, and is the only one that may have to come down.
                for key, value in records[place].items():
                    by_day = "off" if value in SINGLE_REDS else value
                    if self._session.values.get(key) != by_day:
                        await self._write(wire, key, by_day)
        await self.select(wire, TEMPERATURE, shown)

    async def _store(self, here: Place) -> None:
        """See to it that the colors which the monitor shows have their record."""
        day = self._day
        twin = day.find(here)
        if twin is not None and (twin.input or not here.input):
            return
        if twin is None and self.are_red:
            # The board shares these colors with a place that has been made red.
            twins = [one for one in day.records if one.input in (here.input, ANY_INPUT)]
            twins += [one for one in day.records if one.temperature == here.temperature]
            twin = twins[-1] if twins else None
        if twin is not None:
            if twin.input not in ("", here.input):
                day.share_between_inputs()
                twin, here = (Place(one.temperature, ANY_INPUT) for one in (twin, here))
            record = day.records[twin]
            day.drop(twin)
            day.put(here, record)
            return
        shown = {key: self._session.values.get(key) for key in self.keys}
        if None in shown.values():
            raise CommandError("not_applied", setting=KEY)  # There is no way back.
        if self.are_red and SINGLE not in shown:
            # The day's colors are gone, as after restoring a backup. Neutral ones
            # are the only way out of the red, and are not worth waiting for the disk.
            day.put(here, dict.fromkeys(shown, shown[RED]))
            for function in self.on_lost:
                with self._session.tasks.guard():
                    function()
            return
        day.put(here, shown)
        try:
            await self._session.save_memory()  # The board is about to lose them.
        except CommandError:
            day.drop(here)
            raise

    async def _show_single_red(self, wire: Wire) -> None:
        # A refusal sounds like a lost command, so the first is tried twice.
        for red in (SINGLE_REDS[0], *SINGLE_REDS):
            if self.are_red:
                return
            with suppress(NoReplyError, CommandError):
                await self._write(wire, SINGLE, red)
                return
            await self._session.client.read(wire, SINGLE)
        raise NoReplyError("no_reply", setting=KEY)

    async def _write(self, wire: Wire, key: str, value: Value) -> Value:
        """Set a value, or the nearest step that the board has, and return that."""
        session = self._session
        session.budget.writes.add()
        if not isinstance(value, int):
            setting = session.board.command(key, Setting, "set")
            await session.client.write(wire, setting, value)
            return value

        def aim() -> int:
            low, high = session.board.command(key, Level, "set").limits
            return min(max(value, low), high)

        return await session.levels.set(wire, key, aim, check=True)

    def _has(self, key: str) -> bool:
        board = self._session.board
        return key in board.commands and key not in board.profile.expected

    def _reaches_zero(self, key: str) -> bool:
        board, doubts = self._session.board, self._session.levels.doubts
        if not (self._has(key) and isinstance(level := board.commands[key], Level)):
            return False
        known = level.range is not None or board.model.colors_from_zero
        return known and level.limits.low == 0 and doubts.get(key) != 0
