"""What a command says about itself, beyond its bytes."""

from enum import Enum, auto


class Pace(Enum):
    """How often a value is worth reading, as a number of polling rounds."""

    EVERYDAY = 1
    PICTURE = 2
    SLOW = 12


class Tier(Enum):
    """Who needs something, which decides where it is offered."""

    MAIN = auto()  # A control or read-out for every day.
    EXTRA = auto()  # The same, for the few who ask for it.
    SETUP = auto()  # A setting or a diagnostic.
    EXPERT = auto()  # The same, but rare or risky, so only for those who ask.
    INTERNAL = auto()  # The command is offered only as a part of something else.


class SettingGroup(Enum):
    """The part of a preset that a setting belongs to."""

    PICTURE = "picture"
    BACKLIGHT = "backlight"
    SOUND = "sound"
    INPUT = "input"
    NIGHT_VISION = "night_vision"  # That is a layer, so no setting belongs to it.
    MENU = "menu"  # How the monitor itself behaves. Only a whole backup holds it.
    # The setting can leave a screen dark or locked, so no preset holds it.
    RISKY = "risky"


class Unit(Enum):
    """What a number counts."""

    STEPS = auto()
    PERCENT = auto()
    SECONDS = auto()
    HOURS = auto()
    HERTZ = auto()
    KILOHERTZ = auto()
    CELSIUS = auto()
