"""Making sure that a monitor is there, and acknowledges, before it is told anything."""

from contextlib import suppress

from ..discovery.inventory import ACKNOWLEDGES_ON, HELLO, availability
from ..errors import NoReplyError, SilentError, StandbyError
from ..protocol import commands as c
from ..protocol.grammar import Request
from ..transport.wire import BAUD_RATES, Wire
from .board import Board
from .dialogue import Dialogue
from .power import Power


class Greeter:
    """Greets on a new connection, in standby, and after a reply was missed.

    On a new connection another board may listen at another rate, so only what is
    harmless there goes out until one answers. At the slow rate all is.
    """

    def __init__(self, board: Board, dialogue: Dialogue, power: Power) -> None:
        self._board = board
        self._dialogue = dialogue
        self._power = power
        self._greeted: Wire | None = None
        self._due = False

    def greet_again(self, *, forget_line: bool = False) -> None:
        """Greet the monitor before it is next asked anything."""
        self._due = True
        if forget_line:
            self._greeted = None

    async def reach(self, wire: Wire, name: str) -> None:
        """Raise unless the monitor will hear the command with this name."""
        power = self._power
        if power.listens is None and (hello := self._hello()):
            # Less than a whole greeting, since a person is waiting.
            answers = self._dialogue.answers
            heard = await answers(wire, hello) or await answers(wire, hello)
            power.greeted(answered=heard)
        try:
            if power.listens is not False and await self.greet(wire):
                return
        except NoReplyError as error:
            if not power.standby:
                raise SilentError(error.reason, setting=name) from None
        raise StandbyError("standby", setting=name)

    async def greet(self, wire: Wire) -> bool:
        """Greet it if that is due. False means that it answers only for its power."""
        safe = self._greeted is wire or wire.baud == BAUD_RATES[0]
        if safe and not self._due and self._power.listens:
            return True
        try:
            answered = await self._knock(wire, safe=safe)
        except NoReplyError:
            self._power.greeted(answered=False)
            raise
        if answered:
            self._greeted, self._due = wire, False
        self._power.greeted(answered=answered)
        return answered

    async def _knock(self, wire: Wire, *, safe: bool) -> bool:
        dialogue, has = self._dialogue, self._board.profile.commands
        if c.MAKER.key in has and (self._due or c.BRIGHTNESS.key not in has):
            # The envelope answers at once, so a dead unit costs a bus little time.
            await dialogue.ask(wire, c.MAKER.query())
        if (hello := self._hello()) and not await dialogue.answers(wire, hello):
            if safe and c.POWER.key in has and await self._in_standby(wire):
                return False
            await dialogue.answers(wire, ACKNOWLEDGES_ON)
            await dialogue.ask(wire, hello)
        return True

    def _hello(self) -> Request | None:
        profile = self._board.profile
        if c.BRIGHTNESS.key in profile.commands:
            return HELLO
        if profile.has_c4:
            return availability(c.BRIGHTNESS)
        if c.BOARD_NUMBER.key in profile.commands:
            return c.BOARD_NUMBER.query()
        return None

    async def _in_standby(self, wire: Wire) -> bool:
        with suppress(NoReplyError):
            return await self._dialogue.read(wire, c.POWER.key) is False
        return False
