"""One monitor's worker: the one task that does all its I/O, in sequence.

    inbox ─► apply ─► plan ─► one exchange ─► observe ─► publish

When the plan has nothing to do, it runs a caller's job, an errand or a round of
polling. Between two questions of those, the inbox and the plan go first.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from itertools import count
import math
from typing import Any, TypeVar

from ..discovery.profile import Profile
from ..errors import (
    CommandError,
    DigitalViewError,
    InvalidInputError,
    NoReplyError,
    PortError,
    SilentError,
    is_away,
)
from ..frozen import EMPTY, Map
from ..policy import events as e, ledger as book, observed as obs
from ..policy.apply import Event, FromGroup
from ..policy.findings import Dipped, MainsReturned, Rescaled
from ..policy.ledger import Failure, Ledger
from ..policy.memory import Memory, Notes
from ..policy.observed import Doubt
from ..policy.plan import Step, StepKind
from ..policy.trace import Trace
from ..policy.wishes import DIP, LEVEL, LIT, POWER, Now, Wishes, is_automatic
from ..preferences import Preferences
from ..presets.store import PresetShelf
from ..protocol.grammar import Level, Value
from ..protocol.models import Model
from ..protocol.scale import Scale
from ..protocol.traits import Pace
from ..saver import Saver
from ..status import NOBODY, Caller, Status
from ..transport.link import NEXT_COMMAND_WAIT, POLL_TURN, Claim, Link, Rank
from ..transport.timing import FixedTiming
from . import blink
from .board import Board
from .client import Client
from .failures import Failures, named
from .host import Host
from .inbox import TOGETHER, Call, Inbox, Job, Waiting
from .poller import POLL_INTERVAL, Poller
from .preset_fit import due_wishes
from .steps import Steps
from .survey import Survey

_T = TypeVar("_T")

CLOSE_TIMEOUT = 3.0  # Seconds that closing waits for a fade's goal, a dip and a text.
_SHORT_ROUND = 1.5  # Seconds. A longer one is followed by a whole interval of rest.
_SERIES_QUESTION_TIME = 0.1  # Seconds that one question of a series can take.


class Worker(Host):
    """Everything else of a monitor hands it events and jobs, and reads its `status`."""

    def __init__(
        self,
        link: Link,
        profile: Profile,
        model: Model,
        preferences: Preferences,
        memory: Memory,
        saver: Saver,
    ) -> None:
        super().__init__(preferences, memory, saver)
        self.link = link
        self.fixed_timing = FixedTiming(preferences.gap, preferences.patience)
        wishes, self.notes = self._recalled()
        self.board = Board(profile, model, preferences.ranges)
        self.client = Client(
            self.board,
            self.notes,
            self.fixed_timing,
            link.units,
            self.time,
            self._heard,
        )
        self.steps = Steps(self.client)
        self.shelf = PresetShelf()
        self.survey = Survey(self.client, self.steps, self.notes)
        wishes, observed = self.survey.recalled(wishes, preferences)
        self.ledger: Ledger = book.opened(wishes, observed)._replace(settled=())
        self.trace = Trace(wishes)
        self.poller = Poller(self, self._wanted)
        self.wanted: Callable[[], Collection[str]] = tuple  # The keys to poll.
        self.keys_are_known = True
        self.polled = asyncio.Event()  # A round has shown its values, or has failed.
        self.asked_at: dict[str, float] = {}  # When a caller last chose each setting.
        self.parting: tuple[Event, ...] = ()  # They are the last to be committed.
        self.on_reading: Callable[[str, Value], None] | None = None  # For a check.
        self._inbox = Inbox()
        self._calls: dict[int, Call] = {}
        self._numbers = count()
        self._errands: list[tuple[Callable[[], Awaitable[Any]], Waiting]] = []
        self._rounds: list[Waiting] = []
        self._on_errand = False
        self._phase: float | None = None
        self._round_due = math.inf
        self._look_again = -math.inf  # The plan has nothing to do until then.
        self._polls_from = 0.0
        self._poll_waits_since = math.inf
        self._failures = Failures(self.client, link)
        self._shape: tuple[object, ...] = ()
        self._shown: tuple[object, ...] = ()
        self.status = self._status(NOBODY)
        self._remember()

    # For callers

    @property
    def port(self) -> str:
        """Return the name of the line."""
        return self.link.name

    @property
    def wishes(self) -> Wishes:
        """Return what is committed."""
        return self.ledger.wishes

    @property
    def is_following(self) -> bool:
        """Tell whether the monitor polls by itself."""
        return self._phase is not None

    @property
    def lowest_step(self) -> int:
        """Return the backlight's step that stands for no light."""
        return self.steps.level.span.low if self.steps.level else 0

    @property
    def is_silent(self) -> bool:
        """Tell whether it has just stopped answering, which no poll may have shown."""
        presence = self.client.presence
        return self.client.is_ignored and not (
            presence.standby or presence.is_warming_up
        )

    @property
    def has_unread_wishes(self) -> bool:
        """Tell whether a wish that lasts is yet to be committed."""
        return any(isinstance(one, Call) and one.lasts for one in self._inbox.waiting)

    def is_busy(self, name: str) -> bool:
        """Tell whether a call with this name is waiting or under way."""
        return any(
            one.name == name for one in (*self._calls.values(), *self._inbox.waiting)
        )

    def checked(self, key: str, value: Value) -> Value:
        """Return a value as it is set, or raise `InvalidInputError`."""
        if key not in self.status.features:
            raise InvalidInputError("unsupported", setting=key)
        return self.status.features[key].check(value)

    def post(self, *events: Event, caller: Caller = NOBODY) -> None:
        """Commit events that last, and wait for nothing."""
        if self._inbox.has_lamp_call:
            self._enqueue(self._call("", events, caller, lasts=True))
            return
        ledger = book.send(self.ledger, events, self.now())
        if ledger == self.ledger:
            return
        presence = self.client.presence
        unpolled = self._phase is None and not presence.polled
        if unpolled or (presence.answering and any(event.asks for event in events)):
            ledger = ledger._replace(observed=ledger.observed._replace(away=False))
        self._change(ledger)
        self.publish(caller)
        self.link.hurry()
        self.wake()

    async def call(
        self, name: str, *events: Event, caller: Caller = NOBODY, lasts: bool = False
    ) -> bool:
        """Carry events out, and tell whether anything had to be written."""
        return await self.send(name, *events, caller=caller, lasts=lasts)

    def send(
        self, name: str, *events: Event, caller: Caller = NOBODY, lasts: bool = False
    ) -> asyncio.Future[bool]:
        """Do what `call` does. Unless they last, the events count once acknowledged."""
        return self._submit(self._call(name, events, caller, lasts=lasts))

    async def run(
        self,
        name: str,
        work: Callable[[], Awaitable[_T]],
        *,
        caller: Caller = NOBODY,
        repeatable: bool = True,
        greets: bool = True,
    ) -> _T:
        """Have exchanges that are no wish made in one turn, ahead of any polling."""
        job = Job(name, caller, work=work, repeatable=repeatable, greets=greets)
        result: _T = await self._submit(job)
        return result

    async def run_errand(self, work: Callable[[], Awaitable[_T]]) -> _T:
        """Have some background work done, between the polls."""
        request = Waiting("", futures=[self._future()])
        self._errands.append((work, request))
        self.wake()
        result: _T = await request.futures[0]
        return result

    def follow(self, phase: float | None = None) -> None:
        """Poll until closed. Monitors of one `phase` share their wake-ups."""
        if self._phase is None:
            self._phase = self.time() if phase is None else phase
            self._round_due = -math.inf
            self.wake()

    async def poll(self) -> None:
        """Return after one more round."""
        self._rounds.append(request := Waiting("", futures=[self._future()]))
        self.wake()
        with suppress(PortError):
            await request.futures[0]

    def prefer(self, preferences: Preferences) -> None:
        """Take another window for the backlight."""
        self.preferences, self._shape = preferences, ()
        self._refresh_traits()

    def note(self, *events: Event) -> None:
        """Commit what a job has found out, in the middle of its turn."""
        self._change(book.commit(self.ledger, events, self.now()))

    def doubt(self, doubt: Doubt) -> None:
        """Take note that a job may have changed any setting."""
        self.client.schedule.read_again()
        self._observe(obs.all_doubted(self.ledger.observed, doubt))

    async def close(self) -> None:
        """Take a fade to its goal and a text down, since nothing will do that later."""
        if self.is_closed:
            return
        wishes = self.ledger.draft
        if self._task and (
            wishes.fade or wishes.dip or wishes.message or self.survey.blinking
        ):
            self.survey.blinking = False
            with suppress(DigitalViewError, TimeoutError):
                async with asyncio.timeout(CLOSE_TIMEOUT):
                    if self.client.presence.answering:
                        await self.call(LEVEL, e.Finish(), lasts=True)
        await super().close()
        self.link.withdraw(self)
        self._fail_all(PortError("port_closed", port=self.port))

    def _stopped(self) -> None:
        self.note(*self.parting)

    def _call(
        self, name: str, events: tuple[Event, ...], caller: Caller, *, lasts: bool
    ) -> Call:
        call = Call(name, caller, events=events, now=self.now(), lasts=lasts)
        traits, asleep = self.ledger.observed.traits, self.client.presence.standby
        call.take_place(traits, asleep=asleep)
        match call.last_event:
            case e.Set(key, look_first=False):
                self.asked_at[key] = self.link.clock()
            case e.Light(level):
                self.asked_at[LEVEL] = self.link.clock() if level else -math.inf
            case e.Dark() | e.Follow(chosen=True):
                self.asked_at[LEVEL] = self.link.clock()
        return call

    def _future(self) -> asyncio.Future[Any]:
        if self.is_closed:
            raise PortError("port_closed", port=self.port)
        return self._loop.create_future()

    def _submit(self, request: Call | Job) -> asyncio.Future[Any]:
        if self.client.presence.wrong_board:
            raise CommandError("wrong_board", port=self.port)
        request.futures.append(future := self._future())
        self._enqueue(request)
        return future

    def _enqueue(self, request: Call | Job) -> None:
        if isinstance(request, Call) and request.wait:
            self.link.clock.watch(TOGETHER)
        request.arrived = self.link.clock()
        if (merged := self._inbox.add(request)) is None:
            raise CommandError("queue_full", port=self.port)
        self.link.journal.counters["merged"] += merged
        self._look_again = -math.inf
        if (
            isinstance(request, Call)
            and request.lasts
            and len(self._inbox.waiting) == 1
        ):
            self._admit()
        self.link.hurry()
        self.wake()

    # The loop

    async def _work(self) -> None:
        await self._serve(poll_waits=bool(self._rounds) or self._round_due < math.inf)
        was_busy = await self._do_errand()
        if self._rounds or self.time() >= self._round_due:
            await self._poll()
        elif not was_busy:
            due = min(self._round_due, self.poller.errand_due, self._time_due)
            self._poll_waits_since = math.inf
            await self._sleep(min(due, self._look_again))

    async def _poll(self) -> None:
        requests, self._rounds, began = self._rounds, [], self.time()
        try:
            with self.guard():
                await self.poller.poll()
        finally:
            for request in requests:
                request.succeed()
            self.polled.set()
        if self._phase is None:
            return
        now, presence = self.time(), self.client.presence
        if self.link.units > 1 or (presence.error and presence.answering):
            # A round that was mostly spent waiting, for the other units or for a
            # reply that did not come, counts as rest.
            self._round_due = max(began + POLL_INTERVAL, now + 1)
        elif now < began + _SHORT_ROUND:
            self._round_due = now + POLL_INTERVAL - (now - self._phase) % POLL_INTERVAL
        else:
            self._round_due = now + POLL_INTERVAL

    async def _do_errand(self) -> bool:
        """Do one errand, if one is due and this is not the middle of another."""
        if self._on_errand or not (
            self._errands or self.time() >= self.poller.errand_due
        ):
            return False
        self._on_errand = True
        try:
            if not self._errands:
                with self.guard():
                    await self.poller.run_errand()
                return True
            work, request = self._errands[0]
            try:
                request.succeed(None if request.is_abandoned else await work())
            except Exception as error:  # noqa: BLE001 - it is raised in the caller.
                request.fail(error)
            del self._errands[0]
            self.publish()
            await asyncio.sleep(0)
        finally:
            self._on_errand = False
        return True

    async def poll_turn(self, work: Callable[[], Awaitable[_T]], rank: Rank) -> _T:
        """Do all that is more urgent, and then this work in one turn on the line."""
        claim, is_errand = Claim(rank, self.time(), self.wake), self._on_errand
        while True:
            await self._serve(poll_waits=True)
            if await self._do_errand():
                await self._serve(poll_waits=True)
            if (retry_at := self.link.take(self, claim)) is None:
                break
            self._poll_waits_since = math.inf
            errand = math.inf if self._on_errand else self.poller.errand_due
            await self._sleep(min(retry_at, errand, self._look_again, self._time_due))
        try:
            self.client.wire = self.link.open_wire or await self.link.connect()
            return await work()
        finally:
            self.link.release()
            if not is_errand:
                self._poll_waits_since = math.inf
            self._after_turn(NOBODY)

    @property
    def is_calm(self) -> bool:
        """Tell whether nothing but a round needs the line for a while."""
        soon = self.time() + _SERIES_QUESTION_TIME
        due = self._look_again < soon or self.poller.errand_due < soon
        return not (due or self._errands or self._inbox.waiting or self.link.units > 1)

    async def _serve(self, *, poll_waits: bool) -> None:
        """Carry out calls, the plan and jobs. A poll gets in once a second."""
        self._keep_time()
        claim = None
        # A round and its errands wait together.
        began = self._poll_waits_since = min(self._poll_waits_since, self.time())
        while (now := self.time()) >= self._look_again or self._keeps_polls_out(now):
            if poll_waits and now > began + POLL_TURN and self._is_poll_due(now):
                self.link.withdraw(self)
                return
            step, job = self._next()
            if step.kind is StepKind.SAVE:
                await self._save_for(step)
            elif step.kind is StepKind.RECALL:
                due = due_wishes(self.shelf, self.client, self.ledger, step.key)
                self._change(book.send(self.ledger, due, self.now()))
            elif step.kind is StepKind.WAIT and job is None:
                self._look_again, claim = step.at, None
                if not self._keeps_polls_out(now):
                    break
                self.link.withdraw(self)
                soon = self._polls_from if now < self._polls_from else now + POLL_TURN
                await self._sleep(min(step.at, soon))
            else:
                claim = claim or Claim(Rank.COMMAND, now, self.wake)
                if self.link.take(self, claim) is not None:
                    await self._sleep(math.inf)
                    continue
                claim = None
                await (self._do_job(job) if job else self._do_step(step))
            self._keep_time()
        if claim:
            self.link.withdraw(self)
        self._poll_waits_since = math.inf

    def _keeps_polls_out(self, now: float) -> bool:
        """Tell whether a command is about to need the line."""
        soon = self._look_again < now + TOGETHER
        return soon or now < self._polls_from or bool(self._inbox)

    def _is_poll_due(self, now: float) -> bool:
        return now >= self._round_due or bool(self._rounds) or self._phase is None

    def _next(self) -> tuple[Step, Job | None]:
        """Let calls in, commit those that are done, and return what to do next."""
        while True:
            pause = self._admit()
            if step := self._advance():
                self._look_again = math.inf
                if step.kind is StepKind.WAIT and self._is_starting:
                    self._loop.call_soon(self._publish_late)
                else:
                    self.publish(self._caller_of(step))
                has_news, self._look_again = self._look_again < 0, -math.inf
                if has_news:  # A subscriber has made a call at once.
                    continue
                break
        if step.kind is not StepKind.WAIT:
            return step, None
        if not self._calls and (job := self._inbox.job):
            return step, job
        if self._inbox.next_batch():
            return self._next()
        if not self._calls and step.at > self.time() + POLL_TURN:
            self._failures.tries.clear()
        return step._replace(at=min(step.at, self.time() + pause)), None

    def _advance(self) -> Step | None:
        """Return the plan's next step, or else commit the calls that are done."""
        self.ledger, step, finished = book.advance(self.ledger, self.now())
        if calls := [self._calls.pop(number) for number in finished]:
            self.publish(calls[-1].caller)
            self._ended_calls(calls)
            for call in calls:
                call.succeed(call.wrote)
        return None if calls else step

    def _admit(self) -> float:
        """Begin the calls that are ready, and return the seconds until the next is."""
        if not self._inbox:
            return math.inf
        now = self.link.clock()
        for request in self._inbox.expired(now):
            request.fail(CommandError("queue_full", port=self.port))
        if not self._calls:
            self._inbox.next_batch()
        led = any(call.leads for call in self._calls.values())
        calls, pause = self._inbox.take_calls(now, led=led)
        for call in calls:
            number = next(self._numbers) if call.futures else None
            self.ledger = book.send(
                self.ledger, call.events, call.now, number, lasts=call.lasts
            )
            if number is not None:
                self._calls[number] = call
            if call.lasts:
                self.publish(call.caller)
        return math.inf if pause is None else pause

    def _ended_calls(self, calls: list[Call]) -> None:
        self._polls_from = self.time() + NEXT_COMMAND_WAIT
        if self._inbox and any(call.leads for call in calls):
            self.link.clock.watch(TOGETHER)
            self._inbox.hold_again(self.link.clock())

    def _callers_of(self, step: Step) -> list[Call]:
        return [
            self._calls[n] for n, topics in self.ledger.calls if step.topic in topics
        ]

    def _caller_of(self, step: Step) -> Caller:
        calls = self._callers_of(step)
        return calls[-1].caller if calls else NOBODY

    # One turn on the line

    async def _do_step(self, step: Step) -> None:
        client, calls, before = self.client, self._callers_of(step), self.ledger
        fade, profile = before.draft.fade, self.board.profile
        wakes = step.key == POWER and step.value and client.presence.standby
        if wakes and not self._failures.tries[step[:2]]:
            # Only once: a warm-up that began anew at each retry would never end.
            client.presence.expect_warm_up()
        try:
            client.wire = self.link.open_wire or await self.link.connect()
            if step.topic == DIP:
                await blink.put_back(self)
            else:
                # Or the board's rounding could pass for a person's change.
                automatic = step.key == LEVEL and is_automatic(before.draft)
                check = automatic or not calls or fade is not None
                await self.steps.carry_out(step, check=check)
                self._verify(step, relearned=self.board.profile is not profile)
        except DigitalViewError as error:
            self._step_failed(step, error)
        else:
            self._failures.succeeded(step)
            self.ledger = book.succeeded(self.ledger, step, Now(self.time()))
            if step.kind is StepKind.WRITE:
                for call in calls:
                    call.wrote = True
        finally:
            self.link.release()
            self._after_turn(NOBODY)
        if calls:
            self._advance()  # So that the answer and the commit are shown as one.
            self.publish(calls[-1].caller)

    def _verify(self, step: Step, *, relearned: bool) -> None:
        """Raise unless a write has arrived. Or it would be repeated without end."""
        observed = self.ledger.observed
        if step.kind is StepKind.READ:
            if step.key not in observed.fresh:  # The answer has not changed that key.
                self._hear(step.key, observed.values.get(step.key), ours=False)
        elif observed.values.get(step.key) != step.value and not (
            relearned or observed.asleep or step.key in (obs.SINGLE, LIT)
        ):
            raise NoReplyError("not_applied", setting=step.key)

    def _step_failed(self, step: Step, error: DigitalViewError) -> None:
        failure = self._failures.of_step(step, error, self.ledger.draft)
        if failure is Failure.REFUSED and step.kind is StepKind.READ:
            self.client.schedule.missed(self.steps.command_for(step.key), excused=False)
        before = self.ledger
        self.ledger, numbers = book.failed(before, step, failure, self.now())
        calls = [self._calls.pop(number) for number in numbers]
        fade = before.draft.fade
        if not calls and (
            failure is Failure.REFUSED
            or (failure is Failure.AWAY and fade and fade.asked)
        ):
            self._failures.warn(step, error, before.draft, self.ledger.observed)
        if calls:
            self.publish()
            self._ended_calls(calls)
        is_gone = failure is Failure.AWAY and not is_away(error)
        for call in calls:
            # A group passes over a member that is away, and tells it again later.
            waits = is_gone and any(isinstance(one, FromGroup) for one in call.events)
            call.fail(SilentError("away") if waits else named(error, call.name))

    async def _save_for(self, step: Step) -> None:
        try:
            await self.save()
        except CommandError as error:
            self._step_failed(step, error)
        else:
            self.ledger = book.succeeded(self.ledger, step, Now(self.time()))

    async def _do_job(self, job: Job) -> None:
        assert job.work
        client, outcome = self.client, None
        try:
            client.wire = self.link.open_wire or await self.link.connect()
            if job.greets:
                await client.reach(job.name)
            outcome = await job.work()
        except Exception as error:  # noqa: BLE001 - it is raised in the callers.
            outcome = error
        finally:
            self.link.release()
            self._look_again = -math.inf
            self._after_turn(job.caller)
        if self._failures.is_worth_repeating(job, outcome):
            return
        self._inbox.remove(job)
        self.publish(job.caller)
        self._polls_from = self.time() + NEXT_COMMAND_WAIT
        if isinstance(outcome, Exception):
            job.fail(named(outcome, job.name))
        else:
            job.succeed(outcome)

    async def _recover(self) -> None:
        """Start afresh after a fault in the program."""
        self.link.withdraw(self)
        self._fail_all(PortError("port_lost", port=self.port))
        await super()._recover()

    def _fail_all(self, error: Exception) -> None:
        self.ledger, _ = book.failed(
            self.ledger, Step(StepKind.WAIT), Failure.AWAY, self.now()
        )
        errands = [request for _, request in self._errands]
        waiting = [*self._calls.values(), *self._inbox.clear(), *errands, *self._rounds]
        self._calls, self._errands, self._rounds = {}, [], []
        for request in waiting:
            request.fail(error)

    # Observing

    def _heard(self, key: str, value: Value, before: Value, ours: bool) -> None:
        changed = value != before
        if self.on_reading and not ours:
            self.on_reading(key, value)
        self.poller.heard(key, changed=changed)
        self.survey.heard(key, value, before, self.ledger.observed)
        for name, meant in self.steps.meaning(key, value):
            observed = self.ledger.observed
            # The level says something of the switch only if it changes that.
            implied = name == LIT and key != self.steps.command_for(LIT)
            if implied and observed.values.get(LIT) == meant:
                continue
            if ours or self._look_again == -math.inf or observed.is_news(name, meant):
                self._hear(name, meant, ours=ours)
        if ours and self.client.dip and key == self.client.dip.key:
            self.note(Dipped(None))

    def _hear(self, key: str, value: Value, *, ours: bool) -> None:
        self._change(book.hear(self.ledger, key, value, Now(self.time()), ours=ours))

    def _change(self, ledger: Ledger) -> None:
        self.ledger, self._look_again = ledger, -math.inf
        self.client.dip = ledger.draft.dip

    def _observe(self, observed: obs.Observed) -> None:
        if observed != self.ledger.observed:
            self._change(self.ledger._replace(observed=observed))

    def _after_turn(self, caller: Caller) -> None:
        presence, observed = self.client.presence, self.ledger.observed
        if presence.standby and presence.listens is not observed.listens:
            self._observe(observed._replace(listens=presence.listens))
        self._refresh_traits()
        self.poller.stepped()
        # The plan may be about to explain a change, and shows the result itself.
        if caller is not NOBODY or self._look_again > -math.inf:
            self.publish(caller)

    def _refresh_traits(self) -> None:
        """Follow a board that has shown more of itself."""
        board, doubts = self.board, self.steps.calibration.doubts
        shape = (board.commands, self.client.schedule.revision, tuple(doubts.items()))
        if self._shape and shape[0] is self._shape[0] and shape[1:] == self._shape[1:]:
            return
        old = self._shape[0] if self._shape else board.commands
        self._shape = shape
        traits, level = self.ledger.observed.traits, self.steps.level
        new = self.steps.traits(self.preferences)
        if not new.is_like(traits):
            self._observe(self.ledger.observed._replace(traits=new, retries=EMPTY))
        lamp, values = self.steps.level, self.client.values
        is_another = lamp != level or new.has_switch != traits.has_switch
        if lamp and is_another and lamp.key in values:
            for name, meant in self.steps.meaning(lamp.key, values[lamp.key]):
                self._hear(name, meant, ours=True)
        assert isinstance(old, dict)
        for key in (
            self.ledger.draft.waiting.keys() & old.keys() & board.commands.keys()
        ):
            was, now = old[key], board.commands[key]
            if isinstance(was, Level) and isinstance(now, Level) and was != now:
                self.note(Rescaled(key, Scale(*was.limits), Scale(*now.limits)))

    def arrived(self, doubt: Doubt) -> None:
        """The right monitor is there, and may have lost any value."""
        observed = self.ledger.observed
        if doubt:
            observed = obs.all_doubted(observed, doubt)
        self._observe(observed._replace(away=False) if observed.away else observed)
        if doubt is Doubt.CUT:
            self.note(MainsReturned())

    def lost_sight(self, *, away: bool) -> None:
        """The monitor does not answer, or only for its power."""
        if self.client.presence.error:
            self.survey.judge.interrupted(self.time())
        away = away and not self._calls
        self._observe(obs.gone(self.ledger.observed)._replace(away=away))

    def missed(self, key: str) -> None:
        """The monitor is there, and does not tell a value."""
        self._observe(obs.silent(self.ledger.observed, key))

    def first_round_ended(self) -> None:
        """The values that set-up waits for have been asked for."""
        if not self.polled.is_set():
            self.publish()
            self.polled.set()

    def watched_level(self) -> str | None:
        """Return the backlight's command while the plan wants it watched."""
        observed, level = self.ledger.observed, self.steps.level
        watching = self.time() < observed.watch_until and not observed.asleep
        return level.key if watching and level and level.readable else None

    async def until_keys_are_known(self) -> None:
        """Wait for `Display.follow` to be told what to poll."""
        while not self.keys_are_known:
            await self._sleep(self._look_again)
            await self._serve(poll_waits=False)

    def _wanted(self) -> set[str]:
        if self.keys_are_known:
            return self.survey.to_poll(self._keys, self.ledger, self.shelf)
        everyday = [
            k for k, one in self.board.commands.items() if one.pace is Pace.EVERYDAY
        ]
        return self.survey.to_poll(everyday, self.ledger, self.shelf)

    @property
    def _keys(self) -> Collection[str]:
        with self.guard():
            return self.wanted()
        return self.status.keys

    # Publishing

    def publish(self, caller: Caller = NOBODY) -> None:
        """Show what has changed, as the doing of a caller."""
        self._refresh_traits()
        if self.ledger.settled:
            self.ledger = self.trace.take(self.ledger)
        ledger, presence = self.ledger, self.client.presence
        if presence.seeks_cause:
            return  # An outage is one change, with its cause.
        shown = (
            *(ledger.wishes, ledger.observed.values, ledger.observed.traits),
            *(ledger.observed.silent, ledger.observed.retries),
            *(
                presence.connection(),
                presence.answering,
                presence.error,
                presence.standby,
            ),
            *(
                self.client.schedule.revision,
                len(self.client.values),
            ),
            *(self.survey.judge.verdicts, self.client.rounding.pairs, self.notes),
            *(self.board.profile, self.shelf.presets, self.shelf.applying, self.offset),
            *(ledger.wishes.budget.relapsing(self.time()), self._shape),
            ledger.wishes.budget.brake.is_on(self.time()),
        )
        if shown != self._shown:
            self._shown = shown
            self._show(self._status(caller))

    @property
    def _is_starting(self) -> bool:
        return self.client.presence.polled and not self.polled.is_set()

    def _publish_late(self) -> None:
        """Show a first value while the next question is on the line."""
        with self.guard():
            self.publish()

    def _status(self, caller: Caller) -> Status:
        return self.survey.status(self.ledger, self.shelf, self.offset, caller)

    def _notes(self) -> Notes:
        client, observed = self.client, self.ledger.observed
        asleep = client.presence.standby
        last = (
            {
                key: observed.values[key]
                for key in observed.traits.parents
                if key in observed.values
            }
            if asleep
            else EMPTY
        )
        return self.notes._replace(
            saved_at=None,
            asleep=asleep,
            last=Map(last),
            window=self.preferences.window,
            start_step=observed.start_step,
            rounded=client.rounding.pairs,
            verdicts=self.survey.judge.verdicts.good,
        )

    def _is_over_budget(self) -> bool:
        return self.status.is_over_budget
