"""Making, changing and ending a group, with nothing left behind or left red."""

import asyncio

import pytest

from custom_components.digital_view.diagnostics import (
    async_get_config_entry_diagnostics,
)
from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.boards import is_red
from tests.support.bridge import LIGHT, MODELS, PROBLEM, RED, Bridge, at
from tests.support.days import SENSOR


def entities_of(hass, entry):
    found = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    return {
        f"{one.domain}.{one.unique_id.removeprefix(entry.entry_id + '_')}"
        for one in found
    }


async def test_a_group_is_a_device_with_a_monitors_controls(hass, home):
    assert (await home.start_flow("group"))["reason"] == "no_monitors"
    bridge = await Bridge(home).build()
    assert entities_of(hass, bridge.entry) == {
        *("light.backlight", "media_player.media_player", "select.preset"),
        *("switch.automatic_dimming", "switch.night_vision", "button.identify"),
        *("number.day_level", "number.night_level", "button.resume_dimming"),
        *("sensor.backlight_reason", "binary_sensor.problem"),
        *("number.backlight", "select.color_mode"),
    }
    assert home.attribute(LIGHT, "group_entities") == [
        f"light.{n}_backlight" for n in MODELS
    ]
    assert bridge.lights == at(100)
    found = await async_get_config_entry_diagnostics(hass, bridge.entry)
    assert len(found["options"]["members"]) == 3
    # A group has no port that another monitor could take.
    form = await home.enter_port((await home.serve(Monitor("avp_1600"))).url)
    assert form["step_id"] == "confirm"


async def test_what_the_form_refuses(hass, home, bridge):
    await bridge.install("aft", "avp_1600")
    for name, members, error in (
        ("Aft deck", ["aft", "radar"], "in_other_group"),
        ("Aft deck", ["aft", "bridge"], "not_a_monitor"),
        ("Aft deck", [], "member_count"),
        ("Aft deck", map(str, range(65)), "member_count"),
        (" radar ", ["aft"], "name_taken"),
        ("  ", ["aft"], "name_empty"),
        ("x" * 61, ["aft"], "name_invalid"),
    ):
        form = await bridge.form(name, *members)
        assert list(form["errors"].values()) == [error]
        if error == "in_other_group":
            assert form["description_placeholders"] == {
                "monitor": "Radar",
                "group": "Bridge",
            }
    assert len(hass.config_entries.async_entries("digital_view")) == 5
    home.entry = (await bridge.form(" Aft   deck", "aft", "aft"))["result"]
    assert (home.entry.title, len(home.entry.options["members"])) == ("Aft deck", 1)
    refused = await bridge.choose_members("aft", "radar")
    assert refused["errors"] == {"monitors": "in_other_group"}


async def test_members_can_be_changed(hass, home, bridge):
    await bridge.night(night_vision=True)
    await bridge.choose_members("engine")
    await asyncio.sleep(6)
    assert (bridge.lights, bridge.reasons[1:]) == (
        at(15),
        ["manual", "manual", "group"],
    )
    assert not any(map(is_red, bridge.monitors.values()))
    assert "switch.night_vision" not in entities_of(hass, bridge.entry)
    await home.set("number.bridge_night_level", 5)
    context = {"source": "reconfigure", "entry_id": bridge.entry.entry_id}
    form = await hass.config_entries.flow.async_init("digital_view", context=context)
    form = await home.submit(form, {"monitors": []})
    assert form["errors"] == {"monitors": "member_count"}
    await home.submit(
        form, {"monitors": [bridge.devices[n] for n in ("engine", "radar")]}
    )
    await asyncio.sleep(6)
    assert (bridge.lights, home.state(RED)) == (at(15, 5, 5), "on")


async def _delete(hass, entry, _device):
    await hass.config_entries.async_remove(entry.entry_id)


async def _disable(hass, entry, _device):
    await hass.config_entries.async_set_disabled_by(
        entry.entry_id, ConfigEntryDisabler.USER
    )


async def _disable_device(hass, _entry, device):
    dr.async_get(hass).async_update_device(
        device, disabled_by=dr.DeviceEntryDisabler.USER
    )


@pytest.mark.parametrize("by_night", [False, True])
@pytest.mark.parametrize("end", [_delete, _disable, _disable_device])
@pytest.mark.sampled(3)
async def test_the_end_of_a_group(hass, hass_storage, home, bridge, end, by_night):
    await bridge.night(night_vision=by_night)
    await home.set(RED, "on")
    await hass.config_entries.async_unload(bridge.entries["radar"].entry_id)
    await end(hass, bridge.entry, bridge.devices["bridge"])
    await asyncio.sleep(3)
    await hass.config_entries.async_setup(bridge.entries["radar"].entry_id)
    await asyncio.sleep(12)
    assert not any(map(is_red, bridge.monitors.values()))
    assert (bridge.lights, bridge.reasons[1:]) == (at(15), ["manual"] * 3)
    await home.set("number.plotter_backlight", 50)
    await asyncio.sleep(6)
    assert bridge.lights == at(50, 15, 15)
    kept = [key for key in hass_storage if bridge.entry.entry_id in key]
    assert (bool(kept), home.repairs) == (end is not _delete, [])


@pytest.mark.parametrize("end", [_delete, _disable, _disable_device])
async def test_the_end_of_a_member(hass, home, bridge, end):
    await bridge.night(night_vision=True)
    await end(hass, bridge.entries["plotter"], bridge.devices["plotter"])
    await bridge.rest(12)
    assert (is_red(bridge["plotter"]), home.state(PROBLEM)) == (False, "off")
    await home.call("light.turn_on", LIGHT, brightness_pct=30)
    await asyncio.sleep(12)
    assert (bridge.lights, list(bridge["plotter"].heard)) == (at(15, 30, 30), [])
    assert len(bridge.entry.options["members"]) == (2 if end is _delete else 3)


async def test_a_member_that_is_enabled_again_follows(hass, home, bridge):
    await bridge.night(night_vision=True)
    plotter = bridge.entries["plotter"]
    await _disable(hass, plotter, None)
    await home.set("number.bridge_night_level", 5)
    await hass.config_entries.async_set_disabled_by(plotter.entry_id, None)
    await asyncio.sleep(12)
    assert (bridge.lights, is_red(bridge["plotter"])) == (at(5), True)


async def test_a_group_of_screens_that_are_no_lamps_is_none(hass, home):
    bridge = Bridge(home)
    await bridge.install("plotter", "sp_1920_dual_hdmi", {"room_light": False})
    home.entry = (await bridge.form("Bridge", "plotter"))["result"]
    bridge.devices["bridge"] = home.device.id
    bridge.move_to("Helm")
    await home.call("light.turn_off", area_id="helm")
    assert bridge.lights == (100,)


async def test_a_groups_sensor_that_is_gone_has_a_repair(hass, home, bridge):
    await bridge.night()
    hass.states.async_remove(SENSOR)
    await asyncio.sleep(12)
    assert home.repairs == ["sensor_gone"]
    await home.repair()
    assert bridge.entry.options["illuminance_sensor"] is None
    assert len(bridge.entry.options["members"]) == 3


async def test_presets_in_the_dialog_with_none_preselected(home, bridge):
    assert (await home.choose("save_preset", name="Day"))["reason"] == "preset_saved"
    form = await home.options_form("delete_preset")
    assert form["data_schema"]({}) == {}
    assert (await home.choose("delete_preset"))["errors"] == {"name": "preset_unchosen"}
    await home.choose("delete_preset", name="Day")
    assert home.attribute("select.radar_preset", "options") == []


async def test_the_dialog_names_a_member_that_has_not_saved(home, bridge):
    bridge["radar"].cut_mains()
    form = await home.choose("save_preset", name="Day")
    assert form["errors"] == {"base": "preset_partly"}
    assert "Radar" in form["description_placeholders"]["causes"]


async def test_a_group_goes_by_its_entry_and_not_by_its_device(home, bridge):
    with pytest.raises(HomeAssistantError, match="To delete a group"):
        await home.delete_device(home.device)


async def test_a_member_that_cannot_be_loaded_is_a_problem(hass, home, bridge):
    home.expected_warnings.append("Error setting up entry")
    entry = bridge.entries["radar"]
    hass.config_entries.async_update_entry(
        entry, data={**entry.data, "monitors": {"first": 1}}
    )
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(6)
    assert home.attribute(PROBLEM, "unreachable") == ["Radar"]
