"""When a person's level stands against an automatic one, and when that ends."""

from ..protocol.scale import in_parts
from .wishes import (
    LEVEL,
    Earlier,
    GroupWish,
    Hold,
    Reason,
    Wishes,
    automatic_target,
    own_target,
)

UNDO_SECONDS = 600.0  # For so long, going back to a level brings its reason back.
FINEST_PARTS = 1000  # Levels that are closer than one of these count as the same.

_UNDO_STEPS = 4


def set_level(wishes: Wishes, level: float, parts: int, now: float) -> Wishes:
    """A person set a level, to a precision of one in so many `parts`."""
    automatic, parts = automatic_target(wishes), min(parts, FINEST_PARTS)
    earlier = _earlier_at(wishes, level, parts, now) if wishes.hold else None
    night = wishes.group.night if wishes.group and wishes.group.dims else wishes.night
    hold: Hold | None = Hold(level, now, by_day=not night)
    if automatic and _is_same(automatic.level or 0.0, level, parts):
        hold = None
    elif earlier and earlier.hold:
        hold = earlier.hold._replace(level=level)
    elif earlier and automatic:
        hold = None
    return without_show_light(remembered(wishes, now))._replace(level=level, hold=hold)


def end_hold(wishes: Wishes) -> Wishes:
    """Let the automatic level apply again."""
    if wishes.hold is None and not wishes.history:
        return wishes
    return wishes._replace(hold=None, history=())


def end_bright_hold(wishes: Wishes) -> Wishes:
    """End a hold that would make the screen too bright when it comes on again."""
    automatic, hold = automatic_target(wishes), wishes.hold
    if hold and automatic and hold.level >= (automatic.level or 0.0):
        return wishes._replace(hold=None)
    return wishes


def follow_daylight(
    wishes: Wishes, level: float, *, night: bool | None, was_night: bool | None
) -> Wishes:
    """End a hold at daybreak. One from the day ends at night, if it is brighter."""
    outshines = wishes.hold and wishes.hold.by_day and wishes.hold.level >= level
    return end_hold(wishes) if (outshines if night else was_night) else wishes


def follow_group(
    wishes: Wishes, wish: GroupWish, now: float, *, chosen: bool, turns: bool = True
) -> Wishes:
    """Take what a group wants. If a person has just `chosen` that, it is new.

    Unless day or night really `turns`, a change between them ends no hold.
    """
    before, level = wishes.group, wish.level
    follows = chosen or wishes.group_level or wish.reason is not Reason.MANUAL
    # A monitor's own dimming or schedule gives way only to the group's dimming.
    applies = wish.dims or (follows and not own_target(wishes))
    wishes = wishes._replace(group=wish, group_level=level if applies else None)
    if not level:
        return wishes
    if chosen and not applies:
        return set_level(wishes, level, FINEST_PARTS, now)
    if chosen:
        # The member's earlier levels were the group's, and are no way back to it now.
        history = tuple(one for one in wishes.history if one.dark)
        return without_show_light(wishes)._replace(hold=None, history=history)
    if wish.dims and before and before.dims:
        if not turns:
            return wishes
        return follow_daylight(wishes, level, night=wish.night, was_night=before.night)
    if applies and (wish.dims or not before or before.level != level):
        return wishes._replace(hold=None)
    return wishes


def go_dark(wishes: Wishes, now: float, *, restoring: bool) -> Wishes:
    """End all that would make the screen too bright when it comes on again.

    `restoring` a snapshot also undoes a short spell of light.
    """
    before = before_lighting(wishes, now) if restoring else None
    wishes = end_bright_hold(without_show_light(wishes))
    wishes = wishes._replace(history=(), light_until=None)
    if before is None:
        return wishes
    if before.level not in (None, wishes.level):
        wishes = wishes._replace(waiting=wishes.waiting.put(LEVEL, None))
    return wishes._replace(level=before.level or wishes.level, hold=before.hold)


def before_lighting(wishes: Wishes, now: float) -> Earlier | None:
    """Return what was wished before a short spell of light, if this is one."""
    return next((one for one in _recent(wishes, now) if one.dark), None)


def remembered(wishes: Wishes, now: float) -> Wishes:
    """Add the present wishes to their history."""
    recent = _recent(wishes, now)
    # A dragged slider must not push out the oldest, which is the state before it.
    del recent[1 : 2 - _UNDO_STEPS]
    dark = wishes.standby or wishes.lit is False
    earlier = Earlier(now, dark, wishes.idle, wishes.level, wishes.hold)
    return wishes._replace(history=(*recent, earlier))


def without_show_light(wishes: Wishes) -> Wishes:
    """A person has taken the backlight over from something temporary."""
    if wishes.temporary and wishes.temporary.lights:
        return wishes._replace(temporary=wishes.temporary._replace(lights=False))
    return wishes


def _recent(wishes: Wishes, now: float) -> list[Earlier]:
    return [one for one in wishes.history if one.until > now - UNDO_SECONDS]


def _earlier_at(wishes: Wishes, level: float, parts: int, now: float) -> Earlier | None:
    shown, recent = in_parts(level, parts), _recent(wishes, now)
    recent = [one for one in recent if one.hold or not (one.dark and wishes.group)]
    same = [one for one in recent if in_parts(one.level or 0, parts) == shown]
    return same[-1] if same else None


def _is_same(automatic: float, level: float, parts: int) -> bool:
    """Tell whether a person has set the automatic level, as nearly as they could."""
    nearest = round(automatic * parts)
    # A light's lowest brightness also stands for all that is dimmer. 1% does not.
    return (max(nearest, 1) if parts > 100 else nearest) == in_parts(level, parts)
