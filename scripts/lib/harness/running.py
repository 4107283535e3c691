"""Running a script so that it cleans up, however it is asked to stop."""

import asyncio
from collections.abc import Awaitable, Callable
import signal
import sys
from typing import NoReturn

from .api import HarnessError


def run(main: Callable[[], Awaitable[int]]) -> NoReturn:
    """Exit with the code that `main` returns. A signal cancels it."""
    sys.exit(asyncio.run(_guarded(main)))


async def _guarded(main: Callable[[], Awaitable[int]]) -> int:
    task = asyncio.ensure_future(main())
    received: list[int] = []

    def stop(number: int) -> None:
        # A second Ctrl-C must not cut the cleaning up short.
        if not received:
            task.cancel()
        received.append(number)

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, stop, number)
    try:
        return await task
    except asyncio.CancelledError:
        return 128 + received[0]
    except HarnessError as error:
        print(f"Failed: {error}", file=sys.stderr)
        return 1
