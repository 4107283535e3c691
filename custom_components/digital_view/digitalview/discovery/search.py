"""What is at the other end of a port: baud rate, envelope, units and commands.

At the wrong baud rate a query arrives as other bytes, which can be a menu key or
a factory reset. So until something answers we send only `_PROBES`, slow rate
first, each in the form that the wire's guard allows. They go out without waiting
for each other's answers, and then we listen for a late one. Noise ends the search
at that rate.

Where the speed is not ours to set, the addresses of a bus are asked only after a
valid answer in the envelope, or on the owner's word.
"""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
import math

from ..errors import ConnectionLostError, MaybeEnvelopeError, NotFoundError
from ..protocol import commands as c, framing
from ..protocol.framing import BROADCAST
from ..protocol.grammar import Request
from ..transport import scheme
from ..transport.address import is_proxy, knows_baud, redact, sets_baud
from ..transport.guard import Trust
from ..transport.journal import Journal
from ..transport.pacer import Pacer
from ..transport.timing import SAFE_GAP, SLOWEST, FixedTiming, Timing
from ..transport.wire import BAUD_RATES, PROBE_GAP, Waits, Wire
from .interview import Depth, Interview
from .profile import Profile
from .progress import SearchProgress
from .units import BROADCAST_GAP, find_units, is_answered

_Probe = tuple[Request, int | None]

# Each is there twice, or follows another, for a board that loses its first command.
_PROBES: tuple[_Probe, ...] = (
    (c.HELLO, None),
    (c.HELLO, None),
    (c.ACKNOWLEDGES_ON, None),
    (c.HELLO, None),
    (c.MAKER.query(), BROADCAST),
    (c.HELLO, BROADCAST),
    (c.HELLO, BROADCAST),
    (c.MAKER.query(), BROADCAST),
    (c.availability(c.BRIGHTNESS), None),
    (c.BOARD_NUMBER.query(), None),
)
_MAIN_PROBES = 4  # At first, the slow rate waits for late answers to these alone.
_ENVELOPE_TIME = 0.1  # Seconds that the envelope may add to an answer.
_REPLY_TIME = 0.15  # The part of `SLOWEST` that a reply has to end, once it has begun.
_SET_UP = 9.0  # Seconds after which rare commands are left for later.


@dataclass(frozen=True, slots=True)
class Line:
    """A port and the monitors on it."""

    address: str
    baud: int | None  # None where a serial server sets it.
    monitors: tuple[Profile, ...]
    envelope: bool = False  # They were found in the envelope, on their owner's word.


async def probe(
    address: str,
    progress: Callable[[float], None] = lambda _: None,
    journal: Journal | None = None,
    *,
    gap: float | None = None,
    patience: float | None = None,
    thorough: bool = False,
    rare: bool = True,
    envelope: bool = False,
) -> Line:
    """Find the monitors on a port. Its only change is to turn acknowledges on.

    `address` is in the form that `normalize` returns. `progress` is called with
    the share of the work that is done. `gap` and `patience` are seconds, in place
    of those that it would learn. Unless it is `thorough`, it leaves the rare
    commands of a slow monitor for the `Display` to find. Without `rare` it does so for
    any monitor that is alone on its line.

    `envelope` is the owner's word that the monitors are in the SCOM envelope and
    their server is at 9600 baud. If that is wrong, the search can reset a monitor.
    """
    trust = Trust.ENVELOPE if envelope and not knows_baud(address) else Trust.NONE
    fixed = FixedTiming(gap, patience)
    deadline = math.inf if thorough else asyncio.get_running_loop().time() + _SET_UP
    one_rate = not sets_baud(address)
    extra = len(_PROBES) * (1 if one_rate else 3) * max(patience or 0.0, gap or 0.0)
    bar = SearchProgress(progress, extra, one_rate=one_rate)
    async with bar.moving():
        return await _try_each_rate(
            address, journal or Journal(), trust, fixed, bar, Depth(deadline, rare)
        )


async def _try_each_rate(
    address: str,
    journal: Journal,
    trust: Trust,
    fixed: FixedTiming,
    progress: SearchProgress,
    depth: Depth,
) -> Line:
    slow, fast = BAUD_RATES
    passes = [(slow, False), (fast, True), (slow, True)]
    verdicts: set[str] = set()
    open_port: Callable[..., Awaitable[Wire]] = scheme.open_checked
    for baud, patient in passes if sets_baud(address) else [(None, True)]:
        wire = await open_port(address, baud, journal, trust)
        open_port = Wire.open
        search = _Search(wire, trust, fixed, progress, depth)
        try:
            if monitors := await search.run(patient=patient):
                vouched_for = trust is Trust.ENVELOPE
                in_envelope = monitors[0].address is not None
                return Line(address, baud, monitors, vouched_for and in_envelope)
        except ConnectionLostError as error:
            if error.reason == "port_flooded":
                raise NotFoundError("line_noisy", port=wire.name) from None
            raise
        finally:
            await wire.close()
        verdicts |= search.verdicts
        await asyncio.sleep(scheme.SERVER_GAP if wire.remote else PROBE_GAP)
    reason = next(
        (v for v in ("line_noisy", "line_looped") if v in verdicts), "line_silent"
    )
    has_tried_all = trust is Trust.ENVELOPE or knows_baud(address)
    kind = NotFoundError if has_tried_all else MaybeEnvelopeError
    raise kind(reason, port=redact(address))


class _Search:
    """The search at one baud rate."""

    def __init__(
        self,
        wire: Wire,
        trust: Trust,
        fixed: FixedTiming,
        progress: SearchProgress,
        depth: Depth,
    ) -> None:
        self.verdicts: set[str] = set()
        self._wire = wire
        self._vouched_for = trust is Trust.ENVELOPE
        self._fixed = fixed
        self._progress = progress
        self._depth = depth
        self._time = asyncio.get_running_loop().time
        self._slowest = max(SLOWEST, fixed.patience or 0.0)
        self._answered: list[_Probe] = []
        self._senders: list[int] = []
        self._dozed = False
        self._delay = 0.0  # Of a late answer.
        self._collided = False  # Several units may have answered a broadcast at once.
        self._telnet = False  # The server has greeted as telnet does.

    async def run(self, *, patient: bool) -> tuple[Profile, ...]:
        await self._probe(patient=patient)
        # The envelope's reply holds the plain one, so the envelope goes first.
        knock = next((r for r, address in self._answered if address), None)
        hello = next((r for r, _ in self._answered if r is not c.ACKNOWLEDGES_ON), None)
        addresses: list[int | None] = []
        if self._answered:
            delay = max(self._wire.delay, self._delay)
            self._progress.found(self._wire, delay, self._depth, envelope=bool(knock))
        if self._answered and not knock:
            await scheme.check_plain_line(self._wire)
            addresses = [None]
        elif knock:
            self._wire.guard.monitor_answered()  # Later probes may have been missed.
            hello = None
            addresses += await find_units(self._wire, knock, self._senders)
            addresses = addresses or [BROADCAST]
        else:
            if self._may_be_bus():
                self._progress.found_bus()
                addresses += await find_units(self._wire, c.MAKER.query(), [])
            if not self.verdicts:
                await scheme.check_silence(self._wire)
        return await self._interview(addresses, hello or c.HELLO)

    def _may_be_bus(self) -> bool:
        """Tell whether to ask each address, though no answer could be read."""
        if self._collided:
            return self._wire.guard.allows(c.MAKER.query(), 0)
        # Other noise is a sign that the owner is mistaken.
        is_quiet = "line_noisy" not in self.verdicts
        return self._vouched_for and is_quiet and self._wire.baud != BAUD_RATES[0]

    def _leaves_out(self, place: int) -> bool:
        """Tell whether a probe is held back, or its stray key is better spent later."""
        request, address = probe = _PROBES[place]
        if not self._wire.guard.allows(request, address):
            return True
        if address is None or self._vouched_for:
            return False
        # Telnet gets its broadcasts escaped, and a proxy has another rate to try.
        return self._telnet or (is_proxy(self._wire.name) and probe in _PROBES[:place])

    async def _probe(self, *, patient: bool) -> None:
        wire, patience = self._wire, self._slowest - _REPLY_TIME
        listen_until = 0.0
        for count, probe in enumerate(_PROBES):
            if self._leaves_out(count):
                continue
            prompt = await self._send(probe)
            noisy = await self._hears_noise(after_broadcast=count >= _MAIN_PROBES)
            alike = [one for one in self._answered if one[1] == probe[1]]
            if prompt and probe not in _PROBES[:count] and len(alike) == 1:
                # That was no earlier probe's answer, so no other is to come.
                return
            if patient or count < _MAIN_PROBES:
                listen_until = wire.sent_until + patience
            if self._answered or noisy:
                break
        await asyncio.sleep(listen_until - self._time())
        if self._answered or wire.received:
            await asyncio.sleep(wire.sent_until + self._slowest - self._time())
        last = wire.journal.exchanges[-1]
        once = wire.received == last.received
        if not self._answered and (noisy or not once):
            self.verdicts.add("line_noisy")
            # The sweep of a bus is the one thing that noise can lead to.
            collision = framing.is_collision(wire.received, last.sent)
            self._collided = collision and count >= _MAIN_PROBES
        # The second probe was answered, and the first never, not even late.
        self._dozed = prompt and count == 1 and once

    async def _hears_noise(self, *, after_broadcast: bool) -> bool:
        """Tell whether what met the last probe is a reason to send no other kind."""
        wire = self._wire
        if scheme.has_greeted(wire) and not self._telnet:
            self._telnet = True
            await scheme.refuse_rfc2217(wire)
            return False
        if self._answered or not self._is_unreadable():
            return False
        if after_broadcast:
            sent = wire.journal.exchanges[-1].sent
            may_sweep = wire.guard.allows(c.MAKER.query(), 0)
            if may_sweep and framing.is_collision(wire.received, sent):
                self._progress.found_bus()
            return True
        # A server's banner comes once, and `HELLO` is harmless at any speed.
        await self._send(_PROBES[0])
        return not self._answered and self._is_unreadable()

    def _is_unreadable(self) -> bool:
        wire = self._wire
        return wire.received not in (b"", wire.journal.exchanges[-1].sent)

    async def _send(self, probe: _Probe) -> bool:
        wire, (request, address) = self._wire, probe
        patience = (
            self._fixed.patience or wire.probe_gap + bool(address) * _ENVELOPE_TIME
        )
        gap = max(SAFE_GAP, self._fixed.gap or 0.0)
        waits = Waits(gap, max(patience, wire.probe_gap), partial(self._late, probe))
        answered = await is_answered(wire, request, address, waits)
        last = wire.journal.exchanges[-1]
        if answered:
            self._answered.append(probe)
        elif last.received == last.sent:
            self.verdicts.add("line_looped")
        if address and last.received not in (b"", last.sent):
            if framing.senders(wire.received) != [BROADCAST]:  # That unit is alone.
                await asyncio.sleep(BROADCAST_GAP)
            self._senders = framing.senders(wire.received) if answered else []
        return answered

    def _late(self, probe: _Probe, delay: float) -> None:
        self._delay = delay
        self._answered.append(probe)

    async def _interview(
        self, addresses: list[int | None], hello: Request
    ) -> tuple[Profile, ...]:
        monitors: list[Profile] = []
        # On a bus, what is left for later would keep the line busy for minutes.
        depth = self._depth if len(addresses) == 1 else Depth()
        for done, address in enumerate(addresses):
            timing = Timing(dozes=self._dozed)
            pacer = Pacer(address, timing, self._fixed, hello=hello, wary=True)
            interview = Interview(self._wire, address, hello, pacer, depth)
            progress = self._progress.of_unit(pacer, done, len(addresses), depth)
            monitors.append(await interview.run(monitors, progress))
        return tuple(monitor for monitor in monitors if monitor.commands)
