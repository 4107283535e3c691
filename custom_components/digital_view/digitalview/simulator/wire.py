"""One direction of a serial line: bytes keep their order and take their time."""

import asyncio
from collections import deque
from collections.abc import Callable

from .device import BITS_PER_BYTE
from .receiver import SAMPLE_AT, Receiver

Arrival = tuple[float, bytes]  # With the time of its last stop bit.


class Wire:
    """Delivers each byte, with the time at which its stop bit ends.

    Those times are worked out when the bytes are sent, so a timer that fires late
    delays nothing that comes after it.
    """

    # A byte may wait so long for those behind it, as in a USB adapter. The last of
    # them is still on time.
    latency = 0.0

    def __init__(
        self, deliver: Callable[[list[Arrival]], None], *, paced: bool
    ) -> None:
        self.sample_at = SAMPLE_AT
        self.blind = False
        self._deliver = deliver
        self._paced = paced
        self._loop = asyncio.get_running_loop()
        self._queue: deque[Arrival] = deque()
        self._receiver: Receiver | None = None
        self._free_at = float("-inf")
        self._timer: asyncio.TimerHandle | None = None

    def send(
        self, data: bytes, at: float, sent_at: int, heard_at: int, pause: float = 0.0
    ) -> None:
        """Send at `at` or behind what is under way, after a further pause."""
        start = max(at, self._free_at) + pause
        byte_time = BITS_PER_BYTE / sent_at
        if sent_at != heard_at:
            # What is heard depends on the timing, so this is always paced.
            tuning = sent_at, heard_at, self.sample_at, self.blind
            if not self._receiver or self._receiver.tuning != tuning:
                self._receiver = Receiver(*tuning)
            self._receiver.feed(data, start)
        elif self._paced:
            self._queue.extend(
                (start + (index + 1) * byte_time, data[index : index + 1])
                for index in range(len(data))
            )
        else:
            byte_time = 0.0
            self._queue.append((start, data))
        self._free_at = start + len(data) * byte_time
        self._arm()

    def clear(self) -> None:
        """Lose everything that is under way."""
        self._queue.clear()
        self._receiver = None
        self._free_at = float("-inf")
        self._arm()

    def _arm(self) -> None:
        due = None
        for at, _ in self._queue:
            if at > self._queue[0][0] + self.latency:
                break
            due = at
        if self._receiver and (heard := self._receiver.peek()):
            due = heard[0] if due is None else min(due, heard[0])
        if self._timer:
            if self._timer.when() == due:
                return
            self._timer.cancel()
        self._timer = None if due is None else self._loop.call_at(due, self._run, due)

    def _run(self, due: float) -> None:
        self._timer = None
        now = max(due, self._loop.time())
        if self._receiver:
            for at, byte in list(self._receiver.take(now)):
                self._deliver([(at, bytes([byte]))])
        arrived = []
        while self._queue and self._queue[0][0] <= now:
            arrived.append(self._queue.popleft())
        if arrived:
            self._deliver(arrived)
        self._arm()
