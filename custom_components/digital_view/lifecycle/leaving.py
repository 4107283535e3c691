"""A monitor that leaves: it is left fit for use, and nothing of it reaches the next."""

import asyncio
from collections.abc import Collection, Mapping

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import DOMAIN, LOGGER
from ..coordinator import DigitalViewConfigEntry, async_loaded_screens
from ..digitalview import Connection, DigitalViewError, Memory
from ..digitalview.internal import hand_back
from ..groups.roster import async_review_groups
from ..screen.health import async_withdraw_lost_colors
from ..storage.entry import MonitorConfig, line_of, monitors_of
from ..storage.monitors import EntryStorage

_HAND_BACK_TIMEOUT = 60  # Seconds for a whole bus to be woken, unlocked and lit.
_WATCHED = {"disabled_by", "name", "name_by_user"}


async def async_change_boards(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    *,
    gone: Collection[str],
    replaced: Collection[str] = (),
    found_again: Collection[str] = (),
) -> None:
    """Unload an entry, and hand back and forget the boards that leave these slots.

    The caller then updates the entry and reloads it. If this raises `CommandError`,
    the entry goes on as it was.
    """
    if entry.state is ConfigEntryState.LOADED:
        await hass.config_entries.async_unload(entry.entry_id)
    storage = await EntryStorage.async_open(hass, entry)
    leaving = {slot: storage.monitor(slot).memory for slot in (*gone, *replaced)}
    try:
        await storage.async_change_boards(
            gone=gone, replaced=replaced, found_again=found_again
        )
    except DigitalViewError:
        hass.config_entries.async_schedule_reload(entry.entry_id)
        raise
    finally:
        await storage.async_close()
    await _async_hand_back(hass, entry, leaving)


async def async_hand_back_all(
    hass: HomeAssistant, entry: DigitalViewConfigEntry
) -> None:
    """Hand back the monitors of an entry that is being deleted."""
    if entry.version != 1 or not (monitors := monitors_of(entry)):
        return
    try:
        storage = await EntryStorage.async_open(hass, entry)
    except HomeAssistantError:
        return
    memories = {one.slot: storage.monitor(one.slot).memory for one in monitors}
    await storage.async_close()
    await _async_hand_back(hass, entry, memories)


async def _async_hand_back(
    hass: HomeAssistant, entry: DigitalViewConfigEntry, memories: Mapping[str, Memory]
) -> None:
    """Open an unloaded entry's line once more, for the monitors in these slots.

    A running display would not do: the entry or the device may be disabled, and
    Home Assistant does not say that an entry is being deleted until it is unloaded.
    """
    monitors = monitors_of(entry)

    async def leave(line: Connection, one: MonitorConfig) -> None:
        async_withdraw_lost_colors(hass, one)
        display = line.add(one.profile, one.model, one.preferences, memories[one.slot])
        try:
            async with asyncio.timeout(_HAND_BACK_TIMEOUT):
                await hand_back(display, toggled=_async_may_have_toggled(hass, one))
        except (DigitalViewError, TimeoutError) as error:
            # No warning, since a monitor is often deleted because it is gone.
            LOGGER.info("%s may be left locked or dark: %r", one.name, error)

    if leaving := [one for one in monitors if one.slot in memories]:
        async with line_of(entry, len(monitors)) as line:
            await asyncio.gather(*(leave(line, one) for one in leaving))


@callback
def _async_may_have_toggled(hass: HomeAssistant, monitor: MonitorConfig) -> bool:
    """Tell whether the owner has ever enabled the button that toggles the menu lock."""
    registry, unique_id = er.async_get(hass), monitor.unique_id("toggle_osd_lock")
    entity_id = registry.async_get_entity_id(Platform.BUTTON, DOMAIN, unique_id)
    button = registry.async_get(entity_id) if entity_id else None
    return bool(
        button and button.disabled_by is not er.RegistryEntryDisabler.INTEGRATION
    )


@callback
def async_watch_devices(hass: HomeAssistant) -> None:
    """Stop each device that is disabled. Enabling it reloads its entry."""

    async def updated(_: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        async_review_groups(hass)  # First, or a group could make a monitor red again.
        screens = async_loaded_screens(hass).values()
        for screen in (one for one in screens if one.is_disabled and not one.is_closed):
            await screen.async_leave(stays_away=True)
            await screen.async_close()
        async_review_groups(hass)  # They also show their members' names.

    @callback
    def matters(data: dr.EventDeviceRegistryUpdatedData) -> bool:
        if data["action"] != "update" or _WATCHED.isdisjoint(data["changes"]):
            return False
        device = dr.async_get(hass).async_get(data["device_id"])
        return bool(device and any(one[0] == DOMAIN for one in device.identifiers))

    hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, updated, matters)
