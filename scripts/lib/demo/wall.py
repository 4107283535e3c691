"""Three like monitors behind a serial server, whose mains the terminal switches."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress
import os
import re
import sys

from custom_components.digital_view.digitalview.simulator import Monitor, serve_tcp
from scripts.lib.harness import HarnessError

from .narrator import narrate

_COUNT = 3
_FIRST_PORTS = range(4001, 5000, 10)


@asynccontextmanager
async def wall() -> AsyncIterator[str]:
    """Serve them on the first run of free ports, and give that as a range."""
    monitors = [Monitor("avp_1600") for _ in range(_COUNT)]
    for first in _FIRST_PORTS:
        async with AsyncExitStack() as stack:
            numbered = dict(enumerate(monitors, first))
            try:
                for number, monitor in numbered.items():
                    await stack.enter_async_context(
                        await serve_tcp(monitor, port=number)
                    )
            except OSError:
                continue
            for number, monitor in numbered.items():
                narrate(f"Monitor {number}", monitor)
            _listen(stack, numbered)
            yield f"127.0.0.1:{first}-{first + _COUNT - 1}"
            return
    raise HarnessError("There are no free ports for the simulated serial server.")


def _listen(stack: AsyncExitStack, monitors: dict[int, Monitor]) -> None:
    """Take "stop NUMBER" and "start NUMBER" from the terminal."""
    loop, terminal = asyncio.get_running_loop(), sys.stdin.fileno()

    def read() -> None:
        if not (typed := os.read(terminal, 4096)):
            loop.remove_reader(terminal)
        for verb, number in re.findall(rb"(stop|start) +(\d+)", typed.lower()):
            if monitor := monitors.get(int(number)):
                stops = verb == b"stop"
                monitor.cut_mains() if stops else monitor.restore_mains(forget=True)
                print(f"Monitor {int(number)}: mains {'off' if stops else 'on'}")

    with suppress(OSError):  # Its input may be a file, which cannot be waited on.
        loop.add_reader(terminal, read)
        stack.callback(loop.remove_reader, terminal)
