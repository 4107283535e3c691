"""One command on any number of monitors, side by side."""

from argparse import Namespace
import asyncio
from collections.abc import Awaitable, Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
import re
from typing import NamedTuple, Self, TypeVar

from ..display import Display
from ..errors import NoReplyError, NotFoundError
from ..transport.address import redact
from .arguments import ALL
from .output import EXPECTED, Console, Exit, Failed, FileError, failure_of
from .ports import SEARCHING, PortSession, ProgressBar, ports_of

_T = TypeVar("_T")


class Name(NamedTuple):
    """A monitor, as the output names it."""

    port: str
    address: int | None = None  # Only on a bus.

    def __str__(self) -> str:
        return self.port if self.address is None else f"{self.port} #{self.address}"

    @property
    def facts(self) -> dict[str, object]:
        """Return the monitor for JSON."""
        on_bus = {} if self.address is None else {"address": self.address}
        return {"port": self.port, **on_bus}

    def file_in(self, folder: Path, suffix: str) -> Path:
        """Return the monitor's own file in a folder."""
        words = re.findall(r"[\w.-]+", str(self).removeprefix("socket://"))
        return folder / ("_".join(words)[-200:].lstrip(".-") + suffix)


class MonitorJob(NamedTuple):
    """A monitor that a command is at work on."""

    name: Name
    display: Display
    progress: ProgressBar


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
        ports: list[str],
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
        self._console = console
        self._on_failure: Callable[[Name, Failed], None] | None = None
        self._shares = dict.fromkeys(ports, 0.0)

    @classmethod
    async def of(cls, args: Namespace, console: Console, *, many: bool = False) -> Self:
        """Read the ports of a command, and open none."""
        ports, from_file = await asyncio.to_thread(ports_of, args.port)
        units = getattr(args, "address", None) or ()
        has_ports = from_file or len(ports) > 1
        many = many or has_ports or units == ALL or len(units) > 1
        return cls(args, console, ports, has_ports=has_ports, many=many)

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
                try:
                    return await work(MonitorJob(name, display, port.progress))
                except NoReplyError:
                    # The board may be another board, that a glance cannot tell apart.
                    if len(displays) == 1:
                        await port.forget()
                    raise

            if first:
                await first(port)
            async with port.displays() as displays:
                units = {_name(port, at, one): one for at, one in displays.items()}
                ends = (self._outcome(n, on_unit(n, one)) for n, one in units.items())
                found = zip(units, await asyncio.gather(*ends), strict=True)
                return dict(sorted(found, key=lambda pair: pair[0].address or 0))

        outcomes: dict[Name, _T | Failed] = {}
        for name, end in (await self.each_port(on_port)).items():
            outcomes |= {name: end} if isinstance(end, Failed) else end
        return outcomes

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
                Name(redact(address)), work(PortSession(address, self._args, progress))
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
        return dict(zip((Name(redact(one)) for one in self._shares), ends, strict=True))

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


def folder_for_many(path: Path) -> Path:
    """Return the folder in which each monitor gets a file, or raise. This blocks."""
    if not path.is_dir():
        raise FileError(f"{path} is no folder. Each monitor needs a file of its own.")
    return path


def _name(port: PortSession, address: int | None, display: Display | None) -> Name:
    on_bus = display is None or display.profile.is_on_bus
    return Name(redact(port.address), address if on_bus else None)
