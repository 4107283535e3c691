"""What each model adds to the commands: ranges, labels, and what cannot be asked.

Which commands a monitor has is the board's to say. See docs/monitors.md for
which of these figures are printed (P) and which are inferred (I).
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace

from . import commands as c
from .grammar import Choice, Command, Level, Range, codes
from .readings import INPUTS

# What a board that is newer than our tables may use. No "R", which would reset it.
SPARE_CODES = {code: f"code_{code.lower()}" for code in "0123456789ABCDEF"}


@dataclass(frozen=True)
class Model:
    """One board, or a family of boards with the same tables."""

    key: str
    name: str
    _: KW_ONLY
    maker: str = "Digital View"
    board_number: str | None = None
    in_envelope: bool = False  # The model speaks SCOM.
    ranges: Mapping[str, Range] = field(default_factory=dict)
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    inputs: tuple[str, ...]  # The input codes to offer.
    # Commands that cannot be tried safely, and that its manual has.
    in_manual: frozenset[Command] = frozenset()
    has_limits: frozenset[Command] = frozenset()  # Levels with "m" and "n".
    has_sources: frozenset[Command] = frozenset()  # Levels with "i" and "o".
    tries: frozenset[Command] = frozenset()  # The model's `special` commands.
    only: frozenset[Command] | None = None  # Nothing else may be sent to it.
    usual: frozenset[Command] | None = None  # What set-up asks first, where it is slow.
    rare: frozenset[Command] = frozenset()  # Offered only to those who ask for it.
    sockets: tuple[str, ...] | None = None  # The inputs that it has, if fewer.
    # The model's color levels do, though it has no range.
    colors_from_zero: bool = False

    @property
    def absent_inputs(self) -> list[str]:
        """Return the inputs that are offered, although it has no socket for them."""
        sockets = self.inputs if self.sockets is None else self.sockets
        return [INPUTS[code] for code in self.inputs if code not in sockets]

    def allows(self, command: Command) -> bool:
        """Tell whether a board of this model may be asked for a command."""
        return (
            (self.only is None or command in self.only)
            and (not command.listed or command in self.in_manual)
            and (not command.special or command in self.tries)
        )

    def adapt(self, command: Command) -> Command | None:
        """Return the command as this model has it, or None if we cannot say how."""
        if self.only is not None and command not in self.only:
            return None
        if isinstance(command, Level) and command.key in self.ranges:
            return replace(command, range=self.ranges[command.key])
        if command in (c.INPUT, c.PIP_SOURCE) and isinstance(command, Choice):
            return replace(command, usual=self.inputs)
        if isinstance(command, Choice) and (
            command.key in self.labels or not command.labels
        ):
            labels = self.labels.get(command.key)
            return replace(command, labels=labels) if labels else None
        return command

    def codes(self, key: str) -> dict[str, str]:
        """Return each code that a choice may have, with its label or as "code_6"."""
        choice = self.adapt(c.COMMANDS[key])
        return {**SPARE_CODES, **(choice.labels if isinstance(choice, Choice) else {})}

    def with_options(self, key: str, options: Collection[str]) -> "Model":
        """Return the model with some of those `codes` among the options of a choice."""
        spare = {*SPARE_CODES.values()}
        if spare.isdisjoint(options):
            return self
        labels = {
            code: label
            for code, label in self.codes(key).items()
            if label in options or label not in spare
        }
        return replace(self, labels={**self.labels, key: labels})


def _each(levels: Iterable[Level], low: int, high: int) -> dict[str, Range]:
    return {level.key: Range(low, high) for level in levels}


def _named(*keys: str) -> set[Command]:
    return {c.COMMANDS[key] for key in keys}


_KEYS = frozenset[Command](c.KEYS)
_VGA_SETUP = {c.AUTO_SETUP, c.AUTO_CALIBRATION}
_PICTURE = (c.BRIGHTNESS, c.CONTRAST, c.SATURATION)

_CLASSIC_RANGES = {
    c.VOLUME.key: Range(0x00, 0x1E),
    c.BRIGHTNESS.key: Range(0x4E, 0xB2),
    c.CONTRAST.key: Range(0x1C, 0xE4),
    c.SATURATION.key: Range(0x01, 0xFF),
    c.HUE.key: Range(0x53, 0x9F),
    c.SHARPNESS.key: Range(-15, 15),
    **_each(c.RGB_LEVELS, 0x9C, 0xFF),
}
_PERCENT_RANGES = {
    **_each((c.VOLUME, *_PICTURE, c.BACKLIGHT_8_BIT), 0x00, 0x64),
    c.PWM_FREQUENCY.key: Range(100, 440),
}

# The same digit is another color temperature, or gamma, on another board.
_COOL_FIRST = {c.COLOR_TEMPERATURE.key: codes("9500k 8000k 6500k 5000k user")}
_WARM_FIRST = {c.COLOR_TEMPERATURE.key: codes("user 4200k 5000k 6500k 7500k 9300k")}

_IN_EVERY_ENVELOPE = frozenset[Command](
    {c.MAKER, c.TYPE, c.VERSION, c.FIRMWARE, c.BOARD_NUMBER, c.BACKLIGHT_BRT}
    | {c.VOLUME, c.MUTE, c.BRIGHTNESS, c.CONTRAST, c.POWER}
)

CLASSIC = Model(
    "generic_classic",
    "Classic controller",
    ranges=_CLASSIC_RANGES,
    labels={**_COOL_FIRST, c.GAMMA.key: codes("1_0 1_6 2_2")},
    inputs=("A1", "B1", "B2", "C1", "C2", "D1", "D2", "E1", "E2", "F1", "G1"),
    in_manual=_KEYS | _VGA_SETUP | {c.CLOSE_MENU, c.FREEZE, c.FACTORY_RESET, c.TEXT},
)
PERCENT = Model(
    "generic_percent",
    "Controller with 00-64 ranges",
    ranges=_PERCENT_RANGES,
    labels=_WARM_FIRST,
    inputs=("A1", "E1", "F1", "H1", "H2", "H3", "P1"),
    in_manual=_KEYS | {c.CLOSE_MENU, c.FACTORY_RESET},
    has_limits=frozenset(_PICTURE),
    tries=frozenset({c.BACKLIGHT_12_BIT, c.AUDIO_SOURCE}),
    colors_from_zero=True,  # P for the SP-1920 and one more board, and else I.
)
CPX2 = Model(
    "cpx2_173",
    "CPX2-173",
    maker="Chassis Plans",
    ranges=_CLASSIC_RANGES,
    labels={
        **_COOL_FIRST,
        c.GAMMA.key: codes(
            "1_0 1_6 2_2 user 1_7 1_8 1_9 2_0 2_1 2_3 2_4 2_5 2_6"
            " 0_6 0_7 0_8 0_9 1_1 1_2 1_3 1_4 1_5"
        ),
    },
    inputs=CLASSIC.inputs,
    in_manual=_KEYS
    | _VGA_SETUP
    | {c.TOGGLE_OSD_LOCK, c.FREEZE, c.SWAP_PIP, c.TEXT, *c.TEXT_POSITIONS},
    has_limits=frozenset(c.PER_SOURCE),
    has_sources=frozenset(c.PER_SOURCE),
)
HM = Model(
    "hm_20t07",
    "HM 20T07",
    maker="Hatteland Display",
    in_envelope=True,
    labels={c.COLOR_TEMPERATURE.key: codes("9500k 8000k 6500k 5000k")},
    inputs=("A1", "B1", "C1", "D1", "F1"),
    in_manual=frozenset(
        {*_VGA_SETUP, c.TEST_PATTERN, c.FACTORY_RESET, *c.USER_DEFAULTS}
    ),
    tries=frozenset({c.GAMMA_CURVE, *c.PICTURE_METERS, c.FRONT_KNOB_LOCK}),
    colors_from_zero=True,  # I, as its contrast starts there.
    usual=_IN_EVERY_ENVELOPE
    | _KEYS
    | _VGA_SETUP
    | {c.HOURS_RUN, c.INPUT, c.INPUT_STATUS, c.COLOR_TEMPERATURE, *c.RGB_LEVELS}
    | {c.GAMMA_CURVE, *c.PICTURE_METERS, c.FRONT_KNOB_LOCK, c.WIDTH}
    | {c.TEST_PATTERN, c.FACTORY_RESET, *c.USER_DEFAULTS}
    | _named("scaling_mode", "orientation", "phase", "clock", "hotkey_2", "pip_status"),
)
MPC = replace(
    CLASSIC,
    key="mpc_mi19",
    name="MPC-MI19",
    maker="Marine PC",
    in_envelope=True,
    labels={
        **CLASSIC.labels,
        c.COLOR_TEMPERATURE.key: codes("9300k 8000k 6500k 5000k user"),
    },
    inputs=("A1", "B1", "B2", "F1"),
    in_manual=CLASSIC.in_manual - {c.TEXT},
    tries=frozenset({c.SERIAL_NUMBER, c.TEMPERATURE}),
)
# Other makers give the same bytes other meanings (P): on one, BB sets the bus
# address, and FC is another key. So theirs get no key, no input, and no question
# that is an opcode alone.
OTHER_MAKER = Model(
    "generic_scom",
    "SCOM monitor",
    maker="",  # The maker is what the board says.
    in_envelope=True,
    inputs=(),
    only=_IN_EVERY_ENVELOPE,
)
_AVP = Model(
    "avp_1600",
    "AVP-1600",
    board_number="41722",
    ranges=_each(c.RGB_LEVELS, 0x80, 0xFF),
    labels=_WARM_FIRST,
    inputs=("A1", "B1", "C1", "D1", "F1"),
    in_manual=_KEYS | {c.OSD_LOCK, c.BACKLIGHT_STATUS, c.FACTORY_RESET},
)
_VGA_BOARD = Model(
    "alr_1920",
    "ALR-1920",
    board_number="41727",
    labels=_WARM_FIRST,
    inputs=("A1", "F1", "H1", "P1"),
    in_manual=_KEYS | {c.FACTORY_RESET},
)

MODELS = {
    model.key: model
    for model in (
        CPX2,
        HM,
        MPC,
        _AVP,
        replace(
            PERCENT,
            key="sp_1920_dual_hdmi",
            name="SP-1920-DUAL-HDMI",
            board_number="41776",  # I, from its part number.
            inputs=("A1", "E1", "H1", "H2", "P1"),
            sockets=("H1", "H2"),  # I, from its name.
            in_manual=PERCENT.in_manual | {c.VOLUME_INDICATOR, c.BACKLIGHT_INDICATOR},
        ),
        Model(
            "dvs_1600",
            "DVS-1600",
            ranges={
                c.CONTRAST.key: Range(0x40, 0xFF),
                c.SATURATION.key: Range(0x00, 0x7F),
                **_AVP.ranges,
            },
            labels=_WARM_FIRST,
            inputs=("A1", "F1"),
            in_manual=_KEYS | _VGA_SETUP | {c.OSD_LOCK, c.BACKLIGHT_STATUS},
        ),
        # The board's F6 takes an argument only from firmware V1.80.00, so it is left
        # alone.
        replace(
            _VGA_BOARD,
            key="alr_1400",
            name="ALR-1400",
            board_number="41710",
            inputs=("A1", "F1"),
            in_manual=_VGA_BOARD.in_manual | _VGA_SETUP,
        ),
        _VGA_BOARD,
        replace(
            _VGA_BOARD,
            key="dd_1920_dual_dvi",
            name="DD-1920-DUAL-DVI",
            board_number="41739",
            sockets=(
                "F1",
            ),  # I, from its name. The second DVI's code is not published.
            in_manual=_VGA_BOARD.in_manual | {c.OSD_LOCK},
            rare=frozenset({c.OSD_LOCK}),
        ),
        replace(
            PERCENT,
            key="svx_4096",
            name="SVX-4096",
            board_number="41759",
            sockets=("A1", "F1", "H1", "H2", "H3", "P1"),
        ),
        replace(
            PERCENT,
            key="dt_1920_hdmi",
            name="DT-1920-HDMI",
            board_number="41766",
            sockets=("H1",),
        ),
        CLASSIC,
        PERCENT,
        OTHER_MAKER,
    )
}
