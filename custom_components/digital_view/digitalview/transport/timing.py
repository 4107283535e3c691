"""How much time one board needs. No manual gives a figure, so it is learned."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import InvalidInputError
from ..salvage import Check, is_a, salvage, within

TRIES = 3  # For a value. A step or a key is tried once.
SAFE_GAP = 0.125  # Seconds. Enough for a board that is deaf for 0.1 after a reply.
SLOWEST = 1.75  # Seconds. Enough for a board that answers after 1.5.

# What an owner may set by hand, in milliseconds.
LIMITS = {"gap": (0, 1000), "patience": (100, 10_000)}

_CHECKS: Mapping[str, Check] = {
    "gap": within(0, 1),
    "delay": within(0, SLOWEST),
    "dozes": is_a(bool),
}


@dataclass(frozen=True, slots=True)
class Timing:
    """What a board has shown about its timing, in seconds."""

    gap: float = 0.0  # The quiet that it needs after a reply.
    delay: float = 0.0  # The longest that it has taken to answer.
    dozes: bool = False  # It loses the first command after a quiet spell.


def is_timing(value: object) -> bool:
    """Accept a stored `Timing`."""
    sound, _ = salvage(value, _CHECKS)
    return sound == value


@dataclass(frozen=True, slots=True)
class FixedTiming:
    """What an owner has set by hand, in seconds. None is left to be learned."""

    gap: float | None = None
    patience: float | None = None

    def __post_init__(self) -> None:
        for name, (low, high) in LIMITS.items():
            seconds = getattr(self, name)
            if seconds is not None and not low <= seconds * 1000 <= high:
                raise InvalidInputError(
                    "out_of_range", setting=name, low=low, high=high
                )


AUTOMATIC = FixedTiming()
