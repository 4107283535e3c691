"""Automatic dimming: the level that the daylight calls for, and when to move to it."""

from abc import ABC, abstractmethod
import asyncio

from ..backlight.backlight import fine_percent
from ..errors import InvalidInputError
from ..protocol.scale import to_lightness, to_luminance
from ..session.memory import Memory
from ..session.preferences import Preferences
from ..session.tasks import Tasks
from ..wishes import Reason
from .daylight import Daylight, Sun
from .lux_filter import LuxFilter

KEY = "automatic_dimming"

_TICK = 5.0  # Seconds between two looks at the light.
# A twilight has about this many writes. Near the dark the eye would see such a
# step, so a ratio limits it too.
_STEPS = 64
_RATIO = 1.15


class AutomaticDimming(ABC):
    """Keeps `automatic_level` in the wishes up to date, and ends holds at their time.

    It does nothing before `start`. A monitor and a group each have their subclass.
    The listener hears of its changes as `KEY`.
    """

    def __init__(self, memory: Memory, preferences: Preferences, tasks: Tasks) -> None:
        self._wishes = memory
        self._preferences = preferences
        self._tasks = tasks
        self._clock = asyncio.get_running_loop().time
        lux = preferences.lux
        self._sensor = LuxFilter(*lux, self._clock) if lux else None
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
        wishes = self._wishes
        by_group = wishes.group and wishes.group["reason"] == Reason.HELD
        return self.is_on and (wishes.held is not None or bool(by_group))

    @property
    def levels(self) -> dict[str, float]:
        """Return `day_level` and `night_level`, in percent."""
        wishes = self._wishes
        return {"day_level": wishes.day_level, "night_level": wishes.night_level}

    def start(self, sun: Sun) -> None:
        """Say where the sun is, and go on as it was left."""
        wishes = self._wishes
        self._daylight = Daylight(wishes, sun, self._sensor, self._clock)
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
        if self._daylight is None or not self._has_backlight:
            raise InvalidInputError("unsupported", setting=KEY)
        if not wishes.automatic:
            wishes.start_dimming()
            self._daylight.start_afresh()
            self._switched_on()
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
            if not wishes.group_dims:
                wishes.end_hold()
        self._review()

    def resume(self) -> None:
        """End a person's hold, against this or against a schedule."""
        self._resuming()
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

    @property
    @abstractmethod
    def is_sparing(self) -> bool:
        """Tell whether a new level would be written, though the budget is spent."""

    @property
    @abstractmethod
    def _has_backlight(self) -> bool: ...

    @abstractmethod
    def _switched_on(self) -> None: ...

    @abstractmethod
    def _resuming(self) -> None: ...

    @abstractmethod
    def _follow(self, *, at_once: bool) -> None:
        """Have the screen follow the wishes, and the listener hear of them."""

    @property
    def _is_running(self) -> bool:
        # Red that came with the night ends with it, also if the switch is off by then.
        wished = self._wishes.automatic or self._wishes.red_for_night
        return wished and self._daylight is not None and self._has_backlight

    @property
    def _red(self) -> bool | None:
        """Tell whether the night calls for red. None leaves that as it is."""
        red = bool(self._wishes.night) and self._preferences.red_at_night
        return red if self._is_running and (self.is_on or not red) else None

    def _review(self, *, at_once: bool = False, announce: bool = True) -> None:
        before = self._outward
        if self._daylight and self._is_running:
            self._look(self._daylight)
            self._ticking = self._ticking or self._tasks.repeat(
                _TICK, lambda: self._review(announce=False)
            )
        elif self._ticking:
            self._ticking.cancel()
            self._ticking = None
        if announce or self._outward != before:
            self._follow(at_once=at_once)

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
        if not wishes.group_dims:
            wishes.follow_daylight(level, night=wishes.night, was_night=was_night)
        if had_hold != wishes.held or self._is_due(share):
            self._followed, wishes.automatic_level = share, level

    def _is_due(self, share: float) -> bool:
        """Tell whether the daylight has moved far enough to be worth a write."""
        if (followed := self._followed) is None or share == followed:
            return followed is None
        needed = (share < followed) == self._wishes.night
        if not needed and self.is_sparing:
            return False
        less, more = sorted(map(self._level_for, (followed, share)))
        far = abs(share - followed) * _STEPS >= 1 or more >= less * _RATIO
        return far or share in (0, 1)

    def _level_for(self, share: float) -> float:
        """Return the level for a share of daylight, in even steps to the eye."""
        night, day = self._wishes.night_level / 100, self._wishes.day_level / 100
        if share in (0, 1):
            return day if share else night
        low, high = self._to_the_eye(night), self._to_the_eye(day)
        seen = low + (high - low) * share
        return seen if self._preferences.perceptual else to_luminance(seen)

    def _to_the_eye(self, level: float) -> float:
        return level if self._preferences.perceptual else to_lightness(level)
