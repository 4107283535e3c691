"""SearchProgress that moves with time, since a search is mostly waiting."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
import math

from ..transport.pacer import Pacer
from ..transport.wire import Wire
from .interview import LATE, Depth

# These are from the simulator, and shape nothing but the bar.
_SILENT, _SILENT_AT_ONE_RATE = 8.0, 5.0  # Seconds to give a port up.
_IN_ENVELOPE, _ENVELOPE_DELAY = 16.0, 0.1  # Seconds to ask a board, and of one answer.
_ON_PLAIN_LINE, _BYTES = 1.9, 700  # Seconds, and the bytes that come on top.
_QUESTIONS = 130
_USUAL = 0.45  # The share of all that, without the rare commands.
_TWIN = 0.22  # A further unit of a bus takes this share of the first one's time.

_TICK = 0.1
# Where it takes longer than expected, so much of the time so far is still to come.
_OVERTIME = 0.04


class SearchProgress:
    """Spreads what is left of the bar evenly over the time that is expected."""

    def __init__(
        self, report: Callable[[float], None], extra: float, *, one_rate: bool
    ) -> None:
        self._report = report
        self._time = asyncio.get_running_loop().time
        self._began = self._time()
        self._ends = (
            self._began + extra + (_SILENT_AT_ONE_RATE if one_rate else _SILENT)
        )
        self._quick = _IN_ENVELOPE  # Seconds to ask a board that answers at once.
        self._usual_delay = _ENVELOPE_DELAY
        self._questions: float = _QUESTIONS

    def found(self, wire: Wire, delay: float, depth: Depth, *, envelope: bool) -> None:
        """Take note that a board has answered, after some delay."""
        if not envelope:
            self._quick, self._usual_delay = _ON_PLAIN_LINE + _BYTES * wire.byte_time, 0
        if not depth.rare:
            self._quick, self._questions = _USUAL * self._quick, _USUAL * _QUESTIONS
        if delay > self._usual_delay + LATE / 2:
            delay = max(delay, LATE)  # The answer may be to an earlier question.
        self._expect(self._whole(delay), delay, depth)

    def found_bus(self) -> None:
        """Take note of what sounds like several units."""
        self._ends = self._time() + 2 * _IN_ENVELOPE

    def of_unit(
        self, pacer: Pacer, place: int, units: int, depth: Depth
    ) -> Callable[[float], None]:
        """Return what to call with the share of one unit's questions that is done."""
        began = self._time()

        def advance(share: float) -> None:
            whole = self._whole(delay := pacer.timing.delay)
            # The further it is, the more its own pace counts.
            left = (1 - share) * ((1 - share) * whole + self._time() - began)
            left *= _TWIN if place and not share else 1
            self._expect(left + (units - place - 1) * _TWIN * whole, delay, depth)

        return advance

    def _whole(self, delay: float) -> float:
        return self._quick + self._questions * max(delay - self._usual_delay, 0.0)

    def _expect(self, left: float, delay: float, depth: Depth) -> None:
        self._ends = self._time() + left
        if (deadline := depth.deadline) < math.inf:
            # A slow board is asked for more than the deadline allows.
            cut = deadline if delay < LATE else self._time() + left / 3
            self._ends = min(self._ends, cut)

    @asynccontextmanager
    async def moving(self) -> AsyncIterator[None]:
        """Report a share ten times a second, and 1 at the end."""
        ticking = asyncio.create_task(self._tick())
        try:
            yield
        finally:
            ticking.cancel()
            await asyncio.wait([ticking])
        self._report(1.0)

    async def _tick(self) -> None:
        done, last = 0.0, self._began
        while True:
            await asyncio.sleep(_TICK)
            now = self._time()
            left = max(self._ends - now, (now - self._began) * _OVERTIME, _TICK)
            done += (1 - done) * (now - last) / (now - last + left)
            last = now
            self._report(done)
