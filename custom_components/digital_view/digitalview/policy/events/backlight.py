"""What a caller does to the backlight and the power."""

from dataclasses import dataclass

from .. import holds
from ..apply import Event, confirmed, owing
from ..fades import faded
from ..wishes import IDLE, LAMP, LEVEL, LIT, POWER, Now, Proposal, Wishes

FINEST = 10**6  # Parts for a level that is not a rounded reading.


@dataclass(frozen=True, slots=True)
class Light(Event):
    """A person wants to see the screen: at a level, or else at the one before off."""

    level: float | None = None
    parts: int = FINEST  # The precision of the level.
    fade: float = 0.0
    alone: bool = False  # The level is not to move a linked group.
    lights: bool = True  # Otherwise a dark screen stays dark.
    due: bool = False  # At the automatic level, whatever a person has set.

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the level, the lighting, or both."""
        sets_level = self.level is not None or self.due
        return LAMP[(0 if sets_level else 1) : (3 if self.lights else 1)]

    @property
    def topics(self) -> tuple[str, ...]:
        """Return all that decides the light."""
        return LAMP if self.lights else (LEVEL,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the level. A plain "on" keeps one that was just set at the monitor."""
        return self.choices[:1]

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the level, and the switch before a fade."""
        # A plain "on" is what a person sends who finds the monitor in standby.
        power = (POWER,) if self.level is None and self.lights else ()
        return (LEVEL, LIT, *power) if self.fade else (LEVEL, *power)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes with that light."""
        before = wishes
        if self.lights:
            wishes = turned_on(wishes, now.time)
        if self.level is not None or self.due:
            wishes = wishes._replace(proposal=None)
        if self.level is not None:
            wishes = holds.set_level(wishes, self.level, self.parts, now.time)
        elif self.due:
            wishes = holds.without_show_light(holds.end_hold(wishes))
        elif before.fade and before.fade.goal:
            return wishes  # The fade goes on.
        if (self.level is not None or self.due) and not self.alone:
            proposal = Proposal(self.level, self.parts, self.fade, now.stamp)
            wishes = proposed(wishes, proposal, now.time)
        return faded(before, owing(wishes, LEVEL), self.fade, now.time)


@dataclass(frozen=True, slots=True)
class Dark(Event):
    """A person turned the backlight off, or is `restoring` a snapshot of that."""

    fade: float = 0.0
    restoring: bool = False
    alone: bool = False

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the lighting."""
        return (LIT,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the switch."""
        return (LIT,)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return the level that a fade starts from."""
        return (LEVEL,) if self.fade else ()

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return the backlight."""
        return (LEVEL, LIT)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes for a dark screen."""
        before = wishes
        earlier = holds.before_lighting(wishes, now.time) if self.restoring else None
        wishes = _gone_dark(wishes, now, restoring=self.restoring, alone=self.alone)
        wishes = wishes._replace(lit=False, idle=bool(earlier and earlier.idle))
        return faded(before, owing(wishes, LIT), self.fade, now.time)


@dataclass(frozen=True, slots=True)
class Wake(Event):
    """A person woke the monitor. With `light`, also a backlight that was off."""

    light: bool = False

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the power."""
        return (POWER,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the power, and the switch if it may light the screen."""
        return (POWER, LIT) if self.light else (POWER,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the power."""
        return (POWER,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes for a monitor that is awake."""
        if (wishes.standby or wishes.closed) and self.light and wishes.lit is False:
            return owing(turned_on(wishes, now.time), LEVEL)
        if wishes.standby and wishes.lit is not False:
            wishes = holds.remembered(wishes, now.time)
        return owing(wishes._replace(standby=False, closed=False), POWER)


@dataclass(frozen=True, slots=True)
class Standby(Event):
    """A person put the monitor into standby, or is `restoring` a snapshot of that."""

    restoring: bool = False
    alone: bool = False

    @property
    def choices(self) -> tuple[str, ...]:
        """Return the power."""
        return (POWER,)

    @property
    def asks(self) -> tuple[str, ...]:
        """Return the power."""
        return (POWER,)

    @property
    def outdates(self) -> tuple[str, ...]:
        """Return the level."""
        return (LEVEL,)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes for standby, which also ends a fade and a show."""
        if wishes.fade and not wishes.fade.goal:
            # Whoever wakes it wants to see it, so an unfinished "off" is dropped.
            waiting = wishes.waiting.without(LIT)
            wishes = wishes._replace(lit=True, idle=False, waiting=waiting)
        wishes = _gone_dark(wishes, now, restoring=self.restoring, alone=self.alone)
        return owing(wishes._replace(standby=True, fade=None, temporary=None), POWER)


@dataclass(frozen=True, slots=True)
class Idle(Event):
    """Nobody needs the screen, or somebody does again. Neither wakes the monitor."""

    idle: bool
    fade: float = 0.0

    @property
    def choices(self) -> tuple[str, ...]:
        """Return its own topic."""
        return (IDLE,)

    @property
    def topics(self) -> tuple[str, ...]:
        """Return the backlight."""
        return (LEVEL, LIT)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Turn it off, and back on only if that was why it is off."""
        before = wishes
        fade = 0.0 if wishes.standby or wishes.is_showing else self.fade
        if wishes.closed and (self.idle or not wishes.standby):
            return wishes._replace(idle=self.idle)  # For the opening.
        if not self.idle:
            if not wishes.idle:
                return wishes
            wishes = holds.remembered(wishes, now.time)._replace(lit=True, idle=False)
            return faded(before, owing(wishes, LEVEL, LIT), fade, now.time)
        if wishes.lit is False or (wishes.standby and LIT not in wishes.waiting):
            return wishes
        wishes = holds.end_bright_hold(wishes)
        wishes = wishes._replace(lit=False, idle=True, light_until=None)
        return faded(before, owing(wishes, LIT), fade, now.time)


def turned_on(wishes: Wishes, now: float) -> Wishes:
    """Return the wishes for a screen that is awake and lit."""
    if wishes.standby or wishes.lit is False:
        # What was set in standby is due now, unless it is from an old store.
        wishes = wishes if wishes.store_is_old else confirmed(wishes)
        wishes = holds.remembered(wishes, now)
    wishes = wishes._replace(standby=False, lit=True, idle=False, light_until=None)
    return owing(wishes._replace(closed=False), LIT, POWER)


def _gone_dark(wishes: Wishes, now: Now, *, restoring: bool, alone: bool) -> Wishes:
    """Go dark. A snapshot also takes back what a linked group was given."""
    before = holds.before_lighting(wishes, now.time) if restoring else None
    wishes = holds.go_dark(wishes, now.time, restoring=restoring)
    wishes = wishes._replace(closed=wishes.closed or wishes.after_hours is not None)
    if before and before.level and not alone:
        return proposed(
            wishes, Proposal(before.level, FINEST, 0.0, now.stamp), now.time
        )
    return wishes


def proposed(wishes: Wishes, proposal: Proposal, now: float) -> Wishes:
    """Have a linked group follow a person's choice on this member."""
    if not (wishes.group and wishes.group.linked):
        return wishes
    if proposal.level:
        # The group will follow, so this never shows as a hold against it.
        wish = wishes.group._replace(level=proposal.level)
        wishes = holds.follow_group(wishes, wish, now, chosen=True)
    return wishes._replace(proposal=proposal)
