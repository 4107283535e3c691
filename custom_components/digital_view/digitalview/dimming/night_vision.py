"""Night vision: whether the picture should be red, and when to see to that."""

from collections.abc import Mapping
from contextlib import suppress

from ..backlight.backlight import Backlight
from ..errors import DigitalViewError, InvalidInputError
from ..protocol.commands import INPUT
from ..protocol.grammar import Value
from ..session.events import (
    Changed,
    Chosen,
    Heard,
    Listening,
    Overwriting,
    Polled,
    Settled,
)
from ..session.memory import Memory
from ..session.retry import Retry, is_away
from ..session.session import Session
from ..session.waking import until_lit
from ..transport.queue import TOGETHER, Place, Stage
from ..transport.wire import Wire
from .colors import KEY, SINGLE, TEMPERATURE, Colors

# After a scene's color temperature, and before its levels, which may be the night's.
_PLACE = Place(Stage.OTHER - 1, TOGETHER)
_BEFORE_WAKING = Place(Stage.WAKE - 1)


class NightVision:
    """Owns the wish for a red picture. The listener hears of its changes as `KEY`."""

    def __init__(self, session: Session, memory: Memory, backlight: Backlight) -> None:
        self._session = session
        self._memory = memory
        self._backlight = backlight
        self._colors = Colors(session, memory)
        self._due = True  # The board may not be as it should.
        self._after_fade = False
        self._was_reset = False
        self._working = False
        self._retry = Retry(session, "The day's colors are not back", self._start)
        events = session.events
        events.subscribe(Chosen, self._chosen)
        events.subscribe(Heard, self._heard)
        events.subscribe(Settled, self._settled)
        events.subscribe(Polled, self._polled)
        events.subscribe(Listening, lambda _: self._start())
        events.subscribe(Overwriting, self._overwriting)

    @property
    def exists(self) -> bool:
        """Tell whether this monitor can be really red."""
        return bool(self.sources)

    @property
    def sources(self) -> tuple[str, ...]:
        """Return the commands that it works with, which are worth polling."""
        return self._colors.sources

    @property
    def is_on(self) -> bool:
        """Tell whether the picture is red, or will be when the monitor listens."""
        return self._memory.red or self._colors.are_stored or self._colors.single_red

    @property
    def day(self) -> dict[str, Value]:
        """Return the day's settings, where the board holds the night's just now."""
        return self._colors.day

    @property
    def occupied(self) -> tuple[str, ...]:
        """Return the settings that must not be written, or the red would be gone."""
        return self.sources if self._memory.red or self._colors.are_stored else ()

    def replace_day(self, values: Mapping[str, Value]) -> bool:
        """Take other colors to come back to. False if some of them are not known."""
        if replaced := self._colors.replace_day(values):
            self._session.events.publish(Changed(KEY))
        return replaced

    async def set(self, *, on: bool) -> None:
        """Make it red, or bring the day's colors back.

        That waits for a monitor that does not listen in standby. The day's colors
        also wait for the end of a fade down, since they are the brighter ones.
        """
        if not self.exists:
            raise InvalidInputError("unsupported", setting=KEY)
        was_on = self._memory.red
        if not self._wish(on=on):
            return
        if on and self._session.power.standby:
            # If it does not listen, or refuses, the usual way finds that out.
            with suppress(DigitalViewError):
                await self._session.run(KEY, self._work, place=_BEFORE_WAKING)
        try:
            await self._pursue_or_put_off()
        except DigitalViewError:
            self._memory.red &= was_on
            self._session.announce(KEY)
            raise

    async def _pursue_or_put_off(self) -> None:
        try:
            await self._pursue()
        except DigitalViewError as error:
            if not (self._session.power.standby and is_away(error)):
                raise
            if self._memory.red:
                # On waking, nobody would be there to hear that the disk is full.
                await self._session.save_memory()

    def want(self, *, on: bool) -> None:
        """Do the same in the background, and when the monitor is there."""
        if self._wish(on=on) and self._session.presence.steady:
            self._start()

    def _wish(self, *, on: bool) -> bool:
        """Take note of a wish, and tell whether there is something to do."""
        if not (on or self.is_on):
            return False
        self._memory.red = on
        self._after_fade, self._due = False, True
        self._session.events.publish(Changed(KEY))
        return True

    def _start(self) -> None:
        if self._working or self._after_fade:
            self._due = True
        elif self._memory.red or self._colors.are_stored:
            self._session.tasks.start(self._see_to_it())
        else:
            self._due = self._was_reset = False

    async def _see_to_it(self) -> None:
        await until_lit(self._session)
        await self._pursue_unattended()

    async def _pursue_unattended(self) -> None:
        on = self._memory.red
        try:
            await self._pursue()
        except DigitalViewError as error:
            if on and not is_away(error):
                self._session.warn("Night vision was given up", error)

    async def _pursue(self) -> None:
        on, self._due = self._memory.red, False
        try:
            await self._session.run(KEY, self._work, place=_PLACE, merge=KEY)
        except DigitalViewError as error:
            if on and not is_away(error):
                self._memory.red = False  # Half-way is neither red nor the day's.
                with suppress(DigitalViewError):
                    await self._pursue()
            else:
                self._retry.ended(error)
            raise
        self._retry.ended(None)

    async def _work(self, wire: Wire) -> None:
        self._working = True
        try:
            await self._colors.check_owner(wire)
            if self._was_reset and not await self._colors.are_red(wire):
                self._give_way()
            self._was_reset = False
            if self._memory.red:
                await self._colors.redden(wire)
            elif self._backlight.is_fading_down:
                self._after_fade = True
            else:
                await self._colors.restore(wire)
        finally:
            self._working = False
            self._session.events.publish(Changed(KEY))

    def _give_way(self) -> None:
        self._memory.red = False
        self._colors.forget()

    def _chosen(self, chosen: Chosen) -> None:
        # It queues now, to be sorted among a scene's commands. Once the change is
        # heard, the scene's zeros would go first, and be stored as the day's colors.
        is_temperature = chosen.key == TEMPERATURE and TEMPERATURE in self.sources
        if is_temperature and self._memory.red:
            self._session.tasks.start(self._pursue_unattended())

    def _heard(self, heard: Heard) -> None:
        """Follow a person's choice. After an outage, the board has only forgotten."""
        colors = self._colors
        changed = heard.before not in (None, heard.value)
        chosen = heard.ours or (changed and self._session.presence.steady)
        if self._working or not (colors.are_stored and chosen):
            return
        if heard.key == INPUT.key:
            self._start()  # It may have colors of its own.
        elif heard.key == TEMPERATURE and TEMPERATURE in colors.sources:
            colors.temperature_chosen(heard.value)
            self._start()
        elif heard.key == SINGLE and SINGLE in colors.sources and not colors.single_red:
            self._give_way()

    def _settled(self, _: Settled) -> None:
        self._due |= not self._session.presence.steady
        if self._after_fade and not self._backlight.is_fading_down:
            self._after_fade = False
            self._session.tasks.start(self._see_to_it())

    def _polled(self, _: Polled) -> None:
        if self._due:
            self._start()

    def _overwriting(self, _: Overwriting) -> None:
        self._due, self._was_reset = True, self.is_on
