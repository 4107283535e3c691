"""Bringing a monitor to a preset's values, with no write that is not needed."""

import asyncio
from collections.abc import Awaitable, Collection
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial

from ..backlight.hardware import KEY as BACKLIGHT
from ..catalog import CATALOG
from ..errors import CommandError, DigitalViewError, NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from ..protocol.readings import NO_SIGNAL
from ..protocol.scale import Scale
from ..protocol.traits import Group
from ..session.day_colors import LEVELS, TEMPERATURE
from ..session.events import Accepted
from ..session.retry import is_away
from ..transport.queue import TOGETHER
from ..transport.wire import Wire
from .access import MonitorAccess, in_order
from .fit import backlight_for, owners, value_for
from .preset import Preset

_SYNC = 3.0  # Seconds that a new input may take to have a picture (I).
_SYNC_PAUSE = 0.5


@dataclass(slots=True)
class Outcome:
    """What became of a preset's settings. The monitor held the others already."""

    changed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # Not for this model or input.
    missing: list[str] = field(default_factory=list)  # The monitor did not take them.


class _Turn(Enum):
    OVER = auto()
    SILENT = auto()
    TOO_EARLY = auto()


class Restoration:
    """One application of a preset. A `dry` one only reads.

    The settings to `leave` are being set by the same scene.
    """

    def __init__(
        self,
        monitor: MonitorAccess,
        preset: Preset,
        leave: Collection[str],
        *,
        dry: bool,
    ) -> None:
        self._monitor = monitor
        self._session = monitor.session
        self._preset = preset
        self._leave = leave
        self._dry = dry
        self._outcome = Outcome()
        self._overruled = set(leave)
        self._began = self._session.link.clock()
        self._synced_at = 0.0
        self._wait = TOGETHER if leave else 0.0  # For the rest of the scene.
        self._away: DigitalViewError | None = None
        self._reached = False
        self._same_source: bool | None = None

    def give_way(self, keys: Collection[str]) -> None:
        """Leave settings to a newer preset."""
        self._overruled.update(keys)

    def chosen(self, key: str) -> None:
        """Leave a setting to a caller who has asked for it meanwhile."""
        self._overruled.add(key)
        later = self._session.link.clock() > self._began + TOGETHER
        if later and key not in self._leave:
            # What is left was not meant for the input that they have gone to.
            self._overruled.update(self._session.board.dependents(key))

    async def run(self, fade: float) -> Outcome:
        """Try every setting. Raise only if the monitor was not there at all."""
        keys = self._preset.keys
        risky = [key for key in keys if CATALOG[key].group is Group.RISKY]
        await self._settings(risky)  # They may move the backlight's range.
        rest = self._settings([key for key in keys if key not in risky])
        if BACKLIGHT in keys:
            # Side by side, so that the queue sorts both among a scene's commands.
            await asyncio.gather(self._attempt(BACKLIGHT, self._backlight(fade)), rest)
        else:
            await rest
        if self._away and not self._reached:
            raise self._away
        return self._outcome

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
        if key in self._overruled:
            return
        if self._away:
            raise self._away  # Or each setting would wait for a dead monitor.
        session, setting = self._session, await self._monitor.find(key)
        if setting is None or self._wanted(key) is None:
            self._outcome.skipped.append(key)
            return
        self._monitor.outbox.discard(key)
        while (turn := await self._take_turn(setting)) is not _Turn.OVER:
            if turn is _Turn.TOO_EARLY:
                await session.until_done(key, *setting.parents)
            elif session.time() < self._synced_at:
                await asyncio.sleep(_SYNC_PAUSE)
            elif await self._should_answer(key):
                raise NoReplyError("no_reply", setting=key)
            else:
                self._outcome.skipped.append(key)
                return

    async def _take_turn(self, setting: Setting) -> _Turn:
        session, key = self._session, setting.key
        place = session.board.place(setting)._replace(
            wait=self._wait, leads=bool(session.board.dependents(key)), continues=True
        )
        self._wait = 0.0
        try:
            return await self._monitor.turn(partial(self._work, setting), place)
        except NoReplyError:
            if self._dry or not session.power.standby:
                raise
        if self._is_ours(setting):
            self._monitor.outbox.keep(key, self._wanted(key))
            self._settle(setting, changed=True)
        return _Turn.OVER

    async def _work(self, setting: Setting, wire: Wire) -> _Turn:
        session, key = self._session, setting.key
        if (turn := self._obstacle(setting)) is not None:
            return turn
        if self._dry and not setting.parents.isdisjoint(self._outcome.changed):
            # Its value for the other input or color temperature cannot be seen.
            self._settle(setting, changed=True)
            return _Turn.OVER
        if not await self._monitor.look(wire, key):
            return _Turn.SILENT
        if (turn := self._obstacle(setting)) is not None:
            return turn
        shown = self._monitor.outbox.value(key)
        differs = not session.rounding.agrees(key, shown, self._wanted(key))
        if differs and not self._dry:
            await self._write(wire, setting)
        self._settle(setting, changed=differs)
        return _Turn.OVER

    def _obstacle(self, setting: Setting) -> _Turn | None:
        if setting.key in self._overruled:
            return _Turn.OVER
        if any(map(self._session.is_busy, (setting.key, *setting.parents))):
            return _Turn.TOO_EARLY
        return None if self._is_ours(setting) else _Turn.OVER

    def _is_ours(self, setting: Setting) -> bool:
        """Tell whether it is to be written. If not, see to what happens instead."""
        key, outcome = setting.key, self._outcome
        if key in self._overruled:
            return False
        if not setting.parents.isdisjoint(outcome.missing):
            outcome.missing.append(key)
        elif self._has_other_owner(setting):
            outcome.skipped.append(key)
        else:
            return True
        return False

    def _has_other_owner(self, setting: Setting) -> bool:
        values = self._preset.values
        return not self._dry and any(
            owner in values and self._monitor.outbox.value(owner) != values[owner]
            for owner in owners(setting, self._session.board)
        )

    async def _write(self, wire: Wire, setting: Setting) -> None:
        session, key = self._session, setting.key
        if key == c.INPUT.key:
            self._synced_at = session.time() + _SYNC
        if key == TEMPERATURE:
            picture = {one: self._wanted(one) for one in (key, *LEVELS)}
            if self._overruled.isdisjoint(
                picture
            ) and session.day_colors.choose_picture(picture):
                for one in picture:
                    session.events.publish(Accepted(one))
                session.announce(*picture)
                return

        def choose() -> Value:
            # The board may show a narrower range while it is being set.
            if (value := self._wanted(key)) is None:
                raise CommandError("not_applied", setting=key)
            return value

        await self._monitor.outbox.write(wire, setting, choose)

    def _settle(self, setting: Setting, *, changed: bool) -> None:
        session, key, self._reached = self._session, setting.key, True
        if changed:
            self._outcome.changed.append(key)
        if not self._dry:
            session.events.publish(Accepted(key))
        level, share = session.board.commands[key], self._preset.shares.get(key)
        if isinstance(level, Level) and level.percent and share is not None:
            scale = Scale(*level.limits)
            session.shares.remember(key, scale, share, self._wanted(key))
            session.announce(key)

    async def _should_answer(self, key: str) -> bool:
        """Tell whether a silent setting has all that it had when it was saved."""
        preset, board = self._preset, self._session.board
        unheard = key in board.profile.expected and key not in self._session.values
        if preset.model != board.model.key or unheard:
            return False
        if self._same_source is None:
            known = preset.showing not in (None, NO_SIGNAL)
            self._same_source = (
                known and preset.showing == await self._monitor.showing()
            )
        return self._same_source and not self._session.power.standby

    async def _backlight(self, fade: float) -> None:
        session, backlight = self._session, self._monitor.backlight
        hardware = backlight.hardware
        if BACKLIGHT in self._overruled:
            return
        await self._monitor.find_backlight()
        if (share := backlight_for(self._preset, session.board, hardware)) is None:
            self._outcome.skipped.append(BACKLIGHT)
            return
        try:
            await self._monitor.look_at_backlight()
        except NoReplyError:
            if self._dry or not session.power.standby:
                raise
        await session.until_done(c.POWER.key)  # Or lighting it would undo a standby.
        if BACKLIGHT in self._overruled:
            return
        differs = not hardware.share or hardware.step != hardware.scale.step(share)
        if not self._dry:
            await backlight.restore(share, fade=fade)
        self._reached = True
        if differs:
            self._outcome.changed.append(BACKLIGHT)

    def _wanted(self, key: str) -> Value:
        return value_for(self._preset, key, self._session.board)
