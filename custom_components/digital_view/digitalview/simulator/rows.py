"""The kinds of row in a manual's command table.

A row's `code` lists its bytes: two hex digits are a byte, one character is
itself, `a|A` is either, `#` is any hex digit, `@` any character of a choice and
`~` any printable one. A setting without a code has no command on the controller.

A setting's `verbs` say what may follow the code: `=` a value, `+` the two steps,
`R` reset, `?` query, `m` the two limits, `i` set and read for a named source, and
`.` nothing at all, which is a query too.
"""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

Kind = Literal["query", "set", "step", "reset", "key", "action"]
Mode = Literal["pc", "video", "ntsc"]
Value = int | str


@dataclass(frozen=True)
class Level:
    """A number, sent as hex digits. A negative one is in two's complement (I)."""

    name: str
    code: str
    low: int = 0x00
    high: int = 0xFF
    default: int = 0x80
    _: KW_ONLY
    verbs: str = "=+R?"
    width: int = 2
    stride: int = 1
    off: int | None = None  # Allowed as well, outside the range.
    capped: bool = False  # Too large a value is taken as the maximum.
    only: Mode | None = None
    per: tuple[str, ...] = ()  # It has one value for each value of these.
    kept: bool = False  # Loading defaults leaves it alone.

    def decode(self, digits: str, *, clamp: bool) -> int | None:
        """Read an argument. One out of range gives None."""
        value: int = int(digits, 16)
        span = 1 << 4 * self.width
        if self.low < 0 and value >= span // 2:
            value -= span
        if self.low <= value <= self.high or value == self.off:
            return value
        if clamp or (self.capped and value > self.high):
            return self._clamp(value)
        return None

    def encode(self, value: Value, *, lower: bool) -> str:
        """Write a value as the board sends it."""
        return hex_digits(int(value), self.width, lower=lower)

    def step(self, value: Value, direction: int) -> int:
        """Go one step up or down. At the limit it stays, and says so (I)."""
        old = int(value)
        new = self._clamp(old + direction * self.stride)
        return max(old, new) if direction > 0 else min(old, new)

    def _clamp(self, value: int) -> int:
        return max(self.low, min(self.high, value))


@dataclass(frozen=True)
class Choice:
    """One of a few codes. Without options it is a toggle."""

    name: str
    code: str
    options: str = "0 1"
    default: str = "0"
    _: KW_ONLY
    verbs: str = "=R?"
    echo_only: bool = False  # A set is answered without its value.
    only: Mode | None = None
    per: tuple[str, ...] = ()
    kept: bool = False

    @property
    def width(self) -> int:
        """Characters in a code."""
        return len(self.default)

    def decode(self, digits: str, *, clamp: bool) -> str | None:
        """Read an argument. A code has no neighbour to clamp to."""
        return digits.upper() if digits.upper() in self.options.split() else None

    def encode(self, value: Value, *, lower: bool) -> str:
        """Write a value as the board sends it. A lone A to F counts as hex."""
        code = str(value)
        return code.lower() if lower and code in set("ABCDEF") else code

    def step(self, value: Value, direction: int) -> str:
        """Go to the next or the previous code, in a circle (I)."""
        options = self.options.split()
        if value not in options:
            return self.default
        return options[(options.index(str(value)) + direction) % len(options)]


@dataclass(frozen=True)
class Command:
    """A row that is no setting. What it does is looked up by its name."""

    name: str
    code: str
    kind: Kind = "action"
    _: KW_ONLY
    only: Mode | None = None


Setting = Level | Choice
Row = Level | Choice | Command


def hex_digits(value: int, width: int, *, lower: bool) -> str:
    """Write a number in a fixed number of digits."""
    return format(value % (1 << 4 * width), f"0{width}{'x' if lower else 'X'}")
