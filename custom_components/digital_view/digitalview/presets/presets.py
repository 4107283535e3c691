"""One monitor's presets, as callers use them."""

import asyncio
from collections.abc import AsyncIterator, Callable, Collection, Iterable
from contextlib import asynccontextmanager, suppress
from functools import partial

from ..backlight.backlight import check_fade
from ..backlight.hardware import KEY as BACKLIGHT
from ..dimming.colors import KEY as NIGHT_VISION
from ..errors import CommandError, DigitalViewError, InvalidInputError, NoReplyError
from ..protocol.traits import Group
from ..session.events import Changed, Chosen, CommandsFound
from ..session.memory import Memory
from ..spelling import pick
from ..transport.queue import MAX_WAITING, TOGETHER
from .access import KEY, MonitorAccess
from .capture import Capture
from .match import differences, matches
from .preset import Preset
from .restoration import Outcome, Restoration
from .saver import Saver
from .store import BEFORE_EARLIER_RESET, BEFORE_RESET, PresetStore

GROUPS = tuple(group.value for group in Group if group not in (Group.MENU, Group.RISKY))

_Reading = tuple[Preset, list[str]]  # The settings, and those that gave no value.


def _groups(include: Iterable[str]) -> frozenset[Group]:
    picked = {pick(typed, [(one, one) for one in GROUPS]) for typed in include}
    if not picked or None in picked:
        options = ", ".join(GROUPS)
        raise InvalidInputError("invalid_option", setting="include", options=options)
    return frozenset(map(Group, picked))


class Presets:
    """Saves and applies one preset at a time. The listener hears of them as `KEY`."""

    def __init__(self, monitor: MonitorAccess, memory: Memory, saver: Saver) -> None:
        self._monitor = monitor
        self._memory = memory
        self._saver = saver
        self._session = monitor.session
        self._store = PresetStore()
        self._sources: set[str] = set()
        self._one_at_a_time = asyncio.Lock()
        self._under_way: list[Restoration] = []
        self._chosen_at: dict[str, float] = {}
        self._saving: list[str] = []  # The names of the saves that are under way.
        self._next_reading: dict[frozenset[Group], list[_Reading | Exception]] = {}
        self._writing = asyncio.Lock()
        events = self._session.events
        events.subscribe(Chosen, self._chosen)
        events.subscribe(Changed, self._changed)
        events.subscribe(CommandsFound, lambda _: self._find_sources())

    @property
    def names(self) -> list[str]:
        """Return the names, by the alphabet."""
        return self._store.names

    @property
    def stored(self) -> tuple[Preset, ...]:
        """Return what to keep, for `load`."""
        return self._store.presets

    @property
    def sources(self) -> set[str]:
        """Return the commands to poll, so that `current` stays true."""
        return set(self._sources)

    @property
    def current(self) -> str | None:
        """Return the preset that the monitor matches: of several, the last used."""
        found = (one for one in reversed(self.stored) if matches(one, self._monitor))
        return next((preset.name for preset in found), None)

    @property
    def last(self) -> str | None:
        """Return the preset that was last applied or saved."""
        return self.stored[-1].name if self.stored else None

    @property
    def differences(self) -> list[str]:
        """Return the settings in which the monitor differs from that preset."""
        return differences(self.stored[-1], self._monitor) if self.stored else []

    def load(self, presets: Iterable[Preset]) -> None:
        """Start from stored presets."""
        self._store.load(presets)
        self._find_sources()

    def get(self, name: str) -> Preset:
        """Return a preset, whatever the case and the outer spaces of its name."""
        return self._store.get(name)

    def find(self, name: str) -> Preset | None:
        """Return the preset that saving under a name would replace, if any."""
        return self._store.find(name)

    async def recall(self, name: str, *, fade: float = 0.0) -> Outcome:
        """Bring back one of its own presets."""
        return await self.apply(self.get(name), fade=fade)

    async def save(self, name: str, include: Iterable[str] = GROUPS[:1]) -> list[str]:
        """Save the monitor as it is now. Return the settings that gave no value."""
        groups = _groups(include)
        name = self._store.name_for(name, self._saving)
        if len(self._saving) >= MAX_WAITING:
            raise CommandError("queue_full", port=self._session.link.name)
        self._saving.append(name)
        try:
            preset, skipped = await self._shared_reading(groups)
            if not preset.keys:
                names = ", ".join(sorted(group.value for group in groups))
                raise InvalidInputError("preset_empty", groups=names)
            await self._change(lambda store: store.put(name, preset))
        finally:
            self._saving.remove(name)
        return list(skipped)

    def delete(self, name: str) -> None:
        """Delete a preset, without waiting for the `Saver`."""
        self._store.remove(name)
        self._store_changed()

    async def remove(self, name: str) -> None:
        """Delete a preset, unless the `Saver` fails."""
        await self._change(lambda store: store.remove(name))

    async def read(
        self,
        groups: Collection[Group],
        progress: Callable[[float], None] = lambda _: None,
        *,
        strict: bool = True,
    ) -> _Reading:
        """Return the monitor's settings, and those that gave no value."""
        async with self._one_at_a_time:
            capture = Capture(self._monitor, strict=strict)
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
        restoration = Restoration(self._monitor, preset, leave, dry=dry_run)
        for key, time in self._chosen_at.items():
            if session.is_busy(key) and session.link.clock() <= time + TOGETHER:
                restoration.chosen(key)
        for older in () if dry_run else self._under_way:
            older.give_way(preset.keys)
        self._under_way.append(restoration)
        try:
            async with self._one_at_a_time:
                outcome = await restoration.run(fade)
            self._store.used(preset)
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
        memory = self._memory
        # Or pressing twice would replace the owner's picture with the factory's.
        if before.keys and before.values != memory.after_reset:
            await self._change(partial(self._keep_before_reset, before))
            memory.after_reset = None
        try:
            yield
        finally:
            with suppress(DigitalViewError):
                after, _ = await self.read([Group.PICTURE], strict=False)
                # A reset that was never carried out leaves the owner's picture.
                if after.values != before.values:
                    memory.after_reset = dict(after.values)
                    await self._saver.save_memory()

    def _keep_before_reset(self, picture: Preset, store: PresetStore) -> None:
        older = store.find(BEFORE_RESET)
        # What the last reset left was never seen, so this picture may be just that.
        unsure = self._memory.after_reset is None
        if older and unsure and older.values != picture.values:
            store.put(BEFORE_EARLIER_RESET, older)
        store.put(BEFORE_RESET, picture)

    async def _shared_reading(self, groups: frozenset[Group]) -> _Reading:
        """Read the monitor once for all who are waiting for the same groups."""
        shared = self._next_reading.setdefault(groups, [])
        async with self._one_at_a_time:
            if not shared:
                # Whoever comes from now on may have changed what was read already.
                self._next_reading.pop(groups, None)
                capture = Capture(self._monitor, strict=True)
                try:
                    preset = await capture.run(groups, lambda _: None)
                except DigitalViewError as error:
                    shared.append(error)
                else:
                    shared.append((preset, capture.skipped))
        if isinstance(outcome := shared[0], Exception):
            raise outcome.with_traceback(None)
        return outcome

    async def _change(self, change: Callable[[PresetStore], None]) -> None:
        """Change the store, once the result is on the disk."""
        async with self._writing:
            change(draft := PresetStore(self.stored))
            await self._saver.save_presets(draft.presets)
            change(self._store)
        self._store_changed()

    def _store_changed(self) -> None:
        self._find_sources()
        self._session.announce(KEY)

    def _find_sources(self) -> None:
        keys = {key for preset in self.stored for key in preset.keys}
        backlight = self._monitor.backlight
        if BACKLIGHT in keys and backlight.exists:
            keys |= backlight.hardware.keys
        self._sources = keys & self._session.board.commands.keys()

    def _chosen(self, chosen: Chosen) -> None:
        self._chosen_at[chosen.key] = self._session.link.clock()
        for restoration in self._under_way:
            restoration.chosen(chosen.key)

    def _changed(self, changed: Changed) -> None:
        matters = changed.key in self._sources or changed.key == NIGHT_VISION
        # Half-way between two presets is no state worth showing.
        if matters and not self._under_way:
            self._session.events.publish(Changed(KEY))
