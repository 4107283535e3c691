"""One group: its members as they are loaded, and who may command them."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from typing import cast, override

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_STATE, Platform
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.event import async_track_time_interval

from ..choices import GroupChoices
from ..const import (
    AUTOMATIC_DIMMING,
    BACKLIGHT,
    BACKLIGHT_REASON,
    COLOR_MODE,
    CONF_LINKED,
    CONF_MEMBERS,
    DOMAIN,
    NIGHT_VISION,
    POWER,
    PRESET,
    PROBLEM,
)
from ..coordinator import MonitorCoordinator
from ..digitalview import (
    POLL_INTERVAL,
    Caller,
    DigitalViewError,
    Display,
    Group,
    MembersError,
    Status,
    Value,
)
from ..offers import Offers, dimming_fixes
from ..permissions import async_check_permissions
from ..scenes import Scene, running_scene
from ..screen import LIGHT, PLAYER, Control, ScreenCoordinator
from ..storage.entry import Config
from ..storage.monitors import MonitorStorage
from ..words import failure_of_some
from .calls import called_members, running_caller
from .sparing import is_spared

_LEVEL = Control(Platform.NUMBER, BACKLIGHT)
_RED = Control(Platform.SWITCH, NIGHT_VISION)
# A group's entities, each with a member's to which a user needs the right.
_CONTROLS = {
    LIGHT: LIGHT,
    PLAYER: PLAYER,
    _LEVEL: LIGHT,
    _RED: _RED,
    Control(Platform.SELECT, COLOR_MODE): _RED,
    Control(Platform.SELECT, PRESET): Control(Platform.SELECT, PRESET),
    Control(Platform.BUTTON, "identify"): Control(Platform.BUTTON, "identify"),
    Control(Platform.BUTTON, "resume_dimming"): LIGHT,
    Control(Platform.SWITCH, AUTOMATIC_DIMMING): LIGHT,
    Control(Platform.NUMBER, "day_level"): LIGHT,
    Control(Platform.NUMBER, "night_level"): LIGHT,
    Control(Platform.SENSOR, BACKLIGHT_REASON): LIGHT,
    Control(Platform.BINARY_SENSOR, PROBLEM): PLAYER,
}

_REPAIRS_INTERVAL = timedelta(seconds=POLL_INTERVAL)

UNREACHABLE = "unreachable"
_PROBLEMS = {"signal_lost": "no_signal", "backlight_failed": "backlight_failed"}


class GroupCoordinator(ScreenCoordinator):
    """It is pushed the merged status of its members."""

    _display: Group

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
        self.members: Sequence[MonitorCoordinator] = ()
        self._failed: Sequence[str] = ()
        self._offers = Offers(hass, config.identifier)

    @property
    @override
    def display(self) -> Group:
        return cast(Group, super().display)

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
        return GroupChoices(self.display, setting, members)

    @override
    def offers(self, control: Control) -> bool:
        return control in _CONTROLS

    @property
    def problems(self) -> dict[str, list[str]]:
        """Return the names of the members that have each problem."""
        found: dict[str, list[str]] = {UNREACHABLE: [*self._failed]}
        found |= {problem: [] for problem in _PROBLEMS.values()}
        for member in self.members:
            display = member.display
            if display.connection and not display.reachable:
                found[UNREACHABLE].append(member.device_name)
            for alarm in display.status.alarms:
                found[_PROBLEMS[alarm]].append(member.device_name)
        return found

    def passed_over(self, topics: Collection[str]) -> list[str]:
        """Return the names of the members that lack what was last asked for."""
        status = self._display.status
        found = [one for key in topics for one in status.passed_over.get(key, ())]
        if PRESET in topics and (last := status.presets.last):
            displays = (one.display for one in self.members)
            found = [one for one in displays if not one.presets.find(last)]
        return [one.device_name for one in self.members if one.display in found]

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

    def hidden_from(self, assistant: str) -> list[MonitorCoordinator]:
        """Return the members that an assistant may neither command nor name."""
        return [one for one in self.members if not one.is_exposed(assistant, PLAYER)]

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
            one.join(self)
        displays: dict[Hashable, Display | None] = dict.fromkeys(loading)
        displays.update((one.config.identifier, one.display) for one in members)
        self._display.host.set_members(displays)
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
            await self._async_check_rights(context, _CONTROLS[control])
        if not (control and context and (scenes := self.scenes(context))):
            return Caller(context, spared=spared, kept=kept)
        levels = dict[object, float | None]()
        whole = scenes.pop(self)
        own = whole.level
        if own and control in (LIGHT, _LEVEL):
            if off := self.were_off(whole):
                spared = {*spared, *off}
            had = self.own_levels(whole).items()
            levels.update((one, level) for one, level in had if one not in spared)
        for member, scene in scenes.items():
            if scene.sets(*control):
                spared = {*spared, member.display}
                levels.pop(member.display, None)
            if control in (LIGHT, _LEVEL) and scene.level and scene.level != own:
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
            if len(levels - {None}) <= 1 and not running_caller(context, control).alone:
                untouched = self._spared(member, context, control)
                return Caller(context, kept=[one.display for one in untouched])
        return Caller(context, alone=True)

    def _spared(
        self,
        called: ScreenCoordinator,
        context: Context | None,
        control: Control | None,
    ) -> list[MonitorCoordinator]:
        caller = running_caller(context, control)
        others = (one for one in self.members if one is not called)
        return [one for one in others if is_spared(one, caller, called, control)]

    async def _async_check_rights(self, context: Context, control: Control) -> None:
        def needs() -> Iterator[list[str]]:
            for member in self.members:
                if entity_id := member.entity_id_of(*control):
                    yield [entity_id]

        await async_check_permissions(self.hass, context, needs(), POLICY_CONTROL)

    def scenes(self, context: Context | None) -> dict[ScreenCoordinator, Scene]:
        """Return what a running scene holds for the group and for each member."""
        hass, held = self.hass, running_scene(self.hass, context)
        registry = er.async_get(hass)
        return {
            one: Scene(
                hass, context, held, er.async_entries_for_device(registry, device.id)
            )
            for one in ((self, *self.members) if held else ())
            if (device := one.device)
        }

    @override
    def translated(self, error: DigitalViewError) -> HomeAssistantError:
        if not isinstance(error, MembersError):
            return super().translated(error)
        failures = [
            (one.device_name, one.translated(error.failures[one.display]))
            for one in self.members
            if one.display in error.failures
        ]
        return failure_of_some(self.hass, failures, error.total)

    @callback
    @override
    def _status_changed(self, before: Status, status: Status) -> None:
        if not self.is_closed:
            self._push(None)

    @override
    async def _async_update_data(self) -> Status:
        return self._display.status

    @callback
    def _review_repairs(self, _: object) -> None:
        if self.is_closed:
            return
        status = self._display.status
        fixes = dimming_fixes(self.light_source.gone, self.feedback, status)
        self._offers.offer(self.device_name, fixes)

    @override
    async def async_close(self) -> None:
        for one in self.members:
            if one.group is self:
                one.join(None)
        await super().async_close()
        self._offers.offer(self.device_name, {})
