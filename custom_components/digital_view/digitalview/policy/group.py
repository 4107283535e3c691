"""A group as a state: what it was last asked for, and what each member is to be told.

Its dimmer has the same `Wishes` as a monitor. Every other topic is one value and when
that was asked for, which is all that a member needs to catch up.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..frozen import EMPTY, Map
from ..protocol.grammar import Value
from . import events as e
from .apply import Adopted, Event, FromGroup, apply, apply_all, stamp_of
from .findings import FoundLit
from .memory import Asked
from .wishes import (
    IDLE,
    LEVEL,
    LIT,
    NIGHT_VISION,
    POWER,
    SCHEDULE,
    SHOW,
    GroupWish,
    Now,
    Reason,
    Wishes,
    is_automatic,
    lasting_target,
    wanted,
)

_COARSEST_PERCENT = 2


class Member(NamedTuple):
    """What a group knows of one member."""

    wishes: Wishes
    shows: Map[str, Value]  # What its board has, by topic. The level is a fraction.
    present: bool
    polled: bool = True  # Until then, it is probably as it was.
    has_backlight: bool = True


class GroupState(NamedTuple):
    """All that a group holds."""

    wishes: Wishes
    asked: Map[str, Asked] = EMPTY
    linked: bool = False
    starting: bool = True  # The group has yet to see what its members show.

    @property
    def wish(self) -> GroupWish:
        """Return what the group's dimmer wants of each member."""
        wishes = self.wishes
        level, reason, _ = lasting_target(wishes)
        night = wishes.night if wishes.automatic or wishes.red_for_night else None
        red = wishes.red_for_night
        return GroupWish(
            level,
            reason,
            wishes.automatic,
            night,
            red,
            self.linked,
            wishes.options.presets,
            wishes.hours,
        )


Orders = dict[Hashable, list[Event]]


def ask(group: GroupState, event: Event, now: Now) -> tuple[GroupState, list[Event]]:
    """Take a caller's or the clock's event, and return what that means to a member."""
    before = group
    wishes = apply(group.wishes, event, now)
    # A group has no board for values to wait for, and its members do the fading.
    wishes = wishes._replace(waiting=EMPTY, fade=None, light_until=None)
    values = {topic: Asked(value, now.stamp) for topic, value in _values(event).items()}
    asked = group.asked.merged(values) if values else group.asked
    if wishes.red != group.wishes.red and not isinstance(event, e.Red):
        asked = asked.without(NIGHT_VISION)  # Day or night has turned since.
    if bool(wishes.after_hours) != bool(group.wishes.after_hours):
        asked = asked.without(LIT, POWER)  # It has closed or opened since.
    group = group._replace(wishes=wishes, asked=asked)
    orders = [FromGroup(one, now.stamp) for one in _for_members(before, group, event)]
    return group, [*orders]


def _values(event: Event) -> dict[str, Value]:
    match event:
        case e.Light() | e.Resume():
            return dict.fromkeys(event.choices, True)
        case e.Wake() | e.Standby():
            return {POWER: isinstance(event, e.Wake)}
        case e.Dark():
            return {LIT: False}
        case e.Idle(value) | e.Red(value) | e.Set(_, value):
            return {event.choices[0]: value}
        case e.ScheduledLevel() | e.Show():
            return {event.choices[0]: True}
    return {}


def _for_members(
    before: GroupState, group: GroupState, event: Event
) -> Iterator[Event]:
    wish = group.wish
    match event:
        case e.Light(level=float()):
            yield e.Follow(wish, chosen=True, lights=event.lights, fade=event.fade)
            return
        case e.ScheduledLevel():
            yield e.Unschedule()
            yield e.Follow(wish, fade=event.fade)
            return
    if wish != before.wish:
        fades = isinstance(event, e.Resume) or getattr(event, "fades", False)
        fade = None if fades else getattr(event, "fade", 0.0)
        yield e.Follow(wish, fade=fade, turns=getattr(event, "turns", True))
    match event:
        case e.Light() | e.Dark() | e.Standby() | e.Resume():
            yield replace(event, alone=True)
        case e.Wake() | e.Idle() | e.Red() | e.Set() | e.Show() | e.Say():
            yield event


def catch_up(group: GroupState, member: Wishes) -> list[Event]:
    """Return the group's wishes that are newer than a member's own, oldest first."""
    missed = [
        (asked.stamp, topic, asked.value)
        for topic, asked in group.asked.items()
        if asked.stamp > stamp_of(member, topic)
    ]
    return [
        FromGroup(event, stamp)
        for stamp, topic, value in sorted(missed, key=lambda one: one[:2])
        if (event := _replayed(group, topic, value))
    ]


def _replayed(group: GroupState, topic: str, value: Value) -> Event | None:
    if topic == LEVEL:
        return e.Follow(group.wish, chosen=not is_automatic(group.wishes), fade=0.0)
    if topic == POWER:
        return e.Wake(light=True) if value else e.Standby(alone=True)
    if topic == LIT:
        return e.Relight() if value else e.Dark(alone=True)
    if topic == SHOW:
        return e.Show(group.wishes.temporary)
    if topic in (IDLE, NIGHT_VISION):
        return e.Idle(bool(value)) if topic == IDLE else e.Red(bool(value))
    return e.Unschedule() if topic == SCHEDULE else e.Set(topic, value)


def review(
    group: GroupState,
    members: Mapping[Hashable, Member],
    now: Now,
    *,
    complete: bool = True,
) -> tuple[GroupState, Orders]:
    """Follow the members, and return what some of them have to be told."""
    orders: Orders = {key: [] for key in members}
    if group.starting and complete and all(one.polled for one in members.values()):
        group = _compared(group._replace(starting=False), members, orders, now)
    for member in members.values():
        if own := member.wishes.proposal:
            group, told = _proposed(group, member, Now(now.time, own.stamp))
            for one in orders.values():
                one += told
    if complete and not any(orders.values()):
        group = _lit_as_members(group, members, orders, now)
    for key, member in members.items():
        if not orders[key] and member.wishes.group != group.wish:
            orders[key].append(e.Follow(group.wish, fade=0.0, turns=False))
        if not group.starting:
            orders[key] += catch_up(group, member.wishes) if not orders[key] else []
            if member.wishes.unconfirmed and not orders[key]:
                orders[key].append(e.Confirm())
    return group, orders


def _proposed(
    group: GroupState, member: Member, then: Now
) -> tuple[GroupState, list[Event]]:
    """Make a person's choice on one member the group's, unless that has a newer one."""
    assert member.wishes.proposal
    level, parts, fade, _ = member.wishes.proposal
    if (newest := group.asked.get(LEVEL)) and newest.stamp >= then.stamp:
        told = e.Follow(group.wish, chosen=True, fade=0.0)
        return group, [FromGroup(told, newest.stamp)]
    event = e.Light(level, parts, fade, lights=False) if level else e.Resume()
    group, orders = ask(group, event, then)
    return group, orders


def _lit_as_members(
    group: GroupState, members: Mapping[Hashable, Member], orders: Orders, now: Now
) -> GroupState:
    """Go dark with the last member, however that came about."""
    counted = [one for one in members.values() if one.present or not one.polled]
    counted = [one for one in counted if one.has_backlight] or counted
    if not (targets := [wanted(one.wishes) for one in counted]):
        return group
    wishes = group.wishes
    if not all(target.is_dark for target in targets):
        if wishes.lit is not True or wishes.standby:
            wishes = apply_all(wishes, [Adopted(e.Wake()), FoundLit()], now)
        return group._replace(wishes=wishes._replace(waiting=EMPTY))
    idle = all(target.reason is Reason.IDLE for target in targets)
    if not wanted(wishes).is_dark or (idle and wishes.standby) or idle != wishes.idle:
        wishes = wishes._replace(standby=False, lit=True)
        wishes = apply(wishes, Adopted(e.Idle(idle=True) if idle else e.Dark()), now)
    # One that is away is not lit if the others have gone dark since.
    lighting = [key for key in (LIT, POWER) if group.asked.get(key, (False,))[0]]
    for key, member in members.items():
        away = member.polled and not member.present
        if away and (keys := tuple(_waiting_to_light(member.wishes))):
            orders[key].append(e.Withdraw(keys))
    wishes = wishes._replace(waiting=EMPTY)
    return group._replace(wishes=wishes, asked=group.asked.without(*lighting))


def _waiting_to_light(wishes: Wishes) -> Iterator[str]:
    for key, lights in ((LIT, wishes.lit), (POWER, not wishes.standby)):
        choice = wishes.chosen.get(key)
        if lights and key in wishes.waiting and choice and choice.by_group:
            yield key


def _compared(
    group: GroupState, members: Mapping[Hashable, Member], orders: Orders, now: Now
) -> GroupState:
    """Let what was waiting at a start give way to what the rest of the group shows."""
    for topic in {
        *group.asked,
        *(k for m in members.values() for k in m.wishes.waiting),
    }:
        asked = group.asked.get(topic)
        behind = {
            key: member
            for key, member in members.items()
            if (topic in member.wishes.waiting and topic in member.wishes.unconfirmed)
            or (asked and asked.stamp > stamp_of(member.wishes, topic))
        }
        rest = (
            one
            for key, one in members.items()
            if key not in behind and _stands_for_group(one.wishes, topic)
        )
        shown = [one.shows[topic] for one in rest if one.present and topic in one.shows]
        if not shown:
            continue
        if topic == LEVEL:
            group = _level_compared(group, shown, orders, now)
            continue
        if asked and not any(_is_like(asked.value, one) for one in shown):
            group = group._replace(asked=group.asked.without(topic))
        elif asked:
            continue
        for key, member in behind.items():
            if _wish_of(member.wishes, topic) not in shown:
                orders[key].append(e.Withdraw((topic,)))
    return group


def _stands_for_group(wishes: Wishes, topic: str) -> bool:
    """Tell whether what a member shows is neither a layer nor a hold of its own."""
    if topic == LEVEL:
        return not (wishes.hold or wishes.is_showing)
    return topic not in wishes.waiting


def _is_like(asked: Value, shown: Value) -> bool:
    """Tell whether a member shows a value, as nearly as its steps allow."""
    if type(asked) is int and type(shown) is int:
        return abs(asked - shown) <= _COARSEST_PERCENT
    return asked == shown


def _wish_of(wishes: Wishes, topic: str) -> Value:
    own = {POWER: not wishes.standby, LIT: wishes.lit, NIGHT_VISION: wishes.red}
    return own.get(topic, wishes.waiting.get(topic))


def _level_compared(
    group: GroupState, shown: Iterable[Value], orders: Orders, now: Now
) -> GroupState:
    """Take the level that the members agree on, in place of a person's stored one."""
    levels = [one for one in shown if isinstance(one, float)]
    own = group.wishes.level
    if not (own and levels) or own in levels or is_automatic(group.wishes):
        return group
    darkest = min(levels)
    if max(levels) > darkest + 0.02 and max(levels) > own:
        return group
    group, told = ask(group, e.Light(darkest, lights=False), now)
    for one in orders.values():
        one += told
    return group
