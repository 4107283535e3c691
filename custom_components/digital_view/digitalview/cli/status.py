"""The commands that show how monitors are: status and watch."""

from argparse import Namespace
import asyncio
from contextlib import suppress
import csv
from datetime import datetime
from io import StringIO

from ..discovery.best_model import is_guess
from ..display import Display
from ..errors import InvalidInputError, NoReplyError, is_away
from ..feature import Kind
from ..protocol.grammar import Value
from ..protocol.readings import NO_SIGNAL
from .control import look_for
from .fleet import Fleet, MonitorJob, Name, worst
from .labels import Labels
from .output import Console, Exit, Failed, UsageError, printable, table
from .ports import Purpose

_Row = dict[str, Value]

_COLUMNS = (
    "model",
    "firmware",
    "connection",
    "power",
    "input",
    "signal",
    "level",
    "hours",
)
_WORDS: dict[str, dict[Value, str]] = {
    "power": {True: "on", False: "off"},
    "signal": {True: "yes", False: "no"},
    "model_is_guess": {True: "yes", False: "no"},
}
_FORMULA = ("=", "+", "-", "@")

_REST = 0.5  # Seconds between two rounds. Nobody else needs the line.
_CONNECTION = "connection"
_NO_VALUE = (Kind.ACTION, Kind.KEY, Kind.TEXT)


async def status(args: Namespace, console: Console) -> Exit:
    """Read the few values that tell whether a monitor is well."""
    if args.csv and console.as_json:
        raise UsageError("Give --csv or --json, and not both.")

    async def work(job: MonitorJob) -> _Row:
        guessed = not args.model and is_guess(job.display.profile)
        return {**await _read(job.display), "model_is_guess": guessed}

    outcomes = await (await Fleet.of(args, console, Purpose.SURVEY)).each(work)
    rows = {name: _whole(end) for name, end in outcomes.items()}
    facts = [{"port": n.port, "address": n.address, **row} for n, row in rows.items()]
    if any(name.label for name in rows):
        for name, row in zip(rows, facts, strict=True):
            row |= {"name": name.label or None, "area": name.area or None}
    console.result({"ports": facts}, csv_lines(facts) if args.csv else _table(rows))
    return worst(outcomes.values())


async def _read(display: Display) -> _Row:
    async def first(*keys: str) -> Value:
        for key in filter(display.has, keys):
            try:
                with suppress(InvalidInputError):  # The setting cannot be read.
                    return await display.get(key)
            except NoReplyError as error:
                if is_away(error):  # Else it is only silent in standby.
                    raise
        return None

    identity = display.profile.identity
    power = await first("power")
    showing = None if power is False else await first("input_status")
    return {
        "model": display.model.key,
        "firmware": identity.get("firmware") or identity.get("envelope_version"),
        "connection": "ok",
        "power": power,
        "input": await first("input") or (None if showing == NO_SIGNAL else showing),
        "signal": None if showing is None else showing != NO_SIGNAL,
        "level": await first("backlight"),
        "hours": await first("hours_run", "run_time"),
    }


def _whole(end: _Row | Failed) -> _Row:
    blank: _Row = dict.fromkeys((*_COLUMNS, "model_is_guess", "problem"))
    if isinstance(end, Failed):
        return blank | {"connection": end.reason, "problem": end.message}
    return blank | end


def _in_words(column: str, value: Value) -> str:
    if value is None:
        return ""
    return _WORDS[column][value] if column in _WORDS else printable(str(value))


def _table(rows: dict[Name, _Row]) -> list[str]:
    lines = [["NAME", "PORT", *map(str.upper, _COLUMNS), ""]]
    for name, row in rows.items():
        cells = {column: _in_words(column, row[column]) for column in _COLUMNS}
        cells["model"] += "?" * bool(row["model_is_guess"])
        cells["level"] += "%" * bool(cells["level"])
        problem = _in_words("problem", row["problem"])
        shown = (cell or "-" for cell in cells.values())
        lines.append([name.label or "-", name.place, *shown, problem])
    has_names = any(name.label for name in rows)
    return table([line[not has_names :] for line in lines])


def csv_lines(rows: list[_Row]) -> list[str]:
    """Return rows for a spreadsheet, under a line with the names of their columns."""

    def cell(column: str, value: Value) -> str:
        # A board or a port's name could hold a formula, which this mark makes text.
        text = _in_words(column, value)
        return f"'{text}" if text.lstrip().startswith(_FORMULA) else text

    text = StringIO()
    # All are quoted, since some spreadsheets would cut a cell at a semicolon.
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(rows[0])
    writer.writerows([cell(*pair) for pair in row.items()] for row in rows)
    return text.getvalue().splitlines()


async def watch(args: Namespace, console: Console) -> Exit:
    """Read over and over, and print what differs."""
    labels = await Labels.load()
    chosen = [labels.setting(text) for text in args.more]
    fleet = await Fleet.of(args, console)

    async def work(job: MonitorJob) -> None:
        display = job.display
        await look_for(display, chosen)
        if unfit := [key for key in chosen if not _has_value(display, key)]:
            raise InvalidInputError(
                "unsupported_operation", setting=unfit[0], operation="get"
            )
        printer = _Printer(console, display, chosen, job.name if fleet.many else None)
        display.subscribe(printer.show)
        while console.is_read:
            display.read_again()
            await display.poll([*printer.keys, "power"])
            printer.show(None)
            await asyncio.sleep(_REST)

    def failed(name: Name, failure: Failed) -> None:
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
        """Return what the printer watches. The board may turn out to have more."""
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
