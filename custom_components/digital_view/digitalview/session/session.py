"""One monitor on a link: the owners of its state, and the way of a command."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Hashable, Iterator
from contextlib import contextmanager
import logging
from typing import TypeVar

from ..discovery.profile import Profile
from ..errors import CommandError, DigitalViewError, NoReplyError
from ..protocol.commands import HELLO
from ..protocol.models import Model
from ..transport.link import Link
from ..transport.pacer import Pacer
from ..transport.queue import TRIES, Place, Rules
from ..transport.timing import FixedTiming
from ..transport.wire import Wire
from .blink_record import BlinkRecord
from .board import Board
from .budget import WriteBudget
from .client import Client, Handshake
from .day_colors import DayColors
from .events import Changed, Events, Settled
from .levels import Levels
from .memory import Memory
from .preferences import Preferences
from .presence import Connection, Power, Presence
from .rounding import Rounding
from .schedule import Schedule
from .tasks import Tasks
from .values import Shares, Values

_LOGGER = logging.getLogger(__name__)
_T = TypeVar("_T")
_ANYWHERE = Place()


class Session:
    """What the features and the backlight of one monitor have in common."""

    def __init__(
        self,
        link: Link,
        profile: Profile,
        model: Model,
        preferences: Preferences,
        memory: Memory,
        save_memory: Callable[[], Awaitable[None]],
    ) -> None:
        self.link = link
        self.save_memory = save_memory  # It raises if the memory is not on the disk.
        self.preferences = preferences
        self.time = asyncio.get_running_loop().time
        self.tasks = Tasks()
        self.events = events = Events(self.tasks.report)
        self.board = Board(profile, model, preferences.ranges, events)
        self.values = Values(events)
        self.shares = Shares(memory)
        self.day_colors = DayColors(memory, self.board, self.values)
        self.budget = WriteBudget(self.time)
        self.power = Power(memory, events, self.time)
        self.presence = Presence(self.power, events, self.time)
        self.connection = Connection(self.presence, self.power, events, self.time)
        self.schedule = Schedule(self.board, self.values, events, link.units)
        self.fixed_timing = fixed = FixedTiming(preferences.gap, preferences.patience)
        hello = profile.hello or HELLO
        self.pacer = Pacer(profile.address, profile.timing, fixed, hello=hello)
        self.rounding = Rounding(self.board, memory, events)
        self.blink = BlinkRecord(memory, self.board, self.values, events)
        self.client = Client(
            self.board, self.values, self.pacer, self.rounding, self.blink
        )
        self.levels = Levels(
            self.board, self.values, self.client, self.rounding, events
        )
        self.handshake = Handshake(self.board, self.client, self.power)
        self.has_changes = False  # Since the last announcement.
        events.subscribe(Changed, self._changed)
        self._under_way: Counter[str] = Counter()
        self._progress = asyncio.Event()

    async def run(
        self,
        name: str,
        work: Callable[[Wire], Awaitable[_T]],
        *,
        place: Place = _ANYWHERE,
        merge: Hashable = None,
        rest: float = 0.0,
        repeatable: bool = True,
        greet: bool = True,
    ) -> _T:
        """Do a user's command, ahead of any polling. Its errors carry its `name`."""
        if self.presence.wrong_board:
            raise CommandError("wrong_board", port=self.link.name)

        async def command(wire: Wire) -> _T:
            try:
                with self._busy(name):  # It outlasts a caller that is cancelled.
                    if greet:
                        await self.handshake.reach(wire, name)
                    return await work(wire)
            except (NoReplyError, CommandError) as error:
                if isinstance(error, NoReplyError):
                    # That flushes a late reply, and turns acknowledges on.
                    self.handshake.require()
                raise type(error)(error.reason, setting=name) from None
            finally:
                self.announce()

        rules = Rules(
            self.board.profile.address,
            place=place,
            merge=merge,
            rest=rest,
            tries=TRIES if repeatable else 1,
            persist=self.power.is_warming_up if repeatable else None,
        )
        with self._busy(name):
            return await self.link.run(command, rules)

    def prefer(self, preferences: Preferences) -> None:
        """Take other options. Only those of the backlight's window apply at once."""
        self.preferences = preferences

    def is_busy(self, name: str) -> bool:
        """Tell whether a command with this name is waiting or under way."""
        return self._under_way[name] > 0

    async def until_done(self, *names: str) -> None:
        """Wait until no command with one of these names is waiting or under way."""
        while any(map(self.is_busy, names)):
            self._progress.clear()
            await self._progress.wait()

    @contextmanager
    def _busy(self, name: str) -> Iterator[None]:
        self._under_way[name] += 1
        try:
            yield
        finally:
            self._under_way[name] -= 1
            if not self._under_way[name]:
                del self._under_way[name]
                self._progress.set()

    def announce(self, *changed: str) -> None:
        """Have all that has changed shown, and these commands with it."""
        for key in changed:
            self.events.publish(Changed(key))
        self.connection.review()
        self.events.publish(Settled())
        self.has_changes = False

    def _changed(self, _: Changed) -> None:
        self.has_changes = True

    def warn(self, what: str, error: DigitalViewError) -> None:
        """Log an error that no caller is left to take."""
        _LOGGER.warning("%s on %s: %s", what, self.link.name, error)
