"""Several monitors as one.

A group holds a state, sends its members events, and merges their statuses.
`policy/group.py` has its rules, and `Controls` its calls.
"""

import asyncio
from collections.abc import Awaitable, Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
import math
from typing import Any, TypeVar

from .controls import Controls, Face, check_fade
from .display import Display
from .errors import DigitalViewError, InvalidInputError, SilentError, is_away
from .feature import BACKLIGHT, SWITCH, Feature
from .frozen import EMPTY, Map
from .monitor.host import Host
from .policy import events as e, group as rules
from .policy.apply import TICK, Event, FromGroup
from .policy.memory import Asked, Memory, Notes
from .policy.wishes import (
    NIGHT_VISION,
    POWER,
    PRESET,
    TEXT,
    Reason,
    Wishes,
    next_deadline,
)
from .preferences import Preferences
from .presets.preset import Preset
from .presets.presets import GROUPS
from .presets.restoration import Outcome, lasting_wishes
from .presets.store import PresetStore
from .protocol.commands import MUTE, VOLUME
from .protocol.grammar import Level, Value
from .saver import Saver
from .status import NOBODY, Caller, PresetStatus, Status, why

_T = TypeVar("_T")

_GLANCE = 0.1  # Seconds between two looks at whether a member has fallen silent.
# A member lacks what was asked for, or has no use for it just now.
_NOT_FOR_IT = {
    *("unsupported", "unsupported_operation", "invalid_option"),
    *("preset_unknown", "preset_none", "preset_empty", "screen_dark", "too_dim"),
}

# It returns a member's own option of a name, or None if the member offers none.
Translate = Callable[[Display, str, Value], Value]


class MembersError(DigitalViewError):
    """Some members have not carried a command out. The others have."""

    def __init__(self, failures: dict[Display, DigitalViewError], total: int) -> None:
        first = next(iter(failures.values()))
        super().__init__(first.message_key, **first.details)
        self.failures = failures
        self.total = total


def is_passed_over(error: DigitalViewError) -> bool:
    """Tell whether a member's error is none for its group, if another member works."""
    return is_away(error) or error.reason in _NOT_FOR_IT


class GroupHost(Host):
    """A group's state, and its one task. The members hold no reference to it."""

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
        self.translate: Translate = lambda _member, _key, value: value
        # Each member's last status. One that is reloading is taken to be as it was.
        self._statuses: dict[Hashable, Status | None] = {}
        self._unsubscribe: list[Callable[[], None]] = []
        self._passed_over: dict[str, tuple[object, ...]] = {}
        self._cause = NOBODY  # Of the members' latest change.
        self._has_news = False
        self._open_calls = 0  # Until one is over, its members are not as it wants.
        self._features: dict[str, Feature] = {}
        self.status = self._merged(NOBODY)
        self._remember()

    @property
    def wishes(self) -> Wishes:
        """Return what its dimmer is asked for."""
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
                with suppress(DigitalViewError):  # It gets them later, for when it can.
                    send = member.host.send
                    waits[member] = send(name, *own, caller=caller, lasts=lasts)
        self._open_calls += 1
        is_over = False
        try:
            return any(await self.gather(waits, caller))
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
            result = _result(waits[member]) if member in waits else None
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
                self._passed_over.pop(topic, None)
        return {
            one: list(self._fitted(one, orders, caller))
            for one in self.members.values()
        }

    def _fitted(
        self, member: Display, orders: Iterable[Event], caller: Caller
    ) -> Iterator[Event]:
        """Yield the orders in a member's own terms, less what it lacks or is spared."""
        for order in orders:
            if not isinstance(order, FromGroup):
                yield order
                continue
            event, spared = (
                order.event,
                member in caller.spared or member in caller.kept,
            )
            own: list[Event] = []
            if isinstance(event, e.Follow):
                stays = member in caller.kept
                own = [replace(event, lights=event.lights and not spared, stays=stays)]
                if level := event.chosen and caller.levels.get(member):
                    own.append(
                        e.Light(level, fade=event.fade or 0.0, alone=True, lights=False)
                    )
            elif not spared:
                own = self._own_terms(member, event)
            if own != [event]:
                yield FromGroup(event, order.stamp, spared=True)
            yield from (FromGroup(one, order.stamp) for one in own)

    def _own_terms(self, member: Display, event: Event) -> list[Event]:
        status, own = member.status, [event]
        has_backlight = member.backlight.exists
        match event:
            case e.Set(key, name) if key == PRESET:
                preset = member.presets.find(str(name))
                return lasting_wishes(member.host, preset) if preset else []
            case e.Set(key, value):
                own = []
                with suppress(InvalidInputError):
                    own = [member.event_for(key, self.translate(member, key, value))]
            case e.Wake() | e.Standby() if status.power_key != POWER:
                on = isinstance(event, e.Wake)
                own = [e.Light() if on else e.Dark(alone=True)] if has_backlight else []
            case e.Light(None, due=False) if member.backlight.assumed:
                # Its knob may be far below the level that "on" would send.
                return own if member.backlight.is_on is False else []
            case e.Dark() | e.Idle() | e.Relight() if not has_backlight:
                own = []
            case e.Red() if not status.color_keys:
                own = []
            case e.Say() if not member.has(TEXT):
                own = []
            case e.Show(layer) if layer:
                return self._show_for(member, event)
        if not own:
            self._pass_over(member, event.topics[0])
        return own

    def _show_for(self, member: Display, show: e.Show) -> list[Event]:
        assert show.temporary
        settings = {}
        for key, name in show.temporary.settings.items():
            try:
                settings[key] = member.host.checked(
                    key, self.translate(member, key, name)
                )
            except InvalidInputError:
                self._pass_over(member, key)
        own: list[Event] = [e.Show(show.temporary._replace(settings=Map(settings)))]
        message = self.wishes.message
        if message and member.has(TEXT) and message != member.status.wishes.message:
            own.append(e.Say(message))
        return own

    def _pass_over(self, member: Display, topic: str) -> None:
        if member not in (members := self._passed_over.get(topic, ())):
            self._passed_over[topic] = (*members, member)

    async def gather(
        self,
        work: Mapping[Display, Awaitable[_T]],
        caller: Caller,
        *,
        patient: bool = False,
    ) -> list[_T]:
        """Wait for some members' work, and return its results.

        Unless `patient`, one that has only just gone is not waited for, nor an error.
        """
        futures = {
            one: wait
            if isinstance(wait, asyncio.Future)
            else self.start(_outcome(wait))
            for one, wait in work.items()
        }
        outcomes: dict[Display, Any] = {}
        while waiting := {one: f for one, f in futures.items() if not f.done()}:
            worked = any(
                _result(f) is not None and not isinstance(_result(f), Exception)
                for f in futures.values()
            )
            if worked and not patient and all(one.host.is_silent for one in waiting):
                break
            await asyncio.wait(waiting.values(), timeout=_GLANCE)
        for one, future in futures.items():
            future.add_done_callback(_result)
            outcomes[one] = _result(future) if future.done() else SilentError("away")
        errors = {
            one: out for one, out in outcomes.items() if isinstance(out, Exception)
        }
        for error in errors.values():
            if not isinstance(error, DigitalViewError):
                raise error
        failures: dict[Display, Any] = {
            one: error
            for one, error in errors.items()
            if isinstance(error, DigitalViewError)
            and (not is_passed_over(error) or (patient and is_away(error)))
        }
        if errors and len(errors) == len(work) and not caller.spared:
            raise next(iter((failures or errors).values()))
        if failures:
            raise MembersError(failures, len(work))
        return [out[0] for out in outcomes.values() if not isinstance(out, Exception)]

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
            one: work(one.called_by(alone)) if one.reachable else _away()
            for one in able
            if one not in caller.spared
        }
        try:
            return await self.gather(jobs, caller, patient=patient)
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
        soon = self.time() + _GLANCE if self._has_news else math.inf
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
                    *self._fitted(members[key], own, scope), caller=scope
                )
            if not orders or any(
                one.host.has_unread_wishes for one in members.values()
            ):
                break
        self._show(self._merged(caller))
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

    def _merged(self, caller: Caller) -> Status:
        statuses = [one for key in self._statuses if (one := self._status_of(key))]
        present = [one for one in statuses if one.reachable]
        lit = [one for one in present if one.light]
        own = why(self.wishes, self.offset)
        if lit and all(one.why.reason is Reason.TEMPORARY for one in lit):
            own = lit[0].why._replace(automatic_level=own.automatic_level)
        elif own.reason is Reason.TEMPORARY:
            own = why(self.wishes._replace(temporary=None), self.offset)
        following = [one for one in lit if one.why.reason is Reason.GROUP]
        dark = 0.0 if any(one.light == 0 for one in present) else None
        light = min((one.light or 0.0 for one in following or lit), default=dark)
        power_keys = {one.power_key for one in statuses}
        power_key = next((key for key in (POWER, SWITCH) if key in power_keys), None)
        features = _features(statuses)
        if features == self._features:
            features = self._features
        self._features = features
        values = {key: _value(key, present) for key in features}
        if power_key:
            on = {one.values.get(one.power_key) for one in present if one.power_key}
            values[power_key] = True in on if on - {None} else None
        return Status(
            caller,
            self.wishes,
            own,
            features,
            None,
            values,
            frozenset(
                key
                for key in features
                if all(
                    key in one.unavailable or key not in one.features
                    for one in statuses
                )
            ),
            power_key=power_key,
            answering=any(one.answering for one in statuses),
            asleep=bool(present) and all(one.asleep for one in present),
            light=light,
            is_automatic=all(one.is_automatic for one in lit),
            red=any(one.red for one in present),
            color_keys=(NIGHT_VISION,) * any(one.color_keys for one in statuses),
            presets=_presets(statuses),
            # For the group's entities, which show each member's problems and sound.
            shows=Map(
                {
                    str(key): hash(
                        (
                            one.connection,
                            one.alarms,
                            one.shows,
                            one.presets,
                            one.why.reason,
                        )
                    )
                    for key, one in self._statuses.items()
                    if one
                }
            ),
            passed_over=dict(self._passed_over),
        )

    def _notes(self) -> Notes:
        return Notes(asked_of_group=self.state.asked)

    def _is_over_budget(self) -> bool:
        return any(one.status.is_over_budget for one in self.members.values())


async def _outcome(work: Awaitable[_T]) -> object:
    try:
        return [await work]
    except Exception as error:  # noqa: BLE001 - it is raised in the caller.
        return error


async def _away() -> Any:
    raise SilentError("away")


def _result(future: asyncio.Future[Any]) -> Any:
    """Return a list with the result, the error, or None if there is none yet."""
    if not future.done():
        return None
    if future.cancelled():
        return SilentError("away")
    if isinstance(future, asyncio.Task):
        return future.result()
    return future.exception() or [future.result()]


def _features(statuses: list[Status]) -> dict[str, Feature]:
    features = {}
    for key in {key for one in statuses for key in one.features}:
        if able := [one.features[key] for one in statuses if key in one.features]:
            features[key] = Feature(
                able[0].about,
                able[0].command,
                able[0].sources,
                assumed=all(one.assumed for one in able),
                answered=any(one.answered for one in able),
            )
    return features


def _value(key: str, present: list[Status]) -> Value:
    """Return the lowest volume, muted if all are, or else the value that all share."""
    values = {one.values.get(key) for one in present} - {None}
    if key in (VOLUME.key, MUTE.key):
        return min((one for one in values if isinstance(one, int)), default=None)
    return values.pop() if len(values) == 1 else None


def _presets(statuses: list[Status]) -> PresetStatus:
    """Return the preset that all members agree on that have one of its name."""
    store = PresetStore(
        Preset(name, "") for one in statuses for name in one.presets.names
    )
    present = [one.presets for one in statuses if one.reachable]

    def own(presets: PresetStatus, name: str) -> str | None:
        found = PresetStore(Preset(one, "") for one in presets.names).find(name)
        return found.name if found else None

    def agreed(shown: Callable[[PresetStatus], str | None]) -> str | None:
        for name in dict.fromkeys(filter(None, map(shown, present))):
            if all(own(one, name) in (None, shown(one)) for one in present):
                return store.get(name).name
        return None

    last = agreed(lambda one: one.last)
    keys = (
        key for one in present if last and own(one, last) for key in one.differences
    )
    return PresetStatus(
        tuple(store.names),
        agreed(lambda one: one.current),
        last,
        tuple(dict.fromkeys(keys)),
    )


class Group(Controls[GroupHost]):
    """If it is `linked`, a level that a person sets on a member moves them all."""

    def __init__(
        self, preferences: Preferences, memory: Memory, saver: Saver, *, linked: bool
    ) -> None:
        super().__init__(GroupHost(preferences, memory, saver, linked=linked))

    @property
    def presets(self) -> "GroupPresets":
        """Return its members' presets."""
        return GroupPresets(self.host, self.caller)

    @property
    def blinker(self) -> "GroupBlinker":
        """Return what makes all blink."""
        return GroupBlinker(self.host, self.caller)

    def read_again(self, key: str | None = None) -> None:
        """Make each member's next poll read a value, or all."""
        for one in self.host.members.values():
            one.read_again(key)

    async def get(self, key: str) -> Value:
        """Read a value from each member now."""
        await self.host.each(key, lambda one: one.get(key), self.caller)
        return self.value(key)

    async def set(self, key: str, value: Value) -> None:
        """Set a value on each member that has it."""
        errors = []
        for one in (members := self.host.members.values()):
            try:
                one.host.checked(key, self.host.translate(one, key, value))
            except InvalidInputError as error:
                errors.append(error)
        if len(errors) == len(members):
            raise (
                errors[-1] if errors else InvalidInputError("unsupported", setting=key)
            )
        await self._call(key, e.Set(key, value))

    async def move(self, key: str, percent: int) -> None:
        """Move a percentage up or down, on each member from where it is."""
        host = self.host
        await host.each(key, lambda one: one.move(key, percent), self.caller)
        # One that is away takes on what the group shows now.
        reached = [*(one for one in host.present if not one.host.is_silent)]
        reached += [one for one in host.members.values() if one in self.caller.spared]
        if (value := self.value(key)) is not None:
            host.remember(key, value, reached)
            host.post(caller=self.caller)


class GroupBlinker(Face[GroupHost]):
    """Makes all members blink."""

    @property
    def levels(self) -> list[Level]:
        """Return the levels that the members can dip."""
        return [
            level for one in self.host.members.values() for level in one.blinker.levels
        ]

    async def blink(self) -> None:
        """Blink. Raise if no member can."""
        await self.host.each(
            BACKLIGHT,
            lambda one: one.blinker.blink(),
            self.caller,
            lambda one: one.blinker.levels,
        )


class GroupPresets(Face[GroupHost]):
    """A group's presets are its members' own, of the same name."""

    @property
    def names(self) -> list[str]:
        """Return the names that any member has, by the alphabet."""
        return list(self.status.presets.names)

    @property
    def current(self) -> str | None:
        """Return the preset that all members match that have one of its name."""
        return self.status.presets.current

    @property
    def _store(self) -> PresetStore:
        members = self.host.members.values()
        return PresetStore(preset for one in members for preset in one.presets.stored)

    def find(self, name: str) -> Preset | None:
        """Return a member's preset that saving under a name would replace, if any."""
        return self._store.find(name)

    async def save(self, name: str, include: Iterable[str] = GROUPS[:1]) -> list[str]:
        """Save each member as it is now. Return the settings that gave no value."""
        groups = list(include)
        for one in self.host.members.values():  # Or a full one would show too late.
            PresetStore(one.presets.stored).name_for(name)
        skipped = await self.host.each(
            PRESET,
            lambda one: one.presets.save(name, groups),
            self.caller,
            patient=True,
        )
        return list(dict.fromkeys(key for keys in skipped for key in keys))

    async def remove(self, name: str) -> None:
        """Delete each member's preset of a name."""
        self._store.get(name)
        for one in self.host.members.values():
            if one.presets.find(name):
                await one.called_by(self.caller).presets.remove(name)
        self._post()

    async def recall(self, name: str, *, fade: float = 0.0) -> Outcome:
        """Bring back each member's own preset of a name."""
        self._store.get(name)
        members = self.host.members.values()
        own = {one: preset for one in members if (preset := one.presets.find(name))}
        return await self._apply(own, fade, name)

    async def apply(self, preset: Preset, *, fade: float = 0.0) -> Outcome:
        """Give one preset to all members that are there."""
        return await self._apply(
            dict.fromkeys(self.host.members.values(), preset), fade
        )

    async def _apply(
        self, presets: dict[Display, Preset], fade: float, name: str | None = None
    ) -> Outcome:
        check_fade(fade)
        host, caller = self.host, self.caller
        levels = {one: preset.shares.get(BACKLIGHT) for one, preset in presets.items()}
        # One level for all is the group's, so that it is one hold.
        shared = {level and round(level, 3) for level in levels.values()}
        reached = [one for one in presets if one.reachable or one in caller.spared]
        alike = (
            len(shared) == 1
            and all(shared)
            and any(one not in caller.spared for one in reached)
        )
        if alike:
            self._post(
                e.Light(min(filter(None, levels.values())), fade=fade, lights=False)
            )
        if name:
            host.remember(PRESET, name, reached)
        for one, level in levels.items():
            if level and not alike and one not in reached:
                one.host.post(e.Light(level, alone=True, lights=False))

        async def bring(one: Display) -> Outcome:
            try:
                return await one.presets.apply(presets[one], fade=fade)
            except DigitalViewError as error:
                if name and is_away(error):  # It has only just gone.
                    one.host.post(*lasting_wishes(one.host, presets[one]))
                raise

        outcomes = await host.each(PRESET, bring, caller, presets.__contains__)
        return Outcome(
            list(dict.fromkeys(key for one in outcomes for key in one.changed)),
            list(dict.fromkeys(key for one in outcomes for key in one.skipped)),
        )
