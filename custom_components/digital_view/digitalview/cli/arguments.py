"""The kinds of argument, for argparse's `type`."""

from argparse import ArgumentTypeError
import os
from pathlib import Path
import re

from ..feature import CATALOG, Kind
from ..protocol.framing import BUS_ADDRESSES
from ..spelling import parse_number, whole_in

ALL = "all"
ORDERS = (
    "mains off, mains on, signal off, signal on, set SETTING VALUE or get SETTING."
    " On a bus, a unit's address can go first."
)
MOST_REPEATS = 100  # Steps or presses in one command.
PRESSED_KEYS = [k for k, one in CATALOG.items() if one.kind in (Kind.KEY, Kind.ACTION)]
DEFAULT_REPORT = Path("digital-view-report.json")

_LONGEST_WAIT = 600


def whole(allowed: range, text: str) -> int:
    """Return a whole number within a range."""
    if (number := whole_in(allowed, text)) is None:
        raise ArgumentTypeError(
            f"{text!r} is not a number from {allowed[0]} to {allowed[-1]}"
        )
    return number


def bus_units(text: str) -> tuple[int, ...] | str:
    """Return the addresses in "5", "0,2" or "0-3", or `ALL`."""
    if text.strip().lower() == ALL:
        return ALL
    units: list[int] = []
    for part in text.split(","):
        ends = [
            whole(BUS_ADDRESSES, end)
            for end in re.split(r"(?<=[\d ])[-\u2013]", part, maxsplit=1)
        ]
        if ends[0] > ends[-1]:
            raise ArgumentTypeError("a range goes from low to high, as in 0-3")
        units += range(ends[0], ends[-1] + 1)
    return tuple(dict.fromkeys(units))


def milliseconds(allowed: range, text: str) -> float:
    """Return the seconds in "20" or "20 ms"."""
    return whole(allowed, re.sub(r"(?i) *ms *$", "", text)) / 1000


def seconds(text: str) -> float:
    """Return a time that is not negative."""
    number = parse_number(text)
    if not (number and number.is_bare and number.value <= _LONGEST_WAIT):
        raise ArgumentTypeError(f"{text!r} is not 0 to {_LONGEST_WAIT} seconds")
    return number.value


def hex_bytes(text: str) -> bytes:
    """Return a few bytes that were typed in hex."""
    if not re.fullmatch(r"( *[0-9A-Fa-f]{2}){1,16} *", text):
        raise ArgumentTypeError(f"{text!r} is not 1 to 16 bytes in hex, such as 0D0A")
    return bytes.fromhex(text)


def hex_step(text: str) -> int:
    """Return a level's step, as the manuals print it."""
    if not re.fullmatch(r"(0[xX])?[0-9A-Fa-f]{1,2}", text):
        raise ArgumentTypeError(f"{text!r} is not a hex number from 00 to FF")
    return int(text, 16)


def file_path(text: str) -> Path:
    """Return a path. An unset shell variable must not mean the current folder."""
    if not text:
        raise ArgumentTypeError("the path is empty")
    return Path(os.path.expanduser(text))  # noqa: PTH111 - Path's raises on ~nobody.
