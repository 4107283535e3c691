"""A port is searched once, and a search moves its bar evenly."""

import asyncio
from contextlib import suppress
from itertools import pairwise
import os
from pathlib import Path

import pytest

from custom_components.digital_view.digitalview import NotFoundError, probe
from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Bus,
    Monitor,
    Quirks,
    Silence,
    serve_pty,
    serve_tcp,
)


def cached():
    return list(Path(os.environ["XDG_CACHE_HOME"]).rglob("*.json"))


@pytest.fixture
async def port(clock):
    async with await serve_pty(Monitor("sp_1920_dual_hdmi")) as port:
        yield port


@pytest.mark.parametrize("serve", [serve_pty, serve_tcp])
@pytest.mark.parametrize("model", MODELS)
async def test_the_second_command_only_glances(cli, clock, model, serve):
    async with await serve(monitor := Monitor(model)) as port:
        await cli("get", port.url, "contrast")
        monitor.heard.clear()
        began = clock.now
        assert (await cli("set", port.url, "contrast", 100)).out == "100%\n"
        # This is the simulated line's time, which does not depend on the machine.
        assert clock.now - began < 0.8
        assert (len(monitor.heard) <= 5, len(monitor.writes)) == (True, 1)


@pytest.mark.parametrize("before", MODELS)
@pytest.mark.sampled(2)
async def test_another_monitor_on_the_port_is_searched_for(cli, port, before):
    port.device = Monitor(before)
    await cli("probe", port.url)
    (path,) = cached()
    remembered = path.read_text()
    for after in sorted(MODELS.keys() - {before}):
        path.write_text(remembered)
        port.device = monitor = Monitor(after)
        assert (await cli("get", port.url, "contrast")).code == 0
        assert (path.read_text() != remembered, monitor.writes) == (True, []), after


async def test_no_bus_address_is_a_key_to_a_slower_board(cli, port):
    port.device = Monitor("hm_20t07")
    await cli("probe", port.url)
    (path,) = cached()
    remembered = path.read_text()
    port.device = monitor = Monitor("cpx2_173")
    for address in range(16):
        path.write_text(remembered.replace('"address": 0', f'"address": {address}'))
        assert (await cli("get", port.url, "contrast")).code == 0
        assert not monitor.writes, address


async def test_a_setting_of_another_input_is_found_later(cli, port):
    port.device = monitor = Monitor("generic_classic", quirks=Quirks(no_c4=True))
    assert (await cli("get", port.url, "sharpness")).code == 2
    monitor["input"] = "B1"
    assert (await cli("get", port.url, "--json")).json["saturation"] == 50
    assert (await cli("set", port.url, "sharpness", 3)).out == "3\n"


async def test_a_unit_that_has_joined_a_bus_is_found(cli, port):
    port.device = Bus([Monitor("hm_20t07", address=2)])
    await cli("probe", port.url)
    port.device = bus = Bus(Monitor("hm_20t07", address=n) for n in (2, 5))
    await cli("set", port.url, "backlight", 20, "--address", 5)
    assert [monitor.light for monitor in bus.monitors] == [1, 0.2]


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:50],
        lambda text: "[]",
        lambda text: text.replace("9600", "300"),
        lambda text: text.replace('"commands"', '"other"'),
    ],
)
async def test_a_damaged_record_costs_a_search(cli, port, damage):
    await cli("probe", port.url)
    (path,) = cached()
    path.write_text(damage(path.read_text()))
    assert (await cli("get", port.url, "volume")).out == "50%\n"


async def test_it_works_where_nothing_can_be_stored(cli, port, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", os.devnull)
    assert (await cli("get", port.url, "volume"))[:2] == (0, "50%\n")


async def test_a_server_that_has_gone_is_a_port_error(cli):
    async with await serve_tcp(Monitor("avp_1600")) as port:
        await cli("probe", port.url)
    assert (await cli("get", port.url, "volume")).code == 3
    assert "127.0.0.1" not in cached()[0].read_text() + cached()[0].name


@pytest.mark.parametrize("serve", [serve_pty, serve_tcp])
@pytest.mark.parametrize(
    ("device", "leeway"),
    [
        (Silence, 0.06),
        (lambda: Monitor("generic_classic"), 0.15),
        (lambda: Monitor("hm_20t07"), 0.15),
        # Nothing tells beforehand that these will be so quick, or so slow.
        (lambda: Monitor("svx_4096"), 0.5),
        (lambda: Monitor("avp_1600", quirks=Quirks(reply_delay=0.5)), 0.4),
        (lambda: Bus(Monitor("hm_20t07", address=n) for n in range(4)), 0.4),
    ],
)
async def test_the_bar_moves_with_the_time(serve, device, leeway):
    time, shares = asyncio.get_running_loop().time, []
    async with await serve(device()) as port:
        began = time()
        with suppress(NotFoundError):
            await probe(
                port.url,
                lambda share: shares.append((time() - began, share)),
                envelope=isinstance(port.device, Bus),
            )
        whole = time() - began
    assert max(abs(at / whole - share) for at, share in shares) < leeway
    assert all(b[0] - a[0] < 0.2 and b[1] > a[1] for a, b in pairwise(shares))
