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

from .const import ATTR_EXACT_LEVEL, BACKLIGHT, CONF_HIGHEST, CONF_LOWEST
from .coordinator import MonitorCoordinator
from .digitalview import FINEST_PERCENT, Kind, Unit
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


class BacklightLevel(BacklightEntity, NumberEntity):
    """The backlight in percent. The scene editor has it in place of the light."""

    _attr_mode = NumberMode.SLIDER
    _attr_native_min_value = 0
    _attr_native_max_value = 100
    _attr_native_step = 1
    _unrecorded_attributes = frozenset({ATTR_EXACT_LEVEL})

    @property
    @override
    def native_value(self) -> int | None:
        return self.display.backlight.level()

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        # A scene keeps this. Or a night's 0.4% would come back as 1%.
        tenths = self.display.backlight.level(1000) or 0
        exact = {ATTR_EXACT_LEVEL: tenths / 10} if tenths < 100 and tenths % 10 else {}
        return exact | self.passed_over(BACKLIGHT, "lit")

    @override
    async def async_set_native_value(self, value: float) -> None:
        scene, parts = self.scene, 100
        if (exact := scene.exact_level) or 0 < value < 1:
            value, parts = max(round(10 * (exact or value)), 1), 1000
        elif math.isfinite(value):  # The library refuses any other.
            if value == self.native_value != 0 and self._is_fading:
                return
            value = round(value)
        if value and scene.is_red and not scene.light_decides:
            await self.async_show(value, parts, red=True)
        else:
            await self.async_dim(value, parts)

    @property
    def _is_fading(self) -> bool:
        fade = self.display.status.wishes.fade
        return fade is not None and fade.asked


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
