"""What a group does to one of its members."""

from dataclasses import dataclass

from .. import holds
from ..apply import Event, confirmed, owing
from ..fades import faded, glided
from ..wishes import LAMP, LEVEL, LIT, GroupWish, Now, Wishes, lasting_target
from .backlight import FINEST, turned_on


@dataclass(frozen=True, slots=True)
class Follow(Event):
    """A group's dimmer wants something. Unless it `lights`, a dark screen stays so."""

    wish: GroupWish
    chosen: bool = False  # A person has just set this level.
    lights: bool = False
    fade: float | None = None  # None fades as automatic dimming does.
    stays: bool = False  # The member is spared, and so is held where it is.
    turns: bool = True

    @property
    def choices(self) -> tuple[str, ...]:
        """Return what a person has chosen."""
        return LAMP if self.lights else (LEVEL,) if self.chosen else ()

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the level at least."""
        return self.choices or (LEVEL,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the level, if a person has chosen it."""
        return (LEVEL,) if self.chosen and not self.stays else ()

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes of a member that follows."""
        before, own = wishes, wishes.proposal
        if own and own.stamp <= now.stamp and self.chosen:
            wishes = wishes._replace(proposal=None)
            if own.stamp == now.stamp and own.level:  # The group has followed us.
                return wishes._replace(group=self.wish)
        if self.wish.dims and not wishes.group_dims:
            wishes = wishes._replace(
                red_for_night=wishes.red_for_night and wishes.red, auto_preset=None
            )
        if wishes.group and wishes.group.red and self.wish.night is None:
            # The group has followed the night for just as long as its red lasted.
            wishes = wishes._replace(red=False, red_for_night=False, red_chosen=False)
        if self.lights:
            wishes = turned_on(wishes, now.time)
        chosen = self.chosen and not self.stays
        wishes = holds.follow_group(
            wishes, self.wish, now.time, chosen=chosen, turns=self.turns
        )
        if self.stays and before.level not in (None, lasting_target(wishes).level):
            held = holds.set_level(wishes, before.level or 0.0, FINEST, now.time)
            return held._replace(temporary=before.temporary)
        if chosen and self.wish.level:
            return faded(before, owing(wishes, LEVEL), self.fade or 0.0, now.time)
        return glided(before, wishes, self.fade, now.time)


@dataclass(frozen=True, slots=True)
class Relight(Event):
    """A group's backlight was turned on. That it was woken too is a wish of its own."""

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the lighting."""
        return (LIT,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes for a lit screen."""
        closed = wishes.closed and wishes.standby
        return owing(wishes._replace(lit=True, idle=False, closed=closed), LEVEL, LIT)


@dataclass(frozen=True, slots=True)
class Withdraw(Event):
    """These waiting wishes give way to what the rest of the group shows."""

    keys: tuple[str, ...]

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Drop them. What the board is found with then counts."""
        return wishes._replace(waiting=wishes.waiting.without(*self.keys))


@dataclass(frozen=True, slots=True)
class Confirm(Event):
    """The group has looked at its members, and the wishes that are left stand."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Let them take effect."""
        return confirmed(wishes)


@dataclass(frozen=True, slots=True)
class LeaveGroup(Event):
    """It is on its own again, at the same level and in the colors that are due."""

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Drop what the group wanted, and what was missed of that."""
        if wishes.group is None:
            return wishes
        before = wishes
        missed = (key for key, choice in wishes.chosen.items() if choice.by_group)
        red = wishes.automatic and bool(wishes.night) and wishes.options.red_at_night
        wishes = confirmed(wishes)._replace(
            group=None,
            auto_preset=None if wishes.group_dims else wishes.auto_preset,
            group_level=None,
            proposal=None,
            waiting=wishes.waiting.without(*missed),
            red=wishes.red and red,
            red_chosen=False,
        )
        return glided(before, wishes, None, now.time)
