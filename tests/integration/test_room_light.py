"""A screen that is not one of the room's lamps."""

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.components.homeassistant.exposed_entities import (
    async_expose_entity,
    async_should_expose,
)
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from tests.support.automations import say, start_assist
from tests.support.home import LIGHT


@pytest.fixture
async def bridge(hass, home):
    """Give a screen, and another that stands in for the room's lamp."""
    await start_assist(hass)
    area = ar.async_get(hass).async_create("Bridge")
    monitors = []
    for name in ("Lamp", "Chart display"):
        monitors.append(await home.install(Monitor("generic_classic"), name=name))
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


async def test_assist_dims_it_by_name_also_if_it_starts_later(hass, home):
    monitor = await home.install(Monitor("avp_1600"), options={"room_light": False})
    await start_assist(hass)
    await say(hass, "set the chart display brightness to 20 percent")
    assert monitor.light == 0.2
