"""One lamp behind E0, E0 4C, E1 and BRT: its state, and the writes that change it."""

from ..errors import InvalidInputError
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from ..protocol.scale import Scale
from ..session.session import Session
from ..transport.wire import Wire

KEY = "backlight"

# The best first. Hatteland's manual sets the backlight by BRT and nothing else.
LEVELS = (c.BACKLIGHT_BRT.key, c.BACKLIGHT_12_BIT.key, c.BACKLIGHT_8_BIT.key)
SWITCH = c.BACKLIGHT_POWER.key


class Lamp:
    """Hides which of the backlight commands a board has."""

    def __init__(self, session: Session) -> None:
        self.last_sent: int | None = None
        self._session = session

    @property
    def exists(self) -> bool:
        """Tell whether the board can set a backlight level."""
        return any(key in self._session.commands for key in LEVELS)

    @property
    def level(self) -> Level:
        """Return the command that sets the level."""
        for key in LEVELS:
            if isinstance(level := self._session.commands.get(key), Level):
                return level
        raise InvalidInputError("unsupported", setting=KEY)

    @property
    def switch(self) -> Setting | None:
        """Return the on/off command, if the board has one."""
        switch = self._session.commands.get(SWITCH)
        return switch if isinstance(switch, Setting) else None

    @property
    def scale(self) -> Scale:
        """Return the owner's window of the board's range. All of it is lit."""
        level, chosen = self.level, self._session.preferences
        whole = Scale(*level.limits)
        return Scale(
            whole.step(chosen.lowest),
            whole.step(chosen.highest),
            chosen.perceptual,
            floor=whole.low + 1,
            reserved=level.dark,
        )

    def glows(self, step: Value) -> bool:
        """Tell whether a level gives light."""
        level = self.level
        return isinstance(step, int) and step > level.limits.low and step != level.dark

    @property
    def step(self) -> int | None:
        """Return the level in the board's steps, as last heard."""
        step = self._session.values.get(self.level.key)
        return step if isinstance(step, int) else None

    @property
    def share(self) -> float | None:
        """Return the share that is set, regardless of soft power. Zero is off."""
        session, step = self._session, self.step
        switched_on = session.values.get(SWITCH) if self.switch else True
        if switched_on is False:
            return 0.0
        if step is None or switched_on is None:
            return None
        if not self.glows(step):
            return 0.0
        share = self.scale.share(step, session.memory.asked.get(KEY))
        return max(share, 1 / 255)

    async def refresh(self, wire: Wire) -> None:
        """Read the level, where that is possible."""
        if self.level.readable:
            await self._session.read(wire, self.level.key)

    async def set_level(self, wire: Wire, share: float, parts: int) -> bool:
        """Set the level and leave the switch alone. Tell whether it was a repeat."""
        session = self._session
        step = self.scale.aim(share, parts, self.step, session.memory.asked.get(KEY))
        repeat = step == self.step
        self.last_sent = step
        await session.write(wire, self.level, step)
        if self.scale.step(share) == step:
            session.memory.asked[KEY] = share
        session.changed.add(self.level.key)
        return repeat

    async def switch_on(self, wire: Wire, *, check: bool) -> None:
        """Switch it on. If it is believed to be on, `check` makes sure."""
        if (switch := self.switch) and (check or not self._session.values.get(SWITCH)):
            await self._session.write(wire, switch, True)

    async def darken(self, wire: Wire) -> None:
        """Turn it off, by its switch if it has one."""
        if switch := self.switch:
            await self._session.write(wire, switch, False)
        else:
            self.last_sent = self.level.limits.low
            await self._session.write(wire, self.level, self.last_sent)
