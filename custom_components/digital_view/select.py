"""Settings that are one of several options, and the presets."""

import asyncio
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import AUTOMATIC_DIMMING, PRESET
from .coordinator import DigitalViewConfigEntry
from .digitalview import Kind
from .entity import (
    DigitalViewEntity,
    MonitorEntity,
    async_add_monitor_entities,
    describe,
)
from .inputs import INPUT
from .scenes.passed_over import PASSED_OVER, has_on
from .scenes.singles import single_settings

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SELECTS = describe(SelectEntityDescription, Kind.CHOICE)
# With a category, the scene editor leaves it out.
PRESETS = SelectEntityDescription(key=PRESET, entity_category=EntityCategory.CONFIG)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewSelect, SELECTS
    )
    async_add_monitor_entities(hass, entry, async_add_entities, PresetSelect, [PRESETS])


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


class PresetSelect(MonitorEntity, SelectEntity):
    """Applies a preset, and shows the one that the monitor still matches."""

    @property
    @override
    def options(self) -> list[str]:
        return self.display.presets.names

    @property
    @override
    def current_option(self) -> str | None:
        return self.display.presets.current

    @override
    async def async_select_option(self, option: str) -> None:
        scenes = self.hass.data[PASSED_OVER]
        scene = scenes.scene_with(self._context, self.entity_id, option)
        singles = single_settings(scene, self.siblings) - {PRESET}
        with self.coordinator.command() as display:
            preset = display.presets.get(option)
            switch = self.coordinator.entity_id_of(Platform.SWITCH, AUTOMATIC_DIMMING)
            automatic = has_on(scene, switch) and display.dimming.is_on
            if automatic and "backlight" in preset.keys:
                display.dimming.turn_on()  # As with a level in the scene, a hold ends.
            # The scene has judged these by an input or a white that is about to go.
            dependents = {
                dependent
                for key in filter(display.has, preset.keys)
                for dependent in display.feature(key).dependents
            }
            await asyncio.gather(
                display.presets.apply(preset, leave=singles),
                self.async_make_up_for(option, dependents),
            )
