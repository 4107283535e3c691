"""Settings that are on or off."""

from functools import partial
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .entity import DigitalViewEntity, async_add_monitor_entities

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_Setup = partial(
    SwitchEntityDescription,
    entity_category=EntityCategory.CONFIG,
    entity_registry_enabled_default=False,
)

SWITCHES = (
    SwitchEntityDescription(key="mute"),
    SwitchEntityDescription(
        key="backlight_power", entity_registry_enabled_default=False
    ),
    SwitchEntityDescription(key="freeze", entity_registry_enabled_default=False),
    _Setup(key="osd_lock", entity_registry_enabled_default=True),
    _Setup(key="test_pattern"),
    _Setup(key="front_knob_lock"),
    _Setup(key="backlight_invert"),
    _Setup(key="light_sensor"),
    _Setup(key="osd_transparency"),
    _Setup(key="auto_source_seek"),
    _Setup(key="auto_power_off"),
    _Setup(key="pip_auto_off"),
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
