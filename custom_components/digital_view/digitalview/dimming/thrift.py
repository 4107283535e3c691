"""How many writes automatic dimming may spend on a change of level. No I/O.

Each write may wear the board's memory. Its maker allows about 900 a day (P).
"""

from collections import deque
from collections.abc import Callable

_DAY = 86400.0
_NO_MORE_FADES = 90  # Writes in the last 24 hours.
_NO_MORE_WHIMS = 460
_FADE_STEP = 0.02  # Of lightness.
_LONGEST_FADE = 6  # Writes.


class Thrift:
    """Owns the times of the last day's writes."""

    def __init__(self, time: Callable[[], float]) -> None:
        self._time = time
        self._writes: deque[float] = deque()

    @property
    def is_spent(self) -> bool:
        """Tell whether only a move towards the day's or night's own level may go."""
        return self._count() >= _NO_MORE_WHIMS

    def spend(self, distance: float) -> int:
        """Return the writes for a move over so much lightness, and count them."""
        most = _LONGEST_FADE if self._count() < _NO_MORE_FADES else 1
        writes = min(max(int(distance / _FADE_STEP), 1), most)
        self._writes.extend([self._time()] * writes)
        return writes

    def _count(self) -> int:
        since = self._time() - _DAY
        while self._writes and self._writes[0] < since:
            self._writes.popleft()
        return len(self._writes)
