"""Whether a serial server is raw, plain telnet or RFC 2217, without harm to a monitor.

RFC 2217 is telnet, whose verbs FA to FD are the monitor's arrow keys. So its
negotiation goes out only after the server has shown that it is telnet. FE and FF are
no commands at the right speed, and telnet's DONT is made of just those two.
"""

import asyncio
from contextlib import suppress
from dataclasses import replace
import re

from ..errors import NoReplyError, PortError
from ..protocol import commands as c, framing
from ..protocol.framing import BROADCAST
from ..protocol.grammar import Request
from .address import redact
from .guard import Trust
from .journal import Journal
from .probes import TELNET_PROBE
from .timing import SAFE_GAP, SLOWEST
from .wire import Waits, Wire

# A server may need a moment to let go of the port before it takes the next client.
SERVER_GAP = 0.5

_RAW, _TELNET = "socket://", "rfc2217://"
_DONT = b"\xff\xfe"
_VERB = re.compile(rb"\xff[\xfb-\xfe][\x00-\x31]")
_OFFER = re.compile(rb"\xff[\xfb\xfd]\x2c")
_REFUSAL = re.compile(rb"\xff[\xfc\xfe]\x2c")
_GREETING_TIME = 0.3


def _offer(sent: bytes) -> Request:
    """Return the request for a WILL, which telnet answers with DO or DONT."""
    answer = re.compile(b"[\xfd\xfe]" + re.escape(sent[-1:]))
    return Request("telnet", b"\xff", answer, 2, sent_as=sent, for_telnet=True)


_BINARY, _COM_PORT = _offer(TELNET_PROBE), _offer(b"\xff\xfb\x2c")
# These two are for a line on which a monitor has answered. Telnet swallows the opcode
# as DONT's option in the first, and makes the second whole by taking its DONT out.
_ONLY_IF_RAW = replace(c.HELLO, sent_as=_DONT + c.HELLO.payload, may_be_silent=True)
_ONLY_IF_TELNET = replace(_ONLY_IF_RAW, sent_as=b"\x81" + _DONT + b"\x01?")
_ESCAPED = [
    # Its answer is the start of an ACK frame, in which telnet may have doubled FF.
    Request(
        one.name,
        b"\x06",
        re.compile(rb"(?:\xff\xff|[^\xff])" + one.via),
        5,
        sent_as=framing.encode(one, BROADCAST),
        escaped=True,
        may_be_silent=True,
    )
    for one in (c.MAKER.query(), c.HELLO)
]


async def open_checked(
    address: str,
    baud: int | None,
    journal: Journal,
    trust: Trust = Trust.NONE,
    *,
    again: bool = False,
) -> Wire:
    """Open a port, and raise if it is called rfc2217 and its server is not.

    `again` says that the last connection to it worked, which shortens the check.
    """
    if not address.startswith(_TELNET):
        return await Wire.open(address, baud, journal, trust)
    try:
        wire = await Wire.open(address.replace(_TELNET, _RAW, 1), None, journal)
        try:
            fits = await _is_telnet(wire, again=again)
            if fits and not again:
                fits = await _has_com_port(wire) is not False
        finally:
            await wire.close()
    except PortError as error:
        raise type(error)(error.message_key, port=redact(address)) from None
    if not fits:
        raise PortError("port_is_raw", port=redact(address), address=wire.name)
    await asyncio.sleep(SERVER_GAP)
    return await Wire.open(address, baud, journal, trust)


def has_greeted(wire: Wire) -> bool:
    """Tell whether a server that was taken for raw has opened with telnet."""
    return wire.name.startswith(_RAW) and bool(_VERB.match(wire.greeting))


async def refuse_rfc2217(wire: Wire) -> None:
    """Raise if a server that has shown itself to be telnet has RFC 2217 as well."""
    wire.guard.telnet_answered()
    if await _has_com_port(wire):
        address = wire.name.replace(_RAW, _TELNET, 1)
        raise PortError("port_is_rfc2217", port=wire.name, address=address)


async def check_plain_line(wire: Wire) -> None:
    """Raise if a plain monitor has answered through RFC 2217 that does not greet."""
    # Telnet without that option has no other scheme, and carries a plain line well.
    if (
        wire.name.startswith(_RAW)
        and not has_greeted(wire)
        and not await _answers(wire, [_ONLY_IF_RAW] * 3)
        and await _answers(wire, [_ONLY_IF_TELNET] * 3)
    ):
        await refuse_rfc2217(wire)


async def check_silence(wire: Wire) -> None:
    """Raise if the broadcast got no answer because telnet swallows its FF."""
    # On a raw line at the wrong speed, a doubled FF can be a factory reset. So if the
    # server has not greeted, a unit must first answer at its own address.
    greeted = has_greeted(wire)
    if not (wire.name.startswith(_RAW) and (greeted or wire.guard.is_open)):
        return
    # What comes back may also be the colliding answers of a bus.
    if await _answers(wire, _ESCAPED * 2) or _has_heard(wire, len(_ESCAPED) * 2):
        if not greeted and await _answers(wire, [_BINARY]):
            await refuse_rfc2217(wire)
        raise PortError("port_is_telnet", port=wire.name)


def _has_heard(wire: Wire, exchanges: int) -> bool:
    latest = list(wire.journal.exchanges)[-exchanges:]
    return any(framing.is_collision(one.received, one.sent) for one in latest)


async def _is_telnet(wire: Wire, *, again: bool) -> bool:
    if not await _greets(wire):
        # Asking the server presses a key if it is raw, so the monitor is asked first.
        if not again and await _is_raw(wire):
            return False
        if not await _answers(wire, [_BINARY]):
            return False
    wire.guard.telnet_answered()
    return True


async def _has_com_port(wire: Wire) -> bool | None:
    """Tell whether a telnet server has RFC 2217. None means that it does not say."""
    if _OFFER.search(wire.greeting):
        return True
    if await _answers(wire, [_COM_PORT]):
        return not _REFUSAL.search(wire.received)
    return None


async def _greets(wire: Wire) -> bool:
    for _ in range(10):
        if _VERB.search(wire.greeting):
            return True
        await asyncio.sleep(_GREETING_TIME / 10)
    return False


async def _is_raw(wire: Wire) -> bool:
    # Twice for a board that dozes, and again for one that had acknowledges off.
    hello = [c.HELLO, c.HELLO, c.ACKNOWLEDGES_ON, c.HELLO]
    return await _answers(wire, hello) and await _answers(wire, [_ONLY_IF_RAW] * 2)


async def _answers(wire: Wire, requests: list[Request]) -> bool:
    """Send each as a probe until one is answered. The last gets more patience."""
    late: list[float] = []
    for count, request in enumerate(requests, 1):
        patience = SLOWEST if count == len(requests) else wire.probe_gap
        with suppress(NoReplyError):
            waits = Waits(SAFE_GAP, patience, late.append)
            await wire.exchange(request, None, waits)
            if count > 1:
                # The reply may be the first of several answers.
                await asyncio.sleep(SLOWEST)
            return True
    return bool(late)
