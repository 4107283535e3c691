"""Features that are done once, and have no value."""

from collections.abc import Awaitable, Callable

from ..errors import CommandError
from ..protocol.grammar import Action
from ..session.events import Accepted, Overwriting
from ..session.session import Session
from ..transport.wire import Wire
from .feature import About, Feature

# Given a command's bytes in its turn on the line, it raises if they must not go out.
Veto = Callable[[Wire, bytes], Awaitable[None]]


class _Order(Feature):
    @property
    def available(self) -> bool:
        # Also in standby, where it is refused with the reason if it cannot be heard.
        return self._is_reachable


class Press(_Order):
    """A menu key or an action."""

    def __init__(self, about: About, session: Session, veto: Veto) -> None:
        super().__init__(about, session)
        self._veto = veto

    async def press(self) -> None:
        """Send it, once."""
        session = self._session
        action = session.board.command(self.key, Action, "press")

        async def work(wire: Wire) -> bytes:
            await self._veto(wire, action.code)
            if action.overwrites:
                session.events.publish(Overwriting())
            try:
                return await session.client.ask(wire, action.start())
            finally:
                session.events.publish(Accepted(None))

        answer = await session.run(self.key, work, repeatable=False)
        session.schedule.read_again()
        if answer == b"0":
            raise CommandError("not_applied", setting=self.key)


class Text(_Order):
    """Stands for the on-screen text, which `Screen` shows."""

    listed = False
