"""An 8N1 receiver, bit by bit, for bytes that were sent at another baud rate."""

from collections import deque
from collections.abc import Iterator

from .device import BITS_PER_BYTE

# At a ratio of four, the exact middle of a bit is an edge of the sender's, so a
# side has to be chosen. Just before it is the worse case: there, two queries can
# be heard as a factory reset (I).
SAMPLE_AT = 0.5 - 1 / 32
_ROUNDING = 1e-4  # Of a bit. A sample right on an edge always sees what follows it.


class Receiver:
    """Hears what is on the line, pauses included.

    `sample_at` is where in each bit it looks. Real ones vary from 0.44 to 0.56 (I).
    There are two kinds (I). After a falling edge that proves to be no start bit, one
    takes the very next edge. A `blind` one sees none until it has sampled that bit.
    """

    def __init__(
        self,
        sent_at: int,
        heard_at: int,
        sample_at: float = SAMPLE_AT,
        blind: bool = False,
    ) -> None:
        self.tuning = sent_at, heard_at, sample_at, blind
        self._blind = blind
        self._sample_at = sample_at + _ROUNDING
        self._sent_bit = 1 / sent_at
        self._heard_bit = 1 / heard_at
        self._sent: deque[tuple[float, int]] = deque()
        self._busy_until = float("-inf")

    def feed(self, data: bytes, start: float) -> None:
        """Put bytes on the line, back to back."""
        for index, byte in enumerate(data):
            # The bits in the order of the wire: start, data from the lowest, stop.
            bits = 0x200 | byte << 1
            self._sent.append((start + index * BITS_PER_BYTE * self._sent_bit, bits))

    def peek(self) -> tuple[float, int] | None:
        """The next byte and when it is complete, if nothing more is sent by then."""
        blind_until = float("-inf")
        for edge in self._falling_edges():
            if edge <= blind_until:
                continue
            times = [
                edge + (place + self._sample_at) * self._heard_bit
                for place in range(BITS_PER_BYTE)
            ]
            if self._level(times[0]):  # Too short for a start bit.
                blind_until = times[0] if self._blind else edge
                continue
            # A missing stop bit does not hold the byte back (I).
            byte = sum(self._level(at) << bit for bit, at in enumerate(times[1:9]))
            return times[-1], byte
        return None

    def take(self, until: float) -> Iterator[tuple[float, int]]:
        """The bytes that are complete by then."""
        while (heard := self.peek()) and heard[0] <= until:
            self._busy_until = heard[0]
            over = heard[0] - BITS_PER_BYTE * self._sent_bit
            while self._sent and self._sent[0][0] < over:
                self._sent.popleft()
            yield heard

    def _falling_edges(self) -> Iterator[float]:
        for start, bits in self._sent:
            falls = (bits << 1 | 1) & ~bits
            for place in range(BITS_PER_BYTE):
                edge = start + place * self._sent_bit
                if falls >> place & 1 and edge > self._busy_until:
                    yield edge

    def _level(self, at: float) -> int:
        for start, bits in self._sent:
            if at < start:
                break
            place = int((at - start) / self._sent_bit)
            if place < BITS_PER_BYTE:
                return bits >> place & 1
        return 1  # An idle line.


def mishear(
    data: bytes,
    sent_at: int,
    heard_at: int,
    sample_at: float = SAMPLE_AT,
    blind: bool = False,
) -> bytes:
    """What a receiver at one baud rate makes of one write at another."""
    receiver = Receiver(sent_at, heard_at, sample_at, blind)
    receiver.feed(data, 0.0)
    return bytes(byte for _, byte in receiver.take(float("inf")))
