"""One command on any number of monitors, side by side."""

from argparse import Namespace
import asyncio
from collections.abc import Awaitable, Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
import os
from pathlib import Path
import re
from typing import NamedTuple, Self, TypeVar

from ..display import Display
from ..errors import NoReplyError, NotFoundError
from ..rack import RackRow
from ..transport.address import redact
from .arguments import ALL
from .notebook import known_names
from .output import EXPECTED, Console, Exit, Failed, FileError, failure_of
from .ports import SEARCHING, PortSession, ProgressBar, Purpose, ports_of

_T = TypeVar("_T")

# On Windows these are devices, whatever their suffix.
_RESERVED = re.compile(r"(?i)(CON|PRN|AUX|NUL|COM\d+|LPT\d)(\.|$)")


class Name(NamedTuple):
    """A monitor, as the output names it."""

    port: str
    address: int | None = None  # Only on a bus.
    label: str = ""  # From a list.
    area: str = ""

    def __str__(self) -> str:
        return self.label or self.place

    @property
    def place(self) -> str:
        """Return the monitor's port, with its bus address."""
        return self.port if self.address is None else f"{self.port} #{self.address}"

    @property
    def facts(self) -> dict[str, object]:
        """Return the name for JSON."""
        on_bus = {} if self.address is None else {"address": self.address}
        return {
            "port": self.port,
            **on_bus,
            **({"name": self.label} if self.label else {}),
        }

    def files_in(self, folder: Path, suffix: str, adapter: str | None) -> list[Path]:
        """Return the files that it can have in a folder, the surest first."""
        by_adapter = adapter and self._replace(port=adapter).place
        files = []
        for key in filter(None, (self.label, by_adapter, self.place)):
            words = re.findall(r"[\w.-]+", key.removeprefix("socket://"))
            stem = "_".join(words).encode()[-200:].decode(errors="ignore").strip(".-")
            if stem:
                files.append(
                    folder / f"{'_' * bool(_RESERVED.match(stem))}{stem}{suffix}"
                )
        return files


class MonitorJob(NamedTuple):
    """A monitor that a command is at work on."""

    name: Name
    display: Display
    progress: ProgressBar
    port: PortSession
    say: Callable[[str], None]  # Tells a person something that is no result.


class Result(NamedTuple):
    """What came of it, for --json and for a person."""

    data: object
    lines: Iterable[str]
    code: Exit = Exit.OK


class Fleet:
    """With one monitor an error is raised. With `many`, it is that one's outcome."""

    def __init__(
        self,
        args: Namespace,
        console: Console,
        ports: dict[str, list[RackRow]],
        purpose: Purpose,
        *,
        has_ports: bool,
        many: bool,
    ) -> None:
        # The command was given a list of them, and not just one.
        self.has_ports = has_ports
        self.many = many
        if many:
            console.log_no_progress()
        self._args = args
        self._ports = ports
        self._purpose = purpose
        self._known: list[RackRow] = []
        self._console = console
        self._on_failure: Callable[[Name, Failed], None] | None = None
        self._shares = dict.fromkeys(ports, 0.0)

    @classmethod
    async def of(
        cls, args: Namespace, console: Console, purpose: Purpose = Purpose.USE
    ) -> Self:
        """Read the ports of a command, and open none."""
        (ports, from_file), known = await asyncio.to_thread(
            lambda: (ports_of(args.port), known_names())
        )
        units = args.address or [
            row for rows in ports.values() for row in rows if row.unit is not None
        ]
        has_ports = from_file or len(ports) > 1
        many = purpose is Purpose.SURVEY or has_ports or units == ALL or len(units) > 1
        self = cls(args, console, ports, purpose, has_ports=has_ports, many=many)
        self._known = known
        return self

    def name_of(self, port: str, address: int | None = None) -> Name:
        """Return a port or one unit on it, by the name that a list has given it."""
        rows = [row for row in (*self._ports[port], *self._known) if row.port == port]
        name = Name(redact(port), address)
        for row in (row for row in rows if row.name and row.unit == address):
            return name._replace(label=row.name, area=row.area)
        for row in (row for row in rows if row.name and row.unit is None):
            return name._replace(label=f"{row.name} #{address}", area=row.area)
        return name

    async def run(self, work: Callable[[MonitorJob], Awaitable[Result]]) -> Exit:
        """Do the work on each monitor, and print what came of it."""
        return self.tell(await self.each(work))

    async def keep_at(
        self,
        work: Callable[[MonitorJob], Awaitable[None]],
        on_failure: Callable[[Name, Failed], None],
    ) -> Exit:
        """Do work that prints as it goes and need not end, so has no progress."""
        self._on_failure = on_failure
        return worst((await self.each(work)).values())

    async def each(
        self,
        work: Callable[[MonitorJob], Awaitable[_T]],
        *,
        first: Callable[[PortSession], Awaitable[None]] | None = None,
    ) -> dict[Name, _T | Failed]:
        """Do the work on each monitor. `first` gets each port before they are found."""

        async def on_port(port: PortSession) -> dict[Name, _T | Failed]:
            async def on_unit(name: Name, display: Display | None) -> _T:
                if display is None:
                    raise NotFoundError("line_silent", port=name)

                def say(text: str) -> None:
                    self._console.remark(f"{name}: {text}" if self.many else text)

                try:
                    return await work(
                        MonitorJob(name, display, port.progress, port, say)
                    )
                except NoReplyError:
                    # The board may be another board, that a glance cannot tell apart.
                    if len(displays) == 1:
                        await port.forget()
                    raise

            if first:
                await first(port)
            async with port.displays() as displays:
                units = {
                    self._unit(port, at, displays): displays[at] for at in displays
                }
                ends = (self._outcome(n, on_unit(n, one)) for n, one in units.items())
                found = zip(units, await asyncio.gather(*ends), strict=True)
                return dict(sorted(found, key=lambda pair: pair[0].address or 0))

        outcomes: dict[Name, _T | Failed] = {}
        for name, end in (await self.each_port(on_port)).items():
            outcomes |= {name: end} if isinstance(end, Failed) else end
        return outcomes

    def _unit(
        self,
        port: PortSession,
        at: int | None,
        all_units: dict[int | None, Display | None],
    ) -> Name:
        display, whole = all_units[at], self.name_of(port.address)
        if display and not display.profile.is_on_bus:
            return whole
        name = self.name_of(port.address, at)
        # A Hatteland that is alone on its port has that port's name.
        alone = (
            whole.label and len(all_units) == 1 and not isinstance(port.units, tuple)
        )
        return whole._replace(address=at) if alone else name

    async def each_port(
        self, work: Callable[[PortSession], Awaitable[_T]]
    ) -> dict[Name, _T | Failed]:
        """Do the work on each port."""

        async def on_port(address: str) -> _T | Failed:
            @contextmanager
            def part(label: str) -> Iterator[Callable[[float], None]]:
                start = 0 if label == SEARCHING else 0.5
                yield lambda share: advance(address, start + share / 2)

            progress = part if self.many else self._console.progress
            end = await self._outcome(
                self.name_of(address),
                work(
                    PortSession(
                        self._ports[address], self._args, progress, self._purpose
                    )
                ),
            )
            advance(address, 1.0)
            return end

        def advance(address: str, share: float) -> None:
            shares = self._shares
            shares[address] = max(shares[address], share)
            bar(sum(shares.values()) / len(shares))

        with self._console.progress(
            "Working", shown=self.many and not self._on_failure
        ) as bar:
            ends = await asyncio.gather(*map(on_port, self._shares))
        return dict(zip(map(self.name_of, self._shares), ends, strict=True))

    async def _outcome(self, name: Name, work: Awaitable[_T]) -> _T | Failed:
        try:
            return await work
        except EXPECTED as error:
            if not self.many:
                raise
            failure = failure_of(error)
            if self._on_failure:
                self._on_failure(name, failure)
            return failure

    def tell(self, outcomes: Mapping[Name, Result | Failed]) -> Exit:
        """Print the outcomes, each line with its monitor's name if there are many."""
        ports, lines = [], []
        for name, end in outcomes.items():
            if isinstance(end, Failed):
                ports.append({**name.facts, "error": end.facts})
                lines.append(f"{name}: FAILED. {end.message}")
            elif self.many:
                ports.append({**name.facts, "result": end.data})
                lines += [f"{name}: {line}" for line in end.lines if line]
            else:
                self._console.result(end.data, end.lines)
        if self.many:
            self._console.result({"ports": ports}, lines)
        return worst(outcomes.values())


def worst(ends: Iterable[object]) -> Exit:
    """Return the exit code for the outcomes of all monitors."""
    codes = (end.code for end in ends if isinstance(end, Result | Failed))
    return max(codes, default=Exit.OK)


def folder_for_many(path: Path, *, make: bool = False) -> Path:
    """Return the folder in which each monitor gets a file, or raise. This blocks."""
    # A name with a suffix was meant for a file.
    if make and not os.path.lexists(path) and path.suffix not in (".txt", ".json"):
        path.mkdir(parents=True)
    if not path.is_dir():
        raise FileError(f"{path} is no folder. Each monitor needs a file of its own.")
    return path
