"""Which commands a board has, asked without changing anything on it."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from enum import Enum
from typing import Any

from ..errors import NoReplyError, SilentError
from ..protocol import commands as c
from ..protocol.grammar import (
    CONTROLLER,
    Command,
    Level,
    Range,
    Reading,
    Request,
    Setting,
)
from ..protocol.models import Model
from ..protocol.traits import Tier
from .profile import SETS, Profile
from .trial import try_guarded

Ask = Callable[[Request], Awaitable[bytes]]

# No manual has it, so a board that offers it offers anything.
NO_COMMAND = Command("no_command", b"\xfe")
_NAMES = (c.MAKER, c.TYPE)
_TELLING = (c.MAKER, c.FIRMWARE, c.BOARD_NUMBER)


async def answer_to(ask: Ask, request: Request) -> bytes | None:
    """Return the answer to a request, or None if only that request meets silence."""
    try:
        return await ask(request)
    except SilentError:
        raise  # The whole board is, which says nothing about a command.
    except NoReplyError:
        return None


class _Found(Enum):
    """What is known of a command, as the sets of the profile that it belongs to."""

    ABSENT = ()
    PRESENT = ("commands",)
    OFFERED = ("commands", "expected")  # The command may answer on another input.
    EXPECTED = ("expected",)
    PENDING = ("pending",)


class Inventory:
    """Examines the commands of one board, and builds its profile.

    In a `hurry`, a command that can be read is asked without C4 first, and its
    silence is checked later.
    """

    def __init__(self, ask: Ask, profile: Profile, *, hurry: bool = False) -> None:
        self.profile = profile
        self.answers: dict[str, bytes] = {}
        self._ask = ask
        self._hurry = hurry
        # Some readings share one question.
        self._replies: dict[tuple[bytes, bytes], bytes] = {}
        self._offered: dict[bytes, bool | None] = {}

    async def answer(self, request: Request, tries: int = 1) -> bytes | None:
        """Return the answer to a request, or None for silence."""
        for _ in range(tries):
            answer = await answer_to(self._ask, replace(request, may_be_silent=True))
            if answer is not None:
                return answer
        return None

    async def examine_c4(self) -> None:
        """Find out whether C4 tells what the board has."""
        offers = await self._is_offered(c.BRIGHTNESS)
        anything = None if offers is None else await self._is_offered(NO_COMMAND)
        denies_hello = not offers and c.BRIGHTNESS.key in self.profile.commands
        self.profile = replace(
            self.profile,
            has_c4=anything is False and not denies_hello,
            claims_all=bool(anything),
        )

    async def examine(self, command: Command, model: Model) -> None:
        """Put a command down as present, absent, or to be asked again."""
        self._note(command, await self._find(command, model))

    def put_off(self, command: Command, model: Model) -> None:
        """Leave a command to be examined while the monitor is in use."""
        self._note(
            command, _Found.EXPECTED if model.allows(command) else _Found.PENDING
        )

    async def examine_limits(self, level: Level) -> None:
        """Ask for a level's lowest and highest step, which few boards can tell."""
        if level.key not in self.profile.commands:
            return
        high = await self._try_guarded(level.ask(b"m"), level.key)
        low = high and await self._try_guarded(level.ask(b"n"), level.key)
        if low and high and level.number(low) < level.number(high):
            limits = Range(level.number(low), level.number(high))
            ranges = {**self.profile.ranges, level.key: limits}
            self.profile = replace(self.profile, ranges=ranges)

    def _note(self, command: Command, found: _Found) -> None:
        sets: dict[str, Any] = {}
        key = {command.key}
        for name in SETS:
            keys = getattr(self.profile, name)
            sets[name] = keys | key if name in found.value else keys - key
        self.profile = replace(self.profile, **sets)

    async def _find(self, command: Command, model: Model) -> _Found:
        request = c.question(command)
        if command.via != CONTROLLER:
            return await self._find_in_envelope(command, model)
        if request is None:
            return await self._find_by_c4(command)
        may_try = model.allows(command)
        asks_c4 = (
            self.profile.has_c4 and not self._hurry and (may_try or command.listed)
        )
        offered = await self._is_offered(command) if asks_c4 else None
        if offered is False:
            return _Found.PENDING if command.conditional else _Found.ABSENT
        if not may_try:
            return _Found.OFFERED if offered else _Found.PENDING
        if found := await self._try(command, request, offered=bool(offered)):
            return found
        if command in c.IDENTITY:
            return (
                _Found.EXPECTED if offered and command in _TELLING else _Found.PENDING
            )
        if offered and command.conditional:
            return _Found.OFFERED
        return _Found.EXPECTED if self._hurry else _Found.PENDING

    async def _find_in_envelope(self, command: Command, model: Model) -> _Found:
        if self.profile.address is None:
            return _Found.ABSENT
        if not (model.allows(command) and (command in _NAMES or self._has_name)):
            return _Found.PENDING
        if not (request := c.question(command)):
            # BRT and POT cannot be tried, and come with the envelope's other commands.
            return _Found.PRESENT
        return await self._try(command, request, offered=False) or _Found.PENDING

    @property
    def _has_name(self) -> bool:
        return any(name.key in self.profile.commands for name in _NAMES)

    async def _find_by_c4(self, command: Command) -> _Found:
        offered = self.profile.has_c4 and await self._is_offered(command)
        if offered is None:
            return _Found.PENDING
        return _Found.PRESENT if offered else _Found.ABSENT

    async def _is_offered(self, command: Command) -> bool | None:
        request = c.availability(command)
        if self._offered.get(request.payload) is None:
            answer = await self.answer(request, tries=2)
            self._offered[request.payload] = None if answer is None else answer == b"1"
        return self._offered[request.payload]

    async def _try(
        self, command: Command, request: Request, *, offered: bool
    ) -> _Found | None:
        if command.endangers:
            answer = await self._try_guarded(request, command.endangers)
        else:
            matters = command.tier in (Tier.MAIN, Tier.INTERNAL) and not self._hurry
            # A board that lacks one of the two CB queries lacks the other.
            futile = (
                command is c.BOARD_NUMBER and c.FIRMWARE.key in self.profile.pending
            )
            telling = command in (*_TELLING, c.BRIGHTNESS) and not (
                futile and self._hurry
            )
            again = offered or matters or telling
            answer = self._replies.get((request.via, request.payload))
            answer = answer or await self.answer(request, tries=2 if again else 1)
        if answer is None:
            return None
        if isinstance(command, Level) and answer.upper() == command.absent:
            return _Found.ABSENT
        self._replies[request.via, request.payload] = answer
        self.answers[command.key], profile = answer, self.profile
        if command in c.IDENTITY:
            identity = {**profile.identity, command.key: str(command.decode(answer))}
            self.profile = replace(profile, identity=identity)
        elif isinstance(command, Reading) and command.varies:
            widths = {**profile.widths, command.key: len(answer)}
            self.profile = replace(profile, widths=widths)
        return _Found.PRESENT

    async def _try_guarded(self, request: Request, endangered: str) -> bytes | None:
        victim = c.COMMANDS[endangered]
        assert isinstance(victim, Setting)
        if self.profile.misreads or endangered not in self.profile.commands:
            return None
        outcome = await try_guarded(self.answer, request, victim)
        if outcome.moved:
            self.profile = replace(self.profile, misreads=True)
        return outcome.answer
