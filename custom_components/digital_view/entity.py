"""The base entity, and the rows that each platform's table is made of."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass
from typing import Any, override

from homeassistant.const import EntityCategory
from homeassistant.core import Context, callback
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
    LIGHT,
    NIGHT_VISION,
    PLAYER,
    POWER,
    Control,
)
from .context.scene import is_being_set
from .coordinator import DigitalViewConfigEntry, Screen, ScreenCoordinator
from .digitalview.internal import CATALOG, About, Kind, Tier
from .user_call import UserCall, needs_other_input, user_call

# Whether a tier's entities have a category, and whether they are enabled at first.
_TIERS = {
    Tier.MAIN: (False, True),
    Tier.EXTRA: (False, False),
    Tier.SETUP: (True, True),
    Tier.EXPERT: (True, False),
}

# For a part of automatic dimming. That is ours, so it works without the monitor.
DIMMING: Mapping[str, Any] = {
    "shows": (AUTOMATIC_DIMMING, BACKLIGHT_REASON),
    "exists_fn": lambda display: display.has_answered(BACKLIGHT),
    "needs_monitor": False,
    "for_groups": True,
}
# For the red picture. Unlike the light's effect, this never lights the screen.
NIGHT_COLORS: Mapping[str, Any] = {
    "shows": (NIGHT_VISION,),
    "exists_fn": lambda display: display.night_vision.exists,
    "for_groups": True,
    "topics": (NIGHT_VISION,),
}


@dataclass(frozen=True, kw_only=True)
class DigitalViewEntityDescription(EntityDescription):
    """One kind of entity."""

    # The library's feature that it stands for, and is there and available with.
    setting: str | None = None
    shows: tuple[str, ...] = ()  # Further keys to poll and to follow.
    exists_fn: Callable[[Screen], bool] = lambda _: True
    needs_monitor: bool = True  # Otherwise it is always available.
    for_monitors: bool = True
    for_groups: bool = False
    topics: tuple[str, ...] = ()  # A group's entity names the members that lack these.
    attributes_fn: Callable[[ScreenCoordinator], Mapping[str, Any]] = lambda _: {}


def describe[D: DigitalViewEntityDescription](
    row: type[D], kind: Kind, details: Callable[[About], Mapping[str, Any]]
) -> tuple[D, ...]:
    """Return a row for each feature of a kind that is offered by itself."""
    read_only = kind in (Kind.READING, Kind.FLAG)
    category = EntityCategory.DIAGNOSTIC if read_only else EntityCategory.CONFIG
    return tuple(
        row(
            key=about.key,
            setting=about.key,
            entity_category=category if has_category else None,
            entity_registry_enabled_default=enabled,
            **details(about),
        )
        for about in CATALOG.values()
        if about.kind is kind and about.tier in _TIERS
        for has_category, enabled in [_TIERS[about.tier]]
    )


class DigitalViewEntity(CoordinatorEntity[ScreenCoordinator]):
    """An entity of a monitor or a group."""

    _attr_has_entity_name = True
    entity_description: DigitalViewEntityDescription

    def __init__(
        self, screen: ScreenCoordinator, description: DigitalViewEntityDescription
    ) -> None:
        self.entity_description, self.display = description, screen.display
        super().__init__(screen, self.shown)
        key, setting = description.key, description.setting
        self._attr_translation_key = key
        self._attr_unique_id = screen.config.unique_id(key)
        if setting and self.display.feature(setting).rare:
            self._attr_entity_registry_enabled_default = False
        members = screen.config.options.get(CONF_MEMBERS)
        if members and key in (LIGHT.key, PLAYER.key):
            unique_ids = [f"{member}_{key}" for member in members]
            self.group = IntegrationSpecificGroup(self, unique_ids)

    @property
    def shown(self) -> tuple[str, ...]:
        """Return the keys to poll while it is enabled."""
        row = self.entity_description
        power = (self.display.power_key or POWER,) if POWER in row.shows else ()
        return (row.setting or row.key, *row.shows, *power)

    @property
    @override
    def device_info(self) -> DeviceInfo:
        return self.coordinator.device_info

    @property
    @override
    def suggested_object_id(self) -> str | None:
        # Entity ids end in the key, whatever the language and the name.
        return super().suggested_object_id and self.entity_description.key

    @property
    @override
    def available(self) -> bool:
        row, display = self.entity_description, self.display
        if row.setting is None:
            return display.reachable or not row.needs_monitor
        return display.is_available(row.setting) or (
            needs_other_input(display, row.setting)
            and is_being_set(self.hass, self.entity_id)
        )

    @property
    @override
    def assumed_state(self) -> bool:
        return self.display.is_assumed(self.entity_description.setting or "")

    @property
    @override
    def extra_state_attributes(self) -> Mapping[str, Any]:
        row = self.entity_description
        attributes = row.attributes_fn(self.coordinator)
        lacking = row.topics and self.coordinator.passed_over(row.topics)
        return {**attributes, ATTR_PASSED_OVER: lacking} if lacking else attributes

    def call(self) -> AbstractAsyncContextManager[UserCall]:
        """Surround a call of this entity."""
        control = Control(self.platform.domain, self.entity_description.key)
        return user_call(self.coordinator, self._context, control)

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
        self.coordinator.loops.changed(self.entity_id)

    @override
    async def async_update(self) -> None:
        for key in self.shown:
            self.display.read_again(key)
        await super().async_update()


@callback
def async_add_rows[D: DigitalViewEntityDescription](
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    entity: Callable[[ScreenCoordinator, D], DigitalViewEntity],
    rows: Sequence[D],
) -> None:
    """Add the entities that each screen has, now and when more are found."""
    domain = async_get_current_platform().domain

    def watch(screen: ScreenCoordinator) -> Callable[[], None]:
        display, swept = screen.display, False
        missing = {
            row.key: row
            for row in rows
            if (row.for_groups if screen.is_group else row.for_monitors)
        }

        def exists(row: D) -> bool:
            setting = row.setting
            return display.has_answered(setting) if setting else row.exists_fn(display)

        def add() -> None:
            nonlocal swept
            if found := list(filter(exists, missing.values())):
                async_add_entities([entity(screen, missing.pop(r.key)) for r in found])
            if swept or not screen.knows_its_controls:
                return
            # Another board, model or member leaves no dead control behind. If one comes
            # back, the registry restores its id and its owner's settings.
            swept = True
            for key in missing:
                if entity_id := screen.entity_id_of(domain, key):
                    er.async_get(screen.hass).async_remove(entity_id)

        add()
        return add

    for screen in entry.runtime_data.coordinators:
        screen.on_new_commands.append(watch(screen))
