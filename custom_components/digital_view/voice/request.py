"""What can be asked of a monitor, whatever the words."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto


class Topic(StrEnum):
    """What a request is about. In a language's file, these head its words."""

    LIGHT = auto()
    SOUND = auto()
    POWER = auto()
    INPUT = auto()
    SIGNAL = auto()
    SCALING = auto()
    PRESET = auto()
    NIGHT_VISION = auto()
    AUTOMATIC_DIMMING = auto()


class Verb(Enum):
    """What to do about it."""

    ASK = auto()
    ON = auto()
    OFF = auto()
    SET = auto()  # To the amount in percent, or to the choice.
    MOVE = auto()  # By the amount in percent.
    STEP = auto()  # By the amount in steps, from -3 to 3, or as far as it goes.


@dataclass(frozen=True, slots=True)
class Request:
    """One thing to do or to tell."""

    topic: Topic
    verb: Verb
    amount: float = 0
    choice: str = ""
    vague: bool = False  # No word gave the topic, so Assist may know better.
