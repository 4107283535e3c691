"""A group has one dimmer, one automatic dimming and one hold."""

import asyncio
import random

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor
from homeassistant.exceptions import HomeAssistantError
from tests.support.boards import is_red
from tests.support.bridge import (
    AUTOMATIC,
    LIGHT,
    MODELS,
    PLAYER,
    REASON,
    RED,
    RESUME,
    Bridge,
    at,
)
from tests.support.days import SENSOR
from tests.support.nights import cut
from tests.support.scenes import apply, shuffled, snapshot

FOLLOWING = ["group"] * 3
PLOTTER = "light.plotter_backlight"


async def test_one_dimmer(home, bridge):
    assert bridge.reasons == ["manual"] * 4
    await home.call("light.turn_on", LIGHT, brightness_pct=40)
    assert (bridge.lights, bridge.writes) == (at(40), [1, 1, 1])
    assert (bridge.reasons, home.attribute(LIGHT, "brightness")) == (
        ["manual", *FOLLOWING],
        102,
    )
    await home.call("light.turn_off", LIGHT)
    assert (bridge.lights, bridge.reasons) == (at(0), ["off"] * 4)
    await home.call("light.turn_on", LIGHT)
    assert (bridge.lights, home.state(LIGHT)) == (at(40), "on")
    await home.call("light.turn_on", LIGHT, brightness_pct=10, transition=4)
    await asyncio.sleep(2)
    assert all(12 < light < 38 for light in bridge.lights)
    await asyncio.sleep(3)
    assert bridge.lights == at(10)


async def test_one_automatic_dimming_with_one_hold(hass, home, bridge):
    await bridge.night()
    assert (bridge.lights, bridge.reasons) == (at(15), ["light_sensor", *FOLLOWING])
    await home.call("light.turn_on", LIGHT, brightness_pct=30)
    assert (bridge.lights, bridge.reasons) == (at(30), ["held", *FOLLOWING])
    assert home.attribute(REASON, "ends") == "daybreak"
    await home.call("button.press", RESUME)
    await asyncio.sleep(3)
    assert (bridge.lights, bridge.reasons) == (at(15), ["light_sensor", *FOLLOWING])
    await home.set("number.bridge_night_level", 5)
    await asyncio.sleep(1)
    assert bridge.lights == at(5)
    await home.call("light.turn_on", LIGHT, brightness_pct=30)
    hass.states.async_set(SENSOR, "5000")
    await asyncio.sleep(330)
    assert (bridge.lights, bridge.reasons) == (at(100), ["light_sensor", *FOLLOWING])


async def test_what_else_ends_its_hold(wall_clock, home, bridge):
    await bridge.night(hold_minutes=2)
    for end in (
        lambda: asyncio.sleep(125),
        lambda: home.call("button.press", "button.radar_resume_dimming"),
        lambda: home.call("light.turn_on", PLOTTER, brightness_pct=15),
    ):
        await home.call("light.turn_on", LIGHT, brightness_pct=60)
        await end()
        await asyncio.sleep(3)
        assert (bridge.lights, home.state(REASON)) == (at(15), "light_sensor")
    await home.call("light.turn_on", LIGHT, brightness_pct=60)
    for name in MODELS:
        bridge[name]["backlight_power"] = "0"
    await bridge.rest(12)
    await home.call("light.turn_on", LIGHT)
    assert bridge.lights == at(15)


async def test_a_members_own_dimming_rests(hass, home, bridge):
    hass.states.async_set("sensor.deck", "5000")
    await bridge.install(
        "deck", "sp_1920_dual_hdmi", {"illuminance_sensor": "sensor.deck"}
    )
    await home.set("switch.deck_automatic_dimming", "on")
    home.entry = bridge.entry
    await bridge.choose_members()
    await bridge.night(night_vision=True)
    deck = bridge["deck"]
    assert (round(100 * deck.light), is_red(deck), bridge.reasons[-1]) == (
        15,
        True,
        "group",
    )
    await home.set(AUTOMATIC, "off")
    await asyncio.sleep(5)
    assert (bridge.lights[:3], deck.light) == (at(15), 1)
    assert bridge.reasons == ["manual", *FOLLOWING, "light_sensor"]
    await home.call("light.turn_on", LIGHT, brightness_pct=20)
    assert (deck.light, bridge.reasons[-1]) == (0.2, "held")
    # The group's level of hours ago must not come back when its own dimming ends.
    await home.call("button.press", "button.deck_resume_dimming")
    await home.set("number.deck_day_level", 8)
    await home.set("switch.deck_automatic_dimming", "off")
    await asyncio.sleep(12)
    assert round(100 * deck.light) == 8


@pytest.mark.parametrize("night", [False, True])
@pytest.mark.parametrize("name", MODELS)
@pytest.mark.sampled(3)
async def test_a_front_panel_moves_all_and_never_echoes(home, bridge, name, night):
    if night:
        await bridge.night()
    seen = home.record(f"sensor.{name}_backlight_reason")
    bridge.knob(name, 37)
    await asyncio.sleep(6)
    assert bridge.lights == at(37)
    await asyncio.sleep(120)
    assert bridge.writes == [int(other != name) for other in MODELS]
    assert bridge.reasons == ["held" if night else "manual", *FOLLOWING]
    assert "held" not in seen


async def test_two_front_panels_at_once_agree_on_one_level(home, bridge):
    await bridge.night()
    bridge.knob("plotter", 30)
    bridge.knob("engine", 50)
    await bridge.rest(12)
    assert bridge.lights in (at(30), at(50))
    await asyncio.sleep(60)
    assert bridge.writes == [0, 0, 0]


async def test_a_members_slider_moves_all_but_lights_none(home, bridge):
    await bridge.night()
    await home.call("light.turn_off", "light.engine_backlight")
    seen = home.record("sensor.plotter_backlight_reason")
    await asyncio.gather(
        *(home.set("number.plotter_backlight", n) for n in range(20, 46))
    )
    await asyncio.sleep(1)
    assert (bridge.lights, seen) == (at(45, 45, 0), [])
    await home.call("light.turn_on", "light.engine_backlight")
    assert bridge.lights == at(45)


async def test_a_members_failed_level_moves_nobody(home, bridge):
    await bridge.night()
    bridge["plotter"].cut_mains()
    with pytest.raises(HomeAssistantError):
        await home.call("light.turn_on", PLOTTER, brightness_pct=90)
    bridge["plotter"].restore_mains()
    await asyncio.sleep(20)
    assert (bridge.lights, bridge.reasons) == (at(15), ["light_sensor", *FOLLOWING])


async def test_without_the_link_a_member_has_a_hold_of_its_own(hass, home, bridge):
    await bridge.choose_members(linked=False)
    await bridge.night()
    bridge.knob("radar", 40)
    await asyncio.sleep(12)
    assert bridge.lights == at(15, 40, 15)
    assert bridge.reasons == ["light_sensor", "group", "held", "group"]
    await home.call("button.press", RESUME)
    await asyncio.sleep(3)
    assert bridge.lights == at(15)
    await home.call("light.turn_on", PLOTTER, brightness_pct=5)
    hass.states.async_set(SENSOR, "5000")
    await asyncio.sleep(330)
    assert bridge.lights == at(100)


@pytest.mark.parametrize("seconds", [1, 30])
@pytest.mark.parametrize("automatic", [False, True])
async def test_a_members_power_cut_moves_nobody(home, bridge, automatic, seconds):
    await (
        bridge.night()
        if automatic
        else home.call("light.turn_on", LIGHT, brightness_pct=15)
    )
    await home.set(RED, "on")
    await bridge.rest(6)
    await cut(bridge["plotter"], seconds, then=12)
    assert (bridge.lights, bridge.writes[1:]) == (at(15), [0, 0])
    assert is_red(bridge["plotter"])
    assert home.state(REASON) != "held"


@pytest.mark.parametrize("group_first", [False, True])
async def test_a_restart_changes_nothing(home, bridge, group_first):
    await home.set("switch.radar_automatic_dimming", "on")
    await bridge.night(night_vision=True)
    await home.call("light.turn_on", LIGHT, brightness_pct=30)
    await home.call("light.turn_off", PLOTTER)
    await bridge.rest(6)
    await bridge.restart(group_first=group_first)
    await asyncio.sleep(12)
    assert (bridge.lights, bridge.writes) == (at(0, 30, 30), [0, 0, 0])
    assert bridge.reasons == ["held", "off", "group", "group"]


async def test_red_comes_and_goes_with_the_groups_night(hass, home, bridge):
    await bridge.night(night_vision=True)
    assert [is_red(bridge[name]) for name in MODELS] == [True, True, False]
    await home.set(AUTOMATIC, "off")
    await asyncio.sleep(30)
    assert home.state(RED) == "on"
    hass.states.async_set(SENSOR, "5000")
    await asyncio.sleep(330)
    assert not any(map(is_red, bridge.monitors.values()))


@pytest.mark.parametrize("doorbell", [LIGHT, PLOTTER])
@pytest.mark.parametrize("before", ["automatic", "held", "dark"])
@pytest.mark.sampled(3)
async def test_a_snapshot_gives_back_what_was(home, bridge, doorbell, before):
    await bridge.night()
    if before == "held":
        await home.call("light.turn_on", LIGHT, brightness_pct=6)
    elif before == "dark":
        await home.call("light.turn_off", doorbell)
    was, scene = (bridge.lights, bridge.reasons), snapshot(home, doorbell)
    await home.call("light.turn_on", doorbell, brightness_pct=100)
    await asyncio.sleep(5)
    assert bridge.lights == at(100)
    await apply(home, scene)
    await asyncio.sleep(5)
    assert (bridge.lights, bridge.reasons) == (at(*was[0]), was[1])


@pytest.mark.parametrize("seed", range(3))
async def test_a_scene_can_give_each_its_own_level(home, bridge, seed):
    await home.call("light.turn_on", LIGHT, brightness_pct=20)
    scene = {
        LIGHT: {"state": "on", "brightness": 153},
        PLOTTER: {"state": "on", "brightness": 51},  # It looks right already.
        "number.radar_backlight": "80",
    }
    await apply(home, shuffled(scene, random.Random(seed)))
    await asyncio.sleep(12)
    assert (bridge.lights, bridge.writes[0]) == (at(20, 80, 60), 1)


async def test_a_schedule_and_idle_take_a_group(home, bridge):
    await home.call("light.turn_off", PLOTTER)
    await home.act("set_scheduled_level", brightness_pct=10)
    assert (bridge.lights, home.state(REASON)) == (at(0, 10, 10), "schedule")
    bridge.knob("radar", 30)
    await asyncio.sleep(6)
    await home.act("set_scheduled_level", brightness_pct=10)
    assert (bridge.lights, home.state(REASON)) == (at(0, 30, 30), "held")
    await home.act("set_scheduled_level", brightness_pct=80)
    await home.act("set_idle", idle=True)
    assert bridge.lights == at(0)
    await home.act("set_idle", idle=False)
    assert bridge.lights == at(0, 80, 80)


async def test_something_shown_temporarily(wall_clock, home, bridge):
    await bridge.night()
    await home.act("show_temporarily", brightness_pct=70, duration=20)
    await asyncio.sleep(1)
    assert (bridge.lights, bridge.reasons) == (at(70), ["temporary"] * 4)
    await asyncio.sleep(21)
    assert (bridge.lights, bridge.reasons) == (at(15), ["light_sensor", *FOLLOWING])


async def test_units_of_a_bus_and_a_monitor_of_its_own(home):
    bridge, bus = Bridge(home), Bus(Monitor("hm_20t07", address=a) for a in (1, 2))
    await home.install(bus, name="Helm")
    helm, units = home.entry, sorted(home.devices, key=lambda device: device.name)
    plotter = await bridge.install("plotter", "sp_1920_dual_hdmi")
    made = await bridge.form("Bridge", "plotter", *(unit.id for unit in units))
    await home.call("light.turn_on", LIGHT, brightness_pct=20)
    assert [one.light for one in (plotter, *bus.monitors)] == [0.2] * 3
    home.entry = helm
    await home.delete_device(units[1])
    await home.call("light.turn_on", LIGHT, brightness_pct=40)
    assert [one.light for one in (plotter, *bus.monitors)] == [0.4, 0.4, 0.2]
    assert len(made["result"].options["members"]) == 2


async def test_a_fade_out_of_standby_keeps_its_hold(home, bridge):
    await bridge.night()
    await home.call("media_player.turn_off", PLAYER)
    await home.call("light.turn_on", LIGHT, brightness_pct=40, transition=2)
    await asyncio.sleep(12)
    assert (bridge.lights, home.state(REASON)) == (at(40), "held")


async def test_the_effect_sends_no_level_to_a_knob_that_cannot_be_seen(home):
    bridge = await Bridge(home).build({"helm": "hm_20t07", "radar": "svx_4096"})
    bridge.knob("helm", 20)
    await home.call("light.turn_on", LIGHT, effect="night_vision")
    assert (bridge["helm"].light, is_red(bridge["helm"])) == (0.2, True)


async def test_a_snapshot_of_the_group_in_standby_or_dark(home, bridge):
    await bridge.night()
    await home.call("light.turn_off", LIGHT)
    dark = snapshot(home, LIGHT, PLAYER)
    await home.call("media_player.turn_off", PLAYER)
    asleep = snapshot(home, LIGHT, PLAYER)
    for scene, state in ((dark, "on"), (asleep, "off")):
        await apply(home, scene)
        await asyncio.sleep(6)
        assert (bridge.lights, home.state(PLAYER)) == (at(0), state)
    assert not any(any(one.light_history) for one in bridge.monitors.values())
