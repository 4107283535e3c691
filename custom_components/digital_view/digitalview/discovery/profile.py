"""What is known about one monitor from asking it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal, NamedTuple, Self

from ..protocol import commands as c
from ..protocol.framing import BROADCAST, BUS_ADDRESSES
from ..protocol.grammar import Command, Level, Range, Request, Value
from ..protocol.models import Model
from ..records import AsPair, Fraction, Within, dump_record, load_fields
from ..transport.timing import Timing

StoredRange = Annotated[Range, AsPair]

SETS = ("commands", "pending", "expected")  # The fields that hold commands' keys.
_LEARNED = (
    "timing",
    "spans",
    "rounding",
    "widths",
    "claims_all",
    "misreads",
    "checked",
)


class Checked(NamedTuple):
    """What a check with the owner has found. What was never tried has its default."""

    verdicts: Mapping[str, Literal["confirmed", "not_working", "skipped"]] = {}
    faults: tuple[str, ...] = ()  # Why it did not dim: "jumper", "drive" or "invert".
    backlight: StoredRange | None = None  # The steps that are lit.
    stride: int = 1  # It holds only every so many of them.
    clamps: bool = False  # A step past those goes to the nearest, and is not ignored.
    lowest: Fraction | None = None  # The share of them that can just be read.
    standby: Literal["all", "power_only", "silent"] | None = None  # What it answers.
    refused: tuple[str, ...] = ()  # The inputs that it does not take.
    power_up: Mapping[str, Value] | None = None  # What a power cut makes of its values.
    keeps_level: bool = False


@dataclass(frozen=True, slots=True)
class Profile:
    """What a board answered."""

    # None on the plain line, else the board's SCOM address.
    address: Annotated[int, Within(0, BROADCAST)] | None = None
    # The board tells the commands that it has from those it lacks.
    has_c4: bool = False
    commands: frozenset[str] = frozenset()
    pending: frozenset[str] = frozenset()  # Silent so far, and worth asking again.
    identity: Mapping[str, str] = field(default_factory=dict)
    widths: Mapping[str, int] = field(default_factory=dict)
    # From the board's answers to "n" and "m".
    ranges: Mapping[str, StoredRange] = field(default_factory=dict)
    # Likely, but yet to answer. Those that C4 offers are among `commands` as well.
    expected: frozenset[str] = frozenset()
    timing: Timing | None = None  # None until it is measured.
    # The ranges that setting levels has shown.
    spans: Mapping[str, StoredRange] = field(default_factory=dict)
    # The most steps by which it has rounded each level.
    rounding: Mapping[str, int] = field(default_factory=dict)
    claims_all: bool = False  # The board's C4 says yes to anything.
    misreads: bool = False  # The board has taken an argument that it lacks for a value.
    # The board said more about itself than it did at set-up.
    identified_late: bool = False
    checked: Checked = Checked()  # noqa: RUF009 - it is frozen.

    @property
    def is_on_bus(self) -> bool:
        """Tell whether the board has an address of its own, and so can share a line."""
        return self.address in BUS_ADDRESSES

    @property
    def is_checked(self) -> bool:
        """Tell whether the owner has seen anything of it work or fail in a check."""
        return any(one != "skipped" for one in self.checked.verdicts.values())

    @property
    def undecided(self) -> frozenset[str]:
        """Return the commands that it has neither answered nor denied."""
        return self.pending | self.expected

    @property
    def hello(self) -> Request | None:
        """Return a question that it answers, and that is harmless at any rate."""
        if c.BRIGHTNESS.key in self.commands:
            return c.HELLO
        if self.has_c4 or self.claims_all:
            return c.availability(c.BRIGHTNESS)
        return c.BOARD_NUMBER.query() if c.BOARD_NUMBER.key in self.commands else None

    @property
    def learned(self) -> dict[str, Any]:
        """Return how the board behaves where the manuals are silent, as JSON types."""
        stored = self.to_dict()
        return {name: stored[name] for name in _LEARNED}

    def to_dict(self) -> dict[str, Any]:
        """Return the board as JSON types."""
        return dump_record(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Read what `to_dict` returned. Raise `ValueError` if it is past saving."""
        return cls.salvage(data)[0]

    @classmethod
    def salvage(cls, data: object) -> tuple[Self, list[str]]:
        """Read as `from_dict` does, and name the damaged fields that it did without."""
        sound, damaged = load_fields(cls, data)
        if not {"address", "commands"} <= sound.keys():
            raise ValueError("A profile needs its address and its commands.")
        return cls(**sound), damaged

    def resolve(self, model: Model, ranges: Mapping[str, Range]) -> dict[str, Command]:
        """Return the commands that this board has, as the model describes them."""
        resolved = {}
        for key, general in c.COMMANDS.items():
            if not self._has(general, model) or not (command := model.adapt(general)):
                continue
            if isinstance(command, Level):
                limits = ranges.get(key) or command.range or self.ranges.get(key)
                command = replace(command, range=limits)
                if key in self.spans and key not in ranges:
                    command = command.within(self.spans[key])
            resolved[key] = command
        return resolved

    def _has(self, command: Command, model: Model) -> bool:
        listed = command in model.in_manual
        if not listed or self.has_c4:
            return command.key in self.commands and (listed or not command.listed)
        if command.key in self.undecided and command.query():
            return False
        # Nothing but the manual can vouch for what must not be tried.
        return any(c.COMMANDS[key].code for key in self.commands & c.COMMANDS.keys())


def names_differ(one: str | None, other: str | None) -> bool:
    """Tell whether two answers name different things. One may have been cut short."""
    return bool(one and other and not (one.startswith(other) or other.startswith(one)))
