"""What a monitor cannot tell us, to be kept across restarts."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any, Self

from ..protocol.grammar import Value
from ..salvage import Check, dict_of, is_a, list_of, optional, salvage, within

_SHARE = within(0, 1)
_VALUES = dict_of(optional(is_a(bool, int, str)))
_CHECKS: Mapping[str, Check] = {
    "asked": dict_of(_SHARE),
    "standby": is_a(bool),
    "lit": optional(is_a(bool)),
    "level": optional(_SHARE),
    "scheduled": optional(_SHARE),
    "overridden": is_a(bool),
    "idle": is_a(bool),
    "owed": optional(_SHARE),
    "window": optional(list_of(is_a(bool, int, float))),
    "last": _VALUES,
    "waiting": _VALUES,
    "kept": dict_of(lambda pair: list_of(is_a(int))(pair) and len(pair) == 2),
}


@dataclass(slots=True)
class Memory:
    """A record to store. Anybody may read a field, and only its owner writes it."""

    # Owned by `Shares`.
    asked: dict[str, float] = field(default_factory=dict)  # Shares before rounding.
    # Owned by `Power`.
    standby: bool = False
    # Owned by `BacklightState`.
    lit: bool | None = None
    level: float | None = None  # The backlight level to come back on at.
    scheduled: float | None = None
    overridden: bool = False  # A person has changed the scheduled level.
    idle: bool = False  # The backlight is off because nobody needs it.
    owed: float | None = None  # A level that the board is yet to get. Zero is off.
    window: list[float] | None = None  # The options that `level` was set under.
    # Owned by `Outbox`.
    last: dict[str, Value] = field(default_factory=dict)  # Settings, in standby.
    waiting: dict[str, Value] = field(default_factory=dict)  # To send on waking.
    # Owned by `Rounding`.
    kept: dict[str, list[int]] = field(default_factory=dict)  # A step sent, and kept.

    def to_dict(self) -> dict[str, Any]:
        """Return it as JSON types."""
        return {name: copy(getattr(self, name)) for name in _CHECKS}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Read what `to_dict` returned. A damaged field gets its default."""
        return cls.salvage(data)[0]

    @classmethod
    def salvage(cls, data: object) -> tuple[Self, list[str]]:
        """Read as `from_dict` does, and name the fields that were damaged."""
        sound, damaged = salvage(data, _CHECKS)
        return cls(**{name: copy(value) for name, value in sound.items()}), damaged
