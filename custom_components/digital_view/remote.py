"""The menu keys."""

import asyncio
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.remote import (
    ATTR_DELAY_SECS,
    ATTR_NUM_REPEATS,
    DEFAULT_DELAY_SECS,
    RemoteEntity,
    RemoteEntityDescription,
)
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Event, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import LOGGER, POWER
from .context.permissions import async_check_permissions
from .coordinator import DigitalViewConfigEntry
from .digitalview import InvalidInputError
from .digitalview.internal import CATALOG, Kind
from .entity import DigitalViewEntity, DigitalViewEntityDescription, async_add_rows

# The library queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_KEYS = [key for key, about in CATALOG.items() if about.kind is Kind.KEY]
_MAX_PRESSES = 100
_MAX_DELAY = 10

# HomeKit fires this for the keys of the iPhone's remote, and does nothing itself.
_HOMEKIT_KEY_PRESSED = "homekit_tv_remote_key_pressed"
_HOMEKIT_KEYS = {
    **{f"arrow_{key}": key for key in ("up", "down", "left", "right")},
    **dict.fromkeys(("select", "back", "exit", "information"), "menu"),
}


@dataclass(frozen=True, kw_only=True)
class RemoteRow(DigitalViewEntityDescription, RemoteEntityDescription):
    """The one entity of this platform."""


REMOTES = [
    RemoteRow(
        key="menu_keys",
        shows=(POWER,),
        exists_fn=lambda display: any(map(display.has, _KEYS)),
    )
]


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewRemote, REMOTES)


class DigitalViewRemote(DigitalViewEntity, RemoteEntity):
    """Presses the keys of the on-screen menu. On and off are the monitor's."""

    entity_description: RemoteRow

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(
            self.hass.bus.async_listen(_HOMEKIT_KEY_PRESSED, self._async_homekit_key)
        )

    async def _async_homekit_key(self, event: Event) -> None:
        key = _HOMEKIT_KEYS.get(str(event.data.get("key_name")))
        own = [entity.entity_id for entity in self.coordinator.entities()]
        if key is None or event.data.get(ATTR_ENTITY_ID) not in own:
            return
        try:
            await async_check_permissions(
                self.hass, event.context, [[self.entity_id]], POLICY_CONTROL
            )
            async with self.call() as call:
                await call.monitor.press(key)
        except HomeAssistantError as error:
            # The phone cannot be told, and a monitor that is off is normal use.
            LOGGER.info("%s did not take a key from HomeKit: %s", self.entity_id, error)

    @property
    @override
    def is_on(self) -> bool | None:
        return self.display.is_on

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        async with self.call() as call:
            await call.wake()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        async with self.call() as call:
            await call.turn_off()

    @override
    async def async_send_command(self, command: Iterable[str], **kwargs: Any) -> None:
        keys = [key.strip().lower() for key in command]
        repeats = kwargs[ATTR_NUM_REPEATS]
        delay = kwargs.get(ATTR_DELAY_SECS, DEFAULT_DELAY_SECS)
        async with self.call() as call:
            # All is checked first, so that a typo leaves no menu half open.
            known = list(filter(self.display.has, _KEYS))
            if not set(keys) <= set(known):
                raise InvalidInputError(
                    "invalid_option", setting="command", options=", ".join(known)
                )
            if len(keys) * repeats > _MAX_PRESSES or not 0 <= delay <= _MAX_DELAY:
                raise InvalidInputError(
                    "too_many_keys", presses=_MAX_PRESSES, seconds=_MAX_DELAY
                )
            for index, key in enumerate(keys * repeats):
                if index:
                    await asyncio.sleep(delay)
                await call.monitor.press(key)
