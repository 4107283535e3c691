"""Sentences that we do not understand, and that Assist must not guess at.

In English it passes over a word or two that it does not know. So "turn the plotter's
contrast down" lowers the volume, and "don't turn off the plotter" turns it off.
"""

from collections.abc import Sequence
from difflib import get_close_matches

from .language import Language, phrase_of
from .monitors import Monitor
from .other_devices import OtherDevices
from .phrasing import UNKNOWN, Phrase
from .request import Topic
from .text import END, joined

_PASSED_OVER = 2  # Unknown words.
_LONGEST_NAME = 3  # Phrases.
_MISHEARD = 0.75  # How like a name it needs a word to be.
_NOT_SOUND = {*Topic, "choice", "other_setting"} - {Topic.SOUND, Topic.POWER}


def is_at_risk(
    phrases: Sequence[Phrase],
    monitors: Sequence[Monitor],
    others: OtherDevices,
    language: Language,
) -> bool:
    """Tell whether a guess could change on a monitor what was not spoken of."""
    unknown = sum(one.sense is UNKNOWN and not one.monitors for one in phrases)
    senses = [phrase.sense.tags for phrase in phrases if not phrase.monitors]
    senses += [frozenset([Topic.LIGHT]) for phrase in phrases if phrase.names_light]
    if unknown > _PASSED_OVER + 1 or not _invites_a_guess(phrases, senses):
        return False
    odd = _around_the_unknown(phrases)
    if named := next((joined(one.words) for one in phrases if one.monitors), ""):
        reaches_one = unknown <= _PASSED_OVER
    elif unknown:
        names = [phrase_of(name, language) for one in monitors for name in one.names]
        reaches_one = any(get_close_matches(text, names, 1, _MISHEARD) for text in odd)
    else:
        # Without a name, it goes for the player in the room.
        reaches_one = any("screen" in one for one in senses)
    return reaches_one and not others.are_named(odd, named)


def _invites_a_guess(phrases: Sequence[Phrase], senses: list[frozenset[str]]) -> bool:
    tags = frozenset[str]().union(*senses)
    numbers = bool(tags & {"number", "level"}) or any(
        phrase.words[0][0] in "+-" for phrase in phrases
    )
    if "ask" in tags or ("time" in tags and numbers):
        return False
    moves = any(one in ({"up"}, {"down"}) for one in senses)
    if tags & _NOT_SOUND and (moves or numbers or "off" in tags):
        return True
    if moves and "screen" in tags and Topic.SOUND not in tags:
        return True
    if tags & {Topic.SOUND, "mute"} and tags & {"on", "off", "end"}:
        return True
    # What it passes over may be a word for light, or a "not".
    level = numbers and bool(tags & {"to", "percent"})
    doubtful = bool(tags & {"unknown", "time"}) and "and" not in tags
    return doubtful and (moves or level or bool(tags & {"off", "mute"}))


def _around_the_unknown(phrases: Sequence[Phrase]) -> list[str]:
    """Return each short run of phrases that has an unknown word in it."""
    return [
        joined([word for phrase in run for word in phrase.words]).removesuffix(END)
        for start in range(len(phrases))
        for count in range(1, _LONGEST_NAME + 1)
        if len(run := phrases[start : start + count]) == count
        and any(one.sense is UNKNOWN and not one.monitors for one in run)
    ]
