"""One monitor's presets, as callers use them."""

from collections.abc import AsyncIterator, Callable, Collection, Iterable
from contextlib import asynccontextmanager, suppress
from functools import partial

from ..controls import Face, check_fade
from ..errors import CommandError, DigitalViewError, InvalidInputError, NoReplyError
from ..frozen import Map
from ..monitor.host import saving
from ..monitor.inbox import MAX_WAITING
from ..monitor.worker import Worker
from ..policy.events import Chose
from ..policy.wishes import PRESET, Wishes
from ..protocol.traits import SettingGroup
from ..spelling import caseless, pick
from .capture import Capture
from .preset import Preset
from .restoration import Outcome, Restoration, lasting_wishes
from .store import BEFORE_EARLIER_RESET, BEFORE_RESET, PresetShelf, PresetStore

GROUPS = tuple(
    group.value
    for group in SettingGroup
    if group not in (SettingGroup.MENU, SettingGroup.RISKY)
)

_Reading = tuple[Preset, list[str]]  # The settings, and those that gave no value.


def _groups(include: Iterable[str]) -> frozenset[SettingGroup]:
    picked = {pick(typed, [(one, one) for one in GROUPS]) for typed in include}
    if not picked or None in picked:
        options = ", ".join(GROUPS)
        raise InvalidInputError("invalid_option", setting="include", options=options)
    return frozenset(map(SettingGroup, picked))


def refuse_if_in_use(wishes: Wishes, preset: Preset) -> None:
    """Raise for a preset that a screen's automatic dimming applies, or its group's."""
    names = (*wishes.options.presets, *(wishes.group.presets if wishes.group else ()))
    if caseless(preset.name) in map(caseless, names):
        raise InvalidInputError("preset_in_use", name=preset.name)


class Presets(Face[Worker]):
    """Saves and applies one preset at a time."""

    @property
    def _store(self) -> PresetShelf:
        return self.host.shelf

    @property
    def names(self) -> list[str]:
        """Return the names, by the alphabet."""
        return self._store.names

    @property
    def stored(self) -> tuple[Preset, ...]:
        """Return what to keep, for `load`."""
        return self._store.presets

    @property
    def current(self) -> str | None:
        """Return the preset that the monitor matches: of several, the last used."""
        return self.status.presets.current

    def load(self, presets: Iterable[Preset]) -> None:
        """Start from stored presets."""
        self._store.load(presets)
        self.host.publish()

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
        name = self._store.name_for(name, self._store.saving)
        if len(self._store.saving) >= MAX_WAITING:
            raise CommandError("queue_full", port=self.host.port)
        self._store.saving.append(name)
        try:
            preset, skipped = await self._shared_reading(groups)
            if not preset.topics:
                names = ", ".join(sorted(group.value for group in groups))
                raise InvalidInputError("preset_empty", groups=names)
            await self._change(lambda store: store.put(name, preset))
        finally:
            self._store.saving.remove(name)
        return list(skipped)

    def delete(self, name: str) -> None:
        """Delete a preset, and have that saved without waiting for it."""
        refuse_if_in_use(self.host.wishes, self.get(name))
        self._store.remove(name)
        self.host.publish(self.caller)
        self.host.start(self._save_quietly())

    async def _save_quietly(self) -> None:
        with suppress(CommandError):
            await self._change(lambda _: None)

    async def remove(self, name: str) -> None:
        """Delete a preset, unless the `Saver` fails."""
        refuse_if_in_use(self.host.wishes, self.get(name))
        await self._change(lambda store: store.remove(name))

    async def read(
        self,
        groups: Collection[SettingGroup],
        progress: Callable[[float], None] = lambda _: None,
        *,
        strict: bool = True,
        only: Collection[str] | None = None,
    ) -> _Reading:
        """Return the monitor's settings, and those that gave no value."""
        async with self._store.one_at_a_time:
            capture = Capture(self.host, strict=strict)
            return await capture.run(groups, progress, only), capture.skipped

    def apply_later(self, preset: Preset, *, leave: Collection[str] = ()) -> None:
        """Have its settings set once a monitor that is away has returned."""
        self._post(*lasting_wishes(self.host, preset, leave))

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
        shelf = self._store
        restoration = Restoration(self.host, self.caller, preset, leave, dry=dry_run)
        for older in () if dry_run else shelf.applying:
            older.give_way(preset.topics)
        shelf.applying += (restoration,)
        try:
            async with shelf.one_at_a_time:
                outcome = await restoration.run(fade)
            if not dry_run:
                if shelf.used(preset):
                    self.host.start(self._save_quietly())
                self._post(Chose(PRESET))
        finally:
            shelf.applying = tuple(
                one for one in shelf.applying if one is not restoration
            )
            self.host.publish(self.caller)
        if outcome.missing:
            raise CommandError("preset_incomplete", settings=", ".join(outcome.missing))
        return outcome

    @asynccontextmanager
    async def before_reset(self, key: str) -> AsyncIterator[None]:
        """Surround the reset with this key, to save the picture first."""
        try:
            before, _ = await self.read([SettingGroup.PICTURE], strict=False)
        except NoReplyError as error:
            raise type(error)(error.reason, setting=key) from None
        worker = self.host
        # Or pressing twice would replace the owner's picture with the factory's.
        if before.keys and before.values != worker.notes.after_reset:
            await self._change(partial(self._keep_before_reset, before))
            worker.notes = worker.notes._replace(after_reset=None)
        try:
            yield
        finally:
            with suppress(DigitalViewError):
                after, _ = await self.read([SettingGroup.PICTURE], strict=False)
                # A reset that was never carried out leaves the owner's picture.
                if after.values != before.values:
                    worker.notes = worker.notes._replace(after_reset=Map(after.values))
                    await worker.save()

    def _keep_before_reset(self, picture: Preset, store: PresetStore) -> None:
        older = store.find(BEFORE_RESET)
        # What the last reset left was never seen, so this picture may be just that.
        unsure = self.host.notes.after_reset is None
        if older and unsure and older.values != picture.values:
            store.put(BEFORE_EARLIER_RESET, older)
        store.put(BEFORE_RESET, picture)

    async def _shared_reading(self, groups: frozenset[SettingGroup]) -> _Reading:
        """Read the monitor once for all who are waiting for the same groups."""
        shared = self._store.next_reading.setdefault(groups, [])
        async with self._store.one_at_a_time:
            if not shared:
                # Whoever comes from now on may have changed what was read already.
                self._store.next_reading.pop(groups, None)
                capture = Capture(self.host, strict=True)
                try:
                    preset = await capture.run(groups, lambda _: None)
                except DigitalViewError as error:
                    shared.append(error)
                else:
                    shared.append((preset, capture.skipped))
        if isinstance(outcome := shared[0], Exception):
            raise outcome.with_traceback(None)
        reading: _Reading = outcome
        return reading

    async def _change(self, change: Callable[[PresetStore], None]) -> None:
        """Change the store, once the result is on the disk."""
        async with self._store.writing:
            change(draft := PresetStore(self.stored))
            with saving(self.host.report):
                await self.host.saver.save_presets(draft.presets)
            change(self._store)
        self.host.publish(self.caller)
