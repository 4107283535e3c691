"""The file with the presets of one entry's monitors."""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .const import DOMAIN, LOGGER
from .digitalview import Preset
from .stored import async_read

_VERSION, _MINOR_VERSION = 1, 1  # A minor version only adds fields.
_SAVE_DELAY = 30  # For a mere change of their order.


class PresetStore:
    """Loads and saves each monitor's presets, under its slot."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._hass = hass
        self._title = entry.title
        self._store: Store[dict[str, Any]] = Store(
            hass,
            _VERSION,
            f"{DOMAIN}.{entry.entry_id}.presets",
            atomic_writes=True,
            minor_version=_MINOR_VERSION,
        )
        self._presets: dict[str, tuple[Preset, ...]] = {}
        self._ever_changed = False

    async def async_load(self) -> None:
        """Read the file. A damaged preset is left out."""
        stored = await async_read(self._store)
        damaged = stored is None
        for slot, records in (stored or {}).items():
            sound = []
            for record in records if isinstance(records, list) else [None]:
                try:
                    sound.append(Preset.from_dict(record))
                except ValueError:
                    damaged = True
            self._presets[slot] = tuple(sound)
        if damaged:
            LOGGER.warning("Presets of %s are damaged, and are left out", self._title)

    def of(self, slot: str) -> tuple[Preset, ...]:
        """Return a slot's presets."""
        return self._presets.get(slot, ())

    @callback
    def async_keep(self, slot: str, presets: tuple[Preset, ...]) -> None:
        """Save a slot's presets if they have changed."""
        before = self.of(slot)
        if presets == before:
            return
        self._presets[slot], self._ever_changed = presets, True
        if set(map(id, presets)) == set(map(id, before)):
            self._store.async_delay_save(self._data, _SAVE_DELAY)
        else:
            self._hass.async_create_task(self.async_flush())

    async def async_flush(self) -> None:
        """Save at once, so that a reload finds it."""
        if self._ever_changed:
            await self._store.async_save(self._data())

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    def _data(self) -> dict[str, Any]:
        return {
            slot: [preset.to_dict() for preset in presets]
            for slot, presets in self._presets.items()
            if presets
        }
