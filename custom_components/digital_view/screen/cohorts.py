"""Polling monitors in step, since waking the process costs more than a question."""

from dataclasses import dataclass
import random

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..digitalview.internal import POLL_INTERVAL

_COHORTS: HassKey[list[Cohort]] = HassKey(f"{DOMAIN}_cohorts")
_SIZE = 20  # Any more at once would hold up the event loop.


@dataclass(slots=True)
class Cohort:
    """Monitors whose rounds begin at the same moment."""

    phase: float  # On the event loop's clock.
    members: int = 0

    def leave(self) -> None:
        """Make room for another monitor."""
        self.members -= 1


def join_cohort(hass: HomeAssistant) -> Cohort:
    """Return a cohort that has room."""
    cohorts = hass.data.setdefault(_COHORTS, [])
    cohorts[:] = [one for one in cohorts if one.members]
    cohort = next((one for one in cohorts if one.members < _SIZE), None)
    if cohort is None:
        cohorts.append(
            cohort := Cohort(
                hass.loop.time() + random.uniform(0, 1) * bool(cohorts) * POLL_INTERVAL
            )
        )
    cohort.members += 1
    return cohort
