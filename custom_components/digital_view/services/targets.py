"""Which monitors an action is for, and whether its caller may control them."""

from collections.abc import Iterator
from typing import NamedTuple

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import DOMAIN, PLAYER
from ..context.origin import running_origin
from ..context.permissions import async_check_permissions
from ..context.target import Selection
from ..coordinator import MonitorCoordinator, ScreenCoordinator, async_loaded_screens
from ..devices import device_name


class Target(NamedTuple):
    """One monitor or group that an action is for."""

    screen: ScreenCoordinator | None  # None while its entry is not loaded.
    device_id: str
    name: str
    as_member: bool = False  # Only its group was named, so it can be passed over.


class _Device(NamedTuple):
    entry: dr.DeviceEntry
    own: list[er.RegistryEntry]
    screen: ScreenCoordinator | None

    def target(self, *, as_member: bool = False) -> Target:
        return Target(self.screen, self.entry.id, device_name(self.entry), as_member)


async def async_targets(
    call: ServiceCall, setting: str | None, *, lights: bool, whole_groups: bool
) -> list[Target]:
    """Return the monitors that a call's target names, each once.

    With `lights`, only a monitor's light stands for it. A group stands for its
    members, or with `whole_groups` takes their place. The caller must be allowed
    to control each entity that they name, and on each monitor the light, or else
    the media player or the entity of the `setting`.
    """
    hass = call.hass
    selection, devices = Selection(hass, call.data), list(_devices(hass, lights=lights))
    named = [one for one in devices if selection.names(one.entry, one.own)]
    spared = {one.entry.id for one in devices if selection.spares(one.entry, one.own)}
    if assistant := running_origin(call.context, None).assistant:
        spared |= {
            one.entry.id
            for one in devices
            if one.screen and not one.screen.is_exposed(assistant, PLAYER)
        }
    reached = {one.entry.id: one for one in named if one.entry.id not in spared}
    targets = {device_id: one.target() for device_id, one in reached.items()}
    for device_id, group in list(reached.items()):
        if not (group.screen and group.screen.is_group):
            continue
        members = {d.entry.id: d for d in devices if d.screen in group.screen.members}
        left = {key: one for key, one in members.items() if key not in spared}
        reached |= left
        if whole_groups and left == members:
            targets = {key: one for key, one in targets.items() if key not in members}
        else:
            del targets[device_id]
            targets = {
                k: one.target(as_member=True) for k, one in left.items()
            } | targets

    keys, needs = (Platform.MEDIA_PLAYER, setting), []
    for _, own, _ in reached.values():
        if own or not lights:  # A member may have no backlight.
            needs.append(
                [e.entity_id for e in own if lights or e.translation_key in keys]
            )
        needs += [[e.entity_id] for e in own if selection.spells_out(e.entity_id)]
    await async_check_permissions(hass, call.context, needs, POLICY_CONTROL)
    if not named:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="no_backlight" if lights else "no_monitor",
        )
    return list(targets.values())


async def async_source(
    call: ServiceCall, device_id: str, key: str
) -> MonitorCoordinator:
    """Return a monitor to read from. The caller must see its player, or this entity."""
    hass = call.hass
    device = next((one for one in _devices(hass) if one.entry.id == device_id), None)
    if not (device and isinstance(device.screen, MonitorCoordinator)):
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="no_source"
        )
    keys = (Platform.MEDIA_PLAYER, key)
    choices = [one.entity_id for one in device.own if one.translation_key in keys]
    await async_check_permissions(hass, call.context, [choices], POLICY_READ)
    return device.screen


def _devices(hass: HomeAssistant, *, lights: bool = False) -> Iterator[_Device]:
    """Yield the devices that are enabled, each with its entities or only its light."""
    loaded = async_loaded_screens(hass)
    devices, entities = dr.async_get(hass), er.async_get(hass)
    for entry in hass.config_entries.async_entries(DOMAIN):
        for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
            if device.disabled:
                continue
            own = er.async_entries_for_device(entities, device.id, True)
            yield _Device(
                device,
                [one for one in own if not lights or one.domain == Platform.LIGHT],
                next((loaded.get(name) for _, name in device.identifiers), None),
            )
