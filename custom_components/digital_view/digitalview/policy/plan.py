"""`plan`: the next read, save or write that brings the board to the wishes.

Whatever darkens the screen goes first, then the red, then whatever lights it, then
the settings, and standby last.
"""

from collections.abc import Iterator
from enum import Enum, auto
import math
from typing import NamedTuple

from ..protocol.grammar import Value
from . import night_vision
from .apply import Event
from .findings import Delivered, FadeEnded, FadeFrom, Owed, Recorded
from .observed import AT_NIGHT, RED, Observed
from .outside_changes import is_in_place, questions
from .wishes import (
    DIP,
    INPUT,
    LEVEL,
    LIT,
    NIGHT_VISION,
    POWER,
    PRESET,
    TEXT,
    WRITE_GAP,
    Fade,
    Wishes,
    defends,
    is_automatic,
    next_deadline,
    wanted_light,
)

NO_TOPIC = ""


class StepKind(Enum):
    """What a step does."""

    READ = auto()
    WRITE = auto()
    SAVE = auto()
    RECALL = auto()  # The day's or night's preset is taken from the shelf.
    NOTE = auto()  # The wishes change, with no exchange.
    WAIT = auto()


class Step(NamedTuple):
    """One thing to do."""

    kind: StepKind
    topic: str = NO_TOPIC  # The wish that it serves.
    key: str = ""
    value: Value = None
    event: Event | None = None  # To note.
    at: float = -math.inf  # Not before. Infinity waits for an earlier step.
    brightens: bool = False  # So it waits for all that is before it.
    background: bool = False  # No caller waits for it, and no other step.


class Plan(NamedTuple):
    """What to do next."""

    step: Step  # If that is to wait, `at` says until when.
    busy: frozenset[str]  # The topics that a caller has yet to wait for.


def plan(
    wishes: Wishes, observed: Observed, now: float, open_topics: frozenset[str]
) -> Plan:
    """Return the next step. The `open_topics` have a wish that is not committed."""
    first: Step | None = None
    look_again, busy, held_up = next_deadline(wishes), set(), False
    # Keep settings tries again once a stop or a pause is over.
    pauses = (retry.due for retry in observed.retries.values())
    for until in (*wishes.budget.stopped_until.values(), *pauses):
        look_again = until if now < until < look_again else look_again
    # While a monitor warms up, no setting overtakes the level.
    level = observed.retries.get(LEVEL)
    warm_at = level.due if level and not level.failures else -math.inf
    for step in _steps(wishes, observed, now):
        if step.kind is StepKind.NOTE:
            if isinstance(step.event, Delivered) and step.topic in open_topics:
                continue
            return Plan(step, frozenset())
        retry = observed.retries.get(step.topic)
        at = max(step.at, retry.due) if retry else step.at
        if step.key in observed.traits.parents:
            at = max(at, warm_at)
        if at > now:
            look_again = min(look_again, at)
        elif first is None and not (step.brightens and held_up):
            first = step
        if not (step.background or (retry and retry.failures and retry.due > now)):
            busy.add(step.topic)
            held_up = True
    return Plan(first or Step(StepKind.WAIT, at=look_again), frozenset(busy))


def _steps(wishes: Wishes, observed: Observed, now: float) -> Iterator[Step]:
    """Yield all that is left to do, in its order."""
    yield from _recall(wishes)
    if observed.away:
        return
    if observed.is_deaf:
        if power := list(_power(wishes, observed)):
            yield from power
            if wishes.wants_awake:
                topics = (LEVEL, LIT, NIGHT_VISION, TEXT, *_targets(wishes, observed))
                yield from (Step(StepKind.WAIT, topic, at=math.inf) for topic in topics)
        return
    for key in questions(wishes, observed, now):
        yield Step(StepKind.READ, key=key)
    if (dip := wishes.dip) and dip.input in ("", observed.values.get(INPUT)):
        yield Step(StepKind.WRITE, DIP, dip.key, dip.before)
    backlight = list(_backlight(wishes, observed, now))
    power = list(_power(wishes, observed))
    yield from (step for step in backlight if not step.brightens)
    settings = _settings(wishes, observed)
    if wishes.red:
        yield from (step for step in settings if _is_for_red(wishes, observed, step))
    if wishes.wants_awake:
        yield from power
    yield from (step for step in backlight if step.brightens)
    yield from (
        s for s in settings if not (wishes.red and _is_for_red(wishes, observed, s))
    )
    if not wishes.wants_awake:
        yield from power


def _recall(wishes: Wishes) -> Iterator[Step]:
    """Yield a due preset's red at once. Its picture waits for the owner's input."""
    preset, shown = wishes.auto_preset, wishes.temporary
    if not (preset and preset.due):
        return
    if preset.red is None:
        yield Step(StepKind.RECALL, key=NIGHT_VISION)
    elif not (INPUT in wishes.waiting or (shown and shown.settings)):
        yield Step(StepKind.RECALL, key=PRESET)


def _is_for_red(wishes: Wishes, observed: Observed, step: Step) -> bool:
    selects = step.topic in night_vision.selectors(wishes, observed)
    return selects or step.topic == NIGHT_VISION


def _note(topic: str, event: Event) -> Step:
    return Step(StepKind.NOTE, topic, event=event)


def _toward(observed: Observed, topic: str, key: str, value: Value) -> Step | None:
    """Return the read or the write that gives a setting a value, unless it has that."""
    if observed.has(key, value):
        return None
    differs = observed.values.get(key) != value
    # Whether a write wears the board's memory is not documented, so an equal value is
    # read. So is one that no caller has just asked for: a person may have stepped in.
    sure = key in observed.asked or key in observed.fresh
    if key in observed.traits.unreadable or (differs and sure):
        return Step(StepKind.WRITE, topic, key, value)
    return Step(StepKind.READ, topic, key)


def _covering(wishes: Wishes, observed: Observed, step: Step, own: Value) -> Step:
    """Return what has to come before a layer's write: the owner's value is stored."""
    if step.kind is not StepKind.WRITE:
        return step
    if step.key not in wishes.waiting:
        return _note(step.topic, Owed(step.key, own))
    return step._replace(kind=StepKind.SAVE) if observed.unsaved else step


# The backlight and the power


def _power(wishes: Wishes, observed: Observed) -> Iterator[Step]:
    showing, on = wishes.is_showing, wishes.wants_awake
    if not (showing or POWER in wishes.waiting) or POWER in wishes.unconfirmed:
        return
    if not observed.traits.has_power or observed.has(POWER, on):
        if not showing:
            yield _note(POWER, Delivered(POWER))
        return
    step = Step(StepKind.WRITE, POWER, POWER, on, brightens=True)
    if on and not observed.asleep and POWER not in observed.asked:
        yield Step(StepKind.READ, POWER, POWER)
    else:
        yield _covering(wishes, observed, step, None) if showing else step


def _backlight(wishes: Wishes, observed: Observed, now: float) -> Iterator[Step]:
    waiting, fade = wishes.waiting, wishes.fade
    if observed.traits.scale is None:
        yield from (
            _note(key, Delivered(key)) for key in (LEVEL, LIT) if key in waiting
        )
        return
    guarded = defends(wishes)
    if not (guarded or fade or LEVEL in waiting or LIT in waiting):
        return
    light, following = fade.at(now) if fade else (wanted_light(wishes), math.inf)
    readable = LIT not in observed.traits.unreadable
    switching = LIT in waiting and LIT not in wishes.unconfirmed
    overruled = (LIT,) if fade else (LEVEL, LIT)
    passed = LIT in observed.silent or not observed.asked.isdisjoint(overruled)
    if readable and observed.is_in_doubt(LIT) and not passed:
        # What the level means depends on the switch.
        yield Step(StepKind.READ, LIT if switching else LEVEL, LIT)
    if fade:
        yield from _fade_notes(wishes, observed, now)
    if light == 0:
        if switching or (guarded and not readable):
            yield from _darkening(wishes, observed)
        elif guarded and observed.has(LIT, False):
            yield from _behind_switch(
                wishes, observed, observed.step != observed.lit_step
            )
    else:
        lighting = (switching and wanted_light(wishes) != 0) or wishes.is_showing
        yield from _lighting(wishes, observed, light, now, lighting=lighting)
    if now < following < math.inf:
        yield Step(StepKind.WAIT, LEVEL, at=following, background=True)


def _fade_notes(wishes: Wishes, observed: Observed, now: float) -> Iterator[Step]:
    """Begin a fade once the screen is found lit, and end it at its goal."""
    fade, lit, scale = wishes.fade, observed.values.get(LIT), observed.traits.scale
    assert fade
    assert scale
    lighting = fade.goal and (LIT in wishes.waiting or POWER in wishes.waiting)
    readable = LEVEL not in observed.traits.unreadable
    if readable and (observed.is_in_doubt(LIT) or observed.changes):
        if LIT in observed.asked:
            yield Step(StepKind.READ, LIT, LIT)
    elif lit is not True or observed.asleep:
        if not lighting or (lit is None and not readable):
            yield _note(LEVEL, FadeEnded())
        elif fade.start or fade.began is not None:
            yield _note(LEVEL, FadeFrom(0.0))
    elif fade.began is None:
        yield _fade_start(fade, observed)
    elif fade.at(now)[1] == math.inf and (
        fade.goal and observed.has(LEVEL, scale.step(fade.goal))
    ):
        yield _note(LEVEL, FadeEnded())


def _fade_start(fade: Fade, observed: Observed) -> Step:
    if _must_read(observed, LEVEL):
        return Step(StepKind.READ, LEVEL, LEVEL)
    if fade.start is None and observed.step is None:
        return _note(LEVEL, FadeEnded())
    found = observed.level(fade.start)
    # A fade down never begins above the level that the screen has.
    moved = fade.start is None or (found and max(found, fade.goal) < fade.start)
    return _note(LEVEL, FadeFrom(found if moved else None, begins=True))


def _must_read(observed: Observed, key: str) -> bool:
    return observed.is_in_doubt(key) and key not in observed.traits.unreadable


def _darkening(wishes: Wishes, observed: Observed) -> Iterator[Step]:
    if observed.has(LIT, False):
        if LIT in wishes.waiting:
            yield _note(LIT, Delivered(LIT))
    elif observed.asleep and not wishes.wants_awake:
        return
    elif observed.values.get(LIT) is False and LIT not in observed.traits.unreadable:
        yield Step(StepKind.READ, LIT, LIT)
    else:
        yield from _behind_switch(wishes, observed, observed.lost)
        gap = WRITE_GAP if wishes.fade else observed.traits.rest
        yield Step(StepKind.WRITE, LIT, LIT, False, at=observed.level_sent_at + gap)


def _behind_switch(wishes: Wishes, observed: Observed, was_cut: bool) -> Iterator[Step]:
    """Undo a cut's level on a dark screen, or the next cut would pass for a person."""
    traits = observed.traits
    start = observed.start_step or traits.top
    step = traits.scale.step(wishes.level) if traits.scale and wishes.level else start
    is_left = was_cut and traits.has_switch and observed.step == start
    if is_left and step < start and not observed.asleep:
        yield Step(StepKind.WRITE, LIT, LEVEL, step)


def _lighting(
    wishes: Wishes,
    observed: Observed,
    level: float | None,
    now: float,
    *,
    lighting: bool,
) -> Iterator[Step]:
    """Yield the level, then the switch. A dark screen stays so unless `lighting`."""
    traits, lit, showing = observed.traits, observed.values.get(LIT), wishes.is_showing
    lighting &= wishes.wants_awake
    unknown = lit is None and LIT not in traits.unreadable
    if level is None and lighting and not (traits.has_switch or lit or unknown):
        level = 1.0  # The backlight has to be sent some level to be lit.
    if level is None:
        if lit and _must_read(observed, LEVEL):
            yield Step(StepKind.READ, LEVEL, LEVEL)
        elif LEVEL in wishes.waiting and not (showing or (lighting and not lit)):
            yield _note(LEVEL, Delivered(LEVEL))
    elif lighting or lit is not False:
        yield from _level(wishes, observed, level, now, lighting=lighting)
    if lighting:
        yield from _switching_on(wishes, observed, level)


def _switching_on(
    wishes: Wishes, observed: Observed, level: float | None
) -> Iterator[Step]:
    traits, lit, showing = observed.traits, observed.values.get(LIT), wishes.is_showing
    assert traits.scale
    if observed.has(LIT, True):
        if not showing:
            yield _note(LIT, Delivered(LIT))
    elif traits.has_switch and lit is not True:
        step = Step(StepKind.WRITE, LIT, LIT, True, brightens=True)
        yield _covering(wishes, observed, step, None) if showing else step
    elif LIT not in traits.unreadable:
        yield Step(StepKind.READ, LIT, LIT, brightens=True)
    elif level is None or observed.has(LEVEL, traits.scale.step(level)):
        step = Step(
            StepKind.WRITE, LIT, LEVEL, observed.step or traits.top, brightens=True
        )
        yield step._replace(at=observed.level_sent_at + traits.rest)


def _level(
    wishes: Wishes, observed: Observed, level: float, now: float, *, lighting: bool
) -> Iterator[Step]:
    traits, fade, showing = observed.traits, wishes.fade, wishes.is_showing
    assert traits.scale
    goal, is_waiting = traits.scale.step(level), LEVEL in wishes.waiting
    is_dark = observed.values.get(LIT) is False
    if not (is_waiting or is_dark or fade) and observed.level(level) == level:
        goal = observed.step or goal  # Past the owner's window, every step reads so.
    step = _toward(observed, LEVEL, LEVEL, goal)
    if step is None:
        if is_waiting and not (showing or fade or is_dark):
            yield _note(LEVEL, Delivered(LEVEL))
        return
    if step.kind is StepKind.READ:
        yield step._replace(at=_not_before(wishes, observed), background=bool(fade))
        return
    darker = observed.step is not None and goal <= observed.step
    hidden = observed.asleep or (is_dark and traits.has_switch)
    if not wishes.wants_awake and not (darker or hidden):
        return  # On its way into standby, a brighter level would only flash.
    # A person's level for a group may be a week old, even if it is the darker one.
    safe = darker and (is_automatic(wishes) or not wishes.group)
    if LEVEL in wishes.unconfirmed and not (lighting or safe):
        return
    if not (is_waiting or lighting or fade) and wishes.budget.is_stopped(LEVEL, now):
        return
    at = max(_not_before(wishes, observed), observed.level_sent_at + traits.rest)
    if not (is_waiting or lighting):
        at = max(at, wishes.budget.brake.until)
    step = step._replace(
        at=at,
        brightens=not (hidden or (darker and not is_dark)),
        background=bool(fade and fade.began is not None) or at > now + 1,
    )
    if showing and is_dark and not traits.has_switch and LIT not in wishes.waiting:
        yield _note(LIT, Owed(LIT))
    yield _covering(wishes, observed, step, None) if showing else step


def _not_before(wishes: Wishes, observed: Observed) -> float:
    begun = wishes.fade and wishes.fade.began is not None
    return observed.level_sent_at + WRITE_GAP if begun else -math.inf


# Every other setting


def _targets(wishes: Wishes, observed: Observed) -> dict[str, tuple[Value, str | None]]:
    """Return what each setting should be, with the topic of a layer that says so."""
    targets: dict[str, tuple[Value, str | None]] = {
        key: (value, None)
        for key, value in wishes.waiting.items()
        if value is not None and key not in wishes.unconfirmed
    }
    if wishes.temporary:
        for key, value in wishes.temporary.settings.items():
            # Without a value, the layer is whatever the monitor shows.
            targets[key] = (observed.values.get(key) if value is None else value, key)
    if wishes.message:
        targets[TEXT] = (wishes.message.lines, TEXT)
    for key, value in night_vision.selection(wishes, observed).items():
        if key != INPUT or targets.get(key, (None,))[0] != value:
            targets[key] = (value, NIGHT_VISION)
    return targets


def _settings(wishes: Wishes, observed: Observed) -> list[Step]:
    parents, targets = observed.traits.parents, _targets(wishes, observed)
    layered = wishes.red or wishes.day_colors or NIGHT_VISION in wishes.waiting
    if not (targets or layered):
        return []
    steps: list[Step] = []
    unsettled: set[str] = set()
    selectors = [key for key in night_vision.KEYS[:2] if key in targets]
    for key in selectors:
        steps += _setting(wishes, observed, key, *targets[key], unsettled)
    if layered:
        steps += _colors(wishes, observed, unsettled)
    if night_vision.to_restore(wishes, observed):
        unsettled.update(night_vision.KEYS[:2])
    # A caller who is waiting goes ahead of what is being put back.
    others = [key for key in targets if key not in selectors]
    for key in sorted(others, key=lambda key: key not in observed.asked):
        if key in parents or key == TEXT:
            steps += _setting(wishes, observed, key, *targets[key], unsettled)
    return steps


def _setting(
    wishes: Wishes,
    observed: Observed,
    key: str,
    value: Value,
    layer: str | None,
    unsettled: set[str],
) -> Iterator[Step]:
    """Yield the step for one setting. It is `unsettled` for as long as there is one."""
    traits, topic = observed.traits, layer or key
    if not unsettled.isdisjoint(traits.parents.get(key, ())):
        unsettled.add(key)
        yield Step(StepKind.WAIT, topic, at=math.inf)
    elif layer is None and night_vision.covers(wishes, observed, key):
        yield from _beneath_red(wishes, observed, key)
    elif step := _toward(observed, topic, key, value):
        unsettled.add(key)
        own = "" if key == TEXT else wishes.kept.get(key, observed.values.get(key))
        # The owner's color temperature is on record with the colors.
        covers = layer and own is not None and (layer != NIGHT_VISION or key == INPUT)
        yield _covering(wishes, observed, step, own) if covers else step
    elif layer is None:
        record = night_vision.chosen(wishes, observed) if wishes.day_colors else None
        keep = key in traits.keepable and is_in_place(wishes, observed, key)
        yield _note(key, Delivered(key, tuple(traits.dependents(key)), keep, record))


def _beneath_red(wishes: Wishes, observed: Observed, key: str) -> Iterator[Step]:
    """Put a color on record, once it is sure whose color it is."""
    parents = observed.traits.parents.get(key, ())
    unsure = (one for one in parents if observed.is_in_doubt(one))
    if parent := next((one for one in unsure if one not in observed.silent), None):
        yield Step(StepKind.READ, key, parent)
    elif record := night_vision.chosen(wishes, observed):
        if night_vision.shows_alike(wishes, observed, record, key):
            yield _note(key, Delivered(key))
        else:
            keep = is_in_place(wishes, observed, key)
            yield _note(key, Delivered(key, keep=keep, record=record))


def _colors(wishes: Wishes, observed: Observed, unsettled: set[str]) -> Iterator[Step]:
    """Yield the steps that make the picture red, or bring the day's colors back."""
    keys = night_vision.colors(wishes, observed)
    selectors = night_vision.selectors(wishes, observed)
    record = night_vision.to_restore(wishes, observed)
    if not keys:
        if NIGHT_VISION in wishes.waiting:
            yield _note(NIGHT_VISION, Delivered(NIGHT_VISION))
        return
    if wishes.day_colors and not (wishes.red or record):
        return
    if not unsettled.isdisjoint(selectors):
        yield Step(StepKind.WAIT, NIGHT_VISION, at=math.inf)
        return
    here = night_vision.find(wishes, *night_vision.here(wishes, observed))
    red = night_vision.is_red(wishes, observed)
    settled = wishes.red and red and here and here is wishes.day_colors[-1]
    if settled and not any(map(observed.is_in_doubt, (*selectors, *keys))):
        return
    yield from _recoloring(wishes, observed, keys, selectors)


def _recoloring(
    wishes: Wishes,
    observed: Observed,
    keys: tuple[str, ...],
    selectors: tuple[str, ...],
) -> Iterator[Step]:
    """Read the colors, and then yield what follows from them."""
    red = night_vision.is_red(wishes, observed)
    # Without a record, one color that is not the night's shows that nothing is to do.
    last, looking = keys[-1], not (wishes.red or wishes.day_colors)
    day = last in observed.fresh and observed.values[last] not in AT_NIGHT[last]
    order = (*keys[::-1], *selectors) if looking else (*selectors, *keys)
    if looking and day:
        yield _note(NIGHT_VISION, Delivered(NIGHT_VISION))
    elif unread := [key for key in order if key not in observed.fresh]:
        yield Step(StepKind.READ, NIGHT_VISION, unread[0])
    elif observed.changes:
        yield Step(StepKind.WAIT, NIGHT_VISION, at=math.inf)
    elif wishes.colors_in_doubt:
        # They are another board's, or the owner has asked for the factory's.
        yield _note(NIGHT_VISION, Recorded(wishes.day_colors if red else ()))
    elif wishes.red or (red and not wishes.day_colors):
        yield from _reddening(wishes, observed, keys)
    elif wishes.day_colors:
        yield from _restoring(wishes, observed)
    else:
        yield _note(NIGHT_VISION, Delivered(NIGHT_VISION))


def _reddening(
    wishes: Wishes, observed: Observed, keys: tuple[str, ...]
) -> Iterator[Step]:
    if (found := night_vision.recorded(wishes, observed)) is None:
        # There would be no way back. The worker takes this write for a refusal.
        yield Step(StepKind.WRITE, NIGHT_VISION, NIGHT_VISION)
    elif found[0] != wishes.day_colors:
        yield _note(NIGHT_VISION, Recorded(*found))
    else:
        for key in keys:
            if key != RED and observed.values[key] not in AT_NIGHT[key]:
                kind = StepKind.SAVE if observed.unsaved else StepKind.WRITE
                yield Step(kind, NIGHT_VISION, key, AT_NIGHT[key][0])
                return


def _restoring(wishes: Wishes, observed: Observed) -> Iterator[Step]:
    record = night_vision.to_restore(wishes, observed)
    assert record
    # A color temperature that has no name cannot be selected again.
    reachable = record.temperature or not night_vision.here(wishes, observed)[0]
    values = night_vision.restored_values(record, observed) if reachable else {}
    for key, value in values.items():
        if observed.values[key] != value:
            yield Step(StepKind.WRITE, NIGHT_VISION, key, value, brightens=True)
            return
    left = tuple(one for one in wishes.day_colors if one is not record)
    yield _note(NIGHT_VISION, Recorded(left))
