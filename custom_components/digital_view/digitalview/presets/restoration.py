"""Bringing a monitor to a preset's values, with no write that is not needed."""

import asyncio
from collections.abc import Awaitable, Collection
from dataclasses import dataclass, field

from .. import procedures
from ..controls import NightVision
from ..errors import DigitalViewError, NoReplyError, is_away
from ..feature import BACKLIGHT, CATALOG
from ..monitor.inbox import TOGETHER
from ..monitor.preset_fit import (
    backlight_for,
    day_picture,
    in_order,
    owners,
    wish_for,
    wishes_for,
)
from ..monitor.worker import Worker
from ..policy import events as e, night_vision
from ..policy.apply import Event, stamp_of
from ..policy.observed import TEMPERATURE
from ..policy.outside_changes import owner_value
from ..policy.wishes import INPUT, LIT, NIGHT_VISION, PRESET, WRITE_GAP
from ..protocol.grammar import Setting, Value
from ..protocol.readings import NO_SIGNAL
from ..protocol.traits import SettingGroup
from ..status import Caller
from .capture import find, find_backlight, showing
from .preset import Preset


@dataclass(slots=True)
class Outcome:
    """What became of a preset's settings. The monitor held the others already."""

    changed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # Not for this model or input.
    missing: list[str] = field(default_factory=list)  # The monitor did not take them.


def lasting_wishes(
    worker: Worker, preset: Preset, leave: Collection[str] = ()
) -> list[Event]:
    """Return a preset's settings as wishes, for a monitor that will get them later."""
    wishes = wishes_for(worker.client, preset, set(preset.keys).difference(leave))
    red = preset.night_vision if worker.status.color_keys else None
    mode = [] if red is None or NIGHT_VISION in leave else [e.Red(red)]
    return [*mode, *wishes, e.Chose(PRESET)]


class Restoration:
    """One application of a preset. A `dry` one only reads.

    The settings to `leave` are being set by the same scene.
    """

    def __init__(
        self,
        worker: Worker,
        caller: Caller,
        preset: Preset,
        leave: Collection[str],
        *,
        dry: bool,
    ) -> None:
        self._worker = worker
        self._caller = caller
        self._preset = preset
        self._leave = leave
        self._dry = dry
        self._outcome = Outcome()
        self._overruled = set(leave)
        self._began, self._stamp = worker.link.clock(), worker.now().stamp
        # A caller who came just before, as in a scene, wins too.
        self._since = {
            key: self._began - (TOGETHER if worker.is_busy(key) else 1e-9)
            for key in preset.keys
        }
        self._away: DigitalViewError | None = None
        self._reached = False
        self._same_source: bool | None = None

    def give_way(self, keys: Collection[str]) -> None:
        """Leave settings to a newer preset."""
        self._overruled.update(keys)

    def _is_overruled(self, key: str) -> bool:
        """Tell whether a caller has since asked for a setting, or another input."""
        asked_at, command = self._worker.asked_at, self._worker.board.commands.get(key)
        if key in self._overruled or asked_at.get(key, -1.0) > self._since[key]:
            return True
        parents = (
            one
            for one in (command.parents if command else ())
            if one not in self._leave
        )
        return any(asked_at.get(one, -1.0) > self._began + TOGETHER for one in parents)

    async def run(self, fade: float) -> Outcome:
        """Try every setting. Raise only if the monitor was not there at all."""
        keys = self._preset.keys
        risky = [key for key in keys if CATALOG[key].group is SettingGroup.RISKY]
        await self._settings(risky)  # They may move the backlight's range.
        # A scene's own settings wait for these, and for nothing else.
        first = [key for key in (INPUT, TEMPERATURE) if self._leave and key in keys]
        await self._settings(first)
        # Whatever darkens goes first, so the red comes before any more light.
        red, lamp = self._preset.night_vision, [BACKLIGHT] * (BACKLIGHT in keys)
        modes = [NIGHT_VISION] * bool(red)
        for key in (*lamp, *modes) if self._dims else (*modes, *lamp):
            await self._attempt(
                key, self._backlight(fade) if key in lamp else self._red()
            )
        if self._leave:
            await asyncio.sleep(TOGETHER)  # For the rest of the scene.
        await self._settings([key for key in keys if key not in (*risky, *first)])
        if red is False:
            await self._attempt(NIGHT_VISION, self._red())
        if self._away and not self._reached:
            raise self._away
        return self._outcome

    @property
    def _dims(self) -> bool:
        light = self._worker.status.light or 0.0
        return self._preset.shares.get(BACKLIGHT, 1.0) < light

    async def _red(self) -> None:
        worker, red = self._worker, bool(self._preset.night_vision)
        is_older = stamp_of(worker.ledger.draft, NIGHT_VISION) > self._stamp
        if is_older or NIGHT_VISION in self._overruled:
            return
        if self._away:
            raise self._away
        if not worker.status.color_keys:
            self._outcome.skipped.append(NIGHT_VISION)
            return
        differs = worker.status.red != red
        if not self._dry:
            await NightVision(worker, self._caller).set(on=red)
        self._reached = True
        if differs:
            self._outcome.changed.append(NIGHT_VISION)

    async def _settings(self, keys: list[str]) -> None:
        for key in in_order(keys):
            await self._attempt(key, self._setting(key))

    async def _attempt(self, key: str, work: Awaitable[None]) -> None:
        try:
            await work
        except DigitalViewError as error:
            self._outcome.missing.append(key)
            if is_away(error):
                self._away = error

    async def _setting(self, key: str) -> None:
        worker, outcome = self._worker, self._outcome
        if self._is_overruled(key):
            return
        if self._away:
            raise self._away  # Or each setting would wait for a dead monitor.
        setting = await find(worker, key)
        if (
            setting is None
            or (wish := wish_for(worker.client, self._preset, key)) is None
        ):
            outcome.skipped.append(key)
        elif not setting.parents.isdisjoint(outcome.missing):
            outcome.missing.append(key)
        elif self._has_other_owner(setting):
            outcome.skipped.append(key)
        elif (differs := await self._bring(setting, wish)) is None:
            if await self._should_answer(key):
                raise NoReplyError("no_reply", setting=key)
            outcome.skipped.append(key)
        else:
            self._reached = True
            if differs:
                outcome.changed.append(key)

    async def _bring(self, setting: Setting, wish: e.Set) -> bool | None:
        """Tell whether a setting differed from the preset's. None means silence."""
        worker, key = self._worker, setting.key
        if self._dry:
            if not setting.parents.isdisjoint(self._outcome.changed):
                return True  # The setting's value for the other input cannot be seen.
            return (
                self._value(key) != wish.value
                if await procedures.look(worker, key)
                else None
            )
        before = self._value(key)
        picture = key == TEMPERATURE and day_picture(
            worker.client, self._preset, worker.ledger
        )
        if picture and not any(map(self._is_overruled, picture.choices)):
            await worker.call(PRESET, picture, caller=self._caller)
            return before != wish.value
        try:
            wrote = await worker.call(key, wish, caller=self._caller)
        except NoReplyError as error:
            if is_away(error) or not (
                setting.conditional and key in worker.ledger.observed.silent
            ):
                raise
            return None
        held_back = key in worker.wishes.waiting or key in night_vision.KEYS
        return (
            wrote
            or (
                held_back
                and before not in (None, wish.value)
                and worker.wishes.has_layers
            )
            or key in worker.wishes.waiting
        )

    def _value(self, key: str) -> Value:
        ledger = self._worker.ledger
        if key == INPUT and ledger.draft.temporary:
            return ledger.observed.values.get(key)
        return owner_value(ledger.draft, ledger.observed, key)

    def _has_other_owner(self, setting: Setting) -> bool:
        values = self._preset.values
        return not self._dry and any(
            owner in values and self._value(owner) != values[owner]
            for owner in owners(setting, self._worker.board)
        )

    async def _should_answer(self, key: str) -> bool:
        """Tell whether a silent setting has all that it had when it was saved."""
        preset, worker = self._preset, self._worker
        unheard = (
            key in worker.board.profile.expected and key not in worker.client.values
        )
        if preset.model != worker.board.model.key or unheard:
            return False
        if self._same_source is None:
            known = preset.showing not in (None, NO_SIGNAL)
            self._same_source = known and preset.showing == await showing(worker)
        return self._same_source and not worker.client.presence.standby

    async def _backlight(self, fade: float) -> None:
        worker = self._worker
        if self._is_overruled(BACKLIGHT):
            return
        await find_backlight(worker)
        scale = worker.ledger.observed.traits.scale
        if not (scale and (level := backlight_for(self._preset, worker.board, scale))):
            self._outcome.skipped.append(BACKLIGHT)
            return
        try:
            await procedures.look_at_backlight(worker)
        except NoReplyError:
            if self._dry or not worker.client.presence.standby:
                raise
        if self._is_overruled(BACKLIGHT):
            return
        observed = worker.ledger.observed
        differs = not observed.values.get(LIT) or observed.step != scale.step(level)
        if not self._dry:
            # In standby the level is for waking.
            lights = not (
                observed.asleep
                or worker.ledger.draft.standby
                or worker.is_busy("power")
            )
            wish = e.Light(level, fade=fade, alone=True, lights=lights)
            if fade > WRITE_GAP and lights and worker.preferences.fades:
                worker.post(wish, caller=self._caller)
            else:
                await worker.call(PRESET, wish, caller=self._caller)
        self._reached = True
        if differs:
            self._outcome.changed.append(BACKLIGHT)
