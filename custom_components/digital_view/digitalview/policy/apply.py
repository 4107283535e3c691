"""`apply`, the only way in which wishes change, and what all events have in common."""

from collections.abc import Iterable
from dataclasses import dataclass
import math

from . import holds
from .wishes import (
    LAMP,
    LEVEL,
    LIT,
    NIGHT_VISION,
    POWER,
    AutoPreset,
    Chosen,
    Now,
    Trial,
    Wishes,
    lasting_target,
    next_deadline,
    wanted,
    wanted_light,
)


class Event:
    """Something that a caller, the clock or the monitor did."""

    __slots__ = ()

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the topics about which it is the newest wish."""
        return ()

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the topics that the event's caller waits for."""
        return self.choices

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the values that it overrules, even if a person just set them."""
        return ()

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the values to read before they are relied on."""
        return ()

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return the values for which an earlier change at the monitor is no wish."""
        return self.asks

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return what the event makes of the wishes. Only `apply` calls this."""
        return wishes


TICK = Event()  # Time has passed.


def apply(wishes: Wishes, event: Event, now: Now) -> Wishes:
    """Return the wishes after an event. If it changes nothing, the same object."""
    before = wishes
    if now.time >= next_deadline(wishes):
        wishes = _expired(wishes, now.time)
    wishes = _stamped(event.changed(wishes, now), event.choices, Chosen(now.stamp))
    return before if wishes == before else _followed(before, wishes, now.time)


def apply_all(wishes: Wishes, events: Iterable[Event], now: Now) -> Wishes:
    """Return the wishes after several events."""
    for event in events:
        wishes = apply(wishes, event, now)
    return wishes


@dataclass(frozen=True, slots=True)
class FromGroup(Event):
    """A group's wish. It counts only if the member has no newer one of its own."""

    event: Event
    stamp: float
    spared: bool = False  # The member is passed over, and is not to catch up later.

    @property
    def topics(self) -> tuple[str, ...]:
        """Return those of the wish."""
        return self.event.topics

    @property
    def asks(self) -> tuple[str, ...]:
        """Return those of the wish."""
        return () if self.spared else self.event.asks

    @property
    def checks(self) -> tuple[str, ...]:
        """Return those of the wish."""
        return () if self.spared else self.event.checks

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return those of the wish."""
        return () if self.spared else self.event.outdates

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return what the wish makes of them, if it is the newest."""
        topics = self.event.choices
        if any(self.stamp < stamp_of(wishes, topic) for topic in topics):
            return wishes
        if not self.spared:
            wishes = self.event.changed(wishes, Now(now.time, self.stamp))
        return _stamped(wishes, topics, Chosen(self.stamp, by_group=not self.spared))


@dataclass(frozen=True, slots=True)
class Adopted(Event):
    """The board was found so. That is no new wish, so a group's can still be newer."""

    event: Event

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return what the event makes of them."""
        return self.event.changed(wishes, now)


def stamp_of(wishes: Wishes, topic: str) -> float:
    """Return when the newest wish about a topic was made."""
    return choice.stamp if (choice := wishes.chosen.get(topic)) else -1.0


def owing(wishes: Wishes, *keys: str) -> Wishes:
    """Mark parts of the backlight as values that the board does not have yet."""
    return wishes._replace(waiting=wishes.waiting.merged(dict.fromkeys(keys)))


def confirmed(wishes: Wishes, topics: Iterable[str] | None = None) -> Wishes:
    """Let some wishes from before a start take effect, or all of them."""
    if not wishes.unconfirmed:
        return wishes
    left = frozenset() if topics is None else wishes.unconfirmed.difference(topics)
    until = wishes.unconfirmed_until if left else math.inf
    old = wishes.store_is_old and bool(left)
    return wishes._replace(unconfirmed=left, unconfirmed_until=until, store_is_old=old)


def without_trial(wishes: Wishes) -> Wishes:
    """Undo what a check is trying."""
    if (trial := wishes.trial) is None:
        return wishes
    if wishes.temporary and wishes.temporary.until == trial.until:
        wishes = wishes._replace(temporary=None)
    if trial.red is not None:
        wishes = wishes._replace(red=trial.red)
    if trial.standby is not None:
        wishes = owing(wishes._replace(standby=trial.standby), POWER)
    return wishes._replace(trial=None)


def _stamped(wishes: Wishes, topics: tuple[str, ...], choice: Chosen) -> Wishes:
    if not topics:
        return wishes
    if trial := wishes.trial:  # A newer wish outlasts the check.
        red = None if NIGHT_VISION in topics else trial.red
        standby = None if POWER in topics else trial.standby
        wishes = wishes._replace(trial=Trial(trial.until, red, standby))
    if (preset := wishes.auto_preset) and preset.due:
        overruled = tuple(sorted({*preset.overruled, *topics}))
        wishes = wishes._replace(auto_preset=preset._replace(overruled=overruled))
    return confirmed(wishes, topics)._replace(
        chosen=wishes.chosen.merged(dict.fromkeys(topics, choice)),
        budget=wishes.budget.without_relapses(*topics),
    )


def _expired(wishes: Wishes, now: float) -> Wishes:
    """End all whose time is up."""
    limit = wishes.options.hold_seconds
    if wishes.hold and limit and now >= wishes.hold.since + limit:
        wishes = holds.end_hold(wishes)
    if wishes.trial and now >= wishes.trial.until:
        wishes = without_trial(wishes)
    if wishes.temporary and now >= wishes.temporary.until:
        wishes = wishes._replace(temporary=None)
    if wishes.message and now >= wishes.message.until:
        wishes = wishes._replace(message=None)
    if wishes.scheduled_until is not None and now >= wishes.scheduled_until:
        wishes = wishes._replace(scheduled_until=None)
    if wishes.light_until is not None and now >= wishes.light_until:
        waiting = wishes.waiting.without(LIT, POWER)
        wishes = wishes._replace(waiting=waiting, light_until=None, fade=None)
    if now >= wishes.unconfirmed_until:
        if wishes.store_is_old:
            waiting = wishes.waiting.without(*wishes.unconfirmed)
            wishes = wishes._replace(waiting=waiting)
        wishes = confirmed(wishes)
    return wishes


def _followed(before: Wishes, wishes: Wishes, now: float) -> Wishes:
    """Bring up to date what follows from the other wishes."""
    wishes = _red_for_night(_preset_for_turn(_follow_hours(before, wishes)))
    level, reason = lasting_target(wishes).level, wanted(wishes).reason
    if level != wishes.level:
        wishes = wishes._replace(level=level)
    if reason is not wishes.reason:
        wishes = wishes._replace(reason=reason, reason_since=now)
    if wishes.fade and wishes.fade.goal != wanted_light(wishes):
        wishes = wishes._replace(fade=None)
    if wishes.budget.is_stopped(LEVEL, now) and level != before.level:
        wishes = owing(wishes, LEVEL)  # Keep settings has given up only the old level.
    if wishes.light_until is not None and wishes.waiting.keys().isdisjoint(LAMP[1:]):
        wishes = wishes._replace(light_until=None)
    return wishes


def _follow_hours(before: Wishes, wishes: Wishes) -> Wishes:
    """Close as the hours end. Open as they begin, unless the clock may be wrong."""
    if not (wishes.hours or wishes.group or wishes.closed):
        return wishes
    if wishes.after_hours and not before.after_hours:
        wishes = holds.end_bright_hold(wishes)._replace(
            closed=True, standby=True, history=(), fade=None, light_until=None
        )
    elif (wishes.closed or before.after_hours) and not (
        wishes.after_hours or wishes.clock_is_behind
    ):
        wishes = wishes._replace(closed=False, standby=False, lit=not wishes.idle)
        wishes = owing(wishes, LEVEL, LIT)
    else:
        return wishes
    trial = wishes.trial and wishes.trial._replace(standby=None)
    return confirmed(owing(wishes, POWER), (LIT, POWER))._replace(trial=trial)


def _preset_for_turn(wishes: Wishes) -> Wishes:
    """Have a preset fall due as its day or night begins, however late that is seen."""
    if wishes.group and wishes.group.dims:
        night, presets = wishes.group.night, wishes.group.presets
    elif wishes.automatic:
        night, presets = wishes.night, wishes.options.presets
    else:
        return wishes
    if night is None:
        return wishes
    name, last = presets.night if night else presets.day, wishes.auto_preset
    if (last[:2] if last else ("", night)) == (name, night):
        return wishes
    return wishes._replace(auto_preset=AutoPreset(name, night) if name else None)


def _red_for_night(wishes: Wishes) -> Wishes:
    """Follow day and night at their turn. A person's choice lasts until then."""
    by_preset = bool(wishes.auto_preset and wishes.auto_preset.red)
    if wishes.group and wishes.group.night is not None:
        night = wishes.group.night
        red = wishes.group.red or (night and by_preset)
    elif wishes.night is None:
        return wishes
    else:
        night = wishes.night
        red = night and (wishes.options.red_at_night or by_preset)
        if red and not wishes.automatic:
            return wishes  # Red that came with the night still ends with it.
    if red == wishes.red_for_night:
        return wishes
    # Turning the option off at night takes away only the red that it has brought.
    stays = night and wishes.red_chosen
    return wishes._replace(
        red=wishes.red if stays else red,
        red_for_night=red,
        red_chosen=stays,
        trial=wishes.trial and wishes.trial._replace(red=None),
    )
