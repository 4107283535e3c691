"""Every command that we know, in the order of its opcode.

P marks what a manual prints and I what is inferred. Rows are P unless marked.
Ranges and labels that differ between boards are in models.py.

A row is all that the code needs to know of a command. Its kind and its `tier`
give its entity, `depends_on` its place among other commands, and `group` whether a
preset holds it.
"""

from collections.abc import Iterable
from functools import partial

from . import readings as r
from .grammar import (
    HEX,
    Action,
    Choice,
    Command,
    Flag,
    Key,
    Level,
    Range,
    Reading,
    Request,
    Toggle,
    codes,
)
from .traits import Pace, SettingGroup, Tier, Unit

_EVERYDAY, _PICTURE = Pace.EVERYDAY, Pace.PICTURE
_MAIN, _EXTRA, _SETUP, _INTERNAL = Tier.MAIN, Tier.EXTRA, Tier.SETUP, Tier.INTERNAL
_SOUND, _SHOWN, _RISKY = SettingGroup.SOUND, SettingGroup.INPUT, SettingGroup.RISKY
_MENU = SettingGroup.MENU
_HEX2, _HEX3 = HEX + b"{2}", HEX + b"{3}"
_SOURCE = b"[A-Za-z][0-9]|00"
_WINDOW = b"(?:[0-9A-Za-z][0-9])"
_INDICATED = b"(?:%b)?" % _HEX2

# The HM 20T07's codes are not published, so only an answer in letter codes counts.
INPUT = Choice(
    "input",
    b"\x98",
    r.INPUTS,
    digits=2,
    answer=_SOURCE,
    steps=True,
    tier=_MAIN,
    pace=_EVERYDAY,
    patience=2,
    group=_SHOWN,
)
_SavedLevel = partial(Level, group=SettingGroup.PICTURE)
_SavedChoice = partial(Choice, group=SettingGroup.PICTURE)
# The CPX2-173 keeps four picture levels for each input (P). That any board may do
# so with anything that shapes the picture is I.
_PictureLevel = partial(_SavedLevel, depends_on=(INPUT,))
_PictureChoice = partial(_SavedChoice, depends_on=(INPUT,))
_VgaLevel = partial(_PictureLevel, resets=False, conditional=True)
_WriteOnlyLevel = partial(Level, readable=False, steps=False, resets=False)
_WriteOnlyToggle = partial(Toggle, readable=False, resets=False)
_Timing = partial(Reading, conditional=True)
_Meter = partial(Reading, answer=_HEX2, width=2, parse=r.number, unit=Unit.STEPS)
_Identity = partial(Reading, tier=_INTERNAL)
_Indicator = partial(Action, answer=_INDICATED, width=2, listed=True)

VOLUME = Level(
    "volume", b"\x80a", percent=True, tier=_MAIN, pace=_EVERYDAY, group=_SOUND
)
VOLUME_INDICATOR = _Indicator("show_volume_indicator", b"\x80a=")
# The wire says "audio on", so "0" is muted. The letter O mutes without the symbol.
MUTE = Toggle(
    "mute", b"\x80m", on=b"0O", off=b"1", tier=_MAIN, pace=_EVERYDAY, group=_SOUND
)
# One character for its answer is I.
AUDIO_SOURCE = Choice(
    "audio_source",
    b"\x80P",
    codes("upper_left lower_left upper_right lower_right analog", "0123A"),
    special=True,
    endangers=VOLUME.key,
    group=_SOUND,
)
BRIGHTNESS = _PictureLevel(
    "brightness", b"\x81", percent=True, tier=_SETUP, pace=_PICTURE
)
CONTRAST = _PictureLevel("contrast", b"\x82A", percent=True, tier=_SETUP, pace=_PICTURE)
SATURATION = _PictureLevel("saturation", b"\x83", percent=True, conditional=True)
HUE = _PictureLevel("hue", b"\x84", percent=True, conditional=True)
# F1 to 0F, read as -15 to +15 (I).
SHARPNESS = _PictureLevel(
    "sharpness", b"\x8a", signed=True, tier=_SETUP, conditional=True
)
GAMMA = _PictureChoice("gamma", b"\x9d")
PIP_SOURCE = Choice(
    "pip_source", b"\xa7", r.INPUTS, digits=2, answer=_SOURCE, group=_SHOWN
)
COLOR_TEMPERATURE = _PictureChoice("color_temperature", b"\xb3", tier=_SETUP)
_Color = partial(_SavedLevel, percent=True, depends_on=(COLOR_TEMPERATURE,))
RGB_LEVELS = (
    _Color("red_level", b"\xb4", tier=_SETUP),
    _Color("green_level", b"\xb5", tier=_SETUP),
    _Color("blue_level", b"\xb6", tier=_SETUP),
)
WIDTH = _Timing("horizontal_resolution", b"\xb7", _HEX3, 3, r.number, tier=_INTERNAL)
HEIGHT = _Timing("vertical_resolution", b"\xb8", _HEX3, 3, r.number, tier=_INTERNAL)
CLOSE_MENU = Action("close_menu", b"\xbd", tier=_SETUP)
# The argument is an index and a color, and for a set the value.
GAMMA_CURVE = _WriteOnlyLevel("gamma_curve", b"\xbf", tier=_INTERNAL, special=True)
ACKNOWLEDGE = _WriteOnlyToggle("acknowledge", b"\xc1")
AUTO_SETUP = Action("auto_setup", b"\xc3", tier=_SETUP, patience=10)
AVAILABLE = Command("available", b"\xc4")
AUTO_CALIBRATION = Action("auto_calibration", b"\xc5", patience=10)
FREEZE = _WriteOnlyToggle("freeze", b"\xc6", tier=_EXTRA)
POWER = Toggle(
    "power", b"\xc8", resets=False, tier=_INTERNAL, pace=_EVERYDAY, patience=1
)
_Status = partial(Reading, varies=True, states=tuple(r.STATUSES.values()))
INPUT_STATUS = _Status(
    "input_status",
    b"\xc9",
    b"%b{4}|%b{1,2}" % (_WINDOW, _WINDOW),
    8,
    r.main_status,
    tier=_MAIN,
    pace=_EVERYDAY,
)
FIRMWARE = _Identity("firmware", b"\xcb0", b"[0-9A-Za-z.]{4,10}", 10, r.firmware)
# The format shows four places and the examples five.
BOARD_NUMBER = _Identity("board_number", b"\xcb1", b"[0-9A-Za-z]{4,5}", 5, r.label)
REVISION = _Identity("revision", b"\xcb3", b"[0-9A-Za-z]{2}", 2, r.label)
PICTURE_METERS = (
    _Meter("picture_level_red", b"\xcc0", special=True),
    _Meter("picture_level_green", b"\xcc1", special=True),
    _Meter("picture_level_blue", b"\xcc2", special=True),
)
TEST_PATTERN = _WriteOnlyToggle("test_pattern", b"\xcd")
FACTORY_RESET = Action("factory_reset", b"\xce", overwrites=True, patience=10)
SAVE_USER_DEFAULTS = Action("save_user_defaults", b"\xd7", patience=10)
USER_DEFAULTS = (
    SAVE_USER_DEFAULTS,
    Action("load_user_defaults", b"\xd8", overwrites=True, patience=10),
)
_Lamp = partial(Level, lamp=True, tier=_INTERNAL, pace=_EVERYDAY)
BACKLIGHT_8_BIT = _Lamp("backlight_8_bit", b"\xe0")
BACKLIGHT_INDICATOR = _Indicator("show_backlight_indicator", b"\xe0=")
BACKLIGHT_12_BIT = _Lamp(
    "backlight_12_bit",
    b"\xe0L",
    digits=3,
    steps=False,
    resets=False,
    dark=0xEEE,
    absent=b"NIL",
    special=True,
    endangers=BACKLIGHT_8_BIT.key,
)
BACKLIGHT_POWER = Toggle("backlight_power", b"\xe1", tier=_EXTRA, pace=_EVERYDAY)
BACKLIGHT_STATUS = Flag(
    "backlight_status",
    b"\xe1S",
    tier=_SETUP,
    listed=True,
    endangers=BACKLIGHT_POWER.key,
)
SINGLE_COLOR = _SavedChoice(
    "single_color",
    b"\xe2",
    codes("off blue_only red_only green_only blue_mono red_mono green_mono"),
)
SWAP_PIP = Action("swap_pip", b"\xe3", patience=2)
BACKLIGHT_DRIVE = Choice("backlight_drive", b"\xe5", codes("pwm analog"), group=_RISKY)
PWM_FREQUENCY = Level(
    "pwm_frequency",
    b"\xe6",
    Range(100, 300),
    digits=3,
    stride=20,
    unit=Unit.HERTZ,
    group=_RISKY,
)
# Their per-source forms put a color temperature after the source.
RGB_OFFSETS = (
    _Color("red_offset", b"\xe8"),
    _Color("green_offset", b"\xe9"),
    _Color("blue_offset", b"\xea"),
)
TEXT = Command("text", b"\xf0", tier=_MAIN)
TEXT_POSITIONS = (
    _WriteOnlyLevel("text_horizontal_position", b"\xf0H"),
    _WriteOnlyLevel("text_vertical_position", b"\xf0V"),
)
# F6 is a bare toggle on some boards, where even a query would flip the lock.
OSD_LOCK = Toggle("osd_lock", b"\xf6", tier=_SETUP, listed=True, group=_RISKY)
TOGGLE_OSD_LOCK = Key("toggle_osd_lock", b"\xf6", listed=True)
KEYS = (
    Key("menu", b"\xf7", tier=_INTERNAL),
    Key("down", b"\xfa", tier=_INTERNAL),
    Key("up", b"\xfb", tier=_INTERNAL),
    Key("right", b"\xfc", tier=_INTERNAL),
    Key("left", b"\xfd", tier=_INTERNAL),
)

# The SCOM envelope's own commands. Hatteland's answers within 2.6 ms, and Marine
# PC's within 150.
MAKER = _Identity("maker", b"", b".+", 74, r.label, via=b"MAN", patience=0.2)
TYPE = _Identity("type", b"", b".+", 74, r.label, via=b"TYP", patience=0.2)
VERSION = _Identity(
    "envelope_version", b"", b".{3}", 3, r.envelope_version, via=b"VER", patience=0.2
)
SERIAL_NUMBER = _Identity(
    "serial_number", b"", b".+", 74, r.label, via=b"SNB", special=True
)
HOURS_RUN = Reading(
    "hours_run", b"", b".{3,}", 74, r.hours, via=b"ETC", unit=Unit.HOURS, tier=_SETUP
)
# That it counts in Celsius is I.
TEMPERATURE = Reading(
    "temperature",
    b"R",
    rb"[+-]?[0-9]{1,3}(?:\.[0-9])?",
    6,
    float,
    via=b"TMP",
    unit=Unit.CELSIUS,
    tier=_SETUP,
    special=True,
)
FRONT_KNOB_LOCK = _WriteOnlyToggle(
    "front_knob_lock", b"", via=b"POT", on=b"\x00", off=b"\xff", special=True
)
# A "?" would be level 3F: there is no query (I).
BACKLIGHT_BRT = _WriteOnlyLevel(
    "backlight_brt", b"", via=b"BRT", tier=_INTERNAL, lamp=True
)

_TABLE: tuple[Command, ...] = (
    VOLUME,
    VOLUME_INDICATOR,
    MUTE,
    AUDIO_SOURCE,
    BRIGHTNESS,
    CONTRAST,
    SATURATION,
    HUE,
    _VgaLevel("phase", b"\x85"),
    _VgaLevel("horizontal_position", b"\x86", digits=4),
    _VgaLevel("vertical_position", b"\x87", digits=4),
    SHARPNESS,
    _VgaLevel("clock", b"\x8b", digits=4),
    _PictureChoice(
        "scaling_mode",
        b"\x8c",
        codes(
            "one_to_one fill_screen fill_aspect mode_3 - - - - -"
            " 4_3 16_9 16_10 2_35_1 2_1"
        ),
        tier=_MAIN,
        pace=_EVERYDAY,
        conditional=True,
    ),
    _SavedChoice(
        "orientation",
        b"\x8e",
        codes("normal flipped_vertically flipped_horizontally inverted"),
        tier=_SETUP,
    ),
    Toggle("osd_transparency", b"\x92", on=b"0", off=b"1", steps=True, group=_MENU),
    # Zero is never.
    Level(
        "osd_timeout",
        b"\x93",
        Range(0, 60),
        gap=(1, 2, 3, 4),
        unit=Unit.SECONDS,
        group=_MENU,
    ),
    Choice("osd_language", b"\x95", {"0": "english", "8": "chinese"}, group=_MENU),
    INPUT,
    Toggle("auto_source_seek", b"\x99", group=_MENU),
    Choice(
        "layout",
        b"\x9a",
        codes("single pip side_by_side side_by_side_tall"),
        group=_SHOWN,
    ),
    GAMMA,
    Toggle("auto_power_off", b"\x9f", group=_MENU),
    Choice(
        "hotkey_1",
        b"\xa01",
        codes(
            "- volume brightness contrast color input - zoom freeze pip - no_function"
            " - swap aspect - hue backlight auto_setup"
        ),
        group=_MENU,
    ),
    Choice(
        "hotkey_2",
        b"\xa02",
        codes(
            "mute volume brightness contrast color input video_input zoom freeze"
            " pip test_pattern no_function"
        ),
        group=_MENU,
    ),
    # The count can be written and reset too, which would falsify it.
    Reading("run_time", b"\xa1?", HEX + b"{5}", 5, r.half_hours, unit=Unit.HOURS),
    _SavedLevel("pip_brightness", b"\xa2", Range(0x4E, 0xB2), percent=True),
    _SavedLevel("pip_contrast", b"\xa3", Range(0x1C, 0xE4), percent=True),
    Level("pip_horizontal_position", b"\xa4", Range(0, 100), digits=3, group=_SHOWN),
    Level("pip_vertical_position", b"\xa5", Range(0, 100), digits=3, group=_SHOWN),
    Choice(
        "pip_size",
        b"\xa6",
        codes("off small medium large side_by_side", ("00", "01", "02", "03", "04")),
        digits=2,
        answer=_HEX2,
        group=_SHOWN,
    ),
    PIP_SOURCE,
    _PictureLevel("zoom", b"\xa8", digits=4),
    _PictureLevel("horizontal_size", b"\xad", Range(0, 0xF0), digits=3),
    _PictureLevel("vertical_size", b"\xb0", Range(0, 0xF0), digits=3),
    _PictureLevel("horizontal_pan", b"\xb1", Range(-120, 120), digits=3, signed=True),
    _PictureLevel("vertical_pan", b"\xb2", Range(-120, 120), digits=3, signed=True),
    COLOR_TEMPERATURE,
    *RGB_LEVELS,
    WIDTH,
    HEIGHT,
    _Timing(
        "horizontal_frequency", b"\xb9", _HEX3, 3, r.kilohertz, unit=Unit.KILOHERTZ
    ),
    _Timing(
        "vertical_frequency",
        b"\xba",
        _HEX3 + b"[ipIP]?",
        4,
        r.refresh_rate,
        unit=Unit.HERTZ,
        tier=_SETUP,
        varies=True,
    ),
    _Timing(
        "scan_type",
        b"\xba",
        _HEX3 + b"[ipIP]",
        4,
        r.scan_type,
        states=tuple(r.SCAN_TYPES.values()),
    ),
    Flag("menu_open", b"\xbb"),
    CLOSE_MENU,
    GAMMA_CURVE,
    AUTO_SETUP,
    AUTO_CALIBRATION,
    FREEZE,
    POWER,
    INPUT_STATUS,
    _Status(
        "pip_status",
        b"\xc9",
        b"%b{4}|%b{2}|[0-9]{2}" % (_WINDOW, _WINDOW),
        8,
        r.pip_status,
    ),
    FIRMWARE,
    BOARD_NUMBER,
    REVISION,
    *PICTURE_METERS,
    TEST_PATTERN,
    FACTORY_RESET,
    *USER_DEFAULTS,
    _PictureChoice("wide_mode", b"\xd9", codes("normal 1280x768 1366x768")),
    BACKLIGHT_8_BIT,
    BACKLIGHT_INDICATOR,
    BACKLIGHT_12_BIT,
    BACKLIGHT_POWER,
    BACKLIGHT_STATUS,
    SINGLE_COLOR,
    SWAP_PIP,
    BACKLIGHT_DRIVE,
    PWM_FREQUENCY,
    Toggle("backlight_invert", b"\xe7", group=_RISKY),
    *RGB_OFFSETS,
    _SavedLevel("pip_transparency", b"\xed", Range(0, 10)),
    Toggle("pip_auto_off", b"\xeeA", resets=False, group=_MENU),
    Toggle("remote_lock", b"\xeeH", group=_RISKY),
    Toggle("light_sensor", b"\xeeJ", group=SettingGroup.BACKLIGHT),
    # Two digits for 00-FF (I).
    _Meter("ambient_light", b"\xeeJS", endangers="light_sensor"),
    Level(
        "minimum_backlight",
        b"\xee\\",
        Range(0, 50),
        unit=Unit.PERCENT,
        group=SettingGroup.BACKLIGHT,
    ),
    Choice("power_up_state", b"\xeekP", codes("off on"), resets=False, group=_MENU),
    _PictureChoice("sizing", b"\xef", codes("overscan custom normal"), resets=False),
    TEXT,
    *TEXT_POSITIONS,
    OSD_LOCK,
    TOGGLE_OSD_LOCK,
    *KEYS,
    MAKER,
    TYPE,
    VERSION,
    SERIAL_NUMBER,
    HOURS_RUN,
    TEMPERATURE,
    BACKLIGHT_BRT,
    FRONT_KNOB_LOCK,
)
COMMANDS = {command.key: command for command in _TABLE}

# Both are harmless at the wrong baud rate. Both want a value: an echo proves nothing.
HELLO = BRIGHTNESS.ask(b"?")
ACKNOWLEDGES_ON = ACKNOWLEDGE.request(b"1", b"1", 1)


def availability(command: Command) -> Request:
    """Return the C4 question. Only `EE` is asked with its selector (P)."""
    code = command.code[: 2 if command.code[0] == 0xEE else 1]
    return AVAILABLE.request(code.hex().upper().encode(), b"[01]", 1)


def in_order(commands: Iterable[Command]) -> list[Command]:
    """Sort commands: each after those it depends on, and what may be silent last."""
    commands = list(commands)
    parents = {key for command in commands for key in command.parents}
    return sorted(
        commands,
        key=lambda one: (one.key not in parents, one.conditional, len(one.parents)),
    )


def question(command: Command) -> Request | None:
    """Return the query that shows whether a board has a command, if there is one."""
    return GAMMA_CURVE.ask(b"000?") if command is GAMMA_CURVE else command.query()


# The levels that have "m", "n", "i" and "o" on models with those forms.
PER_SOURCE = (BRIGHTNESS, CONTRAST, SATURATION, HUE, *RGB_OFFSETS)
IDENTITY = (MAKER, TYPE, VERSION, SERIAL_NUMBER, FIRMWARE, BOARD_NUMBER, REVISION)
# The levels whose range is the model's to give, and so the owner's to correct.
ADJUSTABLE = tuple(
    level.key
    for level in _TABLE
    if isinstance(level, Level)
    and level.readable
    and level.range is None
    and level.dark is None
)
