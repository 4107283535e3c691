"""What is known about one monitor: found by the probe, chosen, or remembered."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Self

from ..protocol import commands as c
from ..protocol.framing import BUS_ADDRESSES
from ..protocol.grammar import Command, Level, Range
from ..protocol.models import Model


@dataclass(frozen=True, slots=True)
class Profile:
    """What a board answered."""

    address: int | None = None  # None on the plain line, else its SCOM address.
    has_c4: bool = False
    commands: frozenset[str] = frozenset()
    pending: frozenset[str] = frozenset()  # Silent so far, and worth asking again.
    identity: Mapping[str, str] = field(default_factory=dict)
    widths: Mapping[str, int] = field(default_factory=dict)
    ranges: Mapping[str, Range] = field(default_factory=dict)  # From "n" and "m".

    @property
    def is_on_bus(self) -> bool:
        """Tell whether it has an address of its own, and so can share a line."""
        return self.address in BUS_ADDRESSES

    def to_dict(self) -> dict[str, Any]:
        """Return it as JSON types."""
        return {
            **asdict(self),
            "commands": sorted(self.commands),
            "pending": sorted(self.pending),
            "ranges": {key: list(limits) for key, limits in self.ranges.items()},
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Read what `to_dict` returned."""
        return cls(
            data["address"],
            data["has_c4"],
            frozenset(data["commands"]),
            frozenset(data["pending"]),
            dict(data["identity"]),
            dict(data["widths"]),
            {key: Range(*limits) for key, limits in data["ranges"].items()},
        )

    def has_other_number(self, number: str | None) -> bool:
        """Tell whether a board number, or the lack of one, is another board's."""
        own = self.identity.get(c.BOARD_NUMBER.key)
        if own is None or number is None:
            return own != number
        # A reply that was cut short by one place is still a valid number.
        return not (own.startswith(number) or number.startswith(own))

    def resolve(self, model: Model, ranges: Mapping[str, Range]) -> dict[str, Command]:
        """Return the commands that this board has, as the model describes them."""
        listed = model.lists.split()
        resolved = {}
        for key, general in c.COMMANDS.items():
            if key in listed and not self.has_c4:
                # Nothing but the manual can vouch for what must not be tried.
                present = bool(self.commands - self._envelope_only)
            else:
                present = key in self.commands and (key in listed or not general.listed)
            if not present or not (command := model.adapt(general)):
                continue
            if isinstance(command, Level):
                limits = ranges.get(key) or command.range or self.ranges.get(key)
                command = replace(command, range=limits)
            resolved[key] = command
        return resolved

    @property
    def _envelope_only(self) -> set[str]:
        return {key for key, command in c.COMMANDS.items() if not command.code}


@dataclass(frozen=True, slots=True)
class Preferences:
    """What the owner chose."""

    ranges: Mapping[str, Range] = field(default_factory=dict)
    lowest: float = 0.0  # The backlight's window, as shares of the board's range.
    highest: float = 1.0
    perceptual: bool = False
    fades: bool = True
    reapply: bool = False  # Restore the backlight after a power cut.


@dataclass(slots=True)
class Memory:
    """What the monitor cannot tell us, to be kept across restarts."""

    asked: dict[str, float] = field(default_factory=dict)  # Shares before rounding.
    standby: bool = False
    lit: bool | None = None
    level: float | None = None  # The backlight level to come back on at.
    scheduled: float | None = None
    overridden: bool = False  # A person has changed the scheduled level.
    idle: bool = False  # The backlight is off because nobody needs it.

    def to_dict(self) -> dict[str, Any]:
        """Return it as JSON types."""
        plain = {f.name: getattr(self, f.name) for f in fields(self)}
        return {**plain, "asked": dict(self.asked)}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Read what `to_dict` returned."""
        return cls(**{f.name: data[f.name] for f in fields(cls) if f.name in data})
