"""Whether a monitor is on, whether it is there, and one word for both. No I/O."""

from collections.abc import Callable

from ..errors import DigitalViewError, NoReplyError, PortError
from ..protocol.commands import POWER
from .events import Changed, Events, Heard, Listening, MainsReturned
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

    def round_failed(
        self, error: DigitalViewError | None, *, sure: bool = False
    ) -> None:
        """Take note of a round that broke off. Without an error, standby ended it.

        If that is `sure`, no second round has to fail.
        """
        self.error = error
        warming = self._warming or self._power.is_warming_up()
        if not (isinstance(error, NoReplyError) and warming):
            in_round = max(self._heard_at, self.round_began_at) + _IN_ONE_ROUND
            long = self._time() > min(self._heard_at + _IN_ALL, in_round)
            self._strikes += _STRIKES if long or sure else 1
            self.steady = False

    def identified(self, *, right_board: bool) -> None:
        """Take note of who answers."""
        self.wrong_board = not right_board

    def _heard(self, heard: Heard) -> None:
        if not (heard.key == POWER.key and self._power.standby):
            self._strikes, self._heard_at = 0, self._time()


KEY = "connection"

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

_LASTS = 8.0  # Seconds that a fault must last to replace another.


class Connection:
    """Owns that word. Retries may fail in different ways, and do not change it."""

    def __init__(
        self,
        presence: Presence,
        power: Power,
        events: Events,
        time: Callable[[], float],
    ) -> None:
        self.state: str | None = None  # None until the first round has ended.
        self._presence = presence
        self._power = power
        self._events = events
        self._time = time
        self._latest: str | None = None
        self._since = 0.0

    def review(self) -> None:
        """Follow `Presence`."""
        now, latest = self._time(), self._now()
        if latest != self._latest:
            self._latest, self._since = latest, self._presence.round_began_at
        other_fault = self.state in _FAULTS and latest in _FAULTS
        if other_fault and latest != "wrong_board" and now < self._since + _LASTS:
            return
        if latest not in (None, self.state):
            self.state = latest
            self._events.publish(Changed(KEY))

    def _now(self) -> str | None:
        presence = self._presence
        if presence.reachable:
            return "standby" if self._power.standby else "ok"
        if presence.error is None:
            return None
        return presence.error.reason if presence.error.reason in _FAULTS else "no_reply"
