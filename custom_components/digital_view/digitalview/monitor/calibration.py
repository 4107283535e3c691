"""Setting a percentage on a board whose range may not be its model's.

A board that is sent a step past its range may take the nearest one that it has, and
says so. We then learn its range and send the level again. Or it may ignore the
step. That only raises a doubt, since measuring the range would light up the screen.
"""

from contextlib import suppress
from typing import NamedTuple

from ..errors import CommandError, NoReplyError
from ..protocol.grammar import Level, Range
from .client import Client
from .rounding import drops_bits

_FEWEST_STEPS = 4  # A range that seems to have fewer is a misreading.


class _Held(NamedTuple):
    step: int
    read: bool  # The step was read, and is not merely what the acknowledge said.
    as_sent: bool  # The acknowledge gave the step that was sent.


class Calibration:
    """Owns the doubts about ranges, and tells `Board` what it is sure of."""

    def __init__(self, client: Client) -> None:
        self.doubts: dict[str, int] = {}  # For a level, a step that it has ignored.
        self._board = client.board
        self._client = client
        self._rounding = client.rounding
        self._unanswered: set[str] = set()
        self._lit_from: dict[str, int] = {}

    async def write(self, key: str, step: int, *, check: bool = False) -> None:
        """Set a step, or else learn that the level has another range.

        With `check`, it is read back at once.
        """
        level = self._board.command(key, Level, "set")
        if not level.readable:
            await self._client.write(level, step)
        elif not level.limits.low <= step <= level.limits.high:
            raise CommandError("not_applied", setting=key)
        else:
            await self._write(level, step, check=check)

    async def measure(self, key: str) -> Range:
        """Find the end of a level's range by halving, and put the level back."""
        level = self._board.command(key, Level, "set")
        start = await self.peek(level)
        if start == level.dark:
            raise CommandError("backlight_off")
        ignored = self.doubts.get(key, level.limits.high + 1)
        try:
            end = await self._last_taken(level, start, ignored)
        finally:
            await self._put_back(level, start)
        span = level.span._replace(**{"high" if ignored > start else "low": end})
        self._learn(level, span)
        return span

    async def _write(self, level: Level, step: int, *, check: bool) -> None:
        key, low, reach = level.key, level.limits.low, self._rounding.reach(level)
        before = self._client.step(key)
        dim = level.lamp and low < step < self._lit_from.get(key, low + reach + 1)
        check = check or dim or self._rounding.is_likely(key)
        held = await self._offer_or_doubt(level, step, check=check)
        if held.step in (step, level.dark):
            if held.read and held.step == step:
                self._rounding.kept(key, step, step)
            else:
                self._rounding.sent(key, step)
        elif level.lamp and held.step == low < step <= low + 2 * reach:
            await self._find_light(level, step)
            return
        elif self._is_rounding(level, step, held, before):
            self._rounding.kept(key, step, held.step)
        elif held.as_sent and not self._rounding.stopped_again(key, held.step):
            # So far it is a person's change.
            self._client.note(key, step, ours=True)
            await self._client.read(key)
            return
        elif await self._is_end(level, step, held):
            end = "high" if step > held.step else "low"
            self._learn(level, level.span._replace(**{end: held.step}))
            if level.lamp and step == low:
                raise CommandError("not_applied", setting=key)
            return
        else:
            held = await self.offer(level, step, check=True)
            self._rounding.kept(key, step, held.step)
        if dim and held.read and held.step != level.dark:
            self._lit_from[key] = step
        self._client.note(key, step, ours=True)

    def _is_rounding(
        self, level: Level, step: int, held: _Held, before: int | None
    ) -> bool:
        """Tell whether rounding plainly explains a step. A lamp's zero is exact."""
        error, reach = abs(held.step - step), self._rounding.reach(level)
        if level.lamp and step == level.limits.low:
            return False
        if held.as_sent:
            return error <= reach * (2 if drops_bits(step, held.step) else 1)
        known = self._board.profile.rounding.get(level.key, 0)
        lit = before not in (None, level.dark) and not (level.lamp and not before)
        # The previous step was beyond this one, so this cannot be the range's limit.
        passed = lit and ((before or 0) - held.step) * (step - held.step) > 0
        return error <= reach and (passed or error <= 2 * known)

    async def _is_end(self, level: Level, step: int, held: _Held) -> bool:
        """Tell an end of the range from rounding. Raise if the step was refused.

        From a step further in, a board at its end comes back to the same step when
        it is sent past it. One that rounds goes further, and one that refuses stays.
        """
        if held.step == level.floor and step < held.step:
            return True
        inward, reach = -1 if step > held.step else 1, self._rounding.reach(level)
        for distance in (1, reach):
            inside = usable(level, held.step + inward * distance)
            moved = await self.offer(level, inside, check=held.as_sent)
            if moved.step != held.step:
                break
        else:
            raise CommandError("not_applied", setting=level.key)
        near = abs(step - held.step) <= reach
        outside = usable(level, step - inward * reach) if near else step
        again = await self.offer(level, outside, check=True)
        if again.step == held.step or (near and again.step != moved.step):
            return again.step == held.step
        await self._put_back(level, held.step)
        self._doubt(level, step)
        raise CommandError("not_applied", setting=level.key)

    async def _find_light(self, level: Level, step: int) -> None:
        """Learn a lamp's lowest lit step, where a low one is rounded down to off."""
        low, reach = level.limits.low, self._rounding.reach(level)
        while step <= low + 2 * reach:
            step = usable(level, low + 2 * (step - low))
            if (held := await self.offer(level, step, check=True)).step > low:
                self._learn(level, level.span._replace(low=held.step))
                return
            if step == level.limits.high:
                break
        raise CommandError("not_applied", setting=level.key)

    async def _last_taken(self, level: Level, taken: int, ignored: int) -> int:
        first, outward = ignored, 1 if ignored > taken else -1
        while True:
            # The last question is asked twice, since any command can be lost.
            closed = abs(ignored - taken) <= 1
            step = ignored if closed else (taken + ignored) // 2
            if step != usable(level, step):
                if closed:
                    return taken
                step += outward
            if await self._takes(level, step):
                if step == first:
                    return level.span.high if outward > 0 else level.span.low
                taken, ignored = step, first if closed else ignored
            elif closed:
                return taken
            else:
                ignored = step

    async def _takes(self, level: Level, step: int) -> bool:
        try:
            held = (await self.offer(level, step, check=False)).step
        except NoReplyError:
            held = await self.peek(level)
        return held == step

    async def _put_back(self, level: Level, step: int) -> None:
        for _ in range(2):
            with suppress(NoReplyError):
                await self.offer(level, step, check=False)
                return
        await self.offer(level, step, check=False)

    async def _offer_or_doubt(self, level: Level, step: int, *, check: bool) -> _Held:
        key = level.key
        try:
            held = await self.offer(level, step, check=check)
        except NoReplyError:
            # Twice in a row, from a board that still tells the level.
            if key in self._unanswered and await self.peek(level) not in (
                step,
                level.dark,
            ):
                self._doubt(level, step)
            self._unanswered.add(key)
            raise
        self._unanswered.discard(key)
        if self.doubts.get(key) == held.step:
            del self.doubts[key]
        return held

    async def offer(self, level: Level, step: int, *, check: bool) -> _Held:
        """Send a step, and return what the board has made of it."""
        self._rounding.forget(level.key)
        answer = await self._client.ask(level.change(level.encode(step)))
        told = (
            level.number(answer) if answer.upper() not in (b"", level.absent) else None
        )
        # A bare echo proves nothing, since some boards echo every byte.
        read = told is None or (check and told == step)
        held = await self.peek(level) if told is None or read else told
        if level.limits.low <= held <= level.limits.high:
            self._client.note(level.key, held, ours=True)
        return _Held(held, read, told == step)

    async def peek(self, level: Level) -> int:
        """Read the step that the board holds, without making it the value."""
        try:
            answer = await self._client.ask(level.ask(b"?"))
        except NoReplyError:
            # Or one lost reply would undo all the writes that led here.
            answer = await self._client.ask(level.ask(b"?"))
        if answer.upper() == level.absent:
            raise CommandError("not_applied", setting=level.key)
        return level.number(answer)

    def _doubt(self, level: Level, step: int) -> None:
        off = level.lamp and step == level.limits.low
        if level.key not in self._board.typed_ranges and not off:
            self.doubts[level.key] = step

    def _learn(self, level: Level, span: Range) -> None:
        key, (low, high) = level.key, level.limits
        sound = low <= span.low and span.low + _FEWEST_STEPS <= span.high <= high
        if key in self._board.typed_ranges or not sound:
            raise CommandError("not_applied", setting=key)
        self.doubts.pop(key, None)
        if span != level.span:
            self._board.learn_span(key, span)


def usable(level: Level, step: int) -> int:
    """Return the nearest step that is in range, and that leaves a lamp lit."""
    step = min(max(step, level.limits.low + level.lamp), level.limits.high)
    return step - 1 if step == level.dark else step
