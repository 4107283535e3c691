"""Whether a monitor is on, whether it is there, and one word for both. No I/O."""

from collections.abc import Callable

from ..errors import DigitalViewError, NoReplyError, PortError

WARM_UP = 10.0  # Seconds for which a monitor may ignore commands after it is turned on.

_FAILED_ROUNDS = 2  # Failed rounds in a row that make a monitor unavailable.
# A round is long on a slow board or a bus. So one failure will do after so many
# seconds of silence, in all or within that round.
_SILENCE_LIMIT, _SILENCE_IN_ROUND = 12.0, 7.0

_FAULTS = (
    "no_reply",
    "wrong_board",
    "port_missing",
    "port_forbidden",
    "port_busy",
    "port_unusable",
    "port_unreachable",
    "port_is_raw",
    "port_lost",
    "port_flooded",
)
STATES = ("ok", "standby", *_FAULTS)
_FAULT_LASTS = 8.0  # Seconds that a fault must last to replace another.


class Presence:
    """Draws conclusions from answers, and from how each round of polling ends."""

    def __init__(self, time: Callable[[], float], *, standby: bool) -> None:
        self.standby = standby  # When it last said.
        # Whether it hears commands. In standby, None until that has been tried.
        self.listens: bool | None = None if standby else True
        self.error: DigitalViewError | None = None  # Why the last round failed.
        self.steady = False  # No change at the monitor can have gone unseen for long.
        self.wrong_board = False
        self.polled = False
        self._time = time
        self._warm_until = 0.0
        # The monitor has just gone, and the port may be to blame.
        self.seeks_cause = False
        self._strikes = _FAILED_ROUNDS
        self._round_began_at = self._heard_at = time()
        self._warming = False  # As the round began.
        self._state: str | None = None
        self._latest: str | None = None
        self._latest_since = self._failed_at = 0.0

    @property
    def answering(self) -> bool:
        """Tell whether the monitor answers."""
        return self._strikes < _FAILED_ROUNDS and not self.wrong_board

    @property
    def asleep(self) -> bool:
        """Tell whether the monitor's silence follows a known power-off."""
        if not (self.standby and self.polled):
            return False
        return not (isinstance(self.error, PortError) or self.wrong_board)

    @property
    def reachable(self) -> bool:
        """Tell whether the monitor answers, or is silent only for being in standby."""
        return self.answering or self.asleep

    @property
    def is_warming_up(self) -> bool:
        """Tell whether it has just been turned on, so that silence means nothing."""
        return self._time() < self._warm_until

    def expect_warm_up(self) -> None:
        """Take note that the monitor is being turned on."""
        self._warm_until = self._time() + WARM_UP

    def went_to_sleep(self) -> None:
        """Take note that the monitor was put into standby."""
        self._warm_until = 0.0

    def greeted(self, *, answered: bool) -> None:
        """Take note of whether it answered a question that is not about its power."""
        self.listens = answered or not self.standby

    def heard(self) -> None:
        """Take note of an answer."""
        self._strikes, self._heard_at = 0, self._time()

    def heard_power(self, *, on: bool) -> None:
        """Take note of an answer about its power."""
        if on == self.standby:
            self.standby, self.listens = not on, on or None
            if on:
                self.expect_warm_up()
        if on:
            self.heard()

    def round_began(self) -> None:
        """Take note that the monitor is being polled."""
        self.polled, self._warming = True, self.is_warming_up
        self._round_began_at = self._time()

    def round_answered(self) -> None:
        """Take note that every value that was due has been asked for."""
        self.error, self.steady, self._strikes = None, True, 0

    def round_failed(
        self, error: DigitalViewError | None, *, sure: bool = False
    ) -> bool:
        """Take note of a round that broke off. Without an error, standby ended it.

        If that is `sure`, no second round has to fail. Tell whether it counts.
        """
        self.error, self._failed_at = error, self._time()
        # A sure failure is one question's. Its round may have begun a minute ago.
        warming = self.is_warming_up or (self._warming and not sure)
        if isinstance(error, NoReplyError) and warming:
            return False
        in_round = max(self._heard_at, self._round_began_at) + _SILENCE_IN_ROUND
        long = self._time() > min(self._heard_at + _SILENCE_LIMIT, in_round)
        self._strikes += _FAILED_ROUNDS if long or sure else 1
        self.steady = False
        return True

    def connection(self) -> str | None:
        """Return one of `STATES`. A retry that fails in another way leaves it."""
        latest = None
        if self.reachable:
            latest = "standby" if self.standby else "ok"
        elif self.error:
            latest = self.error.reason if self.error.reason in _FAULTS else "no_reply"
        if latest != self._latest:
            self._latest, self._latest_since = latest, self._round_began_at
        if latest not in (None, self._state):
            other_fault = self._state in _FAULTS and latest in _FAULTS
            lasted = self._failed_at >= self._latest_since + _FAULT_LASTS
            if not other_fault or latest == "wrong_board" or lasted:
                self._state = latest
        return self._state
