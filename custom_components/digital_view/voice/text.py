"""Sentences and names as words, without case, accents or punctuation."""

from collections.abc import Container, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
import re
import unicodedata

from ..digitalview.internal import caseless, parse_number

type Words = tuple[str, ...]

END = "$"  # Stands after a sentence's last word.
_LONGEST_PHRASE = 20  # Words.
_ACCENT = re.compile("[\u0300-\u036f\u00ad]")
_MARKS = "%.,+-"
# From Thai on, a script may have no spaces. Each letter then counts as a word.
_WORD = re.compile(
    r"(?:(?<!\S)[.,+-])?\d+(?:[.,]\d+)?|%|[^\s\d%.,+\-\u0e00-\U0010ffff]+|[^\s\d%.,+-]"
)


@lru_cache(maxsize=2048)
def words_of(text: str) -> Words:
    """Return the words of a text. "HDMI2" has two, and so has "30%"."""
    plain = _ACCENT.sub("", unicodedata.normalize("NFKD", caseless(text)))
    spaced = "".join(
        letter if letter in _MARKS or unicodedata.category(letter)[0] in "LMN" else " "
        for letter in unicodedata.normalize("NFC", plain)
    )
    return tuple(_WORD.findall(spaced))


def _pieces(words: Sequence[str]) -> Iterator[str]:
    # Between digits the break counts: 2 1 is not 21.
    for at, word in enumerate(words):
        apart = at and word[0].isdigit() and words[at - 1][-1].isdigit()
        yield f" {word}" if apart else word


def joined(words: Sequence[str]) -> str:
    """Return what "full screen" and "fullscreen" have in common."""
    return "".join(_pieces(words))


def number_of(word: str) -> float | None:
    """Return the value of a word of digits."""
    number = parse_number(word)
    return number.value if number and number.is_bare else None


def longest_at(words: Words, start: int, phrases: Container[str]) -> int:
    """Return how many words the longest phrase has that starts here, or zero."""
    heads = enumerate(accumulate(_pieces(words[start : start + _LONGEST_PHRASE])), 1)
    return max((count for count, head in heads if head in phrases), default=0)


def mentions(words: Words, phrase: str) -> bool:
    """Tell whether a joined phrase is there, as whole words."""
    return phrase in joined(words) and any(
        longest_at(words, start, (phrase,)) for start in range(len(words))
    )
