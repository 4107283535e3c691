"""An owner's way from the docs' YAML to a working monitor, and back after a fault."""

import asyncio
import base64
from contextlib import asynccontextmanager
from pathlib import Path
import re
import signal
import subprocess
from urllib.parse import urlsplit

import pytest

from custom_components.digital_view.digitalview.simulator import Silence
from scripts.lib.harness import DOMAIN, Api, HarnessError, add_entry
from tests.esphome.firmware import API_PORT, DOCUMENTED, HOST, esphome, interfaces
from tests.support.docs import page

VOLUME = "number.avp_1600_volume"
MUTE = "switch.avp_1600_mute"

(_TYPED,) = re.findall(r"`(esphome://\S+)`", page("esphome"))
DIRECT = _TYPED.replace("192.0.2.7", HOST).removesuffix("&key=KEY")
KEY = base64.b64encode(bytes(range(32))).decode()

pytestmark = pytest.mark.timeout(600)  # Whichever comes first builds the firmware.

either_way = pytest.mark.parametrize("direct", [False, True], ids=["listed", "direct"])


async def add_proxy(home):
    """Add the ESPHome device. Return its entry, and its port as the list has it."""
    entry = await add_entry(home.api, "esphome", {"host": HOST, "port": API_PORT})
    async with asyncio.timeout(20):
        while True:
            for port in await home.api.ask("usb/list_serial_ports"):
                if port["device"].startswith("esphome-hass://"):
                    assert port["description"].endswith("(Monitor)")
                    return entry, port["device"]
            await asyncio.sleep(0.1)


async def add_monitor(home, address):
    await add_entry(home.api, DOMAIN, {"next_step_id": "port"}, {"device": address}, {})
    await home.api.until(MUTE, "off", within=20)


async def set_volume(home, percent):
    await home.api.call("number.set_value", entity_id=VOLUME, value=percent)


async def assert_comes_back(home, monitor):
    """See a change that was made at the monitor, and then command it."""
    monitor["mute"] = "0"
    # Without mDNS, ESPHome's integration waits up to a minute between its tries.
    await home.api.until(MUTE, "on", within=75)
    await set_volume(home, 60)
    assert monitor["volume"] == 153
    assert {write.name for write in monitor.writes} <= {"volume", "acknowledge"}


@asynccontextmanager
async def restarted(home):
    await home.stop()
    await home.start()
    async with Api(home.url) as home.api:
        await home.wait_until_running()
        await home.api.connect()
        yield


def network_of(pid):
    return Path(f"/proc/{pid}/ns/net").readlink()


def listening():
    lines = subprocess.check_output(["ss", "-Hlntu"], text=True)
    found = re.findall(r"^(\w+) .*?:(\d+) ", lines, re.MULTILINE)
    return {(kind, int(number)) for kind, number in found}


def test_the_docs_configuration_is_valid_for_an_esp32(tmp_path):
    (tmp_path / "proxy.yaml").write_text(DOCUMENTED)
    (tmp_path / "secrets.yaml").write_text(
        f"wifi_ssid: boat\nwifi_password: long enough\nmonitor_link_key: {KEY}\n"
    )
    assert "WARNING" not in esphome("config", tmp_path / "proxy.yaml")


async def test_there_is_only_loopback_and_no_mdns(firmware, home):
    await add_proxy(home)
    assert interfaces() == ["lo"]
    for process in (firmware.process, home.process):
        assert network_of(process.pid) == network_of("self")
    assert listening() == {("tcp", API_PORT), ("tcp", urlsplit(home.url).port)}


@either_way
async def test_set_up_use_kill_and_restart(firmware, home, monitor, direct):
    await add_monitor(home, DIRECT if direct else (await add_proxy(home))[1])
    await set_volume(home, 20)
    assert monitor["volume"] == 51

    await firmware.kill()
    with pytest.raises(HarnessError, match="Cannot connect"):
        await set_volume(home, 40)
    await home.api.until(MUTE, "unavailable", within=30)

    await firmware.start()
    await assert_comes_back(home, monitor)


@either_way
async def test_a_proxy_that_falls_silent(firmware, home, monitor, direct):
    """Without power or Wi-Fi, a real one does not close its connection."""
    await add_monitor(home, DIRECT if direct else (await add_proxy(home))[1])
    firmware.process.send_signal(signal.SIGSTOP)
    await home.api.until(MUTE, "unavailable", within=60)
    firmware.process.send_signal(signal.SIGCONT)
    await assert_comes_back(home, monitor)


async def test_a_restart_of_home_assistant(firmware, home, monitor):
    await add_monitor(home, (await add_proxy(home))[1])
    async with restarted(home):
        await assert_comes_back(home, monitor)


async def test_a_start_before_esphome(firmware, home, monitor):
    """A real start leaves the order to chance, so its entry is held back."""
    proxy, port = await add_proxy(home)
    await add_monitor(home, port)
    await home.api.ask("config_entries/disable", entry_id=proxy, disabled_by="user")
    async with restarted(home):
        await home.api.until(MUTE, "unavailable", within=20)
        await home.api.ask("config_entries/disable", entry_id=proxy, disabled_by=None)
        await assert_comes_back(home, monitor)


async def test_a_reload_of_esphome(firmware, home, monitor):
    proxy, port = await add_proxy(home)
    await add_monitor(home, port)
    await home.api.call("homeassistant.reload_config_entry", entry_id=proxy)
    await assert_comes_back(home, monitor)


@pytest.mark.parametrize("monitor", [Silence()], ids=["silence"])
async def test_a_search_asks_the_proxy_for_each_rate(firmware, home):
    """Only on a real chip does the rate then change."""
    _, port = await add_proxy(home)
    with pytest.raises(HarnessError, match="line_silent"):
        await add_entry(home.api, DOMAIN, {"next_step_id": "search"}, {"ports": [port]})
    assert set(re.findall(r"baud=(\d+)", firmware.log.read_text())) == {"2400", "9600"}


async def test_a_proxy_that_is_taken(firmware, home, monitor):
    await add_monitor(home, (await add_proxy(home))[1])
    with pytest.raises(HarnessError, match="proxy_busy"):
        await add_monitor(home, DIRECT)
    await assert_comes_back(home, monitor)


async def test_a_wrong_direct_address(firmware, home):
    for address, error in [
        (DIRECT.replace(HOST, f"{HOST}:{API_PORT + 1}"), "proxy_refused"),
        (DIRECT.replace("Monitor", "Other"), "proxy_port_name"),
        (DIRECT.partition("?")[0], "proxy_port_name"),
        (f"{DIRECT}&key={KEY}", "proxy_has_no_key"),
    ]:
        with pytest.raises(HarnessError, match=error):
            await add_monitor(home, address)
    assert KEY not in home.log.read_text()
