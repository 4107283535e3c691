"""A start, the owner's options, the wall clock's return, and a stop."""

from dataclasses import dataclass

from ..apply import Event, owing, without_trial
from ..budget import DAY
from ..wishes import DIP, LEVEL, LIT, TEXT, BacklightOptions, Now, Wishes, is_automatic

CONFIRM_SECONDS = 30.0  # For so long after a start, a stored wish waits for a word.


@dataclass(frozen=True, slots=True)
class Prefer(Event):
    """These are the options. With `rescaled`, each level means another step now."""

    options: BacklightOptions
    perceptual: bool = False
    rescaled: bool = False

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the level."""
        return (LEVEL,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with those options."""
        wishes = wishes._replace(options=self.options, perceptual=self.perceptual)
        return owing(wishes, LEVEL) if self.rescaled and wishes.level else wishes


@dataclass(frozen=True, slots=True)
class Started(Event):
    """The wishes were read from a store, which may be older than the screen."""

    age: float  # Of the store, in seconds. Below zero, the clock is behind.

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Hold back what may be out of date, until something confirms it."""
        tried, wishes = wishes.trial is not None, without_trial(wishes)
        old = self.age > DAY or wishes.store_is_old
        doubted = set(wishes.waiting) if old or wishes.group else set()
        if tried:  # What a check has covered is the monitor's own, however old.
            doubted = set()
        if wishes.temporary and not old:
            # What a show covers is the monitor's own, and no wish that it has missed.
            doubted -= wishes.temporary.settings.keys()
        if self.age < 0:
            wishes = wishes._replace(clock_is_behind=True, temporary=None)
        if (wishes.group or is_automatic(wishes)) and LEVEL not in wishes.waiting:
            doubted.add(LEVEL)
        if not doubted:
            return wishes
        return wishes._replace(
            unconfirmed=frozenset(doubted),
            unconfirmed_until=now.time + CONFIRM_SECONDS,
            store_is_old=old and not wishes.standby,
        )


@dataclass(frozen=True, slots=True)
class Finish(Event):
    """We are about to stop, so a fade jumps to its goal and a text comes down."""

    @property
    def topics(self) -> tuple[str, ...]:
        """Return those, and a dip."""
        return (LEVEL, LIT, TEXT, DIP)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes without them."""
        return wishes._replace(fade=None, message=None)


@dataclass(frozen=True, slots=True)
class ClockSet(Event):
    """The wall clock has passed the last stored time."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Trust it again."""
        return wishes._replace(clock_is_behind=False)
