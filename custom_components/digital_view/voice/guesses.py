"""Sentences that we do not understand, and that Assist must not guess at.

In English it passes over a word or two that it does not know. So "turn the plotter's
contrast down" lowers the volume, and "turn off its sound, mate" the whole monitor.
"""

from collections.abc import Sequence
from difflib import get_close_matches

from .language import Language, phrase_of
from .monitors import Monitor
from .phrasing import UNKNOWN, Phrase
from .request import Topic
from .rivals import Rivals
from .text import END, joined

_PASSED_OVER = 2  # Unknown words.
_LONGEST_NAME = 3  # Phrases.
_MISHEARD = 0.75  # How like a name it needs a word to be.
_NOT_SOUND = {*Topic, "choice", "other_setting"} - {Topic.SOUND, Topic.POWER}


def monitor_at_risk(
    phrases: Sequence[Phrase],
    monitors: Sequence[Monitor],
    rivals: Rivals,
    language: Language,
) -> Monitor | None:
    """Return the monitor on which a guess could change what was not spoken of."""
    if not _invites_a_guess(phrases):
        return None
    odd = _around_the_unknown(phrases)
    names = {phrase_of(name, language): one for one in monitors for name in one.names}
    found = [phrase.monitors[0] for phrase in phrases if phrase.monitors] or [
        names[name]
        for text in odd
        for name in get_close_matches(text, names, 1, _MISHEARD)
    ]
    if not found or rivals.are_named(odd):
        return None
    unknown = sum(one.sense is UNKNOWN and not one.monitors for one in phrases)
    misheard = not any(phrase.monitors for phrase in phrases)
    return found[0] if unknown - misheard <= _PASSED_OVER else None


def _invites_a_guess(phrases: Sequence[Phrase]) -> bool:
    senses = [phrase.sense.tags for phrase in phrases if not phrase.monitors]
    tags = frozenset[str]().union(*senses)
    if tags & {"time", "ask"}:
        return False
    moves = any(
        one & {"number", "level"} or one in ({"up"}, {"down"}) for one in senses
    )
    moves |= any(phrase.words[0][0] in "+-" for phrase in phrases)
    lights = any(phrase.names_light for phrase in phrases)
    return bool(
        (moves and (lights or tags & _NOT_SOUND))
        or (tags & {"on", "off", "end"} and tags & {Topic.SOUND, "mute"})
    )


def _around_the_unknown(phrases: Sequence[Phrase]) -> list[str]:
    """Return each short run of phrases that has an unknown word in it."""
    return [
        joined([word for phrase in run for word in phrase.words]).removesuffix(END)
        for start in range(len(phrases))
        for count in range(1, _LONGEST_NAME + 1)
        if len(run := phrases[start : start + count]) == count
        and any(one.sense is UNKNOWN and not one.monitors for one in run)
    ]
