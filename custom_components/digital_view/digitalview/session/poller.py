"""Keeping one monitor's values fresh, and telling whether it is there."""

from collections import Counter
from collections.abc import Awaitable, Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from ..discovery.inventory import Survey
from ..errors import ConnectionLostError, DigitalViewError, NoReplyError, PortError
from ..protocol import commands as c
from ..protocol.grammar import Pace, Request
from ..transport.link import Terms
from ..transport.wire import Wire
from .session import WARM_UP, Session

_T = TypeVar("_T")

POLL_INTERVAL = 5.0

_STRIKES = 2  # Failed rounds in a row that make a monitor unavailable.
_MISSES = 3  # Missed replies in a row that make one value unavailable.
_SLOW_PER_ROUND = 2
_CROWD = 4  # A bus with more units has time for little but the everyday values.
_SEARCHES_PER_ROUND = 3
_DARK_UNIT_ROUNDS = 3  # How rarely a dead unit on a bus is asked.
# What the backlight's level means depends on these, so they come first.
_FIRST = (c.POWER.key, c.BACKLIGHT_POWER.key)
_SOURCE = (c.POWER.key, c.INPUT.key, c.INPUT_STATUS.key)


class _AsleepError(Exception):
    """The monitor is in standby, and answers nothing but its power."""


class Poller:
    """Decides what to read in each round, and what silence means."""

    def __init__(
        self, session: Session, after_power_cut: Callable[[], Awaitable[None]]
    ) -> None:
        self.error: DigitalViewError | None = None  # Why the last round failed.
        self.steady = False  # No change at the monitor can have gone unseen for long.
        self._session = session
        self._after_power_cut = after_power_cut
        self._round = 0
        self._strikes = _STRIKES
        self._misses: Counter[str] = Counter()
        self._read_in: dict[str, int] = {}
        self._source: tuple[object, ...] | None = None
        self._to_search: list[str] = []
        self._silent_at: float | None = None
        self._power_cut = False

    @property
    def answering(self) -> bool:
        """Tell whether the monitor answers."""
        return self._strikes < _STRIKES and not self._session.wrong_board

    @property
    def asleep(self) -> bool:
        """Tell whether its silence follows a known power-off."""
        session = self._session
        trouble = isinstance(self.error, PortError) or session.wrong_board
        return session.memory.standby and self._round > 0 and not trouble

    def is_silent(self, key: str) -> bool:
        """Tell whether one command keeps going unanswered, or has yet to answer."""
        session = self._session
        unread = key not in session.values and session.query(key) is not None
        return unread or self._keeps_missing(key)

    def _keeps_missing(self, key: str) -> bool:
        return self._misses[key] >= _MISSES

    def answered(self, key: str) -> None:
        """Take note of an answer, to a poll or to a command."""
        session = self._session
        self._read_in[key] = self._round
        if self._misses.pop(key, 0) >= _MISSES:
            session.changed.add(key)
        if not (key == c.POWER.key and session.memory.standby):
            self._strikes = 0

    def read_again(self, keys: Iterable[str] | None = None) -> None:
        """Make some values due, or all of them."""
        for key in list(self._read_in if keys is None else keys):
            self._read_in.pop(key, None)

    async def poll(self, wanted: Collection[str]) -> None:
        """Do one round. A failure ends in `error` and is not raised."""
        session = self._session
        self._round += 1
        on_bus = session.link.units > 1
        if (
            on_bus
            and self._silent_at
            and not self.answering
            and self._round % _DARK_UNIT_ROUNDS
        ):
            return
        try:
            await self._read_round(wanted)
        except _AsleepError:
            self._strike(None)
        except DigitalViewError as error:
            self._strike(error)
        else:
            self.error = None
        session.on_settled()

    def _strike(self, error: DigitalViewError | None) -> None:
        session = self._session
        self.error = error
        if isinstance(error, NoReplyError) and session.time() < session.warm_until:
            return
        self._strikes += 1
        self.steady = False
        if error and not self.answering and not self.asleep:
            session.doubt(forget_line=True)

    async def _read_round(self, wanted: Collection[str]) -> None:
        session = self._session
        returning = not self.steady
        if returning:
            await self._welcome()
        for key in self._due(wanted):
            await self._read(key)
        if self._source_changed():
            for key in self._due(wanted, only_unread=True):
                await self._read(key)
        self._strikes = 0
        self.steady = True
        if returning and c.BOARD_NUMBER.key not in session.commands:
            await self._check_board()
        await self._search()

    async def _welcome(self) -> None:
        """Check who answers after a start or an absence, before believing it."""
        session = self._session
        await self._on_line(self._greet)
        if c.BOARD_NUMBER.key in session.commands or session.wrong_board:
            await self._check_board()
        self._silent_at = None
        self.read_again()
        if self._power_cut:
            self._power_cut = False
            session.warm_until = session.time() + WARM_UP
            await self._after_power_cut()

    async def _check_board(self) -> None:
        session = self._session
        if session.memory.standby and not session.wrong_board:
            return
        request = c.BOARD_NUMBER.query()
        if c.BOARD_NUMBER.key not in session.commands:
            request = replace(request, hopeful=True)
        for _ in range(_MISSES):
            number = None
            with suppress(NoReplyError):
                number = (await self._ask(request)).decode()
            if not session.profile.has_other_number(number):
                session.wrong_board = False
                return
            await self._roll_call()
        session.wrong_board = True
        raise DigitalViewError("wrong_board", port=session.link.name)

    def _due(self, wanted: Collection[str], *, only_unread: bool = False) -> list[str]:
        session = self._session
        due: list[tuple[bool, int, str]] = []
        slow: list[tuple[int, str]] = []
        crowded = session.link.units > _CROWD
        for key, command in session.commands.items():
            if key not in wanted or not session.query(key):
                continue
            last = self._read_in.get(key)
            demoted = crowded and command.pace is Pace.PICTURE
            rounds = (Pace.SLOW if demoted else command.pace).value
            if self._misses[key]:
                # Soon again after a miss, and less often once it is plainly silent.
                silent = self._keeps_missing(key)
                rounds = max(rounds, Pace.PICTURE.value) if silent else 1
            if last is not None and (only_unread or self._round - last < rounds):
                continue
            if last is not None and rounds == Pace.SLOW.value:
                slow.append((last, key))
            else:
                due.append((key not in _FIRST, command.pace.value, key))
        due.sort(key=lambda item: item[:2])
        # Slow values take turns, so that enabling them all does not fill the line.
        turns = [key for _, key in sorted(slow)[: 1 if crowded else _SLOW_PER_ROUND]]
        return [key for _, _, key in due] + turns

    async def _read(self, key: str) -> None:
        session = self._session
        silent = self._keeps_missing(key)
        hopeful = silent or (self.is_silent(key) and session.commands[key].conditional)

        async def work(wire: Wire) -> bool:
            await self._greet(wire)
            with suppress(NoReplyError):
                await session.read(wire, key, hopeful=hopeful)
                return True
            return False

        if await self._on_line(work):
            # Half of a new resolution would be a wrong one.
            if key != c.WIDTH.key:
                session.on_settled()
            return
        if not silent or all(map(self.is_silent, self._read_in)):
            await self._roll_call()
        self._read_in[key] = self._round
        self._misses[key] += 1
        if self._misses[key] == _MISSES:
            session.forget_width(key)
            session.changed.add(key)

    async def _roll_call(self) -> None:
        self._session.doubt()
        await self._on_line(self._greet)

    async def _greet(self, wire: Wire) -> None:
        session = self._session
        try:
            awake = await session.greet(wire)
        except NoReplyError:
            # A socket that has gone mute says nothing about the monitor's mains.
            line_works = (
                not wire.remote
                or wire.answered_at is None
                or wire.answered_at > (self._silent_at or session.time())
            )
            expected = session.memory.standby or session.time() < session.warm_until
            self._power_cut |= line_works and not expected
            self._silent_at = session.time()
            raise
        if not awake:
            raise _AsleepError

    def _source_changed(self) -> bool:
        """Tell whether input or power changed. Many values belong to one input."""
        session = self._session
        before, now = self._source, tuple(map(session.values.get, _SOURCE))
        self._source = now
        if now == before:
            return False
        self._to_search = [
            key
            for key, command in c.COMMANDS.items()
            if key in session.profile.pending and command.conditional
        ]
        if before is None:
            return False
        self.read_again(
            key
            for key, one in session.commands.items()
            if one.pace is not Pace.EVERYDAY
        )
        return True

    async def _search(self) -> None:
        """Ask again for commands that were silent when the board was probed."""
        session = self._session
        keys = self._to_search[:_SEARCHES_PER_ROUND]
        del self._to_search[:_SEARCHES_PER_ROUND]
        turn, rest = divmod(self._round, Pace.SLOW.value)
        if session.profile.pending and not keys and not rest:
            waiting = sorted(
                session.profile.pending & c.COMMANDS.keys(),
                key=lambda key: (c.COMMANDS[key].pace.value, key),
            )
            keys = waiting[(turn - 1) % max(len(waiting), 1) :][:1]
        survey = Survey(
            lambda request: self._ask(replace(request, hopeful=True)),
            session.profile,
        )
        for key in keys:
            await survey.examine(c.COMMANDS[key])
        if survey.profile != session.profile:
            session.adopt(survey.profile)

    async def _ask(self, request: Request) -> bytes:
        async def work(wire: Wire) -> bytes:
            await self._greet(wire)
            return await self._session.ask(wire, request)

        return await self._on_line(work)

    async def _on_line(self, work: Callable[[Wire], Awaitable[_T]]) -> _T:
        session = self._session
        terms = Terms(session.profile.address, urgent=False, tries=1)
        try:
            return await session.link.run(work, terms)
        except ConnectionLostError:
            # A server may close an idle connection just as we start to use it.
            return await session.link.run(work, terms)
