"""The examples in docs/library.md."""

import shlex
import sys

from custom_components.digital_view import digitalview
from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from tests.support.docs import blocks, page


async def test_the_command_lines(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monitor = Monitor("sp_1920_dual_hdmi")
    async with await serve_pty(monitor) as port:
        (script,) = blocks(page("library"), "sh")
        for line in script.replace("/dev/ttyUSB0", port.url).splitlines():
            assert (await cli(*shlex.split(line)[1:])).code == 0, line
    assert (monitor["backlight"], monitor["scaling_mode"]) == (40, "A")
    assert (tmp_path / "digital-view-report.json").exists()


async def test_the_settings_file(cli, tmp_path):
    file, monitor = tmp_path / "bridge.txt", Monitor("sp_1920_dual_hdmi")
    file.write_text(blocks(page("library"), "ini")[0])
    async with await serve_pty(monitor) as port:
        assert (await cli("restore", port.url, file)).code == 0
    assert (monitor["contrast"], monitor["backlight_fine"]) == (61, 1001)


async def test_the_python_example(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "digitalview", digitalview)
    names, monitor = {}, Monitor("generic_classic")
    exec(blocks(page("library"), "python")[0], names)
    async with await serve_pty(monitor) as port:
        await names["dim"](port.url)
    assert (monitor.light, monitor.audio_on) == (0.4, False)
    assert capsys.readouterr().out == "vga_1\n"
