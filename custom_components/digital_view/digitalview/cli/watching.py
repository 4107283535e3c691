"""The watch command."""

from argparse import ArgumentParser, Namespace
import asyncio
from datetime import datetime

from ..display import Display
from ..errors import InvalidInputError
from ..feature import Kind
from ..protocol.grammar import Value
from .console import Console, Exit
from .controlling import look_for
from .failures import Failure
from .fleet import Fleet, Name, Unit
from .options import Add, add_unit
from .values import Typing

_REST = 0.5  # Seconds between two rounds. Nobody else needs the line.
_CONNECTION = "connection"
_NO_VALUE = (Kind.ACTION, Kind.KEY, Kind.TEXT)


def add_watch(add: Add) -> ArgumentParser:
    """Add `watch` to the parser."""
    command = add(
        "watch",
        "print each change, until Ctrl-C",
        "It begins with the values as they are, and goes on through an outage."
        " With --json, each line is one change.",
        "/dev/ttyUSB0",
        "/dev/ttyUSB0 input_status resolution",
    )
    add_unit(command)
    command.add_argument(
        "more", nargs="*", default=[], metavar="SETTING", help="only these"
    )
    command.set_defaults(command=watch)
    return command


async def watch(args: Namespace, console: Console) -> Exit:
    """Read over and over, and print what differs."""
    typing = await Typing.load()
    chosen = [typing.setting(text) for text in args.more]
    fleet = await Fleet.of(args, console)

    async def work(unit: Unit) -> None:
        display = unit.display
        await look_for(display, chosen)
        if unfit := [key for key in chosen if not _has_value(display, key)]:
            raise InvalidInputError(
                "unsupported_operation", setting=unfit[0], operation="get"
            )
        printer = _Printer(console, display, chosen, unit.name if fleet.many else None)
        display.subscribe(printer.show)
        while console.is_read:
            display.read_again()
            await display.poll([*printer.keys, "power"])
            printer.show(None)
            await asyncio.sleep(_REST)

    def failed(name: Name, failure: Failure) -> None:
        line = f"{datetime.now():%H:%M:%S}  {name}  FAILED. {failure.message}"
        console.result({**name.facts, "error": failure.facts}, [line])

    return await fleet.keep_at(work, failed)


def _has_value(display: Display, key: str) -> bool:
    feature = display.feature(key)
    return (
        feature.listed and not feature.assumed and feature.about.kind not in _NO_VALUE
    )


class _Printer:
    """Owns what was last printed."""

    def __init__(
        self, console: Console, display: Display, chosen: list[str], name: Name | None
    ) -> None:
        self._name = name  # Only among many.
        self._console = console
        self._display = display
        self._chosen = chosen
        self._printed: dict[str, Value] = {_CONNECTION: "ok"}

    @property
    def keys(self) -> list[str]:
        """Return what it watches. The board may turn out to have more."""
        display = self._display
        return self._chosen or [k for k in display.keys if _has_value(display, k)]

    def show(self, changed: set[str] | None) -> None:
        """Print what has changed."""
        display = self._display
        # Not `display.connection`: scripts expect "ok" in standby, and each fault
        # as it comes.
        if display.reachable:
            self._print(_CONNECTION, "ok", "ok")
        elif error := display.error:
            self._print(_CONNECTION, error.reason, error.reason)
        for key in self.keys:
            if (changed is None or key in changed) and display.is_available(key):
                value = display.value(key)
                self._print(key, value, display.feature(key).show(value))

    def _print(self, key: str, value: Value, shown: str) -> None:
        if self._printed.get(key) != value:
            self._printed[key], now = value, datetime.now().astimezone()
            name, facts = self._name, {"setting": key, "value": value}
            self._console.result(
                {
                    "time": now.isoformat("T", "seconds"),
                    **(name.facts if name else {}),
                    **facts,
                },
                [
                    "  ".join(
                        map(str, filter(None, (f"{now:%H:%M:%S}", name, key, shown)))
                    )
                ],
            )
