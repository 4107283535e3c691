"""Things that the monitor does once."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .digitalview.internal import Kind
from .entity import (
    DIMMING,
    DigitalViewEntity,
    DigitalViewEntityDescription,
    async_add_rows,
    describe,
)
from .user_call import UserCall

# The library queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class ButtonRow(DigitalViewEntityDescription, ButtonEntityDescription):
    """One kind of button."""

    press_fn: Callable[[UserCall], Awaitable[None] | None]


BUTTONS = (
    *describe(
        ButtonRow,
        Kind.ACTION,
        lambda about: {"press_fn": lambda call: call.monitor.press(about.key)},
    ),
    ButtonRow(
        key="identify",
        device_class=ButtonDeviceClass.IDENTIFY,
        exists_fn=lambda display: bool(display.blinker.levels),
        for_groups=True,
        press_fn=lambda call: call.display.blinker.blink(),
    ),
    ButtonRow(
        key="resume_dimming",
        press_fn=lambda call: call.display.dimming.resume(),
        **DIMMING,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewButton, BUTTONS)


class DigitalViewButton(DigitalViewEntity, ButtonEntity):
    """One button."""

    entity_description: ButtonRow

    @override
    async def async_press(self) -> None:
        async with self.call() as call:
            if pressing := self.entity_description.press_fn(call):
                await pressing
