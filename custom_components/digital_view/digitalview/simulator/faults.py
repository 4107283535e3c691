"""What can go wrong with an exchange, on request or by chance."""

from collections import Counter
from collections.abc import Iterable
import random

FAULTS = (
    "drop",
    "late",
    "double",
    "cut",
    "split",
    "noise",
    "lose_command",
    "disconnect",
)
_REPLY_FAULTS = tuple(fault for fault in FAULTS if fault != "lose_command")


class Faults:
    """The faults of one port. An exchange suffers one at most."""

    def __init__(self) -> None:
        self.played: Counter[str] = Counter()
        self.lateness = 1.0
        self.pause = 0.1
        self._planned: list[tuple[str, str | None, int]] = []
        self._chances: dict[str, float] = {}
        self._random = random.Random(0)

    def next(self, fault: str, count: int = 1, name: str | None = None) -> None:
        """Play a fault on the next exchanges, or on the next ones about `name`."""
        _check([fault])
        if count > 0:
            self._planned.append((fault, name, count))

    def randomize(self, seed: int, **chances: float) -> None:
        """Give each named fault a chance in every exchange."""
        _check(chances)
        self._random = random.Random(seed)
        self._chances = chances

    def clear(self) -> None:
        """Play no more faults. The count of those played stays."""
        self._planned.clear()
        self._chances = {}

    def for_command(self, name: str | None) -> bool:
        """Decide whether a command is lost on its way."""
        return self._draw(name, ("lose_command",)) is not None

    def for_reply(self, name: str | None) -> str | None:
        """Decide what happens to a reply."""
        return self._draw(name, _REPLY_FAULTS)

    def spoil(self, fault: str | None, data: bytes) -> list[bytes]:
        """The pieces in which a reply arrives, with a pause between each two."""
        match fault:
            case "drop":
                return []
            case "double":
                return [data * 2]
            case "cut":
                return [data[: cut[0]]] if (cut := self._cuts(data, 1)) else []
            case "split":
                cuts = self._cuts(data, self._random.randint(1, 2))
                ends = zip([0, *cuts], [*cuts, len(data)], strict=True)
                return [data[start:end] for start, end in ends]
            case "noise":
                return [self._random.randbytes(self._random.randint(1, 8)) + data]
        return [data]

    def halve(self, data: bytes) -> list[bytes]:
        """A reply in two pieces. Half of the time, the second is the last byte."""
        cuts = self._cuts(data, 1)
        cut = self._random.choice([cuts[0], len(data) - 1]) if cuts else 0
        return [piece for piece in (data[:cut], data[cut:]) if piece]

    def _cuts(self, data: bytes, count: int) -> list[int]:
        places = range(1, len(data))
        return sorted(self._random.sample(places, min(count, len(places))))

    def _draw(self, name: str | None, among: tuple[str, ...]) -> str | None:
        for index, (fault, wanted, count) in enumerate(self._planned):
            if wanted in (None, name):
                if fault not in among:
                    return None  # Planned faults keep their order.
                rest = [(fault, wanted, count - 1)] if count > 1 else []
                self._planned[index : index + 1] = rest
                self.played[fault] += 1
                return fault
        if self._chances:
            roll = self._random.random()
            for fault in among:
                roll -= self._chances.get(fault, 0.0)
                if roll < 0:
                    self.played[fault] += 1
                    return fault
        return None


def _check(faults: Iterable[str]) -> None:
    if unknown := sorted(set(faults) - set(FAULTS)):
        raise ValueError(f"Unknown fault {unknown[0]!r}: use {', '.join(FAULTS)}")
