"""Several ports in one line of text, as lists and ranges."""

import re
import unicodedata

from ..errors import InvalidInputError
from .address import MAX_LENGTH, normalize

MAX_PORTS = 64

_BETWEEN = re.compile(r"[,;\r\n\t\u3001]|\s(?:and|&|\+)\s")
_DASH = re.compile(r"(?<=\d) *(?:[-\u2010-\u2015\u2212~\u2026]|\.{2,3}|to|TO) *(?=\S)")
_NUMBERS = re.compile(r"[0-9]{1,5}(-[0-9]{1,5})?")
# What can be counted up: a TCP port, an IP address's last number, or a device.
_RANGES = [
    re.compile(rf"(?i)(?P<head>{head})(?P<low>\d{{1,9}})-{end}(?P<tail>{tail})")
    for end in [r"(?:(?P=head))?(?P<high>\d{1,9})"]
    for head, tail in (
        (r"(?!/|esphome)\S[^?]*: ?", "/?"),
        (r"(?:\w+://)?(?:\d{1,3}\.){3}", r" ?: ?\d+/?"),
        (r"(?:/?dev/)?(?:tty[a-z]*|pts/|rfcomm)|COM ?", ""),
    )
]


def expand(text: str) -> list[str]:
    """Return the clean form of each address, or raise `InvalidInputError`.

    In "host:4001-4004, 4007", the last port is on that host too.
    """
    if len(text) > MAX_PORTS * MAX_LENGTH:
        raise InvalidInputError("address_count", limit=MAX_PORTS)
    if not text.lstrip().startswith("/"):
        text = unicodedata.normalize("NFKC", text)
    parts = [part for part in _BETWEEN.split(text) if part.strip()] or [""]
    found: list[str] = []
    for part in parts:
        try:
            found = _extended(found, part)
        except InvalidInputError as error:
            # A comma can be a part of one path, password or parameter.
            if error.reason != "address_count" and re.search(r"^\s*/\S+$|[@?]", text):
                return [normalize(text)]
            raise
    return found


def _extended(found: list[str], part: str) -> list[str]:
    """Add a part, in which a space may lie between addresses or inside one."""
    words = _DASH.sub(_dash_of_range, part).split()
    if len(words) > 1:
        try:
            longer = found
            for word in words:
                longer = _added(longer, word)
        except InvalidInputError as error:
            if error.reason in ("address_count", "address_range"):
                raise
        else:
            return longer
    return _added(found, part)


def _dash_of_range(dash: re.Match[str]) -> str:
    # Letters and a bare hyphen belong to many a name, such as "deck2tower".
    in_name = dash[0].isalpha() and not dash.string[dash.end()].isdigit()
    return dash[0] if in_name else "-"


def _added(found: list[str], text: str) -> list[str]:
    dashed = _DASH.sub(_dash_of_range, text).strip().strip("\"'")
    server = (
        re.fullmatch(r"((?:socket|rfc2217)://.*:)\d+", found[-1]) if found else None
    )
    if server and _NUMBERS.fullmatch(dashed.lstrip(":")):
        text = dashed = server[1] + dashed.lstrip(":")
    longer = list(dict.fromkeys([*found, *map(normalize, _counted(dashed) or [text])]))
    if len(longer) > MAX_PORTS:
        raise InvalidInputError("address_count", limit=MAX_PORTS)
    return longer


def _counted(text: str) -> list[str]:
    if len(text) > MAX_LENGTH:
        return []
    for pattern in _RANGES:
        if match := pattern.fullmatch(text):
            low, high = int(match["low"]), int(match["high"])
            if high < low:
                raise InvalidInputError("address_range")
            if high - low >= MAX_PORTS:
                raise InvalidInputError("address_count", limit=MAX_PORTS)
            return [f"{match['head']}{n}{match['tail']}" for n in range(low, high + 1)]
    return []
