"""Polls one monitor, and tells its entities what changed."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, override

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import (
    ATTR_DEVICE_ID,
    ATTR_ENTITY_ID,
    ATTR_NAME,
    CONF_TYPE,
    Platform,
)
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from .cohorts import join_cohort
from .const import (
    CONF_HIDDEN_INPUTS,
    CONF_INPUT_NAMES,
    CONF_SUGGESTED,
    DOMAIN,
    EVENT_ALARM,
    LOGGER,
    PRESET,
)
from .digitalview import POLL_INTERVAL, DigitalViewError, Display, Link
from .feedback import Feedback
from .health import Health
from .inputs import Inputs
from .light_source import LightSource
from .model_choice import async_set_model, better_model
from .names import async_device_of, device_name
from .storage.entry import MonitorConfig, with_record
from .storage.monitors import MonitorStorage
from .watches import async_watches_on
from .words import translated

type DigitalViewConfigEntry = ConfigEntry[LineData]

_USABLE = (ConfigEntryState.LOADED, ConfigEntryState.SETUP_IN_PROGRESS)


@dataclass(frozen=True, slots=True)
class LineData:
    """What a loaded entry holds."""

    link: Link
    coordinators: list[MonitorCoordinator]


class MonitorCoordinator(DataUpdateCoordinator[None]):
    """One monitor. Its values live in `display`, which announces each change.

    An update never fails here. A monitor whose mains are cut every night is
    normal use, so `Health` logs that at the info level.
    """

    config_entry: DigitalViewConfigEntry

    def __init__(
        self,
        hass: HomeAssistant,
        entry: DigitalViewConfigEntry,
        link: Link,
        config: MonitorConfig,
        storage: MonitorStorage,
    ) -> None:
        super().__init__(
            hass,
            LOGGER,
            config_entry=entry,
            name=config.name,
            # The first poll sets it. Until then, adding an entity would start a second.
            update_interval=None,
            always_update=False,
        )
        # Home Assistant starts each round at this part of a second, drawn by chance.
        self._cohort = join_cohort(hass, getattr(self, "_microsecond", 0.0))
        self._microsecond = self._cohort.fraction
        self.config = config
        self.display = Display(
            link,
            config.profile,
            config.model,
            config.preferences,
            storage.memory,
            storage,
        )
        self.display.presets.load(storage.presets)
        self.display.listener = self._announce
        self.display.alarms.subscribe(self._alarm)
        self.inputs = Inputs(
            hass,
            self.display,
            config.options[CONF_INPUT_NAMES],
            config.options[CONF_HIDDEN_INPUTS],
        )
        self.feedback = Feedback(hass)
        self.light_source = LightSource(hass, entry, config, self.display)
        self.changed: set[str] | None = None  # None stands for everything.
        self.on_new_commands: list[CALLBACK_TYPE] = []
        self.entities_added = asyncio.Event()
        self._storage = storage
        self._shares_line = link.units > 1
        self._stored_profile = config.profile
        self._health = Health(hass, entry, config, link.name)
        self.is_closed = False

    @property
    def device_info(self) -> DeviceInfo:
        """Return the device, with all that its board has said about itself."""
        config, identity = self.config, self.display.profile.identity
        return DeviceInfo(
            identifiers={(DOMAIN, config.identifier)},
            name=config.name,
            manufacturer=config.model.maker or identity.get("maker"),
            model=identity.get("type") or config.model.name,
            model_id=identity.get("board_number"),
            serial_number=identity.get("serial_number"),
            sw_version=identity.get("firmware") or identity.get("envelope_version"),
            hw_version=identity.get("revision"),
        )

    @property
    def is_disabled(self) -> bool:
        """Tell whether its owner has disabled its device."""
        device = async_device_of(self.hass, self.config_entry, self.config)
        return bool(device and device.disabled_by is dr.DeviceEntryDisabler.USER)

    def entity_id_of(self, platform: str, key: str) -> str | None:
        """Return the id of one of its entities, if that is registered."""
        registry, unique_id = er.async_get(self.hass), self.config.unique_id(key)
        return registry.async_get_entity_id(platform, DOMAIN, unique_id)

    @callback
    @override
    def async_add_listener(
        self, update_callback: CALLBACK_TYPE, context: Any = None
    ) -> CALLBACK_TYPE:
        # Home Assistant would log an entity that fails at every change.
        guarded = self.display.guard()(update_callback)
        return super().async_add_listener(guarded, context)

    @override
    async def _async_update_data(self) -> None:
        # Home Assistant would log an error at every poll.
        with self.display.guard():
            await self._async_poll()
        self.update_interval = self.update_interval or timedelta(seconds=POLL_INTERVAL)

    async def _async_poll(self) -> None:
        began, display = self.hass.loop.time(), self.display
        if not self.entities_added.is_set():
            await display.poll_ahead(self._async_wanted)
        elif wanted := await self._async_wanted():
            await display.poll(wanted)
        else:
            return
        if self.is_closed:
            return
        now = self.hass.loop.time()
        if self._shares_line or (display.error and display.answering):
            # A round that was mostly spent waiting, for the other units or for a
            # reply that did not come, counts as rest.
            rest = max(POLL_INTERVAL - (now - began), 1)
        else:
            rest = self._cohort.rest(now) if now < began + 1 else POLL_INTERVAL
        self.update_interval = timedelta(seconds=rest)
        self._health.review(display, self.light_source.gone, self.feedback)
        self._store_profile()

    async def _async_wanted(self) -> set[str]:
        await self.entities_added.wait()
        # Each enabled entity registers the keys that it shows.
        wanted = {key for keys in self.async_contexts() for key in keys}
        with self.display.guard():
            wanted |= self._watched() if wanted else set()
        return wanted

    def _watched(self) -> set[str]:
        """Return what the triggers on this monitor need, and have it read now."""
        device = async_device_of(self.hass, self.config_entry, self.config)
        watches = async_watches_on(self.hass, device) if device else []
        return self.display.alarms.prepare(watch.alarm for watch in watches)

    @callback
    def _alarm(self, alarm: str) -> None:
        hass = self.hass
        if not (device := async_device_of(hass, self.config_entry, self.config)):
            return
        if watches := [w for w in async_watches_on(hass, device) if w.alarm == alarm]:
            # The Activity page shows this event, also as the automations' cause.
            context = Context()
            data = {
                CONF_TYPE: alarm,
                ATTR_DEVICE_ID: device.id,
                ATTR_NAME: device_name(device),
                ATTR_ENTITY_ID: self.entity_id_of(
                    Platform.MEDIA_PLAYER, "media_player"
                ),
            }
            hass.bus.async_fire(EVENT_ALARM, data, context=context)
            for watch in watches:
                watch.fire(device, context)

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
        if profile.identity != before.identity:
            dr.async_get(self.hass).async_get_or_create(
                config_entry_id=entry.entry_id, **self.device_info
            )
            better = better_model(config.options, profile)
            if better and config.options.get(CONF_SUGGESTED):
                async_set_model(self.hass, entry, config, better, suggested=True)
                return
        for add_entities in self.on_new_commands:
            add_entities()
        self._announce(None)

    @callback
    def _announce(self, changed: set[str] | None) -> None:
        # Unlike `async_set_updated_data`, this does not put off the next poll.
        if not self.is_closed:
            self._store_profile()
            self.changed = changed
            self.async_update_listeners()
            self.changed = None
            if changed is None or PRESET in changed:
                self._storage.async_note_order(self.display.presets.stored)
        self._storage.async_note_memory()

    @contextmanager
    def command(self) -> Iterator[Display]:
        """Give the display for a user's command, and translate its errors."""
        try:
            yield self.display
        except DigitalViewError as error:
            raise translated(self.hass, error, self.inputs.names) from error
        finally:
            self._storage.async_note_memory()

    async def async_close(self) -> None:
        """Stop polling, and end fades and timers."""
        if self.is_closed:
            return
        self.is_closed = True
        self._cohort.leave()
        self.light_source.async_stop()
        await self.async_shutdown()
        await self.display.close()
        self._storage.async_note_memory()
        self._health.clear()


@callback
def async_loaded_monitors(hass: HomeAssistant) -> Iterator[MonitorCoordinator]:
    """Yield the monitors of all loaded entries."""
    entry: DigitalViewConfigEntry
    for entry in hass.config_entries.async_entries(DOMAIN):
        # Entities get their values during set-up, and automations act on that at once.
        if entry.state in _USABLE and hasattr(entry, "runtime_data"):
            yield from entry.runtime_data.coordinators


@callback
def async_monitors_by_identifier(hass: HomeAssistant) -> dict[str, MonitorCoordinator]:
    """Return the loaded monitors by the identifiers of their devices."""
    return {one.config.identifier: one for one in async_loaded_monitors(hass)}
