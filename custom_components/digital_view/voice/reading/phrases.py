"""Cutting a sentence into the phrases of a language and the names of a home."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers import area_registry as ar

from ..language import Language, Sense, phrase_of
from ..monitors import ExposedScreen
from ..request import CHOICES, Topic
from ..text import END, Words, joined, longest_at, number_of

UNKNOWN = Sense.of("unknown")
NAMED = (Topic.INPUT, Topic.PRESET, Topic.SCALING)  # The owner can name these.
ACTIONS = ("on", "off", "end", "up", "down", "maybe_down", "mute", "standby", "wake")
_ACTS_AT_A_TIME = (*ACTIONS, "choice", Topic.NIGHT_VISION, Topic.AUTOMATIC_DIMMING)
# No mending may swallow one of these.
_KEPT = (*Topic, "choice", "number", "not", "on", "off", "up", "down")
_MISHEARD = 0.7  # How like a known word it needs one to be.
_SHORTEST_PART = 4  # Letters, of a compound.


class Phrase(NamedTuple):
    """Some words of a sentence. They may have a sense and be a name as well."""

    words: Words
    sense: Sense
    monitors: Sequence[ExposedScreen]
    names_light: bool

    def has(self, *tags: str) -> bool:
        """Tell whether the phrase has one of these tags."""
        return not self.sense.tags.isdisjoint(tags)


class Names:
    """What the owner has named, as phrases of one language."""

    def __init__(
        self, hass: HomeAssistant, monitors: Sequence[ExposedScreen], language: Language
    ) -> None:
        self.language = language
        self._monitors: dict[str, list[ExposedScreen]] = {}
        self._lights: dict[str, list[ExposedScreen]] = {}
        for monitor in monitors:
            for phrase in {phrase_of(name, language) for name in monitor.names}:
                self._monitors.setdefault(phrase, []).append(monitor)
            for phrase in {phrase_of(name, language) for name in monitor.light_names}:
                self._lights.setdefault(phrase, []).append(monitor)
        for phrase, named in list(self._monitors.items()):
            for ending in language.name_endings:
                self._monitors.setdefault(phrase + ending, named)
        self._owners = {name + language.possessive for name in self._monitors}
        self._owners -= self._monitors.keys()
        self._areas = {
            phrase_of(name, language): Sense.of("area", area.id)
            for area in ar.async_get(hass).async_list_areas()
            for name in (area.name, *area.aliases)
        }
        # Those of all monitors, so that one can say that it has no such thing.
        self._choices = {
            topic: {
                phrase_of(name, language): Sense.of("choice", (topic, name))
                for one in monitors
                for name in choices_of(one, topic)
            }
            for topic in NAMED
        }
        self._known_cuts: dict[tuple[Words, Topic | None], list[Phrase]] = {}
        self._all = set(self._monitors).union(
            self._lights, self._areas, *self._choices.values()
        )

    def phrases(self, words: Words, *, first: Topic | None = None) -> list[Phrase]:
        """Cut a sentence up, always taking the longest phrase.

        A word of the language goes before a name, unless that is of the `first` topic.
        """
        key = words, first if first and self._choices[first] else None
        if key not in self._known_cuts:
            self._known_cuts[key] = self._cut(*key)
        return list(self._known_cuts[key])

    def _cut(self, words: Words, first: Topic | None) -> list[Phrase]:
        language, ahead = self.language, self._choices[first] if first else {}
        words, phrases, at = (*words, END), list[Phrase](), 0
        while at < len(words):
            words = self._with_apostrophe(words, at)
            count = longest_at(words, at, self._all)
            if count and language.is_unit(words, at + count):  # "Plotter 2 percent"
                count = longest_at(words[: at + count - 1], at, self._all) or count
            count = max(count, len(language.phrase_at(words, at)))
            if not count and language.compounds and (parts := self._parts(words[at])):
                words = (*words[:at], *parts, *words[at + 1 :])
                count = 1
            these = words[at : at + (count or 1)]
            text = joined(these)
            light = text in self._lights and text not in self._monitors
            named = (self._lights if light else self._monitors).get(text, ())
            sense = ahead.get(text) or self._sense(these)
            phrases.append(Phrase(these, sense, named, light))
            at += len(these)
        return _with_times(phrases)

    def _with_apostrophe(self, words: Words, at: int) -> Words:
        """Read "plotters volume" as "plotter's volume", if that starts here."""
        language, end = self.language, at + longest_at(words, at, self._owners)
        ending = language.possessive
        if end == at or words[end - 1] == ending:
            return words
        # Else it is a plural. An unknown word may be a topic that was misheard.
        after = [language.phrase_at(words, place) for place in (end, end + 1)]
        senses = [language.phrases.get(phrase, UNKNOWN) for phrase in after]
        owns = not senses[0].tags.isdisjoint(Topic)
        if not (owns or (after[0] != (END,) and UNKNOWN in senses)):
            return words
        owner = words[end - 1].removesuffix(ending)
        return (*words[: end - 1], owner, ending, *words[end:])

    def mended(self, phrases: Sequence[Phrase]) -> Words | None:
        """Return the words with "HGMI" as "HDMI", if that is all that is unknown.

        Only a noun is mended. What is to be done with it must have been heard.
        """
        odd = [
            at for at, p in enumerate(phrases) if p.sense is UNKNOWN and not p.monitors
        ]
        if not odd or odd[-1] - odd[0] > 1 or not any(p.monitors for p in phrases):
            return None
        known = self.language.nouns.union(*self._choices.values())
        first, after, earlier = odd[0], odd[-1] + 1, max(odd[0] - 1, 0)
        # The word may be a part of one, as in "back like".
        for start, end in ((first, after), (earlier, after), (first, after + 1)):
            text = joined(words_in(run := phrases[start:end]))
            alike = [one for one in known if abs(len(one) - len(text)) <= 2]
            found = get_close_matches(text, alike, 2, _MISHEARD)
            heard = any(one.monitors or one.has(*_KEPT) for one in run)
            if not heard and len({self._sense((one,)) for one in found}) == 1:
                return (*words_in(phrases[:start]), found[0], *words_in(phrases[end:]))
        return None

    def _sense(self, words: Words) -> Sense:
        text = joined(words)
        if (number := number_of(text)) is not None:
            return Sense.of("number", number)
        tables = (*self._choices.values(), self._areas)
        named = next((table[text] for table in tables if text in table), UNKNOWN)
        return self.language.phrases.get(words, named)

    def _parts(self, word: str) -> Words:
        """Return the two known words that "Plotterhelligkeit" is made of, if any."""
        for cut in range(len(word) - _SHORTEST_PART, _SHORTEST_PART - 1, -1):
            head, tail = word[:cut], word[cut:]
            known = head in self._all or (head,) in self.language.phrases
            if known and (tail,) in self.language.phrases:
                return head, tail
        return ()


def has(phrases: Sequence[Phrase], *tags: str) -> bool:
    """Tell whether any of the phrases has one of these tags."""
    return any(phrase.has(*tags) for phrase in phrases)


def words_in(phrases: Iterable[Phrase]) -> Words:
    """Return the words that the phrases were made from."""
    return tuple(word for one in phrases for word in one.words if word != END)


def _with_times(phrases: list[Phrase]) -> list[Phrase]:
    """Make a time of "in five", and of "off at 9", but not of "brightness at 9"."""
    numbers = sum(one.has("number") for one in phrases)
    acts = has(phrases, *_ACTS_AT_A_TIME) or numbers > 1
    switches = has(phrases, "on", "off")
    for at in range(1, len(phrases) - 1):
        before, phrase, after = phrases[at - 1 : at + 2]
        if phrase.has("number"):
            is_time = before.has("when") or (acts and before.has("at"))
        else:  # "In 16:9" is a scaling mode, but "on at 16:10" is not.
            is_time = switches and before.has("at") and phrase.words[0].isdigit()
        if is_time and not (phrase.monitors or after.has("percent", "points")):
            phrases[at] = phrase._replace(sense=Sense.of("time"))
    return phrases


def choices_of(monitor: ExposedScreen, topic: Topic) -> list[str]:
    """Return the names that the owner gave to a monitor's presets or options."""
    coordinator = monitor.coordinator
    if topic is Topic.PRESET:
        return coordinator.display.presets.names
    return list(coordinator.choices(CHOICES[topic]).names.values())
