"""The file of `save` and `restore`. Everything here blocks.

Every later release has to read every version of it. A level is a percent, with as
many decimals as it takes to name one step of the board.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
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
from .pictures import INPUT, TEMPERATURE, Place

FORMAT = "digital-view-settings"
# Version 2 adds the menu and the gamma curve, and 3 the sections and whose file it is.
# A file has the lowest that will do, so that an older release reads it if it can.
VERSIONS = (1, 2, 3)
MAX_SIZE = 64 * 1024

_END = "end"
_LINEAR = "linear"
_CURVES = {f"{GAMMA_CURVE.key}_{color}": color for color in GAMMA_COLORS[:3]}
_HEAD = ("format", "version", "model")
ADAPTER, SERIAL = _OWNER = ("adapter", "monitor_serial")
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
    places: Mapping[Place, "Saved"] = {}  # Other inputs and color temperatures.
    owner: Mapping[str, str] = {}  # What tells its monitor from others in a folder.


class _Row(NamedTuple):
    line: int
    name: str
    text: str
    section: str = ""  # As it is typed between the brackets.


class _LineError(Exception):
    """What is wrong with one line."""


def percent_of(step: int, scale: Scale) -> str:
    """Return the shortest percent that names a step, and zero only for the lowest."""
    exact = scale.share(step) * 100
    rounded = (round(exact, digits) for digits in range(5))
    fitting = (p for p in rounded if scale.step(p / 100) == step and (p or not exact))
    return f"{next(fitting, exact):g}%"


def text_of(
    model: str,
    rows: Mapping[str, str],
    curve: Curve | None,
    places: Mapping[Place, Mapping[str, str]],
    owner: Mapping[str, str],
) -> str:
    """Return the file for some settings, which are in words already."""
    is_whole = curve or any(CATALOG[key].group is SettingGroup.MENU for key in rows)
    head = (FORMAT, VERSIONS[2 if places or owner else bool(is_whole)], model)
    lines = [
        "# The settings of a monitor, for `digital-view restore`.",
        "# Change a value, or delete a line to leave that setting alone.",
        *(f"{name} = {value}" for name, value in zip(_HEAD, head, strict=True)),
        *(f"{name} = {value}" for name, value in owner.items()),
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
    if places:
        lines += ["", "# Other inputs and color temperatures, for `restore --all`."]
    for place, values in places.items():
        named = zip((INPUT, TEMPERATURE), place, strict=True)
        title = ", ".join(f"{key} = {option}" for key, option in named if option)
        lines += ["", f"[{title}]", *(f"{k} = {v}" for k, v in values.items())]
    return "\n".join([*lines, "", _END, ""])


def lost_by(path: Path, text: str, labels: Labels) -> list[str]:
    """Return the settings that a file has, and would not have with another text."""

    def settings(content: str) -> dict[tuple[str, str], str]:
        found = {}
        for row in _rows(content):
            with suppress(UsageError):
                key = row.name if row.name in _CURVES else labels.setting(row.name)
                of = " ".join(re.findall(r"=\s*([^,]+)", row.section))
                found[key, fold(row.section)] = f"{key} of {of}" if of else key
        return found

    old = (read_text(path, MAX_SIZE) if path.is_file() else None) or ""
    if FORMAT not in old:
        return []
    new = settings(text)
    # What was shown at the last save may be in a section now, and the other way round.
    was_shown, is_shown = _shown_places(old), _shown_places(text)
    moved = {(key, "") for key, section in new if section in was_shown}
    moved |= {(key, place) for key, own in new if not own for place in is_shown}
    return [
        one for at, one in settings(old).items() if at not in new and at not in moved
    ]


def _shown_places(text: str) -> set[str]:
    """Return the sections that the values outside of any section stand for."""
    rows = {row.name: row.text for row in _rows(text) if not row.section}
    parts = [f"{key} = {rows[key]}" for key in (INPUT, TEMPERATURE) if key in rows]
    return {fold(", ".join(parts[:count])) for count in (1, 2)} - {""}


def load(path: Path, labels: Labels) -> Saved:
    """Read a whole file, or raise with the line and the cause."""
    if (text := read_text(path, MAX_SIZE)) is None:
        raise FileError(f"{path} is too large: the limit is {MAX_SIZE >> 10} KiB.")
    rows = list(_rows(text))
    if not rows:
        raise FileError(f"{path} is empty.")
    reader, sections = _LineReader(labels), dict[Place, _LineReader]()
    # The head first, since a later version may have lines that we cannot read.
    order = {name: place for place, name in enumerate(_HEAD)}
    for row in sorted(rows, key=lambda row: order.get(fold(row.name), len(order))):
        try:
            if row.section and fold(row.name) != _END:
                reader.take_in_section(row, sections)
            else:
                reader.take(row)
        except (_LineError, InvalidInputError, UsageError) as error:
            raise FileError(f"{path}, line {row.line}: {error}") from None
    if _END not in reader.lines:
        raise FileError(
            f"{path} is cut short: after line {rows[-1].line} there is no `{_END}`."
        )
    if not (reader.values or reader.shares or reader.curves or sections):
        raise FileError(f"{path} holds no setting.")
    if reader.curves and (
        lacking := [one for one in _CURVES if one not in reader.curves]
    ):
        raise FileError(f"{path} has only a part of the gamma curve: no {lacking[0]}.")
    red, green, blue = (reader.curves.get(name, []) for name in _CURVES)
    return reader.saved(path.name)._replace(
        curve=list(zip(red, green, blue, strict=True)) or None,
        places={place: one.saved(path.name) for place, one in sections.items()},
    )


def _rows(text: str) -> Iterator[_Row]:
    section = ""
    # DOS ends a file on Ctrl-Z. An editor counts no other line ends than these.
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text.rstrip("\x1a")), 1):
        content = plain(line.partition("#")[0].replace("\ufeff", ""))
        if title := re.fullmatch(r"\[(.+)\]", content):
            section = title[1]
        elif content:
            name, value = (*re.split("[=:]", content, maxsplit=1), "")[:2]
            yield _Row(
                number, name.strip(), value.strip().strip(_QUOTES).strip(), section
            )


class _LineReader:
    """Takes a file's lines, those of its head first."""

    model: Model

    def __init__(self, labels: Labels) -> None:
        self.lines: dict[str, int] = {}
        self.values: dict[str, Value] = {}
        self.shares: dict[str, float] = {}
        self.words: dict[str, str] = {}
        self.curves: dict[str, list[int]] = {}
        self.owner: dict[str, str] = {}
        self._labels = labels

    def saved(self, name: str) -> Saved:
        """Return the settings that it has taken."""
        preset = Preset(name, self.model.key, self.values, self.shares)
        return Saved(preset, self.words, owner=self.owner)

    def take_in_section(self, row: _Row, sections: dict[Place, "_LineReader"]) -> None:
        """Hand a line to the reader of its input and color temperature."""
        self._require_head(fold(row.name))
        if (place := self._place(row.section)) not in sections:
            sections[place] = own = _LineReader(self._labels)
            own.model, own.lines = self.model, dict.fromkeys(_HEAD, 0)
        if self._labels.setting(row.name) not in place.keys:
            raise _LineError(f"{row.name} is not kept for [{row.section}].")
        sections[place].take(row)

    def _place(self, section: str) -> Place:
        named = {}
        for part in section.split(","):
            name, _, text = part.partition("=")
            key = pick(name, self._labels.names((INPUT, TEMPERATURE)))
            choice = key and self.model.adapt(COMMANDS[key])
            if not isinstance(choice, Choice):
                raise _LineError(f"A section is like [input = dvi_1], not [{section}].")
            value = choice.decode(choice.encode(self._value(choice, text.strip())))
            named[key] = str(value)
        return Place(named.get(INPUT), named.get(TEMPERATURE))

    def _require_head(self, name: str) -> None:
        due = next((one for one in _HEAD if one not in self.lines), name)
        if name != due and name not in self.lines:
            raise _LineError(
                f"It is no file of `save`: there is no line `{due} = ...`."
            )

    def take(self, row: _Row) -> None:
        """Check one line, and keep its value."""
        self._require_head(name := fold(row.name))
        if name != _END and not row.text:
            raise _LineError("A line is a name, an = and a value, as in volume = 30%.")
        own = pick(row.name, ((one, one) for one in (*_HEAD, *_OWNER, _END, *_CURVES)))
        key = own or self._labels.setting(row.name)
        if key in self.lines:
            raise _LineError(f"{key} is in line {self.lines[key]} already.")
        self.lines[key] = row.line
        if key in _HEAD:
            self._head(key, row.text)
        elif key in _OWNER:
            self.owner[key] = row.text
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
