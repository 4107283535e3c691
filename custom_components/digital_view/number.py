"""Levels, in percent or in the board's own steps."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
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
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import ATTR_EXACT_LEVEL, BACKLIGHT, CONF_HIGHEST, CONF_LOWEST, DOMAIN, LIT
from .coordinator import DigitalViewConfigEntry, ScreenCoordinator
from .digitalview import Value
from .digitalview.internal import FINEST_PERCENT, About, Kind, Unit
from .entity import (
    DIMMING,
    DigitalViewEntity,
    DigitalViewEntityDescription,
    async_add_rows,
    describe,
)
from .user_call import UserCall

# The library queues commands itself, and can merge them only if it sees them all.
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
_TENTHS: dict[str, Any] = {
    "entity_category": EntityCategory.CONFIG,
    "native_max_value": 100,
    "native_step": FINEST_PERCENT,
    "native_unit_of_measurement": PERCENTAGE,
}


@dataclass(frozen=True, kw_only=True)
class NumberRow(DigitalViewEntityDescription, NumberEntityDescription):
    """One kind of number."""

    value_fn: Callable[[ScreenCoordinator], Value]
    set_fn: Callable[[UserCall, float], Awaitable[None] | None]


def _level(about: About) -> dict[str, Any]:
    key = about.key
    details = _UNITS[about.unit]
    if key == BACKLIGHT:  # The scene editor has this one in place of the light.
        return details | {
            "for_groups": True,
            "topics": (BACKLIGHT, LIT),
            "value_fn": lambda screen: screen.display.value(key),
            "set_fn": _set_backlight,
            "attributes_fn": _exact_level,
        }
    return details | {
        "value_fn": lambda screen: screen.display.status.values.get(key),
        "set_fn": lambda call, value: call.set(key, _whole(value)),
    }


def _whole(value: float) -> float:
    return round(value) if math.isfinite(value) else value  # The library refuses that.


async def _set_backlight(call: UserCall, value: float) -> None:
    scene, display, parts = call.scene, call.display, 100
    fade = display.status.wishes.fade
    if (exact := scene.exact_level) or 0 < value % 1 < 1:
        value, parts = max(round(10 * (exact or value)), 1), 1000
    elif fade and fade.asked and value == display.backlight.level() != 0:
        return
    if value and scene.is_red and not scene.light_decides:
        await call.dim_with_colors(_whole(value), parts, red=True)
    else:
        await call.dim(_whole(value), parts)


def _exact_level(screen: ScreenCoordinator) -> dict[str, float]:
    # A scene keeps this. Or a night's 0.4% would come back as 1%.
    tenths = screen.display.backlight.level(1000) or 0
    return {ATTR_EXACT_LEVEL: tenths / 10} if tenths < 100 and tenths % 10 else {}


def _dimming_level(key: str) -> NumberRow:
    return NumberRow(
        key=key,
        native_min_value=FINEST_PERCENT,
        mode=NumberMode.BOX,  # No slider could hit a tenth.
        value_fn=lambda screen: screen.display.dimming.levels[key],
        set_fn=lambda call, value: call.display.dimming.set_level(key, value),
        **_TENTHS,
        **DIMMING,
    )


def _window_end(key: str) -> NumberRow:
    """Return the option for the lowest or the highest level, as a slider."""
    return NumberRow(
        key=key,
        native_min_value=0,
        mode=NumberMode.SLIDER,
        value_fn=lambda screen: screen.config.options[key],
        set_fn=partial(_set_window, key),
        **_TENTHS,
        **{**DIMMING, "shows": (), "for_groups": False},
    )


async def _set_window(key: str, call: UserCall, percent: float) -> None:
    screen, changes = call.screen, {key: round(percent, 1)}
    options = {**screen.config.options, **changes}
    if not options[CONF_LOWEST] < options[CONF_HIGHEST]:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="empty_window"
        )
    screen.async_change_options(changes)
    chosen = screen.config.preferences
    await call.monitor.set_window(chosen.lowest, chosen.highest)


NUMBERS = (
    *describe(NumberRow, Kind.NUMBER, _level),
    *map(_dimming_level, ("day_level", "night_level")),
    *map(_window_end, (CONF_LOWEST, CONF_HIGHEST)),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewNumber, NUMBERS)


class DigitalViewNumber(DigitalViewEntity, NumberEntity):
    """One level."""

    entity_description: NumberRow
    _unrecorded_attributes = frozenset({ATTR_EXACT_LEVEL})

    def __init__(self, screen: ScreenCoordinator, description: NumberRow) -> None:
        super().__init__(screen, description)
        if description.setting:
            level = self.display.feature(description.setting)
            self._attr_native_min_value, self._attr_native_max_value = level.limits
            self._attr_native_step = level.stride
            # A slider over a guessed range would throw the picture off the screen.
            guessed = level.limits_are_guessed
            self._attr_mode = NumberMode.BOX if guessed else NumberMode.SLIDER

    @property
    @override
    def native_value(self) -> float | None:
        value = self.entity_description.value_fn(self.coordinator)
        if not isinstance(value, int | float):
            return None
        return int(value) if value == int(value) else value

    @override
    async def async_set_native_value(self, value: float) -> None:
        async with self.call() as call:
            if setting := self.entity_description.set_fn(call, value):
                await setting
