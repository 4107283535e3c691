"""Work on the line that nobody waits for, and that gives way to any command."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from ..errors import ConnectionLostError, NoReplyError, PortError, SilentError
from ..protocol.grammar import Request
from ..transport.queue import Rules
from ..transport.wire import Wire
from .events import MainsReturned
from .schedule import LONG_BUS
from .session import Session

_T = TypeVar("_T")

_TOO_QUIET = 1.5  # Seconds without an answer, before we ask if it is there.
_TOO_MANY = 2  # Or questions in a row, where each waits for its turn on a bus.


class AsleepError(Exception):
    """The monitor is in standby, and answers nothing but its power."""


class BackgroundClient:
    """Greets the monitor before each piece of work, and notes how it was away."""

    def __init__(self, session: Session) -> None:
        self.silent_at: float | None = None  # When it last failed to answer a greeting.
        self._session = session
        self._power_cut = False
        self._on_long_bus = session.link.units > LONG_BUS
        self._rules = Rules(session.board.profile.address, urgent=False, tries=1)

    async def run(
        self, work: Callable[[Wire], Awaitable[_T]], *, first: bool = False
    ) -> _T:
        """Do a piece of work in one turn. Raise if the monitor is not there for it."""
        rules = self._rules_for(first=first)

        async def greeted(wire: Wire) -> _T:
            if self._session.tasks.is_closed:  # A round may outlast its display.
                raise PortError("port_closed", port=link.name)
            if first and wire.unanswered:
                # It may have gone with its neighbor, and a greeting shows that soonest.
                self._session.handshake.require()
            await self._greet(wire)
            return await work(wire)

        link = self._session.link
        try:
            return await link.run(greeted, rules)
        except ConnectionLostError:
            # A server may close an idle connection just as we start to use it.
            return await link.run(greeted, rules)

    async def ask(self, request: Request) -> bytes:
        """Make one exchange. `SilentError` means that the monitor has gone."""
        session = self._session

        async def work(wire: Wire) -> bytes:
            try:
                return await session.client.ask(wire, request)
            except NoReplyError:
                if self._is_too_quiet(wire):
                    session.handshake.require()
                    await self._greet(wire)
                raise

        return await self.run(work)

    async def read(self, key: str, *, may_be_silent: bool = False) -> bool:
        """Read a value, and tell whether it was answered."""
        client = self._session.client

        async def work(wire: Wire) -> bool:
            with suppress(NoReplyError):
                await client.read(wire, key, may_be_silent=may_be_silent)
                return True
            return False

        return await self.run(work)

    async def read_first(self, key: str) -> None:
        """Read a value ahead of other polls. Raise if the monitor has gone."""
        session = self._session

        async def work(wire: Wire) -> None:
            try:
                await session.client.read(wire, key, may_be_silent=True)
            except NoReplyError:
                session.handshake.require()
                await self._greet(wire)

        await self.run(work, first=True)

    async def greet(self) -> None:
        """Greet the monitor, if that is due."""
        await self.run(_nothing)

    async def reconnect(self) -> None:
        """Have the link replace a connection that has gone mute. Nothing is sent."""
        await self._session.link.run(_nothing, self._rules_for())

    async def check_presence(self) -> None:
        """Raise unless the monitor is there now."""
        self._session.handshake.require()
        await self.greet()

    def welcomed(self) -> None:
        """Take note that the right monitor is back."""
        self.silent_at = None
        if self._power_cut:
            self._power_cut = False
            self._session.events.publish(MainsReturned())

    def _rules_for(self, *, first: bool = False) -> Rules:
        # One that comes back may have lost its level, which must not wait for long.
        away = self.silent_at is not None or not self._session.presence.answering
        ahead = first or (away and self._on_long_bus)
        return replace(self._rules, first=True) if ahead else self._rules

    def _is_too_quiet(self, wire: Wire) -> bool:
        session = self._session
        # On a bus, any other unit's answer ends the line's silence.
        if session.link.units > 1 and session.client.unanswered >= _TOO_MANY:
            return True
        return session.time() - (wire.silent_since or session.time()) > _TOO_QUIET

    async def _greet(self, wire: Wire) -> None:
        session = self._session
        try:
            awake = await session.handshake.run(wire)
        except NoReplyError as error:
            # A socket that has gone mute says nothing about the monitor's mains.
            line_works = (
                not wire.remote
                or wire.answered_at is None
                or wire.answered_at > (self.silent_at or session.time())
            )
            expected = session.power.standby or session.power.is_warming_up()
            self._power_cut |= line_works and not expected
            self.silent_at = session.time()
            raise SilentError(error.reason, **error.details) from None
        if not awake:
            raise AsleepError


async def _nothing(_: Wire) -> None:
    pass
