"""What decides the level when no person does: a schedule, the sun or a sensor."""

from dataclasses import dataclass

from ...protocol.scale import to_luminance
from .. import holds
from ..apply import Event, confirmed
from ..budget import DAY
from ..fades import glided, to_the_eye
from ..wishes import (
    LAMP,
    LEVEL,
    NIGHT_VISION,
    SCHEDULE,
    Hours,
    Now,
    Proposal,
    Reason,
    Wishes,
    lasting_target,
)
from .backlight import FINEST, proposed

# A schedule that has been silent for so long has probably been deleted.
SCHEDULE_SECONDS = 2 * DAY

# A twilight has about this many writes. Near the dark the eye would see such a
# step, so a ratio limits it too.
_TWILIGHT_STEPS, _TWILIGHT_RATIO = 64, 1.15


@dataclass(frozen=True, slots=True)
class ScheduledLevel(Event):
    """A schedule gave its level, or asked for its last one again."""

    level: float | None
    fade: float = 0.0

    @property
    def choices(self) -> tuple[str, ...]:
        """Return its own topic."""
        return (SCHEDULE,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the level."""
        return (LEVEL,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Follow it. A person's level stays until the scheduled one changes."""
        before, level = wishes, self.level or wishes.scheduled
        if wishes.clock_is_behind:
            level = level and min(level, wishes.scheduled or level)
        elif level != wishes.scheduled and not wishes.follows_light:
            wishes = holds.end_hold(wishes)
        wishes = wishes._replace(
            scheduled=level, scheduled_until=now.time + SCHEDULE_SECONDS
        )
        if level and not wishes.group_dims:
            wishes = wishes._replace(group_level=None)
        if lasting_target(wishes).reason is Reason.SCHEDULE:
            wishes = confirmed(wishes, [LEVEL])
        return glided(before, wishes, self.fade, now.time)


@dataclass(frozen=True, slots=True)
class Unschedule(Event):
    """A group's schedule has taken the place of a member's own."""

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the schedule."""
        return (SCHEDULE,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes without their own schedule."""
        if wishes.scheduled_until is None:
            return wishes
        wishes = wishes._replace(scheduled_until=None)
        return wishes if wishes.automatic else holds.end_hold(wishes)


@dataclass(frozen=True, slots=True)
class SwitchDimming(Event):
    """Automatic dimming was turned on or off. Off leaves the screen as it is."""

    on: bool

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the level."""
        return (LEVEL,) if self.on else ()

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with the switch so."""
        if self.on == wishes.automatic:
            return wishes
        wishes = wishes._replace(automatic=self.on, automatic_level=None, daylight=None)
        if not self.on:
            # A schedule takes over at its next call.
            wishes = wishes._replace(scheduled_until=None)
            return wishes if wishes.group_dims else holds.end_hold(wishes)
        return wishes._replace(
            night=None,
            auto_preset=wishes.auto_preset if wishes.group_dims else None,
            group_level=wishes.group_level if wishes.group_dims else None,
            # The night may turn it red again, although a person has turned that off.
            red_for_night=wishes.red_for_night and wishes.red,
        )


@dataclass(frozen=True, slots=True)
class Resume(Event):
    """A person wants the automatic level again."""

    alone: bool = False

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the level."""
        return (LEVEL,)

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return the level."""
        return (LEVEL,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """End the hold, and trust the clock again."""
        before, group = wishes, wishes.group
        if wishes.hold or (group and group.reason is Reason.HELD):
            wishes = wishes._replace(budget=wishes.budget.after_resume(now.time))
        wishes = holds.end_hold(wishes)._replace(clock_is_behind=False)
        wishes = wishes._replace(proposal=None)
        if not self.alone:
            wishes = proposed(wishes, Proposal(None, FINEST, 0.0, now.stamp), now.time)
        return glided(before, wishes, None, now.time)


@dataclass(frozen=True, slots=True)
class DimmingLevels(Event):
    """The owner has set the day's and the night's level, in percent."""

    day_level: float
    night_level: float

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with the automatic level that follows."""
        before = wishes
        wishes = wishes._replace(day_level=self.day_level, night_level=self.night_level)
        if not wishes.automatic:
            return wishes
        # Until a reading comes, the last level stays unless its own end has moved.
        end = float(not wishes.night)
        if wishes.daylight is None and _level_for(wishes, end) == _level_for(
            before, end
        ):
            return wishes
        daylight = end if wishes.daylight is None else wishes.daylight
        return wishes._replace(automatic_level=_level_for(wishes, daylight))


@dataclass(frozen=True, slots=True)
class Daylight(Event):
    """The sun or a light sensor says how bright it is, from 0 to 1."""

    daylight: float
    night: bool
    by_sensor: bool = False
    fades: bool = True
    turns: bool = True  # False after a jump of the clock, which is no daybreak.
    over_budget: bool = False  # A new level would be written, and too many were.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Follow the light, in steps that are worth a write."""
        before, night, level = wishes, self.night, _level_for(wishes, self.daylight)
        trusted = self.by_sensor or not wishes.clock_is_behind
        if not trusted:
            night = night or bool(wishes.night)
            level = min(level, wishes.automatic_level or level)
        if (night, self.by_sensor) != (wishes.night, wishes.by_sensor):
            wishes = wishes._replace(night=night, by_sensor=self.by_sensor)
        if not wishes.automatic:
            return wishes
        if not wishes.group_dims:
            wishes = confirmed(wishes, [] if wishes.group else [LEVEL])
            if trusted and self.turns:
                wishes = holds.follow_daylight(
                    wishes, level, night=night, was_night=before.night
                )
        if wishes.hold != before.hold or self._is_due(wishes):
            followed = self.daylight if trusted else None
            wishes = wishes._replace(daylight=followed, automatic_level=level)
        return glided(before, wishes, None if self.fades else 0.0, now.time)

    def _is_due(self, wishes: Wishes) -> bool:
        daylight, followed = self.daylight, wishes.daylight
        if followed is None or daylight == followed:
            return followed is None
        if self.over_budget and (daylight < followed) != wishes.night:
            return False
        less, more = sorted(_level_for(wishes, one) for one in (followed, daylight))
        far = abs(daylight - followed) * _TWILIGHT_STEPS >= 1
        return far or more >= less * _TWILIGHT_RATIO or daylight in (0, 1)


@dataclass(frozen=True, slots=True)
class Dawned(Event):
    """The sun has risen while nothing was running."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """End a hold, unless the clock is not to be trusted."""
        return wishes if wishes.clock_is_behind else holds.end_hold(wishes)


@dataclass(frozen=True, slots=True)
class PresetRed(Event):
    """The preset that is due has night vision so. None means that it leaves that."""

    red: bool | None

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Follow it. A night's red ends with that night, like the option's."""
        if (preset := wishes.auto_preset) is None:
            return wishes
        red = bool(self.red and preset.night)
        wishes = wishes._replace(auto_preset=preset._replace(red=red))
        if NIGHT_VISION in preset.overruled:
            return wishes._replace(red_for_night=wishes.red_for_night or red)
        if self.red is None or red or wishes.red_for_night:
            return wishes
        return wishes._replace(red=self.red, red_chosen=False)


@dataclass(frozen=True, slots=True)
class PresetTaken(Event):
    """The picture of the preset that was due is among the wishes now."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with nothing due."""
        preset = wishes.auto_preset
        taken = preset and preset._replace(due=False, overruled=())
        return wishes._replace(auto_preset=taken)


@dataclass(frozen=True, slots=True)
class OpeningHours(Event):
    """The entity for the opening hours says this. None means that there is none."""

    hours: Hours | None

    @property
    def topics(self) -> tuple[str, ...]:
        """Return all that decides the light."""
        return LAMP

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Take note. Only a change closes or opens, so a restart changes nothing."""
        return wishes._replace(hours=self.hours)


def _level_for(wishes: Wishes, daylight: float) -> float:
    """Return the level for so much daylight, in even steps to the eye."""
    night, day = wishes.night_level / 100, wishes.day_level / 100
    if daylight in (0, 1):
        return day if daylight else night
    low, high = to_the_eye(wishes, night), to_the_eye(wishes, day)
    seen = low + (high - low) * daylight
    return seen if wishes.perceptual else to_luminance(seen)
