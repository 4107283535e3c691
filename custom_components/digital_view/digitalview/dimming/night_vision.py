"""Night vision: a red layer over the owner's colors, which stay in `DayColors`."""

from collections.abc import Callable
from contextlib import suppress

from ..backlight.backlight import Backlight
from ..errors import DigitalViewError, InvalidInputError
from ..session.day_colors import BLUE, GREEN, INPUT, NIGHT, RED, SINGLE, TEMPERATURE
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
from .colors import KEY, Colors

# After a scene's input and color temperature, and before its levels.
_IN_A_SCENE = Place(Stage.OTHER - 1, TOGETHER)
_AT_ONCE = Place(Stage.OTHER - 1)
_BEFORE_WAKING = Place(Stage.WAKE - 1)


class NightVision:
    """Keeps the picture red while that is wished. The listener hears of it as `KEY`."""

    def __init__(self, session: Session, memory: Memory, backlight: Backlight) -> None:
        self._session = session
        self._memory = memory
        self._backlight = backlight
        self._day = session.day_colors
        self._colors = Colors(session, memory)
        self._due = True  # The board may not be as it should.
        self._was_away = True
        self._was_reset = False
        self._changed: set[str] = set()  # At the monitor, since the last look.
        self._lifting = False  # Also a red that we have no record of is to go.
        self._after_dimming = False
        self._working = False
        self._retry = Retry(session, self._warn, self._start)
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
        return bool(self._colors.keys)

    @property
    def sources(self) -> tuple[str, ...]:
        """Return the commands that it works with, which are worth polling."""
        return (*self._colors.selectors, *self._colors.keys)

    @property
    def is_on(self) -> bool:
        """Tell whether the picture is red, or will be when the monitor listens."""
        if self._session.power.standby and (self._lifting or self._day.records):
            return self._memory.red
        return self.is_layered or self._colors.are_red

    @property
    def is_layered(self) -> bool:
        """Tell whether we have made it red, or are about to."""
        return bool(self._day.records) or (self._memory.red and self.exists)

    async def shows_red(self, wire: Wire) -> bool:
        """Read whether the picture is red, also if another program has made it so."""
        await self._session.client.read_all(wire, list(self._colors.keys))
        return self._colors.are_red

    def on_colors_lost(self, function: Callable[[], None]) -> None:
        """Call a function whenever neutral colors have to stand in for the day's."""
        self._colors.on_lost.append(function)

    async def set(self, *, on: bool) -> None:
        """Make it red, or bring the day's colors back.

        That waits for a monitor that does not listen in standby. The day's colors
        also wait for the end of a fade down, since they are the brighter ones.
        """
        if not self.exists:
            raise InvalidInputError("unsupported", setting=KEY)
        memory, was_on = self._memory, self._memory.red
        memory.red_chosen = on and (memory.red_chosen or not was_on)
        if not self._wish(on=on):
            return
        if on and self._session.power.standby:
            # If it does not listen, or refuses, the usual way finds that out.
            with suppress(DigitalViewError):
                await self._session.run(KEY, self._work, place=_BEFORE_WAKING)
        try:
            await self._apply_now_or_on_waking()
        except DigitalViewError as error:
            # A failed command does not land later, but colors half restored must.
            memory.red = was_on if is_away(error) else memory.red and was_on
            self._session.announce(KEY)
            raise

    def follow_night(self, *, red: bool, night: bool) -> None:
        """Follow day and night at their turn. A person's choice lasts until then."""
        memory = self._memory
        if red == memory.red_for_night or not self.exists:
            return
        # Turning the option off at night takes away only the red that it has brought.
        stays = night and memory.red_chosen
        memory.red_for_night, memory.red_chosen = red, stays
        if not stays and self._wish(on=red) and self._session.presence.steady:
            self._start()

    def set_later(self, *, on: bool) -> None:
        """Do what `set` does, but when the monitor answers, and without waiting."""
        if not self.exists:
            return
        self._memory.red_chosen = on
        if self._wish(on=on) and self._session.presence.steady:
            self._start()

    def start_afresh(self) -> None:
        """Let the night turn it on again, although a person has turned it off."""
        self._memory.red_for_night &= self.is_on

    async def _apply_now_or_on_waking(self) -> None:
        try:
            await self._apply(_IN_A_SCENE)
        except DigitalViewError as error:
            if not (self._session.power.standby and is_away(error)):
                raise
            if self._memory.red:
                # On waking, nobody would be there to hear that the disk is full.
                await self._session.save_memory()

    def _wish(self, *, on: bool) -> bool:
        """Take note of a wish, and tell whether there is something to do."""
        if not (on or self.is_on or self._day.records):
            return False
        self._memory.red, self._lifting = on, not on
        self._after_dimming, self._due = False, True
        self._session.events.publish(Changed(KEY))
        return True

    def _start(self) -> None:
        if self._working or self._after_dimming:
            self._due = True
        elif self.is_layered or self._lifting:
            self._session.tasks.start(self._apply_when_lit())
        else:
            self._due = self._was_reset = False

    async def _apply_when_lit(self) -> None:
        await until_lit(self._session)
        await self._apply_unasked(_AT_ONCE)

    async def _apply_unasked(self, place: Place) -> None:
        on = self._memory.red
        try:
            await self._apply(place)
        except DigitalViewError as error:
            if on and not self._memory.red:
                self._session.warn("Night vision was given up", error)

    async def _apply(self, place: Place) -> None:
        on, self._due = self._memory.red, False
        try:
            await self._session.run(KEY, self._work, place=place, merge=(KEY, place))
        except DigitalViewError as error:
            if on and not is_away(error) and not self._session.power.is_warming_up():
                self._memory.red = False  # Half-way is neither red nor the day's.
                with suppress(DigitalViewError):
                    await self._apply(place)
            else:
                self._retry.ended(error)
            raise
        self._retry.ended(None)

    async def _work(self, wire: Wire) -> None:
        """Look at the board, and write whatever differs from the wish."""
        memory, colors = self._memory, self._colors
        self._working = True
        try:
            if not memory.day_input:  # Otherwise a restore has stopped half-way.
                await self._look(wire)
            if memory.red:
                await colors.select(wire, INPUT, memory.day_input)
                memory.day_input = ""
                if not colors.are_red:  # Otherwise white would show for a moment.
                    await colors.select(wire, TEMPERATURE, memory.day_temperature)
                await colors.redden(wire)
            elif self._backlight.is_on_its_way_down:
                self._after_dimming = True
            elif self._day.records or self._lifting:
                await colors.restore(wire)
                self._lifting = False
        finally:
            self._working = False
            self._changed.clear()
            for key in (KEY, *self.sources):
                self._session.events.publish(Changed(key))

    async def _look(self, wire: Wire) -> None:
        """Read the colors, and tell a person's changes from a power cut's."""
        memory, colors, day = self._memory, self._colors, self._day
        await colors.read(wire)
        if (memory.colors_in_doubt or self._was_reset) and not colors.are_red:
            # They are another board's, or the owner has asked for the factory's.
            day.drop(*day.records)
        changed, lost = self._changed, self._was_away
        if day.records and not lost and changed and not colors.are_red:
            outside = self._backlight.difference.outside
            both = {GREEN, BLUE} <= changed and changed.isdisjoint(colors.selectors)
            lost = both or await outside.were_settings_lost(wire)
            if lost and self._backlight.exists and self._backlight.assumed:
                outside.expect()  # Its level cannot show that it was lost too.
        # The color temperature is part of the day's picture, which outlasts a cut.
        covered = day.find(colors.here._replace(temperature=memory.day_temperature))
        if not day.records or (covered is None if lost else TEMPERATURE in changed):
            memory.day_temperature = colors.here.temperature
        if changed == {RED} and not lost:
            day.note(RED, self._session.values.get(RED))
        undone = lost or memory.keeping
        if changed == {SINGLE} and not (undone or colors.are_red) and day.records:
            memory.red = False  # The monitor's own menu has turned it off.
            day.note(SINGLE, self._session.values.get(SINGLE))
        memory.colors_in_doubt = self._was_reset = self._was_away = False

    def _warn(self, error: DigitalViewError, failures: int) -> None:
        if failures == Retry.LASTING:
            self._session.warn("The day's colors are not back", error)

    def _chosen(self, chosen: Chosen) -> None:
        # It queues now, to be sorted among a scene's commands. Otherwise the scene's
        # color levels could go first, and show before they are covered.
        if self._memory.red and chosen.key in self._colors.selectors:
            self._session.tasks.start(self._apply_unasked(_IN_A_SCENE))

    def _heard(self, heard: Heard) -> None:
        key, value = heard.key, heard.value
        if not self._day.records or key not in self.sources:
            return
        if heard.ours and not self._working:
            if key == INPUT:
                self._changed.add(key)
            else:
                self._day.note(key, value)
            if key != RED:
                self._start()
        elif not heard.ours and heard.before not in (None, value):
            self._changed.add(key)
            at_night = value in NIGHT.get(key, ())
            if not (self._working or at_night) and self._session.presence.steady:
                self._start()

    def _settled(self, _: Settled) -> None:
        if not self._session.presence.steady:
            self._due = self._was_away = True
        if self._after_dimming and not self._backlight.is_on_its_way_down:
            self._after_dimming = False
            self._start()

    def _polled(self, _: Polled) -> None:
        if self._due:
            self._start()
        elif self._day.records:
            self._was_away = False
            # A short cut may show only in the colors, so each round reads one.
            self._session.schedule.read_again(self._colors.keys[-1:])

    def _overwriting(self, _: Overwriting) -> None:
        self._was_reset = self.is_layered
        self._start()
