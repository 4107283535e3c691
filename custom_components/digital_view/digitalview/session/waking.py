"""Switching soft power, also on a monitor that is silent in standby."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

from ..errors import CommandError, NoReplyError
from ..protocol.commands import ACKNOWLEDGES_ON, POWER
from ..transport.queue import Place, Stage
from ..transport.wire import Wire
from .events import Accepted
from .session import Session

BACKLIGHT = "backlight"  # The name of its commands.

_FIRST = Place(Stage.WAKE, leads=True)
# Just long enough for the other calls of a scene to come in.
_LAST = Place(Stage.STANDBY, wait=0.005)


async def wake(
    session: Session, prepare: Callable[[Wire], Awaitable[None]], rest: float
) -> None:
    """Turn it on. In standby, `prepare` gets the line first, and may fail."""
    power, client = session.power, session.client
    called = False

    async def work(wire: Wire) -> None:
        nonlocal called
        if asleep := power.standby:
            with suppress(NoReplyError, CommandError):
                await prepare(wire)
            if not called:  # Or the tries would never end.
                power.expect_warm_up()
                called = True
        else:
            await session.handshake.run(wire)
        try:
            await client.write(wire, POWER, True)
        except NoReplyError:
            if asleep:
                await client.answers(wire, ACKNOWLEDGES_ON)
            raise
        session.events.publish(Accepted(POWER.key))

    await session.run(
        POWER.key, work, place=_FIRST, merge=POWER.key, rest=rest, greet=False
    )


async def until_lit(session: Session, *others: str) -> None:
    """Wait for waking, for the backlight's level that follows it, and for others."""
    await asyncio.sleep(0)  # For a level that is due to join the queue.
    await session.until_done(POWER.key, BACKLIGHT, *others)


async def sleep(session: Session) -> None:
    """Put it into standby."""
    power = session.power

    async def work(wire: Wire) -> None:
        asleep = power.standby
        try:
            if await session.handshake.run(wire):
                # Or the values that it keeps in standby would be another input's.
                with suppress(NoReplyError):
                    await session.client.read_all(wire, session.schedule.outdated)
                await session.client.write(wire, POWER, False)
        except NoReplyError:
            # Standby sounds like silence, but a monitor that is waking is deaf too.
            if not asleep or power.is_warming_up():
                raise
        power.went_to_sleep()
        session.events.publish(Accepted(POWER.key))

    await session.run(POWER.key, work, place=_LAST, merge=POWER.key, greet=False)
