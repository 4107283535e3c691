"""The backlight."""

from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .entity import DigitalViewEntity, async_add_monitor_entities
from .voice import async_keep_brightness_alias

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

BACKLIGHT = LightEntityDescription(key="backlight")


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewLight, [BACKLIGHT]
    )


class DigitalViewLight(DigitalViewEntity, LightEntity):
    """A dimmer for the backlight."""

    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012
    _attr_supported_features = LightEntityFeature.TRANSITION

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        async_keep_brightness_alias(self)

    @property
    @override
    def is_on(self) -> bool | None:
        return self.display.backlight.is_on

    @property
    @override
    def brightness(self) -> int | None:
        return self.display.backlight.level(255)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._async_go_to(kwargs.get(ATTR_BRIGHTNESS), kwargs)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_go_to(0, kwargs)

    async def _async_go_to(self, brightness: int | None, data: dict[str, Any]) -> None:
        fade, monitor = data.get(ATTR_TRANSITION, 0), self.coordinator
        # A plain "on" has no level that could win.
        context = None if brightness is None else self._context
        async with monitor.light_first.lead(context):
            with monitor.command() as display:
                await display.backlight.turn_on(brightness, parts=255, fade=fade)
