"""Work on the line that nobody waits for, and that gives way to any command."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Protocol, TypeVar

from ..errors import ConnectionLostError, NoReplyError, SilentError
from ..protocol.grammar import Request
from ..transport.link import Rank
from .client import Client
from .schedule import LONG_BUS

_T = TypeVar("_T")

_SILENCE_BEFORE_GREETING = (
    1.5  # Seconds without an answer, before we ask if it is there.
)
_MISSES_BEFORE_GREETING = (
    2  # Or questions in a row, where each waits for its turn on a bus.
)


class AsleepError(Exception):
    """The monitor is in standby, and answers nothing but its power."""


class Turns(Protocol):
    """What background work needs of its worker."""

    client: Client

    @property
    def port(self) -> str:
        """Return the name of the line."""

    async def poll_turn(self, work: Callable[[], Awaitable[_T]], rank: Rank) -> _T:
        """Do all that is more urgent, and then this work in one turn on the line."""

    def publish(self) -> None:
        """Show what has changed."""


class Background:
    """Greets the monitor before each piece of work, and notes how it was away."""

    def __init__(self, turns: Turns) -> None:
        self.client = turns.client
        self.port = turns.port
        self.publish = turns.publish
        self.silent_at: float | None = None  # When it last failed to answer a greeting.
        self.power_cut = False
        self._turns = turns
        self._on_long_bus = turns.client.units > LONG_BUS

    async def run(
        self,
        work: Callable[[], Awaitable[_T]],
        *,
        first: bool = False,
        greets: bool = False,
    ) -> _T:
        """Do a piece of work in one turn. Raise if the monitor is not there for it."""
        client = self.client

        async def greeted() -> _T:
            # The monitor may have gone with its neighbor, and a greeting shows that
            # soonest.
            if greets or (first and client.wire.unanswered):
                client.require_greeting()
            if client.needs_greeting:
                await self._greet()
            return await work()

        rank = self._rank(first=first)
        try:
            return await self._turns.poll_turn(greeted, rank)
        except ConnectionLostError:
            # A server may close an idle connection just as we start to use it.
            return await self._turns.poll_turn(greeted, rank)

    async def ask(self, request: Request) -> bytes:
        """Make one exchange. `SilentError` means that the monitor has gone."""

        async def work() -> bytes:
            try:
                return await self.client.ask(request)
            except NoReplyError:
                if self._is_too_quiet():
                    self.client.require_greeting()
                    await self._greet()
                raise

        return await self.run(work)

    async def read(self, key: str, *, may_be_silent: bool = False) -> bool:
        """Read a value, and tell whether it was answered."""

        async def work() -> bool:
            with suppress(NoReplyError):
                await self.client.read(key, may_be_silent=may_be_silent)
                return True
            return False

        return await self.run(work)

    async def read_first(self, key: str) -> None:
        """Read a value ahead of other polls. Raise if the monitor has gone."""

        async def work() -> None:
            try:
                await self.client.read(key, may_be_silent=True)
            except NoReplyError:
                self.client.require_greeting()
                await self._greet()

        await self.run(work, first=True)

    async def greet(self) -> None:
        """Greet the monitor, if that is due."""
        await self.run(_nothing)

    async def reconnect(self) -> None:
        """Have the link replace a connection that has gone mute. Nothing is sent."""
        await self._turns.poll_turn(_nothing, self._rank())

    async def check_presence(self) -> None:
        """Raise unless the monitor is there now."""
        await self.run(_nothing, greets=True)

    def _rank(self, *, first: bool = False) -> Rank:
        # One that comes back may have lost its level, which must not wait for long.
        returning = self._on_long_bus and (
            self.silent_at is not None or not self.client.presence.answering
        )
        return Rank.FIRST_POLL if first or returning else Rank.POLL

    def _is_too_quiet(self) -> bool:
        client, now = self.client, self.client.time()
        # On a bus, any other unit's answer ends the line's silence.
        if client.units > 1 and client.unanswered >= _MISSES_BEFORE_GREETING:
            return True
        return now - (client.wire.silent_since or now) > _SILENCE_BEFORE_GREETING

    async def _greet(self) -> None:
        client, wire = self.client, self.client.wire
        try:
            awake = await client.greet()
        except NoReplyError as error:
            # A socket that has gone mute says nothing about the monitor's mains.
            line_works = (
                not wire.remote
                or wire.answered_at is None
                or wire.answered_at > (self.silent_at or client.time())
            )
            expected = client.presence.standby or client.presence.is_warming_up
            self.power_cut |= line_works and not expected
            self.silent_at = client.time()
            raise SilentError(error.reason, **error.details) from None
        if not awake:
            raise AsleepError


async def _nothing() -> None:
    pass
