"""Whether a serial server is raw, or speaks RFC 2217, found out without a key press.

RFC 2217 is telnet, whose verbs FA to FD are the monitor's menu keys. So none goes
out until the server has shown that it is telnet, or has no monitor that listens.
FE and FF are no commands, and telnet's DONT is made of just those two.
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
from .journal import Journal
from .timing import SAFE_GAP, SLOWEST
from .wire import Waits, Wire

# A server may need a moment to let go of the port before it takes the next client.
SERVER_GAP = 0.5

_RAW, _TELNET = "socket://", "rfc2217://"
_DONT = b"\xff\xfe"
_VERB = re.compile(rb"\xff[\xfb-\xfe][\x00-\x31]")
_OFFER = re.compile(rb"\xff[\xfb\xfd]\x2c")
_GREETING_TIME = 0.3

# Telnet swallows the opcode as DONT's option, so this is answered only if raw.
_ONLY_IF_RAW = replace(c.HELLO, sent_as=_DONT + c.HELLO.payload)
# These are whole only once telnet has taken its own bytes out.
_ONLY_IF_TELNET = replace(c.HELLO, sent_as=b"\x81" + _DONT + b"\x01?")
_ESCAPED = [
    # Its answer is the start of an ACK frame, in which telnet may have doubled FF.
    Request(
        one.name,
        b"\x06",
        re.compile(rb"(?:\xff\xff|[^\xff])" + one.via),
        5,
        sent_as=framing.encode(one, BROADCAST).replace(b"\xff", b"\xff\xff"),
    )
    for one in (c.MAKER.query(), c.HELLO)
]
# WILL COM-PORT-OPTION, which DO answers.
_COM_PORT = Request(
    "rfc2217", b"\xff\xfd\x2c", re.compile(b""), 0, sent_as=b"\xff\xfb\x2c"
)


async def open_checked(address: str, baud: int | None, journal: Journal) -> Wire:
    """Open a port, and raise if it is called rfc2217 and its server is raw."""
    if not address.startswith(_TELNET):
        return await Wire.open(address, baud, journal)
    try:
        wire = await Wire.open(address.replace(_TELNET, _RAW, 1), None, journal)
        try:
            greets = await _greets(wire)
            raw = not greets and await _is_raw(wire)
        finally:
            await wire.close()
    except PortError as error:
        raise type(error)(error.message_key, port=redact(address)) from None
    if not raw:
        await asyncio.sleep(SERVER_GAP)
        try:
            return await Wire.open(address, baud, journal)
        except PortError as error:
            # It took the connection just now, so it is the negotiation that it ignores.
            if greets or error.message_key != "port_no_answer":
                raise
    raise PortError("port_is_raw", port=redact(address), address=wire.name)


async def refuse_greeting(wire: Wire) -> None:
    """Raise if a server that was taken for raw has opened with RFC 2217."""
    if wire.name.startswith(_RAW) and _VERB.match(wire.greeting):
        await _refuse_rfc2217(wire)


async def refuse_telnet(wire: Wire, *, answered: bool) -> None:
    """Raise if it is RFC 2217, and leaves the first word to its client.

    `answered` says whether a monitor on a plain line has answered through it.
    """
    if not wire.name.startswith(_RAW) or _VERB.match(wire.greeting):
        return
    if answered:
        hidden = not await _answers(wire, [_ONLY_IF_RAW] * 3)
        telnet = hidden and await _answers(wire, [_ONLY_IF_TELNET] * 3)
    else:
        telnet = await _answers(wire, _ESCAPED * 2)
    if telnet:
        await _refuse_rfc2217(wire)


async def _refuse_rfc2217(wire: Wire) -> None:
    # Telnet without that option has no other scheme, and carries a plain line well.
    if _OFFER.search(wire.greeting) or await _answers(wire, [_COM_PORT]):
        address = wire.name.replace(_RAW, _TELNET, 1)
        raise PortError("port_is_rfc2217", port=wire.name, address=address)


async def _greets(wire: Wire) -> bool:
    for _ in range(10):
        if _VERB.search(wire.greeting):
            return True
        await asyncio.sleep(_GREETING_TIME / 10)
    return False


async def _is_raw(wire: Wire) -> bool:
    # Twice for a board that dozes, and again for one that had acknowledges off.
    if await _answers(wire, [_ONLY_IF_RAW] * 2, wire.probe_gap):
        return True
    await _answers(wire, [c.ACKNOWLEDGES_ON], wire.probe_gap)
    return await _answers(wire, [_ONLY_IF_RAW])


async def _answers(wire: Wire, requests: list[Request], last: float = SLOWEST) -> bool:
    """Send each as a probe until one is answered. The `last` gets more patience."""
    late: list[float] = []
    for count, request in enumerate(requests, 1):
        patience = last if count == len(requests) else wire.probe_gap
        with suppress(NoReplyError):
            await wire.exchange(request, None, Waits(SAFE_GAP, patience, late.append))
            if count > 1:
                await asyncio.sleep(last)  # It may be the first of several answers.
            return True
    return bool(late)
