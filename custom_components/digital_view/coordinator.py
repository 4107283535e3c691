"""One monitor: what the library is to poll, and what follows from its status."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, cast, override

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import (
    ATTR_DEVICE_ID,
    ATTR_ENTITY_ID,
    ATTR_NAME,
    CONF_TYPE,
    Platform,
)
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.device_registry import DeviceInfo

from .choices import Choices
from .cohorts import join_cohort
from .const import (
    ATTR_SETTING,
    CONF_HIGHEST,
    CONF_LOWEST,
    CONF_SUGGESTED,
    DOMAIN,
    EVENT_ALARM,
    EVENT_UNDONE,
    KEEP_SETTINGS,
    PROBLEM,
)
from .digitalview import Caller, Connection, Display, Link, Status
from .health import Health, async_report_lost_colors
from .model_choice import async_set_model, better_model
from .offers import Fix, dimming_fixes
from .screen import Control, EntryData, ScreenCoordinator
from .storage.entry import MonitorConfig, with_changes, with_record
from .storage.monitors import MonitorStorage
from .watches import Watch, async_watches_on
from .words import trigger_name

type DigitalViewConfigEntry = ConfigEntry[LineData]

_USABLE = (ConfigEntryState.LOADED, ConfigEntryState.SETUP_IN_PROGRESS)


@dataclass(frozen=True, slots=True)
class LineData(EntryData):
    """What a line's entry holds."""

    coordinators: Sequence[MonitorCoordinator]
    link: Link


class _Identity(NamedTuple):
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

    config_entry: DigitalViewConfigEntry
    config: MonitorConfig
    _display: Display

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

    @property
    @override
    def display(self) -> Display:
        return cast(Display, super().display)

    def begin_polling(self) -> None:
        """Have the first questions go out, before the entities are added."""
        self._display.begin_polling(self._cohort.phase)

    def follow_entities(self) -> None:
        """Have all polled that the enabled entities show."""
        self._display.follow(self._wanted)

    @property
    @override
    def device_info(self) -> DeviceInfo:
        config, told = self.config, self._identity
        return DeviceInfo(
            identifiers={(DOMAIN, config.identifier)},
            name=config.name,
            manufacturer=told.manufacturer,
            model=told.model,
            model_id=told.model_id,
            serial_number=told.serial_number,
            sw_version=told.sw_version,
            hw_version=told.hw_version,
        )

    @property
    def _identity(self) -> _Identity:
        identity, model = self.display.profile.identity, self.display.model
        name = model.name + (" (a guess)" if self.config.is_guessed else "")
        return _Identity(
            manufacturer=model.maker or identity.get("maker"),
            model=identity.get("type") or name,
            model_id=identity.get("board_number"),
            serial_number=identity.get("serial_number"),
            sw_version=identity.get("firmware") or identity.get("envelope_version"),
            hw_version=identity.get("revision"),
        )

    @override
    def choices(self, setting: str) -> Choices:
        return Choices(self.hass, self.display, setting, self.config.options)

    @override
    def offers(self, control: Control) -> bool:
        return control.key != PROBLEM

    def join(self, group: OwnGroup | None) -> None:
        """Tell a group of its changes from now on, or none."""
        self.group = group

    @override
    async def async_caller(
        self, context: Context | None, control: Control | None
    ) -> Caller:
        if self.group is None:
            return Caller(context)
        return await self.group.async_member_caller(self, context, control)

    async def async_set_window(self, key: str, percent: float) -> None:
        """Change the lowest or the highest level, without a reload."""
        entry, options = self.config_entry, {**self.config.options, key: percent}
        if not options[CONF_LOWEST] < options[CONF_HIGHEST]:
            raise ServiceValidationError(
                translation_domain=DOMAIN, translation_key="empty_window"
            )
        self.config = config = replace(self.config, options=options)
        self.hass.config_entries.async_update_entry(
            entry, options=with_changes(entry, config.slot, {key: percent})
        )
        self._push({key})
        chosen = config.preferences
        await self.display.set_window(chosen.lowest, chosen.highest)

    @override
    async def _async_update_data(self) -> Status:
        await self._display.poll()
        return self._display.status

    def _wanted(self) -> set[str]:
        """Return what to poll. The library asks before each round."""
        # Each enabled entity registers the keys that it shows.
        wanted = set[str]().union(*self.async_contexts())
        if wanted:
            wanted |= self._watched()
        with self._display.host.guard():
            self._review_health()
        return wanted

    def _review_health(self) -> None:
        status, gone = self._display.status, self.light_source.gone
        fixes = dimming_fixes(gone, self.feedback, status)
        self._health.review(self._display, fixes | self._trigger_fixes)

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
        before, profile = self._stored_profile, self._display.profile
        if profile is before:
            return
        self._stored_profile = profile
        self.hass.config_entries.async_update_entry(
            entry, data=with_record(entry.data, config.slot, profile.to_dict())
        )
        if profile.identity != before.identity:
            if device := self.device:
                told = self._identity._asdict()
                dr.async_get(self.hass).async_update_device(device.id, **told)
            better = better_model(config.options, profile)
            if better and config.options.get(CONF_SUGGESTED):
                async_set_model(self.hass, entry, config, better, suggested=True)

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
def async_loaded_screens(hass: HomeAssistant) -> Iterator[ScreenCoordinator]:
    """Yield the monitors and the groups of all loaded entries."""
    for entry in hass.config_entries.async_entries(DOMAIN):
        # Entities get their values during set-up, and automations act on that at once.
        if entry.state in _USABLE and hasattr(entry, "runtime_data"):
            yield from entry.runtime_data.coordinators


@callback
def async_loaded_monitors(hass: HomeAssistant) -> Iterator[MonitorCoordinator]:
    """Yield only the monitors."""
    screens = async_loaded_screens(hass)
    return (one for one in screens if isinstance(one, MonitorCoordinator))


@callback
def async_screens_by_identifier(hass: HomeAssistant) -> dict[str, ScreenCoordinator]:
    """Return the loaded monitors and groups by the identifiers of their devices."""
    return {one.config.identifier: one for one in async_loaded_screens(hass)}
