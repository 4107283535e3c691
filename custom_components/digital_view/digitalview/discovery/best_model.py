"""Which model a board is, going by its answers."""

from ..protocol import commands as c
from ..protocol.models import (
    CLASSIC,
    CPX2,
    HM,
    MODELS,
    MPC,
    OTHER_MAKER,
    PERCENT,
    Model,
)
from ..spelling import fold
from .profile import Profile

# Commands that only one family's manuals have.
CLASSIC_ONLY = frozenset({"wide_mode", "sizing"})
CPX2_ONLY = frozenset({"red_offset"})
PERCENT_ONLY = frozenset({"light_sensor", "minimum_backlight"})

# How the answers to MAN and TYP begin (P).
_NAMES = {
    c.MAKER.key: {"jhd": HM, "hatteland": HM, "marinepc": MPC, "aydin": MPC},
    c.TYPE.key: {"jh": HM, "mpcmi19": MPC, "omegamfp19": MPC},
}


def named_model(profile: Profile) -> Model | None:
    """Return the model that a board's identity names, if it names one."""
    identity = profile.identity
    for key, names in _NAMES.items():
        given = fold(identity.get(key, ""))
        if model := next((m for n, m in names.items() if given.startswith(n)), None):
            return model
    if identity.get(c.MAKER.key):
        return OTHER_MAKER
    number = identity.get(c.BOARD_NUMBER.key)
    for model in MODELS.values():
        if number and model.board_number == number:
            return model
    # Versions of the form VV.YY.ZZ came with the 00-64 ranges (I).
    return PERCENT if identity.get(c.FIRMWARE.key, "").count(".") == 2 else None


def is_guess(profile: Profile) -> bool:
    """Tell whether `best_model` has only clues to go by, which nobody confirmed."""
    if profile.checked.verdicts.get("model") == "confirmed":
        return False
    return named_model(profile) in (None, PERCENT, OTHER_MAKER)


def best_model(profile: Profile, baud: int | None) -> Model:
    """Return the model that fits a board's answers best."""
    has, brightness = profile.commands, profile.ranges.get(c.BRIGHTNESS.key)
    classic = bool(has & CLASSIC_ONLY)
    clues = (
        # An envelope that names no maker could be anybody's.
        (profile.address is not None and not classic, OTHER_MAKER),
        (brightness == CPX2.ranges[c.BRIGHTNESS.key], CPX2),
        (brightness == PERCENT.ranges[c.BRIGHTNESS.key], PERCENT),
        (c.BACKLIGHT_12_BIT.key in has, PERCENT),
        (bool(has & PERCENT_ONLY) and not classic, PERCENT),
        # The plain boards known to run at 9600 baud are all recent ones (I).
        (baud == 9600 and not classic, PERCENT),
    )
    return named_model(profile) or next((m for fits, m in clues if fits), CLASSIC)
