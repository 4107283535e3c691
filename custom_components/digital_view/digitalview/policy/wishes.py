"""What has been asked of a screen, and what follows from that alone.

A level is a fraction of full light, from 0 to 1. A setting is in the board's own
terms. A time is on a monotonic clock.
"""

from enum import StrEnum, auto
import math
from typing import Annotated, NamedTuple

from ..frozen import EMPTY, Map
from ..protocol import commands as c
from ..protocol.grammar import Value
from ..records import Fraction, Time, Within
from .budget import Budget

# What a wish can be about, beside the settings that have a command's key.
LEVEL, LIT, POWER = "backlight", "lit", c.POWER.key
NIGHT_VISION, SHOW, SCHEDULE, IDLE = "night_vision", "show", "schedule", "idle"
PRESET, DIP = "preset", "identify"
INPUT, TEXT = c.INPUT.key, c.TEXT.key
LAMP = (LEVEL, LIT, POWER)

FINEST_PERCENT = 0.1  # Of a level that an automation gives the backlight.
LOWEST = 1 / 255  # The level at which a backlight is just lit.
MAX_FADE = 6553.0  # Seconds. Home Assistant's own limit for a transition.
MAX_FADE_WRITES = 64
# A little under four writes a second, which is BRT's limit (P) and spares any board.
WRITE_GAP = 0.26

Percent = Annotated[float, Within(FINEST_PERCENT, 100)]
Stamp = Annotated[float, Within(0, 2**34)]


class Now(NamedTuple):
    """When an event happens."""

    time: float
    # The stamp orders the wishes of all monitors and groups, for good.
    stamp: float = 0.0


class Reason(StrEnum):
    """Why the backlight is as it is. Of those that apply, the first wins."""

    TEMPORARY = auto()
    OFF = auto()
    CLOSED = auto()
    IDLE = auto()
    HELD = auto()
    GROUP = auto()
    SUN = auto()
    LIGHT_SENSOR = auto()
    SCHEDULE = auto()
    MANUAL = auto()


class LevelTarget(NamedTuple):
    """What the backlight should be."""

    level: float | None  # On a dark screen, the level to come back on at.
    reason: Reason
    ends: float | str | None = None  # A time, or a word such as "daybreak".

    @property
    def is_dark(self) -> bool:
        """Tell whether the screen should give no light."""
        return self.reason in (Reason.OFF, Reason.CLOSED, Reason.IDLE)


class TurnPresets(NamedTuple):
    """The names of the presets that automatic dimming applies, if any."""

    day: str = ""
    night: str = ""


class AutoPreset(NamedTuple):
    """The one of them that belongs to this day or night."""

    name: str
    night: bool
    due: bool = True  # Its picture is yet to become wishes.
    red: bool | None = None  # It is the night's, and has night vision. None until read.
    overruled: tuple[str, ...] = ()  # What a person has chosen since it fell due.


class Hours(NamedTuple):
    """What the entity for the opening hours has last said."""

    is_open: bool
    opens: Stamp | None = None  # The next opening in Unix time, if it tells that.


class BacklightOptions(NamedTuple):
    """The owner's options that the rules depend on."""

    hold_seconds: float | None = None
    restores: bool = False  # The level is put back after a power cut.
    red_at_night: bool = False
    fades: bool = True
    presets: TurnPresets = TurnPresets()


class Hold(NamedTuple):
    """A person's level. It counts against any automatic one."""

    level: Fraction
    since: Time
    by_day: bool


class Earlier(NamedTuple):
    """What was wished until a change, so that going back can undo that change."""

    until: Time
    dark: bool
    idle: bool
    level: Fraction | None
    hold: Hold | None


class Fade(NamedTuple):
    """The way from one level to another. Zero is off."""

    start: float | None  # None is wherever the board is found.
    goal: float
    seconds: float
    asked: bool  # By a caller, and not by automatic dimming.
    began: float | None = None  # Once the screen is found lit.

    def at(self, now: float) -> tuple[float, float]:
        """Return the level for a time, and when the next one is due."""
        start = self.start or 0.0
        if self.began is None:
            return start or min(self.goal, LOWEST), now
        # Lighting up has taken two writes: the lowest level, and then the switch.
        # A lit screen may have taken one, for a start that cannot be read.
        most = MAX_FADE_WRITES - (1 if start else 2)
        count = max(min(most, int(self.seconds / WRITE_GAP)), 1)
        index = max(int((now - self.began) / self.seconds * count + 1e-6), 0)
        if index >= count:
            return self.goal, math.inf
        level = start + (self.goal - start) * index / count
        following = self.began + self.seconds * (index + 1) / count
        return level or min(self.goal, LOWEST), following


class TemporaryShow(NamedTuple):
    """A layer over the owner's settings, for a while."""

    until: Time
    lights: bool  # False once a person has taken the backlight over.
    level: Fraction | None = None  # None lights it at the level that is due.
    settings: Map[str, Value] = EMPTY


class Trial(NamedTuple):
    """What a check has changed beyond a temporary show, and what it was before."""

    until: Time
    red: bool | None = None  # None if it was not tried, or has been chosen since.
    standby: bool | None = None


class Message(NamedTuple):
    """A text on the screen, in lines that fit."""

    lines: str
    until: float


class DayColors(NamedTuple):
    """The owner's colors that night vision covers, at one place of the board.

    A board may keep its colors for each color temperature and each input. An empty
    part of a place is unknown, or makes no difference.
    """

    temperature: str
    input: str
    values: Map[str, Value]


class Dip(NamedTuple):
    """A level that a blink has lowered, to somewhere from `low` to `high`."""

    key: str
    low: int
    high: int
    before: int
    input: str = ""  # Where each input has a level of its own.


class GroupWish(NamedTuple):
    """What a group's dimmer wants of each member."""

    level: Fraction | None  # None until the dimmer is first used.
    reason: Reason  # The group's own, for that level.
    dims: bool  # The group's automatic dimming is on, so the member's own rests.
    night: bool | None  # None if the group does not follow day and night.
    red: bool  # The night calls for night vision.
    linked: bool = False  # A level that a person sets on a member is the group's.
    presets: TurnPresets = TurnPresets()
    hours: Hours | None = None


class Proposal(NamedTuple):
    """What a person has done to a linked member, which its group is yet to follow."""

    level: float | None  # None resumes dimming.
    parts: int
    fade: float
    stamp: float


class Chosen(NamedTuple):
    """When the newest wish about something was made."""

    stamp: Stamp
    by_group: bool = False


class Wishes(NamedTuple):
    """All that decides what the screen should be. Only `apply` makes another."""

    options: BacklightOptions = BacklightOptions()

    # The values that the board does not have yet, or that a layer covers. The three
    # keys of `LAMP` have None here, since `wanted` says what they should be.
    waiting: Map[str, Value] = EMPTY
    # After a start, those that may be from an older store. They rest until a time.
    unconfirmed: frozenset[str] = frozenset()
    unconfirmed_until: float = math.inf
    store_is_old: bool = False
    chosen: Map[str, Chosen] = EMPTY

    standby: bool = False
    lit: bool | None = None  # The backlight, standby aside. None until it is known.
    idle: bool = False  # The backlight is off because nobody needs the screen.
    level: Fraction | None = None  # The last that applied, a temporary one aside.
    hold: Hold | None = None
    history: tuple[Earlier, ...] = ()
    fade: Fade | None = None
    light_until: Time | None = None  # A fade may light a dark screen until then.
    reason: Reason | None = None
    reason_since: Time = 0.0

    automatic: bool = False  # The switch of automatic dimming.
    automatic_level: Fraction | None = None
    daylight: float | None = None  # From 0 to 1, as the automatic level has followed.
    perceptual: bool = False  # A level counts lightness, and not light.
    by_sensor: bool = False
    night: bool | None = None
    day_level: Percent = 100.0
    night_level: Percent = 15.0
    clock_is_behind: bool = False
    auto_preset: AutoPreset | None = None

    hours: Hours | None = None
    closed: bool = False  # It is after hours, and no person has turned it on since.

    scheduled: Fraction | None = None
    scheduled_until: Time | None = None

    group: GroupWish | None = None
    group_level: Fraction | None = None  # The group's level, while that applies here.
    proposal: Proposal | None = None

    temporary: TemporaryShow | None = None
    trial: Trial | None = None
    message: Message | None = None
    dip: Dip | None = None

    red: bool = False
    red_for_night: bool = False  # Automatic dimming has turned it on for this night.
    red_chosen: bool = False  # A person has turned it on since.
    day_colors: tuple[DayColors, ...] = ()  # The place that was last shown is last.
    day_temperature: str = ""  # The one that the owner has selected.
    colors_in_doubt: bool = False  # They may be another board's, or have been reset.
    colors_lost: int = 0  # How often neutral ones had to stand in.

    keeping: bool = False
    kept: Map[str, Value] = EMPTY
    undone: Map[str, int] = EMPTY  # How often Keep settings has put each back.

    # Each percent as it was set, before it was rounded to a step.
    fractions: Map[str, Fraction] = EMPTY
    budget: Budget = Budget()

    @staticmethod
    def not_stored() -> tuple[str, ...]:
        """Return the fields that a restart forgets."""
        return (
            *("options", "unconfirmed", "unconfirmed_until", "fade"),
            *("daylight", "perceptual", "clock_is_behind", "proposal", "message"),
            *("colors_lost", "undone"),
        )

    @property
    def group_dims(self) -> bool:
        """Tell whether a group's automatic dimming has taken the place of its own."""
        return self.group is not None and self.group.dims

    @property
    def follows_light(self) -> bool:
        """Tell whether automatic dimming is on: its own, or its group's."""
        return self.automatic or self.group_dims

    @property
    def after_hours(self) -> Hours | None:
        """Return its own opening hours or its group's, if either are over."""
        both = (self.hours, self.group.hours if self.group else None)
        over = [one for one in both if one and not one.is_open]
        return max(over, key=lambda one: one.opens or math.inf, default=None)

    @property
    def is_showing(self) -> bool:
        """Tell whether something temporary decides the backlight."""
        return self.temporary is not None and self.temporary.lights

    @property
    def wants_awake(self) -> bool:
        """Tell whether the monitor should be out of standby."""
        return not self.standby or self.is_showing

    @property
    def has_layers(self) -> bool:
        """Tell whether night vision or something temporary covers the picture."""
        return bool(self.temporary or self.trial or self.red or self.day_colors)


def wanted(wishes: Wishes) -> LevelTarget:
    """Return the level that the screen should have, and why."""
    lasting, temporary = lasting_target(wishes), wishes.temporary
    if temporary and temporary.lights:
        level = temporary.level or lasting.level
        return LevelTarget(level, Reason.TEMPORARY, temporary.until)
    if wishes.closed:
        return LevelTarget(lasting.level, Reason.CLOSED)
    if wishes.standby:
        return LevelTarget(lasting.level, Reason.OFF)
    if wishes.lit is False:
        return LevelTarget(lasting.level, Reason.IDLE if wishes.idle else Reason.OFF)
    return lasting


def wanted_light(wishes: Wishes) -> float | None:
    """Return the level that the backlight should give, standby aside. Zero is off."""
    if wishes.lit is False and not wishes.is_showing:
        return 0.0
    return wanted(wishes).level


def lasting_target(wishes: Wishes) -> LevelTarget:
    """Return what is wanted of a screen that is on, and shows nothing temporary."""
    if (automatic := automatic_target(wishes)) is None:
        return LevelTarget(wishes.level, Reason.MANUAL)
    if (hold := wishes.hold) is None:
        return automatic
    ends: float | str
    if limit := wishes.options.hold_seconds:
        ends = hold.since + limit
    elif automatic.reason is Reason.SCHEDULE:
        ends = "next_schedule"
    elif automatic.reason is Reason.GROUP and not wishes.group_dims:
        ends = "next_group_level"
    elif hold.by_day and hold.level >= wishes.night_level / 100:
        ends = "nightfall"
    else:
        ends = "daybreak"
    return LevelTarget(hold.level, Reason.HELD, ends)


def automatic_target(wishes: Wishes) -> LevelTarget | None:
    """Return what would be wanted if no person had a say, or None if nothing is."""
    if wishes.group_level:
        return LevelTarget(wishes.group_level, Reason.GROUP)
    return own_target(wishes)


def own_target(wishes: Wishes) -> LevelTarget | None:
    """Return the same, leaving a group aside."""
    if wishes.automatic and wishes.automatic_level:
        source = Reason.LIGHT_SENSOR if wishes.by_sensor else Reason.SUN
        return LevelTarget(wishes.automatic_level, source)
    if wishes.scheduled and wishes.scheduled_until is not None:
        return LevelTarget(wishes.scheduled, Reason.SCHEDULE)
    return None


def is_automatic(wishes: Wishes) -> bool:
    """Tell whether the level, a temporary one aside, is not a person's."""
    reason = lasting_target(wishes).reason
    if reason is Reason.GROUP and wishes.group:
        reason = wishes.group.reason
    return reason not in (Reason.HELD, Reason.MANUAL)


def defends(wishes: Wishes) -> bool:
    """Tell whether a level that the board has lost is put back."""
    return (
        wishes.red
        or wishes.keeping
        or wishes.closed
        or wishes.options.restores
        or wishes.is_showing
        or automatic_target(wishes) is not None
    )


def next_deadline(wishes: Wishes) -> float:
    """Return when the wishes next change by themselves."""
    soonest = wishes.unconfirmed_until
    for layer in (wishes.temporary, wishes.trial, wishes.message):
        if layer and layer.until < soonest:
            soonest = layer.until
    for time in (wishes.light_until, wishes.scheduled_until):
        if time is not None and time < soonest:
            soonest = time
    if wishes.hold and (limit := wishes.options.hold_seconds):
        soonest = min(soonest, wishes.hold.since + limit)
    return soonest
