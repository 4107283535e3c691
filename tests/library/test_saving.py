"""One way to save, and one to subscribe."""

import asyncio
import json

import pytest

from custom_components.digital_view.digitalview import (
    CommandError,
    Memory,
    Saver,
    connect,
)
from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from tests.support.boards import settings


class Disk(Saver):
    """Has only what it was told to save, as after a program is killed."""

    def __init__(self):
        self.memory = Memory()
        self.text, self.presets, self.is_full = "{}", [], False

    async def save_memory(self):
        if self.is_full:
            raise OSError("No space left on device")
        self.text = json.dumps(self.memory.to_dict())

    async def save_presets(self, presets):
        if self.is_full:
            raise OSError("No space left on device")
        self.presets = [one.name for one in presets]


@pytest.fixture
def disk():
    return Disk()


@pytest.fixture
async def port():
    async with await serve_pty(Monitor("sp_1920_dual_hdmi")) as port:
        yield port


def night(_time):
    return -30.0


async def test_a_hold_outlasts_a_program_that_is_killed(port, disk):
    async with connect(port.url, memory=disk.memory, saver=disk) as display:
        display.dimming.start(night)
        display.dimming.turn_on()
        await asyncio.sleep(10)
        await display.set("backlight", 40)
        await asyncio.sleep(0.01)
        left = Memory.from_dict(json.loads(disk.text))
    async with connect(port.url, memory=left) as display:
        display.dimming.start(night)
        await asyncio.sleep(10)
        assert (port.device.light, display.backlight.why.reason) == (0.4, "held")


async def test_deleting_a_preset_is_saved(port, disk):
    async with connect(port.url, memory=disk.memory, saver=disk) as display:
        for name in ("Day", "Night"):
            await display.presets.save(name)
        display.presets.delete("Day")
        await asyncio.sleep(1)
        assert disk.presets == display.presets.names == ["Night"]


async def test_colors_that_cannot_be_saved_are_not_covered(port, disk):
    async with connect(port.url, memory=disk.memory, saver=disk) as display:
        before, disk.is_full = settings(port.device), True
        with pytest.raises(CommandError):
            await display.night_vision.set(on=True)
        await asyncio.sleep(20)
        assert settings(port.device) == before
        await display.set("backlight", 5)
        assert port.device.light == pytest.approx(0.05, abs=0.001)


@pytest.mark.parametrize("is_async", [False, True])
async def test_an_alarm_subscriber_that_raises_stops_no_other(port, caplog, is_async):
    def broken(_alarm):
        raise RuntimeError("A subscriber's own fault")

    async def broken_later(alarm):
        broken(alarm)

    async with connect(port.url) as display:
        heard = []
        display.alarms.subscribe(broken_later if is_async else broken)
        display.alarms.subscribe(heard.append)
        await asyncio.sleep(20)
        port.device.signal = False
        await asyncio.sleep(30)
    assert heard == ["signal_lost"]
    assert "A subscriber's own fault" in caplog.text
