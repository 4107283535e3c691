"""The backlight as people and automations use it."""

from contextlib import suppress

from ..errors import DigitalViewError, InvalidInputError, PortError, SilentError
from ..protocol.commands import POWER
from ..protocol.grammar import Range, Value, whole_number
from ..protocol.scale import in_parts
from ..session import waking
from ..session.events import (
    Changed,
    Chosen,
    Dimmed,
    Heard,
    MainsReturned,
    Overwriting,
    Settled,
)
from ..session.memory import FINEST_PERCENT, Memory
from ..session.session import Session
from .driver import Driver
from .fade import MAX_FADE, WRITE_GAP
from .hardware import KEY, Hardware
from .keeper import Keeper
from .state import FINEST, BacklightState, Goal

# The monitor as a whole cannot be reached, which is no fault of a schedule's. This
# is less than `retry.is_away`: a caller is still told of standby and a wrong board.
_UNREACHABLE = (SilentError, PortError)


def fine_percent(name: str, value: Value) -> float:
    """Return a level for an automation, to a tenth, or raise `InvalidInputError`."""
    if isinstance(value, bool | str | None) or not FINEST_PERCENT <= value <= 100:
        raise InvalidInputError("invalid_percent", setting=name, low=FINEST_PERCENT)
    return round(float(value), 1)


def check_fade(fade: float) -> None:
    """Raise `InvalidInputError` unless a fade can take so many seconds."""
    if not 0 <= fade <= MAX_FADE:
        raise InvalidInputError(
            "out_of_range", setting="fade", low=0, high=int(MAX_FADE)
        )


class Backlight:
    """Tells `BacklightState` what happens, and hands its goals to the `Driver`.

    Levels are whole `parts` of full: 100, or 255.
    """

    def __init__(self, session: Session, memory: Memory) -> None:
        self._session = session
        self.hardware = Hardware(session)
        self._state = state = BacklightState(memory, session.preferences)
        self._driver = Driver(session, self.hardware, state)
        self._shown_fade: Goal | None = None
        if self.exists and self.assumed and state.remembered is not None:
            self.hardware.assume(state.remembered)
        session.events.subscribe(Heard, self._heard)
        session.events.subscribe(Settled, self._settled)
        session.events.subscribe(MainsReturned, self._mains_returned)
        session.events.subscribe(Overwriting, lambda _: state.overwritten())
        self.keeper = Keeper(session, self.hardware, state, self._driver)

    @property
    def exists(self) -> bool:
        """Tell whether the board can set a backlight level."""
        return self.hardware.exists

    @property
    def assumed(self) -> bool:
        """Tell whether its state is only what we last sent."""
        return not self.hardware.level.readable

    @property
    def is_on(self) -> bool | None:
        """Tell whether it gives light, or None if that is not known."""
        level = self.level()
        return None if level is None else level > 0

    @property
    def is_fading_down(self) -> bool:
        """Tell whether it is on its way to a darker level."""
        fade = self._state.fade
        return bool(fade and (fade.share or 0.0) < (self.hardware.light or 0.0))

    @property
    def lit_share(self) -> float | None:
        """Return the share that it gives, or would give if it were turned on."""
        hardware, state = self.hardware, self._state
        shown = state.shown(hardware.light)
        return shown or state.level_before_off or hardware.dimmer or None

    def level(self, parts: int = 100) -> int | None:
        """Return the level, or a fade's goal. It is zero when off, and only then."""
        share = self._state.shown(self.hardware.light)
        return None if share is None else in_parts(share, parts)

    async def turn_on(
        self, level: float | None = None, *, parts: int = 100, fade: float = 0.0
    ) -> None:
        """Light it, at a level or at the one before off. A fade returns at once."""
        fade, state = self._checked(fade), self._state
        if level is None:
            goal = state.turned_on(self.hardware.light, fade, readable=not self.assumed)
        elif whole_number(KEY, level, Range(0, parts)):
            goal = state.person_chose(level / parts, parts, self.hardware.light, fade)
            self._session.events.publish(Dimmed(goal.share or 0.0, by_person=True))
        else:
            goal = state.turned_off(fade)
        if level is not None:
            self._session.events.publish(Chosen(KEY))
        await self._driver.pursue(goal)

    async def multiply(self, ratio: float) -> bool:
        """Make a lit screen so many times as bright. False if it can go no further."""
        if not self.is_on or (share := self.hardware.share_at(ratio)) is None:
            return False
        await self.turn_on(round(share * FINEST), parts=FINEST)
        return True

    async def restore(self, share: float, *, fade: float = 0.0) -> None:
        """Set a saved level, as a person would. In standby it is for waking."""
        fade, state, session = self._checked(fade), self._state, self._session
        goal = state.person_restored(share, self.hardware.light, fade)
        session.events.publish(Dimmed(share, by_person=True))
        if goal:
            await self._driver.pursue(goal)
        else:
            await self._driver.prepare_for_waking()
            session.announce(self.hardware.level.key)

    async def turn_off(self, *, fade: float = 0.0) -> None:
        """Turn it off. A fade returns at once."""
        await self.turn_on(0, fade=fade)

    async def wake(self, *, light: bool) -> None:
        """Wake the monitor. With `light`, also a backlight that was off in standby."""
        if light and self.exists and self._state.wakes_dark:
            await self.turn_on()
        else:
            await self._driver.wake()

    async def sleep(self) -> None:
        """Put the monitor into standby."""
        self._state.standby_ordered()
        await waking.sleep(self._session)

    def stepped(self) -> None:
        """Take note of a person who changes the level by the board's own step."""
        self._state.stepped()

    def announce_level(self, *, by_person: bool) -> None:
        """Say what the board's level has become, unless a command will replace it."""
        goal, share = self._state.goal, self.hardware.dimmer
        if share and not (goal and goal.share and not goal.automatic):
            self._session.events.publish(Dimmed(share, by_person))

    async def follow_schedule(
        self, percent: float | None, *, fade: float = 0.0
    ) -> None:
        """Go to a schedule's level, or back to its last one, without lighting it.

        A level that a person chose stays until the scheduled one changes. While
        the monitor is away, or automatic dimming is on, this only takes note.
        """
        fade, state, session = self._checked(fade), self._state, self._session
        if percent is not None:
            percent = fine_percent(KEY, percent)
        share = state.scheduled(percent and percent / 100)
        if share is None or self.keeper.in_charge:
            return
        there = session.presence.answering
        # A level that cannot be read has to be sent once to be known.
        lit = there and bool(self.is_on or (self.is_on is None and self.assumed))
        moves = self.hardware.light not in (None, share)
        whole = round(share, 2) == share and share > 1 / 100
        goal = state.automation_wants(
            share, fade if moves else 0.0, lit=lit, parts=100 if whole else FINEST
        )
        with suppress(*_UNREACHABLE):
            if goal:
                await self._driver.pursue(goal)
            elif there and session.power.standby:
                await self._driver.prepare_for_waking()

    async def set_idle(self, *, idle: bool, fade: float = 0.0) -> None:
        """Turn it off while nobody needs it, and back on only if that was why."""
        session, state = self._session, self._state
        if session.power.standby or not session.presence.answering:
            return
        with suppress(*_UNREACHABLE):
            if idle and self.is_on is not False:
                try:
                    await self.turn_off(fade=fade)
                finally:
                    # Also after a lost acknowledge, since it may be dark all the same.
                    state.went_idle()
            elif not idle and state.idle:
                try:
                    await self.turn_on(fade=fade)
                except DigitalViewError:
                    state.went_idle()  # So that the next call tries again.
                    raise

    async def close(self) -> None:
        """End a fade at its goal, since nothing will do that later."""
        await self._driver.close()

    def _checked(self, fade: float) -> float:
        if not self.exists:
            raise InvalidInputError("unsupported", setting=KEY)
        check_fade(fade)
        return fade if self._session.preferences.fades and fade > WRITE_GAP else 0.0

    def _heard(self, heard: Heard) -> None:
        """Give way to a change that was made at the monitor."""
        hardware, state = self.hardware, self._state
        if heard.ours or heard.before == heard.value or not self.exists:
            return
        if heard.before is None:
            if heard.key == hardware.level.key:
                self.announce_level(by_person=False)
        elif heard.key != hardware.level.key:
            # Turning on may be our own doing.
            if heard.key in hardware.keys and not heard.value:
                state.went_dark()
        elif hardware.claims(heard.value):
            pass
        elif hardware.glows(heard.value):
            # A 12-bit board that is switched on only shows the level that it held.
            switched_on = heard.before == hardware.level.dark
            by_person = self._session.presence.steady and not switched_on
            state.changed_at_monitor(by_person=by_person)
            if not switched_on:
                self.announce_level(by_person=by_person)
        elif hardware.switched_on is not False:
            # While switched off, a 12-bit board reads as dark whatever it holds.
            state.went_dark()

    def _settled(self, _: Settled) -> None:
        session, state = self._session, self._state
        if state.fade is not self._shown_fade:
            # A fade shows its goal, so its start and its end are changes too.
            self._shown_fade = state.fade
            session.events.publish(Changed(self.hardware.level.key))
        if not self.exists or session.power.standby:
            return
        if (share := self.hardware.share) is None:
            return
        state.observed(share)
        awake = session.presence.answering and not session.is_busy(POWER.key)
        if awake and (goal := state.unfinished()):
            self._start(goal, "The backlight did not get its level")

    def _mains_returned(self, _: MainsReturned) -> None:
        restore = self.exists and self._session.preferences.reapply
        if goal := self._state.mains_returned(restore=restore):
            self._start(goal, "The backlight was not restored after a power cut")

    def _start(self, goal: Goal, failure: str) -> None:
        self._driver.start(goal, self._driver.warning(failure))
