"""Trying again, for work that no caller waits for. No I/O."""

from collections.abc import Callable

from ..errors import DigitalViewError, PortError, SilentError, StandbyError
from .events import Polled
from .session import Session

_FIRST_PAUSE, _LONGEST_PAUSE = 4.0, 3600.0
_WORTH_A_WARNING = 3  # Failures in a row.


def is_away(error: DigitalViewError) -> bool:
    """Tell whether the monitor as a whole was out of reach, which is no refusal."""
    away = isinstance(error, SilentError | StandbyError | PortError)
    return away or error.reason == "wrong_board"


class Retry:
    """Calls `again` when the monitor has answered a poll, and ever more rarely."""

    def __init__(self, session: Session, what: str, again: Callable[[], None]) -> None:
        self._session = session
        self._what = what
        self._again = again
        self._due: float | None = None
        self._failures = 0
        self._pause = _FIRST_PAUSE
        session.events.subscribe(Polled, self._polled)

    def ended(self, error: DigitalViewError | None) -> None:
        """Take note of how a try went."""
        now = self._session.time()
        if error is None:
            self._due, self._failures, self._pause = None, 0, _FIRST_PAUSE
        elif is_away(error):
            self._due = now
        else:
            self._due = now + self._pause
            self._pause = min(2 * self._pause, _LONGEST_PAUSE)
            self._failures += 1
            if self._failures == _WORTH_A_WARNING:
                self._session.warn(self._what, error)

    def _polled(self, _: Polled) -> None:
        if self._due is not None and self._session.time() >= self._due:
            self._due = None
            self._again()
