"""What the phrases of a sentence ask for together. Their order hardly matters.

A sentence must leave no doubt. With two topics, two numbers or two directions, it
asks for nothing.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

from .language import Sense
from .request import Request, Topic, Verb

_SIZES = {"fully": inf, "much": 3, "little": 1}
_USUAL_SIZE = 2
# Words that tell the topic only where no other word does. The first counts.
_HINTS = {
    "maybe_sound": Topic.SOUND,
    "maybe_power": Topic.POWER,
}
_NUMBERS = {"number", "level"}
_ENDS = {"off", "end"}
_MOVES = {"up", "down", "more", "less"}


class _Said:
    """A sentence, less its monitor and its fillers."""

    def __init__(self, senses: Sequence[Sense]) -> None:
        self.senses = [sense for sense in senses if "filler" not in sense.tags]
        self.tags = frozenset[str]().union(*(sense.tags for sense in self.senses))
        self.choices = {s.value for s in self.senses if "choice" in s.tags}
        self.numbers = [at for at, s in enumerate(self.senses) if s.tags & _NUMBERS]

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def has_at(self, at: int, tag: str) -> bool:
        return 0 <= at < len(self.senses) and tag in self.senses[at].tags

    @property
    def direction(self) -> int:
        """Return 1 for up, -1 for down, and 0 for neither."""
        if not self.has(*_MOVES):
            return 0
        return (-1 if self.has("down") else 1) * (-1 if self.has("less") else 1)


def request_of(senses: Sequence[Sense]) -> Request | None:
    """Return what is asked of the monitor, or None if that is not clear."""
    said = _Said(senses)
    topics = {topic for topic in Topic if said.has(topic)}
    topics |= {topic for topic, _ in said.choices}
    if said.has("mute"):
        topics.add(Topic.SOUND)
    if said.has("standby", "wake"):
        topics.add(Topic.POWER)
    if said.has("automatic") and topics <= {Topic.LIGHT, Topic.AUTOMATIC_DIMMING}:
        topics = {Topic.AUTOMATIC_DIMMING}
    elif Topic.AUTOMATIC_DIMMING in topics:
        topics.discard(Topic.LIGHT)
    if Topic.SIGNAL in topics:
        topics.discard(Topic.INPUT)
    topics = topics or set([t for hint, t in _HINTS.items() if said.has(hint)][:1])
    if (
        max(len(topics), len(said.choices), len(said.numbers)) > 1
        or said.has("unknown", "other_setting", "time")
        or said.tags >= {"up", "down"}
    ):
        return None
    topic = next(iter(topics), None)
    if said.has("ask"):
        return _question(said, topic)
    return _RULES[topic](said, topic) if topic else _without_topic(said)


def _question(said: _Said, topic: Topic | None) -> Request | None:
    topic = topic or (Topic.INPUT if said.has("show") else None)
    # Assist itself can tell whether it is on.
    return Request(topic, Verb.ASK) if topic not in (None, Topic.POWER) else None


def _without_topic(said: _Said) -> Request | None:
    if said.has(*_MOVES):
        return None  # For Assist, "turn it down" is the volume.
    if said.numbers:
        # Not "turn it on at 7", nor a name such as "Plotter 3".
        to = said.has_at(said.numbers[0] - 1, "to") and not said.has("on")
        is_level = to or said.has("percent", "level")
    else:
        is_level = said.has("fully") and not said.has("on", *_ENDS)
    if is_level and (request := _amount(said, Topic.LIGHT)):
        return replace(request, vague=True)
    return None if said.has("show") else _power(said, Topic.POWER)


def _power(said: _Said, topic: Topic) -> Request | None:
    if said.numbers:
        return None
    if said.has("standby"):
        at = next(at for at, s in enumerate(said.senses) if "standby" in s.tags)
        leaves = said.has("wake") or (
            said.has(*_ENDS) and not said.has_at(at - 1, "to")
        )
        return Request(topic, Verb.ON if leaves else Verb.OFF)
    if said.has("off", "down"):
        return None if said.has("wake") else Request(topic, Verb.OFF)
    wakes = said.has("on", "up", "wake") and not said.has("end")
    return Request(topic, Verb.ON) if wakes else None


def _amount(said: _Said, topic: Topic) -> Request | None:
    """Read a sentence on light or sound."""
    if said.has("mute"):
        verb = Verb.ON if said.has(*_ENDS, "up") else Verb.OFF
        return None if said.numbers else Request(topic, verb)
    if said.numbers:
        return _number(said, topic, said.numbers[0])
    if said.direction or (said.has("fully") and not said.has("on", *_ENDS)):
        size = next((n for tag, n in _SIZES.items() if said.has(tag)), _USUAL_SIZE)
        return Request(topic, Verb.STEP, size * (said.direction or 1))
    if said.has(*_ENDS):
        return Request(topic, Verb.OFF)
    return Request(topic, Verb.ON if said.has("on") else Verb.ASK)


def _number(said: _Said, topic: Topic, at: int) -> Request | None:
    sense, direction = said.senses[at], said.direction
    by = said.has_at(at - 1, "by")
    if said.has(*_ENDS) and not direction:
        return None
    if "level" in sense.tags:
        return None if by and direction else Request(topic, Verb.SET, sense.value)
    if (said.has_at(at - 1, "to") and not by) or not direction:
        return Request(topic, Verb.SET, sense.value)
    if by or said.has_at(at + 1, "percent"):
        return Request(topic, Verb.MOVE, sense.value * direction)
    return None


def _choice(said: _Said, topic: Topic) -> Request | None:
    if said.numbers or said.has(*_ENDS, "down", "less"):
        return None
    if not said.choices:
        return None if said.has("to", "on") else Request(topic, Verb.ASK)
    ((_, choice),) = said.choices
    return Request(topic, Verb.SET, choice=choice)


def _switch(said: _Said, topic: Topic) -> Request | None:
    if said.numbers or said.has("less", "more"):
        return None
    return Request(topic, Verb.OFF if said.has(*_ENDS) else Verb.ON)


_RULES: dict[Topic, Callable[[_Said, Topic], Request | None]] = {
    Topic.LIGHT: _amount,
    Topic.SOUND: _amount,
    Topic.POWER: _power,
    Topic.INPUT: _choice,
    Topic.SCALING: _choice,
    Topic.PRESET: _choice,
    Topic.SIGNAL: _question,
    Topic.NIGHT_VISION: _switch,
    Topic.AUTOMATIC_DIMMING: _switch,
}
