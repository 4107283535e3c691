"""Each piece of state has one owner. Others tell it what happened."""

import ast
from dataclasses import fields

from custom_components.digital_view.digitalview import Memory
from tests.support.docs import ROOT

FOLDER = ROOT / "custom_components/digital_view"
CLIENT = [path for path in FOLDER.rglob("*.py") if "simulat" not in str(path)]
MUTATORS = {"add", "append", "clear", "discard", "pop", "setdefault", "update"}
OWNERS = {
    "values.py": {"asked"},
    "power.py": {"standby"},
    "rounding.py": {"kept"},
    "outbox.py": {"last", "waiting"},
    "state.py": {"lit", "level", "scheduled", "overridden", "idle", "owed", "window"},
    "automatic.py": {"automatic", "day_level", "night_level", "red_for_night"},
    "daylight.py": {"night"},
    "hold.py": {"held", "held_at", "held_by_day"},
    "night_vision.py": {"red"},
    "dips.py": {"dipped", "dip_steps", "dip_input"},
    "alarms.py": {"verdicts"},
    "colors.py": {"day_colors", "day_temperature", "colors_in_doubt"},
    "presets.py": {"after_reset"},
}
# Records and slots that exist to be filled in by another.
OPEN = {"display.listener", "older.callers"}
OPEN |= {"job.failures", "job.not_before", "other.not_before", "other.together_until"}
OPEN |= {"entry.runtime_data", "entry.source", "wire._transport"}


def written(path, *, in_place):
    """Yield each attribute that a file assigns, or changes in place."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(getattr(node, "ctx", None), ast.Store | ast.Del):
            target = (
                node.value if in_place and isinstance(node, ast.Subscript) else node
            )
        elif in_place and isinstance(node, ast.Attribute) and node.attr in MUTATORS:
            target = node.value
        else:
            continue
        if isinstance(target, ast.Attribute):
            yield ast.unparse(target).removeprefix("self.")


def test_each_field_of_the_memory_is_written_in_one_file():
    found = {}
    for path in CLIENT:
        for name in written(path, in_place=True):
            holder, _, field = name.rpartition(".")
            if holder.endswith("memory"):
                found.setdefault(path.name, set()).add(field)
    assert found == OWNERS
    assert set().union(*found.values()) == {field.name for field in fields(Memory)}


def test_nobody_assigns_another_objects_fields():
    foreign = {
        name
        for path in CLIENT
        for name in written(path, in_place=False)
        if "." in name and "memory." not in name
    }
    assert foreign == OPEN
