"""How serial devices and dimmers fail in real homes, and what must follow.

Set-up faults are in test_config_flow.py, and the dimmer's in test_backlight.py.
"""

import asyncio
import logging

import pytest

from custom_components.digital_view.digitalview.simulator import Flood, Monitor, Quirks
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from tests.support.home import (
    BACKLIGHT,
    LIGHT,
    MAIN,
    MUTE,
    PLAYER,
    REMOTE,
    SCALING,
    VOLUME,
)

MODELS = ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"]


@pytest.fixture(params=MODELS)
def board(request):
    return Monitor(request.param)


@pytest.mark.parametrize("idle", [1, 4.5, 4.8, 5])
@pytest.mark.sampled(3)
async def test_the_server_closes_idle_connections(home, board, idle):
    await home.install(board, tcp=True)
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    port = int(home.port.url.rpartition(":")[2])
    await home.ports.pop().close()
    await home.serve(board, tcp=True, port=port, idle_timeout=idle)
    await home.restart()
    states = home.record()
    for state in ("on", "off") * 5:
        await asyncio.sleep(13.3)
        await home.set(MUTE, state)
        assert board.audio_on == (state == "off")
    assert "unavailable" not in states
    assert idle > 4 or home.port.connections > 10


async def test_the_old_socket_stays_open_but_mute(home, board):
    await home.install(board, tcp=True)
    home.port.go_mute()
    board["mute"] = "0"
    await home.until(MUTE, "on", within=30)
    home.port.go_mute()
    await home.set(MUTE, "off")
    assert board.audio_on


@pytest.mark.parametrize("fault", ["down", "slams", "hangs"])
async def test_the_server_is_away(home, fault):
    await home.install(Monitor("sp_1920_dual_hdmi"), tcp=True)
    port, counters = (
        home.port,
        home.entry.runtime_data.coordinators[0].display.link.journal.counters,
    )
    if fault == "slams":
        port.slam = True
        port.drop()
    else:
        await (port.stop() if fault == "down" else port.hang())
    await home.until(VOLUME, "unavailable", within=30)
    await asyncio.sleep(600)
    assert 50 < counters["connections"] + counters["port_unreachable"] < 300
    port.slam = False
    if fault != "slams":
        await port.start()
    await home.until(VOLUME, "50", within=20)


async def test_a_banner_and_power_up_noise_are_no_values(home, board):
    await home.install(
        board, tcp=True, banner=b"\r\nser2net port 2400 N81 ?1E 00FF\r\n"
    )
    before = [home.state(entity) for entity in MAIN]
    states = home.record(*MAIN)
    for _ in range(5):
        home.port.drop()
        await asyncio.sleep(4.1)
        board.cut_mains()
        board.restore_mains(noise=b"\xff\x00\x80a1E\xc9\x8c\x06\x15A1")
        await asyncio.sleep(7)
    assert (states, [home.state(entity) for entity in MAIN]) == ([], before)


@pytest.mark.parametrize("fault", ["drop", "late", "double", "cut", "split", "noise"])
@pytest.mark.sampled(3)
async def test_a_spoiled_reply_changes_no_state(home, board, fault):
    await home.install(board)
    states = home.record()
    for name in ("volume", "mute", "scaling_mode", "input_status", "power", None):
        home.port.faults.next(fault, name=name)
        await asyncio.sleep(17)
    assert home.port.faults.played[fault] == 6
    assert states == []
    home.port.faults.next(fault, name="mute")
    await home.set(MUTE, "on")
    assert not board.audio_on


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("acknowledges", [True, False])
@pytest.mark.sampled(3)
async def test_the_mains_are_cut_every_night(home, board, caplog, tcp, acknowledges):
    await home.install(board, tcp=tcp)
    for night in (1, 2):
        board.cut_mains()
        await home.until(MUTE, "unavailable", within=20)
        await asyncio.sleep(600)
        board.restore_mains(acknowledges=acknowledges)
        await home.until(MUTE, "off", within=20)
        await asyncio.sleep(10)
        lines = [
            record.getMessage().partition(":")[0]
            for record in caplog.records
            if record.name.startswith("custom_components")
            and record.levelno >= logging.INFO
        ]
        assert (
            lines == ["Chart display is unavailable", "Chart display is back"] * night
        )


async def test_a_command_turns_acknowledges_back_on(home, board):
    await home.install(board)
    board["acknowledge"] = "0"
    await home.set(MUTE, "on")
    assert (board.audio_on, board["acknowledge"]) == (False, "1")


@pytest.mark.parametrize("fault", ["dark", "hangs"])
@pytest.mark.sampled(3)
async def test_home_assistant_starts_without_the_monitor(hass, home, board, fault):
    await home.install(board, tcp=True)
    await hass.config_entries.async_unload(home.entry.entry_id)
    if fault == "dark":
        board.cut_mains()
    else:
        await home.port.hang()
    began = hass.loop.time()
    await hass.config_entries.async_setup(home.entry.entry_id)
    await hass.async_block_till_done()
    assert hass.loop.time() - began < 2  # It waits for one first answer.
    assert home.entry.state is ConfigEntryState.LOADED
    await asyncio.sleep(100)
    assert home.state(MUTE) == "unavailable"
    if fault == "dark":
        board.restore_mains()
    else:
        await home.port.start()
    await home.until(MUTE, "off", within=20)


@pytest.mark.parametrize("echo_only", [False, True])
@pytest.mark.parametrize("standby", ["all", "power_only", "silent"])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_silence_in_standby_leaves_it_off_and_able_to_turn_on(
    home, model, standby, echo_only
):
    quirks = Quirks(standby=standby, warm_up=4, echo_only_sets=echo_only)
    monitor = await home.install(Monitor(model, quirks=quirks))
    states = home.record(PLAYER)
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(120)
    await home.call("media_player.turn_off", PLAYER)
    await home.call("media_player.turn_on", PLAYER)
    assert monitor.light == 1
    await asyncio.sleep(30)
    assert states == ["off", "on"]
    assert home.state(MUTE) == "off"

    await home.call("media_player.turn_off", PLAYER)
    await home.restart()
    assert home.state(PLAYER) == "off"
    await home.call("light.turn_on", LIGHT, brightness=51)
    assert monitor.light == 0.2


@pytest.mark.parametrize(
    ("standby", "state", "volume"),
    [("power_only", "off", "50"), ("silent", "unavailable", "unavailable")],
)
async def test_standby_from_the_monitors_own_button(home, standby, state, volume):
    monitor = await home.install(
        Monitor("sp_1920_dual_hdmi", quirks=Quirks(standby=standby))
    )
    monitor["power"] = "0"
    await home.until(PLAYER, state, within=20)
    await asyncio.sleep(60)
    assert (home.state(PLAYER), home.state(VOLUME)) == (state, volume)
    monitor["power"] = "1"
    await home.until(PLAYER, "on", within=12)


@pytest.mark.parametrize("warm_up", [8, 30])
async def test_commands_are_ignored_after_power_on(home, warm_up):
    monitor = await home.install(
        Monitor("generic_classic", quirks=Quirks(warm_up=warm_up))
    )
    await home.call("media_player.turn_off", PLAYER)
    await home.call("media_player.turn_on", PLAYER)
    began = home.hass.loop.time()
    with pytest.raises(HomeAssistantError):
        await home.act("step_setting", setting="volume", direction="up")
    if warm_up < 10:
        await home.set(VOLUME, 100)
        assert monitor["volume"] == 30
    else:
        with pytest.raises(HomeAssistantError, match="did not acknowledge Volume"):
            await home.set(VOLUME, 100)
        assert 10 < home.hass.loop.time() - began < 15
    assert [heard.kind for heard in monitor.heard].count("step") == 1


@pytest.mark.parametrize("fault", ["drop", "late", "disconnect"])
async def test_a_step_or_key_is_never_applied_twice(home, monitor, fault):
    home.port.faults.lateness = 2.5
    for name, call in (
        ("volume", home.act("step_setting", setting="volume", direction="up")),
        ("up", home.call("remote.send_command", REMOTE, command="up")),
    ):
        home.port.faults.next(fault, name=name)
        with pytest.raises(HomeAssistantError):
            await call
        await asyncio.sleep(12)
    names = [write.name for write in monitor.writes if write.name != "acknowledge"]
    assert names == ["volume", "up"]
    assert home.state(VOLUME) == "53"


async def test_the_adapter_is_pulled_and_plugged_in_again(home, monitor):
    counters = home.entry.runtime_data.coordinators[0].display.link.journal.counters
    await home.port.unplug()
    with pytest.raises(HomeAssistantError, match="does not exist"):
        await home.set(VOLUME, 10)
    await home.until(VOLUME, "unavailable", within=20)
    await asyncio.sleep(300)
    assert counters["port_missing"] < 70
    await home.port.plug()
    await home.until(VOLUME, "50", within=20)


@pytest.mark.parametrize("nonsense", [None, b"~!", b"\x80"])
async def test_one_bad_command_spoils_only_its_entity(home, monitor, nonsense):
    states = home.record(BACKLIGHT, MUTE, SCALING, PLAYER)
    if nonsense:
        monitor.nonsense["volume"] = nonsense
    else:
        monitor.refuses.add("volume")
    await home.until(VOLUME, "unavailable", within=25)
    await asyncio.sleep(60)
    assert states == []
    monitor.nonsense.clear()
    monitor.refuses.clear()
    await home.until(VOLUME, "50", within=12)


async def test_a_change_at_the_monitor_is_shown_and_not_fought(home, monitor):
    await home.set(VOLUME, 10)
    for knob, value, entity, state in (
        ("volume", 30, VOLUME, "100"),
        ("mute", "0", MUTE, "on"),
        ("backlight", 51, BACKLIGHT, "20"),
        ("backlight_power", "0", LIGHT, "off"),
        ("scaling_mode", "9", SCALING, "4_3"),
        ("brightness", 0x4E, "number.chart_display_brightness", "0"),
    ):
        monitor[knob] = value
        await home.until(entity, state, within=12)
    await asyncio.sleep(60)
    assert len(monitor.writes) == 1


async def test_a_dragged_slider(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi", baud=2400))
    states, calls = home.record(VOLUME), []
    await asyncio.sleep(4.5)
    for percent in range(101):
        calls.append(asyncio.create_task(home.set(VOLUME, percent)))
        await asyncio.sleep(0.01)
    await asyncio.gather(*calls)
    assert monitor["volume"] == 100
    assert len(monitor.writes) < 30
    assert list(map(int, states)) == sorted(map(int, states))


async def test_a_stream_of_commands_does_not_starve_polling(home, monitor):
    monitor["mute"] = "0"
    calls = []
    for count in range(1200):
        calls.append(asyncio.create_task(home.set(VOLUME, count * 7 % 100)))
        await asyncio.sleep(0.01)
    await asyncio.gather(*calls)
    assert home.state(MUTE) == "on"


@pytest.mark.parametrize("step", [1, 77, 130, 254])
async def test_reading_and_writing_back_does_not_drift(home, monitor, step):
    monitor["backlight"], monitor["contrast"] = step, 0x1D + step // 2
    await asyncio.sleep(12)
    for _ in range(3):
        await home.call(
            "light.turn_on", LIGHT, brightness=home.attribute(LIGHT, "brightness")
        )
        await home.set(
            "number.chart_display_contrast", home.state("number.chart_display_contrast")
        )
        await asyncio.sleep(6)
    assert (monitor["backlight"], monitor["contrast"]) == (step, 0x1D + step // 2)


async def test_off_during_a_poll_never_blips_to_on(home, monitor):
    for offset in range(0, 260, 13):
        await home.call("light.turn_on", LIGHT)
        polls = len(monitor.heard)
        while len(monitor.heard) == polls:  # noqa: ASYNC110
            await asyncio.sleep(0.01)
        await asyncio.sleep(offset / 1000)
        states = home.record(LIGHT)
        await home.call("light.turn_off", LIGHT)
        await asyncio.sleep(6)
        assert (states, monitor.light) == (["off"], 0)


async def test_a_number_and_a_switch_in_place_of_the_light(hass, home, board):
    await home.install(board)
    switch, registry = "switch.chart_display_backlight_power", er.async_get(hass)
    registry.async_update_entity(LIGHT, disabled_by=er.RegistryEntryDisabler.USER)
    registry.async_update_entity(switch, disabled_by=None)
    await asyncio.sleep(35)
    await home.set(BACKLIGHT, 20)
    await home.call("light.turn_off", "all")
    assert board.light == 0.2
    await home.set(switch, "off")
    assert board.light == 0


@pytest.mark.parametrize("tcp", [False, True])
async def test_a_flood_is_shed(home, tcp):
    monitor = await home.install(Monitor("generic_classic"), tcp=tcp)
    home.port.device = Flood()
    await home.until(VOLUME, "unavailable", within=20)
    journal = home.entry.runtime_data.coordinators[0].display.link.journal
    assert journal.counters["port_flooded"]
    assert max(len(exchange.received) for exchange in journal.exchanges) <= 256
    home.port.device = monitor
    await home.until(VOLUME, "50", within=20)


@pytest.mark.parametrize("end", ["unload", "shutdown"])
@pytest.mark.parametrize("state", ["idle", "fading", "waiting", "hanging", "flooded"])
@pytest.mark.sampled(3)
async def test_it_ends_promptly_and_frees_the_port(hass, home, state, end):
    monitor = await home.install(Monitor("generic_classic"), tcp=state == "hanging")
    waiting = None
    if state == "fading":
        await home.call("light.turn_off", LIGHT, transition=60)
    elif state == "flooded":
        home.port.device = Flood()
    elif state != "idle":
        monitor.cut_mains()
        if state == "hanging":
            await home.port.hang()
        waiting = asyncio.create_task(home.set(VOLUME, 1))
    await asyncio.sleep(1)

    began = hass.loop.time()
    if end == "unload":
        await hass.config_entries.async_unload(home.entry.entry_id)
    else:
        hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
        await hass.async_block_till_done()
    assert hass.loop.time() - began < 0.1
    if waiting:
        with pytest.raises(HomeAssistantError, match="was closed"):
            await waiting
    await asyncio.sleep(10)
    assert not home.port.in_use
