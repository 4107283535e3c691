"""What may be written to a line whose speed could be wrong. No I/O."""

from enum import Enum, auto

from ..protocol import framing
from ..protocol.grammar import Request
from .journal import Journal
from .probes import PROBES, TELNET_PROBE, Risk

STRAY_KEYS = 4  # Probes that may arrive as an arrow key, until something answers.

_SLOWEST_BOARD = 2400  # A faster board makes no command of what is sent at this rate.
_IAC = b"\xff"


class Trust(Enum):
    """What is known of a line whose speed we do not set, before anything answers."""

    # Anything may be there, so the broadcast goes out within the stray keys.
    NONE = auto()
    # The line's monitors were found before. One in the envelope may be called with the
    # broadcast for as long as it is away.
    FOUND = auto()
    # The line's owner says that the monitors are in the envelope and the server is at
    # 9600 baud. Only then may a frame for one address go out.
    ENVELOPE = auto()


class Guard:
    """Lets only `PROBES` out of one connection until a monitor has answered.

    The stray keys are counted in the journal, so that reconnecting adds none.
    """

    def __init__(
        self, baud: int | None, journal: Journal, trust: Trust = Trust.NONE
    ) -> None:
        self._trust = trust
        self._baud = baud  # None unless we can be sure that the port runs at it.
        self._risked = journal.risked_keys
        self._answered = False
        self._telnet = False

    @property
    def is_open(self) -> bool:
        """Tell whether any command may go out."""
        return self._answered or self._baud == _SLOWEST_BOARD

    def monitor_answered(self) -> None:
        """Take note of a valid answer, which shows that the speed is right."""
        if self._answered:
            return
        self._answered = True
        del self._risked["monitor"]
        if self._trust is Trust.NONE:
            self._trust = Trust.FOUND

    def monitor_lost(self) -> None:
        """Take note of silence, behind which the speed or the board may change."""
        self._answered = False

    def telnet_answered(self) -> None:
        """Take note that the server keeps telnet's bytes from the serial line."""
        self._telnet = True
        del self._risked["telnet"]

    def allows(self, request: Request, address: int | None) -> bool:
        """Tell whether a request can go out now, in some form."""
        is_free = self._answered and not request.for_telnet
        return is_free or self._choose(request, address)[0] is not None

    def release(self, request: Request, address: int | None) -> bytes | None:
        """Return the bytes to write for a request, or None if it may not go out."""
        data, risked_for = self._choose(request, address)
        if risked_for:
            self._risked[risked_for] += 1
        return data and (data.replace(_IAC, _IAC * 2) if request.escaped else data)

    def _choose(
        self, request: Request, address: int | None
    ) -> tuple[bytes | None, str | None]:
        """Return the bytes, and whose answer they risk a key for."""
        frame = framing.encode(request, address)
        if request.for_telnet:
            if self._telnet:
                return frame, None
            if frame == TELNET_PROBE and self._risked["telnet"] < STRAY_KEYS:
                return frame, "telnet"
            return None, None
        if self.is_open:
            return frame, None
        probe = PROBES.get(frame)
        if probe is None or (request.escaped and not self._telnet):
            return None, None
        vouched_for = self._trust is Trust.ENVELOPE and not probe.padded
        at_9600 = self._baud == 9600 or vouched_for
        risk = probe.at_9600 if at_9600 else probe.at_any
        if risk is Risk.NONE:
            return frame, None
        is_called = self._trust is Trust.FOUND and not at_9600
        if risk is Risk.KEY and (is_called or self._risked["monitor"] < STRAY_KEYS):
            return frame, "monitor"
        return probe.padded, None
