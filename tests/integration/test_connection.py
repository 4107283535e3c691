"""The sensor that says why a monitor is unavailable."""

import asyncio

import pytest
import serialx

from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Quirks,
    Silence,
)
from homeassistant.helpers import entity_registry as er
from tests.support.home import CONNECTION, PLAYER, VOLUME


async def cut_mains(port, monitor):
    monitor.cut_mains()
    yield
    monitor.restore_mains()


async def unplug(port, _):
    await port.unplug()
    yield
    await port.plug()


async def stop_server(port, _):
    await port.stop()
    yield
    await port.start()


async def dead_server(port, _):
    port.go_mute()
    port.drop = lambda: None  # Without power, it closes no connection.
    await port.hang()
    yield
    del port.drop
    await port.start()


async def other_client(port, _):
    await port.stop()
    port.slam = True
    await port.start()
    yield
    port.slam = False


async def other_program(port, _):
    await port.unplug()
    await port.plug()
    async with serialx.async_serial_for_url(port.url, baudrate=2400):
        yield


async def wrong_speed(port, _):
    port.server_baud = 19_200
    port.drop()
    yield
    port.server_baud = None


@pytest.mark.parametrize("board", ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"])
@pytest.mark.parametrize(
    ("fault", "tcp", "state"),
    [
        (cut_mains, False, "no_reply"),
        (cut_mains, True, "no_reply"),
        (wrong_speed, True, "no_reply"),
        (unplug, False, "port_missing"),
        (other_program, False, "port_busy"),
        (stop_server, True, "port_unreachable"),
        (dead_server, True, "port_unreachable"),
        (other_client, True, "port_lost"),
    ],
)
@pytest.mark.sampled(3)
async def test_an_outage_is_one_change_each_way(home, board, fault, tcp, state):
    monitor = await home.install(Monitor(board), tcp=tcp)
    assert home.state(CONNECTION) == "ok"
    states = home.record(CONNECTION)
    async for _ in fault(home.port, monitor):
        await home.until(CONNECTION, state, within=20)
        assert home.state(PLAYER) == "unavailable"
        await asyncio.sleep(120)
    await home.until(CONNECTION, "ok", within=20)
    assert states == [state, "ok"]


async def test_a_cause_that_gives_way_to_another(home, monitor):
    await home.port.unplug()
    await home.until(CONNECTION, "port_missing", within=20)
    monitor.cut_mains()
    await home.port.plug()
    await home.until(CONNECTION, "no_reply", within=20)


async def test_retries_that_fail_in_different_ways(home):
    await home.install(Monitor("sp_1920_dual_hdmi"), tcp=True)
    states = home.record(CONNECTION)
    home.port.slam = True
    for _ in range(10):
        await home.port.stop()
        await asyncio.sleep(7)
        await home.port.start()
        await asyncio.sleep(7)
    assert len(states) == 1


@pytest.mark.parametrize("quirks", [Quirks(), Quirks(standby="silent", warm_up=8)])
async def test_standby(home, quirks):
    await home.install(Monitor("sp_1920_dual_hdmi", quirks=quirks))
    states = home.record(CONNECTION)
    for action in ("turn_off", "turn_on"):
        await home.call(f"media_player.{action}", PLAYER)
        await asyncio.sleep(60)
    assert states == ["standby", "ok"]


async def test_another_board(home):
    await home.install(Monitor("avp_1600"))
    states = home.record(CONNECTION)
    home.port.device = Silence()
    await asyncio.sleep(30)
    home.port.device = Monitor("cpx2_173")
    await home.until(CONNECTION, "wrong_board", within=20)
    await asyncio.sleep(120)
    assert states == ["no_reply", "wrong_board"]


async def test_a_start_without_the_monitor(home, monitor):
    await home.restart(monitor.cut_mains)
    assert (home.state(CONNECTION), home.state(VOLUME)) == ("no_reply", "unavailable")


async def test_one_unit_of_a_bus(home):
    units = [Monitor("hm_20t07", address=address) for address in (1, 4)]
    await home.install(Bus(units), name="Helm")
    states = home.record("sensor.helm_1_connection", "sensor.helm_4_connection")
    units[1].cut_mains()
    await home.until("sensor.helm_4_connection", "no_reply", within=20)
    await asyncio.sleep(120)
    assert states == ["no_reply"]


async def test_it_works_when_all_else_is_disabled(hass, home):
    monitor = await home.install(Monitor("avp_1600"))
    registry = er.async_get(hass)
    for entity_id in registry.entities.keys() - {CONNECTION}:
        registry.async_update_entity(
            entity_id, disabled_by=er.RegistryEntryDisabler.USER
        )
    await asyncio.sleep(60)
    monitor.cut_mains()
    await home.until(CONNECTION, "no_reply", within=20)
