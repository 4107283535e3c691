"""Work that goes on in the background, until the display is closed."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Iterator
from contextlib import contextmanager
import logging
from traceback import walk_tb
from typing import Any

_LOGGER = logging.getLogger(__name__)


class Tasks:
    """The background tasks of one monitor, and the errors that no caller can take."""

    def __init__(self) -> None:
        self._tasks: set[asyncio.Task[None]] = set()
        self.is_closed = False
        self._logged: set[tuple[object, ...]] = set()

    def start(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Start a task. After `close`, it never gets to run."""
        task = asyncio.get_running_loop().create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._ended)
        if self.is_closed:
            task.cancel()
        return task

    def repeat(self, period: float, step: Callable[[], None]) -> asyncio.Task[None]:
        """Call a function after each period, also if it has failed before."""

        async def work() -> None:
            while True:
                await asyncio.sleep(period)
                with self.guard():
                    step()

        return self.start(work())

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

    def _ended(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self.report(error)

    async def close(self) -> None:
        """End them all, and wait until they are gone."""
        self.is_closed = True
        for task in self._tasks:
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks)


class Timer:
    """Does one piece of work later. Starting it again replaces what still waits."""

    def __init__(self, tasks: Tasks) -> None:
        self._tasks = tasks
        self._waiting: asyncio.Task[None] | None = None

    def start(self, seconds: float, work: Callable[[], Awaitable[None]]) -> None:
        """Do the work after so many seconds."""

        async def later() -> None:
            await asyncio.sleep(seconds)
            self._waiting = None
            await work()

        self.cancel()
        self._waiting = self._tasks.start(later())

    def cancel(self) -> None:
        """Drop the work, unless it has begun."""
        if self._waiting:
            self._waiting.cancel()
