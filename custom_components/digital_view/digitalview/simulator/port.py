"""What a pty and a TCP port have in common: a device, a line and its faults."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import MutableSequence
from typing import Literal, Self

from .device import BITS_PER_BYTE, Device, Line, Noise
from .faults import Faults
from .wire import Arrival, Wire

Direction = Literal["in", "out"]  # As the device sees it.


class Port(Line, ABC):
    """A port with a device behind it."""

    url: str

    def __init__(self, device: Device, *, paced: bool) -> None:
        self.bytes_in = 0
        self.bytes_out = 0
        # To get a log, put a list or a bounded deque here.
        self.traffic: MutableSequence[tuple[float, Direction, bytes]] | None = None
        self.faults = Faults()
        self._paced = paced
        self._loop = asyncio.get_running_loop()
        self._inward = Wire(self._to_device, paced=paced)
        self._outward = Wire(self._to_client, paced=paced)
        self._chatter_timer: asyncio.Handle | None = None
        self._device = device
        self._attach()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    @property
    def device(self) -> Device:
        """What is plugged in. Setting it swaps one device for another."""
        return self._device

    @device.setter
    def device(self, device: Device) -> None:
        self._detach()
        self._device = device
        self._attach()
        self._start_chatter()

    @property
    @abstractmethod
    def in_use(self) -> bool:
        """Whether a client has the port open right now."""

    @property
    def sample_at(self) -> float:
        """Where in a bit the receivers at both ends look, if their rates differ."""
        return self._inward.sample_at

    @sample_at.setter
    def sample_at(self, share: float) -> None:
        self._inward.sample_at = self._outward.sample_at = share

    @property
    def blind(self) -> bool:
        """Whether those receivers miss each edge until they have sampled the last."""
        return self._inward.blind

    @blind.setter
    def blind(self, blind: bool) -> None:
        self._inward.blind = self._outward.blind = blind

    async def close(self) -> None:
        """Take the port away for good."""
        self._detach()

    @property
    def byte_time(self) -> float:
        """Seconds that one byte takes, or 0 if the line is not paced."""
        return BITS_PER_BYTE / self.baud if self._paced else 0.0

    def loses(self, name: str | None) -> bool:
        """Whether a fault takes the command that just arrived."""
        return self.faults.for_command(name)

    def reply(self, data: bytes, at: float, name: str | None) -> None:
        """Send an answer about `name`, starting at `at`. Faults apply to it."""
        fault = self.faults.for_reply(name)
        if fault == "disconnect":
            self._disconnect()
            return
        if fault == "late":
            at += self.faults.lateness
        if fault is None and (pause := self._device.reply_pause):
            pieces = self.faults.halve(data)
        else:
            pieces, pause = self.faults.spoil(fault, data), self.faults.pause
        for index, piece in enumerate(pieces):
            self.emit(piece, at, pause if index else 0.0)

    def emit(self, data: bytes, at: float, pause: float = 0.0) -> None:
        """Send bytes that answer nothing, starting at `at`."""
        client_baud = self._tune()
        self._outward.send(data, at, self.baud, client_baud, pause)

    def pour(self, data: bytes) -> None:
        """Hand bytes to the client at once, whatever the baud rate."""
        self._to_client([(self._loop.time(), data)])

    @abstractmethod
    def _write(self, data: bytes) -> None:
        """Write to the client. What it has no room for is lost, as on a wire."""

    @abstractmethod
    def _disconnect(self) -> None:
        """Break the connection, and be ready for a new one."""

    def _client_baud(self) -> int | None:
        """The rate that the client has set, where the port has such a thing."""
        return None

    def _chatter_without_client(self) -> float | None:
        """When to look for a client again, if its coming is not announced."""
        return None

    def _tune(self) -> int:
        """Settle the device's rate, and return the client's."""
        client_baud = self._client_baud()
        self.baud = self._device.baud or client_baud or Line.baud
        return client_baud or self.baud

    def _attach(self) -> None:
        self._device.line = self
        self.baud = self._device.baud or Line.baud

    def _detach(self) -> None:
        if self._device.line is self:  # It may have moved to another port.
            self._device.line = Line()
        self._inward.clear()
        self._outward.clear()
        if self._chatter_timer:
            self._chatter_timer.cancel()
            self._chatter_timer = None

    def _from_client(self, data: bytes) -> None:
        now = self._loop.time()
        self.bytes_in += len(data)
        if self.traffic is not None:
            self.traffic.append((now, "in", data))
        client_baud = self._tune()
        self._inward.send(data, now, client_baud, self.baud)

    def _to_device(self, arrived: list[Arrival]) -> None:
        self._device.line = self  # A device on two ports answers where it was asked.
        for at, data in arrived:
            for byte in data:
                self._device.hear(byte, at)

    def _to_client(self, arrived: list[Arrival]) -> None:
        whole = b"".join(data for _, data in arrived)
        self.bytes_out += len(whole)
        if self.traffic is not None:
            self.traffic.extend((at, "out", data) for at, data in arrived)
        self._write(whole)

    def _start_chatter(self) -> None:
        if isinstance(self._device, Noise) and not self._chatter_timer:
            self._chatter_timer = self._loop.call_soon(self._chatter, self._device)

    def _chatter(self, noise: Noise) -> None:
        now = self._loop.time()
        wait = noise.chatter(now) if self.in_use else self._chatter_without_client()
        self._chatter_timer = (
            None
            if wait is None
            else self._loop.call_at(now + wait, self._chatter, noise)
        )
