"""Boards that are deaf after a reply, slow, dozing, or that answer in pieces."""

import asyncio
from dataclasses import replace

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Quirks
from tests.support.home import BACKLIGHT, LIGHT, MAIN, MUTE, REMOTE, STATUS, VOLUME

MODELS = ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"]


def change(monitor, **quirks):
    monitor.quirks = replace(monitor.quirks, **quirks)


def misses(home):
    return home.entry.runtime_data.coordinators[0].display.link.journal.counters[
        "no_reply"
    ]


async def main_job(home, monitor, within=12):
    await home.set(BACKLIGHT, 20)
    await home.call("light.turn_off", LIGHT)
    await home.call("light.turn_on", LIGHT)
    assert monitor.light == pytest.approx(0.2, abs=0.001)
    monitor["mute"] = "0"
    await home.until(MUTE, "on", within=within)


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("deaf", [0.001, 0.02, 0.1])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_a_gap_is_learned(home, model, deaf, tcp):
    monitor = Monitor(model, quirks=Quirks(deaf_after_reply=deaf))
    await home.install(monitor, tcp=tcp)
    assert home.profile["timing"]["gap"] <= 2.5 * deaf + 0.011
    before = misses(home)
    await main_job(home, monitor)
    assert misses(home) == before


@pytest.mark.parametrize("trailer", [b"\r\n", b"\r\nOK\r\n> "])
async def test_a_board_that_adds_a_prompt(home, trailer):
    monitor = await home.install(Monitor("avp_1600", quirks=Quirks(trailer=trailer)))
    assert home.profile["identity"] == {"firmware": "01.02", "board_number": "41722"}
    await main_job(home, monitor)


@pytest.mark.parametrize("model", MODELS)
async def test_a_board_that_needs_no_gap_gets_none_even_after_faults(home, model):
    await home.install(Monitor(model))
    for _ in range(3):
        home.port.faults.next("drop", name="mute")
        await asyncio.sleep(70)
    timing = home.profile["timing"]
    assert (timing["gap"], timing["dozes"]) == (0, False)


async def test_an_entry_of_the_release_learns_its_gap_in_use(hass, hass_client, home):
    monitor = Monitor("generic_classic", quirks=Quirks(deaf_after_reply=0.02))
    await home.open_released("generic_classic", monitor)
    assert home.state(LIGHT) == "on"
    await main_job(home, monitor)
    found = await get_diagnostics_for_config_entry(hass, hass_client, home.entry)
    assert found["monitors"]["first"]["learned"]["timing"]["gap"] == 0.025

    change(monitor, deaf_after_reply=0)
    await home.submit(await home.reconfigure(home.port.url), {})
    assert home.profile["timing"]["gap"] == 0


@pytest.mark.parametrize("every", [1, 7])
@pytest.mark.parametrize("delay", [0.15, 0.9, 1.5])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_a_slow_board(home, model, delay, every):
    monitor = Monitor(model, quirks=Quirks(reply_delay=delay, delay_every=every))
    await home.install(monitor)
    assert home.options["model"] == model
    states = home.record(*MAIN)
    await main_job(home, monitor, within=30)
    assert "unavailable" not in states
    monitor.cut_mains()
    await home.until(MUTE, "unavailable", within=20)


@pytest.mark.soak
async def test_a_board_that_turns_slow_and_later_quick_again(home, monitor):
    states = home.record(*MAIN)
    change(monitor, reply_delay=1.5)
    await home.call("remote.send_command", REMOTE, command="up")
    await main_job(home, monitor, within=30)
    assert "unavailable" not in states
    await asyncio.sleep(60)
    assert home.profile["timing"]["delay"] == pytest.approx(1.5, abs=0.1)
    change(monitor, reply_delay=0)
    await asyncio.sleep(7300)
    assert home.profile["timing"]["delay"] == 0


@pytest.mark.parametrize("model", ["avp_1600", "sp_1920_dual_hdmi", "mpc_mi19"])
async def test_replies_in_two_pieces_cut_no_identity_short(home, model):
    await home.install(Monitor(model), name="Whole", tcp=True)
    whole = home.profile["identity"]
    monitor = Monitor(model, quirks=Quirks(reply_pause=0.5))
    await home.install(monitor, tcp=True)
    assert home.profile["identity"] == whole
    await main_job(home, monitor)


@pytest.mark.parametrize("at_set_up", [True, False])
@pytest.mark.parametrize("after", [0.5, 3])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_a_board_that_dozes(home, model, after, at_set_up):
    quirks = Quirks(dozes_after=after)
    monitor = await home.install(
        Monitor(model, quirks=quirks if at_set_up else Quirks())
    )
    monitor.quirks = quirks
    await main_job(home, monitor)
    await asyncio.sleep(20)
    assert home.profile["timing"]["dozes"]
    await home.restart()
    for _ in range(9):
        await asyncio.sleep(3.7)
        await home.call("remote.send_command", REMOTE, command="up")
    assert [write.name for write in monitor.writes].count("up") == 9


@pytest.mark.parametrize(("before", "after"), [(4, 2), (2, 8), (8, 4), (8, 2)])
async def test_the_input_status_changes_its_width(home, before, after):
    quirks = Quirks(input_status_width=before, deaf_after_reply=0.005)
    monitor = await home.install(Monitor("generic_classic", quirks=quirks))
    states = home.record(STATUS, VOLUME)
    change(monitor, input_status_width=after)
    monitor["input"] = "F1"
    await home.until(STATUS, "dvi_1", within=7)
    await asyncio.sleep(30)
    assert states == ["dvi_1"]
    assert home.profile["widths"]["input_status"] <= after


async def test_gap_and_patience_can_be_set_by_hand(home, monitor):
    form = await home.options_form("timing")
    assert form["description_placeholders"] == {
        "name": "Chart display",
        "gap": "0",
        "delay": "0",
    }
    assert (await home.choose("timing", gap=1001))["errors"] == {"gap": "out_of_limits"}
    change(monitor, reply_delay=2.5, deaf_after_reply=0.3)
    await home.choose("timing", gap=350, patience=3000)
    await main_job(home, monitor, within=60)
    assert (await home.reconfigure(home.port.url))["step_id"] == "confirm"

    await home.choose("timing")
    assert (home.options["gap"], home.options["patience"]) == (None, None)


@pytest.mark.parametrize(
    "quirks",
    [
        Quirks(deaf_after_reply=0.1),
        Quirks(reply_delay=0.9),
        Quirks(reply_delay=1.2, delay_every=9),
        Quirks(reply_pause=0.3),
        Quirks(dozes_after=1),
    ],
    ids=["deaf", "slow", "slow at times", "in pieces", "dozes"],
)
@pytest.mark.sampled(3)
async def test_a_bus_of_such_boards(home, quirks):
    bus = Bus(Monitor("hm_20t07", address=n, quirks=quirks) for n in (0, 3, 15))
    await home.install(bus, name="Helm")
    await home.call("light.turn_on", "all", brightness=51)
    assert [monitor.light for monitor in bus.monitors] == [0.2] * 3
    bus.monitors[1]["mute"] = "0"
    await home.until("switch.helm_3_mute", "on", within=90)


@pytest.mark.parametrize("dozes_after", [None, 1])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_an_outage_of_the_slowest_board(home, model, dozes_after):
    quirks = Quirks(reply_delay=1.5, dozes_after=dozes_after)
    monitor = await home.install(Monitor(model, quirks=quirks), tcp=True)
    for count in range(8):
        await asyncio.sleep(31 + 1.7 * count)
        monitor.cut_mains()
        await home.until(MUTE, "unavailable", within=20)
        await asyncio.sleep(20)
        monitor.restore_mains(acknowledges=False)
        await home.until(MUTE, "off", within=45)
