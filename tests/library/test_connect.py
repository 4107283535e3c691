"""The library by itself: `connect`, subscribers, typed input, and the simulator."""

import asyncio
from contextlib import suppress
import logging
from typing import get_args

import pytest

from custom_components.digital_view.digitalview import (
    REACHABLE,
    InvalidInputError,
    Memory,
    NoReplyError,
    NotFoundError,
    connect,
    keys,
    probe,
    sun_at,
)
from custom_components.digital_view.digitalview.internal import CATALOG
from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Silence,
    serve_pty,
)
from custom_components.digital_view.digitalview.testing import simulate


@pytest.mark.parametrize("tcp", [False, True])
async def test_it_follows_a_monitor_through_a_cut_and_closes(tcp):
    tasks, heard = len(asyncio.all_tasks()), []
    async with simulate(tcp=tcp) as monitor:
        async with connect(monitor.port) as display:
            assert (display.value("volume"), display.connection) == (50, "ok")
            alarms = []
            display.alarms.subscribe(alarms.append)
            display.subscribe(heard.append)
            monitor.drop_signal()
            await asyncio.sleep(30)
            assert alarms == ["signal_lost"]
            monitor.cut_power()
            await asyncio.sleep(30)
            assert (display.reachable, REACHABLE in heard[-1]) == (False, True)
            monitor.restore_power()
            monitor.set("volume", "20%")
            await asyncio.sleep(20)
            assert (display.reachable, display.value("volume")) == (True, 20)
        monitor.board.heard.clear()
        await asyncio.sleep(30)
        assert not monitor.board.heard
        async with connect(monitor.port):  # The port is free again.
            pass
    assert len(asyncio.all_tasks()) == tasks


async def test_a_subscriber_that_raises_stops_nothing(caplog):
    heard = []

    def faulty(keys):
        keys.clear()
        raise ZeroDivisionError

    async def later(keys):
        await asyncio.sleep(1)
        heard.append("later")

    async with simulate() as monitor, connect(monitor.port) as display:
        display.subscribe(faulty)
        ends = [display.subscribe(heard.append), display.subscribe(heard.append)]
        display.subscribe(later)
        for volume in (10, 20):
            monitor.set("volume", volume)
            await asyncio.sleep(12)
            ends[0]()
    assert heard == [{"volume"}, {"volume"}, "later", {"volume"}, "later"]
    assert [r.levelno for r in caplog.records if r.levelno > logging.INFO] == [
        logging.ERROR
    ]


async def test_it_takes_what_the_command_line_takes():
    async with simulate() as monitor, connect(monitor.port) as display:
        for key, typed, name, held in (
            ("mute", "on", "mute", "0"),
            ("mute", " OFF", "mute", "1"),
            ("mute", 1, "mute", "0"),
            ("Volume", "30 %", "volume", 30),
            ("backlight", "24.44%", "backlight_fine", 1001),
            ("backlight", 50.5, "backlight_fine", 2068),
            ("backlight", "off", "backlight_power", "0"),
            ("red level", "78,8%", "red_level", 201),
            ("scaling-mode", "16:9", "scaling_mode", "A"),
            ("color_temperature", 6500, "color_temperature", "3"),
        ):
            await display.set(key, typed)
            assert monitor.board[name] == held, (key, typed)
        monitor.board.heard.clear()
        for key, typed, message in (
            ("mute", "quiet", "must be one of: on, off"),
            ("volume", "+5", "a number from 0 to 100"),
            ("volume", float("nan"), "a number from 0 to 100"),
            ("volume", True, "a number from 0 to 100"),
            ("loudness", 5, "does not have loudness"),
        ):
            with pytest.raises(InvalidInputError, match=message):
                await display.set(key, typed)
        assert not monitor.board.writes


@pytest.mark.parametrize("kept", [False, True])
async def test_night_vision_outlasts_the_block_only_with_a_memory(kept):
    async with simulate() as monitor:
        async with connect(monitor.port, memory=Memory() if kept else None) as display:
            await display.night_vision.set(on=True)
        assert (monitor.get("green_level") == 0) == kept


async def test_a_unit_of_a_bus_and_what_is_refused():
    units = [Monitor("hm_20t07", address=address) for address in (2, 5)]
    async with await serve_pty(Bus(units)) as port:
        line = await probe(port.url)
        async with connect(line, address=5, model="HM 20T07") as display:
            await display.set("mute", True)
        assert [one.audio_on for one in units] == [True, False]
        for wrong, message in (({}, "one of: 2, 5"), ({"model": "tv"}, "hm_20t07")):
            with pytest.raises(InvalidInputError, match=message):
                await connect(line, **wrong).__aenter__()
        port.device = Silence()
        with pytest.raises(NotFoundError):
            await connect(port.url).__aenter__()
    with pytest.raises(InvalidInputError, match="latitude"):
        sun_at(120, 10)


@pytest.mark.parametrize("model", ["cpx2_173", "hm_20t07", "svx_4096", "marine_pc"])
async def test_values_have_their_types_and_the_simulator_agrees(model):
    types = {keys.NumberKey: int, keys.SwitchKey: bool, keys.TextKey: str}
    types[keys.MeasureKey] = int | float
    compared = 0
    async with simulate(model) as monitor, connect(monitor.port) as display:
        for kind, wanted in types.items():
            for key in filter(display.has, get_args(kind)):
                with suppress(InvalidInputError, NoReplyError):
                    value = await display.get(key)
                    assert isinstance(value, wanted | None), key
                    if CATALOG[key].group and value is not None:
                        assert monitor.get(key) == value, key
                        monitor.set(key, value)
                        assert await display.get(key) == value, key
                        compared += 1
    assert compared > 5


async def test_the_simulator_takes_and_refuses_what_a_display_would():
    async with simulate() as monitor, connect(monitor.port) as display:
        monitor.drop_signal()
        monitor.restore_signal()
        assert await display.get("input_status") == "hdmi_1"
        for key, value in (("volume", "loud"), ("hue", 1), ("firmware", "1")):
            with pytest.raises(InvalidInputError):
                monitor.set(key, value)
    with pytest.raises(InvalidInputError, match="sp_1920_dual_hdmi"):
        async with simulate("toaster"):
            pass
