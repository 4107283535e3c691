"""What the coordinators of a monitor and of a group have in common."""

from abc import abstractmethod
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import NamedTuple

from homeassistant.components.homeassistant import async_should_expose
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from .choices import Choices, GroupChoices
from .const import BACKLIGHT, DOMAIN, INPUT, LOGGER
from .digitalview import REACHABLE, Caller, DigitalViewError, Display, Group, Status
from .feedback import Feedback
from .light_source import LightSource
from .names import async_device_of, async_name_of, is_disabled_by_owner
from .storage.entry import Config
from .words import translated

type Screen = Display | Group
type ScreenConfigEntry = ConfigEntry[EntryData]


class Control(NamedTuple):
    """One kind of entity, of which each monitor or group has at most one."""

    platform: str
    key: str


LIGHT = Control(Platform.LIGHT, BACKLIGHT)
PLAYER = Control(Platform.MEDIA_PLAYER, "media_player")


# The screen that the running call is for, as its caller has it.
_CALLED: ContextVar[Screen | None] = ContextVar(f"{DOMAIN}_called", default=None)


@dataclass(frozen=True, slots=True)
class EntryData:
    """What a loaded entry holds."""

    coordinators: Sequence[ScreenCoordinator]


class ScreenCoordinator(DataUpdateCoordinator[Status]):
    """A monitor or a group. The library polls, and pushes each new `Status` here."""

    config_entry: ConfigEntry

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
        self._display = display
        self.feedback = Feedback(hass)
        self.light_source = LightSource(hass, entry, config, display)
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

    @property
    def display(self) -> Screen:
        """Return the library's side. In a `command`, its calls are that caller's."""
        called = _CALLED.get()
        return called if called and called.host is self._display.host else self._display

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
        self.async_set_updated_data(self._display.status)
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

    @property
    @abstractmethod
    def device_info(self) -> dr.DeviceInfo:
        """Return its device."""

    @property
    def device(self) -> dr.DeviceEntry | None:
        """Return its device, once that is registered."""
        return async_device_of(self.hass, self.config_entry, self.config.identifier)

    @property
    def device_name(self) -> str:
        """Return its name as its owner sees it."""
        return async_name_of(self.hass, self.config_entry, self.config)

    @property
    def is_disabled(self) -> bool:
        """Tell whether its owner has disabled its device."""
        return is_disabled_by_owner(self.device)

    @property
    def knows_its_controls(self) -> bool:
        """Tell whether an entity that it does not have now can be removed."""
        return True

    @abstractmethod
    def choices(self, setting: str) -> Choices | GroupChoices:
        """Return the options of a choice, under their owner's names."""

    @abstractmethod
    def offers(self, control: Control) -> bool:
        """Tell whether its kind of device can have an entity."""

    def entity_id_of(self, platform: str, key: str) -> str | None:
        """Return the id of one of its entities, if that is registered."""
        registry, unique_id = er.async_get(self.hass), self.config.unique_id(key)
        return registry.async_get_entity_id(platform, DOMAIN, unique_id)

    def is_exposed(self, assistant: str, control: Control) -> bool:
        """Tell whether a voice assistant may use one of its entities."""
        entity_id = self.entity_id_of(*control)
        if not entity_id or er.async_get(self.hass).entities[entity_id].disabled:
            return False
        return async_should_expose(self.hass, assistant, entity_id)

    @asynccontextmanager
    async def command(
        self, context: Context | None, control: Control | None = None
    ) -> AsyncIterator[None]:
        """Surround a user's command, perhaps of an entity, and translate its errors."""
        caller = await self.async_caller(context, control)
        async with self.feedback.slowed(context):
            token = _CALLED.set(self._display.called_by(caller))
            try:
                yield
            except DigitalViewError as error:
                raise self.translated(error) from error
            finally:
                _CALLED.reset(token)

    @abstractmethod
    async def async_caller(
        self, context: Context | None, control: Control | None
    ) -> Caller:
        """Return which monitors a call may reach, or raise if its user may not."""

    def translated(self, error: DigitalViewError) -> HomeAssistantError:
        """Return one of its errors as Home Assistant shows it."""
        return translated(self.hass, error, self.choices(INPUT).names)

    async def async_close(self) -> None:
        """Stop polling, and end fades and timers."""
        self.is_closed = True
        self.light_source.async_stop()
        await self.async_shutdown()
        await self._display.close()
