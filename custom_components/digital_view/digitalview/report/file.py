"""The report file. Everything here blocks.

Every later release has to read every version of it. A field may be added at any
time, since readers ignore what they do not know. Any other change is a new version.
"""

from collections.abc import Callable, Mapping
import json
from pathlib import Path
import re
from typing import Any, TypedDict

from ..errors import ReportError
from ..files import read_text, write_whole

FORMAT = "digital-view-report"
VERSION = 1
MAX_SIZE = 4 * 2**20  # A full bus takes under 1 MiB, and twice that in UTF-16.

_MAX_BYTES = 1024
_MAX_DELAY = 60


class RecordedExchange(TypedDict):
    """One question and all that came back."""

    name: str
    sent: str
    received: str
    delay: float | None
    seconds: float


class Difference(TypedDict):
    """One place where a monitor departs from our tables."""

    kind: str
    name: str
    detail: str


class ReportedMonitor(TypedDict):
    """What we made of one monitor."""

    address: int | None
    model: str
    identity: dict[str, str]
    commands: list[str]
    differences: list[Difference]
    learned: dict[str, Any]


class Report(TypedDict):
    """The whole file."""

    format: str
    version: int
    made_by: str
    note: str
    connection: str
    baud: int | None
    monitors: list[ReportedMonitor]
    exchanges: list[RecordedExchange]


def _is_hex(value: object, least: int) -> bool:
    pattern = rf"(?: *[0-9A-Fa-f]{{2}}){{{least},{_MAX_BYTES}}} *"
    return isinstance(value, str) and bool(re.fullmatch(pattern, value))


def _is_within(value: Any, kinds: tuple[type, ...], low: int, high: int) -> bool:
    return value is None or (type(value) in kinds and low <= value <= high)


_Rules = Mapping[str, tuple[str, Callable[[Any], bool]]]

# Only what it takes to play a report. The rest is for people to read.
_REPORT: _Rules = {
    "baud": ("a baud rate or null", lambda v: _is_within(v, (int,), 300, 115_200)),
    "exchanges": ("a list that is not empty", lambda v: type(v) is list and bool(v)),
}
_EXCHANGE: _Rules = {
    "sent": (f"1 to {_MAX_BYTES} bytes in hex", lambda v: _is_hex(v, 1)),
    "received": (f"up to {_MAX_BYTES} bytes in hex", lambda v: _is_hex(v, 0)),
    "delay": (
        f"0 to {_MAX_DELAY} seconds or null",
        lambda v: _is_within(v, (int, float), 0, _MAX_DELAY),
    ),
}


def load(path: Path) -> Report:
    """Read a report that can be played, or say why this file is none."""
    data = _read_json(path)
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ReportError(f'{path} is not a report: its "format" is not "{FORMAT}".')
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise ReportError(f'{path} is damaged: "version" must be a number from 1 up.')
    if version > VERSION:
        raise ReportError(
            f"{path} has format version {version}, and this release reads up to"
            f" {VERSION}. Upgrade digitalview."
        )
    _check(data, _REPORT, f"{path} is damaged")
    for number, exchange in enumerate(data["exchanges"], 1):
        _check(exchange, _EXCHANGE, f"{path} is damaged in exchange {number}")
    report: Report = data  # type: ignore[assignment]
    return report


def _read_json(path: Path) -> object:
    if (text := read_text(path, MAX_SIZE)) is None:
        raise ReportError(f"{path} is too large: the limit is {MAX_SIZE >> 20} MiB.")
    if not text.strip():
        raise ReportError(f"{path} is empty.")
    try:
        # Web pages and mail turn spaces into no-break ones, and DOS ends on Ctrl-Z.
        return json.loads(text.replace("\xa0", " ").rstrip("\x1a"))
    except json.JSONDecodeError as error:
        cause = f"{error.msg.removesuffix(' at')} at line {error.lineno}"
    except (RecursionError, ValueError):
        cause = "Too deep, or a number too long"
    raise ReportError(f"{path} is damaged or cut short: it is not JSON. {cause}.")


def _check(data: object, rules: _Rules, place: str) -> None:
    for name, (wanted, holds) in rules.items():
        if not isinstance(data, dict) or name not in data:
            raise ReportError(f'{place}: "{name}" is missing.')
        if not holds(data[name]):
            raise ReportError(f'{place}: "{name}" must be {wanted}.')


def content_of(report: Report) -> bytes:
    """Return the file, with one exchange on a line, as a log reads."""
    head = json.dumps({k: v for k, v in report.items() if k != "exchanges"}, indent=2)
    rows = ",\n".join(f"    {json.dumps(row)}" for row in report["exchanges"])
    text = head.removesuffix("\n}") + f',\n  "exchanges": [\n{rows}\n  ]\n}}\n'
    return text.encode()


def save(report: Report, path: Path, *, overwrite: bool) -> None:
    """Write a report."""
    write_whole(path, content_of(report), overwrite=overwrite)
