"""The backlight as people and automations use it. Each call changes the wishes."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
import time
from typing import Protocol

from ..errors import DigitalViewError, InvalidInputError, PortError, SilentError
from ..protocol.commands import POWER
from ..protocol.grammar import Range, Value, whole_number
from ..protocol.scale import in_parts
from ..scope import current_scope
from ..session import waking
from ..session.events import Changed, Chosen, Settled
from ..session.memory import FINEST_PERCENT, Memory
from ..session.session import Session
from ..wishes import GroupWish, Reason, Wishes, lasting_target
from .difference import Difference
from .fade import MAX_FADE, WRITE_GAP
from .hardware import KEY, Hardware
from .loop import Loop
from .why import KEY as REASON, ReasonClock, Why
from .writer import Move

FINEST = 10**6  # Parts for a share that is not a rounded reading.

_BYTE = 255
# The monitor as a whole cannot be reached, which is no fault of a schedule's. This
# is less than `retry.is_away`: a caller is still told of standby and a wrong board.
_UNREACHABLE = (SilentError, PortError)


def fine_percent(name: str, value: Value | float) -> float:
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


def times(share: float | None, ratio: float) -> float | None:
    """Return a multiple of a lit share, which is lit too, or None at an end."""
    if not share:
        return None
    goal = min(max(share * ratio, FINEST_PERCENT / 100), 1.0)
    return goal if (goal > share if ratio > 1 else goal < share) else None


class GroupDimmer(Protocol):
    """What a member tells the group whose dimmer moves with its own."""

    def member_chose(self, share: float, parts: int, fade: float) -> None:
        """A person has set a level on a member."""

    def member_resumed(self, fade: float | None) -> None:
        """A person wants the automatic level on a member."""


class Backlight:
    """Levels are whole `parts` of full, such as 100 or 255."""

    def __init__(self, session: Session, memory: Memory) -> None:
        self._session = session
        self._wishes = memory
        self.hardware = Hardware(session)
        self._apply_options()
        self.difference = Difference(session, self.hardware, memory, self._found)
        self.loop = Loop(session, self.hardware, memory, self.difference)
        self._before_commands: dict[object, Wishes] = {}  # The oldest is first.
        self._last_shown: dict[int, float] = {}  # By brightness.
        self._reasons = ReasonClock(memory, session.tasks, self._hold_ended)
        self._group: GroupDimmer | None = None
        self._choice: object = None  # The newest level that is under way.
        self._announced: tuple[object, ...] = ()
        if self.exists and self.assumed and memory.lit is not None:
            # An unfinished fade to off has left it lit.
            unfinished = memory.pending and memory.level
            self.hardware.assume(
                self.difference.light or unfinished or float(memory.lit)
            )
        session.events.subscribe(Settled, lambda _: self._settled())
        self._settled()

    def _apply_options(self) -> None:
        wishes, options = self._wishes, self._session.preferences
        wishes.hold_seconds = options.hold_seconds
        window = [options.lowest, options.highest, options.perceptual]
        wishes.pending |= wishes.window not in (None, window)
        wishes.window = window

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
    def is_on_its_way_down(self) -> bool:
        """Tell whether it is about to be darker."""
        move = self.loop.move
        return bool(
            move and (self.difference.light or 0.0) < (self.hardware.light or 0.0)
        )

    @property
    def is_asked_fade(self) -> bool:
        """Tell whether a fade that somebody has asked for is under way."""
        return bool((fade := self.loop.fade) and fade.asked)

    @property
    def lit_share(self) -> float | None:
        """Return the share that it gives or comes on at, a temporary one aside."""
        shown = None if self._wishes.temporary_light else self._shown
        return shown or self._wishes.level or self.hardware.dimmer or None

    @property
    def why(self) -> Why:
        """Return the reason for its level, since when that holds, and until when."""
        return self._reasons.why

    @property
    def is_automatic(self) -> bool:
        """Tell whether its level, a temporary one aside, is not a person's."""
        wishes = self._wishes
        reason: str = lasting_target(wishes, time.time()).reason
        if reason is Reason.GROUP and wishes.group:
            reason = wishes.group["reason"]
        return reason not in (Reason.HELD, Reason.MANUAL)

    @property
    def is_commanded(self) -> bool:
        """Tell whether a caller is waiting for it."""
        return bool(self._before_commands or self._choice)

    @property
    def group(self) -> GroupDimmer | None:
        """Return the group that the running call moves along with this backlight."""
        return None if current_scope().alone else self._group

    def link(self, group: GroupDimmer | None) -> None:
        """Have each level that a person sets move a group, or none any more."""
        self._group = group

    def level(self, parts: int = 100) -> int | None:
        """Return the level, or a fade's goal. It is zero when off, and only then."""
        return None if (share := self._shown) is None else in_parts(share, parts)

    @property
    def _shown(self) -> float | None:
        return fade.end if (fade := self.loop.fade) else self.hardware.light

    async def turn_on(
        self, level: float | None = None, *, parts: int = 100, fade: float = 0.0
    ) -> None:
        """Light it, at a level or at the one before off. A fade returns at once."""
        fade, wishes, now = self._checked(fade), self._wishes, time.time()
        if level is None:
            if not ((fading := self.loop.fade) and fading.end):
                await self._command(lambda: wishes.turn_on(now), fade, just_on=True)
        elif whole_number(KEY, level, Range(0, parts)):
            share = self._exactly(level / parts, parts)
            self._session.events.publish(Chosen(KEY))
            await self._choose(share, parts, fade)
        else:
            await self.turn_off(fade=fade)

    async def _choose(self, share: float, parts: int, fade: float) -> None:
        group = self.group
        self._choice = choice = object()
        try:
            await self._command(lambda: self._wish_for(share, parts, group), fade)
            if group:
                # One action may step several members, each from its level until now.
                await asyncio.sleep(0)
                if choice is self._choice:
                    group.member_chose(share, parts, fade)
        finally:
            if choice is self._choice:
                self._choice = None

    def _wish_for(self, share: float, parts: int, group: GroupDimmer | None) -> None:
        wishes, now = self._wishes, time.time()
        wishes.choose(share, parts, now)
        if group and wishes.group:
            # The group will follow, so this never shows as a hold against it.
            wishes.follow_group({**wishes.group, "level": share}, now, chosen=True)

    async def turn_on_with_group(self, wish: GroupWish, fade: float) -> None:
        """Light it at the level that a person has given its group."""
        wishes, now = self._wishes, time.time()

        def change() -> None:
            wishes.turn_on(now)
            wishes.follow_group(wish, now, chosen=True)

        self._session.events.publish(Chosen(KEY))
        await self._command(change, self._checked(fade))

    async def set_window(self, lowest: float, highest: float) -> None:
        """Change the part of the board's range that the levels are spread over."""
        session = self._session
        session.prefer(replace(session.preferences, lowest=lowest, highest=highest))
        self._apply_options()
        with suppress(*_UNREACHABLE):
            await self._follow(0.0)

    async def turn_off(self, *, fade: float = 0.0, restoring: bool = False) -> None:
        """Turn it off, perhaps by `restoring` a snapshot. A fade returns at once."""
        fade, wishes, now = self._checked(fade), self._wishes, time.time()
        self._session.events.publish(Chosen(KEY))
        with self._undoing_light(restoring=restoring):
            await self._command(lambda: wishes.turn_off(now, restoring=restoring), fade)

    @contextmanager
    def _undoing_light(self, *, restoring: bool) -> Iterator[None]:
        """Surround going dark. A snapshot also takes back what its group was given."""
        before = self._wishes.before_lighting(time.time()) if restoring else None
        yield
        if before and before["level"] and (group := self.group):
            group.member_chose(before["level"], FINEST, 0.0)

    async def multiply(self, ratio: float, *, as_shown: bool = False) -> bool:
        """Make a lit screen so many times as bright. False if it can go no further.

        The ratio is one of light, or `as_shown` one of the level that people see.
        """
        hardware = self.hardware
        share = times(hardware.light, ratio) if as_shown else hardware.share_at(ratio)
        if not self.is_on or share is None:
            return False
        await self.turn_on(round(share * FINEST), parts=FINEST)
        return True

    async def restore(self, share: float, *, fade: float = 0.0) -> None:
        """Set a saved level, as a person would. In standby it is for waking."""
        fade, wishes = self._checked(fade), self._wishes
        if not wishes.standby:
            await self._command(lambda: wishes.choose(share, FINEST, time.time()), fade)
            return
        lit = wishes.lit
        wishes.choose(share, FINEST, time.time())
        wishes.lit, wishes.pending = lit, True
        await self._follow(0.0)

    async def turn_on_as_due(self, *, fade: float = 0.0) -> None:
        """Light it at the automatic level, whatever a person has set."""
        wishes, now = self._wishes, time.time()

        def change() -> None:
            wishes.turn_on(now)
            wishes.end_hold()
            wishes.temporary_light = False

        if group := self.group:
            group.member_resumed(self._checked(fade))
        await self._command(change, self._checked(fade))

    async def wake(self, *, light: bool) -> None:
        """Wake the monitor. With `light`, also a backlight that was off in standby."""
        wishes = self._wishes
        if light and self.exists and wishes.standby and wishes.lit is False:
            await self.turn_on()
            return
        if wishes.lit is not False:
            wishes.turn_on(time.time())
        await self.loop.wake()

    async def wake_dark(self) -> None:
        """Wake the monitor with its backlight off, as a snapshot has it."""
        await self.loop.wake(dark=True)
        await self.turn_off(restoring=True)

    async def sleep(self, *, restoring: bool = False) -> None:
        """Put the monitor into standby, perhaps by `restoring` a snapshot."""
        with (
            self._undoing_light(restoring=restoring),
            self._undone_on_failure(self._wishes.copy()),
        ):
            self.loop.standby_ordered(restoring=restoring)
            await waking.sleep(self._session)
        await self.loop.until_written()  # The level to wake at, if that is another.

    def stepped(self, *, level: bool, group: GroupDimmer | None) -> None:
        """Take over what the board's own step or reset has made of it."""
        hardware = self.hardware
        if level and (share := hardware.dimmer):
            self._wishes.choose(share, FINEST, time.time())
            if group:
                group.member_chose(share, FINEST, 0.0)
        if hardware.share:
            self._wishes.turn_on(time.time())
        self.difference.outside.dismiss()

    def _found(self, share: float) -> None:
        if self._group:
            self._group.member_chose(share, _BYTE, 0.0)

    async def follow_schedule(
        self, percent: float | None, *, fade: float = 0.0
    ) -> None:
        """Go to a schedule's level, or back to its last one, without lighting it.

        A level that a person chose stays until the scheduled one changes. While
        the monitor is away, or automatic dimming is on, this only takes note.
        """
        fade, wishes = self._checked(fade), self._wishes
        share = None if percent is None else fine_percent(KEY, percent) / 100
        with self._undone_on_failure(wishes.copy()), suppress(*_UNREACHABLE):
            wishes.schedule(share, time.time())
            if self.difference.target.reason is Reason.SCHEDULE:
                # Its knob may have been turned, or the mains cut, since the last call.
                self.difference.resend_if_unreadable()
            await self._follow(fade)

    async def set_idle(self, *, idle: bool, fade: float = 0.0) -> None:
        """Turn it off while nobody needs it, and back on only if that was why."""
        session, wishes, fade = self._session, self._wishes, self._checked(fade)
        await session.until_done(POWER.key)  # It may be waking.
        if session.power.standby:
            wishes.set_idle_in_standby(idle=idle)
            session.announce(REASON)
        if session.power.standby or not session.presence.answering:
            return
        with suppress(*_UNREACHABLE):
            if idle and wishes.lit is not False:
                # It stays idle after a lost acknowledge, since it may be dark anyway.
                wishes.go_idle(time.time())
                await self._command(lambda: None, fade)
            elif not idle and wishes.idle:
                await self.turn_on(fade=fade)

    async def show_temporarily(self, share: float | None, until: float) -> None:
        """Light it until a time: at a share, or else at the level that is due."""
        wishes = self._wishes
        await self._command(
            lambda: wishes.show_temporarily(share, until), 0.0, just_on=share is None
        )

    async def close(self) -> None:
        """End a fade at its goal, since nothing will do that later."""
        await self.loop.close()

    async def _command(
        self, change: Callable[[], None], fade: float, *, just_on: bool = False
    ) -> None:
        """Change the wishes, and have the backlight follow. Raise if it does not."""
        wishes, loop = self._wishes, self.loop
        before, start = wishes.copy(), self.difference.light
        just_on &= not (loop.move and loop.move.asked and not loop.move.just_on)
        change()
        end = self.difference.light
        if end is None and self.assumed:
            wishes.level = end = 1.0  # It has to be sent some level to be lit.
        move = Move(end, fade if end is not None else 0.0, True, just_on, start)
        if move.fade:
            wishes.promise(time.time() + move.fade, lights=bool(end))
            loop.start(move)
            self._session.announce()
            return
        wishes.pending |= loop.fade is not None
        with self._undone_on_failure(before):
            await loop.reach(move)

    async def _follow(self, fade: float) -> None:
        """Follow wishes that light nothing. Without a fade, wait for the result."""
        session, loop = self._session, self.loop
        try:
            if fade or loop.move or not session.presence.answering:
                loop.wishes_changed(fade)
            elif not session.power.standby:
                await loop.reach(Move(self.difference.light))
            else:
                loop.wishes_changed()
                await loop.until_written()
        finally:
            session.announce(self.hardware.level.key)

    @contextmanager
    def _undone_on_failure(self, before: Wishes) -> Iterator[None]:
        """Surround a command. If it fails, the wishes go back to what they were."""
        commands, token = self._before_commands, object()
        commands[token] = before
        try:
            yield
        except DigitalViewError:
            tokens = list(commands)
            if tokens and token is tokens[-1]:
                self._wishes.take_back(commands[token])
                self.loop.wishes_changed()
                self._session.announce()
            elif token in commands:
                # A newer command is under way, and will go back further if it fails.
                commands[tokens[tokens.index(token) + 1]] = commands[token]
            raise
        else:
            # An older command that fails from now on must not undo this one.
            while token in commands:
                del commands[next(iter(commands))]
        finally:
            commands.pop(token, None)

    def _checked(self, fade: float) -> float:
        if not self.exists:
            raise InvalidInputError("unsupported", setting=KEY)
        check_fade(fade)
        return fade if self._session.preferences.fades and fade > WRITE_GAP else 0.0

    def _exactly(self, share: float, parts: int) -> float:
        """Return the exact share that a rounded level stands for.

        A scene keeps only the brightness, and a board's steps can be finer than that.
        """
        hardware, light = self.hardware, self.hardware.light
        brightness = in_parts(share, _BYTE)
        if parts == _BYTE and brightness == 1 and light and light < share:
            return light  # The slider's lowest place must not be a step up.
        if parts == _BYTE and brightness not in (_BYTE, in_parts(light or 0.0, _BYTE)):
            return self._last_shown.get(brightness, share)
        return hardware.as_held(share, parts)

    def _settled(self) -> None:
        wishes, session = self._wishes, self._session
        if not self.exists:
            return
        if (light := self.hardware.light) and not (self.loop.move or wishes.pending):
            self._last_shown[in_parts(light, _BYTE)] = light
        self._reasons.review()
        if (shown := (self.why, self.is_automatic)) != self._announced:
            self._announced = shown
            session.events.publish(Changed(REASON))

    def _hold_ended(self) -> None:
        self.loop.wishes_changed()
        self._session.announce(REASON)
