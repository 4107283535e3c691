"""Works the backlight for automations, and gives way to people."""

from collections.abc import Callable

from ..discovery.profile import Memory
from ..protocol.grammar import Range, whole_number
from .backlight import Backlight
from .hardware import KEY


class Attendant:
    """Schedules and idle times. While the monitor is away, it only takes note."""

    def __init__(
        self, backlight: Backlight, memory: Memory, is_there: Callable[[], bool]
    ) -> None:
        self._backlight = backlight
        self._memory = memory
        self._is_there = is_there

    async def follow_schedule(
        self, percent: float | None, *, fade: float = 0.0
    ) -> None:
        """Go to a schedule's level, or back to its last one, without lighting it.

        A level that a person chose stays until the scheduled one changes.
        """
        memory = self._memory
        if percent is not None:
            share = whole_number(KEY, percent, Range(1, 100)) / 100
            if share != memory.scheduled:
                memory.scheduled, memory.overridden = share, False
        if memory.scheduled is None or memory.overridden:
            return
        if self._is_there():
            await self._backlight.adjust(memory.scheduled, fade=fade)
        else:
            memory.level = memory.scheduled

    async def set_idle(self, *, idle: bool, fade: float = 0.0) -> None:
        """Turn it off while nobody needs it, and back on only if that was why."""
        memory, backlight = self._memory, self._backlight
        if memory.standby or not self._is_there():
            return
        if idle and backlight.is_on is not False:
            try:
                await backlight.turn_off(fade=fade)
            finally:
                # Also after a lost acknowledge, since it may be dark all the same.
                memory.idle = True
        elif not idle and memory.idle:
            await backlight.turn_on(fade=fade)
