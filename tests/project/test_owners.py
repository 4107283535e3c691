"""Each piece of state has one owner. Others tell it what happened."""

import ast
from dataclasses import fields

from custom_components.digital_view.digitalview.session.memory import (
    BacklightMemory,
    ColorMemory,
)
from tests.support.docs import ROOT

FOLDER = ROOT / "custom_components/digital_view"
CLIENT = [path for path in FOLDER.rglob("*.py") if "simulat" not in str(path)]
MUTATORS = {"add", "append", "clear", "discard", "pop", "setdefault", "update"}
# Only these may change the wishes.
DECIDERS = {"wishes.py", "backlight.py", "loop.py", "automatic.py", "daylight.py"}
DECIDERS |= {"difference.py", "writer.py", "temporary.py", "why.py"}
OWNERS = {
    "values.py": {"asked"},
    "presence.py": {"standby"},
    "rounding.py": {"kept"},
    "outbox.py": {"last", "waiting"},
    "outside.py": {"start_step"},
    "night_vision.py": {field.name for field in fields(ColorMemory)} - {"day_colors"},
    "colors.py": {"day_input"},
    "day_colors.py": {"day_colors", "day_temperature"},
    "blink_record.py": {"dipped", "dip_steps", "dip_input"},
    "alarms.py": {"verdicts"},
    "presets.py": {"after_reset"},
    "keep.py": {"keeping", "to_keep"},
    "membership.py": {"missed"},
    "group.py": {"hold_seconds", "red_for_night"},  # Of the group's own memory.
}
# Records and slots that exist to be filled in by another.
OPEN = {"board.signal", "display.on_change", "older.callers"}
OPEN |= {"job.failures", "job.not_before", "other.not_before", "other.together_until"}
OPEN |= {"entry.runtime_data", "entry.source", "wire._transport"}
OPEN |= {"move.begun", "cohort.members"}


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


def test_each_field_of_the_memory_is_written_by_its_owner():
    found = {}
    for path in CLIENT:
        for name in written(path, in_place=True):
            holder, _, field = name.rpartition(".")
            if holder.endswith(("memory", "wishes")):
                found.setdefault(path.name, set()).add(field)
    decided = set().union(*(found.pop(name, set()) for name in DECIDERS))
    assert decided <= {field.name for field in fields(BacklightMemory)}
    assert found == OWNERS


def test_nobody_assigns_another_objects_fields():
    foreign = {
        name
        for path in CLIENT
        for name in written(path, in_place=False)
        if "." in name and "memory." not in name and "wishes." not in name
    }
    assert foreign == OPEN
