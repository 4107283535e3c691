"""The writes that take the backlight to a level, at once or in a fade."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, nullcontext, suppress
from dataclasses import dataclass
import time

from ..errors import CommandError, DigitalViewError, NoReplyError, StandbyError
from ..protocol.commands import POWER
from ..session import waking
from ..session.events import Changed
from ..session.session import Session
from ..transport.queue import Place, Stage
from ..transport.wire import Wire
from ..wishes import Cause, Wishes
from .difference import Difference
from .fade import LOWEST, WRITE_GAP, plan
from .hardware import KEY, Hardware

PLACE = Place(Stage.BACKLIGHT)

_UNASKED = "backlight, unasked"  # Such a write must not replace a waiting command.


@dataclass(eq=False, slots=True)
class Move:
    """How to reach what is wanted. A newer move replaces an older one."""

    end: float | None  # Zero is off. None is on, at whatever level the board holds.
    fade: float = 0.0  # Seconds.
    asked: bool = False  # Only a move that was asked for may light a dark screen.
    just_on: bool = False  # It came from an "on" without a level.
    start: float | None = None  # What was wanted before it.
    begun: bool = False  # Its fade has found the monitor, and is being played.


class Writer:
    """Makes one move at a time. One that finds itself replaced writes no more."""

    def __init__(
        self,
        session: Session,
        hardware: Hardware,
        wishes: Wishes,
        difference: Difference,
    ) -> None:
        self.move: Move | None = None
        self._session = session
        self._hardware = hardware
        self._wishes = wishes
        self._difference = difference
        self._playing: asyncio.Task[None] | None = None
        self._next_write = 0.0  # Of a fade.

    @property
    def fade(self) -> Move | None:
        """Return the fade that is under way."""
        return self.move if self.move and self.move.fade else None

    def replace(self, move: Move | None) -> bool:
        """Make a move the only one. Tell whether that cut a fade short."""
        if self.fade or (move and move.fade):
            # A fade shows its goal, so its start and its end change what is shown.
            self._session.events.publish(Changed(self._hardware.level.key))
        self.move = move
        # A fade that is still waking the monitor is left to finish that, or nobody
        # would know that the monitor is awake. It ends when it finds itself replaced.
        playing, self._playing = self._playing, None
        own = playing is asyncio.current_task()
        return bool(playing and not own and playing.cancel())

    async def wake(self, *, dark: bool = False) -> None:
        """Wake the monitor. If it listens in standby, the level or "off" goes first."""
        power = self._session.power
        listens = power.standby and power.listens is not False
        rest = self._hardware.rest if listens else 0.0
        prepare = self._switch_off_in_standby if dark else self._set_in_standby
        await waking.wake(self._session, prepare, rest)
        self._session.announce()

    async def _look(self, wire: Wire) -> None:
        """Read the level. A change becomes a wish, unless a command is newer."""
        cause, move = await self._difference.look(wire), self.move
        overtaken = move and move.asked and not (move.begun or move.just_on)
        if cause and not overtaken:
            self._difference.accept(cause)
            if self.fade and cause is Cause.PERSON:
                self.move = None

    async def jump(self, move: Move) -> None:
        """Go to the end of a move at once."""
        if not move.asked:
            await self._adjust(move, None)
        elif move.end == 0:
            await self._darken(move)
        else:
            await self._light(move)

    async def _light(self, move: Move, first: float | None = None) -> None:
        """Light the screen: at what is wanted, or at the `first` level of a fade."""
        session, hardware = self._session, self._hardware

        async def work(wire: Wire) -> None:
            if self.fade not in (None, move):
                return  # A fade has come since, and must not start with a jump.
            repeat = True
            if first or not (move.just_on and await self._is_lit_as_wanted(wire)):
                # The level goes first, so that the old one never shows.
                level = self._difference.target.level if move is self.move else move.end
                share = first or level or 1.0
                repeat = await self._set_level(wire, share, midway=bool(first))
            await hardware.switch_on(wire, check=repeat)
            self._wishes.lit_up()
            self._difference.outside.dismiss()

        async def attempt() -> None:
            if session.power.standby or session.is_busy(POWER.key):
                await self.wake()
            if move is self.move:
                await self._run(work, leads=move.just_on)

        try:
            await attempt()
        except StandbyError:
            # Its own button has put it into standby since the last poll.
            if move is self.move:
                await attempt()

    async def _is_lit_as_wanted(self, wire: Wire) -> bool:
        """Look before a plain "on", which keeps a level just set at the monitor."""
        hardware, wishes = self._hardware, self._wishes
        unknown = self._difference.target.level is None
        if not hardware.level.readable or wishes.pending:
            return False
        if unknown:
            # A 12-bit board does not tell its level while it is off.
            await hardware.switch_on(wire, check=True)
        elif not hardware.light:
            return False
        await self._look(wire)
        wishes.level = wishes.level or hardware.dimmer or None
        return self._difference.holds(self._difference.target.level or 0.0)

    async def _darken(self, move: Move) -> None:
        session = self._session

        async def work(wire: Wire) -> None:
            if self.fade in (None, move):
                await self._switch_off(wire)

        await session.until_done(POWER.key)
        # In standby it is dark and may not listen, unless it is just waking.
        dark = session.power.standby and not session.power.is_warming_up()
        if move is self.move and not dark:
            try:
                async with self._or_standby(move):
                    await self._run(work)
            except NoReplyError:
                if not session.power.standby:
                    raise

    async def _adjust(self, move: Move, step: float | None) -> None:
        """Write one `step` of a fade, or else any difference. It never lights a screen.

        It reads first, because a person may have just stepped in.
        """
        hardware, budget = self._hardware, self._session.budget

        async def work(wire: Wire) -> None:
            if not self._wishes.standby:
                await self._look(wire)
            share = self._difference.light if step is None else step
            due = self._difference.needs_write if step is None else hardware.share != 0
            if move is not self.move or not due:
                return
            if share:
                # Read back, or the board's rounding could pass for a person's change.
                await self._set_level(
                    wire, share, midway=share != self._difference.light, check=True
                )
            else:
                await self._switch_off(wire)
            if not move.asked:
                budget.writes.add()

        async with nullcontext() if self._difference.light else self._or_standby(move):
            await self._run(work, merge=_UNASKED)

    async def _set_level(
        self, wire: Wire, share: float, *, midway: bool, check: bool = False
    ) -> bool:
        repeat = await self._hardware.set_level(wire, share, midway=midway, check=check)
        self._difference.sent()
        return repeat

    async def _switch_off(self, wire: Wire) -> None:
        await self._hardware.darken(wire)
        self._difference.sent()
        self._difference.outside.dismiss()

    @asynccontextmanager
    async def _or_standby(self, move: Move) -> AsyncIterator[None]:
        """Use standby for a lamp that has no switch, and whose level has a floor."""
        hardware = self._hardware
        try:
            yield
        except CommandError as error:
            stays_lit = error.reason == "not_applied" and hardware.level.floor
            if not stays_lit or hardware.switch or POWER.key not in hardware.keys:
                raise
            if move is self.move:
                self._wishes.pending = True  # The floor is nobody's choice.
                await waking.sleep(self._session)

    async def _set_in_standby(self, wire: Wire) -> None:
        move, level = self.move, self._difference.target.level
        if move and move.asked and move.end != 0:
            level = level and (min(level, LOWEST) if move.fade else level)
        elif not self._difference.needs_write:
            return
        if level:
            await self._session.handshake.reach(wire, KEY)
            await self._set_level(wire, level, midway=bool(self.fade))

    async def _switch_off_in_standby(self, wire: Wire) -> None:
        await self._session.handshake.reach(wire, KEY)
        await self._switch_off(wire)
        self._wishes.turn_off(time.time(), restoring=True)

    async def play(self, move: Move, *, held_button: bool) -> None:
        """Fade to the end of a move. With a `held_button`, it has cut another short."""
        session, hardware, end = self._session, self._hardware, move.end or 0.0
        if not session.power.standby:
            # It starts from where earlier commands, or a person, have left it.
            await session.until_done(KEY, POWER.key)
        began = session.time()
        if move is self.move and move.asked:
            await self._find_start(move)
        if move is not self.move:
            return
        start = hardware.light
        if start is None or start == end or not (start or move.asked):
            await self.jump(move)
            return
        steps = plan(hardware.scale, start, end, move.fade)
        if not start:
            await self._light(move, steps.pop(0).share)
            began = session.time()
        elif held_button:
            # Or a button that repeats faster than the first write would move nothing.
            began -= min(steps[0].at, 2 * WRITE_GAP)
        if move is self.move:
            self._wishes.lit_up()
            move.begun, self._playing = True, asyncio.current_task()
            await self._play_steps(
                move, [(began + step.at, step.share) for step in steps]
            )

    async def _find_start(self, move: Move) -> None:
        """Read where a fade starts. A level that a power cut left is undone first."""
        hardware = self._hardware

        async def work(wire: Wire) -> None:
            if hardware.switch:
                await self._session.client.read(wire, hardware.switch.key)
            lost = (
                await self._difference.look(wire) is Cause.LOSS
                and self._difference.defends
            )
            start = min(move.start or LOWEST, hardware.share or 0.0)
            if lost and move is self.move and start < (hardware.share or 0.0):
                await self._set_level(wire, start, midway=True, check=True)

        if hardware.level.readable and not self._session.power.standby:
            with suppress(StandbyError):
                await self._run(work, merge=_UNASKED)

    async def _play_steps(self, move: Move, steps: list[tuple[float, float]]) -> None:
        now = self._session.time
        for (at, share), following in zip(steps, [*steps[1:], None], strict=True):
            if following and following[0] <= max(now(), self._next_write):
                continue  # A slow line gets fewer steps, not a longer fade.
            await asyncio.sleep(max(at, self._next_write) - now())
            if move is not self.move:
                return
            self._next_write = now() + WRITE_GAP
            try:
                await self._adjust(move, share)
            except DigitalViewError:
                if not following:  # Any other write is made up for by the next.
                    raise
            if self._hardware.light == 0:
                return  # It was switched off, by this step or at the monitor.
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
