"""Timers that all ports share, since waking the process costs more than a question."""

import asyncio
from collections.abc import Callable
from typing import ClassVar

_SECONDS = 0.02


class Tick:
    """One moment, and all that is to be called then."""

    _coming: ClassVar[dict[tuple[object, float], "Tick"]] = {}

    def __init__(self, loop: asyncio.AbstractEventLoop, when: float) -> None:
        self._key = (loop, when)
        self._calls: dict[Callable[[], None], None] = {}
        self._timer = loop.call_at(when, self._strike)

    @classmethod
    def join(
        cls, loop: asyncio.AbstractEventLoop, time: float, call: Callable[[], None]
    ) -> "Tick":
        """Have a function that cannot fail called at the first tick after a time."""
        key = (loop, (time // _SECONDS + 1) * _SECONDS)
        if (tick := cls._coming.get(key)) is None:
            tick = cls._coming[key] = cls(*key)
        tick._calls[call] = None
        return tick

    def leave(self, call: Callable[[], None]) -> None:
        """Take a function off, if it is yet to be called."""
        self._calls.pop(call, None)
        if not self._calls and self._coming.get(self._key) is self:
            self._timer.cancel()
            del self._coming[self._key]

    def _strike(self) -> None:
        del self._coming[self._key]
        calls, self._calls = self._calls, {}
        for call in calls:
            call()
