"""The one way in for the owner's settings, other than the backlight.

A setting goes to the board, or waits for the end of standby, or changes the day's
colors under night vision. Either way it is shown as it was set.
"""

from collections.abc import Callable
from typing import Any

from ..errors import DigitalViewError, InvalidInputError, NoReplyError, SilentError
from ..protocol.commands import COMMANDS, POWER
from ..protocol.grammar import Level, Setting, Value
from ..protocol.scale import Scale
from ..transport.wire import Wire
from .day_colors import SINGLE_REDS, TEMPERATURE
from .events import Accepted, Changed, Chosen, Heard, Listening, Polled
from .memory import Memory
from .session import Session
from .waking import until_lit


class Outbox:
    """In standby a setting keeps its last value, and a new one waits to be heard."""

    def __init__(self, session: Session, memory: Memory) -> None:
        self._session = session
        self._memory = memory
        memory.waiting = self._valid(memory.waiting)
        memory.last = self._valid(memory.last) if memory.standby else {}
        for key, value in memory.last.items():
            session.values.assume(key, value)
        session.events.subscribe(Heard, self._heard)
        session.events.subscribe(Listening, lambda _: self._deliver_all())
        session.events.subscribe(Polled, self._polled)

    def value(self, key: str) -> Value:
        """Return a setting as it is, or will be after standby and night vision."""
        session = self._session
        day = session.day_colors.value(key)
        return self._memory.waiting.get(
            key, session.values.get(key) if day is None else day
        )

    async def send(
        self,
        setting: Setting,
        choose: Callable[[], Any],
        accepted: Callable[[Value], None] = lambda _: None,
    ) -> None:
        """Set the value that `choose` gives when its turn comes, for a caller."""
        self._session.events.publish(Chosen(setting.key))
        await self.deliver(setting, choose, accepted)

    async def write(
        self, wire: Wire, setting: Setting, choose: Callable[[], Any]
    ) -> Value:
        """Set a value while it is our turn, and return it."""
        session, key = self._session, setting.key
        value: Value = choose()
        # A red of the owner's choosing needs no covering.
        covered = key != TEMPERATURE and value not in SINGLE_REDS
        if covered and session.day_colors.value(key) is not None:
            session.day_colors.note(key, value)
            session.events.publish(Changed(key))
        elif isinstance(setting, Level) and setting.percent:
            value = await session.levels.set(wire, key, choose)
        else:
            await session.client.write(wire, setting, value)
            session.day_colors.note(key, value)  # Also if the board held it already.
        session.events.publish(Accepted(key))
        return value

    def keep(self, key: str, value: Value) -> None:
        """Store a value for a monitor that has turned out not to listen."""
        self._memory.waiting[key] = value
        self._session.events.publish(Accepted(key))
        self._session.announce(key)

    def discard(self, key: str) -> None:
        """Forget a value that waits, since a newer one is coming another way."""
        if self._memory.waiting.pop(key, None) is not None:
            self._session.events.publish(Changed(key))

    async def deliver(
        self,
        setting: Setting,
        choose: Callable[[], Any],
        accepted: Callable[[Value], None] = lambda _: None,
        *,
        look_first: bool = False,
    ) -> None:
        """Queue a value, and return when it is set or kept for after standby."""
        session, key = self._session, setting.key

        async def work(wire: Wire) -> None:
            value = choose()
            try:
                await session.handshake.reach(wire, key)
                if look_first and session.values.get(key) != value:
                    await session.client.read(wire, key)
                value = await self.write(wire, setting, choose)
            except NoReplyError:
                if session.power.standby:
                    self._memory.waiting[key] = value
                    self._accept(key, value, accepted)
                raise
            self._memory.waiting.pop(key, None)
            self._accept(key, value, accepted)

        place = session.board.place(setting)
        try:
            await session.run(key, work, place=place, merge=key, greet=False)
        except NoReplyError:
            if not session.power.standby:
                raise

    def _accept(
        self, key: str, value: Value, accepted: Callable[[Value], None]
    ) -> None:
        accepted(value)
        self._session.events.publish(Accepted(key))
        self._session.events.publish(Changed(key))

    def _valid(self, stored: dict[str, Value]) -> dict[str, Value]:
        """Return the values that still fit. The model may have changed since."""
        valid = {}
        for key, value in stored.items():
            try:
                self._session.board.command(key, Setting, "set").encode(value)
            except InvalidInputError:
                continue
            valid[key] = value
        return valid

    def _heard(self, _: Heard) -> None:
        session = self._session
        if session.power.standby:
            self._memory.last = {
                key: session.values.get(key)
                for key, command in session.board.commands.items()
                if isinstance(command, Setting)
                and key in session.values
                and key != POWER.key
            }
        else:
            self._memory.last.clear()

    def _polled(self, _: Polled) -> None:
        # For what a long warm-up, an outage or a restart has left over.
        if not self._session.power.standby:
            self._deliver_all()

    def _deliver_all(self) -> None:
        for key in sorted(self._memory.waiting, key=lambda k: len(COMMANDS[k].parents)):
            self._session.tasks.start(self._deliver_kept(key))

    async def _deliver_kept(self, key: str) -> None:
        session, waiting = self._session, self._memory.waiting
        parents = COMMANDS[key].parents
        await until_lit(session, key, *parents)  # Its own may be a newer value.
        if key not in waiting or not parents.isdisjoint(waiting):
            return
        value, setting = waiting[key], session.board.command(key, Setting, "set")

        def choose() -> Value:
            level = session.board.commands[key]
            if not isinstance(level, Level) or level == setting:
                return value
            # Its range has turned out to be another since.
            return session.shares.step(key, Scale(*level.limits), value)

        try:
            # What is known of it may belong to another input.
            await self.deliver(setting, choose, look_first=bool(parents))
        except DigitalViewError as error:
            refused = isinstance(error, NoReplyError) or error.reason == "not_applied"
            if refused and not isinstance(error, SilentError):
                self._give_up(setting, error)

    def _give_up(self, setting: Setting, error: DigitalViewError) -> None:
        session = self._session
        # They were meant for the input or the color temperature that did not come.
        for key in (setting.key, *session.board.dependents(setting.key)):
            self.discard(key)
        session.announce()
        # Without a signal, or on another input, such silence is no fault.
        if not (setting.conditional and isinstance(error, NoReplyError)):
            session.warn("A setting that was made in standby was not taken", error)
