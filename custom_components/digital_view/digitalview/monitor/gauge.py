"""Measuring which steps a backlight really has. That takes it to both of its ends."""

from contextlib import suppress
from typing import NamedTuple

from ..errors import CommandError, NoReplyError
from ..protocol.grammar import Level, Range
from .calibration import Calibration, usable
from .client import Client

_COARSEST = 4  # No board is taken to have fewer steps than this.


class Measured(NamedTuple):
    """The steps that are lit."""

    span: Range
    stride: int
    clamps: bool


async def measure_lamp(client: Client, calibration: Calibration, key: str) -> Measured:
    """Find the ends and the steps, put the level back, and tell the `Board`."""
    board = client.board
    before = board.profile.spans.get(key)
    board.learn_span(key, None)  # Or a range that was learned wrongly could not grow.
    try:
        level = board.command(key, Level, "set")
        gauge = _Gauge(calibration, level, start := await calibration.peek(level))
        if start == level.dark:
            raise CommandError("backlight_off")
        try:
            stride = await gauge.stride()
            # The bright end first, so that the eye is not dazzled out of the dark.
            high, low = await gauge.end(1, stride), await gauge.end(-1, stride)
        finally:
            await gauge.offer(start)
    except BaseException:
        board.learn_span(key, before)
        raise
    span = Range(level.limits.low if low <= level.limits.low + 1 else low, high)
    calibration.doubts.pop(key, None)
    if key not in board.typed_ranges:
        board.learn_span(key, None if span == level.limits else span)
    if stride > 1:
        board.learn(rounding={**board.profile.rounding, key: stride - 1})
    return Measured(span, stride, gauge.clamps)


class _Gauge:
    """Goes only by what is read back, since an acknowledge may say anything."""

    def __init__(self, calibration: Calibration, level: Level, held: int) -> None:
        self.clamps = False
        self._calibration = calibration
        self._level = level
        self._held = held

    async def offer(self, step: int) -> int:
        with suppress(NoReplyError):  # That is how most boards refuse a step.
            await self._calibration.offer(self._level, step, check=False)
        self._held = await self._calibration.peek(self._level)
        return self._held

    async def stride(self) -> int:
        """Return the distance between two steps. An end may lie off that grid."""
        low, high = self._level.limits
        way = -1 if self._held - low > (high - low) / 8 else 1
        for direction in (way, -way):
            if all(notches := [await self._notch(direction) for _ in range(2)]):
                return max(notches)
        raise CommandError("not_applied", setting=self._level.key)

    async def _notch(self, direction: int) -> int:
        start, distance, (low, high) = self._held, 1, self._level.limits
        while distance <= (high - low) / _COARSEST:
            if (
                await self.offer(usable(self._level, start + direction * distance))
                != start
            ):
                return abs(self._held - start)
            distance *= 2
        return 0

    async def end(self, direction: int, stride: int) -> int:
        """Return the last lit step in one direction, by halving."""
        level = self._level
        limit = usable(level, level.limits.high if direction > 0 else level.limits.low)
        if direction < 0 and stride > 1:
            limit = usable(level, level.limits.low + stride)  # Any lower is dark.
        taken = best = self._held
        if await self._takes(limit, direction, stride):
            self.clamps |= abs(self._held - limit) >= stride
            return self._held
        while abs(limit - taken) > 1:
            step = (taken + limit) // 2
            if await self._takes(usable(level, step), direction, stride):
                taken, best = step, self._held
            else:
                limit = step
        return best

    async def _takes(self, step: int, direction: int, stride: int) -> bool:
        # From close by, a step that is rounded would look like one that is ignored.
        if abs(step - self._held) < 2 * stride:
            await self.offer(usable(self._level, self._held - 2 * stride * direction))
        before = self._held
        # Twice, since any command can be lost.
        return await self.offer(step) != before or await self.offer(step) != before
