"""What bytes become at the wrong baud rate."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Monitor,
    mishear,
    serve_pty,
    serve_tcp,
)

from .helpers import ask, connect, frame


def broadcast(letters, data=b""):
    return frame(0x07, 0xFF, letters, data)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("rates", [(9600, 2400), (2400, 9600)])
async def test_the_safe_probes_become_no_command(model, rates):
    plain = [b"\x81?", b"\xc481", b"\xcb1", b"\xc11"]
    for probe in (*plain, broadcast(b"MAN"), broadcast(b"MCC", b"\x81?")):
        monitor = Monitor(model)
        ask(monitor, mishear(probe, *rates))
        assert monitor.heard == []


@pytest.mark.parametrize(
    "sent",
    [
        b"\x80a?",
        b"\x82a?",
        broadcast(b"VER"),
        broadcast(b"MCC", b"\xc11"),
        broadcast(b"MCC", b"\xcb1"),
    ],
)
async def test_other_queries_become_a_key(sent):
    monitor = Monitor("generic_classic")
    ask(monitor, mishear(sent, 9600, 2400))
    assert [one.kind for one in monitor.writes] == ["key"]


@pytest.mark.parametrize(
    ("sent", "heard"),
    [
        (b"\x81?\x81?", b"\xce"),
        (b"\xc11\x81?", b"\xcf"),
        (b"\xe0?", b"\xf6"),
        (b"\xc8?", b"\xf6"),
    ],
)
def test_some_become_a_factory_reset_or_the_lock(sent, heard):
    assert mishear(sent, 9600, 2400) == heard


def test_the_right_rate_changes_nothing():
    assert mishear(bytes(range(256)), 2400, 2400) == bytes(range(256))


@pytest.mark.parametrize(("pause", "done"), [(0.001, ["factory_reset"]), (0.05, [])])
async def test_a_pause_between_writes_is_honoured(pause, done):
    monitor = Monitor("generic_classic")
    async with await serve_pty(monitor) as port, connect(port, 9600) as client:
        client.transport.write(b"\x81?")
        await asyncio.sleep(pause)
        reply = await client.ask(b"\x81?")
    assert [one.name for one in monitor.writes] == done
    assert reply == (mishear(b"\xce1", 2400, 9600) if done else b"")


async def test_a_rate_without_a_name_is_a_wrong_one():
    monitor = Monitor("sp_1920_dual_hdmi")
    async with await serve_pty(monitor) as port, connect(port, 12345) as client:
        assert await client.ask(b"\x81?") == b""


@pytest.mark.parametrize(
    ("sample_at", "heard"), [(0.44, b"\xe8"), (0.5, b"\xbc"), (0.56, b"\xbc")]
)
def test_the_sampling_point_decides_what_is_heard(sample_at, heard):
    assert mishear(b"\x81?", 19_200, 9600, sample_at) == heard


@pytest.mark.parametrize(("blind", "done"), [(False, []), (True, ["factory_reset"])])
async def test_the_two_receivers_differ_after_a_false_start_bit(blind, done):
    monitor = Monitor("sp_1920_dual_hdmi")
    async with (
        await serve_tcp(monitor, server_baud=115_200) as port,
        connect(port) as client,
    ):
        port.blind = blind
        await client.ask(b"\x7fGn" + frame(0x07, 0, b"MAN"))
    assert [one.name for one in monitor.writes] == done


async def test_a_server_at_twice_the_speed_makes_a_reset_of_a_question():
    monitor, done = Monitor("sp_1920_dual_hdmi"), set()
    async with (
        await serve_tcp(monitor, server_baud=19_200) as port,
        connect(port) as client,
    ):
        for port.sample_at in (0.44, 0.56):
            reply = await client.ask(frame(0x07, 5, b"MAN"))
            done.add((reply, *(one.name for one in monitor.writes)))
            monitor.heard.clear()
    assert (mishear(b"\xce1", 9600, 19_200), "factory_reset") in done
