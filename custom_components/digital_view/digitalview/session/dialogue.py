"""Reading and writing one monitor's values, while it is our turn on the line."""

from contextlib import suppress
from dataclasses import replace

from ..errors import CommandError, InvalidInputError, NoReplyError
from ..protocol.commands import POWER
from ..protocol.grammar import Level, Request, Setting, Value
from ..transport.wire import Wire
from .board import Board
from .values import Values


class Dialogue:
    """Turns exchanges into values.

    It runs inside the link's work, one piece at a time. So the values change in
    the order of the line, and a poll never undoes a command.
    """

    def __init__(self, board: Board, values: Values) -> None:
        self._board = board
        self._values = values

    async def ask(self, wire: Wire, request: Request) -> bytes:
        """Make one exchange with this monitor."""
        return await wire.exchange(request, self._board.profile.address)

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
        value = self._board.commands[key].decode(await self.ask(wire, request))
        self._values.note(key, value, ours=False)
        return value

    async def read_all(self, wire: Wire, keys: list[str]) -> None:
        """Read several values in one turn."""
        for key in keys:
            await self.read(wire, key)

    async def write(self, wire: Wire, setting: Setting, value: Value) -> None:
        """Set a value, unless it turns out to hold that already."""
        key = setting.key
        # Whether a set wears the board's memory is not documented.
        believed = setting.readable and self._values.get(key) == value
        if believed and await self.read(wire, key) == value:
            return
        answer = await self.ask(wire, setting.change(setting.encode(value)))
        taken = [value]
        if isinstance(setting, Level) and setting.dark is not None:
            taken.append(setting.dark)
        if not setting.readable:
            applied = not answer or setting.decode(answer) == value
        elif answer and setting.decode(answer) in taken:
            applied = True
        else:
            # A bare echo proves nothing, since some boards echo every byte.
            applied = await self._read_back(wire, setting, value) in taken
        if not applied:
            raise CommandError("not_applied", setting=key)
        self._values.note(key, value, ours=True)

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
            self._values.note(setting.key, setting.decode(answer), ours=True)
        else:
            await self.read(wire, setting.key)
