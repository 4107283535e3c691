"""Automatic dimming: the level that the daylight calls for, and when to move to it."""

import asyncio

from ..backlight.backlight import Backlight, fine_percent
from ..backlight.fade import WRITE_GAP
from ..errors import InvalidInputError
from ..protocol.scale import to_lightness, to_luminance
from ..session.memory import Memory
from ..session.session import Session
from .daylight import Daylight, Sun
from .lux_filter import LuxFilter
from .night_vision import NightVision

KEY = "automatic_dimming"

_TICK = 5.0  # Seconds between two looks at the light.
# A twilight has about this many writes. Near the dark the eye would see such a
# step, so a ratio limits it too.
_STEPS = 64
_RATIO = 1.15


class AutomaticDimming:
    """Keeps `automatic_level` in the wishes up to date, and ends holds at their time.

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
        self._wishes = memory
        self._backlight = backlight
        self._night_vision = night_vision
        lux = session.preferences.lux
        self._sensor = LuxFilter(*lux, session.time) if lux else None
        self._daylight: Daylight | None = None
        self._followed: float | None = None  # The daylight that the level is for.
        self._ticking: asyncio.Task[None] | None = None
        # It applies again from `start`, until a light sensor has a reading.
        self._last_level, memory.automatic_level = memory.automatic_level, None

    @property
    def is_on(self) -> bool:
        """Tell whether the backlight follows the light."""
        return self._wishes.automatic

    @property
    def held(self) -> bool:
        """Tell whether a person's level stands against it."""
        return self.is_on and self._wishes.held is not None

    @property
    def levels(self) -> dict[str, float]:
        """Return `day_level` and `night_level`, in percent."""
        wishes = self._wishes
        return {"day_level": wishes.day_level, "night_level": wishes.night_level}

    def start(self, sun: Sun) -> None:
        """Say where the sun is, and go on as it was left."""
        wishes = self._wishes
        self._daylight = Daylight(wishes, sun, self._sensor, self._session.time)
        if self.is_on:
            wishes.automatic_level = self._last_level
            if self.held and self._daylight.has_dawned(wishes.held_at):
                wishes.end_hold()
        self._review(at_once=True)

    def note_lux(self, lux: float | None) -> None:
        """Take the light sensor's reading, or None when it has none."""
        if self._sensor:
            self._sensor.note(lux)

    def turn_on(self, *, keep_hold: bool = False) -> None:
        """Follow the light. If it does already, end a person's hold."""
        wishes = self._wishes
        if self._daylight is None or not self._backlight.exists:
            raise InvalidInputError("unsupported", setting=KEY)
        if not wishes.automatic:
            wishes.automatic = True
            self._night_vision.start_afresh()
            self._daylight.start_afresh()
            self._backlight.difference.resend_if_unreadable()
        if keep_hold:
            self._review()
        else:
            self.resume()

    def turn_off(self) -> None:
        """Leave level and colors as they are, since nobody should be dazzled."""
        wishes = self._wishes
        if wishes.automatic:
            wishes.automatic, wishes.automatic_level = False, None
            wishes.scheduled_until = 0.0  # A schedule takes over at its next call.
            wishes.end_hold()
        self._review()

    def resume(self) -> None:
        """End a person's hold, against this or against a schedule."""
        if self._wishes.held:
            self._session.budget.hold_ended()
        self._wishes.end_hold()
        self._followed = None
        self._review()

    def set_level(self, name: str, percent: float) -> None:
        """Set `day_level` or `night_level`."""
        if name not in self.levels:
            raise InvalidInputError("unsupported", setting=name)
        levels = {**self.levels, name: fine_percent(name, percent)}
        self._wishes.day_level, self._wishes.night_level = levels.values()
        self._followed = None
        applies = name == ("night_level" if self._wishes.night else "day_level")
        if applies and self.is_on and self._daylight and self._daylight.share is None:
            self._wishes.automatic_level = levels[name] / 100  # Until a reading comes.
        self._review(at_once=True)

    def _review(self, *, at_once: bool = False, announce: bool = True) -> None:
        wishes, daylight, loop = self._wishes, self._daylight, self._backlight.loop
        before = self._outward
        # Red that came with the night ends with it, also if the switch is off by then.
        running = self._backlight.exists and (wishes.automatic or wishes.red_for_night)
        if daylight and running:
            self._look(daylight)
            self._ticking = self._ticking or self._session.tasks.repeat(
                _TICK, lambda: self._review(announce=False)
            )
        elif self._ticking:
            self._ticking.cancel()
            self._ticking = None
        if announce or self._outward != before:
            loop.wishes_changed(
                0.0 if at_once else self._fade_to(self._backlight.difference.light)
            )
            if daylight and running:
                self._follow_night()
            self._session.announce(KEY)

    @property
    def _outward(self) -> tuple[object, ...]:
        """Return what has to be followed, shown or stored when it changes."""
        wishes = self._wishes
        return wishes.automatic_level, wishes.by_sensor, wishes.night, wishes.held

    def _look(self, daylight: Daylight) -> None:
        wishes, was_night = self._wishes, self._wishes.night
        daylight.look()
        if not wishes.automatic or (share := daylight.share) is None:
            return
        level, had_hold = self._level_for(share), wishes.held
        # A hold from the day ends at night, as soon as it is not the darker level.
        outshines = wishes.held_by_day and (wishes.held or 0.0) >= level
        if outshines if wishes.night else was_night:
            wishes.end_hold()
        if had_hold != wishes.held or self._is_due(share):
            self._followed, wishes.automatic_level = share, level

    def _follow_night(self) -> None:
        red = bool(self._wishes.night) and self._session.preferences.red_at_night
        if self._wishes.automatic or not red:
            self._night_vision.follow_night(red=red, night=bool(self._wishes.night))

    def _is_due(self, share: float) -> bool:
        """Tell whether the daylight has moved far enough to be worth a write."""
        if (followed := self._followed) is None or share == followed:
            return followed is None
        needed = (share < followed) == self._wishes.night
        if self._session.budget.is_spent and self._would_write and not needed:
            return False
        less, more = sorted(map(self._level_for, (followed, share)))
        far = abs(share - followed) * _STEPS >= 1 or more >= less * _RATIO
        return far or share in (0, 1)

    @property
    def _would_write(self) -> bool:
        wishes, session = self._wishes, self._session
        hears = session.presence.reachable and bool(session.power.listens)
        return hears and wishes.lit is not False and wishes.held is None

    def _fade_to(self, level: float | None) -> float:
        """Return the seconds of a fade that the write budget allows."""
        now = self._backlight.hardware.light if self._backlight.exists else None
        if not (now and level and self._session.preferences.fades):
            return 0.0
        distance = abs(self._to_the_eye(level) - self._to_the_eye(now))
        writes = self._session.budget.writes_for(distance)
        return (writes + 0.5) * WRITE_GAP if writes > 1 else 0.0

    def _level_for(self, share: float) -> float:
        """Return the level for a share of daylight, in even steps to the eye."""
        night, day = self._wishes.night_level / 100, self._wishes.day_level / 100
        if share in (0, 1):
            return day if share else night
        low, high = self._to_the_eye(night), self._to_the_eye(day)
        seen = low + (high - low) * share
        return seen if self._session.preferences.perceptual else to_luminance(seen)

    def _to_the_eye(self, level: float) -> float:
        return level if self._session.preferences.perceptual else to_lightness(level)
