"""How much time one board needs. No manual gives a figure, so it is learned."""

from dataclasses import dataclass
from typing import Annotated

from ..errors import InvalidInputError
from ..records import Within

TRIES = 3  # For a value. A step or a key is tried once.
SAFE_GAP = 0.125  # Seconds. Enough for a board that is deaf for 0.1 after a reply.
SLOWEST = 1.75  # Seconds. Enough for a board that answers after 1.5.

# What an owner may set by hand, in milliseconds.
LIMITS = {"gap": (0, 1000), "patience": (100, 10_000)}


@dataclass(frozen=True, slots=True)
class Timing:
    """What a board has shown about its timing, in seconds."""

    gap: Annotated[float, Within(0, 1)] = 0.0  # The quiet that it needs after a reply.
    # The longest that the board has taken to answer.
    delay: Annotated[float, Within(0, SLOWEST)] = 0.0
    dozes: bool = False  # The board loses the first command after a quiet spell.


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
