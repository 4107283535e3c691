"""What has been asked of a screen, and the one rule for what it should be. No I/O.

People, automations and automatic dimming only change `Wishes`. `wanted` turns those
into a level and its reason, and `backlight/loop.py` writes the difference.

A level is a share of full light, from 0 to 1. A time is Unix time.
"""

from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from typing import NamedTuple, TypedDict

from .protocol.scale import in_parts

UNDO_SECONDS = 600.0  # For so long, going back to a level brings its reason back.
# A schedule that has been silent for so long has probably been deleted.
SCHEDULE_SECONDS = 2 * 86400.0

_UNDO_STEPS = 4
_OVERDUE = 300.0  # Seconds after a fade's end, when it would be a surprise.
_FINEST_PARTS = 1000  # Levels that are closer than one of these count as the same.


class Reason(StrEnum):
    """Why the backlight is as it is. Of those that apply, the first wins."""

    TEMPORARY = auto()
    OFF = auto()
    IDLE = auto()
    HELD = auto()
    GROUP = auto()
    SUN = auto()
    LIGHT_SENSOR = auto()
    SCHEDULE = auto()
    MANUAL = auto()


class Cause(Enum):
    """What changed the level, where we did not."""

    PERSON = auto()  # Somebody set a level at the monitor.
    SWITCH = auto()  # Somebody switched the backlight on, at the level that it had.
    LOSS = auto()  # A power cut, a reset, or another input with a level of its own.
    UNKNOWN = auto()  # It happened while nobody was polling.


class Target(NamedTuple):
    """What the backlight should be."""

    level: float | None  # On a dark screen, the level to come back on at.
    reason: Reason
    ends: float | str | None = None  # A time, or a word such as "daybreak".

    @property
    def is_dark(self) -> bool:
        """Tell whether the screen should give no light."""
        return self.reason in (Reason.OFF, Reason.IDLE)


class Earlier(TypedDict):
    """What was wished until a change, so that going back can undo that change."""

    until: float
    dark: bool
    idle: bool
    level: float | None
    held: float | None
    held_at: float
    held_by_day: bool


class GroupWish(TypedDict):
    """What a group wants of each member."""

    level: float | None  # None until its dimmer is first used.
    reason: str  # The group's own, for that level.
    dims: bool  # Its automatic dimming is on, so the member's own rests.
    night: bool | None  # None if it does not follow day and night.
    red: bool  # The night calls for night vision.


@dataclass
class Wishes:
    """All that decides the backlight. The methods are the rules for changing it."""

    standby: bool = False
    lit: bool | None = None  # The backlight, standby aside. None until it is known.
    idle: bool = False  # It is off because nobody needs it.
    level: float | None = None  # The last that applied, a temporary one aside.
    # The board is yet to get the level, so what it holds is nobody's choice.
    pending: bool = False
    light_until: float = 0.0  # A fade that was cut off may light the screen until then.
    light_on_waking: bool = False  # It was idle, and has been needed again in standby.

    held: float | None = None  # A person's level. It counts against any automatic one.
    held_at: float = 0.0
    held_by_day: bool = False
    hold_seconds: float | None = None  # The owner's limit for a hold.

    automatic: bool = False  # The switch of automatic dimming.
    automatic_level: float | None = None
    by_sensor: bool = False
    night: bool | None = None
    day_level: float = 100.0  # Percent.
    night_level: float = 15.0

    group: GroupWish | None = None
    group_level: float | None = None  # The group's level, while that applies here.
    keeping: bool = False  # No change at the monitor counts as a person's.

    scheduled: float | None = None
    scheduled_until: float = 0.0

    temporary_until: float = 0.0  # Zero if nothing is shown temporarily.
    temporary_light: bool = False  # False once a person has taken the backlight over.
    temporary_level: float | None = None  # None lights it at the level that is due.
    return_to_standby: bool = False
    return_to_input: str | None = None

    # Of the last few changes. The list is replaced, and never changed in place.
    history: list[Earlier] = field(default_factory=list)

    @property
    def follows_light(self) -> bool:
        """Tell whether automatic dimming is on: its own, or its group's."""
        return self.automatic or self.group_dims

    @property
    def group_dims(self) -> bool:
        """Tell whether a group's automatic dimming has taken the place of its own."""
        return bool(self.group and self.group["dims"])

    def choose(self, level: float, parts: int, now: float) -> None:
        """A person set a level, to a precision of one in so many `parts`."""
        self.turn_on(now)
        self.set_level(level, parts, now)

    def set_level(self, level: float, parts: int, now: float) -> None:
        """The same, for a screen that is to stay dark if it is."""
        automatic = automatic_target(self, now)
        earlier = self._earlier_at(level, parts, now) if self.held else None
        self._remember(now)
        self.temporary_light, self.level = False, level
        night = self.group["night"] if self.group and self.group_dims else self.night
        if automatic and _is_same(automatic.level, level, parts):
            self.held = None
        elif earlier and earlier["held"]:
            self._hold(level, earlier["held_at"], by_day=earlier["held_by_day"])
        elif earlier and automatic:
            self.held = None
        else:
            self._hold(level, now, by_day=not night)

    def follow_group(self, wish: GroupWish, now: float, *, chosen: bool) -> None:
        """Take what a group wants. If a person has just `chosen` that, it is new."""
        before, level = self.group, wish["level"]
        follows = chosen or self.group_level or wish["reason"] != Reason.MANUAL
        self.group = wish
        # A monitor's own dimming or schedule gives way only to the group's dimming.
        applies = wish["dims"] or (follows and not _own_target(self, now))
        self.group_level = level if applies else None
        if not level:
            return
        if chosen and not applies:
            self.set_level(level, _FINEST_PARTS, now)
        elif chosen:
            self.held, self.level, self.temporary_light = None, level, False
        elif wish["dims"] and before and before["dims"]:
            self.follow_daylight(level, night=wish["night"], was_night=before["night"])
        elif applies and (wish["dims"] or not before or before["level"] != level):
            self.held = None

    def stay_behind_group(self, wish: GroupWish, now: float) -> None:
        """Take what a group wants, and hold the present level if that would move it."""
        level, shown = lasting_target(self, now).level, self.temporary_light
        self.follow_group(wish, now, chosen=False)
        if level and level != lasting_target(self, now).level:
            self.set_level(level, _FINEST_PARTS, now)
            self.temporary_light = shown

    def leave_group(self) -> None:
        """Stay at the group's level, until something of its own wants another."""
        self.group = self.group_level = None

    def follow_daylight(
        self, level: float, *, night: bool | None, was_night: bool | None
    ) -> None:
        """End a hold at daybreak. One from the day ends at night, if it is brighter."""
        outshines = self.held_by_day and (self.held or 0.0) >= level
        if outshines if night else was_night:
            self.end_hold()

    def before_lighting(self, now: float) -> Earlier | None:
        """Return what was wished before a short spell of light, if this is one."""
        return next((one for one in self._recent(now) if one["dark"]), None)

    def turn_on(self, now: float) -> None:
        """A person wants to see the screen."""
        if self.standby or self.lit is False:
            self._remember(now)
        self.lit, self.idle, self.return_to_standby = True, False, False

    def promise(self, end: float, *, lights: bool) -> None:
        """A fade has returned at once, so it must also outlast a cut or a crash."""
        self.pending, self.light_until = True, end + _OVERDUE if lights else 0.0

    def turn_off(self, now: float, *, restoring: bool = False) -> None:
        """A person turned the backlight off, or is `restoring` a snapshot of that."""
        earlier = self.go_dark(now, restoring=restoring)
        self.lit, self.idle = False, bool(earlier and earlier["idle"])

    def go_dark(self, now: float, *, restoring: bool = False) -> Earlier | None:
        """End all that would make the screen too bright when it comes on again.

        If `restoring` undoes a short spell of light, return the wishes from before it.
        """
        self.temporary_light = self.return_to_standby = False
        before = self.before_lighting(now)
        self.history, self.light_until, self.light_on_waking = [], 0.0, False
        self._end_bright_hold(now)
        if not (restoring and before):
            return None
        self.pending |= before["level"] not in (None, self.level)
        self.level = before["level"] or self.level
        self._hold(before["held"], before["held_at"], by_day=before["held_by_day"])
        return before

    def go_idle(self, now: float) -> None:
        """Nobody needs the screen. Whatever is shown temporarily stays for its time."""
        self._end_bright_hold(now)
        self.lit, self.idle = False, True
        self.light_until, self.light_on_waking = 0.0, False

    def set_idle_in_standby(self, *, idle: bool) -> None:
        """Neither wakes it, but one that is needed again must not wake black."""
        if self.light_on_waking if idle else self.idle:
            self.lit, self.idle, self.light_on_waking = not idle, idle, not idle

    def lit_up(self) -> None:
        """The backlight has been switched on."""
        self.light_until, self.light_on_waking = 0.0, False

    def end_hold(self) -> None:
        """Let the automatic level apply again."""
        self.held, self.history = None, []

    def schedule(self, level: float | None, now: float) -> None:
        """A schedule gave its level, or asked for its last one again."""
        if level not in (None, self.scheduled) and not self.follows_light:
            self.end_hold()
        self.scheduled = level or self.scheduled
        self.scheduled_until = now + SCHEDULE_SECONDS
        if self.scheduled and not self.group_dims:
            self.group_level = None

    def start_dimming(self) -> None:
        """Automatic dimming was turned on."""
        self.automatic = True
        if not self.group_dims:
            self.group_level = None

    def show_temporarily(self, level: float | None, until: float) -> None:
        """Light the screen for a while. Another call extends the first."""
        self.return_to_standby |= self.standby
        self.temporary_until, self.temporary_light = until, True
        self.temporary_level = level

    def end_temporary(self) -> None:
        """Go back to whatever is due by now."""
        self.pending |= self.temporary_light
        self.temporary_until, self.temporary_light = 0.0, False

    def found(self, level: float, cause: Cause, now: float, *, defend: bool) -> None:
        """The screen is lit at a level that we did not send.

        To `defend` the wishes is to keep them when the board has lost its own state.
        """
        if cause is Cause.PERSON:
            self.choose(level, 255, now)
            self.pending = False
        elif cause is Cause.SWITCH:
            self.turn_on(now)
            self.level = self.level or level
        elif cause is Cause.LOSS and defend and self.level:
            self.pending = True
        elif not (self.temporary_light or (self.pending and cause is Cause.UNKNOWN)):
            self.lit, self.idle = True, False
            automatic = automatic_target(self, now)
            if not self.pending:
                self.level = level
                # A board that has forgotten its level comes up bright.
                if self.held and (level < self.held or not automatic):
                    self.held = level

    def take_back(self, before: "Wishes") -> None:
        """Undo a command that has failed, so that it does not land later."""
        for name in _SET_BY_COMMANDS:
            setattr(self, name, getattr(before, name))

    def copy(self) -> "Wishes":
        """Return the wishes as they are now."""
        return replace(self)

    def _hold(self, level: float | None, since: float, *, by_day: bool) -> None:
        self.held, self.held_at, self.held_by_day = level, since, by_day

    def _end_bright_hold(self, now: float) -> None:
        automatic = automatic_target(self, now)
        if self.held and automatic and self.held >= (automatic.level or 0.0):
            self.held = None

    def _remember(self, now: float) -> None:
        recent = self._recent(now)
        # A dragged slider must not push out the oldest, which is the state before it.
        del recent[1 : 2 - _UNDO_STEPS]
        earlier = Earlier(
            until=now,
            dark=self.standby or self.lit is False,
            idle=self.idle,
            level=self.level,
            held=self.held,
            held_at=self.held_at,
            held_by_day=self.held_by_day,
        )
        self.history = [*recent, earlier]

    def _recent(self, now: float) -> list[Earlier]:
        return [one for one in self.history if one["until"] > now - UNDO_SECONDS]

    def _earlier_at(self, level: float, parts: int, now: float) -> Earlier | None:
        parts = min(parts, _FINEST_PARTS)
        shown = in_parts(level, parts)
        recent = self._recent(now)
        same = [one for one in recent if in_parts(one["level"] or 0, parts) == shown]
        return same[-1] if same else None


_SET_BY_COMMANDS = (
    *("lit", "idle", "level", "pending", "held", "held_at", "held_by_day"),
    *("scheduled", "scheduled_until", "history", "return_to_standby"),
    *("temporary_until", "temporary_light", "temporary_level", "group", "group_level"),
)


def wanted(wishes: Wishes, now: float) -> Target:
    """Return the level that the screen should have, and why."""
    lasting = lasting_target(wishes, now)
    if wishes.temporary_light and now < wishes.temporary_until:
        level = wishes.temporary_level or lasting.level
        return Target(level, Reason.TEMPORARY, wishes.temporary_until)
    if wishes.standby or wishes.return_to_standby:
        return Target(lasting.level, Reason.OFF)
    if wishes.lit is False:
        return Target(lasting.level, Reason.IDLE if wishes.idle else Reason.OFF)
    return lasting


def lasting_target(wishes: Wishes, now: float) -> Target:
    """Return what is wanted of a screen that is on, and shows nothing temporary."""
    if (automatic := automatic_target(wishes, now)) is None:
        return Target(wishes.level, Reason.MANUAL)
    limit = wishes.hold_seconds and wishes.held_at + wishes.hold_seconds
    if wishes.held is None or (limit and now >= limit):
        return automatic
    if automatic.reason is Reason.SCHEDULE:
        event = "next_schedule"
    elif automatic.reason is Reason.GROUP and not wishes.group_dims:
        event = "next_group_level"
    elif wishes.held_by_day and wishes.held >= wishes.night_level / 100:
        event = "nightfall"
    else:
        event = "daybreak"
    return Target(wishes.held, Reason.HELD, limit or event)


def automatic_target(wishes: Wishes, now: float) -> Target | None:
    """Return what would be wanted if no person had a say, or None if nothing is."""
    if wishes.group_level:
        return Target(wishes.group_level, Reason.GROUP)
    return _own_target(wishes, now)


def _own_target(wishes: Wishes, now: float) -> Target | None:
    if wishes.automatic and wishes.automatic_level:
        source = Reason.LIGHT_SENSOR if wishes.by_sensor else Reason.SUN
        return Target(wishes.automatic_level, source)
    if wishes.scheduled and now < wishes.scheduled_until:
        return Target(wishes.scheduled, Reason.SCHEDULE)
    return None


def _is_same(automatic: float | None, level: float, parts: int) -> bool:
    """Tell whether a person has set the automatic level, as nearly as they could."""
    parts = min(parts, _FINEST_PARTS)
    nearest = round((automatic or 0.0) * parts)
    # A light's lowest brightness also stands for all that is dimmer. 1% does not.
    return (max(nearest, 1) if parts > 100 else nearest) == in_parts(level, parts)
