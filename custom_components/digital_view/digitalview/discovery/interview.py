"""What set-up asks a board that has answered, and in which order.

First comes its timing and who it is, since that decides what else is safe to ask.
Then come its commands, the most wanted first. Those that its `Depth` leaves no time
for are examined while the monitor is in use.
"""

import asyncio
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from enum import IntEnum
from functools import partial
import math
from typing import NamedTuple

from ..errors import NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import CONTROLLER, Command, Request
from ..protocol.models import CLASSIC, OTHER_MAKER, Model
from ..protocol.traits import Tier
from ..transport.pacer import Pacer
from ..transport.timing import SLOWEST
from ..transport.wire import Wire
from .best_model import CLASSIC_ONLY, CPX2_ONLY, PERCENT_ONLY, best_model, named_model
from .inventory import Inventory
from .profile import Profile

_SLOW = 0.05  # Seconds of delay from which asking C4 first costs more than it saves.
LATE = 0.3  # Seconds of delay from which set-up does not try to be quick.
_STARTS = 3
_BASICS = (
    c.POWER,
    c.BACKLIGHT_BRT,
    c.BACKLIGHT_8_BIT,
    c.BACKLIGHT_12_BIT,
    c.BACKLIGHT_POWER,
)


class Depth(NamedTuple):
    """How much a search asks."""

    deadline: float = math.inf  # From then on, only for what cannot wait.
    rare: bool = True  # Also for the commands whose entities are disabled at first.


class _Urgency(IntEnum):
    BASIC = 0
    ENABLED = 1
    RARE = 2
    UNLIKELY = 3


async def identify(inventory: Inventory) -> None:
    """Ask a board who it is, and how far its C4 can be trusted."""
    for reading in (c.MAKER, c.TYPE, c.VERSION):
        await inventory.examine(reading, CLASSIC)
    await inventory.examine_c4()
    for reading in (c.SERIAL_NUMBER, c.FIRMWARE, c.BOARD_NUMBER):
        await inventory.examine(reading, named_model(inventory.profile) or CLASSIC)
    if (
        c.FIRMWARE.key in inventory.profile.identity
        and inventory.profile.address is None
    ):
        await inventory.examine(c.REVISION, CLASSIC)


class _SlowerError(Exception):
    """The board has turned out slower, so what was taken for silence may not be."""


class Interview:
    """The questions to one board."""

    def __init__(
        self,
        wire: Wire,
        address: int | None,
        hello: Request,
        pacer: Pacer,
        depth: Depth,
    ) -> None:
        self._wire = wire
        self._address = address
        self._hello = hello
        self._pacer = pacer
        self._deadline, self._asks_rare = depth
        self._inventory = Inventory(partial(pacer.ask, wire), Profile(address))
        self._time = asyncio.get_running_loop().time

    async def run(
        self, others: list[Profile], progress: Callable[[float], None]
    ) -> Profile:
        """Return its profile. `others` are the units that its bus has shown so far."""
        await self._learn_timing()
        progress(0.0)
        hurry = self._wire.delay > _SLOW and self._deadline < math.inf
        pacer, starts_left = self._pacer, _STARTS
        while True:
            starts_left -= 1
            late = pacer.late_replies if starts_left else math.inf
            blank = Profile(self._address, misreads=self._inventory.profile.misreads)
            self._inventory = Inventory(
                partial(pacer.ask, self._wire), blank, hurry=hurry
            )
            with suppress(_SlowerError):
                found = await self._ask_all(others, progress, late)
                return replace(found, address=self._address, timing=pacer.timing)

    async def _learn_timing(self) -> None:
        if self._address is not None:
            # The envelope answers even while its controller has acknowledges off.
            patient = replace(self._hello, patience=SLOWEST)
            try:
                await self._wire.exchange(patient, self._address)
            except NoReplyError:
                await self._inventory.answer(c.ACKNOWLEDGES_ON, tries=2)
        with suppress(NoReplyError):
            await self._pacer.measure_gap(self._wire)

    async def _ask_all(
        self, others: list[Profile], progress: Callable[[float], None], late: float
    ) -> Profile:
        inventory = self._inventory
        await self._examine([c.BRIGHTNESS])
        await identify(inventory)
        # On a bus, a unit with the same identity has the same commands.
        identity = inventory.profile.identity
        twin = next((one for one in others if one.identity == identity), None)
        if twin and c.FIRMWARE.key in identity:
            return twin
        await self._look_for_clues()
        model, asked = (
            self._model,
            inventory.profile.commands | inventory.profile.undecided,
        )
        rest = [one for one in c.COMMANDS.values() if one.key not in asked]
        rest = [one for one in rest if one not in c.IDENTITY]
        rest.sort(key=lambda command: rank(command, model))
        # In use, a slow board would take minutes to find what is enabled by default.
        can_wait = (
            _Urgency.RARE if self._pacer.timing.delay > LATE else _Urgency.ENABLED
        )
        for done, command in enumerate(rest, 1):
            urgency = rank(command, model)[0]
            is_late = urgency >= can_wait and self._time() > self._deadline
            if is_late or (not self._asks_rare and is_rare(command, model)):
                inventory.put_off(command, model)
            else:
                await inventory.examine(command, model)
            if self._pacer.late_replies > late:
                raise _SlowerError
            progress(done / len(rest))
        for level in c.RGB_OFFSETS:
            if level in model.has_limits:
                await inventory.examine_limits(level)
        return inventory.profile

    @property
    def _model(self) -> Model:
        # Without the baud rate, which is too weak a clue to risk an argument on.
        return best_model(self._inventory.profile, None)

    async def _examine(self, commands: Iterable[Command]) -> None:
        for command in commands:
            await self._inventory.examine(command, CLASSIC)

    async def _look_for_clues(self) -> None:
        """Find the family of a board that has not named its model."""
        inventory = self._inventory
        if model := named_model(inventory.profile):
            tells_limits = c.BRIGHTNESS in model.has_limits
        else:
            await self._examine(c.COMMANDS[key] for key in sorted(CLASSIC_ONLY))
            if self._model is OTHER_MAKER:
                return
            classic = inventory.profile.commands & CLASSIC_ONLY
            others = CPX2_ONLY if classic else CPX2_ONLY | PERCENT_ONLY
            await self._examine(c.COMMANDS[key] for key in sorted(others))
            has = inventory.profile.commands
            # A version that named no model is an older board's.
            older = has & (CLASSIC_ONLY | {c.FIRMWARE.key})
            tells_limits = bool(has & CPX2_ONLY or not older)
        if tells_limits:
            await inventory.examine_limits(c.BRIGHTNESS)


def is_rare(command: Command, model: Model) -> bool:
    """Tell whether a command is disabled at first, or unlikely to be there."""
    return rank(command, model)[0] >= _Urgency.RARE


def rank(command: Command, model: Model) -> tuple[_Urgency, bool]:
    """Return how soon a command is wanted."""
    if model.usual is not None and command not in model.usual:
        soon = _Urgency.UNLIKELY
    elif command.tier is Tier.MAIN or command in _BASICS or command.via != CONTROLLER:
        soon = _Urgency.BASIC
    else:
        soon = (
            _Urgency.RARE
            if command.tier in (Tier.EXTRA, Tier.EXPERT)
            else _Urgency.ENABLED
        )
    # What another could move must be known before that is tried.
    return soon, command.endangers is not None
