"""A level that a blink has lowered. No I/O."""

from typing import NamedTuple

from ..protocol.grammar import Level, Value
from .events import Events, Heard


class Dip(NamedTuple):
    """What a level was, and the steps that it may have been lowered to."""

    level: Level
    before: int
    lowered: range


class Dips:
    """Owns a dip until it is undone, so that nobody takes it for a person's change.

    It lasts for less than a second, unless the line breaks just then.
    """

    def __init__(self, events: Events) -> None:
        self.open: Dip | None = None
        events.subscribe(Heard, self._heard)

    def began(self, dip: Dip) -> None:
        """Take note that a level is about to be lowered."""
        self.open = dip

    def ended(self) -> None:
        """Take note that the level is back, or has been replaced."""
        self.open = None

    def hide(self, key: str, held: Value) -> Value:
        """Return what a reading would be without the dip."""
        dip = self.open
        if dip and dip.level.key == key and held in dip.lowered:
            return dip.before
        return held

    def _heard(self, heard: Heard) -> None:
        if self.open and self.open.level.key == heard.key and heard.ours:
            self.ended()
