"""Another monitor takes a monitor's place, and nothing of the old one reaches it."""

import asyncio
from copy import deepcopy
from itertools import permutations

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Quirks
from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.home import AUTOMATIC, LIGHT, NIGHT_LEVEL, PLAYER, VOLUME, notes
from tests.support.presets import call

COLORS = ("red_level", "green_level", "blue_level")


def colors(monitor):
    return [monitor[name] for name in COLORS]


def colored(model, *levels, **more):
    monitor = Monitor(model, **more)
    for name, level in zip(COLORS, levels, strict=True):
        monitor[name] = level
    return monitor


async def move_to(home, device):
    form = await home.reconfigure((await home.serve(device)).url)
    assert (await home.submit(form, {}))["reason"] == "reconfigure_successful"
    await asyncio.sleep(60)
    return notes(form)


def units(*addresses):
    return Bus(Monitor("hm_20t07", address=address) for address in addresses)


@pytest.mark.parametrize(
    ("first_deleted", "replaced", "removed"),
    [(False, "Helm 1", "Radar, Helm 7"), (True, None, "Radar, Helm 7")],
)
async def test_every_unit_that_will_go_is_named(
    hass, hass_storage, home, first_deleted, replaced, removed
):
    await home.install(units(1, 4, 7), name="Helm")
    await call(home, "save", "Day", entity_id="all")
    dr.async_get(hass).async_update_device(home.devices[1].id, name_by_user="Radar")
    if first_deleted:
        await home.delete_device(home.device)
    words = await move_to(home, Monitor("avp_1600"))
    assert (words.get("replaced"), words["deleted"]) == (replaced, removed)
    presets = hass_storage[f"digital_view.{home.entry.entry_id}.presets"]["data"]
    assert (len(home.devices), list(presets)) == (1, [] if first_deleted else ["first"])


async def test_so_is_one_whose_record_is_damaged(hass, home):
    home.expected_warnings.append("is damaged")
    bus = await home.install(units(0, 1), name="Helm")
    data = deepcopy(dict(home.entry.data))
    data["monitors"]["1"] = None
    hass.config_entries.async_update_entry(home.entry, data=data)
    await home.restart()
    assert (await move_to(home, bus.monitors[0]))["deleted"] == "Helm 1"


@pytest.mark.parametrize("unplugged", [False, True])
async def test_another_board_gets_none_of_the_old_ones_colors(home, unplugged):
    old = await home.install(colored("sp_1920_dual_hdmi", 200, 150, 100))
    await home.call("light.turn_on", LIGHT, effect="night_vision")
    if unplugged:
        await home.port.unplug()
    await move_to(home, new := colored("hm_20t07", 10, 20, 30))
    await home.call("light.turn_on", LIGHT, effect="off")
    assert (colors(new), new.writes) == ([10, 20, 30], [])
    assert colors(old) == ([200, 0, 0] if unplugged else [200, 150, 100])


@pytest.mark.parametrize("twin", [False, True])
async def test_nor_does_a_twin_that_no_question_tells_apart(home, twin):
    monitor = await home.install(colored("sp_1920_dual_hdmi", 200, 150, 100))
    await home.call("light.turn_on", LIGHT, effect="night_vision")
    await home.port.unplug()
    if twin:
        monitor = colored("sp_1920_dual_hdmi", 10, 20, 30)
    await move_to(home, monitor)
    assert colors(monitor)[1:] == [0, 0]
    await home.call("light.turn_on", LIGHT, effect="off")
    assert colors(monitor) == ([10, 20, 30] if twin else [200, 150, 100])


async def test_nor_what_waited_for_the_old_one_in_standby(home):
    await home.install(Monitor("generic_classic", quirks=Quirks(standby="silent")))
    await home.call("media_player.turn_off", PLAYER)
    await home.set(VOLUME, 90)
    await move_to(home, new := Monitor("sp_1920_dual_hdmi"))
    assert (home.state(PLAYER), new.writes) == ("on", [])


async def test_the_place_keeps_its_automatic_dimming(home, days, monitor):
    await home.set(NIGHT_LEVEL, 7)
    await home.set(AUTOMATIC, "on")
    await move_to(home, Monitor("sp_1920_dual_hdmi"))
    assert (home.state(AUTOMATIC), float(home.state(NIGHT_LEVEL))) == ("on", 7)


@pytest.mark.parametrize("loaded", [False, True])
async def test_a_unit_that_is_removed_and_added_again_starts_afresh(hass, home, loaded):
    bus = await home.install(units(0, 1), name="Helm")
    await home.set("number.helm_1_day_level", 30)
    await home.set("switch.helm_1_automatic_dimming", "on")
    await call(home, "save", "Day", entity_id="all")
    if not loaded:
        await hass.config_entries.async_unload(home.entry.entry_id)
    await home.delete_device(home.devices[1])
    bus.monitors[1].heard.clear()
    await home.submit(await home.reconfigure(home.port.url), {})
    await asyncio.sleep(60)
    assert home.state("switch.helm_1_automatic_dimming") == "off"
    assert home.attribute("select.helm_1_preset", "options") == []
    assert (home.state("select.helm_0_preset"), bus.monitors[1].writes) == ("Day", [])


async def test_a_control_that_answers_later_is_the_owners_again(hass, home):
    await home.install(Monitor("generic_classic"))
    registry, renamed = er.async_get(hass), "number.my_phase"
    old = registry.async_update_entity(
        "number.chart_display_phase", new_entity_id=renamed, disabled_by=None
    )
    new = Monitor("cpx2_173")
    new["input"] = "F1"  # Phase answers on VGA only.
    await move_to(home, new)
    assert registry.async_get(renamed) is None
    new["input"] = "A1"
    await asyncio.sleep(60)
    assert registry.async_get(renamed).id == old.id
    assert home.state(renamed).isdigit()


BOARDS = ("avp_1600", "sp_1920_dual_hdmi", "cpx2_173", "hm_20t07")


@pytest.mark.parametrize(("old", "new"), list(permutations(BOARDS, 2)))
@pytest.mark.sampled(3)
async def test_it_has_the_entities_of_a_fresh_install(hass, home, old, new):
    def entities():
        entry_id = home.entry.entry_id
        found = er.async_entries_for_config_entry(er.async_get(hass), entry_id)
        return {(one.domain, one.unique_id.removeprefix(entry_id)) for one in found}

    await home.install(Monitor(old))
    await asyncio.sleep(30)
    await move_to(home, Monitor(new))
    replaced = entities()
    await home.install(Monitor(new), name="Fresh")
    await asyncio.sleep(60)
    assert replaced == entities()
