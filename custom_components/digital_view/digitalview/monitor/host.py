"""What a monitor's worker and a group both do: keep time, publish, and save.

This is the only file that starts a task: the host's own, one save at a time, and
each call of a subscriber that is a coroutine.
"""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager, suppress
import logging
import math
import time
from traceback import walk_tb
from typing import Any, ClassVar

from ..errors import CommandError, DigitalViewError
from ..policy import events as e
from ..policy.apply import Event, apply_all
from ..policy.budget import HOUR
from ..policy.daylight import LuxFilter, Sky, Sun
from ..policy.memory import Memory, Notes
from ..policy.wishes import LAMP, Now, Wishes, defends, wanted_light
from ..preferences import Preferences
from ..protocol.grammar import Value
from ..protocol.scale import in_parts
from ..records import stored_fields
from ..saver import Saver
from ..status import NOBODY, Caller, Status

_LOGGER = logging.getLogger(__name__)

_SAVE_DELAY = 0.5  # Seconds, for what a crash may lose.
_TIMER_MARGIN = 2e-6  # Seconds. A timer may fire early by the clock's resolution.
_LOOK_AT_SKY = 5.0  # Seconds between two looks.
_CLOCK_JUMP = 30.0  # Seconds by which the wall clock may drift before it has jumped.
_CLOCK_BEHIND = 600.0  # At a start, by so many seconds or more it cannot be right.

# The watcher gets the old status and the new.
Watcher = Callable[[Status, Status], object]


class Host(ABC):
    """Holds one state, and runs one task on it."""

    _last_stamp: ClassVar[float] = 0.0

    passes_over: ClassVar[bool] = False  # What it lacks is no error.

    status: Status

    def __init__(self, preferences: Preferences, memory: Memory, saver: Saver) -> None:
        self.preferences = preferences
        self.memory = memory
        self.saver = saver
        self.is_closed = False
        # The exact level that each of a light's 255 last stood for.
        self.shown_levels: dict[int, float] = {}
        # The goals of the steps that are under way, and when the last one began.
        self.step_goals: list[float] = []
        self.stepped_at = -math.inf
        self._loop = asyncio.get_running_loop()
        self.time = self._loop.time
        lux = preferences.lux
        self.sky = Sky(LuxFilter(*lux, self.time()) if lux else None)
        self._sky_due = math.inf
        self._has_jumped = False
        # From the monotonic clock to Unix time.
        self.offset = time.time() - self.time()
        self._latest_time = memory.saved_at or 0.0
        self._watchers: dict[object, Watcher] = {}
        self._tasks: set[asyncio.Task[Any]] = set()
        self._task: asyncio.Task[None] | None = None
        self._waiter: asyncio.Future[None] | None = None
        self._logged: set[tuple[object, ...]] = set()
        self._saved: tuple[Wishes, Notes] | None = None
        self._saving = asyncio.Lock()
        self._save_due = math.inf
        self._save_task: asyncio.Task[None] | None = None

    @property
    @abstractmethod
    def wishes(self) -> Wishes:
        """Return what is committed."""

    @abstractmethod
    def post(self, *events: Event, caller: Caller = NOBODY) -> None:
        """Commit events that last, and wait for nothing."""

    @abstractmethod
    async def call(
        self, name: str, *events: Event, caller: Caller = NOBODY, lasts: bool = False
    ) -> bool:
        """Carry events out, and tell whether anything had to be written."""

    @abstractmethod
    def checked(self, key: str, value: Value) -> Value:
        """Return a value as it is set, or raise `InvalidInputError`."""

    async def let_others_in(self, caller: Caller) -> None:  # noqa: B027
        """Wait for the calls that come with a caller's, where those matter."""

    def light_to_step(self, *, darker: bool) -> float | None:
        """Return the level that a step up or down starts from."""
        return self.status.light

    @property
    def lowest_step(self) -> int:
        """Return the backlight's step that stands for no light."""
        return 0

    @abstractmethod
    def _notes(self) -> Notes:
        """Return what is stored beside the wishes."""

    @abstractmethod
    def _is_over_budget(self) -> bool:
        """Tell whether a new level would be written, though the budget is spent."""

    @abstractmethod
    async def _work(self) -> None:
        """Do what is due, and wait until there may be more."""

    # Time

    def now(self) -> Now:
        """Return the time, with a stamp that is later than any so far."""
        Host._last_stamp = max(time.time(), Host._last_stamp + 0.001)
        return Now(self.time(), round(Host._last_stamp, 3))

    def _recalled(self) -> tuple[Wishes, Notes]:
        """Return the stored state. If the clock is behind it, no time has passed."""
        now = self.time() + self.offset
        age = now - self._latest_time if self._latest_time else 0.0
        behind = age < -_CLOCK_BEHIND
        wishes, notes = self.memory.recall(self.offset - (age if behind else 0.0))
        stamps = [one.stamp for one in wishes.chosen.values()]
        stamps += [one.stamp for one in notes.asked_of_group.values()]
        Host._last_stamp = max([Host._last_stamp, *stamps])
        chosen = self.preferences
        rescaled = notes.window not in (None, chosen.window)
        events = (
            e.Prefer(chosen.options, chosen.perceptual, rescaled),
            e.Started(age if behind else max(age, 0.0)),
        )
        return apply_all(wishes, events, Now(self.time())), notes

    def _keep_time(self) -> None:
        """Follow the wall clock and the sky. Call it at least every few seconds."""
        now, unix_time = self.time(), time.time()
        if abs(unix_time - now - self.offset) > _CLOCK_JUMP:
            self.offset, self._has_jumped = unix_time - now, True
            self._clock_jumped()
        if (
            self.wishes.clock_is_behind
            and unix_time >= self._latest_time - _CLOCK_BEHIND
        ):
            self._has_jumped = True
            self.post(e.ClockSet())
        if now >= self._sky_due - 1:
            self._sky_due = now + _LOOK_AT_SKY
            with self.guard():
                if events := self.daylight():
                    self.post(*events)
        if now >= self._save_due:
            self._save_soon(at_once=True)

    def _clock_jumped(self) -> None:
        self._save_due = min(self._save_due, self.time() + _SAVE_DELAY)

    @property
    def _time_due(self) -> float:
        return min(self._sky_due, self._save_due)

    def follow_sun(self, sun: Sun) -> None:
        """Say where the sun is, and go on with automatic dimming as it was left."""
        wishes, sky = self.wishes, self.sky
        sky.sun = sun
        if sky.sensor:
            sky.sensor.start_afresh()
        events: list[Event] = []
        hold = wishes.hold if wishes.automatic else None
        if hold and sky.has_dawned(hold.since + self.offset, time.time()):
            events.append(e.Dawned())
        self.post(*events, *self.daylight(fades=False))

    def daylight(self, *, afresh: bool = False, fades: bool = True) -> list[Event]:
        """Return what the sky says, while automatic dimming needs that."""
        wishes, sky = self.wishes, self.sky
        # Red that came with the night ends with it, also if the switch is off by then.
        if not (sky.sun and (afresh or wishes.automatic or wishes.red_for_night)):
            self._sky_due = math.inf
            return []
        if afresh:
            sky.start_afresh()
        if self._sky_due == math.inf:
            self._sky_due = self.time() + _LOOK_AT_SKY
            self.wake()
        found = sky.look(
            self.time(), time.time(), night=None if afresh else wishes.night
        )
        if found is None:
            return []
        turns, self._has_jumped = found[2] or not self._has_jumped, False
        return [e.Daylight(*found, fades, turns, self._is_over_budget())]

    # The task

    def wake(self) -> None:
        """Have the task look at its state again."""
        if self._waiter and not self._waiter.done():
            self._waiter.set_result(None)
        elif self._task is None and not self.is_closed:
            self._task = self.start(self._run())

    async def _run(self) -> None:
        while True:
            try:
                await self._work()
            except (Exception, asyncio.CancelledError) as error:
                # Work that awaits a cancelled task must not pass for our own end.
                if self._task and self._task.cancelling():
                    raise
                self.report(error)
                await self._recover()

    async def _recover(self) -> None:
        await asyncio.sleep(1)

    async def _sleep(self, until: float) -> None:
        """Wait until a time, or until woken."""
        self._waiter = self._loop.create_future()
        due = until + _TIMER_MARGIN
        timer = self._loop.call_at(due, self.wake) if due < math.inf else None
        try:
            await self._waiter
        finally:
            self._waiter = None
            if timer:
                timer.cancel()

    def start(self, work: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
        """Start a task that ends with the host."""
        task = self._loop.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._ended)
        return task

    def _ended(self, task: asyncio.Task[Any]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self.report(error)

    async def close(self) -> None:
        """End all tasks, and save a last time."""
        self.is_closed = True
        if self._save_task:
            await asyncio.wait([self._save_task])
        for task in self._tasks:
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks)
        self._stopped()
        with suppress(CommandError):
            await self.save()

    def _stopped(self) -> None:  # noqa: B027 - a group has nothing left to do.
        """Change the state a last time, when nothing can act on it any more."""

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Leave a block that raises an unexpected error, and report that."""
        try:
            yield
        except Exception as error:  # noqa: BLE001 - the work must go on.
            self.report(error)

    def report(self, error: BaseException) -> None:
        """Log an unexpected error, unless the same line has raised its kind before."""
        frame, line = list(walk_tb(error.__traceback__))[-1]
        if (origin := (type(error), frame.f_code, line)) not in self._logged:
            self._logged.add(origin)
            _LOGGER.error("Unexpected error, which is logged only once", exc_info=error)

    # Publishing and saving

    def watch(self, watcher: Watcher) -> Callable[[], None]:
        """Call a function, perhaps async, at each change. Return what ends that."""
        self._watchers[token := object()] = watcher

        def unsubscribe() -> None:
            self._watchers.pop(token, None)

        return unsubscribe

    def _show(self, status: Status) -> None:
        """Publish a status, and save what it calls for."""
        self._remember()
        before, self.status = self.status, status
        if status[1:] == before[1:]:
            return
        if status.light and not status.wishes.fade:
            self.shown_levels[in_parts(status.light, 255)] = status.light
        for token, watcher in list(self._watchers.items()):
            with self.guard():  # An earlier one may have ended its subscription.
                result = token in self._watchers and watcher(before, status)
                if asyncio.iscoroutine(result):
                    self.start(result)

    def _remember(self) -> None:
        """Update the memory, and have it saved: soon, or what is vital at once."""
        record, before = (self.wishes, self._notes()), self._saved
        if record == before:
            return
        self._saved = record
        self._update_memory()
        if before and _stored(record) != _stored(before):
            self._save_soon(at_once=_is_vital(before, record))

    def _update_memory(self) -> None:
        wishes, notes = self._saved or (self.wishes, self._notes())
        if not wishes.clock_is_behind:
            self._latest_time = self.time() + self.offset
        notes = notes._replace(saved_at=self._latest_time - self.offset)
        self.memory.update(wishes, notes, self.offset)

    def _save_soon(self, *, at_once: bool) -> None:
        if type(self.saver) is Saver or self.is_closed:
            self._save_due = math.inf
        elif not at_once:
            self._save_due = min(self._save_due, self.time() + _SAVE_DELAY)
            self.wake()
        elif self._save_task:
            self._save_due = -math.inf  # The save that is under way sees to it.
        else:
            self._save_due = math.inf
            self._save_task = self.start(self._save_in_background())

    async def _save_in_background(self) -> None:
        try:
            while True:
                with suppress(
                    CommandError
                ):  # A save that fails never fails the dimming.
                    await self.save()
                if self._save_due > -math.inf:
                    return
        finally:
            self._save_task = None

    async def save(self) -> None:
        """Return once the memory is on the disk, or raise `CommandError`."""
        async with self._saving:
            # A store that has values waiting stays young, so that they stay valid.
            self._save_due = self.time() + HOUR if self.wishes.waiting else math.inf
            self._saved = (self.wishes, self._notes())
            self._update_memory()
            with saving(self.report):
                await self.saver.save_memory()


@contextmanager
def saving(report: Callable[[Exception], None]) -> Iterator[None]:
    """Surround a call of a `Saver`. Whatever that raises, the data is not stored."""
    try:
        yield
    except DigitalViewError:
        raise
    except Exception as error:
        report(error)
        raise CommandError("not_stored") from error


def _stored(record: tuple[Wishes, Notes]) -> tuple[object, ...]:
    wishes, notes = record
    kept = (getattr(wishes, name) for name in _STORED)
    return (*kept, wishes.budget.writes, notes)


_STORED = [name for name in stored_fields(Wishes) if name != "budget"]


def _is_vital(before: tuple[Wishes, Notes], after: tuple[Wishes, Notes]) -> bool:
    """Tell whether a change is one that a crash must not lose."""

    def vital(wishes: Wishes, notes: Notes) -> tuple[object, ...]:
        # Not every level, or a dragged slider would write the disk at each step.
        waiting = (
            wishes.waiting
            if wishes.fade or wishes.standby
            else wishes.waiting.without(*LAMP)
        )
        return (
            *(wishes.standby, wishes.lit, waiting, wishes.fade and wishes.fade.goal),
            *(wishes.hold is None, wishes.automatic, wishes.red, wishes.day_colors),
            *(wishes.temporary, wishes.trial, wishes.dip, wishes.keeping, notes.asleep),
            *(wishes.closed, wishes.after_hours, wishes.auto_preset),
            {topic: asked.value for topic, asked in notes.asked_of_group.items()},
        )

    old, new = wanted_light(before[0]) or 0.0, wanted_light(after[0]) or 0.0
    darker = new < old and (defends(after[0]) or bool(after[1].asked_of_group))
    return darker or vital(*before) != vital(*after)
