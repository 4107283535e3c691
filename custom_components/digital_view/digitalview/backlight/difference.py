"""How the board differs from the wishes, and what a change at the monitor means."""

from collections.abc import Callable
import time

from ..session.events import Undone
from ..session.memory import Memory
from ..session.session import Session
from ..transport.wire import Wire
from ..wishes import Cause, Target, automatic_target, wanted
from .hardware import KEY, Hardware
from .outside import OutsideChanges

_RELIGHT = 10.0  # Seconds for lighting a screen that was switched off at the monitor.


class Difference:
    """Compares the two. It reads the board, and never writes to it."""

    def __init__(
        self,
        session: Session,
        hardware: Hardware,
        memory: Memory,
        on_person: Callable[[float], None],
    ) -> None:
        self.outside = OutsideChanges(session, hardware, memory)
        self._session = session
        self._hardware = hardware
        self._wishes = memory
        # A level that cannot be read has to be sent to be known.
        self._resend = (
            memory.pending or memory.follows_light or session.preferences.reapply
        )
        self._on_person = on_person  # It is told each level that is set at the monitor.
        self._given_up: float | None = None  # The board will not stay at this one.

    @property
    def target(self) -> Target:
        """Return what is wanted now."""
        return wanted(self._wishes, time.time())

    @property
    def light(self) -> float | None:
        """Return the share that the backlight should give, standby aside."""
        wishes, target = self._wishes, self.target
        return 0.0 if wishes.lit is False and target.is_dark else target.level

    @property
    def defends(self) -> bool:
        """Tell whether a level that the board has lost is put back."""
        wishes = self._wishes
        layered = wishes.red or wishes.temporary_light or wishes.keeping
        automatic = automatic_target(wishes, time.time()) is not None
        return automatic or layered or self._session.preferences.reapply

    @property
    def needs_write(self) -> bool:
        """Tell whether the board has to be sent what is wanted."""
        wishes, hardware, light = self._wishes, self._hardware, self.light
        if light is None or not (wishes.pending or self.defends):
            return False
        if wishes.standby and not light:
            return False
        if light == self._given_up and self._session.budget.is_stopped(KEY):
            return False
        if not hardware.level.readable and (self._resend or hardware.step is None):
            return not (light and hardware.share == 0)
        return bool(hardware.share) and not self.holds(light)

    def holds(self, share: float) -> bool:
        """Tell whether the board's level stands for a share."""
        hardware = self._hardware
        # Past the owner's highest level, every step reads as full.
        reads_so = share == hardware.dimmer and not self._wishes.pending
        return bool(share) and (reads_so or hardware.scale.step(share) == hardware.step)

    def resend_if_unreadable(self) -> None:
        """Send the level again where we cannot see whether the board still has it."""
        self._resend = True

    def sent(self) -> None:
        """Take note that the board has been sent a level, or off."""
        self._resend = False

    def take_in(self) -> None:
        """Make wishes of what the board holds, where that needs no further reading."""
        wishes, outside, share = self._wishes, self.outside, self._hardware.share
        if wishes.standby:
            if share and not wishes.return_to_standby:
                # Whoever wakes it wants to see it, so an unfinished "off" is dropped.
                wishes.lit, wishes.idle = True, False
            return
        if share and wishes.light_on_waking:
            wishes.lit_up()
        if outside.expected and not self._hardware.level.readable:
            self._resend |= self.defends
            outside.dismiss()
        # A cut may have come between reading the switch and reading the level.
        in_doubt = outside.expected or (outside.has_new_level and self.defends)
        if share == 0 and not in_doubt:
            if wishes.keeping and self.light:
                if self._may_undo():
                    wishes.light_until = time.time() + _RELIGHT
                    self._session.budget.writes.add(2)  # The level, and the switch.
            elif self.light != 0:
                wishes.turn_off(time.time())
            wishes.pending = False
            outside.dismiss()
        elif share and not self.defends:
            cause = outside.explain(defend=False) if outside.noticed else Cause.UNKNOWN
            self.accept(cause)

    async def look(self, wire: Wire) -> Cause | None:
        """Read the level. If a lit screen has changed, say why."""
        hardware, outside = self._hardware, self.outside
        await hardware.read_level(wire)
        if hardware.switch and (outside.noticed or outside.expected):
            await self._session.client.read(wire, hardware.switch.key)
        if outside.noticed and hardware.share and self.defends:
            await outside.gather(wire)
        if outside.noticed and hardware.share:
            cause = outside.explain(defend=self.defends)
            return Cause.LOSS if self._wishes.keeping else cause
        if outside.noticed or hardware.level.readable:
            outside.dismiss()
        return None

    def accept(self, cause: Cause) -> None:
        """Change the wishes for the level that the board has been found with."""
        wishes, share = self._wishes, self._hardware.share or 0.0
        if wishes.keeping and (light := self.light) is not None:
            refused = not self.holds(light) and not self._may_undo()
            self._given_up = light if refused else None
        wishes.found(share, cause, time.time(), defend=self.defends)
        if cause is Cause.PERSON:
            self._on_person(share)

    def _may_undo(self) -> bool:
        if allowed := self._session.budget.may_undo(KEY):
            self._session.events.publish(Undone(KEY))
        return allowed
