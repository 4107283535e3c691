"""Settings that are one of several options, and the presets."""

import asyncio
from typing import Any, override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import (
    ATTR_GUESSED,
    BACKLIGHT,
    CLASS_GROUP,
    CLASS_MONITOR,
    COLOR_MODE,
    NIGHT_VISION,
    PRESET,
    UNSURE_CHOICES,
)
from .digitalview import Display, Kind
from .entity import (
    FeatureEntity,
    MonitorEntity,
    NightVisionEntity,
    async_add_monitor_entities,
    describe,
)
from .screen import ScreenConfigEntry

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SELECTS = describe(SelectEntityDescription, Kind.CHOICE)
# With a category, the scene editor leaves it out.
PRESETS = SelectEntityDescription(key=PRESET, entity_category=EntityCategory.CONFIG)
_NORMAL = "normal"
# The scene editor takes only what has no category. A switch without one would be
# turned on with its area, so night vision is a select too.
COLORS = SelectEntityDescription(key=COLOR_MODE, options=[_NORMAL, NIGHT_VISION])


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
    async_add_monitor_entities(hass, entry, async_add_entities, ColorSelect, [COLORS])


class DigitalViewSelect(FeatureEntity, SelectEntity):
    """One choice."""

    @property
    @override
    def options(self) -> list[str]:
        return self.coordinator.choices(self.setting).options

    @property
    @override
    def current_option(self) -> str | None:
        return self.coordinator.choices(self.setting).current

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        if not (self.setting in UNSURE_CHOICES and self.coordinator.config.is_guessed):
            return None
        names = self.coordinator.choices(self.setting).names.values()
        return {ATTR_GUESSED: not {*self.options} <= {*names}}

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_choose(self.coordinator.choices(self.setting).key(option))


class ColorSelect(NightVisionEntity, SelectEntity):
    """The normal colors, or night vision."""

    @property
    @override
    def current_option(self) -> str:
        return NIGHT_VISION if self.display.night_vision.is_on else _NORMAL

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_set_red(on=option == NIGHT_VISION)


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
        presets = self.display.status.presets
        if (last := presets.last) is None:
            return None
        own = {"last_chosen": last, "differences": list(presets.differences)}
        return own | self.passed_over(PRESET)

    @override
    async def async_select_option(self, option: str) -> None:
        async with self.command():
            scene, display = self.scene, self.display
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
