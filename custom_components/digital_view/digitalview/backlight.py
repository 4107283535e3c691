"""The backlight as a dimmer: on and off, remembered levels, and fades."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
import logging

from . import commands as c
from .errors import DigitalViewError, InvalidInputError, NoReplyError
from .fade import MAX_FADE, WRITE_GAP, Move, plan
from .grammar import Range, Value, whole_number
from .lamp import KEY, SWITCH, Lamp
from .scale import in_parts
from .session import Session
from .wire import Wire

_LOGGER = logging.getLogger(__name__)

_BRT_REST = 0.25  # At most four a second (P).
_FINEST = 10**6  # Parts for a share that is not a rounded reading.


class Backlight:
    """One monitor's backlight. Levels are whole `parts` of full: 100, or 255."""

    def __init__(self, session: Session, is_steady: Callable[[], bool]) -> None:
        self._session = session
        self._memory = session.memory
        self._is_steady = is_steady
        self._lamp = Lamp(session)
        self._fade: asyncio.Task[None] | None = None
        self._fade_to: float | None = None
        self._midway = False  # The level is where a fade left it, not a choice.
        self._wanted: tuple[float, int] | None = None  # Asked for, and still waiting.
        self._turn = 0
        lamp, memory = self._lamp, self._memory
        if lamp.exists and self.assumed and memory.lit is not None:
            off = lamp.level.limits.low
            step = lamp.scale.step(memory.level or 1.0) if memory.lit else off
            session.values[lamp.level.key] = step

    @property
    def exists(self) -> bool:
        """Tell whether the board can set a backlight level."""
        return self._lamp.exists

    @property
    def keys(self) -> set[str]:
        """Return the commands that its state depends on."""
        keys = {self._lamp.level.key, SWITCH, c.POWER.key}
        return keys & self._session.commands.keys()

    @property
    def level_key(self) -> str:
        """Return the command that sets its level."""
        return self._lamp.level.key

    @property
    def assumed(self) -> bool:
        """Tell whether its state is only what we last sent."""
        return not self._lamp.level.readable

    @property
    def is_on(self) -> bool | None:
        """Tell whether it gives light, or None if that is not known."""
        level = self.level()
        return None if level is None else level > 0

    def level(self, parts: int = 100) -> int | None:
        """Return the level. It is zero when off, and only then."""
        share = 0.0 if self._memory.standby else self._lamp.share
        return None if share is None else in_parts(share, parts)

    async def turn_on(
        self, level: float | None = None, *, parts: int = 100, fade: float = 0.0
    ) -> None:
        """Light it, at a level or at the one before off. A fade returns at once."""
        if level is not None and not whole_number(KEY, level, Range(0, parts)):
            await self.turn_off(fade=fade)
            return
        fade = self._begin(fade)
        self._memory.idle = False
        if level is not None:
            self._memory.overridden = True
            self._wanted = (level / parts, parts)
        await self._light(fade)

    async def turn_off(self, *, fade: float = 0.0) -> None:
        """Turn it off. A fade returns at once."""
        fade = self._begin(fade)
        self._memory.idle = False
        await self._darken(fade)

    async def adjust(self, share: float, *, fade: float = 0.0) -> None:
        """Change the level without ever lighting it. While off, keep it for later."""
        memory = self._memory
        fade = self._checked(fade)
        # A level that cannot be read has to be sent once to be known.
        lit = self.is_on or (self.is_on is None and self.assumed)
        if not lit or self._fade_to == 0:
            memory.level = share
            if memory.standby and self._lamp.share:
                await self._preset(share, 100)
        elif self._fade_to != share:
            self.stop()
            if fade and (start := self._lamp.share) and start != share:
                self._start_fade(start, share, 100, fade)
            else:
                await self._adjust(share, 100)

    def stop(self) -> None:
        """End the fade, if there is one."""
        if self._fade:
            self._fade.cancel()
        self._fade = self._fade_to = None

    def supersede(self) -> None:
        """End the fade, and any waking, because a later command has come."""
        self.stop()
        self._turn += 1

    def take_over(self) -> None:
        """End the fade for a person who changes the level by other means."""
        self.stop()
        self._midway, self._memory.overridden = False, True

    async def close(self) -> None:
        """End the fade, and wait until it is gone."""
        fade = self._fade
        self.stop()
        if fade:
            await asyncio.wait([fade])

    async def reapply(self) -> None:
        """Put back what a power cut may have lost, if the owner wants that."""
        memory = self._memory
        if (
            not (self.exists and self._session.preferences.reapply)
            or memory.lit is None
        ):
            return
        self.stop()
        try:
            if memory.lit:
                await self._set(memory.level or 1.0, _FINEST)
            else:
                await self._darken(0)
        except DigitalViewError as error:
            self._warn("The backlight was not restored after a power cut", error)

    def moved(self, key: str, before: Value, now: Value) -> None:
        """Yield to a change that was made at the monitor."""
        lamp = self._lamp
        if not lamp.exists or before is None or key not in self.keys:
            return
        if key == lamp.level.key and now == lamp.last_sent:
            return  # Our own write, whose acknowledge was lost.
        if key != lamp.level.key and now:
            return  # Turned on, which may be our own doing too.
        self.stop()
        if key == lamp.level.key and lamp.glows(now):
            self._midway, lamp.last_sent = False, None
            self._memory.overridden |= lamp.glows(before) and self._is_steady()

    def remember(self) -> None:
        """Keep the level that it is lit at, to come back to."""
        memory = self._memory
        if not self.exists or memory.standby or (share := self._lamp.share) is None:
            return
        if share and memory.lit is False:
            memory.idle = False
        memory.lit = share > 0
        if share and not self._midway:
            memory.level = share

    def _checked(self, fade: float) -> float:
        if not self.exists:
            raise InvalidInputError("unsupported", setting=KEY)
        if not 0 <= fade <= MAX_FADE:
            raise InvalidInputError(
                "out_of_range", setting="fade", low=0, high=int(MAX_FADE)
            )
        return fade if self._session.preferences.fades and fade > WRITE_GAP else 0.0

    def _begin(self, fade: float) -> float:
        fade = self._checked(fade)
        self.supersede()
        return fade

    async def _light(self, fade: float) -> None:
        wanted = self._wanted
        share, parts = wanted or (self._memory.level or 1.0, _FINEST)
        start = 0.0 if self._memory.standby else self._lamp.share
        try:
            if not wanted and start and not self._midway and not self.assumed:
                await self._run(self._stay_lit)
            elif not wanted and self._memory.level is None and not self.assumed:
                await self._light_as_held()
            elif fade and start is not None and start != share:
                self._start_fade(start, share, parts, fade)
            elif not self._memory.standby or await self._wake(share, parts):
                await self._set(share, parts)
        finally:
            if self._wanted is wanted:
                self._wanted = None

    async def _light_as_held(self) -> None:
        """Light a backlight that we never saw lit, at the level that it has kept."""

        async def work(wire: Wire) -> None:
            await self._lamp.switch_on(wire, check=True)
            await self._stay_lit(wire)

        turn = self._turn
        if self._memory.standby:
            await self._session.power(on=True)
        if turn == self._turn:
            await self._run(work)

    async def _wake(self, share: float, parts: int) -> bool:
        """Leave standby. Tell whether no later command came in the meantime."""
        self._midway, self._memory.level = True, share
        turn = self._turn
        await self._preset(share, parts)
        if turn == self._turn:
            await self._session.power(on=True)
        return turn == self._turn

    async def _preset(self, share: float, parts: int) -> None:
        """Set the level in standby, if the board listens, so that it wakes to it."""
        with suppress(NoReplyError):
            await self._run(
                lambda wire: self._lamp.set_level(wire, share, parts),
                merge="backlight preset",
                repeatable=False,
            )

    async def _stay_lit(self, wire: Wire) -> None:
        # The level may have been changed at the monitor, and is not ours to undo.
        await self._lamp.refresh(wire)
        if not self._lamp.glows(self._lamp.step):
            await self._lamp.set_level(wire, self._memory.level or 1.0, _FINEST)
        await self._lamp.switch_on(wire, check=True)

    async def _set(self, share: float, parts: int, *, midway: bool = False) -> None:
        async def work(wire: Wire) -> None:
            # The level goes first, so that the old one never shows.
            repeat = await self._lamp.set_level(wire, share, parts)
            self._midway = midway
            await self._lamp.switch_on(wire, check=repeat)

        await self._run(work)

    async def _darken(self, fade: float) -> None:
        self._wanted = None
        if self._memory.standby and self._session.time() > self._session.warm_until:
            return  # It is dark already, and may not be listening.
        if fade and (start := self._lamp.share):
            self._start_fade(start, 0.0, _FINEST, fade)
        else:
            await self._run(self._lamp.darken)

    async def _adjust(self, share: float, parts: int, *, midway: bool = False) -> None:
        """Change the level, or turn it off, unless a person has just stepped in."""
        lamp, fade = self._lamp, self._fade

        async def work(wire: Wire) -> None:
            await lamp.refresh(wire)
            if fade is not self._fade or lamp.share == 0:
                return
            self._midway = midway or not share
            if share:
                await lamp.set_level(wire, share, parts)
            else:
                await lamp.darken(wire)

        # It must not replace a person's command that is still waiting.
        await self._run(work, merge="backlight adjustment")

    def _start_fade(self, start: float, end: float, parts: int, seconds: float) -> None:
        self._midway = True
        self._memory.level = end or self._memory.level
        moves = plan(self._lamp.scale, start, end, seconds)
        self._fade_to = end
        self._fade = asyncio.get_running_loop().create_task(
            self._play(moves, parts, from_off=not start)
        )

    async def _play(self, moves: list[Move], parts: int, *, from_off: bool) -> None:
        now = self._session.time
        try:
            if from_off:
                lowest = moves.pop(0).share
                if self._memory.standby:
                    await self._preset(lowest, _FINEST)
                    await self._session.power(on=True)
                await self._set(lowest, _FINEST, midway=True)
            began = rested = now()
            for move, following in zip(moves, [*moves[1:], None], strict=True):
                if following and began + following.at <= max(now(), rested):
                    continue  # A slow line gets fewer steps, not a longer fade.
                await asyncio.sleep(max(began + move.at, rested) - now())
                if following:
                    with suppress(DigitalViewError):
                        await self._adjust(move.share, _FINEST, midway=True)
                    # From the write, which a poll may have held up.
                    rested = now() + WRITE_GAP
                else:
                    await self._adjust(move.share, parts)
        except DigitalViewError as error:
            self._warn("A backlight fade did not finish", error)
        self._fade = self._fade_to = None

    async def _run(
        self,
        work: Callable[[Wire], Awaitable[object]],
        *,
        merge: str = KEY,
        repeatable: bool = True,
    ) -> None:
        rest = _BRT_REST if self.assumed else 0.0
        await self._session.run(
            KEY, work, merge=merge, rest=rest, repeatable=repeatable
        )

    def _warn(self, what: str, error: DigitalViewError) -> None:
        # No caller is left to raise it in.
        _LOGGER.warning("%s on %s: %s", what, self._session.link.name, error)
