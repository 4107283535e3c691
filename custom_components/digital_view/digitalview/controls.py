"""The calls that a monitor and a group both take. They hold no state.

Each reads its host's `Status`, or checks its input and makes an event of it.
"""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from copy import copy
from typing import Generic, Self, TypeVar, overload

from .errors import DigitalViewError, InvalidInputError, PortError, SilentError, is_away
from .feature import BACKLIGHT, Feature, in_parts_of
from .frozen import Map
from .keys import MeasureKey, NumberKey, SwitchKey, TextKey
from .monitor.host import Host
from .policy import events as e
from .policy.apply import Event
from .policy.daylight import Sun
from .policy.memory import Memory
from .policy.wishes import (
    FINEST_PERCENT,
    INPUT,
    MAX_FADE,
    NIGHT_VISION,
    POWER,
    TEXT,
    WRITE_GAP,
    Hours,
    Message,
    TemporaryShow,
)
from .protocol.grammar import Range, Value, whole_number
from .protocol.scale import in_parts, with_tenths
from .status import DIMMING, NOBODY, Caller, Status, Why
from .text import fit

SHOW_SECONDS, LONGEST_SHOW = 30.0, 3600.0

_H = TypeVar("_H", bound=Host)
_BYTE = 255
# The monitor as a whole cannot be reached, which is no fault of an automation's. This
# is less than `is_away`: a caller is still told of standby and of a wrong board.
_UNREACHABLE = (SilentError, PortError)


def fine_percent(name: str, value: Value | float) -> float:
    """Return a level for an automation, to a tenth, or raise `InvalidInputError`."""
    if isinstance(value, bool | str | None) or not FINEST_PERCENT <= value <= 100:
        raise InvalidInputError("invalid_percent", setting=name, low=FINEST_PERCENT)
    return round(float(value), 1)


def check_fade(fade: float) -> None:
    """Raise `InvalidInputError` unless a fade can take so many seconds."""
    if not 0 <= fade <= MAX_FADE:
        raise InvalidInputError(
            "out_of_range", setting="fade", low=0, high=int(MAX_FADE)
        )


# The eye sees the ratio of two levels, and not their difference.
DIM_RATIOS = {"small": 1.35, "normal": 1.7, "large": 3.0}
_FIRST_GLOW = 5  # Percent, for "brighter" on a dark screen.
_KNOB_PAUSE = 2.0  # Seconds. Steps that are closer are one turn of a knob.


class Face(Generic[_H]):
    """Some calls of one caller."""

    def __init__(self, host: _H, caller: Caller = NOBODY) -> None:
        self.host = host
        self.caller = caller

    @property
    def status(self) -> Status:
        """Return all that can be shown, as of now."""
        return self.host.status

    async def _call(self, name: str, *events: Event, lasts: bool = False) -> bool:
        return await self.host.call(name, *events, caller=self.caller, lasts=lasts)

    def _post(self, *events: Event) -> None:
        self.host.post(*events, caller=self.caller)


class Controls(Face[_H], ABC):
    """A screen's features by key, in percent, steps, labels or booleans."""

    def called_by(self, caller: Caller) -> Self:
        """Return the same screen, with all its calls made as someone's."""
        other = copy(self)
        other.caller = caller
        return other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Controls) and other.host is self.host

    def __hash__(self) -> int:
        return id(self.host)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Finish a fade, and end what runs in the background. The link stays open."""
        await self.host.close()

    @property
    def memory(self) -> Memory:
        """Return what cannot be asked of it."""
        return self.host.memory

    @property
    def backlight(self) -> "Backlight":
        """Return the dimmer."""
        return Backlight(self.host, self.caller, self._read_level)

    @property
    def dimming(self) -> "Dimming":
        """Return automatic dimming."""
        return Dimming(self.host, self.caller)

    @property
    def night_vision(self) -> "NightVision":
        """Return the red picture."""
        return NightVision(self.host, self.caller)

    @property
    def temporary(self) -> "Temporary":
        """Return what shows something for a while."""
        return Temporary(self.host, self.caller)

    @property
    def keys(self) -> list[str]:
        """Return all that `get`, `set` or `press` takes."""
        return self.status.keys

    @property
    def answering(self) -> bool:
        """Tell whether the screen answers polls."""
        return self.status.answering

    @property
    def asleep(self) -> bool:
        """Tell whether the screen is in standby, where silence is no fault."""
        return self.status.asleep

    @property
    def reachable(self) -> bool:
        """Tell whether the screen is answering or asleep."""
        return self.status.reachable

    @property
    def power_key(self) -> str | None:
        """Return what turns it off: soft power, or else the backlight."""
        return self.status.power_key

    @property
    def is_on(self) -> bool | None:
        """Tell whether the screen is turned on, or None if that is not known."""
        on = self.value(key) if (key := self.power_key) else True
        return None if on is None else bool(on)

    @abstractmethod
    async def _read_level(self) -> None:
        """Ask for the backlight's level, which may have been changed at the monitor."""

    def has(self, key: str) -> bool:
        """Tell whether the screen has a feature."""
        return key in self.status.features

    def has_answered(self, key: str) -> bool:
        """Tell whether the screen has a feature, and has not merely offered it."""
        return self.has(key) and self.feature(key).answered

    def feature(self, key: str) -> Feature:
        """Return a feature, or raise `InvalidInputError` if it lacks that."""
        if key not in self.status.features:
            raise InvalidInputError("unsupported", setting=key)
        return self.status.features[key]

    def dependents(self, key: str) -> list[str]:
        """Return the features that may have a value for each value of this one."""
        return list(self.feature(key).dependents) if self.has(key) else []

    def options(self, key: str) -> list[str]:
        """Return the labels of a choice."""
        return self.feature(key).options

    def is_assumed(self, key: str) -> bool:
        """Tell whether a value cannot be read, and so is only what we last sent."""
        return self.has(key) and self.feature(key).assumed

    def is_available(self, key: str) -> bool:
        """Tell whether a key's value can be believed."""
        return self.has(key) and key not in self.status.unavailable

    @overload
    def value(self, key: NumberKey) -> float | None: ...
    @overload
    def value(self, key: SwitchKey) -> bool | None: ...
    @overload
    def value(self, key: TextKey) -> str | None: ...
    @overload
    def value(self, key: MeasureKey) -> float | None: ...
    @overload
    def value(self, key: str) -> Value: ...
    def value(self, key: str) -> Value:
        """Return a value as last heard, or None if it is not known.

        A percent is an `int`, unless it was set with tenths.
        """
        status, value = self.status, self.status.values.get(key)
        asked = status.light if key == BACKLIGHT else status.wishes.fractions.get(key)
        return with_tenths(value, asked) if type(value) is int else value

    def subscribe(self, function: Callable[[set[str]], object]) -> Callable[[], None]:
        """Call a function, which may be async, with the keys of each change.

        Return the function that ends this. An error in it is logged, and no more.
        """

        def changed(before: Status, status: Status) -> object:
            keys = status.changes_since(before)
            return keys and function(keys)

        return self.host.watch(changed)

    async def turn_on(self) -> None:
        """Turn the monitor on. Out of standby, that includes its backlight."""
        if self.power_key == POWER:
            await self._call(POWER, e.Wake(light=True))
        else:
            await self._switch(on=True)

    async def turn_off(self, *, restoring: bool = False) -> None:
        """Turn the monitor off, perhaps by `restoring` a snapshot of it."""
        if self.power_key == POWER:
            await self._call(POWER, e.Standby(restoring, self.caller.alone))
        else:
            await self._switch(on=False)

    async def _switch(self, *, on: bool) -> None:
        if self.power_key is None:
            raise InvalidInputError("unsupported", setting=POWER)
        if not self.backlight.exists:
            await self._call(self.power_key, e.Set(self.power_key, on))
        else:
            await (self.backlight.turn_on() if on else self.backlight.turn_off())


class Backlight(Face[Host]):
    """The dimmer. Levels are whole `parts` of full, such as 100 or 255."""

    def __init__(
        self, host: Host, caller: Caller, read: Callable[[], Awaitable[None]]
    ) -> None:
        super().__init__(host, caller)
        self._read = read

    @property
    def exists(self) -> bool:
        """Tell whether a backlight level can be set."""
        return BACKLIGHT in self.status.features

    @property
    def assumed(self) -> bool:
        """Tell whether the backlight's state is only what we last sent."""
        return self.exists and self.status.features[BACKLIGHT].assumed

    @property
    def is_on(self) -> bool | None:
        """Tell whether the backlight gives light, or None if that is not known."""
        return None if (light := self.status.light) is None else light > 0

    @property
    def why(self) -> Why:
        """Return the reason for its level, since when that holds, and until when."""
        return self.status.why

    def level(self, parts: int = 100) -> int | None:
        """Return the level, or a fade's goal. It is zero when off, and only then."""
        return None if (light := self.status.light) is None else in_parts(light, parts)

    async def turn_on(
        self, level: float | None = None, *, parts: int = 100, fade: float = 0.0
    ) -> None:
        """Light it, at a level or at the one before off. A fade returns at once."""
        fade = self._checked(fade)
        if parts == 100 and isinstance(level, float) and 0 < level % 1 < 1:
            level, parts = in_parts_of(BACKLIGHT, level)
        if level is not None and not whole_number(BACKLIGHT, level, Range(0, parts)):
            await self.turn_off(fade=fade)
            return
        fraction = None if level is None else self._exactly(level / parts, parts)
        await self._move(e.Light(fraction, parts, fade, self.caller.alone), fade)

    async def turn_on_as_due(self, *, fade: float = 0.0) -> None:
        """Light it at the automatic level, whatever a person has set."""
        fade = self._checked(fade)
        await self._move(e.Light(fade=fade, alone=self.caller.alone, due=True), fade)

    async def turn_off(self, *, fade: float = 0.0, restoring: bool = False) -> None:
        """Turn it off, perhaps by `restoring` a snapshot. A fade returns at once."""
        fade = self._checked(fade)
        await self._move(e.Dark(fade, restoring, self.caller.alone), fade)

    async def wake_dark(self) -> None:
        """Wake the monitor with its backlight off, as a snapshot has it."""
        await self._call(POWER, e.Wake(), e.Dark(0.0, True, self.caller.alone))

    async def dim(self, *, darker: bool, amount: str = "normal") -> bool:
        """Take one step for the eye, never to off. False if it can go no further."""
        if not self.exists:
            raise InvalidInputError("unsupported", setting=BACKLIGHT)
        if amount not in DIM_RATIOS:
            options = ", ".join(DIM_RATIOS)
            raise InvalidInputError(
                "invalid_option", setting=BACKLIGHT, options=options
            )
        is_first = self.host.time() > self.host.stepped_at + _KNOB_PAUSE
        if is_first and not (self.status.asleep or self.assumed):
            await self._read()
        if (light := self.status.light) is None:
            reachable = self.status.reachable
            raise (
                InvalidInputError("level_unknown") if reachable else SilentError("away")
            )
        if light:
            return await self.multiply(DIM_RATIOS[amount] ** (-1 if darker else 1))
        if darker or self.status.asleep:
            return False
        await self.turn_on(_FIRST_GLOW)
        return True

    async def multiply(self, ratio: float, *, as_shown: bool = False) -> bool:
        """Make a lit screen so many times as bright. False if it can go no further.

        The ratio is one of light, or `as_shown` one of the level that people see. A
        group's boards differ, so its ratio is always that.
        """
        status, darkest = self.status, FINEST_PERCENT / 100
        # Steps that come faster than the line add up, and only the last is sent.
        goals, self.host.stepped_at = self.host.step_goals, self.host.time()
        light = goals[-1] if goals else self.host.light_to_step(darker=ratio < 1)
        if not light:
            return False
        if as_shown or status.scale is None or status.step is None:
            goal = min(max(light * ratio, darkest), 1.0)
            moves = goal > light if ratio > 1 else goal < light
        else:
            scale, low = status.scale, self.host.lowest_step
            step = scale.step(light) if goals else status.step
            wanted = round(min(low + (step - low) * ratio, scale.high))
            if ratio > 1:
                end = min(max(wanted, step + 1, scale.step(darkest)), scale.high)
            else:
                end = max(min(wanted, step - 1, scale.high), scale.step(darkest))
            moves = end > step if ratio > 1 else end < step
            goal = max(scale.share(end), darkest)
        if moves:
            event = e.Light(round(goal, 6), alone=self.caller.alone, lights=False)
            goals.append(goal)
            try:
                await self._call(BACKLIGHT, event)
            finally:
                goals.remove(goal)
        return moves

    async def follow_schedule(
        self, percent: float | None, *, fade: float = 0.0
    ) -> None:
        """Go to a schedule's level, or back to its last one, without lighting it.

        A level that a person chose stays until the scheduled one changes. While
        the monitor is away, or automatic dimming is on, this only takes note.
        """
        fade = self._checked(fade)
        level = None if percent is None else fine_percent(BACKLIGHT, percent) / 100
        await self._follow(e.ScheduledLevel(level, fade))

    async def set_idle(self, *, idle: bool, fade: float = 0.0) -> None:
        """Turn it off while nobody needs it, and back on only if that was why."""
        await self._follow(e.Idle(idle, self._checked(fade)))

    def follow_hours(self, hours: Hours | None) -> None:
        """Be in standby, or else dark, outside the opening hours. None has none."""
        self._post(e.OpeningHours(hours))

    async def _follow(self, event: Event) -> None:
        if not self.status.reachable:
            self._post(event)
            return
        with suppress(*_UNREACHABLE):
            await self._call(BACKLIGHT, event, lasts=True)

    async def _move(self, event: Event, fade: float) -> None:
        if fade:
            await self.host.let_others_in(self.caller)
            self._post(event)
        else:
            await self._call(BACKLIGHT, event)

    def _checked(self, fade: float) -> float:
        if not self.exists:
            raise InvalidInputError("unsupported", setting=BACKLIGHT)
        check_fade(fade)
        return fade if self.host.preferences.fades and fade > WRITE_GAP else 0.0

    def _exactly(self, fraction: float, parts: int) -> float:
        """Return the exact level that a rounded one stands for.

        A scene keeps only the brightness, and a board's steps can be finer than that.
        """
        status, brightness = self.status, in_parts(fraction, _BYTE)
        light, scale, step = status.light, status.scale, status.step
        if parts == _BYTE and brightness == 1 and light and light < fraction and scale:
            return light  # The slider's lowest place must not be a step up.
        is_present = scale and brightness == in_parts(light or 0.0, _BYTE)
        if parts == _BYTE and brightness != _BYTE and not is_present:
            return self.host.shown_levels.get(brightness, fraction)
        if scale is None or not light or status.wishes.fade:
            return fraction
        # A step that was chosen at the monitor stays if it already shows as this.
        asked = None if light == scale.share(step or 0) else light
        same = scale.aim(fraction, parts, step, asked) == scale.step(fraction)
        return fraction if same else light


class Dimming(Face[Host]):
    """Automatic dimming. It does nothing before `start`."""

    @property
    def is_on(self) -> bool:
        """Tell whether the backlight follows the light."""
        return self.status.wishes.automatic

    @property
    def levels(self) -> dict[str, float]:
        """Return `day_level` and `night_level`, in percent."""
        wishes = self.status.wishes
        return {"day_level": wishes.day_level, "night_level": wishes.night_level}

    def start(self, sun: Sun) -> None:
        """Say where the sun is, and go on as it was left."""
        self.host.follow_sun(sun)

    def note_lux(self, lux: float | None) -> None:
        """Take the light sensor's reading, or None when it has none."""
        if sensor := self.host.sky.sensor:
            sensor.note(lux, self.host.time())

    def turn_on(self, *, keep_hold: bool = False) -> None:
        """Follow the light. If it does already, end a person's hold."""
        host = self.host
        if host.sky.sun is None or BACKLIGHT not in self.status.features:
            raise InvalidInputError("unsupported", setting=DIMMING)
        resume = [] if keep_hold else [e.Resume(self.caller.alone)]
        self._post(
            e.SwitchDimming(on=True), *resume, *host.daylight(afresh=not self.is_on)
        )

    def turn_off(self) -> None:
        """Leave level and colors as they are, since nobody should be dazzled."""
        self._post(e.SwitchDimming(on=False))

    def resume(self) -> None:
        """End a person's hold, against this or against a schedule."""
        self._post(e.Resume(self.caller.alone), *self.host.daylight())

    def set_level(self, name: str, percent: float) -> None:
        """Set `day_level` or `night_level`."""
        if name not in self.levels:
            raise InvalidInputError("unsupported", setting=name)
        levels = {**self.levels, name: fine_percent(name, percent)}
        self._post(e.DimmingLevels(**levels))


class NightVision(Face[Host]):
    """A red layer over the owner's colors."""

    @property
    def exists(self) -> bool:
        """Tell whether the picture can be really red."""
        return bool(self.status.color_keys)

    @property
    def is_on(self) -> bool:
        """Tell whether the picture is red, or will be when the monitor listens."""
        return self.status.red

    async def set(self, *, on: bool) -> None:
        """Make it red, or bring the day's colors back.

        That waits for a monitor that does not listen in standby. The day's colors
        also wait for the end of a fade down, since they are the brighter ones.
        """
        if not self.exists:
            raise InvalidInputError("unsupported", setting=NIGHT_VISION)
        if on and self.status.asleep:
            # On waking, nobody would be there to hear that the disk is full.
            await self.host.save()
        try:
            await self._call(NIGHT_VISION, e.Red(on))
        except DigitalViewError as error:
            wishes = self.status.wishes
            if on and wishes.day_colors and not (wishes.red or is_away(error)):
                with suppress(DigitalViewError):  # Wait until the day's are back.
                    await self._call(NIGHT_VISION, e.Red(on=False), lasts=True)
            raise


class Temporary(Face[Host]):
    """Shows something for a while, as a layer over whatever is due."""

    async def show(
        self,
        *,
        source: str | None = None,
        percent: float | None = None,
        message: str | None = None,
        seconds: float = SHOW_SECONDS,
    ) -> None:
        """Wake the monitor, show these, and later return to whatever is due by then.

        Zero seconds end what is being shown.
        """
        features = self.status.features
        if not 0 <= seconds <= LONGEST_SHOW:
            raise InvalidInputError(
                "out_of_range", setting="duration", low=0, high=int(LONGEST_SHOW)
            )
        level = None if percent is None else fine_percent(BACKLIGHT, percent) / 100
        for key, needed in ((BACKLIGHT, level), (INPUT, source), (TEXT, message)):
            if needed and key not in features and not self.host.passes_over:
                raise InvalidInputError("unsupported", setting=key)
        settings: Mapping[str, Value] = {}
        if source is not None:
            settings = {INPUT: self.host.checked(INPUT, source)}
        lines = "\n".join(fit(message or ""))
        if not seconds:
            await self.end()
            return
        until = self.host.time() + seconds
        events: list[Event] = [e.Show(TemporaryShow(until, True, level, Map(settings)))]
        if lines:
            events.append(e.Say(Message(lines, until)))
        await self._call(BACKLIGHT if level or not settings else INPUT, *events)

    async def end(self) -> None:
        """Undo it now. What fails is tried again later."""
        wishes = self.status.wishes
        events: list[Event] = [e.Show(None)]
        if (
            wishes.message
            and wishes.temporary
            and wishes.message.until == wishes.temporary.until
        ):
            events.append(e.Say(None))
        await self._call(BACKLIGHT, *events, lasts=True)
