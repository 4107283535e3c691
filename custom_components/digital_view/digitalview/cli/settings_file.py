"""The file of `save` and `restore`. Everything here blocks.

Every later release has to read every version of it. A level is a percent, with as
many decimals as it takes to name one step of the board.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
import re
from typing import NamedTuple

from ..errors import InvalidInputError
from ..feature import BACKLIGHT, CATALOG, option, switch_value
from ..files import read_text
from ..monitor.preset_fit import has_share
from ..presets.preset import Preset
from ..protocol.commands import COMMANDS, GAMMA_CURVE
from ..protocol.grammar import Choice, Level, Setting, Value
from ..protocol.models import MODELS, Model
from ..protocol.scale import Scale
from ..protocol.traits import SettingGroup, Unit
from ..spelling import fold, parse_number, pick, plain, whole_in
from ..tuning import GAMMA_COLORS, GAMMA_POINTS, LINEAR, Curve
from .labels import Labels, has_stray_sign
from .output import FileError, UsageError

FORMAT = "digital-view-settings"
# Version 2 adds what only `save --all` writes. Without that, an older release reads it.
VERSIONS = (1, 2)
MAX_SIZE = 64 * 1024

_END = "end"
_LINEAR = "linear"
_CURVES = {f"{GAMMA_CURVE.key}_{color}": color for color in GAMMA_COLORS[:3]}
_HEAD = ("format", "version", "model")
_QUOTES = "\"'\u201c\u201d\u2018\u2019"
_TITLES = {
    **{group: group.value.capitalize() for group in SettingGroup},
    SettingGroup.RISKY: (
        "These can leave a screen dark or locked. They need `restore --all`."
    ),
}


class Saved(NamedTuple):
    """What a file holds."""

    preset: Preset
    words: Mapping[str, str]  # Each setting as it stands in the file.
    curve: Curve | None = None


class _Row(NamedTuple):
    line: int
    name: str
    text: str


class _LineError(Exception):
    """What is wrong with one line."""


def percent_of(step: int, scale: Scale) -> str:
    """Return the shortest percent that names a step, and zero only for the lowest."""
    exact = scale.share(step) * 100
    rounded = (round(exact, digits) for digits in range(5))
    fitting = (p for p in rounded if scale.step(p / 100) == step and (p or not exact))
    return f"{next(fitting, exact):g}%"


def text_of(model: str, rows: Mapping[str, str], curve: Curve | None) -> str:
    """Return the file for some settings, which are in words already."""
    is_whole = curve or any(CATALOG[key].group is SettingGroup.MENU for key in rows)
    head = (FORMAT, VERSIONS[bool(is_whole)], model)
    lines = [
        "# The settings of a monitor, for `digital-view restore`.",
        "# Change a value, or delete a line to leave that setting alone.",
        *(f"{name} = {value}" for name, value in zip(_HEAD, head, strict=True)),
    ]
    for group, title in _TITLES.items():
        own = [f"{k} = {v}" for k, v in rows.items() if CATALOG[k].group is group]
        lines += ["", f"# {title}", *own] if own else []
    if curve:
        lines += ["", "# The user gamma curve. Keep all three lines, or none."]
        for name, points in zip(_CURVES, zip(*curve, strict=True), strict=True):
            is_linear = points == tuple(range(GAMMA_POINTS))
            lines.append(
                f"{name} = {_LINEAR if is_linear else ' '.join(map(str, points))}"
            )
    return "\n".join([*lines, "", _END, ""])


def load(path: Path, labels: Labels) -> Saved:
    """Read a whole file, or raise with the line and the cause."""
    if (text := read_text(path, MAX_SIZE)) is None:
        raise FileError(f"{path} is too large: the limit is {MAX_SIZE >> 10} KiB.")
    rows = list(_rows(text))
    if not rows:
        raise FileError(f"{path} is empty.")
    reader = _LineReader(labels)
    # The head first, since a later version may have lines that we cannot read.
    order = {name: place for place, name in enumerate(_HEAD)}
    for row in sorted(rows, key=lambda row: order.get(fold(row.name), len(order))):
        try:
            reader.take(row)
        except (_LineError, InvalidInputError, UsageError) as error:
            raise FileError(f"{path}, line {row.line}: {error}") from None
    if _END not in reader.lines:
        raise FileError(
            f"{path} is cut short: after line {rows[-1].line} there is no `{_END}`."
        )
    if not (reader.values or reader.shares or reader.curves):
        raise FileError(f"{path} holds no setting.")
    if reader.curves and (
        lacking := [one for one in _CURVES if one not in reader.curves]
    ):
        raise FileError(f"{path} has only a part of the gamma curve: no {lacking[0]}.")
    preset = Preset(path.name, reader.model.key, reader.values, reader.shares)
    red, green, blue = (reader.curves.get(name, []) for name in _CURVES)
    return Saved(preset, reader.words, list(zip(red, green, blue, strict=True)) or None)


def _rows(text: str) -> Iterator[_Row]:
    # DOS ends a file on Ctrl-Z. An editor counts no other line ends than these.
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text.rstrip("\x1a")), 1):
        if content := plain(line.partition("#")[0].replace("\ufeff", "")):
            name, value = (*re.split("[=:]", content, maxsplit=1), "")[:2]
            yield _Row(number, name.strip(), value.strip().strip(_QUOTES).strip())


class _LineReader:
    """Takes a file's lines, those of its head first."""

    model: Model

    def __init__(self, labels: Labels) -> None:
        self.lines: dict[str, int] = {}
        self.values: dict[str, Value] = {}
        self.shares: dict[str, float] = {}
        self.words: dict[str, str] = {}
        self.curves: dict[str, list[int]] = {}
        self._labels = labels

    def take(self, row: _Row) -> None:
        """Check one line, and keep its value."""
        name = fold(row.name)
        due = next((one for one in _HEAD if one not in self.lines), name)
        if name != due and name not in self.lines:
            raise _LineError(
                f"It is no file of `save`: there is no line `{due} = ...`."
            )
        if name != _END and not row.text:
            raise _LineError("A line is a name, an = and a value, as in volume = 30%.")
        own = pick(row.name, ((one, one) for one in (*_HEAD, _END, *_CURVES)))
        key = own or self._labels.setting(row.name)
        if key in self.lines:
            raise _LineError(f"{key} is in line {self.lines[key]} already.")
        self.lines[key] = row.line
        if key in _HEAD:
            self._head(key, row.text)
        elif key in _CURVES:
            self.curves[key] = _points(key, row.text)
        elif key != _END:
            self._setting(key, row.text)
            self.words[key] = row.text

    def _head(self, key: str, text: str) -> None:
        if key == "format" and fold(text) != fold(FORMAT):
            raise _LineError(f"The format is not {FORMAT}.")
        if key == "version" and text not in map(str, VERSIONS):
            raise _LineError(
                f"This release reads up to version {VERSIONS[-1]}, and not {text[:20]}."
                " Upgrade digitalview."
            )
        if key == "model":
            names = [
                (one.key, n) for one in MODELS.values() for n in (one.key, one.name)
            ]
            if (model := pick(text, names)) is None:
                raise _LineError(f"The model must be one of: {', '.join(MODELS)}.")
            self.model = MODELS[model]

    def _setting(self, key: str, text: str) -> None:
        if CATALOG[key].group is None:
            raise _LineError(f"{key} is never restored. Delete this line.")
        if has_stray_sign(key, text):
            raise _LineError(f"{key} takes a number without a sign.")
        if key == BACKLIGHT:
            self.shares[key] = _share(key, text, lit=True)
            return
        if not isinstance(setting := self.model.adapt(COMMANDS[key]), Setting):
            raise _LineError(f"The model {self.model.key} does not have {key}.")
        if isinstance(setting, Level) and setting.percent:
            self.shares[key] = _share(key, text, lit=False)
            return
        value = setting.decode(setting.encode(self._value(setting, text)))
        self.values[key] = value
        if isinstance(setting, Level) and has_share(setting) and isinstance(value, int):
            self.shares[key] = Scale(*setting.limits).share(value)

    def _value(self, setting: Setting, text: str) -> Value:
        if isinstance(setting, Choice):
            return option(setting, self._labels.option(setting.key, text) or text)
        if not isinstance(setting, Level):
            return switch_value(text)
        # "1,280" and "1.280" are not 1.28.
        if not (number := parse_number(text)) or number.mark:
            return text
        fits = not number.is_percent or CATALOG[setting.key].unit is Unit.PERCENT
        return int(number.value) if fits else text


def _points(key: str, text: str) -> list[int]:
    if fold(text) == _LINEAR:
        return [point for point, _, _ in LINEAR]
    points = [whole_in(range(256), word) for word in re.split(r"[\s,;]+", text)]
    if len(points) != GAMMA_POINTS or None in points:
        raise _LineError(
            f"{key} is {GAMMA_POINTS} numbers from 0 to 255, or {_LINEAR}."
        )
    return [point or 0 for point in points]


def _share(key: str, text: str, *, lit: bool) -> float:
    percent = number.value if (number := parse_number(text)) else -1
    if not 0 <= percent <= 100 or (lit and not percent):
        least = "above 0% and up to" if lit else "from 0% to"
        raise _LineError(f"{key} must be {least} 100%.")
    return percent / 100
