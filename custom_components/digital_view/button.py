"""Things that the monitor does once."""

from functools import partial
from typing import override

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import DigitalViewConfigEntry
from .entity import DigitalViewEntity, async_add_monitor_entities

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_Setup = partial(ButtonEntityDescription, entity_category=EntityCategory.CONFIG)
_Extra = partial(_Setup, entity_registry_enabled_default=False)

BUTTONS = (
    _Setup(key="auto_setup"),
    _Setup(key="close_menu"),
    _Extra(key="show_volume_indicator"),
    _Extra(key="show_backlight_indicator"),
    _Extra(key="swap_pip"),
    # These can spoil or wipe a set-up, or lock the monitor's own keys.
    _Extra(key="auto_calibration"),
    _Extra(key="factory_reset"),
    _Extra(key="save_user_defaults"),
    _Extra(key="load_user_defaults"),
    _Extra(key="toggle_osd_lock"),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewButton, BUTTONS
    )


class DigitalViewButton(DigitalViewEntity, ButtonEntity):
    """One action."""

    @override
    async def async_press(self) -> None:
        with self.coordinator.command() as display:
            await display.press(self.setting)
