"""Telling a board's own rounding from a person's change. No I/O.

Some boards acknowledge a level as it was sent, and keep it in coarser steps. For as
long as such a board holds what it made of our step, it counts as holding our step.
So nothing that builds on the values sees a change, or writes the level again.
"""

from ..frozen import Map
from ..policy.memory import Rounded
from ..protocol.grammar import Level, Value
from .board import Board

_COARSEST = 8  # No board is taken to have fewer steps in a level than this.


def drops_bits(sent: int, held: int) -> bool:
    """Tell whether a board that does without a level's lowest bits would hold this."""
    return not held % (1 << abs(held - sent).bit_length())


class Rounding:
    """Owns which step was sent for each step that the board has kept."""

    def __init__(self, board: Board, pairs: Map[str, Rounded]) -> None:
        self.unchecked: dict[str, int] = {}  # Steps that were sent, and not read since.
        self._board = board
        self.pairs = pairs
        self._suspected: set[str] = set()
        self._stopped_at: dict[str, int] = {}

    def reach(self, level: Level) -> int:
        """Return the most steps by which a board could round a level."""
        low, high = level.limits
        if level.key in self._board.profile.spans:
            low, high = self._board.model.ranges.get(level.key) or level.width_limit
        return max((high - low + 1) // _COARSEST, 1)

    def is_likely(self, key: str) -> bool:
        """Tell whether a level is worth reading back at once, each time it is set."""
        suspected = key in self._suspected or key in self._stopped_at
        return suspected or key in self._board.profile.rounding

    def stopped_again(self, key: str, held: int) -> bool:
        """Take note of a step far from the one acknowledged. Tell if it recurs."""
        before, self._stopped_at[key] = self._stopped_at.get(key), held
        return before == held

    def forget(self, key: str) -> None:
        """Take note that a level is about to be replaced."""
        self.unchecked.pop(key, None)
        self.pairs = self.pairs.without(key)

    def sent(self, key: str, step: int) -> None:
        """Take note of a step that was acknowledged, and is yet to be read."""
        self.unchecked[key] = step

    def kept(self, key: str, sent: int, held: int) -> None:
        """Take note of what the board has certainly made of a step."""
        self._stopped_at.pop(key, None)
        if held != sent:
            self.pairs = self.pairs.put(key, Rounded(sent, held))
            known = self._board.profile.rounding
            most = max(abs(held - sent), known.get(key, 0))
            self._board.learn(rounding={**known, key: most})

    def interrupted(self) -> None:
        """Take note of a command that may have moved any level."""
        self.unchecked.clear()

    def undo(self, key: str, held: Value) -> tuple[Value, bool]:
        """Return the value that a reading stands for, and whether it is our doing."""
        if key in self.unchecked and isinstance(held, int):
            return self._first_reading(self._board.command(key, Level, "get"), held)
        if (pair := self.pairs.get(key)) and pair[1] == held:
            return pair[0], False
        if pair and not self._is_dark(key, held):
            self.pairs = self.pairs.without(key)
        return held, False

    def held(self, key: str, value: Value) -> Value:
        """Return the step that the board really holds for a value that was read."""
        pair = self.pairs.get(key)
        return pair[1] if pair and pair[0] == value else value

    def _first_reading(self, level: Level, held: int) -> tuple[Value, bool]:
        if held == level.dark:
            return held, False
        sent = self.unchecked.pop(level.key)
        error, off = abs(held - sent), level.lamp and held == level.limits.low
        if not error or off:
            return held, False
        if error > self.reach(level):
            self.stopped_again(level.key, held)
            return held, False
        # A person could have been that quick, so it takes more to hide the difference.
        if not (level.key in self._board.profile.rounding or drops_bits(sent, held)):
            self._suspected.add(level.key)
            return held, True
        self.kept(level.key, sent, held)
        return sent, True

    def _is_dark(self, key: str, held: Value) -> bool:
        level = self._board.commands[key]
        return (
            isinstance(level, Level) and level.dark is not None and held == level.dark
        )

    def changed(self, key: str) -> None:
        """Take note of a new value, with which other levels may have changed."""
        for other in self._board.dependents(key):
            self.unchecked.pop(other, None)
