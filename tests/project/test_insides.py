"""Only `compat.py` uses what a component of Home Assistant does not export."""

import ast
from importlib import import_module
import subprocess
import sys
from types import ModuleType

import pytest

from tests.support.docs import ROOT

FOLDER = ROOT / "custom_components/digital_view"
COMPONENTS = "homeassistant.components."


def names_used(source):
    """Yield the full name of all that is imported, and of its attributes."""
    tree, imported = ast.parse(source), {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                imported[alias.asname or alias.name] = prefix + alias.name
                yield prefix + alias.name
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            if owner := imported.get(ast.unparse(node.value)):
                yield f"{owner}.{node.attr}"
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value  # It may be on its way to `import_module`.


def is_inside(name):
    if not name.startswith("homeassistant."):
        return False
    if any(part.startswith("_") for part in name.split(".")):
        return True
    if not name.startswith(COMPONENTS):
        return False
    domain, *rest = name.removeprefix(COMPONENTS).split(".")
    component = import_module(COMPONENTS + domain)
    return bool(rest) and (
        rest[0] not in getattr(component, "__all__", vars(component))
        or isinstance(getattr(component, rest[0]), ModuleType)
    )


def insides(source):
    return sorted(filter(is_inside, names_used(source)))


def test_no_other_module_uses_a_components_insides():
    found = {
        str(path.relative_to(FOLDER)): names
        for path in FOLDER.rglob("*.py")
        if (names := insides(path.read_text()))
    }
    assert found.keys() <= {"compat.py"}, found


@pytest.mark.parametrize(
    "source",
    [
        "from homeassistant.components.automation.helpers import async_get_blueprints",
        "from homeassistant.components.automation import helpers",
        "import homeassistant.components.usb.models",
        "from homeassistant.components import usb as u; u.models.USBDevice",
        "from homeassistant.components.conversation import get_agent_manager",
        "from homeassistant.helpers.sun import _private",
        "import_module('homeassistant.components.usb.consumers')",
    ],
)
def test_the_check_finds(source):
    assert insides(source)


def test_it_loads_without_any_of_them_and_without_assists_packages():
    """In a process of its own, since this one has imported everything already."""
    gone = [
        *(COMPONENTS + name for name in ("automation", "blueprint", "conversation")),
        *(f"{COMPONENTS}usb.{name}" for name in ("consumers", "models")),
        f"{COMPONENTS}homeassistant.const",
        f"{COMPONENTS}homeassistant.exposed_entities",
        *("astral", "astral.sun", "hassil", "home_assistant_intents"),
    ]
    # Home Assistant imports these two only for their components, and bears a failure.
    optional = {"llm", "logbook"}
    ours = sorted({path.stem for path in FOLDER.glob("*.py")} - {"__init__", *optional})
    script = f"""
import sys
from homeassistant.components import usb
from homeassistant.helpers import intent
sys.modules.update(dict.fromkeys({gone}))
from custom_components.digital_view import {", ".join(ours)}
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
