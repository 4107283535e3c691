"""What is known about one monitor from asking it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from ..protocol import commands as c
from ..protocol.framing import BROADCAST, BUS_ADDRESSES
from ..protocol.grammar import Command, Level, Range
from ..protocol.models import Model
from ..salvage import Check, dict_of, is_a, is_range, list_of, optional, salvage

_CHECKS: Mapping[str, Check] = {
    "address": optional(lambda value: type(value) is int and 0 <= value <= BROADCAST),
    "has_c4": is_a(bool),
    "commands": list_of(is_a(str)),
    "pending": list_of(is_a(str)),
    "identity": dict_of(is_a(str)),
    "widths": dict_of(is_a(int)),
    "ranges": dict_of(is_range),
}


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
        """Read what `to_dict` returned. Raise `ValueError` if it is past saving."""
        return cls.salvage(data)[0]

    @classmethod
    def salvage(cls, data: object) -> tuple[Self, list[str]]:
        """Read as `from_dict` does, and name the damaged fields that it did without."""
        sound, damaged = salvage(data, _CHECKS)
        if not {"address", "commands"} <= sound.keys():
            raise ValueError("A profile needs its address and its commands.")
        return cls(
            sound["address"],
            sound.get("has_c4", False),
            frozenset(sound["commands"]),
            frozenset(sound.get("pending", ())),
            dict(sound.get("identity", {})),
            dict(sound.get("widths", {})),
            {key: Range(*limits) for key, limits in sound.get("ranges", {}).items()},
        ), damaged

    def has_other_number(self, number: str | None) -> bool:
        """Tell whether a board number, or the lack of one, is another board's."""
        own = self.identity.get(c.BOARD_NUMBER.key)
        if own is None or number is None:
            return own != number
        # A reply that was cut short by one place is still a valid number.
        return not (own.startswith(number) or number.startswith(own))

    def resolve(self, model: Model, ranges: Mapping[str, Range]) -> dict[str, Command]:
        """Return the commands that this board has, as the model describes them."""
        resolved = {}
        for key, general in c.COMMANDS.items():
            listed = general in model.in_manual
            if listed and not self.has_c4:
                # Nothing but the manual can vouch for what must not be tried.
                present = bool(self.commands - self._envelope_only)
            else:
                present = key in self.commands and (listed or not general.listed)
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
