"""What presets need of a monitor, and the reading that saving and applying share."""

from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from ..backlight.backlight import Backlight
from ..backlight.hardware import LEVELS
from ..errors import NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Setting, Value
from ..session.outbox import Outbox
from ..session.poller import Poller
from ..session.session import Session
from ..transport.queue import TRIES, Place, Stage
from ..transport.wire import Wire
from ..wishes import Wishes

KEY = "preset"

_T = TypeVar("_T")
_NEXT = Place(continues=True)
_FIRST = Place(Stage.BACKLIGHT, continues=True)


def in_order(keys: Iterable[str]) -> list[str]:
    """Sort settings: each after those it depends on, and what may be silent last."""
    commands = [command for command in c.COMMANDS.values() if command.key in keys]
    parents = {key for command in commands for key in command.parents}
    commands.sort(
        key=lambda one: (one.key not in parents, one.conditional, len(one.parents))
    )
    return [command.key for command in commands]


@dataclass(frozen=True, slots=True)
class MonitorAccess:
    """Each setting takes a turn of its own, so other commands get in between."""

    session: Session
    outbox: Outbox
    poller: Poller
    backlight: Backlight
    wishes: Wishes

    async def turn(
        self, work: Callable[[Wire], Awaitable[_T]], place: Place = _NEXT
    ) -> _T:
        """Take one turn on the line."""
        return await self.session.run(KEY, work, place=place)

    async def find(self, key: str) -> Setting | None:
        """Return a setting, if the board has it. That may be yet to show."""
        session = self.session
        board, command = session.board, c.COMMANDS[key]
        likely = key in board.profile.expected or command.conditional
        # With C4, only a lost answer leaves an ordinary command undecided.
        plain = board.profile.has_c4 and not (command.special or command.conditional)
        for _ in range(TRIES if plain else 1 if likely else 0):
            if key not in board.commands and not session.power.standby:
                await self.poller.look_for(key)
        setting = board.commands.get(key)
        return setting if isinstance(setting, Setting) else None

    async def find_backlight(self) -> bool:
        """Tell whether the board can set a backlight level."""
        for key in () if self.backlight.exists else LEVELS:
            await self.find(key)
        return self.backlight.exists

    async def look(self, wire: Wire, key: str) -> bool:
        """Read a value. False means that it is silent, as some are on some inputs."""
        session = self.session
        if not session.board.commands[key].conditional:
            try:
                await session.client.read(wire, key)
            except NoReplyError:
                session.schedule.missed(key, excused=False)
                raise
            return True
        for again in range(2 if session.schedule.has_missed(key) else TRIES):
            if again:
                session.handshake.require()
                await session.handshake.reach(wire, key)
            with suppress(NoReplyError):
                await session.client.read(wire, key, may_be_silent=True)
                return True
        session.schedule.missed(key, excused=False)
        return False

    async def look_at_backlight(self) -> None:
        """Read all that decides how much light it gives."""
        session, hardware = self.session, self.backlight.hardware

        async def work(wire: Wire) -> None:
            if c.POWER.key in hardware.keys:
                with suppress(NoReplyError):
                    await session.client.read(wire, c.POWER.key)
            await hardware.read(wire)

        await self.turn(work, _FIRST)

    async def showing(self) -> str | None:
        """Return the input status as it is now, if the board tells it."""
        session, key = self.session, c.INPUT_STATUS.key
        if key not in session.board.commands:
            return None

        async def work(wire: Wire) -> Value:
            with suppress(NoReplyError):
                return await session.client.read(wire, key)
            return None

        return status if isinstance(status := await self.turn(work), str) else None
