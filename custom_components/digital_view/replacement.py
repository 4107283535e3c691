"""A monitor that leaves: it is left as by day, and nothing of it reaches the next."""

import asyncio
from collections.abc import Collection
from contextlib import suppress

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_DEVICE
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr

from .const import CONF_BAUD
from .coordinator import DigitalViewConfigEntry
from .digitalview import DigitalViewError, Display, Link
from .storage.entry import monitors_of
from .storage.monitors import EntryStorage

_PATIENCE = 8  # Seconds for a board to take its day's colors back.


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
        await asyncio.gather(*(async_lift_layers(one.display) for one in leaving))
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


async def async_lift_layers(display: Display) -> None:
    """Leave a monitor as by day, since soon nothing could take the red away."""
    with suppress(DigitalViewError, TimeoutError):
        async with asyncio.timeout(_PATIENCE):
            await display.lift_layers()


async def async_lift_layers_of_deleted(
    hass: HomeAssistant, entry: DigitalViewConfigEntry
) -> None:
    """Open the line of a deleted entry once more, if a monitor on it has a layer.

    Home Assistant does not say that an entry is being deleted until it is unloaded.
    """
    if entry.version != 1 or not (monitors := monitors_of(entry)):
        return
    try:
        storage = await EntryStorage.async_open(hass, entry)
    except HomeAssistantError:
        return
    async with Link(
        entry.data[CONF_DEVICE], entry.data[CONF_BAUD], len(monitors)
    ) as link:
        for one in monitors:
            memory = storage.monitor(one.slot).memory
            async with Display(
                link, one.profile, one.model, one.preferences, memory
            ) as display:
                if display.has_layers and await _async_is_there(display):
                    await async_lift_layers(display)
    await storage.async_close()


async def _async_is_there(display: Display) -> bool:
    with suppress(DigitalViewError):
        return await display.is_there()
    return False


@callback
def async_watch_for_disabling(
    hass: HomeAssistant, entry: DigitalViewConfigEntry
) -> None:
    """Stop each monitor whose device is disabled. Enabling it reloads the entry."""

    async def updated(event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        for monitor in entry.runtime_data.coordinators:
            if monitor.is_disabled and not monitor.is_closed:
                await async_lift_layers(monitor.display)
                await monitor.async_close()

    @callback
    def is_disabling(data: dr.EventDeviceRegistryUpdatedData) -> bool:
        return data["action"] == "update" and "disabled_by" in data["changes"]

    entry.async_on_unload(
        hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, updated, is_disabling)
    )
