"""A screen that is not one of the room's lamps."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor
from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import (
    async_expose_entity,
    async_should_expose,
)
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from tests.support.automations import say, start_assist
from tests.support.bridge import Bridge
from tests.support.home import LIGHT, MUTE, PLAYER, SWITCH


@pytest.fixture
async def bridge(hass, home):
    """Give a screen, and another that stands in for the room's lamp."""
    await start_assist(hass)
    area = ar.async_get(hass).async_create("Bridge")
    monitors = []
    for name in ("Lamp", "Chart display"):
        monitor, options = Monitor("generic_classic"), {"room_light": True}
        monitors.append(await home.install(monitor, name=name, options=options))
        dr.async_get(hass).async_update_device(home.device.id, area_id=area.id)
    return monitors[::-1]


@pytest.mark.parametrize("how", ["area", "turn {} the lights in the bridge"])
async def test_a_rooms_lights_leave_it_alone_until_it_is_one_again(
    hass, home, bridge, how
):
    async def turn(state):
        if how == "area":
            await home.call(f"light.turn_{state}", area_id="bridge")
        else:
            await say(hass, how.format(state))
        return [monitor.light for monitor in bridge]

    assert (await turn("off"), await turn("on")) == ([0, 0], [1, 1])
    await home.choose("backlight", room_light=False)
    assert await turn("off") == [1, 0]
    await home.call("light.turn_off", LIGHT)
    await home.restart()
    assert await turn("on") == [0, 1]
    await home.choose("backlight", room_light=True)
    assert await turn("on") == [1, 1]


@pytest.mark.parametrize("own_area", [False, True])
async def test_it_keeps_its_dimmer_and_our_actions(hass, home, bridge, own_area):
    screen, area = bridge[0], "bridge"
    await home.choose("backlight", room_light=False)
    if own_area:
        area = ar.async_get(hass).async_create("Helm").id
        er.async_get(hass).async_update_entity(LIGHT, area_id=area)
    await home.call("digital_view.set_scheduled_level", area_id=area, brightness_pct=20)
    assert screen.light == 0.2
    await home.act("set_idle", idle=True)
    assert screen.light == 0
    await home.call("light.turn_on", LIGHT, brightness=102)
    assert screen.light == 0.4


async def test_what_the_owner_exposed_or_hid_stays_so(hass, home, bridge):
    for room_light, exposed in ((False, True), (True, False), (False, False)):
        await home.choose("backlight", room_light=room_light)
        async_expose_entity(hass, "conversation", LIGHT, exposed)
        await home.restart()
        assert async_should_expose(hass, "conversation", LIGHT) == exposed
    await home.choose("backlight", room_light=True)
    assert not async_should_expose(hass, "conversation", LIGHT)


async def test_no_dialog_makes_a_lamp_of_a_monitor_or_a_group(hass, home):
    await start_assist(hass)
    monitor = Monitor("generic_classic")
    form = await home.enter_port((await home.serve(monitor)).url)
    home.entry = (await home.submit(form, {"name": "Plotter"}))["result"]
    plotter, form = home.device.id, await home.start_flow("group")
    made = await home.submit(form, {"name": "All", "monitors": [plotter]})
    home.entry = made["result"]
    await home.choose("members", monitors=[plotter])
    assert "room_light" not in home.entry.options
    area = ar.async_get(hass).async_create("Kitchen").id
    for device_id in (plotter, home.device.id):
        dr.async_get(hass).async_update_device(device_id, area_id=area)
    await home.call("light.turn_off", area_id=area)
    await conversation.async_converse(
        hass, "turn off the kitchen lamp", None, Context()
    )
    await asyncio.sleep(1)
    assert monitor.writes == []


@pytest.mark.parametrize("stored", [{}, {"room_light": True}, {"room_light": False}])
async def test_only_a_choice_is_stored_and_it_stays(hass, home, stored):
    await home.open_released("avp_1600", Monitor("avp_1600"), options=stored)
    await home.choose("backlight", highest_level=90)
    await home.set("number.chart_display_lowest_level", 5)
    await home.submit(await home.reconfigure(home.port.url), {})
    assert home.options["highest_level"] == 90
    assert home.options.get("room_light") == stored.get("room_light")
    is_lamp = er.async_get(hass).entities[LIGHT].entity_category is None
    assert is_lamp == stored.get("room_light", False)


async def test_an_upgrade_hides_what_was_exposed_by_default(hass, home, monitor):
    await start_assist(hass)
    for entity_id in (LIGHT, MUTE):
        async_expose_entity(hass, "conversation", entity_id, True)
    await home.restart()
    assert not any(async_should_expose(hass, "conversation", e) for e in (LIGHT, MUTE))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_turning_an_area_on_or_off_flips_no_switch(
    all_entities, hass, home, model
):
    await start_assist(hass)
    await home.install(Monitor(model))
    await home.set("number.chart_display_backlight", 50)
    area = ar.async_get(hass).async_create("Kitchen").id
    dr.async_get(hass).async_update_device(home.device.id, area_id=area)

    def switches():
        states = hass.states.async_all("switch")
        return {one.entity_id: one.state for one in states if one.entity_id != SWITCH}

    await asyncio.sleep(70)
    before = switches()
    for action, power in (
        ("turn_on", "on"),
        ("toggle", "off"),
        ("toggle", "on"),
        ("turn_off", "off"),
        ("turn_on", "on"),
    ):
        await home.call(f"homeassistant.{action}", area_id=area)
        await asyncio.sleep(70)
        assert home.state(PLAYER) == power
        assert power == "off" or switches() == before


async def test_turning_an_area_on_flips_no_switch_of_a_group(hass, home):
    await start_assist(hass)
    bridge = await Bridge(home).build()
    bridge.move_to("Helm")
    await home.call("homeassistant.turn_on", area_id="helm")
    assert {one.state for one in hass.states.async_all("switch")} == {"off"}
    await home.set("switch.radar_mute", "on")
    assert not bridge["radar"].audio_on


@pytest.mark.parametrize("room_light", [False, True])
async def test_the_backlights_switch_is_a_lamp_if_the_light_is(
    all_entities, hass, home, room_light
):
    monitor = await home.install(
        Monitor("avp_1600"), options={"room_light": room_light}
    )
    await home.call("switch.turn_off", device_id=home.device.id)
    assert monitor.light == (0 if room_light else 1)


async def test_assist_dims_it_by_name_also_if_it_starts_later(hass, home):
    monitor = await home.install(Monitor("avp_1600"), options={"room_light": False})
    await start_assist(hass)
    await say(hass, "set the chart display brightness to 20 percent")
    assert monitor.light == 0.2
