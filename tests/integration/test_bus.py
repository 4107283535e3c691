"""Several Hatteland monitors on one RS-485 line."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
from tests.support.home import found


def unit(address):
    return Monitor("hm_20t07", address=address)


def light(address):
    return f"light.helm_{address}_backlight"


def mute(address):
    return f"switch.helm_{address}_mute"


def device(home, address):
    return next(one for one in home.devices if one.name == f"Helm {address}")


@pytest.fixture
async def bus(home):
    return await home.install(Bus(map(unit, (1, 4, 15))), name="Helm")


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("echo", [False, True])
async def test_each_unit_is_a_device_of_its_own(hass, home, echo, tcp):
    bus = Bus(map(unit, (1, 4, 15)), echo=echo)
    form = await home.enter_port((await home.serve(bus, tcp=tcp)).url)
    if tcp:  # Their answers collide, so a raw server needs its owner's word.
        form = await home.submit(form, {"device": home.port.url, "envelope": True})
    assert found(form)[0][1:] == ("HM 20T07", "1, 4, 15")
    home.entry = (await home.submit(form, {}))["result"]
    assert not [write for monitor in bus.monitors for write in monitor.writes]
    assert len(home.devices) == 3

    bus.gap_violations = 0
    for part, percent in (("", 20), ("_4", 40), ("_15", 60)):
        unique_id = f"{home.entry.entry_id}{part}_volume"
        entity = er.async_get(hass).async_get_entity_id(
            "number", "digital_view", unique_id
        )
        await home.set(entity, percent)
    await asyncio.sleep(30)
    assert [monitor["volume"] for monitor in bus.monitors] == [51, 102, 153]
    assert bus.gap_violations == 0


async def test_a_full_bus_is_dimmed_by_one_call(home):
    bus = await home.install(Bus(map(unit, range(16))), name="Helm")
    await home.call("light.turn_on", "all", brightness=51)
    assert [monitor.light for monitor in bus.monitors] == [0.2] * 16


@pytest.mark.parametrize(("units", "within"), [(4, 12), (6, 12), (16, 24)])
async def test_a_change_at_a_unit_is_shown(home, units, within):
    bus = await home.install(Bus(map(unit, range(units))), name="Helm")
    await asyncio.sleep(60)  # The first rounds read everything.
    for character, state in (("0", "on"), ("1", "off")) * 3:
        bus.monitors[-1]["mute"] = character
        await home.until(mute(units - 1), state, within=within)


async def test_a_busy_unit_does_not_crowd_out_the_others(home, bus):
    busy = [
        asyncio.create_task(home.act("step_setting", setting="volume", direction="up"))
        for _ in range(20)
    ]
    await asyncio.sleep(0.01)
    await home.set(mute(4), "on")
    assert len(bus.monitors[0].writes) <= 3
    await asyncio.gather(*busy)
    assert bus.monitors[0]["volume"] == 0x80 + 20


async def test_a_silent_unit_goes_unavailable_alone_and_is_asked_rarely(home, bus):
    others = home.record(mute(1), mute(15))
    bus.monitors[1].cut_mains()
    await home.until(mute(4), "unavailable", within=20)
    home.port.traffic = []
    await asyncio.sleep(300)
    asked = [data[1] for _, way, data in home.port.traffic if way == "in"]
    assert 0 < asked.count(4) < asked.count(1) / 8
    bus.monitors[1].restore_mains()
    await home.until(mute(4), "off", within=20)
    assert others == []


async def test_a_disabled_unit_costs_no_bus_time(hass, home, bus):
    dr.async_get(hass).async_update_device(
        device(home, 4).id, disabled_by=dr.DeviceEntryDisabler.USER
    )
    await asyncio.sleep(3)
    bus.monitors[1].heard.clear()
    await asyncio.sleep(60)
    await home.restart()
    await asyncio.sleep(20)
    assert not bus.monitors[1].heard
    assert home.state(mute(15)) == "off"


async def test_each_unit_has_its_own_options(home, bus):
    await home.choose("backlight", monitor="4", highest_level=40)
    await home.call("light.turn_on", "all", brightness=255)
    assert [monitor.light for monitor in bus.monitors] == [1, 0.4, 1]


async def test_reconfigure_finds_added_units_and_keeps_the_others(home, bus):
    before = {one.name: one.id for one in home.devices}
    bus.monitors.append(unit(0))
    bus.monitors[1].cut_mains()
    form = await home.reconfigure(home.port.url)
    assert form["step_id"] == "confirm"
    await home.submit(form, {})
    after = {one.name: one.id for one in home.devices}
    assert after == {**before, "Helm 0": after["Helm 0"]}
    await home.call("light.turn_on", light(0), brightness=51)
    await home.call("light.turn_on", light(1), brightness=102)
    assert (bus.monitors[-1].light, bus.monitors[0].light) == (0.2, 0.4)


async def test_a_unit_can_be_removed_but_not_the_last(hass, hass_ws_client, home, bus):
    home.expected_warnings.append("only monitor on its port")
    assert await async_setup_component(hass, "config", {})
    client = await hass_ws_client(hass)

    async def remove(one):
        answer = await client.remove_device(one.id)
        await home.settle()
        return answer["success"]

    assert await remove(device(home, 1))
    assert await remove(device(home, 15))
    assert not await remove(home.device)
    assert (home.state(mute(1)), home.state(mute(15))) == (None, None)
    await home.set(mute(4), "on")
    assert [monitor.audio_on for monitor in bus.monitors] == [True, False, True]


async def test_a_bus_that_is_replaced_by_one_plain_monitor(home, bus):
    home.port.device = monitor = Monitor("sp_1920_dual_hdmi")
    form = await home.reconfigure(home.port.url)
    assert form["step_id"] == "other_board"
    await home.submit(form, {})
    assert len(home.devices) == 1
    await home.set(mute(1), "on")
    assert not monitor.audio_on
