"""The monitor as a whole: power, volume, mute and source."""

import asyncio
from dataclasses import dataclass, replace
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

from .const import ATTR_SNAPSHOT, INPUT, PLAYER, POWER, VOLUME_STEP
from .coordinator import DigitalViewConfigEntry
from .entity import DigitalViewEntity, DigitalViewEntityDescription, async_add_rows
from .groups.coordinator import GroupCoordinator
from .groups.snapshots import MemberScene, take_snapshot

# The library queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_FEATURES = {
    "volume": MediaPlayerEntityFeature.VOLUME_SET
    | MediaPlayerEntityFeature.VOLUME_STEP,
    "mute": MediaPlayerEntityFeature.VOLUME_MUTE,
    INPUT: MediaPlayerEntityFeature.SELECT_SOURCE,
}


@dataclass(frozen=True, kw_only=True)
class MediaPlayerRow(DigitalViewEntityDescription, MediaPlayerEntityDescription):
    """The one entity of this platform."""


_MONITOR = MediaPlayerRow(
    key=PLAYER.key,
    name=None,
    device_class=MediaPlayerDeviceClass.TV,
    shows=(POWER, *_FEATURES),
)
_GROUP = replace(
    _MONITOR, for_monitors=False, for_groups=True, topics=(POWER, "text", *_FEATURES)
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewMediaPlayer, [_MONITOR])
    async_add_rows(entry, async_add_entities, GroupMediaPlayer, [_GROUP])


class DigitalViewMediaPlayer(DigitalViewEntity, MediaPlayerEntity):
    """The entity that is named after the device."""

    entity_description: MediaPlayerRow
    _attr_name = None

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
        if (on := self.display.is_on) is None:
            return None
        return MediaPlayerState.ON if on else MediaPlayerState.OFF

    @property
    @override
    def volume_level(self) -> float | None:
        percent = self.display.status.values.get("volume")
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
    async def async_turn_on(self, **kwargs: Any) -> None:
        async with self.call() as call:
            await call.wake()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        async with self.call() as call:
            await call.turn_off()

    @override
    async def async_set_volume_level(self, volume: float) -> None:
        async with self.call() as call:
            await call.display.set("volume", round(volume * 100))

    @override
    async def async_volume_up(self) -> None:
        async with self.call() as call:
            await call.display.move("volume", VOLUME_STEP)

    @override
    async def async_volume_down(self) -> None:
        async with self.call() as call:
            await call.display.move("volume", -VOLUME_STEP)

    @override
    async def async_mute_volume(self, mute: bool) -> None:
        async with self.call() as call:
            await call.display.set("mute", mute)

    @override
    async def async_select_source(self, source: str) -> None:
        async with self.call() as call:
            await call.choose(INPUT, source)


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
        return {**snapshot, **super().extra_state_attributes}

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        async with self.call() as call:
            if not (scene := call.scene):
                await call.wake()
                return
            # A scene always makes this call, so it does what has no call of its own.
            members, display = MemberScene(self.coordinator, call), self.display
            await asyncio.gather(
                call.wake(but=members.were_off),
                scene.async_restore_dimming(
                    is_on=display.dimming.is_on, held=display.status.held
                ),
            )
            await members.async_levels()
            if INPUT not in scene.settings:
                await members.async_setting(INPUT, ATTR_INPUT_SOURCE, None)
                await members.async_presets()
            await members.async_turn_off()

    @override
    async def async_select_source(self, source: str) -> None:
        async with self.call() as call:
            members = MemberScene(self.coordinator, call)
            await call.choose(INPUT, source)
            # A picture belongs to its input, so a scene's preset comes after that.
            await members.async_presets()

    @override
    async def async_set_volume_level(self, volume: float) -> None:
        await self._async_set("volume", ATTR_MEDIA_VOLUME_LEVEL, round(volume * 100))

    @override
    async def async_mute_volume(self, mute: bool) -> None:
        await self._async_set("mute", ATTR_MEDIA_VOLUME_MUTED, mute)

    async def _async_set(self, key: str, attribute: str, value: int) -> None:
        async with self.call() as call:
            members = MemberScene(self.coordinator, call)
            if not await members.async_setting(key, attribute, value):
                await call.display.set(key, value)
