"""Requests that were given up on, whose replies may still come. No I/O."""

from collections.abc import Callable
from dataclasses import dataclass

from ..protocol import framing
from ..protocol.framing import Progress
from ..protocol.grammar import Request

_LATEST = 2.2  # Seconds. The slowest board that we serve, with its reply in pieces.
_KEPT = 128


@dataclass(slots=True)
class Awaited:
    """One such request."""

    request: Request
    address: int | None
    sent_until: float
    on_late: Callable[[float], object]
    received: bytes

    def is_answered_by(self, data: bytes) -> bool:
        """Take more bytes, and tell whether the reply is among them."""
        self.received = (self.received + data)[-_KEPT:]
        found = framing.match(self.request, self.address, self.received)
        return found.progress in (Progress.COMPLETE, Progress.ENOUGH)


class Overdue:
    """Tells a slow board from a silent one. A late value itself is never used."""

    def __init__(self) -> None:
        self._waiting: list[Awaited] = []

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def add(self, awaited: Awaited) -> None:
        """Look out for a reply."""
        self._expire(awaited.sent_until)
        self._waiting.append(awaited)

    def discard(self, request: Request, address: int | None) -> None:
        """Stop looking for a reply that could be to this new request as well."""
        if self._waiting:
            self._waiting = [
                one
                for one in self._waiting
                if (one.request.via, one.request.payload)
                != (request.via, request.payload)
                or one.address != address
            ]

    def hear(self, data: bytes, now: float) -> bool:
        """Take bytes, and tell whether they end a late reply."""
        self._expire(now)
        answered = [one for one in self._waiting if one.is_answered_by(data)]
        for one in answered:
            self._waiting.remove(one)
            one.on_late(now - one.sent_until)
        return bool(answered)

    def _expire(self, now: float) -> None:
        self._waiting = [w for w in self._waiting if now - w.sent_until < _LATEST]
