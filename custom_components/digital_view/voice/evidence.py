"""Whether a sentence asks for something. Without evidence of that, it is a remark."""

from collections.abc import Sequence
from itertools import pairwise
import re

from .clauses import PAUSE
from .language import Language
from .phrasing import ACTIONS, Phrase, has
from .request import Topic
from .said import MOVES
from .text import words_of

_SUBJECT = ("article", "it", "all", "screens")
_OPENERS = (*_SUBJECT, "when")
_DESCRIBES = ("adjective", "remark")
_GRADES = ("more", "less", "level", "factor", "percent", "times")
_SPELLED_AS_A_PAST = ("verb", "mute", "maybe_sound", Topic.LIGHT)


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
    # It is bare: "brighter" or "half as bright", but not "bright" or "wow, brighter".
    graded = has(phrases, *_GRADES) or (has(phrases, "as") and has(phrases, "fully"))
    plain = any(one.has("adjective") and not before.has("to") for before, one in pairs)
    if has(phrases, "remark") or (plain and not graded):
        return False
    # Without a name, "much brighter, thanks" says how it went.
    pleased = (with_reason or has(phrases, "pleased")) and has(phrases, "up", "down")
    return not pleased or any(p.monitors or p.has("screen", "screens") for p in phrases)
