"""The one loop that makes the backlight what `wanted` says.

After each piece of work on the line, `review` compares the board with the wishes.
A change at the monitor is explained first, since it may be a new wish. Any difference
that is left is written. That also covers a cut, a wake, a reload and a reset.
"""

import asyncio
from contextlib import suppress
import time

from ..errors import CommandError, DigitalViewError
from ..protocol.commands import POWER
from ..session.events import CommandsFound, Heard, Listening, Overwriting, Settled
from ..session.retry import Retry, is_away
from ..session.session import Session
from ..wishes import Wishes, lasting_target
from .difference import Difference
from .hardware import KEY, Hardware
from .writer import Move, Writer

_CLOSING = 1.0  # Seconds that closing waits for the end of a fade to be written.


class Loop:
    """Decides when the backlight is written to, and tries again if that fails."""

    def __init__(
        self,
        session: Session,
        hardware: Hardware,
        wishes: Wishes,
        difference: Difference,
    ) -> None:
        self._session = session
        self._hardware = hardware
        self._wishes = wishes
        self._difference = difference
        self._writer = Writer(session, hardware, wishes, difference)
        self.wake = self._writer.wake
        self._retry = Retry(session, self._warn, self.review)
        events = session.events
        events.subscribe(Settled, lambda _: self.review())
        events.subscribe(Heard, self._heard)
        events.subscribe(CommandsFound, lambda _: self._retry.stop_waiting())
        events.subscribe(Overwriting, self._overwriting)
        # At once, or the settings that have waited in standby would go first.
        events.subscribe(Listening, lambda _: self.wishes_changed())

    @property
    def move(self) -> Move | None:
        """Return the move that is under way."""
        return self._writer.move

    @property
    def fade(self) -> Move | None:
        """Return it, if it is a fade."""
        return self._writer.fade

    def wishes_changed(self, fade: float = 0.0) -> None:
        """Follow wishes that have changed with no command that waits for the result."""
        self._retry.stop_waiting()
        if self.fade and self.fade.end != self._difference.light:
            self._writer.replace(None)
        self.review(fade)

    def review(self, fade: float = 0.0) -> None:
        """Start a move if the board may differ from what is wanted."""
        session, hardware, wishes = self._session, self._hardware, self._wishes
        if not session.presence.reachable:
            if wishes.follows_light:
                self._difference.resend_if_unreadable()
        elif hardware.exists and not self.move and not session.is_busy(POWER.key):
            move = self._next_move(fade)
            if move and not self._retry.is_waiting:
                self.start(move)
        wishes.level = lasting_target(wishes, time.time()).level

    def _next_move(self, fade: float) -> Move | None:
        difference, light = self._difference, self._hardware.light
        if not self._is_to_be_lit:
            difference.take_in()
        if self._is_to_be_lit:
            return Move(difference.light, asked=True)
        if not self._is_due():
            return None
        end = difference.light
        return Move(end, fade if light and light != end else 0.0)

    @property
    def _is_to_be_lit(self) -> bool:
        wishes = self._wishes
        woken = wishes.light_on_waking and not wishes.standby
        return self._hardware.light == 0 and (woken or time.time() < wishes.light_until)

    def _is_due(self) -> bool:
        session, wishes, difference = self._session, self._wishes, self._difference
        if wishes.standby:
            return session.power.listens is not False and difference.needs_write
        going_to_sleep = wishes.return_to_standby and not wishes.temporary_light
        if going_to_sleep and (difference.light or 0.0) > (self._hardware.light or 0.0):
            return False  # A brighter level would only flash.
        outside = difference.outside
        if (outside.noticed and difference.defends) or outside.expected:
            return True
        if not difference.needs_write:
            wishes.pending &= self._hardware.share is None
            return False
        return not session.budget.is_paused

    async def reach(self, move: Move) -> None:
        """Make a move without a fade, and raise if that fails."""
        self._writer.replace(move)
        try:
            await self._writer.jump(move)
            self._wishes.pending &= move is not self.move or self._wishes.standby
        finally:
            self._finish(move)

    def start(self, move: Move) -> None:
        """Make a move in the background."""
        held_button = self._writer.replace(move)

        async def work() -> None:
            try:
                if move.fade:
                    await self._writer.play(move, held_button=held_button)
                else:
                    await self._writer.jump(move)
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
            self._writer.replace(None)
        self._wishes.pending = False

    def standby_ordered(self, *, restoring: bool = False) -> None:
        """Drop any move, since none may undo a standby."""
        self._wishes.pending |= self.move is not None
        self._writer.replace(None)
        self._wishes.go_dark(time.time(), restoring=restoring)

    async def until_written(self) -> None:
        """Wait for the move that a change of wishes calls for, unless it is a fade."""
        self.review()
        if self.move:
            await asyncio.sleep(0)  # For it to join the queue.
            await self._session.until_done(KEY)

    async def close(self) -> None:
        """End a fade at its goal. If that fails, the next start does it."""
        if (fade := self.fade) and self._session.presence.answering:
            with suppress(DigitalViewError, TimeoutError):
                async with asyncio.timeout(_CLOSING):
                    await self.reach(Move(fade.end, asked=fade.asked))

    def _arrived(self, move: Move) -> None:
        stuck = (
            not move.asked
            and move.end == self._difference.light
            and self._difference.needs_write
        )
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
            self._writer.replace(None)
        if not self.move:
            self._session.announce(self._hardware.level.key)

    def _heard(self, heard: Heard) -> None:
        if heard.key == POWER.key and heard.value is False and heard.before is True:
            move = self.move
            counts = not (heard.ours or self._wishes.keeping)
            if counts and not (move and move.asked and not move.begun):
                self.standby_ordered()

    def _overwriting(self, _: Overwriting) -> None:
        if not self._difference.defends:
            self.cancel_fade()

    def _warn(self, error: DigitalViewError, failures: int) -> None:
        if self._wishes.standby:
            return  # Some boards take a level only when they are awake.
        if not (self._wishes.pending or self._difference.defends):
            return  # It was only a look at the level, with nothing to put back.
        if not self._wishes.follows_light and failures == 1:
            self._session.warn("The backlight was not restored", error)
        elif self._wishes.follows_light and failures == Retry.LASTING:
            self._session.warn("Automatic dimming cannot set the backlight", error)
