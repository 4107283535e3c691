"""Settings that are on or off."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import (
    ATTR_HELD,
    AUTOMATIC_DIMMING,
    BACKLIGHT_POWER,
    KEEP_SETTINGS,
    NIGHT_VISION,
    POWER,
)
from .coordinator import DigitalViewConfigEntry, Screen, ScreenCoordinator
from .digitalview import Value
from .digitalview.internal import Kind
from .entity import (
    DIMMING,
    NIGHT_COLORS,
    DigitalViewEntity,
    DigitalViewEntityDescription,
    async_add_rows,
    describe,
)
from .user_call import UserCall
from .voice.exposure import async_hide_from_assistants

# The library queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class SwitchRow(DigitalViewEntityDescription, SwitchEntityDescription):
    """One kind of switch."""

    is_on_fn: Callable[[Screen], Value]
    switch_fn: Callable[[UserCall, bool], Awaitable[None]]


async def _switch_setting(key: str, call: UserCall, on: bool) -> None:
    if key == BACKLIGHT_POWER and call.display.backlight.exists:
        await call.dim(None if on else 0)
    elif key == POWER and not on:
        await call.turn_off()
    else:
        await call.set(key, on)


async def _switch_dimming(call: UserCall, on: bool) -> None:
    if on:
        call.display.dimming.turn_on(keep_hold=call.scene.has_hold)
    else:
        call.display.dimming.turn_off()


SWITCHES = (
    *describe(
        SwitchRow,
        Kind.SWITCH,
        lambda about: {
            "is_on_fn": lambda display: display.value(about.key),
            "switch_fn": partial(_switch_setting, about.key),
        },
    ),
    SwitchRow(
        key=AUTOMATIC_DIMMING,
        entity_category=EntityCategory.CONFIG,
        is_on_fn=lambda display: display.dimming.is_on,
        switch_fn=_switch_dimming,
        attributes_fn=lambda screen: {ATTR_HELD: screen.display.status.held},
        **DIMMING,
    ),
    SwitchRow(
        key=NIGHT_VISION,
        entity_category=EntityCategory.CONFIG,
        is_on_fn=lambda display: display.night_vision.is_on,
        switch_fn=lambda call, on: call.display.night_vision.set(on=on),
        **NIGHT_COLORS,
    ),
    SwitchRow(
        key=KEEP_SETTINGS,
        entity_category=EntityCategory.CONFIG,
        needs_monitor=False,
        is_on_fn=lambda display: display.status.wishes.keeping,
        switch_fn=lambda call, on: call.monitor.keep_settings(on=on),
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewSwitch, SWITCHES)


class DigitalViewSwitch(DigitalViewEntity, SwitchEntity):
    """One switch."""

    entity_description: SwitchRow

    def __init__(self, screen: ScreenCoordinator, description: SwitchRow) -> None:
        super().__init__(screen, description)
        # Without a category, "turn on" for a whole area would mute or freeze a monitor.
        is_lamp = description.key == BACKLIGHT_POWER and screen.config.is_room_light
        self._attr_entity_category = None if is_lamp else EntityCategory.CONFIG

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        if self.entity_description.entity_category is None:
            # The switch may have been exposed by default, at a time when it had no
            # category.
            async_hide_from_assistants(self, hide=self.entity_category is not None)

    @property
    @override
    def is_on(self) -> bool | None:
        value = self.entity_description.is_on_fn(self.display)
        return None if value is None else bool(value)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        async with self.call() as call:
            await self.entity_description.switch_fn(call, True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        async with self.call() as call:
            await self.entity_description.switch_fn(call, False)
