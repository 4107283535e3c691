"""Several monitors as one, with the part of a `Display` that they can share."""

import asyncio
from collections.abc import Callable, Mapping

from ..backlight.hardware import KEY as BACKLIGHT, SWITCH
from ..dimming.automatic import AutomaticDimming
from ..dimming.colors import KEY as NIGHT_VISION
from ..display import Display
from ..protocol.commands import MUTE, POWER, VOLUME
from ..protocol.grammar import Level, Value
from ..scope import ALONE, current_scope
from ..session.memory import Memory
from ..session.preferences import Preferences
from ..session.tasks import Tasks
from .backlight import GroupBacklight
from .members import Members
from .presets import GroupPresets


class Group:
    """`on_change` is called when anything of it may have changed.

    If it is `linked`, a level that a person sets on a member moves them all.
    """

    def __init__(
        self, preferences: Preferences, memory: Memory, *, linked: bool
    ) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self.memory = memory
        self._tasks = tasks = Tasks()
        self.guard = tasks.guard
        self._linked = linked
        self._complete = False
        self._announcing: asyncio.Handle | None = None
        memory.hold_seconds = preferences.hold_seconds
        self._members = members = Members(tasks)
        self.backlight = GroupBacklight(members, memory, tasks, self._announce)
        self.dimming = _Dimming(members, memory, preferences, tasks, self.backlight)
        self.presets = GroupPresets(members, self.backlight, self._announce)
        self.night_vision = _NightVision(members, self._announce)
        self.blinker = _Blinker(members)

    def set_members(self, displays: list[Display], *, complete: bool) -> None:
        """Say which members are loaded, and whether those are all."""
        for one in self._members:
            one.backlight.link(None)
        self._members.replace(displays)
        self._complete = complete
        for one in displays:
            one.backlight.link(self.backlight if self._linked else None)
        self.dimming.members_changed()

    def member_changed(self) -> None:
        """Take note of news from a member. Many that come together count once."""
        if not (self._announcing or self._tasks.is_closed):
            self._announcing = asyncio.get_running_loop().call_soon(self._announce)

    async def close(self) -> None:
        """End what runs in the background. The members keep its last wish."""
        for one in self._members:
            one.backlight.link(None)
        self._members.replace([])
        await self._tasks.close()

    @property
    def reachable(self) -> bool:
        """Tell whether any member answers, or is in standby."""
        return bool(self._members.present)

    @property
    def answering(self) -> bool:
        """Tell whether any member answers."""
        return any(one.answering for one in self._members)

    @property
    def asleep(self) -> bool:
        """Tell whether all members that are there are in standby."""
        return self.reachable and all(one.asleep for one in self._members.present)

    @property
    def power_key(self) -> str | None:
        """Return what stands for on and off."""
        keys = {one.power_key for one in self._members}
        return next((key for key in (POWER.key, SWITCH) if key in keys), None)

    def has(self, key: str) -> bool:
        """Tell whether a member has a feature."""
        return any(one.has(key) for one in self._members)

    def has_answered(self, key: str) -> bool:
        """Tell whether a member has a feature, and has not merely offered it."""
        return any(one.has_answered(key) for one in self._members)

    def is_available(self, key: str) -> bool:
        """Tell whether a member's value can be believed."""
        return any(one.is_available(key) for one in self._members)

    def is_assumed(self, key: str) -> bool:
        """Tell whether no member can read a value."""
        able = [one for one in self._members if one.has(key)]
        return bool(able) and all(one.is_assumed(key) for one in able)

    def options(self, key: str) -> list[str]:
        """Return the labels that any member has for a choice."""
        able = [one for one in self._members if one.has(key)]
        return list(dict.fromkeys(label for one in able for label in one.options(key)))

    def dependents(self, key: str) -> list[str]:
        """Return none, since a group has no control for such settings."""
        return []

    def value(self, key: str) -> Value:
        """Return on if any is on, the lowest volume, or the value that all share."""
        present = self._members.present
        if key == self.power_key:
            values = {one.value(one.power_key) for one in present if one.power_key}
            return True in values if values - {None} else None
        values = {one.value(key) for one in present} - {None}
        if key in (VOLUME.key, MUTE.key):
            return min((one for one in values if isinstance(one, int)), default=None)
        return values.pop() if len(values) == 1 else None

    def read_again(self, key: str | None = None) -> None:
        """Make each member's next poll read a value, or all."""
        for one in self._members:
            one.read_again(key)

    async def get(self, key: str) -> Value:
        """Read a value from each member now."""
        await self._members.each(key, lambda one: one.get(key))
        self._announce()
        return self.value(key)

    async def set(self, key: str, value: Value) -> None:
        """Set a value on each member that has it."""
        await self.set_each(key, {one: value for one in self._members if one.has(key)})

    async def set_each(self, key: str, values: Mapping[Display, Value]) -> None:
        """Set a value of its own on each of some members."""
        try:
            await self._members.each(
                key,
                lambda one: one.set(key, values[one]),
                lambda one: one.membership.miss(key, values[one]),
                among=values.__contains__,
            )
        finally:
            self._announce()

    async def move(self, key: str, percent: int) -> None:
        """Move a percentage up or down, on each member from where it is."""
        await self._members.each(key, lambda one: one.move(key, percent))
        self._announce()

    async def turn_on(self) -> None:
        """Turn all monitors on."""
        await self._members.each(
            POWER.key,
            Display.turn_on,
            lambda one: one.membership.miss(POWER.key, True),
            among=lambda one: one.power_key,
        )
        self._announce()

    async def turn_off(self, *, restoring: bool = False) -> None:
        """Turn all monitors off, perhaps by `restoring` a snapshot."""
        await self.backlight.sleep(restoring=restoring)

    def _announce(self) -> None:
        if self._announcing:
            self._announcing.cancel()
            self._announcing = None
        with self.guard():
            self.backlight.review(complete=self._complete)
            self.on_change()


class _Dimming(AutomaticDimming):
    def __init__(
        self,
        members: Members,
        memory: Memory,
        preferences: Preferences,
        tasks: Tasks,
        backlight: GroupBacklight,
    ) -> None:
        super().__init__(memory, preferences, tasks)
        self._members = members
        self._backlight = backlight

    def members_changed(self) -> None:
        self._review(at_once=True)

    @property
    def is_sparing(self) -> bool:
        return any(one.dimming.is_sparing for one in self._members)

    @property
    def _has_backlight(self) -> bool:
        return self._backlight.exists

    def _switched_on(self) -> None:
        pass  # Each member finds that out from its wish.

    def _resuming(self) -> None:
        reached = [one for one in self._members if one not in current_scope().spared]
        with ALONE.applied():
            for one in reached:
                one.dimming.resume()

    def _follow(self, *, at_once: bool) -> None:
        if (red := self._red) is not None:
            self._wishes.red_for_night = red
        self._backlight.tell_members(fade=0.0 if at_once else None)


class _NightVision:
    sources: tuple[str, ...] = ()

    def __init__(self, members: Members, announce: Callable[[], None]) -> None:
        self._members = members
        self._announce = announce

    @property
    def exists(self) -> bool:
        return any(one.night_vision.exists for one in self._members)

    @property
    def is_on(self) -> bool:
        return any(one.night_vision.is_on for one in self._members.present)

    async def set(self, *, on: bool) -> None:
        try:
            await self._members.each(
                NIGHT_VISION,
                lambda one: one.night_vision.set(on=on),
                lambda one: one.night_vision.set_later(on=on),
                among=lambda one: one.night_vision.exists,
            )
        finally:
            self._announce()


class _Blinker:
    def __init__(self, members: Members) -> None:
        self._members = members

    @property
    def levels(self) -> list[Level]:
        return [level for one in self._members for level in one.blinker.levels]

    async def blink(self) -> None:
        await self._members.each(
            BACKLIGHT, lambda one: one.blinker.blink(), among=lambda m: m.blinker.levels
        )
