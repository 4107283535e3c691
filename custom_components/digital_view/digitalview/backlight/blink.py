"""Blinking a screen, to tell it from others like it.

Each dip is one turn on the line that reads a level, lowers it and puts it back.
So no poll sees it, no state changes, and a command in between is never undone.
"""

import asyncio
from contextlib import suppress
import math

from ..errors import CommandError, DigitalViewError, NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Level
from ..session.events import Polled
from ..session.session import Session
from ..transport.wire import Wire
from .hardware import Hardware

KEY = "identify"

_DIPS = 3
_BEAT = 0.4  # Seconds that the screen is dim, and then bright.
_IN_ALL = 3.6  # No dip begins that would end later. That leaves room for a retry.
_LAST_WORD = 3.0  # Seconds that closing waits for a dip to end.
_PICTURE = (c.CONTRAST.key, c.BRIGHTNESS.key)


class Blinker:
    """Dips the backlight, or else a picture setting."""

    def __init__(self, session: Session, hardware: Hardware) -> None:
        self._session = session
        self._hardware = hardware
        self._blinking = False
        self._closed = False
        self._last_start = math.inf  # The latest time at which a dip may begin.
        self._blinked = False
        self._useless: set[str] = set()  # Levels that would not go down this time.
        session.events.subscribe(Polled, self._polled)

    @property
    def levels(self) -> list[Level]:
        """Return the levels that it can dip, the best first.

        A backlight that cannot be read is none of them. Its knob may have been
        turned down, and what was last sent would then be brighter.
        """
        hardware, commands = self._hardware, self._session.board.commands
        found = [hardware.level] if hardware.exists else []
        found += [
            one for key in _PICTURE if isinstance(one := commands.get(key), Level)
        ]
        return [level for level in found if level.readable]

    async def blink(self) -> None:
        """Blink, unless it is doing so. Raise if the screen is dark, or cannot."""
        if self._blinking:
            return
        self._blinking, self._blinked = True, False
        self._last_start, self._useless = math.inf, set()
        try:
            if self._session.power.standby:  # Its own button may have woken it since.
                with suppress(NoReplyError):
                    greet = self._session.handshake.run
                    await self._session.run(KEY, greet, greet=False, repeatable=False)
            for count in range(_DIPS):
                if count:
                    await asyncio.sleep(_BEAT)
                if self._is_over or not await self._session.run(KEY, self._dip):
                    break
        finally:
            self._blinking = False

    async def close(self) -> None:
        """Let a dip end, since nothing will put the level back later."""
        self._closed = True
        with suppress(TimeoutError):
            async with asyncio.timeout(_LAST_WORD):
                await self._session.until_done(KEY)

    @property
    def _is_over(self) -> bool:
        return self._closed or self._session.time() > self._last_start

    async def _dip(self, wire: Wire) -> bool:
        await self._mend(wire)
        if self._is_over:
            return False
        lit = await self._is_lit(wire)
        for level in self.levels if lit else ():
            if level.key not in self._useless and await self._dip_level(wire, level):
                return True
            self._useless.add(level.key)
        if self._blinked:
            return False  # It has blinked, and has been turned off or down since.
        raise CommandError("too_dim" if lit else "screen_dark")

    async def _is_lit(self, wire: Wire) -> bool:
        session, hardware = self._session, self._hardware
        if session.power.standby:
            await session.client.read(wire, c.POWER.key)
        if hardware.exists and not session.power.standby:
            await hardware.read(wire)
            return hardware.share != 0
        return not session.power.standby

    async def _dip_level(self, wire: Wire, level: Level) -> bool:
        session, key, lowest = self._session, level.key, level.span.low
        if not level.lamp:  # That has just been read.
            await self._read_input(wire)
            await session.client.read(wire, key)
        step = session.rounding.held(key, session.values.get(key))
        if not isinstance(step, int) or step > level.limits.high:  # No way back to it.
            return False
        # A lamp's lowest step would turn it off.
        low = max(lowest + (step - lowest) // 4, level.limits.low + level.lamp)
        if low >= step:
            return False
        reach, began = session.rounding.reach(level), session.time()
        session.blink.began(key, step, (low - reach, min(low + reach, step - 1)))
        session.announce(KEY)  # So that it is stored, in case we are stopped now.
        # A board may ignore a step that it lacks, or take another. Only reading tells.
        await self._write(wire, level, low)
        held = await session.levels.peek(wire, level)
        if low - reach <= held < step:
            session.blink.began(key, step, (held, held))
        if shows := held <= (low + step) / 2:
            self._blinked = True
            if (rest := began + _BEAT - session.time()) > 0:
                await asyncio.sleep(rest)
                held = await session.levels.peek(wire, level)
        await self._put_back(wire, level, held)
        if shows:
            latest = began + _IN_ALL - (session.time() - began)
            self._last_start = min(self._last_start, latest)
        return shows

    async def _put_back(self, wire: Wire, level: Level, held: int) -> None:
        """Undo the dip, unless somebody has set the level since."""
        session, blink = self._session, self._session.blink
        if blink.explains(level.key, held):
            await self._write(wire, level, blink.before)
            if blink.explains(level.key, await session.levels.peek(wire, level)):
                raise NoReplyError("no_reply", setting=KEY)  # The next try mends it.
        elif not level.lamp:
            await self._read_input(wire)
            if not blink.key:  # The dip waits for its input, and no other may begin.
                self._last_start = -math.inf
        # While switched off, a 12-bit board reads as dark whatever it holds.
        if blink.key and held != level.dark:
            blink.ended()
            session.announce(KEY)

    async def _mend(self, wire: Wire) -> None:
        """Undo a dip that was cut off."""
        if key := self._session.blink.key:
            level = self._session.board.command(key, Level, "set")
            held = await self._session.levels.peek(wire, level)
            await self._put_back(wire, level, held)

    async def _write(self, wire: Wire, level: Level, step: int) -> None:
        await self._session.client.answers(wire, level.change(level.encode(step)))

    async def _read_input(self, wire: Wire) -> None:
        if self._session.values.get(c.INPUT.key):
            await self._session.client.read(wire, c.INPUT.key)

    def _polled(self, _: Polled) -> None:
        async def mend() -> None:
            with suppress(DigitalViewError):  # The next round tries again.
                await self._session.run(KEY, self._mend)

        if self._session.blink.key and not self._blinking:
            self._session.tasks.start(mend())
