"""One language's everyday words and answers, from its file. Loading blocks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from hassil.numbers import get_rbnf_engine
from hassil.parse_expression import parse_sentence
from hassil.sample import sample_expression

from homeassistant.util.yaml import load_yaml_dict

from ..digitalview.internal import INPUTS
from .request import Topic
from .text import END, Words, joined, longest_at, words_of

ENGLISH = "en"
FOLDER = Path(__file__).with_name("languages")
_LONGEST_PHRASE = 9  # Words.
_LONGEST_ACRONYM = 4
_NOUNS = {*Topic, "backlight", "level", "percent"}
_UNITS = ("percent", "times", "points")
_WAYS = frozenset({"up", "down"})


class Sense(NamedTuple):
    """What a phrase means: the headings that it stands under, and maybe a value."""

    tags: frozenset[str]
    value: Any = None

    @classmethod
    def of(cls, tags: str, value: Any = None) -> Sense:
        """Make one from a heading such as "light down"."""
        return cls(frozenset(tags.split()), value)


@dataclass(frozen=True, eq=False)
class Language:
    """The words of one language."""

    code: str
    # Unlike names, these keep their spaces: "écran s'il" has no "écrans" in it.
    phrases: Mapping[Words, Sense]
    numbers: Mapping[str, int]
    answers: Mapping[str, str]
    decimal_mark: str
    name_endings: Sequence[str]
    possessive: str  # An ending that a name has only before a topic.
    # The infinitive's endings, where that can close a command.
    infinitive: tuple[str, ...]
    past: str  # A pattern for the ending of a past tense, with its accent.
    compounds: bool  # The language writes two words as one.
    guessed_at: bool  # Assist guesses at a sentence that it has no template for.

    def phrase_at(self, words: Words, at: int) -> Words:
        """Return the longest phrase that starts here. It may be empty."""
        heads = (words[at : at + count] for count in range(_LONGEST_PHRASE, 0, -1))
        return next((head for head in heads if head in self.phrases), ())

    def in_digits(self, words: Words) -> Words:
        """Return words with "thirty five" as "35", but "a bit" as it is."""
        result: list[str] = []
        at = 0
        while at < len(words):
            number = longest_at(words, at, self.numbers)
            phrase = len(self.phrase_at(words, at))
            # "Ein" is a number only in "ein Prozent".
            if number > phrase or (number and self.is_unit(words, at + number)):
                result.append(str(self.numbers[joined(words[at : at + number])]))
                at += number
            else:
                result += words[at : at + (phrase or 1)]
                at += phrase or 1
        return tuple(result)

    def scaling_mode(self, name: str) -> str | None:
        """Return the key of the scaling mode that is called so."""
        sense = self.phrases.get(self.in_digits(words_of(name)))
        topic, key = sense.value if sense and "choice" in sense.tags else (None, None)
        return key if topic is Topic.SCALING else None

    def is_unit(self, words: Words, at: int) -> bool:
        """Tell whether a word starts here that makes an amount of a number."""
        phrase = self.phrase_at(words, at)
        return bool(phrase) and not self.phrases[phrase].tags.isdisjoint(_UNITS)

    @cached_property
    def nouns(self) -> frozenset[str]:
        """Return the words for topics and inputs that no everyday word sounds like."""
        return frozenset(
            words[0]
            for words, (tags, _) in self.phrases.items()
            if len(words) == 1
            and (
                "socket" in tags
                or tags == {Topic.INPUT}
                or (tags <= _NOUNS and len(words[0]) > 5)
            )
        )


@lru_cache(maxsize=2**15)  # Each name of a large home, in each language.
def phrase_of(name: str, language: Language | None) -> str:
    """Return a name as a phrase of a language, or else with its numbers as they are."""
    words = words_of(name)
    return joined(language.in_digits(words) if language else words)


def number_words(code: str) -> dict[str, int]:
    """Return 0 to 100 as Assist takes them in a language, as joined words."""
    try:
        engine = get_rbnf_engine(code)
        return {
            joined(words_of(spelling)): number
            for number in range(100, -1, -1)
            for spelling in engine.format_number(number).text_by_ruleset.values()
        }
    except ValueError:
        return {}  # Assist takes digits alone there.


@cache
def load_language(code: str) -> Language:
    """Read a language's file, once."""
    data = load_yaml_dict(FOLDER / f"{code}.yaml")
    numbers = number_words(code)
    for number, templates in data["numbers"].items():
        numbers |= dict.fromkeys(map(joined, phrases_of(templates)), number)
    modes = data["scaling_modes"].items()
    senses = [
        *_input_senses(data),
        *_complaints(data),
        *((Sense.of("level", n), one) for n, one in data["levels"].items()),
        *((Sense.of("level fraction", n), one) for n, one in data["fractions"].items()),
        *((Sense.of("factor", n), one) for n, one in data["factors"].items()),
        *((Sense.of("choice", (Topic.SCALING, key)), one) for key, one in modes),
        *((Sense.of(tags), one) for tags, one in data["words"].items()),
    ]
    phrases = {phrase: sense for sense, one in senses for phrase in phrases_of(one)}
    phrases = {_as_one_word(one): sense for one, sense in phrases.items()} | phrases
    return Language(
        code,
        {**phrases, (END,): Sense.of("filler")},
        numbers,
        data["answers"],
        data["decimal_mark"],
        data.get("name_endings", ()),
        data.get("possessive", ""),
        tuple(data.get("infinitive", ())),
        data.get("past", "(?!)"),
        data.get("compounds", False),
        data.get("guessed_at", False),
    )


def _complaints(data: Mapping[str, Any]) -> Iterator[tuple[Sense, str]]:
    """Yield "too dark" and "not dark enough" for each adjective."""
    for heading, words in data["words"].items():
        if "adjective" in (tags := frozenset(heading.split())):
            tags, either = tags ^ {"adjective", "complaint"}, words.replace(",", "|")
            yield Sense(tags ^ _WAYS), data["too"].format(f"({either})")
            yield Sense(tags), data.get("not_enough", "").format(f"({either})")


def _input_senses(data: Mapping[str, Any]) -> Iterator[tuple[Sense, str]]:
    word = f"[{data['input_number']}]"
    for key in INPUTS.values():
        kind, _, number = key.rpartition("_")
        names = data["inputs"].get(kind, kind.replace("_", "[ ]")).replace(",", "|")
        if len(kind) <= _LONGEST_ACRONYM:
            names += f"|{' '.join(kind)}"  # "H D M I"
        ordinal = data["ordinals"][int(number) - 1]
        templates = f"({names}) {word} {number}, ({ordinal}) {word} ({names})"
        # "HDMI" alone is the first one.
        alone = f", ({names})" if number == "1" else ""
        yield Sense.of("choice socket", (Topic.INPUT, key)), templates + alone
    inputs = "|".join(map(" ".join, phrases_of(data["words"][Topic.INPUT])))
    for place, ordinal in enumerate(data["ordinals"], 1):
        sense = Sense.of("choice input", (Topic.INPUT, str(place)))
        yield sense, f"({ordinal}) ({inputs})"


def phrases_of(templates: str) -> Iterator[Words]:
    """Yield all that a list such as "dim, tone [down]" stands for."""
    for template in filter(str.strip, templates.split(",")):
        for text in sample_expression(parse_sentence(template.strip()).expression):
            if words := words_of(text):
                yield words + ((END,) if text.rstrip().endswith(END) else ())


def _as_one_word(phrase: Words) -> Words:
    """Return "fullscreen" for "full screen"."""
    return words_of(joined(phrase)) + ((END,) if phrase[-1] == END else ())
