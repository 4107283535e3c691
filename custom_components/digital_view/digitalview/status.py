"""What a monitor or a group is like at one moment, and who has made it so."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from .discovery.profile import Profile
from .errors import DigitalViewError
from .feature import BACKLIGHT, SWITCH, Feature
from .frozen import EMPTY, Map
from .policy.alarms import Verdicts
from .policy.wishes import (
    NIGHT_VISION,
    PRESET,
    Reason,
    Wishes,
    automatic_target,
    wanted,
)
from .protocol.grammar import Value
from .protocol.scale import Scale

REACHABLE = "reachable"  # Among the changed keys, if the monitor came, went or slept.
CONNECTION, REASON = "connection", "backlight_reason"
DIMMING, KEEP = "automatic_dimming", "keep_settings"


class Caller(NamedTuple):
    """Who is asking, and which members of a group they mean. Those are `Display`s."""

    # The context comes back with each change that the call makes.
    context: object = None
    alone: bool = False  # A level for one member is not to move the others.
    # A group passes these over. The caller commands them directly, or leaves them be.
    spared: Collection[object] = ()
    # These are to have a level of their own: from 0 to 1, or None for the automatic.
    levels: Mapping[object, float | None] = EMPTY
    # These stay at their levels, whatever the call makes of their group's.
    kept: Collection[object] = ()


NOBODY = Caller()


class Why(NamedTuple):
    """Why the backlight is as it is."""

    reason: Reason
    since: float  # Unix time.
    ends: float | str | None  # Unix time, or a word such as "daybreak".
    automatic_level: float | None  # Percent.


def why(wishes: Wishes, offset: float) -> Why:
    """Return the reason for the level. `offset` turns its times into Unix time."""
    (_, reason, ends), automatic = wanted(wishes), automatic_target(wishes)
    percent = automatic and automatic.level and round(100 * automatic.level, 1)
    held = wishes.hold if reason is Reason.HELD else None
    since = held.since if held else wishes.reason_since
    if ends is not None and not isinstance(ends, str):
        ends += offset
    if reason is Reason.CLOSED and (hours := wishes.after_hours):
        ends = hours.opens
    return Why(reason, since + offset, ends, percent or None)


class PresetStatus(NamedTuple):
    """How the screen stands to its presets."""

    names: tuple[str, ...] = ()
    current: str | None = None  # The one that it matches: of several, the last used.
    last: str | None = None  # The one that was last applied or saved.
    differences: tuple[str, ...] = ()  # The settings in which it differs from that.
    # For each of those, its value and the preset's, as they are shown.
    values: tuple[tuple[Value, Value], ...] = ()


class Status(NamedTuple):
    """All that can be shown. A host publishes a new one after each change."""

    caller: Caller  # Whose doing that change was.
    wishes: Wishes
    why: Why
    features: Mapping[str, Feature] = EMPTY
    profile: Profile | None = None
    values: Mapping[str, Value] = EMPTY  # In percent, steps, labels or booleans.
    unavailable: frozenset[str] = frozenset()
    power_key: str | None = None  # What turns it off: soft power, or the backlight.

    connection: str | None = None  # One of `CONNECTION_STATES`, once it was polled.
    error: DigitalViewError | None = None  # Why the last poll failed.
    answering: bool = False
    asleep: bool = False  # The monitor is in standby, where silence is no fault.

    light: float | None = None  # From 0 to 1, or a fade's goal. Zero is off.
    is_automatic: bool = False  # The level, a temporary one aside, is no person's.
    scale: Scale | None = None  # The owner's window of the backlight's steps.
    step: int | None = None
    red: bool = False
    color_keys: tuple[str, ...] = ()  # What night vision works with, if it can.
    presets: PresetStatus = PresetStatus()
    shows: Map[str, Value] = EMPTY  # What the board has, for a group to compare.

    verdicts: Verdicts = Verdicts()
    alarms: tuple[str, ...] = ()  # For what is wrong now.
    doubtful_ranges: tuple[str, ...] = ()
    relapsing: tuple[str, ...] = ()  # What Keep settings has stopped undoing.
    is_in_loop: bool = False  # Something keeps setting a level and resuming dimming.
    is_over_budget: bool = False
    # Of a group: what its entities show of each member, such as problems and sound.
    members: tuple[object, ...] = ()
    # Of a group: by topic, the members that it had to pass over.
    passed_over: Mapping[str, tuple[object, ...]] = EMPTY

    @property
    def reachable(self) -> bool:
        """Tell whether the screen is answering or asleep."""
        return self.answering or self.asleep

    @property
    def keys(self) -> list[str]:
        """Return all that `get`, `set` or `press` takes."""
        return [key for key, feature in self.features.items() if feature.listed]

    @property
    def held(self) -> bool:
        """Tell whether a person's level stands against automatic dimming."""
        wishes = self.wishes
        by_group = wishes.group is not None and wishes.group.reason is Reason.HELD
        return wishes.automatic and (wishes.hold is not None or by_group)

    def changes_since(self, before: "Status") -> set[str]:
        """Return the keys of all that is shown otherwise than before."""
        old, values = before.values, self.values
        keys = {key for key, value in values.items() if old.get(key, self) != value}
        keys |= self.unavailable ^ before.unavailable
        for key, differs in (
            (BACKLIGHT, self.light != before.light),
            (SWITCH, self.light != before.light and SWITCH in keys),
            (
                REASON,
                (self.why, self.is_automatic) != (before.why, before.is_automatic),
            ),
            (
                NIGHT_VISION,
                (self.red, self.color_keys) != (before.red, before.color_keys),
            ),
            (DIMMING, _dimming(self) != _dimming(before)),
            (KEEP, self.wishes.keeping != before.wishes.keeping),
            (PRESET, self.presets != before.presets),
            (CONNECTION, self.connection != before.connection),
        ):
            if differs:
                keys.add(key)
        if (self.answering, self.asleep) != (before.answering, before.asleep):
            keys |= {REACHABLE, *self.keys}
        return keys


def _dimming(status: Status) -> tuple[object, ...]:
    wishes = status.wishes
    return wishes.automatic, status.held, wishes.day_level, wishes.night_level
