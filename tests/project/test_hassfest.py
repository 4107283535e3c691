"""The rules of hassfest and HACS that apply. Their own checks need the internet."""

import json
from pathlib import Path
import re
import tomllib

from PIL import Image
import pytest

from custom_components.digital_view import PLATFORMS
from custom_components.digital_view.const import CONF_NAMES, UNSURE_CHOICES
from custom_components.digital_view.digitalview import ALARMS, MODELS
from custom_components.digital_view.digitalview.errors import MESSAGES
from custom_components.digital_view.digitalview.internal import (
    CATALOG,
    COMMANDS,
    Kind,
    Tier,
)
from custom_components.digital_view.digitalview.protocol.commands import ADJUSTABLE
from custom_components.digital_view.digitalview.protocol.grammar import Choice
from custom_components.digital_view.digitalview.protocol.readings import INPUTS
from custom_components.digital_view.services.table import SERVICES as ACTIONS
from custom_components.digital_view.storage.entry import DEFAULT_OPTIONS
from homeassistant import components
from homeassistant.helpers import selector
from homeassistant.util.yaml import load_yaml_dict
from scripts.lib.derive import DERIVED, descriptions
from tests.support.docs import ROOT

FOLDER = ROOT / "custom_components/digital_view"
MANIFEST, TEXTS, ICONS = (
    json.loads((FOLDER / name).read_text())
    for name in ("manifest.json", "translations/en.json", "icons.json")
)
SERVICES = load_yaml_dict(FOLDER / "services.yaml")
SOURCE = {
    path: path.read_text()
    for path in FOLDER.rglob("*.py")
    if "digitalview" not in path.parts
}


def leaves(tree, path=()):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from leaves(value, (*path, key))
        else:
            yield (*path, key), value


def placeholders(text):
    return set(re.findall(r"{(\w+)}", text))


def test_the_manifest():
    keys = list(MANIFEST)
    assert keys == ["domain", "name", *sorted(keys[2:])]
    assert MANIFEST["domain"] == FOLDER.name
    assert {"codeowners", "config_flow", "integration_type", "iot_class"} <= set(keys)
    assert not {"usb", "quality_scale"} & set(keys)
    assert MANIFEST["dependencies"] == ["usb"]
    assert re.fullmatch(r"\d+\.\d+\.\d+", MANIFEST["version"])
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    own = ["astral>=2.2", "charset-normalizer>=3.3"]  # Home Assistant has these.
    assert [*own, *MANIFEST["requirements"]] == project["dependencies"]


def test_the_hacs_layout():
    hacs = json.loads((ROOT / "hacs.json").read_text())
    assert hacs.keys() == {"name", "homeassistant"}
    assert list(FOLDER.parent.glob("*/manifest.json")) == [FOLDER / "manifest.json"]
    for name, size in (("icon.png", 256), ("icon@2x.png", 512)):
        with Image.open(FOLDER / "brand" / name) as icon:
            assert icon.size == (size, size)


def test_every_text_is_well_formed():
    for path, text in leaves(TEXTS):
        assert all(re.fullmatch(r"[a-z0-9]+([_-][a-z0-9]+)*", key) for key in path), (
            path
        )
        assert text == text.strip() != "", path
        # References, HTML, addresses, and placeholders in single quotes.
        assert not re.search(r"\[%key|<\w|\w://|'{\w+}'", text), path
    for path, icon in leaves(ICONS):
        assert re.fullmatch(r"mdi:[a-z0-9-]+", icon), path


@pytest.mark.parametrize("platform", PLATFORMS)
def test_every_entity_has_a_name_and_an_icon(platform):
    found, texts = descriptions(platform), TEXTS["entity"][platform]
    icons = ICONS["entity"].get(platform, {})
    assert texts.keys() == found.keys() >= icons.keys()
    for key, description in found.items():
        assert description.name is None or texts[key]["name"]
        assert key in icons or description.device_class not in (None, "enum"), key


def test_every_state_has_a_name():
    offered = {}
    for model in MODELS.values():
        for choice in map(model.adapt, COMMANDS.values()):
            if isinstance(choice, Choice):
                offered.setdefault(choice.key, set()).update(choice.labels.values())
    entity = TEXTS["entity"]
    named = {key: set(t.get("state", ())) for key, t in entity["select"].items()}
    offered["color_mode"] = set(descriptions("select")["color_mode"].options_fn(None))
    assert named == {**offered, "preset": set()}
    for key, description in descriptions("sensor").items():
        assert list(entity["sensor"][key].get("state", [])) == (
            description.options or []
        )
    source = entity["media_player"]["media_player"]["state_attributes"]["source"]
    assert set(source["state"]) == set(INPUTS.values())


def test_every_action_is_described():
    fields = {
        name: {*map(str, one.fields), *([] if one.for_lights else ["device_id"])}
        for name, one in ACTIONS.items()
    }
    assert all("target" in action for action in SERVICES.values())
    assert ICONS["services"].keys() == fields.keys()
    for described in (SERVICES, TEXTS["services"]):
        assert {name: set(one["fields"]) for name, one in described.items()} == fields
    for action in TEXTS["services"].values():
        for part in (action, *action["fields"].values()):
            assert {"name", "description"} <= part.keys()
    for action in SERVICES.values():
        for field in action["fields"].values():
            if select := selector.validate_selector(field["selector"]).get("select"):
                labels = TEXTS["selector"][select["translation_key"]]["options"]
                assert set(select["options"]) <= labels.keys()


@pytest.mark.parametrize(("action", "flag"), [("step", "steps"), ("reset", "resets")])
def test_the_actions_offer_every_setting_that_takes_them(action, flag):
    able = {
        key.removesuffix("_8_bit")
        for key, command in COMMANDS.items()
        if getattr(command, flag, False)
    }
    field = SERVICES[f"{action}_setting"]["fields"]["setting"]
    assert set(field["selector"]["select"]["options"]) == able


@pytest.mark.parametrize("path", DERIVED, ids=lambda path: path.name)
def test_what_is_derived_is_up_to_date(path):
    text = path.read_text()
    assert DERIVED[path](text) == text, "Run scripts/derive."


def test_every_trigger_is_described():
    described = load_yaml_dict(FOLDER / "triggers.yaml")
    assert described.keys() == TEXTS["triggers"].keys() == ICONS["triggers"].keys()
    assert described.keys() == set(ALARMS)
    for name, trigger in described.items():
        assert selector.TargetSelector.CONFIG_SCHEMA(trigger["target"])
        assert TEXTS["triggers"][name].keys() == {"name", "description"}


def test_every_dialog_about_a_monitor_names_it():
    issues = TEXTS["issues"].values()
    flows = [
        TEXTS["options"],
        *(one["fix_flow"] for one in issues if "fix_flow" in one),
    ]
    dialogs = [step for flow in flows for step in flow["step"].values()]
    for dialog in (*dialogs, *issues, TEXTS["config"]["step"]["reconfigure"]):
        if dialog is not TEXTS["options"]["step"]["menu"]:
            assert "{name}" in dialog["title"]


def test_no_menu_has_a_placeholder_in_its_title():
    """The frontend would show an error there. Only a repair's menu gets them."""
    steps = [*TEXTS["config"]["step"].values(), *TEXTS["options"]["step"].values()]
    titles = [step["title"] for step in steps if "menu_options" in step]
    assert list(map(placeholders, titles)) == [set(), set()]


def test_whatever_an_error_can_name_has_words():
    # Home Assistant never calls these.
    unused = {"cli", "connection.py", "testing.py"}
    files = (FOLDER / "digitalview").rglob("*.py")
    library = "".join(p.read_text() for p in files if unused.isdisjoint(p.parts))
    code = library + "".join(SOURCE.values())
    settings = set(re.findall(r'(?:setting=|whole_number\()"(\w+)"', code))
    settings |= {key for key, one in CATALOG.items() if one.tier is not Tier.INTERNAL}
    settings |= {key for key, one in CATALOG.items() if one.kind is Kind.KEY}
    verb = r'(?:operation ?= ?|\.refusal\(|\.(?:command|_level)\(.*, )"(\w+)"'
    operations = set(re.findall(verb, code))
    assert (
        {"fade", "index"} <= settings <= TEXTS["selector"]["setting"]["options"].keys()
    )
    assert operations == TEXTS["selector"]["operation"]["options"].keys()


def test_every_error_is_translated():
    shown = {
        **TEXTS["config"]["error"],
        **TEXTS["options"]["error"],
        **{key: text["message"] for key, text in TEXTS["exceptions"].items()},
    }
    for reason, message in MESSAGES.items():
        if reason.startswith("state_"):
            continue  # Home Assistant has a store of its own.
        assert placeholders(shown[reason]) <= placeholders(message), reason
    named = re.findall(
        r'(?:translation_key=|reason=|Failure\(|errors\[\S+\] = )"(\w+)"',
        "".join(SOURCE.values()),
    )
    assert len(named) > 10
    flows = [issue.get("fix_flow", {}) for issue in TEXTS["issues"].values()]
    ends = {
        key
        for flow in (TEXTS["config"], TEXTS["options"], *flows)
        for key in (*flow.get("abort", ()), *flow.get("error", ()))
    }
    assert set(named) <= shown.keys() | ends


def test_whatever_can_be_wrong_with_a_port_has_a_note():
    causes = filter(re.compile("port_|proxy_|line_").match, TEXTS["config"]["error"])
    assert {f"note_{key}" for key in causes} <= TEXTS["selector"].keys()


def test_every_repair_is_translated():
    raised = "".join(
        SOURCE[FOLDER / name]
        for name in ("screen/health.py", "coordinator.py", "storage/file.py")
    )
    assert len(TEXTS["issues"]) == 17
    for key, issue in TEXTS["issues"].items():
        assert f'"{key}"' in raised
        assert issue.keys() in ({"title", "description"}, {"title", "fix_flow"})


@pytest.mark.parametrize("flow", ["config", "options"])
def test_every_step_and_field_is_translated(flow):
    code = SOURCE[FOLDER / f"{flow}_flow.py"]
    steps = set(re.findall(r"(?:def |    |= )async_step_(\w+)", code))
    texts = TEXTS[flow]["step"]
    assert steps - {"probe", "recording", "recorded"} == texts.keys()
    for text in texts.values():
        assert text.get("data", {}).keys() == text.get("data_description", {}).keys()


def test_every_option_is_translated():
    fields = {
        key for t in TEXTS["options"]["step"].values() for key in t.get("data", {})
    }
    options = DEFAULT_OPTIONS.keys() - {*CONF_NAMES.values(), "ranges"}
    options |= {"name", "include", "note", "steps", "answer"}
    options |= {
        label
        for model in MODELS.values()
        for key in UNSURE_CHOICES
        for label in model.codes(key).values()
    }
    options |= {"monitors", "linked"}  # Of a group.
    assert fields == {"monitor", "model", *options, *ADJUSTABLE, *INPUTS.values()}
    assert TEXTS["selector"]["model"]["options"].keys() == MODELS.keys()


def test_the_quality_scale_goes_through_every_rule():
    reference = Path(components.__file__).with_name("hdfury") / "quality_scale.yaml"
    rules = load_yaml_dict(FOLDER / "quality_scale.yaml")["rules"]
    assert rules.keys() >= load_yaml_dict(reference)["rules"].keys()
    for rule in rules.values():
        assert rule == "done" or (
            rule["status"] in ("done", "exempt", "todo") and rule["comment"]
        )
