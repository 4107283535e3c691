"""Every command that we know, in the order of its opcode.

P marks what a manual prints and I what is inferred. Rows are P unless marked.
Ranges and labels that differ between boards are in models.py.
"""

from collections.abc import Iterable

from . import readings as r
from .grammar import (
    HEX,
    Action,
    Choice,
    Command,
    Key,
    Level,
    Pace,
    Range,
    Reading,
    Toggle,
)


def codes(
    labels: str, digits: Iterable[str] = "0123456789ABCDEFGHIJKL"
) -> dict[str, str]:
    """Pair labels with the digits from "0" on. A dash skips a digit."""
    pairs = zip(digits, labels.split(), strict=False)
    return {digit: label for digit, label in pairs if label != "-"}


_EVERYDAY, _PICTURE = Pace.EVERYDAY, Pace.PICTURE
_HEX2, _HEX3 = HEX + b"{2}", HEX + b"{3}"
_SOURCE = b"[A-Za-z][0-9]|00"
_WINDOW = b"(?:[0-9A-Za-z][0-9])"
_INDICATED = b"(?:%b)?" % _HEX2

VOLUME = Level("volume", b"\x80a", percent=True, pace=_EVERYDAY)
# The wire says "audio on", so "0" is muted. The letter O mutes without the symbol.
MUTE = Toggle("mute", b"\x80m", on=b"0O", off=b"1", pace=_EVERYDAY)
BRIGHTNESS = Level("brightness", b"\x81", percent=True, pace=_PICTURE)
CONTRAST = Level("contrast", b"\x82A", percent=True, pace=_PICTURE)
SATURATION = Level("saturation", b"\x83", percent=True, conditional=True)
HUE = Level("hue", b"\x84", percent=True, conditional=True)
SCALING_MODE = Choice(
    "scaling_mode",
    b"\x8c",
    codes(
        "one_to_one fill_screen fill_aspect mode_3 - - - - - 4_3 16_9 16_10 2_35_1 2_1"
    ),
    pace=_EVERYDAY,
    conditional=True,
)
# The HM 20T07's codes are not published, so only an answer in letter codes counts.
INPUT = Choice(
    "input",
    b"\x98",
    r.INPUTS,
    digits=2,
    answer=_SOURCE,
    steps=True,
    pace=_EVERYDAY,
    patience=2,
    confirm=True,
)
GAMMA = Choice("gamma", b"\x9d")
PIP_SOURCE = Choice(
    "pip_source", b"\xa7", r.INPUTS, digits=2, answer=_SOURCE, confirm=True
)
COLOR_TEMPERATURE = Choice("color_temperature", b"\xb3")
RGB_LEVELS = (
    Level("red_level", b"\xb4", percent=True),
    Level("green_level", b"\xb5", percent=True),
    Level("blue_level", b"\xb6", percent=True),
)
WIDTH = Reading("horizontal_resolution", b"\xb7", _HEX3, 3, r.number, conditional=True)
HEIGHT = Reading("vertical_resolution", b"\xb8", _HEX3, 3, r.number, conditional=True)
# The argument is an index and a colour, and for a set the value.
GAMMA_CURVE = Level("gamma_curve", b"\xbf", readable=False, steps=False, resets=False)
ACKNOWLEDGE = Toggle("acknowledge", b"\xc1", readable=False, resets=False)
AVAILABLE = Command("available", b"\xc4")
POWER = Toggle("power", b"\xc8", resets=False, pace=_EVERYDAY, patience=1)
INPUT_STATUS = Reading(
    "input_status",
    b"\xc9",
    b"%b{4}|%b{1,2}" % (_WINDOW, _WINDOW),
    8,
    r.main_status,
    varies=True,
    pace=_EVERYDAY,
)
FIRMWARE = Reading("firmware", b"\xcb0", b"[0-9A-Za-z.]{4,10}", 10, r.firmware)
# The format shows four places and the examples five.
BOARD_NUMBER = Reading("board_number", b"\xcb1", b"[0-9A-Za-z]{4,5}", 5, r.label)
REVISION = Reading("revision", b"\xcb3", b"[0-9A-Za-z]{2}", 2, r.label)
FACTORY_RESET = Action("factory_reset", b"\xce", patience=10)
BACKLIGHT_8_BIT = Level("backlight_8_bit", b"\xe0", pace=_EVERYDAY)
BACKLIGHT_12_BIT = Level(
    "backlight_12_bit",
    b"\xe0L",
    digits=3,
    steps=False,
    resets=False,
    dark=0xEEE,
    absent=b"NIL",
    pace=_EVERYDAY,
)
BACKLIGHT_POWER = Toggle("backlight_power", b"\xe1", pace=_EVERYDAY)
# Their per-source forms put a colour temperature after the source.
RGB_OFFSETS = (
    Level("red_offset", b"\xe8", percent=True),
    Level("green_offset", b"\xe9", percent=True),
    Level("blue_offset", b"\xea", percent=True),
)
TEXT = Command("text", b"\xf0")
# F6 is a bare toggle on some boards, where even a query would flip the lock.
OSD_LOCK = Toggle("osd_lock", b"\xf6", listed=True)
KEYS = (
    Key("menu", b"\xf7"),
    Key("down", b"\xfa"),
    Key("up", b"\xfb"),
    Key("right", b"\xfc"),
    Key("left", b"\xfd"),
)

# The SCOM envelope's own commands. It answers them within 2.6 ms.
MAKER = Reading("maker", b"", b".+", 74, r.label, via=b"MAN", patience=0.1)
TYPE = Reading("type", b"", b".+", 74, r.label, via=b"TYP", patience=0.1)
VERSION = Reading(
    "envelope_version", b"", b".{3}", 3, r.envelope_version, via=b"VER", patience=0.1
)
# A "?" would be level 3F: there is no query (I).
BACKLIGHT_BRT = Level(
    "backlight_brt", b"", via=b"BRT", readable=False, steps=False, resets=False
)

_TABLE: tuple[Command, ...] = (
    VOLUME,
    Action("show_volume_indicator", b"\x80a=", answer=_INDICATED, width=2, listed=True),
    MUTE,
    BRIGHTNESS,
    CONTRAST,
    SATURATION,
    HUE,
    Level("phase", b"\x85", resets=False, conditional=True),
    Level("horizontal_position", b"\x86", digits=4, resets=False, conditional=True),
    Level("vertical_position", b"\x87", digits=4, resets=False, conditional=True),
    # F1 to 0F, read as -15 to +15 (I).
    Level("sharpness", b"\x8a", signed=True, conditional=True),
    Level("clock", b"\x8b", digits=4, resets=False, conditional=True),
    SCALING_MODE,
    Choice(
        "orientation",
        b"\x8e",
        codes("normal flipped_vertically flipped_horizontally inverted"),
    ),
    Toggle("osd_transparency", b"\x92", on=b"0", off=b"1", steps=True),
    # Seconds. Zero is never.
    Level("osd_timeout", b"\x93", Range(0, 60), gap=(1, 2, 3, 4)),
    Choice("osd_language", b"\x95", {"0": "english", "8": "chinese"}),
    INPUT,
    Toggle("auto_source_seek", b"\x99"),
    Choice("layout", b"\x9a", codes("single pip side_by_side side_by_side_tall")),
    GAMMA,
    Toggle("auto_power_off", b"\x9f"),
    Choice(
        "hotkey_1",
        b"\xa01",
        codes(
            "- volume brightness contrast color input - zoom freeze pip - no_function"
            " - swap aspect - hue backlight auto_setup"
        ),
    ),
    Choice(
        "hotkey_2",
        b"\xa02",
        codes(
            "mute volume brightness contrast color input video_input zoom freeze"
            " pip test_pattern no_function"
        ),
    ),
    # It can be written and reset too, which would falsify it.
    Reading("run_time", b"\xa1?", HEX + b"{5}", 5, r.half_hours),
    Level("pip_brightness", b"\xa2", Range(0x4E, 0xB2), percent=True),
    Level("pip_contrast", b"\xa3", Range(0x1C, 0xE4), percent=True),
    Level("pip_horizontal_position", b"\xa4", Range(0, 100), digits=3),
    Level("pip_vertical_position", b"\xa5", Range(0, 100), digits=3),
    Choice(
        "pip_size",
        b"\xa6",
        codes("off small medium large side_by_side", ("00", "01", "02", "03", "04")),
        digits=2,
        answer=_HEX2,
    ),
    PIP_SOURCE,
    Level("zoom", b"\xa8", digits=4),
    Level("horizontal_size", b"\xad", Range(0, 0xF0), digits=3),
    Level("vertical_size", b"\xb0", Range(0, 0xF0), digits=3),
    Level("horizontal_pan", b"\xb1", Range(-120, 120), digits=3, signed=True),
    Level("vertical_pan", b"\xb2", Range(-120, 120), digits=3, signed=True),
    COLOR_TEMPERATURE,
    *RGB_LEVELS,
    WIDTH,
    HEIGHT,
    Reading("horizontal_frequency", b"\xb9", _HEX3, 3, r.kilohertz, conditional=True),
    Reading(
        "vertical_frequency",
        b"\xba",
        _HEX3 + b"[ipIP]?",
        4,
        r.refresh_rate,
        varies=True,
        conditional=True,
    ),
    Reading(
        "scan_type",
        b"\xba",
        _HEX3 + b"[ipIP]",
        4,
        r.scan_type,
        conditional=True,
        confirm=True,
    ),
    Reading("menu_open", b"\xbb", b"[0-9]", 1, r.flag),
    Action("close_menu", b"\xbd"),
    GAMMA_CURVE,
    Action("auto_setup", b"\xc3", patience=10),
    Action("auto_calibration", b"\xc5", patience=10),
    Toggle("freeze", b"\xc6", readable=False, resets=False),
    POWER,
    INPUT_STATUS,
    Reading(
        "pip_status",
        b"\xc9",
        b"%b{4}|%b{2}|[0-9]{2}" % (_WINDOW, _WINDOW),
        8,
        r.pip_status,
        varies=True,
    ),
    FIRMWARE,
    BOARD_NUMBER,
    REVISION,
    Reading("picture_level_red", b"\xcc0", _HEX2, 2, r.number),
    Reading("picture_level_green", b"\xcc1", _HEX2, 2, r.number),
    Reading("picture_level_blue", b"\xcc2", _HEX2, 2, r.number),
    Toggle("test_pattern", b"\xcd", readable=False, resets=False),
    FACTORY_RESET,
    Action("save_user_defaults", b"\xd7", patience=10),
    Action("load_user_defaults", b"\xd8", patience=10),
    Choice("wide_mode", b"\xd9", codes("normal 1280x768 1366x768")),
    BACKLIGHT_8_BIT,
    Action(
        "show_backlight_indicator", b"\xe0=", answer=_INDICATED, width=2, listed=True
    ),
    BACKLIGHT_12_BIT,
    BACKLIGHT_POWER,
    Reading("backlight_status", b"\xe1S", b"[0-9]", 1, r.flag, listed=True),
    Action("swap_pip", b"\xe3", patience=2),
    Choice("backlight_drive", b"\xe5", codes("pwm analog")),
    Level("pwm_frequency", b"\xe6", Range(100, 300), digits=3, stride=20),
    Toggle("backlight_invert", b"\xe7"),
    *RGB_OFFSETS,
    Toggle("pip_auto_off", b"\xeeA", resets=False),
    Toggle("light_sensor", b"\xeeJ"),
    # Two digits for 00-FF (I).
    Reading("ambient_light", b"\xeeJS", _HEX2, 2, r.number),
    Level("minimum_backlight", b"\xee\\", Range(0, 50)),
    Choice("power_up_state", b"\xeekP", codes("off on"), resets=False),
    Choice("sizing", b"\xef", codes("overscan custom normal"), resets=False),
    TEXT,
    Level(
        "text_horizontal_position", b"\xf0H", readable=False, steps=False, resets=False
    ),
    Level(
        "text_vertical_position", b"\xf0V", readable=False, steps=False, resets=False
    ),
    OSD_LOCK,
    Key("toggle_osd_lock", b"\xf6", listed=True),
    *KEYS,
    MAKER,
    TYPE,
    VERSION,
    Reading("hours_run", b"", b".{3}", 3, r.raw_number, via=b"ETC"),
    BACKLIGHT_BRT,
    Toggle(
        "front_knob_lock",
        b"",
        via=b"POT",
        on=b"\x00",
        off=b"\xff",
        readable=False,
        resets=False,
    ),
)
COMMANDS = {command.key: command for command in _TABLE}

# The levels that have "m", "n", "i" and "o" on models with those forms.
PER_SOURCE = (BRIGHTNESS, CONTRAST, SATURATION, HUE, *RGB_OFFSETS)
IDENTITY = (FIRMWARE, BOARD_NUMBER, REVISION, MAKER, TYPE, VERSION)
# The levels whose range is the model's to give, and so the owner's to correct.
ADJUSTABLE = tuple(
    level.key
    for level in _TABLE
    if isinstance(level, Level)
    and level.readable
    and level.range is None
    and level.dark is None
)
