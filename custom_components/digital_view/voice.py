"""The alias that makes "set <monitor> brightness to ..." reach the backlight.

Without it, Assist takes that sentence for the media player's volume.
"""

from homeassistant.core import Event, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.event import async_track_device_registry_updated_event

from .const import DOMAIN

# The entity option that tells our alias from the user's own.
_OURS = "alias"


@callback
def async_keep_brightness_alias(light: Entity) -> None:
    """Give a light the alias, and let it follow the device's name."""
    hass, entity_id = light.hass, light.entity_id
    assert light.device_entry
    device_id = light.device_entry.id

    @callback
    def update(_: Event[dr.EventDeviceRegistryUpdatedData] | None = None) -> None:
        registry = er.async_get(hass)
        entry = registry.async_get(entity_id)
        device = dr.async_get(hass).async_get(device_id)
        if entry is None or device is None:
            return
        alias = f"{device.name_by_user or device.name} brightness"
        before = entry.options[DOMAIN].get(_OURS) if DOMAIN in entry.options else None
        if alias == before:
            return  # Also if the user has deleted it since.
        kept = [a for a in entry.aliases or [er.COMPUTED_NAME] if a != before]
        if alias in kept:
            ours = None
        else:
            ours = alias
            kept.append(alias)
        registry.async_update_entity(entity_id, aliases=kept)
        registry.async_update_entity_options(entity_id, DOMAIN, {_OURS: ours})

    update()
    light.async_on_remove(
        async_track_device_registry_updated_event(hass, device_id, update)
    )
