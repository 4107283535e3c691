"""Everything that a monitor can show or be set to, as it follows from the commands."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from .errors import InvalidInputError
from .protocol import commands as c
from .protocol.grammar import (
    Action,
    Choice,
    Command,
    Flag,
    Level,
    Range,
    Reading,
    Setting,
    Toggle,
    Value,
    whole_number,
)
from .protocol.traits import SettingGroup, Tier, Unit
from .spelling import parse_number, pick

BACKLIGHT, RESOLUTION, SWITCH = "backlight", "resolution", c.BACKLIGHT_POWER.key
# The best first. Hatteland's manual sets the backlight by BRT and nothing else.
LEVELS = (c.BACKLIGHT_BRT.key, c.BACKLIGHT_12_BIT.key, c.BACKLIGHT_8_BIT.key)
PERCENT = Range(0, 100)

_FINE = 10**6  # Parts of a percent with decimals, which may name one step of a board.
_SWITCH_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "1"), True),
    **dict.fromkeys(("off", "false", "no", "0"), False),
}


class Kind(Enum):
    """What sort of control or read-out something is."""

    NUMBER = auto()
    SWITCH = auto()
    CHOICE = auto()
    READING = auto()
    FLAG = auto()
    ACTION = auto()
    KEY = auto()  # Of the on-screen menu.
    TEXT = auto()
    PART = auto()  # A command that only serves another feature.


@dataclass(frozen=True, slots=True)
class About:
    """What holds for a feature on every monitor that has it."""

    key: str
    kind: Kind
    tier: Tier
    unit: Unit | None = None
    states: tuple[str, ...] = ()  # Of a reading that is no number or text.
    steps: bool = False
    resets: bool = False
    group: SettingGroup | None = None  # The part of a preset that holds it.
    overwrites: bool = False  # Pressing it replaces every setting.


# The first that fits counts.
_KINDS: dict[type[Command], Kind] = {
    Level: Kind.NUMBER,
    Toggle: Kind.SWITCH,
    Choice: Kind.CHOICE,
    Flag: Kind.FLAG,
    Reading: Kind.READING,
    Action: Kind.ACTION,
}
_OTHER_KINDS = {
    **dict.fromkeys((*LEVELS, c.GAMMA_CURVE.key), Kind.PART),
    **{key.key: Kind.KEY for key in c.KEYS},
    c.TEXT.key: Kind.TEXT,
}


def _about(command: Command) -> About:
    key, tier = command.key, command.tier
    kind = _OTHER_KINDS.get(key) or next(
        kind for base, kind in _KINDS.items() if isinstance(command, base)
    )
    if isinstance(command, Reading):
        return About(key, kind, tier, command.unit, command.states)
    if isinstance(command, Action):
        return About(key, kind, tier, overwrites=command.overwrites)
    if not isinstance(command, Setting) or kind is Kind.PART:
        return About(key, kind, tier)
    unit = None
    if isinstance(command, Level):
        unit = Unit.PERCENT if command.percent else command.unit
    return About(
        key,
        kind,
        tier,
        unit,
        steps=command.steps,
        resets=command.resets,
        group=command.group,
    )


CATALOG = {
    about.key: about
    for about in (
        *map(_about, c.COMMANDS.values()),
        About(
            BACKLIGHT,
            Kind.NUMBER,
            Tier.MAIN,
            Unit.PERCENT,
            steps=True,
            resets=True,
            group=SettingGroup.BACKLIGHT,
        ),
        About(RESOLUTION, Kind.READING, Tier.SETUP),
    )
}


@dataclass(frozen=True)
class Feature:
    """Something of one monitor that can be shown or set. It only describes itself."""

    about: About
    command: Command | None  # None if it is made from several.
    sources: frozenset[str]  # The commands that its value is made from.
    # The features that may have a value for each value of this one.
    dependents: tuple[str, ...] = ()
    # The feature cannot be read, so its value is what we last sent.
    assumed: bool = False
    answered: bool = True  # The board has not merely offered it.
    rare: bool = False  # On this model, only those who ask for it are offered it.

    @cached_property
    def key(self) -> str:
        """Return the feature's key."""
        return self.about.key

    @cached_property
    def listed(self) -> bool:
        """Tell whether it is one of a display's keys, and no mere part of another."""
        return self.about.kind not in (Kind.PART, Kind.TEXT)

    @cached_property
    def works_backlight(self) -> bool:
        """Tell whether the feature is the backlight's level or its switch."""
        return self.command is None and self.key in (BACKLIGHT, SWITCH)

    @cached_property
    def setting(self) -> Setting | None:
        """Return the feature's command, if that is a plain setting of the board."""
        plain = self.listed and self.key != c.POWER.key
        return self.command if plain and isinstance(self.command, Setting) else None

    @property
    def in_percent(self) -> bool:
        """Tell whether the feature is a share of its range, which takes decimals."""
        level = self.command
        return self.key == BACKLIGHT or (isinstance(level, Level) and level.percent)

    @property
    def options(self) -> list[str]:
        """Return the labels of a choice."""
        if not isinstance(self.command, Choice):
            raise self.refusal("options")
        return self.command.options

    @property
    def limits(self) -> Range:
        """Return the lowest and highest value of a number."""
        if self.in_percent:
            return PERCENT
        if not isinstance(self.setting, Level):
            raise self.refusal("get_limits")
        return self.setting.limits

    @property
    def stride(self) -> int:
        """Return the distance between two values of a number."""
        level = self.setting
        return level.stride if isinstance(level, Level) and not level.percent else 1

    @property
    def limits_are_guessed(self) -> bool:
        """Tell whether no manual gives a range, so the board may take far less."""
        level = self.setting
        return isinstance(level, Level) and not level.percent and level.range is None

    def check(self, value: Value) -> Value:
        """Return a value as it is set, or raise `InvalidInputError`."""
        setting = self.setting
        if self.in_percent:
            in_parts_of(self.key, value)
            return value
        if setting is None:
            if self.about.kind is not Kind.SWITCH:
                raise self.refusal("set")
            setting = c.POWER if self.key == c.POWER.key else c.BACKLIGHT_POWER
        elif isinstance(setting, Level):
            setting.encode(value)
            return whole_number(self.key, value, setting.limits)
        elif isinstance(setting, Choice):
            value = option(setting, value)
        return setting.decode(setting.encode(value))

    def parse(self, text: str) -> Value:
        """Return what "On" or "40.5%" means. What fits nothing stays as it is."""
        if self.about.kind is Kind.SWITCH:
            return text if (on := switch_value(text)) is None else on
        if self.about.kind is not Kind.NUMBER or not (number := parse_number(text)):
            return text
        # "1,280" is not 1.28, and "+5" must not be taken for 5.
        only_percents = number.is_percent or number.mark == ","
        if only_percents and not self.in_percent:
            return text
        return text if number.sign and self.limits.low >= 0 else number.value

    def show(self, value: Value) -> str:
        """Return a value in a form that `parse` takes."""
        if value is None:
            return "unknown"
        if isinstance(value, bool):
            return "on" if value else "off"
        return f"{value}%" if self.in_percent else str(value)

    def refusal(self, operation: str) -> InvalidInputError:
        """Return the error for an operation that it does not have."""
        if self.about.kind is Kind.PART:
            return InvalidInputError("unsupported", setting=self.key)
        return InvalidInputError(
            "unsupported_operation", setting=self.key, operation=operation
        )


def features_of(
    commands: Mapping[str, Command], offered: frozenset[str], rare: Collection[Command]
) -> dict[str, Feature]:
    """Return the features of a board with these commands, some only `offered`."""
    found = {
        key: Feature(
            CATALOG[key],
            command,
            frozenset([key]),
            tuple(other for other, one in commands.items() if key in one.parents),
            isinstance(command, Setting) and not command.readable,
            key not in offered,
            any(one.key == key for one in rare),
        )
        for key, command in commands.items()
    }

    def add(key: str, parts: set[str], *, assumed: bool = False) -> None:
        sources = frozenset(parts & commands.keys())
        answered = offered.isdisjoint(sources)
        found[key] = Feature(CATALOG[key], None, sources, (), assumed, answered)

    if level := next(filter(commands.__contains__, LEVELS), None):
        for key in (SWITCH, BACKLIGHT):
            add(key, {level, SWITCH, c.POWER.key}, assumed=found[level].assumed)
    if {c.WIDTH.key, c.HEIGHT.key} <= commands.keys():
        add(RESOLUTION, {c.WIDTH.key, c.HEIGHT.key})
    return found


def option(choice: Choice, typed: Value) -> Value:
    """Return the option that "HDMI 2" or "6500" means, or else what was typed."""
    names = [(one, one) for one in choice.labels.values()]
    names += [
        (one, one.removesuffix("k")) for one in choice.options if one[0].isdigit()
    ]
    # "VGA" will do where there is only one.
    stems = [one.rpartition("_")[0] for one in choice.options]
    names += [
        (one, stem)
        for one, stem in zip(choice.options, stems, strict=True)
        if one.endswith("_1") and stem[0].isalpha() and stems.count(stem) == 1
    ]
    return (isinstance(typed, str) and pick(typed, names)) or typed


def in_parts_of(key: str, percent: Value) -> tuple[int, int]:
    """Return a percent as so many parts of so many, or raise `InvalidInputError`."""
    if isinstance(percent, bool | str | None) or not 0 <= percent <= 100:
        raise InvalidInputError("not_within", setting=key, low=0, high=100)
    if percent == int(percent):
        return int(percent), 100
    return max(round(percent / 100 * _FINE), 1), _FINE


def switch_value(text: str) -> bool | None:
    """Return what "On" or "false" means, or None for any other word."""
    return _SWITCH_WORDS.get(text.strip().lower())
