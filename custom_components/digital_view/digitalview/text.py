"""Fitting a message to the lines of on-screen text."""

import textwrap
import unicodedata

from .errors import InvalidInputError

LINES = 4
WIDTH = 34
SECONDS = 15.0

_LONGEST_INPUT = 2000
# What Unicode does not take apart into a base letter and an accent.
_SPELLINGS = str.maketrans(
    {
        pair[0]: pair[2:]
        for row in (
            "ß=ss ẞ=SS æ=ae Æ=AE œ=oe Œ=OE ø=o Ø=O đ=d Đ=D ð=d Ð=D þ=th Þ=Th ł=l Ł=L",
            "ħ=h Ħ=H \u0131=i µ=u €=EUR £=GBP ¥=JPY \u00d7=x ÷=/ ±=+/- \u2044=/ ¡=!",
            "¿=? \u2018=' \u2019=' \u201a=' \u02bc=' •=* ·=*",
            '“=" ”=" „=" «=" »=" \u2010=- \u2011=- \u2013=- —=- \u2212=-',
        )
        for pair in row.split()
    }
)


def _ascii(text: str) -> str:
    kept = []
    plain = unicodedata.normalize("NFKD", text.translate(_SPELLINGS))
    for character in plain.translate(_SPELLINGS):
        kind = unicodedata.category(character)[0]
        if " " <= character <= "~":
            kept.append(character)
        elif character.isspace():
            kept.append(" ")
        elif kind in "LN":
            # Without its accents or emoji a message still reads. Without letters, not.
            raise InvalidInputError("text_unsupported", character=character)
    return "".join(kept)


def fit(text: str) -> list[str]:
    """Return the text as lines of bytes 20 to 7E, none of which is an opcode."""
    too_long = InvalidInputError("text_too_long", lines=LINES, width=WIDTH)
    if len(text) > _LONGEST_INPUT:
        raise too_long
    lines = [
        line
        for paragraph in text.splitlines()
        for line in textwrap.wrap(" ".join(_ascii(paragraph).split()), WIDTH)
    ]
    if len(lines) > LINES:
        raise too_long
    if text.strip() and not lines:
        raise InvalidInputError("text_unsupported", character=ascii(text.strip()[0]))
    return lines
