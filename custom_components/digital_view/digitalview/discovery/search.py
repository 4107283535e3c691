"""What is at the other end of a port: baud rate, envelope, units and commands.

At the wrong baud rate a query arrives as other bytes, which can be a menu key or
a factory reset. So until something answers we send only `_PLAIN` and `_SCOM`,
slow rate first, and each is followed by more than `PROBE_GAP` of silence.
"""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from ..errors import ConnectionLostError, NoReplyError, NotFoundError
from ..protocol import commands as c
from ..protocol.framing import BROADCAST, BUS_ADDRESSES
from ..protocol.grammar import PATIENCE, Request
from ..transport.address import redact, sets_baud
from ..transport.wire import BAUD_RATES, PROBE_GAP, Journal, Wire
from .inventory import ACKNOWLEDGES_ON, HELLO, Inventory, availability
from .profile import Profile

_PLAIN = (HELLO, availability(c.BRIGHTNESS), c.BOARD_NUMBER.query())
_SCOM = (replace(c.MAKER.query(), patience=PATIENCE), HELLO)
# Sixteen units take this long to answer a broadcast in turn.
_BROADCAST_GAP = 0.45
_LEAST_PATIENCE = 0.12
# A server may need a moment to let go of the port before it takes the next client.
_SERVER_GAP = 0.5


@dataclass(frozen=True, slots=True)
class Line:
    """A port and the monitors on it."""

    address: str
    baud: int | None  # None where a serial server sets it.
    monitors: tuple[Profile, ...]


async def probe(
    address: str,
    progress: Callable[[float], None] = lambda _: None,
    journal: Journal | None = None,
) -> Line:
    """Find the monitors on a port. Its only change is to turn acknowledges on.

    `address` is in the form that `normalize` returns. `progress` is called with
    the share of the work that is done.
    """
    verdicts = set()
    for baud in BAUD_RATES if sets_baud(address) else (None,):
        wire = await Wire.open(address, baud, journal or Journal())
        search = _Search(wire, progress)
        try:
            if monitors := await search.run():
                return Line(address, baud, monitors)
        except ConnectionLostError as error:
            if error.reason == "port_flooded":
                raise NotFoundError("line_noisy", port=wire.name) from None
            raise
        finally:
            await wire.close()
        verdicts |= search.verdicts
        await asyncio.sleep(_SERVER_GAP if wire.remote else PROBE_GAP)
    reason = next(
        (v for v in ("line_noisy", "line_looped") if v in verdicts), "line_silent"
    )
    raise NotFoundError(reason, port=redact(address))


class _Search:
    """The search at one baud rate."""

    def __init__(self, wire: Wire, progress: Callable[[float], None]) -> None:
        self.verdicts: set[str] = set()
        self._wire = wire
        self._progress = progress
        self._disturbed = False
        self._asked = 0

    async def run(self) -> tuple[Profile, ...]:
        addresses: list[int | None] = (
            [None] if await self._plain() else [*await self._scom()]
        )
        monitors: list[Profile] = []
        for done, address in enumerate(addresses):
            span = 0.8 / len(addresses)
            monitors.append(
                await self._examine(address, monitors, 0.2 + done * span, span)
            )
        return tuple(monitor for monitor in monitors if monitor.commands)

    async def _answers(self, request: Request, address: int | None) -> bool:
        self._asked += 1
        self._progress(min(self._asked / 100, 0.2))
        try:
            await self._wire.exchange(request, address)
        except NoReplyError as error:
            if error.reason == "rejected":
                return True  # A NAK is an answer.
        else:
            return True
        last = self._wire.journal.exchanges[-1]
        if last.received == last.sent:
            self.verdicts.add("line_looped")
        elif last.received:
            self._disturbed = True
            # A server's banner comes once, so the first question proves no noise.
            if self._asked > 1:
                self.verdicts.add("line_noisy")
        return False

    async def _plain(self) -> bool:
        for request in (*_PLAIN, ACKNOWLEDGES_ON, *_PLAIN):
            if await self._answers(request, None):
                return True
        return False

    async def _scom(self) -> list[int]:
        self._disturbed = False
        question = None
        for request in _SCOM * 2:
            answered = await self._answers(request, BROADCAST)
            await asyncio.sleep(_BROADCAST_GAP if answered or self._disturbed else 0)
            if answered:
                question = request
                break
        if question is None and not self._disturbed:
            return []

        # The answers of several units can collide, so each address is asked alone.
        knock = HELLO if question is HELLO else c.MAKER.query()
        found = [
            address
            for address in BUS_ADDRESSES
            if await self._answers(knock, address)
            or await self._answers(knock, address)
        ]
        return found or ([BROADCAST] if question else [])

    async def _examine(
        self, address: int | None, known: list[Profile], start: float, span: float
    ) -> Profile:
        patience = PATIENCE

        async def ask(request: Request) -> bytes:
            return await self._wire.exchange(
                replace(request, patience=patience), address
            )

        inventory = Inventory(ask, Profile(address))
        await inventory.examine(c.MAKER)
        if await inventory.answer(HELLO) is None:
            await inventory.answer(ACKNOWLEDGES_ON)
        # Silence costs a time-out for each missing command, so fit it to this board.
        with suppress(NoReplyError):
            await ask(HELLO)
            last = self._wire.journal.exchanges[-1]
            lag = last.seconds - len(last.sent + last.received) * self._wire.byte_time
            lag = max(lag, (last.delay or 0) - len(last.sent) * self._wire.byte_time)
            patience = min(max(1.5 * lag + 0.1, _LEAST_PATIENCE), 2 * PATIENCE)

        has_c4 = await inventory.answer(availability(c.BRIGHTNESS), tries=2) is not None
        inventory.profile = replace(inventory.profile, has_c4=has_c4)
        for reading in c.IDENTITY:
            await inventory.examine(reading)
        # On a bus, a unit with the same identity has the same commands.
        identity = inventory.profile.identity
        if c.FIRMWARE.key in identity:
            for twin in known:
                if twin.identity == identity:
                    return replace(twin, address=address)

        rest = [command for command in c.COMMANDS.values() if command not in c.IDENTITY]
        for done, command in enumerate(rest, 1):
            await inventory.examine(command)
            self._progress(start + span * done / len(rest))
        return inventory.profile
