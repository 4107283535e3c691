"""From a command's arguments to the ports that it names, and their monitors."""

from argparse import Namespace
import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AbstractContextManager, asynccontextmanager, suppress
from dataclasses import replace
from enum import Enum, auto
import hashlib
import json
import math
import os
from pathlib import Path
import re

from ..bundle import version
from ..connection import Connection
from ..discovery.best_model import best_model
from ..discovery.profile import Profile
from ..discovery.same_board import is_other_board, with_check
from ..discovery.search import Line, probe
from ..display import Display
from ..errors import InvalidInputError, PortError
from ..files import read_bytes
from ..policy.memory import Memory
from ..preferences import Preferences
from ..protocol.models import MODELS, Model
from ..rack import LIKE_A_PORT, MAX_SIZE, RackRow, parse_rack
from ..spelling import fold
from ..state import StateFile
from ..transport.address import aliases, is_network, normalize, sets_baud
from ..transport.address_list import MAX_PORTS, expand
from ..transport.journal import Journal
from ..transport.scheme import SERVER_GAP
from ..transport.timing import SAFE_GAP, FixedTiming
from ..transport.wire import BAUD_RATES
from .arguments import ALL, file_path
from .notebook import is_unfinished, known_names, only_tenths, remember_names, state_of
from .output import PROGRAM, FileError, UsageError

_MAX_RECORD = 2**18  # A full bus takes a quarter of it.
_CACHE_ERRORS = (OSError, ValueError, LookupError, TypeError, RuntimeError)

# From a label, it gives a function to call with the share of the work that is done.
ProgressBar = Callable[[str], AbstractContextManager[Callable[[float], None]]]

SEARCHING = "Searching"


def ports_of(typed: str | Sequence[str]) -> tuple[dict[str, list[RackRow]], bool]:
    """Return each port once, with its rows, and whether they were given as a file."""
    words = typed.split("\n") if isinstance(typed, str) else typed
    if len(words) > MAX_PORTS:
        raise UsageError(f"One command takes up to {MAX_PORTS} ports.")
    found: dict[str, list[RackRow]] = {}
    from_file = False
    for word in words:
        remember_names(listed := _listed(word))
        for row in listed or _typed(word):
            found.setdefault(row.port, []).append(row)
        from_file |= bool(listed)
    if len(found) > MAX_PORTS:
        raise UsageError(f"One command takes up to {MAX_PORTS} ports.")
    ports, seen = {}, set[str]()
    for port, rows in found.items():
        # Looking a host's name up takes time, which one port need not spend.
        if seen.isdisjoint(names := aliases(port) if len(found) > 1 else {port}):
            ports[port] = rows
        seen |= names
    return ports, from_file


def _typed(word: str) -> list[RackRow]:
    """Return the ports that were typed, or the rows whose names stand for them."""
    try:
        return list(map(RackRow, _spelled_out(word)))
    except InvalidInputError as error:
        known = {fold(row.name): row for row in known_names()}
        if fold(word) in known:
            return [known[fold(word)]]
        parts = list(filter(str.strip, re.split("[,;]", word)))
        if len(parts) > 1 and any(fold(part) in known for part in parts):
            return [row for part in parts for row in _typed(part)]
        if known and not LIKE_A_PORT.fullmatch(word):
            names = ", ".join(sorted(row.name for row in known.values()))
            error.add_note(f"Nor is it one of the names: {names}.")
        raise


def _spelled_out(word: str) -> list[str]:
    # A device's own name may have a comma or a space in it.
    return [normalize(word)] if word.startswith("/") and _exists(word) else expand(word)


def _exists(word: str) -> bool:
    try:
        return Path(word).exists()
    except (OSError, ValueError):
        return False


def _listed(word: str) -> list[RackRow]:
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


def _read(path: Path) -> list[RackRow]:
    from charset_normalizer import from_bytes

    if (content := read_bytes(path, MAX_SIZE)) is None:
        raise FileError(f"{path} is too large: the limit is {MAX_SIZE >> 10} KiB.")
    # Windows saves a table in its code page. The last of these takes any byte.
    encodings = ["utf_8", "utf_16", "cp1252", "latin_1"]
    text = str(from_bytes(content, cp_isolation=encodings, threshold=math.inf).best())
    try:
        return parse_rack(text, _spelled_out)
    except InvalidInputError as error:
        if error.reason == "rack_empty":
            raise FileError(f"{path} names no port.") from None
        if error.reason == "address_count":
            raise UsageError(f"One command takes up to {MAX_PORTS} ports.") from None
        raise FileError(f"{path}, l{str(error)[1:]}") from None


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
                word = record.get("envelope") is True
                return Line(self._address, record["baud"], monitors, word)
        return None

    def keep(self, line: Line) -> None:
        """Store what was found."""
        monitors = [profile.to_dict() for profile in line.monitors]
        with suppress(*_CACHE_ERRORS):
            record = {"stamp": self._stamp, "baud": line.baud, "monitors": monitors}
            record["envelope"] = line.envelope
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


class Purpose(Enum):
    """What a command does with what is known of its monitors."""

    USE = auto()
    SET = auto()  # A percent with tenths is remembered.
    CHECK = auto()  # All is stored as it happens, so that a crash is undone later.
    BACKUP = auto()  # A percent is of the board's whole range.
    SURVEY = auto()  # Every unit of a bus is meant, unless some are named.


class PortSession:
    """One port. `units` are the addresses of --address, `ALL`, or None for the one."""

    def __init__(
        self,
        rows: list[RackRow],
        args: Namespace,
        progress: ProgressBar,
        purpose: Purpose,
    ) -> None:
        self.address = address = rows[0].port
        self.progress = progress
        self.preferences = Preferences(gap=args.gap, patience=args.patience)
        listed = tuple(dict.fromkeys(row.unit for row in rows if row.unit is not None))
        every = ALL if purpose is Purpose.SURVEY else None
        self.units: tuple[int, ...] | str | None = args.address or listed or every
        self.states: dict[int | None, StateFile] = {}
        # The owner's word that a raw server has the envelope behind it, at 9600 baud.
        model = MODELS.get(args.model)
        self._envelope = bool(args.address or (model and model.in_envelope))
        self._args = args
        self._purpose = purpose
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
        return await self._with_states(line)

    async def recall(self) -> Line | None:
        """Return what the last search has found, if that is remembered."""
        line = await asyncio.to_thread(self._remembered.recall)
        return line and await self._with_states(line)

    async def _with_states(self, line: Line) -> Line:
        """Add what a check has found, to each monitor that is still the same."""
        monitors, self.states = [], {}
        to_write = self._purpose in (Purpose.SET, Purpose.CHECK)
        for found in line.monitors:
            profile = found
            if state := await state_of(self.address, found.address, to_write=to_write):
                if state.profile and not is_other_board(state.profile, found):
                    profile = with_check(state.profile, found)
                else:
                    state.memory, state.model = Memory(), None
                state.profile, state.baud = profile, line.baud
                self.states[found.address] = state
            monitors.append(profile)
        return replace(line, monitors=tuple(monitors))

    def connection(
        self, baud: int | None, units: int = 1, *, envelope: bool = False
    ) -> Connection:
        """Return a connection to this port. `envelope` is an earlier word."""
        word = envelope or self._envelope
        return Connection(self.address, baud, units, self._journal, envelope=word)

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
        """Return the model that --model names, or a check, or the best match."""
        state = self.states.get(profile.address)
        chosen = self._args.model or (state and state.model)
        return MODELS.get(chosen or "") or best_model(profile, line.baud)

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
                    async with self._kept(displays):
                        yield {**displays}
                    return
            await self.rest()
        line = await self.search()
        missing = await self._missing(line, known)
        connection, displays = self._open(line)
        async with connection, self._kept(displays):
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
        profiles, displays = self.choose(line), {}
        connection = self.connection(line.baud, len(profiles), envelope=line.envelope)
        for one in profiles:
            state, lowest = self.states.get(one.address), one.checked.lowest
            preferences = self.preferences
            if lowest and self._purpose not in (Purpose.BACKUP, Purpose.CHECK):
                preferences = replace(preferences, lowest=lowest)
            # A copy, since the display keeps it current.
            memory = Memory.from_dict(state.memory.to_dict()) if state else None
            saves = state and self._purpose is Purpose.CHECK
            if state and memory and saves:
                state.memory = memory
            displays[one.address] = connection.add(
                one,
                self.model(one, line),
                preferences,
                memory,
                state if saves else None,
            )
        return connection, displays

    @asynccontextmanager
    async def _kept(self, displays: dict[int | None, Display]) -> AsyncIterator[None]:
        """Put back what a check has left, and afterwards store what is to last."""
        pairs = [
            (one, self.states[at]) for at, one in displays.items() if at in self.states
        ]
        unfinished = [one for one, state in pairs if is_unfinished(state.memory)]
        for display in unfinished:
            await display.lift_layers()
        try:
            yield
        finally:
            for display, state in pairs:
                await self._store(display, state, was_unfinished=display in unfinished)

    async def _store(
        self, display: Display, state: StateFile, *, was_unfinished: bool
    ) -> None:
        checks = self._purpose is Purpose.CHECK
        if not (checks or was_unfinished or self._purpose is Purpose.SET):
            return
        await display.close()
        before, memory = state.memory.to_dict(), display.memory
        stays = (checks or was_unfinished) and is_unfinished(memory)
        state.memory = memory if stays else only_tenths(memory)
        state.profile = display.profile
        if checks or state.memory.to_dict() != before:
            with suppress(OSError):
                await state.save_memory()


async def _are_there(displays: dict[int | None, Display]) -> bool:
    try:
        for display in displays.values():
            if not await display.is_there():
                return False
    except PortError:
        return False  # The search will say what is wrong, and knows more causes.
    return True
