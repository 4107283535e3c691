"""Faults on the line."""

from itertools import pairwise

import pytest

from custom_components.digital_view.digitalview.simulator import (
    Faults,
    Monitor,
    serve_pty,
    serve_tcp,
)

from .helpers import connect, frame

SET, ACK = b"\x8160", b"\x816060"
VOLUME = b"\x80a?"


@pytest.fixture
async def port():
    async with await serve_tcp(Monitor("generic_classic")) as port:
        yield port


@pytest.fixture
async def client(port):
    async with connect(port) as client:
        yield client


@pytest.mark.parametrize(
    ("fault", "spoiled", "level"),
    [
        ("drop", lambda got: got == b"", 0x60),
        ("lose_command", lambda got: got == b"", 0x80),
        ("double", lambda got: got == ACK * 2, 0x60),
        ("cut", lambda got: got and got != ACK and ACK.startswith(got), 0x60),
        ("noise", lambda got: got != ACK and got.endswith(ACK), 0x60),
    ],
)
async def test_a_fault_plays_as_often_as_asked(port, client, fault, spoiled, level):
    port.faults.next(fault, count=2, name="brightness")
    assert await client.ask(VOLUME) == VOLUME + b"0F"
    for _ in range(2):
        assert spoiled(await client.ask(SET))
    assert port.device["brightness"] == level
    assert await client.ask(SET) == ACK
    assert port.faults.played == {fault: 2}


async def test_a_late_reply_holds_up_the_next(port, client):
    port.faults.next("late")
    assert await client.ask(SET) == b""
    assert await client.ask(VOLUME, wait=1) == ACK + VOLUME + b"0F"
    assert client.times[0] == pytest.approx(0.5 + 4 / 240, abs=1e-5)


async def test_a_split_reply_has_pauses(port, client):
    port.faults.next("split")
    assert await client.ask(SET) == ACK
    longest = max(after - before for before, after in pairwise(client.times))
    assert longest == pytest.approx(0.1 + 1 / 240, abs=1e-5)


@pytest.mark.parametrize("serve", [serve_pty, serve_tcp])
async def test_a_disconnect_comes_between_command_and_reply(serve):
    async with await serve(Monitor("generic_classic")) as port:
        port.faults.next("disconnect")
        async with connect(port) as client:
            assert await client.ask(SET) == b""
            assert client.lost
        async with connect(port) as client:
            assert await client.ask(b"\x81?") == b"\x81?60"


async def test_frames_can_be_lost(port, client):
    port.device = Monitor("hm_20t07")
    port.faults.next("lose_command", count=2)
    assert (
        await client.ask(frame(7, 0, b"BRT", b"\0") + frame(7, 0, b"MCC", SET)) == b""
    )
    assert port.device.heard == []


async def test_chance_is_seeded_and_can_be_cleared(port, client):
    runs = []
    for _ in range(2):
        port.faults.randomize(7, drop=0.2, double=0.2, lose_command=0.1)
        runs.append([await client.ask(SET) for _ in range(100)])
    assert runs[0] == runs[1]
    assert set(port.faults.played) == {"drop", "double", "lose_command"}
    assert runs[0].count(ACK * 2) == port.faults.played["double"] / 2
    port.faults.next("drop")
    port.faults.clear()
    assert {await client.ask(SET) for _ in range(20)} == {ACK}


def test_a_misspelt_fault_is_refused():
    with pytest.raises(ValueError, match="dorp"):
        Faults().next("dorp")
