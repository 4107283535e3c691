"""What can be asked of a monitor and what it answers, whatever the words."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from ..const import INPUT, SCALING


class Topic(StrEnum):
    """What a request is about. In a language's file, these head its words."""

    LIGHT = auto()
    SOUND = auto()
    POWER = auto()
    INPUT = auto()
    PICTURE = auto()  # What it is showing.
    SIGNAL = auto()  # Whether it is showing anything.
    SCALING = auto()
    PRESET = auto()
    NIGHT_VISION = auto()
    AUTOMATIC_DIMMING = auto()
    REASON = auto()


CHOICES = {Topic.INPUT: INPUT, Topic.SCALING: SCALING}


class Verb(Enum):
    """What to do about it."""

    ASK = auto()
    ON = auto()
    OFF = auto()
    RESUME = auto()
    SET = auto()  # To the amount in percent, or to the choice.
    REACH = auto()  # To the amount if that lies its way, or else by the ratio.
    MOVE = auto()  # By the amount in percentage points.
    SCALE = auto()  # By the ratio.
    STEP = auto()  # By the amount in steps, from -3 to 3, or as far as it goes.


@dataclass(frozen=True, slots=True)
class VoiceRequest:
    """One thing to do or to tell."""

    topic: Topic
    verb: Verb
    amount: float = 0
    choice: str = ""
    ratio: float | None = None
    way: int = 0  # 1 if the words asked for more, and -1 for less.
    vague: bool = False  # No word gave the topic, so Assist may know better.


class SentenceDoubt(StrEnum):
    """Why a sentence is not followed. Each is the key of an answer."""

    UNCLEAR = auto()
    QUESTION = auto()  # One that we cannot answer.
    LATER = auto()
    INPUT_OR_LEVEL = auto()
    PRESET_OR_LEVEL = auto()
    LIGHT_OR_SOUND = auto()
    WHICH = auto()
    ELSEWHERE = auto()


class Label(NamedTuple):
    """A state of an entity, which has a label in each language."""

    path: str  # Below "entity" in the translations.
    key: str


class Answer(NamedTuple):
    """One sentence of a language's answers, and what goes into it."""

    key: str
    values: Mapping[str, str | float | Label] = {}
    failed: bool = False
