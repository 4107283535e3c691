"""Keeps the backlight at automatic dimming's level, whatever the monitor goes through.

It writes when the level changes or when something has happened, and never merely
because the board holds another step. So it cannot get into a fight with a board.
"""

from enum import Enum, auto

from ..errors import DigitalViewError
from ..session.events import CommandsFound, Heard, Listening, MainsReturned, Settled
from ..session.retry import Retry
from ..session.session import Session
from .driver import Driver
from .hardware import Hardware
from .state import BacklightState


class _Screen(Enum):
    AWAY = auto()
    STANDBY = auto()
    DARK = auto()
    LIT = auto()


class Keeper:
    """Owns whether the board is yet to be given the level."""

    def __init__(
        self,
        session: Session,
        hardware: Hardware,
        state: BacklightState,
        driver: Driver,
    ) -> None:
        self.in_charge = False
        self._session = session
        self._hardware = hardware
        self._state = state
        self._driver = driver
        self._seen = _Screen.AWAY
        self._due = False
        self._unsure = True  # Of a level that cannot be read.
        self._retry = Retry(
            session, "Automatic dimming cannot set the backlight", self.look_again
        )
        session.events.subscribe(Settled, self._settled)
        session.events.subscribe(Listening, self._listening)
        session.events.subscribe(Heard, self._heard)
        session.events.subscribe(MainsReturned, self._mains_returned)
        session.events.subscribe(CommandsFound, lambda _: self.look_again())

    @property
    def level(self) -> float | None:
        """Return the share that it keeps."""
        return self._state.kept

    @property
    def would_write(self) -> bool:
        """Tell whether a new level would go to the board now."""
        if self._screen is _Screen.STANDBY:
            return bool(self._session.power.listens)
        return self._screen is _Screen.LIT

    def take_charge(self) -> None:
        """Begin, at the level that the backlight was last given."""
        self.in_charge = self._unsure = True
        self._state.keep_at(self._state.level_before_off)

    def let_go(self) -> None:
        """Leave the backlight as it is."""
        self.in_charge = False
        self._state.keep_at(None)

    def keep(self, share: float, fade: float = 0.0) -> None:
        """Go to a level. A screen that is dark or away gets it when that ends."""
        self._state.keep_at(share)
        goal, self._due = self._state.goal, True
        if not (goal and goal.just_on):
            self._give(fade)

    def accept(self, share: float) -> None:
        """Keep a level that the backlight has, or is on its way to."""
        self._state.keep_at(share)
        self._due = False

    def look_again(self) -> None:
        """Give the board its level at the next chance, if it holds another."""
        self._due = True

    @property
    def _screen(self) -> _Screen:
        session, hardware = self._session, self._hardware
        if not session.presence.reachable:
            return _Screen.AWAY
        if session.power.standby:
            return _Screen.STANDBY
        if (share := hardware.share) is None:
            # A level that cannot be read has to be sent once to be known.
            return _Screen.AWAY if hardware.level.readable else _Screen.LIT
        return _Screen.LIT if share else _Screen.DARK

    def _give(self, fade: float = 0.0) -> None:
        state, hardware, screen = self._state, self._hardware, self._screen
        if (share := state.kept) is None or screen is _Screen.AWAY:
            return
        self._due, self._seen = False, screen
        unsure = self._unsure and not hardware.level.readable
        there = share == hardware.dimmer or hardware.scale.step(share) == hardware.step
        if screen is _Screen.DARK and unsure and state.goal is None:
            # It may have come back lit, and is shown as off.
            goal = state.mains_returned(restore=True)
        else:
            moves = unsure or not there or state.goal is not None
            lit = screen is _Screen.LIT and moves
            goal = state.automation_wants(share, 0.0 if there else fade, lit=lit)
        if goal:
            self._driver.start(goal, self._retry.ended)
        elif screen is _Screen.STANDBY and (unsure or not there):
            self._session.tasks.start(self._prepare())

    async def _prepare(self) -> None:
        try:
            await self._driver.prepare_for_waking()
        except DigitalViewError as error:
            self._retry.ended(error)

    def _settled(self, _: Settled) -> None:
        if not self.in_charge:
            return
        if (screen := self._screen) is not self._seen:
            self._unsure |= screen is _Screen.AWAY
            self._seen, self._due = screen, True
        if self._due and self._state.goal is None:
            self._give()

    def _listening(self, _: Listening) -> None:
        # Not later, or the settings that have waited in standby would go first.
        if self.in_charge and self._state.goal is None:
            self._give()

    def _heard(self, heard: Heard) -> None:
        if self.in_charge and heard.key == self._hardware.level.key:
            self._unsure = False

    def _mains_returned(self, _: MainsReturned) -> None:
        self._unsure = self._due = True
