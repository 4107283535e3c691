"""Settings that are on or off."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import ATTR_HELD, AUTOMATIC_DIMMING, KEEP_SETTINGS, NIGHT_VISION
from .digitalview import Display, Kind
from .entity import (
    BacklightEntity,
    DigitalViewEntity,
    DimmingEntity,
    FeatureEntity,
    MonitorEntity,
    OwnEntity,
    async_add_monitor_entities,
    describe,
)
from .screen import Screen, ScreenConfigEntry

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

SWITCHES = describe(SwitchEntityDescription, Kind.SWITCH)
# With a category, an action on a whole area passes them over.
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
        "backlight_power": BacklightSwitch,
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
            await self.display.backlight.sleep(restoring=bool(self.scene))


class NightVisionSwitch(MonitorEntity, SwitchEntity):
    """The red picture. Unlike the light's effect, it never lights the screen."""

    @classmethod
    @override
    def exists(cls, display: Screen, description: EntityDescription) -> bool:
        return display.night_vision.exists

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return (NIGHT_VISION, *self.display.night_vision.sources)

    @property
    @override
    def is_on(self) -> bool:
        return self.display.night_vision.is_on

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        async with self.command():
            await self.display.night_vision.set(on=True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        async with self.command():
            await self.display.night_vision.set(on=False)


class DimmingSwitch(DimmingEntity, SwitchEntity):
    """Automatic dimming."""

    @property
    @override
    def is_on(self) -> bool:
        return self.display.dimming.is_on

    @property
    @override
    def extra_state_attributes(self) -> dict[str, bool]:
        return {ATTR_HELD: self.display.dimming.held}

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

    display: Display

    @property
    @override
    def is_on(self) -> bool:
        return self.display.keep.is_on

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        async with self.command():
            await self.display.keep.turn_on()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        async with self.command():
            self.display.keep.turn_off()
