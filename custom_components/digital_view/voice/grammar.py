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
    "maybe_light": Topic.LIGHT,
}
_NUMBERS = {"number", "level"}
_ENDS = {"off", "end"}
_LEAVES = {*_ENDS, "away"}  # A mode: mute, standby, night vision.
_MOVES = {"up", "down", "maybe_down", "more", "less"}
_NEVER = {"unknown", "other_setting", "time", "and"}


class _Said:
    """A sentence, less its monitor's name and its fillers."""

    def __init__(self, senses: Sequence[Sense]) -> None:
        self.senses = _less_origin([s for s in senses if "filler" not in s.tags])
        self.tags = frozenset[str]().union(*(sense.tags for sense in self.senses))
        self.choices = {s.value for s in self.senses if "choice" in s.tags}
        self.numbers = [at for at, s in enumerate(self.senses) if s.tags & _NUMBERS]

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def has_at(self, at: int, *tags: str) -> bool:
        within = 0 <= at < len(self.senses)
        return within and not self.senses[at].tags.isdisjoint(tags)

    @property
    def direction(self) -> int:
        """Return 1 for up, -1 for down, and 0 for neither."""
        if not self.has(*_MOVES):
            return 0
        down = self.has("down") or (self.has("maybe_down") and not self.has("up"))
        return (-1 if down else 1) * (-1 if self.has("less") else 1)

    @property
    def size(self) -> float:
        """Return how large a step is."""
        return next((n for tag, n in _SIZES.items() if self.has(tag)), _USUAL_SIZE)


def _less_origin(senses: list[Sense]) -> list[Sense]:
    """Leave out the first half of "from HDMI 1 to HDMI 2"."""
    values = [
        at for at, s in enumerate(senses) if at and s.tags & {*_NUMBERS, "choice"}
    ]
    if len(values) != 2:
        return senses
    first, second = values
    if "from" in senses[first - 1].tags and "to" in senses[second - 1].tags:
        return senses[: first - 1] + senses[first + 1 :]
    return senses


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
        or said.has(*_NEVER)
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
    if said.numbers or said.has("little", "much"):
        return None
    if said.has("standby"):
        at = next(at for at, s in enumerate(said.senses) if "standby" in s.tags)
        leaves = said.has(*_LEAVES, "up") and not said.has_at(at - 1, "to")
        return Request(topic, Verb.ON if leaves or said.has("wake") else Verb.OFF)
    if said.has("off", "down"):
        return None if said.has("wake") else Request(topic, Verb.OFF)
    wakes = said.has("on", "up", "wake") and not said.has("end")
    return Request(topic, Verb.ON) if wakes else None


def _amount(said: _Said, topic: Topic) -> Request | None:
    """Read a sentence on light or sound."""
    ends, direction = said.has(*_ENDS), said.direction
    if said.has("mute") and said.has(*_LEAVES, "up"):
        return None if said.numbers else Request(topic, Verb.ON)
    if ends and direction and not said.has("particle"):
        return None  # "Stop making it darker"
    if said.numbers:
        return None if said.has("mute") else _number(said, topic, said.numbers[0])
    if ends or said.has("mute"):
        if said.has("little", "much") or (ends and direction):  # "Cut it a bit"
            return Request(topic, Verb.STEP, said.size * (direction or -1))
        return Request(topic, Verb.OFF)
    if direction or (said.has("fully") and not said.has("on")):
        return Request(topic, Verb.STEP, said.size * (direction or 1))
    return Request(topic, Verb.ON if said.has("on") else Verb.ASK)


def _number(said: _Said, topic: Topic, at: int) -> Request | None:
    sense, direction = said.senses[at], said.direction
    by, to = said.has_at(at - 1, "by"), said.has_at(at - 1, "to")
    percent = said.has_at(at + 1, "percent")
    if said.has(*_ENDS) and not direction:  # "Take 10 percent off"
        return Request(topic, Verb.MOVE, -sense.value) if percent and not to else None
    if not direction or (to and not by):
        return Request(topic, Verb.SET, sense.value)
    if "level" in sense.tags:
        return None if by else Request(topic, Verb.SET, sense.value)
    # Not "dim it at 7", nor a name such as "Plotter 3".
    if percent or not said.has_at(at - 1, "at", "target"):
        return Request(topic, Verb.MOVE, sense.value * direction)
    return None


def _choice(said: _Said, topic: Topic) -> Request | None:
    if said.numbers or said.has(*_ENDS, "down", "less"):
        return None
    if not said.choices:
        return None if said.has("to", "on") else Request(topic, Verb.ASK)
    at = next(at for at, s in enumerate(said.senses) if "choice" in s.tags)
    # "Switch from HDMI 1", and "HDMI to" where "HDMI two" was said.
    dangles = said.has_at(at + 1, "to") and at + 2 == len(said.senses)
    if dangles or said.has_at(at - 1, "away"):
        return None
    return Request(topic, Verb.SET, choice=said.senses[at].value[1])


def _switch(said: _Said, topic: Topic) -> Request | None:
    if said.numbers or said.has("less") or said.has_at(0, "up"):
        return None
    if said.has(*_LEAVES):
        return Request(topic, Verb.OFF)
    return None if said.has("more") else Request(topic, Verb.ON)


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
