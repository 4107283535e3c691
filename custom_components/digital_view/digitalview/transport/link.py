"""One line: the queue of all that wants it, and reconnecting."""

import asyncio
from collections.abc import Awaitable, Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Self, TypeVar

from ..errors import CommandError, ConnectionLostError, NoReplyError, PortError
from .address import redact
from .wire import PROBE_GAP, Journal, Wire

_T = TypeVar("_T")

MAX_WAITING = 512
MAX_WAIT = 30.0
TRIES = 3

_REOPEN_GAP = 0.5
# A serial server that lost power leaves its socket open and mute. So silence is met
# with a new connection: soon at first, and then at a slower pace.
_MUTE_AT_FIRST, _MUTE_STILL = 2.0, 10.0
# Commands that keep coming let one poll through this often.
_POLL_TURN = 1.0
# Polls would fill a long bus. So that a command often finds it free, each is
# followed by a pause: this share of its own time, for each unit.
_BUS_PAUSE = 0.055


@dataclass(frozen=True, slots=True)
class Terms:
    """How a piece of work is queued."""

    unit: int | None = None
    urgent: bool = True  # Goes ahead of polling.
    merge: Hashable = None  # Replaces waiting work of its unit with the same key.
    rest: float = 0.0  # Seconds between two pieces of its unit that have one.
    tries: int = TRIES
    persist_until: float = 0.0  # Loop time until which it is tried regardless.


@dataclass(eq=False, slots=True)
class _Job:
    work: Callable[[Wire], Awaitable[Any]]
    terms: Terms
    expires: float
    callers: list[asyncio.Future[Any]] = field(default_factory=list)
    failures: int = 0

    def fail(self, error: Exception) -> None:
        for caller in self.callers:
            if not caller.done():
                caller.set_exception(error)

    def absorb(self, older: "_Job") -> None:
        self.callers += older.callers
        # Or a slider dragged on a dead monitor would never report it.
        self.failures = max(self.failures, older.failures)


class Link:
    """Shares one port between the monitors on it. It opens when first needed.

    Work runs in the link's own task, so a caller that is cancelled never leaves
    an exchange half done.
    """

    def __init__(self, address: str, baud: int | None, units: int = 1) -> None:
        self.name = redact(address)
        self.units = units
        self.baud = baud
        self.journal = Journal()
        self._address = address
        self._loop = asyncio.get_running_loop()
        self._jobs: list[_Job] = []
        self._news = asyncio.Event()
        self._worker: asyncio.Task[None] | None = None
        self._wire: Wire | None = None
        self._closed = False
        self._reopen_at = 0.0
        self._poll_due: float | None = None
        self._polls_from = 0.0
        self._turn = 0
        self._served: dict[int | None, int] = {}
        self._rested_at: dict[int | None, float] = {}

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def run(self, work: Callable[[Wire], Awaitable[_T]], terms: Terms) -> _T:
        """Wait for the line, and do the work on it."""
        if self._closed:
            raise PortError("port_closed", port=self.name)
        if sum(len(job.callers) for job in self._jobs) >= MAX_WAITING:
            raise CommandError("queue_full", port=self.name)
        caller: asyncio.Future[_T] = self._loop.create_future()
        job = _Job(work, terms, self._loop.time() + MAX_WAIT, [caller])
        if older := self._twin(job):
            # The newest takes its own place, so it never overtakes a step.
            self._jobs.remove(older)
            job.absorb(older)
            self.journal.counters["merged"] += 1
        self._jobs.append(job)
        self._news.set()
        if terms.urgent and self._wire:
            self._wire.hurry()
        if self._worker is None:
            self._worker = self._loop.create_task(self._serve(), name=self.name)
        return await caller

    async def close(self) -> None:
        """Fail all that waits, and free the port."""
        self._closed = True
        if self._worker:
            self._worker.cancel()
            await asyncio.wait([self._worker])
        self._fail_all(PortError("port_closed", port=self.name))
        await self._disconnect()

    def _twin(self, job: _Job) -> _Job | None:
        if job.terms.merge is None:
            return None
        key = (job.terms.unit, job.terms.merge)
        return next(
            (j for j in self._jobs if (j.terms.unit, j.terms.merge) == key), None
        )

    def _fail_all(self, error: Exception) -> None:
        jobs, self._jobs = self._jobs, []
        for job in jobs:
            job.fail(error)

    async def _serve(self) -> None:
        while True:
            self._prune()
            if not self._jobs:
                self._news.clear()
                await self._news.wait()
            elif not (wire := self._usable_wire()):
                await self._connect()
            elif job := self._next_job():
                await self._attempt(job, wire)
            else:
                self._news.clear()
                with suppress(TimeoutError):
                    async with asyncio.timeout_at(min(map(self._ready_at, self._jobs))):
                        await self._news.wait()

    def _prune(self) -> None:
        now = self._loop.time()
        for job in self._jobs:
            if now > job.expires:
                job.fail(CommandError("queue_full", port=self.name))
        self._jobs = [j for j in self._jobs if not all(c.done() for c in j.callers)]

    def _usable_wire(self) -> Wire | None:
        wire = self._wire
        if wire is None or wire.lost:
            return None
        if wire.remote and wire.silent_since is not None:
            limit = _MUTE_STILL if wire.answered_at is None else _MUTE_AT_FIRST
            if wire.sent_until - wire.silent_since > limit:
                return None
        return wire

    async def _connect(self) -> None:
        await self._disconnect()
        if (wait := self._reopen_at - self._loop.time()) > 0:
            await asyncio.sleep(wait)
        self._reopen_at = self._loop.time() + _REOPEN_GAP
        try:
            self._wire = await Wire.open(self._address, self.baud, self.journal)
        except PortError as error:
            self.journal.counters[error.reason] += 1
            self._fail_all(error)
            return
        # Work gets the new port even if it is lost already, which counts as a try.
        self._prune()
        if job := self._next_job():
            await self._attempt(job, self._wire)

    async def _disconnect(self) -> None:
        if wire := self._wire:
            self._reopen_at = max(self._reopen_at, wire.sent_until + PROBE_GAP)
            await wire.close()
            self._wire = None

    def _ready_at(self, job: _Job) -> float:
        if not job.terms.urgent:
            return self._polls_from
        return self._rested_at.get(job.terms.unit, 0.0) if job.terms.rest else 0.0

    def _next_job(self) -> _Job | None:
        now = self._loop.time()
        ready = [job for job in self._jobs if self._ready_at(job) <= now + 1e-5]
        commands = [job for job in ready if job.terms.urgent]
        polls = [job for job in ready if not job.terms.urgent]
        if not polls:
            self._poll_due = None
        elif self._poll_due is None:
            self._poll_due = now + _POLL_TURN
        if self._poll_due is not None and (not commands or now >= self._poll_due):
            self._poll_due = None
            return polls[0]
        # Units take turns. Within one, `min` keeps the order of arrival.
        return min(
            commands, key=lambda job: self._served.get(job.terms.unit, 0), default=None
        )

    async def _attempt(self, job: _Job, wire: Wire) -> None:
        self._jobs.remove(job)
        if job.terms.urgent:
            self._turn += 1
            self._served[job.terms.unit] = self._turn
        began = self._loop.time()
        try:
            result = await job.work(wire)
        except (NoReplyError, ConnectionLostError) as error:
            self._retry(job, error, wire)
        except asyncio.CancelledError:
            job.fail(PortError("port_closed", port=self.name))
            raise
        except Exception as error:  # noqa: BLE001 - it is raised in the callers.
            job.fail(error)
        else:
            for caller in job.callers:
                if not caller.done():
                    caller.set_result(result)
        now = self._loop.time()
        if job.terms.rest:
            self._rested_at[job.terms.unit] = now + job.terms.rest
        elif self.units > 1 and not job.terms.urgent:
            self._polls_from = now + _BUS_PAUSE * self.units * (now - began)

    def _retry(self, job: _Job, error: Exception, wire: Wire) -> None:
        job.failures += 1
        in_tries = job.failures < job.terms.tries
        until = job.terms.persist_until
        fell_silent = wire.unanswered > 1 and wire.answered_at is not None
        if job.terms.tries > 1 and fell_silent and wire.silent_since is not None:
            # Quick tries must outlast a busy moment, and reach a new socket.
            until = max(until, wire.silent_since + _MUTE_AT_FIRST + 1)
        if not in_tries and self._loop.time() >= until:
            job.fail(error)
            return
        self.journal.counters["retries"] += 1
        if newer := self._twin(job):
            newer.absorb(job)
        else:
            # A long wait for a monitor that is waking must not hold up the rest.
            self._jobs.insert(0 if in_tries else len(self._jobs), job)
