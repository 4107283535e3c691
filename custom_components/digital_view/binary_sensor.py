"""What the monitor reports as yes or no."""

from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .digitalview.protocol.readings import NO_SIGNAL
from .entity import DigitalViewEntity, async_add_monitor_entities

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SIGNAL = BinarySensorEntityDescription(key="signal")
BINARY_SENSORS = (
    SIGNAL,
    BinarySensorEntityDescription(
        key="backlight_status",
        device_class=BinarySensorDeviceClass.RUNNING,
        entity_category=EntityCategory.DIAGNOSTIC,
    ),
    BinarySensorEntityDescription(
        key="menu_open",
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewBinarySensor, BINARY_SENSORS
    )


class DigitalViewBinarySensor(DigitalViewEntity, BinarySensorEntity):
    """One yes or no."""

    @classmethod
    @override
    def setting_for(cls, description: EntityDescription) -> str:
        return "input_status" if description is SIGNAL else description.key

    @property
    @override
    def is_on(self) -> bool | None:
        value = self.reading
        return None if value is None else value not in (False, NO_SIGNAL)
