"""Features that are one setting of the board."""

from typing import Generic, TypeVar

from ..protocol.grammar import Choice, Level, Range, Setting, Toggle, Value
from ..protocol.scale import Scale, in_parts
from ..session.events import Accepted, Chosen
from ..session.outbox import Outbox
from ..session.session import Session
from ..spelling import pick
from ..transport.wire import Wire
from .feature import About, Feature, Number, Switch, in_parts_of

_S = TypeVar("_S", bound=Setting)


def can_nudge(setting: Setting, operation: str) -> bool:
    """Tell whether a setting takes a "step", or a "reset"."""
    return setting.steps if operation == "step" else setting.resets


class _OneSetting(Feature, Generic[_S]):
    """In standby it keeps its value, and takes a new one for later."""

    def __init__(
        self, about: About, session: Session, outbox: Outbox, setting: _S
    ) -> None:
        super().__init__(about, session)
        self._outbox = outbox
        self._setting = setting

    @property
    def value(self) -> Value:
        return self._outbox.value(self.key)

    @property
    def available(self) -> bool:
        session = self._session
        if session.presence.asleep and not self._setting.conditional:
            return not session.schedule.keeps_missing(self.key)
        return self._is_reachable and not session.schedule.is_silent(self.key)

    @property
    def needs_other_input(self) -> bool:
        return self._setting.conditional and self._is_reachable and not self.available

    @property
    def assumed(self) -> bool:
        return not self._setting.readable

    def check(self, value: Value) -> None:
        self._setting.encode(value)

    async def set(self, value: Value) -> None:
        checked = self._setting.decode(self._setting.encode(value))
        await self._outbox.send(self._setting, lambda: checked)

    async def _nudge(self, operation: str, argument: bytes) -> None:
        session, setting = self._session, self._setting
        if not can_nudge(setting, operation):
            raise self._refusal(operation)

        async def work(wire: Wire) -> None:
            day = session.day_colors.value(self.key)
            if (
                isinstance(day, int)
                and isinstance(setting, Level)
                and operation == "step"
            ):
                # The board would step from night vision's zero.
                step = min(day + (1 if argument == b"+" else -1), setting.limits.high)
                await self._outbox.write(wire, setting, lambda: step)
            else:
                await session.client.nudge(wire, setting, argument)
                session.events.publish(Accepted(self.key))

        session.events.publish(Chosen(self.key))
        place = session.board.place(setting)
        await session.run(self.key, work, place=place, repeatable=False)


class Steps(_OneSetting[Level], Number):
    """A level in the board's own steps."""

    in_percent = False

    @property
    def limits(self) -> Range:
        """Return the board's lowest and highest step."""
        return self._setting.limits

    @property
    def stride(self) -> int:
        """Return the distance between two steps that the board takes."""
        return self._setting.stride

    @property
    def limits_are_guessed(self) -> bool:
        """Tell whether no manual gives its range."""
        return self._setting.range is None


class Percent(_OneSetting[Level], Number):
    """A level as a share of its range, which reads back as it was set."""

    @property
    def value(self) -> int | None:
        """Return the percent."""
        if not isinstance(step := super().value, int):
            return None
        return in_parts(self._session.shares.of(self.key, self._scale, step))

    def check(self, value: Value) -> None:
        """Raise unless it is a percent."""
        Number.check(self, value)

    async def set(self, value: Value) -> None:
        """Set a percent."""
        level, parts = in_parts_of(self.key, value)
        share, shares = level / parts, self._session.shares

        def choose() -> int:
            held = self._outbox.value(self.key)
            step = held if isinstance(held, int) else None
            return shares.aim(self.key, self._scale, share, parts, step)

        await self._outbox.send(
            self._setting,
            choose,
            lambda step: shares.remember(self.key, self._scale, share, step),
        )

    async def move(self, percent: int) -> None:
        """Move it from where the monitor has it now."""
        session, setting = self._session, self._setting

        async def work(wire: Wire) -> None:
            await session.client.read(wire, self.key)
            if (now := self.value) is None:
                # It is outside our range, and only the board knows its neighbours.
                argument = b"+" if percent > 0 else b"-"
                await session.client.nudge(wire, setting, argument)
                session.events.publish(Accepted(self.key))
                return
            share = min(max(now + percent, 0), 100) / 100
            step = await self._outbox.write(
                wire, setting, lambda: self._scale.step(share)
            )
            session.shares.remember(self.key, self._scale, share, step)
            session.announce(self.key)

        session.events.publish(Chosen(self.key))
        place = session.board.place(setting)
        await session.run(self.key, work, place=place, repeatable=False)

    @property
    def _scale(self) -> Scale:
        # From the board, which may learn another range while a level is being set.
        return Scale(*self._session.board.command(self.key, Level, "set").limits)


class OnOff(_OneSetting[Toggle], Switch):
    """A setting that is on or off."""


class OneOf(_OneSetting[Choice]):
    """A setting that is one of several options."""

    @property
    def options(self) -> list[str]:
        """Return the options that this model has."""
        return self._setting.options

    def check(self, value: Value) -> None:
        """Raise unless it is an option, however it is spelled."""
        super().check(option(self._setting, value))

    async def set(self, value: Value) -> None:
        """Set an option, however it is spelled."""
        await super().set(option(self._setting, value))


def option(choice: Choice, typed: Value) -> Value:
    """Return the option that "HDMI 2" or "6500" means, or else what was typed."""
    names = [(one, one) for one in choice.labels.values()]
    names += [
        (one, one.removesuffix("k")) for one in choice.options if one[0].isdigit()
    ]
    # "VGA" will do where there is only one.
    stems = [one.rpartition("_")[0] for one in choice.options]
    names += [
        (one, stem)
        for one, stem in zip(choice.options, stems, strict=True)
        if one.endswith("_1") and stem[0].isalpha() and stems.count(stem) == 1
    ]
    return (isinstance(typed, str) and pick(typed, names)) or typed
