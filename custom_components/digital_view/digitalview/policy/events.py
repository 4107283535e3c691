"""What callers, a group and the clock can do to the wishes. Each event has its rule.

What the monitor does is in `findings.py`.
"""

from dataclasses import dataclass

from ..frozen import EMPTY, Map
from ..protocol.grammar import Value
from ..protocol.scale import to_lightness, to_luminance
from . import holds, night_vision
from .apply import Event, confirmed, owing
from .budget import DAY
from .observed import TEMPERATURE
from .wishes import (
    DIP,
    IDLE,
    INPUT,
    LAMP,
    LEVEL,
    LIT,
    NIGHT_VISION,
    POWER,
    SCHEDULE,
    SHOW,
    TEXT,
    WRITE_GAP,
    DayColors,
    Fade,
    GroupWish,
    Message,
    Now,
    Options,
    Proposal,
    Reason,
    Temporary,
    Wishes,
    automatic_target,
    is_automatic,
    lasting_target,
    wanted_light,
)

FINEST = 10**6  # Parts for a level that is not a rounded reading.
# A schedule that has been silent for so long has probably been deleted.
SCHEDULE_SECONDS = 2 * DAY
CONFIRM_SECONDS = 30.0  # For so long after a start, a stored wish waits for a word.

_OVERDUE = 300.0  # Seconds after a fade's end, when light would be a surprise.
# A twilight has about this many writes. Near the dark the eye would see such a
# step, so a ratio limits it too.
_TWILIGHT_STEPS, _TWILIGHT_RATIO = 64, 1.15


# The backlight and the power


@dataclass(frozen=True, slots=True)
class Light(Event):
    """A person wants to see the screen: at a level, or else at the one before off."""

    level: float | None = None
    parts: int = FINEST  # The precision of the level.
    fade: float = 0.0
    alone: bool = False  # It is not to move a linked group.
    lights: bool = True  # Otherwise a dark screen stays dark.
    due: bool = False  # At the automatic level, whatever a person has set.

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the level, the lighting, or both."""
        sets_level = self.level is not None or self.due
        return LAMP[(0 if sets_level else 1) : (3 if self.lights else 1)]

    @property
    def topics(self) -> tuple[str, ...]:
        """Return all that decides the light."""
        return LAMP if self.lights else (LEVEL,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the level. A plain "on" keeps one that was just set at the monitor."""
        return self.choices[:1]

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the level, and the switch before a fade."""
        # A plain "on" is what a person sends who finds the monitor in standby.
        power = (POWER,) if self.level is None and self.lights else ()
        return (LEVEL, LIT, *power) if self.fade else (LEVEL, *power)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with that light."""
        before = wishes
        if self.lights:
            wishes = _turned_on(wishes, now.time)
        if self.level is not None or self.due:
            wishes = wishes._replace(proposal=None)
        if self.level is not None:
            wishes = holds.set_level(wishes, self.level, self.parts, now.time)
        elif self.due:
            wishes = holds.without_show_light(holds.end_hold(wishes))
        elif before.fade and before.fade.goal:
            return wishes  # The fade goes on.
        if (self.level is not None or self.due) and not self.alone:
            proposal = Proposal(self.level, self.parts, self.fade, now.stamp)
            wishes = _proposed(wishes, proposal, now.time)
        return _faded(before, owing(wishes, LEVEL), self.fade, now.time)


@dataclass(frozen=True, slots=True)
class Dark(Event):
    """A person turned the backlight off, or is `restoring` a snapshot of that."""

    fade: float = 0.0
    restoring: bool = False
    alone: bool = False

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the lighting."""
        return (LIT,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the switch."""
        return (LIT,)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the level that a fade starts from."""
        return (LEVEL,) if self.fade else ()

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return the backlight."""
        return (LEVEL, LIT)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes for a dark screen."""
        before = wishes
        earlier = holds.before_lighting(wishes, now.time) if self.restoring else None
        wishes = _gone_dark(wishes, now, restoring=self.restoring, alone=self.alone)
        wishes = wishes._replace(lit=False, idle=bool(earlier and earlier.idle))
        return _faded(before, owing(wishes, LIT), self.fade, now.time)


@dataclass(frozen=True, slots=True)
class Wake(Event):
    """A person woke the monitor. With `light`, also a backlight that was off."""

    light: bool = False

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the power."""
        return (POWER,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the power, and the switch if it may light the screen."""
        return (POWER, LIT) if self.light else (POWER,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the power."""
        return (POWER,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes for a monitor that is awake."""
        if wishes.standby and self.light and wishes.lit is False:
            return owing(_turned_on(wishes, now.time), LEVEL)
        if wishes.standby and wishes.lit is not False:
            wishes = holds.remembered(wishes, now.time)
        return owing(wishes._replace(standby=False), POWER)


@dataclass(frozen=True, slots=True)
class Standby(Event):
    """A person put the monitor into standby, or is `restoring` a snapshot of that."""

    restoring: bool = False
    alone: bool = False

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the power."""
        return (POWER,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the power."""
        return (POWER,)

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return the level."""
        return (LEVEL,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes for standby, which also ends a fade and a show."""
        if wishes.fade and not wishes.fade.goal:
            # Whoever wakes it wants to see it, so an unfinished "off" is dropped.
            waiting = wishes.waiting.without(LIT)
            wishes = wishes._replace(lit=True, idle=False, waiting=waiting)
        wishes = _gone_dark(wishes, now, restoring=self.restoring, alone=self.alone)
        return owing(wishes._replace(standby=True, fade=None, temporary=None), POWER)


@dataclass(frozen=True, slots=True)
class Idle(Event):
    """Nobody needs the screen, or somebody does again. Neither wakes the monitor."""

    idle: bool
    fade: float = 0.0

    @property
    def choices(self) -> tuple[str, ...]:
        """Return its own topic."""
        return (IDLE,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the backlight."""
        return (LEVEL, LIT)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Turn it off, and back on only if that was why it is off."""
        before = wishes
        fade = 0.0 if wishes.standby or wishes.is_showing else self.fade
        if not self.idle:
            if not wishes.idle:
                return wishes
            wishes = holds.remembered(wishes, now.time)._replace(lit=True, idle=False)
            return _faded(before, owing(wishes, LEVEL, LIT), fade, now.time)
        if wishes.lit is False or (wishes.standby and LIT not in wishes.waiting):
            return wishes
        wishes = holds.end_bright_hold(wishes)
        wishes = wishes._replace(lit=False, idle=True, light_until=None)
        return _faded(before, owing(wishes, LIT), fade, now.time)


# What decides the level when no person does


@dataclass(frozen=True, slots=True)
class Schedule(Event):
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
        return _glided(before, wishes, self.fade, now.time)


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
class Dimming(Event):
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
            wishes = _proposed(wishes, Proposal(None, FINEST, 0.0, now.stamp), now.time)
        return _glided(before, wishes, None, now.time)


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
        return _glided(before, wishes, None if self.fades else 0.0, now.time)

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


# A member of a group


@dataclass(frozen=True, slots=True)
class Follow(Event):
    """A group's dimmer wants something. Unless it `lights`, a dark screen stays so."""

    wish: GroupWish
    chosen: bool = False  # A person has just set this level.
    lights: bool = False
    fade: float | None = None  # None fades as automatic dimming does.
    stays: bool = False  # The member is spared, and so is held where it is.
    turns: bool = True

    @property
    def choices(self) -> tuple[str, ...]:
        """Return what a person has chosen."""
        return LAMP if self.lights else (LEVEL,) if self.chosen else ()

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the level at least."""
        return self.choices or (LEVEL,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the level, if a person has chosen it."""
        return (LEVEL,) if self.chosen and not self.stays else ()

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes of a member that follows."""
        before, own = wishes, wishes.proposal
        if own and own.stamp <= now.stamp and self.chosen:
            wishes = wishes._replace(proposal=None)
            if own.stamp == now.stamp and own.level:  # The group has followed us.
                return wishes._replace(group=self.wish)
        if self.wish.dims and not wishes.group_dims:
            wishes = wishes._replace(red_for_night=wishes.red_for_night and wishes.red)
        if wishes.group and wishes.group.red and self.wish.night is None:
            # The group has followed the night for just as long as its red lasted.
            wishes = wishes._replace(red=False, red_for_night=False, red_chosen=False)
        if self.lights:
            wishes = _turned_on(wishes, now.time)
        chosen = self.chosen and not self.stays
        wishes = holds.follow_group(
            wishes, self.wish, now.time, chosen=chosen, turns=self.turns
        )
        if self.stays and before.level not in (None, lasting_target(wishes).level):
            held = holds.set_level(wishes, before.level or 0.0, FINEST, now.time)
            return held._replace(temporary=before.temporary)
        if chosen and self.wish.level:
            return _faded(before, owing(wishes, LEVEL), self.fade or 0.0, now.time)
        return _glided(before, wishes, self.fade, now.time)


@dataclass(frozen=True, slots=True)
class Relight(Event):
    """A group's backlight was turned on. That it was woken too is a wish of its own."""

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the lighting."""
        return (LIT,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes for a lit screen."""
        return owing(wishes._replace(lit=True, idle=False), LEVEL, LIT)


@dataclass(frozen=True, slots=True)
class Withdraw(Event):
    """These waiting wishes give way to what the rest of the group shows."""

    keys: tuple[str, ...]

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Drop them. What the board is found with then counts."""
        return wishes._replace(waiting=wishes.waiting.without(*self.keys))


@dataclass(frozen=True, slots=True)
class Confirm(Event):
    """The group has looked at its members, and the wishes that are left stand."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Let them take effect."""
        return confirmed(wishes)


@dataclass(frozen=True, slots=True)
class LeaveGroup(Event):
    """It is on its own again, at the same level and in the colors that are due."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Drop what the group wanted, and what was missed of that."""
        if wishes.group is None:
            return wishes
        before = wishes
        missed = (key for key, choice in wishes.chosen.items() if choice.by_group)
        red = wishes.automatic and bool(wishes.night) and wishes.options.red_at_night
        wishes = confirmed(wishes)._replace(
            group=None,
            group_level=None,
            proposal=None,
            waiting=wishes.waiting.without(*missed),
            red=wishes.red and red,
            red_chosen=False,
        )
        return _glided(before, wishes, None, now.time)


# Settings and layers


@dataclass(frozen=True, slots=True)
class Set(Event):
    """A caller's value for a setting. It also ends a layer's say in that setting."""

    key: str
    value: Value
    fraction: float | None = None  # What a percent was before it became a step.
    look_first: bool = False  # The board's value may be another than was last heard.

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the setting."""
        return (self.key,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the setting, unless it is read first."""
        return () if self.look_first else (self.key,)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the setting, if it is read first."""
        return (self.key,) if self.look_first else ()

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with that value waiting."""
        key, temporary = self.key, wishes.temporary
        if key in (INPUT, TEMPERATURE):
            wishes = _without_undos(wishes)
        if temporary and key in temporary.settings:
            settings = temporary.settings.without(key)
            wishes = wishes._replace(temporary=temporary._replace(settings=settings))
        if self.fraction is not None:
            wishes = wishes._replace(fractions=wishes.fractions.put(key, self.fraction))
        return wishes._replace(waiting=wishes.waiting.put(key, self.value))


@dataclass(frozen=True, slots=True)
class Remember(Event):
    """A percent is to read back as it was set. Without a key, none is any more."""

    key: str | None
    fraction: float = 0.0

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with that fraction."""
        if self.key is None:
            return wishes._replace(fractions=EMPTY, level=None)
        return wishes._replace(fractions=wishes.fractions.put(self.key, self.fraction))


@dataclass(frozen=True, slots=True)
class Chose(Event):
    """A wish was carried out by other means, such as a preset setting by setting."""

    topic: str

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the topic."""
        return (self.topic,)


@dataclass(frozen=True, slots=True)
class Red(Event):
    """A person turned night vision on or off."""

    on: bool

    @property
    def choices(self) -> tuple[str, ...]:
        """Return night vision."""
        return (NIGHT_VISION,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return also what is selected on the way back to the day's colors."""
        return self.choices if self.on else (NIGHT_VISION, INPUT, TEMPERATURE)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the colors, and what selects them."""
        return night_vision.KEYS

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes so. Off also lifts a red that we have no record of."""
        unrecorded = not (self.on or wishes.day_colors)
        waiting = wishes.waiting.without(NIGHT_VISION)
        return wishes._replace(
            red=self.on,
            red_chosen=self.on and (wishes.red_chosen or not wishes.red),
            waiting=waiting.put(NIGHT_VISION, None) if unrecorded else waiting,
        )


@dataclass(frozen=True, slots=True)
class ForgetNight(Event):
    """The red was lifted as a monitor leaves. If it returns, the night is new."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Forget that it is night."""
        group = wishes.group and wishes.group._replace(night=None)
        return wishes._replace(red_for_night=False, night=None, group=group)


@dataclass(frozen=True, slots=True)
class DayPicture(Event):
    """A preset's color temperature and colors, which wait for night vision's end.

    Selecting them on the board would show them in white until they are made red.
    """

    colors: DayColors

    @property
    def choices(self) -> tuple[str, ...]:
        """Return those settings."""
        return (TEMPERATURE, *self.colors.values)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Make them the day's."""
        temperature, source, values = self.colors
        record = night_vision.find(wishes, temperature, source) or self.colors
        records = night_vision.replaced(wishes, record, record._replace(values=values))
        return wishes._replace(
            day_colors=records,
            day_temperature=temperature,
            waiting=wishes.waiting.without(*self.choices),
            kept=wishes.kept.without(*self.choices),
        )


@dataclass(frozen=True, slots=True)
class Show(Event):
    """Something is shown until a time. It replaces what was being shown."""

    temporary: Temporary | None  # None ends that.
    # What to go back to, where that is not what the monitor has now.
    afterwards: Map[str, Value] = EMPTY

    @property
    def choices(self) -> tuple[str, ...]:
        """Return its own topic."""
        return (SHOW,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return all that it covers, or may uncover."""
        if self.temporary is None:
            return (*LAMP, INPUT)
        return (*(LAMP if self.temporary.lights else ()), *self.temporary.settings)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return what it covers."""
        return self.topics if self.temporary else ()

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return what it covers."""
        return self.checks

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes under that layer."""
        temporary, older = self.temporary, wishes.temporary
        if temporary and older and older.lights and not temporary.settings:
            temporary = temporary._replace(settings=older.settings)
        if temporary and temporary.settings:
            wishes = _without_undos(wishes)
            if wishes.store_is_old:  # Or the show's end would bring an old wish back.
                old = wishes.unconfirmed.intersection(temporary.settings)
                wishes = wishes._replace(waiting=wishes.waiting.without(*old))
        waiting = wishes.waiting.merged(self.afterwards)
        return confirmed(wishes, self.topics)._replace(
            temporary=temporary, waiting=waiting
        )


@dataclass(frozen=True, slots=True)
class Say(Event):
    """A text is shown until a time, in place of the last one."""

    message: Message | None  # None takes that down.

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the text."""
        return (TEXT,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the text."""
        return (TEXT,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with that message."""
        waiting = wishes.waiting if self.message else wishes.waiting.put(TEXT, "")
        return wishes._replace(message=self.message, waiting=waiting)


@dataclass(frozen=True, slots=True)
class Keep(Event):
    """Keep settings was turned on or off."""

    on: bool

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with the switch so, and with no setting given up."""
        return wishes._replace(
            keeping=self.on,
            kept=wishes.kept if self.on else EMPTY,
            budget=wishes.budget.without_relapses(),
        )


@dataclass(frozen=True, slots=True)
class KeepAnew(Event):
    """A caller may have changed any setting, so what is read next is the owner's."""

    reset: bool = False  # To the factory's values, colors under night vision too.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Forget the kept values."""
        if self.reset and wishes.day_colors:
            wishes = wishes._replace(colors_in_doubt=True)
        if self.reset and automatic_target(wishes) is None and not wishes.red:
            wishes = wishes._replace(fade=None, waiting=wishes.waiting.without(LEVEL))
        return wishes._replace(kept=EMPTY)


# The owner's options, and a start


@dataclass(frozen=True, slots=True)
class Prefer(Event):
    """These are the options. With `rescaled`, each level means another step now."""

    options: Options
    perceptual: bool = False
    rescaled: bool = False

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the level."""
        return (LEVEL,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with those options."""
        wishes = wishes._replace(options=self.options, perceptual=self.perceptual)
        return owing(wishes, LEVEL) if self.rescaled and wishes.level else wishes


@dataclass(frozen=True, slots=True)
class Started(Event):
    """The wishes were read from a store, which may be older than the screen."""

    age: float  # Of the store, in seconds. Below zero, the clock is behind.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Hold back what may be out of date, until something confirms it."""
        old = self.age > DAY or wishes.store_is_old
        doubted = set(wishes.waiting) if old or wishes.group else set()
        if wishes.temporary and not old:
            # What a show covers is the monitor's own, and no wish that it has missed.
            doubted -= wishes.temporary.settings.keys()
        if self.age < 0:
            wishes = wishes._replace(clock_is_behind=True, temporary=None)
        if (wishes.group or is_automatic(wishes)) and LEVEL not in wishes.waiting:
            doubted.add(LEVEL)
        if not doubted:
            return wishes
        return wishes._replace(
            unconfirmed=frozenset(doubted),
            unconfirmed_until=now.time + CONFIRM_SECONDS,
            store_is_old=old and not wishes.standby,
        )


@dataclass(frozen=True, slots=True)
class Finish(Event):
    """We are about to stop, so a fade jumps to its goal and a text comes down."""

    @property
    def topics(self) -> tuple[str, ...]:
        """Return those, and a dip."""
        return (LEVEL, LIT, TEXT, DIP)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes without them."""
        return wishes._replace(fade=None, message=None)


@dataclass(frozen=True, slots=True)
class ClockSet(Event):
    """The wall clock has passed the last stored time."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Trust it again."""
        return wishes._replace(clock_is_behind=False)


def _without_undos(wishes: Wishes) -> Wishes:
    """Drop the kept values that are on their way back, as the input is about to change.

    Keep settings sends them again once their own input is selected.
    """
    undos = (
        key
        for key in wishes.undone
        if key not in (*LAMP, INPUT) and wishes.waiting.get(key) == wishes.kept.get(key)
    )
    return wishes._replace(waiting=wishes.waiting.without(*undos))


def _turned_on(wishes: Wishes, now: float) -> Wishes:
    if wishes.standby or wishes.lit is False:
        wishes = holds.remembered(confirmed(wishes), now)
    wishes = wishes._replace(standby=False, lit=True, idle=False, light_until=None)
    return owing(wishes, LIT, POWER)


def _gone_dark(wishes: Wishes, now: Now, *, restoring: bool, alone: bool) -> Wishes:
    """Go dark. A snapshot also takes back what a linked group was given."""
    before = holds.before_lighting(wishes, now.time) if restoring else None
    wishes = holds.go_dark(wishes, now.time, restoring=restoring)
    if before and before.level and not alone:
        return _proposed(
            wishes, Proposal(before.level, FINEST, 0.0, now.stamp), now.time
        )
    return wishes


def _proposed(wishes: Wishes, proposal: Proposal, now: float) -> Wishes:
    """Have a linked group follow a person's choice on this member."""
    if not (wishes.group and wishes.group.linked):
        return wishes
    if proposal.level:
        # The group will follow, so this never shows as a hold against it.
        wish = wishes.group._replace(level=proposal.level)
        wishes = holds.follow_group(wishes, wish, now, chosen=True)
    return wishes._replace(proposal=proposal)


def _faded(before: Wishes, wishes: Wishes, seconds: float, now: float) -> Wishes:
    """Reach the light that a caller has asked for: at once, or in so many seconds."""
    goal = wanted_light(wishes)
    if seconds <= WRITE_GAP or not wishes.options.fades or goal is None:
        return wishes._replace(fade=None)
    if wishes.standby and not wishes.is_showing:
        return wishes._replace(fade=None)
    start = 0.0 if not before.wants_awake else _light_now(before, now)
    until = now + seconds + _OVERDUE if goal and LIT in wishes.waiting else None
    fade = Fade(start, goal, seconds, asked=True)
    return owing(wishes._replace(fade=fade, light_until=until), LEVEL)


def _glided(
    before: Wishes, wishes: Wishes, seconds: float | None, now: float
) -> Wishes:
    """Fade a lit screen to a new automatic level. None takes what the budget allows."""
    goal = wanted_light(wishes)
    if goal == wanted_light(before) or not (goal and wishes.wants_awake):
        return wishes
    if not (start := _light_now(before, now)):
        return wishes
    if seconds is None:
        lightness = abs(_to_the_eye(wishes, goal) - _to_the_eye(wishes, start))
        writes = wishes.budget.writes_for(lightness, now)
        seconds = (writes + 0.5) * WRITE_GAP if writes > 1 else 0.0
    if seconds <= WRITE_GAP or not wishes.options.fades:
        return wishes
    return wishes._replace(fade=Fade(start, goal, seconds, asked=False))


def _light_now(wishes: Wishes, now: float) -> float | None:
    if (fade := wishes.fade) is None:
        return wanted_light(wishes)
    if fade.began is None:
        return fade.start
    # Between its steps too, or a button that repeats quickly would move nothing.
    start = fade.start or 0.0
    return start + (fade.goal - start) * min(
        max(now - fade.began, 0) / fade.seconds, 1.0
    )


def _level_for(wishes: Wishes, daylight: float) -> float:
    """Return the level for so much daylight, in even steps to the eye."""
    night, day = wishes.night_level / 100, wishes.day_level / 100
    if daylight in (0, 1):
        return day if daylight else night
    low, high = _to_the_eye(wishes, night), _to_the_eye(wishes, day)
    seen = low + (high - low) * daylight
    return seen if wishes.perceptual else to_luminance(seen)


def _to_the_eye(wishes: Wishes, level: float) -> float:
    return level if wishes.perceptual else to_lightness(level)
