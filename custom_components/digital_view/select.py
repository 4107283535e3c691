"""Settings that are one of several options, and the presets."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from typing import Any, override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import (
    ATTR_GUESSED,
    CLASS_GROUP,
    CLASS_MONITOR,
    COLOR_MODE,
    NIGHT_VISION,
    PRESET,
    UNSURE_CHOICES,
)
from .coordinator import DigitalViewConfigEntry, ScreenCoordinator
from .digitalview.internal import About, Kind
from .entity import (
    NIGHT_COLORS,
    DigitalViewEntity,
    DigitalViewEntityDescription,
    async_add_rows,
    describe,
)
from .user_call import UserCall

# The library queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_NORMAL = "normal"


@dataclass(frozen=True, kw_only=True)
class SelectRow(DigitalViewEntityDescription, SelectEntityDescription):
    """One kind of select."""

    options_fn: Callable[[ScreenCoordinator], list[str]]
    current_fn: Callable[[ScreenCoordinator], str | None]
    select_fn: Callable[[UserCall, str], Awaitable[object]]


def _choice(about: About) -> dict[str, Any]:
    key = about.key

    def guessed(screen: ScreenCoordinator) -> dict[str, bool]:
        if not (key in UNSURE_CHOICES and screen.config.is_guessed):
            return {}
        choices = screen.choices(key)
        return {ATTR_GUESSED: not {*choices.options} <= {*choices.names.values()}}

    return {
        "options_fn": lambda screen: screen.choices(key).options,
        "current_fn": lambda screen: screen.choices(key).current,
        "select_fn": lambda call, option: call.choose(key, option),
        "attributes_fn": guessed,
    }


def _about_presets(screen: ScreenCoordinator) -> dict[str, Any]:
    presets = screen.display.status.presets
    if presets.last is None:
        return {}
    return {"last_chosen": presets.last, "differences": list(presets.differences)}


def _about_members_presets(screen: ScreenCoordinator) -> dict[str, Any]:
    """Return the same, and which member differs in what."""
    if (last := screen.display.status.presets.last) is None:
        return {}
    found = [
        {
            "member": member.device_name,
            "setting": key,
            **{
                label: member.choices(key).names.get(str(value), value)
                for label, value in zip(("value", "preset"), values, strict=True)
            },
        }
        for member in screen.members
        if member.display.reachable and member.display.presets.find(last)
        for own in [member.display.status.presets]
        for key, values in zip(own.differences, own.values, strict=True)
    ]
    return {**_about_presets(screen), "member_differences": found}


_PRESET = SelectRow(
    key=PRESET,
    entity_category=EntityCategory.CONFIG,  # So the scene editor leaves it out.
    device_class=CLASS_MONITOR,  # Every monitor has this entity, and so has each group.
    options_fn=lambda screen: screen.display.presets.names,
    current_fn=lambda screen: screen.display.presets.current,
    select_fn=UserCall.apply_preset,
    attributes_fn=_about_presets,
)

SELECTS = (
    *describe(SelectRow, Kind.CHOICE, _choice),
    _PRESET,
    replace(
        _PRESET,
        device_class=CLASS_GROUP,
        for_monitors=False,
        for_groups=True,
        topics=(PRESET,),
        attributes_fn=_about_members_presets,
        select_fn=lambda call, name: call.display.presets.recall(name),
    ),
    # The scene editor takes only what has no category. A switch without one would be
    # turned on with its area, so night vision is a select too.
    SelectRow(
        key=COLOR_MODE,
        options_fn=lambda _: [_NORMAL, NIGHT_VISION],
        current_fn=lambda screen: (
            NIGHT_VISION if screen.display.night_vision.is_on else _NORMAL
        ),
        select_fn=lambda call, option: call.display.night_vision.set(
            on=option == NIGHT_VISION
        ),
        **NIGHT_COLORS,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewSelect, SELECTS)


class DigitalViewSelect(DigitalViewEntity, SelectEntity):
    """One choice."""

    entity_description: SelectRow
    _unrecorded_attributes = frozenset({"differences", "member_differences"})

    @property
    @override
    def options(self) -> list[str]:
        return self.entity_description.options_fn(self.coordinator)

    @property
    @override
    def current_option(self) -> str | None:
        return self.entity_description.current_fn(self.coordinator)

    @override
    async def async_select_option(self, option: str) -> None:
        async with self.call() as call:
            await self.entity_description.select_fn(call, option)
