"""From a command's arguments to the ports that it names, and their monitors."""

from argparse import Namespace
import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AbstractContextManager, asynccontextmanager, suppress
from dataclasses import replace
import hashlib
import json
import os
from pathlib import Path
import re

from ..bundle import version
from ..connection import Connection
from ..discovery.best_model import best_model
from ..discovery.profile import Profile
from ..discovery.search import Line, probe
from ..display import Display
from ..errors import InvalidInputError, PortError
from ..files import read_text
from ..preferences import Preferences
from ..protocol.models import MODELS, Model
from ..transport.address import aliases, is_network, normalize, sets_baud
from ..transport.address_list import MAX_PORTS, expand
from ..transport.journal import Journal
from ..transport.scheme import SERVER_GAP
from ..transport.timing import SAFE_GAP, FixedTiming
from ..transport.wire import BAUD_RATES
from .arguments import ALL, file_path
from .output import PROGRAM, FileError, UsageError

_MAX_LIST = 64 * 1024

_MAX_RECORD = 2**18  # A full bus takes a quarter of it.
_CACHE_ERRORS = (OSError, ValueError, LookupError, TypeError, RuntimeError)

# From a label, it gives a function to call with the share of the work that is done.
ProgressBar = Callable[[str], AbstractContextManager[Callable[[float], None]]]

SEARCHING = "Searching"


def ports_of(typed: str | Sequence[str]) -> tuple[list[str], bool]:
    """Return each port once, and whether they were given as a file."""
    words = typed.split("\n") if isinstance(typed, str) else typed
    if len(words) > MAX_PORTS:
        raise UsageError(f"One command takes up to {MAX_PORTS} ports.")
    addresses, from_file = [], False
    for word in words:
        listed = _listed(word)
        addresses += listed or _spelled_out(word)
        from_file |= bool(listed)
    if len(addresses := list(dict.fromkeys(addresses))) > MAX_PORTS:
        raise UsageError(f"One command takes up to {MAX_PORTS} ports.")
    ports, seen = [], set[str]()
    for port in addresses:
        # Looking a host's name up takes time, which one port need not spend.
        if seen.isdisjoint(names := aliases(port) if addresses[1:] else {port}):
            ports.append(port)
        seen |= names
    return ports, from_file


def _spelled_out(word: str) -> list[str]:
    # A device's own name may have a comma or a space in it.
    return [normalize(word)] if word.startswith("/") and _exists(word) else expand(word)


def _exists(word: str) -> bool:
    try:
        return Path(word).exists()
    except (OSError, ValueError):
        return False


def _listed(word: str) -> list[str]:
    """Return the ports in "@FILE", or in a plain file that holds nothing else."""
    if word.startswith("@") and word[1:]:
        return _read(file_path(word[1:]))
    if not (word and _exists(word) and Path(word).is_file()):
        return []
    try:
        return _read(Path(word))
    except FileError:
        if word.startswith("/"):
            return []  # The file will be refused as a port.
        raise


def _read(path: Path) -> list[str]:
    if (text := read_text(path, _MAX_LIST)) is None:
        raise FileError(f"{path} is too large: the limit is {_MAX_LIST >> 10} KiB.")
    ports = []
    for number, line in enumerate(text.rstrip("\x1a").splitlines(), 1):
        if content := re.sub(r"(^|\s)#.*", "", line.replace("\ufeff", "")).strip(
            " \t,;"
        ):
            try:
                ports += _spelled_out(content)
            except InvalidInputError as error:
                raise FileError(f"{path}, line {number}: {error}") from None
    if not ports:
        raise FileError(f"{path} names no port.")
    return ports


class Remembered:
    """What a search has found on one port, kept for the next command. It blocks.

    This is only a cache. One that is missing, damaged or read-only costs a search.
    """

    def __init__(self, address: str, timing: FixedTiming) -> None:
        self._address = address
        self._timing = timing

    def recall(self) -> Line | None:
        """Return what was found, unless something has changed since."""
        with suppress(*_CACHE_ERRORS), self._path.open("rb") as file:
            record = json.loads(file.read(_MAX_RECORD))
            rates = BAUD_RATES if sets_baud(self._address) else (None,)
            if record["stamp"] == self._stamp and record["baud"] in rates:
                monitors = tuple(map(Profile.from_dict, record["monitors"]))
                return Line(self._address, record["baud"], monitors)
        return None

    def keep(self, line: Line) -> None:
        """Store what was found."""
        monitors = [profile.to_dict() for profile in line.monitors]
        with suppress(*_CACHE_ERRORS):
            record = {"stamp": self._stamp, "baud": line.baud, "monitors": monitors}
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._path.write_text(json.dumps(record), encoding="utf-8")

    def forget(self) -> None:
        """Have the next command search."""
        with suppress(*_CACHE_ERRORS):
            self._path.unlink()

    @property
    def _path(self) -> Path:
        home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        # An address may hold a password.
        name = hashlib.sha256(self._address.encode()).hexdigest()[:32]
        return Path(home or Path.home() / ".cache", PROGRAM, f"{name}.json")

    @property
    def _stamp(self) -> list[object]:
        # An adapter that is plugged in gets a new device file, whatever its name.
        local = os.name == "posix" and not is_network(self._address)
        plugged_in = Path(self._address).stat().st_ctime_ns if local else None
        return [version(), self._timing.gap, self._timing.patience, plugged_in]


class PortSession:
    """One port. `units` are the addresses of --address, `ALL`, or None for the one."""

    def __init__(self, address: str, args: Namespace, progress: ProgressBar) -> None:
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
