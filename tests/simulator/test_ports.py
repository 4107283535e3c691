"""Ptys and TCP ports: pacing, their own faults, and the things that are no monitor."""

import asyncio
import os
from pathlib import Path
import shutil
import socket

import pytest

from custom_components.digital_view.digitalview.simulator import (
    Flood,
    Loopback,
    Monitor,
    Noise,
    Quirks,
    Silence,
    serve_pty,
    serve_tcp,
)

from .helpers import connect, frame

BYTE = 10 / 2400
QUERY, REPLY = b"\x81?", b"\x81?80"
either_port = pytest.mark.parametrize("serve", [serve_pty, serve_tcp])


def classic():
    return Monitor("generic_classic")


@either_port
async def test_bytes_take_their_time_both_ways(serve):
    monitor = classic()
    async with await serve(monitor) as port, connect(port) as client:
        port.traffic = []
        assert await client.ask(QUERY) == REPLY
    assert client.times == pytest.approx([n * BYTE for n in (3, 4, 5, 6)], abs=1e-5)
    assert monitor.heard[0].time - port.traffic[0][0] == pytest.approx(2 * BYTE)
    assert [way for _, way, _ in port.traffic] == ["in"] + ["out"] * 4
    assert (port.bytes_in, port.bytes_out) == (2, 4)


@pytest.mark.real_time
async def test_pacing_does_not_drift():
    monitor = Monitor("sp_1920_dual_hdmi")
    async with await serve_pty(monitor) as port, connect(port, 9600) as client:
        client.transport.write(b"\xfb" * 200)
        async with asyncio.timeout(10):
            while len(client.data) < 200:  # noqa: ASYNC110
                await asyncio.sleep(0.05)
    assert monitor.heard[-1].time - monitor.heard[0].time == pytest.approx(199 / 960)


@either_port
async def test_unpaced_only_the_monitors_own_delay_is_left(serve):
    monitor = Monitor("generic_classic", quirks=Quirks(reply_delay=0.2))
    async with await serve(monitor, paced=False) as port, connect(port) as client:
        assert await client.ask(QUERY) == REPLY
    assert client.times == pytest.approx([0.2] * 4, abs=1e-5)


@pytest.mark.parametrize(
    ("sent", "delay"),
    [(frame(7, 0, b"MAN"), 2.5 / 960), (frame(7, 0, b"MCC", QUERY), 0.102)],
)
async def test_the_envelopes_reply_times(sent, delay):
    monitor = Monitor("hm_20t07")
    async with await serve_pty(monitor) as port, connect(port, 9600) as client:
        await client.ask(sent)
    assert client.times[0] == pytest.approx((len(sent) + 1) / 960 + delay, abs=1e-5)


@either_port
async def test_in_use_follows_the_client(serve):
    async with await serve(classic()) as port:
        for _ in range(2):
            assert not port.in_use
            async with connect(port) as client:
                assert port.in_use
                assert await client.ask(QUERY) == REPLY
    assert not port.in_use


@either_port
async def test_closing_leaves_nothing_behind(serve):
    before = len(os.listdir("/proc/self/fd"))  # noqa: PTH208
    port = await serve(Noise())
    async with connect(port):
        await port.close()
    await port.close()
    assert len(os.listdir("/proc/self/fd")) == before  # noqa: PTH208
    assert not Path(port.url).parent.exists()


@either_port
async def test_devices_can_be_swapped(serve):
    async with await serve(Silence()) as port, connect(port) as client:
        assert await client.ask(QUERY) == b""
        port.device = Loopback()
        assert await client.ask(QUERY) == QUERY
        port.device = Noise()
        noise = await client.ask(QUERY, wait=1)
        assert len(noise) == pytest.approx(port.baud / 10, abs=2)
        assert len(set(noise)) > 100
        port.device = monitor = classic()
        await asyncio.sleep(0.01)  # The last byte of noise may be in the kernel.
        assert await client.ask(QUERY) == REPLY
        assert port.device is monitor


@either_port
async def test_a_flood_waits_for_a_client_and_drops_what_does_not_fit(serve):
    async with await serve(Flood()) as port:
        await asyncio.sleep(1)
        assert port.bytes_out == 0
        async with connect(port) as client:
            assert len(await client.ask(b"x", wait=0.2)) > 50_000
            client.transport.pause_reading()
            await asyncio.sleep(40)
            client.transport.resume_reading()
            assert len(await client.ask(b"x", wait=0.1)) < port.bytes_out / 2


async def test_unplugging_a_pty(tmp_path):
    first, second = tmp_path / "ttyUSB0", tmp_path / "ttyUSB1"
    async with await serve_pty(classic(), path=first) as port:
        with pytest.raises(FileExistsError):
            await serve_pty(classic(), path=first)
        async with connect(port) as client:
            await port.unplug()
            await asyncio.sleep(0.1)
            assert client.lost
        port.device.restore_mains(noise=b"?")
        await asyncio.sleep(0.1)
        assert not first.is_symlink()
        await port.plug(second)
        async with connect(port) as client:
            assert await client.ask(QUERY) == REPLY
    assert port.url == str(second)
    assert not second.is_symlink()


async def test_a_server_greets_and_closes_idle_connections():
    port = await serve_tcp(classic(), banner=b"Hello\r\n", idle_timeout=5)
    async with port, connect(port) as client:
        assert client.data == b"Hello\r\n"
        for _ in range(3):
            assert await client.ask(QUERY, wait=4) == REPLY
        await asyncio.sleep(1.1)
        assert client.lost


async def test_a_server_stops_slams_and_returns():
    async with await serve_tcp(classic()) as port:
        with pytest.raises(OSError, match="in use"):
            await serve_tcp(classic(), port=int(port.url.rpartition(":")[2]))
        async with connect(port) as client:
            await port.stop()
        with pytest.raises(ConnectionRefusedError):
            await connect(port).__aenter__()
        await port.start()
        await port.start()
        port.slam = True
        async with connect(port) as client:
            assert client.lost
        port.slam = False
        async with connect(port) as client:
            assert await client.ask(QUERY) == REPLY
        assert port.connections == 3


async def test_a_mute_socket_stays_open_beside_a_new_one():
    monitor = classic()
    async with await serve_tcp(monitor) as port, connect(port) as old:
        port.go_mute()
        assert await old.ask(QUERY) == b""
        async with connect(port) as new:
            assert await new.ask(QUERY) == REPLY
        assert (old.lost, old.data, len(monitor.heard)) == (False, b"", 1)


async def test_a_hanging_server_leaves_connects_waiting():
    async with await serve_tcp(classic()) as port:
        await port.hang()
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(connect(port).__aenter__(), 30)
        await port.start()
        async with connect(port) as client:
            assert await client.ask(QUERY) == REPLY
        assert port.connections == 1


@pytest.mark.real_time
@pytest.mark.skipif(not shutil.which("ser2net"), reason="ser2net is not installed")
async def test_ser2net_can_hold_the_pty():
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        number = free.getsockname()[1]
    async with await serve_pty(classic()) as port:
        config = (
            f"connection: &monitor#  accepter: tcp,127.0.0.1,{number}#"
            f"  connector: serialdev,{port.url},2400n81,local"
        )
        server = await asyncio.create_subprocess_exec(
            "ser2net", "-n", "-u", "-Y", config
        )
        try:
            async with asyncio.timeout(10):
                while True:
                    try:
                        reader, writer = await asyncio.open_connection(
                            "127.0.0.1", number
                        )
                        break
                    except ConnectionRefusedError:
                        await asyncio.sleep(0.05)
                for _ in range(2):
                    writer.write(QUERY)
                    assert await reader.readexactly(4) == REPLY
                    assert port.in_use
            writer.close()
        finally:
            server.kill()
            await server.wait()
        assert not port.in_use
