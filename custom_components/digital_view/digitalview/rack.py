"""A list of ports with names and areas, as a spreadsheet or a person writes it."""

from collections.abc import Callable, Iterator, Mapping
import csv
import re
from typing import NamedTuple

from .errors import InvalidInputError
from .protocol.framing import BUS_ADDRESSES
from .spelling import fold, trimmed, whole_in
from .transport.address import redact
from .transport.address_list import MAX_PORTS, expand

MAX_NAME = 60
MAX_SIZE = 64 * 1024
# No setting, key, hex byte or name looks like this.
LIKE_A_PORT = re.compile(r"(?i)[/@].*|.*://.*|COM\d.*|tty\w+.*|.+:\d{3}.*|.*\..*:\d+")

_COLUMNS = ("port", "name", "area")
_UNIT = "address"  # `status --csv` prints this column too.
_DELIMITER = re.compile(r'(?:"[^"]*"|[^",;\t])*([,;\t])')
_MORE_PORTS = re.compile(r":?\d{4,5}(-\d+)?")  # As in "host:4001, 4005".
_GUARDED = re.compile(r"^'(?=\s*[=+\-@])")  # A cell that would be a formula.


class RackRow(NamedTuple):
    """One port, or one unit of a bus."""

    port: str
    name: str = ""
    area: str = ""
    unit: int | None = None


def parse_rack(text: str, spell: Callable[[str], list[str]] = expand) -> list[RackRow]:
    """Return the rows, or raise `InvalidInputError`. `spell` reads a cell of ports."""
    if len(text) > MAX_SIZE:
        raise InvalidInputError("address_count", limit=MAX_PORTS)
    rows: dict[tuple[str, int | None], RackRow] = {}
    names: set[str] = set()
    for line, cells in _records(text, spell):
        for row in _rows(line, cells, spell):
            before = rows.get(place := (row.port, row.unit))
            if before and (before == row or not (row.name or row.area)):
                continue
            if before and (before.name or before.area):
                raise _error("rack_twice", line, row.port)
            if row.name and fold(row.name) in names:
                raise _error("rack_twice", line, row.name)
            names.add(fold(row.name))
            rows[place] = row
        if len({port for port, _ in rows}) > MAX_PORTS:
            raise InvalidInputError("address_count", limit=MAX_PORTS)
    if not rows:
        raise InvalidInputError("rack_empty")
    return list(rows.values())


def _records(
    text: str, spell: Callable[[str], list[str]]
) -> Iterator[tuple[int, Mapping[str, str]]]:
    """Yield the number of each line that has a row, and its cells by their columns."""
    text = text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    lines = [
        "" if re.match(r'(?i)\s*("?#|"?sep=.)', line) else line
        for line in re.split(r"\r\n|\r|\n", text)
    ]
    first = next((n for n, line in enumerate(lines) if line.strip(" \t,;")), 0)
    header = [fold(cell) for cell in _cells(lines[first])]
    if _COLUMNS[0] in header:
        table = csv.reader(
            (f"{line}\n" for line in lines[first + 1 :]),
            delimiter=_delimiter(lines[first]),
            skipinitialspace=True,
        )
        for cells in table:
            if any(map(str.strip, cells)):
                yield first + 1 + table.line_num, dict(zip(header, cells, strict=False))
    elif _COLUMNS[1] in header[:1] or set(_COLUMNS[1:]) <= set(header):
        raise InvalidInputError("rack_header", line=first + 1)
    else:
        for number, line in enumerate(lines, 1):
            if cells := _without_header(number, line, spell):
                yield number, dict(zip(_COLUMNS, cells, strict=False))


def _without_header(
    number: int, line: str, spell: Callable[[str], list[str]]
) -> list[str]:
    # In a name, "#2" is no comment.
    line = re.sub(r"^([^,;\t]*?)\s#.*|\s#(\s.*)?$", r"\1", line).strip(" \t,;")
    cells = _cells(line)
    more = trimmed(cells[1]) if cells[1:] else ""
    if LIKE_A_PORT.fullmatch(more) or _MORE_PORTS.fullmatch(more):
        return [", ".join(cells)]
    if line.startswith("/") and more and _is_one_port(line, spell):
        return [line]  # A device's own name may have a comma in it.
    if extra := [cell for cell in cells[len(_COLUMNS) :] if cell.strip()]:
        raise _error("rack_extra", number, extra[0])
    return cells


def _is_one_port(line: str, spell: Callable[[str], list[str]]) -> bool:
    try:
        return spell(line) == [line] and "serial/by-" not in line
    except InvalidInputError:
        return False


def _delimiter(line: str) -> str:
    return found[1] if (found := _DELIMITER.match(line)) else ","


def _cells(line: str) -> list[str]:
    return next(csv.reader([line], delimiter=_delimiter(line), skipinitialspace=True))


def _rows(
    line: int, cells: Mapping[str, str], spell: Callable[[str], list[str]]
) -> Iterator[RackRow]:
    port, name, area, unit = (
        _GUARDED.sub("", trimmed(cells.get(column, "")))
        for column in (*_COLUMNS, _UNIT)
    )
    try:
        ports = spell(port)
    except InvalidInputError as error:
        if error.reason == "address_count":
            raise
        raise _error("rack_cell", line, port, cause=error, why=error.reason) from None
    name, area = (" ".join(one.split()) for one in (name, area))
    for one in (name, area):
        if not is_name(one):
            raise _error("rack_name", line, one, limit=MAX_NAME)
    if (address := whole_in(BUS_ADDRESSES, unit)) is None and unit:
        raise _error("rack_unit", line, unit)
    for place, one in enumerate(ports, 1):
        # A range has one name, so each gets the number that its port ends on.
        numbers = {"".join(re.findall(r"\d+$", each)) for each in ports}
        tag = "".join(re.findall(r"\d+$", one)) if len(numbers) == len(ports) else place
        own = f"{name} {tag}" if name and ports[1:] else name
        yield RackRow(one, own, area, address)


def is_name(text: str) -> bool:
    """Tell whether a text can be the name of a monitor."""
    return len(text) <= MAX_NAME and text.replace("\u200d", "").isprintable()


def _error(reason: str, line: int, cell: str, **more: object) -> InvalidInputError:
    shown = "".join(one if one.isprintable() else "?" for one in redact(cell)[:80])
    return InvalidInputError(reason, line=line, cell=shown, **more)
