"""Text on the screen."""

from typing import override

from homeassistant.components.notify import (
    NotifyEntity,
    NotifyEntityDescription,
    NotifyEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import FeatureEntity, async_add_monitor_entities
from .screen import ScreenConfigEntry

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

TEXT = NotifyEntityDescription(key="text")


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(hass, entry, async_add_entities, DigitalViewText, [TEXT])


class DigitalViewText(FeatureEntity, NotifyEntity):
    """Shows a message for a while."""

    _attr_supported_features = NotifyEntityFeature.TITLE

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        async with self.command():
            await self.display.screen.show(f"{title}\n{message}" if title else message)
