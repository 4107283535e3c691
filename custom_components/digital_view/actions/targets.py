"""Which monitors an action is for, and whether its caller may control them."""

from collections.abc import Mapping
from typing import NamedTuple

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import DOMAIN
from ..coordinator import MonitorCoordinator, async_monitors_by_identifier
from ..names import device_name
from ..permissions import async_check_permissions
from ..selection import Selection


class Target(NamedTuple):
    """One monitor that an action is for."""

    monitor: MonitorCoordinator | None  # None while its entry is not loaded.
    device_id: str
    name: str


async def async_targets(
    call: ServiceCall, setting: str | None, *, lights: bool
) -> list[Target]:
    """Return the monitors that a call's target names, through any of their entities.

    With `lights`, only a monitor's light stands for it. The caller must be allowed
    to control each entity that they name, and on each monitor the light, or else
    the media player or the entity of the `setting`.
    """
    hass = call.hass
    entities = er.async_get(hass)
    selection = Selection(hass, call.data)
    loaded = async_monitors_by_identifier(hass)
    targets, needs, found = [], [], False
    for device in _enabled_devices(hass):
        own = er.async_entries_for_device(entities, device.id, True)
        if lights:
            own = [entity for entity in own if entity.domain == Platform.LIGHT]
        if not selection.names(device, own):
            continue
        found = True
        if selection.spares(device, own):
            continue
        monitor = _monitor_of(device, loaded)
        targets.append(Target(monitor, device.id, device_name(device)))
        keys = (Platform.MEDIA_PLAYER, setting)
        needs.append([e.entity_id for e in own if lights or e.translation_key in keys])
        needs += [[e.entity_id] for e in own if selection.spells_out(e.entity_id)]

    await async_check_permissions(hass, call.context, needs, POLICY_CONTROL)
    if not found:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="no_backlight" if lights else "no_monitor",
        )
    return targets


async def async_source(
    call: ServiceCall, device_id: str, key: str
) -> MonitorCoordinator:
    """Return a monitor to read from. The caller must see its player, or this entity."""
    hass = call.hass
    device = next((one for one in _enabled_devices(hass) if one.id == device_id), None)
    loaded = async_monitors_by_identifier(hass)
    if not (device and (monitor := _monitor_of(device, loaded))):
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="no_source"
        )
    own = er.async_entries_for_device(er.async_get(hass), device_id, True)
    choices = [
        e.entity_id for e in own if e.translation_key in (Platform.MEDIA_PLAYER, key)
    ]
    await async_check_permissions(hass, call.context, [choices], POLICY_READ)
    return monitor


def _monitor_of(
    device: dr.DeviceEntry, loaded: Mapping[str, MonitorCoordinator]
) -> MonitorCoordinator | None:
    return next((loaded.get(name) for _, name in device.identifiers), None)


def _enabled_devices(hass: HomeAssistant) -> list[dr.DeviceEntry]:
    return [
        device
        for entry in hass.config_entries.async_entries(DOMAIN)
        for device in dr.async_entries_for_config_entry(
            dr.async_get(hass), entry.entry_id
        )
        if not device.disabled
    ]
