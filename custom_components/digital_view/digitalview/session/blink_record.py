"""A level that a blink has lowered. No I/O."""

from ..protocol.commands import INPUT
from ..protocol.grammar import Value
from .board import Board
from .events import Events, Heard
from .memory import Memory
from .values import Values


class BlinkRecord:
    """Owns a dip until it is undone, so that nobody takes it for a person's change.

    It lasts for less than a second, unless something cuts it off just then.
    """

    def __init__(
        self, memory: Memory, board: Board, values: Values, events: Events
    ) -> None:
        self._memory = memory
        self._board = board
        self._values = values
        events.subscribe(Heard, self._heard)

    @property
    def key(self) -> str | None:
        """Return the level that is lowered, unless that was on another input."""
        key = self._memory.dipped
        here = self._memory.dip_input in ("", self._values.get(INPUT.key))
        return key if here and key in self._board.commands else None

    @property
    def before(self) -> int:
        """Return the step to go back to."""
        return self._memory.dip_steps[2]

    def began(self, key: str, before: int, lowered: tuple[int, int]) -> None:
        """Take note that a level goes down, to somewhere between two steps."""
        memory, source = self._memory, self._values.get(INPUT.key)
        per_input = key in self._board.dependents(INPUT.key)
        memory.dipped, memory.dip_steps = key, [*lowered, before]
        memory.dip_input = str(source) if source and per_input else ""

    def ended(self) -> None:
        """Take note that the level is back, or has been replaced."""
        self._memory.dipped = ""

    def explains(self, key: str, held: Value) -> bool:
        """Tell whether a reading is the dip's doing."""
        lowest, highest, _ = self._memory.dip_steps
        return key == self.key and isinstance(held, int) and lowest <= held <= highest

    def hide(self, key: str, held: Value) -> Value:
        """Return what a reading would be without the dip."""
        return self.before if self.explains(key, held) else held

    def _heard(self, heard: Heard) -> None:
        if heard.ours and heard.key == self.key:
            self.ended()
