"""The way in: from a port to monitors that can be used, and back."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Self

from .discovery.profile import Profile
from .discovery.search import Line, probe
from .display import Display
from .errors import DigitalViewError, InvalidInputError
from .policy.memory import Memory
from .preferences import Preferences
from .protocol.framing import BUS_ADDRESSES
from .protocol.models import MODELS, Model
from .saver import Saver
from .spelling import pick
from .transport.address import normalize
from .transport.journal import Journal
from .transport.link import Link


class Connection:
    """One port, and the displays on it. The port opens when it is first needed.

    `envelope` is the owner's word, as for `probe`. Unless it is given, naming several
    `units` is that word, since only a bus has them.
    """

    def __init__(
        self,
        address: str,
        baud: int | None,
        units: int = 1,
        journal: Journal | None = None,
        *,
        envelope: bool | None = None,
    ) -> None:
        self.link = Link(address, baud, units, journal, envelope=envelope)
        self._displays: list[Display] = []

    def add(
        self,
        profile: Profile,
        model: Model | None = None,
        preferences: Preferences | None = None,
        memory: Memory | None = None,
        saver: Saver | None = None,
    ) -> Display:
        """Return a display for a monitor that `probe` has found here."""
        self._displays.append(
            Display(self.link, profile, model, preferences, memory, saver)
        )
        return self._displays[-1]

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Close the displays, and then the port."""
        try:
            await asyncio.gather(*(one.close() for one in self._displays))
        finally:
            await self.link.close()


@asynccontextmanager
async def connect(
    port: str | Line,
    *,
    address: int | None = None,
    model: Model | str | None = None,
    preferences: Preferences | None = None,
    memory: Memory | None = None,
    saver: Saver | None = None,
) -> AsyncIterator[Display]:
    """Find the monitor on a port, and follow it until the block ends.

    `address` picks a unit of a bus. A `Line` from `probe` spares the search.
    An address, or a model in the SCOM envelope, is also the owner's word that a raw
    server has such monitors and is at 9600 baud.
    """
    chosen, timing = _model(model), preferences or Preferences()
    envelope = address in BUS_ADDRESSES or bool(chosen and chosen.in_envelope)
    if isinstance(port, Line):
        line = port
    else:
        line = await probe(
            normalize(port), gap=timing.gap, patience=timing.patience, envelope=envelope
        )
    envelope |= line.envelope
    async with Connection(line.address, line.baud, envelope=envelope) as connection:
        display = connection.add(
            _unit_at(line, address), chosen, preferences, memory, saver
        )
        display.follow()
        try:
            await display.until_polled()
            yield display
        finally:
            if memory is None:  # Nobody could put the day's picture back later.
                with suppress(DigitalViewError):
                    await display.lift_layers()


def _unit_at(line: Line, address: int | None) -> Profile:
    """Return the monitor at an address of a bus, or else the only one."""
    fitting = [one for one in line.monitors if address in (None, one.address)]
    if len(fitting) == 1:
        return fitting[0]
    found = ", ".join(str(one.address) for one in line.monitors if one.is_on_bus)
    raise InvalidInputError(
        "invalid_option", setting="address", options=found or "None"
    )


def _model(model: Model | str | None) -> Model | None:
    if not isinstance(model, str):
        return model
    names = [(key, name) for key, one in MODELS.items() for name in (key, one.name)]
    if (key := pick(model, names)) is None:
        raise InvalidInputError(
            "invalid_option", setting="model", options=", ".join(MODELS)
        )
    return MODELS[key]
