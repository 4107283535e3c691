"""The triggers that automations are waiting on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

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
    fire: Callable[[dr.DeviceEntry, Context], None]


@callback
def async_watch(hass: HomeAssistant, watch: Watch) -> CALLBACK_TYPE:
    """Add a watch, and return the function that ends it."""
    watches = hass.data.setdefault(_WATCHES, [])
    watches.append(watch)
    return lambda: watches.remove(watch)


@callback
def async_watches_on(hass: HomeAssistant, device: dr.DeviceEntry) -> list[Watch]:
    """Return the watches whose target has a monitor just now."""
    if not (watches := hass.data.get(_WATCHES)):
        return []
    own = er.async_entries_for_device(er.async_get(hass), device.id, True)
    return [
        watch
        for watch in watches
        if (selection := Selection(hass, watch.target)).names(device, own)
        and not selection.spares(device, own)
    ]
