"""What can be typed to `simulate` while it runs."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
import errno
import os
import signal
from threading import Thread
import time

from ..errors import InvalidInputError
from ..protocol.grammar import Value
from ..simulator import Monitor
from ..testing import Simulated
from .console import Console, UsageError

ORDERS = (
    "mains off, mains on, signal off, signal on, set SETTING VALUE or get SETTING."
    " On a bus, a unit's address can go first."
)

_SWITCHES: dict[str, Callable[[Simulated], None]] = {
    "mains off": Simulated.cut_power,
    "mains on": Simulated.restore_power,
    "signal off": Simulated.drop_signal,
    "signal on": Simulated.restore_signal,
}
_ON_OFF = {True: "on", False: "off"}
_LONGEST = 4096  # Bytes.


def take_orders(monitors: Sequence[Monitor], console: Console) -> None:
    """Carry out each line of the standard input, until that ends."""
    loop = asyncio.get_running_loop()

    def obey(line: str) -> None:
        try:
            console.result(*_carried_out(line.split(), monitors))
        except (InvalidInputError, UsageError) as error:
            console.fail("usage", str(error))

    def read() -> None:
        rest = b""
        with suppress(OSError, RuntimeError):  # The input or the loop is closed.
            while more := _next_bytes():
                *lines, rest = (rest[-_LONGEST:] + more).split(b"\n")
                for line in filter(bytes.strip, lines):
                    loop.call_soon_threadsafe(obey, line.decode(errors="replace"))

    # In a shell's background, reading the terminal would stop the whole process.
    signal.signal(signal.SIGTTIN, signal.SIG_IGN)
    Thread(target=read, daemon=True).start()


def _next_bytes() -> bytes:
    while True:
        try:
            return os.read(0, _LONGEST)
        except OSError as error:
            if error.errno != errno.EIO:
                raise
            time.sleep(1)  # It is in the background, and may come forward again.


def _carried_out(
    words: list[str], monitors: Sequence[Monitor]
) -> tuple[object, list[str]]:
    if words[0].isdecimal():
        address = words.pop(0)
        if not (monitors := [one for one in monitors if str(one.address) == address]):
            raise UsageError(f"There is no unit at {address[:9]}.")
    order, units = " ".join(words), list(map(Simulated, monitors))
    verb, values = (words or [""])[0].lower(), list[Value]()
    for unit in units:
        if order.lower() in _SWITCHES:
            _SWITCHES[order.lower()](unit)
        elif verb == "set" and len(words) > 2:
            unit.set(words[1], " ".join(words[2:]))
        elif verb == "get" and len(words) == 2:
            values.append(unit.get(words[1]))
        else:
            raise UsageError(f"You can type: {ORDERS}")
    shown = ", ".join(
        str(_ON_OFF[one] if isinstance(one, bool) else one) for one in values
    )
    return {"done": order, "values": values}, [shown or f"Done: {order}"]
