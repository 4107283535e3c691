"""Settings that are on or off."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .digitalview import Kind
from .entity import DigitalViewEntity, async_add_monitor_entities, describe

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SWITCHES = describe(SwitchEntityDescription, Kind.SWITCH)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewSwitch, SWITCHES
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
