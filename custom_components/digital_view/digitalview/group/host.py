"""A group's state, and its one task. `policy/group.py` has its rules."""

import asyncio
from collections.abc import Awaitable, Callable, Hashable, Iterable, Mapping
from contextlib import suppress
import math
from typing import TypeVar

from ..display import Display
from ..errors import DigitalViewError, InvalidInputError, SilentError, is_away
from ..feature import BACKLIGHT
from ..frozen import EMPTY
from ..monitor.host import Host
from ..policy import events as e, group as rules
from ..policy.apply import TICK, Event, FromGroup
from ..policy.memory import Asked, Memory, Notes
from ..policy.wishes import Wishes, next_deadline
from ..preferences import Preferences
from ..protocol.commands import VOLUME
from ..protocol.grammar import Value
from ..saver import Saver
from ..status import NOBODY, Caller, Status
from .fitting import Fitting
from .merging import merged
from .outcomes import GLANCE, MembersError, away, gather, outcome_of, result_of

_T = TypeVar("_T")


class GroupHost(Host):
    """It sends its members events, and watches them. They hold no reference to it."""

    passes_over = True

    def __init__(
        self, preferences: Preferences, memory: Memory, saver: Saver, *, linked: bool
    ) -> None:
        super().__init__(preferences, memory, saver)
        wishes, notes = self._recalled()
        self.state = rules.GroupState(
            wishes._replace(waiting=EMPTY), notes.asked_of_group, linked
        )
        self.members: dict[Hashable, Display] = {}
        self.fitting = Fitting()
        # Each member's last status. One that is reloading is taken to be as it was.
        self._statuses: dict[Hashable, Status | None] = {}
        self._unsubscribe: list[Callable[[], None]] = []
        self._cause = NOBODY  # Of the members' latest change.
        self._has_news = False
        self._open_calls = 0  # Until one is over, its members are not as it wants.
        self.status = merged([], self.wishes, self.offset, {})
        self._remember()

    @property
    def wishes(self) -> Wishes:
        """Return what the group's dimmer is asked for."""
        return self.state.wishes

    def set_members(self, members: Mapping[Hashable, Display | None]) -> None:
        """Say which members are enabled. None stands for one that is not loaded now."""
        while self._unsubscribe:
            self._unsubscribe.pop()()
        self.members = {key: one for key, one in members.items() if one}
        self._statuses = {key: self._statuses.get(key) for key in members}
        self._unsubscribe = [
            one.host.watch(self._member_changed) for one in self.members.values()
        ]
        self._review()

    async def close(self) -> None:
        """End its task. The members keep its last wishes."""
        while self._unsubscribe:
            self._unsubscribe.pop()()
        self.members = {}
        await super().close()

    def checked(self, key: str, value: Value) -> Value:
        """Return a value as it is. Each member checks it by itself."""
        return value

    async def let_others_in(self, caller: Caller) -> None:
        """Wait for the caller's own calls of members."""
        if caller.context is not None:
            await asyncio.sleep(0)

    def light_to_step(self, *, darker: bool) -> float | None:
        """Return that level. "Darker" must not brighten a member that is held low."""
        lit = [light for one in self.present if (light := one.status.light)]
        return min(lit, default=None) if darker else self.status.light

    @property
    def present(self) -> list[Display]:
        """Return the members that answer, or are in standby."""
        return [one for one in self.members.values() if one.reachable]

    # From callers to the members

    def post(self, *events: Event, caller: Caller = NOBODY) -> None:
        """Commit events, and hand them to the members without waiting."""
        for member, own in self._asked(events, caller).items():
            member.host.post(*own, caller=caller)
        self._review(caller)

    async def call(
        self, name: str, *events: Event, caller: Caller = NOBODY, lasts: bool = False
    ) -> bool:
        """Wait for the members. If none takes the events, they are over."""
        await self.let_others_in(caller)
        if not self.present:
            raise SilentError("away")
        before, orders = self.state, self._asked(events, caller)
        asked, waits = self.state.asked, dict[Display, asyncio.Future[bool]]()
        for member, own in list(orders.items()):
            able = any(isinstance(one, FromGroup) and not one.spared for one in own)
            if not able or member in caller.spared:
                member.host.post(*orders.pop(member), caller=caller)
            elif member.reachable:
                # The member gets them later, for when it can.
                with suppress(DigitalViewError):
                    send = member.host.send
                    waits[member] = send(name, *own, caller=caller, lasts=lasts)
        self._open_calls += 1
        is_over = False
        try:
            return any(await gather(waits, caller))
        except DigitalViewError as error:
            is_over = not (lasts or isinstance(error, MembersError))
            raise
        finally:
            self._open_calls -= 1
            if not is_over:
                self._promise(orders, waits, caller)
            elif self.state.asked is asked:  # Nobody has taken it, and none came since.
                self.state = before
            self._review(caller)

    def _promise(
        self,
        orders: Mapping[Display, list[Event]],
        waits: Mapping[Display, asyncio.Future[bool]],
        caller: Caller,
    ) -> None:
        """Leave a command with the members that were away for it."""
        for member, own in orders.items():
            result = result_of(waits[member]) if member in waits else None
            missed = isinstance(result, DigitalViewError) and is_away(result)
            if (result is None or missed) and not member.host.is_closed:
                member.host.post(*own, caller=caller)

    def _asked(
        self, events: Iterable[Event], caller: Caller
    ) -> dict[Display, list[Event]]:
        """Commit events, and return what each member is to be told."""
        now, orders = self.now(), list[Event]()
        for event in events:
            self.state, more = rules.ask(self.state, event, now)
            orders += more
        for order in orders:
            for topic in order.topics:
                self.fitting.passed_over.pop(topic, None)
        return {
            one: list(self.fitting.fitted(one, orders, caller, self.wishes.message))
            for one in self.members.values()
        }

    async def each(
        self,
        name: str,
        work: Callable[[Display], Awaitable[_T]],
        caller: Caller,
        among: Callable[[Display], object] = lambda _: True,
        *,
        patient: bool = False,
    ) -> list[_T]:
        """Do what is no wish on all members that can take it, side by side."""
        await asyncio.sleep(0)  # For the caller's own calls of members to come in.
        if not (able := [one for one in self.members.values() if among(one)]):
            raise InvalidInputError("unsupported", setting=name)
        alone = Caller(caller.context, alone=True)
        jobs = {
            one: self.start(
                outcome_of(work(one.called_by(alone)) if one.reachable else away())
            )
            for one in able
            if one not in caller.spared
        }
        try:
            return await gather(jobs, caller, patient=patient)
        finally:
            self._review(caller)

    def remember(self, topic: str, value: Value, reached: Iterable[Display]) -> None:
        """Keep a wish that some members get by other means. The others catch up."""
        now = self.now()
        self.state = self.state._replace(
            asked=self.state.asked.put(topic, Asked(value, now.stamp))
        )
        for member in reached:
            member.host.post(FromGroup(e.Chose(topic), now.stamp))

    # From the members to the group

    def _member_changed(self, before: Status, status: Status) -> None:
        if status.caller is not NOBODY:
            self._cause = status.caller
        self._has_news = True
        self.wake()

    async def _work(self) -> None:
        self._keep_time()
        if self.time() >= next_deadline(self.wishes):
            self.post(TICK)
        if self._has_news:
            self._review()
        soon = self.time() + GLANCE if self._has_news else math.inf
        await self._sleep(min(self._time_due, next_deadline(self.wishes), soon))

    def _review(self, caller: Caller = NOBODY) -> None:
        """Follow the members, tell them what they are missing, and publish."""
        if self.is_closed:
            return
        cause, self._cause = self._cause, NOBODY
        caller = cause if caller is NOBODY else caller
        members = self.members
        self._has_news = any(one.host.has_unread_wishes for one in members.values())
        settled = members and not (self._has_news or self._open_calls)
        for _ in range(4) if settled else ():
            views = {key: self._view(key) for key in self._statuses}
            known = {key: view for key, view in views.items() if view}
            waiting = len(known) < len(views) and self.state.starting
            self.state, orders = rules.review(
                self.state, known, self.now(), complete=not waiting
            )
            orders = {key: own for key, own in orders.items() if own and key in members}
            for key, own in orders.items():
                scope = Caller(caller.context, kept=caller.kept)
                members[key].host.post(
                    *self.fitting.fitted(members[key], own, scope, self.wishes.message),
                    caller=scope,
                )
            if not orders or any(
                one.host.has_unread_wishes for one in members.values()
            ):
                break
        statuses = [one for key in self._statuses if (one := self._status_of(key))]
        status = merged(statuses, self.wishes, self.offset, self.status.features)
        passed_over = dict(self.fitting.passed_over)
        self._show(status._replace(caller=caller, passed_over=passed_over))
        self.wake()

    def _status_of(self, key: Hashable) -> Status | None:
        member = self.members.get(key)
        last = self._statuses[key]
        if member and (member.connection or last is None):
            status = member.status
            is_unread = status.reachable and not member.host.client.presence.steady
            if last and is_unread and status.light is None:
                status = status._replace(light=last.light)
            self._statuses[key] = status
        return self._statuses[key]

    def _view(self, key: Hashable) -> rules.Member | None:
        if (last := self._status_of(key)) is None:
            return None
        status = self.members[key].status if key in self.members else last
        shows = status.shows
        if (volume := status.values.get(VOLUME.key)) is not None:
            shows = shows.put(VOLUME.key, volume)
        return rules.Member(
            status.wishes,
            shows,
            status.reachable,
            polled=status.connection is not None and key in self.members,
            has_backlight=BACKLIGHT in status.features,
        )

    def _notes(self) -> Notes:
        return Notes(asked_of_group=self.state.asked)

    def _is_over_budget(self) -> bool:
        return any(one.status.is_over_budget for one in self.members.values())
