"""What the monitor reports."""

from functools import partial
from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, UnitOfFrequency, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .digitalview import Value
from .digitalview.protocol.readings import SCAN_TYPES, STATUSES
from .entity import DigitalViewEntity, async_add_monitor_entities

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_Readout = partial(SensorEntityDescription, entity_category=EntityCategory.DIAGNOSTIC)
_Extra = partial(_Readout, entity_registry_enabled_default=False)
_Level = partial(_Extra, state_class=SensorStateClass.MEASUREMENT)
_Frequency = partial(
    _Readout,
    device_class=SensorDeviceClass.FREQUENCY,
    state_class=SensorStateClass.MEASUREMENT,
    suggested_display_precision=1,
)
_Hours = partial(
    _Readout,
    device_class=SensorDeviceClass.DURATION,
    native_unit_of_measurement=UnitOfTime.HOURS,
    state_class=SensorStateClass.TOTAL_INCREASING,
    suggested_display_precision=0,
)

SENSORS = (
    SensorEntityDescription(
        key="input_status",
        device_class=SensorDeviceClass.ENUM,
        options=list(STATUSES.values()),
    ),
    _Extra(
        key="pip_status",
        device_class=SensorDeviceClass.ENUM,
        options=list(STATUSES.values()),
    ),
    _Readout(key="resolution"),
    _Frequency(
        key="vertical_frequency", native_unit_of_measurement=UnitOfFrequency.HERTZ
    ),
    _Frequency(
        key="horizontal_frequency",
        native_unit_of_measurement=UnitOfFrequency.KILOHERTZ,
        entity_registry_enabled_default=False,
    ),
    _Extra(
        key="scan_type",
        device_class=SensorDeviceClass.ENUM,
        options=list(SCAN_TYPES.values()),
    ),
    _Level(key="picture_level_red"),
    _Level(key="picture_level_green"),
    _Level(key="picture_level_blue"),
    _Level(key="ambient_light"),
    _Hours(key="hours_run"),
    _Hours(key="run_time", entity_registry_enabled_default=False),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewSensor, SENSORS
    )


class DigitalViewSensor(DigitalViewEntity, SensorEntity):
    """One read-out."""

    @property
    @override
    def native_value(self) -> Value:
        return self.reading
