"""The monitor as a whole: power, volume, mute and source."""

import asyncio
from typing import override

from homeassistant.components.media_player import (
    MediaPlayerDeviceClass,
    MediaPlayerEntity,
    MediaPlayerEntityDescription,
    MediaPlayerEntityFeature,
    MediaPlayerState,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import INPUT, VOLUME_STEP
from .entity import PoweredEntity, async_add_monitor_entities
from .screen import ScreenConfigEntry

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

PLAYER = MediaPlayerEntityDescription(
    key="media_player", name=None, device_class=MediaPlayerDeviceClass.TV
)

_FEATURES = {
    "volume": MediaPlayerEntityFeature.VOLUME_SET
    | MediaPlayerEntityFeature.VOLUME_STEP,
    "mute": MediaPlayerEntityFeature.VOLUME_MUTE,
    INPUT: MediaPlayerEntityFeature.SELECT_SOURCE,
}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewMediaPlayer, [PLAYER]
    )


class DigitalViewMediaPlayer(PoweredEntity, MediaPlayerEntity):
    """The entity that is named after the device."""

    _attr_name = None

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return (*super().shown, *_FEATURES)

    @property
    @override
    def supported_features(self) -> MediaPlayerEntityFeature:
        features = MediaPlayerEntityFeature(0)
        if self.display.power_key:
            features |= (
                MediaPlayerEntityFeature.TURN_ON | MediaPlayerEntityFeature.TURN_OFF
            )
        for key, feature in _FEATURES.items():
            if self.display.has(key):
                features |= feature
        return features

    @property
    @override
    def state(self) -> MediaPlayerState | None:
        if (on := self.powered) is None:
            return None
        return MediaPlayerState.ON if on else MediaPlayerState.OFF

    @property
    @override
    def volume_level(self) -> float | None:
        percent = self.display.value("volume")
        return percent / 100 if isinstance(percent, int) else None

    @property
    @override
    def is_volume_muted(self) -> bool | None:
        return None if (muted := self.display.value("mute")) is None else bool(muted)

    @property
    @override
    def source(self) -> str | None:
        return self.coordinator.choices(INPUT).current

    @property
    @override
    def source_list(self) -> list[str] | None:
        return (
            self.coordinator.choices(INPUT).options if self.display.has(INPUT) else None
        )

    @override
    async def async_set_volume_level(self, volume: float) -> None:
        async with self.command():
            await self.display.set("volume", round(volume * 100))

    @override
    async def async_volume_up(self) -> None:
        async with self.command():
            await self.display.move("volume", VOLUME_STEP)

    @override
    async def async_volume_down(self) -> None:
        async with self.command():
            await self.display.move("volume", -VOLUME_STEP)

    @override
    async def async_mute_volume(self, mute: bool) -> None:
        async with self.command():
            await self.display.set("mute", mute)

    @override
    async def async_select_source(self, source: str) -> None:
        scene, display = self.scene, self.display
        changes = source != self.source and display.has(INPUT)
        dependents = display.dependents(INPUT) if scene and changes else []
        async with self.command():
            await asyncio.gather(
                self.coordinator.choices(INPUT).async_select(source),
                scene.async_make_up_for(dependents),
            )
