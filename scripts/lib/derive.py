"""Writes all that repeats the commands, the entities' words or the blueprints."""

from collections.abc import Callable, Iterable
from importlib import import_module
import json
from pathlib import Path
import re

from custom_components.digital_view import PLATFORMS
from custom_components.digital_view.const import CONF_HIDDEN, UNSURE_CHOICES
from custom_components.digital_view.digitalview.blueprints import VERSIONS, digest
from custom_components.digital_view.digitalview.internal import (
    ADJUSTABLE,
    CATALOG,
    COMMANDS,
    INPUTS,
    About,
    Kind,
    Level,
)
from custom_components.digital_view.digitalview.protocol.commands import (
    GAMMA_CURVE,
    PER_SOURCE,
)
from custom_components.digital_view.digitalview.protocol.models import (
    MODELS,
    SPARE_CODES,
    Model,
)
from homeassistant.components.blueprint import BLUEPRINT_SCHEMA, Blueprint
from homeassistant.helpers.entity import EntityDescription
from homeassistant.util.yaml import dump, load_yaml_dict

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "custom_components/digital_view"
OWN_BLUEPRINTS = sorted((FOLDER / "blueprints").glob("*.yaml"))

_LISTS: dict[str, Iterable[str]] = {
    "steps": [key for key, about in CATALOG.items() if about.steps],
    "resets": [key for key, about in CATALOG.items() if about.resets],
    "per_source": [level.key for level in PER_SOURCE],
    "inputs": INPUTS.values(),
}
_ONLY_FOR: dict[str, Callable[[Model], object]] = {
    "get_limits": lambda model: model.has_limits,
    **dict.fromkeys(("get_source_value", "set_source_value"), lambda m: m.has_sources),
    **dict.fromkeys(
        ("get_gamma", "set_gamma", "reset_gamma"), lambda m: m.allows(GAMMA_CURVE)
    ),
}
_KEY_TYPES = {
    Kind.NUMBER: "NumberKey",
    Kind.SWITCH: "SwitchKey",
    Kind.FLAG: "SwitchKey",
    Kind.CHOICE: "TextKey",
}
_SIZES = ("horizontal_resolution", "vertical_resolution")  # Parts of "resolution".


def descriptions(platform: str) -> dict[str, EntityDescription]:
    """Return a platform's entities by their keys."""
    module = import_module(f"custom_components.digital_view.{platform}")
    return {
        one.key: one
        for value in vars(module).values()
        for one in (value if isinstance(value, tuple | list) else [value])
        if isinstance(one, EntityDescription)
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


def _choice_words(text: str) -> str:
    """Give each form for names a field for each label, and for each spare code."""
    words = json.loads(text)
    for key in UNSURE_CHOICES:
        step = words["options"]["step"][key]
        code = step["data"]["code_0"].removesuffix("0")
        labels = words["entity"]["select"][key]["state"] | {
            spare: code + digit for digit, spare in SPARE_CODES.items()
        }
        words["selector"][key] = {"options": labels}
        step["data"] = {CONF_HIDDEN[key]: step["data"][CONF_HIDDEN[key]], **labels}
        hint = words["options"]["step"]["inputs"]["data_description"]["vga_1"]
        step["data_description"] |= dict.fromkeys(labels, hint)
    return json.dumps(words, indent=2, ensure_ascii=False) + "\n"


def _action_models(text: str) -> str:
    """End the description of an action that few models have on their names."""
    words = json.loads(text)
    for action, fits in _ONLY_FOR.items():
        names = words["selector"]["model"]["options"]
        models = ", ".join(names[key] for key, one in MODELS.items() if fits(one))
        texts = words["services"][action]
        texts["description"] = f"{texts['description'].partition(': ')[0]}: {models}."
    return json.dumps(words, indent=2, ensure_ascii=False) + "\n"


def _translation(text: str) -> str:
    return _action_models(_choice_words(text))


def _entity_table(text: str) -> str:
    rows = ["| Platform | Enabled | Disabled by default |", "|---|---|---|"]
    for platform in PLATFORMS:
        cells = {True: "", False: ""}
        for key, one in descriptions(platform).items():
            cells[one.entity_registry_enabled_default] += f" `{key}`"
        rows.append(f"| `{platform}` |{cells[True]} |{cells[False]} |")
    return re.sub(r"\| Platform \|.*\n(\|.*\n)+", "\n".join([*rows, ""]), text)


def _key_type(about: About) -> str | None:
    if about.kind is not Kind.READING:
        return _KEY_TYPES.get(about.kind)
    return (
        "MeasureKey" if about.unit else "TextKey" if about.key not in _SIZES else None
    )


def _keys(text: str) -> str:
    def items(found: re.Match[str]) -> str:
        keys = sorted(key for key, one in CATALOG.items() if _key_type(one) == found[2])
        return found[1] + "".join(f'    "{key}",\n' for key in keys)

    return re.sub(r"((\w+) = Literal\[\n)(?: +.*\n)*", items, text)


def _versions(text: str) -> str:
    """Add each blueprint as it is now. None is dropped: somebody may have it."""
    versions = json.loads(text)
    for path in OWN_BLUEPRINTS:
        # An import fills in the selectors' defaults in 2026.10, but not in 2026.12.
        filled = Blueprint(load_yaml_dict(path), schema=BLUEPRINT_SCHEMA).data
        for kind, content in (
            ("files", path.read_bytes()),
            ("imported", dump(filled).encode()),
            ("imported", dump(load_yaml_dict(path)).encode()),
        ):
            known = versions.setdefault(path.name, {}).setdefault(kind, [])
            if digest(content) not in known:
                known.append(digest(content))
    return json.dumps(versions, indent=2) + "\n"


DERIVED: dict[Path, Callable[[str], str]] = {
    FOLDER / "services.yaml": _services,
    **dict.fromkeys(FOLDER.glob("translations/*.json"), _translation),
    FOLDER / "translations/en.json": lambda text: _words(_translation(text)),
    FOLDER / "digitalview/keys.py": _keys,
    ROOT / "docs/entities.md": _entity_table,
    FOLDER / "blueprints" / VERSIONS: _versions,
}

if __name__ == "__main__":
    for path, derive in DERIVED.items():
        before = path.read_text(encoding="utf-8")
        if (after := derive(before)) != before:
            path.write_text(after, encoding="utf-8")
            print(f"Rewrote {path.relative_to(ROOT)}")
