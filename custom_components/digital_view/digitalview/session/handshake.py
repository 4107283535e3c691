"""Making sure that a monitor is there, and acknowledges, before it is told anything."""

from contextlib import suppress

from ..errors import NoReplyError, SilentError, StandbyError
from ..protocol import commands as c
from ..protocol.grammar import Value
from ..transport.wire import BAUD_RATES, Wire
from .board import Board
from .client import Client
from .power import Power


class Handshake:
    """Greets on a new connection, in standby, and after a reply was missed."""

    def __init__(self, board: Board, client: Client, power: Power) -> None:
        self._board = board
        self._client = client
        self._power = power
        self._greeted: Wire | None = None
        self._due = False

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
        try:
            answered = await self._knock(wire)
        except NoReplyError:
            self._power.greeted(answered=False)
            raise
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
        in_doubt = self._due or wire.seems_dead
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
