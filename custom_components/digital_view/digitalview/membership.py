"""A monitor's side of a group: its wish, and the commands that were missed."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
import time

from .backlight.backlight import FINEST, Backlight
from .dimming.monitor import MonitorDimming
from .dimming.night_vision import NightVision
from .errors import DigitalViewError
from .protocol.grammar import Value
from .scope import ALONE
from .session.events import Settled
from .session.memory import Memory
from .session.retry import is_away
from .session.session import Session
from .wishes import GroupWish

IDLE = "idle"  # Of the commands that can be missed, all others have a feature's key.

_KEY = "group"  # The listener hears of it, and so can store the memory.


class Membership:
    """All of it is in the memory, so it holds while the group is not loaded."""

    def __init__(
        self,
        session: Session,
        memory: Memory,
        backlight: Backlight,
        dimming: MonitorDimming,
        night_vision: NightVision,
        carry_out: Callable[[str, Value], Awaitable[object]],
    ) -> None:
        self._session = session
        self._memory = memory
        self._backlight = backlight
        self._dimming = dimming
        self._night_vision = night_vision
        self._carry_out = carry_out
        self._catching_up = False
        self._kept = 0  # The calls under way that must leave its level alone.
        session.events.subscribe(Settled, self._settled)

    @property
    def is_member(self) -> bool:
        """Tell whether it is in a group."""
        return self._memory.group is not None

    def follow(
        self, wish: GroupWish, *, chosen: bool = False, fade: float | None = None
    ) -> None:
        """Take the group's wish. That never lights a dark screen."""
        wishes, now = self._memory, time.time()
        before = wishes.copy()
        if wish["dims"] and not wishes.group_dims:
            self._night_vision.start_afresh()
            self._backlight.difference.resend_if_unreadable()
        if self._kept:
            wishes.stay_behind_group(wish, now)
        else:
            wishes.follow_group(wish, now, chosen=chosen)
        if wishes != before:
            self._dimming.group_changed(fade)

    @contextmanager
    def keeping_level(self) -> Iterator[None]:
        """Surround a call that spares it. It is held if the group's level moves."""
        self._kept += 1
        try:
            yield
        finally:
            self._kept -= 1

    def hold(self, share: float, fade: float = 0.0) -> None:
        """Have a level of its own. That never lights a dark screen."""
        self._memory.set_level(share, FINEST, time.time())
        self._dimming.group_changed(fade)

    def leave(self) -> None:
        """Be on its own again, at the same level and in the colors that are due."""
        memory = self._memory
        if not self.is_member:
            return
        memory.leave_group()
        memory.missed.clear()
        self._backlight.link(None)
        if not self._dimming.wants_red:
            self._night_vision.set_later(on=False)
        self._dimming.group_changed(None)

    def miss(self, command: str, value: Value) -> None:
        """Keep a command for when the monitor is back. It replaces one of its kind."""
        self._memory.missed.pop(command, None)
        self._memory.missed[command] = value
        self._session.announce(_KEY)

    def forget(self, command: str, value: Value) -> None:
        """Drop a missed command, if it has this value."""
        if self._memory.missed.get(command) == value:
            self._memory.missed.pop(command, None)

    def _settled(self, _: Settled) -> None:
        session = self._session
        back = session.presence.reachable and not session.client.unanswered
        if self._memory.missed and back and not self._catching_up:
            self._catching_up = True
            self._session.tasks.start(self._catch_up())

    async def _catch_up(self) -> None:
        missed = self._memory.missed
        try:
            while missed:
                command, value = next(iter(missed.items()))
                try:
                    with ALONE.applied():
                        await self._carry_out(command, value)
                except DigitalViewError as error:
                    if is_away(error):
                        return
                self.forget(command, value)
        finally:
            self._catching_up = False
            self._session.announce(_KEY)
