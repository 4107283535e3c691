"""What every feature can tell about itself, and what can be asked of one."""

from dataclasses import dataclass
from enum import Enum, auto
import re

from ..errors import InvalidInputError
from ..protocol.grammar import Range, Value, whole_number
from ..protocol.traits import Group, Tier, Unit
from ..session.session import Session

PERCENT = Range(0, 100)

_NUMBER = re.compile(r"(([+-]?)[0-9]{1,9}(?:[.,][0-9]+)?) *(%?)")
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
    group: Group | None = None  # The part of a preset that holds it.
    overwrites: bool = False  # Pressing it replaces every setting.


class Feature:
    """Something of one monitor that can be shown or set.

    By itself it shows the command with its key, and refuses all else.
    """

    listed = True  # Among a display's keys.
    works_backlight = False

    def __init__(self, about: About, session: Session) -> None:
        self.about = about
        self.key = about.key
        self._session = session

    @property
    def sources(self) -> set[str]:
        """Return the commands that its value is made from."""
        return {self.key}

    @property
    def dependents(self) -> list[str]:
        """Return the features that may have a value for each value of this one."""
        return self._session.board.dependents(self.key)

    @property
    def value(self) -> Value:
        """Return the value as last heard, or None if it is not known."""
        return self._session.values.get(self.key)

    @property
    def available(self) -> bool:
        """Tell whether it can be believed, or used."""
        session = self._session
        silent = any(map(session.schedule.is_silent, self.sources))
        return session.presence.answering and not silent

    @property
    def needs_other_input(self) -> bool:
        """Tell whether it is unavailable now, but may not be on another input."""
        return False

    @property
    def assumed(self) -> bool:
        """Tell whether it cannot be read, so that its value is what we last sent."""
        return False

    @property
    def options(self) -> list[str]:
        """Return the labels of a choice."""
        raise self._refusal("options")

    @property
    def limits(self) -> Range:
        """Return the lowest and highest value of a number."""
        raise self._refusal("get_limits")

    async def get(self) -> Value:
        """Read the value from the monitor now."""
        session = self._session
        parts = [part for part in sorted(self.sources) if session.board.query(part)]
        if not parts or self.assumed:
            raise self._refusal("get")
        await session.run(self.key, lambda wire: session.client.read_all(wire, parts))
        return self.value

    def check(self, value: Value) -> None:
        """Raise `InvalidInputError` if `set` would."""
        raise self._refusal("set")

    async def set(self, value: Value) -> None:
        """Set the value, and return when the monitor has acknowledged it."""
        raise self._refusal("set")

    async def step(self, *, up: bool) -> None:
        """Move it by one of the board's steps."""
        await self._nudge("step", b"+" if up else b"-")

    async def move(self, percent: int) -> None:
        """Move a percentage up or down. Like a step, that is never done twice."""
        raise self._refusal("step")

    async def reset(self) -> None:
        """Return it to the board's default."""
        await self._nudge("reset", b"R")

    async def press(self) -> None:
        """Press a menu key or start an action. It is never sent twice."""
        raise self._refusal("press")

    def parse(self, text: str) -> Value:
        """Return the value that a text means. One that fits nothing is left as is."""
        return text

    def show(self, value: Value) -> str:
        """Return a value in a form that `parse` takes."""
        if value is None:
            return "unknown"
        return ("on" if value else "off") if isinstance(value, bool) else str(value)

    async def _nudge(self, operation: str, argument: bytes) -> None:
        raise self._refusal(operation)

    def _refusal(self, operation: str) -> InvalidInputError:
        return InvalidInputError(
            "unsupported_operation", setting=self.key, operation=operation
        )

    @property
    def _is_reachable(self) -> bool:
        return self._session.presence.reachable


class Number(Feature):
    """A whole number. Unless it says otherwise it is a percent, and takes decimals."""

    in_percent = True

    @property
    def limits(self) -> Range:
        """Return the lowest and highest value."""
        return PERCENT

    @property
    def stride(self) -> int:
        """Return the distance between two values."""
        return 1

    @property
    def limits_are_guessed(self) -> bool:
        """Tell whether the board may take far less than `limits`."""
        return False

    def check(self, value: Value) -> None:
        """Raise unless it is within the limits."""
        if self.in_percent:
            in_parts_of(self.key, value)
        else:
            whole_number(self.key, value, self.limits)

    def parse(self, text: str) -> Value:
        """Take "40", or "40.5%" for a percent. Only a signed level takes a sign."""
        if not (number := _NUMBER.fullmatch(text.strip())):
            return text
        digits, sign, percent = number.groups()
        # "1,280" is not 1.28, and "+5" must not be taken for 5.
        only_percents = percent or "," in digits
        if (only_percents and not self.in_percent) or (sign and self.limits.low >= 0):
            return text
        return float(digits.replace(",", "."))

    def show(self, value: Value) -> str:
        """Give a percent its sign."""
        sign = "%" if self.in_percent and value is not None else ""
        return super().show(value) + sign


class Switch(Feature):
    """A feature that is on or off."""

    def parse(self, text: str) -> Value:
        """Take "On", "false" and their like."""
        return text if (on := switch_value(text)) is None else on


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
