"""Levels, in percent or in the board's own steps."""

import math
from typing import Any, override

from homeassistant.components.number import (
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import PERCENTAGE, EntityCategory, UnitOfFrequency, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import BACKLIGHT, CONF_HIGHEST, CONF_LOWEST
from .coordinator import MonitorCoordinator
from .digitalview import FINEST_PERCENT, Kind, Number, Unit
from .entity import (
    BacklightEntity,
    DimmingEntity,
    FeatureEntity,
    async_add_monitor_entities,
    describe,
)
from .screen import ScreenConfigEntry, ScreenCoordinator

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_UNITS: dict[Unit | None, dict[str, Any]] = {
    Unit.PERCENT: {"native_unit_of_measurement": PERCENTAGE},
    Unit.SECONDS: {
        "device_class": NumberDeviceClass.DURATION,
        "native_unit_of_measurement": UnitOfTime.SECONDS,
    },
    Unit.HERTZ: {
        "device_class": NumberDeviceClass.FREQUENCY,
        "native_unit_of_measurement": UnitOfFrequency.HERTZ,
    },
    Unit.STEPS: {},
}

NUMBERS = describe(NumberEntityDescription, Kind.NUMBER, lambda one: _UNITS[one.unit])
DIMMING_LEVELS = tuple(
    NumberEntityDescription(
        key=key,
        entity_category=EntityCategory.CONFIG,
        native_min_value=FINEST_PERCENT,
        native_max_value=100,
        native_step=FINEST_PERCENT,
        native_unit_of_measurement=PERCENTAGE,
        mode=NumberMode.BOX,  # No slider could hit a tenth.
    )
    for key in ("day_level", "night_level")
)
WINDOW = tuple(
    NumberEntityDescription(
        key=key,
        entity_category=EntityCategory.CONFIG,
        native_min_value=0,
        native_max_value=100,
        native_step=FINEST_PERCENT,
        native_unit_of_measurement=PERCENTAGE,
        mode=NumberMode.SLIDER,
    )
    for key in (CONF_LOWEST, CONF_HIGHEST)
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    kinds = {BACKLIGHT: BacklightLevel}
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewNumber, NUMBERS, kinds
    )
    async_add_monitor_entities(
        hass, entry, async_add_entities, DimmingLevel, DIMMING_LEVELS
    )
    async_add_monitor_entities(hass, entry, async_add_entities, WindowEnd, WINDOW)


class DigitalViewNumber(FeatureEntity, NumberEntity):
    """One level."""

    def __init__(
        self, coordinator: ScreenCoordinator, description: NumberEntityDescription
    ) -> None:
        super().__init__(coordinator, description)
        number = self.feature
        assert isinstance(number, Number)
        self._attr_native_min_value, self._attr_native_max_value = number.limits
        self._attr_native_step = number.stride
        # A slider over a guessed range would throw the picture off the screen.
        guessed = number.limits_are_guessed
        self._attr_mode = NumberMode.BOX if guessed else NumberMode.SLIDER

    @property
    @override
    def native_value(self) -> int | None:
        return value if isinstance(value := self.reading, int) else None

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self.async_set(round(value) if math.isfinite(value) else value)


class BacklightLevel(DigitalViewNumber, BacklightEntity):
    """The backlight in percent."""

    @override
    async def async_set_native_value(self, value: float) -> None:
        if not math.isfinite(value):
            await self.async_set(value)  # Which refuses it.
        elif 0 < value < 1:
            await self.async_dim(max(round(10 * value), 1), parts=1000)
        elif not (value == self.reading != 0 and self.display.backlight.is_asked_fade):
            await self.async_dim(round(value))


class DimmingLevel(DimmingEntity, NumberEntity):
    """The level of automatic dimming for the day, or for the night."""

    @property
    @override
    def native_value(self) -> float:
        return _plain(self.display.dimming.levels[self.entity_description.key])

    @override
    async def async_set_native_value(self, value: float) -> None:
        async with self.command():
            self.display.dimming.set_level(self.entity_description.key, value)


class WindowEnd(DimmingEntity, NumberEntity):
    """The option for the lowest or the highest level, as a slider that acts at once."""

    coordinator: MonitorCoordinator

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return (self.entity_description.key,)

    @property
    @override
    def native_value(self) -> float:
        return _plain(self.coordinator.config.options[self.entity_description.key])

    @override
    async def async_set_native_value(self, value: float) -> None:
        async with self.command():
            key = self.entity_description.key
            await self.coordinator.async_set_window(key, round(value, 1))


def _plain(percent: float) -> float:
    return int(percent) if percent == int(percent) else percent
