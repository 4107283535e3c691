"""What callers have handed to a worker, and in which order it takes that. No I/O."""

import asyncio
from collections.abc import Awaitable, Callable, Hashable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from ..policy import events as e
from ..policy.apply import Event, FromGroup
from ..policy.observed import Traits
from ..policy.wishes import LEVEL, POWER, Now
from ..status import NOBODY, Caller

MAX_WAITING = 512
MAX_WAIT = 30.0
TOGETHER = 0.045  # Commands that arrive within this time arrive together.

_STANDBY_WAIT = 0.005  # Just long enough for the other calls of a scene to come in.


@dataclass(eq=False, slots=True)
class Waiting:
    """Something that callers wait for. Its errors carry its name."""

    name: str
    caller: Caller = NOBODY
    futures: list[asyncio.Future[Any]] = field(default_factory=list)
    arrived: float = 0.0  # By the line's steady clock.

    def succeed(self, result: object = None) -> None:
        """Hand the result to every caller."""
        for future in self.futures:
            if not future.done():
                future.set_result(result)

    def fail(self, error: Exception) -> None:
        """Hand an error to every caller."""
        for future in self.futures:
            if not future.done():
                future.set_exception(error)

    @property
    def is_abandoned(self) -> bool:
        """Tell whether all its callers were cancelled."""
        return bool(self.futures) and all(one.done() for one in self.futures)


@dataclass(eq=False, slots=True)
class Call(Waiting):
    """Events. Its callers learn whether anything had to be written."""

    events: tuple[Event, ...] = ()
    now: Now = field(default=Now(0.0))
    lasts: bool = False  # The events are committed at once.
    merge: Hashable = None  # The call replaces a waiting call with the same key.
    # Seconds that it waits for what the monitor needs first, which may be yet to come.
    wait: float = 0.0
    # The call's caller may follow it up, as a scene does after "on".
    leads: bool = False
    wrote: bool = False

    @property
    def last_event(self) -> Event | None:
        """Return the call's last wish, whether or not that is a group's."""
        last = self.events[-1] if self.events else None
        return last.event if isinstance(last, FromGroup) else last

    def take_place(self, traits: Traits, *, asleep: bool) -> None:
        """Work out what it replaces, what it waits for, and whether it leads."""
        match last := self.last_event:
            case e.Set(key, look_first=False):
                self.merge = (key, self.lasts)
                self.wait = TOGETHER if traits.parents.get(key) else 0.0
            case e.Set(key):
                self.leads = bool(traits.dependents(key))
            case e.Red() if not (self.lasts or asleep):
                self.wait = TOGETHER  # After a scene's input and color temperature.
            case e.Standby() if not self.lasts:
                self.wait = _STANDBY_WAIT
            case e.Wake():
                self.leads = True
            case e.Light(level) as light:
                self.leads = level is None
                self.merge = (LEVEL, light.alone) if level and not light.fade else None
        if self.events and self.events[0] is not last:
            self.merge = None


@dataclass(eq=False, slots=True)
class Job(Waiting):
    """Exchanges that are no wish, such as a key or a question, in one turn."""

    work: Callable[[], Awaitable[Any]] | None = None
    repeatable: bool = True
    greets: bool = True


class Inbox:
    """Keeps the order of arrival. A setting that depends on another waits a moment.

    Among the calls that it lets in together, the plan decides the order.
    """

    def __init__(self) -> None:
        self.waiting: list[Call | Job] = []
        self._held_until = 0.0
        self._batch: set[Hashable] = set()  # The sliders that have had their turn.

    def __bool__(self) -> bool:
        return bool(self.waiting)

    @property
    def has_lamp_call(self) -> bool:
        """Tell whether a call is waiting that a lasting wish must not overtake."""
        return any(
            isinstance(one, Call) and one.wait < TOGETHER for one in self.waiting
        )

    def add(self, request: Call | Job) -> bool | None:
        """Queue it, and tell whether it replaces another. None means full."""
        waiting = self.waiting
        if isinstance(request, Call):
            if request.wait >= TOGETHER and not any(map(_is_held, waiting)):
                # They share one wait, so that a dragged slider still moves.
                self._held_until = request.arrived + TOGETHER
            for place, older in enumerate(waiting if request.merge else ()):
                if isinstance(older, Call) and older.merge == request.merge:
                    request.futures[:0] = older.futures
                    request.arrived = older.arrived
                    del waiting[place]
                    waiting.append(request)
                    return True
        if len(waiting) >= MAX_WAITING:
            return None
        waiting.append(request)
        return False

    def hold_again(self, now: float) -> None:
        """Have the settings wait anew, for the next call of a caller who leads."""
        self._held_until = now + TOGETHER

    def next_batch(self) -> bool:
        """Give each slider another turn, and tell whether one has had its last."""
        served, self._batch = self._batch, set()
        return bool(served and self.waiting)

    def expired(self, now: float) -> list[Waiting]:
        """Drop what nobody waits for, and what is too old. Return the old."""
        wanted = [one for one in self.waiting if not one.is_abandoned]
        self.waiting = [one for one in wanted if now <= one.arrived + MAX_WAIT]
        return [one for one in wanted if now > one.arrived + MAX_WAIT]

    def take_calls(self, now: float, *, led: bool) -> tuple[list[Call], float | None]:
        """Return the calls that can begin, and the seconds until another can.

        While a call that leads is under way, they are `led`.
        """
        taken: list[Call] = []
        pause: float | None = None
        ahead = takewhile(lambda one: isinstance(one, Call), self.waiting)
        led = led or any(isinstance(one, Call) and one.leads for one in ahead)
        for place, one in enumerate(self.waiting):
            if not isinstance(one, Call) or one.merge in self._batch:
                break
            left = 0.0
            if _is_held(one):
                left = MAX_WAIT if led else self._held_until - now
            elif one.wait and not any(map(_wakes, self.waiting[place + 1 :])):
                # Standby goes after all that came with it.
                left = max(one.arrived + one.wait - now, self._settings_left(now, led))
            if left > 1e-5:
                pause = left if pause is None else min(pause, left)
            else:
                taken.append(one)
        if taken:
            self._batch.update(one.merge for one in taken if one.merge)
            self.waiting = [one for one in self.waiting if one not in taken]
        return taken, pause

    def _settings_left(self, now: float, led: bool) -> float:
        if not any(map(_is_held, self.waiting)):
            return 0.0
        return MAX_WAIT if led else self._held_until - now

    @property
    def job(self) -> Job | None:
        """Return the job whose turn it is."""
        first = self.waiting[0] if self.waiting else None
        return first if isinstance(first, Job) else None

    def remove(self, request: Waiting) -> None:
        """Take a job off."""
        self.waiting = [one for one in self.waiting if one is not request]

    def clear(self) -> list[Call | Job]:
        """Drop all, and return it."""
        waiting, self.waiting = self.waiting, []
        return waiting


def _wakes(request: Waiting) -> bool:
    events = request.events if isinstance(request, Call) and not request.wait else ()
    return any(POWER in event.topics for event in events)


def _is_held(request: Waiting) -> bool:
    return isinstance(request, Call) and request.wait >= TOGETHER
