"""Takes the lamp to a level, at once or by a fade, and out of standby if need be."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
import logging

from ..errors import DigitalViewError, NoReplyError
from ..protocol import commands as c
from ..session.power import set_power
from ..session.session import Session
from ..transport.wire import Wire
from .fade import WRITE_GAP, plan
from .hardware import KEY, Lamp

_LOGGER = logging.getLogger(__name__)

FINEST = 10**6  # Parts for a share that is not a rounded reading.

_BRT_REST = 0.25  # At most four a second (P).


class Dimmer:
    """Queues the lamp's writes. Of overlapping commands, the latest holds."""

    def __init__(self, session: Session, lamp: Lamp) -> None:
        self.fade_to: float | None = None
        self.midway = False  # The level is where a fade left it, not a choice.
        self._session = session
        self._memory = session.memory
        self._lamp = lamp
        self._fade: asyncio.Task[None] | None = None
        self._turn = 0

    @property
    def share(self) -> float | None:
        """Return the light that it gives. Zero is off."""
        return 0.0 if self._memory.standby else self._lamp.share

    def stop(self) -> None:
        """End the fade, if there is one."""
        if self._fade:
            self._fade.cancel()
        self._fade = self.fade_to = None

    def supersede(self) -> None:
        """End the fade, and any waking, because a later command has come."""
        self.stop()
        self._turn += 1

    async def close(self) -> None:
        """End the fade, and wait until it is gone."""
        fade = self._fade
        self.stop()
        if fade:
            await asyncio.wait([fade])

    async def power_settled(self) -> bool:
        """Wait until soft power is known. Tell whether no later command has come."""
        turn = self._turn
        await self._session.settled(c.POWER.key)
        return turn == self._turn

    async def light(self, share: float, parts: int, *, midway: bool = False) -> None:
        """Light it at a level."""

        async def work(wire: Wire) -> None:
            # The level goes first, so that the old one never shows.
            repeat = await self._lamp.set_level(wire, share, parts)
            self.midway = midway
            await self._lamp.switch_on(wire, check=repeat)

        turn = self._turn
        if self._memory.standby:
            self.midway = True
            if not midway:
                self._memory.level = share
            await self.preset(share, parts)
        await self._awake(work, turn)

    async def light_as_held(self) -> None:
        """Light it at the board's own level, which is not ours to undo."""
        lamp, level = self._lamp, self._memory.level

        async def work(wire: Wire) -> None:
            if level is None:
                # A 12-bit board does not tell its level while it is off.
                await lamp.switch_on(wire, check=True)
            await lamp.refresh(wire)
            if not lamp.glows(lamp.step):
                await lamp.set_level(wire, level or 1.0, FINEST)
            await lamp.switch_on(wire, check=True)

        await self._awake(work, self._turn)

    async def preset(self, share: float, parts: int) -> None:
        """Set the level in standby, if the board listens, so that it wakes to it."""
        with suppress(NoReplyError):
            await self._run(
                lambda wire: self._lamp.set_level(wire, share, parts),
                merge="backlight preset",
                repeatable=False,
            )

    async def darken(self) -> None:
        """Turn it off."""
        session = self._session
        # In standby it is dark and may not listen, unless it is just waking.
        if not self._memory.standby or session.time() < session.warm_until:
            try:
                await self._run(self._lamp.darken)
            except NoReplyError:
                if not self._memory.standby:
                    raise

    async def adjust(self, share: float, parts: int, *, midway: bool = False) -> None:
        """Change the level, or turn it off, unless a person has just stepped in."""
        lamp, fade = self._lamp, self._fade

        async def work(wire: Wire) -> None:
            await lamp.refresh(wire)
            if fade is not self._fade or lamp.share == 0:
                return
            self.midway = midway or not share
            if share:
                await lamp.set_level(wire, share, parts)
            else:
                await lamp.darken(wire)

        # It must not replace a person's command that is still waiting.
        await self._run(work, merge="backlight adjustment")

    def fade(
        self, end: float, parts: int, seconds: float, *, may_light: bool = False
    ) -> None:
        """Start a fade in the background."""
        self.midway, self.fade_to = True, end
        self._memory.level = end or self._memory.level

        async def play() -> None:
            try:
                # It starts from where earlier commands leave the lamp.
                await self._session.settled(KEY, c.POWER.key)
                await self._play(end, parts, seconds, may_light=may_light)
            except DigitalViewError as error:
                self.warn("A backlight fade did not finish", error)
            self._fade = self.fade_to = None

        self._fade = asyncio.get_running_loop().create_task(play())

    def warn(self, what: str, error: DigitalViewError) -> None:
        """Log an error that no caller is left to take."""
        _LOGGER.warning("%s on %s: %s", what, self._session.link.name, error)

    async def _play(
        self, end: float, parts: int, seconds: float, *, may_light: bool
    ) -> None:
        start, now = self.share, self._session.time
        if end and start == 0 and not may_light:
            return
        if start is None or start == end:
            await (self.light(end, parts) if end else self.darken())
            return
        self.midway = True
        moves = plan(self._lamp.scale, start, end, seconds)
        if not start:
            await self.light(moves.pop(0).share, FINEST, midway=True)
        began = rested = now()
        for move, following in zip(moves, [*moves[1:], None], strict=True):
            if following and began + following.at <= max(now(), rested):
                continue  # A slow line gets fewer steps, not a longer fade.
            await asyncio.sleep(max(began + move.at, rested) - now())
            if following:
                with suppress(DigitalViewError):
                    await self.adjust(move.share, FINEST, midway=True)
                # From the write, which a poll may have held up.
                rested = now() + WRITE_GAP
            else:
                await self.adjust(move.share, parts)

    async def _awake(self, work: Callable[[Wire], Awaitable[None]], turn: int) -> None:
        """Do the work out of standby, unless a later command has come."""
        if self._memory.standby and turn == self._turn:
            await set_power(self._session, on=True)
        try:
            if turn == self._turn:
                await self._run(work)
        except NoReplyError:
            if turn == self._turn or not self._memory.standby:
                raise

    async def _run(
        self,
        work: Callable[[Wire], Awaitable[object]],
        *,
        merge: str = KEY,
        repeatable: bool = True,
    ) -> None:
        rest = 0.0 if self._lamp.level.readable else _BRT_REST
        await self._session.run(
            KEY, work, merge=merge, rest=rest, repeatable=repeatable
        )
