"""An event-loop clock that skips the waiting.

Bytes still cross real ptys and sockets, and every time-out keeps its real
length. Only when nothing is left to do does the clock jump to the next timer.
"""

import asyncio
import select
import selectors

POLL_FLAGS = {
    selectors.EVENT_READ: select.POLLIN,
    selectors.EVENT_WRITE: select.POLLOUT,
}


class SkippingClock:
    """Takes over the clock of one event loop."""

    def __init__(self, loop):
        # Not the machine's uptime, whose rounding would decide between timers.
        self.now = 300.0
        self.on_advance = None
        self._threads = 0
        self._leap = None
        self._selector = loop._selector  # noqa: SLF001
        self._select = self._selector.select
        self._run_in_executor = loop.run_in_executor
        self._selector.select = self._skip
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

    def _in_transit(self):
        # The kernel hands pty bytes over in a worker. Unlike epoll, poll waits for it.
        poller = select.poll()
        for key in self._selector.get_map().values():
            poller.register(
                key.fd, sum(v for k, v in POLL_FLAGS.items() if key.events & k)
            )
        return poller.poll(0)

    def _skip(self, timeout):
        if timeout is None or timeout <= 0:
            return self._select(timeout)
        if self._threads or self._in_transit():
            return self._select(0.01)
        if self._leap and timeout > 1:
            (timeout, done), self._leap = self._leap, None
            done.set_result(None)
        self.advance(timeout)
        return []
