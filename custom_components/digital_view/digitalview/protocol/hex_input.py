"""Hex as people type it: raw commands and level ranges."""

import re

from ..errors import InvalidInputError
from . import commands as c
from .framing import MAX_DATA
from .grammar import Level, Range

_LONGEST_INPUT = 1000
_NUMBER = r"(-?)(?:0x)?([0-9a-f]{1,5})h?"


def parse_command(text: str) -> bytes:
    """Return the bytes of "81 3F", "0x81, 0x3f" or "813F"."""
    if len(text) > _LONGEST_INPUT:
        raise InvalidInputError("raw_length", limit=MAX_DATA)
    data = b""
    for word in re.split(r"[\s,;:\[\]-]+", text.lower()):
        for digits in re.split(r"0x|\\x", word):
            # A lone digit is only a whole byte when "0x" marks it as one.
            whole = digits.zfill(2) if len(digits) == 1 and digits != word else digits
            if not re.fullmatch(r"([0-9a-f]{2})*", whole):
                raise InvalidInputError("invalid_hex")
            data += bytes.fromhex(whole)
    return data


def check_command(data: bytes) -> None:
    """Refuse raw bytes that are no command, or that would lock us out."""
    if not 0 < len(data) <= MAX_DATA:
        raise InvalidInputError("raw_length", limit=MAX_DATA)
    # This and the next rule keep C1 "2" from being sent in two halves.
    if data[0] < 0x80:
        raise InvalidInputError("raw_opcode")
    if re.search(c.ACKNOWLEDGE.code + b"(?![013])", data):
        raise InvalidInputError("raw_forbidden")


def parse_range(level: Level, text: str) -> Range:
    """Return the range in "4E-B2" or "0x4e to 0xb2". A signed one may be "F1-0F"."""
    limit = level.width_limit
    error = InvalidInputError("invalid_range", limit=format_range(level, limit))
    found = re.fullmatch(
        rf"\s*{_NUMBER}\s*(?:[-\u2013~,]|to|\.\.|\s)\s*{_NUMBER}\s*", text[:100].lower()
    )
    if not found:
        raise error
    ends = []
    for sign, digits in (found.group(1, 2), found.group(3, 4)):
        size = int(digits, 16)
        if size >= 16**level.digits:
            raise error
        ends.append(-size if sign else level.number(digits.encode()))
    if not limit.low <= ends[0] < ends[1] <= limit.high:
        raise error
    return Range(*ends)


def format_range(level: Level, limits: Range) -> str:
    """Return a range as the manuals print it."""
    return "-".join(f"{end % 16**level.digits:0{level.digits}X}" for end in limits)
