"""Telling a lost signal or a failed backlight from a passing moment. No I/O."""

from collections.abc import Callable, Iterable
import math
from typing import NamedTuple

from .backlight.hardware import Hardware
from .protocol import commands as c
from .protocol.readings import NO_SIGNAL
from .session.events import Heard, Settled
from .session.session import Session

_LASTS = 4.5  # Seconds between two bad readings. That is just under one round.
_SWITCHING = 10.0  # Seconds that another input, or a lamp, may take to come on.


class _Kind(NamedTuple):
    reading: str
    switch: str  # After this has changed, the reading may be bad for a while.
    failed: str
    recovered: str | None = None
    needs_light: bool = False


_KINDS = (
    _Kind(c.INPUT_STATUS.key, c.INPUT.key, "signal_lost", "signal_restored"),
    _Kind(
        c.BACKLIGHT_STATUS.key,
        c.BACKLIGHT_POWER.key,
        "backlight_failed",
        needs_light=True,
    ),
)
_BY_ALARM = {n: kind for kind in _KINDS for n in (kind.failed, kind.recovered) if n}
ALARMS = tuple(_BY_ALARM)


class _Watch:
    """Owns the verdict on one reading. That outlives an outage and standby."""

    def __init__(self, kind: _Kind) -> None:
        self.kind = kind
        self._good: bool | None = None
        self._bad_since: float | None = None
        self._switched_at = -math.inf

    @property
    def is_suspicious(self) -> bool:
        return self._bad_since is not None

    def switched(self, now: float) -> None:
        self._switched_at = now

    def interrupted(self) -> None:
        self._bad_since = None

    def read(self, now: float, *, good: bool, starting: bool) -> str | None:
        """Return the alarm that a reading raises, if any."""
        if good:
            self._bad_since = None
        else:
            self._bad_since = self._bad_since or now
            brief = self._good and now < self._bad_since + _LASTS
            if brief or starting or now < self._switched_at + _SWITCHING:
                return None
        before, self._good = self._good, good
        if before in (None, good):
            return None
        return self.kind.recovered if good else self.kind.failed


class Alarms:
    """Calls its subscribers with the name of each alarm."""

    def __init__(self, session: Session, hardware: Hardware) -> None:
        self._session = session
        self._hardware = hardware
        self._watches = [_Watch(kind) for kind in _KINDS]
        self._subscribers: list[Callable[[str], None]] = []
        self._raised: list[str] = []
        session.events.subscribe(Heard, self._heard)
        session.events.subscribe(Settled, self._settled)

    def subscribe(self, subscriber: Callable[[str], None]) -> None:
        """Call a function with each alarm, until the display is closed."""
        self._subscribers.append(subscriber)

    def prepare(self, alarms: Iterable[str]) -> set[str]:
        """Return what a round must poll for some alarms. Their readings become due."""
        schedule, commands = self._session.schedule, self._session.board.commands
        keys: set[str] = set()
        for kind in (_BY_ALARM[alarm] for alarm in alarms):
            if kind.reading in commands:
                keys |= {kind.reading, kind.switch, c.POWER.key}
                if kind.needs_light and self._hardware.exists:
                    keys |= self._hardware.keys
                if not schedule.has_missed(kind.reading):
                    schedule.read_again([kind.reading])
        return keys

    def _counts(self, kind: _Kind) -> bool:
        session, hardware = self._session, self._hardware
        dark = kind.needs_light and hardware.exists and not hardware.share
        return session.presence.answering and not session.power.standby and not dark

    def _heard(self, heard: Heard) -> None:
        session = self._session
        for watch in self._watches:
            if heard.key == watch.kind.switch:
                if heard.before not in (None, heard.value):
                    watch.switched(session.time())
            elif heard.key == watch.kind.reading and self._counts(watch.kind):
                # A status that is in no table still says that something is there.
                good = heard.value not in (False, NO_SIGNAL)
                starting = session.power.is_warming_up()
                if alarm := watch.read(session.time(), good=good, starting=starting):
                    self._raised.append(alarm)

    def _settled(self, _: Settled) -> None:
        for watch in self._watches:
            if watch.is_suspicious and not self._counts(watch.kind):
                watch.interrupted()
        # Only now, so that a subscriber finds the new values shown.
        raised, self._raised = self._raised, []
        for alarm in raised:
            for subscriber in self._subscribers:
                subscriber(alarm)
