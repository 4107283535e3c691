"""Building and running the docs' proxy as a program for this machine."""

import asyncio
import json
import os
import socket
import subprocess

import pytest
import yaml

from tests.support.docs import ROOT, blocks, page

HOST, API_PORT = "127.0.0.1", 6053
(DOCUMENTED,) = blocks(page("esphome"), "yaml")

_ENVIRONMENT = ROOT / ".venvs/esphome"


def interfaces():
    """Return those that are up. Some kernels put dead tunnels in every namespace."""
    listed = subprocess.check_output(["ip", "-json", "link", "show", "up"])
    return [one["ifname"] for one in json.loads(listed) if one]


def esphome(command, path):
    """Run ESPHome's own command, and return what it printed."""
    done = subprocess.run(
        [_ENVIRONMENT / "bin/esphome", command, path],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


def build():
    """Return the program. Its folder is kept, so only the first build is slow."""
    documented = yaml.safe_load(DOCUMENTED.replace("!secret ", ""))
    uart = documented["uart"]
    del uart["tx_pin"], uart["rx_pin"]
    config = {
        "esphome": documented["esphome"],
        "host": {},
        "api": {},  # Encryption needs a library that the build would download.
        "mdns": {"disabled": True},
        "logger": {},
        # The path is compiled in, and each test has a new pty.
        "uart": {**uart, "port": "/dev/stdin"},
        "serial_proxy": documented["serial_proxy"],
    }
    folder = _ENVIRONMENT / "firmware"
    folder.mkdir(exist_ok=True)
    (folder / "proxy.yaml").write_text(yaml.safe_dump(config))
    esphome("compile", folder / "proxy.yaml")
    name = config["esphome"]["name"]
    return folder / f".esphome/build/{name}/.pioenvs/{name}/program"


class Firmware:
    """The proxy, with its UART on a pty."""

    def __init__(self, program, pty, folder):
        self.process = None
        self.log = folder / "firmware.log"
        self._program, self._pty, self._folder = program, pty, folder

    async def start(self):
        if interfaces() != ["lo"]:
            pytest.fail("This is not loopback alone. Run scripts/test-esphome.")
        uart = os.open(self._pty, os.O_RDWR | os.O_NOCTTY)
        with os.fdopen(uart) as stdin, self.log.open("a") as log:
            self.process = await asyncio.create_subprocess_exec(
                # It must not outlive a pytest that is killed, or that times out.
                *("setpriv", "--pdeathsig", "KILL", self._program),
                env={"PATH": os.environ["PATH"], "ESPHOME_PREFDIR": self._folder},
                stdin=stdin,
                stdout=log,
                stderr=log,
            )
        while not _is_listening():
            assert self.process.returncode is None, self.log.read_text()
            await asyncio.sleep(0.05)

    async def kill(self):
        if self.process and self.process.returncode is None:
            self.process.kill()
            await self.process.wait()


def _is_listening():
    with socket.socket() as client:
        return client.connect_ex((HOST, API_PORT)) == 0
