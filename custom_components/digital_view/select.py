"""Settings that are one of several options, and the presets."""

import asyncio
from typing import Any, override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import BACKLIGHT, CLASS_GROUP, CLASS_MONITOR, PRESET
from .digitalview import Display, Kind
from .entity import FeatureEntity, MonitorEntity, async_add_monitor_entities, describe
from .inputs import INPUT
from .screen import ScreenConfigEntry

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SELECTS = describe(SelectEntityDescription, Kind.CHOICE)
# With a category, the scene editor leaves it out.
PRESETS = SelectEntityDescription(key=PRESET, entity_category=EntityCategory.CONFIG)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewSelect, SELECTS
    )
    async_add_monitor_entities(hass, entry, async_add_entities, PresetSelect, [PRESETS])


class DigitalViewSelect(FeatureEntity, SelectEntity):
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
        await self.async_choose(key)


class PresetSelect(MonitorEntity, SelectEntity):
    """Applies a preset, and shows the one that the monitor still matches."""

    _unrecorded_attributes = frozenset({"differences"})

    @property
    @override
    def device_class(self) -> str:
        # Every monitor and every group has this entity.
        return CLASS_MONITOR if isinstance(self.display, Display) else CLASS_GROUP

    @property
    @override
    def options(self) -> list[str]:
        return self.display.presets.names

    @property
    @override
    def current_option(self) -> str | None:
        return self.display.presets.current

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        presets = self.display.presets
        if (last := presets.last) is None:
            return None
        return {"last_chosen": last, "differences": presets.differences}

    @override
    async def async_select_option(self, option: str) -> None:
        scene, display = self.scene, self.display
        async with self.command():
            if not isinstance(display, Display):
                await display.presets.recall(option)
                return
            preset = display.presets.get(option)
            if scene.has_dimming and display.dimming.is_on and BACKLIGHT in preset.keys:
                display.dimming.resume()  # As with a level in the scene, a hold ends.
            # The scene has judged these by an input or a white that is about to go.
            dependents = {one for key in preset.keys for one in display.dependents(key)}
            await asyncio.gather(
                display.presets.apply(preset, leave=scene.settings - {PRESET}),
                scene.async_make_up_for(dependents),
            )
