"""Asking for the input status more often while there is no signal."""

import asyncio
from contextlib import suppress

from ..errors import DigitalViewError
from ..protocol.commands import INPUT_STATUS
from ..protocol.readings import NO_SIGNAL
from .background import AsleepError, BackgroundClient
from .session import Session

_KEY = INPUT_STATUS.key
_PERIOD = 1.1  # Seconds.
_SHARE = 0.032  # Of the line, at most.
_UNATTENDED = 20.0  # Seconds without a round of polling, after which it stops.


class SignalWatch:
    """Lets a screen that waits for its picture come on without a long pause.

    Only on a plain line, since a question in the envelope takes a tenth of a second.
    """

    def __init__(self, session: Session, background: BackgroundClient) -> None:
        self.running = False
        self._session = session
        self._background = background
        self._until = 0.0

    @property
    def no_signal(self) -> bool:
        """Tell whether the monitor had no signal when it last said."""
        return self._session.values.get(_KEY) == NO_SIGNAL

    def keep_up(self) -> None:
        """Go on watching, or begin. Call it whenever a poll has read the status."""
        session = self._session
        self._until = session.time() + _UNATTENDED
        if self._is_needed and not self.running:
            self.running = True
            session.tasks.start(self._watch())

    @property
    def _is_needed(self) -> bool:
        session = self._session
        plain = session.board.profile.address is None
        awake = not session.power.standby and not session.presence.wrong_board
        return self.no_signal and plain and awake and session.time() < self._until

    async def _watch(self) -> None:
        session = self._session
        characters = 2 + session.board.profile.widths.get(_KEY, INPUT_STATUS.width)
        period = max(_PERIOD, characters * 10 / (session.link.baud or 2400) / _SHARE)
        # A slow board is left at least half of its time for all else.
        least_rest = min(session.pacer.timing.delay, period)
        rest, misses = period, 0
        try:
            # The next round finds out what is wrong.
            with suppress(DigitalViewError, AsleepError):
                while misses < 2:
                    await asyncio.sleep(rest)
                    if not self._is_needed:
                        return
                    began = session.time()
                    misses = 0 if await self._background.read(_KEY) else misses + 1
                    session.announce()
                    rest = max(began + period - session.time(), least_rest)
        finally:
            self.running = False
