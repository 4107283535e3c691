"""How much may be written to a monitor unasked.

Each write may wear the board's memory. Its maker allows about 900 a day (P).
"""

from typing import NamedTuple

from ..frozen import EMPTY, Map
from ..records import Time

HOUR, DAY = 3600.0, 86400.0

FADE_WRITE_LIMIT = 90  # After so many writes in 24 hours, changes come without a fade.
DAILY_WRITE_LIMIT = 460

_FADE_STEP = 0.02  # Of lightness.
_LONGEST_FADE = 6  # Writes.

# So many holds that are ended within so many seconds are no person's doing.
_LOOPS = ((8, 20.0), (60, HOUR))
_FIRST_PAUSE, _LONGEST_PAUSE = 10.0, 600.0
LOOP_RESET_SECONDS = 1800.0

# A setting that is undone so often within so many seconds keeps changing back.
_RELAPSES = ((15, 180.0), (40, HOUR))
_ON_TRIAL = (3, 600.0)  # The same, just after a stop.
_STOP = HOUR  # For so long the setting is then left alone.


class Writes(NamedTuple):
    """The writes of one hour."""

    since: Time
    number: int


class Budget(NamedTuple):
    """One count for automatic dimming, night vision and undoing a change or a cut."""

    writes: tuple[Writes, ...] = ()
    resumes: tuple[float, ...] = ()  # When holds were ended on request.
    pause: float = 0.0
    paused_until: float = 0.0
    undos: Map[str, tuple[float, ...]] = EMPTY
    stopped_until: Map[str, float] = EMPTY

    @staticmethod
    def not_stored() -> tuple[str, ...]:
        """Return the fields that a restart forgets."""
        return ("resumes", "pause", "paused_until", "undos", "stopped_until")
