"""A whole backup, and the files of a folder."""

import asyncio
from dataclasses import replace

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from custom_components.digital_view.digitalview.simulator.classic import amended
from custom_components.digital_view.digitalview.transport import adapters
from tests.support.boards import with_own_values
from tests.support.docs import ROOT

SP = "sp_1920_dual_hdmi"


def cpx():
    monitor = Monitor("cpx2_173")
    monitor["color_temperature"] = "3"
    return monitor, {"input": "F1", "color_temperature": "4"}


def without_direct_commands():
    monitor = with_own_values("contrast", per=("input",))
    return monitor, {"input": "H2", "color_temperature": "0"}


def at(monitor, place, **values):
    """Set some values at a place, and return contrast and red there."""
    home = {name: monitor[name] for name in place}
    for name, value in (place | values).items():
        monitor[name] = value
    found = monitor["contrast"], monitor["red_level"]
    for name in reversed(home):
        monitor[name] = home[name]
    return found


@pytest.mark.parametrize("board", [cpx, without_direct_commands])
async def test_every_input_and_color_temperature_comes_back(cli, tmp_path, board):
    (monitor, place), folder = board(), tmp_path / "new/folder"
    at(monitor, place, contrast=70, red_level=190)
    home = {name: monitor[name] for name in place}
    async with await serve_pty(monitor) as port:
        saved = await cli("save", port.url, file := folder / "a.txt", "--all")
        assert (saved.code, {name: monitor[name] for name in place}) == (0, home)
        assert ("will switch" in saved.err) == bool(monitor.writes)
        port.device = new = board()[0]
        compared = await cli("diff", port.url, file)
        assert not new.writes
        assert compared.code == 6 or "Not compared" in compared.out
        assert (await cli("restore", port.url, file, "--all")).code == 0
        assert (at(new, place), {name: new[name] for name in place}) == (
            (70, 190),
            home,
        )
        assert (await cli("diff", port.url, file)).code == 0
        whole = file.read_bytes()
        assert (await cli("save", port.url, file, "--force")).code == 5
        assert file.read_bytes() == whole


async def test_version_3_of_the_file(cli):
    monitor, place = without_direct_commands()
    async with await serve_pty(monitor) as port:
        file = ROOT / "tests/stored/settings-3.txt"
        assert (await cli("restore", port.url, file, "--all")).code == 0
    assert at(monitor, place) == (70, 90)


@pytest.mark.parametrize("names", [("", ""), ("COM3", "a/b")])
async def test_adapters_that_come_up_in_another_order(
    cli, tmp_path, monkeypatch, names
):
    monkeypatch.setattr(adapters, "SERIAL_LINKS", tmp_path / "serial")
    (tmp_path / "serial/by-id").mkdir(parents=True)
    paths, folder = [tmp_path / f"ttyUSB{n}" for n in (0, 1)], tmp_path / "backup"
    (rack := tmp_path / "rack.csv").write_text(
        "port\tname\n"
        + "".join(f"{path}\t{name}\n" for path, name in zip(paths, names, strict=True))
    )

    def plug(*ports):
        for path, port in zip(paths, ports, strict=True):
            path.unlink(missing_ok=True)
            path.symlink_to(port.url)

    async with await serve_pty(Monitor(SP)) as a, await serve_pty(Monitor(SP)) as b:
        for name, port in (("a", a), ("b", b)):
            (tmp_path / f"serial/by-id/usb-{name}").symlink_to(port.url)
        plug(a, b)
        a.device["contrast"], b.device["contrast"] = 11, 22
        assert (await cli("save", f"@{rack}", folder)).code == 0
        stems = {one.stem.upper() for one in folder.iterdir()}
        assert (len(stems), "COM3" in stems) == (2, False)
        a.device["contrast"] = 50
        assert (await cli("restore", paths[0], folder)).code == 0
        assert a.device["contrast"] == 11
        plug(b, a)
        outcome = await cli("restore", f"@{rack}", folder)
        assert outcome.code == (5 if names[0] else 0)
        assert (a.device["contrast"], b.device["contrast"]) == (11, 22)


@pytest.mark.parametrize("board", [cpx, without_direct_commands])
async def test_a_dry_run_never_switches_and_another_model_takes_what_it_can(
    cli, tmp_path, board
):
    (monitor, place), file = board(), tmp_path / "a.txt"
    at(monitor, place, contrast=70, red_level=190)
    async with await serve_pty(monitor) as port:
        assert (await cli("save", port.url, file, "--all")).code == 0
        port.device = new = board()[0]
        assert (await cli("restore", port.url, file, "--all", "--dry-run")).code == 0
        assert not new.writes
    for model in ("cpx2_173", "avp_1600"):
        async with await serve_pty(Monitor(model)) as port:
            outcome = await cli("restore", port.url, file, "--all")
            is_same = model == "cpx2_173" and board is cpx
            assert (outcome.code, is_same or "Not for this" in outcome.out) == (0, True)


async def test_a_save_that_is_interrupted_switches_back(cli, tmp_path):
    monitor, _ = without_direct_commands()
    home = monitor["input"], monitor["color_temperature"]
    async with await serve_pty(monitor) as port:
        saving = asyncio.create_task(cli("save", port.url, tmp_path / "a.txt", "--all"))
        while monitor["input"] == home[0]:  # noqa: ASYNC110
            await asyncio.sleep(0.05)
        await asyncio.sleep(0.3)
        saving.cancel()
        await asyncio.wait([saving])
    assert (monitor["input"], monitor["color_temperature"]) == home
    assert not (tmp_path / "a.txt").exists()


async def test_an_input_that_the_board_ignores_is_passed_over(cli, tmp_path):
    monitor = Monitor(SP)
    only_one = replace(monitor.settings["input"], options="H1")
    monitor = Monitor(
        replace(monitor.model, rows=amended(monitor.model.rows, only_one))
    )
    async with await serve_pty(monitor) as port:
        assert (
            await cli("save", port.url, file := tmp_path / "a.txt", "--all")
        ).code == 0
    assert "hdmi_2" not in file.read_text()
