"""The coordinator that a monitor and a group share, and a monitor's own part."""

from abc import abstractmethod
import asyncio
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol, override

from homeassistant.components.homeassistant import async_should_expose
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import (
    ATTR_DEVICE_ID,
    ATTR_ENTITY_ID,
    ATTR_NAME,
    CONF_TYPE,
    Platform,
)
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from .const import (
    ATTR_SETTING,
    CONF_AREA,
    CONF_SUGGESTED,
    DOMAIN,
    EVENT_ALARM,
    EVENT_UNDONE,
    INPUT,
    KEEP_SETTINGS,
    LOGGER,
    PLAYER,
    PRESET,
    Control,
)
from .context.scene import Scene, running_scene
from .devices import async_device_of, async_name_of, is_disabled_by_owner
from .digitalview import REACHABLE, Connection, DigitalViewError, Display
from .digitalview.internal import Caller, Group, MembersError, Status
from .localize import failure_of_some, label_of, translated, trigger_name
from .screen.choices import Choices, GroupChoices
from .screen.cohorts import join_cohort
from .screen.health import Fix, Health, async_report_lost_colors, dimming_fixes
from .screen.loops import LoopWatch
from .screen.model_choice import async_set_model, better_model
from .screen.sources import Sources
from .storage.entry import Config, MonitorConfig, monitors_of, with_changes, with_record
from .storage.monitors import MonitorStorage
from .trigger import Watch, async_watches_on

type Screen = Display | Group
type DigitalViewConfigEntry = ConfigEntry[EntryData]


_LEAVE_TIMEOUT = 8  # Seconds for a board to take its day's colors back.
_USABLE = (ConfigEntryState.LOADED, ConfigEntryState.SETUP_IN_PROGRESS)


@dataclass(frozen=True, slots=True)
class EntryData:
    """What a loaded entry holds."""

    coordinators: Sequence[ScreenCoordinator]


class ScreenCoordinator(DataUpdateCoordinator[Status]):
    """A monitor or a group. The library polls, and pushes each new `Status` here.

    Entities, actions and voice use only this. To them a monitor is a screen that has
    no members.
    """

    config_entry: ConfigEntry
    is_group = False
    members: Sequence[MonitorCoordinator] = ()  # Of a group, as far as they are loaded.

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        config: Config,
        display: Screen,
    ) -> None:
        super().__init__(
            hass, LOGGER, config_entry=entry, name=config.name, always_update=False
        )
        self.config = config
        self.data = display.status
        self.display = display
        self.loops = LoopWatch(hass)
        self.sources = Sources(hass, entry, config, display)
        self.changed: set[str] | None = None  # None stands for everything.
        self.on_new_commands: list[CALLBACK_TYPE] = []
        self.is_closed = False
        # An update listener cannot be combined with options that reload the entry.
        entry.async_on_unload(
            async_dispatcher_connect(
                hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._follow_title
            )
        )

        display.host.watch(self._status_changed)

    @callback
    def _status_changed(self, before: Status, status: Status) -> None:
        if not self.is_closed:
            keys = status.changes_since(before)
            whole = REACHABLE in keys or status.features is not before.features
            whole |= status.color_keys != before.color_keys
            self._push(None if whole else keys)

    @callback
    def _push(self, changed: set[str] | None) -> None:
        """Have the entities show the newest status: those of some keys, or all."""
        if changed is None:
            for add_entities in self.on_new_commands:
                add_entities()
        self.changed = changed
        self.async_set_updated_data(self.display.status)
        self.changed = None

    @callback
    def _follow_title(self, _: ConfigEntryChange, entry: ConfigEntry) -> None:
        """Rename its device with its entry. A name from the device's pencil stays."""
        if entry is not self.config_entry:
            return
        if (name := self.config.name_under(entry.title)) != self.config.name:
            self.config = replace(self.config, name=name)
            if device := self.device:
                dr.async_get(self.hass).async_update_device(device.id, name=name)

    @callback
    def async_change_options(self, changes: Mapping[str, Any]) -> None:
        """Store and show some options that need no reload."""
        entry, config = self.config_entry, self.config
        self.config = replace(config, options={**config.options, **changes})
        self.hass.config_entries.async_update_entry(
            entry, options=with_changes(entry, config.slot, changes)
        )
        self._push(set(changes))

    @property
    @abstractmethod
    def device_info(self) -> dr.DeviceInfo:
        """Return the screen's device."""

    @property
    def device(self) -> dr.DeviceEntry | None:
        """Return the screen's device, once that is registered."""
        return async_device_of(self.hass, self.config_entry, self.config.identifier)

    @property
    def device_name(self) -> str:
        """Return the screen's name as its owner sees it."""
        return async_name_of(self.hass, self.config_entry, self.config)

    @property
    def is_disabled(self) -> bool:
        """Tell whether the screen's owner has disabled its device."""
        return is_disabled_by_owner(self.device)

    @property
    def knows_its_controls(self) -> bool:
        """Tell whether an entity that it does not have now can be removed."""
        return True

    @abstractmethod
    def choices(self, setting: str) -> Choices | GroupChoices:
        """Return the options of a choice, under their owner's names."""

    def entity_id_of(self, platform: str, key: str) -> str | None:
        """Return the id of one of its entities, if that is registered."""
        registry, unique_id = er.async_get(self.hass), self.config.unique_id(key)
        return registry.async_get_entity_id(platform, DOMAIN, unique_id)

    def entities(self, *, also_disabled: bool = False) -> list[er.RegistryEntry]:
        """Return the registered entities of its device."""
        if (device := self.device) is None:
            return []
        registry = er.async_get(self.hass)
        return er.async_entries_for_device(registry, device.id, also_disabled)

    def is_exposed(self, assistant: str, control: Control) -> bool:
        """Tell whether a voice assistant may use one of its entities."""
        entity_id = self.entity_id_of(*control)
        if not entity_id or er.async_get(self.hass).entities[entity_id].disabled:
            return False
        return async_should_expose(self.hass, assistant, entity_id)

    @abstractmethod
    async def async_caller(
        self, context: Context | None, control: Control | None
    ) -> Caller:
        """Return which monitors a call may reach, or raise if its user may not."""

    def scene(self, context: Context | None) -> Scene:
        """Return what the scene that is making a call holds for this screen."""
        held = running_scene(self.hass, context)
        return Scene(self.hass, context, held, self.entities() if held else [])

    def hidden_from(self, assistant: str) -> list[MonitorCoordinator]:
        """Return the members that an assistant may neither command nor name."""
        return [one for one in self.members if not one.is_exposed(assistant, PLAYER)]

    def passed_over(self, topics: Collection[str]) -> list[str]:
        """Return the names of the members that lack what was last asked for."""
        status = self.display.status
        found = [one for key in topics for one in status.passed_over.get(key, ())]
        if PRESET in topics and (last := status.presets.last):
            displays = (one.display for one in self.members)
            found = [one for one in displays if not one.presets.find(last)]
        return [one.device_name for one in self.members if one.display in found]

    def problems(self) -> dict[str, list[str]]:
        """Return the names of the members that have each problem."""
        return {}

    def translated(self, error: DigitalViewError) -> HomeAssistantError:
        """Return one of its errors as Home Assistant shows it."""
        if not isinstance(error, MembersError):
            return translated(self.hass, error, self.choices(INPUT).names)
        failures = [
            (one.device_name, one.translated(error.failures[one.display]))
            for one in self.members
            if one.display in error.failures
        ]
        return failure_of_some(self.hass, failures, error.total)

    async def async_leave(self, *, stays_away: bool) -> None:
        """Get ready to be closed: for a reload, or for a long time."""

    async def async_close(self) -> None:
        """Stop polling, and end fades and timers."""
        self.is_closed = True
        self.sources.async_stop()
        await self.async_shutdown()
        await self.display.close()


class _DeviceFacts(NamedTuple):
    """The fields of a device that its board can tell later than at set-up."""

    manufacturer: str | None
    model: str
    model_id: str | None
    serial_number: str | None
    sw_version: str | None
    hw_version: str | None


class OwnGroup(Protocol):
    """What a monitor needs of its group."""

    @property
    def device(self) -> dr.DeviceEntry | None:
        """Return the group's device."""

    async def async_member_caller(
        self,
        member: MonitorCoordinator,
        context: Context | None,
        control: Control | None,
    ) -> Caller:
        """Return which of the others a call of a member may move."""


class MonitorCoordinator(ScreenCoordinator):
    """One monitor.

    An update never fails. A monitor whose mains are cut every night is
    normal use, so `Health` logs that at the info level.
    """

    config: MonitorConfig
    display: Display

    def __init__(
        self,
        hass: HomeAssistant,
        entry: DigitalViewConfigEntry,
        connection: Connection,
        config: MonitorConfig,
        storage: MonitorStorage,
    ) -> None:
        link = connection.link
        display = connection.add(
            config.profile,
            config.model,
            config.preferences,
            storage.memory,
            storage,
        )
        display.presets.load(storage.presets)
        super().__init__(hass, entry, config, display)
        self._cohort = join_cohort(hass)
        self._trigger_fixes: dict[str, Fix] = {}
        self.group: OwnGroup | None = None
        self._stored_profile = config.profile
        self._health = Health(hass, entry, config, link.name)

    def begin_polling(self) -> None:
        """Have the first questions go out, before the entities are added."""
        self.display.begin_polling(self._cohort.phase)

    def follow_entities(self) -> None:
        """Have all polled that the enabled entities show."""
        self.display.follow(self._wanted)

    @property
    @override
    def device_info(self) -> DeviceInfo:
        config, told = self.config, self._identity
        return DeviceInfo(
            identifiers={(DOMAIN, config.identifier)},
            name=config.name,
            suggested_area=config.options.get(CONF_AREA),
            manufacturer=told.manufacturer,
            model=told.model,
            model_id=told.model_id,
            serial_number=told.serial_number,
            sw_version=told.sw_version,
            hw_version=told.hw_version,
        )

    @property
    def _identity(self) -> _DeviceFacts:
        identity, model = self.display.profile.identity, self.display.model
        told = identity.get("type")
        notes = ["guess"] if self.config.is_guessed and not told else []
        notes += ["checked"] if self.display.profile.is_checked else []
        words = ", ".join(label_of(self.hass, "model_note", one) for one in notes)
        return _DeviceFacts(
            manufacturer=model.maker or identity.get("maker"),
            model=(told or model.name) + (words and f" ({words})"),
            model_id=identity.get("board_number"),
            serial_number=identity.get("serial_number"),
            sw_version=identity.get("firmware") or identity.get("envelope_version"),
            hw_version=identity.get("revision"),
        )

    @override
    def choices(self, setting: str) -> Choices:
        return Choices(self.hass, self.display, setting, self.config.options)

    @override
    async def async_caller(
        self, context: Context | None, control: Control | None
    ) -> Caller:
        if self.group is None:
            return Caller(context)
        return await self.group.async_member_caller(self, context, control)

    @override
    async def _async_update_data(self) -> Status:
        await self.display.poll()
        return self.display.status

    def _wanted(self) -> set[str]:
        """Return what to poll. The library asks before each round."""
        # Each enabled entity registers the keys that it shows.
        wanted = set[str]().union(*self.async_contexts())
        if wanted:
            wanted |= self._watched()
        with self.display.host.guard():
            self._review_health()
        return wanted

    def _review_health(self) -> None:
        status, gone = self.display.status, self.sources.gone
        fixes = dimming_fixes(gone, self.loops, status)
        self._health.review(self.display, fixes | self._trigger_fixes)

    @property
    def _watches(self) -> list[Watch]:
        group = self.group.device if self.group else None
        return (
            async_watches_on(self.hass, device, group)
            if (device := self.device)
            else []
        )

    def _watched(self) -> set[str]:
        """Return what this monitor's triggers need. Note those that cannot fire."""
        alarms, watches = self.display.alarms, self._watches
        useless = {
            trigger_name(self.hass, watch.alarm)
            for watch in watches
            if not alarms.can_raise(watch.alarm)
            and (device := self.device)
            and watch.singles_out(self.hass, device)
        }
        fix = Fix("cannot_report", {"triggers": ", ".join(sorted(useless))})
        self._trigger_fixes = {"triggers": fix} if useless else {}
        return alarms.prepare(watch.alarm for watch in watches)

    @callback
    def _alarm(self, alarm: str, *, repeat: bool) -> None:
        watches = [watch for watch in self._watches if watch.alarm == alarm]
        if watches and (device := self.device):
            # The Activity page shows this event, also as the automations' cause.
            player = self.entity_id_of(Platform.MEDIA_PLAYER, "media_player")
            context = self._fire(EVENT_ALARM, player, {CONF_TYPE: alarm})
            for watch in watches:
                watch.fire(device, context, repeat)

    @callback
    def _undone(self, key: str) -> None:
        switch = self.entity_id_of(Platform.SWITCH, KEEP_SETTINGS)
        self._fire(EVENT_UNDONE, switch, {ATTR_SETTING: key})

    def _fire(self, event: str, entity_id: str | None, data: dict[str, str]) -> Context:
        about = {
            ATTR_DEVICE_ID: self.device and self.device.id,
            ATTR_NAME: self.device_name,
            ATTR_ENTITY_ID: entity_id,
        }
        self.hass.bus.async_fire(event, data | about, context=(context := Context()))
        return context

    @callback
    @override
    def _status_changed(self, before: Status, status: Status) -> None:
        if self.is_closed:
            return
        self._store_profile()
        super()._status_changed(before, status)
        wishes, old = status.wishes, before.wishes
        for key, count in wishes.undone.items():
            if count != old.undone.get(key):
                self._undone(key)
        if wishes.colors_lost > old.colors_lost:
            async_report_lost_colors(self.hass, self.config_entry, self.config)
        # Only now, so that an automation finds the new values shown.
        for alarm, repeat in status.verdicts.alarms_since(before.verdicts):
            self._alarm(alarm, repeat=repeat)
        if status.connection and _troubles(status) != _troubles(before):
            self._review_health()

    @callback
    def _store_profile(self) -> None:
        entry, config = self.config_entry, self.config
        before, profile = self._stored_profile, self.display.profile
        if profile is before:
            return
        self._stored_profile = profile
        self.hass.config_entries.async_update_entry(
            entry, data=with_record(entry.data, config.slot, profile.to_dict())
        )
        if (profile.identity, profile.checked) != (before.identity, before.checked):
            if device := self.device:
                told = self._identity._asdict()
                dr.async_get(self.hass).async_update_device(device.id, **told)
            better = better_model(config.options, profile)
            if better and config.options.get(CONF_SUGGESTED):
                async_set_model(self.hass, entry, config, better, suggested=True)

    @override
    async def async_leave(self, *, stays_away: bool) -> None:
        models = {one.slot: one.model for one in monitors_of(self.config_entry)}
        # The colors and the kept settings may mean nothing to another model.
        changes_model = models.get(self.config.slot) != self.config.model
        if not self.is_closed and (changes_model or stays_away):
            # Soon nothing could take the red away.
            with suppress(DigitalViewError, TimeoutError):
                async with asyncio.timeout(_LEAVE_TIMEOUT):
                    await self.display.lift_layers()
        if changes_model:
            self.display.keep_anew()

    @override
    async def async_close(self) -> None:
        if not self.is_closed:
            self._cohort.leave()
            await super().async_close()
            self._health.clear()


def _troubles(status: Status) -> tuple[object, ...]:
    return (
        *(status.connection, status.profile, status.doubtful_ranges),
        *(status.relapsing, status.wishes.clock_is_behind),
    )


@callback
def async_loaded_screens(hass: HomeAssistant) -> dict[str, ScreenCoordinator]:
    """Return all loaded monitors and groups, by the identifiers of their devices."""
    return {
        screen.config.identifier: screen
        for entry in hass.config_entries.async_entries(DOMAIN)
        # Entities get their values during set-up, and automations act on that at once.
        if entry.state in _USABLE and hasattr(entry, "runtime_data")
        for screen in entry.runtime_data.coordinators
    }


@callback
def async_loaded_monitors(hass: HomeAssistant) -> dict[str, MonitorCoordinator]:
    """Return only the monitors, by the identifiers of their devices."""
    screens = async_loaded_screens(hass).items()
    return {key: one for key, one in screens if isinstance(one, MonitorCoordinator)}
