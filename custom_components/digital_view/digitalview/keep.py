"""Undoing what is changed at the monitor, or lost in a power cut.

This does the power and the settings. The backlight needs nothing here, since with
`keeping` in the wishes its loop takes every such change for a loss.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from .catalog import CATALOG
from .errors import DigitalViewError
from .presets.access import MonitorAccess, in_order
from .protocol import commands as c
from .protocol.grammar import Setting, Value
from .protocol.traits import Group
from .session import waking
from .session.events import (
    Accepted,
    Chosen,
    Heard,
    MainsReturned,
    Polled,
    Settled,
    Undone,
)
from .session.memory import Memory
from .transport.wire import Wire

KEY = "keep_settings"

_POWER = c.POWER.key
_GROUPS = (Group.PICTURE, Group.SOUND, Group.INPUT)
# The board sets these by itself for each analog signal.
_FOLLOW_THE_SIGNAL = {"phase", "clock", "horizontal_position", "vertical_position"}
_SETTINGS = in_order(
    {key for key, about in CATALOG.items() if about.group in _GROUPS}
    - _FOLLOW_THE_SIGNAL
    | {"osd_lock", "remote_lock"}
)


class KeepSettings:
    """Holds each value that was there at first, or that a caller has set since."""

    def __init__(self, monitor: MonitorAccess, memory: Memory) -> None:
        self._monitor = monitor
        self._session = monitor.session
        self._memory = memory
        self._suspect = False  # A value that is not the kept one has been heard.
        self._working = False
        events, budget = self._session.events, self._session.budget
        events.subscribe(Accepted, self._accepted)
        events.subscribe(Heard, self._heard)
        events.subscribe(Settled, self._settled)
        events.subscribe(Polled, lambda _: self._start())
        events.subscribe(Chosen, lambda chosen: budget.forget_undos(chosen.key))
        events.subscribe(MainsReturned, lambda _: budget.forget_undos())

    @property
    def is_on(self) -> bool:
        """Tell whether changes are undone. The listener hears of it as `KEY`."""
        return self._memory.keeping

    @property
    def sources(self) -> list[str]:
        """Return the commands that it has to have polled."""
        if not self.is_on:
            return []
        commands = self._session.board.commands
        return [key for key in (_POWER, *_SETTINGS) if key in commands]

    @property
    def relapsing(self) -> list[str]:
        """Return the settings that it has stopped undoing, since they change back."""
        return self._session.budget.relapsing if self.is_on else []

    def subscribe(self, subscriber: Callable[[str], None]) -> None:
        """Call a function with each setting that is undone."""
        self._session.events.subscribe(Undone, lambda undone: subscriber(undone.key))

    async def turn_on(self) -> None:
        """Keep what the monitor has now. If it is away, what it had when last heard."""
        session, monitor = self._session, self._monitor
        if not self.is_on and session.presence.reachable:
            with suppress(DigitalViewError):
                if monitor.backlight.exists:
                    await monitor.look_at_backlight()
                    await monitor.backlight.loop.until_written()
                for key in filter(session.board.commands.__contains__, _SETTINGS):
                    await monitor.turn(partial(monitor.look, key=key))
        if not self.is_on:
            self._memory.keeping = True
            for key in self.sources:
                self._keep(key)
        session.budget.forget_undos()
        session.announce(KEY)

    def turn_off(self) -> None:
        """Leave the monitor as it is."""
        self._memory.keeping, self._memory.to_keep = False, {}
        self._session.budget.forget_undos()
        self._session.announce(KEY)

    def start_afresh(self) -> None:
        """Keep what is read next, since the values so far are another model's."""
        self._accepted(Accepted(None))

    def _value(self, key: str) -> Value:
        if key == _POWER:
            return not self._session.power.standby
        return self._monitor.outbox.value(key)

    def _is_in_place(self, key: str) -> bool:
        """Tell whether its input and its color temperature are the kept ones."""
        return not any(map(self._differs, c.COMMANDS[key].parents))

    def _differs(self, key: str) -> bool:
        kept = self._memory.to_keep.get(key)
        if kept is None or key not in self._session.values:
            return False
        return not self._session.rounding.agrees(key, self._value(key), kept)

    def _keep(self, key: str) -> None:
        if (value := self._value(key)) is not None and self._is_in_place(key):
            self._memory.to_keep[key] = value

    def _accepted(self, accepted: Accepted) -> None:
        key, kept = accepted.key, self._memory.to_keep
        if key is None:
            stale = _SETTINGS
            self._session.schedule.read_again(self.sources)
        elif key in self.sources:
            stale = self._session.board.dependents(key) if self._differs(key) else []
            self._keep(key)
        else:
            return
        for one in stale:  # The next reading of each is the one to keep.
            kept.pop(one, None)

    def _heard(self, heard: Heard) -> None:
        if heard.ours or heard.key not in self.sources:
            return
        if heard.key not in self._memory.to_keep:
            self._keep(heard.key)
        self._suspect |= self._differs(heard.key)

    def _is_due(self, key: str) -> bool:
        session = self._session
        if not self._differs(key) or session.budget.is_stopped(key):
            return False
        if any(map(session.is_busy, (key, *c.COMMANDS[key].parents))):
            return False  # A caller is setting it.
        silent = session.power.standby or session.schedule.has_missed(key)
        return key == _POWER or (not silent and self._is_in_place(key))

    def _settled(self, _: Settled) -> None:
        if self._suspect:
            self._start()

    def _start(self) -> None:
        if self._working or not self._session.presence.reachable:
            return
        self._suspect = False
        if any(map(self._is_due, self.sources)):
            self._working = True
            self._session.tasks.start(self._undo_all())

    async def _undo_all(self) -> None:
        try:
            for key in self.sources:
                await waking.until_lit(self._session)  # The backlight goes first.
                if self._is_due(key):
                    with suppress(DigitalViewError):  # The next round tries again.
                        await self._undo(key)
        finally:
            self._working = self._suspect = False

    async def _undo(self, key: str) -> None:
        session, monitor, kept = self._session, self._monitor, self._memory.to_keep

        async def work(wire: Wire) -> None:
            # What was heard of it may belong to the input that has just been undone.
            if await monitor.look(wire, key) and self._may_undo(key):
                setting = session.board.command(key, Setting, "set")
                value = kept[key]
                await monitor.outbox.write(wire, setting, lambda: value)

        if key != _POWER:
            await monitor.turn(work)
        elif self._may_undo(key):
            backlight = monitor.backlight
            await (backlight.loop.wake() if kept[key] else backlight.sleep())

    def _may_undo(self, key: str) -> bool:
        session = self._session
        if allowed := self._is_due(key) and session.budget.may_undo(key):
            session.budget.writes.add()
            session.events.publish(Undone(key))
            # It may be the only sign of a cut, in which the level was lost too.
            self._monitor.backlight.difference.resend_if_unreadable()
        return allowed
