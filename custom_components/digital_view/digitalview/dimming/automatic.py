"""Automatic dimming: which level the backlight should have now, and when to move."""

import asyncio

from ..backlight.backlight import Backlight, fine_percent
from ..backlight.fade import WRITE_GAP
from ..errors import InvalidInputError
from ..protocol.scale import to_lightness, to_luminance
from ..session.events import Changed, Dimmed
from ..session.memory import Memory
from ..session.session import Session
from .daylight import Daylight, Sun
from .hold import Hold
from .lux_filter import LuxFilter
from .night_vision import NightVision
from .thrift import Thrift

KEY = "automatic_dimming"

_TICK = 5.0  # Seconds between two looks at the light.
# A twilight has about this many writes. Near the dark the eye would see such a
# step, so a ratio limits it too.
_STEPS = 64
_RATIO = 1.15


class AutomaticDimming:
    """Owns the switch and the two levels, and tells the backlight's `Keeper`.

    It does nothing before `start`. The listener hears of its changes as `KEY`.
    """

    def __init__(
        self,
        session: Session,
        memory: Memory,
        backlight: Backlight,
        night_vision: NightVision,
    ) -> None:
        self._session = session
        self._memory = memory
        self._backlight = backlight
        self._keeper = backlight.keeper
        self._night_vision = night_vision
        lux = session.preferences.lux
        self._sensor = LuxFilter(*lux, session.time) if lux else None
        self._hold = Hold(memory)
        self._thrift = Thrift(session.time)
        self._daylight: Daylight | None = None
        self._followed: float | None = None  # The daylight that the level is for.
        self._ticking: asyncio.Task[None] | None = None
        session.events.subscribe(Dimmed, self._dimmed)

    @property
    def is_on(self) -> bool:
        """Tell whether the backlight follows the light."""
        return self._memory.automatic

    @property
    def held(self) -> bool:
        """Tell whether a person's level stands."""
        return self._hold.level is not None

    @property
    def levels(self) -> dict[str, float]:
        """Return `day_level` and `night_level`, in percent."""
        memory = self._memory
        return {"day_level": memory.day_level, "night_level": memory.night_level}

    def start(self, sun: Sun) -> None:
        """Say where the sun is, and go on as it was left."""
        self._daylight = daylight = Daylight(self._memory, sun, self._sensor)
        if self.is_on and self._backlight.exists:
            if self.held and daylight.has_dawned(self._hold.since):
                self._hold.end()
            self._run(daylight)
            self._review(daylight, at_once=True)

    def note_lux(self, lux: float | None) -> None:
        """Take the light sensor's reading, or None when it has none."""
        if self._sensor:
            self._sensor.note(lux)

    def turn_on(self) -> None:
        """Follow the light. If it does already, end a person's hold."""
        memory, daylight = self._memory, self._daylight
        if daylight is None or not self._backlight.exists:
            raise InvalidInputError("unsupported", setting=KEY)
        if self._ticking is None:
            memory.automatic = True
            memory.red_for_night &= self._night_vision.is_on
            daylight.start_afresh()
            self._run(daylight)
        self._hold.end()
        self._followed = None
        self._review(daylight)
        self._session.announce(KEY)

    def turn_off(self) -> None:
        """Leave level and colors as they are, since nobody should be dazzled."""
        self._memory.automatic = False
        self._hold.end()
        self._keeper.let_go()
        if self._ticking:
            self._ticking.cancel()
            self._ticking = None
        self._session.announce(KEY)

    def set_level(self, name: str, percent: float) -> None:
        """Set `day_level` or `night_level`."""
        if name not in self.levels:
            raise InvalidInputError("unsupported", setting=name)
        levels = {**self.levels, name: fine_percent(name, percent)}
        self._memory.day_level, self._memory.night_level = levels.values()
        if self._ticking and self._daylight:
            self._followed = None
            self._review(self._daylight, at_once=True)
        self._session.announce(KEY)

    def _run(self, daylight: Daylight) -> None:
        def tick() -> None:
            before = self._outward
            self._review(daylight)
            if self._outward != before:
                self._session.announce(KEY)

        self._keeper.take_charge()
        if held := self._hold.level:
            self._keeper.accept(held)
        self._ticking = self._session.tasks.repeat(_TICK, tick)

    @property
    def _outward(self) -> tuple[object, ...]:
        """Return what has to be shown or stored when it changes."""
        memory = self._memory
        return self._keeper.level, memory.night, memory.held, memory.red_for_night

    def _look(self, daylight: Daylight) -> None:
        was_night = daylight.night
        daylight.look()
        if was_night and not daylight.night:
            self._hold.end()
        elif daylight.night and daylight.share is not None:
            self._hold.night_wants(self._level_for(daylight.share))

    def _review(self, daylight: Daylight, *, at_once: bool = False) -> None:
        self._look(daylight)
        share = daylight.share
        if not self.held and share is not None and self._is_due(share, daylight):
            self._followed = share
            self._move(self._level_for(share), at_once=at_once)
        memory, vision = self._memory, self._night_vision
        red = bool(daylight.night) and self._session.preferences.red_at_night
        # Only at the turn, so that a person's choice stands until the next.
        if red != memory.red_for_night and vision.exists:
            memory.red_for_night = red
            vision.want(on=red)

    def _is_due(self, share: float, daylight: Daylight) -> bool:
        """Tell whether the daylight has moved far enough to be worth a write."""
        if (followed := self._followed) is None or share == followed:
            return followed is None
        needed = (share < followed) == daylight.night
        if self._thrift.is_spent and self._keeper.would_write and not needed:
            return False
        less, more = sorted(map(self._level_for, (followed, share)))
        far = abs(share - followed) * _STEPS >= 1 or more >= less * _RATIO
        return far or share in (0, 1)

    def _move(self, level: float, *, at_once: bool) -> None:
        now = self._backlight.hardware.light
        distance = 0.0  # To fade over.
        if now and self._session.preferences.fades and not at_once:
            distance = abs(self._to_the_eye(level) - self._to_the_eye(now))
        writes = self._thrift.spend(distance) if self._keeper.would_write else 0
        self._keeper.keep(level, (writes + 0.5) * WRITE_GAP if writes > 1 else 0.0)

    def _level_for(self, share: float) -> float:
        """Return the level for a share of daylight, in even steps to the eye."""
        night, day = self._memory.night_level / 100, self._memory.day_level / 100
        if share in (0, 1):
            return day if share else night
        low, high = self._to_the_eye(night), self._to_the_eye(day)
        seen = low + (high - low) * share
        return seen if self._session.preferences.perceptual else to_luminance(seen)

    def _to_the_eye(self, level: float) -> float:
        return level if self._session.preferences.perceptual else to_lightness(level)

    def _dimmed(self, dimmed: Dimmed) -> None:
        if not (self._ticking and self._daylight):
            return
        if dimmed.by_person:
            self._look(self._daylight)  # Or a dawn of seconds ago would end the hold.
            self._hold.begin(dimmed.share, night=bool(self._daylight.night))
        elif not self._hold.moved_unseen(dimmed.share):
            self._keeper.look_again()
            return
        self._followed = None
        self._keeper.accept(dimmed.share)
        self._session.events.publish(Changed(KEY))
