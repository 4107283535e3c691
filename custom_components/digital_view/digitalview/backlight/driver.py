"""Takes the backlight to a goal: at once or by a fade, and out of standby."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, nullcontext, suppress

from ..errors import CommandError, DigitalViewError, NoReplyError, StandbyError
from ..protocol.commands import POWER
from ..session import waking
from ..session.session import Session
from ..transport.queue import Place, Stage
from ..transport.wire import Wire
from .fade import WRITE_GAP, plan
from .hardware import KEY, Hardware
from .state import FINEST, BacklightState, Goal

PLACE = Place(Stage.BACKLIGHT)

Ending = Callable[[DigitalViewError | None], None]

_LAST_WORD = 1.0  # Seconds that closing waits for the end of a fade to be written.


class Driver:
    """Does the writes for `BacklightState`, and drops those of a replaced goal."""

    def __init__(
        self, session: Session, hardware: Hardware, state: BacklightState
    ) -> None:
        self._session = session
        self._hardware = hardware
        self._state = state
        self._playing: asyncio.Task[None] | None = None
        self._next_write = 0.0  # Of a fade.

    async def pursue(self, goal: Goal | None) -> None:
        """Reach a goal. For a fade, return as soon as it is started."""
        if goal and goal.fade:
            self.start(goal, self.warning("A backlight fade did not finish"))
            self._session.announce()
        elif goal:
            self._stop_playing()
            try:
                await self._set(goal)
            finally:
                self._finish(goal)

    def warning(self, what: str) -> Ending:
        """Return the ending that logs a failure."""
        return lambda error: self._session.warn(what, error) if error else None

    def start(self, goal: Goal, ended: Ending) -> None:
        """Reach a goal in the background. Say how that went, unless it is replaced."""
        held_button = self._stop_playing()

        async def work() -> None:
            try:
                await (self._fade(goal, held_button) if goal.fade else self._set(goal))
            except DigitalViewError as error:
                if goal is self._state.goal:
                    ended(error)
            else:
                if goal is self._state.goal:
                    ended(None)
            finally:
                self._finish(goal)

        self._session.tasks.start(work())

    async def wake(self) -> None:
        """Wake the monitor. If it listens in standby, the level goes first."""
        power = self._session.power
        listens = power.standby and power.listens is not False
        rest = self._hardware.rest if listens else 0.0
        await waking.wake(self._session, self._set_in_standby, rest)
        self._session.announce()  # What is still owed can follow now.

    async def prepare_for_waking(self) -> None:
        """Set the level that is owed now, in case the monitor's own button wakes it."""
        with suppress(NoReplyError):
            await self._run(self._set_in_standby, merge="backlight in standby")

    async def close(self) -> None:
        """End a fade at its goal. If that fails, the level stays owed."""
        goal = self._state.cut_short()
        if goal and self._session.presence.answering:
            with suppress(DigitalViewError, TimeoutError):
                async with asyncio.timeout(_LAST_WORD):
                    await self._set(goal)
                self._finish(goal)

    def _stop_playing(self) -> bool:
        """End a fade's writes, and tell whether there were any to come.

        One that is still waking the monitor is left to finish that, or nobody would
        know that the monitor is awake. It ends when it finds its goal replaced.
        """
        playing, self._playing = self._playing, None
        return bool(playing and playing.cancel())

    def _finish(self, goal: Goal) -> None:
        if goal is self._state.goal:
            self._state.finished(goal)
            self._session.announce()

    async def _set(self, goal: Goal) -> None:
        if goal.automatic:
            await self._adjust(goal, goal.share, goal.parts)
        elif goal.share == 0:
            await self._darken(goal)
        else:
            await self._light(goal, goal.share, goal.parts)

    async def _light(self, goal: Goal, share: float | None, parts: int) -> None:
        session, hardware = self._session, self._hardware

        async def work(wire: Wire) -> None:
            if self._state.fade not in (None, goal):
                return  # A fade has come since, and must not start with a jump.
            if share is None:
                await self._light_as_held(wire)
            else:
                # The level goes first, so that the old one never shows.
                repeat = await hardware.set_level(wire, share, parts)
                await hardware.switch_on(wire, check=repeat)

        async def attempt() -> None:
            if session.power.standby or session.is_busy(POWER.key):
                await self.wake()
            if goal is self._state.goal:
                await self._run(work, leads=goal.just_on)

        try:
            await attempt()
        except StandbyError:
            # Its own button has put it into standby since the last poll.
            if goal is self._state.goal:
                await attempt()

    async def _light_as_held(self, wire: Wire) -> None:
        hardware, level = self._hardware, self._state.level_before_off
        if level is None:
            # A 12-bit board does not tell its level while it is off.
            await hardware.switch_on(wire, check=True)
        await hardware.read_level(wire)
        if not hardware.glows(hardware.step):
            await hardware.set_level(wire, level or 1.0, FINEST)
        await hardware.switch_on(wire, check=True)

    async def _darken(self, goal: Goal) -> None:
        session = self._session

        async def work(wire: Wire) -> None:
            if self._state.fade in (None, goal):
                await self._hardware.darken(wire)

        await session.until_done(POWER.key)
        # In standby it is dark and may not listen, unless it is just waking.
        dark = session.power.standby and not session.power.is_warming_up()
        if goal is self._state.goal and not dark:
            try:
                async with self._or_standby(goal):
                    await self._run(work)
            except NoReplyError:
                if not session.power.standby:
                    raise

    async def _adjust(self, goal: Goal, share: float | None, parts: int) -> None:
        """Change the level or turn it off, unless a person has just stepped in."""
        hardware = self._hardware

        async def work(wire: Wire) -> None:
            await hardware.read_level(wire)
            if goal is not self._state.goal or hardware.share == 0:
                return
            if share:
                # Read back, or the board's rounding could pass for a person's change.
                await hardware.set_level(
                    wire, share, parts, midway=share != goal.share, check=True
                )
            else:
                await hardware.darken(wire)

        # It must not replace a person's command that is still waiting.
        with suppress(StandbyError):
            async with nullcontext() if share else self._or_standby(goal):
                await self._run(work, merge="backlight adjustment")

    @asynccontextmanager
    async def _or_standby(self, goal: Goal) -> AsyncIterator[None]:
        """Use standby for a lamp that has no switch, and whose level has a floor."""
        session, hardware = self._session, self._hardware
        level = self._state.level_before_off
        try:
            yield
        except CommandError as error:
            stays_lit = error.reason == "not_applied" and hardware.level.floor
            if not stays_lit or hardware.switch or POWER.key not in hardware.keys:
                raise
            if goal is self._state.goal:
                self._state.stayed_lit(level)
                await waking.sleep(session)

    async def _set_in_standby(self, wire: Wire) -> None:
        if share := self._state.level_to_wake_at:
            await self._session.handshake.reach(wire, KEY)
            goal = self._state.goal
            parts = goal.parts if goal and not goal.fade else FINEST
            await self._hardware.set_level(wire, share, parts)

    async def _fade(self, goal: Goal, held_button: bool) -> None:
        session, hardware, end = self._session, self._hardware, goal.share or 0.0
        if not session.power.standby:
            # It starts from where earlier commands, or a person, have left it.
            await session.until_done(KEY, POWER.key)
        began = session.time()
        can_look = hardware.level.readable and not session.power.standby
        if can_look and goal is self._state.goal and not goal.automatic:
            with suppress(StandbyError):
                await self._run(hardware.read, merge="backlight adjustment")
        if goal is not self._state.goal:
            return
        start = hardware.light
        if start is None or start == end or (goal.automatic and not start):
            await self._set(goal)
            return
        moves = plan(hardware.scale, start, end, goal.fade)
        if not start:
            await self._light(goal, moves.pop(0).share, FINEST)
            began = session.time()
        elif held_button:
            # Or a button that repeats faster than the first write would move nothing.
            began -= min(moves[0].at, 2 * WRITE_GAP)
        if goal is self._state.goal:
            self._state.fade_began()
            self._playing = asyncio.current_task()
            await self._play(goal, [(began + move.at, move.share) for move in moves])

    async def _play(self, goal: Goal, moves: list[tuple[float, float]]) -> None:
        now = self._session.time
        for (at, share), following in zip(moves, [*moves[1:], None], strict=True):
            if following and following[0] <= max(now(), self._next_write):
                continue  # A slow line gets fewer steps, not a longer fade.
            await asyncio.sleep(max(at, self._next_write) - now())
            if goal is not self._state.goal:
                return
            self._next_write = now() + WRITE_GAP
            try:
                await self._adjust(goal, share, FINEST)
            except DigitalViewError:
                if not following:  # Any other write is made up for by the next.
                    raise
            # From the write, which a poll may have held up.
            self._next_write = now() + WRITE_GAP

    async def _run(
        self,
        work: Callable[[Wire], Awaitable[object]],
        *,
        merge: str = KEY,
        leads: bool = False,
    ) -> None:
        place = PLACE._replace(leads=leads)
        rest = self._hardware.rest
        await self._session.run(KEY, work, place=place, merge=merge, rest=rest)
