"""Things that the monitor does once."""

from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .digitalview import Kind
from .entity import (
    DigitalViewEntity,
    DimmingEntity,
    FeatureEntity,
    MonitorEntity,
    async_add_monitor_entities,
    describe,
)
from .screen import Screen, ScreenConfigEntry

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

IDENTIFY = ButtonEntityDescription(
    key="identify", device_class=ButtonDeviceClass.IDENTIFY
)
RESUME = ButtonEntityDescription(key="resume_dimming")
BUTTONS = describe(ButtonEntityDescription, Kind.ACTION)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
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


class DigitalViewButton(FeatureEntity, ButtonEntity):
    """One action."""

    @override
    async def async_press(self) -> None:
        async with self.command():
            await self.display.press(self.setting)


class IdentifyButton(MonitorEntity, ButtonEntity):
    """Blinks the screen."""

    @classmethod
    @override
    def exists(cls, display: Screen, description: EntityDescription) -> bool:
        return bool(display.blinker.levels)

    @override
    async def async_press(self) -> None:
        async with self.command():
            await self.display.blinker.blink()


class ResumeButton(DimmingEntity, ButtonEntity):
    """Ends a hold."""

    @override
    async def async_press(self) -> None:
        async with self.command():
            self.display.dimming.resume()
