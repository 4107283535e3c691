"""Levels, in percent or in the board's own steps."""

from functools import partial
import math
from typing import override

from homeassistant.components.number import (
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import PERCENTAGE, EntityCategory, UnitOfFrequency, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry, MonitorCoordinator
from .digitalview.protocol.grammar import Level
from .entity import DigitalViewEntity, async_add_monitor_entities

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_Everyday = partial(NumberEntityDescription, native_unit_of_measurement=PERCENTAGE)
_Picture = partial(_Everyday, entity_category=EntityCategory.CONFIG)
_Percent = partial(_Picture, entity_registry_enabled_default=False)
_Steps = partial(_Percent, native_unit_of_measurement=None)

NUMBERS = (
    _Everyday(key="volume"),
    _Everyday(key="backlight"),
    _Picture(key="brightness"),
    _Picture(key="contrast"),
    _Picture(key="sharpness", native_unit_of_measurement=None),
    _Picture(key="red_level"),
    _Picture(key="green_level"),
    _Picture(key="blue_level"),
    _Percent(key="saturation"),
    _Percent(key="hue"),
    _Percent(key="red_offset"),
    _Percent(key="green_offset"),
    _Percent(key="blue_offset"),
    _Percent(key="pip_brightness"),
    _Percent(key="pip_contrast"),
    _Percent(key="minimum_backlight"),
    _Steps(key="phase"),
    _Steps(key="clock"),
    _Steps(key="horizontal_position"),
    _Steps(key="vertical_position"),
    _Steps(key="pip_horizontal_position"),
    _Steps(key="pip_vertical_position"),
    _Steps(key="zoom"),
    _Steps(key="horizontal_size"),
    _Steps(key="vertical_size"),
    _Steps(key="horizontal_pan"),
    _Steps(key="vertical_pan"),
    _Steps(key="text_horizontal_position"),
    _Steps(key="text_vertical_position"),
    _Steps(
        key="osd_timeout",
        device_class=NumberDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.SECONDS,
    ),
    _Steps(
        key="pwm_frequency",
        device_class=NumberDeviceClass.FREQUENCY,
        native_unit_of_measurement=UnitOfFrequency.HERTZ,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewNumber, NUMBERS
    )


class DigitalViewNumber(DigitalViewEntity, NumberEntity):
    """One level."""

    def __init__(
        self, coordinator: MonitorCoordinator, description: NumberEntityDescription
    ) -> None:
        super().__init__(coordinator, description)
        level = self.display.commands.get(self.setting)
        low, high, stride = 0, 100, 1
        if isinstance(level, Level) and not level.percent:
            (low, high), stride = level.limits, level.stride
        self._attr_native_min_value = low
        self._attr_native_max_value = high
        self._attr_native_step = stride
        # A slider over a guessed range would throw the picture off the screen.
        guessed = isinstance(level, Level) and not (level.percent or level.range)
        self._attr_mode = NumberMode.BOX if guessed else NumberMode.SLIDER

    @property
    @override
    def native_value(self) -> int | None:
        return value if isinstance(value := self.reading, int) else None

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self.async_set(round(value) if math.isfinite(value) else value)
