"""The conversation with one monitor: greeting it, and what it last said."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import TypeVar

from ..discovery.inventory import ACKNOWLEDGES_ON, HELLO, availability
from ..discovery.profile import Memory, Preferences, Profile
from ..errors import CommandError, InvalidInputError, NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Command, Level, Request, Setting, Value
from ..protocol.models import Model
from ..transport.link import TRIES, Link, Terms
from ..transport.wire import BAUD_RATES, Wire

_T = TypeVar("_T")
_C = TypeVar("_C", bound=Command)

# How long a monitor may ignore commands after it is turned on.
WARM_UP = 10.0


class Session:
    """Reads and writes one monitor's raw values.

    Methods that take a wire run inside the link's work, one at a time, so
    `values` changes in the order of the line and a poll never undoes a command.
    """

    def __init__(
        self,
        link: Link,
        profile: Profile,
        model: Model,
        preferences: Preferences,
        memory: Memory,
    ) -> None:
        self.link = link
        self.model = model
        self.preferences = preferences
        self.memory = memory
        self.values: dict[str, Value] = {}
        self.changed: set[str] = set()
        self.wrong_board = False
        self.warm_until = 0.0
        # Called when a read finds that a value has moved without us.
        self.on_moved: Callable[[str, Value, Value], None] = lambda *_: None
        self.on_answer: Callable[[str], None] = lambda _: None
        self.on_settled: Callable[[], None] = lambda: None
        self.time = asyncio.get_running_loop().time
        self._greeted: Wire | None = None
        self._doubted = False
        self._under_way: Counter[str] = Counter()
        self._progress = asyncio.Event()
        self.adopt(profile)

    def adopt(self, profile: Profile) -> None:
        """Take on a profile, at the start or when more commands are found."""
        self.profile = profile
        self.commands = profile.resolve(self.model, self.preferences.ranges)
        self._queries: dict[str, Request] = {}
        self._widths = dict(profile.widths)

    def command(self, key: str, kind: type[_C], operation: str) -> _C:
        """Return one of this monitor's commands, or say why it cannot be used."""
        if key not in self.commands:
            raise InvalidInputError("unsupported", setting=key)
        if not isinstance(command := self.commands[key], kind):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation=operation
            )
        return command

    async def run(
        self,
        name: str,
        work: Callable[[Wire], Awaitable[_T]],
        *,
        merge: Hashable = None,
        rest: float = 0.0,
        repeatable: bool = True,
        greet: bool = True,
    ) -> _T:
        """Do a user's command, ahead of any polling."""
        if self.wrong_board:
            raise CommandError("wrong_board", port=self.link.name)

        async def command(wire: Wire) -> _T:
            try:
                with self._busy(name):  # It outlasts a caller that is cancelled.
                    if greet and not await self.greet(wire):
                        raise NoReplyError("no_reply", setting=name)
                    return await work(wire)
            except NoReplyError as error:
                # The next greeting flushes a late reply, and turns acknowledges on.
                self.doubt()
                raise NoReplyError(error.reason, setting=name) from None
            finally:
                self.on_settled()

        terms = Terms(
            self.profile.address,
            merge=merge,
            rest=rest,
            tries=TRIES if repeatable else 1,
            persist_until=self.warm_until if repeatable else 0.0,
        )
        with self._busy(name):
            return await self.link.run(command, terms)

    async def settled(self, *names: str) -> None:
        """Wait until no command with one of these names is under way."""
        while any(name in self._under_way for name in names):
            self._progress.clear()
            await self._progress.wait()

    @contextmanager
    def _busy(self, name: str) -> Iterator[None]:
        self._under_way += Counter([name])
        try:
            yield
        finally:
            self._under_way -= Counter([name])
            self._progress.set()

    def doubt(self, *, forget_line: bool = False) -> None:
        """Greet the monitor again before it is next asked anything."""
        self._doubted = True
        if forget_line:
            self._greeted = None

    async def greet(self, wire: Wire) -> bool:
        """Make sure that it is there and acknowledges. False means only its power does.

        On a new connection another board may listen at another rate, so only
        what is harmless there goes out until one answers. At the slow rate all is.
        """
        safe = self._greeted is wire or wire.baud == BAUD_RATES[0]
        if safe and not self._doubted:
            return True
        has = self.profile.commands
        if c.MAKER.key in has and (self._doubted or c.BRIGHTNESS.key not in has):
            # The envelope answers at once, so a dead unit costs a bus little time.
            await self.ask(wire, c.MAKER.query())
        if (hello := self._hello()) and not await self.answers(wire, hello):
            if safe and c.POWER.key in has and await self._in_standby(wire):
                return False
            await self.answers(wire, ACKNOWLEDGES_ON)
            await self.ask(wire, hello)
        self._greeted, self._doubted = wire, False
        return True

    def _hello(self) -> Request | None:
        has = self.profile.commands
        if c.BRIGHTNESS.key in has:
            return HELLO
        if self.profile.has_c4:
            return availability(c.BRIGHTNESS)
        if c.BOARD_NUMBER.key in has:
            return c.BOARD_NUMBER.query()
        return None

    async def answers(self, wire: Wire, request: Request) -> bool:
        """Tell whether a request gets its reply."""
        with suppress(NoReplyError):
            await self.ask(wire, request)
            return True
        return False

    async def _in_standby(self, wire: Wire) -> bool:
        with suppress(NoReplyError):
            return await self.read(wire, c.POWER.key) is False
        return False

    async def ask(self, wire: Wire, request: Request) -> bytes:
        """Make one exchange with this monitor."""
        return await wire.exchange(request, self.profile.address)

    def query(self, key: str) -> Request | None:
        """Return the request that reads a command, at the width this board answers."""
        if key not in self._queries:
            if not (request := self.commands[key].query()):
                return None
            if width := self._widths.get(key):
                # Now a reply that stops short is a fault, not a narrower answer.
                request = replace(request, width=width, exact=True)
            self._queries[key] = request
        return self._queries[key]

    def forget_width(self, key: str) -> None:
        """Take any width again from a command that has stopped giving the known one."""
        if self._widths.pop(key, None):
            self._queries.pop(key, None)

    async def read(self, wire: Wire, key: str, *, hopeful: bool = False) -> Value:
        """Read a command's value."""
        if not (request := self.query(key)):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation="get"
            )
        if hopeful:
            request = replace(request, hopeful=True)
        value = self.commands[key].decode(await self.ask(wire, request))
        before = self.values.get(key)
        self.note(key, value)
        if value != before:
            self.on_moved(key, before, value)
        return value

    async def write(self, wire: Wire, setting: Setting, value: Value) -> None:
        """Set a value, unless it turns out to hold that already."""
        key = setting.key
        # Whether a set wears the board's memory is not documented.
        believed = setting.readable and self.values.get(key) == value
        if believed and await self.read(wire, key) == value:
            return
        answer = await self.ask(wire, setting.change(setting.encode(value)))
        taken = [value]
        if isinstance(setting, Level) and setting.dark is not None:
            taken.append(setting.dark)
        if not setting.readable:
            applied = not answer or setting.decode(answer) == value
        elif answer and setting.decode(answer) in taken:
            applied = True
        else:
            # A bare echo proves nothing, since some boards echo every byte.
            applied = await self._read_back(wire, setting, value) in taken
        if not applied:
            raise CommandError("not_applied", setting=key)
        self.note(key, value)

    async def _read_back(self, wire: Wire, setting: Setting, value: Value) -> Value:
        try:
            return await self.read(wire, setting.key)
        except NoReplyError:
            if setting.key == c.POWER.key and value is False:
                return False  # It echoed and then fell silent, as some do in standby.
            raise

    async def nudge(self, wire: Wire, setting: Setting, argument: bytes) -> None:
        """Step or reset a value, which is never sent twice."""
        answer = await self.ask(wire, setting.change(argument, repeatable=False))
        if answer:
            self.note(setting.key, setting.decode(answer))
        else:
            await self.read(wire, setting.key)

    def note(self, key: str, value: Value) -> None:
        """Record what the monitor has just said."""
        if key not in self.values or self.values[key] != value:
            self.changed.add(key)
        self.values[key] = value
        if key == c.POWER.key and value is not None:
            if value and self.memory.standby:
                self.warm_until = self.time() + WARM_UP
            self.memory.standby = not value
        self.on_answer(key)
