"""What all platforms share."""

import asyncio
from collections.abc import AsyncIterator, Callable, Collection, Mapping, Sequence
from contextlib import asynccontextmanager
import logging
from typing import Any, override

from homeassistant.const import EntityCategory, Platform
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import (
    AddConfigEntryEntitiesCallback,
    async_get_current_platform,
)
from homeassistant.helpers.group import IntegrationSpecificGroup
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import (
    ATTR_PASSED_OVER,
    AUTOMATIC_DIMMING,
    BACKLIGHT,
    BACKLIGHT_REASON,
    CONF_MEMBERS,
    LOGGER,
    NIGHT_VISION,
)
from .coordinator import MonitorCoordinator
from .digitalview import (
    CATALOG,
    About,
    Display,
    Feature,
    Kind,
    NoReplyError,
    Tier,
    Value,
)
from .groups.coordinator import GroupCoordinator
from .scenes import Scene, is_being_set, running_scene
from .screen import LIGHT, PLAYER, Control, Screen, ScreenConfigEntry, ScreenCoordinator

# Whether a tier's entities have a category, and whether they are enabled at first.
_TIERS = {
    Tier.MAIN: (False, True),
    Tier.EXTRA: (False, False),
    Tier.SETUP: (True, True),
    Tier.EXPERT: (True, False),
}


def describe[D: EntityDescription](
    description: type[D],
    kind: Kind,
    details: Callable[[About], Mapping[str, Any]] = lambda _: {},
) -> tuple[D, ...]:
    """Return a description for each feature of a kind that is offered by itself."""
    read_only = kind in (Kind.READING, Kind.FLAG)
    category = EntityCategory.DIAGNOSTIC if read_only else EntityCategory.CONFIG
    return tuple(
        description(
            key=about.key,
            entity_category=category if has_category else None,
            entity_registry_enabled_default=enabled,
            **details(about),
        )
        for about in CATALOG.values()
        if about.kind is kind and about.tier in _TIERS
        for has_category, enabled in [_TIERS[about.tier]]
    )


class DigitalViewEntity(CoordinatorEntity[ScreenCoordinator]):
    """An entity of a monitor or a group, which shows the setting with its own key."""

    _attr_has_entity_name = True

    def __init__(
        self, coordinator: ScreenCoordinator, description: EntityDescription
    ) -> None:
        self.entity_description = description
        self.coordinator = coordinator
        self.setting = self.setting_for(description)
        super().__init__(coordinator, self.shown)
        self._attr_translation_key = description.key
        self._attr_unique_id = coordinator.config.unique_id(description.key)
        is_main = description.key in (LIGHT.key, PLAYER.key)
        if is_main and isinstance(coordinator, GroupCoordinator):
            members = coordinator.config.options[CONF_MEMBERS]
            unique_ids = [f"{member}_{description.key}" for member in members]
            self.group = IntegrationSpecificGroup(self, unique_ids)

    @property
    def display(self) -> Screen:
        """Return the library's side. Within `command`, its calls are the caller's."""
        return self.coordinator.display

    @property
    @override
    def device_info(self) -> DeviceInfo:
        return self.coordinator.device_info

    @classmethod
    def setting_for(cls, description: EntityDescription) -> str:
        """Return the library's key for a description."""
        return description.key

    @classmethod
    def exists(cls, display: Screen, description: EntityDescription) -> bool:
        """Tell whether a monitor has this entity."""
        return display.has_answered(cls.setting_for(description))

    @property
    def shown(self) -> tuple[str, ...]:
        """Return the settings to poll while it is enabled."""
        return (self.setting,)

    @property
    @override
    def suggested_object_id(self) -> str | None:
        # Entity ids end in the key, whatever the language and the name.
        return super().suggested_object_id and self.entity_description.key

    @property
    @override
    def available(self) -> bool:
        return self.display.is_available(self.setting)

    @property
    @override
    def assumed_state(self) -> bool:
        return self.display.is_assumed(self.setting)

    def passed_over(self, *topics: str) -> dict[str, Any]:
        """Return the attribute that names a group's members that lack something."""
        group = self.coordinator
        names = isinstance(group, GroupCoordinator) and group.passed_over(topics)
        return {ATTR_PASSED_OVER: names} if names else {}

    @property
    def scene(self) -> Scene:
        """Return the scene that is calling it, as far as that is about its monitor."""
        held = running_scene(self.hass, self._context)
        return Scene(self.hass, self._context, held, self.siblings if held else [])

    @property
    def siblings(self) -> list[er.RegistryEntry]:
        """Return the enabled entities of its monitor."""
        assert self.device_entry
        return er.async_entries_for_device(
            er.async_get(self.hass), self.device_entry.id
        )

    @asynccontextmanager
    async def command(self) -> AsyncIterator[None]:
        """Surround a call of this entity, and translate its errors."""
        control = Control(self.platform.domain, self.entity_description.key)
        async with self.coordinator.command(self._context, control):
            yield

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        changed = self.coordinator.changed
        if changed is not None and changed.isdisjoint(self.shown):
            return
        # Home Assistant would blame the last call of this entity, for five seconds.
        own, cause = self._context, self.coordinator.data.caller.context
        self.async_set_context(cause if isinstance(cause, Context) else Context())
        with self.display.host.guard():  # Or a fault would be logged at every change.
            self.async_write_ha_state()
        self._context = own
        self.coordinator.feedback.changed(self.entity_id)

    @override
    async def async_update(self) -> None:
        for key in self.shown:
            self.display.read_again(key)
        await super().async_update()


class FeatureEntity(DigitalViewEntity):
    """An entity that only a monitor has."""

    coordinator: MonitorCoordinator

    def __init__(
        self, coordinator: ScreenCoordinator, description: EntityDescription
    ) -> None:
        super().__init__(coordinator, description)
        if any(command.key == self.setting for command in self.display.model.rare):
            self._attr_entity_registry_enabled_default = False

    @property
    @override
    def display(self) -> Display:
        return self.coordinator.display

    @property
    def needs_other_input(self) -> bool:
        """Tell whether it is unavailable now, but may not be on another input."""
        setting, display = self.feature.setting, self.display
        silent = display.reachable and not display.is_available(self.setting)
        return bool(setting and setting.conditional and silent)

    @property
    def feature(self) -> Feature:
        """Return the library's side of the setting."""
        return self.display.feature(self.setting)

    @property
    def reading(self) -> Value:
        """Return the setting's value."""
        return self.display.value(self.setting)

    @property
    @override
    def available(self) -> bool:
        return self.display.is_available(self.setting) or (
            self.needs_other_input and is_being_set(self.hass, self.entity_id)
        )

    async def async_choose(self, option: str) -> None:
        """Select an option, on which other settings may depend."""
        feature = self.feature
        if not (
            feature.dependents and option != self.reading and (scene := self.scene)
        ):
            await self.async_set(option)
            return
        await asyncio.gather(
            self.async_set(option), scene.async_make_up_for(feature.dependents)
        )

    async def async_set(self, value: Value) -> None:
        """Set its setting."""
        on_trial = self.needs_other_input
        async with self.command():
            try:
                await self.display.set(self.setting, value)
            except NoReplyError:
                if not on_trial:
                    raise
                # No other input came with it, so it fares as any unavailable entity.
                # A snapshot can hold it by no fault of its user's.
                level = logging.INFO if self.scene else logging.WARNING
                LOGGER.log(level, "%s is not available on this input", self.entity_id)


class MonitorEntity(DigitalViewEntity):
    """An entity for a monitor or a group as a whole, not for one of its settings."""

    @classmethod
    @override
    def exists(cls, display: Screen, description: EntityDescription) -> bool:
        return True

    @property
    @override
    def available(self) -> bool:
        return self.display.reachable


class OwnEntity(MonitorEntity):
    """An entity whose state is ours, so it is available without the monitor."""

    @property
    @override
    def available(self) -> bool:
        return True


class PoweredEntity(MonitorEntity):
    """An entity whose on and off are the monitor's."""

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return ("power", self.display.power_key or "power")

    @property
    def powered(self) -> bool | None:
        """Tell whether the monitor is on."""
        on = self.display.value(key) if (key := self.display.power_key) else True
        return None if on is None else bool(on)

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn the monitor on."""
        await self.async_wake()

    async def async_wake(self, but: Collection[Display] = ()) -> None:
        """Turn the monitor on, or all of a group's members `but` some."""
        if self._is_left_to_light:
            return
        async with self.command():
            display = self.display
            if but:
                spared = {*display.caller.spared, *but}
                display = display.called_by(display.caller._replace(spared=spared))
            if (display.asleep or self.group) and self.scene.is_dark:
                # The scene skips its backlight, which shows as off in standby anyway.
                # Of a group's members, any may be in standby.
                await display.backlight.wake_dark()
            else:
                await display.turn_on()

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the monitor off."""
        if not self._is_left_to_light:
            async with self.command():
                await self.display.turn_off(restoring=bool(self.scene))

    @property
    def _is_left_to_light(self) -> bool:
        # Without soft power, a monitor's on and off are its backlight's.
        return self.display.power_key != "power" and self.scene.sets(*LIGHT)


class BacklightEntity(DigitalViewEntity):
    """One of the three entities that work the backlight."""

    async def async_show(
        self, level: float | None, parts: int = 100, fade: float = 0.0, *, red: bool
    ) -> None:
        """Set colors and level. Whichever darkens goes first, so nothing flashes."""
        async with self.command():
            vision = self.display.night_vision
            if red and not self.display.asleep:
                await vision.set(on=True)
                await self.async_dim(level, parts, fade)
            else:
                # The queue sorts them. Any later, a scene's other calls could overtake.
                await asyncio.gather(
                    self.hass.async_create_task(vision.set(on=red)),
                    self.hass.async_create_task(self.async_dim(level, parts, fade)),
                )

    async def async_dim(
        self, level: float | None, parts: int = 100, fade: float = 0.0
    ) -> None:
        """Go to a level. Zero is off, and None is on."""
        scene = self.scene
        if scene.light_decides and self.platform.domain != Platform.LIGHT:
            return
        async with self.command():
            display, backlight = self.display, self.display.backlight
            if level == 0:
                # A scene that was saved in standby must not leave it to wake black.
                if not (scene.is_off and display.power_key == "power"):
                    await backlight.turn_off(fade=fade, restoring=bool(scene))
            elif level and scene and await self._async_is_automatic(scene):
                await backlight.turn_on_as_due(fade=fade)
            else:
                await backlight.turn_on(level, parts=parts, fade=fade)

    async def _async_is_automatic(self, scene: Scene) -> bool:
        """Tell whether a scene has merely recorded the automatic level of its time."""
        display = self.display
        if scene.has_dimming and not display.dimming.is_on:
            await scene.async_turn_dimming_on()
        automatic = display.backlight.why.automatic_level is not None
        return automatic and (scene.has_dimming or scene.has_automatic_level)


class NightVisionEntity(MonitorEntity):
    """The red picture. Unlike the light's effect, it never lights the screen."""

    @classmethod
    @override
    def exists(cls, display: Screen, description: EntityDescription) -> bool:
        return display.night_vision.exists

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return (NIGHT_VISION,)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return self.passed_over(NIGHT_VISION)

    async def async_set_red(self, *, on: bool) -> None:
        """Begin or end night vision."""
        async with self.command():
            await self.display.night_vision.set(on=on)


class DimmingEntity(DigitalViewEntity):
    """A part of automatic dimming. It is ours, so it works without the monitor."""

    @classmethod
    @override
    def setting_for(cls, description: EntityDescription) -> str:
        return BACKLIGHT

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return (AUTOMATIC_DIMMING, BACKLIGHT_REASON)

    @property
    @override
    def available(self) -> bool:
        return True

    @property
    @override
    def assumed_state(self) -> bool:
        return False


@callback
def async_add_monitor_entities(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    kind: type[DigitalViewEntity],
    descriptions: Sequence[EntityDescription],
    other_kinds: Mapping[str, type[DigitalViewEntity]] | None = None,
) -> None:
    """Add the entities that each monitor has, now and when more are found.

    They are of one `kind`, except for the keys in `other_kinds`.
    """
    kinds = {d.key: (other_kinds or {}).get(d.key, kind) for d in descriptions}
    registry, domain = er.async_get(hass), async_get_current_platform().domain

    def watch(coordinator: ScreenCoordinator) -> Callable[[], None]:
        missing = [
            d for d in descriptions if coordinator.offers(Control(domain, d.key))
        ]
        swept = False

        def add() -> None:
            nonlocal swept
            found = [d for d in missing if kinds[d.key].exists(coordinator.display, d)]
            if found:
                keys = {description.key for description in found}
                missing[:] = [d for d in missing if d.key not in keys]
                async_add_entities([kinds[d.key](coordinator, d) for d in found])
            if swept or not coordinator.knows_its_controls:
                return
            # Another board, model or member leaves no dead control behind. If it comes
            # back, the registry gives it its id and its owner's settings again.
            swept = True
            for description in missing:
                if entity_id := coordinator.entity_id_of(domain, description.key):
                    registry.async_remove(entity_id)

        add()
        return add

    for coordinator in entry.runtime_data.coordinators:
        coordinator.on_new_commands.append(watch(coordinator))
