"""Settings and values, as people type them and read them."""

from difflib import get_close_matches
import re

from ..backlight.hardware import KEY as BACKLIGHT, SWITCH
from ..display import RESOLUTION, Display
from ..protocol import commands as c
from ..protocol.grammar import Choice, Level, Toggle, Value
from .console import UsageError

_KEYS = (*c.COMMANDS, BACKLIGHT, RESOLUTION)
_SWITCH_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "1"), True),
    **dict.fromkeys(("off", "false", "no", "0"), False),
}
_SYNONYMS = {"1_1": "one_to_one"}
_NUMBER = re.compile(r"([+-]?[0-9]{1,9}(?:\.[0-9]+)?) *(%?)")


def setting_key(text: str) -> str:
    """Return the key for "Scaling mode" or "scaling-mode"."""
    key = _snake(text).replace("colour", "color")
    if key in _KEYS:
        return key
    close = get_close_matches(key, _KEYS, 1)
    hint = f"Did you mean {close[0]}?" if close else "`get PORT` lists them."
    raise UsageError(f"There is no setting {text!r}. {hint}")


def switch_value(text: str) -> bool | None:
    """Return what "On" or "false" means, or None for any other word."""
    return _SWITCH_WORDS.get(text.strip().lower())


def change(display: Display, key: str, text: str) -> tuple[str, Value]:
    """Return what to set. Text that fits nothing stays, for the library to refuse."""
    command, switch = display.commands.get(key), switch_value(text)
    if key == BACKLIGHT and switch is not None and text.strip().isalpha():
        return SWITCH, switch
    if key == SWITCH or isinstance(command, Toggle):
        return key, text if switch is None else switch
    if isinstance(command, Choice):
        return key, _label(command, text)
    number = _NUMBER.fullmatch(text.strip())
    if number and (not number[2] or _in_percent(display, key)):
        return key, float(number[1])
    return key, text


def shown(display: Display, key: str, value: Value) -> str:
    """Return a value in a form that `set` takes."""
    if value is None:
        return "unknown"
    if isinstance(value, bool):
        return "on" if value else "off"
    return f"{value}%" if _in_percent(display, key) else str(value)


def _in_percent(display: Display, key: str) -> bool:
    level = display.commands.get(key)
    return key == BACKLIGHT or (isinstance(level, Level) and level.percent)


def _snake(text: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", text.lower()))


def _label(choice: Choice, text: str) -> str:
    typed = _SYNONYMS.get(_snake(text), _snake(text))
    # "HDMI1" and "7500 K". Between digits the break counts: 2:1 is not 21.
    typed = re.sub(r"(?<=[a-z])(?=[0-9]$)", "_", typed)
    typed = re.sub(r"^([0-9]{4})_?k?$", r"\1k", typed)
    # "VGA", where there is only one.
    numbered = [one for one in choice.options if one.rpartition("_")[0] == typed]
    return numbered[0] if len(numbered) == 1 and typed.isalpha() else typed
