"""A simulated monitor, the firmware in front of it, and a real Home Assistant."""

from pathlib import Path

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from scripts.lib.harness import home_assistant
from tests.esphome.firmware import Firmware, build


@pytest.fixture(scope="session")
def program():
    return build()


@pytest.fixture
def monitor():
    return Monitor("avp_1600", baud=9600)


@pytest.fixture
async def firmware(program, monitor, tmp_path):
    async with await serve_pty(monitor) as port:
        firmware = Firmware(program, port.url, tmp_path)
        try:
            await firmware.start()
            yield firmware
        finally:
            await firmware.kill()
    print(firmware.log.read_text())  # Shown if the test fails.


@pytest.fixture
async def home(monkeypatch):
    launcher = Path(__file__).with_name("launch.py")
    monkeypatch.setattr("scripts.lib.harness.process._LAUNCHER", launcher)
    async with home_assistant() as home:
        yield home
        print(home.log.read_text())
        assert not home.complaints()
