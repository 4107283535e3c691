"""The features that decide whether the screen is lit: level, switch and power."""

from ..features.feature import About, Feature, Kind, Number, Switch, in_parts_of
from ..features.settings import can_nudge
from ..protocol import commands as c
from ..protocol.grammar import Setting, Value
from ..protocol.traits import Group, Tier, Unit
from ..session.session import Session
from ..transport.wire import Wire
from .backlight import Backlight
from .hardware import KEY
from .writer import PLACE

LEVEL = About(
    KEY,
    Kind.NUMBER,
    Tier.MAIN,
    Unit.PERCENT,
    steps=True,
    resets=True,
    group=Group.BACKLIGHT,
)


class _Lighting(Feature):
    def __init__(self, about: About, session: Session, backlight: Backlight) -> None:
        super().__init__(about, session)
        self._backlight = backlight

    @property
    def available(self) -> bool:
        # These are what wakes a monitor.
        return self._session.presence.asleep or super().available


class _BacklightView(_Lighting):
    works_backlight = True
    _nudged: str  # The command that takes its steps and its reset.

    @property
    def sources(self) -> set[str]:
        return self._backlight.hardware.keys

    @property
    def available(self) -> bool:
        # It takes the level's answers alone, whatever the switch and the power do.
        session, key = self._session, self._backlight.hardware.level.key
        answers = session.presence.answering and not session.schedule.is_silent(key)
        return answers or session.presence.asleep

    @property
    def assumed(self) -> bool:
        return self._backlight.assumed

    async def _nudge(self, operation: str, argument: bytes) -> None:
        session = self._session
        setting = session.board.commands.get(self._nudged)
        if not isinstance(setting, Setting) or not can_nudge(setting, operation):
            raise self._refusal(operation)
        group = self._backlight.group
        is_level = setting.key == c.BACKLIGHT_8_BIT.key

        async def work(wire: Wire) -> None:
            self._backlight.loop.cancel_fade()
            await session.client.nudge(wire, setting, argument)
            if c.BACKLIGHT_12_BIT.key in session.board.commands:
                await session.client.read(wire, c.BACKLIGHT_12_BIT.key)
            self._backlight.stepped(level=is_level, group=group)

        await session.run(self.key, work, place=PLACE, repeatable=False)


class BacklightLevel(_BacklightView, Number):
    """The backlight in percent, where zero is off."""

    _nudged = c.BACKLIGHT_8_BIT.key

    @property
    def value(self) -> int | None:
        """Return the percent."""
        return self._backlight.level()

    async def set(self, value: Value) -> None:
        """Set a percent."""
        level, parts = in_parts_of(self.key, value)
        await self._backlight.turn_on(level, parts=parts)


class BacklightSwitch(_BacklightView, Switch):
    """The backlight as on or off, also on a board that has only a level."""

    _nudged = c.BACKLIGHT_POWER.key

    @property
    def value(self) -> bool | None:
        """Tell whether it gives light."""
        return self._backlight.is_on

    @property
    def available(self) -> bool:
        """Tell whether the level answers, and the switch if that ever has."""
        session = self._session
        broken = self._backlight.hardware.switch and session.schedule.is_silent(
            self.key
        )
        return session.presence.asleep or (super().available and not broken)

    def check(self, value: Value) -> None:
        """Raise unless it is on or off."""
        c.BACKLIGHT_POWER.encode(value)

    async def set(self, value: Value) -> None:
        """Turn it off, or on at the level before."""
        self.check(value)
        await (self._backlight.turn_on() if value else self._backlight.turn_off())


class SoftPower(_Lighting, Switch):
    """On, or standby."""

    @property
    def value(self) -> Value:
        """Tell whether it is on. Silence does not end a known standby."""
        return False if self._session.power.standby else super().value

    def check(self, value: Value) -> None:
        """Raise unless it is on or off."""
        c.POWER.encode(value)

    async def set(self, value: Value) -> None:
        """Wake it and leave the backlight as it is, or put it into standby."""
        self.check(value)
        await (self._backlight.wake(light=False) if value else self._backlight.sleep())
