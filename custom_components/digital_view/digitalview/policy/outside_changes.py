"""Telling why the board has changed where we did not change it, and what follows.

A power cut can fall between two polls, and then looks like a person who turned the
level up. Only a person may start a hold, so a change that could be a cut counts as one.
"""

from collections.abc import Iterator
from enum import Enum, auto
import math

from ..frozen import EMPTY, Map
from ..protocol.grammar import Value
from . import night_vision
from .apply import Adopted, Event
from .events import Dark, Light, Red, Set, Standby, Wake
from .findings import (
    DayColor,
    DayTemperature,
    FadeFrom,
    FoundLevel,
    FoundLit,
    Kept,
    NoStandby,
    Owed,
    Relapse,
)
from .observed import (
    BLUE,
    GREEN,
    RED,
    RGB,
    SINGLE,
    TEMPERATURE,
    WITNESSES,
    Doubt,
    Observed,
    doubted,
)
from .wishes import INPUT, LEVEL, LIT, POWER, Wishes, defends, wanted, wanted_light

WATCH_SECONDS = 120.0  # After a jump was undone, the level is watched for so long.
_STEP_SECONDS = 3.0  # The longest pause within a rise that is seen in steps.
_BYTE = 255


class Cause(Enum):
    """What changed the backlight."""

    PERSON = auto()
    LOSS = auto()  # A power cut, a reset, or another input with a level of its own.
    # The change happened while nobody was polling, or a wish is newer.
    UNKNOWN = auto()
    NONE = auto()  # The value has not changed.


def questions(wishes: Wishes, observed: Observed, now: float) -> list[str]:
    """Return the values to read before a change at the monitor can be explained."""
    if observed.is_deaf:
        return []
    if observed.changes:
        keys = _evidence(wishes, observed, now)
    elif wishes.keeping and (key := _relapsed(wishes, observed, now)):
        keys = [*observed.traits.parents[key], key]
    elif wishes.keeping and not (wishes.wants_awake or observed.asleep):
        # The picture is kept, or put back after a cut, before the standby.
        due = {key for key, one in observed.doubts.items() if one >= Doubt.OUTDATED}
        keys = [key for key in observed.traits.keepable if key in due]
    else:
        return []
    passed = observed.fresh | observed.silent | observed.traits.unreadable
    return [key for key in keys if key not in passed]


def _evidence(wishes: Wishes, observed: Observed, now: float) -> list[str]:
    changes, values = observed.changes, observed.values
    lamp = [LIT, LEVEL] if observed.traits.scale else []
    if not (defends(wishes) or wishes.has_layers):
        return []
    if observed.asleep:
        return [POWER]  # A cut ends a standby, and may show in another value first.
    if _is_start_level(wishes, observed, now):
        return []  # Nothing could make it a person's, and it is to go at once.
    picture = not changes.keys() <= {LEVEL, LIT, POWER}
    colors = night_vision.colors(wishes, observed) if wishes.day_colors else ()
    if picture and not (colors or wishes.temporary):
        picture = False
        if not (LEVEL in changes or LIT in changes):
            return []
    # Without an earlier value, a new one shows nothing.
    known = [INPUT, *((TEMPERATURE, *colors) if colors else ())]
    if picture or _is_brighter(wishes, observed):
        known += [*WITNESSES, GREEN]
    return [*lamp, *(key for key in known if values.get(key) is not None)]


def explained(
    wishes: Wishes, observed: Observed, now: float
) -> tuple[list[Event], Observed]:
    """Return what the changes at the monitor mean, once the questions are answered."""
    changes, cause = observed.changes, _cause(wishes, observed, now)
    lost = _are_settings_lost(wishes, observed, cause, now)
    restarted = _is_start_level(wishes, observed, now)
    events = [*_picture_changed(wishes, observed, lost=lost, restarted=restarted)]
    if wishes.is_showing and not wishes.keeping:
        pressed = POWER in changes and changes[POWER].doubt < Doubt.CHECK
        if pressed and observed.asleep:
            events.append(Standby())
        elif cause is Cause.PERSON and observed.values.get(LIT) is False:
            events.append(Dark())
    if _is_woken_after_hours(wishes, observed):
        events.append(Adopted(Wake()))
    if cause is not Cause.NONE and observed.values.get(LIT) is True:
        events += _lit_changed(wishes, observed, cause, now)
    new = _watched(wishes, observed, cause, now)._replace(changes=EMPTY)
    # A level that is to be undone stays news.
    if cause is not Cause.NONE and not (restarted and defends(wishes)):
        new = new._replace(lit_step=observed.step or observed.lit_step)
    if restarted and wishes.temporary and INPUT not in new.fresh:
        # The change may be a cut, and not the level of the input that was just
        # selected.
        new = doubted(new, [INPUT], Doubt.UNWATCHED)
    if INPUT in changes and wishes.red and LEVEL in observed.traits.unreadable:
        # The change may be the only sign of a cut, in which the level was lost too.
        new = doubted(new, (LEVEL, LIT), Doubt.UNWATCHED)
    if lost:
        # What is read next is a result of the same loss.
        keys = (key for key in (LEVEL, LIT, *night_vision.KEYS) if key not in new.fresh)
        new = doubted(new, keys, Doubt.RESET)._replace(lost=True, ours=frozenset())
    return events, new


def _is_woken_after_hours(wishes: Wishes, observed: Observed) -> bool:
    """Tell whether a person has pressed the power button, and no cut could be that."""
    change = observed.changes.get(POWER)
    if not (wishes.closed and change) or wishes.keeping or wishes.is_showing:
        return False
    pressed = change.doubt < Doubt.CHECK and not observed.asleep
    alone = len(observed.changes) == 1 and LEVEL in observed.fresh
    return pressed and alone and _shows_no_cut(observed)


def _shows_no_cut(observed: Observed) -> bool:
    """Tell whether the backlight has a level that a power cut would have taken away."""
    traits, step = observed.traits, observed.step
    if traits.keeps_level or LEVEL in traits.unreadable or step is None:
        return False
    return step < traits.top and step != observed.start_step


def _watched(wishes: Wishes, observed: Observed, cause: Cause, now: float) -> Observed:
    """Learn the level that the board starts with, and watch for a rise in steps."""
    if not _has_moved(wishes, observed):
        return observed
    cut = observed.changes[LEVEL].doubt is Doubt.CUT
    if cut and observed.lit_step is not None:
        observed = observed._replace(start_step=observed.step)
    if not (defends(wishes) and _is_brighter(wishes, observed)):
        return observed._replace(rising_until=-math.inf)
    if cause is Cause.PERSON:
        until = now + _STEP_SECONDS
        watch = max(observed.watch_until, until)
        return observed._replace(rising_until=until, watch_until=watch)
    if _is_start_level(wishes, observed, now):
        return observed._replace(watch_until=now + WATCH_SECONDS)
    return observed


def _reference(wishes: Wishes, observed: Observed) -> int | None:
    """Return the step that the backlight was last known to have."""
    scale, level = observed.traits.scale, wanted(wishes).level
    if observed.lit_step is None and scale and level:
        return scale.step(level)
    return observed.lit_step


def _has_moved(wishes: Wishes, observed: Observed) -> bool:
    step = observed.step
    return LEVEL in observed.changes and step not in (
        None,
        _reference(wishes, observed),
    )


def _is_brighter(wishes: Wishes, observed: Observed) -> bool:
    switched_on = LIT in observed.changes and wishes.lit is False
    return switched_on or (observed.step or 0) > (_reference(wishes, observed) or 0)


def _is_start_level(wishes: Wishes, observed: Observed, now: float) -> bool:
    """Tell whether the level has jumped to the one that the board starts with."""
    if observed.traits.keeps_level:
        return False
    # An "off" can overtake the undoing, and leave that level behind the switch.
    relit = LIT in observed.changes and LEVEL in observed.fresh
    left = relit and observed.lit_step not in (None, observed.step)
    if not (left or _has_moved(wishes, observed)) or now < observed.rising_until:
        return False
    # The learned one may be a person's, who was at the knob just after a cut.
    step = observed.step or 0
    return step == observed.start_step or step >= observed.traits.top


def _cause(wishes: Wishes, observed: Observed, now: float) -> Cause:
    """Return the likeliest cause. In doubt, it is the one that leaves it darker."""
    changes = observed.changes
    doubts = [changes[key].doubt for key in (LEVEL, LIT) if key in changes]
    if not doubts:
        return Cause.NONE
    suspect = now < observed.suspect_until and _is_brighter(wishes, observed)
    if max(doubts) >= Doubt.OUTDATED or suspect or INPUT in changes:
        return Cause.LOSS
    if _is_start_level(wishes, observed, now):
        return Cause.LOSS
    shines = observed.values.get(LIT) and not wishes.is_showing
    if wishes.closed and shines and not _shows_no_cut(observed):
        return Cause.LOSS
    return Cause.UNKNOWN if max(doubts) is Doubt.UNWATCHED else Cause.PERSON


def _are_settings_lost(
    wishes: Wishes, observed: Observed, cause: Cause, now: float
) -> bool:
    """Tell whether the board has lost all its settings, and not only changed input."""
    changes = observed.changes
    if any(one.doubt >= Doubt.RESET for one in changes.values()):
        return True
    outdated = LEVEL in changes and changes[LEVEL].doubt is Doubt.OUTDATED
    if _is_start_level(wishes, observed, now) and not outdated:
        return True
    selected = INPUT in changes or TEMPERATURE in changes
    if wishes.day_colors and not selected and GREEN in changes and BLUE in changes:
        return True
    # One color that is raised at the monitor is its own witness, and proves nothing.
    witnessed = now < observed.suspect_until and changes.keys().isdisjoint(RGB)
    return witnessed and (cause is Cause.LOSS or selected or SINGLE in changes)


def _lit_changed(
    wishes: Wishes, observed: Observed, cause: Cause, now: float
) -> Iterator[Event]:
    """Yield what follows from a backlight that is lit, and not as we left it."""
    target, moved = wanted(wishes).level, _has_moved(wishes, observed)
    level, fade = observed.level(target), wishes.fade
    dark = wanted_light(wishes) == 0 and LIT not in wishes.waiting
    if wishes.keeping and (dark or target):
        always = _is_start_level(wishes, observed, now)
        if dark or (level != target and (moved or not fade)):
            yield Relapse(LIT if dark else LEVEL, always=always)
    elif cause is Cause.LOSS and defends(wishes) and (dark or target):
        yield Owed(LIT if dark else LEVEL, after_loss=True)
    elif level and moved and fade and fade.asked and fade.began is None:
        yield FadeFrom(level if fade.start else None)
    elif level and moved and cause is Cause.PERSON:
        yield Light(level, _BYTE)
    else:
        # An "off" that a cut has interrupted must not darken the next morning.
        own = LIT in wishes.chosen and not wishes.chosen[LIT].by_group
        overtaken = own and cause is Cause.LOSS and LIT not in observed.asked
        if dark or (overtaken and wishes.lit is False and not wishes.standby):
            yield FoundLit()
        unwatched = cause is not Cause.PERSON and LEVEL not in wishes.waiting
        if level and moved and unwatched and not wishes.is_showing:
            yield FoundLevel(level)


def _picture_changed(
    wishes: Wishes, observed: Observed, *, lost: bool, restarted: bool
) -> Iterator[Event]:
    """Yield what a person has changed beneath a layer."""
    changes, values = observed.changes, observed.values

    def by_person(key: str) -> bool:
        watched = key in changes and changes[key].doubt < Doubt.UNWATCHED
        return watched and not (lost or wishes.keeping) and values[key] is not None

    shown = wishes.temporary and INPUT in wishes.temporary.settings
    woke = POWER in changes and not observed.asleep  # As it does after a cut.
    if shown and by_person(INPUT) and not (restarted or woke):
        yield Set(INPUT, values[INPUT])
    # On the way back to the day's colors, only a person's own choice counts.
    if not (wishes.day_colors and (wishes.red or by_person(TEMPERATURE))):
        return
    temperature, source = night_vision.here(wishes, observed)
    if TEMPERATURE in changes and temperature:
        unseen = lost or changes[TEMPERATURE].doubt is Doubt.UNWATCHED
        if not (unseen and night_vision.find(wishes, wishes.day_temperature, source)):
            yield DayTemperature(temperature)
    record = night_vision.find(wishes, temperature, source)
    for key in (RED, SINGLE):
        if (
            record
            and key in record.values
            and changes.keys() == {key}
            and by_person(key)
        ):
            yield DayColor(record, key, values[key])
            if key == SINGLE and not night_vision.is_red(wishes, observed):
                yield Red(on=False)  # The monitor's own menu has turned it off.


def adopted(wishes: Wishes, observed: Observed, now: float) -> Event | None:
    """Return what follows where the board is not as wished, and nothing waits."""
    traits, waiting = observed.traits, wishes.waiting
    if wishes.closed and wishes.standby and not traits.has_power:
        return NoStandby()
    if wishes.is_showing:
        return None
    if traits.has_power and POWER not in waiting and observed.asleep != wishes.standby:
        if wishes.keeping:  # After a stop, it is put back.
            return None if wishes.budget.is_stopped(POWER, now) else Relapse(POWER)
        if observed.asleep:
            return Adopted(Standby())
        return Owed(POWER, after_loss=True) if wishes.closed else Adopted(Wake())
    if traits.scale is None:
        return None
    lit = observed.values.get(LIT)
    if observed.asleep:
        # Whoever wakes it wants to see it, so an "off" that is not done is dropped.
        unfinished = lit and wishes.standby and wishes.lit is False
        return FoundLit() if unfinished else None
    if lit is None or (LIT not in traits.unreadable and observed.is_in_doubt(LIT)):
        return None
    return _adopted_light(wishes, observed, now, lit=bool(lit))


def _adopted_light(
    wishes: Wishes, observed: Observed, now: float, *, lit: bool
) -> Event | None:
    if LIT not in wishes.waiting and wishes.lit is not lit:
        if wishes.keeping and wishes.lit is not None:
            return None if wishes.budget.is_stopped(LEVEL, now) else Relapse(LIT)
        if not lit:
            return Adopted(Dark())
        return Owed(LIT) if wishes.lit is False and defends(wishes) else FoundLit()
    level = observed.level(wishes.level)
    if not (lit and level) or level == wishes.level or LEVEL in wishes.waiting:
        return None
    if wishes.level is None or not (defends(wishes) or wishes.fade):
        return FoundLevel(level)
    return None


def owner_value(wishes: Wishes, observed: Observed, key: str) -> Value:
    """Return a setting as it will be once nothing waits and no layer is left."""
    if (value := wishes.waiting.get(key)) is None:
        value = night_vision.day_value(wishes, observed, key)
    return observed.values.get(key) if value is None else value


def is_in_place(wishes: Wishes, observed: Observed, key: str) -> bool:
    """Tell whether the monitor shows the owner's own input and color temperature."""
    return all(
        parent not in wishes.waiting
        and not observed.is_in_doubt(parent)
        and wishes.kept.get(parent) in (None, owner_value(wishes, observed, parent))
        for parent in observed.traits.parents.get(key, ())
    )


def last_heard(wishes: Wishes, observed: Observed) -> Map[str, Value]:
    """Return the owner's settings as the monitor last told them."""
    traits = observed.traits
    values = {
        key: owner_value(wishes, observed, key)
        for key in traits.keepable
        if observed.doubts.get(key, Doubt.NONE) < Doubt.OUTDATED
        and wishes.waiting.keys().isdisjoint((key, *traits.parents[key]))
    }
    return Map({key: value for key, value in values.items() if value is not None})


def kept(wishes: Wishes, observed: Observed, now: float) -> Event | None:
    """Return what Keep settings makes of the values that were read."""
    for key in observed.traits.keepable:
        covered = night_vision.day_value(wishes, observed, key) is not None
        if key in wishes.kept and (covered or key not in observed.ours):
            continue
        if key in wishes.waiting or key in observed.doubts:
            continue
        # Ours differs from the kept one where all inputs share what was set in a show.
        value = owner_value(wishes, observed, key)
        new = value is not None and value != wishes.kept.get(key)
        if new and is_in_place(wishes, observed, key) and not _is_walking(wishes):
            return Kept(key, value)
    relapsed = _relapsed(wishes, observed, now)
    return (
        Relapse(relapsed) if relapsed and not questions(wishes, observed, now) else None
    )


def _is_walking(wishes: Wishes) -> bool:
    return bool(wishes.day_colors) and not wishes.red


def _relapsed(wishes: Wishes, observed: Observed, now: float) -> str | None:
    """Return the first kept setting that has another value, and is worth undoing."""
    if observed.asleep or _is_walking(wishes):
        return None
    shown = wishes.temporary.settings.keys() if wishes.temporary else frozenset[str]()
    for key in observed.traits.keepable:
        if (
            key in wishes.kept
            and shown.isdisjoint(observed.traits.parents.get(key, ()))
            and key in observed.values
            and owner_value(wishes, observed, key) != wishes.kept[key]
            and key not in wishes.waiting
            and key not in observed.silent
            and not (key in observed.retries and now < observed.retries[key].due)
            and not wishes.budget.is_stopped(key, now)
            and is_in_place(wishes, observed, key)
        ):
            return key
    return None
