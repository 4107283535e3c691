"""A reason that is given before or after a command, which asks for nothing."""

from collections.abc import Sequence
from itertools import accumulate
import re

from .phrasing import UNKNOWN, Phrase, has
from .said import MOVES, NUMBERS
from .text import words_of

PAUSE = re.compile(r"[,.;:!] ")
# With one of these, a clause may say when, where or what after all.
_MATTERS = ("time", "if", "and", "condition", "choice", "area", *NUMBERS)
_WISHED = ("on", "off", "end", "mute", *MOVES)
_NO_SUBJECT = ("when", "at", "to", "by", "from", "on", "ask", "not")
_SHORTEST_REMARK = 3  # Words.


def split_reasons(
    phrases: Sequence[Phrase], text: str
) -> tuple[list[Phrase], list[Phrase]]:
    """Return the command, and the reasons."""
    pauses = set(accumulate(len(words_of(one)) for one in PAUSE.split(text)[:-1]))
    ends = enumerate(accumulate(len(one.words) for one in phrases), 1)
    leads = [at for at, words in ends if words in pauses and _leads(phrases[:at])]
    start, last = max(leads, default=0), len(phrases) - 1  # The last marks the end.
    verb = next(
        (at for at in range(start, last) if not phrases[at].has("filler")), last
    )
    end = next((at for at in range(verb + 1, last) if _is_reason(phrases[at:])), last)
    return [*phrases[start:end], phrases[last]], [*phrases[:start], *phrases[end:last]]


def only_complain(reasons: Sequence[Phrase]) -> bool:
    """Tell whether they are no more than "it is too bright", which gives a topic."""
    return all(one.has("complaint", "filler", "because") for one in reasons)


def _leads(clause: Sequence[Phrase]) -> bool:
    """Tell whether all before a pause is a reason, such as "the kids are asleep"."""
    opens = [one.has("because") or not one.has("filler") for one in clause]
    first = opens.index(True) if any(opens) else 0
    is_remark = (
        sum(len(one.words) for one in clause) >= _SHORTEST_REMARK
        and any(one.sense is UNKNOWN for one in clause)
        and not clause[first].has(*_NO_SUBJECT)
    )
    return _is_reason(clause[first:]) or (is_remark and _is_harmless(clause))


def _is_reason(clause: Sequence[Phrase]) -> bool:
    if has(clause[:1], "wish") and has(clause, *_WISHED):
        return False  # "I want it darker"
    return has(clause[:1], "because") and _is_harmless(clause)


def _is_harmless(clause: Sequence[Phrase]) -> bool:
    return not has(clause, *_MATTERS) and not any(one.monitors for one in clause)
