"""Settings that are one of several options."""

from functools import partial
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .entity import DigitalViewEntity, async_add_monitor_entities
from .inputs import INPUT

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_Picture = partial(SelectEntityDescription, entity_category=EntityCategory.CONFIG)
_Setup = partial(_Picture, entity_registry_enabled_default=False)

SELECTS = (
    SelectEntityDescription(key="scaling_mode"),
    SelectEntityDescription(key=INPUT),
    _Picture(key="color_temperature"),
    _Picture(key="orientation"),
    _Setup(key="hotkey_1"),
    _Setup(key="hotkey_2"),
    _Setup(key="backlight_drive"),
    _Setup(key="gamma"),
    _Setup(key="layout"),
    _Setup(key="pip_size"),
    _Setup(key="pip_source"),
    _Setup(key="sizing"),
    _Setup(key="wide_mode"),
    _Setup(key="osd_language"),
    _Setup(key="power_up_state"),
)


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
        await self.async_set(self.coordinator.inputs.key(option) if named else option)
