"""Telling a lost signal or a failed backlight from a passing moment. No I/O."""

from collections.abc import Callable, Iterable
import math
from typing import NamedTuple

from .backlight.hardware import Hardware
from .protocol import commands as c
from .protocol.readings import NO_SIGNAL
from .session.events import Changed, Heard, Settled
from .session.memory import Memory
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


class _Reading:
    """Since when one reading has been bad, and when that was last to be expected."""

    def __init__(self, kind: _Kind) -> None:
        self.kind = kind
        self.bad_since: float | None = None
        self.is_new = False  # Another input was chosen, and is yet to be judged.
        self._switched_at = -math.inf

    def switched(self, now: float, *, anew: bool = False) -> None:
        self._switched_at, self.is_new = now, anew

    def judged(self) -> None:
        self.is_new = False

    def read(self, now: float, *, bad: bool) -> None:
        self.bad_since = (self.bad_since or now) if bad else None

    def is_switching(self, now: float) -> bool:
        return now < self._switched_at + _SWITCHING


class Alarms:
    """Owns the verdicts, which outlive an outage, standby and a restart."""

    def __init__(self, session: Session, memory: Memory, hardware: Hardware) -> None:
        # While a subscriber is called: the input before had no signal either.
        self.is_repeat = False
        self._session = session
        self._memory = memory
        self._power_heard_at = 0.0
        self._hardware = hardware
        self._readings = [_Reading(kind) for kind in _KINDS]
        self._subscribers: list[Callable[[str], None]] = []
        self._raised: list[tuple[str, bool]] = []
        session.events.subscribe(Heard, self._heard)
        session.events.subscribe(Settled, self._settled)

    def subscribe(self, subscriber: Callable[[str], None]) -> None:
        """Call a function with each alarm, until the display is closed."""
        self._subscribers.append(subscriber)

    @property
    def raised(self) -> list[str]:
        """Return the alarms for what is wrong now."""
        verdicts, commands = self._memory.verdicts, self._session.board.commands
        return [
            kind.failed
            for kind in _KINDS
            if verdicts.get(kind.reading) is False
            and kind.reading in commands
            and self._counts(kind)
        ]

    def can_raise(self, alarm: str) -> bool:
        """Tell whether the monitor reports what an alarm is about."""
        return _BY_ALARM[alarm].reading in self._session.board.commands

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
        now = self._session.time()
        if heard.key == c.POWER.key:
            self._power_heard_at = now
        for one in self._readings:
            if heard.key == one.kind.switch:
                if heard.before not in (None, heard.value):
                    watched = self._session.presence.steady
                    one.switched(now, anew=watched and heard.key == c.INPUT.key)
            elif heard.key == one.kind.reading and self._counts(one.kind):
                # A status that is in no table still says that something is there.
                one.read(now, bad=heard.value in (False, NO_SIGNAL))
                self._judge(one, now)

    def _judge(self, one: _Reading, now: float) -> None:
        kind, since = one.kind, one.bad_since
        good, before = since is None, self._memory.verdicts.get(kind.reading)
        if since is not None:
            starting = self._session.power.is_warming_up() or one.is_switching(now)
            if starting or (before and not self._has_lasted(since, now)):
                return
        self._memory.verdicts[kind.reading] = good
        alarm = kind.recovered if good else kind.failed
        repeat = one.is_new and before is good is False
        one.judged()
        if before != good:
            self._session.events.publish(Changed(kind.reading))
        if alarm and (repeat or before not in (None, good)):
            self._raised.append((alarm, repeat))

    def _has_lasted(self, since: float, now: float) -> bool:
        # A standby by its own button shows only when the power is next read.
        tells = not self._session.schedule.has_missed(c.POWER.key)
        may_sleep = tells and 0 < self._power_heard_at < since
        return now >= since + _LASTS and not may_sleep

    def _settled(self, _: Settled) -> None:
        now = self._session.time()
        for one in self._readings:
            if self._session.presence.error:  # Even a short power cut restarts it.
                one.switched(now)
            if one.bad_since and not self._counts(one.kind):
                one.read(now, bad=False)
        # Only now, so that a subscriber finds the new values shown.
        raised, self._raised = self._raised, []
        for alarm, self.is_repeat in raised:
            for subscriber in self._subscribers:
                subscriber(alarm)
