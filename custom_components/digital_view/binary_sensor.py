"""What the monitor reports as yes or no."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import cast, override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CLASS_SIGNAL, INPUT_STATUS, PROBLEM
from .coordinator import DigitalViewConfigEntry, ScreenCoordinator
from .digitalview import NO_SIGNAL
from .digitalview.internal import Kind
from .entity import (
    DigitalViewEntity,
    DigitalViewEntityDescription,
    async_add_rows,
    describe,
)

# The library queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class BinarySensorRow(DigitalViewEntityDescription, BinarySensorEntityDescription):
    """One kind of binary sensor."""

    is_on_fn: Callable[[ScreenCoordinator], bool | None]


def _is_on(key: str, screen: ScreenCoordinator) -> bool | None:
    value = screen.display.value(key)
    return None if value is None else value not in (False, NO_SIGNAL)


_CLASSES = {"backlight_status": BinarySensorDeviceClass.RUNNING}

BINARY_SENSORS = (
    BinarySensorRow(
        key="signal",
        setting=INPUT_STATUS,
        device_class=cast(BinarySensorDeviceClass, CLASS_SIGNAL),
        is_on_fn=partial(_is_on, INPUT_STATUS),
    ),
    *describe(
        BinarySensorRow,
        Kind.FLAG,
        lambda about: {
            "device_class": _CLASSES.get(about.key),
            "is_on_fn": partial(_is_on, about.key),
        },
    ),
    BinarySensorRow(
        key=PROBLEM,
        device_class=BinarySensorDeviceClass.PROBLEM,
        needs_monitor=False,
        for_monitors=False,
        for_groups=True,
        is_on_fn=lambda screen: any(screen.problems().values()),
        attributes_fn=lambda screen: screen.problems(),
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewBinarySensor, BINARY_SENSORS)


class DigitalViewBinarySensor(DigitalViewEntity, BinarySensorEntity):
    """One yes or no."""

    entity_description: BinarySensorRow

    @property
    @override
    def is_on(self) -> bool | None:
        return self.entity_description.is_on_fn(self.coordinator)
