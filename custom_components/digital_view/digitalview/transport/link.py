"""One line: whose turn it is, and opening the port again when it is lost."""

import asyncio
from collections.abc import Callable
from enum import IntEnum
import math
from typing import NamedTuple, Self

from ..errors import PortError
from .address import is_network, redact
from .guard import Trust
from .journal import Journal
from .scheme import open_checked
from .steady_clock import SteadyClock
from .wire import Wire

POLL_TURN = 1.0  # Commands that keep coming let one poll through this often.
NEXT_COMMAND_WAIT = 0.005  # Seconds that polls leave for a caller's next command.
REOPEN_GAP = 0.5

# A serial server that lost power leaves its socket open and mute. So silence is met
# with a new connection: soon at first, and then at a slower pace.
MUTE_AT_FIRST, _MUTE_STILL = 2.0, 10.0
# Polls would fill a long bus. So that a command often finds it free, each is
# followed by a pause: this share of its own time, for each unit, up to a limit.
_BUS_PAUSE, _LONGEST_BUS_PAUSE = 0.055, 0.5


class Rank(IntEnum):
    """What a turn on the line is for. The lowest goes first."""

    COMMAND = 0
    FIRST_POLL = 1
    POLL = 2


class Claim(NamedTuple):
    """A monitor's place among those that wait."""

    rank: Rank
    since: float
    wake: Callable[[], None]  # The function has the monitor's worker ask again.


class Link:
    """Shares one port between the monitors on it. It opens when first needed.

    It has no task. Each monitor's worker takes the line for one turn at a time.
    `envelope` is as for `Connection`.
    """

    def __init__(
        self,
        address: str,
        baud: int | None,
        units: int = 1,
        journal: Journal | None = None,
        *,
        envelope: bool | None = None,
    ) -> None:
        self.name = redact(address)
        self.units = units
        self.baud = baud
        self.journal = journal or Journal()
        self._address = address
        vouched_for = units > 1 if envelope is None else envelope
        self._trust = Trust.ENVELOPE if vouched_for else Trust.FOUND
        self._loop = asyncio.get_running_loop()
        self.clock = SteadyClock(self._loop)
        self._wire: Wire | None = None
        self._closed = False
        self._reopen_at = 0.0
        self._opened = False  # The last try to open the port has worked.
        self._refusal: tuple[PortError, float] | None = None  # Of that try, and when.
        self._claims: dict[object, Claim] = {}
        self._holder: Claim | None = None
        self._taken_at = self._polls_from = 0.0
        self._polled_at = -math.inf

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Free the port for good."""
        self._closed = True
        self.clock.stop()
        await self.disconnect()

    def take(self, who: object, claim: Claim) -> float | None:
        """Take the line, or else return when to ask again unless woken before."""
        now = self._loop.time()
        if self._holder or self._claims:
            self._claims[who] = claim
            if self._holder or self._next(now) is not claim:
                self._wake_next(now)
                return math.inf
        if claim.rank and now < self._polls_from - 1e-5:
            self._claims[who] = claim
            return self._polls_from
        self._claims.pop(who, None)
        self._holder, self._taken_at = claim, now
        return None

    def withdraw(self, who: object) -> None:
        """Stop waiting for the line."""
        if self._claims.pop(who, None):
            self._wake_next(self._loop.time())

    def release(self) -> None:
        """End a turn."""
        holder, self._holder, now = self._holder, None, self._loop.time()
        if holder and holder.rank:
            self._polled_at = now
        if self.units > 1 and holder:
            pause = NEXT_COMMAND_WAIT
            # On a bus that has died, no command gains from a pause.
            if holder.rank and self._wire and not self._wire.seems_dead:
                share = min(_BUS_PAUSE * self.units, _LONGEST_BUS_PAUSE)
                pause = share * (now - self._taken_at)
            self._polls_from = now + pause
        if self._claims:
            self._wake_next(now)

    def _next(self, now: float) -> Claim:
        claims = sorted(self._claims.values(), key=lambda one: one[:2])
        poll = next((one for one in claims if one.rank), None)
        starved = poll and now >= max(poll.since, self._polled_at) + POLL_TURN
        first_command = claims[0].since if not claims[0].rank else math.inf
        return (
            poll if poll and starved and first_command < now - POLL_TURN else claims[0]
        )

    def _wake_next(self, now: float) -> None:
        if self._claims and not self._holder:
            self._next(now).wake()

    def hurry(self) -> None:
        """Cut short a question that is unlikely to be answered, for a command."""
        if self._wire:
            self._wire.hurry()

    @property
    def open_wire(self) -> Wire | None:
        """Return the port, unless it has to be opened first."""
        wire = self._wire
        if wire is None or wire.lost:
            return None
        if wire.silent_since is not None and wire.remote:
            limit = _MUTE_STILL if wire.answered_at is None else MUTE_AT_FIRST
            if wire.sent_until - wire.silent_since > limit:
                return None
        return wire

    async def open_ahead(self) -> None:
        """Open a local port before the first turn. If that fails, the turn will too."""
        claim = Claim(Rank.COMMAND, self._loop.time(), lambda: None)
        if is_network(self._address) or self.take(self, claim) is not None:
            return
        try:
            await self.connect()
        except PortError:
            self._reopen_at = 0.0
        finally:
            self.release()

    async def connect(self) -> Wire:
        """Open the port, in a turn. All who waited for a failed try share its error."""
        if self._closed:
            raise PortError("port_closed", port=self.name)
        if self._refusal and self._holder and self._holder.since < self._refusal[1]:
            raise self._refusal[0].with_traceback(None)
        await self.disconnect()
        if (wait := self._reopen_at - self._loop.time()) > 0:
            await asyncio.sleep(wait)
        self._reopen_at = self._loop.time() + REOPEN_GAP
        again, self._opened = self._opened, False
        try:
            wire = self._wire = await open_checked(
                self._address, self.baud, self.journal, self._trust, again=again
            )
        except PortError as error:
            self.journal.counters[error.reason] += 1
            self._refusal = error, self._loop.time()
            raise
        except Exception as error:  # noqa: BLE001 - the next try may work.
            self.journal.log_unexpected(self.name, error)
            raise PortError("port_lost", port=self.name) from None
        self._opened, self._refusal = True, None
        if self._closed:  # Meanwhile.
            await self.disconnect()
        return wire

    async def disconnect(self) -> None:
        """Close the port. The next turn opens it again."""
        if wire := self._wire:
            self._reopen_at = max(self._reopen_at, wire.sent_until + wire.probe_gap)
            try:
                await wire.close()
            except Exception as error:  # noqa: BLE001 - the next port may work.
                self.journal.log_unexpected(self.name, error)
            self._wire = None
