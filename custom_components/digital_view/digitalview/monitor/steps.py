"""The plan's steps as exchanges. E0, E0 4C, E1 and BRT are one lamp to the plan."""

from collections.abc import Iterator
from contextlib import suppress

from ..errors import CommandError, NoReplyError
from ..feature import LEVELS, SWITCH
from ..policy.observed import BLUE, GREEN, RGB, SINGLE, SINGLE_REDS, Traits
from ..policy.plan import Step, StepKind
from ..policy.wishes import LEVEL, LIT, NIGHT_VISION, POWER, TEXT
from ..preferences import Preferences
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from ..protocol.scale import Scale
from ..protocol.traits import SettingGroup
from .calibration import Calibration
from .client import Client

_BRT_REST = 0.25  # At most four a second (P).
_KEPT_GROUPS = (SettingGroup.PICTURE, SettingGroup.SOUND, SettingGroup.INPUT)
# The board sets these by itself for each analog signal.
_FOLLOW_THE_SIGNAL = {"phase", "clock", "horizontal_position", "vertical_position"}
_LOCKS = {"osd_lock", "remote_lock"}


class Steps:
    """Carries steps out, and says what the board's answers mean to the plan."""

    def __init__(self, client: Client) -> None:
        self.calibration = Calibration(client)
        self.level: Level | None = None  # The command that sets the backlight.
        # The backlight's on and off, if the board answers that.
        self.switch: Setting | None = None
        self._client = client

    def traits(self, preferences: Preferences) -> Traits:
        """Return what the board can do, as far as it has shown by now."""
        client = self._client
        commands = client.board.commands
        found = (commands[key] for key in LEVELS if key in commands)
        self.level = level = next(
            (one for one in found if isinstance(one, Level)), None
        )
        switch = commands.get(SWITCH) if level else None
        works = not client.schedule.never_answers(SWITCH)
        self.switch = switch if isinstance(switch, Setting) and works else None
        own = {*LEVELS, POWER, *([SWITCH] if level else ())}
        settings = [
            one
            for one in c.in_order(commands.values())
            if isinstance(one, Setting) and one.key not in own
        ]
        unreadable = {one.key for one in settings if not one.readable} | {TEXT}
        if level and not level.readable:
            unreadable |= {LEVEL} if self.switch else {LEVEL, LIT}
        return Traits(
            scale=_window(level, preferences) if level else None,
            top=level.span.high if level else 0,
            has_switch=self.switch is not None,
            has_power=POWER in commands and not client.schedule.never_answers(POWER),
            keeps_level=client.board.profile.checked.keeps_level,
            rest=_BRT_REST if level and not level.readable else 0.0,
            parents={
                one.key: tuple(filter(one.parents.__contains__, self._selectors))
                for one in settings
            },
            unreadable=frozenset(unreadable),
            keepable=tuple(one.key for one in settings if _is_kept(one)),
            colors=self._colors,
            limits={
                key: one.limits
                for key in RGB
                if isinstance(one := commands.get(key), Level)
            },
        )

    @property
    def _selectors(self) -> list[str]:
        return list(filter(self._has, (c.INPUT.key, c.COLOR_TEMPERATURE.key)))

    @property
    def _colors(self) -> tuple[str, ...]:
        if self._has(SINGLE):
            return (SINGLE,)
        return RGB if all(map(self._reaches_zero, RGB)) else ()

    def _has(self, key: str) -> bool:
        board = self._client.board
        return key in board.commands and key not in board.profile.expected

    def _reaches_zero(self, key: str) -> bool:
        board = self._client.board
        if not (self._has(key) and isinstance(level := board.commands[key], Level)):
            return False
        known = level.range is not None or board.model.colors_from_zero
        return known and level.limits.low == 0 and self.calibration.doubts.get(key) != 0

    def meaning(self, key: str, value: Value) -> Iterator[tuple[str, Value]]:
        """Yield what the plan is to hear of a command's value."""
        level, values = self.level, self._client.values
        if level is None or key not in (level.key, SWITCH):
            yield key, value
            return
        step = self._client.step(level.key)
        glows = step is not None and step > level.limits.low and step != level.dark
        if key == level.key:
            if value == level.dark and value is not None and self.switch:
                values[SWITCH] = False  # A 12-bit board tells no level while it is off.
            yield LEVEL, step if glows else None
        switched_on = values.get(SWITCH) if self.switch else True
        if switched_on and step == level.dark and step is not None and self.switch:
            yield LIT, True
        elif switched_on and not (self.switch and step is None):
            yield LIT, None if step is None else glows
        else:
            yield LIT, switched_on

    def command_for(self, key: str) -> str:
        """Return the command that is read for one of the plan's keys."""
        if self.level is None or key not in (LEVEL, LIT):
            return key
        return SWITCH if key == LIT and self.switch else self.level.key

    async def carry_out(self, step: Step, *, check: bool) -> None:
        """Make a step's exchanges. With `check`, a level is read back at once."""
        client, key, value = self._client, step.key, step.value
        if key == POWER and step.kind is StepKind.WRITE:
            await (client.wake() if value else client.sleep())
            return
        await client.reach(step.topic or key)
        if step.kind is StepKind.READ:
            command = client.board.commands[self.command_for(key)]
            await client.read(command.key, may_be_silent=command.conditional)
        elif key == TEXT:
            await client.write_text(str(value))
        elif key == LIT:
            await self._switch(on=bool(value))
        elif step.topic == NIGHT_VISION:
            await self._write_color(key, value)
        else:
            await self._write(self.command_for(key), value, check=check)

    async def _write(self, key: str, value: Value, *, check: bool) -> None:
        setting = self._client.board.command(key, Setting, "set")
        is_scaled = isinstance(setting, Level) and (setting.percent or setting.lamp)
        if is_scaled and isinstance(value, int):
            await self.calibration.write(key, value, check=check)
        else:
            await self._client.write(setting, value)

    async def _switch(self, *, on: bool) -> None:
        client, level = self._client, self.level
        assert level
        if self.switch:
            await client.write(self.switch, on)
            return
        try:
            await self.calibration.write(level.key, level.limits.low)
        except CommandError:
            # Standby is the only way to darken a lamp whose level has a floor.
            commands = client.board.commands
            floor = client.board.command(level.key, Level, "set").floor
            if not floor or POWER not in commands:
                raise
            await client.sleep()

    async def _write_color(self, key: str, value: Value) -> None:
        if key == NIGHT_VISION:  # Colors that cannot be read could not be put back.
            raise CommandError("not_applied", setting=key)
        if value in SINGLE_REDS:
            await self._show_single_red()
            return
        await self._write(key, value, check=True)
        if value == 0 and key in (GREEN, BLUE) and not self._reaches_zero(key):
            raise CommandError("not_red")

    async def _show_single_red(self) -> None:
        # A refusal sounds like a lost command, so the first is tried twice.
        for red in (SINGLE_REDS[0], *SINGLE_REDS):
            with suppress(NoReplyError, CommandError):
                await self._write(SINGLE, red, check=False)
                return
            if await self._client.read(SINGLE) in SINGLE_REDS:
                return
        raise NoReplyError("no_reply", setting=NIGHT_VISION)


def _window(level: Level, preferences: Preferences) -> Scale:
    """Return the owner's window of the backlight's range. All of it is lit."""
    whole = Scale(*level.span)
    return Scale(
        whole.step(preferences.lowest),
        whole.step(preferences.highest),
        preferences.perceptual,
        floor=level.floor or whole.low + 1,
        reserved=level.dark,
    )


def _is_kept(setting: Setting) -> bool:
    wanted = setting.group in _KEPT_GROUPS and setting.key not in _FOLLOW_THE_SIGNAL
    return wanted or setting.key in _LOCKS
