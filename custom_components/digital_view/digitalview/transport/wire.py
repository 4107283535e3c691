"""One open port, and one exchange at a time on it."""

import asyncio
from collections import Counter, deque
from dataclasses import dataclass, field
import errno
import logging
from typing import NamedTuple, Self

import serialx

from ..errors import ConnectionLostError, NoReplyError, PortError
from ..protocol import framing
from ..protocol.commands import TEXT
from ..protocol.framing import Progress
from ..protocol.grammar import Request
from . import rfc2217
from .address import is_network, redact

_LOGGER = logging.getLogger(__name__)

BAUD_RATES = (2400, 9600)
# Two questions any closer can reach a board of another rate as a factory reset.
PROBE_GAP = 0.05

_CONNECT_TIMEOUT = 5.0
_NETWORK_DELAY = 0.15
_LONGEST_REPLY = 3.0  # Seconds that a reply in pieces may take beyond its patience.
_BUFFER = 256
_FLOOD = 32_768  # Half a minute of 9600 baud, without a request in between.
_SCOM_GAP = 5 * 10 / 9600
_OPEN_ERRORS = {
    errno.ENOENT: "port_missing",
    errno.ENODEV: "port_missing",
    errno.ENXIO: "port_missing",
    errno.EACCES: "port_forbidden",
    errno.EPERM: "port_forbidden",
    errno.EBUSY: "port_busy",
}


class Exchange(NamedTuple):
    """One request and all that came back."""

    sent: bytes
    received: bytes
    delay: float | None  # Seconds from writing until the first byte back.
    seconds: float
    outcome: str
    name: str

    def shown(self, data: bytes) -> str:
        """Return its bytes in hex, unless they hold somebody's message."""
        return (
            f"({len(data)} bytes of text)"
            if self.name == TEXT.key
            else data.hex(" ").upper()
        )


@dataclass(slots=True)
class Journal:
    """Counters and the latest exchanges. It outlives a connection."""

    counters: Counter[str] = field(default_factory=Counter)
    exchanges: deque[Exchange] = field(default_factory=lambda: deque(maxlen=50))


class Wire(asyncio.Protocol):
    """An open port."""

    _transport: serialx.BaseSerialTransport

    def __init__(self, address: str, baud: int | None, journal: Journal) -> None:
        self.name = redact(address)
        self.baud = baud
        self.byte_time = 10 / (baud or BAUD_RATES[0])
        self.remote = is_network(address)
        self.journal = journal
        self.lost: ConnectionLostError | None = None
        self.answered_at: float | None = None
        self.silent_since: float | None = None
        self.unanswered = 0  # Requests in a row.
        self.sent_until = 0.0
        self._loop = asyncio.get_running_loop()
        self._received = b""
        self._count = 0
        self._first_heard: float | None = None
        self._last_heard = 0.0
        self._last_frame = b""
        self._pending: tuple[Request, int | None] | None = None
        self._match = framing.Match(Progress.NOTHING)
        self._waiter: asyncio.Future[None] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._deadline = 0.0
        self._last_chance = 0.0

    @classmethod
    async def open(cls, address: str, baud: int | None, journal: Journal) -> Self:
        """Open a port. The baud rate is None where a serial server sets it."""
        wire = cls(address, baud, journal)
        kind = rfc2217.Transport if address.startswith("rfc2217://") else None
        try:
            async with asyncio.timeout(_CONNECT_TIMEOUT):
                wire._transport, _ = await serialx.create_serial_connection(
                    wire._loop,
                    lambda: wire,
                    address,
                    baud or BAUD_RATES[0],
                    transport_cls=kind,
                )
        except Exception as err:  # noqa: BLE001 - each backend has its own errors.
            # Their text may quote the address with its secrets, so it is dropped.
            code = err.errno or 0 if isinstance(err, OSError) else 0
            _LOGGER.debug("%s: not opened: %s %s", wire.name, type(err).__name__, code)
            reason = _OPEN_ERRORS.get(code, "port_unusable")
            raise PortError(
                "port_unreachable" if wire.remote else reason, port=wire.name
            ) from None
        journal.counters["connections"] += 1
        return wire

    async def close(self) -> None:
        """Close the port, and return when it is free."""
        self._lose("port_closed")
        self._transport.abort()
        await self._transport.wait_closed()

    async def exchange(self, request: Request, address: int | None) -> bytes:
        """Send a request and return the answer after its echo."""
        frame = framing.encode(request, address)
        await self._keep_gap(request, frame, address)
        if self.lost:
            raise self.lost.with_traceback(None)

        started = self._loop.time()
        self.sent_until = started + len(frame) * self.byte_time
        self._received, self._count, self._first_heard = b"", 0, None
        self._match = framing.Match(Progress.NOTHING)
        self._pending, self._last_frame = (request, address), frame
        self._waiter = self._loop.create_future()
        try:
            self._transport.write(frame)
            self._wait_until(self.sent_until + self._patience(request))
            self._last_chance = self._deadline + _LONGEST_REPLY
            await self._waiter
        except (OSError, serialx.SerialException):
            self._lose("port_lost")
        finally:
            self._pending = None
            if self._timer:
                self._timer.cancel()
        return self._conclude(request, frame, started)

    def hurry(self) -> None:
        """Give a request that may be silent only the time that an answer needs."""
        if self._pending is None or self._match.progress is not Progress.NOTHING:
            return
        request, address = self._pending
        # On a bus, a late answer would collide with the next command.
        if request.may_be_silent and address is None:
            answer_time = (len(request.payload) + request.width) * self.byte_time
            self._wait_until(min(self._deadline, self.sent_until + answer_time))

    def _wait_until(self, deadline: float) -> None:
        if self._timer:
            self._timer.cancel()
        self._deadline = deadline
        self._timer = self._loop.call_at(deadline, self._check_deadline)

    async def _keep_gap(
        self, request: Request, frame: bytes, address: int | None
    ) -> None:
        gap = 0.0 if address is None else _SCOM_GAP
        if not request.repeatable and frame == self._last_frame:
            # A doubled reply to the last step must not pass for this one's.
            gap += (len(frame) + request.width) * self.byte_time + request.quiet
        give_up = self._loop.time() + gap + 0.25
        while True:
            wait = min(self._last_heard + gap, give_up) - self._loop.time()
            if wait < 1e-5:
                return
            await asyncio.sleep(wait)

    def _patience(self, request: Request) -> float:
        return request.patience + (_NETWORK_DELAY if self.remote else 0)

    def _conclude(self, request: Request, frame: bytes, started: float) -> bytes:
        progress, answer = self._match
        outcome = "no_reply"
        if progress in (Progress.COMPLETE, Progress.ENOUGH):
            outcome = "ok"
        elif progress is Progress.REJECTED:
            outcome = "rejected"
        elif self.lost:
            outcome = self.lost.reason

        delay = None if self._first_heard is None else self._first_heard - started
        self.journal.counters[outcome] += 1
        seconds = self._loop.time() - started
        done = Exchange(frame, self._received, delay, seconds, outcome, request.name)
        self.journal.exchanges.append(done)
        if _LOGGER.isEnabledFor(logging.DEBUG):
            sent, received = done.shown(frame), done.shown(self._received)
            _LOGGER.debug("%s: %s -> %s (%s)", self.name, sent, received, outcome)

        if outcome == "ok":
            self.answered_at, self.silent_since = self._loop.time(), None
            self.unanswered = 0
            return answer
        if self.lost:
            raise self.lost.with_traceback(None)
        self.unanswered += 1
        if self.silent_since is None:
            self.silent_since = started
        raise NoReplyError(outcome, setting=request.name)

    def data_received(self, data: bytes) -> None:
        """Match what arrives against the request in progress."""
        now = self._last_heard = self._loop.time()
        self._count += len(data)
        if self._count > _FLOOD:
            self._lose("port_flooded")
            # Not at once: this may run before `open` has the transport.
            self._loop.call_soon(self._hang_up)
            return
        if self._pending is None or self._waiter is None or self._waiter.done():
            return
        if self._first_heard is None:
            self._first_heard = now

        request, address = self._pending
        received = self._received + data
        self._received = received[-_BUFFER:]
        before = self._match
        self._match = framing.match(request, address, received[-4 * _BUFFER :])
        if self._match.progress is Progress.STARTED:
            later = max(self._deadline, now + self._patience(request))
            self._deadline = min(later, self._last_chance)
        elif self._match.progress is Progress.ENOUGH:
            if self._match != before:
                self._wait_until(now + request.quiet)
        elif self._match.progress is not Progress.NOTHING:
            self._wake()

    def connection_lost(self, exc: Exception | None) -> None:
        """End the exchange in progress."""
        self._lose("port_lost")

    def _hang_up(self) -> None:
        if hasattr(self, "_transport"):
            self._transport.abort()

    def _check_deadline(self) -> None:
        if self._timer and self._deadline > self._timer.when():
            self._wait_until(self._deadline)
        else:
            self._wake()

    def _lose(self, reason: str) -> None:
        self.lost = self.lost or ConnectionLostError(reason, port=self.name)
        self._wake()

    def _wake(self) -> None:
        if self._waiter and not self._waiter.done():
            self._waiter.set_result(None)
