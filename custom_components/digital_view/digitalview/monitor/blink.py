"""Blinking a screen, to tell it from others like it.

Each dip is one job that reads a level, lowers it and puts it back. So no poll sees it,
no state changes, and a command in between is never undone. A dip that is cut off
stays in the wishes, and the plan puts it back.
"""

import asyncio
import math
from typing import Protocol

from ..errors import CommandError, NoReplyError
from ..feature import SWITCH
from ..policy.apply import Event
from ..policy.findings import Dipped
from ..policy.wishes import DIP, INPUT, POWER, Dip
from ..protocol.grammar import Level
from ..status import Caller
from .client import Client
from .steps import Steps

DIPS = 3
BEAT = 0.4  # Seconds that the screen is dim, and then bright.
_SILENCE_LIMIT = (
    3.6  # No dip begins that would end later. That leaves room for a retry.
)


class Blinking(Protocol):
    """What a blink needs of its worker."""

    client: Client
    steps: Steps

    def note(self, *events: Event) -> None:
        """Commit what a job has found out."""

    def publish(self, caller: Caller = ...) -> None:
        """Show and save what has changed."""


class Blink:
    """One press of Identify."""

    def __init__(self, worker: Blinking, levels: list[Level]) -> None:
        self.last_start = math.inf  # The latest time at which a dip may begin.
        self._worker = worker
        self._client = worker.client
        self._levels = levels  # Those that may go down, the best first.
        self._blinked = False

    async def dip(self) -> bool:
        """Dip once, and tell whether another may follow. Raise if none shows."""
        await put_back(self._worker)
        lit = await self._is_lit()
        while lit and self._levels:
            if await self._dip_level(self._levels[0]):
                return True
            del self._levels[0]
        if self._blinked:
            # The screen has blinked, and has been turned off or down since.
            return False
        raise CommandError("too_dim" if lit else "screen_dark")

    async def _is_lit(self) -> bool:
        client, steps = self._client, self._worker.steps
        if client.presence.standby and not await client.read(POWER):
            return False
        if (level := steps.level) is None:
            return True
        if steps.switch and not await client.read(SWITCH):
            return False
        step = (
            await client.read(level.key) if level.readable else client.step(level.key)
        )
        return step is None or step not in (level.limits.low, level.dark)

    async def _dip_level(self, level: Level) -> bool:
        worker, client, key = self._worker, self._client, level.key
        if not level.lamp:  # That has just been read.
            await _read_input(client)
            await client.read(key)
        step = client.rounding.held(key, client.values.get(key))
        if not isinstance(step, int) or step > level.limits.high:  # No way back to it.
            return False
        # A lamp's lowest step would turn it off.
        lowest = level.span.low
        low = max(lowest + (step - lowest) // 4, level.limits.low + level.lamp)
        if low >= step:
            return False
        reach, began = client.rounding.reach(level), client.time()
        source = client.values.get(INPUT) if INPUT in level.parents else None
        dip = Dip(key, low - reach, min(low + reach, step - 1), step, str(source or ""))
        worker.note(Dipped(dip))
        worker.publish()  # So that it is stored, in case we are stopped now.
        # A board may ignore a step that it lacks, or take another. Only reading tells.
        await client.answers(level.change(level.encode(low)))
        held = await worker.steps.calibration.peek(level)
        if low - reach <= held < step:
            worker.note(Dipped(dip._replace(low=held, high=held)))
        if shows := held <= (low + step) / 2:
            self._blinked = True
            if (rest := began + BEAT - client.time()) > 0:
                await asyncio.sleep(rest)
                held = await worker.steps.calibration.peek(level)
        await put_back(worker, held)
        if client.dip:  # The dip waits for its input, and no other may begin.
            self.last_start = -math.inf
        elif shows:
            latest = began + _SILENCE_LIMIT - (client.time() - began)
            self.last_start = min(self.last_start, latest)
        return shows


async def put_back(worker: Blinking, held: int | None = None) -> None:
    """Undo a dip, unless somebody has set the level since."""
    client, peek = worker.client, worker.steps.calibration.peek
    if (dip := client.dip) is None:
        return
    level = client.board.command(dip.key, Level, "set")
    if held is None:
        await client.reach(DIP)
        held = await peek(level)
    if client.is_dipped(dip.key, held):
        await client.answers(level.change(level.encode(dip.before)))
        if client.is_dipped(dip.key, await peek(level)):
            raise NoReplyError("no_reply", setting=DIP)
    elif dip.input:
        await _read_input(client)
        if client.values.get(INPUT) != dip.input:
            return
    worker.note(Dipped(None))


async def _read_input(client: Client) -> None:
    if client.values.get(INPUT):
        await client.read(INPUT)
