"""docs/library.md is the library's promise. Each name on it exists, as it is shown."""

import ast
import inspect
from operator import attrgetter
import re

import pytest

from custom_components.digital_view import digitalview
from custom_components.digital_view.digitalview import testing
from tests.support.docs import ROOT, page, table

GLUE = ROOT / "custom_components/digital_view"


def shown_in(heading, column):
    rows = table(page("library"), heading)
    return [code for row in rows for code in re.findall(r"`([^`]+)`", row[column])]


def check(owner, code):
    """Fail unless a name exists, and a call as it is shown fits its signature."""
    name, is_call, arguments = code.removesuffix(")").partition("(")
    thing = attrgetter(name)(owner)
    if is_call:
        parts = [one.partition("=") for one in arguments.split(", ") if one]
        by_place = [word for word, named, _ in parts if not named]
        by_name = {word: None for word, named, _ in parts if named}
        inspect.signature(thing).bind(*by_place, **by_name)


@pytest.mark.parametrize(
    "code", [*shown_in("Names", "Name"), *shown_in("Errors", "Error")]
)
def test_the_names_of_the_package(code):
    check(digitalview, code)
    assert code.partition("(")[0] in digitalview.__all__


def test_the_errors_are_of_one_kind():
    names = re.findall(r"`(\w+Error)`", page("library"))
    assert "PortError" in names
    for name in names:
        assert issubclass(getattr(digitalview, name), digitalview.DigitalViewError)


@pytest.mark.parametrize("kind", ["Profile", "Memory", "Preset"])
def test_what_a_program_stores(kind):
    check(digitalview, f"{kind}.to_dict(self)")
    check(digitalview, f"{kind}.from_dict(data)")


async def test_the_members_of_a_display():
    (tuning,) = (
        row for row in table(page("library"), "Display") if row["Member"] == "`tuning`"
    )
    members = [*shown_in("Display", "Member"), "profile", "memory", "close()"]
    members += [f"tuning.{one}" for one in re.findall(r"`([^`]+)`", tuning["Use"])]
    async with (
        testing.simulate("generic_classic") as monitor,
        digitalview.connect(monitor.port) as display,
    ):
        for code in members:
            check(display, code)


def test_each_export_is_documented_or_used_by_the_integration():
    needed = set(re.findall(r"`(\w+)", page("library")))
    for path in GLUE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module == "digitalview":
                needed |= {one.name for one in node.names}
    assert set(digitalview.__all__) - needed == set()
