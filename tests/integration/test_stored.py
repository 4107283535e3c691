"""What a release stored opens whole. The samples in tests/stored are never edited."""

import asyncio
import json

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Quirks
from homeassistant.helpers import entity_registry as er
from tests.support.boards import newer_board
from tests.support.docs import ROOT
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    INPUT,
    LIGHT,
    MUTE,
    NIGHT_LEVEL,
    NIGHT_VISION,
    PLAYER,
    PRESET,
    REASON,
    SCALING,
    TEMPERATURE,
    VOLUME,
    first_entries,
)


@pytest.fixture
def restore(hass, hass_storage, home):
    async def restore(name, device, *, tcp=False, **changes):
        sample = json.loads((ROOT / f"tests/stored/{name}.json").read_text())
        entry = sample["entry"] | changes
        entry["data"]["device"] = (await home.serve(device, tcp=tcp)).url
        entry["data"] |= {"baud": None} if tcp else {}
        for store in sample.keys() & {"memory", "presets"}:
            hass_storage[sample[store]["key"]] = sample[store]
        home.entry = MockConfigEntry(**entry)
        home.entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(home.entry.entry_id)
        await asyncio.sleep(15)
        found = er.async_entries_for_config_entry(er.async_get(hass), entry["entry_id"])
        unique_ids = {f"{one.domain} {one.unique_id}" for one in found}
        assert unique_ids >= set(sample["unique_ids"])
        return device

    return restore


async def test_version_1_of_a_monitor_with_every_option(home, restore):
    monitor = Monitor("cpx2_173")
    monitor["volume"], monitor["backlight_power"] = 12, "0"
    await restore("v1-monitor", monitor)
    assert (home.entry.minor_version, monitor.writes) == (10, [])
    assert home.state(VOLUME) == "41"
    assert home.attribute(INPUT, "options")[:2] == ["Radar", "composite_2"]
    await home.call("light.turn_on", LIGHT, transition=60)
    assert (home.state(BACKLIGHT), monitor["backlight"]) == ("50", 23)


async def test_version_1_of_a_bus(home, restore):
    bus = Bus(Monitor("hm_20t07", address=address) for address in (0, 7))
    bus.monitors[0]["power"] = "0"
    await restore("v1-bus", bus)
    assert home.state("media_player.helm_0") == "off"
    assert home.state("number.helm_7_backlight") == "0"
    await home.call("digital_view.set_idle", "light.helm_7_backlight", idle=False)
    assert bus.monitors[1].light == 0.2


async def test_memory_1_2_of_a_monitor_that_is_silent_in_standby(home, restore):
    monitor = Monitor("sp_1920_dual_hdmi", quirks=Quirks(standby="silent"))
    monitor["power"] = "0"
    await restore("memory-1.2-standby", monitor)
    shown = [home.state(entity) for entity in (PLAYER, SCALING, VOLUME, INPUT)]
    assert shown == ["off", "4_3", "41", "hdmi_2"]
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(1)
    assert (monitor["volume"], monitor["input"], monitor.light) == (41, "H2", 0.2)


async def test_entry_1_2_and_memory_1_3_of_a_board_that_taught_us_much(home, restore):
    quirks = Quirks(
        deaf_after_reply=0.02,
        clamps=True,
        backlight_top=0x7F,
        coarse_steps=4,
        dozes_after=2,
    )
    monitor = Monitor("avp_1600", quirks=quirks)
    monitor["backlight"] = 52
    await restore("entry-1.2-memory-1.3-learned", monitor)
    assert (home.state(BACKLIGHT), monitor.writes) == ("43", [])
    await home.set(BACKLIGHT, 100)
    assert [write.command for write in monitor.writes] == [b"\xe07F"]


async def test_entry_1_3_and_memory_1_4_of_a_red_night_with_a_hold(hass, home, restore):
    monitor = Monitor("sp_1920_dual_hdmi")
    monitor["backlight"], monitor["green_level"], monitor["blue_level"] = 7, 0, 0
    hass.states.async_set("sensor.bridge_light", "0.2")
    await restore("entry-1.3-memory-1.4-dimming", monitor)
    assert (home.attribute(AUTOMATIC, "held"), monitor.writes) == (True, [])
    assert (
        home.state(NIGHT_LEVEL),
        er.async_get(hass).async_get(LIGHT).entity_category,
    ) == ("0.4", "config")
    hass.states.async_set("sensor.bridge_light", "50")
    await asyncio.sleep(320)
    assert [monitor[name] for name in ("backlight", "green_level", "blue_level")] == [
        80,
        187,
        143,
    ]


async def test_entry_1_4_of_a_bus_that_began_with_one_unit(home, restore):
    await restore(
        "entry-1.4-names", Bus(Monitor("hm_20t07", address=a) for a in (1, 4))
    )
    assert {device.name for device in home.devices} == {"Helm", "Helm 4"}


async def test_a_unit_of_version_1_keeps_its_name_when_the_other_goes(home, restore):
    await restore("v1-bus", Bus(Monitor("hm_20t07", address=a) for a in (0, 7)))
    await home.delete_device(next(d for d in home.devices if d.name == "Helm 0"))
    assert home.device.name == "Helm 7"


async def test_memory_1_5_of_a_crash_in_a_blink_without_a_signal(home, restore):
    monitor = Monitor("generic_classic")
    monitor["backlight"], monitor.signal = 51, False
    await restore("memory-1.5-dip", monitor)
    assert (home.state(BACKLIGHT), monitor["backlight"]) == ("80", 204)
    assert home.stored["data"]["first"]["verdicts"] == {"input_status": False}


async def test_presets_1_1(home, restore):
    monitor = await restore("presets-1.1", Monitor("sp_1920_dual_hdmi"))
    assert home.attribute(PRESET, "options") == ["Day", "Nuit d\u2019été"]
    await home.set(PRESET, "Nuit d\u2019été")
    names = ("input", "red_level", "contrast", "backlight_fine", "mute")
    assert [monitor[name] for name in names] == ["H2", 201, 35, 1001, "0"]
    await home.set(PRESET, "Day")
    assert [monitor[name] for name in names] == ["H2", 0x80, 61, 1001, "0"]


async def test_an_entry_1_4_that_came_with_others_gets_its_menu(
    hass_storage, home, restore
):
    bus = Bus(Monitor("hm_20t07", address=address) for address in (1, 4))
    await restore("entry-1.4-names", bus, source="system")
    await asyncio.sleep(5)
    (stored,) = hass_storage["core.config_entries"]["data"]["entries"]
    assert (stored["source"], stored["entry_id"]) == ("user", home.entry.entry_id)


@pytest.mark.parametrize(("shown", "day"), [((0, 0), (187, 143)), ((9, 8), (9, 8))])
async def test_entry_1_5_and_memory_1_6_of_a_board_that_may_be_a_twin(
    home, restore, all_entities, shown, day
):
    monitor = Monitor("sp_1920_dual_hdmi")
    monitor["green_level"], monitor["blue_level"] = shown
    await restore("entry-1.5-memory-1.6-reconfigured", monitor)
    await home.call("light.turn_on", LIGHT, effect="off")
    assert (monitor["green_level"], monitor["blue_level"]) == day
    monitor["green_level"] = monitor["blue_level"] = 0x80  # As the last reset left it.
    await home.call("button.press", "button.chart_display_factory_reset")
    await home.set(PRESET, "Before reset")
    assert monitor["contrast"] == 61


async def test_entry_1_6_and_memory_1_7_of_two_layers_and_a_hold(
    hass, wall_clock, home, restore
):
    monitor = Monitor("sp_1920_dual_hdmi")
    monitor["input"], monitor["green_level"], monitor["blue_level"] = "H2", 0, 0
    hass.states.async_set("sensor.bridge_light", "1")
    await restore("entry-1.6-memory-1.7-layers", monitor)
    assert (monitor.light, home.state(REASON)) == (0.8, "temporary")
    await asyncio.sleep(90)
    assert (monitor.light, monitor["input"], home.state(REASON)) == (0.4, "H1", "held")
    await home.set(NIGHT_VISION, "off")
    await asyncio.sleep(300)
    assert (monitor["green_level"], home.state(REASON)) == (187, "light_sensor")


async def restore_with_group(hass, hass_storage, restore, name, monitor):
    """Open a sample of a member and its group, which must keep its entities."""
    group = json.loads((ROOT / f"tests/stored/{name}.json").read_text())["group"]
    hass_storage[group["memory"]["key"]] = group["memory"]
    hass.states.async_set("sensor.bridge_light", "1")
    (entry := MockConfigEntry(**group["entry"])).add_to_hass(hass)
    await restore(name, monitor)
    found = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    assert {f"{one.domain} {one.unique_id}" for one in found} >= {*group["unique_ids"]}


async def test_entry_1_7_and_memory_1_8_of_a_group_and_a_member_that_was_away(
    hass, hass_storage, wall_clock, home, restore
):
    name, monitor = "entry-1.7-memory-1.8-group", Monitor("sp_1920_dual_hdmi")
    await restore_with_group(hass, hass_storage, restore, name, monitor)
    assert (round(monitor.light, 3), monitor["green_level"]) == (0.403, 0)
    assert (monitor["volume"], monitor["contrast"]) == (20, 70)
    assert (home.state(REASON), home.state("sensor.bridge_backlight_reason")) == (
        "group",
        "held",
    )


async def test_entry_1_8_of_a_board_whose_codes_are_named(all_entities, home, restore):
    monitor = await restore("entry-1.8-named-codes", newer_board())
    assert home.state(SCALING) == "Full"
    assert "mode_3" not in home.attribute(SCALING, "options")
    await home.set(TEMPERATURE, "sRGB")
    assert monitor["color_temperature"] == "6"


@pytest.mark.parametrize(
    ("name", "addresses"),
    [("v1-bus", (0, 7)), ("entry-1.4-names", (1, 4)), ("entry-1.9-envelope", (5, 7))],
)
async def test_a_bus_behind_a_raw_server(home, restore, name, addresses):
    bus = Bus(Monitor("hm_20t07", address=address) for address in addresses)
    await restore(name, bus, tcp=True)
    assert (home.entry.minor_version, home.entry.data["envelope"]) == (10, True)
    home.port.drop()
    await home.set(f"switch.helm_{addresses[1]}_mute", "on")
    assert [unit.audio_on for unit in bus.monitors] == [True, False]


@pytest.mark.parametrize("model", first_entries())
@pytest.mark.sampled(3)
async def test_the_first_releases_entry_of_each_model(home, model):
    monitor = await home.open_released(model, Monitor(model))
    assert (home.state(PLAYER), monitor.writes) == ("on", [])


async def test_a_lone_envelope_monitor_behind_a_raw_server_gets_no_word(home):
    entry = first_entries()["hm_20t07"] | {"title": "Chart display"}
    port = await home.serve(monitor := Monitor("hm_20t07"), tcp=True)
    entry["data"] |= {"device": port.url, "baud": None}
    home.entry = MockConfigEntry(**entry)
    home.entry.add_to_hass(home.hass)
    assert await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.settle()
    await home.set(MUTE, "on")
    assert (home.entry.data["envelope"], monitor.audio_on) == (False, False)


async def test_an_entry_of_a_later_major_version_is_left_alone(hass, home):
    home.expected_warnings.append("higher than the current version")
    entry = MockConfigEntry(domain="digital_view", version=2)
    entry.add_to_hass(hass)
    assert not await hass.config_entries.async_setup(entry.entry_id)
    assert entry.version == 2
    await hass.config_entries.async_remove(entry.entry_id)


async def test_memory_1_9_of_a_group_and_a_member_that_was_away(
    hass, hass_storage, wall_clock, home, restore
):
    name, monitor = "memory-1.9-wishes", Monitor("sp_1920_dual_hdmi")
    await restore_with_group(hass, hass_storage, restore, name, monitor)
    assert (round(monitor.light, 2), monitor["green_level"]) == (0.4, 0)
    assert (monitor["volume"], monitor["contrast"]) == (20, 70)
    assert home.state("sensor.bridge_backlight_reason") == "held"
    assert home.stored["data"]["first"]["budget"]["writes"][0]["number"] > 8
    await home.set(NIGHT_VISION, "off")
    assert (monitor["green_level"], home.repairs) == (186, [])


async def test_entry_1_10_of_a_checked_monitor_after_hours(hass, home, restore):
    monitor = await restore(
        "entry-1.10-memory-1.10-presets-1.2", Monitor("sp_1920_dual_hdmi")
    )
    assert (monitor.light, home.state(REASON)) == (0, "closed")
    assert home.device.model.endswith("(checked)")
    hass.states.async_set("schedule.museum", "on")
    await asyncio.sleep(40)
    assert (monitor.light > 0, home.state(NIGHT_VISION)) == (True, "on")
    await home.set(PRESET, "Day")
    assert (home.state(NIGHT_VISION), monitor["contrast"]) == ("off", 60)
