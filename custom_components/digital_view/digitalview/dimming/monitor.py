"""Automatic dimming on one monitor: its own, and following its group's."""

from ..backlight.backlight import Backlight
from ..backlight.fade import WRITE_GAP
from ..session.memory import Memory
from ..session.session import Session
from ..wishes import Reason
from .automatic import KEY, AutomaticDimming
from .night_vision import NightVision


class MonitorDimming(AutomaticDimming):
    """Moves the backlight within the write budget, and has night vision follow."""

    def __init__(
        self,
        session: Session,
        memory: Memory,
        backlight: Backlight,
        night_vision: NightVision,
    ) -> None:
        super().__init__(memory, session.preferences, session.tasks)
        self._session = session
        self._backlight = backlight
        self._night_vision = night_vision

    @property
    def is_sparing(self) -> bool:
        """Tell whether a new level would be written, though the budget is spent."""
        wishes, session = self._wishes, self._session
        hears = session.presence.reachable and bool(session.power.listens)
        writes = hears and wishes.lit is not False and wishes.held is None
        return writes and session.budget.is_spent

    @property
    def wants_red(self) -> bool:
        """Tell whether its own night calls for night vision."""
        return bool(self._red)

    def group_changed(self, fade: float | None) -> None:
        """Follow its group's new wish: in so many seconds, or as it would its own."""
        if fade is not None:
            self._backlight.loop.wishes_changed(fade if self._preferences.fades else 0)
        self._review(at_once=fade is not None)

    @property
    def _has_backlight(self) -> bool:
        return self._backlight.exists

    def _switched_on(self) -> None:
        self._night_vision.start_afresh()
        self._backlight.difference.resend_if_unreadable()

    def _resuming(self) -> None:
        wishes = self._wishes
        if group := self._backlight.group:
            group.member_resumed(None)
        if wishes.held or (wishes.group and wishes.group["reason"] == Reason.HELD):
            self._session.budget.hold_ended()

    def _follow(self, *, at_once: bool) -> None:
        backlight, group = self._backlight, self._wishes.group
        fade = 0.0 if at_once else self._fade_to(backlight.difference.light)
        backlight.loop.wishes_changed(fade)
        if group and group["night"] is not None:
            self._night_vision.follow_night(red=group["red"], night=group["night"])
        elif (red := self._red) is not None:
            self._night_vision.follow_night(red=red, night=bool(self._wishes.night))
        self._session.announce(KEY)

    def _fade_to(self, level: float | None) -> float:
        """Return the seconds of a fade that the write budget allows."""
        now = self._backlight.hardware.light if self._backlight.exists else None
        if not (now and level and self._preferences.fades):
            return 0.0
        distance = abs(self._to_the_eye(level) - self._to_the_eye(now))
        writes = self._session.budget.writes_for(distance)
        return (writes + 0.5) * WRITE_GAP if writes > 1 else 0.0
