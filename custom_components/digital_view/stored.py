"""What is kept on disk. docs/architecture.md describes the formats.

An entry's data is what the probe found, and its options are what the owner
chose. Both hold one record for each monitor, under the monitor's slot.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .const import (
    CONF_CURVE,
    CONF_FADES,
    CONF_HIDDEN_INPUTS,
    CONF_HIGHEST,
    CONF_INPUT_NAMES,
    CONF_LOWEST,
    CONF_MONITORS,
    CONF_RANGES,
    CONF_REAPPLY,
    CURVE_LINEAR,
    CURVE_PERCEPTUAL,
    DOMAIN,
)
from .digitalview import MODELS, Memory, Model, Preferences, Profile, Range

# The slot of a line's first monitor. Further ones have their bus address as slot.
FIRST = "first"

DEFAULT_OPTIONS: Mapping[str, Any] = {
    CONF_LOWEST: 0,
    CONF_HIGHEST: 100,
    CONF_CURVE: CURVE_LINEAR,
    CONF_FADES: True,
    CONF_REAPPLY: False,
    CONF_INPUT_NAMES: {},
    CONF_HIDDEN_INPUTS: [],
    CONF_RANGES: {},
}

_MEMORY_VERSION = 1
_SAVE_DELAY = 3


@dataclass(frozen=True, slots=True)
class MonitorConfig:
    """One monitor of an entry."""

    slot: str
    identifier: str  # Of its device, and the start of its entities' unique ids.
    name: str
    profile: Profile
    options: Mapping[str, Any]

    def unique_id(self, key: str) -> str:
        """Return the unique id of one of its entities."""
        return f"{self.identifier}_{key}"

    @property
    def model(self) -> Model:
        """Return the chosen model."""
        return MODELS[self.options[CONF_MODEL]]

    @property
    def preferences(self) -> Preferences:
        """Return the options as the library takes them."""
        options = self.options
        return Preferences(
            ranges={key: Range(*ends) for key, ends in options[CONF_RANGES].items()},
            lowest=options[CONF_LOWEST] / 100,
            highest=options[CONF_HIGHEST] / 100,
            perceptual=options[CONF_CURVE] == CURVE_PERCEPTUAL,
            fades=options[CONF_FADES],
            reapply=options[CONF_REAPPLY],
        )


def monitors_of(entry: ConfigEntry) -> list[MonitorConfig]:
    """Return the monitors of an entry."""
    found = entry.data[CONF_MONITORS]
    return [
        MonitorConfig(
            slot,
            entry.entry_id if slot == FIRST else f"{entry.entry_id}_{slot}",
            entry.title if len(found) == 1 else f"{entry.title} {record['address']}",
            Profile.from_dict(record),
            {**DEFAULT_OPTIONS, **entry.options[CONF_MONITORS][slot]},
        )
        for slot, record in found.items()
    ]


def with_record(
    stored: Mapping[str, Any], slot: str, record: Mapping[str, Any] | None
) -> dict[str, Any]:
    """Return an entry's data or options with one record replaced, or removed."""
    records = {**stored[CONF_MONITORS], slot: record}
    return {
        **stored,
        CONF_MONITORS: {k: v for k, v in records.items() if v is not None},
    }


class MemoryStore:
    """What the monitors of one entry cannot be asked, such as the level before off."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        self._store: Store[dict[str, Any]] = Store(
            hass, _MEMORY_VERSION, f"{DOMAIN}.{entry_id}"
        )
        self._memories: dict[str, Memory] = {}
        self._saved: dict[str, Any] = {}
        self._dirty = False

    async def async_load(self, slots: list[str]) -> dict[str, Memory]:
        """Return the memory of each slot."""
        stored = await self._store.async_load() or {}
        self._memories = {
            slot: Memory.from_dict(stored.get(slot, {})) for slot in slots
        }
        self._saved = {
            slot: memory.to_dict() for slot, memory in self._memories.items()
        }
        return self._memories

    @callback
    def async_save_soon(self, slot: str) -> None:
        """Save a slot's memory if it has changed."""
        if (now := self._memories[slot].to_dict()) != self._saved[slot]:
            self._saved = {**self._saved, slot: now}
            self._dirty = True
            self._store.async_delay_save(lambda: self._saved, _SAVE_DELAY)

    async def async_flush(self) -> None:
        """Save at once, so that a reload finds it."""
        if self._dirty:
            self._dirty = False
            await self._store.async_save(self._saved)

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()
