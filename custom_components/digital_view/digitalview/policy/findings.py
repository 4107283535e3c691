"""What the monitor can do to the wishes. `outside_changes.py` says when."""

from dataclasses import dataclass

from ..protocol.grammar import Value
from ..protocol.scale import Scale, in_parts
from . import holds, night_vision
from .apply import Event, confirmed, owing
from .observed import RED, TEMPERATURE
from .wishes import (
    LAMP,
    LEVEL,
    LIT,
    NIGHT_VISION,
    WRITE_GAP,
    DayColors,
    Dip,
    Now,
    Wishes,
    automatic_target,
)


@dataclass(frozen=True, slots=True)
class Delivered(Event):
    """The board has a value that was waiting."""

    key: str
    dependents: tuple[str, ...] = ()
    # The value belongs to the owner's own input and color temperature.
    keep: bool = False
    record: DayColors | None = None  # The day's colors that it is one of.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """It waits no more, and is the one to keep."""
        key = self.key
        if key not in wishes.waiting:
            return wishes
        value, kept = wishes.waiting[key], wishes.kept
        if self.keep and wishes.keeping and kept.get(key) != value:
            kept = kept.without(*self.dependents).put(key, value)
        wishes = wishes._replace(waiting=wishes.waiting.without(key), kept=kept)
        if key == TEMPERATURE and any(RED in one.values for one in wishes.day_colors):
            return wishes._replace(day_temperature=str(value))
        if self.record:
            return DayColor(self.record, key, value).changed(wishes, now)
        return wishes


@dataclass(frozen=True, slots=True)
class Refused(Event):
    """The board does not take a value that no caller is waiting for."""

    topic: str
    dependents: tuple[str, ...] = ()  # They were meant for what did not come.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Give it up. Half-way is neither red nor the day's, so red ends too."""
        topic, temporary = self.topic, wishes.temporary
        if topic == NIGHT_VISION:
            wishes = wishes._replace(red=False)
        elif temporary and topic in temporary.settings:
            settings = temporary.settings.without(topic)
            return wishes._replace(temporary=temporary._replace(settings=settings))
        elif topic in LAMP:
            wishes = holds.without_show_light(wishes)._replace(fade=None)
        return wishes._replace(waiting=wishes.waiting.without(topic, *self.dependents))


@dataclass(frozen=True, slots=True)
class Owed(Event):
    """The board has lost a value, or a layer is about to cover it."""

    key: str
    value: Value = None
    after_loss: bool = False

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Have it wait."""
        if self.after_loss and self.key not in wishes.waiting:
            wishes = confirmed(wishes, [self.key])
        return wishes._replace(waiting=wishes.waiting.put(self.key, self.value))


@dataclass(frozen=True, slots=True)
class Relapse(Event):
    """A kept value has changed at the monitor."""

    key: str
    always: bool = False  # A cut's bright level is undone, whatever the budget says.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Put it back, unless it keeps changing."""
        topic = LEVEL if self.key == LIT else self.key
        budget = wishes.budget
        if not budget.is_stopped(topic, now.time):
            budget = budget.after_relapse(topic, now.time)
        wishes = wishes._replace(budget=budget)
        if budget.is_stopped(topic, now.time) and not self.always:
            return wishes
        return confirmed(wishes, [self.key])._replace(
            waiting=wishes.waiting.put(self.key, wishes.kept.get(self.key)),
            undone=wishes.undone.put(topic, wishes.undone.get(topic, 0) + 1),
        )


@dataclass(frozen=True, slots=True)
class Kept(Event):
    """Keep settings has read a value that is the owner's."""

    key: str
    value: Value

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Keep it."""
        return wishes._replace(kept=wishes.kept.put(self.key, self.value))


@dataclass(frozen=True, slots=True)
class MainsReturned(Event):
    """The monitor answers again after a power cut."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Try again for the kept settings that were given up."""
        return wishes._replace(budget=wishes.budget.without_relapses())


@dataclass(frozen=True, slots=True)
class FoundLit(Event):
    """The backlight is on, and that is no loss."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Let it be."""
        if wishes.lit is False and not wishes.standby:
            wishes = holds.remembered(wishes, now.time)
        return wishes._replace(
            lit=True,
            idle=False,
            closed=wishes.closed and wishes.standby,
            waiting=wishes.waiting.without(LIT),
        )


@dataclass(frozen=True, slots=True)
class NoStandby(Event):
    """It is closed, and the board has no standby."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Have it dark instead."""
        return owing(wishes._replace(standby=False, lit=False), LIT)


@dataclass(frozen=True, slots=True)
class FoundLevel(Event):
    """The screen has a level that no person was seen to set."""

    level: float

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Take it where nothing wants another. Of two holds, the darker stays."""
        hold, automatic = wishes.hold, automatic_target(wishes)
        if hold and (self.level < hold.level or not automatic):
            due = automatic and in_parts(automatic.level or 0.0, 255)
            is_due = due == in_parts(self.level, 255)
            hold = None if is_due else hold._replace(level=self.level)
        return wishes._replace(level=self.level, hold=hold)


@dataclass(frozen=True, slots=True)
class FadeFrom(Event):
    """A fade that is yet to begin finds the screen at a level."""

    start: float | None  # None leaves its start as it is.
    begins: bool = False

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Start it from there."""
        if (fade := wishes.fade) is None:
            return wishes
        start = fade.start if self.start is None else self.start
        fade = fade._replace(start=start, began=now.time if self.begins else None)
        if self.begins and not start:  # Lighting up has just taken two writes.
            seconds = max(fade.seconds - WRITE_GAP, WRITE_GAP)
            fade = fade._replace(began=now.time + WRITE_GAP, seconds=seconds)
        return wishes._replace(fade=fade)


@dataclass(frozen=True, slots=True)
class FadeEnded(Event):
    """A fade has reached its goal, or has no screen to fade."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Forget it."""
        return wishes._replace(fade=None)


@dataclass(frozen=True, slots=True)
class Recorded(Event):
    """These are the day's colors that are left on record."""

    records: tuple[DayColors, ...]
    lost: bool = False  # Neutral ones stand in for the owner's.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Take them. With the last one gone, the owner's color temperature is due."""
        own, waiting = wishes.day_temperature, wishes.waiting.without(NIGHT_VISION)
        if self.records and not wishes.day_colors:
            own = self.records[-1].temperature
        elif not self.records:
            if own and not wishes.colors_in_doubt and TEMPERATURE not in waiting:
                waiting = waiting.put(TEMPERATURE, own)
            own = ""
        return wishes._replace(
            day_colors=self.records,
            day_temperature=own,
            waiting=waiting,
            colors_in_doubt=False,
            colors_lost=wishes.colors_lost + self.lost,
        )


@dataclass(frozen=True, slots=True)
class DayColor(Event):
    """The owner has chosen a color that night vision covers."""

    record: DayColors
    key: str
    value: Value

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Make it the day's."""
        record = self.record
        if record not in wishes.day_colors or self.key not in record.values:
            return wishes
        new = record._replace(values=record.values.put(self.key, self.value))
        return wishes._replace(day_colors=night_vision.replaced(wishes, record, new))


@dataclass(frozen=True, slots=True)
class DayTemperature(Event):
    """The monitor shows another color temperature, which is the owner's from now on."""

    temperature: str

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Take it."""
        return wishes._replace(day_temperature=self.temperature)


@dataclass(frozen=True, slots=True)
class Rescaled(Event):
    """A level has turned out to have another range."""

    key: str
    old: Scale
    new: Scale

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Aim anew a percent that is waiting."""
        fraction, step = wishes.fractions.get(self.key), wishes.waiting.get(self.key)
        if fraction is None or step != self.old.step(fraction):
            return wishes
        waiting = wishes.waiting.put(self.key, self.new.step(fraction))
        return wishes._replace(waiting=waiting)


@dataclass(frozen=True, slots=True)
class Dipped(Event):
    """A blink has lowered a level, or that is over."""

    dip: Dip | None

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Have the level put back, also after a crash."""
        return wishes._replace(dip=self.dip)


@dataclass(frozen=True, slots=True)
class Wrote(Event):
    """Something was written that no caller has asked for."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Count it."""
        return wishes._replace(budget=wishes.budget.after_write(now.time))
