"""The actions, triggers, blueprint inputs, library and command line."""

from argparse import _SubParsersAction
from importlib import import_module
import inspect
from operator import attrgetter
import re
import tomllib

import probatio

from custom_components.digital_view import digitalview
from custom_components.digital_view.digitalview.cli.arguments import parser
from custom_components.digital_view.digitalview.cli.console import Exit
from custom_components.digital_view.digitalview.simulator import Monitor
from custom_components.digital_view.trigger import async_get_triggers
from homeassistant.components.automation.config import AUTOMATION_BLUEPRINT_SCHEMA
from homeassistant.components.blueprint.models import Blueprint
from homeassistant.util.yaml import load_yaml_dict
from tests.support.docs import ROOT, page, table
from tests.support.library import connected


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
    for path in (ROOT / "blueprints").rglob("*.yaml"):
        name = str(path.relative_to(ROOT))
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


def documented_members():
    for row in table(page("library"), "Display"):
        members = re.findall(r"`([\w.]+)", row["Member"])
        yield from members
        if members == ["tuning"]:
            yield from (f"tuning.{one}" for one in re.findall(r"`(\w+)`", row["Use"]))


async def public_names():
    names = {name: getattr(digitalview, name) for name in digitalview.__all__}
    for kind in (digitalview.Profile, digitalview.Memory):
        for method in ("to_dict", "from_dict"):
            names[f"{kind.__name__}.{method}"] = getattr(kind, method)
    async with connected(Monitor("generic_classic")) as (display, _, _):
        for member in (*documented_members(), "profile", "close"):
            names[f"Display.{member}"] = attrgetter(member)(display)
    return names


async def test_the_library(records):
    names = await public_names()
    offers, demands = [*names], []
    offers += [f"COMMANDS: {key}" for key in digitalview.COMMANDS]
    offers += [f"MODELS: {key}" for key in digitalview.MODELS]
    for name, thing in names.items():
        if inspect.isclass(thing) and issubclass(thing, Exception):
            offers += [f"{name}: is a {base.__name__}" for base in thing.__mro__]
        # Only a Display makes a Backlight, and only it calls the listener.
        if not callable(thing) or name in ("Backlight", "Display.listener"):
            continue
        if inspect.iscoroutinefunction(thing):
            offers.append(f"{name}: is awaited")
        for place, one in enumerate(inspect.signature(thing).parameters.values()):
            offers.append(f"{name}: takes {one.name}")
            if one.kind is one.POSITIONAL_OR_KEYWORD:
                offers.append(f"{name}: takes {one.name} in place {place}")
            if one.default is one.empty:
                demands.append(f"{name}: {one.name}")
    records.check("library", offers, demands)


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
