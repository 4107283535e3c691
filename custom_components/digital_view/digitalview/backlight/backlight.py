"""The backlight as people use it: on and off, remembered levels, and giving way."""

from collections.abc import Callable

from ..errors import DigitalViewError, InvalidInputError
from ..protocol import commands as c
from ..protocol.grammar import Range, Value, whole_number
from ..protocol.scale import in_parts
from ..session.session import Session
from .driver import FINEST, Dimmer
from .fade import MAX_FADE, WRITE_GAP
from .hardware import KEY, SWITCH, Lamp


class Backlight:
    """One monitor's backlight. Levels are whole `parts` of full: 100, or 255."""

    def __init__(self, session: Session, is_steady: Callable[[], bool]) -> None:
        self._session = session
        self._memory = session.memory
        self._is_steady = is_steady
        self._lamp = Lamp(session)
        self._dimmer = Dimmer(session, self._lamp)
        self._wanted: tuple[float, int] | None = None  # Asked for, and still waiting.
        lamp, memory = self._lamp, self._memory
        if lamp.exists and self.assumed and memory.lit is not None:
            off = lamp.level.limits.low
            step = lamp.scale.step(memory.level or 1.0) if memory.lit else off
            session.values[lamp.level.key] = step

    @property
    def exists(self) -> bool:
        """Tell whether the board can set a backlight level."""
        return self._lamp.exists

    @property
    def keys(self) -> set[str]:
        """Return the commands that its state depends on."""
        keys = {self._lamp.level.key, SWITCH, c.POWER.key}
        return keys & self._session.commands.keys()

    @property
    def level_key(self) -> str:
        """Return the command that sets its level."""
        return self._lamp.level.key

    @property
    def assumed(self) -> bool:
        """Tell whether its state is only what we last sent."""
        return not self._lamp.level.readable

    @property
    def is_on(self) -> bool | None:
        """Tell whether it gives light, or None if that is not known."""
        level = self.level()
        return None if level is None else level > 0

    def level(self, parts: int = 100) -> int | None:
        """Return the level. It is zero when off, and only then."""
        share = self._dimmer.share
        return None if share is None else in_parts(share, parts)

    async def turn_on(
        self, level: float | None = None, *, parts: int = 100, fade: float = 0.0
    ) -> None:
        """Light it, at a level or at the one before off. A fade returns at once."""
        if level is not None and not whole_number(KEY, level, Range(0, parts)):
            await self.turn_off(fade=fade)
            return
        fade = self._begin(fade)
        if level is not None:
            self._memory.overridden = True
            self._wanted = (level / parts, parts)
        wanted = self._wanted
        try:
            if (wanted and fade) or await self._dimmer.power_settled():
                await self._light(wanted, fade)
        finally:
            if self._wanted is wanted:
                self._wanted = None

    async def turn_off(self, *, fade: float = 0.0) -> None:
        """Turn it off. A fade returns at once."""
        fade, self._wanted = self._begin(fade), None
        if fade:
            self._dimmer.fade(0.0, FINEST, fade)
        elif await self._dimmer.power_settled():
            await self._dimmer.darken()

    async def adjust(self, share: float, *, fade: float = 0.0) -> None:
        """Change the level without ever lighting it. While off, keep it for later."""
        memory, dimmer = self._memory, self._dimmer
        fade = self._checked(fade)
        # A level that cannot be read has to be sent once to be known.
        lit = self.is_on or (self.is_on is None and self.assumed)
        if not lit or dimmer.fade_to == 0:
            memory.level = share
            if memory.standby and self._lamp.share:
                await dimmer.preset(share, 100)
        elif dimmer.fade_to != share:
            dimmer.stop()
            if fade and dimmer.share not in (None, share):
                dimmer.fade(share, 100, fade)
            else:
                await dimmer.adjust(share, 100)

    def stop(self, *, for_good: bool = False) -> None:
        """End the fade. `for_good` also drops a command that is waiting to light it."""
        if for_good:
            self._dimmer.supersede()
        else:
            self._dimmer.stop()

    def take_over(self) -> None:
        """End the fade for a person who changes the level by other means."""
        self._dimmer.stop()
        self._dimmer.midway, self._memory.overridden = False, True

    async def close(self) -> None:
        """End the fade, and wait until it is gone."""
        await self._dimmer.close()

    async def reapply(self) -> None:
        """Put back what a power cut may have lost, if the owner wants that."""
        memory, dimmer = self._memory, self._dimmer
        wanted = self.exists and self._session.preferences.reapply
        if not wanted or memory.lit is None or memory.standby:
            return
        dimmer.stop()
        try:
            if memory.lit:
                await dimmer.light(memory.level or 1.0, FINEST)
            else:
                await dimmer.darken()
        except DigitalViewError as error:
            dimmer.warn("The backlight was not restored after a power cut", error)

    def moved(self, key: str, before: Value, now: Value) -> None:
        """Yield to a change that was made at the monitor."""
        lamp = self._lamp
        if not lamp.exists or before is None or key not in self.keys:
            return
        if key != lamp.level.key:
            if not now:  # Turning on may be our own doing.
                self._dimmer.stop()
        elif now == lamp.last_sent:
            pass  # Our own write, whose acknowledge was lost.
        elif lamp.glows(now):
            self._dimmer.stop()
            self._dimmer.midway, lamp.last_sent = False, None
            self._memory.overridden |= lamp.glows(before) and self._is_steady()
        elif self._session.values.get(SWITCH) is not False:
            # While switched off, a 12-bit board reads as dark whatever it holds.
            self._dimmer.stop()

    def remember(self) -> None:
        """Keep the level that it is lit at, to come back to."""
        memory = self._memory
        if not self.exists or memory.standby or (share := self._lamp.share) is None:
            return
        if share and memory.lit is False:
            memory.idle = False
        memory.lit = share > 0
        if share and not self._dimmer.midway:
            memory.level = share

    def _checked(self, fade: float) -> float:
        if not self.exists:
            raise InvalidInputError("unsupported", setting=KEY)
        if not 0 <= fade <= MAX_FADE:
            raise InvalidInputError(
                "out_of_range", setting="fade", low=0, high=int(MAX_FADE)
            )
        return fade if self._session.preferences.fades and fade > WRITE_GAP else 0.0

    def _begin(self, fade: float) -> float:
        fade = self._checked(fade)
        self._dimmer.supersede()
        self._memory.idle = False
        return fade

    async def _light(self, wanted: tuple[float, int] | None, fade: float) -> None:
        dimmer, level = self._dimmer, self._memory.level
        board_knows_best = level is None or (dimmer.share and not dimmer.midway)
        share, parts = wanted or (level or 1.0, FINEST)
        if not wanted and board_knows_best and not self.assumed:
            await dimmer.light_as_held()
        elif fade:
            dimmer.fade(share, parts, fade, may_light=True)
        else:
            await dimmer.light(share, parts)
