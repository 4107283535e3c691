"""What the monitor reports as yes or no."""

from typing import cast, override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CLASS_SIGNAL, PROBLEM
from .digitalview import NO_SIGNAL, Kind
from .entity import FeatureEntity, OwnEntity, async_add_monitor_entities, describe
from .groups.coordinator import GroupCoordinator
from .screen import ScreenConfigEntry

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_CLASSES = {"backlight_status": BinarySensorDeviceClass.RUNNING}

SIGNAL = BinarySensorEntityDescription(
    key="signal", device_class=cast(BinarySensorDeviceClass, CLASS_SIGNAL)
)
GROUP_PROBLEM = BinarySensorEntityDescription(
    key=PROBLEM, device_class=BinarySensorDeviceClass.PROBLEM
)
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
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewBinarySensor, BINARY_SENSORS
    )
    async_add_monitor_entities(
        hass, entry, async_add_entities, ProblemSensor, [GROUP_PROBLEM]
    )


class DigitalViewBinarySensor(FeatureEntity, BinarySensorEntity):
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


class ProblemSensor(OwnEntity, BinarySensorEntity):
    """Names each member of a group that has a problem."""

    coordinator: GroupCoordinator

    @property
    @override
    def is_on(self) -> bool:
        return any(self.coordinator.problems.values())

    @property
    @override
    def extra_state_attributes(self) -> dict[str, list[str]]:
        return self.coordinator.problems
