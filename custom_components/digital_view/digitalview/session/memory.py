"""What a monitor cannot tell us, to be kept across restarts."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any, Self

from ..protocol.grammar import Value
from ..salvage import (
    Check,
    dict_of,
    is_a,
    list_of,
    one_of,
    optional,
    record_of,
    salvage,
    within,
)
from ..wishes import Reason, Wishes

FINEST_PERCENT = 0.1  # Of a level that an automation gives the backlight.

_FLAG = is_a(bool)
_SHARE = within(0, 1)
_PERCENT = within(FINEST_PERCENT, 100)
_TIME = within(0, 2**33)
_VALUES = dict_of(optional(is_a(bool, int, str)))
_EARLIER: Mapping[str, Check] = {
    "until": _TIME,
    "dark": _FLAG,
    "idle": _FLAG,
    "level": optional(_SHARE),
    "held": optional(_SHARE),
    "held_at": _TIME,
    "held_by_day": _FLAG,
}
_GROUP: Mapping[str, Check] = {
    "level": optional(_SHARE),
    "reason": one_of(*Reason),
    "dims": _FLAG,
    "night": optional(_FLAG),
    "red": _FLAG,
}
_CHECKS: Mapping[str, Check] = {
    "asked": dict_of(_SHARE),
    "standby": _FLAG,
    "lit": optional(_FLAG),
    "level": optional(_SHARE),
    "scheduled": optional(_SHARE),
    "overridden": _FLAG,
    "idle": _FLAG,
    "owed": optional(_SHARE),
    "window": optional(list_of(is_a(bool, int, float))),
    "last": _VALUES,
    "waiting": _VALUES,
    "kept": dict_of(lambda pair: list_of(is_a(int))(pair) and len(pair) == 2),
    "automatic": _FLAG,
    "day_level": _PERCENT,
    "night_level": _PERCENT,
    "red_for_night": _FLAG,
    "night": optional(_FLAG),
    "held": optional(_SHARE),
    "held_at": _TIME,
    "held_by_day": _FLAG,
    "red": _FLAG,
    "day_colors": dict_of(dict_of(is_a(int, str))),
    "day_temperature": is_a(str),
    "dipped": is_a(str),
    "dip_steps": lambda steps: list_of(is_a(int))(steps) and len(steps) == 3,
    "dip_input": is_a(str),
    "verdicts": dict_of(_FLAG),
    "pending": _FLAG,
    "light_until": _TIME,
    "light_on_waking": _FLAG,
    "automatic_level": optional(_SHARE),
    "by_sensor": _FLAG,
    "scheduled_until": _TIME,
    "temporary_until": _TIME,
    "temporary_light": _FLAG,
    "temporary_level": optional(_SHARE),
    "return_to_standby": _FLAG,
    "return_to_input": optional(is_a(str)),
    "reason": optional(one_of(*Reason)),
    "reason_since": _TIME,
    "start_step": optional(is_a(int)),
    "red_chosen": _FLAG,
    "day_input": is_a(str),
    "colors_in_doubt": _FLAG,
    "after_reset": optional(_VALUES),
    "history": list_of(record_of(_EARLIER)),
    "group": optional(record_of(_GROUP)),
    "group_level": optional(_SHARE),
    "missed": _VALUES,
    "keeping": _FLAG,
    "to_keep": _VALUES,
}


@dataclass
class BacklightMemory(Wishes):
    """The wishes, and what else the backlight keeps."""

    window: list[float] | None = None  # The options that `level` was set under.
    reason: str | None = None
    reason_since: float = 0.0
    # The step that the board starts with after a power cut, if that is not full.
    start_step: int | None = None


@dataclass
class ColorMemory:
    """Night vision, and the colors that it covers."""

    red: bool = False
    red_for_night: bool = False  # Automatic dimming has turned it on for this night.
    red_chosen: bool = False  # A person has turned it on since.
    # By color temperature and input, the settings that were changed to make it red.
    day_colors: dict[str, dict[str, Value]] = field(default_factory=dict)
    day_temperature: str = ""  # The one that the owner has selected.
    # The input to come back to, while the colors of the others are being restored.
    day_input: str = ""
    # They may have been read from another board.
    colors_in_doubt: bool = False


@dataclass
class Memory(BacklightMemory, ColorMemory):
    """All of one monitor's records, as the one object that a program stores."""

    # `Shares`: each percent as it was set, before it was rounded to a step.
    asked: dict[str, float] = field(default_factory=dict)
    # `Rounding`: a step that was sent, and the one that the board kept.
    kept: dict[str, list[int]] = field(default_factory=dict)
    # `Outbox`: the settings at the start of standby, and those to send after it.
    last: dict[str, Value] = field(default_factory=dict)
    waiting: dict[str, Value] = field(default_factory=dict)
    # `Presets`: the picture that the last reset left.
    after_reset: dict[str, Value] | None = None
    # `BlinkRecord`: a level that a blink has lowered. The lowest and the highest step
    # that it may hold now, and the one before. The input, where that matters.
    dipped: str = ""
    dip_steps: list[int] = field(default_factory=lambda: [0, 0, 0])
    dip_input: str = ""
    # `Alarms`: whether each reading was last good.
    verdicts: dict[str, bool] = field(default_factory=dict)
    # `Membership`: its group's commands that came while it was away, in their order.
    missed: dict[str, Value] = field(default_factory=dict)
    # `KeepSettings`: what to go back to.
    to_keep: dict[str, Value] = field(default_factory=dict)

    # Memory 1.6 and earlier had these in place of `held` and `pending`.
    overridden: bool = False  # A person has changed the scheduled level.
    owed: float | None = None  # A level that the board is yet to get. Zero is off.

    def __post_init__(self) -> None:
        if self.owed is not None:
            self.pending, self.level = True, self.owed or self.level
            self.lit = self.lit if self.owed else False
        if self.overridden and not self.automatic:
            self.held = self.level
        if self.automatic and self.automatic_level is None:
            self.automatic_level = self.level
        self.overridden, self.owed = False, None

    def for_other_board(self) -> Self:
        """Return what belongs to the monitor's place, and nothing of its board."""
        return type(self)(
            automatic=self.automatic,
            day_level=self.day_level,
            night_level=self.night_level,
            keeping=self.keeping,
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
