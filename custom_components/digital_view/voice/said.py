"""A sentence as the senses of its phrases, and the way that they point."""

from collections.abc import Sequence
from math import inf

from .language import Sense

NUMBERS = ("number", "level", "factor")
MOVES = ("up", "down", "maybe_down", "more", "less")

_SIZES = {"fully": inf, "much": 3, "little": 1}
_USUAL_SIZE = 2


class Said:
    """`senses` has no fillers, but a number keeps the tags of one that follows it."""

    def __init__(self, senses: Sequence[Sense], way_before: int = 0) -> None:
        kept: list[Sense] = []
        # "And" or "but" at the start joins nothing.
        senses = senses[bool(senses[0].tags & {"and", "but"}) :]
        for sense in senses:
            if "percent" in sense.tags:  # "Half a percent" is not half.
                kept = [_as_number(one) for one in kept]
            if "filler" not in sense.tags:
                kept.append(sense)
            elif kept and kept[-1].tags & {*NUMBERS}:
                tags = kept[-1].tags | (sense.tags & {"as", "times"})
                kept[-1] = kept[-1]._replace(tags=tags)
        self.senses = _less_origin(kept)
        self.tags = frozenset[str]().union(*(sense.tags for sense in senses))
        self.choices = {s.value for s in self.senses if "choice" in s.tags}
        self.numbers = self.places(*NUMBERS)
        self.way = self._way(way_before)

    def has(self, *tags: str) -> bool:
        """Tell whether any phrase has one of these tags."""
        return not self.tags.isdisjoint(tags)

    def has_at(self, at: int, *tags: str) -> bool:
        """Tell whether the phrase at a place has one of these tags."""
        within = 0 <= at < len(self.senses)
        return within and not self.senses[at].tags.isdisjoint(tags)

    def places(self, *tags: str) -> list[int]:
        """Return the places of the phrases that have one of these tags."""
        return [at for at in range(len(self.senses)) if self.has_at(at, *tags)]

    @property
    def size(self) -> float:
        """Return how large a step is."""
        return next((n for tag, n in _SIZES.items() if self.has(tag)), _USUAL_SIZE)

    def _way(self, before: int) -> int | None:
        """Return 1 for up, -1 for down, 0 for neither, and None if it is in doubt."""
        ways, lessened = set(), False
        for at in self.places("up", "down", "maybe_down"):
            # "Less bright" is down, but so is "less blinding".
            turned = self.has_at(at - 1, "less") and not self.has_at(at, "complaint")
            if turned or not self.has_at(at, "maybe_down"):
                ways.add(1 if self.has_at(at, "up") != turned else -1)
        dims = -1 if self.has("maybe_down") else 0
        for at in self.places("less"):
            if not self.has_at(at + 1, "up", "down", "maybe_down"):
                lessened = True
                of_something = max(self.places("light", "sound"), default=0) > at
                if (min(ways, default=dims or before) < 0) and not of_something:
                    return None  # "Dim it less"
        if lessened:
            return -1
        if len(ways) > 1 or (dims and 1 in ways and self.has("adjective")):
            return None  # "Dim it, it is bright"
        if ways or dims:
            return min(ways, default=dims)
        if not self.has("more"):
            goes_on = all(one.tags & {*_SIZES} for one in self.senses) and self.senses
            return before if goes_on else 0  # "Another bit"
        # After "dim it", "a bit more" is darker, but "more light" is not.
        return 1 if self.has("light", "sound") else before or 1


def _as_number(sense: Sense) -> Sense:
    return Sense.of("number", sense.value / 100) if "fraction" in sense.tags else sense


def _less_origin(senses: list[Sense]) -> list[Sense]:
    """Leave out the first half of "from HDMI 1 to HDMI 2"."""
    values = [at for at, s in enumerate(senses) if at and s.tags & {*NUMBERS, "choice"}]
    if len(values) != 2:
        return senses
    first, second = values
    if "from" in senses[first - 1].tags and "to" in senses[second - 1].tags:
        return senses[: first - 1] + senses[first + 1 :]
    return senses
