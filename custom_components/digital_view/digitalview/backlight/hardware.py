"""One lamp behind E0, E0 4C, E1 and BRT: what it holds, and the writes to it."""

from ..errors import InvalidInputError
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from ..protocol.scale import Scale
from ..session.events import Changed
from ..session.memory import FINEST_PERCENT
from ..session.session import Session
from ..session.waking import BACKLIGHT
from ..transport.wire import Wire
from .fade import LOWEST

KEY = BACKLIGHT

# The best first. Hatteland's manual sets the backlight by BRT and nothing else.
LEVELS = (c.BACKLIGHT_BRT.key, c.BACKLIGHT_12_BIT.key, c.BACKLIGHT_8_BIT.key)
SWITCH = c.BACKLIGHT_POWER.key

_BRT_REST = 0.25  # At most four a second (P).


class Hardware:
    """Hides which of the backlight commands a board has."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._board = session.board
        self._last_sent: int | None = None

    @property
    def exists(self) -> bool:
        """Tell whether the board can set a backlight level."""
        return any(key in self._board.commands for key in LEVELS)

    @property
    def level(self) -> Level:
        """Return the command that sets the level."""
        for key in LEVELS:
            if isinstance(level := self._board.commands.get(key), Level):
                return level
        raise InvalidInputError("unsupported", setting=KEY)

    @property
    def switch(self) -> Setting | None:
        """Return the on/off command, if the board has one and answers it."""
        switch = self._board.commands.get(SWITCH)
        works = not self._session.schedule.never_answers(SWITCH)
        return switch if isinstance(switch, Setting) and works else None

    @property
    def keys(self) -> set[str]:
        """Return the commands that decide how much light it gives."""
        return {self.level.key, SWITCH, c.POWER.key} & self._board.commands.keys()

    @property
    def rest(self) -> float:
        """Return the seconds that must pass between two levels."""
        return _BRT_REST if self.exists and not self.level.readable else 0.0

    @property
    def scale(self) -> Scale:
        """Return the owner's window of the board's range. All of it is lit."""
        level, chosen = self.level, self._session.preferences
        whole = Scale(*level.span)
        return Scale(
            whole.step(chosen.lowest),
            whole.step(chosen.highest),
            chosen.perceptual,
            floor=level.floor or whole.low + 1,
            reserved=level.dark,
        )

    def glows(self, step: Value) -> bool:
        """Tell whether a level gives light."""
        level = self.level
        return isinstance(step, int) and step > level.limits.low and step != level.dark

    def claims(self, step: Value) -> bool:
        """Tell whether a new level is our last write, whose acknowledge was lost."""
        if step != self._last_sent and self.glows(step):
            self._last_sent = None
        return step == self._last_sent

    @property
    def step(self) -> int | None:
        """Return the level in the board's steps, as last heard."""
        return self._session.values.step(self.level.key)

    @property
    def switched_on(self) -> Value:
        """Tell whether its switch is on, or None if that is not known."""
        return self._session.values.get(SWITCH) if self.switch else True

    @property
    def share(self) -> float | None:
        """Return the share that is set, regardless of soft power. Zero is off."""
        if (switched_on := self.switched_on) is None:
            return None
        return self.dimmer if switched_on else 0.0

    @property
    def dimmer(self) -> float | None:
        """Return the share of the level alone, regardless of the switch too."""
        if (step := self.step) is None:
            return None
        if not self.glows(step):
            return 0.0
        return self._session.shares.of(KEY, self.scale, step) or LOWEST

    @property
    def light(self) -> float | None:
        """Return the share that the screen gives. In standby, that is zero."""
        return 0.0 if self._session.power.standby else self.share

    @property
    def is_full(self) -> bool:
        """Tell whether the level is the highest that the board has."""
        return (self.step or 0) >= self.level.span.high

    @property
    def last_set_step(self) -> int | None:
        """Return the step that we last set, also before a restart."""
        step = self._session.shares.step(KEY, self.scale, None)
        return step if isinstance(step, int) else None

    def as_held(self, share: float, parts: int) -> float:
        """Return the board's share in place of a rounded one that it shows as."""
        step = self._session.shares.aim(KEY, self.scale, share, parts, self.step)
        return share if step == self.scale.step(share) else self.dimmer or share

    def share_at(self, ratio: float) -> float | None:
        """Return the share that gives so many times the light, or None at an end.

        It is at least one of the board's steps away, and always lit.
        """
        scale, step, low = self.scale, self.step, self.level.span.low
        if step is None:
            return None
        darkest = FINEST_PERCENT / 100
        wanted = round(min(low + (step - low) * ratio, scale.high))
        if ratio > 1:
            goal = min(max(wanted, step + 1, scale.step(darkest)), scale.high)
        else:
            goal = max(min(wanted, step - 1, scale.high), scale.step(darkest))
        moves = goal > step if ratio > 1 else goal < step
        return max(scale.share(goal), darkest) if moves else None

    def assume(self, share: float) -> None:
        """Start from a remembered share, since the level cannot be read."""
        step = self.scale.step(share) if share else self.level.limits.low
        self._session.values.assume(self.level.key, step)

    async def read_level(self, wire: Wire) -> None:
        """Read the level, where that is possible."""
        if self.level.readable:
            await self._session.client.read(wire, self.level.key)

    async def read(self, wire: Wire) -> None:
        """Read the switch and the level."""
        if self.switch:
            await self._session.client.read(wire, SWITCH)
        await self.read_level(wire)

    async def set_level(
        self, wire: Wire, share: float, *, midway: bool = False, check: bool = False
    ) -> bool:
        """Set the level and leave the switch alone. Tell whether it was a repeat."""
        session, before = self._session, self.step

        def aim() -> int:
            self._last_sent = self.scale.step(share)
            return self._last_sent

        step = await session.levels.set(wire, self.level.key, aim, check=check)
        if not midway:  # A step of a fade is not worth storing.
            session.shares.remember(KEY, self.scale, share, step)
        session.events.publish(Changed(self.level.key))
        return step == before

    async def switch_on(self, wire: Wire, *, check: bool) -> None:
        """Switch it on. If it is believed to be on, `check` makes sure."""
        if (switch := self.switch) and (check or not self.switched_on):
            await self._session.client.write(wire, switch, True)

    async def darken(self, wire: Wire) -> None:
        """Turn it off, by its switch if it has one."""
        if switch := self.switch:
            await self._session.client.write(wire, switch, False)
        else:
            self._last_sent = off = self.level.limits.low
            await self._session.levels.set(wire, self.level.key, lambda: off)
