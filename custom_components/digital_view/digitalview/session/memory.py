"""What a monitor cannot tell us, to be kept across restarts."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any, Self

from ..protocol.grammar import Value
from ..salvage import Check, dict_of, is_a, list_of, optional, salvage, within

FINEST_PERCENT = 0.1  # Of a level that an automation gives the backlight.

_SHARE = within(0, 1)
_PERCENT = within(FINEST_PERCENT, 100)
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
    "automatic": is_a(bool),
    "day_level": _PERCENT,
    "night_level": _PERCENT,
    "red_for_night": is_a(bool),
    "night": optional(is_a(bool)),
    "held": optional(_SHARE),
    "held_at": within(0, 2**33),
    "held_by_day": is_a(bool),
    "red": is_a(bool),
    "day_colors": dict_of(dict_of(is_a(int, str))),
    "day_temperature": is_a(str),
    "colors_in_doubt": is_a(bool),
    "after_reset": optional(_VALUES),
    "dipped": is_a(str),
    "dip_steps": lambda steps: list_of(is_a(int))(steps) and len(steps) == 3,
    "dip_input": is_a(str),
    "verdicts": dict_of(is_a(bool)),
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
    # Owned by `AutomaticDimming`.
    automatic: bool = False
    day_level: float = 100.0  # Percent.
    night_level: float = 15.0
    red_for_night: bool = False  # It has turned night vision on for this night.
    # Owned by `Daylight`.
    night: bool | None = None
    # Owned by `Hold`.
    held: float | None = None  # A person's level, which stands against the automatic.
    held_at: float = 0.0  # Unix time.
    held_by_day: bool = False
    # Owned by `NightVision`.
    red: bool = False
    # Owned by `Colors`.
    # For each color temperature, what was changed to make it red.
    day_colors: dict[str, dict[str, Value]] = field(default_factory=dict)
    day_temperature: str = ""  # The one to come back to, where that matters.
    # They may have been read from another board.
    colors_in_doubt: bool = field(default=False, kw_only=True)
    # Owned by `Presets`.
    # The picture that a reset left.
    after_reset: dict[str, Value] | None = field(default=None, kw_only=True)
    # Owned by `BlinkRecord`.
    dipped: str = ""  # A level that a blink has lowered.
    # The lowest and the highest step that it may hold now, and the one before.
    dip_steps: list[int] = field(default_factory=lambda: [0, 0, 0])
    dip_input: str = ""  # The input that it was lowered on, where that matters.
    # Owned by `Alarms`.
    verdicts: dict[str, bool] = field(default_factory=dict)  # True is good.

    def for_other_board(self) -> Self:
        """Return what belongs to the monitor's place, and nothing of its board."""
        return type(self)(
            automatic=self.automatic,
            day_level=self.day_level,
            night_level=self.night_level,
        )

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
