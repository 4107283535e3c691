"""What a monitor holds and shows, whoever changed it."""

import asyncio
from collections.abc import MutableSequence
from dataclasses import dataclass, replace

from .models import Model
from .quirks import Quirks
from .rows import Command, Level, Mode, Setting, Value

LAMP_OFF = 0xEEE  # (P) As a 12-bit level.
_FINE_TOP = 0xFFF
_LAMPS = ("backlight", "backlight_fine")
_COARSE = (*_LAMPS, "volume", "brightness", "contrast")

# Inputs by their code's first character. The digits are the HM 20T07's.
_VIDEO_INPUTS = "BCDEG234"
_INPUTS: dict[Mode, str] = {"pc": "A1", "video": _VIDEO_INPUTS, "ntsc": _VIDEO_INPUTS}
_NTSC = ("1", "4")

Key = tuple[Value, ...]


@dataclass(frozen=True)
class Video:
    """The picture that the source sends."""

    width: int
    height: int
    refresh: float = 60.0
    interlaced: bool = False
    standard: str = "1"  # On a video input, as 9B "S" gives it. This is NTSC.


class Board:
    """A monitor's settings, which a test turns as knobs, and their effects."""

    def __init__(self, model: Model, quirks: Quirks) -> None:
        self.model = model
        self.quirks = quirks
        self.settings: dict[str, Setting] = {
            row.name: row for row in model.rows if not isinstance(row, Command)
        }
        self.serial_number = "A1234"  # Made up.
        self.mains = True
        self.signal = True
        self.lamp_works = True
        self.video = Video(*model.resolution)
        self.osd_open = False
        self.text = [""] * 4
        self.gamma_curve = linear_gamma()
        self.light = 1.0
        self.light_history: MutableSequence[float] = []
        self.deaf_until = float("-inf")
        # Only what differs from the defaults.
        self._values: dict[Key, Value] = {}
        self._user_defaults: dict[Key, Value] = {}
        self._one_lamp = "backlight_fine" in self.settings

    def __getitem__(self, name: str) -> Value:
        if name == "backlight" and self._one_lamp:
            fine = int(self["backlight_fine"])
            return 0 if fine == LAMP_OFF else round(fine * 100 / _FINE_TOP)
        return self.read(self._key(name))

    def __setitem__(self, name: str, value: Value) -> None:
        if name == "backlight" and self._one_lamp:
            name, value = "backlight_fine", round(int(value) * _FINE_TOP / 100)
        if name == "power" and value == "1" and not self.is_on(name):
            self._warm_up()
        self.write(self._key(name), value)

    def read(self, key: Key) -> Value:
        """A value by its name, followed by the source or whatever it is kept per."""
        if key in self._values:
            return self._values[key]
        row = self.settings[str(key[0])]
        default = self.real(row).default
        return self.kept(row, int(default)) if isinstance(row, Level) else default

    def write(self, key: Key, value: Value) -> None:
        """Store the value that `read` gives for this key."""
        self._values[key] = value
        self._relight()

    def real(self, row: Setting) -> Setting:
        """A row with the range that this board really has."""
        floor, top = self.quirks.backlight_floor, self.quirks.backlight_top
        if (floor, top) == (None, None) or row.name not in _LAMPS or not row.code:
            return row
        assert isinstance(row, Level)
        fine = self._fineness(row)
        high = row.high if top is None else round(top * fine)
        return replace(row, low=round((floor or 0) * fine), high=high, default=high)

    def kept(self, row: Level, value: int) -> int:
        """What is left of a level that was set, in steps that may be coarser."""
        if self.quirks.coarse_steps == 1 or row.name not in _COARSE or not row.code:
            return value
        real, size = (
            self.real(row),
            round(self.quirks.coarse_steps * self._fineness(row)),
        )
        assert isinstance(real, Level)
        return value if value == real.high else max(value - value % size, real.low)

    def is_on(self, name: str) -> bool:
        """Whether a switch is on. One that the board lacks cannot be off."""
        return name not in self.settings or self[name] == "1"

    @property
    def audio_on(self) -> bool:
        """Whether sound gets through."""
        return self.mains and self.is_on("power") and self.is_on("mute")

    @property
    def pip_shown(self) -> bool:
        """Whether there is a second window."""
        if "pip_size" in self.settings:
            return self["pip_size"] != "00" or self["layout"] != "0"
        return "pip_source" in self.settings and self["pip_source"] != "0"

    def shows(self, mode: Mode | None) -> bool:
        """Whether the picture is of the kind that a row needs."""
        return mode is None or (
            self.signal
            and carries(str(self["input"]), mode)
            and (mode != "ntsc" or self.video.standard in _NTSC)
        )

    def save_user_defaults(self) -> None:
        """Remember every setting."""
        self._user_defaults = dict(self._values)

    def load_defaults(self, *, user: bool = False) -> None:
        """Go back to the factory's settings, or to the saved ones."""
        saved = self._user_defaults if user else {}
        kept = {name for name, row in self.settings.items() if row.kept}
        self._values = {k: v for k, v in saved.items() if k[0] not in kept} | {
            k: v for k, v in self._values.items() if k[0] in kept
        }
        if not user:
            self.gamma_curve = linear_gamma()
        self._relight()

    def cut_mains(self) -> None:
        """Pull the plug."""
        self.mains = self.osd_open = False
        self.text = [""] * 4
        self._relight()

    def _boot(self, *, forget: bool, acknowledges: bool) -> None:
        if forget:
            self.load_defaults()
            self["backlight"] = self.real(self.settings["backlight"]).default
        self["acknowledge"] = "1" if acknowledges else "0"
        if "power" in self.settings:
            # Without a setting for it, a board comes up switched on (I).
            self["power"] = "1" if self.is_on("power_up_state") else "0"
        self.mains = True
        self._warm_up()
        self._relight()

    def _key(self, name: str) -> Key:
        return (name, *(self[other] for other in self.settings[name].per))

    def _fineness(self, row: Level) -> float:
        return _FINE_TOP / 100 if row.name == "backlight_fine" else 1

    def _warm_up(self) -> None:
        if self.quirks.warm_up:
            self.deaf_until = asyncio.get_running_loop().time() + self.quirks.warm_up

    def _lamp(self) -> float:
        name = "backlight_fine" if self._one_lamp else "backlight"
        row = self.real(self.settings[name])
        assert isinstance(row, Level)
        level = int(self[row.name])
        return 0.0 if level == LAMP_OFF else level / row.high

    def _relight(self) -> None:
        lit = self.mains and self.is_on("power") and self.is_on("backlight_power")
        light = max(0.0, min(1.0, self._lamp())) if lit else 0.0
        if light != self.light:
            self.light = light
            self.light_history.append(light)


def carries(source: str, mode: Mode | None) -> bool:
    """Whether an input can give that kind of picture."""
    return mode is None or source[:1] in _INPUTS[mode]


def linear_gamma() -> list[list[int]]:
    """A straight curve for each colour. No manual gives its length; 256 is (I)."""
    return [list(range(256)) for _ in range(3)]
