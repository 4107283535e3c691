"""Several SCOM monitors on one RS-485 pair."""

from collections.abc import Iterable
import random

from .device import Device, Line
from .monitor import Monitor
from .scom import FrameReader

_TG = 0.0052  # (P) The gap that has to follow a reply.
_ROUNDING = 1e-5


class _Drop(Line):
    """The units' side of the bus. It holds replies until all have heard a byte."""

    multidrop = True

    def __init__(self, bus: Device) -> None:
        self._bus = bus
        self.replies: list[tuple[float, bytes, str | None]] = []

    @property
    def byte_time(self) -> float:
        return self._bus.line.byte_time

    def loses(self, name: str | None) -> bool:
        return self._bus.line.loses(name)

    def reply(self, data: bytes, at: float, name: str | None) -> None:
        self.replies.append((at, data, name))

    def emit(self, data: bytes, at: float) -> None:
        self._bus.line.emit(data, at)


class Bus(Device):
    """A bus. With `echo`, its adapter hands the client its own bytes as well."""

    def __init__(self, monitors: Iterable[Monitor], *, echo: bool = False) -> None:
        self.monitors = list(monitors)
        self.baud = self.monitors[0].baud if self.monitors else Line.baud
        self.echo = echo
        self.gap_violations = 0
        self._drop = _Drop(self)
        self._frames = FrameReader()
        self._free_at = float("-inf")
        for monitor in self.monitors:
            monitor.line = self._drop

    @property
    def reply_pause(self) -> float:
        """The longest of its units'."""
        return max((monitor.reply_pause for monitor in self.monitors), default=0.0)

    def hear(self, byte: int, now: float) -> None:
        """Give the byte to every unit, and pass on what they answer."""
        began = now - self.line.byte_time
        if self._frames.begins_frame(byte, now) and began < self._free_at - _ROUNDING:
            self.gap_violations += 1
        self._frames.feed(byte, now)
        if self.echo:
            self.line.emit(bytes([byte]), began)
        for monitor in self.monitors:
            monitor.line = self._drop  # It may have been added since.
            monitor.hear(byte, now)
        if self._drop.replies:
            self._answer()

    def _answer(self) -> None:
        replies, self._drop.replies = self._drop.replies, []
        at, data, name = min(replies, key=lambda reply: reply[0])
        if len(replies) > 1:
            # The manual has units take turns, if they are numbered without gaps.
            # This plays the bad case, in which they drive the pair at once.
            frames = [frame for _, frame, _ in replies]
            data = random.Random(b"".join(frames)).randbytes(max(map(len, frames)))
        self._free_at = at + len(data) * self.line.byte_time + _TG
        self.line.reply(data, at, name)
