"""The writes that make a picture red only, and those that undo them.

A board with E2 does it by itself. On any other, green and blue go to zero. Those
belong to a color temperature, so the day's are stored for each one that is used.
"""

from collections.abc import Mapping
from contextlib import suppress

from ..errors import CommandError, InvalidInputError, NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from ..session.memory import Memory
from ..session.session import Session
from ..transport.wire import Wire

KEY = "night_vision"
SINGLE, TEMPERATURE = c.SINGLE_COLOR.key, c.COLOR_TEMPERATURE.key

_LEVELS = tuple(level.key for level in c.RGB_LEVELS)
_GREEN_AND_BLUE = _LEVELS[1:]
_REDS = ("red_only", "red_mono")  # One manual has only the second (P).


class Colors:
    """Owns the day's colors, for as long as the board does not hold them."""

    def __init__(self, session: Session, memory: Memory) -> None:
        self._session = session
        self._memory = memory
        stored = memory.day_colors.items()
        # The model, or the board, may be another since.
        memory.day_colors = {t: day for t, day in stored if self._fits(t, day)}

    @property
    def sources(self) -> tuple[str, ...]:
        """Return the commands that it works with: none, if the board cannot be red."""
        stored = {key for day in self._memory.day_colors.values() for key in day}
        if SINGLE in stored or (not stored and self._has(SINGLE)):
            return (SINGLE,)
        if not stored and not all(map(self._reaches_zero, _LEVELS)):
            return ()
        return tuple(filter(self._has, (TEMPERATURE, *_LEVELS)))

    @property
    def are_stored(self) -> bool:
        """Tell whether there are colors to bring back."""
        return bool(self._memory.day_colors)

    @property
    def single_red(self) -> bool:
        """Tell whether E2 shows red, whoever set it."""
        return self._session.values.get(SINGLE) in _REDS

    @property
    def day(self) -> dict[str, Value]:
        """Return the day's settings, where the board holds the night's just now."""
        memory = self._memory
        if not self.are_stored:
            return {SINGLE: "off"} if self.single_red else {}
        day = dict(memory.day_colors.get(memory.day_temperature, {}))
        if memory.day_temperature:
            day[TEMPERATURE] = memory.day_temperature
        return day

    def replace_day(self, values: Mapping[str, Value]) -> bool:
        """Take other colors to come back to. False if some of them are not known."""
        memory, sources = self._memory, self.sources
        shown = self.day.get(TEMPERATURE, self._session.values.get(TEMPERATURE))
        temperature = values.get(TEMPERATURE, shown) if TEMPERATURE in sources else ""
        name = str(temperature or "")
        known = {**memory.day_colors.get(name, {}), **values}
        day = {key: known.get(key) for key in sources if key != TEMPERATURE}
        if None in day.values():
            return False
        memory.day_colors = {**memory.day_colors, name: day}
        self.temperature_chosen(name)
        return True

    def forget(self) -> None:
        """Take note that the board has new colors, which are to stay."""
        self._memory.day_colors = {}

    def temperature_chosen(self, temperature: Value) -> None:
        """Take note of the color temperature that a person wants now."""
        self._memory.day_temperature = str(temperature or "")

    async def check_owner(self, wire: Wire) -> None:
        """Forget colors that may be another board's, unless this one is still red."""
        if self._memory.colors_in_doubt:
            if not await self.are_red(wire):
                self.forget()
            self._memory.colors_in_doubt = False

    async def are_red(self, wire: Wire) -> bool:
        """Look whether the picture is red only."""
        session = self._session
        await session.client.read_all(wire, list(self.sources))
        dark = all(session.values.get(key) == 0 for key in _GREEN_AND_BLUE)
        return dark or self.single_red

    async def redden(self, wire: Wire) -> None:
        """Store the day's colors if that is yet to do, and make the picture red."""
        session, memory, sources = self._session, self._memory, self.sources
        if not sources:
            raise CommandError("not_red")
        await self._look_at_temperature(wire)
        await self._select(wire, temperature := memory.day_temperature)
        if temperature not in memory.day_colors:
            keys = [key for key in sources if key != TEMPERATURE]
            day = {key: await session.client.read(wire, key) for key in keys}
            if None in day.values():
                raise CommandError("not_applied", setting=KEY)  # There is no way back.
            if day.get(SINGLE) in _REDS:
                day[SINGLE] = "off"
            known = memory.day_colors
            memory.day_colors = {**known, temperature: day}
            try:
                await session.save_memory()  # The board is about to lose them.
            except CommandError:
                memory.day_colors = known
                raise
        if SINGLE in sources:
            await self._show_single_red(wire)
            return
        for key in _GREEN_AND_BLUE:
            if await self._write(wire, key, 0):
                raise CommandError("not_red")

    async def restore(self, wire: Wire) -> None:
        """Bring the day's colors back, those that are shown last."""
        session, memory = self._session, self._memory
        if not self.are_stored:
            if self.single_red:
                await self._write(wire, SINGLE, "off")
            return
        await self._look_at_temperature(wire)
        shown = memory.day_temperature
        # A color temperature that has no name cannot be selected again.
        others = [one for one in memory.day_colors if one not in (shown, "")]
        for temperature in (*others, shown):
            await self._select(wire, temperature)
            # Red is first, and is the only one that may have to come down.
            for key, value in memory.day_colors.get(temperature, {}).items():
                if await session.client.read(wire, key) != value:
                    await self._write(wire, key, value)
        self.forget()

    async def _look_at_temperature(self, wire: Wire) -> None:
        """Follow a color temperature that was chosen at the monitor a moment ago."""
        if TEMPERATURE not in self.sources:
            self.temperature_chosen(None)
            return
        before = self._session.values.get(TEMPERATURE)
        now = await self._session.client.read(wire, TEMPERATURE)
        if not self.are_stored or before not in (None, now):
            self.temperature_chosen(now)

    async def _select(self, wire: Wire, temperature: str) -> None:
        if temperature not in ("", self._session.values.get(TEMPERATURE)):
            await self._write(wire, TEMPERATURE, temperature)

    async def _show_single_red(self, wire: Wire) -> None:
        # A refusal sounds like a lost command, so the first is tried twice.
        for red in (_REDS[0], *_REDS):
            if await self._session.client.read(wire, SINGLE) in _REDS:
                return
            with suppress(NoReplyError, CommandError):
                await self._write(wire, SINGLE, red)
                return
        raise NoReplyError("no_reply", setting=KEY)

    async def _write(self, wire: Wire, key: str, value: Value) -> Value:
        """Set a value, or the nearest step that the board has, and return that."""
        session = self._session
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

    def _fits(self, temperature: str, day: Mapping[str, Value]) -> bool:
        board = self._session.board
        try:
            for key, value in day.items():
                if key in _LEVELS and isinstance(value, int):
                    board.command(key, Level, "set")
                else:
                    board.command(key, Setting, "set").encode(value)
            if temperature:
                board.command(TEMPERATURE, Setting, "set").encode(temperature)
        except InvalidInputError:
            return False
        return day.keys() <= {SINGLE, *_LEVELS}
