"""A group's one dimmer. Its wishes give a target, which is a wish of each member."""

from collections.abc import Awaitable, Callable
from functools import partial
import time

from ..backlight.backlight import FINEST, check_fade, fine_percent, times
from ..backlight.hardware import KEY, SWITCH
from ..backlight.why import ReasonClock, Why
from ..display import Display
from ..errors import DigitalViewError
from ..membership import IDLE
from ..protocol.commands import POWER
from ..protocol.grammar import Range, whole_number
from ..protocol.scale import in_parts
from ..scope import current_scope
from ..session.memory import Memory
from ..session.tasks import Tasks
from ..wishes import GroupWish, Reason, lasting_target
from .members import Members, MembersError

_BYTE = 255


def _has_backlight(member: Display) -> bool:
    return member.backlight.exists


async def _light(fade: float, member: Display) -> None:
    # The knob of one that cannot report may be far below the level that "on" sends.
    if not member.backlight.assumed or member.backlight.is_on is False:
        await member.backlight.turn_on(fade=fade)


class GroupBacklight:
    """Takes the calls that a monitor's `Backlight` takes."""

    def __init__(
        self,
        members: Members,
        memory: Memory,
        tasks: Tasks,
        announce: Callable[[], None],
    ) -> None:
        self._members = members
        self._wishes = memory
        self._announce = announce
        self._reasons = ReasonClock(memory, tasks, self.tell_members)
        # An action that calls its members first must still find it as it was.
        self._shown: int | None = None
        self._last_shown: dict[int, float] = {}  # By brightness.

    @property
    def exists(self) -> bool:
        """Tell whether a member can set a backlight level."""
        return any(map(_has_backlight, self._members))

    @property
    def assumed(self) -> bool:
        """Tell whether no member can report its level."""
        return all(
            one.backlight.assumed for one in self._members if _has_backlight(one)
        )

    @property
    def is_on(self) -> bool | None:
        """Tell whether a member gives light, or None if that is not known."""
        return None if (level := self.level()) is None else level > 0

    @property
    def is_automatic(self) -> bool:
        """Tell whether no member that is lit has a person's level."""
        return all(one.backlight.is_automatic for one in self._lit)

    @property
    def why(self) -> Why:
        """Return the reason for its level, since when that holds, and until when."""
        own = self._reasons.why
        whys = [one.backlight.why for one in self._lit]
        shown = whys and all(why.reason is Reason.TEMPORARY for why in whys)
        return whys[0]._replace(automatic_level=own.automatic_level) if shown else own

    @property
    def _present(self) -> list[Display]:
        return [one for one in self._members.present if one.backlight.exists]

    @property
    def _lit(self) -> list[Display]:
        return [one for one in self._present if one.backlight.is_on]

    def level(self, parts: int = 100) -> int | None:
        """Return the level as of the last `review`. It is zero when all are off."""
        return None if self._shown is None else in_parts(self._shown / FINEST, parts)

    def _level_now(self) -> int | None:
        """Return the level of the members that follow it, or else the darkest one's."""
        levels = {one: one.backlight.level(FINEST) for one in self._present}
        lit = {one: level for one, level in levels.items() if level}
        following = [
            level
            for one, level in lit.items()
            if one.backlight.difference.target.reason is Reason.GROUP
        ]
        dark = 0 if 0 in levels.values() else None
        return min(following or lit.values(), default=dark)

    @property
    def wish(self) -> GroupWish:
        """Return what it wants of each member."""
        wishes = self._wishes
        target = lasting_target(wishes, time.time())
        return GroupWish(
            level=target.level,
            reason=target.reason.value,
            dims=wishes.automatic,
            night=wishes.night if wishes.automatic or wishes.red_for_night else None,
            red=wishes.red_for_night,
        )

    def tell_members(self, *, chosen: bool = False, fade: float | None = None) -> None:
        """Have all follow the wishes, where no command waits for the result."""
        wish = self.wish
        self._wishes.level = wish["level"]
        for one in self._members:
            one.membership.follow(wish, chosen=chosen, fade=fade)
        self._announce()

    def review(self, *, complete: bool) -> None:
        """Follow the members. It goes dark with the last, however that came about."""
        wishes, now = self._wishes, time.time()
        # One that is yet to be polled is probably as it was.
        counted = [one for one in self._members if one.reachable or not one.connection]
        targets = [one.backlight.difference.target for one in counted]
        if self._members.commands:
            targets = []
        if targets and complete:
            # One that is still waking for a fade counts as lit.
            if self._lit or not all(target.is_dark for target in targets):
                wishes.turn_on(now)
            elif wishes.lit is not False:
                wishes.turn_off(now)
                self._stay_dark()
            wishes.idle = all(target.reason is Reason.IDLE for target in targets)
        wish = self.wish
        for one in self._members if targets else ():
            # A member's failed command may have taken a wish back that came meanwhile.
            if one.memory.group != wish and not one.backlight.is_commanded:
                one.membership.follow(wish)
        self._reasons.review()
        self._shown = self._level_now()

    def _stay_dark(self) -> None:
        for one in self._members:
            one.membership.forget(POWER.key, True)
            one.membership.forget(SWITCH, True)

    def member_chose(self, share: float, parts: int, fade: float) -> None:
        """A person has set a level on a member."""
        if share != self.wish["level"]:
            self._wishes.set_level(share, parts, time.time())
        self.tell_members(chosen=True, fade=fade)

    def member_resumed(self, fade: float | None) -> None:
        """A person wants the automatic level on a member."""
        self._wishes.end_hold()
        self.tell_members(fade=fade)

    async def turn_on(
        self, level: float | None = None, *, parts: int = 100, fade: float = 0.0
    ) -> None:
        """Light all, at a level or each at its own. A fade returns at once."""
        wishes, now = self._wishes, time.time()
        if level is None:
            await self._command(
                lambda: wishes.turn_on(now), partial(_light, fade), fade
            )
        elif whole_number(KEY, level, Range(0, parts)):
            share = self._exactly(level / parts, parts)
            await self._command(
                lambda: wishes.choose(share, parts, now),
                lambda one: one.backlight.turn_on_with_group(self.wish, fade),
                fade,
                chosen=True,
            )
        else:
            await self.turn_off(fade=fade)

    async def turn_on_as_due(self, *, fade: float = 0.0) -> None:
        """Light all at the automatic level, whatever a person has set."""
        wishes = self._wishes

        def change() -> None:
            wishes.turn_on(time.time())
            wishes.end_hold()

        async def work(one: Display) -> None:
            one.membership.follow(self.wish, fade=fade)
            await one.backlight.turn_on_as_due(fade=fade)

        await self._command(change, work, fade)

    async def turn_off(self, *, fade: float = 0.0, restoring: bool = False) -> None:
        """Turn all off, perhaps by `restoring` a snapshot. A fade returns at once."""
        await self._command(
            lambda: self._wishes.turn_off(time.time(), restoring=restoring),
            lambda one: one.backlight.turn_off(fade=fade, restoring=restoring),
            fade,
            on=False,
        )

    async def sleep(self, *, restoring: bool = False) -> None:
        """Turn all monitors off, perhaps by `restoring` a snapshot."""
        await self._command(
            lambda: self._wishes.turn_off(time.time(), restoring=restoring),
            lambda one: one.turn_off(restoring=restoring),
            0.0,
            on=False,
            command=POWER.key,
        )

    async def wake_dark(self) -> None:
        """Wake all with their backlights off, as a snapshot has it."""
        await self._command(
            lambda: None,
            lambda one: (
                one.backlight.wake_dark()
                if one.asleep
                else one.backlight.turn_off(restoring=True)
            ),
            0.0,
            on=False,
        )

    async def multiply(self, ratio: float, *, as_shown: bool = True) -> bool:
        """Make lit screens so many times as bright. False if they can go no further.

        The boards differ, so the ratio is always one of the level as it is shown.
        """
        # All end at one level, and "darker" must not brighten one that is held low.
        lit = [one.backlight.level(FINEST) or 0 for one in self._lit]
        level = min(lit, default=0) if ratio < 1 else self.level(FINEST) or 0
        if goal := times(level / FINEST, ratio):
            self.member_chose(round(goal * FINEST) / FINEST, FINEST, 0.0)
            await self._until_written()
        return bool(goal)

    async def follow_schedule(
        self, percent: float | None, *, fade: float = 0.0
    ) -> None:
        """Go to a schedule's level, or back to its last one, without lighting any."""
        check_fade(fade)
        share = None if percent is None else fine_percent(KEY, percent) / 100
        self._wishes.schedule(share, time.time())
        self.tell_members(fade=fade)
        if not fade:
            await self._until_written()

    async def set_idle(self, *, idle: bool, fade: float = 0.0) -> None:
        """Turn all off while nobody needs them, and back on only if that was why."""
        check_fade(fade)
        if self._present:
            await self._members.each(
                KEY,
                lambda one: one.backlight.set_idle(idle=idle, fade=fade),
                lambda one: one.membership.miss(IDLE, idle),
                among=_has_backlight,
            )
        self._announce()

    async def _until_written(self) -> None:
        if self._present:
            await self._members.each(
                KEY, lambda one: one.backlight.loop.until_written()
            )
        self._announce()

    async def _command(
        self,
        change: Callable[[], None],
        work: Callable[[Display], Awaitable[None]],
        fade: float,
        *,
        chosen: bool = False,
        on: bool = True,
        command: str = SWITCH,
    ) -> None:
        """Change the wishes, and command the members. Raise if none follows."""
        check_fade(fade)
        wishes, scope = self._wishes, current_scope()
        before = wishes.copy()
        change()
        level = wishes.level

        def missed(one: Display) -> None:
            one.membership.follow(self.wish, chosen=chosen)
            one.membership.miss(command, on)

        def is_able(one: Display) -> object:
            return one.power_key if command == POWER.key else one.backlight.exists

        try:
            await self._members.each(KEY, work, missed, among=is_able)
        except DigitalViewError as error:
            # Unless a newer command has come, it is over.
            if not isinstance(error, MembersError) and wishes.level == level:
                wishes.take_back(before)
            raise
        else:
            for one in self._members:
                if chosen and one in scope.spared:
                    one.membership.follow(self.wish, chosen=True, fade=fade)
                if chosen and one in scope.levels:
                    one.membership.hold(scope.levels[one], fade)
        finally:
            if not on:
                self._stay_dark()
            self.tell_members(fade=fade)

    def _exactly(self, share: float, parts: int) -> float:
        """Return the exact share that a light's brightness has last stood for."""
        if level := self.wish["level"]:
            self._last_shown[in_parts(level, _BYTE)] = level
        shown = self._last_shown.get(in_parts(share, _BYTE)) if parts == _BYTE else None
        return shown if shown and share < 1 else share
