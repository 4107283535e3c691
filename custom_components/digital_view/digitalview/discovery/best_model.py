"""Which model a board is, going by its answers."""

from ..protocol import commands as c
from ..protocol.models import CLASSIC, CPX2, HM, MODELS, PERCENT, Model
from .profile import Profile

_CLASSIC_ONLY = {"wide_mode", "sizing"}


def best_model(profile: Profile, baud: int | None) -> Model:
    """Return the model that fits a board's answers best."""
    number = profile.identity.get(c.BOARD_NUMBER.key)
    by_number = next(
        (m for m in MODELS.values() if number and m.board_number == number), None
    )
    brightness = profile.ranges.get(c.BRIGHTNESS.key)
    clues = (
        (c.MAKER.key in profile.commands, HM),
        (by_number is not None, by_number or CLASSIC),
        (brightness == CPX2.ranges[c.BRIGHTNESS.key], CPX2),
        (brightness == PERCENT.ranges[c.BRIGHTNESS.key], PERCENT),
        (c.BACKLIGHT_12_BIT.key in profile.commands, PERCENT),
        # Versions of the form VV.YY.ZZ came with the 00-64 ranges (I).
        (profile.identity.get(c.FIRMWARE.key, "").count(".") == 2, PERCENT),
        # The plain boards known to run at 9600 baud are all recent ones (I).
        (
            baud == 9600
            and profile.address is None
            and not (profile.commands & _CLASSIC_ONLY),
            PERCENT,
        ),
    )
    return next((model for fits, model in clues if fits), CLASSIC)
