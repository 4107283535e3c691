"""How bright it is, and whether it is night: by a light sensor, or by the sun."""

from collections import deque
from collections.abc import Callable
from itertools import pairwise
import math

from .budget import DAY

# For a Unix time, the degrees of the sun's centre above the horizon, before refraction.
Sun = Callable[[float], float]

_HORIZON = -0.833  # Sunset and sunrise.
# From the end of civil twilight to a sun that is lower than any midnight's at 70°.
_DARK, _BRIGHT = -6.0, 3.0
_SUN_SAMPLE_SECONDS = 600  # Seconds between two looks at the sun of the past.
# A lamp that goes on and off must not wear the board out by turning night into day.
# After so many daybreaks in 24 hours, the next takes so many seconds of light.
_QUICK_DAWNS, _SLOW_DAWN = 12, 3600.0

LOST_AFTER = 600.0  # Seconds without a reading, for which the last one stands.
DAWN = 300.0  # Seconds for which it must be bright before it is day.
CALM = 12.0  # A change must last 10 s, and a sensor may report its end late.

# Ratios just past a wobble of 15%: from its middle, and from one end to the other.
_WOBBLE, _WHOLE_WOBBLE = 1.2, 1.4


class LuxFilter:
    """Owns the last minutes of readings, and the one that counts."""

    def __init__(self, dark: float, bright: float, now: float) -> None:
        self.dark = dark
        self.bright = bright
        self._readings: deque[tuple[float, float]] = deque()
        self._missing_since: float | None = now
        self._lux: float | None = None

    def is_lost(self, now: float) -> bool:
        """Tell whether the sensor has been missing for too long to wait for it."""
        since = self._missing_since
        return since is not None and now - since >= LOST_AFTER

    def note(self, lux: float | None, now: float) -> None:
        """Take a reading, or None for a sensor that has none."""
        readings = self._readings
        if lux is None or not math.isfinite(lux):
            if self._missing_since is None:
                self._missing_since = now
            return
        if self.is_lost(now):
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

    def extremes(self, seconds: float, now: float) -> tuple[float, float] | None:
        """Return the lowest and highest reading of late, if there are that many."""
        if self._missing_since is not None:
            return None
        since, seen = now - seconds, []
        for at, lux in reversed(self._readings):
            seen.append(lux)
            if at <= since:
                return min(seen), max(seen)
        return None

    def settle(self, now: float) -> float | None:
        """Follow a change that has lasted, and return the reading that counts."""
        if self.is_lost(now):
            self._lux = None
        elif calm := self.extremes(CALM, now):
            low, high = calm
            # Of all that was read, the least change.
            lux = low if self._lux is None else min(max(self._lux, low), high)
            if self._lux is None or self._is_real(self._lux, lux, now):
                self._lux = lux
        return self._lux

    def _is_real(self, before: float, lux: float, now: float) -> bool:
        """Tell whether a change counts. A smaller one does, to reach an end."""
        less, more = sorted((before, lux))
        if self.dark < lux < self.bright:
            return more > less * _WHOLE_WOBBLE
        long = self.extremes(DAWN, now)
        stays = long is not None and (long[1] <= self.dark or long[0] >= self.bright)
        return stays or more > less * _WOBBLE


class Sky:
    """Turns the sun's height, or a sensor's readings, into daylight from 0 to 1."""

    def __init__(self, sensor: LuxFilter | None) -> None:
        self.sun: Sun | None = None
        self.sensor = sensor
        self._by_sun = sensor is None
        self._dawns: deque[float] = deque(maxlen=_QUICK_DAWNS)
        self._bright_since: float | None = None

    def start_afresh(self) -> None:
        """Do not wait for a sensor that has no reading."""
        self._by_sun = not (self.sensor and self.sensor.start_afresh())

    def look(
        self, now: float, unix_time: float, *, night: bool | None
    ) -> tuple[float, bool, bool] | None:
        """Return the daylight, whether it is night, and whether a sensor says so.

        None means that it is waiting for a sensor.
        """
        sensor = self.sensor
        if sensor and (lux := sensor.settle(now)) is not None:
            self._by_sun = False
            # The eye goes by ratios, so 100 lx lies half-way from 10 to 1,000.
            ends = (sensor.dark, sensor.bright, max(lux, sensor.dark))
            is_night = self._is_night(sensor, lux, now, night=night)
            return _between(*map(math.log, ends)), is_night, True
        if self.sun and (self._by_sun or (sensor and sensor.is_lost(now))):
            elevation, self._by_sun = self.sun(unix_time), True
            return _between(_DARK, _BRIGHT, elevation), elevation < _HORIZON, False
        return None

    def has_dawned(self, since: float, until: float) -> bool:
        """Tell whether the sun rose between two Unix times, if the sun counts."""
        if self.sensor or not self.sun:
            return False
        end = int(min(until, since + 2 * DAY))
        moments = (*range(int(since), end, _SUN_SAMPLE_SECONDS), end)
        return (True, False) in pairwise(self.sun(one) < _HORIZON for one in moments)

    def _is_night(
        self, sensor: LuxFilter, lux: float, now: float, *, night: bool | None
    ) -> bool:
        calm, long = sensor.extremes(CALM, now), sensor.extremes(DAWN, now)
        light = long is not None and long[0] > math.sqrt(sensor.dark * sensor.bright)
        self._bright_since = (self._bright_since or now) if light else None
        if night is None:
            return lux < sensor.dark
        if calm and calm[1] < sensor.dark:
            return True
        if night and self._bright_since:
            often = len(self._dawns) == _QUICK_DAWNS and self._dawns[0] >= now - DAY
            if now >= self._bright_since + (_SLOW_DAWN - DAWN if often else 0.0):
                self._dawns.append(now)
                return False
        return night


def _between(low: float, high: float, value: float) -> float:
    return min(max((value - low) / (high - low), 0.0), 1.0)
