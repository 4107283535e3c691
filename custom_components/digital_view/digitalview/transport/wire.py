"""One open port, and one exchange at a time on it."""

import asyncio
from collections.abc import Callable
import logging
import os
from typing import NamedTuple, Self

import serialx
from serialx.descriptor_transport import DescriptorTransport

from ..errors import ConnectionLostError, NoReplyError, PortError
from ..protocol import framing
from ..protocol.framing import Progress
from ..protocol.grammar import PIECES, Request
from . import rfc2217
from .address import is_network, knows_baud, redact
from .guard import Guard, Trust
from .journal import Exchange, Journal
from .overdue import Awaited, Overdue
from .port_errors import why_not_opened
from .port_users import refuse_if_used
from .ticks import Tick

_LOGGER = logging.getLogger(__name__)

BAUD_RATES = (2400, 9600)
# Two questions any closer can reach a board of another rate as a factory reset.
PROBE_GAP = 0.05

_CONNECT_TIMEOUT = 5.0
_NETWORK_DELAY = 0.15
_LONGEST_REPLY = 3.0  # Seconds that a reply in pieces may take beyond its patience.
_BUFFER = 256
_FLOOD = 32_768  # Half a minute of 9600 baud, without a request in between.
_UNFINISHED = (Progress.NOTHING, Progress.STARTED)
_MISSES = 2  # Requests in a row without an answer, after which the speed is in doubt.
_SCOM_GAP = 5 * 10 / 9600
_CHUNK = 4096  # Bytes of one read. The transport would allocate 256 KB for each.
_QUICK = 0.05  # Seconds within which a board must answer, for a series.
_OUTCOMES = {
    Progress.COMPLETE: "ok",
    Progress.ENOUGH: "ok",
    Progress.REJECTED: "rejected",
}

# The function takes an answer, and returns the next question of a series, if there is
# one.
Then = Callable[[bytes], Request | None]


class Waits(NamedTuple):
    """How one exchange is timed."""

    gap: float = 0.0  # Seconds of quiet before the request.
    patience: float | None = None  # For the reply to start, if not the request's own.
    on_late: Callable[[float], object] | None = None  # Gets a late reply's delay.
    quiet: float = 0.0  # That ends a short reply, if longer than the request's own.


_AS_REQUESTED = Waits()


class Wire(asyncio.Protocol):
    """An open port."""

    _transport: serialx.BaseSerialTransport

    def __init__(
        self, address: str, baud: int | None, journal: Journal, trust: Trust
    ) -> None:
        self.name = redact(address)
        self.baud = baud
        self.byte_time = 10 / (baud or BAUD_RATES[0])
        self.remote = is_network(address)
        self.slack = _NETWORK_DELAY if self.remote else 0.0
        self.journal = journal
        self._sure_baud = baud if knows_baud(address) else None
        self.guard = Guard(self._sure_baud, journal, trust)
        self.lost: ConnectionLostError | None = None
        self.answered_at: float | None = None
        self.silent_since: float | None = None
        self.unanswered = 0  # Requests in a row.
        self.sent_until = 0.0
        self.last_heard = 0.0
        self.delay = 0.0  # From the last request's end to its reply's start.
        self.greeting = b""  # The first bytes that came on this connection.
        self.received = b""  # All that came since the last request.
        self._loop = asyncio.get_running_loop()
        self._overdue = Overdue()
        self._count = 0
        self._first_heard: float | None = None
        self._last_frame = self._last_sent = b""  # Without and with its padding.
        self._pending: tuple[Request, int | None] | None = None
        self._match = framing.NOTHING
        self._waiter: asyncio.Future[None] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._patience = self._quiet = 0.0
        self._started = self._deadline = self._last_chance = 0.0
        self._descriptor: int | None = None  # Of a local port.
        self._then: Then | None = None  # While a series is under way.
        self._tick: Tick | None = None
        self._caught_up_at = -1.0  # When bytes that had been waiting were last read.

    @classmethod
    async def open(
        cls, address: str, baud: int | None, journal: Journal, trust: Trust = Trust.NONE
    ) -> Self:
        """Open a port. The baud rate is None where a serial server sets it."""
        wire = cls(address, baud, journal, trust)
        if not wire.remote:
            try:
                await asyncio.to_thread(refuse_if_used, address)
            except OSError as err:
                raise PortError(why_not_opened(err, address), port=wire.name) from None
        kind = rfc2217.transport_class() if address.startswith("rfc2217://") else None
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
            why = why_not_opened(err, address)
            _LOGGER.debug("%s: not opened: %s, %s", wire.name, type(err).__name__, why)
            raise PortError(why, port=wire.name) from None
        if isinstance(transport := wire._transport, DescriptorTransport):
            transport.max_size = _CHUNK
            wire._descriptor = transport.serial.fileno()
        journal.counters["connections"] += 1
        return wire

    @property
    def seems_dead(self) -> bool:
        """Tell whether nothing on the line has answered for several requests."""
        return self.unanswered > 2

    @property
    def probe_gap(self) -> float:
        """Return the seconds between two probes, with room for what delays one."""
        # Only a board that is slower than we are can hear two as a factory reset.
        bunches = self.remote and self._sure_baud != BAUD_RATES[0]
        return 2 * PROBE_GAP + (0.15 if bunches else 0.0)

    async def close(self) -> None:
        """Close the port, and return when it is free."""
        self._lose("port_closed")
        self._transport.abort()
        await self._transport.wait_closed()

    async def exchange(
        self,
        request: Request,
        address: int | None,
        waits: Waits = _AS_REQUESTED,
        then: Then | None = None,
    ) -> bytes:
        """Send a request and return the answer after its echo.

        One that the `guard` holds back is not sent, and fails like a silent one. With
        `then`, it may begin a series, and the answer is that to its last question.
        """
        frame = framing.encode(request, address)
        gap = max(waits.gap, 0.0 if address is None else _SCOM_GAP)
        if not request.repeatable and frame == self._last_frame:
            # A doubled reply to the last step must not pass for this one's.
            gap += (len(frame) + request.width) * self.byte_time + request.quiet
        if gap:
            await self.until_quiet(gap)
        is_open = self.guard.is_open
        pause = 0.0 if is_open else self.sent_until + self.probe_gap - self._loop.time()
        if pause > 1e-5:
            await asyncio.sleep(pause)
        if self.lost:
            raise self.lost.with_traceback(None)
        if (sent := self.guard.release(request, address)) is None:
            raise NoReplyError("no_reply", setting=request.name)

        self._patience = waits.patience or request.patience + self.slack
        self._quiet = waits.quiet
        self._overdue.discard(request, address)
        self._waiter = self._loop.create_future()
        is_quick = is_open and not gap and self.delay < _QUICK and not self._overdue
        if then and self._descriptor and is_quick:
            self._then = then
            self._transport.pause_reading()
        try:
            self._send(request, address, frame, sent)
            self.journal.has_sent.set()
            await self._waiter
        finally:
            assert self._pending
            (request, _), self._pending = self._pending, None
            was_timed = self._then is None and self.last_heard > self._caught_up_at
            self._end_series()
            if self._timer:
                self._timer.cancel()
        if waits.on_late and self._match.progress in _UNFINISHED:
            self._overdue.add(
                Awaited(request, address, self.sent_until, waits.on_late, self.received)
            )
        answer = self._conclude(request)
        if was_timed:
            # From its last byte back, since the first may be an echo or noise.
            began = self.last_heard - len(self.received) * self.byte_time
            self.delay = max(began - self.sent_until, 0.0)
        return answer

    def _send(
        self, request: Request, address: int | None, frame: bytes, sent: bytes
    ) -> None:
        self._started = self._loop.time()
        self.sent_until = self._started + len(sent) * self.byte_time
        self.received, self._count, self._first_heard = b"", 0, None
        self._match, self._pending = framing.NOTHING, (request, address)
        self._last_frame, self._last_sent = frame, sent
        try:
            self._transport.write(sent)
        except (OSError, serialx.SerialException):
            self._lose("port_lost")
        if self._then:
            reply = self.delay + (len(sent) + request.width) * self.byte_time
            self._tick = Tick.join(self._loop, self.sent_until + reply, self._collect)
        else:
            self._await_reply()

    def _await_reply(self) -> None:
        self._wait_until(self.sent_until + self._patience)
        self._last_chance = self._deadline + _LONGEST_REPLY

    # A series. Waking for each byte, and a task for each reply, would be most of what
    # polling costs. So each reply is read whole at a tick, which sends the next.

    def _collect(self) -> None:
        """Go on with the series. Unless the reply is whole, wait for it as usual."""
        assert self._then
        assert self._pending
        assert self._waiter
        request, data = self._pending[0], self._read()
        found = framing.match(request, None, data)
        if found.progress is not Progress.COMPLETE or self._waiter.done():
            self._listen(data)
            return
        self.received, self._match = data[-_BUFFER:], found
        self.last_heard = self._loop.time()
        try:
            following = self._then(found.answer)
        except Exception as error:  # noqa: BLE001 - it is raised in the caller.
            self._waiter.set_exception(error)
            return
        if following is None:
            self._wake()
        else:
            self._conclude(request)
            self._send(following, None, following.payload, following.payload)

    def _read(self) -> bytes:
        assert self._descriptor
        try:
            return b"" if self.lost else os.read(self._descriptor, _CHUNK)
        except OSError:
            return b""  # The transport finds out itself whether the port is gone.

    def _listen(self, data: bytes) -> None:
        """Make an ordinary exchange of the one that is under way."""
        self._end_series()
        self._await_reply()
        if data:
            self.data_received(data)
            self._caught_up_at = self.last_heard

    def _end_series(self) -> None:
        if self._then and self._tick:
            self._tick.leave(self._collect)
            self._then = self._tick = None
            self._transport.resume_reading()

    def hurry(self) -> None:
        """End a series, and give a request that may be silent only what it needs."""
        if self._then and self._match is framing.NOTHING:
            self._listen(self._read())
        if self._pending is None or self._match.progress is not Progress.NOTHING:
            return
        request, address = self._pending
        # On a bus, a late answer would collide with the next command.
        if request.may_be_silent and address is None:
            answer_time = (len(request.payload) + request.width) * self.byte_time
            self._wait_until(min(self._deadline, self.sent_until + answer_time))

    async def until_quiet(self, seconds: float) -> None:
        """Wait until nothing has come for so long, but not for ever."""
        give_up = self._loop.time() + seconds + 0.25
        while True:
            wait = min(self.last_heard + seconds, give_up) - self._loop.time()
            if wait < 1e-5:
                return
            await asyncio.sleep(wait)

    def _wait_until(self, deadline: float) -> None:
        if self._timer:
            self._timer.cancel()
        self._deadline = deadline
        self._timer = self._loop.call_at(deadline, self._check_deadline)

    def _conclude(self, request: Request) -> bytes:
        (progress, answer), frame, started = self._match, self._last_sent, self._started
        outcome = _OUTCOMES.get(progress) or (
            self.lost.reason if self.lost else "no_reply"
        )
        delay = None if self._first_heard is None else self._first_heard - started
        self.journal.counters[outcome] += 1
        now = self._loop.time()
        done = Exchange(
            frame, self.received, delay, now - started, outcome, request.name
        )
        self.journal.exchanges.append(done)
        if _LOGGER.isEnabledFor(logging.DEBUG):
            sent, received = done.shown(frame), done.shown(self.received)
            _LOGGER.debug("%s: %s -> %s (%s)", self.name, sent, received, outcome)

        if outcome == "ok":
            self.answered_at, self.silent_since = now, None
            self.unanswered = 0
            if answer and not request.for_telnet:  # An echo alone proves nothing.
                self.guard.monitor_answered()
            return answer
        if self.lost:
            raise self.lost.with_traceback(None)
        self.unanswered += 1
        missed = progress in _UNFINISHED and not request.may_be_silent
        if missed and self.unanswered >= _MISSES:
            self.guard.monitor_lost()
        if self.silent_since is None:
            self.silent_since = started
        raise NoReplyError(outcome, setting=request.name)

    def data_received(self, data: bytes) -> None:
        """Match what arrives against the request in progress."""
        try:
            self._receive(data)
        except Exception as error:  # noqa: BLE001 - a new connection starts afresh.
            self.journal.log_unexpected(self.name, error)
            self._give_up("port_lost")

    def _receive(self, data: bytes) -> None:
        now = self.last_heard = self._loop.time()
        self._count += len(data)
        if self._count > _FLOOD:
            self._give_up("port_flooded")
            return
        if len(self.greeting) < _BUFFER:
            self.greeting += data[:_BUFFER]
        received = self.received + data
        self.received = received[-_BUFFER:]
        if self._overdue and self._overdue.hear(data[-_BUFFER:], now):
            self.silent_since = None
            self.guard.monitor_answered()
        if not self.guard.is_open and framing.senders(self.received):
            self.guard.monitor_answered()  # A NAK has checksums too.
        if self._pending is None or self._waiter is None or self._waiter.done():
            return
        if self._first_heard is None:
            self._first_heard = now
        self._follow(*self._pending, received[-4 * _BUFFER :])

    def _follow(self, request: Request, address: int | None, received: bytes) -> None:
        now, before = self.last_heard, self._match
        # A board that echoes every byte may put the padding before its answer.
        received = received.replace(self._last_sent, self._last_frame, 1)
        self._match = framing.match(request, address, received)
        if self._match.progress is Progress.STARTED:
            later = max(self._deadline, now + max(self._patience, PIECES))
            self._deadline = min(later, self._last_chance)
        elif self._match.progress is Progress.ENOUGH:
            if self._match != before:
                self._wait_until(now + max(request.quiet, self._quiet))
        elif self._match.progress is not Progress.NOTHING:
            self._wake()
        elif before.progress is Progress.STARTED:
            self._wait_until(self.sent_until + self._patience)  # The data was no reply.

    def connection_lost(self, exc: Exception | None) -> None:
        """End the exchange in progress."""
        self._lose("port_lost")

    def _give_up(self, reason: str) -> None:
        self._lose(reason)
        # Not at once: this may run before `open` has the transport.
        self._loop.call_soon(self._hang_up)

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
