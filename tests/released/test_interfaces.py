"""The actions, triggers, blueprint inputs and command line."""

from argparse import _SubParsersAction
from importlib import import_module
import inspect
import tomllib

import probatio

from custom_components.digital_view.digitalview.cli.output import Exit
from custom_components.digital_view.digitalview.cli.parser import parser
from custom_components.digital_view.digitalview.simulator import Monitor
from custom_components.digital_view.trigger import async_get_triggers
from homeassistant.components.automation.config import AUTOMATION_BLUEPRINT_SCHEMA
from homeassistant.components.blueprint.models import Blueprint
from homeassistant.util.yaml import load_yaml_dict
from tests.support.automations import BLUEPRINTS
from tests.support.docs import ROOT


def schema_keys(schema):
    """Yield the keys of a schema, however it is wrapped."""
    if isinstance(schema, dict):
        yield from schema
    for inner in getattr(schema, "validators", ()):
        yield from schema_keys(inner)
    if isinstance(schema, probatio.Schema):
        yield from schema_keys(schema.schema)


async def test_the_actions(hass, home, records):
    await home.install(Monitor("generic_classic"))
    described = load_yaml_dict(ROOT / "custom_components/digital_view/services.yaml")
    offers, demands = [], []
    for name, action in hass.services.async_services_for_domain("digital_view").items():
        offers += [name, f"{name}: response {action.supports_response.value}"]
        for key in schema_keys(action.schema):
            offers.append(f"{name}: takes {key}")
            if isinstance(key, probatio.Required):
                demands.append(f"{name}: {key}")
        for key, field in described[name]["fields"].items():
            options = field["selector"].get("select", {}).get("options", ())
            offers += [f"{name}: {key} may be {option}" for option in options]
    records.check("actions", offers, demands)


async def test_the_triggers(hass, records):
    records.check("triggers", list(await async_get_triggers(hass)))


def test_the_blueprints(records):
    offers, demands = [], []
    for path in BLUEPRINTS.glob("*.yaml"):
        name = f"blueprints/automation/digital_view/{path.name}"
        offers.append(name)
        blueprint = Blueprint(load_yaml_dict(path), schema=AUTOMATION_BLUEPRINT_SCHEMA)
        for key, field in blueprint.inputs.items():
            ((kind, config),) = field["selector"].items()
            offers.append(f"{name}: {key} is a {kind}")
            options = [option["value"] for option in config.get("options", ())]
            offers += [f"{name}: {key} may be {option}" for option in options]
            if "default" not in field:
                demands.append(f"{name}: {key}")
    records.check("blueprints", offers, demands)


def test_the_command_line(records):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    offers = [f"exit code {code.value}: {code.name}" for code in Exit]
    demands = []
    for program, place in project["scripts"].items():
        module, function = place.split(":")
        main = getattr(
            import_module(f"custom_components.digital_view.{module}"), function
        )
        offers.append(f"{program} is {place}{inspect.signature(main)}")

    parsers = [parser()]
    for command in parsers:
        name, places = command.prog, 0
        offers.append(name)
        for action in command._actions:  # noqa: SLF001 - argparse has no other list.
            if isinstance(action, _SubParsersAction):
                parsers += action.choices.values()
                continue
            places += not action.option_strings
            for word in action.option_strings or [f"argument {places}"]:
                offers.append(f"{name}: takes {word}")
                offers += [f"{name}: {word} may be {x}" for x in action.choices or ()]
                if action.required:
                    demands.append(f"{name}: {word}")
    records.check("command-line", offers, demands)
