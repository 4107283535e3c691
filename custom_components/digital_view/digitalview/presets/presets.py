"""One monitor's presets, as callers use them."""

import asyncio
from collections.abc import AsyncIterator, Callable, Collection, Iterable
from contextlib import asynccontextmanager, suppress

from ..backlight.backlight import check_fade
from ..backlight.hardware import KEY as BACKLIGHT
from ..dimming.colors import KEY as NIGHT_VISION
from ..errors import CommandError, DigitalViewError, InvalidInputError, NoReplyError
from ..protocol.traits import Group
from ..session.events import Changed, Chosen, CommandsFound
from ..spelling import pick
from ..transport.queue import TOGETHER
from .capture import Capture
from .match import matches
from .parts import KEY, Parts
from .preset import Preset
from .restoration import Outcome, Restoration
from .shelf import BEFORE_RESET, Shelf

GROUPS = tuple(group.value for group in Group if group is not Group.RISKY)


def _groups(include: Iterable[str]) -> set[Group]:
    picked = {pick(typed, [(one, one) for one in GROUPS]) for typed in include}
    if not picked or None in picked:
        options = ", ".join(GROUPS)
        raise InvalidInputError("invalid_option", setting="include", options=options)
    return set(map(Group, picked))


class Presets:
    """Saves and applies one preset at a time. The listener hears of them as `KEY`."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._session = parts.session
        self._shelf = Shelf()
        self._sources: set[str] = set()
        self._one_at_a_time = asyncio.Lock()
        self._under_way: list[Restoration] = []
        self._chosen_at: dict[str, float] = {}
        self._left_by_reset: Preset | None = None
        events = self._session.events
        events.subscribe(Chosen, self._chosen)
        events.subscribe(Changed, self._changed)
        events.subscribe(CommandsFound, lambda _: self._find_sources())

    @property
    def names(self) -> list[str]:
        """Return the names, by the alphabet."""
        return self._shelf.names

    @property
    def stored(self) -> tuple[Preset, ...]:
        """Return what to keep, for `load`."""
        return self._shelf.presets

    @property
    def sources(self) -> set[str]:
        """Return the commands to poll, so that `current` stays true."""
        return set(self._sources)

    @property
    def current(self) -> str | None:
        """Return the preset that the monitor matches: of several, the last used."""
        found = (one for one in reversed(self.stored) if matches(one, self._parts))
        return next((preset.name for preset in found), None)

    def load(self, presets: Iterable[Preset]) -> None:
        """Start from stored presets."""
        self._shelf.load(presets)
        self._find_sources()

    def get(self, name: str) -> Preset:
        """Return a preset, whatever the case and the outer spaces of its name."""
        return self._shelf.get(name)

    async def save(self, name: str, include: Iterable[str] = GROUPS[:1]) -> list[str]:
        """Save the monitor as it is now. Return the settings that gave no value."""
        groups = _groups(include)
        self._shelf.name_for(name)
        preset, skipped = await self.read(groups)
        if not preset.keys:
            names = ", ".join(sorted(group.value for group in groups))
            raise InvalidInputError("preset_empty", groups=names)
        self._shelf.put(name, preset)
        self._shelf_changed()
        return skipped

    def delete(self, name: str) -> None:
        """Delete a preset."""
        self._shelf.remove(name)
        self._shelf_changed()

    async def read(
        self,
        groups: Collection[Group],
        progress: Callable[[float], None] = lambda _: None,
        *,
        strict: bool = True,
    ) -> tuple[Preset, list[str]]:
        """Return the monitor's settings, and those that gave no value."""
        async with self._one_at_a_time:
            capture = Capture(self._parts, strict=strict)
            return await capture.run(groups, progress), capture.skipped

    async def apply(
        self,
        preset: Preset,
        *,
        fade: float = 0.0,
        leave: Collection[str] = (),
        dry_run: bool = False,
    ) -> Outcome:
        """Bring any monitor's preset back, except for the settings to `leave`.

        If a setting fails, the error comes when the others have been tried.
        """
        check_fade(fade)
        session = self._session
        restoration = Restoration(self._parts, preset, leave, dry=dry_run)
        for key, time in self._chosen_at.items():
            if session.is_busy(key) and session.time() <= time + TOGETHER:
                restoration.chosen(key)
        for older in () if dry_run else self._under_way:
            older.give_way(preset.keys)
        self._under_way.append(restoration)
        try:
            async with self._one_at_a_time:
                outcome = await restoration.run(fade)
            self._shelf.used(preset)
        finally:
            self._under_way.remove(restoration)
            session.announce(KEY)
        if outcome.missing:
            raise CommandError("preset_incomplete", settings=", ".join(outcome.missing))
        return outcome

    @asynccontextmanager
    async def before_reset(self, key: str) -> AsyncIterator[None]:
        """Surround the reset with this key, to save the picture first."""
        try:
            before, _ = await self.read([Group.PICTURE], strict=False)
        except NoReplyError as error:
            raise type(error)(error.reason, setting=key) from None
        # Or pressing twice would replace the owner's picture with the factory's.
        left = self._left_by_reset
        if before.keys and not (left and left.values == before.values):
            self._shelf.put(BEFORE_RESET, before)
            self._shelf_changed()
        try:
            yield
        finally:
            with suppress(DigitalViewError):
                after, _ = await self.read([Group.PICTURE], strict=False)
                # A reset that was never carried out leaves the owner's picture.
                if after.values != before.values:
                    self._left_by_reset = after

    def _shelf_changed(self) -> None:
        self._find_sources()
        self._session.announce(KEY)

    def _find_sources(self) -> None:
        keys = {key for preset in self.stored for key in preset.keys}
        backlight = self._parts.backlight
        if BACKLIGHT in keys and backlight.exists:
            keys |= backlight.hardware.keys
        self._sources = keys & self._session.board.commands.keys()

    def _chosen(self, chosen: Chosen) -> None:
        self._chosen_at[chosen.key] = self._session.time()
        for restoration in self._under_way:
            restoration.chosen(chosen.key)

    def _changed(self, changed: Changed) -> None:
        matters = changed.key in self._sources or changed.key == NIGHT_VISION
        # Half-way between two presets is no state worth showing.
        if matters and not self._under_way:
            self._session.events.publish(Changed(KEY))
