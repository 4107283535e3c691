"""A real ser2net, with the docs' configuration, in front of the simulator's pty."""

import asyncio
import shutil
import socket

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.exceptions import HomeAssistantError
from tests.support.docs import blocks, page

SER2NET = shutil.which("ser2net") or shutil.which("/usr/sbin/ser2net")

pytestmark = pytest.mark.real_time


class Server:
    def __init__(self, folder, device, rfc2217, *, plain_telnet=False):
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self.number = free.getsockname()[1]
        connection = blocks(page("setup"), "yaml")[0].split("\n\n")[rfc2217]
        if plain_telnet:
            connection = connection.replace("telnet(rfc2217)", "telnet")
        self.config = folder / "ser2net.yaml"
        self.config.write_text(
            connection.replace("/dev/ttyUSB0", device).replace(
                f"tcp,{4001 + rfc2217}", f"tcp,127.0.0.1,{self.number}"
            )
        )

    async def __aenter__(self):
        assert SER2NET, "Install ser2net first."
        # In the foreground, and without a lock file.
        self.process = await asyncio.create_subprocess_exec(
            SER2NET, "-n", "-u", "-c", self.config
        )
        while not self._is_listening():
            assert self.process.returncode is None
            await asyncio.sleep(0.05)

    async def __aexit__(self, *_):
        self.process.kill()
        await self.process.wait()

    def _is_listening(self):
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", self.number)) == 0


@pytest.mark.parametrize(
    ("typed", "right", "error"),
    [("rfc2217", "socket", "port_is_raw"), ("socket", "rfc2217", "port_is_rfc2217")],
)
async def test_a_wrong_scheme(home, tmp_path, typed, right, error):
    monitor = Monitor("avp_1600", baud=9600)
    server = Server(tmp_path, (await home.serve(monitor)).url, right == "rfc2217")
    async with server:
        form = await home.enter_port(f"{typed}://127.0.0.1:{server.number}")
    assert form["errors"] == {"base": error}
    assert form["description_placeholders"]["address"].startswith(right)
    assert not monitor.writes


async def test_a_hatteland_behind_plain_telnet(home, tmp_path):
    port = await home.serve(Monitor("hm_20t07"))
    server = Server(tmp_path, port.url, rfc2217=True, plain_telnet=True)
    async with server:
        for typed, error in (("rfc2217", "port_is_raw"), ("socket", "port_is_telnet")):
            form = await home.enter_port(f"{typed}://127.0.0.1:{server.number}")
            assert form["errors"] == {"base": error}
            await asyncio.sleep(0.5)


@pytest.mark.parametrize(
    ("scheme", "baud", "found"),
    [("tcp", 9600, None), ("rfc2217", 9600, 9600)],
)
async def test_set_up_use_kill_and_restart(home, tmp_path, scheme, baud, found):
    monitor = Monitor("avp_1600", baud=baud)
    server = Server(tmp_path, (await home.serve(monitor)).url, scheme == "rfc2217")
    volume = "number.avp_1600_volume"
    async with server:
        form = await home.enter_port(f"{scheme}://127.0.0.1:{server.number}")
        assert not form["errors"]
        assert (await home.submit(form, {}))["data"]["baud"] == found
        await home.set(volume, 20)
        assert monitor["volume"] == 51
        home.port.faults.next("drop", name="volume")
        cut_off = asyncio.create_task(home.set(volume, 40))
        await asyncio.sleep(0.1)
    with pytest.raises(HomeAssistantError, match="Cannot connect"):
        await cut_off

    monitor["mute"] = "0"
    async with server:
        await home.set(volume, 60)
        assert monitor["volume"] == 153
        await home.until("switch.avp_1600_mute", "on", within=20)
    assert {write.name for write in monitor.writes} <= {"volume", "acknowledge"}
