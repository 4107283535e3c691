"""What the monitor reports."""

from collections.abc import Callable
from dataclasses import dataclass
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

from .const import AUTOMATIC_DIMMING, BACKLIGHT, BACKLIGHT_REASON, CONNECTION, POWER
from .coordinator import DigitalViewConfigEntry, Screen, ScreenCoordinator
from .digitalview import CONNECTION_STATES, Reason, Value
from .digitalview.internal import About, Kind, Unit
from .entity import (
    DIMMING,
    DigitalViewEntity,
    DigitalViewEntityDescription,
    async_add_rows,
    describe,
)

# The library queues commands itself, and can merge them only if it sees them all.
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


@dataclass(frozen=True, kw_only=True)
class SensorRow(DigitalViewEntityDescription, SensorEntityDescription):
    """One kind of sensor."""

    value_fn: Callable[[Screen], Value]


def _reading(about: About) -> dict[str, Any]:
    states = {"device_class": SensorDeviceClass.ENUM, "options": list(about.states)}
    details = states if about.states else _UNITS[about.unit]
    return {**details, "value_fn": lambda display: display.value(about.key)}


def _about_reason(screen: ScreenCoordinator) -> dict[str, Any]:
    _, since, ends, automatic_level = screen.display.backlight.why
    return {
        "since": _as_time(since),
        "ends": ends if ends is None or isinstance(ends, str) else _as_time(ends),
        "automatic_level": automatic_level,
    }


def _as_time(timestamp: float) -> str:
    return utc_from_timestamp(timestamp).isoformat(timespec="seconds")


SENSORS = (
    *describe(SensorRow, Kind.READING, _reading),
    SensorRow(
        key=CONNECTION,
        device_class=SensorDeviceClass.ENUM,
        options=list(CONNECTION_STATES),
        entity_category=EntityCategory.DIAGNOSTIC,
        shows=(POWER,),
        needs_monitor=False,  # The sensor says why the other entities are unavailable.
        value_fn=lambda display: display.status.connection,
    ),
    SensorRow(
        key=BACKLIGHT_REASON,
        device_class=SensorDeviceClass.ENUM,
        options=[reason.value for reason in Reason],
        value_fn=lambda display: display.backlight.why.reason.value,
        attributes_fn=_about_reason,
        # The sensor has to see a person's change, also if the light is disabled.
        **{**DIMMING, "shows": (AUTOMATIC_DIMMING, BACKLIGHT)},
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewSensor, SENSORS)


class DigitalViewSensor(DigitalViewEntity, SensorEntity):
    """One read-out."""

    entity_description: SensorRow
    _unrecorded_attributes = frozenset({"automatic_level"})

    @property
    @override
    def native_value(self) -> Value:
        return self.entity_description.value_fn(self.display)
