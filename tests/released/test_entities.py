"""Each model's unique ids, states and options, from the entry that a release stored."""

import asyncio
import json
import os
from pathlib import Path

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor
from homeassistant.helpers import entity_registry as er
from homeassistant.util.dt import parse_datetime

RECORDS = sorted(Path(__file__).parent.glob("*/model-*.json"))
LISTS = {"options", "source_list", "supported_color_modes"}
FOR_THE_EYE = {"friendly_name", "icon"}


def upgraded(record):
    """Return what a release offered, with the changelog's upgrade steps applied."""
    moved = {"switch ENTRY_mute", "switch ENTRY_freeze"}
    if not record["entry"]["options"]["monitors"]["first"].get("room_light"):
        moved |= {"light ENTRY_backlight", "switch ENTRY_backlight_power"}
    steps = {f"{one}: category None": f"{one}: category config" for one in moved}
    return {steps.get(offer, offer) for offer in record["offers"]}


async def offers(home):
    await asyncio.sleep(30)
    entry_id = home.entry.entry_id
    found = []
    for entry in er.async_entries_for_config_entry(er.async_get(home.hass), entry_id):
        state = home.hass.states.get(entry.entity_id)
        facts = [f"is {state.state}", f"category {entry.entity_category}"]
        for name, value in state.attributes.items():
            if name == "supported_features":
                facts += [f"feature {1 << n}" for n in range(32) if value >> n & 1]
            elif name == "since":
                facts.append(f"{name} is a time: {bool(parse_datetime(str(value)))}")
            elif name in LISTS:
                facts += [f"{name} has {one}" for one in value]
            elif name not in FOR_THE_EYE:
                facts.append(f"{name} is {value}")
        unique_id = entry.unique_id.replace(entry_id, "ENTRY")
        found += [f"{entry.domain} {unique_id}: {fact}" for fact in facts]
    return found


@pytest.mark.parametrize("path", RECORDS, ids=lambda p: f"{p.parent.name}-{p.stem}")
@pytest.mark.sampled(3)
async def test_a_released_entry_gives_all_that_it_gave(all_entities, hass, home, path):
    record = json.loads(path.read_text())
    monitor, entry = Monitor(record["model"]), record["entry"]
    entry["data"]["device"] = (await home.serve(monitor)).url
    home.entry = MockConfigEntry(**entry)
    home.entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(home.entry.entry_id)
    assert sorted(upgraded(record) - set(await offers(home))) == []
    assert not monitor.writes


@pytest.mark.parametrize("model", MODELS if os.environ.get("RECORD") else ())
async def test_recording(all_entities, home, records, model):
    form = await home.enter_port((await home.serve(Monitor(model))).url)
    home.entry = (await home.submit(form, {}))["result"]
    stored = home.entry.as_dict()
    kept = ("domain", "entry_id", "version", "minor_version", "title", "options")
    entry = {key: stored[key] for key in kept}
    entry["data"] = {**stored["data"], "device": "/dev/ttyUSB0"}
    found = sorted(await offers(home))
    assert found
    records.add(f"model-{model}", {"model": model, "entry": entry, "offers": found})
