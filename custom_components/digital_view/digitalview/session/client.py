"""Reading and writing one monitor's values, while it is our turn on the line."""

from contextlib import suppress
from dataclasses import replace

from ..errors import CommandError, InvalidInputError, NoReplyError
from ..protocol.commands import POWER
from ..protocol.grammar import Request, Setting, Value
from ..transport.pacer import Pacer
from ..transport.wire import Wire
from .blink_record import BlinkRecord
from .board import Board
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
