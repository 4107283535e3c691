"""Text on the screen."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.notify import (
    NotifyEntity,
    NotifyEntityDescription,
    NotifyEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .entity import DigitalViewEntity, DigitalViewEntityDescription, async_add_rows

# The library queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class NotifyRow(DigitalViewEntityDescription, NotifyEntityDescription):
    """The one entity of this platform."""


TEXTS = [NotifyRow(key="text", setting="text")]


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewText, TEXTS)


class DigitalViewText(DigitalViewEntity, NotifyEntity):
    """Shows a message for a while."""

    entity_description: NotifyRow
    _attr_supported_features = NotifyEntityFeature.TITLE

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        async with self.call() as call:
            await call.monitor.screen.show(f"{title}\n{message}" if title else message)
