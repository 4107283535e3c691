"""Names as people type them: in any case, and with any spaces or marks."""

from collections.abc import Iterable
import re
import unicodedata

_LONGEST = 200
_MINUS = str.maketrans("\u2212\u2013", "--")


def fold(text: str) -> str:
    """Return what "HDMI 2", "hdmi2" and "hdmi_2" have in common."""
    plain = unicodedata.normalize("NFKC", text[:_LONGEST]).casefold()
    words = " ".join(re.findall(r"[^\W_]+", plain.replace("colour", "color")))
    # Between digits the break counts: 2:1 is not 21.
    return re.sub(r"(?<!\d) | (?!\d)", "", words)


def pick(text: str, names: Iterable[tuple[str, str]]) -> str | None:
    """Return the first key whose name was typed. `names` pairs keys with names."""
    typed = fold(text)
    return next((key for key, name in names if typed and fold(name) == typed), None)


def plain(text: str) -> str:
    """Return a value with ASCII in place of a word processor's digits and signs."""
    return unicodedata.normalize("NFKC", text).translate(_MINUS).strip()
