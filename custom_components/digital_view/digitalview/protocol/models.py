"""What each model adds to the commands: ranges, labels, and what cannot be asked.

Which commands a monitor has is the board's to say. See docs/monitors.md for
which of these figures are printed (P) and which are inferred (I).
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace

from . import commands as c
from .commands import codes
from .grammar import Choice, Command, Level, Range


@dataclass(frozen=True)
class Model:
    """One board, or a family of boards with the same tables."""

    key: str
    name: str
    _: KW_ONLY
    maker: str = "Digital View"
    board_number: str | None = None
    ranges: Mapping[str, Range] = field(default_factory=dict)
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    inputs: str  # The input codes to offer.
    # Commands that cannot be tried safely, and that its manual has.
    lists: str
    has_limits: str = ""  # Levels with "m" and "n".
    has_sources: str = ""  # Levels with "i" and "o".

    def adapt(self, command: Command) -> Command | None:
        """Return the command as this model has it, or None if we cannot say how."""
        if isinstance(command, Level) and command.key in self.ranges:
            return replace(command, range=self.ranges[command.key])
        if command in (c.INPUT, c.PIP_SOURCE) and isinstance(command, Choice):
            return replace(command, usual=tuple(self.inputs.split()))
        if isinstance(command, Choice) and not command.labels:
            labels = self.labels.get(command.key)
            return replace(command, labels=labels) if labels else None
        return command


def _each(keys: str, low: int, high: int) -> dict[str, Range]:
    return dict.fromkeys(keys.split(), Range(low, high))


_RGB = "red_level green_level blue_level"
_KEYS = "menu up down left right"
_PER_SOURCE = " ".join(level.key for level in c.PER_SOURCE)

_CLASSIC_RANGES = {
    "volume": Range(0x00, 0x1E),
    "brightness": Range(0x4E, 0xB2),
    "contrast": Range(0x1C, 0xE4),
    "saturation": Range(0x01, 0xFF),
    "hue": Range(0x53, 0x9F),
    "sharpness": Range(-15, 15),
    **_each(_RGB, 0x9C, 0xFF),
}
_PERCENT_RANGES = {
    **_each("volume brightness contrast saturation backlight_8_bit", 0x00, 0x64),
    "pwm_frequency": Range(100, 440),
}

# The same digit is another colour temperature, or gamma, on another board.
_COOL_FIRST = codes("9500k 8000k 6500k 5000k user")
_WARM_FIRST = {"color_temperature": codes("user 4200k 5000k 6500k 7500k 9300k")}

CLASSIC = Model(
    "generic_classic",
    "Classic controller",
    ranges=_CLASSIC_RANGES,
    labels={"color_temperature": _COOL_FIRST, "gamma": codes("1_0 1_6 2_2")},
    inputs="A1 B1 B2 C1 C2 D1 D2 E1 E2 F1 G1",
    lists=f"{_KEYS} close_menu auto_setup auto_calibration freeze factory_reset",
)
PERCENT = Model(
    "generic_percent",
    "Controller with 00-64 ranges",
    ranges=_PERCENT_RANGES,
    labels=_WARM_FIRST,
    inputs="A1 E1 F1 H1 H2 H3 P1",
    lists=f"{_KEYS} close_menu factory_reset",
    has_limits="brightness contrast saturation",
)
CPX2 = Model(
    "cpx2_173",
    "CPX2-173",
    maker="Chassis Plans",
    ranges=_CLASSIC_RANGES,
    labels={
        "color_temperature": _COOL_FIRST,
        "gamma": codes(
            "1_0 1_6 2_2 user 1_7 1_8 1_9 2_0 2_1 2_3 2_4 2_5 2_6"
            " 0_6 0_7 0_8 0_9 1_1 1_2 1_3 1_4 1_5"
        ),
    },
    inputs=CLASSIC.inputs,
    lists=f"{_KEYS} toggle_osd_lock auto_setup auto_calibration freeze swap_pip"
    " text text_horizontal_position text_vertical_position",
    has_limits=_PER_SOURCE,
    has_sources=_PER_SOURCE,
)
HM = Model(
    "hm_20t07",
    "HM 20T07",
    maker="Hatteland Display",
    labels={"color_temperature": codes("9500k 8000k 6500k 5000k")},
    inputs="A1 B1 C1 D1 F1",
    lists="auto_setup auto_calibration test_pattern factory_reset"
    " save_user_defaults load_user_defaults",
)
_AVP = Model(
    "avp_1600",
    "AVP-1600",
    board_number="41722",
    ranges=_each(_RGB, 0x80, 0xFF),
    labels=_WARM_FIRST,
    inputs="A1 B1 C1 D1 F1",
    lists=f"{_KEYS} osd_lock backlight_status factory_reset",
)
_VGA_BOARD = Model(
    "alr_1920",
    "ALR-1920",
    board_number="41727",
    labels=_WARM_FIRST,
    inputs="A1 F1 H1 P1",
    lists=f"{_KEYS} factory_reset",
)

MODELS = {
    model.key: model
    for model in (
        CPX2,
        HM,
        _AVP,
        replace(
            PERCENT,
            key="sp_1920_dual_hdmi",
            name="SP-1920-DUAL-HDMI",
            board_number="41776",  # I, from its part number.
            inputs="A1 E1 H1 H2 P1",
            lists=f"{PERCENT.lists} show_volume_indicator show_backlight_indicator",
        ),
        Model(
            "dvs_1600",
            "DVS-1600",
            ranges={
                "contrast": Range(0x40, 0xFF),
                "saturation": Range(0x00, 0x7F),
                **_AVP.ranges,
            },
            labels=_WARM_FIRST,
            inputs="A1 F1",
            lists=f"{_KEYS} osd_lock backlight_status auto_setup auto_calibration",
        ),
        # Its F6 takes an argument only from firmware V1.80.00, so it is left alone.
        replace(
            _VGA_BOARD,
            key="alr_1400",
            name="ALR-1400",
            board_number="41710",
            inputs="A1 F1",
            lists=f"{_VGA_BOARD.lists} auto_setup auto_calibration",
        ),
        _VGA_BOARD,
        replace(
            _VGA_BOARD,
            key="dd_1920_dual_dvi",
            name="DD-1920-DUAL-DVI",
            board_number="41739",
        ),
        replace(PERCENT, key="svx_4096", name="SVX-4096", board_number="41759"),
        replace(PERCENT, key="dt_1920_hdmi", name="DT-1920-HDMI", board_number="41766"),
        CLASSIC,
        PERCENT,
    )
}
