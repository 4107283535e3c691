"""Telling a request from a remark, and from the reason that is given with it."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
import re

from ..language import Language
from ..request import Topic
from ..text import words_of
from .grammar import MOVES, NUMBERS
from .phrases import ACTIONS, UNKNOWN, Phrase, has

PAUSE = re.compile(r"[,.;:!] ")
# With one of these, a clause may say when, where or what after all.
_MATTERS = ("time", "if", "and", "condition", "choice", "area", *NUMBERS)
_WISHED = ("on", "off", "end", "mute", *MOVES)
_NO_SUBJECT = ("when", "at", "to", "by", "from", "on", "ask", "not")
_SHORTEST_REMARK = 3  # Words.

_SUBJECT = ("article", "it", "all", "screens")
_OPENERS = (*_SUBJECT, "when")
_DESCRIBES = ("adjective", "remark")
_GRADES = ("more", "less", "level", "factor", "percent", "times")
_SPELLED_AS_A_PAST = ("verb", "mute", "maybe_sound", Topic.LIGHT)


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


def is_request(
    phrases: Sequence[Phrase], text: str, language: Language, *, with_reason: bool
) -> bool:
    """Look for a complaint, a wish, a verb of command, or else a bare goal."""
    pairs = list(pairwise((phrases[-1], *phrases)))
    if any(one.has("complaint") and not before.has("less") for before, one in pairs):
        return True
    past = words_of(" ".join(re.findall(rf"\w+{language.past}\b", text.lower())))
    after_a_pause = {words_of(clause)[:1] for clause in PAUSE.split(text)[1:]}
    for at, (one, after) in enumerate(pairwise(phrases)):
        if one.has("polite", "wish"):
            return True
        owns = after.has(*Topic, "screen", "image") and not after.has(*MOVES)
        is_past = one.words[0] in past and one.has(*_SPELLED_AS_A_PAST)
        if is_past or one.has("state", "because") or (one.has("owner") and not owns):
            return False  # "The radar got darker", "I dim it", "the radar's dark"
        if not one.has("verb", *ACTIONS) or one.has(*_DESCRIBES):
            continue
        if one.words[-1].endswith(language.infinitive) and not after.has(*ACTIONS):
            return True
        said = [p for p in phrases[:at] if not p.has("filler") or p.has(*_OPENERS)]
        opens = one.words[:1] in after_a_pause and not has(said, *_DESCRIBES)
        if one.has("verb") and has(said[:1], *_SUBJECT) and not opens:
            return False  # "The radar shut down", but not "on the radar, shut down".
        is_verb = one.has("verb") or after.monitors or after.has(*_SUBJECT)
        if is_verb and (opens or not said) and not after.has("because"):
            return True
    # The word is bare: "brighter" or "half as bright", but not "bright" or "wow,
    # brighter".
    graded = has(phrases, *_GRADES) or (has(phrases, "as") and has(phrases, "fully"))
    plain = any(one.has("adjective") and not before.has("to") for before, one in pairs)
    if has(phrases, "remark") or (plain and not graded):
        return False
    # Without a name, "much brighter, thanks" says how it went.
    pleased = (with_reason or has(phrases, "pleased")) and has(phrases, "up", "down")
    return not pleased or any(p.monitors or p.has("screen", "screens") for p in phrases)
