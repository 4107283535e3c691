"""Sentences drawn from Assist's own templates."""

from hassil.expression import (
    Alternative,
    ListReference,
    Permutation,
    RuleReference,
    TextChunk,
)
from hassil.intents import Intents, RangeSlotList, TextSlotList, WildcardSlotList
from hassil.numbers import get_rbnf_engine
from hassil.recognize import recognize_all
from home_assistant_intents import get_intents


class Templates:
    """One language of `home_assistant_intents`."""

    def __init__(self, language):
        self.language = language
        self._intents = Intents.from_dict(get_intents(language))

    def draw(self, intent, slots, domain, name, chance):
        """Yield a sentence and its values for each template with just these slots."""
        found = self._intents.intents.get(intent)
        for block in found.data if found else ():
            self._enter(block)
            for sentence in block.sentences:
                used = sentence.expression.list_references(self._rules)
                if {one.slot_name for one in used} != slots:
                    continue
                text = self._text(sentence, name, chance)
                results = self._recognize(text, name, domain)
                # Some templates can make what Assist takes for something else.
                if {one.intent.name for one in results} == {intent}:
                    values = {k: v.value for k, v in results[0].entities.items()}
                    yield text, values | {k: -abs(values[k]) for k in self._negative}

    def draw_all(self, names, chance):
        """Yield a sentence or two from each block of templates, of every intent."""
        for intent in self._intents.intents.values():
            for block in intent.data:
                self._enter(block)
                for sentence in block.sentences[:2]:
                    yield self._text(sentence, chance.choice(names), chance)

    def _enter(self, block):
        self._rules = {**self._intents.expansion_rules, **block.expansion_rules}
        self._lists = {**self._intents.slot_lists, **block.slot_lists}

    def _text(self, sentence, name, chance):
        self._negative = set()  # Assist drops the minus of a step down.
        return " ".join(self._walk(sentence.expression, name, chance).split())

    def fits(self, text, name, domain):
        """Return the intents that Assist would find, for a thing of that name."""
        return {one.intent.name for one in self._recognize(text, name, domain)}

    def _recognize(self, text, name, domain):
        names = TextSlotList.from_tuples([(name, name, {"domain": domain})])
        nothing = TextSlotList.from_strings([])
        lists = {"name": names, "area": nothing, "floor": nothing}
        results = recognize_all(text, self._intents, lists, language=self.language)
        return [one for one in results if "name" in one.entities]

    def _walk(self, part, name, chance):
        if isinstance(part, TextChunk):
            return part.original_text
        if isinstance(part, RuleReference):
            rule = self._rules[part.rule_name].expression
            return self._walk(rule, name, chance)
        if isinstance(part, ListReference):
            return self._fill(part, name, chance)
        items = part.items
        if isinstance(part, Alternative):
            items = [chance.choice(items)]
        elif isinstance(part, Permutation):
            items = chance.sample(items, len(items))
        return "".join(self._walk(item, name, chance) for item in items)

    def _fill(self, reference, name, chance):
        choices = self._lists.get(reference.list_name)
        if choices is None or isinstance(choices, WildcardSlotList):
            return name
        if not isinstance(choices, RangeSlotList):
            value = chance.choice(choices.values)
            return self._walk(value.text_in, name, chance)
        number = chance.randint(max(choices.start, 1), choices.stop)
        if (choices.multiplier or 1) < 0:
            self._negative.add(reference.slot_name)
        try:
            words = get_rbnf_engine(self.language).format_number(number).text
        except ValueError:
            words = str(number)
        return chance.choice([str(number), words])
