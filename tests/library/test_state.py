"""`connect` with a state file, as a service uses it."""

import asyncio
import shutil

import pytest

from custom_components.digital_view.digitalview import (
    InvalidInputError,
    Memory,
    connect,
)
from custom_components.digital_view.digitalview.testing import simulate
from tests.support.boards import is_red
from tests.support.docs import ROOT


def night(_):
    return -30


async def test_it_starts_without_the_monitor_and_has_lost_nothing(tmp_path):
    state = tmp_path / "new/kiosk.json"
    async with simulate("sp_1920_dual_hdmi") as monitor:
        monitor.set("green_level", 73)
        async with connect(monitor.port, state=state) as display:
            display.dimming.start(night)
            display.dimming.turn_on()
            await display.presets.save("Day", ["picture"])
            await display.night_vision.set(on=True)
            await display.set("backlight", 2.5)
            await asyncio.sleep(0.2)
            at_the_kill = state.read_bytes()
        state.write_bytes(at_the_kill)
        monitor.cut_power()
        async with connect(monitor.port, state=state, wait=True) as display:
            display.dimming.start(night)
            assert (display.reachable, display.presets.names) == (False, ["Day"])
            monitor.board.restore_mains(forget=True)
            await asyncio.sleep(30)
            assert display.backlight.why.reason == "held"
            assert (round(monitor.board.light, 3), display.value("backlight")) == (
                0.025,
                2.5,
            )
            assert is_red(monitor.board)
            await display.night_vision.set(on=False)
            assert monitor.get("green_level") == 73


async def test_a_monitor_that_was_never_found_is_waited_for(tmp_path):
    async with simulate() as monitor:
        monitor.cut_power()
        asyncio.get_running_loop().call_later(200, monitor.restore_power)
        async with connect(monitor.port, state=tmp_path / "s", wait=True) as display:
            assert display.reachable


@pytest.mark.parametrize(
    "content", ["Dear diary", "[]", '{"format": "digital-view-state", "version": 2}']
)
async def test_another_file_is_left_alone(tmp_path, content):
    (state := tmp_path / "s").write_text(content)
    with pytest.raises(InvalidInputError, match="cannot keep the state"):
        async with connect("/dev/ttyNONE0", state=state):
            pass
    assert state.read_text() == content


async def test_version_1_of_the_file(tmp_path):
    state = shutil.copy(ROOT / "tests/stored/state-1.json", tmp_path)
    async with (
        simulate("sp_1920_dual_hdmi") as monitor,
        connect(monitor.port, state=state) as display,
    ):
        await asyncio.sleep(20)
        assert (display.presets.names, is_red(monitor.board)) == (["Day"], True)
        await display.night_vision.set(on=False)
        assert monitor.get("green_level") == 73


@pytest.mark.parametrize(
    ("key", "typed", "read"),
    [("backlight", 0.1, 0.1), ("backlight", "12,5 %", 12.5), ("red_level", 40.4, 40.4)],
)
async def test_tenths_are_read_back(cli, key, typed, read):
    async with simulate("sp_1920_dual_hdmi") as monitor:
        async with connect(monitor.port) as display:
            await display.set(key, typed)
            assert await display.get(key) == read
            await display.set(key, 50)
        assert (await cli("set", monitor.port, key, typed)).code == 0
        assert str(read) in (await cli("get", monitor.port, key)).out


@pytest.mark.parametrize(
    "damage",
    [lambda text: text[:300], lambda text: text.replace('"name": "Day"', '"name": 1')],
)
async def test_a_damaged_file_is_copied_before_it_is_mended(tmp_path, damage):
    text = damage((ROOT / "tests/stored/state-1.json").read_text())
    (state := tmp_path / "s").write_text(text)
    async with simulate() as monitor, connect(monitor.port, state=state) as display:
        assert display.reachable
    assert (tmp_path / "s.damaged").read_text() == text


async def test_another_board_gets_the_presets_and_not_the_days_colors(tmp_path):
    state = shutil.copy(ROOT / "tests/stored/state-1.json", tmp_path)
    async with (
        simulate("svx_4096") as monitor,
        connect(monitor.port, state=state) as display,
    ):
        await asyncio.sleep(20)
        assert (display.presets.names, is_red(monitor.board)) == (["Day"], False)


async def test_what_cannot_keep_the_state(tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / ".s.new").mkdir()
    async with simulate() as monitor:
        for more in (
            {"state": tmp_path},
            {"state": tmp_path / "s"},
            {"state": tmp_path / "file", "memory": Memory()},
        ):
            with pytest.raises(InvalidInputError, match="state"):
                async with connect(monitor.port, **more):
                    pass
