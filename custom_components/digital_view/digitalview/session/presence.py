"""Whether a monitor is there. No I/O."""

from collections.abc import Callable

from ..errors import DigitalViewError, NoReplyError, PortError
from ..protocol.commands import POWER
from .events import Events, Heard
from .power import Power

_STRIKES = 2  # Failed rounds in a row that make a monitor unavailable.
# A round is long on a slow board or a bus. So one failure will do after so many
# seconds of silence, in all or within that round.
_IN_ALL, _IN_ONE_ROUND = 12.0, 7.0


class Presence:
    """Draws conclusions from answers, and from how each round of polling ends."""

    def __init__(self, power: Power, events: Events, time: Callable[[], float]) -> None:
        self.error: DigitalViewError | None = None  # Why the last round failed.
        self.steady = False  # No change at the monitor can have gone unseen for long.
        self.wrong_board = False
        self._power = power
        self._polled = False
        self._time = time
        self._strikes = _STRIKES
        self.round_began_at = self._heard_at = time()
        self._warming = False  # As the round began.
        events.subscribe(Heard, self._heard)

    @property
    def answering(self) -> bool:
        """Tell whether the monitor answers."""
        return self._strikes < _STRIKES and not self.wrong_board

    @property
    def asleep(self) -> bool:
        """Tell whether its silence follows a known power-off."""
        trouble = isinstance(self.error, PortError) or self.wrong_board
        return self._power.standby and self._polled and not trouble

    @property
    def reachable(self) -> bool:
        """Tell whether it answers, or is silent only for being in standby."""
        return self.answering or self.asleep

    def round_began(self) -> None:
        """Take note that it is being polled."""
        self._polled, self._warming = True, self._power.is_warming_up()
        self.round_began_at = self._time()

    def round_answered(self) -> None:
        """Take note that every value that was due has been asked for."""
        self.error, self.steady, self._strikes = None, True, 0

    def round_failed(self, error: DigitalViewError | None) -> None:
        """Take note of a round that broke off. Without an error, standby ended it."""
        self.error = error
        warming = self._warming or self._power.is_warming_up()
        if not (isinstance(error, NoReplyError) and warming):
            in_round = max(self._heard_at, self.round_began_at) + _IN_ONE_ROUND
            long = self._time() > min(self._heard_at + _IN_ALL, in_round)
            self._strikes += _STRIKES if long else 1
            self.steady = False

    def identified(self, *, right_board: bool) -> None:
        """Take note of who answers."""
        self.wrong_board = not right_board

    def _heard(self, heard: Heard) -> None:
        if not (heard.key == POWER.key and self._power.standby):
            self._strikes, self._heard_at = 0, self._time()
