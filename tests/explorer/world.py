"""Drives the ledger against a board as the worker does, one exchange at a time.

Exchanges take no time. The clock moves when the plan waits, and between two polls.
"""

from copy import copy
import math

from custom_components.digital_view.digitalview.frozen import EMPTY, Map
from custom_components.digital_view.digitalview.policy import (
    events as e,
    group as groups,
    ledger as book,
    observed as obs,
)
from custom_components.digital_view.digitalview.policy.apply import TICK, apply_all
from custom_components.digital_view.digitalview.policy.findings import MainsReturned
from custom_components.digital_view.digitalview.policy.holds import UNDO_SECONDS
from custom_components.digital_view.digitalview.policy.ledger import Failure
from custom_components.digital_view.digitalview.policy.memory import Memory, Notes
from custom_components.digital_view.digitalview.policy.observed import (
    RGB,
    Doubt,
    Observed,
)
from custom_components.digital_view.digitalview.policy.plan import StepKind
from custom_components.digital_view.digitalview.policy.wishes import (
    INPUT,
    LEVEL,
    LIT,
    NIGHT_VISION,
    POWER,
    BacklightOptions,
    Now,
    Wishes,
    next_deadline,
    wanted_light,
)

from . import invariants
from .board import CAMERA, CHART, MODELS, OWNERS_COLORS, VOLUME, Board
from .invariants import REST, BrokenError
from .owner import BRIGHT, DAY, NIGHT, YES, Owner

GROUP = "group"
SETUPS = (*MODELS, GROUP)
ROUND = (POWER, LIT, LEVEL, VOLUME, INPUT, *RGB)  # What a poll reads, in its order.

_MEMBERS = ("12-bit", "classic")
_POLL_INTERVAL = 5.0
_SOON = 60.0  # Seconds. What is due within them is waited for, and is no rest.
_MOST_EXCHANGES = 300
_UNIX = 1.8e9  # From the world's clock to Unix time.


class Monitor:
    """A board, its worker's state, and what its owner expects. Each field is frozen."""

    def __init__(self, model):
        step = model.traits.scale.step(NIGHT)
        self.board = Board(model, step, input=CHART, volume=40, colors=OWNERS_COLORS)
        self.owner = Owner()
        self.stored_colors = ()  # The day's colors that are surely on the disk.
        self.loses_acknowledge = False
        self._open(Wishes(), Notes())

    def _open(self, wishes, notes):
        traits = self.board.model.traits
        values = {**notes.last, POWER: not notes.asleep}
        if not self.board.model.readable and wishes.lit is not None:
            values[LIT] = wishes.lit or LIT in wishes.waiting
            step = traits.scale.step(wanted_light(wishes) or wishes.level or 1.0)
            values[LEVEL] = step if values[LIT] else None
        observed = Observed(traits, Map(values), start_step=notes.start_step)
        self.ledger = book.opened(wishes, observed)
        self.polled = self.answering = self.steady = self.saw_cut = False
        self.place = 0  # In the round of polling.
        self.look_again = -math.inf

    def store(self):
        """Return the record that a restart would find."""
        observed = self.ledger.observed
        last = {
            k: v for k, v in observed.values.items() if k in observed.traits.parents
        }
        notes = Notes(
            asleep=observed.asleep,
            last=Map(last) if observed.asleep else EMPTY,
            start_step=observed.start_step,
        )
        return stored(self.ledger.wishes, notes)

    def restart(self, record, age, now, options):
        if self.ledger.calls:
            self.owner = self.owner.in_doubt()
        wishes, notes = recalled(record, age, now, options)
        self.stored_colors = wishes.day_colors
        self._open(wishes, notes)

    @property
    def reachable(self):
        return self.answering or (self.polled and self.ledger.observed.asleep)

    def call(self, events, now, *, lasts=False):
        number = max((number for number, _ in self.ledger.calls), default=0) + 1
        self._change(book.send(self.ledger, tuple(events), now, number, lasts=lasts))

    def post(self, events, now):
        ledger = book.send(self.ledger, tuple(events), now)
        if ledger != self.ledger:
            self._change(ledger)
            if self.answering and any(event.asks for event in events):
                self._observe(ledger.observed._replace(away=False))

    def _change(self, ledger):
        self.ledger, self.look_again = ledger, -math.inf

    def _observe(self, observed):
        if observed != self.ledger.observed:
            self._change(self.ledger._replace(observed=observed))

    def _hear(self, told, now, *, ours=False, only_news=False):
        self.answering = True
        for place, (key, value) in enumerate(told):
            observed, owner = self.ledger.observed, self.owner
            elsewhere = observed.values.get(INPUT, self.board.input) != self.board.input
            if key in RGB and elsewhere and owner.touched and owner.raced:
                self.owner = owner._replace(misdirected=True)
            # The level says something of the switch only if it changes that.
            if place and not ours and observed.values.get(key) == value:
                continue
            if not only_news or observed.is_news(key, value):
                self._change(book.hear(self.ledger, key, value, now, ours=ours))

    def _found_listening(self, *, listens):
        if self.ledger.observed.asleep:
            self._observe(self.ledger.observed._replace(listens=listens))

    # The plan

    def serve(self, now):
        """Carry out the plan's next step, and tell whether it had one."""
        if now.time < self.look_again:
            return False
        finished = True
        while finished:
            try:
                self.ledger, step, finished = book.advance(self.ledger, now)
            except RuntimeError as error:
                raise BrokenError(REST, "the wishes do not settle") from error
        invariants.check_hold(self.ledger.draft)
        if step.kind is StepKind.WAIT:
            self.look_again = step.at
            return False
        self.look_again = -math.inf
        if step.kind is StepKind.RECALL:
            red = e.PresetRed(self.ledger.draft.auto_preset.night)
            taken = red if step.key == NIGHT_VISION else e.PresetTaken()
            self.ledger = book.send(self.ledger, (taken,), now)
            return True
        if (failure := self._carry_out(step, now)) is None:
            self.ledger = book.succeeded(self.ledger, step, now)
            return True
        self.ledger, calls = book.failed(self.ledger, step, failure, now)
        if calls and self.ledger.wishes.group is None:
            self.owner = self.owner.command_failed()
        return True

    def _carry_out(self, step, now):
        board, observed = self.board, self.ledger.observed
        if step.kind is StepKind.SAVE:
            self.stored_colors = self.ledger.wishes.day_colors
            return None
        if step.key == POWER and step.kind is StepKind.WRITE:
            return self._switch_power(step.value, now)
        if not board.listens:
            if board.mains:
                self._hear(board.read(POWER), now)
            elif not observed.asleep:
                return Failure.AWAY
            self._found_listening(listens=False)
            return Failure.MISSED
        if step.kind is StepKind.READ:
            self._hear(board.read(step.key), now)
            self._found_listening(listens=True)
            return None
        self._found_listening(listens=True)
        if step.key == NIGHT_VISION:
            return Failure.REFUSED
        return self._write(step.key, step.value, now)

    def _switch_power(self, on, now):
        board, asleep = self.board, self.ledger.observed.asleep
        if not board.mains:
            if on or not asleep:
                return Failure.AWAY
            # Standby sounds like silence.
            self._change(book.hear(self.ledger, POWER, False, now, ours=True))
            return None
        if on != asleep:  # It is believed to be so already, so it is asked first.
            self._hear(board.read(POWER), now)
            if board.awake == on:
                self._hear(board.read(POWER), now, ours=not on)
                return None
        return self._write(POWER, on, now)

    def _write(self, key, value, now):
        old = self.board
        self.board, told = old.write(key, value)
        invariants.check_write(self, old, self.board, key)
        if key in (LEVEL, LIT):
            self.owner = self.owner._replace(blind=False, unsent=False, faint=False)
        owner = self.owner = self.owner._replace(wrote=True)
        if (
            key in RGB
            and owner.raced
            and old.input != self.ledger.observed.values.get(INPUT, old.input)
        ):
            self.owner = owner._replace(misdirected=True)
        if key == POWER and old.model.deaf:
            due = (max(owner.lasting_levels), owner.may["red"] == YES)
            if owner.raced and old.step != self.ledger.observed.step:
                # It has changed between the last read and this write.
                due = (max(due[0], old.level), due[1] and old.is_red)
            self.owner = owner._replace(
                asleep_with=Owner().asleep_with if value else due
            )
        if self.loses_acknowledge:
            self.loses_acknowledge = False
            return Failure.MISSED
        self._hear(told, now, ours=True)
        return None

    # Polling

    def poll(self, now):
        """Go on with the round until an answer is news, and tell whether one was."""
        before, board = self.ledger, self.board
        if not board.listens:
            self._fail_round(now)
            return self.ledger != before
        if not self.steady:
            self.steady, self.place = True, 0
            self._arrive(now)
            self._found_listening(listens=True)
        while self.place < len(ROUND) and self.ledger is before:
            key = ROUND[self.place]
            self.place += 1
            if key not in board.model.traits.unreadable:
                self._hear(board.read(key), now, only_news=True)
        if self.ledger is before:
            self.place, self.polled = 0, True
            self._arrive(now)
        return self.ledger is not before

    def _arrive(self, now):
        observed = self.ledger.observed
        if self.saw_cut:
            observed = obs.all_doubted(observed, Doubt.CUT)
        self._observe(observed._replace(away=False) if observed.away else observed)
        if self.saw_cut:
            self._change(book.commit(self.ledger, [MainsReturned()], now))
        self.saw_cut = False

    def _fail_round(self, now):
        if self.board.mains:
            self._hear(self.board.read(POWER), now, only_news=True)
        elif self.polled and not self.steady and self.ledger.observed.away:
            return  # The worker would try to wake it after each round, for ever.
        self._found_listening(listens=False)
        asleep = self.ledger.observed.asleep
        self.saw_cut |= not asleep
        self.polled, self.answering, self.steady, self.place = True, False, False, 0
        away = not (asleep or self.ledger.calls)
        self._observe(obs.gone(self.ledger.observed)._replace(away=away))

    def as_member(self):
        observed = self.ledger.observed
        shows = {POWER: not observed.asleep, NIGHT_VISION: self.ledger.wishes.red}
        if INPUT in observed.values:
            shows[INPUT] = observed.values[INPUT]
        if observed.asleep or observed.values.get(LIT) is False:
            shows[LIT] = False
        elif level := observed.level(self.ledger.wishes.level):
            shows |= {LIT: True, LEVEL: level}
        return groups.Member(
            self.ledger.wishes, Map(shows), self.reachable, self.polled
        )


class World:
    """One monitor, or a group of two. It begins at night, dimming by the sun."""

    def __init__(self, setup):
        names = _MEMBERS if setup == GROUP else (setup,)
        self.monitors = [Monitor(MODELS[name]) for name in names]
        self.group = groups.GroupState(Wishes()) if setup == GROUP else None
        self.time, self.stamp = 1000.0, 10.0
        self.night = True  # By the wall clock.
        self.clock_is_behind = False
        self.options = BacklightOptions()
        self.is_at_rest = False
        self._reviewed = None
        self.post(e.DimmingLevels(DAY * 100, NIGHT * 100), e.SwitchDimming(on=True))
        self.look_at_sky(fades=False)
        self.settle()
        self.backup = self._backup()

    def _backup(self):
        """Return an old record, in which a bright level and an input are waiting."""
        events = (e.Light(BRIGHT), e.Set(INPUT, CAMERA))
        wishes = apply_all(self.monitor.ledger.wishes, events, Now(self.time, 1.0))
        return stored(wishes, Notes())

    def copy(self):
        world = copy(self)
        world.monitors = [copy(one) for one in self.monitors]
        return world

    @property
    def monitor(self):
        """Return the monitor to which faults happen."""
        return self.monitors[-1]

    def now(self):
        self.stamp += 1
        return Now(self.time, self.stamp)

    def call(self, *events, lasts=False):
        """Give a command to the monitor, or to the group."""
        if self.group is None:
            self.monitor.call(events, self.now(), lasts=lasts)
            return
        now = self.now()
        orders = self._ask(events, now)
        for monitor in self.monitors:
            if monitor.reachable:
                monitor.call(orders, now, lasts=True)
            else:
                monitor.post(orders, now)

    def post(self, *events):
        now = self.now()
        orders = self._ask(events, now) if self.group else events
        for monitor in self.monitors if orders else ():
            monitor.post(orders, now)

    def _ask(self, events, now):
        orders = []
        for event in events:
            self.group, more = groups.ask(self.group, event, now)
            orders += more
        return orders

    def look_at_sky(self, *, fades=True, turns=True):
        if (self.group or self.monitor.ledger).wishes.automatic:
            self.post(
                e.Daylight(float(not self.night), self.night, False, fades, turns)
            )

    def restart_group(self, age):
        record = stored(self.group.wishes, Notes(asked_of_group=self.group.asked))
        wishes, notes = recalled(record, age, self.now(), self.options)
        self.group = groups.GroupState(wishes, notes.asked_of_group)

    def _review(self):
        if self.time >= next_deadline(self.group.wishes):
            self.post(TICK)
        for _ in range(4):
            members = {n: one.as_member() for n, one in enumerate(self.monitors)}
            if (self.group, members) == self._reviewed:
                break
            self._reviewed = (self.group, members)
            self.group, orders = groups.review(self.group, members, self.now())
            for number, own in orders.items():
                if own:
                    self.monitors[number].post(own, self.now())
        invariants.check_hold(self.group.wishes)

    def exchange(self):
        """Go on to the next exchange that changes something. False at rest."""
        for _ in range(_MOST_EXCHANGES):
            if self.group:
                self._review()
            now = self.now()
            if any(one.serve(now) for one in self.monitors):
                return True
            if self.group:
                self._review()
            due = min(one.look_again for one in self.monitors)
            if due < self.time + 1:
                self.time = max(due, self.time)
                continue
            was_polled = all(one.polled for one in self.monitors)
            whole = not any(one.place for one in self.monitors)
            if any(one.poll(now) for one in self.monitors):
                return True
            if whole and was_polled and due > self.time + _SOON:
                self._rest()
                return False
            if whole and was_polled:
                self.time = due
            elif was_polled:
                self.time = min(due, self.time + _POLL_INTERVAL)
        raise BrokenError(REST, "the plan keeps waiting")

    def _rest(self):
        self.time += 2 * _POLL_INTERVAL
        for monitor in self.monitors:
            invariants.check_rest(monitor)
            monitor.owner = monitor.owner.at_rest(monitor.board)
            monitor.stored_colors = monitor.ledger.wishes.day_colors
        self.is_at_rest = True

    def exchanges(self):
        """Yield the number of exchanges so far: before the first, and after each."""
        self.is_at_rest = False
        for count in range(_MOST_EXCHANGES):
            yield count
            if not self.exchange():
                return
        raise BrokenError(REST, "the exchanges never end")

    def settle(self):
        for _ in self.exchanges():
            pass

    def key(self):
        """Return a number that is the same for states which behave alike.

        Stamps count by their order, and long times by whether they have passed.
        """
        ranks = {}
        if group := self.group:
            stamps = {one.stamp for one in group.asked.values()}
            for monitor in self.monitors:
                stamps.update(one.stamp for one in monitor.ledger.draft.chosen.values())
            ranks = {stamp: rank for rank, stamp in enumerate(sorted(stamps))}
            asked = {(k, one.value, ranks[one.stamp]) for k, one in group.asked.items()}
            group = (
                _timeless(group.wishes, self.time, {}),
                frozenset(asked),
                *group[2:],
            )
        monitors = (_monitor_key(one, self.time, ranks) for one in self.monitors)
        return hash(
            (self.night, self.clock_is_behind, self.is_at_rest, group, *monitors)
        )


def stored(wishes, notes):
    memory = Memory()
    memory.update(wishes, notes, _UNIX)
    return memory.to_dict()


def recalled(record, age, now, options):
    wishes, notes = Memory.from_dict(record).recall(_UNIX)
    events = (e.Prefer(options), e.Started(age))
    return apply_all(wishes, events, Now(now.time)), notes


def _monitor_key(monitor, time, ranks):
    ledger, observed = monitor.ledger, monitor.ledger.observed
    pending = ledger.log and (
        _timeless(ledger.before_log, time, ranks),
        *((entry.events, entry.call) for entry in ledger.log),
    )
    return (
        *(monitor.board, monitor.owner, monitor.stored_colors, monitor.place),
        *(monitor.polled, monitor.answering, monitor.steady, monitor.saw_cut),
        *(monitor.loses_acknowledge, ledger.calls, pending),
        _timeless(ledger.draft, time, ranks),
        observed._replace(
            suspect_until=observed.suspect_until > time,
            rising_until=observed.rising_until > time,
            watch_until=None,
            level_sent_at=round(min(time - observed.level_sent_at, 1), 2),
        ),
    )


def _timeless(wishes, time, ranks):
    def hold(one):
        return one and (one.level, one.by_day)

    fade, temporary = wishes.fade, wishes.temporary
    if fade and fade.began is not None:
        fade = fade._replace(began=round(time - fade.began, 2))
    return wishes._replace(
        chosen=frozenset(
            (topic, ranks.get(one.stamp), one.by_group)
            for topic, one in wishes.chosen.items()
            if ranks or topic == LIT  # Only a group asks what else was ever chosen.
        ),
        hold=hold(wishes.hold),
        history=tuple(
            (one.dark, one.idle, one.level, hold(one.hold))
            for one in wishes.history
            if one.until > time - UNDO_SECONDS
        ),
        fade=fade,
        temporary=temporary and temporary._replace(until=None),
        unconfirmed_until=None,
        light_until=wishes.light_until is None,
        reason_since=None,
        undone=None,
        budget=None,  # A few events spend too little of it to change anything.
    )
