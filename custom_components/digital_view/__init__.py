"""The Digital View display controller integration."""

import asyncio

from homeassistant.config_entries import SOURCE_SYSTEM, SOURCE_USER, ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType

from .const import CONF_MONITORS, DOMAIN, ENTRY_MINOR_VERSION
from .context.origin import async_watch_calls
from .context.scene import async_setup_scenes
from .coordinator import DigitalViewConfigEntry
from .digitalview import DigitalViewError
from .extras.blueprints import async_setup_blueprints
from .extras.dashboard import async_setup_dashboard
from .groups.roster import async_review_groups, async_watch_for_failures
from .lifecycle.leaving import (
    async_change_boards,
    async_hand_back_all,
    async_watch_devices,
)
from .lifecycle.start import async_start_group, async_start_line
from .localize import translated
from .services import async_setup_services
from .storage.entry import is_group, monitors_of, with_record, with_word_for_old_bus
from .storage.monitors import EntryStorage
from .voice import async_setup_voice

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
    async_setup_services(hass)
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
    start = async_start_group if is_group(entry) else async_start_line
    await start(hass, entry, PLATFORMS)
    return True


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
    disabled, screens = bool(entry.disabled_by), entry.runtime_data.coordinators
    await asyncio.gather(*(one.async_leave(stays_away=disabled) for one in screens))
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
