"""A serial server whose speed is not the monitor's, from end to end."""

import asyncio
from contextlib import suppress
from itertools import product

import pytest
import serialx

from custom_components.digital_view.digitalview import (
    Connection,
    DigitalViewError,
    Display,
    NotFoundError,
    connect,
    probe,
)
from custom_components.digital_view.digitalview.internal import Link
from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Noise,
    Quirks,
    Silence,
    serve_pty,
    serve_tcp,
)
from custom_components.digital_view.digitalview.simulator.telnet import Telnet
from custom_components.digital_view.digitalview.transport.probes import (
    PROBES,
    TELNET_PROBE,
)
from tests.support.library import connected

from .speeds import ARROWS, PAIRINGS, STRAY_KEYS

VETTED = {
    TELNET_PROBE,
    *(one.padded for one in PROBES.values() if one.padded),
    *(frame for frame in PROBES if frame.startswith(b"\x07\xff")),
}
# Where a receiver samples a bit, and whether it is blind after a false start bit.
RECEIVERS = ((0.44, True), (0.56, False))
ALL_RECEIVERS = list(product((0.44, 0.5, 0.56), (False, True)))

each_pairing = pytest.mark.parametrize(("board", "server"), PAIRINGS)


def sent(port):
    return [data for _, way, data in port.traffic if way == "in"]


def assert_unharmed(monitor, port, keys=STRAY_KEYS):
    done = [heard.name for heard in monitor.writes]
    assert set(done) <= ARROWS
    assert len(done) <= keys
    # The port's record begins behind its telnet, if it has one.
    through_telnet = {Telnet().feed(one)[0] for one in VETTED if port.telnet}
    assert set(sent(port)) <= VETTED | through_telnet
    monitor.heard.clear()


def change_speed(port, baud):
    port.server_baud, port.traffic = baud, []
    port.drop()


async def keep_trying(display, rounds):
    for _ in range(rounds):
        await display.poll()
        for key, value in (("volume", 1), ("power", True), ("backlight", 50)):
            with suppress(DigitalViewError):
                await display.set(key, value)
        await asyncio.sleep(5)


@each_pairing
@pytest.mark.parametrize("scheme", ["socket", "rfc2217"])
@pytest.mark.parametrize("acknowledges_off", [False, True])
async def test_a_search(board, server, scheme, acknowledges_off):
    """Without acknowledges no noise comes back, so it is played to the end."""
    quirks = Quirks(acknowledges_off=acknowledges_off)
    monitor = Monitor("cpx2_173", baud=board, quirks=quirks)
    async with await serve_tcp(monitor, server_baud=server) as port:
        for port.sample_at, port.blind in ALL_RECEIVERS:
            port.traffic = []
            advice = "(?i)check the server's speed|Use socket"
            with pytest.raises(DigitalViewError, match=advice):
                await probe(port.url.replace("socket", scheme))
            assert sent(port)
            assert_unharmed(monitor, port)


@each_pairing
@pytest.mark.parametrize("greets", [False, True])
async def test_a_search_through_telnet_that_was_taken_for_raw(board, server, greets):
    monitor = Monitor("cpx2_173", baud=board)
    async with await serve_tcp(monitor, server_baud=server) as port:
        port.telnet, port.greets = True, greets
        for port.sample_at, port.blind in RECEIVERS:
            port.traffic = []
            with pytest.raises(NotFoundError):
                await probe(port.url)
            assert_unharmed(monitor, port)


@pytest.mark.parametrize(
    "device", [Noise(), Monitor("cpx2_173", quirks=Quirks(echo_everything=True))]
)
async def test_noise_leads_to_no_other_kind_of_probe(device):
    async with await serve_tcp(device, server_baud=19_200) as port:
        port.traffic = []
        with pytest.raises(
            NotFoundError, match=r"unreadable.*Check the server's speed"
        ):
            await probe(port.url)
        assert set(sent(port)) == {b"\x81?"}


async def test_the_echo_of_a_stray_key_ends_the_search():
    monitor = Monitor("cpx2_173")
    async with await serve_tcp(monitor, server_baud=57_600) as port:
        port.sample_at = 0.5
        with pytest.raises(NotFoundError, match="unreadable"):
            await probe(port.url)
    assert [heard.name for heard in monitor.heard] == ["right"]


@pytest.mark.parametrize("addresses", [(0, 1), (5, 7), (13, 15)])
@pytest.mark.parametrize("echo", [False, True])
async def test_a_bus_whose_answers_collide_is_found_on_its_owners_word(addresses, echo):
    bus = Bus([Monitor("hm_20t07", address=one) for one in addresses], echo=echo)
    async with await serve_tcp(bus) as port:
        port.traffic = []
        with pytest.raises(NotFoundError, match="9600 baud, give their model or a bus"):
            await connect(port.url).__aenter__()
        assert set(sent(port)) <= VETTED
        line = await probe(port.url, envelope=True)
        assert tuple(unit.address for unit in line.monitors) == addresses
        async with connect(port.url, address=addresses[1]) as display:
            port.drop()
            await display.set("volume", 100)
        async with Connection(line.address, line.baud, 2) as connection:
            assert await connection.add(line.monitors[1]).get("volume") == 100


@pytest.mark.parametrize(
    ("word", "is_given"),
    [
        ({}, False),
        ({"model": "sp_1920_dual_hdmi"}, False),
        ({"address": 99}, False),
        ({"address": 0}, True),
        ({"model": "hm_20t07"}, True),
        ({"model": "MPC-MI19"}, True),
        ({"model": "generic_scom"}, True),
    ],
)
async def test_what_is_the_owners_word(cli, word, is_given):
    flags = [part for key, value in word.items() for part in (f"--{key}", value)]
    async with await serve_tcp(Silence()) as port:
        port.traffic = []
        with pytest.raises(NotFoundError) as raised:
            await connect(port.url, **word).__aenter__()
        assert ("--address" in str(raised.value)) != is_given
        assert bool(set(sent(port)) - VETTED) == is_given
        if "MPC-MI19" not in flags:  # The command line takes only a model's key.
            port.traffic = []
            assert (await cli("probe", port.url, *flags)).code
            assert bool(set(sent(port)) - VETTED) == is_given


async def test_a_bus_on_the_command_line(cli, tmp_path):
    bus = Bus([Monitor("hm_20t07", address=one) for one in (5, 7)])
    async with await serve_tcp(bus) as port:
        error = (await cli("probe", port.url, "--json")).json["error"]
        assert error["reason"] == "line_noisy"
        assert "--model or --address" in error["message"]
        found = await cli("probe", port.url, "--model", "hm_20t07", "--json")
        assert [unit["address"] for unit in found.json["monitors"]] == [5, 7]
        for command, *rest in (
            ("set", "power", "off"),
            ("set", "power", "on", "--baud", 9600),
            ("report", "-o", tmp_path / "report.json"),
        ):
            assert (await cli(command, port.url, *rest, "--address", 7)).code == 0
    switched = [
        [one.name for one in unit.writes].count("power") for unit in bus.monitors
    ]
    assert switched == [0, 2]


async def test_noise_that_is_no_collision_outweighs_the_word():
    monitor = Monitor("cpx2_173")
    async with await serve_tcp(monitor, server_baud=57_600) as port:
        port.sample_at, port.traffic = 0.5, []
        with pytest.raises(NotFoundError, match="unreadable"):
            await probe(port.url, envelope=True)
        assert_unharmed(monitor, port)


@pytest.mark.parametrize("address", [0, 5])
async def test_one_address_is_asked_only_after_an_answer_on_this_connection(address):
    async with connected(Monitor("hm_20t07", address=address), tcp=True) as found:
        display, _, port = found
        for volume in (0, 100):
            port.drop()
            port.traffic = []
            await display.set("volume", volume)
            assert [one[1] for one in sent(port)[:2]] == [0xFF, address]


@each_pairing
@pytest.mark.parametrize("standby", [False, True])
async def test_a_server_that_changes_its_speed(board, server, standby):
    monitor = Monitor("cpx2_173", baud=board, quirks=Quirks(standby="power_only"))
    async with connected(monitor, tcp=True) as (display, _, port):
        await display.set("power", not standby)
        monitor.heard.clear()
        change_speed(port, server)
        for port.sample_at, port.blind in RECEIVERS:
            await keep_trying(display, 2)
        assert not display.answering or standby
        assert_unharmed(monitor, port, keys=0)
        port.server_baud = board
        await display.set("power", True)
        await display.set("volume", 30)
        assert display.value("volume") == 30


@pytest.mark.parametrize(
    ("model", "address"), [("marine_pc", 0), ("hm_20t07", 0), ("hm_20t07", 5)]
)
@pytest.mark.parametrize(
    ("board", "server"), [(2400, 4800), (2400, 57_600), (9600, 19_200), (9600, 115_200)]
)
async def test_a_long_outage_in_the_envelope(model, address, board, server):
    """The envelope ignores what it cannot read, so a plain board takes its place."""
    monitor = Monitor(model, address=address)
    async with connected(monitor, tcp=True) as (display, _, port):
        port.device = other = Monitor("cpx2_173", baud=board)
        change_speed(port, server)
        for port.sample_at, port.blind in RECEIVERS:
            await keep_trying(display, 4)
        assert port.connections > 2 * STRAY_KEYS
        assert_unharmed(other, port, keys=len(sent(port)))
        port.device, port.server_baud = monitor, None
        await display.poll()
        assert display.answering


@pytest.mark.parametrize("model", ["cpx2_173", "marine_pc", "hm_20t07"])
@pytest.mark.parametrize("standby", ["all", "power_only", "silent"])
@pytest.mark.parametrize("tcp", [False, True])
async def test_a_monitor_wakes_after_an_outage(model, standby, tcp):
    monitor = Monitor(model, baud=9600, address=7, quirks=Quirks(standby=standby))
    async with connected(monitor, tcp=tcp) as (display, _, _):
        await display.set("power", False)
        monitor.cut_mains()
        await keep_trying(display, 2)
        monitor.restore_mains(acknowledges=False)
        monitor["power"] = "0"
        await display.set("power", True)
        assert monitor["power"] == "1"


async def test_a_board_that_echoes_the_padding_before_its_answer():
    quirks = Quirks(standby="power_only", echo_everything=True, reply_delay=0.1)
    monitor = Monitor("cpx2_173", quirks=quirks)
    async with connected(monitor, tcp=True) as (display, _, port):
        monitor["power"] = "0"
        port.drop()
        await display.poll()
        assert display.value("power") is False


async def test_a_speed_that_changes_under_an_open_connection():
    """Nothing warns of it, so only the requests after the first two can be vetted."""
    async with connected(Monitor("cpx2_173"), tcp=True) as (display, _, port):
        await display.poll()
        port.server_baud, port.traffic = 9600, []
        await keep_trying(display, 3)
        assert set(sent(port)[2:]) <= VETTED


@pytest.mark.parametrize("server", [2400, 4800, 9600, 57_600])
async def test_a_server_that_is_set_to_raw_while_its_monitor_is_mute(server):
    monitor = Monitor("cpx2_173")
    async with await serve_tcp(monitor, rfc2217=True) as port:
        port.greets = False
        line = await probe(port.url)
        async with (
            Link(line.address, line.baud) as link,
            Display(link, line.monitors[0]) as display,
        ):
            await display.poll()
            port.telnet = False
            port.faults.randomize(0, drop=1)
            change_speed(port, server)
            monitor.heard.clear()
            await keep_trying(display, 5)
            assert display.error.reason == "port_is_raw"
    monitor.heard = [one for one in monitor.heard if one.name != "acknowledge"]
    assert sent(port).count(TELNET_PROBE) == STRAY_KEYS
    assert_unharmed(monitor, port)


async def test_a_question_that_is_no_probe_follows_one_that_is():
    """Without a brightness, its greeting is a frame that no table row has."""
    quirks = Quirks(without=frozenset({"brightness"}), reply_address=0xFF)
    async with connected(Monitor("hm_20t07", quirks=quirks), tcp=True) as found:
        display, _, port = found
        port.traffic = []
        await display.set("volume", 30)
    assert sent(port)[0] in VETTED
    assert display.value("volume") == 30


@pytest.mark.parametrize("model", ["cpx2_173", "hm_20t07"])
@pytest.mark.parametrize("server", [4800, 9600, 38_400, 57_600])
async def test_the_command_line(cli, tmp_path, model, server):
    async with await serve_tcp(Monitor(model, baud=2400)) as port:
        assert (await cli("probe", port.url)).code == 0  # It is remembered.
        quirks = Quirks(acknowledges_off=True)
        port.device = monitor = Monitor("cpx2_173", quirks=quirks)
        change_speed(port, server)
        for command, *rest in (
            ("set", "volume", 1),
            ("set", "power", "on"),
            ("set", "power", "on", "--baud", 2400),
            ("report", "-o", tmp_path / "report.json"),
        ):
            assert (await cli(command, port.url, *rest)).code
            # A remembered envelope monitor is called for as long as waking may take.
            called = model == "hm_20t07" and rest == ["power", "on"]
            assert_unharmed(monitor, port, len(sent(port)) if called else STRAY_KEYS)


@pytest.mark.parametrize("model", ["hm_20t07", "marine_pc"])
@pytest.mark.parametrize("takes_the_rate", [False, True])
async def test_a_proxy_that_may_keep_its_own_speed(monkeypatch, model, takes_the_rate):
    """ESPHome's part is played by a pty or by a raw server."""
    serve = serve_pty if takes_the_rate else serve_tcp
    async with await serve(Monitor(model, baud=9600)) as port:
        real = serialx.create_serial_connection
        monkeypatch.setattr(
            serialx,
            "create_serial_connection",
            lambda loop, new, _, baud, **more: real(loop, new, port.url, baud, **more),
        )
        address = "esphome://127.0.0.1/?port_name=Monitor"
        assert (await probe(address)).monitors[0].address is not None
        port.device, port.traffic = Silence(), []
        with pytest.raises(NotFoundError, match="--address"):
            await probe(address)
        assert set(sent(port)) <= VETTED
        assert sum(one[0] == 0x07 for one in sent(port)) == STRAY_KEYS
        port.device = Bus(Monitor("hm_20t07", address=one) for one in (5, 7))
        assert len((await probe(address, envelope=True)).monitors) == 2
