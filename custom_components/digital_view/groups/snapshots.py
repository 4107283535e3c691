"""What each member has, so that a scene of its group can give that back.

A scene keeps all attributes of an entity. The group's media player shows one volume and
one input for all, so it carries the members' own in an attribute.
"""

from collections.abc import Awaitable, Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import Platform
from homeassistant.exceptions import Unauthorized

from ..const import AUTOMATIC_DIMMING, BACKLIGHT, BACKLIGHT_POWER, INPUT, POWER, PRESET
from ..context.permissions import async_check_permissions
from ..context.scene import AUTOMATIC, GROUP, MEMBERS
from ..digitalview import Display, InvalidInputError, Reason, Value
from ..user_call import UserCall
from .coordinator import GroupCoordinator

_SETTINGS = (INPUT, "volume", "mute")
# A scene has these by themselves, so they are not its preset's to set.
_NOT_FROM_PRESET = {*_SETTINGS, BACKLIGHT, BACKLIGHT_POWER}


def take_snapshot(group: GroupCoordinator, shown: Mapping[str, Any]) -> dict[str, Any]:
    """Return the attribute. What the player has `shown` tells later what was edited."""
    display = group.display
    backlight, automatic = display.backlight, display.dimming.is_on
    own = {**shown, AUTOMATIC_DIMMING: automatic}
    if backlight.is_on:
        own[BACKLIGHT] = [display.value(BACKLIGHT), backlight.level(255)]
        own[AUTOMATIC] = automatic and not display.status.held
    members = {
        one.config.identifier: _values(one.display, among_lit=bool(backlight.is_on))
        for one in group.members
        if one.display.reachable
    }
    return {GROUP: own, MEMBERS: members}


def _values(member: Display, *, among_lit: bool) -> dict[str, Value]:
    values = {key: member.value(key) for key in _SETTINGS}
    values |= {PRESET: member.presets.current, BACKLIGHT: _own_level(member)}
    # Where all are dark, that is the group's level, and no member's own doing.
    if (key := member.power_key) and (key == POWER or among_lit):
        values[POWER] = member.value(key)
    return {key: value for key, value in values.items() if value is not None}


def _own_level(member: Display) -> float | str | None:
    """Return a lit member's level, unless that is its group's or a temporary one."""
    status = member.status
    if not status.light or status.why.reason in (Reason.GROUP, Reason.TEMPORARY):
        return None
    return AUTOMATIC if status.is_automatic else status.light


class MemberScene:
    """What a running scene gives back to the members."""

    def __init__(self, group: GroupCoordinator, call: UserCall) -> None:
        self._group, self._context = group, call.context
        self._caller = call.display.caller
        scenes = group.scenes(call.context)
        self._scene = scene = scenes.get(group)
        self._members = {one.display: one for one in group.members}
        # What the scene sets on a member's own entities wins.
        self._own = {one.display: scenes[one].settings for one in scenes}
        self._had = {
            one.display: scene.member(one.config.identifier) if scene else {}
            for one in group.members
        }

    @property
    def were_off(self) -> list[Display]:
        """Return the members that were off while their group was on."""
        return self._group.were_off(self._scene)

    async def async_setting(self, key: str, attribute: str, shared: Value) -> bool:
        """Give each its own value. False if the `shared` one is meant for all."""
        if not (self._scene and self._scene.is_unedited(attribute)):
            return False
        able = {one: had for one, had in self._had.items() if one.has(key)}
        values = {one: had.get(key, shared) for one, had in able.items()}
        if all(value == shared for value in values.values()):
            return False
        due = [
            one
            for one, value in values.items()
            if value is not None
            and (value != one.value(key) or not one.reachable)
            and key not in self._own.get(one, ())
        ]
        for one in self._away(due):
            with suppress(InvalidInputError):
                one.set_later(key, values[one])
        await self._async_each(key, lambda one: one.set(key, values[one]), due)
        return True

    async def async_presets(self) -> None:
        """Recall the preset that each had, unless the scene names one."""
        if not self._scene or PRESET in self._scene.settings:
            return
        presets = {
            one: preset
            for one, had in self._had.items()
            if had.get(PRESET) not in (None, one.reachable and one.presets.current)
            and (preset := one.presets.find(str(had[PRESET])))
            and PRESET not in self._own.get(one, ())
            and await self._async_may_recall(one)
        }
        leave = {one: {*_NOT_FROM_PRESET, *self._own.get(one, ())} for one in presets}
        for one in self._away(presets):
            one.presets.apply_later(presets[one], leave=leave[one])
        await self._async_each(
            PRESET,
            lambda one: one.presets.apply(presets[one], leave=leave[one]),
            [*presets],
        )

    async def async_levels(self) -> None:
        """See to it that each has its level, also if the group's looks right."""
        if not (self._scene and self._scene.has_unedited_level):
            return
        if any(
            had.get(BACKLIGHT) != _own_level(one) or not one.reachable
            for one, had in self._had.items()
            if had and had.get(POWER) is not False
        ):
            await self._scene.async_repeat_level()

    async def async_turn_off(self) -> None:
        """Turn those off again that were off."""
        due = [one for one in self.were_off if one.value(one.power_key or POWER)]
        await self._async_each(POWER, lambda one: one.turn_off(restoring=True), due)
        for one in self._away(self.were_off):
            one.turn_off_later()

    def _away(self, members: Iterable[Display]) -> list[Display]:
        """Return those that are to get something when they return."""
        spared = self._caller.spared
        return [one for one in members if not (one.reachable or one in spared)]

    async def _async_may_recall(self, member: Display) -> bool:
        entity_id = self._members[member].entity_id_of(Platform.SELECT, PRESET)
        needs = [[entity_id]] if entity_id else []
        assert self._context
        try:
            await async_check_permissions(
                self._group.hass, self._context, needs, POLICY_CONTROL
            )
        except Unauthorized:
            return False
        return True

    async def _async_each(
        self,
        name: str,
        work: Callable[[Display], Awaitable[object]],
        due: list[Display],
    ) -> None:
        host = self._group.display.host
        if there := [one for one in due if one.reachable]:
            await host.each(name, work, self._caller, there.__contains__)
