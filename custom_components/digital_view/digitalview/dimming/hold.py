"""How long a person's level stands against automatic dimming. No I/O."""

import time

from ..session.memory import Memory


class Hold:
    """Ends at dawn. One from the day ends at night, once it is not the darker level."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory

    @property
    def level(self) -> float | None:
        """Return the share that is held, if one is."""
        return self._memory.held

    @property
    def since(self) -> float:
        """Return the Unix time at which it began."""
        return self._memory.held_at

    def begin(self, share: float, *, night: bool) -> None:
        """A person chose a level."""
        memory = self._memory
        memory.held, memory.held_at, memory.held_by_day = share, time.time(), not night

    def moved_unseen(self, share: float) -> bool:
        """The level moved while we were not looking. Tell whether that is held now.

        A board that forgets comes up bright, so only a darker level is a person's.
        """
        if (held := self.level) is None or share >= held:
            return False
        self._memory.held = share
        return True

    def night_wants(self, share: float) -> None:
        """It is night, and this is the automatic level."""
        if self._memory.held_by_day and (self.level or 0.0) >= share:
            self.end()

    def end(self) -> None:
        """Let automatic dimming take over."""
        self._memory.held = None
