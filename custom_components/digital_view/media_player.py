"""The monitor as a whole: power, volume, mute and source."""

import asyncio
from typing import Any, override

from homeassistant.components.media_player import (
    ATTR_INPUT_SOURCE,
    ATTR_MEDIA_VOLUME_LEVEL,
    ATTR_MEDIA_VOLUME_MUTED,
    MediaPlayerDeviceClass,
    MediaPlayerEntity,
    MediaPlayerEntityDescription,
    MediaPlayerEntityFeature,
    MediaPlayerState,
)
from homeassistant.const import ATTR_STATE
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import ATTR_SNAPSHOT, INPUT, POWER, VOLUME_STEP
from .entity import PoweredEntity, async_add_monitor_entities
from .groups.coordinator import GroupCoordinator
from .groups.snapshots import Restoration, take_snapshot
from .screen import ScreenConfigEntry
from .storage.entry import is_group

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
    kind = GroupMediaPlayer if is_group(entry) else DigitalViewMediaPlayer
    async_add_monitor_entities(hass, entry, async_add_entities, kind, [PLAYER])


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


class GroupMediaPlayer(DigitalViewMediaPlayer):
    """A command reaches every member, but a scene gives each back what it had."""

    coordinator: GroupCoordinator
    _unrecorded_attributes = frozenset({ATTR_SNAPSHOT})

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        state = self.state
        shown = {
            ATTR_STATE: state and state.value,
            ATTR_INPUT_SOURCE: self.source,
            ATTR_MEDIA_VOLUME_LEVEL: self.volume_level,
            ATTR_MEDIA_VOLUME_MUTED: self.is_volume_muted,
        }
        snapshot = {ATTR_SNAPSHOT: take_snapshot(self.coordinator, shown)}
        return snapshot | self.passed_over(POWER, "text", *_FEATURES)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        if not (scene := self.scene):
            await self.async_wake()
            return
        # A scene always makes this call, so it does what has no call of its own.
        async with self.command():
            restoration = Restoration(self.coordinator, self._context)
            display = self.display
            await asyncio.gather(
                self.async_wake(but=restoration.were_off),
                scene.async_restore_dimming(
                    is_on=display.dimming.is_on, held=display.status.held
                ),
            )
            await restoration.async_levels()
            if INPUT not in scene.settings:
                await restoration.async_setting(INPUT, ATTR_INPUT_SOURCE, None)
                await restoration.async_presets()
            await restoration.async_turn_off()

    @override
    async def async_select_source(self, source: str) -> None:
        restoration = Restoration(self.coordinator, self._context)
        await super().async_select_source(source)
        if self.scene:  # A picture belongs to its input, so the preset comes after it.
            async with self.command():
                await restoration.async_presets()

    @override
    async def async_set_volume_level(self, volume: float) -> None:
        await self._async_set("volume", ATTR_MEDIA_VOLUME_LEVEL, round(volume * 100))

    @override
    async def async_mute_volume(self, mute: bool) -> None:
        await self._async_set("mute", ATTR_MEDIA_VOLUME_MUTED, mute)

    async def _async_set(self, key: str, attribute: str, value: int) -> None:
        restoration = Restoration(self.coordinator, self._context)
        async with self.command():
            if not await restoration.async_setting(key, attribute, value):
                await self.display.set(key, value)
