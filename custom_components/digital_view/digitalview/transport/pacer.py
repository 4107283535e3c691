"""Exchanges with one board, at the pace that it turns out to need."""

import asyncio
from contextlib import suppress
from dataclasses import replace
import math

from ..errors import NoReplyError
from ..protocol.commands import HELLO, MAKER
from ..protocol.framing import BROADCAST
from ..protocol.grammar import CONTROLLER, PATIENCE, PIECES, Request
from .probes import bad_checksum
from .timing import AUTOMATIC, SAFE_GAP, SLOWEST, TRIES, FixedTiming, Timing
from .wire import Then, Waits, Wire

_GAPS = (0.0, 0.01, 0.02, 0.04, 0.07, 0.1)  # The ones that are tried.
_CAREFUL_REQUESTS = 6  # Requests that keep the safe gap, after a hasty one was missed.
_SHORTEST_DOZE = 0.4  # Seconds. No shorter quiet is taken to make a board doze.
_AWAKE_BETWEEN_POLLS = (
    4.5  # Seconds. A board that stays awake so long does so between two polls.
)
_LONGEST_DELAY = 1.5
_IN_ENVELOPE = 0.102  # Seconds that the envelope takes to ask its controller (P).
_OTHER_UNITS = 0.32  # Seconds for fifteen more to answer a broadcast in turn (P).
_SLOW_REPLY_EXPIRY = (
    3600.0  # Seconds without a slow reply, after which the last is forgotten.
)


class Pacer:
    """Owns a board's `Timing`, and learns it from every exchange.

    A board that needs no gap, answers at once and never dozes loses no time.
    """

    def __init__(
        self,
        address: int | None,
        timing: Timing | None = None,
        fixed: FixedTiming = AUTOMATIC,
        *,
        hello: Request = HELLO,
        wary: bool = False,
    ) -> None:
        self.timing = timing or Timing()
        self.doubts_gap = timing is None  # The gap is worth measuring.
        self.late_replies = 0
        self._address = address
        self._fixed = fixed
        self._hello = hello  # A harmless question that it answers.
        self._time = asyncio.get_running_loop().time
        self._careful = 0
        self._wary = wary or self.timing.dozes  # The board may doze.
        self._awake_for = (
            _SHORTEST_DOZE  # The longest quiet that it has stayed awake through.
        )
        self._misses = 0  # In a row, of requests that it should have answered.
        self._woken = 0  # Times in a row that it took a wake-up call.
        self._asked_at = self._heeded_at = -math.inf
        self._slow_at = self._time()
        self._slowest_since = 0.0

    async def ask(
        self, wire: Wire, request: Request, then: Then | None = None
    ) -> bytes:
        """Make one exchange or a series, after a wake-up call if it may be dozing."""
        now = self._time()
        # What it did not answer may have been no command to it, and let it doze off.
        quiet, idle = now - self._asked_at, now - self._heeded_at
        # On a mere suspicion, not where it would much slow the polls of an outage.
        early = request.via == CONTROLLER and self._misses < 4
        worth_it = early or self.timing.delay > _SHORTEST_DOZE
        may_doze = self.timing.dozes or (self._wary and worth_it)
        may_doze = may_doze and idle > self._awake_for
        if may_doze and wire.guard.allows(self._hello, self._address):
            return await self._wake_and_ask(wire, request, quiet)
        return await self._ask(wire, request, quiet, then)

    async def check_speed(self, wire: Wire, request: Request = HELLO) -> None:
        """Try for the answer without which the wire's guard holds a request back."""
        if wire.guard.is_open:
            return
        address = self._address
        if address is None:
            probes = [self._hello] * 2
        elif address != BROADCAST and wire.guard.allows(MAKER.query(), address):
            probes = [MAKER.query(), bad_checksum(address)]
        else:
            address, probes = BROADCAST, [MAKER.query(), HELLO]
            # A monitor that ignores these two may still hear another, as in standby.
            if request.name not in (probe.name for probe in probes):
                probes.append(bad_checksum(address))
        for probe in probes[-1:] if request.may_be_silent else probes:
            if not wire.guard.is_open:
                with suppress(NoReplyError):
                    await self._exchange(wire, probe, address, 0.0)
        if address != self._address and wire.guard.is_open:
            await asyncio.sleep(_OTHER_UNITS)

    async def measure_gap(self, wire: Wire) -> None:
        """Find the shortest gap after which it answers. Raise if it never does."""
        await self._prime(wire)
        self.doubts_gap = False
        if self._fixed.gap is not None:
            return
        # Beside a long delay, a shorter gap gains less than it takes to find.
        gaps = _GAPS[:1] if self.timing.delay > _SHORTEST_DOZE else _GAPS
        for gap in gaps:
            if await self._works_with(wire, gap):
                break
        else:
            gap = _GAPS[-1]
        self.timing = replace(self.timing, gap=round(gap * 1.25, 4))
        self._careful, self.doubts_gap = 0, False

    async def _prime(self, wire: Wire) -> None:
        """Get an answer, and learn from it how long one takes."""
        patient = replace(self._hello, patience=max(SLOWEST, self._fixed.patience or 0))
        for tries_left in reversed(range(TRIES)):
            try:
                if tries_left == TRIES - 1:
                    await self._ask(wire, patient, self._time() - self._asked_at)
                else:
                    await self.ask(wire, patient)
            except NoReplyError:
                if not tries_left:
                    raise
            else:
                self._note_delay(wire.delay)
                return

    async def _works_with(self, wire: Wire, gap: float) -> bool:
        # Deafness strikes again and again, and a fault of the line only now and then.
        hits = misses = trailers = 0
        while hits < 2 + 2 * misses:
            waits = Waits(gap, self._brief(wire) + 0.05, self._came_late)
            try:
                self._asked_at = self._time()
                answer = await wire.exchange(self._hello, self._address, waits)
            except NoReplyError:
                misses += 1
                self._careful = _CAREFUL_REQUESTS
                await self._prime(wire)
                if misses == 2:
                    return False
            else:
                hits, self._heeded_at = hits + 1, self._asked_at
                trailers += len(wire.received) > len(self._hello.payload + answer)
        # A board that adds a line end or a prompt may be deaf until it has.
        return bool(gap) or self._address is not None or trailers < 2

    async def _wake_and_ask(self, wire: Wire, request: Request, quiet: float) -> bytes:
        awake = False

        def was_awake(_: object = None) -> None:
            nonlocal awake
            awake = True
            self._stayed_awake(quiet)

        # Not its whole patience, or the board might doze off again meanwhile.
        patience = max(wire.probe_gap, min(self._brief(wire), 0.75 * _SHORTEST_DOZE))
        is_hello = request.payload == self._hello.payload
        with suppress(NoReplyError):
            waits = Waits(self._gap, patience, was_awake)
            answer = await wire.exchange(self._hello, self._address, waits)
            was_awake()
            if is_hello:
                self._asked_at = self._heeded_at = self._time()
                return answer
        answer = await self._ask(wire, request, 0.0)
        if awake:
            self._woken = 0
        elif not is_hello and quiet < math.inf:
            self._woken += 1
            if self._woken > 1:
                self.timing = replace(self.timing, dozes=True)
        return answer

    async def _ask(
        self, wire: Wire, request: Request, quiet: float, then: Then | None = None
    ) -> bytes:
        if not wire.guard.allows(request, self._address):
            await self.check_speed(wire, request)
            quiet = 0.0
        return await self._exchange(wire, request, self._address, quiet, then)

    async def _exchange(
        self,
        wire: Wire,
        request: Request,
        address: int | None,
        quiet: float,
        then: Then | None = None,
    ) -> bytes:
        gap, now = self._gap, self._time()
        hasty = max(now - wire.last_heard, gap) < SAFE_GAP
        self._asked_at, self._careful = now, max(self._careful - 1, 0)
        # The board's delay may be a pause within the reply, such as after the echo.
        pauses = request.quiet < self.timing.delay and self._address is None
        pause = min(self._brief(wire), PIECES) if pauses else 0.0
        waits = Waits(gap, self._patience(wire, request), self._came_late, pause)

        def go_on(answer: bytes) -> Request | None:
            nonlocal quiet, hasty
            if following := then and then(answer):
                self._heeded(quiet)
                self._asked_at, quiet, hasty = wire.last_heard, 0.0, True
            return following

        try:
            answer = await wire.exchange(request, address, waits, then and go_on)
        except NoReplyError:
            if not request.may_be_silent:
                self._missed(quiet, hasty=hasty)
            raise
        self._heeded(quiet)
        if request.patience <= PATIENCE:  # The others take their time by right.
            self._note_delay(wire.delay)
        return answer

    def _missed(self, quiet: float, *, hasty: bool) -> None:
        self._misses += 1
        if hasty:
            self._careful, self.doubts_gap = _CAREFUL_REQUESTS, True
        if quiet > _SHORTEST_DOZE:
            self._wary, self._awake_for = True, _SHORTEST_DOZE

    def _heeded(self, quiet: float) -> None:
        self._heeded_at, self._misses = self._asked_at, 0
        self._stayed_awake(quiet)

    def _stayed_awake(self, quiet: float) -> None:
        if self._awake_for < quiet < math.inf:
            self._awake_for = quiet
            if quiet > _AWAKE_BETWEEN_POLLS and self.timing.dozes:
                self.timing = replace(self.timing, dozes=False)

    def _came_late(self, delay: float) -> None:
        self.late_replies += 1
        self._note_delay(delay)

    def _note_delay(self, seconds: float) -> None:
        known, now = self.timing.delay, self._time()
        delay = min(seconds, _LONGEST_DELAY)
        self._slowest_since = max(self._slowest_since, delay)
        # With room for jitter, or each reply would be worth storing.
        slower = delay > known * 1.05 + 0.05
        if slower or now - self._slow_at > _SLOW_REPLY_EXPIRY:
            if slower or self._slowest_since < known / 2 - 0.05:
                self.timing = replace(self.timing, delay=round(self._slowest_since, 2))
            self._slow_at, self._slowest_since = now, 0.0

    @property
    def _gap(self) -> float:
        if self._fixed.gap is not None:
            return self._fixed.gap
        return max(self.timing.gap, SAFE_GAP if self._careful else 0.0)

    def _brief(self, wire: Wire) -> float:
        """Return the patience that is just enough for its slowest reply so far."""
        delay = max(self.timing.delay, 0.0 if self._address is None else _IN_ENVELOPE)
        return self._fixed.patience or delay * 1.1 + 0.1 + wire.slack / 3

    def _patience(self, wire: Wire, request: Request) -> float:
        brief = self._brief(wire)
        if request.may_be_silent:
            return brief
        if self._fixed.patience and request.patience <= PATIENCE:
            return brief
        once = 0.0 if request.repeatable else SLOWEST
        return max(request.patience + wire.slack, brief, once)
