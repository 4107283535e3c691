"""Keeping one monitor's values fresh, and finding out whether it is there.

A round reads what the schedule says. Single values that cannot wait for the next
round are *errands*, which go ahead of it. docs/performance.md has the arithmetic.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
import math
from typing import Protocol

from ..errors import DigitalViewError, NoReplyError
from ..policy.observed import Doubt
from ..protocol import commands as c
from ..protocol.framing import BUS_ADDRESSES
from ..protocol.grammar import Setting
from ..protocol.readings import NO_SIGNAL
from ..protocol.traits import Pace
from .background import AsleepError, Background, Turns
from .identity import IdentityCheck
from .learner import Learner
from .schedule import LONG_BUS

POLL_INTERVAL = 5.0
CONNECTION = "connection"

_STATUS = c.INPUT_STATUS.key
_SOURCE = (c.POWER.key, c.INPUT.key, _STATUS)
_DEAD_UNIT_ROUNDS = 3  # How rarely a dead unit on a bus is asked.
_SETTLE_SECONDS = (
    0.1  # Seconds for the rest of a scene to arrive, before reading again.
)
_LEVEL_PERIOD = 0.5  # Seconds between two looks at a level that is being watched.
# Without a signal the status is read every so many seconds, within a share of the line.
_SIGNAL_PERIOD, _SIGNAL_SHARE = 1.1, 0.032
# On a long bus, a round takes far too long for the everyday values.
_EACH_TIME, _IN_TURNS = (c.POWER.key, _STATUS), (c.VOLUME.key, c.MUTE.key)
_BUS_PERIOD = (
    11.2  # Seconds. It leaves room for waiting behind another unit's question.
)
_ERRAND_EXPIRY = (
    300.0  # Seconds without a round, after which there are no more errands.
)


class Observer(Turns, Protocol):
    """What the poller tells its worker."""

    keys_are_known: bool  # Until then, a round begins with the everyday values.

    async def until_keys_are_known(self) -> None:
        """Wait for that."""

    @property
    def is_calm(self) -> bool:
        """Tell whether nothing but the round needs the line for a while."""

    def arrived(self, doubt: Doubt) -> None:
        """The right monitor is there, and may have lost any value."""

    def lost_sight(self, *, away: bool) -> None:
        """The monitor does not answer, or only for its power."""

    def missed(self, key: str) -> None:
        """The monitor is there, and does not tell a value."""

    def first_round_ended(self) -> None:
        """The values that set-up waits for have been asked for."""

    def report(self, error: Exception) -> None:
        """A fault in the program has struck."""

    def watched_level(self) -> str | None:
        """Return the backlight's command while the plan wants it watched."""


class Poller:
    """Reads what is due, and tells `Presence` and its worker how that went."""

    def __init__(self, worker: Observer, wanted: Callable[[], set[str]]) -> None:
        self.errand_due = math.inf
        self.background = background = Background(worker)
        self.identity = IdentityCheck(background)
        self.learner = Learner(background)
        self._worker = worker
        self._wanted = wanted
        self._client = client = worker.client
        self._schedule = client.schedule
        self._presence = client.presence
        self._source: tuple[object, ...] | None = None
        self._last_read = ("", "")  # The last two keys.
        self._is_partial = False
        self._round_at = -math.inf
        self._due: dict[Callable[[], object], float] = {}
        self._checked: dict[str, int] = {}  # Levels as they were when last looked at.
        self._signal_misses = 0
        self._bus_read_at = dict.fromkeys((*_EACH_TIME, *_IN_TURNS), -math.inf)

    # Rounds

    async def poll(self) -> None:
        """Do one round, or more while set-up has left work. It raises no failure."""
        await self._round()
        presence = self._presence
        while self.learner.is_behind and presence.steady and not presence.error:
            await self._round()

    async def _round(self) -> None:
        client, presence = self._client, self._presence
        self._is_partial = not self._worker.keys_are_known
        self._schedule.next_round(self._wanted())
        presence.round_began()
        self._round_at = client.time()
        if client.units > LONG_BUS and self._watch_bus not in self._due:
            self._plan_bus_watch()
        dead = client.units > 1 and self.background.silent_at and not presence.answering
        if dead and self._schedule.round % _DEAD_UNIT_ROUNDS:
            return
        try:
            await self._read_round()
        except AsleepError:
            self._failed(None)
        except DigitalViewError as error:
            was_there = presence.reachable
            self._failed(error)
            if was_there and not presence.reachable and isinstance(error, NoReplyError):
                await self._blame_port()
            if not presence.reachable:
                client.require_greeting(forget_line=True)
        self._worker.publish()
        self._worker.first_round_ended()

    def _failed(self, error: DigitalViewError | None, *, sure: bool = False) -> None:
        if self._presence.round_failed(error, sure=sure):
            self._worker.lost_sight(away=not self._presence.asleep)

    async def _blame_port(self) -> None:
        """Tell a dead serial server from a silent monitor, before the cause shows."""
        self._presence.seeks_cause = True
        try:
            await self.background.reconnect()
        except DigitalViewError as error:
            self._presence.round_failed(error)
        finally:
            self._presence.seeks_cause = False

    async def _read_round(self) -> None:
        schedule = self._schedule
        if not self._presence.steady:
            await self._welcome()
        await self._read(due := schedule.due())
        if self._is_partial:
            await self._worker.until_keys_are_known()
            schedule.wanted, self._is_partial = self._wanted(), False
            await self._read_unread()
        if CONNECTION in schedule.wanted and not due:
            await self.background.check_presence()
        if self._source_changed():
            await self._read_unread()
        # The monitor was away in the middle of this round.
        if self.background.silent_at:
            await self._welcome()
        self._presence.round_answered()
        self._worker.arrived(Doubt.NONE)
        self._worker.first_round_ended()  # What follows can take long.
        if self.learner.will_search:
            self.identity.glance_soon()  # Or another board's commands could be found.
        await self.identity.check()
        await self.learner.learn()
        await self.identity.complete()

    async def _read_unread(self) -> None:
        await self._read(self._schedule.due(only_unread=True))

    async def _welcome(self) -> None:
        """Check who answers after a start or an absence, before believing it."""
        background = self.background
        await background.greet()
        self.identity.glance_soon()
        if self.identity.has_sign or self._presence.wrong_board:
            await self.identity.check()
        self._schedule.read_again()
        cut, background.power_cut = background.power_cut, False
        background.silent_at = None
        if cut:
            self._presence.expect_warm_up()
        self._worker.arrived(Doubt.CUT if cut else Doubt.NONE)

    async def _read(self, keys: list[str]) -> None:
        left = keys[::-1]
        while self._has_next(left):
            try:
                if not await self.background.run(lambda: self._read_next(left)):
                    await self._follow_up(left[-1])
                    left.pop()
            except (DigitalViewError, AsleepError):
                raise
            except Exception as error:  # noqa: BLE001 - the other values must be read.
                self._worker.report(error)
                self._schedule.missed(left.pop(), excused=False)

    def _has_next(self, left: list[str]) -> bool:
        """Drop the next keys while they have been read by other means."""
        while left and (
            self._schedule.was_read(left[-1])
            or (self._due and self._is_an_errand(left[-1]))
        ):
            left.pop()
        return bool(left)

    async def _read_next(self, left: list[str]) -> bool:
        """Read one key off a stack, or a series. False leaves a missed one on it."""
        unlikely = self._is_unlikely(key := left[-1])
        self._last_read = (self._last_read[1], key)
        try:
            if self._presence.steady and self._worker.is_calm and not unlikely:
                await self._client.read_series(self._while_calm(left))
            else:
                await self._client.read(key, may_be_silent=unlikely)
                left.pop()
        except NoReplyError:
            return False
        return True

    def _while_calm(self, left: list[str]) -> Iterator[str]:
        while True:
            yield (last := left[-1])
            left.pop()
            if not (self._worker.is_calm and self._has_next(left)):
                return
            if self._is_unlikely(left[-1]):
                return
            self._last_read = (last, left[-1])

    def _is_unlikely(self, key: str) -> bool:
        """Tell whether a question will probably get no answer."""
        conditional = self._client.board.commands[key].conditional
        lacks_input = conditional and self._may_lack_input(key)
        return lacks_input or self._schedule.keeps_missing(key)

    async def _follow_up(self, key: str) -> None:
        """Find out why a question got no answer."""
        client, schedule, background = self._client, self._schedule, self.background
        command, unlikely = client.board.commands[key], self._is_unlikely(key)
        if not schedule.keeps_missing(key) or schedule.all_silent:
            await background.check_presence()
        if not unlikely:
            # The monitor is there, so it was dozing, deaf, or still sending a longer
            # reply.
            for one in self._last_read:
                client.board.forget_width(one)
            await self.learner.check_gap()
            if await background.read(key):
                return
        # In standby a setting keeps its value, whether or not the board tells it.
        excused = self._presence.standby and isinstance(command, Setting)
        schedule.missed(key, excused=excused)
        if not excused:
            self._worker.missed(key)

    def _may_lack_input(self, key: str) -> bool:
        schedule = self._schedule
        no_signal = self._client.values.get(_STATUS) == NO_SIGNAL
        return schedule.is_silent(key) or schedule.has_missed(key) or no_signal

    def _source_changed(self) -> bool:
        """Tell whether power, input or signal changed, which may change anything."""
        before, now = self._source, tuple(map(self._client.values.get, _SOURCE))
        self._source = now
        if now == before:
            return False
        self.learner.source_changed()
        if before is None:
            return False
        self._schedule.read_again(
            key
            for key, one in self._client.board.commands.items()
            if one.pace is not Pace.EVERYDAY
        )
        return True

    # Errands

    def heard(self, key: str, *, changed: bool) -> None:
        """Take note of an answer, which may call for an errand."""
        client = self._client
        if not self._schedule.round:
            return  # Without polling, nothing relies on fresh values.
        if self._watch_bus in self._due and key in self._bus_read_at:
            self._bus_read_at[key] = client.time()
        if key == _STATUS and self._lacks_signal:
            self._signal_misses = 0
            self._plan(self._watch_signal, self._signal_rest, again=True)
        if changed and self._schedule.outdated:
            self._plan(self._read_outdated, _SETTLE_SECONDS)

    def stepped(self) -> None:
        """Take note of work on the line, which may call for an errand."""
        if not self._schedule.round:
            return
        if self._client.rounding.unchecked and self._check_levels not in self._due:
            self._checked = dict(self._client.rounding.unchecked)
            self._plan(self._check_levels, _SETTLE_SECONDS)
        if self._worker.watched_level():
            self._plan(self._watch_level, _LEVEL_PERIOD)

    async def run_errand(self) -> None:
        """Do the errand that is due first. The next round finds out what is wrong."""
        errand = min(self._due, key=self._due.__getitem__)
        del self._due[errand]
        try:
            with suppress(DigitalViewError, AsleepError):
                if self._client.time() < self._round_at + _ERRAND_EXPIRY:
                    await errand()  # type: ignore[misc]
        finally:
            self.errand_due = min(self._due.values(), default=math.inf)

    def _plan(
        self, errand: Callable[[], object], seconds: float, *, again: bool = False
    ) -> None:
        if again or errand not in self._due:
            self._due[errand] = self._client.time() + seconds
            self.errand_due = min(self._due.values())

    def _is_an_errand(self, key: str) -> bool:
        """Tell whether a round can leave a value out."""
        if key == _STATUS and self._watch_signal in self._due:
            return True
        period = _BUS_PERIOD * (len(_IN_TURNS) if key in _IN_TURNS else 1)
        return self._client.time() < self._bus_read_at.get(key, -math.inf) + period + 1

    async def _read_outdated(self) -> None:
        """Read the values of a new input or color temperature."""
        for key in self._schedule.outdated:
            if key in self._schedule.outdated:
                conditional = self._client.board.commands[key].conditional
                await self.background.read(key, may_be_silent=conditional)

    async def _check_levels(self) -> None:
        """Read levels that were just set, before a person can have changed them."""
        unchecked = self._client.rounding.unchecked
        asked = {}
        for key, step in self._checked.items():
            if unchecked.get(key) == step:  # Otherwise a slider is on the move.
                asked[key] = step
                await self.background.read(key, may_be_silent=self._presence.standby)
        self._due.pop(self._check_levels, None)
        if moved := dict(unchecked.items() - asked.items()):
            self._checked = moved
            self._plan(self._check_levels, _SETTLE_SECONDS)

    async def _watch_level(self) -> None:
        """Read the level often, so that a person's rise is seen in steps."""
        if (key := self._worker.watched_level()) and self._presence.steady:
            self._plan(self._watch_level, _LEVEL_PERIOD)
            await self.background.read(key, may_be_silent=True)

    @property
    def _lacks_signal(self) -> bool:
        # Only on a plain line, since a question in the envelope takes 0.1 s.
        client, presence = self._client, self._presence
        return (
            client.values.get(_STATUS) == NO_SIGNAL
            and client.board.profile.address is None
            and not (presence.standby or presence.wrong_board)
            and _STATUS in self._schedule.wanted
            and client.time() < self._round_at + 4 * POLL_INTERVAL
        )

    @property
    def _signal_rest(self) -> float:
        client = self._client
        characters = 2 + client.board.profile.widths.get(_STATUS, c.INPUT_STATUS.width)
        seconds = characters * client.wire.byte_time
        period, delay = (
            max(_SIGNAL_PERIOD, seconds / _SIGNAL_SHARE),
            client.pacer.timing.delay,
        )
        # A slow board is left at least half of its time for all else.
        return max(period - seconds - delay, min(delay, period))

    async def _watch_signal(self) -> None:
        """Let a screen that waits for its picture come on without a long pause."""
        if self._lacks_signal and not await self.background.read(_STATUS):
            self._signal_misses += 1
            if self._signal_misses < 2:
                self._plan(self._watch_signal, self._signal_rest)

    def _plan_bus_watch(self) -> None:
        # Each address has its own moment, so that the units do not all ask at once.
        address, now = self._client.board.profile.address or 0, self._client.time()
        moment = _BUS_PERIOD * address / len(BUS_ADDRESSES)
        # At least a second, or a timer that is a little early would repeat.
        self._plan(self._watch_bus, 1 + (moment - 1 - now) % _BUS_PERIOD)

    async def _watch_bus(self) -> None:
        """Read the everyday values on their own clock, and so see an outage first."""
        schedule, commands = self._schedule, self._client.board.commands

        def is_due(key: str) -> bool:
            offered = key in schedule.wanted and key in commands
            return offered and not schedule.keeps_missing(key)

        self._plan_bus_watch()
        # The first round has much to read, and needs the room.
        turns = _IN_TURNS if self._presence.steady else ()
        turn = sorted(filter(is_due, turns), key=self._bus_read_at.__getitem__)[:1]
        try:
            for key in (*filter(is_due, _EACH_TIME), *turn):
                if self._presence.answering:  # The rounds find out when it is back.
                    await self.background.read_first(key)
        except DigitalViewError as error:
            self._failed(error, sure=True)
            self._worker.publish()
