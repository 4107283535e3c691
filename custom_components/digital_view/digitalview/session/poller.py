"""Keeping one monitor's values fresh, and finding out whether it is there."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

from ..errors import DigitalViewError, NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Setting
from ..protocol.traits import Pace
from .background import AsleepError, BackgroundClient
from .bus_watch import BusWatch
from .events import Outdated, Polled, Unchecked
from .identity import Identity
from .learner import Learner
from .presence import KEY as CONNECTION
from .session import Session
from .signal_watch import SignalWatch

POLL_INTERVAL = 5.0

_DEAD_UNIT_ROUNDS = 3  # How rarely a dead unit on a bus is asked.
_SWITCHING = 0.1  # Seconds for the rest of a scene to arrive, before reading again.
More = Callable[[], Awaitable[set[str]]]  # Gives further commands to read.

_SOURCE = (c.POWER.key, c.INPUT.key, c.INPUT_STATUS.key)


class Poller:
    """Reads what the schedule says, and tells it and `Presence` how that went."""

    def __init__(self, session: Session) -> None:
        self.polled = asyncio.Event()  # A round has shown its values, or has failed.
        self._session = session
        self._schedule = session.schedule
        self._presence = session.presence
        self._background = background = BackgroundClient(session)
        self._identity = Identity(session, background)
        self._learner = Learner(session, background)
        self._watch = SignalWatch(session, background)
        self._bus_watch = BusWatch(session, background)
        self._source: tuple[object, ...] | None = None
        self._last_read = ""
        self._checking = False
        session.events.subscribe(
            Outdated, lambda _: session.tasks.start(self._catch_up())
        )
        session.events.subscribe(Unchecked, self._check_soon)

    async def poll(self, wanted: set[str], more: More | None = None) -> None:
        """Do one round. A failure is not raised, but ends in `Presence` or the log."""
        with self._session.tasks.guard():
            await self._round(wanted, more)
            while (
                self._learner.is_behind
                and self._presence.steady
                and not self._presence.error
            ):
                await self._round(wanted)

    async def _round(self, wanted: set[str], more: More | None = None) -> None:
        session, presence = self._session, self._presence
        self._schedule.next_round(wanted)
        presence.round_began()
        self._bus_watch.keep_up(wanted)
        dead_unit = (
            session.link.units > 1
            and self._background.silent_at
            and not presence.answering
        )
        if dead_unit and self._schedule.round % _DEAD_UNIT_ROUNDS:
            return
        try:
            await self._read_round(wanted, more)
        except AsleepError:
            presence.round_failed(None)
        except DigitalViewError as error:
            was_there = presence.reachable
            presence.round_failed(error)
            if was_there and not presence.reachable and isinstance(error, NoReplyError):
                await self._blame_port()
            if not presence.reachable:
                session.handshake.require(forget_line=True)
        session.announce()
        self.polled.set()

    async def _blame_port(self) -> None:
        """Tell a dead serial server from a silent monitor, before the cause shows."""
        try:
            await self._background.reconnect()
        except DigitalViewError as error:
            self._presence.round_failed(error)

    async def look_for(self, key: str) -> None:
        """Find out now whether the monitor has a command that it has yet to answer."""
        if not self._presence.wrong_board:
            with suppress(AsleepError):
                await self._learner.look_for(key)

    async def recognizes(self) -> bool:
        """Tell whether the board of the profile answers. Raise if the port fails."""
        session = self._session
        with suppress(NoReplyError, AsleepError):
            await session.run(
                "hello", session.handshake.say_hello, greet=False, repeatable=False
            )
            return await self._identity.recognizes()
        return False

    async def _read_round(self, wanted: set[str], more: More | None) -> None:
        if not self._presence.steady:
            await self._welcome()
        for key in (due := self._schedule.due()):
            await self._read(key)
        if more:
            wanted |= await more()
            self._bus_watch.keep_up(wanted)
            await self._read_unread()
        if CONNECTION in wanted and not due:
            await self._background.check_presence()
        if self._source_changed():
            await self._read_unread()
        if self._background.silent_at:  # It was away in the middle of this round.
            await self._welcome()
        returned = not self._presence.answering
        self._presence.round_answered()
        if returned:
            self._session.announce()
        self.polled.set()  # What follows can take long, and is for rarer things.
        if self._learner.will_search:
            self._identity.glance_soon()  # Or another board's commands could be found.
        await self._identity.check()
        self._session.events.publish(Polled())
        await self._learner.learn()
        await self._identity.complete()

    async def _read_unread(self) -> None:
        for key in self._schedule.due(only_unread=True):
            await self._read(key)

    async def _welcome(self) -> None:
        """Check who answers after a start or an absence, before believing it."""
        await self._background.greet()
        self._identity.glance_soon()
        if self._identity.has_sign or self._presence.wrong_board:
            await self._identity.check()
        self._schedule.read_again()
        self._background.welcomed()

    async def _catch_up(self) -> None:
        """Read values that are out of date, without waiting for the next round."""
        await asyncio.sleep(_SWITCHING)
        # The next round finds out what is wrong, and reads what is left.
        with suppress(DigitalViewError, AsleepError):
            for key in self._schedule.outdated:
                if key in self._schedule.outdated:
                    conditional = self._session.board.commands[key].conditional
                    await self._answers(key, may_be_silent=conditional)

    def _check_soon(self, _: Unchecked) -> None:
        # Without polling, nothing could take the rounding for a change.
        if self._schedule.round and not self._checking:
            self._checking = True
            self._session.tasks.start(self._check_levels())

    async def _check_levels(self) -> None:
        """Read levels that were just set, before a person can have changed them."""
        session, unchecked = self._session, self._session.rounding.unchecked
        asked: dict[str, int] = {}
        try:
            with suppress(DigitalViewError, AsleepError):
                while waiting := dict(unchecked.items() - asked.items()):
                    await asyncio.sleep(_SWITCHING)
                    for key, step in waiting.items():
                        if unchecked.get(key) == step:  # Else a slider is on the move.
                            asked[key] = step
                            await self._answers(
                                key, may_be_silent=session.power.standby
                            )
        finally:
            self._checking = False

    async def _read(self, key: str) -> None:
        try:
            await self._read_with_retry(key)
        except (DigitalViewError, AsleepError):
            raise
        except Exception as error:  # noqa: BLE001 - the values after it must be read.
            self._session.tasks.report(error)
            self._schedule.missed(key, excused=False)

    async def _read_with_retry(self, key: str) -> None:
        session, schedule = self._session, self._schedule
        if key == c.INPUT_STATUS.key and self._watch.running:
            self._watch.keep_up()
            return
        if self._bus_watch.covers(key):
            return
        command, silent = session.board.commands[key], schedule.keeps_missing(key)
        unlikely = silent or (command.conditional and self._may_lack_input(key))
        previous, self._last_read = self._last_read, key
        if await self._answers(key, may_be_silent=unlikely):
            return
        if not silent or schedule.all_silent:
            await self._background.check_presence()
        if not unlikely:
            # It is there, so it was dozing, deaf, or still sending a longer reply.
            session.board.forget_width(key)
            session.board.forget_width(previous)
            await self._learner.check_gap()
            if await self._answers(key, may_be_silent=False):
                return
        # In standby a setting keeps its value, whether or not the board tells it.
        excused = session.power.standby and isinstance(command, Setting)
        schedule.missed(key, excused=excused)

    def _may_lack_input(self, key: str) -> bool:
        schedule = self._schedule
        return (
            schedule.is_silent(key) or schedule.has_missed(key) or self._watch.no_signal
        )

    async def _answers(self, key: str, *, may_be_silent: bool) -> bool:
        answered = await self._background.read(key, may_be_silent=may_be_silent)
        if answered and key == c.INPUT_STATUS.key:
            self._watch.keep_up()
        # Half of a new resolution would be a wrong one.
        session = self._session
        news = session.has_changes or not session.presence.steady
        if answered and news and key != c.WIDTH.key:
            self._session.announce()
        return answered

    def _source_changed(self) -> bool:
        """Tell whether power, input or signal changed, which may change anything."""
        session = self._session
        before, now = self._source, tuple(map(session.values.get, _SOURCE))
        self._source = now
        if now == before:
            return False
        self._learner.source_changed()
        if before is None:
            return False
        self._schedule.read_again(
            key
            for key, one in session.board.commands.items()
            if one.pace is not Pace.EVERYDAY
        )
        return True
