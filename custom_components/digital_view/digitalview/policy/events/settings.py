"""What a caller does to the other settings, and the layers over them."""

from dataclasses import dataclass

from ...frozen import EMPTY, Map
from ...protocol.grammar import Value
from ...protocol.scale import has_tenths
from .. import night_vision
from ..apply import Event, confirmed
from ..observed import TEMPERATURE
from ..wishes import (
    INPUT,
    LAMP,
    LEVEL,
    NIGHT_VISION,
    SHOW,
    TEXT,
    DayColors,
    Message,
    Now,
    TemporaryShow,
    Wishes,
    automatic_target,
)


@dataclass(frozen=True, slots=True)
class Set(Event):
    """A caller's value for a setting. It also ends a layer's say in that setting."""

    key: str
    value: Value
    fraction: float | None = None  # What a percent was before it became a step.
    look_first: bool = False  # The board's value may be another than was last heard.

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the setting."""
        return (self.key,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the setting, unless it is read first."""
        return () if self.look_first else (self.key,)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the setting, if it is read first."""
        return (self.key,) if self.look_first else ()

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with that value waiting."""
        key, temporary = self.key, wishes.temporary
        if key in (INPUT, TEMPERATURE):
            wishes = _without_undos(wishes)
        if temporary and key in temporary.settings:
            settings = temporary.settings.without(key)
            wishes = wishes._replace(temporary=temporary._replace(settings=settings))
        if self.fraction is not None:
            wishes = wishes._replace(fractions=wishes.fractions.put(key, self.fraction))
        return wishes._replace(waiting=wishes.waiting.put(key, self.value))


@dataclass(frozen=True, slots=True)
class Remember(Event):
    """A percent is to read back as it was set. Without a key, only tenths are."""

    key: str | None
    fraction: float = 0.0

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with that fraction."""
        if self.key is None:
            tenths = {k: one for k, one in wishes.fractions.items() if has_tenths(one)}
            level = wishes.level if has_tenths(wishes.level) else None
            return wishes._replace(fractions=Map(tenths), level=level)
        return wishes._replace(fractions=wishes.fractions.put(self.key, self.fraction))


@dataclass(frozen=True, slots=True)
class Chose(Event):
    """A wish was carried out by other means, such as a preset setting by setting."""

    topic: str

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the topic."""
        return (self.topic,)


@dataclass(frozen=True, slots=True)
class Red(Event):
    """A person turned night vision on or off."""

    on: bool

    @property
    def choices(self) -> tuple[str, ...]:
        """Return night vision."""
        return (NIGHT_VISION,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return also what is selected on the way back to the day's colors."""
        return self.choices if self.on else (NIGHT_VISION, INPUT, TEMPERATURE)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the colors, and what selects them."""
        return night_vision.KEYS

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes so. Off also lifts a red that we have no record of."""
        unrecorded = not (self.on or wishes.day_colors)
        waiting = wishes.waiting.without(NIGHT_VISION)
        return wishes._replace(
            red=self.on,
            red_chosen=self.on and (wishes.red_chosen or not wishes.red),
            waiting=waiting.put(NIGHT_VISION, None) if unrecorded else waiting,
        )


@dataclass(frozen=True, slots=True)
class ForgetNight(Event):
    """The red was lifted as a monitor leaves. If it returns, the night is new."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Forget that it is night."""
        group = wishes.group and wishes.group._replace(night=None)
        return wishes._replace(
            red_for_night=False, night=None, group=group, auto_preset=None
        )


@dataclass(frozen=True, slots=True)
class DayPicture(Event):
    """A preset's color temperature and colors, which wait for night vision's end.

    Selecting them on the board would show them in white until they are made red.
    """

    colors: DayColors

    @property
    def choices(self) -> tuple[str, ...]:
        """Return those settings."""
        return (TEMPERATURE, *self.colors.values)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Make them the day's."""
        temperature, source, values = self.colors
        record = night_vision.find(wishes, temperature, source) or self.colors
        records = night_vision.replaced(wishes, record, record._replace(values=values))
        return wishes._replace(
            day_colors=records,
            day_temperature=temperature,
            waiting=wishes.waiting.without(*self.choices),
            kept=wishes.kept.without(*self.choices),
        )


@dataclass(frozen=True, slots=True)
class Show(Event):
    """Something is shown until a time. It replaces what was being shown."""

    temporary: TemporaryShow | None  # None ends that.
    # What to go back to, where that is not what the monitor has now.
    afterwards: Map[str, Value] = EMPTY

    @property
    def choices(self) -> tuple[str, ...]:
        """Return its own topic."""
        return (SHOW,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return all that it covers, or may uncover."""
        if self.temporary is None:
            return (*LAMP, INPUT)
        return (*(LAMP if self.temporary.lights else ()), *self.temporary.settings)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return what it covers."""
        return self.topics if self.temporary else ()

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return what it covers."""
        return self.checks

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes under that layer."""
        temporary, older = self.temporary, wishes.temporary
        if temporary and older and older.lights and not temporary.settings:
            temporary = temporary._replace(settings=older.settings)
        if temporary and temporary.settings:
            wishes = _without_undos(wishes)
            if wishes.store_is_old:  # Or the show's end would bring an old wish back.
                old = wishes.unconfirmed.intersection(temporary.settings)
                wishes = wishes._replace(waiting=wishes.waiting.without(*old))
        waiting = wishes.waiting.merged(self.afterwards)
        return confirmed(wishes, self.topics)._replace(
            temporary=temporary, waiting=waiting
        )


@dataclass(frozen=True, slots=True)
class Say(Event):
    """A text is shown until a time, in place of the last one."""

    message: Message | None  # None takes that down.

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the text."""
        return (TEXT,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the text."""
        return (TEXT,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with that message."""
        waiting = wishes.waiting if self.message else wishes.waiting.put(TEXT, "")
        return wishes._replace(message=self.message, waiting=waiting)


@dataclass(frozen=True, slots=True)
class Keep(Event):
    """Keep settings was turned on or off."""

    on: bool
    last_heard: Map[str, Value] = EMPTY  # For a monitor that cannot be asked now.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with the switch so, and with no setting given up."""
        return wishes._replace(
            keeping=self.on,
            kept=self.last_heard.merged(wishes.kept) if self.on else EMPTY,
            budget=wishes.budget.without_relapses(),
        )


@dataclass(frozen=True, slots=True)
class KeepAnew(Event):
    """A caller may have changed any setting, so what is read next is the owner's."""

    reset: bool = False  # To the factory's values, colors under night vision too.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Forget the kept values."""
        if self.reset and wishes.day_colors:
            wishes = wishes._replace(colors_in_doubt=True)
        if self.reset and automatic_target(wishes) is None and not wishes.red:
            wishes = wishes._replace(fade=None, waiting=wishes.waiting.without(LEVEL))
        return wishes._replace(kept=EMPTY)


def _without_undos(wishes: Wishes) -> Wishes:
    """Drop the kept values that are on their way back, as the input is about to change.

    Keep settings sends them again once their own input is selected.
    """
    undos = (
        key
        for key in wishes.undone
        if key not in (*LAMP, INPUT) and wishes.waiting.get(key) == wishes.kept.get(key)
    )
    return wishes._replace(waiting=wishes.waiting.without(*undos))
