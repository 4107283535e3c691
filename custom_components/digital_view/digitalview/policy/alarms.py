"""Telling a lost signal or a failed backlight from a passing moment."""

import math
from typing import NamedTuple

from ..frozen import EMPTY, Map
from ..protocol import commands as c
from ..protocol.grammar import Value
from ..protocol.readings import NO_SIGNAL

_LASTS = 4.5  # Seconds between two bad readings. That is just under one round.
_SETTLE_SECONDS = 10.0  # Seconds that another input, or a lamp, may take to come on.


class AlarmKind(NamedTuple):
    """One thing that can be wrong."""

    reading: str
    switch: str  # After this has changed, the reading may be bad for a while.
    failed: str
    recovered: str | None = None
    needs_light: bool = False


KINDS = (
    AlarmKind(c.INPUT_STATUS.key, c.INPUT.key, "signal_lost", "signal_restored"),
    AlarmKind(
        c.BACKLIGHT_STATUS.key,
        c.BACKLIGHT_POWER.key,
        "backlight_failed",
        needs_light=True,
    ),
)
BY_ALARM = {name: one for one in KINDS for name in (one.failed, one.recovered) if name}
BY_READING = {one.reading: one for one in KINDS}
ALARMS = tuple(BY_ALARM)


class Verdicts(NamedTuple):
    """What the readings have come to. It outlives an outage and a restart."""

    good: Map[str, bool] = EMPTY
    repeats: int = 0  # Further inputs that had no signal either.

    def alarms_since(self, before: "Verdicts") -> list[tuple[str, bool]]:
        """Return each alarm, with whether the input before had no signal either."""
        found = [(KINDS[0].failed, True)] if self.repeats > before.repeats else []
        for reading, good in self.good.items():
            kind = BY_READING[reading]
            alarm = kind.recovered if good else kind.failed
            if alarm and before.good.get(reading) is (not good):
                found.append((alarm, False))
        return found


class Judge:
    """Comes to the verdicts."""

    def __init__(self, good: Map[str, bool]) -> None:
        known = Map({key: one for key, one in good.items() if key in BY_READING})
        self.verdicts = Verdicts(known)
        self.power_heard_at = 0.0  # Zero if the monitor does not tell its power.
        self._bad_since: dict[str, float] = {}
        self._switched_at: dict[str, float] = {}
        self._is_new_input = False

    def switched(self, key: str, now: float, *, watched: bool) -> None:
        """Take note of a setting that has changed."""
        for kind in KINDS:
            if key == kind.switch:
                self._switched_at[kind.reading] = now
        if key == c.INPUT.key:
            self._is_new_input = watched

    def interrupted(self, now: float) -> None:
        """Take note of silence. Even a short power cut restarts the monitor."""
        self._switched_at = dict.fromkeys(BY_READING, now)
        self._is_new_input = False

    def excuse(self, reading: str) -> None:
        """Take note that a reading means nothing now, as in standby."""
        self._bad_since.pop(reading, None)

    def read(self, reading: str, value: Value, now: float, *, warming: bool) -> None:
        """Take a reading. A status that is in no table still means a signal."""
        verdicts = self.verdicts
        good, before = value not in (False, NO_SIGNAL), verdicts.good.get(reading)
        if good:
            self.excuse(reading)
        else:
            since = self._bad_since.setdefault(reading, now)
            starting = now < self._switched_at.get(reading, -math.inf) + _SETTLE_SECONDS
            # A standby by its own button shows only when the power is next read.
            lasted = now >= since + _LASTS and not 0 < self.power_heard_at < since
            if warming or starting or (before and not lasted):
                return
        repeat = False
        if reading == c.INPUT_STATUS.key:
            repeat = self._is_new_input and before is good is False
            self._is_new_input = False
        if repeat or before is not good:
            self.verdicts = Verdicts(
                verdicts.good.put(reading, good), verdicts.repeats + repeat
            )
