"""What all platforms share."""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping
from typing import Any, override

from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import (
    AddConfigEntryEntitiesCallback,
    async_get_current_platform,
)
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import AUTOMATIC_DIMMING, LOGGER
from .coordinator import DigitalViewConfigEntry, MonitorCoordinator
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
from .scenes.passed_over import PASSED_OVER

_REST_OF_SCENE = 0.045  # Seconds for its other calls to arrive.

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


class DigitalViewEntity(CoordinatorEntity[MonitorCoordinator]):
    """An entity that shows the setting with its own key."""

    _attr_has_entity_name = True

    def __init__(
        self, coordinator: MonitorCoordinator, description: EntityDescription
    ) -> None:
        self.entity_description = description
        self.display = coordinator.display
        self.setting = self.setting_for(description)
        super().__init__(coordinator, self.shown)
        self._attr_translation_key = description.key
        self._attr_unique_id = coordinator.config.unique_id(description.key)
        self._attr_device_info = coordinator.device_info
        if any(command.key == self.setting for command in self.display.model.rare):
            self._attr_entity_registry_enabled_default = False

    @classmethod
    def setting_for(cls, description: EntityDescription) -> str:
        """Return the library's key for a description."""
        return description.key

    @classmethod
    def exists(cls, display: Display, description: EntityDescription) -> bool:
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
    def feature(self) -> Feature:
        """Return the library's side of the setting."""
        return self.display.feature(self.setting)

    @property
    def reading(self) -> Value:
        """Return the setting's value."""
        return self.feature.value

    @property
    @override
    def available(self) -> bool:
        feature = self.feature
        return feature.available or (
            feature.needs_other_input
            and self.hass.data[PASSED_OVER].is_being_set(self.entity_id)
        )

    @property
    @override
    def assumed_state(self) -> bool:
        return self.display.is_assumed(self.setting)

    async def async_choose(self, feature: Feature, shown: str, option: str) -> None:
        """Select an option, which people see as `shown`. Others may depend on it."""
        if not (self._context and feature.dependents and option != feature.value):
            await self._async_set(feature, option)
            return
        await asyncio.gather(
            self._async_set(feature, option),
            self.async_make_up_for(shown, feature.dependents),
        )

    @property
    def siblings(self) -> list[er.RegistryEntry]:
        """Return the enabled entities of its monitor."""
        assert self.device_entry
        return er.async_entries_for_device(
            er.async_get(self.hass), self.device_entry.id
        )

    async def async_make_up_for(self, choice: str, keys: Collection[str]) -> None:
        """If a scene makes this choice, set those of the keys that it passed over."""
        dependents = [e.entity_id for e in self.siblings if e.translation_key in keys]
        await self.hass.data[PASSED_OVER].async_make_up_for(
            self._context, self.entity_id, choice, dependents
        )

    async def async_scene_resumes_dimming(self, level: float) -> bool:
        """If this level comes from a scene with automatic dimming on, end any hold.

        Such a scene has only recorded what the level was at the time.
        """
        switch = self.coordinator.entity_id_of(Platform.SWITCH, AUTOMATIC_DIMMING)
        scenes = self.hass.data[PASSED_OVER]
        if not (switch and scenes.holds_on(self._context, switch, level)):
            return False
        dimming = self.display.dimming
        if not dimming.is_on:
            await asyncio.sleep(_REST_OF_SCENE)  # That turns it on, if its user may.
        if dimming.is_on:
            dimming.turn_on()
        return dimming.is_on

    async def async_set(self, value: Value) -> None:
        """Set the setting."""
        await self._async_set(self.feature, value)

    async def _async_set(self, feature: Feature, value: Value) -> None:
        if self._light_overrules(feature, value):
            return
        on_trial = feature.needs_other_input
        with self.coordinator.command():
            try:
                await feature.set(value)
            except NoReplyError:
                if not on_trial:
                    raise
                # No other input came with it, so it fares as any unavailable entity.
                LOGGER.warning("%s is not available on this input", self.entity_id)

    def _light_overrules(self, feature: Feature, value: Value) -> bool:
        return feature.works_backlight and self.coordinator.light_first.overrules(
            self._context, agrees=value == feature.value
        )

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        changed = self.coordinator.changed
        if changed is None or not changed.isdisjoint(self.shown):
            self.async_write_ha_state()

    @override
    async def async_update(self) -> None:
        for key in self.shown:
            self.display.read_again(key)
        await super().async_update()


class MonitorEntity(DigitalViewEntity):
    """An entity for the monitor as a whole, and not for one of its settings."""

    @classmethod
    @override
    def exists(cls, display: Display, description: EntityDescription) -> bool:
        return True

    @property
    @override
    def available(self) -> bool:
        return self.display.reachable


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
        await self._async_switch(self.display.turn_on, on=True)

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the monitor off."""
        await self._async_switch(self.display.turn_off, on=False)

    async def _async_switch(
        self, switch: Callable[[], Awaitable[None]], *, on: bool
    ) -> None:
        key = self.display.power_key
        if not (key and self._light_overrules(self.display.feature(key), on)):
            with self.coordinator.command():
                await switch()


class DimmingEntity(DigitalViewEntity):
    """A control of automatic dimming. It is ours, so it works without the monitor."""

    @classmethod
    @override
    def setting_for(cls, description: EntityDescription) -> str:
        return "backlight"

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return (AUTOMATIC_DIMMING,)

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
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    kind: type[DigitalViewEntity],
    descriptions: Iterable[EntityDescription],
) -> None:
    """Add the entities that each monitor has, now and when more are found."""
    registry, domain = er.async_get(hass), async_get_current_platform().domain

    def watch(coordinator: MonitorCoordinator) -> Callable[[], None]:
        missing = list(descriptions)

        def add() -> None:
            found = [d for d in missing if kind.exists(coordinator.display, d)]
            if found:
                keys = {description.key for description in found}
                missing[:] = [d for d in missing if d.key not in keys]
                async_add_entities(kind(coordinator, d) for d in found)

        add()
        # Another board or model leaves no dead control behind. If one answers later,
        # the registry gives it back its id and its owner's settings.
        for description in missing:
            if entity_id := coordinator.entity_id_of(domain, description.key):
                registry.async_remove(entity_id)
        return add

    for coordinator in entry.runtime_data.coordinators:
        coordinator.on_new_commands.append(watch(coordinator))
