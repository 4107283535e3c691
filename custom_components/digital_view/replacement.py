"""A monitor that leaves: it is left as by day, and nothing of it reaches the next."""

import asyncio
from collections.abc import Collection
from contextlib import suppress

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_DEVICE
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr

from .const import CONF_BAUD, DOMAIN
from .coordinator import (
    DigitalViewConfigEntry,
    MonitorCoordinator,
    async_loaded_screens,
)
from .digitalview import Connection, DigitalViewError, Display
from .groups.roster import async_review_groups
from .storage.entry import monitors_of
from .storage.monitors import EntryStorage

_PATIENCE = 8  # Seconds for a board to take its day's colors back.
_WATCHED = {"disabled_by", "name_by_user"}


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
    device, baud = entry.data[CONF_DEVICE], entry.data[CONF_BAUD]
    async with Connection(device, baud, len(monitors)) as line:
        for one in monitors:
            memory = storage.monitor(one.slot).memory
            display = line.add(one.profile, one.model, one.preferences, memory)
            if display.has_layers and await _async_is_there(display):
                await async_lift_layers(display)
    await storage.async_close()


async def _async_is_there(display: Display) -> bool:
    with suppress(DigitalViewError):
        return await display.is_there()
    return False


@callback
def async_watch_devices(hass: HomeAssistant) -> None:
    """Stop each device that is disabled. Enabling it reloads its entry."""

    async def updated(_: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        screens = list(async_loaded_screens(hass))
        for screen in (one for one in screens if one.is_disabled and not one.is_closed):
            if isinstance(screen, MonitorCoordinator):
                await async_lift_layers(screen.display)
            await screen.async_close()
        async_review_groups(hass)  # They also show their members' names.

    @callback
    def matters(data: dr.EventDeviceRegistryUpdatedData) -> bool:
        if data["action"] != "update" or _WATCHED.isdisjoint(data["changes"]):
            return False
        device = dr.async_get(hass).async_get(data["device_id"])
        return bool(device and any(one[0] == DOMAIN for one in device.identifiers))

    hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, updated, matters)
