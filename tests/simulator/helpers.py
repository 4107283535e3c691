"""Two ways to talk to a simulated device: directly, and through a real port."""

import asyncio
from contextlib import asynccontextmanager

import serialx

from custom_components.digital_view.digitalview.simulator.device import Line


class Tap(Line):
    """A line that keeps what the device sends."""

    def __init__(self):
        self.data = b""

    def reply(self, data, at, name):
        self.data += data

    def emit(self, data, at):
        self.data += data


def ask(device, command):
    """Everything that the device sends back, with no port between."""
    device.line = tap = Tap()
    now = asyncio.get_running_loop().time()
    for byte in command:
        device.hear(byte, now)
    return tap.data


def frame(start, address, letters, data=b""):
    """An SCOM frame, built apart from the simulator's own code."""
    head = bytes([start, address]) + letters + bytes([len(data)])
    head += bytes([255 - sum(head) % 256])
    return head + (data + bytes([255 - sum(data) % 256]) if data else b"")


def value(monitor, command):
    """What follows the echo, on either kind of line. None is silence."""
    if monitor.model.envelope:
        reply = ask(monitor, frame(0x07, 0xFF, b"MCC", command))[7:-1]
    else:
        reply = ask(monitor, command)
    if not reply:
        return None
    assert reply.startswith(command)
    return reply[len(command) :].decode("latin-1")


class Client(asyncio.Protocol):
    """The other end of a port, which notes when each byte arrived."""

    def __init__(self):
        self.data = b""
        self.times = []
        self.lost = False

    def connection_made(self, transport):
        self.transport = transport

    def connection_lost(self, exc):
        self.lost = True

    def data_received(self, data):
        self.data += data
        self.times += [asyncio.get_running_loop().time()] * len(data)

    async def ask(self, command, wait=0.5):
        """What arrives within `wait` of a write. `times` count from the write."""
        self.data, self.times = b"", []
        start = asyncio.get_running_loop().time()
        self.transport.write(command)
        await asyncio.sleep(wait)
        self.times = [time - start for time in self.times]
        return self.data


@asynccontextmanager
async def connect(port, baud=2400):
    """Open a pty as a serial port, or a TCP port as a socket."""
    loop = asyncio.get_running_loop()
    if port.url.startswith("socket://"):
        number = int(port.url.rpartition(":")[2])
        transport, client = await loop.create_connection(Client, "127.0.0.1", number)
    else:
        transport, client = await serialx.create_serial_connection(
            loop, Client, port.url, baudrate=baud
        )
    await asyncio.sleep(0.001)
    try:
        yield client
    finally:
        transport.close()
        await asyncio.sleep(0.1)
