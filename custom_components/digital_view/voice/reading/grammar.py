"""What the phrases of a sentence ask for together. Their order hardly matters.

A sentence must leave no doubt. With two topics, two numbers or two directions, it
asks for nothing.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

from ..language import Sense
from ..request import Topic, Verb, VoiceRequest

NUMBERS = ("number", "level", "factor")
MOVES = ("up", "down", "maybe_down", "more", "less")

_SIZES = {"fully": inf, "much": 3, "little": 1}
_USUAL_SIZE = 2

# Words that tell the topic only where no other word does. The first counts.
_HINTS = {
    "maybe_sound": Topic.SOUND,
    "maybe_power": Topic.POWER,
    "maybe_light": Topic.LIGHT,
}
_IMPLIED = {"mute": Topic.SOUND, "standby": Topic.POWER, "wake": Topic.POWER}
# A topic leaves no room for these, whose words can be a part of it.
_INCLUDES = {
    Topic.AUTOMATIC_DIMMING: {Topic.LIGHT},
    Topic.SIGNAL: {Topic.INPUT, Topic.PICTURE},
    Topic.INPUT: {Topic.PICTURE},
    Topic.SCALING: {Topic.PICTURE},
}
_LEVELS = (Topic.LIGHT, Topic.SOUND)
_MODES = (Topic.NIGHT_VISION, Topic.AUTOMATIC_DIMMING)
_EXPLAINED = (None, Topic.LIGHT, Topic.POWER, *_MODES)
_ENDS = ("off", "end")
_NEVER = ("unknown", "other_setting", "time", "and", "condition")


class Said:
    """`senses` has no fillers, but a number keeps the tags of one that follows it."""

    def __init__(self, senses: Sequence[Sense], way_before: int = 0) -> None:
        kept: list[Sense] = []
        # "And" or "but" at the start joins nothing.
        senses = senses[bool(senses[0].tags & {"and", "but"}) :]
        for sense in senses:
            if "percent" in sense.tags:  # "Half a percent" is not half.
                kept = [_as_number(one) for one in kept]
            if "filler" not in sense.tags:
                kept.append(sense)
            elif kept and kept[-1].tags & {*NUMBERS}:
                tags = kept[-1].tags | (sense.tags & {"as", "times"})
                kept[-1] = kept[-1]._replace(tags=tags)
        self.senses = _less_origin(kept)
        self.tags = frozenset[str]().union(*(sense.tags for sense in senses))
        self.choices = {s.value for s in self.senses if "choice" in s.tags}
        self.numbers = self.places(*NUMBERS)
        self.way = self._way(way_before)

    def has(self, *tags: str) -> bool:
        """Tell whether any phrase has one of these tags."""
        return not self.tags.isdisjoint(tags)

    def has_at(self, at: int, *tags: str) -> bool:
        """Tell whether the phrase at a place has one of these tags."""
        within = 0 <= at < len(self.senses)
        return within and not self.senses[at].tags.isdisjoint(tags)

    def places(self, *tags: str) -> list[int]:
        """Return the places of the phrases that have one of these tags."""
        return [at for at in range(len(self.senses)) if self.has_at(at, *tags)]

    @property
    def size(self) -> float:
        """Return how large a step is."""
        return next((n for tag, n in _SIZES.items() if self.has(tag)), _USUAL_SIZE)

    def _way(self, before: int) -> int | None:
        """Return 1 for up, -1 for down, 0 for neither, and None if it is in doubt."""
        ways, lessened = set(), False
        for at in self.places("up", "down", "maybe_down"):
            # "Less bright" is down, but so is "less blinding".
            turned = self.has_at(at - 1, "less") and not self.has_at(at, "complaint")
            if turned or not self.has_at(at, "maybe_down"):
                ways.add(1 if self.has_at(at, "up") != turned else -1)
        dims = -1 if self.has("maybe_down") else 0
        for at in self.places("less"):
            if not self.has_at(at + 1, "up", "down", "maybe_down"):
                lessened = True
                of_something = max(self.places("light", "sound"), default=0) > at
                if (min(ways, default=dims or before) < 0) and not of_something:
                    return None  # "Dim it less"
        if lessened:
            return -1
        if len(ways) > 1 or (dims and 1 in ways and self.has("adjective")):
            return None  # "Dim it, it is bright"
        if ways or dims:
            return min(ways, default=dims)
        if not self.has("more"):
            goes_on = all(one.tags & {*_SIZES} for one in self.senses) and self.senses
            return before if goes_on else 0  # "Another bit"
        # After "dim it", "a bit more" is darker, but "more light" is not.
        return 1 if self.has("light", "sound") else before or 1


def _as_number(sense: Sense) -> Sense:
    return Sense.of("number", sense.value / 100) if "fraction" in sense.tags else sense


def _less_origin(senses: list[Sense]) -> list[Sense]:
    """Leave out the first half of "from HDMI 1 to HDMI 2"."""
    values = [at for at, s in enumerate(senses) if at and s.tags & {*NUMBERS, "choice"}]
    if len(values) != 2:
        return senses
    first, second = values
    if "from" in senses[first - 1].tags and "to" in senses[second - 1].tags:
        return senses[: first - 1] + senses[first + 1 :]
    return senses


def request_of(
    senses: Sequence[Sense], before: VoiceRequest | None = None
) -> VoiceRequest | None:
    """Return what is asked of the monitor, perhaps after another request, if clear."""
    said = Said(senses, before.way if before else 0)
    topics = _topics(said)
    # "Tell me if" has no condition in it, and "has it no picture" no denial.
    asks = said.has_at(0, "ask") and not said.has_at(0, "if")
    never = _NEVER if asks else (*_NEVER, "if", "not")
    if max(len(topics), len(said.choices), len(said.numbers)) > 1 or said.has(*never):
        return None
    topic = next(iter(topics), None)
    # "It is really too bright" is a request.
    copulas = said.places("state") if said.has("complaint") else []
    if any(not (at and at in copulas) for at in said.places("ask")):
        return _question(said, topic)
    if said.way is None:
        return None
    if before and not topic:
        topic = _same_topic(said, before)
    return _RULES.get(topic, _question)(said, topic) if topic else _without_topic(said)


def _topics(said: Said) -> set[Topic]:
    topics = {topic for topic in Topic if said.has(topic)}
    topics |= {topic for topic, _ in said.choices}
    topics |= {topic for tag, topic in _IMPLIED.items() if said.has(tag)}
    if said.has("automatic") and topics <= {Topic.LIGHT}:
        topics.add(Topic.AUTOMATIC_DIMMING)
    topics = topics.difference(*(_INCLUDES.get(topic, ()) for topic in topics))
    return topics or set([t for hint, t in _HINTS.items() if said.has(hint)][:1])


def _same_topic(said: Said, before: VoiceRequest) -> Topic | None:
    """Return the topic that "a bit more" or "turn it off" goes on with."""
    if said.numbers or said.way:
        return before.topic if before.topic in _LEVELS else None
    switched = before.topic in _MODES or before.verb in (Verb.ON, Verb.OFF)
    return before.topic if switched and said.has("on", *_ENDS) else None


def _question(said: Said, topic: Topic | None) -> VoiceRequest:
    if said.has("why") and topic in _EXPLAINED:
        topic = Topic.REASON
    elif topic is None:
        hints = {"image": Topic.SIGNAL, "show": Topic.PICTURE}
        topic = next((t for hint, t in hints.items() if said.has(hint)), Topic.POWER)
    whether = topic is Topic.POWER and said.has("state") and not said.has("not")
    asked = _power(said, topic) if whether else None
    return VoiceRequest(topic, Verb.ASK, choice=asked.verb.name if asked else "")


def _without_topic(said: Said) -> VoiceRequest | None:
    if said.has("show", "image") and not said.numbers:
        return None
    if said.has(*MOVES):
        # For Assist, "turn it down" is the volume.
        topic, is_level = Topic.SOUND, not said.has("on", *_ENDS)
    elif said.numbers:
        # Not a name such as "Plotter 3".
        to = said.has_at(said.numbers[0] - 1, "to", "on")
        topic, is_level = Topic.LIGHT, to or said.has("percent", "level")
    else:
        topic, is_level = Topic.LIGHT, said.has("fully") and not said.has("on", *_ENDS)
    if is_level and (request := _amount(said, topic)):
        return replace(request, vague=True)
    return None if said.has("down", "more", "less") else _power(said, Topic.POWER)


def _leaves(said: Said, mode: str) -> bool:
    """Tell whether a mode is to end: "out of standby", "from mute", "mute off"."""
    left = any(said.has_at(at - 1, "leaving") for at in said.places(mode, "automatic"))
    return left or said.has(*_ENDS, "away")


def _power(said: Said, topic: Topic) -> VoiceRequest | None:
    if said.numbers or said.has("little", "much"):
        return None
    if said.has("standby"):
        into = said.has_at(said.places("standby")[0] - 1, "to")
        leaves = (_leaves(said, "standby") or said.has("up")) and not into
        return VoiceRequest(topic, Verb.ON if leaves or said.has("wake") else Verb.OFF)
    if said.has("off", "down"):
        return None if said.has("wake") else VoiceRequest(topic, Verb.OFF)
    wakes = said.has("on", "wake") or (said.has("up") and said.has("maybe_power"))
    return (
        VoiceRequest(topic, Verb.ON) if wakes and not said.has("end", "away") else None
    )


def _amount(said: Said, topic: Topic) -> VoiceRequest | None:
    """Read a sentence on light or sound."""
    ends, way = said.has(*_ENDS), said.way or 0
    if said.has("mute") and (_leaves(said, "mute") or way > 0):
        return None if said.numbers else VoiceRequest(topic, Verb.ON)
    if said.has("away") and not (ends or said.has("mute")):
        # "No more sound" asks for silence, but "no sound" may be a complaint.
        return VoiceRequest(topic, Verb.OFF if said.has("more") else Verb.ASK)
    if ends and way and not said.has("particle"):
        return None  # "Stop making it darker"
    if said.numbers:
        return None if said.has("mute") else _number(said, topic, said.numbers[0])
    if ends or said.has("mute"):
        if not (said.has("little", "much") or (ends and way)):
            return VoiceRequest(topic, Verb.OFF)
        way = way or -1  # "Cut it a bit"
    elif said.has("fully") and not said.has("on"):
        way = way or 1
    if way:
        return VoiceRequest(topic, Verb.STEP, said.size * way, way=way)
    return VoiceRequest(topic, Verb.ON if said.has("on") else Verb.ASK)


def _number(said: Said, topic: Topic, at: int) -> VoiceRequest | None:
    tags, value = said.senses[at]
    by, way = said.has_at(at - 1, "by"), said.way or 0
    if tags & {"factor", "times"} or said.has("divide"):
        lessens = way < 0 or said.has("divide")  # "Twice as dark"
        return _by_ratio(topic, 1 / value if lessens and value > 1 else value)
    if "fraction" in tags and said.has("current") and not (way and by):
        return _by_ratio(topic, value / 100)  # "A quarter of its current brightness"
    adjective = at + 1 + said.has_at(at + 1, "as")
    if said.has_at(adjective, "up", "down") and said.has_at(adjective - 1, "as"):
        return _by_ratio(topic, value / 100) if way > 0 else None  # "Half as bright"
    to = said.has_at(at - 1, "to", "at") and not (by and way)
    if said.has(*_ENDS) and not way:  # "Take 10 percent off"
        takes = not to and ("fraction" in tags or said.has_at(at + 1, "percent"))
        return _by_amount(said, topic, at, -1) if takes else None
    if not way:
        return None if by and not to else VoiceRequest(topic, Verb.SET, value)
    is_goal = to or ("level" in tags and "fraction" not in tags)
    return (_toward if is_goal else _by_amount)(said, topic, at, way)


def _by_amount(said: Said, topic: Topic, at: int, way: int) -> VoiceRequest | None:
    """Read "down by 30", "30 percent darker" or "down a quarter"."""
    tags, value = said.senses[at]
    percent = said.has_at(at + 1, "percent")
    half = "fraction" in tags and value == 50 and not said.has_at(at - 1, "by")
    if half and way > 0 and said.has_at(at + 1, "up"):
        return None  # "Half bright"
    # The eye sees ratios, so a percent of light is one. Assist's volume is in points.
    of_light = percent and topic is Topic.LIGHT and not said.has("points")
    if "fraction" in tags or of_light:
        return _by_ratio(topic, 1 + way * value / 100)
    if said.has_at(at - 1, "target", "leaving") and not said.has("percent", "points"):
        return None  # A name such as "Plotter 3", or a time.
    return VoiceRequest(topic, Verb.MOVE, value * way, way=way)


def _by_ratio(topic: Topic, ratio: float) -> VoiceRequest:
    return VoiceRequest(
        topic, Verb.SCALE, ratio=max(ratio, 0), way=1 if ratio > 1 else -1
    )


def _toward(said: Said, topic: Topic, at: int, way: int) -> VoiceRequest:
    """Read "down to 30", which must not go up."""
    tags, value = said.senses[at]
    if "level" in tags and way < 0 and value == 100:
        return VoiceRequest(topic, Verb.STEP, -inf, way=way)  # "Dim it to the max"
    if "number" in tags and not said.has("up", "down", "more", "less"):
        return VoiceRequest(topic, Verb.SET, value, way=way)  # "Dim" also means "set".
    ratio = value / 100 if "fraction" in tags and way < 0 else None
    return VoiceRequest(topic, Verb.REACH, value, ratio=ratio, way=way)


def _choice(said: Said, topic: Topic) -> VoiceRequest | None:
    if said.has(*_ENDS, "away", "down", "less", "percent", "level", "factor"):
        return None
    values = said.places("choice", "number")
    if not values:
        return None if said.has("to", "on") else VoiceRequest(topic, Verb.ASK)
    tags, value = said.senses[at := values[0]]
    # "Switch from HDMI 1", and "HDMI to" where "HDMI two" was said.
    dangles = said.has_at(at + 1, "to") and at + 2 == len(said.senses)
    if dangles or said.has_at(at - 1, "leaving") or (said.numbers and said.choices):
        return None
    if "choice" in tags:
        return VoiceRequest(topic, Verb.SET, choice=value[1])
    return (
        None if said.has("up") else VoiceRequest(topic, Verb.SET, choice=f"{value:g}")
    )


def _mode(said: Said, topic: Topic) -> VoiceRequest | None:
    # "Heb ... auf" ends a mode.
    if said.numbers or said.has("less", "down") or said.has_at(0, "up"):
        return None
    if _leaves(said, topic):
        return VoiceRequest(topic, Verb.OFF)
    if said.has(*MOVES) and not said.has("automatic", "show"):
        return None
    resumes = said.has("resume") and topic is Topic.AUTOMATIC_DIMMING
    return VoiceRequest(topic, Verb.RESUME if resumes else Verb.ON)


_RULES: dict[Topic, Callable[[Said, Topic], VoiceRequest | None]] = {
    Topic.LIGHT: _amount,
    Topic.SOUND: _amount,
    Topic.POWER: _power,
    Topic.INPUT: _choice,
    Topic.SCALING: _choice,
    Topic.PRESET: _choice,
    Topic.NIGHT_VISION: _mode,
    Topic.AUTOMATIC_DIMMING: _mode,
}
