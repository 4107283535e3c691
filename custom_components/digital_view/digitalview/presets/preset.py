"""What a preset holds. No I/O."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from ..feature import CATALOG
from ..protocol.grammar import Value
from ..salvage import Check, dict_of, is_a, optional, salvage, within

_CHECKS: Mapping[str, Check] = {
    "name": is_a(str),
    "model": is_a(str),
    "values": dict_of(is_a(bool, int, str)),
    "shares": dict_of(within(0, 1)),
    "showing": optional(is_a(str)),
}


@dataclass(frozen=True, slots=True)
class Preset:
    """Some settings of one monitor, at one moment."""

    name: str
    model: str  # Whose steps these are.
    values: Mapping[str, Value] = field(default_factory=dict)  # Steps and labels.
    # Each level as a share of its range, for a model that has other steps.
    shares: Mapping[str, float] = field(default_factory=dict)
    showing: str | None = None  # The input status, on which all of them answered.

    @property
    def keys(self) -> list[str]:
        """Return the features that it sets."""
        held = {**self.values, **self.shares}
        return [key for key in held if key in CATALOG and CATALOG[key].group]

    def to_dict(self) -> dict[str, Any]:
        """Return it as JSON types."""
        return asdict(self)

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Read what `to_dict` returned. Raise `ValueError` if it is damaged."""
        sound, damaged = salvage(data, _CHECKS)
        if damaged or not {"name", "model"} <= sound.keys():
            raise ValueError("The preset is damaged.")
        return cls(**sound)
