"""How bright it is, and whether it is night: by a sensor, or by the sun. No I/O."""

from collections.abc import Callable
from itertools import pairwise
import math
import time

from ..session.budget import Tally
from ..wishes import Wishes
from .lux_filter import CALM, DAWN, LuxFilter

# For a Unix time, the degrees of the sun's centre above the horizon, before refraction.
Sun = Callable[[float], float]

_HORIZON = -0.833  # Sunset and sunrise.
# From the end of civil twilight to a sun that is lower than any midnight's at 70°.
_DARK, _BRIGHT = -6.0, 3.0
_GLANCE = 600  # Seconds between two looks at the sun of the past.
_LOOK_BACK = 2 * 86400
# A lamp that goes on and off must not wear the board out by turning night into day.
# After so many daybreaks in 24 hours, the next takes so many seconds of light.
_QUICK_DAWNS, _SLOW_DAWN = 12, 3600.0


def _between(low: float, high: float, value: float) -> float:
    return min(max((value - low) / (high - low), 0.0), 1.0)


class Daylight:
    """Keeps `night` in the wishes. `share` runs from 0 in the dark to 1 in full day."""

    def __init__(
        self,
        wishes: Wishes,
        sun: Sun,
        sensor: LuxFilter | None,
        clock: Callable[[], float],
    ) -> None:
        self.share: float | None = None  # Unknown while it waits for a sensor.
        self._wishes = wishes
        self._sun = sun
        self._sensor = sensor
        self._clock = clock
        self._by_sun = sensor is None
        self._dawns = Tally(clock)
        self._bright_since: float | None = None
        if sensor:
            sensor.start_afresh()

    def start_afresh(self) -> None:
        """Forget what it was, and do not wait for a sensor that has no reading."""
        self._wishes.night = None
        self._by_sun = not (self._sensor and self._sensor.start_afresh())

    def look(self) -> None:
        """Bring `share` and `night` up to date."""
        sensor = self._sensor
        if sensor and (lux := sensor.settle()) is not None:
            self._by_sun = False
            self._read(sensor, lux)
        elif self._by_sun or (sensor and sensor.is_lost):
            elevation, self._by_sun = self._sun(time.time()), True
            self.share = _between(_DARK, _BRIGHT, elevation)
            self._wishes.night = elevation < _HORIZON
        self._wishes.by_sensor = not self._by_sun

    def has_dawned(self, since: float) -> bool:
        """Tell whether the sun has risen since a time. A sensor's past is unknown."""
        if self._sensor:
            return False
        until = int(min(time.time(), since + _LOOK_BACK))
        moments = (*range(int(since), until, _GLANCE), until)
        nights = (self._sun(moment) < _HORIZON for moment in moments)
        return (True, False) in pairwise(nights)

    def _read(self, sensor: LuxFilter, lux: float) -> None:
        dark, bright, wishes = sensor.dark, sensor.bright, self._wishes
        # The eye goes by ratios, so 100 lx lies half-way from 10 to 1,000.
        self.share = _between(*map(math.log, (dark, bright, max(lux, dark))))
        calm, long = sensor.extremes(CALM), sensor.extremes(DAWN)
        light = long is not None and long[0] > math.sqrt(dark * bright)
        now = self._clock()
        self._bright_since = (self._bright_since or now) if light else None
        if wishes.night is None:
            wishes.night = lux < dark
        elif calm and calm[1] < dark:
            wishes.night = True
        elif wishes.night and self._bright_since:
            wait = _SLOW_DAWN - DAWN if self._dawns.has_reached(_QUICK_DAWNS) else 0.0
            if now >= self._bright_since + wait:
                wishes.night = False
                self._dawns.add()
