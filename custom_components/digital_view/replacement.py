"""Taking a board out of an entry, so that nothing of it reaches the next one."""

import asyncio
from collections.abc import Collection
from contextlib import suppress

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from .coordinator import DigitalViewConfigEntry, MonitorCoordinator
from .digitalview import DigitalViewError
from .storage.monitors import EntryStorage

_PATIENCE = 5  # Seconds for an old board to take its day's colors back.


async def async_change_boards(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    *,
    gone: Collection[str],
    replaced: Collection[str] = (),
    found_again: Collection[str] = (),
) -> None:
    """Unload an entry, and forget the boards that leave these slots.

    The caller then updates the entry and reloads it. If this raises `CommandError`,
    the entry goes on as it was.
    """
    if entry.state is ConfigEntryState.LOADED:
        monitors = entry.runtime_data.coordinators
        leaving = [one for one in monitors if one.config.slot in (*gone, *replaced)]
        await asyncio.gather(*map(_async_end_night_vision, leaving))
        await hass.config_entries.async_unload(entry.entry_id)
    storage = await EntryStorage.async_open(hass, entry)
    try:
        await storage.async_change_boards(
            gone=gone, replaced=replaced, found_again=found_again
        )
    except DigitalViewError:
        hass.config_entries.async_schedule_reload(entry.entry_id)
        raise
    finally:
        await storage.async_close()


async def _async_end_night_vision(monitor: MonitorCoordinator) -> None:
    # Once its day's colors are forgotten, nothing could take the red away.
    display = monitor.display
    if display.answering and display.night_vision.is_on:
        with suppress(DigitalViewError, TimeoutError):
            async with asyncio.timeout(_PATIENCE):
                await display.night_vision.set(on=False)
