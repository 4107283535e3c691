"""How much we may write to a monitor unasked. No I/O.

Each write may wear the board's memory. Its maker allows about 900 a day (P).
"""

from collections import defaultdict, deque
from collections.abc import Callable

DAY = 86400.0

_FADES_UP_TO = 90  # Writes in the last 24 hours.
_CLOUDS_UP_TO = 460
_FADE_STEP = 0.02  # Of lightness.
_LONGEST_FADE = 6  # Writes.

# So many holds that are ended within so many seconds are no person's doing.
_FIGHTS = ((8, 20.0), (60, 3600.0))
_FIRST_PAUSE, _LONGEST_PAUSE = 10.0, 600.0
_TRUCE = 1800.0  # Seconds without another, after which the fight is over.

# A setting that is undone so often within so many seconds keeps changing back.
_RELAPSES = ((15, 180.0), (40, 3600.0))
_ON_TRIAL = (3, 600.0)  # The same, just after a stop.
_STOP = 3600.0  # Seconds for which it is then left alone.


class Tally:
    """Counts what has happened in the last 24 hours."""

    def __init__(self, time: Callable[[], float]) -> None:
        self._time = time
        self._times: deque[float] = deque()

    def add(self, count: int = 1) -> None:
        """Count some more."""
        self._times.extend([now := self._time()] * count)
        while self._times[0] < now - DAY:
            self._times.popleft()

    def has_reached(self, count: int, seconds: float = DAY) -> bool:
        """Tell whether there were so many in the last seconds."""
        times = self._times
        return len(times) >= count and times[-count] >= self._time() - seconds


class WriteBudget:
    """One count for automatic dimming, night vision and undoing a change or a cut."""

    def __init__(self, time: Callable[[], float]) -> None:
        self.writes = Tally(time)
        self._time = time
        self._resumes = Tally(time)
        self._pause = 0.0
        self._paused_until = 0.0
        self._undos: defaultdict[str, Tally] = defaultdict(lambda: Tally(time))
        self._stopped_until: dict[str, float] = {}

    @property
    def is_spent(self) -> bool:
        """Tell whether only a move towards the day's or night's own level may go."""
        return self.writes.has_reached(_CLOUDS_UP_TO)

    def writes_for(self, distance: float) -> int:
        """Return how many writes a move over so much lightness may take."""
        most = 1 if self.writes.has_reached(_FADES_UP_TO) else _LONGEST_FADE
        return min(max(int(distance / _FADE_STEP), 1), most)

    @property
    def is_fought(self) -> bool:
        """Tell whether something keeps setting a level and resuming dimming."""
        return bool(self._pause) and self._resumes.has_reached(1, _TRUCE)

    @property
    def is_paused(self) -> bool:
        """Tell whether the automatic level has to wait, because of such a fight."""
        return self._time() < self._paused_until

    def hold_ended(self) -> None:
        """Count a hold that was ended on request. In a fight, each waits longer."""
        if self.is_paused:
            return
        fought = self.is_fought
        self._resumes.add()
        if fought or any(self._resumes.has_reached(*fight) for fight in _FIGHTS):
            longer = min(2 * self._pause, _LONGEST_PAUSE)
            self._pause = longer if fought else _FIRST_PAUSE
            self._paused_until = self._time() + self._pause
        else:
            self._pause = 0.0

    def may_undo(self, key: str) -> bool:
        """Count a change of one setting, and tell whether it is still worth undoing."""
        if self.is_stopped(key):
            return False
        (undos := self._undos[key]).add()
        limits = (_ON_TRIAL,) if key in self.relapsing else _RELAPSES
        if self.is_spent or any(undos.has_reached(*limit) for limit in limits):
            self._stopped_until[key] = self._time() + _STOP
        return not self.is_stopped(key)

    def is_stopped(self, key: str) -> bool:
        """Tell whether changes of a setting are not being undone just now."""
        return self._time() < self._stopped_until.get(key, 0.0)

    @property
    def relapsing(self) -> list[str]:
        """Return the settings that are stopped, or have yet to hold after a stop."""
        since = self._time() - _ON_TRIAL[1]
        return [key for key, until in self._stopped_until.items() if until > since]

    def forget_undos(self, *keys: str) -> None:
        """Give some settings a fresh start, or all of them."""
        for key in keys or list(self._undos):
            self._undos.pop(key, None)
            self._stopped_until.pop(key, None)
