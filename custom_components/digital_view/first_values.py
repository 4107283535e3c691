"""Starting a line, so that an action right after set-up finds its entity."""

import asyncio
from contextlib import suppress
from itertools import batched

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant

from .coordinator import DigitalViewConfigEntry, MonitorCoordinator
from .digitalview import Link

_OPENING = 0.05  # Seconds that the entities wait for a question to go out.
_FIRST_ANSWER = 1.5  # Seconds to connect and be answered, for a quick board.
_LONGEST = 10.0  # Seconds. A long bus takes more to read, and fills in afterwards.


async def async_start(
    hass: HomeAssistant, entry: DigitalViewConfigEntry, platforms: list[Platform]
) -> None:
    """Add the entities while the first questions are on the line."""
    link = entry.runtime_data.link
    monitors = [one for one in entry.runtime_data.coordinators if not one.is_closed]
    for monitor in monitors:
        monitor.begin_polling()
        entry.async_create_background_task(
            hass, monitor.display.poll(), f"{monitor.name} first poll"
        )
    # In two parts, so that each is done by the time that a quick board has answered.
    for part in batched(platforms, len(platforms) // 2 + 1, strict=False):
        with suppress(TimeoutError):
            async with asyncio.timeout(_OPENING if monitors else 0):
                await link.journal.has_sent.wait()
        link.journal.has_sent.clear()
        await hass.config_entries.async_forward_entry_setups(entry, part)
    for monitor in monitors:
        monitor.follow_entities()
    await _async_wait_for_first_values(link, monitors)


async def _async_wait_for_first_values(
    link: Link, monitors: list[MonitorCoordinator]
) -> None:
    """Wait for the first round of each monitor, but only if the line answers."""
    timings = [one.config.profile.timing for one in monitors]
    # Twice, since a board that dozes loses its first question.
    slow = 2 * max((timing.delay for timing in timings if timing), default=0)
    polled = [one.display for one in monitors]
    if not (rounds := [asyncio.create_task(one.until_polled()) for one in polled]):
        return
    try:
        await asyncio.wait(rounds, timeout=_FIRST_ANSWER + slow)
        if link.journal.counters["ok"]:
            await asyncio.wait(rounds, timeout=_LONGEST - _FIRST_ANSWER - slow)
    finally:
        for task in rounds:
            task.cancel()
