"""A group's presets are its members' own, of the same name."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from ..backlight.backlight import FINEST, check_fade
from ..backlight.hardware import KEY as BACKLIGHT
from ..display import Display
from ..errors import InvalidInputError
from ..presets.access import KEY
from ..presets.preset import Preset
from ..presets.presets import GROUPS
from ..presets.restoration import Outcome
from ..presets.store import PresetStore
from ..scope import current_scope
from .backlight import GroupBacklight
from .members import Members


class GroupPresets:
    """Takes the calls that a monitor's `Presets` takes."""

    def __init__(
        self, members: Members, backlight: GroupBacklight, announce: Callable[[], None]
    ) -> None:
        self._members = members
        self._backlight = backlight
        self._announce = announce

    @property
    def _store(self) -> PresetStore:
        return PresetStore(one for m in self._members for one in m.presets.stored)

    @property
    def names(self) -> list[str]:
        """Return the names that any member has, by the alphabet."""
        return self._store.names

    @property
    def current(self) -> str | None:
        """Return the preset that all members match that have one of its name."""
        shown = {one: one.presets.current for one in self._members.present}
        return self._agreed(shown)

    @property
    def last(self) -> str | None:
        """Return the preset that was last applied or saved on all that have it."""
        return self._agreed({one: one.presets.last for one in self._members.present})

    @property
    def differences(self) -> list[str]:
        """Return the settings in which a member differs from that preset."""
        members = self._having(last) if (last := self.last) else {}
        keys = (k for one in members if one.reachable for k in one.presets.differences)
        return list(dict.fromkeys(keys))

    def find(self, name: str) -> Preset | None:
        """Return a member's preset that saving under a name would replace, if any."""
        return self._store.find(name)

    def _agreed(self, shown: dict[Display, str | None]) -> str | None:
        for name in dict.fromkeys(filter(None, shown.values())):
            own = self._having(name)
            if all(shown.get(one, p.name) == p.name for one, p in own.items()):
                return self._store.get(name).name
        return None

    def _having(self, name: str) -> dict[Display, Preset]:
        found = {}
        for one in self._members:
            with suppress(InvalidInputError):
                found[one] = one.presets.get(name)
        return found

    async def save(self, name: str, include: Iterable[str] = GROUPS[:1]) -> list[str]:
        """Save each member as it is now. Return the settings that gave no value."""
        groups = list(include)
        for one in self._members:  # Or a full member would be found out too late.
            PresetStore(one.presets.stored).name_for(name)
        try:
            skipped = await self._members.each(
                KEY, lambda one: one.presets.save(name, groups), None
            )
        finally:
            self._announce()
        return list(dict.fromkeys(key for keys in skipped for key in keys))

    async def remove(self, name: str) -> None:
        """Delete each member's preset of a name."""
        self._store.get(name)
        for one in self._having(name):
            await one.presets.remove(name)
        self._announce()

    async def recall(self, name: str, *, fade: float = 0.0) -> Outcome:
        """Bring back each member's own preset of a name."""
        self._store.get(name)
        own = self._having(name)
        return await self._apply(
            own, fade, lambda one: one.membership.miss(KEY, own[one].name)
        )

    async def apply(self, preset: Preset, *, fade: float = 0.0) -> Outcome:
        """Give one preset to all members that are there."""
        return await self._apply(dict.fromkeys(self._members, preset), fade)

    async def _apply(
        self,
        presets: dict[Display, Preset],
        fade: float,
        missed: Callable[[Display], None] = lambda _: None,
    ) -> Outcome:
        check_fade(fade)
        levels = {one: preset.shares.get(BACKLIGHT) for one, preset in presets.items()}
        shares = [share for share in levels.values() if share]
        # One level for all is the group's, so that it is one hold.
        alike = (
            len(shares) == len(levels) > 0
            and len({round(one, 3) for one in shares}) == 1
        )
        spared = current_scope().spared
        if alike := alike and any(m.reachable and m not in spared for m in presets):
            self._backlight.member_chose(min(shares), FINEST, fade)

        def away(one: Display) -> None:
            if (share := levels[one]) and not alike:
                one.membership.hold(share)
            missed(one)

        try:
            outcomes = await self._members.each(
                KEY,
                lambda one: one.presets.apply(presets[one], fade=fade),
                away,
                among=presets.__contains__,
            )
        finally:
            self._announce()
        return Outcome(
            list(dict.fromkeys(key for one in outcomes for key in one.changed)),
            list(dict.fromkeys(key for one in outcomes for key in one.skipped)),
        )
