"""What the monitor reports as yes or no."""

from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .digitalview import NO_SIGNAL, Kind
from .entity import DigitalViewEntity, async_add_monitor_entities, describe

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_CLASSES = {"backlight_status": BinarySensorDeviceClass.RUNNING}

SIGNAL = BinarySensorEntityDescription(key="signal")
BINARY_SENSORS = (
    SIGNAL,
    *describe(
        BinarySensorEntityDescription,
        Kind.FLAG,
        lambda about: {"device_class": _CLASSES.get(about.key)},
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
