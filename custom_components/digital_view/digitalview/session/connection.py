"""One word for how a monitor is doing, which says what to check. No I/O."""

from collections.abc import Callable

from .events import Changed, Events
from .power import Power
from .presence import Presence

KEY = "connection"

_FAULTS = (
    "no_reply",
    "wrong_board",
    "port_missing",
    "port_forbidden",
    "port_busy",
    "port_unusable",
    "port_unreachable",
    "port_is_raw",
    "port_lost",
    "port_flooded",
)
STATES = ("ok", "standby", *_FAULTS)

_LASTS = 8.0  # Seconds that a fault must last to replace another.


class Connection:
    """Owns that word. Retries may fail in different ways, and do not change it."""

    def __init__(
        self,
        presence: Presence,
        power: Power,
        events: Events,
        time: Callable[[], float],
    ) -> None:
        self.state: str | None = None  # None until the first round has ended.
        self._presence = presence
        self._power = power
        self._events = events
        self._time = time
        self._latest: str | None = None
        self._since = 0.0

    def review(self) -> None:
        """Follow `Presence`."""
        now, latest = self._time(), self._now()
        if latest != self._latest:
            self._latest, self._since = latest, self._presence.round_began_at
        other_fault = self.state in _FAULTS and latest in _FAULTS
        if other_fault and latest != "wrong_board" and now < self._since + _LASTS:
            return
        if latest not in (None, self.state):
            self.state = latest
            self._events.publish(Changed(KEY))

    def _now(self) -> str | None:
        presence = self._presence
        if presence.reachable:
            return "standby" if self._power.standby else "ok"
        if presence.error is None:
            return None
        return presence.error.reason if presence.error.reason in _FAULTS else "no_reply"
