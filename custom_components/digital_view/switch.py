"""Settings that are on or off."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import AUTOMATIC_DIMMING
from .coordinator import DigitalViewConfigEntry
from .digitalview import Kind
from .entity import (
    DigitalViewEntity,
    DimmingEntity,
    async_add_monitor_entities,
    describe,
)

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SWITCHES = describe(SwitchEntityDescription, Kind.SWITCH)
DIMMING = SwitchEntityDescription(
    key=AUTOMATIC_DIMMING, entity_category=EntityCategory.CONFIG
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewSwitch, SWITCHES
    )
    async_add_monitor_entities(
        hass, entry, async_add_entities, DimmingSwitch, [DIMMING]
    )


class DigitalViewSwitch(DigitalViewEntity, SwitchEntity):
    """One toggle."""

    @property
    @override
    def is_on(self) -> bool | None:
        return None if (value := self.reading) is None else bool(value)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.async_set(True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_set(False)


class DimmingSwitch(DimmingEntity, SwitchEntity):
    """Automatic dimming."""

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        # It has to see a person's change, also if the light is disabled.
        return (*super().shown, self.setting)

    @property
    @override
    def is_on(self) -> bool:
        return self.display.dimming.is_on

    @property
    @override
    def extra_state_attributes(self) -> dict[str, bool]:
        return {"held": self.display.dimming.held}

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        with self.coordinator.command() as display:
            display.dimming.turn_on()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        with self.coordinator.command() as display:
            display.dimming.turn_off()
