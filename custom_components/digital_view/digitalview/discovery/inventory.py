"""Which commands a board has, asked without changing anything on it."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace

from ..errors import NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import CONTROLLER, Command, Level, Range, Reading, Request
from .profile import Profile

Ask = Callable[[Request], Awaitable[bytes]]

# Both are harmless at the wrong baud rate. Both want a value: an echo proves nothing.
HELLO = c.BRIGHTNESS.ask(b"?")
ACKNOWLEDGES_ON = c.ACKNOWLEDGE.request(b"1", b"1", 1)

# Long, because a width that is learned too short stays wrong.
_LEARNING_QUIET = 0.15


def availability(command: Command) -> Request:
    """Return the C4 question. Only `EE` is asked with its selector (P)."""
    code = command.code[: 2 if command.code[0] == 0xEE else 1]
    return c.AVAILABLE.request(code.hex().upper().encode(), b"[01]", 1)


def question(command: Command) -> Request | None:
    """Return the query that is harmless on every board, if the command has one."""
    if command is c.GAMMA_CURVE:
        return c.GAMMA_CURVE.ask(b"000?")
    return None if command.listed else command.query()


class Inventory:
    """Examines the commands of one board, and builds its profile."""

    def __init__(self, ask: Ask, profile: Profile) -> None:
        self.profile = profile
        self._ask = ask
        self._offered: dict[bytes, bool | None] = {}

    async def answer(self, request: Request, tries: int = 1) -> bytes | None:
        """Return the answer to a request, or None for silence."""
        for _ in range(tries):
            with suppress(NoReplyError):
                return await self._ask(request)
        return None

    async def examine(self, command: Command) -> None:
        """Put a command down as present, absent, or to be asked again."""
        key = command.key
        found = await self._find(command)
        profile = self.profile
        self.profile = replace(
            profile,
            commands=profile.commands | {key} if found else profile.commands,
            pending=profile.pending | {key}
            if found is None
            else profile.pending - {key},
        )
        if (
            found
            and isinstance(command, Level)
            and command in (c.BRIGHTNESS, *c.RGB_OFFSETS)
        ):
            await self._ask_limits(command)

    async def _find(self, command: Command) -> bool | None:
        if command.via != CONTROLLER:
            if self.profile.address is None:
                return False
            if request := question(command):
                return bool(await self._try(command, request))
            # BRT and POT cannot be tried, and come with the envelope's other commands.
            return c.MAKER.key in self.profile.commands

        offered = await self._is_offered(command) if self.profile.has_c4 else None
        if offered is False:
            return None if command.conditional else False
        if not (request := question(command)):
            return None if self.profile.has_c4 and offered is None else bool(offered)
        varies = isinstance(command, Reading) and command.varies
        if offered and len(command.code) == 1 and not (command.confirm or varies):
            return True
        return await self._try(command, request, tries=2 if offered else 1)

    async def _is_offered(self, command: Command) -> bool | None:
        request = availability(command)
        if request.payload not in self._offered:
            answer = await self.answer(request, tries=2)
            self._offered[request.payload] = None if answer is None else answer == b"1"
        return self._offered[request.payload]

    async def _try(
        self, command: Command, request: Request, tries: int = 1
    ) -> bool | None:
        answer = await self.answer(replace(request, quiet=_LEARNING_QUIET), tries)
        if answer is None:
            # Identity is asked again with each new probe, not while in use.
            return False if command in c.IDENTITY else None
        if isinstance(command, Level) and answer.upper() == command.absent:
            return False
        profile = self.profile
        if command in c.IDENTITY:
            text = str(command.decode(answer))
            self.profile = replace(
                profile, identity={**profile.identity, command.key: text}
            )
        elif isinstance(command, Reading) and command.varies:
            self.profile = replace(
                profile, widths={**profile.widths, command.key: len(answer)}
            )
        return True

    async def _ask_limits(self, level: Level) -> None:
        high = await self.answer(level.ask(b"m"), tries=2)
        low = high and await self.answer(level.ask(b"n"), tries=2)
        if low and high and level.number(low) < level.number(high):
            limits = Range(level.number(low), level.number(high))
            ranges = {**self.profile.ranges, level.key: limits}
            self.profile = replace(self.profile, ranges=ranges)
