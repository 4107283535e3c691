"""The monitors that can be simulated.

Rows are printed (P) unless marked. Where a manual prints no range, a level takes
its argument's full width, and where it prints no default, one is made up (I).
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from types import MappingProxyType

from . import classic as c
from .rows import Choice, Command, Level, Row


@dataclass(frozen=True, eq=False)
class Model:
    """A command table, and what a board says about itself."""

    baud: int
    rows: tuple[Row, ...]
    _: KW_ONLY
    envelope: frozenset[str] = frozenset()  # Its SCOM commands. None on a plain line.
    addressable: bool = True  # Otherwise it knows the broadcast address alone.
    firmware: str = "0102"  # Made up.
    board_number: str = ""
    maker: str = ""  # Its answers to MAN and TYP, padded with spaces to `name_width`.
    type: str = ""
    name_width: int = 0
    decimal_hours: bool = False
    resolution: tuple[int, int] = (1280, 1024)
    pip_first: bool = False  # The order of the two windows in C9.
    refresh_in_tenths: bool = False


_VERSIONS = (
    Command("firmware", "CB 0", "query"),
    Command("board_number", "CB 1", "query"),
)
_TEMPERATURE = Choice("color_temperature", "B3", "0 1 2 3 4 5", "4")

_HM_20T07: tuple[Row, ...] = (
    *c.KEYS,  # (I)
    Level("volume", "80 a|A"),
    c.MUTE,
    Level("brightness", "81"),
    Level("contrast", "82 a|A"),
    Level("phase", "85", only="pc"),
    Level("clock", "8B", 0, 0xFFFF, 1600, verbs="=+?", width=4, only="pc"),
    c.SCALING,  # (I)
    Choice("orientation", "8E", "0 1 2 3"),
    Choice("input", "98", "1 2 3 4 5", "1", verbs="=+R?"),  # (I) The digits of C9.
    Choice("pip_source", "", "0 2 3 4"),
    Choice("hotkey_2", "A0 2", " ".join("0123456789AB"), "B"),
    Choice("color_temperature", "B3", "0 1 2 3", "2"),
    *c.rgb_levels(0x00, 0x80),
    Command("horizontal_resolution", "B7", "query"),
    Command("gamma_curve", "BF # # 0|1|2 ?", "query"),
    Command("gamma_curve", "BF # # 0|1|2|3 # #", "set"),
    Command("gamma_curve", "BF R|r", "reset"),
    c.ACKNOWLEDGE,  # (I)
    Level("video_mode", "C2", default=0, verbs="="),
    c.AUTO_SETUP,
    c.AVAILABLE,
    c.AUTO_CALIBRATION,
    c.POWER,
    c.INPUT_STATUS,
    *_VERSIONS,
    Level("picture_level_red", "CC 0", default=0x60, verbs=".", kept=True),
    Level("picture_level_green", "CC 1", default=0x70, verbs=".", kept=True),
    Level("picture_level_blue", "CC 2", default=0x80, verbs=".", kept=True),
    Choice("test_pattern", "CD", verbs="="),
    c.FACTORY_RESET,
    Command("save_user_defaults", "D7"),
    Command("load_user_defaults", "D8"),
    # These belong to the envelope, so the controller's defaults miss them (I).
    Level("backlight", "", default=0xFF, kept=True),
    Level("front_knob", "", default=0xFF, kept=True),
    Level("hours_run", "", 0, 298_261, 2, kept=True),
)

_SHARED_BY_1600S: tuple[Row, ...] = (
    *c.KEYS,
    _TEMPERATURE,
    *c.rgb_levels(0x80, 0xFF),
    c.ACKNOWLEDGE,
    c.AVAILABLE,
    *_VERSIONS,
    c.BACKLIGHT,
    c.BACKLIGHT_POWER,
    Command("backlight_status", "E1 S|s", "query"),
    Choice("osd_lock", "F6"),
)

_AVP_1600: tuple[Row, ...] = (
    *_SHARED_BY_1600S,
    Level("volume", "80 a|A"),
    c.FACTORY_RESET,
    # The page with the rest was not found (I).
    c.MUTE,
    Level("brightness", "81"),
    Level("contrast", "82 a|A"),
    Level("saturation", "83", only="video"),
    Level("hue", "84", only="ntsc"),
    Choice("input", "98", "A1 B1 C1 D1 F1", "A1", verbs="=+R?"),
)

_DVS_1600: tuple[Row, ...] = (
    *_SHARED_BY_1600S,
    Level("brightness", "81"),
    Level("contrast", "82 a|A", 0x40, 0xFF),
    Level("saturation", "83", 0x00, 0x7F, 0x40, only="video"),
    replace(c.AUTO_SETUP, only="pc"),
    replace(c.AUTO_CALIBRATION, only="pc"),
    # Printed for a monitor with a related board (I).
    *c.PC_GEOMETRY,
    Choice("input", "98", "A1 F1", "A1", verbs="=+R?"),
)

_SP_1920: tuple[Row, ...] = (
    *c.KEYS,
    Level("volume", "80 a|A", 0, 100, 50),  # The range is (I).
    Command("show_volume_indicator", "80 a|A ="),
    replace(c.MUTE, options="0 1 O"),  # The letter mutes without the symbol.
    *c.rgb_levels(0x00, 0x80),
    *c.SIGNAL_TIMING,
    c.CLOSE_MENU,
    Level("backlight", "E0", 0, 100, 100),
    Command("show_backlight_indicator", "E0 ="),
    Level("backlight_fine", "E0 4C", 0, 0xFFF, 0xFFF, verbs="=?", width=3),
    Choice("backlight_drive", "E5", default="1"),
    # Printed for other boards of the same years (I).
    Level("brightness", "81", 0, 100, 50, verbs="=+R?m"),
    Level("contrast", "82 a|A", 0, 100, 50, verbs="=+R?m"),
    Level("saturation", "83", 0, 100, 50, verbs="=+R?m"),
    c.SCALING,
    Choice("input", "98", "A1 H1 H2 P1 E1", "H1", verbs="=+R?"),
    _TEMPERATURE,
    c.ACKNOWLEDGE,
    c.AVAILABLE,
    c.AVAILABLE_EE,
    c.POWER,
    c.INPUT_STATUS,
    *_VERSIONS,
    Command("revision", "CB 3", "query"),
    c.FACTORY_RESET,
    c.BACKLIGHT_POWER,
    Level("pwm_frequency", "E6", 100, 440, 160, width=3, stride=20),
    c.BACKLIGHT_INVERT,
    Choice("light_sensor", "EE 4A"),
    Level("ambient_light", "EE 4A S|s", verbs=".", kept=True),
    Level("minimum_backlight", "EE 5C", 0, 50, 25),
    Choice("power_up_state", "EE 6B 50", default="1", verbs="=?"),
)

# The SP-1920's table stands in for the rest (I).
_SVX_4096 = c.amended(
    tuple(row for row in _SP_1920 if row.name != "backlight_fine"),
    Choice("input", "98", "A1 F1 H1 H2 H3 P1", "H1", verbs="=+R?"),
    Choice("audio_source", "80 P", "0 1 2 3 A"),
    Level("pip_transparency", "ED", 0x00, 0x0A, 0x00),
    # Printed for the SGX-1920L.
    Choice("single_color", "E2", "0 1 2 3 4 5 6"),
    Choice("remote_lock", "EE 48"),
)

_MPC_MI19 = c.amended(
    tuple(row for row in c.MARINE_PC if not row.name.startswith("backlight")),
    Choice("input", "98", "A1 B1 B2 F1", "A1", verbs="=+R?"),
    Level("backlight", "", default=0xFF, kept=True),
    Level("hours_run", "", 0, 99_999, 227, kept=True),
    Level("temperature", "", -999, 999, 425, kept=True),  # In tenths.
)

MODELS: Mapping[str, Model] = MappingProxyType(
    {
        "generic_classic": Model(2400, c.CLASSIC),  # The rate is (I).
        "cpx2_173": Model(2400, c.CPX2),
        "hm_20t07": Model(
            9600,
            _HM_20T07,
            envelope=frozenset({"MCC", "BRT", "POT", "MAN", "VER", "TYP", "ETC"}),
            board_number="1234",  # Made up, in the printed width.
            maker="JHD",
            type="JH20T03",
            resolution=(1600, 1200),
            pip_first=True,
        ),
        "avp_1600": Model(2400, _AVP_1600, board_number="41722"),
        "sp_1920_dual_hdmi": Model(
            9600,
            _SP_1920,
            firmware="V1.02.03",
            board_number="41776",  # (I)
            resolution=(1920, 1080),
        ),
        "dvs_1600": Model(2400, _DVS_1600, board_number="41700"),  # Made up.
        "svx_4096": Model(
            9600,  # (I)
            _SVX_4096,
            firmware="V1.02.03",
            board_number="41759",
            resolution=(3840, 2160),
        ),
        "mpc_mi19": Model(
            9600,  # (I)
            _MPC_MI19,
            envelope=frozenset({"MCC", "BRT", "MAN", "TYP", "ETC", "SNB", "TMP"}),
            addressable=False,
            maker="Aydin Displays",
            type="Omega MFP19",
            name_width=15,
            decimal_hours=True,
            refresh_in_tenths=True,
        ),
        # Its controller, in an envelope that has no commands of its own.
        "marine_pc": Model(
            9600,  # (I)
            c.MARINE_PC,
            envelope=frozenset({"MCC"}),
            addressable=False,
            refresh_in_tenths=True,
        ),
    }
)
