"""What voice assistants know of the light and the switches."""

from collections.abc import Mapping
from typing import Any

from homeassistant.core import DOMAIN as CORE_DOMAIN, Event, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.event import async_track_device_registry_updated_event

from ..compat import Loss, exposure, optional
from ..const import DOMAIN
from ..devices import device_name

# The entity option that tells our alias from the user's own.
_OURS = "alias"
# And the one with the assistants that the entity is to be given back to.
_HIDDEN_FROM = "hidden_from"


def _options(entity: Entity, domain: str = DOMAIN) -> Mapping[str, Any]:
    return (
        er.async_get(entity.hass).entities[entity.entity_id].options.get(domain) or {}
    )


def _remember(entity: Entity, name: str, value: Any) -> None:
    er.async_get(entity.hass).async_update_entity_options(
        entity.entity_id, DOMAIN, {**_options(entity), name: value}
    )


@callback
def async_hide_from_assistants(entity: Entity, *, hide: bool) -> None:
    """Keep an entity out of a sentence for its room, or put it back as it was.

    It acts only on a change, so that the owner can expose it all the same.
    """
    hass, hidden_from = entity.hass, _options(entity).get(_HIDDEN_FROM)
    if CORE_DOMAIN not in hass.config.components or hide == (hidden_from is not None):
        return
    with optional(hass, Loss.EXPOSURE):
        exposes_new, expose = exposure(hass)
        assistants = hidden_from or [
            one
            for one, default in exposes_new.items()
            if hide and _options(entity, one).get("should_expose", default)
        ]
        for assistant in assistants:
            expose(hass, assistant, entity.entity_id, not hide)
        _remember(entity, _HIDDEN_FROM, assistants if hide else None)


def brightness_alias(device: dr.AnyDeviceEntry) -> str:
    """Return the alias that we give to a monitor's light."""
    return f"{device_name(device)} brightness"


@callback
def async_keep_brightness_alias(light: Entity) -> None:
    """Give a light the alias "<monitor> brightness", which follows the device's name.

    Without it, Assist takes "set <monitor> brightness to ..." for the volume when
    that is half of a sentence whose other half is not ours.
    """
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
        alias = brightness_alias(device)
        before = _options(light).get(_OURS)
        if alias == before:
            return  # Also if the user has deleted it since.
        kept = [a for a in entry.aliases or [er.COMPUTED_NAME] if a != before]
        if alias in kept:
            ours = None
        else:
            ours = alias
            kept.append(alias)
        registry.async_update_entity(entity_id, aliases=kept)
        _remember(light, _OURS, ours)

    update()
    light.async_on_remove(
        async_track_device_registry_updated_event(hass, device_id, update)
    )
