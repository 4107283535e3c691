"""What a preset holds. No I/O."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from ..feature import CATALOG
from ..policy.wishes import NIGHT_VISION
from ..protocol.grammar import Value
from ..records import Fraction, dump_record, load_whole


@dataclass(frozen=True, slots=True)
class Preset:
    """Some settings of one monitor, at one moment."""

    name: str
    model: str  # Whose steps these are.
    values: Mapping[str, Value] = field(default_factory=dict)  # Steps and labels.
    # Each level as a share of its range, for a model that has other steps.
    shares: Mapping[str, Fraction] = field(default_factory=dict)
    showing: str | None = None  # The input status, on which all of them answered.
    night_vision: bool | None = None  # None leaves it as it is.

    @property
    def keys(self) -> list[str]:
        """Return the features that it sets."""
        held = {**self.values, **self.shares}
        return [key for key in held if key in CATALOG and CATALOG[key].group]

    @property
    def topics(self) -> list[str]:
        """Return those, and night vision if it includes that."""
        return [*self.keys, *[NIGHT_VISION] * (self.night_vision is not None)]

    def to_dict(self) -> dict[str, Any]:
        """Return the preset as JSON types."""
        return dump_record(self)

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Read what `to_dict` returned. Raise `ValueError` if it is damaged."""
        return load_whole(cls, data)
