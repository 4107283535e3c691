"""The process at the far end of the lines. It takes one JSON request a line."""

import asyncio
from collections import deque
from contextlib import AsyncExitStack
from functools import partial
import json
import sys
from typing import Any, override

from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Device,
    Heard,
    Monitor,
    PtyPort,
)

BAUD = 2400

type Log = deque[tuple[float, str]]


class Television(Device):
    """As much of an LG TV as Home Assistant's integration for it needs."""

    baud = BAUD

    def __init__(self, log: Log) -> None:
        self.values = {"ka": "01", "xb": "90", "ke": "01", "kf": "32", "kt": "32"}
        self._log = log
        self._text = ""

    @override
    def hear(self, byte: int, now: float) -> None:
        if byte != ord("\r"):
            self._text += chr(byte)
            return
        (command, unit, data), self._text = self._text.split(), ""
        if data != "ff":
            self.values[command] = data
            self._log.append((now, f"{command} {data}"))
        answer = f"{command[1]} {unit} OK{self.values[command]}x"
        self.line.reply(answer.encode(), now, None)


class _AnyRate(PtyPort):
    """The LG integration always opens its port at 9600. This paces it as ours."""

    @override
    def _client_baud(self) -> None:
        return None


class FarEnd:
    """The requests."""

    def __init__(self, stack: AsyncExitStack) -> None:
        self._stack = stack
        self._ports: dict[str, PtyPort] = {}
        self._log: Log = deque(maxlen=10_000)

    def plug(self, kind: str) -> str:
        """Put a device on a new pty, and return its path."""
        if kind == "television":
            port: PtyPort = _AnyRate(Television(self._log), paced=True, path=None)
        elif kind == "bus":
            bus = Bus(self._logged(Monitor("hm_20t07", address=n)) for n in range(16))
            port = PtyPort(bus, paced=True, path=None)
        else:
            monitor = self._logged(Monitor(kind, baud=BAUD))
            port = PtyPort(monitor, paced=True, path=None)
        self._stack.push_async_callback(port.close)
        self._ports[port.url] = port
        return port.url

    def writes(self) -> list[tuple[float, str]]:
        """Return when each change since the last call arrived, and what it was."""
        writes = list(self._log)
        self._log.clear()
        return writes

    def traffic(self, url: str) -> int:
        """Return the bytes that have crossed a line, in both directions."""
        return self._ports[url].bytes_in + self._ports[url].bytes_out

    def mute(self, url: str, muted: bool) -> None:
        """Press the mute key of a line's last device."""
        device = self._ports[url].device
        if isinstance(device, Bus):
            device = device.monitors[-1]
        if isinstance(device, Television):
            device.values["ke"] = "00" if muted else "01"
        elif isinstance(device, Monitor):
            device["mute"] = "0" if muted else "1"

    def turn(self, url: str, settings: dict[str, Any]) -> None:
        """Change settings, the signal or the mains at a line's last monitor."""
        device = self._ports[url].device
        monitor = device.monitors[-1] if isinstance(device, Bus) else device
        assert isinstance(monitor, Monitor)
        for name, value in settings.items():
            if name in ("signal", "mains"):
                setattr(monitor, name, value)
            else:
                monitor[name] = value

    def kill(self, url: str) -> None:
        """Make a line silent."""
        self._ports[url].device = Device()

    def _logged(self, monitor: Monitor) -> Monitor:
        monitor.heard, monitor.light_history = deque(maxlen=0), deque(maxlen=0)
        monitor.on_heard = partial(self._note, monitor)
        return monitor

    def _note(self, monitor: Monitor, heard: Heard) -> None:
        if heard.applied and heard.kind == "set" and heard.name in monitor.settings:
            self._log.append((heard.time, f"{heard.name} {monitor[heard.name]}"))


async def _serve() -> None:
    requests = asyncio.StreamReader()
    await asyncio.get_running_loop().connect_read_pipe(
        lambda: asyncio.StreamReaderProtocol(requests), sys.stdin
    )
    async with AsyncExitStack() as stack:
        far_end = FarEnd(stack)
        async for line in requests:
            name, *arguments = json.loads(line)
            answer: Any = getattr(far_end, name)(*arguments)
            print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    asyncio.run(_serve())
