"""A group's calls, beyond those that it shares with a monitor."""

from collections.abc import Iterable
from contextlib import suppress

from ..controls import Controls, Face, check_fade
from ..display import Display
from ..errors import DigitalViewError, InvalidInputError, is_away
from ..feature import BACKLIGHT
from ..policy import events as e
from ..policy.memory import Memory
from ..policy.wishes import PRESET
from ..preferences import Preferences
from ..presets.preset import Preset
from ..presets.presets import GROUPS, refuse_if_in_use
from ..presets.restoration import Outcome
from ..presets.store import PresetStore
from ..protocol.grammar import Level, Value
from ..saver import Saver
from .host import GroupHost
from .outcomes import MembersError


class Group(Controls[GroupHost]):
    """If it is `linked`, a level that a person sets on a member moves them all."""

    def __init__(
        self, preferences: Preferences, memory: Memory, saver: Saver, *, linked: bool
    ) -> None:
        super().__init__(GroupHost(preferences, memory, saver, linked=linked))

    @property
    def presets(self) -> "GroupPresets":
        """Return the group's members' presets."""
        return GroupPresets(self.host, self.caller)

    @property
    def blinker(self) -> "GroupBlinker":
        """Return what makes all blink."""
        return GroupBlinker(self.host, self.caller)

    def read_again(self, key: str | None = None) -> None:
        """Make each member's next poll read a value, or all."""
        for one in self.host.members.values():
            one.read_again(key)

    async def is_there(self) -> bool:
        """Tell whether any member answers or sleeps."""
        return self.reachable

    async def get(self, key: str) -> Value:
        """Read a value from each member now."""
        await self.host.each(key, lambda one: one.get(key), self.caller)
        return self.value(key)

    async def _read_level(self) -> None:
        with suppress(MembersError):  # The others still take the step.
            await self.get(BACKLIGHT)

    async def set(self, key: str, value: Value) -> None:
        """Set a value on each member that has it."""
        errors = []
        for one in (members := self.host.members.values()):
            try:
                one.host.checked(key, self.host.fitting.translate(one, key, value))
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
        lacking = (one for one in host.members.values() if not one.has(key))
        host.fitting.passed_over[key] = tuple(lacking)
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
        preset = self._store.get(name)
        refuse_if_in_use(self.host.wishes, preset)
        for one in self.host.members.values():
            refuse_if_in_use(one.host.wishes, preset)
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
        reds = {preset.night_vision for preset in presets.values()} - {None}
        if reds == {True} and reached:  # Before the level, which may be brighter.
            self._post(e.Red(on=True))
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
                if name and is_away(error):  # The member has only just gone.
                    one.presets.apply_later(presets[one])
                raise

        outcomes = await host.each(PRESET, bring, caller, presets.__contains__)
        if reds == {False}:
            self._post(e.Red(on=False))
        return Outcome(
            list(dict.fromkeys(key for one in outcomes for key in one.changed)),
            list(dict.fromkeys(key for one in outcomes for key in one.skipped)),
        )
