"""Keeping one monitor's values fresh, and finding out whether it is there."""

import asyncio
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from ..discovery.inventory import Inventory
from ..errors import ConnectionLostError, DigitalViewError, NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Request, Setting
from ..protocol.traits import Pace
from ..transport.queue import Rules
from ..transport.wire import Wire
from .events import MainsReturned, Outdated, Polled
from .schedule import MISSES
from .session import Session

_T = TypeVar("_T")

POLL_INTERVAL = 5.0

_SEARCHES_PER_ROUND = 3
_DARK_UNIT_ROUNDS = 3  # How rarely a dead unit on a bus is asked.
_SWITCHING = 0.1  # Seconds for the rest of a scene to arrive, before reading again.
_SOURCE = (c.POWER.key, c.INPUT.key, c.INPUT_STATUS.key)


class _AsleepError(Exception):
    """The monitor is in standby, and answers nothing but its power."""


class Poller:
    """Reads what the schedule says, and tells it and `Presence` how that went."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._schedule = session.schedule
        self._presence = session.presence
        self._source: tuple[object, ...] | None = None
        self._to_search: list[str] = []
        self._silent_at: float | None = None
        self._power_cut = False
        session.events.subscribe(
            Outdated, lambda _: session.tasks.start(self._catch_up())
        )

    async def poll(self, wanted: Collection[str]) -> None:
        """Do one round. A failure ends in `Presence.error` and is not raised."""
        session, presence = self._session, self._presence
        self._schedule.next_round(wanted)
        presence.round_began()
        dark_unit = (
            session.link.units > 1 and self._silent_at and not presence.answering
        )
        if dark_unit and self._schedule.round % _DARK_UNIT_ROUNDS:
            return
        try:
            await self._read_round()
        except _AsleepError:
            presence.round_failed(None)
        except DigitalViewError as error:
            presence.round_failed(error)
            if not (presence.answering or presence.asleep):
                session.greeter.greet_again(forget_line=True)
        session.announce()

    async def _read_round(self) -> None:
        session = self._session
        returning = not self._presence.steady
        if returning:
            await self._welcome()
        for key in self._schedule.due():
            await self._read(key)
        if self._source_changed():
            for key in self._schedule.due(only_unread=True):
                await self._read(key)
        self._presence.round_answered()
        if returning and c.BOARD_NUMBER.key not in session.board.commands:
            await self._check_board()
        session.events.publish(Polled())
        await self._search()

    async def _welcome(self) -> None:
        """Check who answers after a start or an absence, before believing it."""
        session = self._session
        await self._on_line(self._greet)
        if c.BOARD_NUMBER.key in session.board.commands or self._presence.wrong_board:
            await self._check_board()
        self._silent_at = None
        self._schedule.read_again()
        if self._power_cut:
            self._power_cut = False
            session.events.publish(MainsReturned())

    async def _check_board(self) -> None:
        session = self._session
        if session.power.standby and not self._presence.wrong_board:
            return
        request = c.BOARD_NUMBER.query()
        if c.BOARD_NUMBER.key not in session.board.commands:
            request = replace(request, may_be_silent=True)
        for _ in range(MISSES):
            number = None
            with suppress(NoReplyError):
                number = (await self._ask(request)).decode()
            if not session.board.profile.has_other_number(number):
                self._presence.identified(right_board=True)
                return
            await self._roll_call()
        self._presence.identified(right_board=False)
        raise DigitalViewError("wrong_board", port=session.link.name)

    async def _catch_up(self) -> None:
        """Read values that are out of date, without waiting for the next round."""
        await asyncio.sleep(_SWITCHING)
        # The next round finds out what is wrong, and reads what is left.
        with suppress(DigitalViewError, _AsleepError):
            for key in self._schedule.outdated:
                if key in self._schedule.outdated:
                    conditional = self._session.board.commands[key].conditional
                    await self._answers(key, may_be_silent=conditional)

    async def _read(self, key: str) -> None:
        session, schedule = self._session, self._schedule
        command, silent = session.board.commands[key], schedule.keeps_missing(key)
        unlikely = silent or (command.conditional and schedule.is_silent(key))
        if await self._answers(key, may_be_silent=unlikely):
            return
        if not silent or schedule.all_silent:
            await self._roll_call()
        # In standby a setting keeps its value, whether or not the board tells it.
        excused = session.power.standby and isinstance(command, Setting)
        schedule.missed(key, excused=excused)

    async def _answers(self, key: str, *, may_be_silent: bool) -> bool:
        session = self._session

        async def work(wire: Wire) -> bool:
            await self._greet(wire)
            with suppress(NoReplyError):
                await session.dialogue.read(wire, key, may_be_silent=may_be_silent)
                return True
            return False

        answered = await self._on_line(work)
        # Half of a new resolution would be a wrong one.
        if answered and key != c.WIDTH.key:
            session.announce()
        return answered

    async def _roll_call(self) -> None:
        self._session.greeter.greet_again()
        await self._on_line(self._greet)

    async def _greet(self, wire: Wire) -> None:
        session = self._session
        try:
            awake = await session.greeter.greet(wire)
        except NoReplyError:
            # A socket that has gone mute says nothing about the monitor's mains.
            line_works = (
                not wire.remote
                or wire.answered_at is None
                or wire.answered_at > (self._silent_at or session.time())
            )
            expected = session.power.standby or session.power.is_warming_up()
            self._power_cut |= line_works and not expected
            self._silent_at = session.time()
            raise
        if not awake:
            raise _AsleepError

    def _source_changed(self) -> bool:
        """Tell whether power, input or signal changed, which may change anything."""
        session = self._session
        before, now = self._source, tuple(map(session.values.get, _SOURCE))
        self._source = now
        if now == before:
            return False
        self._to_search = [
            key
            for key, command in c.COMMANDS.items()
            if key in session.board.profile.pending and command.conditional
        ]
        if before is None:
            return False
        self._schedule.read_again(
            key
            for key, one in session.board.commands.items()
            if one.pace is not Pace.EVERYDAY
        )
        return True

    async def _search(self) -> None:
        """Ask again for commands that were silent when the board was probed."""
        board = self._session.board
        keys = self._to_search[:_SEARCHES_PER_ROUND]
        del self._to_search[:_SEARCHES_PER_ROUND]
        turn, rest = divmod(self._schedule.round, Pace.SLOW.value)
        if board.profile.pending and not keys and not rest:
            waiting = sorted(
                board.profile.pending & c.COMMANDS.keys(),
                key=lambda key: (c.COMMANDS[key].pace.value, key),
            )
            keys = waiting[(turn - 1) % max(len(waiting), 1) :][:1]
        inventory = Inventory(
            lambda request: self._ask(replace(request, may_be_silent=True)),
            board.profile,
        )
        for key in keys:
            await inventory.examine(c.COMMANDS[key])
        if inventory.profile != board.profile:
            board.adopt(inventory.profile)

    async def _ask(self, request: Request) -> bytes:
        async def work(wire: Wire) -> bytes:
            await self._greet(wire)
            return await self._session.dialogue.ask(wire, request)

        return await self._on_line(work)

    async def _on_line(self, work: Callable[[Wire], Awaitable[_T]]) -> _T:
        session = self._session
        rules = Rules(session.board.profile.address, urgent=False, tries=1)
        try:
            return await session.link.run(work, rules)
        except ConnectionLostError:
            # A server may close an idle connection just as we start to use it.
            return await session.link.run(work, rules)
