"""From a command's arguments to the monitors that they name on one port."""

from argparse import Namespace
import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractContextManager, asynccontextmanager
from dataclasses import replace

from ..connection import Connection
from ..discovery.best_model import best_model
from ..discovery.profile import Profile
from ..discovery.search import Line, probe
from ..display import Display
from ..errors import PortError
from ..preferences import Preferences
from ..protocol.models import MODELS, Model
from ..transport.address import is_network
from ..transport.journal import Journal
from ..transport.scheme import SERVER_GAP
from ..transport.timing import SAFE_GAP, FixedTiming
from .console import UsageError
from .kinds import ALL
from .remembered import Remembered

# From a label, it gives a function to call with the share of the work that is done.
Progress = Callable[[str], AbstractContextManager[Callable[[float], None]]]

SEARCHING = "Searching"


class Port:
    """One port. `units` are the addresses of --address, `ALL`, or None for the one."""

    def __init__(self, address: str, args: Namespace, progress: Progress) -> None:
        self.address = address
        self.progress = progress
        self.preferences = Preferences(gap=args.gap, patience=args.patience)
        self.units: tuple[int, ...] | str | None = args.address
        # The owner's word that a raw server has the envelope behind it, at 9600 baud.
        model = MODELS.get(args.model)
        self._envelope = bool(self.units or (model and model.in_envelope))
        self._args = args
        # One for the whole command, since it counts the probes that risk a key.
        self._journal = Journal()
        self._remembered = Remembered(address, FixedTiming(args.gap, args.patience))

    async def search(self) -> Line:
        """Find the monitors afresh, and remember them."""
        with self.progress(SEARCHING) as bar:
            line = await probe(
                self.address,
                bar,
                self._journal,
                gap=self._args.gap,
                patience=self._args.patience,
                thorough=True,
                envelope=self._envelope,
            )
        await asyncio.to_thread(self._remembered.keep, line)
        return line

    async def recall(self) -> Line | None:
        """Return what the last search has found, if that is remembered."""
        return await asyncio.to_thread(self._remembered.recall)

    def connection(self, baud: int | None, units: int = 1) -> Connection:
        """Return a connection to this port."""
        return Connection(
            self.address, baud, units, self._journal, envelope=self._envelope
        )

    async def rest(self) -> None:
        """Wait between two connections."""
        await asyncio.sleep(SERVER_GAP if is_network(self.address) else SAFE_GAP)

    async def forget(self) -> None:
        """Have the next command search."""
        await asyncio.to_thread(self._remembered.forget)

    def choose(self, line: Line) -> list[Profile]:
        """Return the monitors that are meant. Of several, some may be missing."""
        fitting, units = self._fitting(line), self.units
        if fitting and (units or len(fitting) == 1):
            return fitting
        found = ", ".join(str(one.address) for one in line.monitors if one.is_on_bus)
        if not found:
            raise UsageError("This monitor is not on a bus. Leave out --address.")
        wanted = ", ".join(map(str, units or ()))
        problem = (
            "Several monitors answer" if fitting else f"Nothing answers at {wanted}"
        )
        raise UsageError(f"{problem}. Give --address with one of: {found}.")

    def model(self, profile: Profile, line: Line) -> Model:
        """Return the model that --model names, or the best match."""
        chosen = self._args.model
        return MODELS[chosen] if chosen else best_model(profile, line.baud)

    @asynccontextmanager
    async def displays(self) -> AsyncIterator[dict[int | None, Display | None]]:
        """Give the monitors by their addresses, with None for one that is missing.

        They are searched for, unless all that are remembered answer.
        """
        known = await self.recall()
        if known and self._has_all(known):
            connection, displays = self._open(known)
            async with connection:
                if await _are_there(displays):
                    yield {**displays}
                    return
            await self.rest()
        line = await self.search()
        missing = await self._missing(line, known)
        connection, displays = self._open(line)
        async with connection:
            yield {**displays, **dict.fromkeys(missing)}

    def _fitting(self, line: Line) -> list[Profile]:
        units = self.units
        every = not isinstance(units, tuple)
        return [one for one in line.monitors if every or one.address in (units or ())]

    def _has_all(self, line: Line) -> bool:
        return self.units == ALL or len(self._fitting(line)) == len(
            self.units or [None]
        )

    async def _missing(self, line: Line, known: Line | None) -> list[int | None]:
        there = {one.address for one in line.monitors}
        if isinstance(self.units, tuple):
            return [address for address in self.units if address not in there]
        if not (known and self.units == ALL and line.monitors[0].is_on_bus):
            return []
        # A unit that has died must not just drop out of a nightly job's list.
        gone = [
            one for one in known.monitors if one.is_on_bus and one.address not in there
        ]
        whole = replace(line, monitors=(*line.monitors, *gone))
        await asyncio.to_thread(self._remembered.keep, whole)
        return [one.address for one in gone]

    def _open(self, line: Line) -> tuple[Connection, dict[int | None, Display]]:
        profiles = self.choose(line)
        connection = self.connection(line.baud, len(profiles))
        return connection, {
            one.address: connection.add(one, self.model(one, line), self.preferences)
            for one in profiles
        }


async def _are_there(displays: dict[int | None, Display]) -> bool:
    try:
        for display in displays.values():
            if not await display.is_there():
                return False
    except PortError:
        return False  # The search will say what is wrong, and knows more causes.
    return True
