"""Sentences for a monitor that we do not understand, and that Assist must not follow.

It takes "plotter off?" for a command. In English it also passes over a word or two
that it does not know. So "turn the plotter's contrast down" lowers the volume, and
"turn off the plotter at 9 PM" turns it off now.
"""

from collections.abc import Sequence
from difflib import get_close_matches
from itertools import dropwhile

from ..language import Language, phrase_of
from ..request import SentenceDoubt, Topic
from ..text import joined
from .grammar import MOVES, NUMBERS
from .other_devices import OtherDevices
from .phrases import UNKNOWN, Phrase, has, words_in

_LONGEST_NAME = 3  # Phrases.
_LIKE_A_NAME = 0.65  # How like a name it needs a word to be.
# With each of these words, it may act in spite of so many that we do not know.
_PASSED_OVER = {
    **dict.fromkeys((*Topic, *MOVES, *NUMBERS, "choice", "standby", "wake"), 2),
    "on": 1,  # The word is in many sentences that switch nothing.
    "off": 3,
    "mute": 3,
}
_INFLECTED = ("ed", "s", "ing")  # Assist takes "the plotter stopped" for "stop".
_WITH_A_VERB = 4  # Unknown words, that verb among them.


def doubt_of(
    phrases: Sequence[Phrase],
    others: OtherDevices,
    language: Language,
    *,
    asks: bool,
    follows: bool,
) -> SentenceDoubt | None:
    """Return why it is refused, or None if it can be left to Assist."""
    rest = [phrase for phrase in phrases if not phrase.monitors]
    if asks or has(rest, "time", "if"):
        doubt = SentenceDoubt.QUESTION if asks else SentenceDoubt.LATER
    elif language.guessed_at:
        doubt = SentenceDoubt.UNCLEAR
    else:
        return None
    unknown = sum(one.sense is UNKNOWN for one in rest)
    tail = dropwhile(lambda p: not (p.monitors or p.has("screen", "it")), phrases)
    words = words_in(one for one in tail if one.sense is UNKNOWN and not one.monitors)
    inflected = any(word.endswith(_INFLECTED) for word in words)
    most = max((n for tag, n in _PASSED_OVER.items() if has(rest, tag)), default=-1)
    if unknown > (_WITH_A_VERB if inflected else most) or has(rest, "list"):
        return None
    odd = _around_the_unknown(phrases)
    named = next((joined(one.words) for one in phrases if one.monitors), "")
    names = [phrase_of(n, language) for one in others.monitors for n in one.names]
    misheard = (get_close_matches(text, names, 1, _LIKE_A_NAME) for text in odd)
    # Without a name, it goes for the player in the room.
    by_room = has(rest, "screen", "screens") or (follows and has(rest, "it"))
    if not (named or (by_room and (inflected or not unknown)) or any(misheard)):
        return None
    if named and has(rest, "and"):
        # Assist can switch several things, but would dim a monitor by its volume.
        dims = any(one.has(Topic.LIGHT) and one.has(*MOVES) for one in rest)
        if dims or doubt is SentenceDoubt.LATER:
            return doubt
        if len(phrases) - len(rest) > 1 and not (unknown or has(rest, "not", *NUMBERS)):
            return None
    places = not named or has(rest, "and", "device")
    return None if others.are_named(odd, named, places=places) else doubt


def _around_the_unknown(phrases: Sequence[Phrase]) -> list[str]:
    """Return each short run of phrases that has an unknown word in it."""
    return [
        joined(words_in(run))
        for start in range(len(phrases))
        for count in range(1, _LONGEST_NAME + 1)
        if len(run := phrases[start : start + count]) == count
        and not has(run[:1], "filler")
        and any(one.sense is UNKNOWN and not one.monitors for one in run)
    ]
