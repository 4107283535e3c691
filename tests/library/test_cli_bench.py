"""Several settings in one go, `step`, `press`, `watch` and `ports`."""

import asyncio
from contextlib import redirect_stdout, suppress
import json
import os

import pytest
from serialx import SerialPortInfo

from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from tests.support.presets import written


@pytest.fixture
async def port(clock):
    async with await serve_pty(Monitor("cpx2_173")) as port:
        yield port


async def test_several_settings_go_in_the_order_that_the_monitor_needs(cli, port):
    typed = "power off red_level 100 contrast 60 color_temperature user input dvi"
    outcome = await cli("set", port.url, *typed.split(), "--quiet", "backlight", 20)
    assert written(port.device) == [
        *("backlight", "input", "contrast"),
        *("color_temperature", "red_level", "power"),
    ]
    assert outcome.out.splitlines()[1:3] == [
        "red_level          100%",
        "contrast           60%",
    ]
    assert port.device.read(("contrast", "F1")) == 148


async def test_a_failure_spares_its_dependents_and_stops_no_other(cli, port):
    await cli("probe", port.url)
    port.device.refuses.add("input")
    outcome = await cli("set", port.url, "contrast", 1, "input", "dvi", "volume", 100)
    assert (outcome.code, written(port.device)) == (1, ["volume"])
    assert "Not set: input, contrast." in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("set volume +5", "`step PORT volume up`"),
        ("set volume -5", "`step PORT volume down`"),
        ("set volume -5%", "`step PORT volume down`"),
        ("set volume 5 --loud", "unrecognized arguments: --loud"),
        ("step volume up 1 2", "unrecognized arguments: 2"),
        ("restore notes.txt COM3", "and the file last"),
        ("set backlight +10%", "`step PORT backlight up`"),
        ("set mute on zoom \uff0b5", "`step PORT zoom up`"),
        ("set contrast \u22125", "`step PORT contrast down`"),
        ("set text_vertical_position +1", "without a sign.\n"),
        ("set volume 30 contrast", "'contrast' has no value"),
        ("set volume 30 Volume 40", "given twice"),
        ("set volume 30 contrast 101", "from 0 to 100"),
        ("set volume 30 input hdmi", "one of: vga_1"),
        ("set volume 30 power maybe", "on, off"),
        ("set volume 30 backlight_power 2", "on, off"),
        ("set volume 30 input_status vga", "does not support set"),
        ("set volume 30 osd_lock on", "does not have osd_lock"),
        ("step volume louder", "up or down"),
        ("step volume up 101", "1 to 100"),
        ("step mute up", "does not support step"),
        ("press menu dwon", "'dwon' is none of"),
        ("press menu volume", "'volume' is none of"),
        ("press menu save_user_defaults", "does not have save_user_defaults"),
        ("press" + " up" * 101, "up to 100"),
        ("watch menu", "does not support get"),
    ],
    ids=lambda value: value[:30],
)
async def test_a_mistake_changes_nothing(cli, port, arguments, message):
    command, *rest = arguments.split()
    outcome = await cli(command, port.url, *rest)
    assert (outcome.code, port.device.writes) == (2, [])
    assert message in outcome.err


@pytest.mark.parametrize(("typed", "held"), [("-5", -5), ("+5", 5), ("\u22125", -5)])
async def test_a_setting_with_negative_values_takes_a_sign(cli, port, typed, held):
    assert (await cli("set", port.url, "horizontal_pan", typed)).out == f"{held}\n"
    assert port.device["horizontal_pan"] == held


@pytest.mark.parametrize(
    ("typed", "held"), [("up", 16), ("Down 5", 10), ("+3", 18), ("-2", 13)]
)
async def test_step(cli, port, typed, held):
    outcome = await cli("step", port.url, "Volume", *typed.split())
    assert (outcome.out, port.device["volume"]) == (f"{round(held / 0.3)}%\n", held)


async def test_press(cli, port):
    outcome = await cli(
        "press", port.url, "Menu", "down", "down", "Auto setup", "--json"
    )
    assert outcome.json["pressed"] == written(port.device)
    assert written(port.device) == ["menu", "down", "down", "auto_setup"]


async def test_watch_prints_each_change_once(cli, port, capsys):
    async def printed(seconds):
        await asyncio.sleep(seconds)
        lines = map(json.loads, capsys.readouterr().out.splitlines())
        return [(line["setting"], line["value"]) for line in lines]

    monitor = port.device
    watching = asyncio.create_task(cli("watch", port.url, "--json"))
    assert {("volume", 50), ("input_status", "vga_1")} < set(await printed(30))
    assert await printed(60) == []
    monitor["volume"], monitor["osd_timeout"] = 30, 20
    assert sorted(await printed(6)) == [("osd_timeout", 20), ("volume", 100)]
    monitor.cut_mains()
    assert await printed(30) == [("connection", "no_reply")]
    monitor["mute"] = "0"
    monitor.restore_mains()
    assert await printed(15) == [("connection", "ok"), ("mute", True)]
    assert set(written(monitor)) <= {"acknowledge"}
    watching.cancel()
    await asyncio.wait([watching])


async def test_watch_ends_when_its_reader_leaves(cli, port):
    reader, writer = os.pipe()
    os.close(reader)
    with (
        suppress(BrokenPipeError),
        os.fdopen(writer, "w") as pipe,
        redirect_stdout(pipe),
    ):
        outcome = await cli("watch", port.url, "volume")
    assert outcome.code == 0


async def test_ports_opens_none(cli, port, monkeypatch):
    def found(device, vid=None, product=None):
        return SerialPortInfo(
            device, device, vid, vid, None, None, product, *[None] * 3
        )

    ports = [found("/dev/nothing"), found(port.url, 0x1A86, "USB\x1b Serial")]
    monkeypatch.setattr("serialx.list_serial_ports", lambda: ports)
    rows = [line.split() for line in (await cli("ports")).out.splitlines()]
    assert rows == [[port.url, "USB?", "Serial"], ["/dev/nothing"]]
    assert (await cli("ports", "--json")).json["ports"][0]["port"] == port.url
    assert not port.bytes_in
    ports.clear()
    assert (await cli("ports")).out == "No serial port was found.\n"
