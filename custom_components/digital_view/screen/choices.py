"""The options of a choice, such as the input, under their owner's names."""

from collections.abc import Collection, Mapping
from typing import Any

from homeassistant.core import HomeAssistant

from ..const import CONF_HIDDEN, CONF_NAMES, UNSURE_CHOICES
from ..digitalview import Display, InvalidInputError
from ..digitalview.internal import caseless, fold, pick
from ..localize import key_of

MAX_NAME = 40

_STATES = ("unknown", "unavailable")


def name_errors(
    names: Mapping[str, str],
    labels: Collection[tuple[str, str]],
    reserved: Collection[str] = (),
) -> dict[str, str]:
    """Return why names cannot be used. `labels` pairs options with their own words.

    What is typed or spoken is matched loosely, so a name must differ loosely too.
    """
    errors = {}
    for key, name in names.items():
        others = [word for other, word in (*names.items(), *labels) if other != key]
        taken = caseless(name) in (*_STATES, *reserved)
        if len(name) > MAX_NAME:
            errors[key] = "name_too_long"
        elif taken or fold(name) in map(fold, others):
            errors[key] = "name_taken"
    return errors


class Choices:
    """One choice of a monitor, as its entities, actions and sentences have it."""

    def __init__(
        self,
        hass: HomeAssistant,
        display: Display,
        setting: str,
        options: Mapping[str, Any],
    ) -> None:
        self._hass = hass
        self._display = display
        self._setting = setting
        # By key, of those that the owner has named.
        self.names: Mapping[str, str] = options.get(CONF_NAMES.get(setting, ""), {})
        self._hidden = options.get(CONF_HIDDEN.get(setting, ""), ())

    @property
    def current(self) -> str | None:
        """Return the name of the selected option."""
        key = self._display.value(self._setting)
        return self.names.get(key, key) if isinstance(key, str) else None

    @property
    def options(self) -> list[str]:
        """Return the names to offer. The selected option is there even if hidden."""
        display = self._display
        keys = display.options(self._setting) if display.has(self._setting) else []
        names = [self.names.get(key, key) for key in keys if key not in self._hidden]
        current = self.current
        return names if current is None or current in names else [*names, current]

    def key(self, typed: str) -> str:
        """Return the option that was typed: by its own name, its key or its label."""
        names = self.names.items()
        exact = next((key for key, name in names if name == typed), None)
        if exact or typed in self.options:
            return exact or typed
        return pick(typed, names) or key_of(self._hass, self._setting, typed) or typed

    def offered(self, typed: str) -> str | None:
        """Return that option if it is in the list, and was typed as what it is.

        An input's label stays true beside its name. Another label is named if wrong.
        """
        key = self.key(typed)
        shown = self.names.get(key, key)
        by_old_label = key in self.names and fold(shown) != fold(typed)
        if by_old_label and self._setting in UNSURE_CHOICES:
            return None
        return key if shown in self.options else None

    def to_set(self, typed: str) -> str:
        """Return the value for a typed option. An input need not be in the list."""
        setting = self._setting
        key = self.offered(typed) if setting in UNSURE_CHOICES else self.key(typed)
        if key is None:
            options = ", ".join(self.options)
            raise InvalidInputError("invalid_option", setting=setting, options=options)
        return key


class GroupChoices:
    """One choice of all members. A name stands for each member's own of that name."""

    def __init__(self, setting: str, members: Mapping[Display, Choices]) -> None:
        self._setting = setting
        self._able = {one: own for one, own in members.items() if one.has(setting)}

    @property
    def names(self) -> dict[str, str]:
        """Return the owner's names. Each is its own key, since members may differ."""
        return {
            name: name for own in self._able.values() for name in own.names.values()
        }

    @property
    def current(self) -> str | None:
        """Return the option that all members are on."""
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

    def offered(self, typed: str) -> str | None:
        """Return that option if any member has it in its list."""
        return self.key(typed) if self._choices(typed) else None

    def to_set(self, typed: str) -> str:
        """Return the value for a typed option, which some member has to offer."""
        if self._able and not self.offered(typed):
            raise InvalidInputError(
                "invalid_option", setting=self._setting, options=", ".join(self.options)
            )
        return typed

    def _choices(self, typed: str) -> dict[Display, str]:
        return {
            one: key for one, own in self._able.items() if (key := own.offered(typed))
        }
