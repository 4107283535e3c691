"""Settings and values, as people type them."""

from difflib import get_close_matches
from typing import Any

from ..backlight.hardware import KEY as BACKLIGHT, SWITCH
from ..catalog import CATALOG
from ..display import Display
from ..features.feature import switch_value
from ..protocol.grammar import Value
from ..spelling import pick
from .console import UsageError


class Typing:
    """Reads keys, and the labels that Home Assistant shows for them."""

    def __init__(self, words: dict[str, Any]) -> None:
        self._settings: dict[str, str] = words["selector"]["setting"]["options"]
        self._choices = words["entity"]["select"]

    def setting(self, text: str) -> str:
        """Return the key for "scaling-mode" or "Menu timeout"."""
        labels = [(key, self._settings.get(key, key)) for key in CATALOG]
        if key := pick(text, [*((key, key) for key in CATALOG), *labels]):
            return key
        close = get_close_matches("_".join(text[:100].lower().split()), CATALOG, 1)
        hint = f"Did you mean {close[0]}?" if close else "`get PORT` lists them."
        raise UsageError(f"There is no setting {text!r}. {hint}")

    def change(self, display: Display, key: str, text: str) -> tuple[str, Value]:
        """Return what to set. Text that fits nothing stays, to be refused."""
        feature = display.feature(key)
        on = switch_value(text) if text.strip().isalpha() else None
        if key == BACKLIGHT and on is not None:
            return SWITCH, on
        labels = self._choices.get(key, {}).get("state", {})
        return key, feature.parse(pick(text, labels.items()) or text)
