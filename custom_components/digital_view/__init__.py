"""The Digital View display controller integration."""

import asyncio
from collections.abc import Awaitable, Callable

from homeassistant.config_entries import SOURCE_SYSTEM, SOURCE_USER, ConfigEntry
from homeassistant.const import EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HomeAssistant
from homeassistant.exceptions import ConfigEntryError, HomeAssistantError
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType

from .actions import async_setup_actions
from .const import CONF_MONITORS, DOMAIN, ENTRY_MINOR_VERSION, LOGGER
from .coordinator import DigitalViewConfigEntry, LineData, MonitorCoordinator
from .dashboard import async_setup_dashboard
from .digitalview import DigitalViewError
from .envelope_word import line_of, with_word_for_old_bus
from .first_values import async_start
from .groups.calls import async_watch_calls
from .groups.coordinator import GroupCoordinator
from .groups.roster import async_review_groups, async_watch_for_failures
from .names import async_is_enabled
from .own_blueprints import async_setup_blueprints
from .replacement import (
    async_change_boards,
    async_hand_back_all,
    async_lift_layers,
    async_watch_devices,
)
from .scenes import async_setup_scenes
from .screen import EntryData, ScreenConfigEntry
from .storage.entry import (
    FIRST,
    MonitorConfig,
    group_of,
    identifier_of,
    is_group,
    monitors_of,
    records_of,
    with_record,
)
from .storage.monitors import EntryStorage
from .voice import async_setup_voice
from .words import translated

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.MEDIA_PLAYER,
    Platform.NOTIFY,
    Platform.NUMBER,
    Platform.REMOTE,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions, get ready for scenes and voice, and bring blueprints."""
    async_setup_actions(hass)
    async_watch_calls(hass)
    async_watch_devices(hass)
    async_watch_for_failures(hass)
    async_setup_dashboard(hass)
    await async_setup_scenes(hass)
    await async_setup_blueprints(hass)
    await async_setup_voice(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Set up one line or one group. It does not wait for monitors that are dark."""
    if is_group(entry):
        await _async_setup_group(hass, entry)
        return True
    monitors = _sound_monitors(entry)
    line = line_of(entry, len(monitors))
    if any(async_is_enabled(hass, entry, one.identifier) for one in monitors):
        entry.async_create_background_task(hass, line.link.open_ahead(), "open")
    try:
        storage = await EntryStorage.async_open(hass, entry)
    except BaseException:
        await line.close()
        raise
    coordinators = [
        MonitorCoordinator(hass, entry, line, monitor, storage.monitor(monitor.slot))
        for monitor in monitors
    ]
    entry.runtime_data = LineData(coordinators, line.link)
    _remove_stale_devices(hass, entry)
    await _async_open(hass, entry, line.close, storage.async_close)
    await async_start(hass, entry, PLATFORMS)
    return True


async def _async_setup_group(hass: HomeAssistant, entry: ScreenConfigEntry) -> None:
    storage = await EntryStorage.async_open(hass, entry)
    group = GroupCoordinator(hass, entry, group_of(entry), storage.monitor(FIRST))
    entry.runtime_data = EntryData([group])
    await _async_open(hass, entry, storage.async_close)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)


async def _async_open(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    *closers: Callable[[], Awaitable[None]],
) -> None:
    """Start an entry's devices, and see to it that they are closed before the rest."""
    coordinators = entry.runtime_data.coordinators

    async def close(_: Event | None = None) -> None:
        await asyncio.gather(*(each.async_close() for each in coordinators))
        for closer in closers:
            await closer()

    entry.async_on_unload(close)
    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, close))
    for coordinator in coordinators:
        if coordinator.is_disabled:
            await coordinator.async_close()
        else:
            coordinator.light_source.async_start()
    async_review_groups(hass)


def _sound_monitors(entry: DigitalViewConfigEntry) -> list[MonitorConfig]:
    if not (monitors := monitors_of(entry)):
        raise ConfigEntryError(translation_domain=DOMAIN, translation_key="damaged")
    lost = records_of(entry.data).keys() - {monitor.slot for monitor in monitors}
    damage = [f"monitor {slot}" for slot in sorted(lost)]
    damage += dict.fromkeys(field for one in monitors for field in one.damaged)
    if damage:
        LOGGER.warning(
            "Part of the entry %s is damaged. Reconfigure it to mend that: %s",
            entry.title,
            ", ".join(damage),
        )
    return monitors


def _remove_stale_devices(hass: HomeAssistant, entry: DigitalViewConfigEntry) -> None:
    identifiers = {identifier_of(entry, slot) for slot in records_of(entry.data)}
    devices = dr.async_get(hass)
    for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
        if identifiers.isdisjoint(identifier for _, identifier in device.identifiers):
            devices.async_remove_device(device.id)


async def async_migrate_entry(
    hass: HomeAssistant, entry: DigitalViewConfigEntry
) -> bool:
    """Open an older entry. A minor version only adds fields, which have defaults."""
    if entry.version == 1 and entry.minor_version < ENTRY_MINOR_VERSION:
        if entry.source == SOURCE_SYSTEM:
            # Version 1.4 added the further ports of a search so, and the interface
            # offers no menu for such an entry. The update below stores this too.
            entry.source = SOURCE_USER
        hass.config_entries.async_update_entry(
            entry, data=with_word_for_old_bus(entry), minor_version=ENTRY_MINOR_VERSION
        )
    return entry.version == 1


async def async_unload_entry(
    hass: HomeAssistant, entry: DigitalViewConfigEntry
) -> bool:
    """Unload one line or one group."""
    async_review_groups(hass)  # First, or a group could make a monitor red again.
    models = {one.slot: one.model for one in monitors_of(entry)}

    async def leave(monitor: MonitorCoordinator) -> None:
        # The colors and the settings that it keeps may mean nothing to another model.
        changes = models.get(monitor.config.slot) != monitor.config.model
        if not monitor.is_closed and (changes or entry.disabled_by):
            await async_lift_layers(monitor.display)
        if changes:
            monitor.display.keep_anew()

    if not is_group(entry):
        await asyncio.gather(*map(leave, entry.runtime_data.coordinators))
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(
    hass: HomeAssistant, entry: DigitalViewConfigEntry
) -> None:
    """Leave its monitors fit for use, and forget what was remembered for a line."""
    await async_hand_back_all(hass, entry)
    await EntryStorage(hass, entry).async_remove()
    async_review_groups(hass)


async def async_remove_config_entry_device(
    hass: HomeAssistant, entry: DigitalViewConfigEntry, device: dr.DeviceEntry
) -> bool:
    """Take one unit off a bus."""
    if is_group(entry):
        raise HomeAssistantError(
            translation_domain=DOMAIN, translation_key="whole_group"
        )
    monitors = monitors_of(entry)
    for monitor in monitors:
        if (DOMAIN, monitor.identifier) not in device.identifiers:
            continue
        if len(monitors) == 1:
            raise HomeAssistantError(
                translation_domain=DOMAIN, translation_key="last_monitor"
            )
        try:
            await async_change_boards(hass, entry, gone=[monitor.slot])
        except DigitalViewError as error:
            raise translated(hass, error, {}) from error
        # Written out, so that the others keep their names.
        options = {one.slot: dict(one.record) for one in monitors if one is not monitor}
        hass.config_entries.async_update_entry(
            entry,
            data=with_record(entry.data, monitor.slot, None),
            options={**entry.options, CONF_MONITORS: options},
        )
        hass.config_entries.async_schedule_reload(entry.entry_id)
    return True
