"""Settings that are one of several options."""

from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .digitalview import Kind
from .entity import DigitalViewEntity, async_add_monitor_entities, describe
from .inputs import INPUT

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SELECTS = describe(SelectEntityDescription, Kind.CHOICE)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewSelect, SELECTS
    )


class DigitalViewSelect(DigitalViewEntity, SelectEntity):
    """One choice."""

    @property
    @override
    def options(self) -> list[str]:
        if self.setting == INPUT:
            return self.coordinator.inputs.options
        return self.display.options(self.setting)

    @property
    @override
    def current_option(self) -> str | None:
        if self.setting == INPUT:
            return self.coordinator.inputs.current
        return value if isinstance(value := self.reading, str) else None

    @override
    async def async_select_option(self, option: str) -> None:
        named = self.setting == INPUT
        key = self.coordinator.inputs.key(option) if named else option
        await self.async_choose(self.feature, option, key)
