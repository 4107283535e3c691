"""How long set-up waits, so that an action right after it finds its entity."""

import asyncio

from .coordinator import MonitorCoordinator
from .digitalview import Link

_FIRST_ANSWER = 1.5  # Seconds to connect and be answered, for a quick board.
_LONGEST = 10.0  # Seconds. A long bus takes more to read, and fills in afterwards.


async def async_wait_for_first_values(
    link: Link, monitors: list[MonitorCoordinator]
) -> None:
    """Wait for the first round of each monitor, but only if the line answers."""
    timings = [one.config.profile.timing for one in monitors]
    # Twice, since a board that dozes loses its first question.
    slow = 2 * max((timing.delay for timing in timings if timing), default=0)
    # A monitor whose entities are all disabled is never polled.
    polled = [one.display for one in monitors if any(one.async_contexts())]
    if not (rounds := [asyncio.create_task(one.until_polled()) for one in polled]):
        return
    try:
        await asyncio.wait(rounds, timeout=_FIRST_ANSWER + slow)
        if link.journal.counters["ok"]:
            await asyncio.wait(rounds, timeout=_LONGEST - _FIRST_ANSWER - slow)
    finally:
        for task in rounds:
            task.cancel()
