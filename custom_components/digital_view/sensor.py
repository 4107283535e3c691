"""What the monitor reports."""

from typing import Any, override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import (
    EntityCategory,
    UnitOfFrequency,
    UnitOfTemperature,
    UnitOfTime,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util.dt import utc_from_timestamp

from .const import BACKLIGHT_REASON, CONNECTION
from .digitalview import CONNECTION_STATES, About, Kind, Reason, Unit, Value
from .entity import (
    DigitalViewEntity,
    DimmingEntity,
    FeatureEntity,
    OwnEntity,
    async_add_monitor_entities,
    describe,
)
from .screen import ScreenConfigEntry

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_FREQUENCY = {
    "device_class": SensorDeviceClass.FREQUENCY,
    "state_class": SensorStateClass.MEASUREMENT,
    "suggested_display_precision": 1,
}
_UNITS: dict[Unit | None, dict[str, Any]] = {
    Unit.HERTZ: {**_FREQUENCY, "native_unit_of_measurement": UnitOfFrequency.HERTZ},
    Unit.KILOHERTZ: {
        **_FREQUENCY,
        "native_unit_of_measurement": UnitOfFrequency.KILOHERTZ,
    },
    Unit.HOURS: {
        "device_class": SensorDeviceClass.DURATION,
        "native_unit_of_measurement": UnitOfTime.HOURS,
        "state_class": SensorStateClass.TOTAL_INCREASING,
        "suggested_display_precision": 0,
    },
    Unit.CELSIUS: {
        "device_class": SensorDeviceClass.TEMPERATURE,
        "native_unit_of_measurement": UnitOfTemperature.CELSIUS,
        "state_class": SensorStateClass.MEASUREMENT,
        "suggested_display_precision": 1,
    },
    Unit.STEPS: {"state_class": SensorStateClass.MEASUREMENT},
    None: {},
}


def _details(about: About) -> dict[str, Any]:
    if about.states:
        return {"device_class": SensorDeviceClass.ENUM, "options": list(about.states)}
    return _UNITS[about.unit]


SENSORS = describe(SensorEntityDescription, Kind.READING, _details)
CONNECTION_SENSOR = SensorEntityDescription(
    key=CONNECTION,
    device_class=SensorDeviceClass.ENUM,
    options=list(CONNECTION_STATES),
    entity_category=EntityCategory.DIAGNOSTIC,
)
REASON_SENSOR = SensorEntityDescription(
    key=BACKLIGHT_REASON,
    device_class=SensorDeviceClass.ENUM,
    options=[reason.value for reason in Reason],
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    kinds: dict[str, type[DigitalViewEntity]] = {
        CONNECTION: ConnectionSensor,
        BACKLIGHT_REASON: ReasonSensor,
    }
    sensors = (*SENSORS, CONNECTION_SENSOR, REASON_SENSOR)
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewSensor, sensors, kinds
    )


class DigitalViewSensor(FeatureEntity, SensorEntity):
    """One read-out."""

    @property
    @override
    def native_value(self) -> Value:
        return self.reading


class ConnectionSensor(OwnEntity, SensorEntity):
    """Says why the other entities are unavailable, so it never is."""

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return (CONNECTION, "power")

    @property
    @override
    def native_value(self) -> str | None:
        return self.display.status.connection


class ReasonSensor(DimmingEntity, SensorEntity):
    """Says why the backlight is as it is."""

    _unrecorded_attributes = frozenset({"automatic_level"})

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        # It has to see a person's change, also if the light is disabled.
        return (*super().shown, self.setting)

    @property
    @override
    def native_value(self) -> str:
        return self.display.backlight.why.reason.value

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        _, since, ends, automatic_level = self.display.backlight.why
        return {
            "since": _as_time(since),
            "ends": ends if ends is None or isinstance(ends, str) else _as_time(ends),
            "automatic_level": automatic_level,
        }


def _as_time(timestamp: float) -> str:
    return utc_from_timestamp(timestamp).isoformat(timespec="seconds")
