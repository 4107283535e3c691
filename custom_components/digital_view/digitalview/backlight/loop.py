"""The one loop that makes the backlight what `wanted` says.

After each piece of work on the line, `review` compares the board with the wishes.
A change at the monitor is explained first, since it may be a new wish. Any difference
that is left is written. That also covers a cut, a wake, a reload and a reset.
"""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, nullcontext, suppress
from dataclasses import dataclass
import time

from ..errors import CommandError, DigitalViewError, NoReplyError, StandbyError
from ..protocol.commands import POWER
from ..session import waking
from ..session.events import (
    Changed,
    CommandsFound,
    Heard,
    Listening,
    Overwriting,
    Settled,
)
from ..session.memory import Memory
from ..session.retry import Retry, is_away
from ..session.session import Session
from ..transport.queue import Place, Stage
from ..transport.wire import Wire
from ..wishes import Cause, Target, automatic_target, lasting_target, wanted
from .fade import LOWEST, WRITE_GAP, plan
from .hardware import KEY, Hardware
from .outside import OutsideChanges

PLACE = Place(Stage.BACKLIGHT)

_CLOSING = 1.0  # Seconds that closing waits for the end of a fade to be written.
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


class Loop:
    """Does all writes to the backlight."""

    def __init__(self, session: Session, hardware: Hardware, memory: Memory) -> None:
        self.move: Move | None = None
        self.outside = OutsideChanges(session, hardware, memory)
        self._session = session
        self._hardware = hardware
        self._wishes = memory
        self._playing: asyncio.Task[None] | None = None
        self._next_write = 0.0  # Of a fade.
        # A level that cannot be read has to be sent to be known.
        self._resend = memory.pending or memory.automatic or session.preferences.reapply
        self._retry = Retry(session, self._warn, self.review)
        events = session.events
        events.subscribe(Settled, lambda _: self.review())
        events.subscribe(Heard, self._heard)
        events.subscribe(CommandsFound, lambda _: self._retry.stop_waiting())
        events.subscribe(Overwriting, self._overwriting)
        # At once, or the settings that have waited in standby would go first.
        events.subscribe(Listening, lambda _: self.wishes_changed())

    @property
    def target(self) -> Target:
        """Return what is wanted now."""
        return wanted(self._wishes, time.time())

    @property
    def light(self) -> float | None:
        """Return the share that the backlight should give, standby aside."""
        wishes, target = self._wishes, self.target
        return 0.0 if wishes.lit is False and target.is_dark else target.level

    @property
    def fade(self) -> Move | None:
        """Return the fade that is under way."""
        return self.move if self.move and self.move.fade else None

    @property
    def defends(self) -> bool:
        """Tell whether a level that the board has lost is put back."""
        wishes = self._wishes
        layered = wishes.red or wishes.temporary_light
        automatic = automatic_target(wishes, time.time()) is not None
        return automatic or layered or self._session.preferences.reapply

    # Deciding

    def wishes_changed(self, fade: float = 0.0) -> None:
        """Follow wishes that have changed with no command that waits for the result."""
        self._retry.stop_waiting()
        if (move := self.move) and move.fade and move.end != self.light:
            self._stop_playing()
            self.move = None
        self.review(fade)

    def resend_if_unreadable(self) -> None:
        """Send the level again where we cannot see whether the board still has it."""
        self._resend = True

    def review(self, fade: float = 0.0) -> None:
        """Start a move if the board may differ from what is wanted."""
        session, hardware, wishes = self._session, self._hardware, self._wishes
        if not session.presence.reachable:
            self._resend |= wishes.automatic
        elif hardware.exists and not self.move and not session.is_busy(POWER.key):
            move = self._next_move(fade)
            if move and not self._retry.is_waiting:
                self.start(move)
        wishes.level = lasting_target(wishes, time.time()).level

    def _next_move(self, fade: float) -> Move | None:
        light = self._hardware.light
        if light == 0 and time.time() < self._wishes.light_until:
            return Move(self.light, asked=True)
        self._take_in()
        if not self._is_due:
            return None
        return Move(self.light, fade if light and light != self.light else 0.0)

    def _take_in(self) -> None:
        """Make wishes of what the board holds, where that needs no further reading."""
        wishes, outside, share = self._wishes, self.outside, self._hardware.share
        if wishes.standby:
            if share and not wishes.return_to_standby:
                # Whoever wakes it wants to see it, so an unfinished "off" is dropped.
                wishes.lit, wishes.idle = True, False
            return
        if outside.expected and not self._hardware.level.readable:
            self._resend |= self.defends
            outside.dismiss()
        if share == 0 and not outside.expected:
            if self.light != 0:
                wishes.turn_off(time.time())
            wishes.pending = False
            outside.dismiss()
        elif share and outside.noticed and not self.defends:
            wishes.found(
                share, outside.explain(defend=False), time.time(), defend=False
            )
        elif share and not (outside.noticed or self.defends):
            wishes.found(share, Cause.UNKNOWN, time.time(), defend=False)

    @property
    def _is_due(self) -> bool:
        session, wishes, outside = self._session, self._wishes, self.outside
        if wishes.standby:
            return session.power.listens is not False and self._needs_write
        going_to_sleep = wishes.return_to_standby and not wishes.temporary_light
        if going_to_sleep and (self.light or 0.0) > (self._hardware.light or 0.0):
            return False  # A brighter level would only flash.
        if (outside.noticed and self.defends) or outside.expected:
            return True
        if not self._needs_write:
            wishes.pending &= self._hardware.share is None
            return False
        return not session.budget.is_paused

    @property
    def _needs_write(self) -> bool:
        wishes, hardware, light = self._wishes, self._hardware, self.light
        if light is None or not (wishes.pending or self.defends):
            return False
        if wishes.standby and not light:
            return False
        if not hardware.level.readable and (self._resend or hardware.step is None):
            return not (light and hardware.share == 0)
        if hardware.share is None:
            return False
        return bool(hardware.share) and not self._holds(light)

    def _holds(self, share: float) -> bool:
        hardware = self._hardware
        # Past the owner's highest level, every step reads as full.
        reads_so = share == hardware.dimmer and not self._wishes.pending
        return bool(share) and (reads_so or hardware.scale.step(share) == hardware.step)

    async def _look(self, wire: Wire, *, as_wish: bool = True) -> Cause | None:
        """Read the level. If it has changed, make a wish of that, and say why."""
        hardware, outside, wishes = self._hardware, self.outside, self._wishes
        await hardware.read_level(wire)
        if hardware.switch and (outside.noticed or outside.expected):
            await self._session.client.read(wire, hardware.switch.key)
        if outside.noticed and hardware.share and self.defends:
            await outside.gather(wire)
        if not (outside.noticed and (share := hardware.share)):
            if outside.noticed or hardware.level.readable:
                outside.dismiss()
            return None
        cause = outside.explain(defend=self.defends)
        if as_wish and not self._is_overtaken:
            wishes.found(share, cause, time.time(), defend=self.defends)
            if self.fade and cause is Cause.PERSON:
                self.move = None
        return cause

    @property
    def _is_overtaken(self) -> bool:
        """Tell whether a command has come that is newer than what the board holds."""
        move = self.move
        return bool(move and move.asked and not (move.begun or move.just_on))

    def _heard(self, heard: Heard) -> None:
        if heard.key == POWER.key and heard.value is False and heard.before is True:
            move = self.move
            if not heard.ours and not (move and move.asked and not move.begun):
                self.standby_ordered()

    def _overwriting(self, _: Overwriting) -> None:
        if not self.defends:
            self.cancel_fade()

    def _warn(self, error: DigitalViewError, failures: int) -> None:
        if self._wishes.standby:
            return  # Some boards take a level only when they are awake.
        if not self._wishes.automatic and failures == 1:
            self._session.warn("The backlight was not restored", error)
        elif self._wishes.automatic and failures == Retry.LASTING:
            self._session.warn("Automatic dimming cannot set the backlight", error)

    # Moves

    async def reach(self, move: Move) -> None:
        """Make a move without a fade, and raise if that fails."""
        self._replace(move)
        try:
            await self._jump(move)
            self._wishes.pending &= move is not self.move or self._wishes.standby
        finally:
            self._finish(move)

    def start(self, move: Move) -> None:
        """Make a move in the background."""
        held_button = self._replace(move)

        async def work() -> None:
            try:
                await (self._fade(move, held_button) if move.fade else self._jump(move))
            except DigitalViewError as error:
                if move is self.move:
                    self._failed(move, error)
            else:
                if move is self.move:
                    self._arrived(move)
            finally:
                self._finish(move)

        self._session.tasks.start(work())

    def cancel_fade(self) -> None:
        """Stop a fade where it is, because something else is setting the level."""
        if self.fade:
            self._replace(None)
        self._wishes.pending = False

    def standby_ordered(self, *, restoring: bool = False) -> None:
        """Drop any move, since none may undo a standby."""
        self._wishes.pending |= self.move is not None
        self._replace(None)
        self._wishes.go_dark(time.time(), restoring=restoring)

    async def until_written(self) -> None:
        """Wait for the move that a change of wishes calls for, unless it is a fade."""
        self.review()
        if self.move:
            await asyncio.sleep(0)  # For it to join the queue.
            await self._session.until_done(KEY)

    async def wake(self, *, dark: bool = False) -> None:
        """Wake the monitor. If it listens in standby, the level or "off" goes first."""
        power = self._session.power
        listens = power.standby and power.listens is not False
        rest = self._hardware.rest if listens else 0.0
        prepare = self._switch_off_in_standby if dark else self._set_in_standby
        await waking.wake(self._session, prepare, rest)
        self._session.announce()

    async def close(self) -> None:
        """End a fade at its goal. If that fails, the next start does it."""
        if (fade := self.fade) and self._session.presence.answering:
            with suppress(DigitalViewError, TimeoutError):
                async with asyncio.timeout(_CLOSING):
                    await self.reach(Move(fade.end, asked=fade.asked))

    def _replace(self, move: Move | None) -> bool:
        """Make a move the only one. Tell whether that cut a fade short."""
        if self.fade or (move and move.fade):
            # A fade shows its goal, so its start and its end change what is shown.
            self._session.events.publish(Changed(self._hardware.level.key))
        self.move = move
        return self._stop_playing()

    def _stop_playing(self) -> bool:
        # A fade that is still waking the monitor is left to finish that, or nobody
        # would know that the monitor is awake. It ends when it finds itself replaced.
        playing, self._playing = self._playing, None
        own = playing is asyncio.current_task()
        return bool(playing and not own and playing.cancel())

    def _arrived(self, move: Move) -> None:
        stuck = not move.asked and move.end == self.light and self._needs_write
        if stuck and not self._session.budget.is_paused:
            # Or a board that quietly keeps another level would be written without end.
            self._retry.ended(CommandError("not_applied", setting=KEY))
        else:
            self._retry.ended(None)

    def _failed(self, move: Move, error: DigitalViewError) -> None:
        if move.asked and move.fade:
            self._session.warn("A backlight fade did not finish", error)
        if not (move.asked and move.fade) or is_away(error):
            self._retry.ended(error)

    def _finish(self, move: Move) -> None:
        if move is self.move:
            self._replace(None)
        if not self.move:
            self._session.announce(self._hardware.level.key)

    # Writing

    async def _jump(self, move: Move) -> None:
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
                level = self.target.level if move is self.move else move.end
                share = first or level or 1.0
                repeat = await self._set_level(wire, share, midway=bool(first))
            await hardware.switch_on(wire, check=repeat)
            self._wishes.light_until = 0.0
            self.outside.dismiss()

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
        unknown = self.target.level is None
        if not hardware.level.readable or wishes.pending:
            return False
        if unknown:
            # A 12-bit board does not tell its level while it is off.
            await hardware.switch_on(wire, check=True)
        elif not hardware.light:
            return False
        await self._look(wire)
        wishes.level = wishes.level or hardware.dimmer or None
        return self._holds(self.target.level or 0.0)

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
            share = self.light if step is None else step
            due = self._needs_write if step is None else hardware.share != 0
            if move is not self.move or not due:
                return
            if share:
                # Read back, or the board's rounding could pass for a person's change.
                await self._set_level(
                    wire, share, midway=share != self.light, check=True
                )
            else:
                await self._switch_off(wire)
            if not move.asked:
                budget.writes.add()

        async with nullcontext() if self.light else self._or_standby(move):
            await self._run(work, merge=_UNASKED)

    async def _set_level(
        self, wire: Wire, share: float, *, midway: bool, check: bool = False
    ) -> bool:
        repeat = await self._hardware.set_level(wire, share, midway=midway, check=check)
        self._resend = False
        return repeat

    async def _switch_off(self, wire: Wire) -> None:
        await self._hardware.darken(wire)
        self._resend = False
        self.outside.dismiss()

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
        move, level = self.move, self.target.level
        if move and move.asked and move.end != 0:
            level = level and (min(level, LOWEST) if move.fade else level)
        elif not self._needs_write:
            return
        if level:
            await self._session.handshake.reach(wire, KEY)
            await self._set_level(wire, level, midway=bool(self.fade))

    async def _switch_off_in_standby(self, wire: Wire) -> None:
        await self._session.handshake.reach(wire, KEY)
        await self._switch_off(wire)
        self._wishes.turn_off(time.time(), restoring=True)

    async def _fade(self, move: Move, held_button: bool) -> None:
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
            await self._jump(move)
            return
        steps = plan(hardware.scale, start, end, move.fade)
        if not start:
            await self._light(move, steps.pop(0).share)
            began = session.time()
        elif held_button:
            # Or a button that repeats faster than the first write would move nothing.
            began -= min(steps[0].at, 2 * WRITE_GAP)
        if move is self.move:
            self._wishes.light_until = 0.0
            move.begun, self._playing = True, asyncio.current_task()
            await self._play(move, [(began + step.at, step.share) for step in steps])

    async def _find_start(self, move: Move) -> None:
        """Read where a fade starts. A level that a power cut left is undone first."""
        hardware = self._hardware

        async def work(wire: Wire) -> None:
            if hardware.switch:
                await self._session.client.read(wire, hardware.switch.key)
            lost = await self._look(wire, as_wish=False) is Cause.LOSS and self.defends
            start = min(move.start or LOWEST, hardware.share or 0.0)
            if lost and move is self.move and start < (hardware.share or 0.0):
                await self._set_level(wire, start, midway=True, check=True)

        if hardware.level.readable and not self._session.power.standby:
            with suppress(StandbyError):
                await self._run(work, merge=_UNASKED)

    async def _play(self, move: Move, steps: list[tuple[float, float]]) -> None:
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
