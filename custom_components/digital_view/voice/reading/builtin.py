"""Assist's own sentences for a light's brightness, in all its languages.

Loading blocks. Each language becomes one pattern, since hassil's matcher would take
too long for all of them, and reads its number words from disk as it goes.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import islice, permutations
import re
from typing import Any, NamedTuple

from hassil.expression import (
    Alternative,
    Expression,
    Group,
    ListReference,
    Permutation,
    RuleReference,
    TextChunk,
)
from hassil.intents import IntentData, Intents, RangeSlotList, TextSlotList
from hassil.sample import sample_expression
from home_assistant_intents import get_intents

from ..language import number_words
from ..text import Words, joined, longest_at, number_of, words_of

_INTENT = "HassLightSet"
_ERRORS = ("no_intent", "handle_error", "feature_not_supported", "duplicate_entities")
# In a pattern, one of these stands for the name, and one for each list of levels.
_NAME = "\ue000"
_FIRST_LIST = 0xE001
_TRIED = 2  # Places of a name or a level. It keeps a sentence of repeats quick.
_NEVER = "(?!)"
_DIGITS = re.compile(r"[+-]?\d+(?:[.,]\d+)?")


class _Levels(NamedTuple):
    mark: str
    words: Mapping[str, float]
    takes_digits: bool


@dataclass(frozen=True, slots=True)
class Builtin:
    """What Assist has for one language."""

    code: str
    pattern: re.Pattern[str]
    levels: tuple[_Levels, ...]
    skip_words: frozenset[str]
    responses: Mapping[str, str]  # Templates: "done", and its errors.

    def level(self, words: Words, name: str) -> float | None:
        """Return the percent, if these words set the brightness of that name."""
        for text in dict.fromkeys((joined(words), joined(self._unskipped(words)))):
            # "Plotter 25" does not have the name "Plotter 2" in it.
            edge = r"(?![.,]?\d)" if name[-1].isdigit() else ""
            for named in _marked(text, re.escape(name) + edge, _NAME):
                for marked, percent in self._with_level(named):
                    if self.pattern.fullmatch(marked.replace(" ", "")):
                        return percent
        return None

    def _with_level(self, text: str) -> Iterator[tuple[str, float]]:
        for mark, words, takes_digits in self.levels:
            for digits in islice(_DIGITS.finditer(text), _TRIED * takes_digits):
                if (percent := number_of(digits[0])) is not None:
                    yield text[: digits.start()] + mark + text[digits.end() :], percent
            for word in (word for word in words if word in text):
                for marked in _marked(text, re.escape(word), mark):
                    yield marked, words[word]

    def _unskipped(self, words: Words) -> list[str]:
        kept, at = [], 0
        while at < len(words):
            if not (skipped := longest_at(words, at, self.skip_words)):
                kept.append(words[at])
            at += skipped or 1
        return kept


def _marked(text: str, pattern: str, mark: str) -> Iterator[str]:
    for found in islice(re.finditer(pattern, text), _TRIED):
        yield text[: found.start()] + mark + text[found.end() :]


@cache
def load_builtin(code: str) -> Builtin:
    """Read one of Assist's languages, once."""
    data: dict[str, Any] = get_intents(code) or {}
    blocks = data["intents"].get(_INTENT, {"data": []})
    intents = Intents.from_dict({**data, "intents": {_INTENT: blocks}})
    writer = _PatternWriter(intents)
    responses = data.get("responses", {})
    replies = responses.get("intents", {}).get(_INTENT, {})
    said = {key: responses.get("errors", {}).get(key, "") for key in _ERRORS}
    patterns = []
    for block in intents.intents[_INTENT].data:
        if found := writer.of_block(block):
            patterns += found
            said.setdefault("done", replies.get(block.response or "default", ""))
    return Builtin(
        code,
        re.compile("|".join(patterns) or _NEVER),
        tuple(writer.levels.values()),
        frozenset(joined(words_of(word)) for word in intents.skip_words),
        said,
    )


class _PatternWriter:
    """Turns templates into patterns for joined words."""

    def __init__(self, intents: Intents) -> None:
        self.levels: dict[str, _Levels] = {}
        self._intents = intents
        self._rules = intents.expansion_rules
        self._lists = intents.slot_lists

    def of_block(self, block: IntentData) -> list[str]:
        self._rules = {**self._intents.expansion_rules, **block.expansion_rules}
        self._lists = {**self._intents.slot_lists, **block.slot_lists}
        return [
            self._of(expression)
            for expression in (sentence.expression for sentence in block.sentences)
            if isinstance(expression, Group)
            and {"name", "brightness"}
            <= {one.slot_name for one in expression.list_references(self._rules)}
        ]

    def _of(self, expression: Expression) -> str:
        if isinstance(expression, TextChunk):
            return re.escape("".join(words_of(expression.text)))
        if isinstance(expression, RuleReference):
            return self._of(self._rules[expression.rule_name].expression)
        if isinstance(expression, ListReference):
            return self._of_list(expression)
        assert isinstance(expression, Group)
        parts = [self._of(item) for item in expression.items]
        if isinstance(expression, Permutation):
            parts = ["".join(order) for order in permutations(parts)]
        elif not isinstance(expression, Alternative):
            return "".join(parts)
        return f"(?:{'|'.join(dict.fromkeys(parts))})"

    def _of_list(self, reference: ListReference) -> str:
        if reference.slot_name != "brightness":
            return _NAME if reference.slot_name == "name" else _NEVER
        if (name := reference.list_name) not in self.levels:
            mark, values = chr(_FIRST_LIST + len(self.levels)), self._lists.get(name)
            words: dict[str, float] = {}
            if isinstance(values, TextSlotList):
                for value in reversed(values.values):  # The first one counts.
                    texts = sample_expression(value.text_in, None, self._rules)
                    words |= {joined(words_of(t)): value.value_out for t in texts}
            else:
                words |= number_words(self._intents.language)
            self.levels[name] = _Levels(mark, words, isinstance(values, RangeSlotList))
        return self.levels[name].mark
