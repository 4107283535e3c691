"""Turning on monitors that no search finds, because they are deaf in standby."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from ..discovery.profile import Profile
from ..discovery.search import Line
from ..display import Display
from ..errors import NoReplyError, NotFoundError, PortError
from ..policy.memory import Memory
from ..protocol.commands import POWER
from ..transport.address import sets_baud
from ..transport.wire import BAUD_RATES
from .arguments import ALL
from .fleet import Result
from .ports import PortSession


async def wake_deaf(port: PortSession, check: Callable[[Display], object]) -> None:
    """Send `power on` to those of the port's monitors that do not answer.

    `check` may refuse the command first. One that stays silent is left for the
    command itself to report.
    """
    try:
        line = await port.recall() or await port.search()
    except NotFoundError as error:
        if error.reason != "line_silent":
            raise
        for baud in BAUD_RATES if sets_baud(port.address) else [None]:
            await port.rest()
            if await _wake_unknown(port, baud):
                break
        else:
            raise
    else:
        await _wake_known(port, line, check)
    await port.rest()


async def wake_at(baud: int | None, port: PortSession) -> Result:
    """Send `power on` at one rate, to monitors that nothing is known of."""
    async with port.connection(baud if sets_baud(port.address) else None) as line:
        for profile in _unknown(port):
            display = line.add(profile, None, port.preferences, Memory(standby=True))
            await _turn_on(display)
    return Result({POWER.key: True}, ["on"])


async def _turn_on(display: Display) -> None:
    await display.set(POWER.key, True)
    await display.get(POWER.key)  # A board may acknowledge, and be deaf as it warms up.


async def _wake_unknown(port: PortSession, baud: int | None) -> bool:
    with suppress(NoReplyError):
        await wake_at(baud, port)
        return True
    return False


def _unknown(port: PortSession) -> list[Profile]:
    units = port.units if isinstance(port.units, tuple) else (None,)
    return [Profile(address, commands=frozenset({POWER.key})) for address in units]


async def _wake_known(
    port: PortSession, line: Line, check: Callable[[Display], object]
) -> None:
    known = {one.address: one for one in line.monitors}
    if isinstance(port.units, tuple):
        # A search leaves out the units of a bus that are deaf just then.
        on_bus = line.monitors[0].is_on_bus
        profiles = [known.get(one.address, one) for one in _unknown(port) if on_bus]
    else:
        profiles = [*line.monitors] if port.units == ALL or len(known) == 1 else []

    async def wake(display: Display) -> None:
        with suppress(NoReplyError, PortError):
            if not await display.is_there():
                await _turn_on(display)

    await port.rest()
    async with port.connection(
        line.baud, len(profiles), envelope=line.envelope
    ) as connection:
        displays = [
            connection.add(
                one, port.model(one, line), port.preferences, Memory(standby=True)
            )
            for one in profiles
            if POWER.key in one.commands
        ]
        for display in displays:
            check(display)
        await asyncio.gather(*map(wake, displays))
