"""Trying again, for work that no caller waits for. No I/O."""

from collections.abc import Callable

from ..errors import DigitalViewError, PortError, SilentError, StandbyError
from .events import Polled
from .session import Session

_FIRST_PAUSE, _LONGEST_PAUSE = 4.0, 3600.0


def is_away(error: DigitalViewError) -> bool:
    """Tell whether the monitor as a whole was out of reach, which is no refusal."""
    away = isinstance(error, SilentError | StandbyError | PortError)
    return away or error.reason == "wrong_board"


class Retry:
    """Calls `again` when the monitor has answered a poll, and ever more rarely.

    `refused` is told of each failure of a monitor that is there, with their count.
    """

    LASTING = 3  # So many failures in a row are worth a warning.

    def __init__(
        self,
        session: Session,
        refused: Callable[[DigitalViewError, int], None],
        again: Callable[[], None],
    ) -> None:
        self._time = session.time
        self._refused = refused
        self._again = again
        self._due: float | None = None
        self._failures = 0
        session.events.subscribe(Polled, self._polled)

    @property
    def is_waiting(self) -> bool:
        """Tell whether the last try has failed, and the next is not due yet."""
        return self._due is not None

    def stop_waiting(self) -> None:
        """Allow a try now, because something has changed."""
        self._due = None

    def ended(self, error: DigitalViewError | None) -> None:
        """Take note of how a try went."""
        if error is None:
            self._due, self._failures = None, 0
        elif is_away(error):
            self._due = self._time()
        else:
            pause = _FIRST_PAUSE * 2 ** min(self._failures, 10)
            self._due = self._time() + min(pause, _LONGEST_PAUSE)
            self._failures += 1
            self._refused(error, self._failures)

    def _polled(self, _: Polled) -> None:
        if self._due is not None and self._time() >= self._due:
            self._due = None
            self._again()
