"""Settings and values, as people type them."""

import asyncio
from collections.abc import Collection
from difflib import get_close_matches
from typing import Any, Self

from .. import bundle
from ..display import Display
from ..feature import CATALOG, Kind
from ..protocol.commands import COMMANDS
from ..protocol.grammar import Level, Value
from ..spelling import pick, plain
from .output import UsageError


class Labels:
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
        if key := pick(text, self.names(CATALOG)):
            return key
        close = get_close_matches("_".join(text[:100].lower().split()), CATALOG, 1)
        hint = f"Did you mean {close[0]}?" if close else "`get PORT` lists them."
        raise UsageError(f"There is no setting {text[:100]!r}. {hint}")

    def names(self, keys: Collection[str]) -> list[tuple[str, str]]:
        """Pair each key with its names: itself, and then its label."""
        labels = [(key, self._settings.get(key, key)) for key in keys]
        return [*((key, key) for key in keys), *labels]

    def change(self, display: Display, key: str, text: str) -> tuple[str, Value]:
        """Return what to set. Text that fits nothing stays, to be refused."""
        return display.parse(key, self.option(key, text) or text)

    def option(self, key: str, text: str) -> str | None:
        """Return the option whose label was typed."""
        return pick(text, self._choices.get(key, {}).get("state", {}).items())


def has_stray_sign(key: str, text: str) -> bool:
    """Tell whether a sign must mean "more" or "less", as no value is negative."""
    level = COMMANDS.get(key)
    unsigned = not (isinstance(level, Level) and level.signed)
    number = CATALOG[key].kind is Kind.NUMBER
    return number and unsigned and plain(text).startswith(("+", "-"))
