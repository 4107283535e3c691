"""Polling monitors in step, since waking the process costs more than a question."""

from dataclasses import dataclass

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN
from .digitalview import POLL_INTERVAL

_COHORTS: HassKey[list[Cohort]] = HassKey(f"{DOMAIN}_cohorts")
_SIZE = 20  # Any more at once would hold up the event loop.


@dataclass(slots=True)
class Cohort:
    """Monitors whose rounds begin at the same moment."""

    second: int  # Within the interval.
    fraction: float  # Of that second.
    members: int = 0

    def rest(self, now: float) -> float:
        """Return the whole seconds from this one to that of the next round."""
        if self.members == 1:
            self.second = int(now)
        return POLL_INTERVAL - (int(now) - self.second) % POLL_INTERVAL

    def leave(self) -> None:
        """Make room for another monitor."""
        self.members -= 1


def join_cohort(hass: HomeAssistant, fraction: float) -> Cohort:
    """Return a cohort that has room. A new one polls at this fraction of a second."""
    cohorts = hass.data.setdefault(_COHORTS, [])
    cohorts[:] = [one for one in cohorts if one.members]
    cohort = next((one for one in cohorts if one.members < _SIZE), None)
    if cohort is None:
        cohorts.append(cohort := Cohort(len(cohorts), fraction))
    cohort.members += 1
    return cohort
