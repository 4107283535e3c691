"""An event-loop clock that skips the waiting.

Bytes still cross real ptys and sockets, and every time-out keeps its real
length. Only when nothing is left to do does the clock jump to the next timer.
"""

import asyncio
import selectors

_LOOK_EVERY = 16


class SkippingClock:
    """Takes over the clock of one event loop."""

    def __init__(self, loop):
        # Not the machine's uptime, whose rounding would decide between timers.
        self.now = 300.0
        self.on_advance = None
        self._threads = 0
        self._leap = None
        self._busy_turns = 0
        # The kernel hands pty bytes over in a worker. Unlike epoll, poll waits for it.
        selector = selectors.PollSelector()
        with loop._selector as old:  # noqa: SLF001
            for key in old.get_map().values():
                selector.register(key.fileobj, key.events, key.data)
        loop._selector = selector  # noqa: SLF001
        self._select = selector.select
        self._run_in_executor = loop.run_in_executor
        selector.select = self._skip
        loop.run_in_executor = self._count_thread
        loop.time = lambda: self.now
        # A jump must reach its timer in spite of rounding.
        loop._clock_resolution = 1e-6  # noqa: SLF001

    def advance(self, seconds):
        """Jump ahead, as a suspended machine does: overdue timers fire once."""
        self.now += seconds
        if self.on_advance:
            self.on_advance(seconds)

    async def leap(self, seconds):
        """Jump ahead at the next quiet moment, so that no exchange is cut in two."""
        done = asyncio.get_running_loop().create_future()
        self._leap = seconds, done
        await done

    def _count_thread(self, *args):
        future = self._run_in_executor(*args)
        self._threads += 1
        future.add_done_callback(self._thread_done)
        return future

    def _thread_done(self, _future):
        self._threads -= 1

    def _skip(self, timeout):
        if timeout == 0:
            # While callbacks are ready, a look at the ports now and then will do.
            self._busy_turns += 1
            return [] if self._busy_turns % _LOOK_EVERY else self._select(0)
        self._busy_turns = 0
        if timeout is None or self._threads:
            return self._select(None if timeout is None else 0.01)
        if events := self._select(0):
            return events
        if self._leap and timeout > 1:
            (timeout, done), self._leap = self._leap, None
            done.set_result(None)
        self.advance(timeout)
        return []
