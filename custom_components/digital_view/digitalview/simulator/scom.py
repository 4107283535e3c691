"""Frames of the SCOM envelope (P)."""

from typing import NamedTuple

ATTN, ACK, NAK = 0x07, 0x06, 0x15
BROADCAST = 0xFF
HEADER = 7
MAX_DATA = 74

# (I) What happens to a frame that breaks off is not printed. Forget it after this.
_PATIENCE = 0.04


class Frame(NamedTuple):
    """A frame as it arrived."""

    address: int
    letters: str
    data: bytes
    intact: bool
    raw: bytes


def build(start: int, address: int, letters: str, data: bytes = b"") -> bytes:
    """Make a frame. Each checksum brings the sum of its part to FF."""
    header = bytes([start, address, *letters.encode("latin-1"), len(data)])
    return b"".join(
        part + bytes([~sum(part) & 0xFF]) for part in (header, data) if part
    )


class FrameReader:
    """Collects bytes until they are a frame."""

    def __init__(self, start: int = ATTN) -> None:
        self._start = start
        self._bytes = bytearray()
        self._last = 0.0

    def begins_frame(self, byte: int, now: float) -> bool:
        """Whether this byte, if fed next, is the first of a frame."""
        return byte == self._start and not self._in_frame(now)

    def feed(self, byte: int, now: float) -> Frame | None:
        """Take a byte, and return the frame that it completes."""
        raw = self._bytes
        if not self._in_frame(now):
            raw.clear()
            if byte != self._start:
                return None
        self._last = now
        raw.append(byte)
        if len(raw) < HEADER:
            return None
        length = raw[5]
        intact = _adds_up(raw[:HEADER]) and length <= MAX_DATA
        if intact and length:
            if len(raw) <= HEADER + length:
                return None
            intact = _adds_up(raw[HEADER:])
        whole = bytes(raw)
        raw.clear()
        letters = whole[2:5].decode("latin-1")
        return Frame(whole[1], letters, whole[HEADER:-1], intact, whole)

    def _in_frame(self, now: float) -> bool:
        return bool(self._bytes) and now - self._last < _PATIENCE


def _adds_up(part: bytearray) -> bool:
    return sum(part) & 0xFF == 0xFF
