"""Features that are done once, and have no value."""

from ..errors import CommandError
from ..protocol.grammar import Action
from ..session.events import Accepted, Overwriting
from ..transport.wire import Wire
from .feature import Feature


class _Order(Feature):
    @property
    def available(self) -> bool:
        # Also in standby, where it is refused with the reason if it cannot be heard.
        return self._is_reachable


class Press(_Order):
    """A menu key or an action."""

    async def press(self) -> None:
        """Send it, once."""
        session = self._session
        action = session.board.command(self.key, Action, "press")

        async def work(wire: Wire) -> bytes:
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
