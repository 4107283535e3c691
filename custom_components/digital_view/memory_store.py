"""The file with what the monitors of one entry cannot be asked."""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .const import DOMAIN, LOGGER
from .digitalview import Memory
from .stored import async_read

_VERSION, _MINOR_VERSION = 1, 5  # A minor version only adds fields.
_SAVE_DELAY = 3


def _vital(record: dict[str, Any]) -> tuple[object, ...]:
    """Return what a crash must not forget, since the board could not tell it."""
    return (
        record["standby"],
        record["owed"] == 0,
        record["day_colors"],
        record["dipped"],
    )


class MemoryStore:
    """Loads and saves each monitor's `Memory`, under its slot."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._hass = hass
        self._title = entry.title
        self._store: Store[dict[str, Any]] = Store(
            hass, _VERSION, f"{DOMAIN}.{entry.entry_id}", minor_version=_MINOR_VERSION
        )
        self._memories: dict[str, Memory] = {}
        self._saved: dict[str, Any] = {}
        self._dirty = False

    async def async_load(self, slots: list[str]) -> dict[str, Memory]:
        """Return the memory of each slot. What is damaged starts afresh."""
        stored = await async_read(self._store)
        damage = []
        for slot in slots:
            record = None if stored is None else stored.get(slot, {})
            self._memories[slot], fields = Memory.salvage(record)
            damage += fields
        self._saved = {slot: one.to_dict() for slot, one in self._memories.items()}
        if damage:
            LOGGER.warning(
                "Part of what was remembered for %s is damaged, and starts afresh: %s",
                self._title,
                ", ".join(dict.fromkeys(damage)),
            )
            await self._store.async_save(self._saved)
        return self._memories

    @callback
    def async_save_changes(self, slot: str) -> None:
        """Save a slot's memory if it has changed: soon, or what is vital at once."""
        before, now = self._saved[slot], self._memories[slot].to_dict()
        if now == before:
            return
        self._saved = {**self._saved, slot: now}
        self._dirty = True
        if _vital(now) == _vital(before):
            self._store.async_delay_save(lambda: self._saved, _SAVE_DELAY)
        else:
            self._hass.async_create_task(self._store.async_save(self._saved))

    async def async_flush(self) -> None:
        """Save at once, so that a reload finds it."""
        for slot in self._memories:
            self.async_save_changes(slot)
        if self._dirty:
            self._dirty = False
            await self._store.async_save(self._saved)

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()
