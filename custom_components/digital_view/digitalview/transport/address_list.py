"""Several ports in one line of text, as lists and ranges."""

import re
import unicodedata

from ..errors import InvalidInputError
from .address import MAX_LENGTH, normalize

MAX_PORTS = 64

# These end any address.
_SURE_BREAK = re.compile(
    r"[,;]\s+|[\r\n\t]|[,;](?=/|[\w-]+://)|(?<=\w) (?=/dev/serial/)"
)
# A login, a parameter or a device's long name can hold what would look like a list.
_VERBATIM = re.compile(r"[@?]|serial/by-")
_BREAK = re.compile(r"[,;\u3001]|\s(?:and|&|\+)\s")
# "to" also lies inside names, such as "deck2tower".
_DASH = re.compile(
    r"(?i)(?<=\d)(?: *(?:[-\u2010-\u2015\u2212~]|\.{2,3}) *| +to +|to(?=\d))(?=\S)"
)
_PORT_NUMBERS = re.compile(r":?([0-9]{1,5})(-[0-9]{1,5})?")
# What can be counted up: a TCP port, an IP address's last number, or a device.
_RANGES = [
    re.compile(
        rf"(?i)(?P<head>{head})(?P<low>\d{{1,9}})"
        rf"-(?:(?P=head))?(?P<high>\d{{1,9}})(?P<tail>{tail})"
    )
    for head, tail in (
        (r"(?!/|esphome)\S.*: ?", "/?"),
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
    found: list[str] = []
    for chunk in _SURE_BREAK.split(text):
        if _VERBATIM.search(chunk):
            found = _joined(found, [normalize(chunk)])
            continue
        if not chunk.lstrip().startswith("/"):
            chunk = unicodedata.normalize("NFKC", chunk)
        for part in filter(str.strip, _BREAK.split(chunk)):
            found = _with_part(found, part)
    return list(dict.fromkeys(found)) or [normalize("")]


def _with_part(found: list[str], part: str) -> list[str]:
    """Add a part, in which a space may lie between addresses or inside one."""
    if len(words := _DASH.sub("-", part).split()) > 1:
        try:
            longer = found
            for word in words:
                longer = _with_word(longer, word)
        except InvalidInputError as error:
            if error.reason in ("address_count", "address_range"):
                raise
        else:
            return longer
    return _with_word(found, part)


def _with_word(found: list[str], text: str) -> list[str]:
    dashed = _DASH.sub("-", text).strip().strip("\"'")
    last = found and re.fullmatch(r"((?:socket|rfc2217)://.*:)(\d+)", found[-1])
    if last and (numbers := _PORT_NUMBERS.fullmatch(dashed)):
        if len(numbers[1]) < len(last[2]):  # "4001,2" hardly means port 2.
            raise InvalidInputError("address_range")
        text = dashed = last[1] + dashed.lstrip(":")
    if not (counted := _counted(dashed)):
        return _joined(found, [normalize(text)])
    for one in counted:  # Both the host and the port may be a range.
        found = _joined(found, list(map(normalize, _counted(one) or [one])))
    return found


def _joined(found: list[str], more: list[str]) -> list[str]:
    if len({*found, *more}) > MAX_PORTS or len(found) > 4 * MAX_PORTS:
        raise InvalidInputError("address_count", limit=MAX_PORTS)
    return [*found, *more]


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
            head, digits, tail = match["head"], len(match["low"]), match["tail"]
            return [f"{head}{n:0{digits}}{tail}" for n in range(low, high + 1)]
    return []
