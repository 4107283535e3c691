"""Talking to one monitor, while it is our turn on the line."""

from contextlib import suppress
from dataclasses import replace

from ..errors import (
    CommandError,
    InvalidInputError,
    NoReplyError,
    SilentError,
    StandbyError,
)
from ..protocol import commands as c
from ..protocol.commands import POWER
from ..protocol.grammar import Request, Setting, Value
from ..transport.pacer import Pacer
from ..transport.wire import BAUD_RATES, Wire
from .blink_record import BlinkRecord
from .board import Board
from .presence import Power
from .rounding import Rounding
from .values import Values


class Client:
    """Turns exchanges into values.

    It runs inside the link's work, one piece at a time. So the values change in
    the order of the line, and a poll never undoes a command.
    """

    def __init__(
        self,
        board: Board,
        values: Values,
        pacer: Pacer,
        rounding: Rounding,
        blink: BlinkRecord,
    ) -> None:
        self.unanswered = 0  # Requests in a row.
        self._board = board
        self._values = values
        self._pacer = pacer
        self._rounding = rounding
        self._blink = blink

    async def ask(self, wire: Wire, request: Request) -> bytes:
        """Make one exchange with this monitor."""
        if not request.repeatable:
            self._rounding.interrupted()
        self.unanswered += 1
        answer = await self._pacer.ask(wire, request)
        self.unanswered = 0
        return answer

    async def answers(self, wire: Wire, request: Request) -> bool:
        """Tell whether a request gets its reply."""
        with suppress(NoReplyError):
            await self.ask(wire, request)
            return True
        return False

    async def read(self, wire: Wire, key: str, *, may_be_silent: bool = False) -> Value:
        """Read a command's value."""
        if not (request := self._board.query(key)):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation="get"
            )
        if may_be_silent:
            request = replace(request, may_be_silent=True)
        held = self._board.decode(key, await self.ask(wire, request))
        value, ours = self._rounding.undo(key, self._blink.hide(key, held))
        self._values.note(key, value, ours=ours)
        return value

    async def read_all(self, wire: Wire, keys: list[str]) -> None:
        """Read several values in one turn."""
        for key in keys:
            await self.read(wire, key)

    async def write(self, wire: Wire, setting: Setting, value: Value) -> None:
        """Set a value, unless it turns out to hold that already."""
        key = setting.key
        if await self.holds(wire, setting, value):
            return
        answer = await self.ask(wire, setting.change(setting.encode(value)))
        if not setting.readable:
            applied = not answer or setting.decode(answer) == value
        elif answer and setting.decode(answer) == value:
            applied = True
        else:
            # A bare echo proves nothing, since some boards echo every byte.
            applied = await self._read_back(wire, setting, value) == value
        if not applied:
            raise CommandError("not_applied", setting=key)
        self._values.note(key, value, ours=True)

    async def holds(self, wire: Wire, setting: Setting, value: Value) -> bool:
        """Tell whether a setting has a value already, reading it if that is likely."""
        # Whether a set wears the board's memory is not documented.
        believed = setting.readable and self._values.get(setting.key) == value
        return believed and await self.read(wire, setting.key) == value

    async def _read_back(self, wire: Wire, setting: Setting, value: Value) -> Value:
        try:
            return await self.read(wire, setting.key)
        except NoReplyError:
            if setting.key == POWER.key and value is False:
                return False  # It echoed and then fell silent, as some do in standby.
            raise

    async def nudge(self, wire: Wire, setting: Setting, argument: bytes) -> None:
        """Step or reset a value, which is never sent twice."""
        answer = await self.ask(wire, setting.change(argument, repeatable=False))
        if answer:
            held = self._board.decode(setting.key, answer)
            self._values.note(setting.key, held, ours=True)
        else:
            await self.read(wire, setting.key)


class Handshake:
    """Greets on a new connection, in standby, and after a reply was missed."""

    def __init__(self, board: Board, client: Client, power: Power) -> None:
        self._board = board
        self._client = client
        self._power = power
        self._greeted: Wire | None = None
        self._due = False
        self._knocked_at: int | None = None  # `Client.unanswered`, as a greeting began.

    @property
    def is_ignored(self) -> bool:
        """Tell whether the last greeting has met only silence so far."""
        began = self._knocked_at
        return began is not None and self._client.unanswered > began + 1

    def require(self, *, forget_line: bool = False) -> None:
        """Greet the monitor before it is next asked anything."""
        self._due = True
        if forget_line:
            self._greeted = None

    async def reach(self, wire: Wire, name: str) -> None:
        """Raise unless the monitor will hear the command with this name."""
        power = self._power
        if power.listens is None and (hello := self._board.profile.hello):
            # Less than a whole greeting, since a person is waiting.
            answers = self._client.answers
            heard = await answers(wire, hello) or await answers(wire, hello)
            power.greeted(answered=heard)
        try:
            if power.listens is not False and await self.run(wire):
                return
        except NoReplyError as error:
            if not power.standby:
                raise SilentError(error.reason, setting=name) from None
        raise StandbyError("standby", setting=name)

    async def run(self, wire: Wire) -> bool:
        """Greet it if that is due. False means that it answers only for its power."""
        # At the slow rate any question does as a greeting, since none can do harm.
        greeted = self._greeted is wire or wire.baud == BAUD_RATES[0]
        if greeted and not self._due and self._power.listens:
            return True
        if not self.is_ignored:
            self._knocked_at = self._client.unanswered
        try:
            answered = await self._knock(wire)
        except NoReplyError:
            self._power.greeted(answered=False)
            raise
        self._knocked_at = None
        if answered:
            self._greeted, self._due = wire, False
        self._power.greeted(answered=answered)
        return answered

    async def say_hello(self, wire: Wire) -> None:
        """Raise unless it answers the one question that is harmless on any board."""
        hello = self._board.profile.hello or c.HELLO
        if not await self._client.answers(wire, hello):
            await self._client.ask(wire, hello)
        self._greeted = wire

    async def _knock(self, wire: Wire) -> bool:
        client, profile = self._client, self._board.profile
        has, hello = profile.commands, profile.hello
        in_doubt = self._due or wire.seems_dead or profile.is_on_bus
        if c.MAKER.key in has and (in_doubt or c.BRIGHTNESS.key not in has):
            try:
                # The envelope answers at once, so a dead unit costs a bus little time.
                await client.ask(wire, c.MAKER.query())
            except NoReplyError:
                if (on := await self._is_on(wire)) is None:
                    raise
                if not on:
                    return False
        if hello and not await client.answers(wire, hello):
            if await self._is_on(wire) is False:
                return False
            await client.answers(wire, c.ACKNOWLEDGES_ON)
            await client.ask(wire, hello)
        return True

    async def _is_on(self, wire: Wire) -> Value:
        profile = self._board.profile
        if c.POWER.key not in profile.commands:
            return None
        with suppress(NoReplyError):
            on = await self._client.read(
                wire, c.POWER.key, may_be_silent=profile.is_on_bus
            )
            self._greeted = wire
            return on
        return None
