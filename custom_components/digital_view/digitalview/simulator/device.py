"""What a port can have plugged in, and the things that are no monitor."""

import random

BITS_PER_BYTE = 10  # 8N1


class Line:
    """The cable as a device sees it. This one leads nowhere."""

    baud = 9600
    multidrop = False

    @property
    def byte_time(self) -> float:
        """Seconds that one byte takes, or 0 if the line is not paced."""
        return 0.0

    def loses(self, name: str | None) -> bool:
        """Whether a fault takes the command that just arrived."""
        return False

    def reply(self, data: bytes, at: float, name: str | None) -> None:
        """Send an answer about `name`, starting at `at`. Faults apply to it."""

    def emit(self, data: bytes, at: float) -> None:
        """Send bytes that answer nothing, starting at `at`."""

    def pour(self, data: bytes) -> None:
        """Hand bytes to the client at once, whatever the baud rate."""


class Device:
    """Something at the far end of a line."""

    baud: int | None = None  # None follows the client's rate.
    line = Line()

    @property
    def reply_pause(self) -> float:
        """Seconds between the two pieces in which its replies arrive, if they do."""
        return 0.0

    def hear(self, byte: int, now: float) -> None:
        """Take one byte, whose stop bit ended at `now`."""


class Silence(Device):
    """Nothing is connected."""


class Loopback(Device):
    """A plug that joins transmit to receive."""

    def hear(self, byte: int, now: float) -> None:
        """Give the byte back. It is one signal, so this adds no delay."""
        self.line.emit(bytes([byte]), now - self.line.byte_time)


class Noise(Device):
    """Random bytes at the line's rate, while a client is connected."""

    def __init__(self, seed: int = 0) -> None:
        self._random = random.Random(seed)

    def chatter(self, now: float) -> float:
        """Send a burst, and return the seconds until the next."""
        burst = self._random.randbytes(8)
        self.line.emit(burst, now)
        return len(burst) * BITS_PER_BYTE / self.line.baud


class Flood(Noise):
    """Far more bytes than a serial line carries. What does not fit is dropped.

    It pours on a timer. Filling the port whenever it had room would keep the
    loop busy, and a clock that skips waiting would then stand still.
    """

    _INTERVAL = 0.01

    def __init__(self, bytes_per_second: int = 400_000) -> None:
        super().__init__()
        self._burst = round(bytes_per_second * self._INTERVAL)

    def chatter(self, now: float) -> float:
        """Send a burst, and return the seconds until the next."""
        self.line.pour(self._random.randbytes(self._burst))
        return self._INTERVAL
