"""The docs' tables and links, against the code. Their examples run elsewhere."""

import re

import pytest

from custom_components.digital_view import PLATFORMS
from custom_components.digital_view.digitalview import ALARMS, MODELS, Reason
from custom_components.digital_view.digitalview.bundle import words
from custom_components.digital_view.digitalview.cli.output import MEANINGS
from custom_components.digital_view.digitalview.internal import (
    CATALOG,
    COMMANDS,
    PRESET_GROUPS,
)
from custom_components.digital_view.digitalview.protocol.hex_input import format_range
from custom_components.digital_view.digitalview.simulator import Monitor
from custom_components.digital_view.services.table import SERVICES
from scripts.lib.derive import descriptions
from tests.support.docs import PAGES, page, table
from tests.support.library import connected

COLUMNS = {
    "CPX2-173": "cpx2_173",
    "Classic": "generic_classic",
    "HM 20T07": "hm_20t07",
    "AVP-1600": "avp_1600",
    "SP-1920": "sp_1920_dual_hdmi",
}
# These are no feature of their own.
UNLISTED = {"horizontal_resolution", "revision", "maker", "type", "envelope_version"}


def keys(cell):
    return set(re.findall(r"`(\w+)`", cell))


@pytest.mark.parametrize("column", COLUMNS)
async def test_the_features_of_each_monitor(column):
    rows = table(page("monitors"), "Features")
    assert {row[column] for row in rows} == {"P", "I", "-"}
    listed = {key for row in rows if row[column] != "-" for key in keys(row["Keys"])}
    async with connected(Monitor(COLUMNS[column])) as (display, _, _):
        assert listed == display.commands.keys() - UNLISTED


def test_every_command_is_a_feature():
    rows = table(page("monitors"), "Features")
    assert keys("".join(row["Keys"] for row in rows)) == COMMANDS.keys() - UNLISTED


def test_the_ranges_of_each_model():
    rows = {
        row.pop("Model").strip("`"): row for row in table(page("monitors"), "Ranges")
    }
    assert rows.keys() == MODELS.keys()
    for model, row in rows.items():
        for key, cell in row.items():
            level = MODELS[model].adapt(COMMANDS[key.strip("`")])
            limits = format_range(level, level.limits) if level else "-"
            assert cell.split()[0] == limits, (model, key)


def test_the_entities():
    assert {
        row["Platform"].strip("`"): {
            **dict.fromkeys(keys(row["Enabled"]), True),
            **dict.fromkeys(keys(row["Disabled by default"]), False),
        }
        for row in table(page("entities"), "Entities")
    } == {
        platform: {
            key: one.entity_registry_enabled_default
            for key, one in descriptions(platform).items()
        }
        for platform in PLATFORMS
    }


def test_the_actions():
    rows = table(page("entities"), "Actions")
    rows += table(page("night-dimming"), "The actions behind them")
    rows += table(page("night-dimming"), "A wall button or a knob")
    rows += table(page("presets"), "Actions")
    rows += table(page("groups"), "Another input when the picture is lost")
    rows += table(page("scenes"), "Show something for a while")
    assert {row["Action"].strip("`"): keys(row["Fields"]) for row in rows} == {
        name: set(map(str, action.fields)) - {"transition"}
        for name, action in SERVICES.items()
    }


def test_the_triggers_and_the_states_of_the_connection():
    rows = table(page("entities"), "Triggers")
    assert keys("".join(row["Trigger"] for row in rows)) == set(ALARMS)
    rows = table(page("troubleshooting"), "Everything is unavailable")
    shown = words()["entity"]["sensor"]["connection"]["state"]
    assert {row["Its state"].strip("`"): row["Connection says"] for row in rows} == {
        state: text.partition(":")[0] for state, text in shown.items()
    }


def test_the_reasons():
    rows = table(page("night-dimming"), "Why the screen is as it is")
    shown = words()["entity"]["sensor"]["backlight_reason"]["state"]
    assert [(row["Its state"].strip("`"), row["Backlight reason"]) for row in rows] == [
        (reason, shown[reason]) for reason in Reason
    ]


def test_what_a_preset_holds():
    rows = table(page("presets"), "What a preset holds")
    assert {keys(row["Include"]).pop(): keys(row["Settings"]) for row in rows} == {
        name: {k for k, one in CATALOG.items() if one.group and one.group.value == name}
        for name in PRESET_GROUPS
    }


def test_the_exit_codes():
    rows = table(page("command-line"), "Exit codes")
    assert {int(row["Exit code"]): row["Meaning"].lower() for row in rows} == {
        code: meaning.lower() for code, meaning in MEANINGS.items()
    }


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text()):
        target = path.parent / name if name else path
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [one.lower().replace(" ", "-") for one in headings]
