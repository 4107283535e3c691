"""Things that the monitor does once."""

from contextlib import nullcontext
from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .digitalview import Display, Kind
from .entity import (
    DigitalViewEntity,
    DimmingEntity,
    MonitorEntity,
    async_add_monitor_entities,
    describe,
)

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

IDENTIFY = ButtonEntityDescription(
    key="identify", device_class=ButtonDeviceClass.IDENTIFY
)
RESUME = ButtonEntityDescription(key="resume_dimming")
BUTTONS = describe(ButtonEntityDescription, Kind.ACTION)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    kinds: dict[str, type[DigitalViewEntity]] = {
        IDENTIFY.key: IdentifyButton,
        RESUME.key: ResumeButton,
    }
    buttons = (*BUTTONS, IDENTIFY, RESUME)
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewButton, buttons, kinds
    )


class DigitalViewButton(DigitalViewEntity, ButtonEntity):
    """One action."""

    @override
    async def async_press(self) -> None:
        async with self.command() as display:
            key, resets = self.setting, self.feature.about.overwrites
            async with display.presets.before_reset(key) if resets else nullcontext():
                await display.press(key)


class IdentifyButton(MonitorEntity, ButtonEntity):
    """Blinks the screen."""

    @classmethod
    @override
    def exists(cls, display: Display, description: EntityDescription) -> bool:
        return bool(display.blinker.levels)

    @override
    async def async_press(self) -> None:
        async with self.command() as display:
            await display.blinker.blink()


class ResumeButton(DimmingEntity, ButtonEntity):
    """Ends a hold."""

    @override
    async def async_press(self) -> None:
        async with self.command() as display:
            display.dimming.resume()
