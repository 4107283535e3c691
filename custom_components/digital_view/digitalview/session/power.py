"""Soft power, also on a monitor that is silent in standby."""

from functools import partial

from ..discovery.inventory import ACKNOWLEDGES_ON
from ..errors import NoReplyError
from ..protocol.commands import POWER
from ..protocol.grammar import Setting
from ..transport.wire import Wire
from .session import WARM_UP, Session


async def set_power(session: Session, *, on: bool) -> None:
    """Turn the monitor on, or put it into standby."""
    setting = session.command(POWER.key, Setting, "set")
    if on and session.memory.standby:
        session.warm_until = session.time() + WARM_UP
    work = partial(_wake if on else _sleep, session, setting)
    await session.run(setting.key, work, merge=setting.key, greet=False)


async def _wake(session: Session, setting: Setting, wire: Wire) -> None:
    if not (asleep := session.memory.standby):
        await session.greet(wire)
    try:
        await session.write(wire, setting, True)
    except NoReplyError:
        if asleep:
            await session.answers(wire, ACKNOWLEDGES_ON)
        raise


async def _sleep(session: Session, setting: Setting, wire: Wire) -> None:
    asleep = session.memory.standby
    try:
        if await session.greet(wire):
            await session.write(wire, setting, False)
    except NoReplyError:
        # Silence is what standby sounds like, but a monitor that is waking is deaf too.
        if not asleep or session.time() < session.warm_until:
            raise
    session.warm_until = 0.0
