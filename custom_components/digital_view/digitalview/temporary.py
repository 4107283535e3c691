"""Showing something for a while, as a layer over whatever is due."""

import asyncio
from contextlib import suppress
import time

from .backlight.backlight import Backlight, fine_percent
from .errors import DigitalViewError, InvalidInputError
from .features.settings import option
from .features.text import Screen, fit
from .protocol.commands import INPUT, POWER, TEXT
from .protocol.grammar import Choice, Command, Value
from .session import waking
from .session.events import Chosen, Heard, Polled
from .session.outbox import Outbox
from .session.session import Session
from .session.tasks import Timer
from .wishes import Wishes

SECONDS = 30.0
LONGEST = 3600.0


class Temporary:
    """The wishes hold what to return to, so that it outlives a restart."""

    def __init__(
        self,
        session: Session,
        wishes: Wishes,
        backlight: Backlight,
        outbox: Outbox,
        screen: Screen,
    ) -> None:
        self._session = session
        self._wishes = wishes
        self._backlight = backlight
        self._outbox = outbox
        self._screen = screen
        self._timer = Timer(session.tasks)
        self._one_at_a_time = asyncio.Lock()
        self._has_message = False
        self._source: Value = None  # The input that it has selected.
        session.events.subscribe(Chosen, self._chosen)
        session.events.subscribe(Heard, self._heard)
        session.events.subscribe(Polled, self._polled)
        if wishes.temporary_until:
            self._end_in(min(wishes.temporary_until - time.time(), LONGEST))

    @property
    def is_shown(self) -> bool:
        """Tell whether anything of it is left to undo."""
        wishes = self._wishes
        return bool(
            wishes.temporary_until or wishes.return_to_input or wishes.return_to_standby
        )

    async def show(
        self,
        *,
        source: str | None = None,
        percent: float | None = None,
        message: str | None = None,
        seconds: float = SECONDS,
    ) -> None:
        """Wake the monitor, show these, and later return to whatever is due by then.

        Zero seconds end what is being shown.
        """
        if not 0 <= seconds <= LONGEST:
            raise InvalidInputError(
                "out_of_range", setting="duration", low=0, high=int(LONGEST)
            )
        share = None if percent is None else fine_percent("backlight", percent) / 100
        if share and not self._backlight.exists:
            raise InvalidInputError("unsupported", setting="backlight")
        chosen = None if source is None else self._input_for(source)
        if message:
            self._session.board.command(TEXT.key, Command, "set")
            fit(message)
        if not seconds:
            await self.end()
            return
        async with self._one_at_a_time:
            was_shown = self.is_shown
            try:
                await self._light(share, seconds)
                if chosen:
                    await self._select(chosen)
                if message:
                    self._has_message = True
                    await self._screen.show(message, seconds)
            except DigitalViewError:
                if not was_shown:
                    self._end_in(0)
                raise
            finally:
                self._session.announce()

    async def end(self) -> None:
        """Undo it now. What fails is tried again after the next poll."""
        wishes, session = self._wishes, self._session
        async with self._one_at_a_time:
            wishes.end_temporary()
            self._backlight.loop.wishes_changed()
            try:
                await self._backlight.loop.until_written()
                if self._has_message:
                    self._has_message = False
                    with suppress(DigitalViewError):  # The screen goes on trying.
                        await self._screen.show("")
                if source := wishes.return_to_input:
                    # The model may be another by now.
                    with suppress(InvalidInputError):
                        await self._send(self._input_for(source))
                    wishes.return_to_input = None
                if wishes.return_to_standby:
                    await waking.sleep(session)
                    wishes.return_to_standby = False
            finally:
                session.announce()

    def _input_for(self, typed: str) -> Value:
        choice = self._session.board.command(INPUT.key, Choice, "set")
        return choice.decode(choice.encode(option(choice, typed)))

    async def _light(self, share: float | None, seconds: float) -> None:
        session, until = self._session, time.time() + seconds
        if self._backlight.exists:
            await self._backlight.show_temporarily(share, until)
        else:
            self._wishes.show_temporarily(None, until)
            if POWER.key in session.board.commands:
                await self._backlight.loop.wake()
        self._end_in(until - time.time())

    async def _select(self, source: Value) -> None:
        session, wishes, self._source = self._session, self._wishes, source
        if wishes.return_to_input is None:
            await session.run(
                INPUT.key, lambda wire: session.client.read(wire, INPUT.key)
            )
            before = self._outbox.value(INPUT.key)
            if before != source and isinstance(before, str):
                wishes.return_to_input = before
                session.announce()  # So that it is stored, in case we are stopped now.
        await self._send(source)

    async def _send(self, source: Value) -> None:
        choice = self._session.board.command(INPUT.key, Choice, "set")
        await self._outbox.deliver(choice, lambda: source)

    def _end_in(self, seconds: float) -> None:
        async def end() -> None:
            with suppress(DigitalViewError):
                await self.end()

        self._timer.start(seconds, end)

    def _chosen(self, chosen: Chosen) -> None:
        # An input that a person selects meanwhile is the one to stay on.
        if chosen.key == INPUT.key:
            self._wishes.return_to_input = None

    def _heard(self, heard: Heard) -> None:
        # After a lost acknowledge, our own change is heard like a person's.
        ours = heard.ours or heard.value == self._source
        at_monitor = not ours and heard.before not in (None, heard.value)
        counts = self._session.presence.steady and not self._wishes.keeping
        if heard.key == INPUT.key and at_monitor and counts:
            self._wishes.return_to_input = None

    def _polled(self, _: Polled) -> None:
        overdue = self.is_shown and time.time() >= self._wishes.temporary_until
        if overdue and not self._one_at_a_time.locked():
            self._end_in(0)
