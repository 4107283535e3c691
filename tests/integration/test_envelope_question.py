"""The dialog's question whether a raw server has the envelope, at 9600 baud."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Quirks,
    Silence,
)
from tests.library.speeds import ARROWS, STRAY_KEYS
from tests.support.home import MUTE, PLAYER, found, notes


def bus_of(*addresses):
    return Bus(Monitor("hm_20t07", address=address) for address in addresses)


def question(form):
    """Return what the form has filled in, or None if it does not ask."""
    for field in form["data_schema"].schema:
        if field == "envelope":
            return (field.description or {}).get("suggested_value", field.default())
    return None


def addresses_asked(port):
    sent = (data for _, way, data in port.traffic if way == "in")
    return {data[data.index(7) + 1] for data in sent if 7 in data} - {0xFF}


async def serve(home, device, **more):
    port = await home.serve(device, tcp=True, **more)
    port.traffic = []
    return port


async def say_yes(home, form, address):
    assert question(form) is False
    return await home.submit(form, {"device": address, "envelope": True})


@pytest.mark.parametrize("server", [19_200, 115_200])
@pytest.mark.parametrize("blind", [False, True])
async def test_the_defaults_do_no_harm_at_a_wrong_speed(home, server, blind):
    monitor = Monitor("sp_1920_dual_hdmi", quirks=Quirks(acknowledges_off=True))
    port = await serve(home, monitor, server_baud=server)
    port.blind = blind
    form = await home.start_flow("port")
    assert question(form) is None
    for _ in range(2):
        form = await home.submit(form, {"device": port.url})
        assert (form["errors"], question(form)) == ({"base": "line_silent"}, False)
        assert {one.name for one in monitor.writes} <= ARROWS
        assert len(monitor.writes) <= STRAY_KEYS
        monitor.heard.clear()
    assert not addresses_asked(port)


async def test_a_bus_is_found_on_a_yes_which_is_stored(home):
    port = await serve(home, bus_of(5, 7))
    form = await say_yes(home, await home.enter_port(port.url), port.url)
    home.entry = (await home.submit(form, {"name": "Helm"}))["result"]
    assert home.entry.data["envelope"] is True
    await home.restart()
    await home.set("switch.helm_7_mute", "on")
    assert [unit.audio_on for unit in port.device.monitors] == [True, False]


@pytest.mark.parametrize("more", [{}, {"tcp": True, "rfc2217": True}])
async def test_no_question_where_we_set_the_speed(home, more):
    form = await home.enter_port((await home.serve(Silence(), **more)).url)
    assert (form["errors"], question(form)) == ({"base": "line_silent"}, None)


async def test_a_yes_is_not_for_another_address(home):
    first, other = await serve(home, Silence()), await serve(home, bus_of(1, 2))
    form = await say_yes(home, await home.enter_port(first.url), other.url)
    assert (form["errors"], question(form)) == ({"base": "line_noisy"}, False)
    assert not addresses_asked(other)


async def test_a_yes_that_finds_nothing_is_not_kept(home):
    port = await serve(home, Silence())
    form = await say_yes(home, await home.enter_port(port.url), port.url)
    assert addresses_asked(port) == set(range(16))
    port.traffic = []
    form = await home.submit(form, {"device": port.url})
    assert (question(form), addresses_asked(port)) == (False, set())


async def test_a_yes_is_not_stored_for_a_plain_monitor(home):
    port = await serve(home, Silence())
    form = await home.enter_port(port.url)
    port.device = Monitor("avp_1600")
    result = await home.submit(await say_yes(home, form, port.url), {})
    assert (result["data"]["envelope"], addresses_asked(port)) == (False, set())


async def test_one_question_for_several_ports_names_them(home):
    ports = [await serve(home, bus_of(1, 2)), await serve(home, Silence())]
    places = ", ".join(one.url.removeprefix("socket://") for one in ports)
    typed = f"{places}, {(await home.serve(Silence())).url}"
    form = await home.enter_port(typed)
    assert form["description_placeholders"]["servers"].replace("\\", "") == places
    form = await say_yes(home, form, typed)
    assert [row[2] for row in found(form)] == ["1, 2"]


async def test_reconfigure_asks_when_a_second_unit_has_come(home):
    await home.install(Monitor("hm_20t07", address=1), name="Helm", tcp=True)
    assert home.entry.data["envelope"] is False
    home.port.device = bus = bus_of(1, 4)
    form = await say_yes(home, await home.reconfigure(home.port.url), home.port.url)
    await home.submit(form, {})
    await home.set("switch.helm_4_mute", "on")
    assert [unit.audio_on for unit in bus.monitors] == [True, False]


@pytest.mark.parametrize(
    ("there", "said"),
    [((1, 4, 7), {"unit_new": "Helm 7 (7)"}), ((1,), {"unit_silent": "Helm 4 (4)"})],
)
async def test_reconfigure_keeps_the_word_for_the_same_bus(home, there, said):
    await home.install(bus_of(1, 4), name="Helm", tcp=True)
    port = home.port
    port.device = bus_of(*there)
    form = await home.reconfigure(port.url)
    assert notes(form) == said
    await home.submit(form, {})
    assert home.entry.data["envelope"] is True


async def test_reconfigure_asks_again_for_another_server_or_after_silence(home):
    await home.install(bus_of(1, 4), name="Helm", tcp=True)
    own = home.port
    other = await serve(home, bus_of(1, 4))
    assert question(await home.reconfigure(other.url)) is False
    own.device, own.traffic = Silence(), []
    assert question(await home.reconfigure(own.url)) is False
    assert addresses_asked(own) <= {1, 4}  # The entry's own, around the search.
    assert not addresses_asked(other)


@pytest.mark.parametrize("model", ["hm_20t07", "mpc_mi19"])
async def test_without_the_word_a_monitor_that_is_away_gets_only_broadcasts(
    home, model
):
    monitor = await home.install(Monitor(model, address=5), tcp=True)
    port, plain = home.port, Monitor("sp_1920_dual_hdmi")
    port.device, port.server_baud, port.blind, port.traffic = plain, 115_200, True, []
    port.drop()
    await home.until(MUTE, "unavailable", within=20)
    await home.restart()
    await asyncio.sleep(120)
    assert not addresses_asked(port)
    assert {one.name for one in plain.writes} <= ARROWS
    port.device, port.server_baud = monitor, None
    await home.until(PLAYER, "on", within=20)
