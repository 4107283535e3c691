"""One monitor's presets by name, and their limits. No I/O."""

import asyncio
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any
import unicodedata

from ..errors import InvalidInputError
from ..spelling import LONGEST_TYPED, caseless, trimmed
from .preset import Preset

MAX_NAME = 40
MAX_PRESETS = 50
BEFORE_RESET = "Before reset"
BEFORE_EARLIER_RESET = "Before earlier reset"

_RESERVED = ("unknown", "unavailable")  # As a state, these mean something else.
_NO_TEXT = ("Cc", "Cs", "Zl", "Zp")  # Unicode's categories.


class PresetStore:
    """Owns the presets. The one that was last saved or applied is the last."""

    def __init__(self, presets: Iterable[Preset] = ()) -> None:
        self.load(presets)

    @property
    def presets(self) -> tuple[Preset, ...]:
        """Return them in the order of their use."""
        return tuple(self._presets.values())

    @property
    def names(self) -> list[str]:
        """Return their names, by the alphabet."""
        return [self._presets[key].name for key in sorted(self._presets)]

    def load(self, presets: Iterable[Preset]) -> None:
        """Start from stored presets."""
        self._presets = {caseless(preset.name): preset for preset in presets}

    def find(self, name: str) -> Preset | None:
        """Return a preset, whatever the case and the outer spaces of its name."""
        return self._presets.get(caseless(name))

    def get(self, name: str) -> Preset:
        """Return what `find` does, or raise."""
        if preset := self.find(name):
            return preset
        reason = "preset_unknown" if self._presets else "preset_none"
        raise self._error(reason, name=self._checked(name))

    def name_for(self, typed: str, coming: Collection[str] = ()) -> str:
        """Return the name to save under, or raise if that is past a limit.

        `coming` are the names that are being saved, which take room too.
        """
        if old := self.find(typed):
            return old.name  # Automations select it in this spelling.
        name = self._checked(typed)
        if name in _RESERVED:
            raise InvalidInputError("preset_name_invalid")
        others = {*self._presets, *map(caseless, set(coming))} - {caseless(name)}
        # There is always room for those that guard against a reset.
        guards = name in (BEFORE_RESET, BEFORE_EARLIER_RESET)
        if len(others) >= MAX_PRESETS and not guards:
            raise self._error("presets_full", limit=MAX_PRESETS)
        return name

    def put(self, name: str, preset: Preset) -> None:
        """Add a preset, or replace the one that has this name."""
        name = self.name_for(name)
        self._presets.pop(caseless(name), None)
        self._presets[caseless(name)] = replace(preset, name=name)

    def used(self, preset: Preset) -> bool:
        """Take note of an applied preset, and tell whether that changes the order."""
        own = self._presets.get(key := caseless(preset.name)) is preset
        if moves := own and self.presets[-1] is not preset:
            self._presets[key] = self._presets.pop(key)
        return moves

    def remove(self, name: str) -> None:
        """Delete a preset."""
        del self._presets[caseless(self.get(name).name)]

    def _checked(self, typed: str) -> str:
        name = unicodedata.normalize("NFC", trimmed(typed)[:LONGEST_TYPED])
        if not 0 < len(name) <= MAX_NAME:
            raise self._error("preset_name_length", limit=MAX_NAME)
        kinds = set(map(unicodedata.category, name))
        if not kinds.isdisjoint(_NO_TEXT) or kinds <= {"Cf", "Zs"}:
            raise InvalidInputError("preset_name_invalid")
        return name

    def _error(self, reason: str, **details: object) -> InvalidInputError:
        names = ", ".join(self.names) or "\u2013"
        return InvalidInputError(reason, names=names, **details)


class PresetShelf(PresetStore):
    """A monitor's own presets, with the work on them that is under way."""

    def __init__(self) -> None:
        super().__init__()
        self.one_at_a_time = asyncio.Lock()  # For reading or applying one.
        self.writing = asyncio.Lock()
        self.applying: tuple[Any, ...] = ()
        self.saving: list[str] = []  # The names.
        self.next_reading: dict[Any, list[Any]] = {}

    @property
    def keys(self) -> set[str]:
        """Return the features that any of them sets."""
        return {key for preset in self.presets for key in preset.topics}
