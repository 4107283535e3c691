"""The everyday values on a long bus, where a round of polling takes far too long.

docs/performance.md has the arithmetic.
"""

import asyncio
import math

from ..errors import DigitalViewError
from ..protocol.commands import INPUT_STATUS, MUTE, POWER, VOLUME
from ..protocol.framing import BUS_ADDRESSES
from .background import AsleepError, BackgroundClient
from .events import Heard
from .schedule import LONG_BUS
from .session import Session

_EACH_TIME = (POWER.key, INPUT_STATUS.key)
_IN_TURNS = (VOLUME.key, MUTE.key)
_PERIOD = 11.2  # Seconds. It leaves room for waiting behind another unit's question.
_UNATTENDED = 300.0  # Seconds without a round of polling, after which it stops.


class BusWatch:
    """Reads them on a clock of its own, and so is the first to see an outage."""

    def __init__(self, session: Session, background: BackgroundClient) -> None:
        self._session = session
        self._background = background
        self._wanted: set[str] = set()
        self._heard_at = dict.fromkeys((*_EACH_TIME, *_IN_TURNS), -math.inf)
        self._until = 0.0
        self._running = False
        if session.link.units > LONG_BUS:
            session.events.subscribe(Heard, self._heard)

    def covers(self, key: str) -> bool:
        """Tell whether a round can leave a value out."""
        period = _PERIOD * (len(_IN_TURNS) if key in _IN_TURNS else 1)
        return self._session.time() < self._heard_at.get(key, -math.inf) + period + 1

    def keep_up(self, wanted: set[str]) -> None:
        """Go on watching, or begin. Call it at each round."""
        session = self._session
        self._wanted = wanted
        self._until = session.time() + _UNATTENDED
        if session.link.units > LONG_BUS and not self._running:
            self._running = True
            session.tasks.start(self._watch())

    def _heard(self, heard: Heard) -> None:
        if heard.key in self._heard_at:
            self._heard_at[heard.key] = self._session.time()

    async def _watch(self) -> None:
        session = self._session
        # Each address has its own moment, so that the units do not all ask at once.
        moment = _PERIOD * (session.board.profile.address or 0) / len(BUS_ADDRESSES)
        try:
            while session.time() < self._until:
                # At least a second, or a timer that is a little early would repeat.
                await asyncio.sleep(1 + (moment - 1 - session.time()) % _PERIOD)
                await self._look()
        finally:
            self._running = False

    def _is_due(self, key: str) -> bool:
        session = self._session
        offered = key in self._wanted and key in session.board.commands
        return offered and not session.schedule.keeps_missing(key)

    async def _look(self) -> None:
        session = self._session
        # The first round has much to read, and needs the room.
        turns = _IN_TURNS if session.presence.steady else ()
        turn = sorted(filter(self._is_due, turns), key=self._heard_at.__getitem__)[:1]
        try:
            for key in (*filter(self._is_due, _EACH_TIME), *turn):
                if session.presence.answering:  # The rounds find out when it is back.
                    await self._background.read_first(key)
                    session.announce()
        except AsleepError:
            session.announce()
        except DigitalViewError as error:
            session.presence.round_failed(error, sure=True)
            session.announce()
