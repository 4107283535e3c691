"""The command tables of the unnamed classic manual and its relatives.

Rows are printed (P) unless marked. Where a manual prints no range, a level takes
its argument's full width, and where it prints no default, one is made up (I).
"""

from dataclasses import replace

from .rows import Choice, Command, Level, Row

KEYS = (
    Command("menu", "F7", "key"),
    Command("down", "FA", "key"),
    Command("up", "FB", "key"),
    Command("right", "FC", "key"),
    Command("left", "FD", "key"),
)
SIGNAL_TIMING = (
    Command("horizontal_resolution", "B7", "query"),
    Command("vertical_resolution", "B8", "query"),
    Command("horizontal_frequency", "B9", "query"),
    Command("vertical_frequency", "BA", "query"),
)
PC_GEOMETRY = (
    Level("phase", "85", verbs="=+?", only="pc"),
    Level("horizontal_position", "86", 0, 0xFFFF, verbs="=+?", width=4, only="pc"),
    Level("vertical_position", "87", 0, 0xFFFF, verbs="=+?", width=4, only="pc"),
    Level("clock", "8B", 0, 0xFFFF, 1280, verbs="=+?", width=4, only="pc"),
)
MUTE = Choice("mute", "80 m|M", default="1")  # "0" is muted.
SCALING = Choice("scaling_mode", "8C", "0 1 2 3 9 A B C D", "1")
POWER = Choice("power", "C8", default="1", verbs="=?", kept=True)
ACKNOWLEDGE = Choice("acknowledge", "C1", default="1", verbs="=", kept=True)
AVAILABLE = Command("available", "C4 # #", "query")
AVAILABLE_EE = Command("available", "C4 E|e E|e # #", "query")
INPUT_STATUS = Command("input_status", "C9", "query")
AUTO_SETUP = Command("auto_setup", "C3")
AUTO_CALIBRATION = Command("auto_calibration", "C5")
FACTORY_RESET = Command("factory_reset", "CE")
CLOSE_MENU = Command("close_menu", "BD")
BACKLIGHT = Level("backlight", "E0", default=0xFF)
BACKLIGHT_POWER = Choice("backlight_power", "E1", default="1")
BACKLIGHT_INVERT = Choice("backlight_invert", "E7")


def rgb_levels(low: int, default: int) -> tuple[Level, ...]:
    """The three channel levels, which belong to the selected colour temperature."""
    return tuple(
        Level(f"{colour}_level", code, low, 0xFF, default, per=("color_temperature",))
        for colour, code in (("red", "B4"), ("green", "B5"), ("blue", "B6"))
    )


def amended(table: tuple[Row, ...], *rows: Row) -> tuple[Row, ...]:
    """The table with these rows added, in place of any of the same name."""
    names = {row.name for row in rows}
    return (*(row for row in table if row.name not in names), *rows)


_INPUTS = "A1 B1 B2 C1 C2 D1 D2 E1 E2 F1 G1"
_PIP_SIZE = Choice("pip_size", "A6", "00 01 02 03 04", "00")
_PICTURE = (
    Level("brightness", "81", 0x4E, 0xB2),
    Level("contrast", "82 a|A", 0x1C, 0xE4),
    Level("saturation", "83", 0x01, 0xFF, only="video"),
    Level("hue", "84", 0x53, 0x9F, 0x79, only="ntsc"),
)

# Printed for related Chassis Plans monitors. That these boards have them is (I).
_STAND_INS = (
    Choice("osd_transparency", "92", default="1", verbs="=+R?"),  # "0" is on.
    Level("osd_timeout", "93", 0x05, 0x3C, 0x0A, off=0, capped=True),
    Choice("osd_language", "95", "0 8"),
    Choice("input", "98", _INPUTS, "A1", verbs="=+R?"),
    Choice("auto_source_seek", "99"),
    Choice("layout", "9A", "0 1 2 3"),
    Choice("video_system", "9B", "0 1 2 3"),
    Command("video_standard", "9B S|s", "query"),
    Choice("gamma", "9D", " ".join("0123456789ABCDEFGHIJKL")),
    Choice("auto_power_off", "9F"),
    Choice("hotkey_1", "A0 1", "1 2 3 4 5 7 8 9 B D E G H I", "1"),
    Level("run_time", "A1", 0, 0xFFFFF, 0, verbs="=R?", width=5, kept=True),
    Level("pip_brightness", "A2", 0x4E, 0xB2),
    Level("pip_contrast", "A3", 0x1C, 0xE4),
    Level("pip_horizontal_position", "A4", 0, 0x64, 0x55, width=3),
    Level("pip_vertical_position", "A5", 0, 0x64, 0x14, width=3),
    _PIP_SIZE,
    Choice("pip_source", "A7", _INPUTS, "B1"),
    Level("zoom", "A8", 0, 0xFFFF, 0, width=4),
    Level("horizontal_size", "AD", 0, 0xF0, 0, width=3),
    Level("vertical_size", "B0", 0, 0xF0, 0, width=3),
    Level("horizontal_pan", "B1", -0x78, 0x78, 0, width=3),
    Level("vertical_pan", "B2", -0x78, 0x78, 0, width=3),
    Choice("color_temperature", "B3", "0 1 2 3 4", "2"),
    Command("swap_pip", "E3"),
    Choice("backlight_drive", "E5"),
    Choice("pip_auto_off", "EE 41", verbs="=?"),
    AVAILABLE_EE,
    BACKLIGHT,  # Its range is a guess.
    BACKLIGHT_POWER,
)

# The classic manual has the command. Its arguments are printed for the CPX1.
_TEXT: tuple[Row, ...] = (
    *(Command("show_text", f"F0 S|s 0 1|2|3|4 {'~ ' * n}0A") for n in range(35)),
    Command("clear_text", "F0 C|c 0 1|2|3|4"),
    Level("text_horizontal_position", "F0 H", default=0, verbs="="),
    Level("text_vertical_position", "F0 V", default=0, verbs="="),
)

CLASSIC: tuple[Row, ...] = (
    *KEYS,
    Level("volume", "80 a|A", 0x00, 0x1E, 0x0F),
    MUTE,
    *_PICTURE,
    *PC_GEOMETRY,
    Level("sharpness", "8A", -15, 15, 0, only="video"),
    SCALING,
    *rgb_levels(0x9C, 0xEC),
    *SIGNAL_TIMING,
    Command("osd_status", "BB", "query"),
    CLOSE_MENU,
    ACKNOWLEDGE,
    AUTO_SETUP,
    AVAILABLE,
    AUTO_CALIBRATION,
    Choice("freeze", "C6", verbs="="),
    POWER,
    INPUT_STATUS,
    FACTORY_RESET,
    Choice("wide_mode", "D9", "0 1 2"),
    Choice("sizing", "EF", "0 1 2", "2", verbs="=?"),
    *_STAND_INS,
    *_TEXT,
)

CPX2 = amended(
    CLASSIC,
    *(replace(row, verbs="=+R?mi", per=("input",)) for row in _PICTURE),
    Level("pwm_frequency", "E6", 100, 300, 160, width=3, stride=20),
    BACKLIGHT_INVERT,
    *(
        Level(name, code, verbs="=+R?mi", per=("input", "color_temperature"))
        for name, code in (
            ("red_offset", "E8"),
            ("green_offset", "E9"),
            ("blue_offset", "EA"),
        )
    ),
    # F6 is listed among the buttons, so it acts before any argument arrives.
    Command("toggle_osd_lock", "F6"),
    Choice("osd_lock", ""),
    # The rest is printed for the CPX1.
    replace(ACKNOWLEDGE, options="0 1 2 3"),
)

MARINE_PC = amended(
    tuple(row for row in CLASSIC if row not in _TEXT),
    Level("hue", "84", 0x53, 0x9F, 0x80, only="ntsc"),
    replace(SCALING, echo_only=True),
    Choice("gamma", "9D", "0 1 2"),
    replace(_PIP_SIZE, echo_only=True),
    Choice("show_source_name", "BC", verbs="="),
)
