"""Settings that are on or off."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import (
    ATTR_HELD,
    AUTOMATIC_DIMMING,
    BACKLIGHT_POWER,
    KEEP_SETTINGS,
    NIGHT_VISION,
)
from .coordinator import MonitorCoordinator
from .digitalview import Kind
from .entity import (
    BacklightEntity,
    DigitalViewEntity,
    DimmingEntity,
    FeatureEntity,
    NightVisionEntity,
    OwnEntity,
    async_add_monitor_entities,
    describe,
)
from .screen import ScreenConfigEntry, ScreenCoordinator
from .voice.exposure import async_hide_from_assistants

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SWITCHES = describe(SwitchEntityDescription, Kind.SWITCH)
OUR_SWITCHES = tuple(
    SwitchEntityDescription(key=key, entity_category=EntityCategory.CONFIG)
    for key in (AUTOMATIC_DIMMING, NIGHT_VISION, KEEP_SETTINGS)
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    kinds: dict[str, type[DigitalViewEntity]] = {
        BACKLIGHT_POWER: BacklightSwitch,
        "power": PowerSwitch,
        AUTOMATIC_DIMMING: DimmingSwitch,
        NIGHT_VISION: NightVisionSwitch,
        KEEP_SETTINGS: KeepSwitch,
    }
    switches = (*SWITCHES, *OUR_SWITCHES)
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewSwitch, switches, kinds
    )


class DigitalViewSwitch(FeatureEntity, SwitchEntity):
    """One toggle."""

    def __init__(
        self, coordinator: ScreenCoordinator, description: SwitchEntityDescription
    ) -> None:
        super().__init__(coordinator, description)
        # Without a category, "turn on" for a whole area would mute or freeze a monitor.
        is_lamp = (
            description.key == BACKLIGHT_POWER and coordinator.config.is_room_light
        )
        self._attr_entity_category = None if is_lamp else EntityCategory.CONFIG

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        if self.entity_description.entity_category is None:
            # It may have been exposed by default, at a time when it had no category.
            async_hide_from_assistants(self, hide=self.entity_category is not None)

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


class BacklightSwitch(DigitalViewSwitch, BacklightEntity):
    """The backlight as on or off."""

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        if self.display.backlight.exists:
            await self.async_dim(None)
        else:
            await super().async_turn_on()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        if self.display.backlight.exists:
            await self.async_dim(0)
        else:
            await super().async_turn_off()


class PowerSwitch(DigitalViewSwitch):
    """On, or standby."""

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        async with self.command():
            await self.display.turn_off(restoring=bool(self.scene))


class NightVisionSwitch(NightVisionEntity, SwitchEntity):
    """Night vision as on or off."""

    @property
    @override
    def is_on(self) -> bool:
        return self.display.night_vision.is_on

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.async_set_red(on=True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_set_red(on=False)


class DimmingSwitch(DimmingEntity, SwitchEntity):
    """Automatic dimming."""

    @property
    @override
    def is_on(self) -> bool:
        return self.display.dimming.is_on

    @property
    @override
    def extra_state_attributes(self) -> dict[str, bool]:
        return {ATTR_HELD: self.display.status.held}

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        async with self.command():
            self.display.dimming.turn_on(keep_hold=self.scene.has_hold)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        async with self.command():
            self.display.dimming.turn_off()


class KeepSwitch(OwnEntity, SwitchEntity):
    """Undoes changes at the monitor."""

    coordinator: MonitorCoordinator

    @property
    @override
    def is_on(self) -> bool:
        return self.display.status.wishes.keeping

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        async with self.command():
            await self.coordinator.display.keep_settings(on=True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        async with self.command():
            await self.coordinator.display.keep_settings(on=False)
