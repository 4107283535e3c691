"""When a board listens, and how long its replies take. No manual says (I)."""

from .quirks import Quirks


class Attention:
    """Follows one board's side of the conversation."""

    def __init__(self) -> None:
        self._deaf = (0.0, float("-inf"))
        self._active_at = float("-inf")
        self._replies = 0

    def hears(self, began: float) -> bool:
        """Whether a byte that began at this time is received."""
        return not self._deaf[0] <= began < self._deaf[1]

    def dozes(self, quirks: Quirks, now: float) -> bool:
        """Take note of a command, and tell whether it only wakes the board."""
        idle, self._active_at = now - self._active_at, max(now, self._active_at)
        return quirks.dozes_after is not None and idle > quirks.dozes_after

    def answers(self, quirks: Quirks, ready: float, seconds: float) -> float:
        """Take note of a reply that takes `seconds` to send. Return when it starts."""
        self._replies += 1
        start = ready + (
            0 if self._replies % quirks.delay_every else quirks.reply_delay
        )
        self._active_at = start + seconds
        if quirks.trailer or quirks.deaf_after_reply:
            self._deaf = (start, start + seconds + quirks.deaf_after_reply)
        return start
