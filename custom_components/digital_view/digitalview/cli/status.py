"""The status command: a row for each monitor."""

from argparse import ArgumentParser, Namespace
from contextlib import suppress
import csv
from io import StringIO

from ..discovery.best_model import is_guess
from ..display import Display
from ..errors import InvalidInputError, NoReplyError, is_away
from ..protocol.grammar import Value
from ..protocol.readings import NO_SIGNAL
from .console import Console, Exit, UsageError, printable, table
from .failures import Failure
from .fleet import Fleet, Name, Unit, worst
from .kinds import ALL
from .options import SEARCH, Add, add_unit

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


def add_status(add: Add) -> ArgumentParser:
    """Add `status` to the parser."""
    command = add(
        "status",
        "print a row for each monitor",
        f"A dead port gets a row that says why. A ? marks a guessed model. {SEARCH}",
        "192.0.2.7:4001-4016",
        "@rack.txt --csv",
    )
    add_unit(command, several=True)
    command.add_argument(
        "--csv", action="store_true", help="print it for a spreadsheet"
    )
    command.set_defaults(command=status, address=ALL)
    return command


async def status(args: Namespace, console: Console) -> Exit:
    """Read the few values that tell whether a monitor is well."""
    if args.csv and console.as_json:
        raise UsageError("Give --csv or --json, and not both.")

    async def work(unit: Unit) -> _Row:
        guessed = not args.model and is_guess(unit.display.profile)
        return {**await _read(unit.display), "model_is_guess": guessed}

    outcomes = await (await Fleet.of(args, console, many=True)).each(work)
    rows = {name: _whole(end) for name, end in outcomes.items()}
    facts = [{"port": n.port, "address": n.address, **row} for n, row in rows.items()]
    console.result({"ports": facts}, csv_lines(facts) if args.csv else _table(rows))
    return worst(outcomes.values())


async def _read(display: Display) -> _Row:
    async def first(*keys: str) -> Value:
        for key in filter(display.has, keys):
            try:
                with suppress(InvalidInputError):  # It cannot be read.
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


def _whole(end: _Row | Failure) -> _Row:
    blank: _Row = dict.fromkeys((*_COLUMNS, "model_is_guess", "problem"))
    if isinstance(end, Failure):
        return blank | {"connection": end.reason, "problem": end.message}
    return blank | end


def _in_words(column: str, value: Value) -> str:
    if value is None:
        return ""
    return _WORDS[column][value] if column in _WORDS else printable(str(value))


def _table(rows: dict[Name, _Row]) -> list[str]:
    lines = [["PORT", *map(str.upper, _COLUMNS), ""]]
    for name, row in rows.items():
        cells = {column: _in_words(column, row[column]) for column in _COLUMNS}
        cells["model"] += "?" * bool(row["model_is_guess"])
        cells["level"] += "%" * bool(cells["level"])
        problem = _in_words("problem", row["problem"])
        lines.append([str(name), *(cell or "-" for cell in cells.values()), problem])
    return table(lines)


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
