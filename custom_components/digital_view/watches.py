"""The triggers that automations are waiting on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN
from .selection import Selection

# Not in an entry, since an automation outlives its monitor's reloads.
_WATCHES: HassKey[list[Watch]] = HassKey(f"{DOMAIN}_watches")


@dataclass(frozen=True, eq=False, slots=True)
class Watch:
    """One trigger of one automation."""

    alarm: str
    target: Mapping[str, Any]
    # The flag says that the input before had no signal either.
    fire: Callable[[dr.DeviceEntry, Context, bool], None]

    def singles_out(self, hass: HomeAssistant, device: dr.DeviceEntry) -> bool:
        """Tell whether it names a monitor itself, and not just its area or group."""
        named = {ATTR_DEVICE_ID, ATTR_ENTITY_ID} & self.target.keys()
        target = {key: self.target[key] for key in named}
        spelled = target.get(ATTR_ENTITY_ID) != ENTITY_MATCH_ALL
        return spelled and Selection(hass, target).names(*_with_entities(hass, device))


@callback
def async_watch(hass: HomeAssistant, watch: Watch) -> CALLBACK_TYPE:
    """Add a watch, and return the function that ends it."""
    watches = hass.data.setdefault(_WATCHES, [])
    watches.append(watch)
    return lambda: watches.remove(watch)


@callback
def async_watches_on(
    hass: HomeAssistant, device: dr.DeviceEntry, group: dr.DeviceEntry | None
) -> list[Watch]:
    """Return the watches whose target has a monitor just now, or has its group."""
    if not (watches := hass.data.get(_WATCHES)):
        return []
    devices = [_with_entities(hass, one) for one in (device, group) if one]
    return [
        watch
        for watch in watches
        for selection in [Selection(hass, watch.target)]
        if any(selection.names(*one) for one in devices)
        and not any(selection.spares(*one) for one in devices)
    ]


def _with_entities(
    hass: HomeAssistant, device: dr.DeviceEntry
) -> tuple[dr.DeviceEntry, list[er.RegistryEntry]]:
    return device, er.async_entries_for_device(er.async_get(hass), device.id, True)
