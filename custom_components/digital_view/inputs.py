"""A monitor's inputs under their owner's names."""

from collections.abc import Collection, Mapping

from homeassistant.core import HomeAssistant

from .digitalview import INPUTS, Display, fold, pick
from .words import key_of

INPUT = "input"
MAX_NAME = 40

# As a state, these mean something else.
_RESERVED = {*INPUTS.values(), "unknown", "unavailable"}


def name_errors(
    names: Mapping[str, str], labels: Collection[tuple[str, str]]
) -> dict[str, str]:
    """Return why names cannot be used. `labels` pairs inputs with their own words.

    Typed and spoken inputs are matched loosely, so a name must differ loosely too.
    """
    errors = {}
    for key, name in names.items():
        others = [word for other, word in (*names.items(), *labels) if other != key]
        if len(name) > MAX_NAME:
            errors[key] = "name_too_long"
        elif name.casefold() in _RESERVED or _loose(name) in map(_loose, others):
            errors[key] = "name_taken"
    return errors


def _loose(name: str) -> str:
    return fold(name) or name  # A name may be all symbols.


class Inputs:
    """What the input select and the media player both show."""

    def __init__(
        self,
        hass: HomeAssistant,
        display: Display,
        names: Mapping[str, str],
        hidden: Collection[str],
    ) -> None:
        self._hass = hass
        self._display = display
        self.names = names  # By key, of those that the owner has named.
        self._hidden = hidden

    @property
    def current(self) -> str | None:
        """Return the name of the selected input."""
        key = self._display.value(INPUT)
        return self.names.get(key, key) if isinstance(key, str) else None

    @property
    def options(self) -> list[str]:
        """Return the names to offer. The selected input is there even if hidden."""
        keys = [key for key in self._display.options(INPUT) if key not in self._hidden]
        names = [self.names.get(key, key) for key in keys]
        current = self.current
        return names if current is None or current in names else [*names, current]

    def key(self, typed: str) -> str:
        """Return the input that was typed: by its own name, its key or its label."""
        names = self.names.items()
        exact = next((key for key, name in names if name == typed), None)
        if exact or typed in INPUTS.values():
            return exact or typed
        return pick(typed, names) or key_of(self._hass, INPUT, typed) or typed
