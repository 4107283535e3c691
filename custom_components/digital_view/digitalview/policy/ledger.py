"""One monitor's whole state, and each way in which it moves on.

A command is tried on a *draft* of the wishes, and is committed after its acknowledge.
So nothing is ever rolled back: a command that fails has never been in the wishes.
"""

from collections.abc import Iterable
from enum import Enum, auto
import math
from typing import NamedTuple

from ..protocol.grammar import Value
from . import observed as obs, outside_changes
from .apply import TICK, Event, apply_all
from .findings import FadeEnded, Owed, Recorded, Refused, Relapse, Wrote
from .observed import Doubt, Observed, Retry
from .plan import NO_TOPIC, Step, StepKind, plan
from .wishes import (
    DIP,
    LEVEL,
    LIT,
    NIGHT_VISION,
    POWER,
    SHOW,
    TEXT,
    Now,
    Wishes,
    next_deadline,
    wanted_light,
)

_MOST_NOTES = 200  # In one turn. Any more is a fault in the rules.


class Entry(NamedTuple):
    """Events that came together."""

    events: tuple[Event, ...]
    now: Now
    call: int | None = None  # None once they are committed.


class Ledger(NamedTuple):
    """The wishes, the calls that are under way, and what is known of the board."""

    wishes: Wishes  # With all that is committed.
    draft: Wishes  # With the calls that are under way too.
    observed: Observed
    # From the oldest call that is under way on, all events in their order.
    log: tuple[Entry, ...] = ()
    before_log: Wishes | None = None
    calls: tuple[tuple[int, frozenset[str]], ...] = ()  # With their topics.
    # What has made the wishes since a `Trace` last took it. None keeps no record.
    settled: tuple[Entry, ...] | None = None


class Failure(Enum):
    """How a step has failed."""

    MISSED = auto()  # The step is tried again at once.
    NOT_YET = auto()  # The monitor is warming up, or is looking for its picture.
    ASLEEP = auto()  # The step may work once the monitor is awake.
    REFUSED = auto()
    AWAY = auto()


class Turn(NamedTuple):
    """What a look at the ledger has found."""

    ledger: Ledger
    step: Step
    finished: tuple[int, ...]  # The calls that it has committed.


def opened(wishes: Wishes, observed: Observed) -> Ledger:
    """Return the state at a start, when nothing is known to be as it was."""
    return Ledger(wishes, wishes, obs.gone(observed))


def commit(ledger: Ledger, events: Iterable[Event], now: Now) -> Ledger:
    """Take events that last, whatever the board makes of them."""
    events = tuple(events)
    wishes = apply_all(ledger.wishes, events, now)
    if not ledger.log:
        if wishes is not ledger.wishes:
            ledger = _with_settled(ledger, [Entry(events, now)])
        return ledger._replace(wishes=wishes, draft=wishes)
    draft = apply_all(ledger.draft, events, now)
    log = (*ledger.log, Entry(events, now))
    return ledger._replace(wishes=wishes, draft=draft, log=log)


def _with_settled(ledger: Ledger, entries: Iterable[Entry]) -> Ledger:
    if ledger.settled is None:
        return ledger
    return ledger._replace(settled=(*ledger.settled, *entries))


def send(
    ledger: Ledger,
    events: tuple[Event, ...],
    now: Now,
    call: int | None = None,
    *,
    lasts: bool = False,
) -> Ledger:
    """Take a caller's events. Unless they last, the `call` has to be acknowledged."""
    topics = frozenset(topic for event in events for topic in event.topics)
    before = ledger.draft
    if lasts or call is None:
        ledger = commit(ledger, events, now)
    else:
        ledger = ledger._replace(
            draft=apply_all(ledger.draft, events, now),
            log=(*ledger.log, Entry(events, now, call)),
            before_log=ledger.before_log or ledger.wishes,
        )
    observed = _asked(ledger, before, events, topics)
    if call is None:
        return ledger._replace(observed=observed)
    if before.fade and not ledger.draft.fade:
        topics |= {LEVEL}  # Whoever ends a fade waits for the level that is left.
    calls = (*ledger.calls, (call, topics))
    return ledger._replace(observed=observed._replace(away=False), calls=calls)


def _asked(
    ledger: Ledger, before: Wishes, events: tuple[Event, ...], topics: frozenset[str]
) -> Observed:
    observed, light = ledger.observed, wanted_light(ledger.draft)
    asks = {key for event in events for key in event.asks}
    checks = {key for event in events for key in event.checks}
    if scale := observed.traits.scale:
        dark = observed.asleep or wanted_light(before) == 0
        if light and dark and LIT in topics:
            asks.add(LEVEL)  # The level goes first, so that the old one never shows.
        elif LEVEL in asks and light and observed.step == scale.step(light):
            # Whoever asks for the same level again may be looking at a dark screen.
            asks |= topics & {LIT}
        unreadable = LEVEL in observed.traits.unreadable
        if unreadable and LEVEL in topics and ledger.draft.scheduled and light:
            # The monitor's knob may have been turned since the last call.
            checks.add(LEVEL)
    observed = obs.doubted(observed, checks, Doubt.CHECK)
    outdated = {key for one in events for key in one.outdates}
    # The power is not read for this, but a standby that was just seen is older.
    outdated |= topics & observed.changes.keys() & {POWER}
    observed = obs.overtaken(observed, outdated)
    return observed._replace(
        asked=observed.asked | asks,
        fresh=observed.fresh - asks,
        silent=observed.silent - asks - checks,
        retries=observed.retries.without(*topics),
    )


def hear(ledger: Ledger, key: str, value: Value, now: Now, *, ours: bool) -> Ledger:
    """Take a value that the monitor has told."""
    observed = obs.heard(ledger.observed, key, value, now.time, ours=ours)
    return ledger._replace(observed=observed)


def advance(ledger: Ledger, now: Now) -> Turn:
    """Draw all conclusions, commit the finished calls, and return the next step."""
    if now.time >= min(next_deadline(ledger.wishes), next_deadline(ledger.draft)):
        ledger = commit(ledger, [TICK], now)
    done: tuple[int, ...] = ()
    for _ in range(_MOST_NOTES):
        if (concluded := _concluded(ledger, now)) is not None:
            ledger = concluded
            continue
        step, busy = plan(ledger.draft, ledger.observed, now.time, _open_topics(ledger))
        if step.event:
            ledger = _noted(ledger, step.event, now)
        elif finished := _finished(ledger, busy):
            ledger, done = _closed(ledger, finished, committed=True), done + finished
        else:
            if step.kind is StepKind.WAIT and step.at > now.time + 0.3 and not done:
                ledger = ledger._replace(observed=obs.at_rest(ledger.observed))
            return Turn(ledger, step, done)
    raise RuntimeError("The wishes do not settle.")


def _concluded(ledger: Ledger, now: Now) -> Ledger | None:
    """Return the ledger after one conclusion from what the board has told, if any."""
    wishes, observed = ledger.draft, ledger.observed
    if observed.changes:
        if observed.away or outside_changes.questions(wishes, observed, now.time):
            return None
        events, observed = outside_changes.explained(wishes, observed, now.time)
        return commit(ledger._replace(observed=observed), events, now)
    if observed.away:
        # When it is back, the time for a fade is over.
        return _noted(ledger, FadeEnded(), now) if wishes.fade else None
    event = outside_changes.adopted(wishes, observed, now.time)
    if event is None and wishes.keeping:
        event = outside_changes.kept(wishes, observed, now.time)
    return None if event is None else _noted(ledger, event, now)


def _noted(ledger: Ledger, event: Event, now: Now) -> Ledger:
    observed = ledger.observed
    match event:
        case Owed(key) if key != TEXT:
            observed = observed._replace(unsaved=True)
        case Recorded(records, False) if len(records) > len(ledger.draft.day_colors):
            observed = observed._replace(unsaved=True)
        case Relapse() if LEVEL in observed.traits.unreadable:
            # The change may be the only sign of a cut, in which the level was lost too.
            observed = obs.doubted(observed, (LEVEL, LIT), Doubt.UNWATCHED)
    return commit(ledger._replace(observed=observed), [event], now)


def _open_topics(ledger: Ledger) -> frozenset[str]:
    if not ledger.log:
        return frozenset()
    uncommitted = {entry.call for entry in ledger.log}
    return frozenset().union(
        *(own for call, own in ledger.calls if call in uncommitted)
    )


def _finished(ledger: Ledger, busy: frozenset[str]) -> tuple[int, ...]:
    if ledger.observed.away:
        return ()
    return tuple(call for call, topics in ledger.calls if topics.isdisjoint(busy))


def _closed(ledger: Ledger, calls: tuple[int, ...], *, committed: bool) -> Ledger:
    """End some calls: their events are committed, or else forgotten."""
    left = tuple(one for one in ledger.calls if one[0] not in calls)
    ledger = ledger._replace(calls=left)
    if (base := ledger.before_log) is None:
        return ledger
    log = [
        entry._replace(call=None) if entry.call in calls else entry
        for entry in ledger.log
        if committed or entry.call not in calls
    ]
    if committed and all(entry.call is None for entry in log):
        ledger = _with_settled(ledger, log)
        return ledger._replace(wishes=ledger.draft, log=(), before_log=None)
    while log and log[0].call is None:
        ledger = _with_settled(ledger, log[:1])
        base = apply_all(base, *log.pop(0)[:2])
    wishes = draft = base
    for events, now, call in log:
        draft = apply_all(draft, events, now)
        wishes = apply_all(wishes, events, now) if call is None else wishes
    return ledger._replace(
        wishes=wishes, draft=draft, log=tuple(log), before_log=base if log else None
    )


def succeeded(ledger: Ledger, step: Step, now: Now) -> Ledger:
    """Take note of a step that was carried out. What was heard in it came before."""
    observed, fade = ledger.observed, ledger.draft.fade
    if step.kind is StepKind.SAVE:
        return ledger._replace(observed=observed._replace(unsaved=False))
    if step.kind is StepKind.READ:
        return ledger
    retries = observed.retries.without(step.topic)
    ledger = ledger._replace(observed=observed._replace(retries=retries))
    if is_asked_for(ledger, step) or (fade and fade.asked and step.key in (LEVEL, LIT)):
        return ledger
    return commit(ledger, [Wrote()], now)


def is_asked_for(ledger: Ledger, step: Step) -> bool:
    """Tell whether a caller is waiting for a step."""
    return any(step.topic in topics for _, topics in ledger.calls)


def failed(
    ledger: Ledger, step: Step, failure: Failure, now: Now
) -> tuple[Ledger, tuple[int, ...]]:
    """Take note of a step that did not work, and return the calls that fail with it."""
    observed, topic = ledger.observed, step.topic
    if step.kind is StepKind.WRITE:
        sent = observed.unacknowledged.put(step.key, step.value)
        observed = obs.doubted(observed, [step.key], Doubt.CHECK)
        observed = observed._replace(unacknowledged=sent)
    if failure is Failure.AWAY:
        calls = tuple(call for call, _ in ledger.calls)
        ledger = ledger._replace(
            observed=obs.gone(observed)._replace(asked=frozenset())
        )
        return _closed(ledger, calls, committed=False), calls
    if step.kind is StepKind.SAVE and (topic != NIGHT_VISION or not ledger.draft.red):
        # Only the day's colors are too precious to cover without a copy.
        return ledger._replace(observed=observed._replace(unsaved=False)), ()
    if failure is Failure.MISSED:
        return ledger._replace(observed=observed), ()
    if topic == NO_TOPIC:
        return ledger._replace(observed=obs.silent(observed, step.key)), ()
    if failure is not Failure.REFUSED:
        retry = (
            Retry(1, math.inf)
            if failure is Failure.ASLEEP
            else Retry(0, now.time + 0.3)
        )
        retries = observed.retries.put(topic, retry)
        return ledger._replace(observed=observed._replace(retries=retries)), ()
    return _refused(ledger._replace(observed=observed), step, now)


def _refused(ledger: Ledger, step: Step, now: Now) -> tuple[Ledger, tuple[int, ...]]:
    topic, observed = step.topic, ledger.observed
    shown, choice = ledger.draft.temporary, ledger.draft.chosen.get(SHOW)
    is_shown = step.kind is StepKind.WRITE and shown and topic in shown.settings
    if is_shown and choice and choice.by_group:  # A group's show goes on without it.
        return commit(ledger, [Refused(topic)], now), ()
    calls = tuple(call for call, topics in ledger.calls if topic in topics)
    was_open = topic in _open_topics(ledger)
    observed = observed._replace(asked=observed.asked - {step.key})
    if step.kind is StepKind.READ:
        observed = obs.silent(observed, step.key)
    if not was_open:
        observed = obs.backed_off(observed, topic, now.time)
    ledger = _closed(ledger._replace(observed=observed), calls, committed=False)
    if was_open and topic == NIGHT_VISION and ledger.draft.day_colors:
        return commit(ledger, [Refused(topic)], now), calls
    # A text, a dip and the day's colors have to go back, however long that takes.
    insists = topic in (TEXT, DIP) or (topic == NIGHT_VISION and not ledger.draft.red)
    if was_open or insists:
        return ledger, calls
    event = Refused(topic, tuple(observed.traits.dependents(topic)))
    if topic == NIGHT_VISION:
        retries = observed.retries.without(topic)
        ledger = ledger._replace(observed=observed._replace(retries=retries))
    return commit(ledger, [event], now), calls
