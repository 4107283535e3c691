"""The examples in docs/command-line.md and docs/library.md."""

import asyncio
from contextlib import suppress
import shlex
import sys

import pytest

from custom_components.digital_view import digitalview
from custom_components.digital_view.digitalview import testing
from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from tests.support.docs import blocks, page


async def test_the_command_lines(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monitor = Monitor("sp_1920_dual_hdmi")
    async with await serve_pty(monitor) as port:
        (script,) = blocks(page("command-line"), "sh")
        for line in script.replace("/dev/ttyUSB0", port.url).splitlines():
            assert (await cli(*shlex.split(line)[1:])).code == 0, line
    assert (monitor["backlight"], monitor["scaling_mode"]) == (40, "A")
    assert (tmp_path / "digital-view-report.json").exists()


async def test_the_settings_file(cli, tmp_path):
    file, monitor = tmp_path / "bridge.txt", Monitor("sp_1920_dual_hdmi")
    file.write_text(blocks(page("command-line"), "ini")[0])
    async with await serve_pty(monitor) as port:
        assert (await cli("restore", port.url, file)).code == 0
    assert (monitor["contrast"], monitor["backlight_fine"]) == (61, 1001)


@pytest.fixture
def examples(monkeypatch):
    """Return the examples' functions by their names."""
    monkeypatch.setitem(sys.modules, "digitalview", digitalview)
    monkeypatch.setitem(sys.modules, "digitalview.testing", testing)
    names = {"__name__": "example"}
    for example in blocks(page("library"), "python"):
        exec(example, names)
    return names


async def run_for(seconds, program):
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await program


async def test_the_first_example(examples, capsys):
    async with testing.simulate("generic_classic") as monitor:
        await examples["main"](monitor.port)
    assert (monitor.board.light, monitor.board.audio_on) == (0.4, False)
    assert capsys.readouterr().out == "vga_1\n"


async def test_following(examples, capsys):
    async with testing.simulate() as monitor:
        program = asyncio.create_task(run_for(100, examples["follow"](monitor.port)))
        for change in (lambda: monitor.set("volume", 90), monitor.cut_power):
            await asyncio.sleep(30)
            change()
        await program
    lines = capsys.readouterr().out.splitlines()
    assert (lines[0], lines[-1]) == ("Loud 90", "Away: no_reply")


async def test_the_kiosk(examples, freezer, clock, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    freezer.move_to("2026-12-25 22:00:00+00:00")
    clock.on_advance = freezer.tick
    async with testing.simulate() as monitor:
        await run_for(60, examples["kiosk"](monitor.port))
        assert monitor.get("backlight") == 10
        asyncio.get_running_loop().call_later(30, monitor.set, "backlight", 30)
        for _ in range(2):  # A person's level outlasts a start.
            await run_for(60, examples["kiosk"](monitor.port))
    assert monitor.get("backlight") == 30


async def test_the_example_of_a_test(examples):
    await examples["story"]()  # It has its own assertions.
