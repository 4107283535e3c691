"""What a line has carried, for diagnostics and reports."""

import asyncio
from collections import Counter, deque
from dataclasses import dataclass, field
import logging
from typing import NamedTuple

from ..protocol.commands import TEXT

_LOGGER = logging.getLogger(__name__)


class Exchange(NamedTuple):
    """One request and all that came back."""

    sent: bytes
    received: bytes
    delay: float | None  # Seconds from writing until the first byte, if it was timed.
    seconds: float
    outcome: str
    name: str

    def shown(self, data: bytes) -> str:
        """Return the exchange's bytes in hex, unless they hold somebody's message."""
        return (
            f"({len(data)} bytes of text)"
            if self.name == TEXT.key
            else data.hex(" ").upper()
        )


@dataclass(slots=True)
class Journal:
    """Counters and the latest exchanges. It outlives a connection."""

    counters: Counter[str] = field(default_factory=Counter)
    exchanges: deque[Exchange] = field(default_factory=lambda: deque(maxlen=50))
    # Unanswered probes that may have arrived as a key, by who should have answered.
    risked_keys: Counter[str] = field(default_factory=Counter)
    has_sent: asyncio.Event = field(default_factory=asyncio.Event)

    def log_unexpected(self, port: str, error: BaseException) -> None:
        """Log a fault in the program. Only the first is an error, as it may recur."""
        self.counters["unexpected"] += 1
        level = logging.ERROR if self.counters["unexpected"] == 1 else logging.DEBUG
        _LOGGER.log(level, "Unexpected error on %s", port, exc_info=error)
