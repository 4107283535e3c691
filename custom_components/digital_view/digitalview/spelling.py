"""Names and numbers as people type them."""

from collections.abc import Iterable
import re
from typing import NamedTuple
import unicodedata

LONGEST_TYPED = 1000  # Characters. The rest of a name is not looked at.

_INVISIBLE = "\u200b\u200e\u200f\ufeff"  # They come along when text is pasted.
_MINUS = str.maketrans("\u2212\u2013", "--")
_NUMBER = re.compile(r"([+-]?)([0-9]{1,9}|[0-9]{0,9}[.,][0-9]+) *(%?)")


class Number(NamedTuple):
    """A typed number, and how it was written."""

    value: float
    sign: str  # "+", "-" or "".
    mark: str  # The decimal mark, or "". "1,280" may be a whole number to its writer.
    is_percent: bool

    @property
    def is_bare(self) -> bool:
        """Tell whether the number has neither a sign nor a percent sign."""
        return not (self.sign or self.is_percent)


def parse_number(text: str) -> Number | None:
    """Return what "40", "-5" or "24,5 %" is, or None for any other text."""
    if not (found := _NUMBER.fullmatch(plain(text))):
        return None
    sign, digits, percent = found.groups()
    value = float(sign + digits.replace(",", "."))
    return Number(value, sign, digits.strip("0123456789"), bool(percent))


def whole_in(allowed: range, text: str) -> int | None:
    """Return a number that is only digits and lies in a range, or else None."""
    number = parse_number(text)
    is_digits = number and number.is_bare and not number.mark
    return (
        int(number.value)
        if number and is_digits and int(number.value) in allowed
        else None
    )


def plain(text: str) -> str:
    """Return a value with ASCII in place of a word processor's digits and signs."""
    return unicodedata.normalize("NFKC", text).translate(_MINUS).strip()


def trimmed(name: str) -> str:
    """Return a name without the spaces and invisible marks around it."""
    return name.strip().strip(_INVISIBLE).strip()


def caseless(name: str) -> str:
    """Return what "Night" and " NIGHT" have in common. Equal names are one name."""
    text = unicodedata.normalize("NFKC", trimmed(name)[:LONGEST_TYPED])
    # By way of upper case, and without the dot, so that Turkish has one i as well.
    lower = text.upper().casefold().replace("i\u0307", "i")
    return unicodedata.normalize("NFC", lower)


def fold(name: str) -> str:
    """Return what "HDMI 2", "hdmi2" and "hdmi_2" have in common."""
    text = caseless(name).replace("colour", "color")
    words = " ".join(re.findall(r"[^\W_]+", text))
    # Between digits the break counts: 2:1 is not 21. A name may be all symbols.
    return re.sub(r"(?<!\d) | (?!\d)", "", words) or text


def pick(text: str, names: Iterable[tuple[str, str]]) -> str | None:
    """Return the first key whose name was typed. `names` pairs keys with names."""
    typed = fold(text)
    return next((key for key, name in names if typed and fold(name) == typed), None)
