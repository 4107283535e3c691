"""Each monitor's memory and presets, in the two files of its entry."""

import asyncio
from collections.abc import Collection, Sequence
from typing import Any, Self, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..digitalview import Memory, Preset, Saver
from .file import Format, StoredFile

_MEMORY, _PRESETS = Format("", 10), Format(".presets", 2)
FORMATS = {kind.suffix: kind for kind in (_MEMORY, _PRESETS)}


class EntryStorage:
    """The files of one entry."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._memory = StoredFile(hass, entry, _MEMORY)
        self._presets = StoredFile(hass, entry, _PRESETS)
        self._monitors: dict[str, MonitorStorage] = {}

    @classmethod
    async def async_open(cls, hass: HomeAssistant, entry: ConfigEntry) -> Self:
        """Read both files. What is damaged in them starts afresh."""
        self = cls(hass, entry)
        await asyncio.gather(self._memory.async_load(), self._presets.async_load())
        for file, salvage in (
            (self._memory, _salvage_memory),
            (self._presets, _salvage_presets),
        ):
            found = {slot: salvage(record) for slot, record in file.records.items()}
            damage = [name for _, names in found.values() for name in names]
            if damage := damage + ["the end of the file"] * file.is_cut_off:
                await file.async_mend({k: v for k, (v, _) in found.items()}, damage)
        return self

    def monitor(self, slot: str) -> MonitorStorage:
        """Return the part that belongs to one monitor."""
        if slot not in self._monitors:
            self._monitors[slot] = MonitorStorage(slot, self._memory, self._presets)
        return self._monitors[slot]

    async def async_change_boards(
        self,
        *,
        gone: Collection[str],
        replaced: Collection[str] = (),
        found_again: Collection[str] = (),
    ) -> None:
        """Forget what belongs to boards that are no longer in their slots.

        A board that was found again may be a twin, which no question can tell.
        """
        for slot in list(self._memory.records):
            memory = self.monitor(slot).memory
            if slot in gone:
                await self._memory.async_commit(slot, None)
            elif slot in replaced:
                memory = memory.for_other_board()
                await self._memory.async_commit(slot, memory.to_dict())
            elif slot in found_again:
                twin = self.monitor(slot).record_of(memory.for_possible_twin())
                if twin["colors_in_doubt"]:
                    await self._memory.async_commit(slot, twin)
        for slot in self._presets.records.keys() & gone:
            await self._presets.async_commit(slot, None)

    async def async_close(self) -> None:
        """Save what is waiting."""
        await asyncio.gather(self._memory.async_flush(), self._presets.async_flush())

    async def async_remove(self) -> None:
        """Delete both files."""
        await asyncio.gather(self._memory.async_remove(), self._presets.async_remove())


class MonitorStorage(Saver):
    """One slot of both files. Fields that only a later release knows stay in them."""

    def __init__(self, slot: str, memory: StoredFile, presets: StoredFile) -> None:
        self._slot = slot
        self._memory_file = memory
        self._preset_file = presets
        self.memory, _ = Memory.salvage(memory.records.get(slot, {}))
        self._loaded, _ = _salvage_presets(presets.records.get(slot, []))
        self.presets = tuple(map(Preset.from_dict, self._loaded))  # As loaded.

    @override
    async def save_memory(self) -> None:
        await self._memory_file.async_commit(self._slot, self.record_of(self.memory))

    @override
    async def save_presets(self, presets: Sequence[Preset]) -> None:
        await self._preset_file.async_commit(self._slot, self._preset_record(presets))

    def record_of(self, memory: Memory) -> dict[str, Any]:
        """Return what to store for a memory."""
        stored = Memory.current(self._memory_file.records.get(self._slot))
        return {**(stored if isinstance(stored, dict) else {}), **memory.to_dict()}

    def _preset_record(self, presets: Sequence[Preset]) -> list[Any] | None:
        loaded = dict(zip(map(id, self.presets), self._loaded, strict=True))
        return [loaded.get(id(one)) or one.to_dict() for one in presets] or None


def _salvage_memory(record: Any) -> tuple[Any, list[str]]:
    """Return a record without its damaged fields, and their names."""
    _, damaged = Memory.salvage(record)
    current = Memory.current(record)
    fields = current if isinstance(current, dict) else {}
    return {name: one for name, one in fields.items() if name not in damaged}, damaged


def _salvage_presets(record: Any) -> tuple[Any, list[str]]:
    """Return a list of presets without the damaged ones, and which those were."""
    sound, damaged = [], []
    for number, one in enumerate(record if isinstance(record, list) else [None], 1):
        try:
            Preset.from_dict(one)
        except ValueError:
            damaged.append(f"preset {number}")
        else:
            sound.append(one)
    return sound, damaged
