"""How soon things show. The clock skips the waiting, so no machine changes these.

With -s, this prints the worst times.
"""

import asyncio
import random

import pytest

from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Bus,
    Monitor,
    Quirks,
)
from tests.support.boards import settings
from tests.support.home import MUTE, PLAYER, STATUS
from tests.support.nights import cut

THREE = ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"]
LINES = {"pty": {}, "tcp": {"tcp": True}, "rfc2217": {"tcp": True, "rfc2217": True}}


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("no_c4", [False, True])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_set_up_takes_10_seconds_at_most(clock, home, model, no_c4, line):
    port = await home.serve(Monitor(model, quirks=Quirks(no_c4=no_c4)), **LINES[line])
    began = clock.now
    assert (await home.enter_port(port.url))["step_id"] == "confirm"
    print(f"\nset-up: {clock.now - began:.1f} s")
    assert clock.now - began <= 10


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("moment", [0.1, 1.3, 3.1, 6.7, 12.9])
@pytest.mark.parametrize("model", [*THREE, "mpc_mi19"])
@pytest.mark.sampled(3)
async def test_an_outage_just_after_set_up(all_entities, home, model, moment, tcp):
    monitor = Monitor(model, quirks=Quirks(no_c4=True))
    adding = asyncio.create_task(home.install(monitor, tcp=tcp))
    await home.until(MUTE, "off", within=20)
    await asyncio.sleep(moment)
    monitor.cut_mains()
    print(f"\noutage: {await home.until(MUTE, 'unavailable', within=20):.1f} s")
    await adding


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("model", THREE)
@pytest.mark.sampled(3)
async def test_an_outage_just_after_waking_or_a_change_of_signal(home, model, tcp):
    monitor = await home.install(Monitor(model), tcp=tcp)
    for count in range(8):
        await home.call("media_player.turn_off", PLAYER)
        await asyncio.sleep(10 + 0.7 * count)
        await home.call("media_player.turn_on", PLAYER)
        monitor.signal = bool(count % 2)
        await asyncio.sleep(0.9 * (count // 2))
        monitor.cut_mains()
        print(f"\noutage: {await home.until(MUTE, 'unavailable', within=20):.1f} s")
        monitor.restore_mains()
        await home.until(MUTE, "off", within=20)


@pytest.mark.parametrize("pause", [0, 0.4])
async def test_an_outage_in_the_middle_of_a_careful_question(home, pause):
    monitor = Monitor("sp_1920_dual_hdmi", quirks=Quirks(reply_pause=pause))
    monitor.refuses.add("ambient_light")
    await home.install(monitor)
    await asyncio.sleep(120)
    # It is asked for again now and then, between two readings of another setting.
    asked = asyncio.Event()
    monitor.on_heard = lambda heard: heard.command == b"\xeeJS" and asked.set()
    await asyncio.wait_for(asked.wait(), 3600)
    assert home.state(MUTE) == "off"
    monitor.cut_mains()
    print(f"\noutage: {await home.until(MUTE, 'unavailable', within=20):.1f} s")


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("dead", [1, 8, 16])
@pytest.mark.parametrize("moment", [0, 45, 49, 63])
@pytest.mark.soak
async def test_an_outage_on_a_full_bus(home, moment, dead, tcp):
    bus = Bus(Monitor("hm_20t07", address=address) for address in range(16))
    adding = asyncio.create_task(home.install(bus, name="Helm", tcp=tcp))
    mutes = [f"switch.helm_{address}_mute" for address in range(16)]
    await home.until(mutes[-1], "off", within=200)
    await asyncio.sleep(moment)
    for monitor in bus.monitors[-dead:]:
        monitor.cut_mains()
    waited = 0
    for mute in mutes[-dead:]:
        waited += await home.until(mute, "unavailable", within=20 - waited)
    print(f"\nbus outage: {waited:.1f} s")
    await adding


@pytest.mark.parametrize("dead", [1, 8])
@pytest.mark.soak
async def test_outages_in_a_row_on_a_full_bus(home, dead):
    bus = Bus(Monitor("hm_20t07", address=address) for address in range(16))
    await home.install(bus, name="Helm")
    mutes = [f"switch.helm_{address}_mute" for address in range(16)][-dead:]
    for count in range(8):
        await asyncio.sleep(40 + 1.4 * count)
        for monitor in bus.monitors[-dead:]:
            monitor.cut_mains()
        waited = 0
        for mute in mutes:
            waited += await home.until(mute, "unavailable", within=20 - waited)
        print(f"\nbus outage: {waited:.1f} s")
        for monitor in bus.monitors[-dead:]:
            monitor.restore_mains()
        for mute in mutes:
            await home.until(mute, "off", within=140)


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("width", [2, 4, 8])
@pytest.mark.parametrize("model", ["generic_classic", "cpx2_173", "sp_1920_dual_hdmi"])
@pytest.mark.sampled(1)
async def test_a_signal_that_returns(home, model, width, tcp):
    quirks = Quirks(input_status_width=width)
    monitor = await home.install(Monitor(model, quirks=quirks), tcp=tcp)
    shown, times = home.state(STATUS), []
    for count in range(24):
        monitor.signal = False
        await home.until(STATUS, "no_signal", within=12)
        await asyncio.sleep(0.37 * count)
        monitor.signal = True
        times.append(await home.until(STATUS, shown, within=1.5))
        await asyncio.sleep(6)

    monitor.signal = False
    await asyncio.sleep(60)
    before = home.port.bytes_in + home.port.bytes_out
    await asyncio.sleep(300)
    busy = (home.port.bytes_in + home.port.bytes_out - before) * 10 / monitor.baud / 300
    print(f"\nsignal: {max(times):.2f} s\nbusy: {100 * busy:.1f} %")
    assert busy <= 0.08
    assert home.profile["timing"]["delay"] == 0


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("during", ["outage", "restart"])
@pytest.mark.parametrize("model", [*THREE, "marine_pc"])
@pytest.mark.sampled(3)
async def test_a_standby_that_nobody_saw_begin(home, model, during, line):
    monitor = Monitor(model, quirks=Quirks(standby="power_only"))
    await home.install(monitor, **LINES[line])
    if during == "outage":
        monitor.cut_mains()
        await asyncio.sleep(60)
        monitor.restore_mains()
        monitor["power"] = "0"
    else:
        await home.restart(lambda: monitor.__setitem__("power", "0"))
    print(f"\nstandby: {await home.until(PLAYER, 'off', within=20):.1f} s")
    await home.call("media_player.turn_on", PLAYER)
    assert monitor.light == 1


@pytest.mark.parametrize("slow", ["avp_1600", "cpx2_173"])
@pytest.mark.parametrize("fast", ["sp_1920_dual_hdmi", "hm_20t07"])
async def test_asking_for_standby_is_harmless_to_a_slower_board(home, fast, slow):
    await home.install(Monitor(fast))
    other = Monitor(slow)
    before = settings(other)
    await home.restart(lambda: setattr(home.port, "device", other))
    await asyncio.sleep(120)
    assert (other.heard, settings(other)) == ([], before)


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("units", [7, 16])
@pytest.mark.soak
async def test_power_and_signal_on_a_long_bus(home, units, tcp):
    bus = Bus(Monitor("hm_20t07", address=address) for address in range(units))
    await home.install(bus, name="Helm", tcp=tcp)
    times = []
    for turn in range(24):
        number = turn * 5 % units
        monitor, player = bus.monitors[number], f"media_player.helm_{number}"
        signal = f"binary_sensor.helm_{number}_signal"
        for state in ("off", "on"):
            if turn % 2:
                monitor.signal = state == "on"
            else:
                monitor["power"] = str(int(state == "on"))
            times.append(
                await home.until(signal if turn % 2 else player, state, within=12)
            )
    print(f"\npower and signal: {max(times):.1f} s")


@pytest.mark.soak
async def test_a_unit_that_returns_to_a_full_bus_is_dimmed_again(home):
    bus = Bus(Monitor("hm_20t07", address=address) for address in range(16))
    await home.install(bus, name="Helm", options={"reapply": True})
    await home.call("light.turn_on", "all", brightness_pct=20)
    for monitor in bus.monitors[3::4]:
        await cut(monitor, 25, then=20)
        assert monitor.light == 0.2


async def test_a_command_waits_for_one_question_at_most(clock, home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi", baud=2400))
    draw, waits = random.Random(0), []
    await asyncio.sleep(5)
    for count in range(200):
        await asyncio.sleep(draw.uniform(0.05, 0.35))
        began, level = clock.now, (count % 40 + 1) / 100
        await home.call("media_player.volume_set", PLAYER, volume_level=level)
        waits.append(monitor.writes[-1].time - began)
    # The longest question and its answer have 9 bytes, and the command has 4.
    assert max(waits) <= (9 + 4) * 10 / 2400 + 0.001
