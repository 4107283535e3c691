"""How much may be written to a monitor unasked.

Each write may wear the board's memory. Its maker allows about 900 a day (P).
"""

import math
from typing import NamedTuple

from ..frozen import EMPTY, Map
from ..records import Time

HOUR, DAY = 3600.0, 86400.0

FADE_WRITE_LIMIT = 90  # After so many writes in 24 hours, changes come without a fade.
DAILY_WRITE_LIMIT = 460

_FADE_STEP = 0.02  # Of lightness.
_LONGEST_FADE = 6  # Writes.

HARMLESS_REPEATS = 8  # Any more, and an automation is taken to be in a loop.
# So many holds that are ended within so many seconds are no person's doing.
_LOOPS = ((HARMLESS_REPEATS, 20.0), (60, HOUR))
_FIRST_PAUSE, _LONGEST_PAUSE = 10.0, 600.0
LOOP_RESET_SECONDS = 1800.0

# A setting that is undone so often within so many seconds keeps changing back.
_RELAPSES = ((15, 180.0), (40, HOUR))
_RELAPSES_AFTER_STOP = (3, 600.0)  # The same, just after a stop.
_STOP = HOUR  # For so long the setting is then left alone.


class Writes(NamedTuple):
    """The writes of one hour."""

    since: Time
    number: int


class Brake(NamedTuple):
    """Slows down an automation that is in a loop: each pause is twice the last."""

    since: float = -math.inf  # When the last pause began.
    pause: float = 0.0

    @property
    def until(self) -> float:
        """Return when the last pause ends."""
        return self.since + self.pause

    def is_on(self, now: float) -> bool:
        """Tell whether a loop has had to be slowed down lately."""
        return now < self.since + LOOP_RESET_SECONDS

    def applied(self, now: float) -> "Brake":
        """Begin a pause."""
        doubled = min(2 * self.pause, _LONGEST_PAUSE)
        return Brake(now, doubled if self.is_on(now) else _FIRST_PAUSE)


class Budget(NamedTuple):
    """One count for automatic dimming, night vision and undoing a change or a cut."""

    writes: tuple[Writes, ...] = ()
    resumes: tuple[float, ...] = ()  # When holds were ended on request.
    brake: Brake = Brake()  # Against setting a level and resuming, over and over.
    undos: Map[str, tuple[float, ...]] = EMPTY
    stopped_until: Map[str, float] = EMPTY

    @staticmethod
    def not_stored() -> tuple[str, ...]:
        """Return the fields that a restart forgets."""
        return ("resumes", "brake", "undos", "stopped_until")

    def spent(self, now: float) -> int:
        """Return the writes of the last 24 hours, to the next whole hour."""
        return sum(one.number for one in self.writes if one.since > now - DAY - HOUR)

    def is_spent(self, now: float) -> bool:
        """Tell whether only a move towards the day's or night's own level may go."""
        return self.spent(now) >= DAILY_WRITE_LIMIT

    def after_write(self, now: float) -> "Budget":
        """Count one more."""
        writes = [one for one in self.writes if one.since > now - DAY - HOUR]
        since, number = (
            writes.pop() if writes and writes[-1].since > now - HOUR else (now, 0)
        )
        return self._replace(writes=(*writes, Writes(since, number + 1)))

    def writes_for(self, lightness: float, now: float) -> int:
        """Return how many writes a move over so much lightness may take."""
        most = 1 if self.spent(now) >= FADE_WRITE_LIMIT else _LONGEST_FADE
        return min(max(int(lightness / _FADE_STEP), 1), most)

    def after_resume(self, now: float) -> "Budget":
        """Count a hold that was ended on request. In a loop, each waits longer."""
        if now < (brake := self.brake).until:
            return self
        resumes = (*self.resumes[-_LOOPS[-1][0] :], now)
        if brake.is_on(now) or any(_reaches(resumes, *one, now) for one in _LOOPS):
            brake = brake.applied(now)
        return self._replace(resumes=resumes, brake=brake)

    def after_relapse(self, key: str, now: float) -> "Budget":
        """Count a change of a kept setting, and stop if undoing it is of no use."""
        undos = (*self.undos.get(key, ())[-_RELAPSES[-1][0] :], now)
        limits = (_RELAPSES_AFTER_STOP,) if key in self.relapsing(now) else _RELAPSES
        stopped = self.stopped_until
        if self.is_spent(now) or any(_reaches(undos, *one, now) for one in limits):
            stopped = stopped.put(key, now + _STOP)
        return self._replace(undos=self.undos.put(key, undos), stopped_until=stopped)

    def is_stopped(self, key: str, now: float) -> bool:
        """Tell whether changes of a setting are not being undone just now."""
        return key in self.stopped_until and now < self.stopped_until[key]

    def relapsing(self, now: float) -> tuple[str, ...]:
        """Return the settings that are stopped, or have yet to hold after a stop."""
        since = now - _RELAPSES_AFTER_STOP[1]
        return tuple(key for key, until in self.stopped_until.items() if until > since)

    def without_relapses(self, *keys: str) -> "Budget":
        """Give some settings a fresh start, or all of them."""
        if not self.undos:
            return self
        keys = keys or tuple(self.undos)
        return self._replace(
            undos=self.undos.without(*keys),
            stopped_until=self.stopped_until.without(*keys),
        )


def _reaches(times: tuple[float, ...], count: int, seconds: float, now: float) -> bool:
    return len(times) >= count and times[-count] >= now - seconds
