"""One line: working off its queue, trying again, and reconnecting."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Self, TypeVar

from ..errors import (
    CommandError,
    ConnectionLostError,
    NoReplyError,
    PortError,
    StandbyError,
)
from .address import redact
from .guard import Trust
from .journal import Journal
from .queue import TOGETHER, Job, Queue, Rules
from .scheme import open_checked
from .steady_clock import SteadyClock
from .wire import Wire

_T = TypeVar("_T")

_REOPEN_GAP = 0.5
# A serial server that lost power leaves its socket open and mute. So silence is met
# with a new connection: soon at first, and then at a slower pace.
_MUTE_AT_FIRST, _MUTE_STILL = 2.0, 10.0


class Link:
    """Shares one port between the monitors on it. It opens when first needed.

    Work runs in the link's own task, so a caller that is cancelled never leaves
    an exchange half done. `envelope` is as for `Connection`.
    """

    def __init__(
        self,
        address: str,
        baud: int | None,
        units: int = 1,
        journal: Journal | None = None,
        *,
        envelope: bool | None = None,
    ) -> None:
        self.name = redact(address)
        self.units = units
        self.baud = baud
        self.journal = journal or Journal()
        self._address = address
        vouched_for = units > 1 if envelope is None else envelope
        self._trust = Trust.ENVELOPE if vouched_for else Trust.FOUND
        self._loop = asyncio.get_running_loop()
        self.clock = SteadyClock(self._loop)  # All of the queue's times are by this.
        self._queue = Queue(units)
        self._news = asyncio.Event()
        self._worker: asyncio.Task[None] | None = None
        self._wire: Wire | None = None
        self._closed = False
        self._reopen_at = 0.0
        self._opened = False  # The last try to open the port has worked.
        self._job: Job | None = None  # Taken from the queue, and not yet settled.

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def run(self, work: Callable[[Wire], Awaitable[_T]], rules: Rules) -> _T:
        """Wait for the line, and do the work on it."""
        if self._closed:
            raise PortError("port_closed", port=self.name)
        if rules.urgent:
            self.clock.watch(TOGETHER)
        job = Job(work, rules, self.clock())
        if not self._queue.has_room(job):
            raise CommandError("queue_full", port=self.name)
        caller: asyncio.Future[_T] = self._loop.create_future()
        job.callers.append(caller)
        if self._queue.add(job):
            self.journal.counters["merged"] += 1
        self._news.set()
        if rules.urgent and self._wire:
            self._wire.hurry()
        if self._worker is None:
            self._worker = self._loop.create_task(self._serve(), name=self.name)
        return await caller

    async def close(self) -> None:
        """Fail all that waits, and free the port."""
        self._closed = True
        self.clock.stop()
        if self._worker:
            self._worker.cancel()
            await asyncio.wait([self._worker])
        self._fail_all(PortError("port_closed", port=self.name))
        await self._disconnect()

    def _fail_all(self, error: Exception) -> None:
        under_way, self._job = self._job, None
        for job in filter(None, (under_way, *self._queue.clear())):
            job.fail(error)

    async def _serve(self) -> None:
        while True:
            try:
                await self._take_turn()
            except (Exception, asyncio.CancelledError) as error:
                # Work that awaits a cancelled task must not pass for our own end.
                if self._worker and self._worker.cancelling():
                    raise
                await self._recover(error)

    async def _recover(self, error: BaseException) -> None:
        """Start afresh after a fault in the program."""
        self.journal.log_unexpected(self.name, error)
        self._fail_all(PortError("port_lost", port=self.name))
        await self._disconnect()
        await asyncio.sleep(_REOPEN_GAP)

    async def _take_turn(self) -> None:
        self._prune()
        now = self.clock()
        if not self._queue:
            self._news.clear()
            await self._news.wait()
        elif not (wire := self._usable_wire()):
            await self._connect()
        elif job := self._queue.take(now):
            await self._attempt(job, wire)
        else:
            self._news.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(self._queue.next_ready(now) - now):
                    await self._news.wait()

    def _prune(self) -> None:
        for job in self._queue.prune(self.clock()):
            job.fail(CommandError("queue_full", port=self.name))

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
        again, self._opened = self._opened, False
        try:
            self._wire = await open_checked(
                self._address, self.baud, self.journal, self._trust, again=again
            )
            self._opened = True
        except PortError as error:
            self.journal.counters[error.reason] += 1
            self._fail_all(error)
            return
        # Work gets the new port even if it is lost already, which counts as a try.
        self._prune()
        if job := self._queue.take(self.clock()):
            await self._attempt(job, self._wire)

    async def _disconnect(self) -> None:
        if wire := self._wire:
            self._reopen_at = max(self._reopen_at, wire.sent_until + wire.probe_gap)
            try:
                await wire.close()
            except Exception as error:  # noqa: BLE001 - the next port may work.
                self.journal.log_unexpected(self.name, error)
            self._wire = None

    async def _attempt(self, job: Job, wire: Wire) -> None:
        self._job, began = job, self.clock()
        try:
            result = await job.work(wire)
        except StandbyError as error:
            job.fail(error)
        except (NoReplyError, ConnectionLostError) as error:
            job.failures += 1
            if self._deserves_another_try(job, wire):
                self.journal.counters["retries"] += 1
                self._queue.put_back(job)
            else:
                job.fail(error)
        except Exception as error:  # noqa: BLE001 - it is raised in the callers.
            job.fail(error)
        else:
            job.succeed(result)
        self._job = None
        # On a bus that has died, no command gains from a pause.
        if job.leads and not self._closed:
            self.clock.watch(TOGETHER)
        now = self.clock()
        self._queue.ran(job, now if wire.seems_dead else began, now)

    def _deserves_another_try(self, job: Job, wire: Wire) -> bool:
        if job.has_tries or (job.rules.persist and job.rules.persist()):
            return True
        # Quick tries must outlast a busy moment, and reach a new socket.
        return (
            job.rules.tries > 1
            and wire.unanswered > 1
            and wire.answered_at is not None
            and wire.silent_since is not None
            and self._loop.time() < wire.silent_since + _MUTE_AT_FIRST + 1
        )
