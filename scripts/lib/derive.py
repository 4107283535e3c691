"""Writes the lists that repeat the table of commands, or the entities' words."""

from collections.abc import Iterable
from importlib import import_module
import json
from pathlib import Path
import re

from custom_components.digital_view import PLATFORMS
from custom_components.digital_view.digitalview import (
    ADJUSTABLE,
    CATALOG,
    COMMANDS,
    INPUTS,
    Level,
)
from custom_components.digital_view.digitalview.protocol.commands import PER_SOURCE
from homeassistant.helpers.entity import EntityDescription

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "custom_components/digital_view"

_LISTS: dict[str, Iterable[str]] = {
    "steps": [key for key, about in CATALOG.items() if about.steps],
    "resets": [key for key, about in CATALOG.items() if about.resets],
    "per_source": [level.key for level in PER_SOURCE],
    "inputs": INPUTS.values(),
}


def descriptions(platform: str) -> dict[str, EntityDescription]:
    """Return a platform's entities by their keys."""
    module = import_module(f"custom_components.digital_view.{platform}")
    return {
        one.key: one
        for value in vars(module).values()
        for one in (value if isinstance(value, tuple) else [value])
        if type(one).__name__.endswith("EntityDescription")
    }


def _services(text: str) -> str:
    def items(found: re.Match[str]) -> str:
        return found[1] + "".join(f"{found[2]}  - {key}\n" for key in _LISTS[found[3]])

    return re.sub(r"(( +)options: # Derived: (\w+)\n)(?: +- .*\n)*", items, text)


def _words(text: str) -> str:
    words = json.loads(text)
    names = words["selector"]["setting"]["options"]
    for platform, entities in words["entity"].items():
        if platform != "light":  # Its key is the number's too, which says "level".
            names |= {key: e["name"] for key, e in entities.items() if key in CATALOG}
    ranges = words["options"]["step"]["ranges"]
    ranges["data"] = {key: names[key.removesuffix("_8_bit")] for key in ADJUSTABLE}
    ranges["data_description"] = {
        key: f"{level.digits} hex digits for each end."
        + (f" {16**level.digits - 15:X} is -15." if level.signed else "")
        for key in ADJUSTABLE
        if isinstance(level := COMMANDS[key], Level)
    }
    return json.dumps(words, indent=2, ensure_ascii=False) + "\n"


def _entity_table(text: str) -> str:
    rows = ["| Platform | Enabled | Disabled by default |", "|---|---|---|"]
    for platform in PLATFORMS:
        cells = {True: "", False: ""}
        for key, one in descriptions(platform).items():
            cells[one.entity_registry_enabled_default] += f" `{key}`"
        rows.append(f"| `{platform}` |{cells[True]} |{cells[False]} |")
    return re.sub(r"\| Platform \|.*\n(\|.*\n)+", "\n".join([*rows, ""]), text)


DERIVED = {
    FOLDER / "services.yaml": _services,
    FOLDER / "translations/en.json": _words,
    ROOT / "docs/entities.md": _entity_table,
}

if __name__ == "__main__":
    for path, derive in DERIVED.items():
        before = path.read_text(encoding="utf-8")
        if (after := derive(before)) != before:
            path.write_text(after, encoding="utf-8")
            print(f"Rewrote {path.relative_to(ROOT)}")
