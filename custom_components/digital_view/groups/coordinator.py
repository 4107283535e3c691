"""One group: its members as they are loaded, and which of them a call may reach."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from typing import override

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_STATE, Platform
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.event import async_track_time_interval

from ..const import (
    BACKLIGHT,
    BACKLIGHT_POWER,
    COLORS,
    CONF_LINKED,
    CONF_MEMBERS,
    DOMAIN,
    LEVEL,
    LIGHT,
    PLAYER,
    POWER,
    PRESET,
    RED,
    Control,
)
from ..context.origin import Origin, called_members, running_origin
from ..context.permissions import async_check_permissions
from ..context.scene import Scene, running_scene
from ..coordinator import MonitorCoordinator, ScreenCoordinator
from ..digitalview import Display, Value
from ..digitalview.internal import POLL_INTERVAL, Caller, Group, Status
from ..screen.choices import GroupChoices
from ..screen.health import Offers, dimming_fixes
from ..storage.entry import Config
from ..storage.monitors import MonitorStorage

# To use a group's entity, a user needs the right to the same one of each member. For
# the others, the member's light counts.
_RIGHTS = {
    COLORS: RED,
    **{
        one: one
        for one in (
            PLAYER,
            RED,
            Control(Platform.SELECT, PRESET),
            Control(Platform.BUTTON, "identify"),
        )
    },
}

_REPAIRS_INTERVAL = timedelta(seconds=POLL_INTERVAL)

UNREACHABLE = "unreachable"
_PROBLEMS = {"signal_lost": "no_signal", "backlight_failed": "backlight_failed"}

# These are among a room's lights if their monitor counts as one.
_LAMPS = (LIGHT, Control(Platform.SWITCH, BACKLIGHT_POWER))


class GroupCoordinator(ScreenCoordinator):
    """It is pushed the merged status of its members."""

    display: Group
    is_group = True

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        config: Config,
        storage: MonitorStorage,
    ) -> None:
        linked = config.options[CONF_LINKED]
        group = Group(config.preferences, storage.memory, storage, linked=linked)
        super().__init__(hass, entry, config, group)
        entry.async_on_unload(
            async_track_time_interval(hass, self._review_repairs, _REPAIRS_INTERVAL)
        )
        group.host.fitting.translate = self._own_option
        self._failed: Sequence[str] = ()
        self._offers = Offers(hass, config.identifier)

    def _own_option(self, member: Display, setting: str, value: Value) -> Value:
        """Return a member's own option of a name, or None if it offers none."""
        if not isinstance(value, str):
            return value
        (own,) = (one for one in self.members if one.display == member)
        return own.choices(setting).offered(value)

    @property
    @override
    def device_info(self) -> DeviceInfo:
        config = self.config
        return DeviceInfo(identifiers={(DOMAIN, config.identifier)}, name=config.name)

    @property
    @override
    def knows_its_controls(self) -> bool:
        return len(self.members) == len(self.config.options[CONF_MEMBERS])

    @override
    def choices(self, setting: str) -> GroupChoices:
        members = {one.display: one.choices(setting) for one in self.members}
        return GroupChoices(setting, members)

    @override
    def problems(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {UNREACHABLE: [*self._failed]}
        found |= {problem: [] for problem in _PROBLEMS.values()}
        for member in self.members:
            display = member.display
            if display.connection and not display.reachable:
                found[UNREACHABLE].append(member.device_name)
            for alarm in display.status.alarms:
                found[_PROBLEMS[alarm]].append(member.device_name)
        return found

    def were_off(self, scene: Scene | None) -> list[Display]:
        """Return the members that were off when a scene saved the group as on."""
        if not (scene and scene.is_unedited(ATTR_STATE)) or scene.is_off:
            return []
        return [
            one.display
            for one in self.members
            if scene.member(one.config.identifier).get(POWER) is False
        ]

    def own_levels(self, scene: Scene) -> dict[Display, float | None]:
        """Return the levels that members had of their own. None is automatic."""
        levels = dict[Display, float | None]()
        for one in self.members if scene.has_unedited_level else ():
            match scene.member(one.config.identifier).get(BACKLIGHT):
                case float(level) if 0 < level <= 1:
                    levels[one.display] = level
                case str():
                    levels[one.display] = None
        return levels

    @callback
    def async_set_members(
        self,
        members: Sequence[MonitorCoordinator],
        failed: Sequence[str],
        loading: Sequence[str],
    ) -> None:
        """Take the loaded members, the failed ones' names, and the ids of the rest."""
        self.members, self._failed = members, failed
        for one in members:
            one.group = self
        displays: dict[Hashable, Display | None] = dict.fromkeys(loading)
        displays.update((one.config.identifier, one.display) for one in members)
        self.display.host.set_members(displays)
        self._push(None)

    @override
    async def async_caller(
        self, context: Context | None, control: Control | None
    ) -> Caller:
        untouched = self._spared(self, context, control)
        kept = [one.display for one in untouched]
        spared = called_members() if control else set()
        spared.update(one.display for one in untouched)
        # Without a control, actions and voice have checked each member themselves.
        if control and context:
            await self._async_check_rights(context, _RIGHTS.get(control, LIGHT))
        if not (control and context and (scenes := self.scenes(context))):
            return Caller(context, spared=spared, kept=kept)
        levels = dict[object, float | None]()
        whole = scenes.pop(self)
        own = whole.level
        if own and control in (LIGHT, LEVEL):
            if off := self.were_off(whole):
                spared = {*spared, *off}
            had = self.own_levels(whole).items()
            levels.update((one, level) for one, level in had if one not in spared)
        for member, scene in scenes.items():
            if scene.sets(*control):
                spared = {*spared, member.display}
                levels.pop(member.display, None)
            if control in (LIGHT, LEVEL) and scene.level and scene.level != own:
                levels[member.display] = scene.level / 255
        return Caller(context, spared=spared, levels=levels, kept=kept)

    async def async_member_caller(
        self,
        member: MonitorCoordinator,
        context: Context | None,
        control: Control | None,
    ) -> Caller:
        """Return which of the others a call of a member may move."""
        if control:
            called_members().add(member.display)
        if context is None:
            return Caller(context)
        with suppress(Unauthorized):
            await self._async_check_rights(context, LIGHT)
            levels = {scene.level for scene in self.scenes(context).values()}
            if len(levels - {None}) <= 1 and not running_origin(context, control).alone:
                untouched = self._spared(member, context, control)
                return Caller(context, kept=[one.display for one in untouched])
        return Caller(context, alone=True)

    def _spared(
        self,
        called: ScreenCoordinator,
        context: Context | None,
        control: Control | None,
    ) -> list[MonitorCoordinator]:
        origin = running_origin(context, control)
        others = (one for one in self.members if one is not called)
        return [one for one in others if _is_spared(one, origin, called, control)]

    async def _async_check_rights(self, context: Context, control: Control) -> None:
        def needs() -> Iterator[list[str]]:
            for member in self.members:
                if entity_id := member.entity_id_of(*control):
                    yield [entity_id]

        await async_check_permissions(self.hass, context, needs(), POLICY_CONTROL)

    def scenes(self, context: Context | None) -> dict[ScreenCoordinator, Scene]:
        """Return what a running scene holds for the group and for each member."""
        screens = (self, *self.members) if running_scene(self.hass, context) else ()
        return {one: one.scene(context) for one in screens if one.device}

    @callback
    @override
    def _status_changed(self, before: Status, status: Status) -> None:
        if not self.is_closed:
            self._push(None)

    @override
    async def _async_update_data(self) -> Status:
        return self.display.status

    @callback
    def _review_repairs(self, _: object) -> None:
        if self.is_closed:
            return
        status = self.display.status
        fixes = dimming_fixes(self.sources.gone, self.loops, status)
        self._offers.offer(self.device_name, fixes)

    @override
    async def async_close(self) -> None:
        for one in self.members:
            if one.group is self:
                one.group = None
        await super().async_close()
        self._offers.offer(self.device_name, {})


def _is_spared(
    member: ScreenCoordinator,
    origin: Origin,
    called: ScreenCoordinator,
    control: Control | None,
) -> bool:
    """Tell whether a call of a group, or of another member, must leave a member be."""
    if origin.assistant:
        if not member.is_exposed(origin.assistant, PLAYER):
            return True
        # An intent does not say whether it was for a room, so exposure decides. Only a
        # light that its owner has exposed by hand stands for those that we have hidden.
        by_hand = not (called.config.is_room_light or member.config.is_room_light)
        lamp = control in _LAMPS and not by_hand
        return lamp and not member.is_exposed(origin.assistant, LIGHT)
    if (target := origin.target) is None or (device := member.device) is None:
        return False
    if (
        control in _LAMPS
        and called.config.is_room_light
        and not member.config.is_room_light
        and target.sweeps_up(called.entity_id_of(*control))
    ):
        return True
    return target.has_exclusions and target.spares(
        device, member.entities(also_disabled=True)
    )
