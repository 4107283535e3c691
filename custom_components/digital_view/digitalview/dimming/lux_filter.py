"""A light sensor's readings, without their flashes and their wobble. No I/O."""

from collections import deque
from collections.abc import Callable
import math

LOST_AFTER = 600.0  # Seconds without a reading, for which the last one stands.
DAWN = 300.0  # Seconds for which it must be bright before it is day.
CALM = 12.0  # A change must last 10 s, and a sensor may report its end late.

# Ratios just past a wobble of 15%: from its middle, and from one end to the other.
_WOBBLE, _WHOLE_WOBBLE = 1.2, 1.4


class LuxFilter:
    """Owns the last minutes of readings, and the one that counts."""

    def __init__(self, dark: float, bright: float, time: Callable[[], float]) -> None:
        self.dark = dark
        self.bright = bright
        self._time = time
        self._readings: deque[tuple[float, float]] = deque()
        self._missing_since: float | None = time()
        self._lux: float | None = None

    @property
    def is_lost(self) -> bool:
        """Tell whether the sensor has been missing for too long to wait for it."""
        since = self._missing_since
        return since is not None and self._time() - since >= LOST_AFTER

    def note(self, lux: float | None) -> None:
        """Take a reading, or None for a sensor that has none."""
        now, readings = self._time(), self._readings
        if lux is None or not math.isfinite(lux):
            if self._missing_since is None:
                self._missing_since = now
            return
        if self.is_lost:
            readings.clear()
            self._lux = None
        self._missing_since = None
        readings.append((now, max(lux, 0.0)))
        while len(readings) > 1 and readings[1][0] <= now - DAWN:
            readings.popleft()

    def start_afresh(self) -> bool:
        """Let the present reading count at once, and tell whether there is one."""
        self._lux = self._readings[-1][1] if self._missing_since is None else None
        return self._lux is not None

    def extremes(self, seconds: float) -> tuple[float, float] | None:
        """Return the lowest and highest reading of late, if there are that many."""
        if self._missing_since is not None:
            return None
        since, seen = self._time() - seconds, []
        for at, lux in reversed(self._readings):
            seen.append(lux)
            if at <= since:
                return min(seen), max(seen)
        return None

    def settle(self) -> float | None:
        """Follow a change that has lasted, and return the reading that counts."""
        if self.is_lost:
            self._lux = None
        elif calm := self.extremes(CALM):
            low, high = calm
            # Of all that was read, the least change.
            lux = low if self._lux is None else min(max(self._lux, low), high)
            if self._lux is None or self._is_real(self._lux, lux):
                self._lux = lux
        return self._lux

    def _is_real(self, before: float, lux: float) -> bool:
        """Tell whether a change counts. A smaller one does, to reach an end."""
        less, more = sorted((before, lux))
        if self.dark < lux < self.bright:
            return more > less * _WHOLE_WOBBLE
        long = self.extremes(DAWN)
        stays = long is not None and (long[1] <= self.dark or long[0] >= self.bright)
        return stays or more > less * _WOBBLE
