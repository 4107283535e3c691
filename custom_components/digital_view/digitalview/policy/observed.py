"""What is known of the board, and how each answer or silence changes that."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum, auto
import math
from typing import NamedTuple

from ..frozen import EMPTY, Map
from ..protocol import commands as c
from ..protocol.grammar import Range, Value
from ..protocol.scale import Scale
from .wishes import INPUT, LAMP, LEVEL, LIT, LOWEST, POWER

TEMPERATURE, SINGLE = c.COLOR_TEMPERATURE.key, c.SINGLE_COLOR.key
RED, GREEN, BLUE = RGB = tuple(level.key for level in c.RGB_LEVELS)
SINGLE_REDS = ("red_only", "red_mono")  # One manual has only the second (P).
# The settings that night vision covers, with the values that they have at night.
AT_NIGHT: Mapping[str, tuple[Value, ...]] = {
    GREEN: (0,),
    BLUE: (0,),
    SINGLE: SINGLE_REDS,
}
# If these change with the level, the board has probably lost all its settings.
WITNESSES = (c.VOLUME.key, c.CONTRAST.key, c.BRIGHTNESS.key, c.MUTE.key)
# A change of these at the monitor has to be explained.
WATCHED = frozenset((*LAMP, INPUT, TEMPERATURE, SINGLE, *RGB))

_ONE_ROUND = 5.5  # Seconds within which two changes have come together.
_FIRST_PAUSE, _LONGEST_PAUSE = 4.0, 3600.0


@dataclass(frozen=True, slots=True, eq=False)
class Traits:
    """What one board can do."""

    scale: Scale | None = None  # The owner's window of the backlight, if it has one.
    top: int = 0  # The backlight's highest step.
    has_switch: bool = False  # Otherwise it is dark at its lowest step.
    has_power: bool = False
    keeps_level: bool = False  # A check has seen that a power cut leaves the level.
    rest: float = 0.0  # Seconds that must pass between two levels.
    # Each setting with all that it depends on. Those that others depend on are first.
    parents: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    unreadable: frozenset[str] = frozenset()
    keepable: tuple[str, ...] = ()
    colors: tuple[str, ...] = ()  # What night vision writes. Empty if it cannot.
    limits: Mapping[str, Range] = field(default_factory=dict)  # Of those.

    def is_like(self, other: "Traits") -> bool:
        """Tell whether another describes the same board."""
        return all(
            getattr(self, name) == getattr(other, name) for name in self.__slots__
        )

    def dependents(self, key: str) -> list[str]:
        """Return the settings that may have a value for each value of this one."""
        return [other for other, parents in self.parents.items() if key in parents]


class Doubt(IntEnum):
    """Why a value may not be as it was last heard. A later one outweighs an earlier."""

    NONE = 0
    STALE = auto()  # Not worth a question of its own.
    CHECK = auto()  # A wish is about to rely on it.
    UNWATCHED = auto()  # Nobody was polling.
    OUTDATED = auto()  # The value belongs to an earlier input or color temperature.
    RESET = auto()  # The board has lost its settings.
    CUT = auto()  # We have seen the mains go and come.


class Change(NamedTuple):
    """A value that we did not send, and that has not been explained yet."""

    before: Value
    doubt: Doubt


class Retry(NamedTuple):
    """When a topic is tried again. Without failures, its caller is still waiting."""

    failures: int
    due: float


class Observed(NamedTuple):
    """The board, as far as it has told us. `LEVEL` is in its steps here."""

    traits: Traits = Traits()
    values: Map[str, Value] = EMPTY
    away: bool = True  # Nothing is tried, until it answers or a caller asks.
    was_silent: bool = False  # In standby, since the power was last heard.
    listens: bool | None = None  # In standby. None until that has been tried.

    doubts: Map[str, Doubt] = EMPTY
    asked: frozenset[str] = frozenset()  # A caller has, and it was not heard since.
    fresh: frozenset[str] = frozenset()  # Heard since the plan was last at rest.
    ours: frozenset[str] = frozenset()  # We have sent the value that it has.
    silent: frozenset[str] = frozenset()
    unacknowledged: Map[str, Value] = EMPTY  # Sent, and perhaps taken.
    retries: Map[str, Retry] = EMPTY
    unsaved: bool = False  # What a layer is about to cover is not on the disk yet.

    changes: Map[str, Change] = EMPTY
    lost: bool = False  # A cut or a reset was found, since the plan was last at rest.
    suspect_until: float = -math.inf  # A witness has just changed.
    rising_until: float = -math.inf  # A person has just turned the level up.
    watch_until: float = -math.inf  # The level is read twice a second.
    level_sent_at: float = -math.inf
    lit_step: int | None = None  # The last level that was sent or accepted.
    start_step: int | None = None  # The level after a power cut, if that is not full.

    @property
    def asleep(self) -> bool:
        """Tell whether the monitor was in standby when it last said."""
        return self.values.get(POWER) is False

    @property
    def is_deaf(self) -> bool:
        """Tell whether it is in standby, and hears only the command to wake."""
        return self.listens is False and self.asleep

    @property
    def step(self) -> int | None:
        """Return the backlight's level, or None if that is unknown or dark."""
        return step if isinstance(step := self.values.get(LEVEL), int) else None

    def level(self, *likely: float | None) -> float | None:
        """Return that as a fraction: the first `likely` one that has this step."""
        scale, step = self.traits.scale, self.step
        if scale is None or step is None:
            return None
        for level in likely:
            if level and scale.step(level) == step:
                return level
        return scale.share(step) or LOWEST

    def is_in_doubt(self, key: str) -> bool:
        """Tell whether a value has to be heard again before it is relied on."""
        return key in self.asked or self.doubts.get(key, Doubt.NONE) > Doubt.STALE

    def has(self, key: str, value: Value) -> bool:
        """Tell whether the board is known to hold a value."""
        return self.values.get(key) == value and not self.is_in_doubt(key)

    def is_news(self, key: str, value: Value) -> bool:
        """Tell whether a poll's answer would change anything here."""
        return (
            self.values.get(key, self) != value
            or key in self.doubts
            or key in self.asked
            or key in self.silent
            or key in self.unacknowledged
            or (key == POWER and self.was_silent and self.listens is True)
        )


def heard(old: Observed, key: str, value: Value, now: float, *, ours: bool) -> Observed:
    """The monitor has told a value. It is `ours` if that is the echo of a change."""
    before, doubt = old.values.get(key), old.doubts.get(key, Doubt.NONE)
    changed = before != value
    # After a lost acknowledge, our own change is heard like a person's.
    ours = ours or (changed and old.unacknowledged.get(key, old) == value)
    new = old._replace(
        values=old.values.put(key, value),
        doubts=old.doubts.without(key),
        asked=old.asked - {key},
        fresh=old.fresh | {key},
        was_silent=old.was_silent and key != POWER,
        ours=old.ours | {key} if ours else old.ours - {key} if changed else old.ours,
        silent=old.silent - {key},
        unacknowledged=old.unacknowledged.without(key),
    )
    if ours:
        new = new._replace(changes=new.changes.without(key))
        if key == LEVEL and isinstance(value, int):
            new = new._replace(lit_step=value, level_sent_at=now)
    elif changed:
        # A caller's wish is newer than what it finds.
        # Nor was a wake watched, if the monitor was silent until then.
        was_gone = key == POWER and old.was_silent
        if key in old.asked or (was_gone and value):
            doubt = max(doubt, Doubt.UNWATCHED)
        new = _noticed(new, key, Change(before, doubt), now)
    elif key == LEVEL and not old.changes:
        new = new._replace(suspect_until=-math.inf)
    if changed and (before is not None or ours):
        new = _with_consequences(new, key, ours=ours)
    return new


def _noticed(new: Observed, key: str, change: Change, now: float) -> Observed:
    if change.before is None and key not in (LEVEL, LIT):
        return new
    if key == LEVEL and new.step is None and new.values.get(LIT) is False:
        return new  # A 12-bit board tells no level while it is off.
    outdated = change.doubt is Doubt.OUTDATED
    # A color is read so rarely that only a lost red is sure to be news.
    if not outdated and (key in WITNESSES or change.before in AT_NIGHT.get(key, ())):
        new = new._replace(suspect_until=now + _ONE_ROUND) if key != SINGLE else new
        new = doubted(new, [LEVEL], Doubt.STALE)
    if key not in WATCHED or (outdated and key in RGB):
        return new
    if earlier := new.changes.get(key):
        change = Change(earlier.before, max(earlier.doubt, change.doubt))
    # The mains may have been cut since anything else was read.
    fresh = frozenset([key]) if key in LAMP or not new.changes else new.fresh
    return new._replace(changes=new.changes.put(key, change), fresh=fresh)


def _with_consequences(new: Observed, key: str, *, ours: bool) -> Observed:
    """Doubt the values that may have changed with this one."""
    traits = new.traits
    if key == POWER:
        new = new._replace(listens=None, retries=EMPTY)
        if new.asleep:
            return new
        # The monitor's own button and the end of a cut look alike.
        if LEVEL in traits.unreadable and LEVEL not in new.fresh:
            return doubted(new, (LEVEL, LIT), Doubt.UNWATCHED)
        return new if ours else doubted(new, (LEVEL, LIT), Doubt.CHECK)
    if key == INPUT and LEVEL not in traits.unreadable:
        new = doubted(new, [LEVEL], Doubt.OUTDATED)
    if key in (INPUT, TEMPERATURE):
        new = doubted(new, traits.dependents(key), Doubt.OUTDATED)
    return new


def doubted(old: Observed, keys: Iterable[str], doubt: Doubt) -> Observed:
    """Some values may have changed."""
    more = {key: doubt for key in keys if old.doubts.get(key, Doubt.NONE) < doubt}
    if not more:
        return old
    fresh = old.fresh.difference(more) if doubt > Doubt.STALE else old.fresh
    return old._replace(doubts=old.doubts.merged(more), fresh=fresh)


def overtaken(old: Observed, keys: Iterable[str]) -> Observed:
    """A caller's wish is newer than a change at the monitor, seen already or not."""
    keys = [key for key in keys if key in WATCHED and key not in old.traits.unreadable]
    older = {
        key: one._replace(doubt=max(one.doubt, Doubt.UNWATCHED))
        for key, one in old.changes.items()
        if key in keys
    }
    new = doubted(old, keys, Doubt.UNWATCHED)
    return new._replace(changes=old.changes.merged(older))


def all_doubted(old: Observed, doubt: Doubt) -> Observed:
    """Any setting may have changed."""
    keys = [*old.traits.parents, *(() if doubt is Doubt.STALE else (LEVEL, LIT))]
    new = doubted(old, keys, doubt)
    if doubt < Doubt.RESET:
        return new
    return new._replace(ours=frozenset(), retries=EMPTY)


def gone(old: Observed) -> Observed:
    """The monitor does not answer."""
    new = all_doubted(old, Doubt.UNWATCHED)
    return new._replace(away=True, was_silent=old.asleep, rising_until=-math.inf)


def silent(old: Observed, key: str) -> Observed:
    """The monitor is there, but does not tell a value."""
    return old._replace(silent=old.silent | {key}, changes=old.changes.without(key))


def backed_off(old: Observed, topic: str, now: float) -> Observed:
    """A step has failed for good, so its topic is tried ever more rarely."""
    failures = old.retries[topic].failures if topic in old.retries else 0
    pause = min(_FIRST_PAUSE * 2 ** min(failures, 10), _LONGEST_PAUSE)
    retries = old.retries.put(topic, Retry(failures + 1, now + pause))
    return old._replace(retries=retries)


def at_rest(old: Observed) -> Observed:
    """The plan has nothing to do now, so what was heard grows old."""
    if not (old.fresh or old.lost):
        return old
    return old._replace(fresh=frozenset(), lost=False)
