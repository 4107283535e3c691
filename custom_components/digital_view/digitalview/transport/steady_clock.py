"""A clock that stands still while the event loop does.

Commands that are started together reach the queue within a few turns of the event
loop. By this clock they do so within moments, however long those turns take.
"""

import asyncio

_BEAT = 0.005
_LATE = 0.01  # Seconds after the last beat, from which the loop counts as stalled.
_STALLED_BEAT = 0.001  # What such a beat counts for, so that a wait still ends.


class SteadyClock:
    """Follows the loop's clock, except for stalls while it is being watched."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._lost = self._shown = 0.0
        self._last_beat = 0.0
        self._watch_until = 0.0
        self._timer: asyncio.TimerHandle | None = None

    def __call__(self) -> float:
        """Return the time."""
        now = self._loop.time()
        if self._timer and now > self._last_beat + _LATE:
            self._lost = now - self._shown - _STALLED_BEAT
            self._last_beat = now
        self._shown = now - self._lost
        return self._shown

    def watch(self, seconds: float) -> None:
        """Leave out the stalls of the next seconds."""
        self._watch_until = max(self._watch_until, self() + seconds)
        if not self._timer:
            self._beat()

    def stop(self) -> None:
        """End the watch."""
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _beat(self) -> None:
        watching = self() < self._watch_until
        self._last_beat = self._loop.time()
        self._timer = self._loop.call_later(_BEAT, self._beat) if watching else None
