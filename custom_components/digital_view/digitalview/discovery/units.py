"""Which units answer in the SCOM envelope."""

import asyncio
from dataclasses import replace
from functools import partial

from ..errors import NoReplyError
from ..protocol.framing import BROADCAST, BUS_ADDRESSES
from ..protocol.grammar import Request
from ..transport.timing import SAFE_GAP, SLOWEST
from ..transport.wire import Waits, Wire

# Sixteen units take this long to answer a broadcast in turn.
BROADCAST_GAP = 0.45

_LONGEST_KNOCK = 0.25


async def find_units(wire: Wire, knock: Request, senders: list[int]) -> list[int]:
    """Ask each address alone, since the answers of several units can collide.

    `senders` are those whose answers to the broadcast could be read.
    """
    if senders == [BROADCAST]:
        return []
    found: set[int] = set()
    knock = replace(knock, may_be_silent=True)
    # One clear answer has shown how long an answer takes, and that few are missing.
    clear = len(senders) == 1
    patience = wire.delay * 1.1 + 0.03 + wire.slack / 3 if clear else knock.patience
    if clear and await _answers(wire, knock, senders[0]):
        found.add(senders[0])

    def late(address: int, _: float) -> None:
        found.add(address)

    for address in BUS_ADDRESSES:
        for _ in range(1 if clear else 2):
            if address not in found:
                waits = Waits(
                    SAFE_GAP, min(patience, _LONGEST_KNOCK), partial(late, address)
                )
                if await is_answered(wire, knock, address, waits):
                    found.add(address)
    if patience > _LONGEST_KNOCK or not clear:
        await asyncio.sleep(SLOWEST)
    return sorted(found)


async def is_answered(
    wire: Wire, request: Request, address: int | None, waits: Waits
) -> bool:
    """Tell whether a request gets a reply. A NAK is one."""
    try:
        await wire.exchange(request, address, waits)
    except NoReplyError as error:
        return error.reason == "rejected"
    return True


async def _answers(wire: Wire, knock: Request, address: int) -> bool:
    # The short one is for a unit that dozes.
    for patience in (_LONGEST_KNOCK, SLOWEST):
        if await is_answered(wire, knock, address, Waits(SAFE_GAP, patience)):
            return True
    return False
