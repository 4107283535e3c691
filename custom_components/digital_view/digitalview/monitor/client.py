"""Talking to one monitor, while it is our turn on the line."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from ..errors import (
    CommandError,
    InvalidInputError,
    NoReplyError,
    SilentError,
    StandbyError,
)
from ..policy.memory import Notes
from ..policy.wishes import Dip
from ..protocol import commands as c
from ..protocol.commands import POWER
from ..protocol.grammar import Request, Setting, Value
from ..text import LINES
from ..transport.pacer import Pacer
from ..transport.timing import FixedTiming
from ..transport.wire import BAUD_RATES, Then, Wire
from .board import Board
from .presence import Presence
from .rounding import Rounding
from .schedule import PollSchedule

_CHANGE_LAMP_RANGE = (
    c.BACKLIGHT_DRIVE.key,
    c.PWM_FREQUENCY.key,
)  # Of the backlight (P).

# The listener gets a command's key, its value, the one before, and whether we have just
# sent it.
Listener = Callable[[str, Value, Value, bool], None]


class Client:
    """Turns exchanges into values, and greets the monitor whenever that is due.

    Only the worker calls it. So values change in the order of the line, and a poll
    never undoes a command.
    """

    wire: Wire  # The worker sets this for each turn.

    def __init__(
        self,
        board: Board,
        notes: Notes,
        fixed: FixedTiming,
        units: int,
        time: Callable[[], float],
        listener: Listener,
    ) -> None:
        self.board = board
        self.units = units
        self.time = time
        self.values: dict[str, Value] = {}  # As last heard, in the board's own terms.
        self.presence = Presence(time, standby=notes.asleep)
        self.schedule = PollSchedule(board, self.values, units)
        self.rounding = Rounding(board, notes.rounded)
        profile = board.profile
        hello = profile.hello or c.HELLO
        self.pacer = Pacer(profile.address, profile.timing, fixed, hello=hello)
        self.dip: Dip | None = None  # A reading that it explains counts as undone.
        self.unanswered = 0  # Requests in a row.
        self._listener = listener
        self._greeted: Wire | None = None
        self._greeting_is_due = False
        self._knocked_at: int | None = None  # `unanswered`, as a greeting began.
        self._text_lines = LINES  # Text from before a restart may still be there.

    def step(self, key: str) -> int | None:
        """Return a level's step, or None if it is not known."""
        return step if isinstance(step := self.values.get(key), int) else None

    def note(self, key: str, value: Value, *, ours: bool) -> None:
        """Record what the monitor has just said."""
        before = self.values.get(key)
        self.values[key] = value
        self.schedule.heard(key)
        if key != POWER.key:
            self.presence.heard()
        elif value is not None:
            self.presence.heard_power(on=bool(value))
        if value != before and (ours or before is not None):
            self.rounding.changed(key)
            self.schedule.outdate(self.board.dependents(key))
            if key in _CHANGE_LAMP_RANGE and before is not None:
                for lamp in (c.BACKLIGHT_8_BIT, c.BACKLIGHT_12_BIT):
                    self.board.learn_span(lamp.key, None)
        self._listener(key, value, before, ours)

    async def ask(self, request: Request, then: Then | None = None) -> bytes:
        """Make one exchange with this monitor."""
        if not request.repeatable:
            self.rounding.interrupted()
        self.unanswered += 1
        answer = await self.pacer.ask(self.wire, request, then)
        self.unanswered = 0
        return answer

    async def answers(self, request: Request) -> bool:
        """Tell whether a request gets its reply."""
        with suppress(NoReplyError):
            await self.ask(request)
            return True
        return False

    async def read(self, key: str, *, may_be_silent: bool = False) -> Value:
        """Read a command's value."""
        if not (request := self.board.query(key)):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation="get"
            )
        if may_be_silent:
            request = replace(request, may_be_silent=True)
        return self._take(key, await self.ask(request))

    async def read_series(self, keys: Iterator[str]) -> None:
        """Read values at the least cost. Each key is drawn once the last was read."""
        key, board = next(keys, ""), self.board

        def then(answer: bytes) -> Request | None:
            nonlocal key
            self._take(key, answer)
            key = next(keys, "")
            return board.query(key) if key else None

        while key and (request := board.query(key)):
            answer = await self.ask(request, then)
            if key:  # The series has broken off, and this is its last answer.
                then(answer)

    def _take(self, key: str, answer: bytes) -> Value:
        held = self.board.decode(key, answer)
        if self.dip and self.is_dipped(key, held):
            held = self.dip.before
        value, ours = self.rounding.undo(key, held)
        self.note(key, value, ours=ours)
        return value

    async def read_all(self, keys: Iterable[str]) -> None:
        """Read several values in one turn."""
        for key in keys:
            await self.read(key)

    def is_dipped(self, key: str, held: Value) -> bool:
        """Tell whether a reading is a blink's doing."""
        dip = self.dip
        if dip is None or key != dip.key or not isinstance(held, int):
            return False
        here = dip.input in ("", self.values.get(c.INPUT.key))
        return here and dip.low <= held <= dip.high

    async def write(self, setting: Setting, value: Value) -> None:
        """Set a value."""
        key = setting.key
        answer = await self.ask(setting.change(setting.encode(value)))
        if not setting.readable:
            applied = not answer or setting.decode(answer) == value
        elif answer and setting.decode(answer) == value:
            applied = True
        else:
            # A bare echo proves nothing, since some boards echo every byte.
            applied = await self._read_back(setting, value) == value
        if not applied:
            raise CommandError("not_applied", setting=key)
        self.note(key, value, ours=True)

    async def _read_back(self, setting: Setting, value: Value) -> Value:
        key = setting.key
        try:
            held = self.board.decode(key, await self.ask(setting.ask(b"?")))
        except NoReplyError:
            if key == POWER.key and value is False:
                # The board echoed and then fell silent, as some do in standby.
                return False
            raise
        if held != value:
            self.note(key, held, ours=False)
        return held

    async def nudge(self, setting: Setting, argument: bytes) -> None:
        """Step or reset a value, which is never sent twice."""
        answer = await self.ask(setting.change(argument, repeatable=False))
        answer = answer or await self.ask(setting.ask(b"?"))
        self.note(setting.key, self.board.decode(setting.key, answer), ours=True)

    async def write_text(self, text: str) -> None:
        """Show some lines of text, and clear the others."""
        lines = text.splitlines()
        self._text_lines = max(self._text_lines, len(lines))
        for number, line in enumerate(lines, 1):
            argument = b"S%02d%b\n" % (number, line.encode("ascii"))
            await self.ask(c.TEXT.request(argument, b"1", 1))
        while self._text_lines > len(lines):
            line_number = b"%02d" % self._text_lines
            await self.ask(c.TEXT.request(b"C" + line_number, line_number, 2))
            self._text_lines -= 1
        self.note(c.TEXT.key, text, ours=True)

    # Soft power

    async def wake(self) -> None:
        """Turn the monitor on, also one that is silent in standby."""
        if not (asleep := self.presence.standby):
            await self.greet()
            if self.values.get(POWER.key) and await self.read(POWER.key):
                return
        try:
            await self.write(POWER, True)
        except NoReplyError:
            if asleep:
                await self.answers(c.ACKNOWLEDGES_ON)
            raise

    async def sleep(self) -> None:
        """Put the monitor into standby."""
        presence, asleep = self.presence, self.presence.standby
        try:
            if await self.greet() and not (asleep and not await self.read(POWER.key)):
                # Or the values that it keeps in standby would be another input's.
                with suppress(NoReplyError):
                    await self.read_all(self.schedule.outdated)
                await self.write(POWER, False)
        except NoReplyError:
            # Standby sounds like silence, but a monitor that is waking is deaf too.
            if not asleep or presence.is_warming_up:
                raise
        presence.went_to_sleep()
        self.note(POWER.key, False, ours=True)

    # The greeting: on a new connection, in standby, and after a reply was missed

    @property
    def is_ignored(self) -> bool:
        """Tell whether the last greeting has met only silence so far."""
        began = self._knocked_at
        return began is not None and self.unanswered > began + 1

    def require_greeting(self, *, forget_line: bool = False) -> None:
        """Greet the monitor before it is next asked anything."""
        self._greeting_is_due = True
        if forget_line:
            self._greeted = None

    @property
    def needs_greeting(self) -> bool:
        """Tell whether `greet` would send anything."""
        # At the slow rate any question does as a greeting, since none can do harm.
        greeted = self._greeted is self.wire or self.wire.baud == BAUD_RATES[0]
        return self._greeting_is_due or not (greeted and self.presence.listens)

    async def reach(self, name: str) -> None:
        """Raise unless the monitor will hear the command with this name."""
        presence = self.presence
        if presence.listens is None and (hello := self.board.profile.hello):
            # Less than a whole greeting, since a person is waiting.
            heard = await self.answers(hello) or await self.answers(hello)
            presence.greeted(answered=heard)
        try:
            if presence.listens is not False and await self.greet():
                return
        except NoReplyError as error:
            if not presence.standby:
                raise SilentError(error.reason, setting=name) from None
        raise StandbyError("standby", setting=name)

    async def greet(self) -> bool:
        """Greet it if that is due. False means that it answers only for its power."""
        if not self.needs_greeting:
            return True
        if not self.is_ignored:
            self._knocked_at = self.unanswered
        try:
            answered = await self._knock()
        except NoReplyError:
            self.presence.greeted(answered=False)
            raise
        self._knocked_at = None
        if answered:
            self._greeted, self._greeting_is_due = self.wire, False
        self.presence.greeted(answered=answered)
        return answered

    async def say_hello(self) -> None:
        """Raise unless it answers the one question that is harmless on any board."""
        hello = self.board.profile.hello or c.HELLO
        if not await self.answers(hello):
            await self.ask(hello)
        self._greeted = self.wire

    async def _knock(self) -> bool:
        profile = self.board.profile
        has, hello = profile.commands, profile.hello
        in_doubt = self._greeting_is_due or self.wire.seems_dead or profile.is_on_bus
        if c.MAKER.key in has and (in_doubt or c.BRIGHTNESS.key not in has):
            try:
                # The envelope answers at once, so a dead unit costs a bus little time.
                await self.ask(c.MAKER.query())
            except NoReplyError:
                if (on := await self._is_on()) is None:
                    raise
                if not on:
                    return False
        if hello and not await self.answers(hello):
            if await self._is_on() is False:
                return False
            await self.answers(c.ACKNOWLEDGES_ON)
            await self.ask(hello)
        return True

    async def _is_on(self) -> Value:
        profile = self.board.profile
        if POWER.key not in profile.commands:
            return None
        with suppress(NoReplyError):
            on = await self.read(POWER.key, may_be_silent=profile.is_on_bus)
            self._greeted = self.wire
            return on
        return None
