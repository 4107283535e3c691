"""What waits for one line, and whose turn it is. No I/O.

A user's command goes ahead of polling, and the units of a bus take turns. Within
one unit, commands go in the order of their arrival. Only those that arrive
together, as a scene's do, are sorted by their `Stage`.
"""

import asyncio
from collections.abc import Awaitable, Callable, Hashable
from dataclasses import dataclass, field
from enum import IntEnum
import math
from typing import Any, NamedTuple

from .wire import Wire

MAX_WAITING = 512
MAX_WAIT = 30.0
TRIES = 3
TOGETHER = 0.045  # Commands that arrive within this time arrive together.

# Commands that keep coming let one poll through this often.
_POLL_TURN = 1.0
# Polls would fill a long bus. So that a command often finds it free, each is
# followed by a pause: this share of its own time, for each unit, up to a limit.
_BUS_PAUSE, _LONGEST_BUS_PAUSE = 0.055, 0.5
_NEXT_OF_SERIES = 0.005
_ROUNDING = 1e-5


class Stage(IntEnum):
    """The order that a monitor needs."""

    WAKE = 0
    BACKLIGHT = 1
    PARENT = 2  # Settings that others depend on. One more for each of their own.
    OTHER = 20
    STANDBY = 21


class Place(NamedTuple):
    """Where a command goes among those that arrive with it."""

    stage: int = Stage.OTHER
    wait: float = 0.0  # For the earlier stages, which may be yet to arrive.
    # Its caller may follow it up, as a scene does with a source after "on". So
    # those who wait do that again when it is done.
    leads: bool = False
    # It is one of a series, whose next is about to arrive. Polls leave room for that.
    continues: bool = False


@dataclass(frozen=True, slots=True)
class Rules:
    """How a piece of work is queued."""

    unit: int | None = None
    urgent: bool = True  # Goes ahead of polling.
    first: bool = False  # A poll that goes ahead of other polls.
    place: Place = field(default_factory=Place)
    merge: Hashable = None  # Replaces waiting work of its unit with the same key.
    rest: float = 0.0  # Seconds between two pieces of its unit that have one.
    tries: int = TRIES
    persist: Callable[[], bool] | None = None  # While true, it is tried regardless.


class Job:
    """A piece of work, and all who wait for it."""

    def __init__(
        self, work: Callable[[Wire], Awaitable[Any]], rules: Rules, now: float
    ) -> None:
        self.work = work
        self.rules = rules
        self.callers: list[asyncio.Future[Any]] = []
        self.failures = 0
        self.leads = rules.place.leads
        self.arrived = now
        self.expires = now + MAX_WAIT if rules.urgent else math.inf
        self.together_until = now + TOGETHER
        self.not_before = now + rules.place.wait

    @property
    def has_tries(self) -> bool:
        """Tell whether it is within its usual number of tries."""
        return self.failures < self.rules.tries

    def succeed(self, result: object) -> None:
        """Hand the result to every caller."""
        for caller in self.callers:
            if not caller.done():
                caller.set_result(result)

    def fail(self, error: Exception) -> None:
        """Hand an error to every caller."""
        for caller in self.callers:
            if not caller.done():
                caller.set_exception(error)

    def absorb(self, older: "Job") -> None:
        """Stand in for an older job."""
        older.callers += self.callers
        self.callers = older.callers
        # Or a slider dragged on a dead monitor would never report it.
        self.failures = max(self.failures, older.failures)
        self.leads |= older.leads
        self.arrived = older.arrived
        if self.rules.place.stage == older.rules.place.stage:
            # Or a slider would go on giving way for as long as it is dragged.
            self.together_until = older.together_until


class Queue:
    """The jobs of one line."""

    def __init__(self, units: int) -> None:
        self._units = units
        self._jobs: list[Job] = []
        self._poll_due: float | None = None
        self._polls_from = 0.0
        self._reserved_until = 0.0
        self._turn = 0
        self._served: dict[int | None, int] = {}
        self._rested_at: dict[int | None, float] = {}

    def __bool__(self) -> bool:
        return bool(self._jobs)

    def has_room(self, job: Job) -> bool:
        """Tell whether a job may join. One that replaces another takes no room."""
        return len(self._jobs) < MAX_WAITING or self._twin(job) is not None

    def add(self, job: Job) -> bool:
        """Queue a job, and tell whether it has replaced another."""
        if job.rules.place.wait:
            # They share one wait, so that they keep their order.
            for other in self._of_unit(job):
                if other.rules.place == job.rules.place:
                    job.not_before = min(job.not_before, other.not_before)
        if (older := self._twin(job)) is None:
            self._jobs.append(job)
            return False
        job.absorb(older)
        place = self._jobs.index(older)
        del self._jobs[place]
        # It keeps the older one's turn, unless it would then overtake a step.
        steps = any(
            j.rules.urgent and j.rules.merge is None for j in self._jobs[place:]
        )
        self._jobs.insert(len(self._jobs) if steps else place, job)
        return True

    def put_back(self, job: Job) -> None:
        """Queue a job that has failed, for another try."""
        if newer := self._twin(job):
            newer.absorb(job)
        else:
            # A long wait for a monitor that is waking must not hold up the rest.
            self._jobs.insert(0 if job.has_tries else len(self._jobs), job)

    def prune(self, now: float) -> list[Job]:
        """Drop the jobs that nobody waits for, and those too old. Return the old."""
        wanted = [j for j in self._jobs if not all(c.done() for c in j.callers)]
        self._jobs = [job for job in wanted if now <= job.expires]
        return [job for job in wanted if now > job.expires]

    def clear(self) -> list[Job]:
        """Drop every job, and return them."""
        jobs, self._jobs = self._jobs, []
        return jobs

    def take(self, now: float) -> Job | None:
        """Remove and return the job whose turn it is, if one is ready."""
        ready = [job for job in self._jobs if self._is_ready(job, now)]
        polls = (job for job in ready if not job.rules.urgent)
        poll = max(polls, key=lambda job: job.rules.first, default=None)
        if poll is None:
            self._poll_due = None
        elif self._poll_due is None:
            self._poll_due = now + _POLL_TURN
        commands = [job for job in ready if job.rules.urgent]
        commands.sort(key=lambda job: self._served.get(job.rules.unit, 0))
        job = next((job for job in commands if not self._gives_way(job, now)), None)
        # A poll that began now could hold up a command for longer than it waits.
        soon = [self._reserved_until, *(one.not_before for one in self._jobs)]
        wanted = job or max(soon) > now + _ROUNDING
        if self._poll_due is not None and (not wanted or now >= self._poll_due):
            self._poll_due, job = None, poll
        elif job:
            self._turn += 1
            self._served[job.rules.unit] = self._turn
        if job:
            self._jobs.remove(job)
        return job

    def next_ready(self, now: float) -> float:
        """Return when to look again, after `take` has found nothing."""
        times = [self._reserved_until, *map(self._ready_at, self._jobs)]
        return min(time for time in times if time > now + _ROUNDING)

    def ran(self, job: Job, began: float, now: float) -> None:
        """Start the pauses that follow a job."""
        if job.rules.rest:
            self._rested_at[job.rules.unit] = now + job.rules.rest
        elif self._units > 1 and not job.rules.urgent:
            share = min(_BUS_PAUSE * self._units, _LONGEST_BUS_PAUSE)
            self._polls_from = now + share * (now - began)
        if job.rules.place.continues:
            self._reserved_until = now + _NEXT_OF_SERIES
        if job.leads:
            for other in self._of_unit(job):
                if wait := other.rules.place.wait:
                    other.not_before, other.together_until = now + wait, now + TOGETHER

    def _of_unit(self, job: Job) -> list[Job]:
        return [other for other in self._jobs if other.rules.unit == job.rules.unit]

    def _twin(self, job: Job) -> Job | None:
        if (key := job.rules.merge) is None:
            return None
        return next((j for j in self._of_unit(job) if j.rules.merge == key), None)

    def _ready_at(self, job: Job) -> float:
        if not job.rules.urgent:
            return self._polls_from
        rested = self._rested_at.get(job.rules.unit, 0.0) if job.rules.rest else 0.0
        return max(rested, job.not_before)

    def _is_ready(self, job: Job, now: float) -> bool:
        return self._ready_at(job) <= now + _ROUNDING

    def _gives_way(self, job: Job, now: float) -> bool:
        place = job.rules.place
        return any(
            other.rules.urgent
            and other.rules.place.stage < place.stage
            and other.arrived <= job.together_until
            # A job that depends on nothing is never left waiting beside a free line.
            and (
                place.wait
                or other.rules.place.stage == Stage.WAKE
                or (other.has_tries and self._is_ready(other, now))
            )
            for other in self._of_unit(job)
        )
