"""Since when a reason has held, and the end of a hold that has a time limit."""

from collections.abc import Callable
import time
from typing import NamedTuple

from ..session.memory import BacklightMemory
from ..session.tasks import Tasks, Timer
from ..wishes import Reason, automatic_target, wanted

KEY = "backlight_reason"


class Why(NamedTuple):
    """Why the backlight is as it is. The listener hears of it as `KEY`."""

    reason: Reason
    since: float  # Unix time.
    ends: float | str | None  # Unix time, or a word such as "daybreak".
    automatic_level: float | None  # Percent.


class ReasonClock:
    """For one monitor or one group. `hold_ended` is called when it has ended one."""

    def __init__(
        self, wishes: BacklightMemory, tasks: Tasks, hold_ended: Callable[[], None]
    ) -> None:
        self._wishes = wishes
        self._hold_ended = hold_ended
        self._timer = Timer(tasks)
        self._timed_hold: float | None = None

    @property
    def why(self) -> Why:
        """Return the reason for the level, since when that holds, and until when."""
        wishes, now = self._wishes, time.time()
        target, automatic = wanted(wishes, now), automatic_target(wishes, now)
        percent = automatic and automatic.level and round(100 * automatic.level, 1)
        since = wishes.held_at if target.reason is Reason.HELD else wishes.reason_since
        return Why(target.reason, since, target.ends, percent or None)

    def review(self) -> None:
        """Follow the wishes, which may have changed."""
        wishes, now = self._wishes, time.time()
        if (reason := wanted(wishes, now).reason) != wishes.reason:
            wishes.reason, wishes.reason_since = reason.value, now
        if (held_at := wishes.held and wishes.held_at) == self._timed_hold:
            return
        self._timed_hold = held_at
        if held_at and (limit := wishes.hold_seconds):
            self._timer.start(min(held_at + limit - now, limit), self._end_hold)
        else:
            self._timer.cancel()

    async def _end_hold(self) -> None:
        self._wishes.end_hold()
        self._hold_ended()
