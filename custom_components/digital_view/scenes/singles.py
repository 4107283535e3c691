"""The settings that a scene holds by themselves, which win over its preset."""

from collections.abc import Iterable

from homeassistant.components.light import ATTR_BRIGHTNESS
from homeassistant.components.media_player import (
    ATTR_INPUT_SOURCE,
    ATTR_MEDIA_VOLUME_LEVEL,
    ATTR_MEDIA_VOLUME_MUTED,
)
from homeassistant.const import Platform
from homeassistant.helpers.entity_registry import RegistryEntry

from ..const import AUTOMATIC_DIMMING
from .passed_over import Scene, has_on

_BACKLIGHT = "backlight"
_ATTRIBUTES = {
    ATTR_INPUT_SOURCE: "input",
    ATTR_MEDIA_VOLUME_LEVEL: "volume",
    ATTR_MEDIA_VOLUME_MUTED: "mute",
    ATTR_BRIGHTNESS: _BACKLIGHT,
}


def single_settings(scene: Scene, entities: Iterable[RegistryEntry]) -> set[str]:
    """Return the keys that a scene sets through some entities."""
    keys = set()
    for entity in entities:
        if (held := scene.get(entity.entity_id)) is None:
            continue
        key, on = str(entity.translation_key), has_on(scene, entity.entity_id)
        keys |= {one for name, one in _ATTRIBUTES.items() if held.get(name) is not None}
        if entity.domain == Platform.LIGHT or key == "backlight_power":
            # A plain "on" leaves the level to the preset.
            keys.add("backlight_power" if on else _BACKLIGHT)
        else:
            keys.add(_BACKLIGHT if key == AUTOMATIC_DIMMING and on else key)
    return keys
