"""`digital-view probe`, `get` and `set`."""

import asyncio
from contextlib import redirect_stdout
import json
import os
from pathlib import Path
import runpy
import signal
import sys
import threading

import pytest

from custom_components.digital_view import digitalview
from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Quirks,
    Silence,
    serve_pty,
)

LIBRARY = Path(digitalview.__file__).parent


@pytest.fixture
async def port(clock):
    async with await serve_pty(Monitor("sp_1920_dual_hdmi")) as port:
        yield port


async def test_probe(cli, port):
    assert "sp_1920_dual_hdmi (SP-1920" in (await cli("probe", port.url)).out
    found = (await cli("probe", port.url, "--json")).json
    assert found["baud"] == 9600
    assert found["monitors"][0]["identity"]["board_number"] == "41776"
    assert not port.device.writes


async def test_get(cli, port):
    assert (await cli("get", port.url, "Input status")).out == "hdmi_1\n"
    port.device.refuses.add("saturation")
    values = (await cli("--json", "get", port.url)).json
    assert (values["volume"], values["mute"], values["saturation"]) == (50, False, None)
    rows = dict(map(str.split, (await cli("get", port.url)).out.splitlines()))
    assert [rows[key] for key in ("volume", "mute", "saturation", "resolution")] == [
        "50%",
        "off",
        "unknown",
        "1920x1080",
    ]


@pytest.mark.parametrize(
    ("setting", "typed", "printed", "knob", "held"),
    [
        ("volume", " 40 %", "40%", "volume", 40),
        ("backlight", "20", "20%", "backlight", 20),
        ("backlight", "OFF", "0%", "backlight_power", "0"),
        ("Mute", "Yes", "on", "mute", "0"),
        ("scaling-mode", "16:9", "16_9", "scaling_mode", "A"),
        ("scaling mode", "1:1", "one_to_one", "scaling_mode", "0"),
        ("input", "HDMI2", "hdmi_2", "input", "H2"),
        ("input", "vga", "vga_1", "input", "A1"),
        ("colour temperature", "6500 K", "6500k", "color_temperature", "3"),
        ("Color temperature", "6500", "6500k", "color_temperature", "3"),
        ("Backlight drive", "Analog (D/A)", "analog", "backlight_drive", "1"),
        ("Picture brightness (black level)", "9", "9%", "brightness", 9),
        ("pwm_frequency", "440", "440", "pwm_frequency", 440),
    ],
)
async def test_set(cli, port, setting, typed, printed, knob, held):
    assert (await cli("set", port.url, setting, typed))[:2] == (0, f"{printed}\n")
    assert port.device[knob] == held


@pytest.mark.parametrize("lit", ["0", "1"])
async def test_on_keeps_the_level_that_the_board_holds(cli, port, lit):
    port.device = monitor = Monitor("avp_1600")
    monitor["backlight"], monitor["backlight_power"] = 51, lit
    await cli("set", port.url, "backlight", "on")
    assert monitor.light == 0.2


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("set PORT volume 101", 2, "from 0 to 100"),
        ("set PORT volume loud", 2, "from 0 to 100"),
        ("set PORT pwm_frequency 100%", 2, "from 100 to 440"),
        ("set PORT input hdmi", 2, "one of: vga_1"),
        ("set PORT volme 1", 2, "Did you mean volume?"),
        ("set PORT volume 1 --baud 9600", 2, "only for `power on`"),
        ("set PORT contrast 1", 1, "did not acknowledge contrast"),
        ("get PORT hue", 2, "does not have hue"),
        ("get PORT factory_reset", 2, "does not support get"),
        ("get PORT --address 3", 2, "not on a bus"),
        ("get PORT --address 16", 2, "from 0 to 15"),
        ("get /dev/no-such-port", 3, "does not exist"),
        ("get host", 2, "needs a TCP port"),
        ("frobnicate", 2, "invalid choice"),
    ],
)
async def test_an_error_is_one_plain_line(cli, port, arguments, code, message):
    port.device.on_heard = lambda heard: (
        heard.name == "contrast" and port.device.refuses.add("contrast")
    )
    arguments = arguments.replace("PORT", port.url).split()
    outcome = await cli(*arguments, "--quiet")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1)
    assert message in outcome.err
    assert not port.device.writes


async def test_a_silent_port_shows_progress_and_fails_in_json(cli, port):
    port.device = Silence()
    outcome = await cli("probe", port.url, "--json")
    assert (outcome.code, outcome.json["error"]["reason"]) == (4, "line_silent")
    assert "Searching" in outcome.err


async def test_a_monitor_that_falls_silent_is_an_error_not_a_list(cli, port):
    port.device.on_heard = lambda heard: (
        heard.command == b"\xc4FD" and port.device.cut_mains()
    )
    assert (await cli("get", port.url)).code == 1


async def test_progress_on_a_terminal_is_wiped(cli, port, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    err = (await cli("probe", port.url)).err
    assert ("%\r" in err, "\n" in err, err.endswith(" \r")) == (True, False, True)


async def test_verbose_shows_the_bytes(cli, port):
    outcome = await cli("get", port.url, "volume", "--verbose")
    assert "80 61 3F -> 80 61 3F 33 32" in outcome.err


async def test_a_bus_needs_an_address(cli, port):
    port.device = bus = Bus(Monitor("hm_20t07", address=n) for n in (2, 5))
    assert "one of: 2, 5" in (await cli("get", port.url, "volume")).err
    await cli("set", port.url, "backlight", 20, "--address", 5)
    assert [monitor.light for monitor in bus.monitors] == [1, 0.2]


async def test_waking_a_monitor_that_is_silent_in_standby(cli, port):
    port.device = Monitor("generic_classic", quirks=Quirks(standby="silent"))
    assert (await cli("set", port.url, "power", "off")).out == "off\n"
    assert (await cli("set", port.url, "power", "on", "--baud", 2400)).out == "on\n"
    assert port.device.light == 1


@pytest.mark.parametrize(
    "command",
    [
        "install",
        "ports",
        "probe",
        "get",
        "set",
        "step",
        "press",
        "watch",
        "save",
        "restore",
        "report",
        "simulate",
    ],
)
async def test_help_has_examples(cli, command):
    outcome = await cli(command, "--help")
    assert (outcome.code, f"  digital-view {command} " in outcome.out) == (0, True)


@pytest.fixture
def main(monkeypatch):
    """Run the folder as a program, which brings its own loop."""
    loop = asyncio.get_event_loop()

    def main(*arguments):
        monkeypatch.setattr(sys, "argv", ["digital-view", *arguments])
        with pytest.raises(SystemExit) as ended:
            runpy.run_path(str(LIBRARY / "__main__.py"), run_name="__main__")
        return ended.value.code

    yield main
    asyncio.set_event_loop(loop)


def test_the_version_is_the_manifests(main, capsys):
    manifest = json.loads((LIBRARY.parent / "manifest.json").read_text())
    assert main("--version") == 0
    assert capsys.readouterr().out == f"digital-view {manifest['version']}\n"


def test_a_reader_that_leaves_is_no_error(main):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe, redirect_stdout(pipe):
        assert main("--help") == 0


@pytest.fixture
def _in_the_foreground():
    """A shell starts its background jobs with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("_in_the_foreground")
def test_ctrl_c_ends_a_search(main, capsys):
    far_end, port = os.openpty()

    def interrupt():
        os.read(far_end, 1)
        signal.raise_signal(signal.SIGINT)

    (person := threading.Thread(target=interrupt)).start()
    assert main("probe", os.ttyname(port)) == 130
    assert capsys.readouterr().err == "digital-view: Interrupted.\n"
    person.join()
    os.close(far_end)
    os.close(port)
