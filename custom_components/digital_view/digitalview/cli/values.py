"""Settings and values, as people type them."""

import asyncio
from collections.abc import Collection
from difflib import get_close_matches
from typing import Any, Self
import unicodedata

from .. import bundle
from ..backlight.hardware import KEY as BACKLIGHT, SWITCH
from ..catalog import CATALOG
from ..display import Display
from ..features.feature import Kind, switch_value
from ..protocol.commands import COMMANDS
from ..protocol.grammar import Level, Value
from ..spelling import pick
from .console import UsageError

_MINUS = str.maketrans("\u2212\u2013", "--")


class Typing:
    """Reads keys, and the labels that Home Assistant shows for them."""

    def __init__(self, words: dict[str, Any]) -> None:
        self._settings: dict[str, str] = words["selector"]["setting"]["options"]
        self._choices = words["entity"]["select"]

    @classmethod
    async def load(cls) -> Self:
        """Read the labels from the integration's own words."""
        return cls(await asyncio.to_thread(bundle.words))

    def setting(self, text: str) -> str:
        """Return the key for "scaling-mode" or "Menu timeout"."""
        if key := pick(text, self.labels(CATALOG)):
            return key
        close = get_close_matches("_".join(text[:100].lower().split()), CATALOG, 1)
        hint = f"Did you mean {close[0]}?" if close else "`get PORT` lists them."
        raise UsageError(f"There is no setting {text[:100]!r}. {hint}")

    def labels(self, keys: Collection[str]) -> list[tuple[str, str]]:
        """Pair each key with its names: itself, and then its label."""
        labels = [(key, self._settings.get(key, key)) for key in keys]
        return [*((key, key) for key in keys), *labels]

    def change(self, display: Display, key: str, text: str) -> tuple[str, Value]:
        """Return what to set. Text that fits nothing stays, to be refused."""
        feature = display.feature(key)
        on = switch_value(text) if text.strip().isalpha() else None
        if key == BACKLIGHT and on is not None:
            return SWITCH, on
        return key, feature.parse(self.option(key, text) or plain(text))

    def option(self, key: str, text: str) -> str | None:
        """Return the option whose label was typed."""
        return pick(text, self._choices.get(key, {}).get("state", {}).items())


def plain(text: str) -> str:
    """Return a value with ASCII in place of a word processor's digits and signs."""
    return unicodedata.normalize("NFKC", text).translate(_MINUS).strip()


def has_stray_sign(key: str, text: str) -> bool:
    """Tell whether a sign must mean "more" or "less", as no value is negative."""
    level = COMMANDS.get(key)
    unsigned = not (isinstance(level, Level) and level.signed)
    number = CATALOG[key].kind is Kind.NUMBER
    return number and unsigned and plain(text).startswith(("+", "-"))
