"""A monitor's inputs under their owner's names."""

from collections.abc import Callable, Collection, Mapping

from homeassistant.core import HomeAssistant

from .digitalview import INPUTS, Display, Group, InvalidInputError, fold, pick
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

    async def async_select(self, typed: str) -> None:
        """Select the input that was typed."""
        await self._display.set(INPUT, self.key(typed))


class GroupInputs:
    """The inputs of all members. A name stands for each member's own of that name."""

    def __init__(
        self, group: Group, members: Callable[[], Mapping[Display, Inputs]]
    ) -> None:
        self._group = group
        self._members = members

    @property
    def _able(self) -> dict[Display, Inputs]:
        return {one: own for one, own in self._members().items() if one.has(INPUT)}

    @property
    def names(self) -> dict[str, str]:
        """Return the owner's names. Each is its own key, since members may differ."""
        return {
            name: name for own in self._able.values() for name in own.names.values()
        }

    @property
    def current(self) -> str | None:
        """Return the input that all members show."""
        shown = {own.current for one, own in self._able.items() if one.reachable}
        return shown.pop() if len(shown) == 1 else None

    @property
    def options(self) -> list[str]:
        """Return the names that any member offers."""
        able = self._able.values()
        return list(dict.fromkeys(name for own in able for name in own.options))

    def key(self, typed: str) -> str:
        """Return the option that was typed, or else the text."""
        found = self._choices(typed)
        return next(
            (self._able[one].names.get(key, key) for one, key in found.items()), typed
        )

    async def async_select(self, typed: str) -> None:
        """Select the input that was typed, on each member that offers it."""
        if self._able and not self._choices(typed):
            options = ", ".join(self.options)
            raise InvalidInputError("invalid_option", setting=INPUT, options=options)
        await self._group.set_each(INPUT, self._choices(typed))

    def _choices(self, typed: str) -> dict[Display, str]:
        return {
            one: key
            for one, own in self._able.items()
            if (key := own.key(typed)) in map(own.key, own.options)
        }
