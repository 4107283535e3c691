"""Whether a monitor is in standby, and what it hears there. No I/O."""

from collections.abc import Callable

from ..protocol.commands import POWER
from .events import Events, Heard, Listening, MainsReturned
from .memory import Memory

# How long a monitor may ignore commands after it is turned on.
WARM_UP = 10.0


class Power:
    """Follows the monitor's soft power."""

    def __init__(
        self, memory: Memory, events: Events, time: Callable[[], float]
    ) -> None:
        self._memory = memory
        self._events = events
        self._time = time
        self._warm_until = 0.0
        self._listens: bool | None = None
        events.subscribe(Heard, self._heard)
        events.subscribe(MainsReturned, lambda _: self.expect_warm_up())

    @property
    def standby(self) -> bool:
        """Tell whether it was in standby when it last said."""
        return self._memory.standby

    @property
    def listens(self) -> bool | None:
        """Tell whether it hears commands. In standby, None until that is tried."""
        return self._listens if self.standby else True

    def is_warming_up(self) -> bool:
        """Tell whether it has just been turned on, so that silence means nothing."""
        return self._time() < self._warm_until

    def expect_warm_up(self) -> None:
        """Take note that it is being turned on."""
        self._warm_until = self._time() + WARM_UP

    def went_to_sleep(self) -> None:
        """Take note that it was put into standby."""
        self._warm_until = 0.0

    def greeted(self, *, answered: bool) -> None:
        """Take note of whether it answered a question that is not about its power."""
        news = answered and not self.listens
        self._listens = answered
        if news:
            self._events.publish(Listening())

    def _heard(self, heard: Heard) -> None:
        was_on = not self.standby
        if heard.key != POWER.key or heard.value in (None, was_on):
            return
        self._memory.standby, self._listens = was_on, None
        if not was_on:
            self.expect_warm_up()
            self._events.publish(Listening())
