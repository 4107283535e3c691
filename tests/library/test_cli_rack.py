"""Each command on many monitors, and `status`, `diff`, `identify` and `raw`."""

import asyncio
from contextlib import AsyncExitStack
import csv
import json
import random
import sys

import pytest

from custom_components.digital_view.digitalview.cli import run
from custom_components.digital_view.digitalview.cli.status import csv_lines
from custom_components.digital_view.digitalview.internal import CATALOG, Kind
from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Silence,
    serve_pty,
    serve_tcp,
)
from tests.support.docs import ROOT
from tests.support.presets import scramble

SP = "sp_1920_dual_hdmi"


@pytest.fixture
async def plug(clock):
    async with AsyncExitStack() as stack:

        async def plug(device, serve=serve_pty, **more):
            return await stack.enter_async_context(await serve(device, **more))

        yield plug


@pytest.fixture
async def rack(plug):
    """Two monitors, with a dead port between them."""
    return [
        await plug(one) for one in (Monitor(SP), Silence(), Monitor("generic_classic"))
    ]


def listed(ports):
    return ",".join(port.url for port in ports)


async def test_a_list_a_row_of_words_and_a_file(cli, rack, tmp_path):
    first, dead, last = rack
    file = tmp_path / "rack.txt"
    lines = [
        "# Bridge",
        f" {first.url}  # left",
        "",
        dead.url,
        f'"{last.url}",',
        first.url,
    ]
    file.write_text("\r\n".join(lines), encoding="utf-16")
    forms = [[listed(rack)], [port.url for port in rack], [f"@{file}"], [file]]
    for volume, form in zip((10, 20, 30, 40), forms, strict=True):
        outcome = await cli("set", *form, "volume", volume)
        assert (outcome.code, outcome.err) == (4, "")
        one, two, three = outcome.out.splitlines()
        assert (one, three) == (f"{first.url}: {volume}%", f"{last.url}: {volume}%")
        assert two.startswith(f"{dead.url}: FAILED. Nothing answered")
    ports = (await cli("get", f"{listed(rack)},/dev/ttyNone", "volume", "--json")).json[
        "ports"
    ]
    assert ports[0] == {"port": first.url, "result": {"volume": 40}}
    assert ports[3]["error"]["reason"] == "port_missing"


async def test_a_range_is_done_side_by_side(cli, plug, clock):
    while True:
        ports = [await plug(Monitor(SP), serve_tcp)]
        low = int(ports[0].url.rpartition(":")[2])
        try:
            ports += [
                await plug(Monitor(SP), serve_tcp, port=low + n) for n in (1, 2, 3)
            ]
        except OSError:
            continue  # One of them is taken.
        break
    began = clock.now
    assert (await cli("set", f"127.0.0.1:{low}-{low + 3}", "volume", 20)).code == 0
    assert ([port.device["volume"] for port in ports], clock.now - began < 12) == (
        [20] * 4,
        True,
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [("", "names no port"), ("COM3\nbridge\n", "line 2"), ("x" * 70_000, "too large")],
    ids=["empty", "word", "large"],
)
async def test_a_bad_file_of_ports(cli, tmp_path, content, cause):
    (file := tmp_path / "rack.txt").write_text(content)
    outcome = await cli("status", f"@{file}")
    assert (outcome.code, cause in outcome.err) == (5, True)


async def test_too_many_ports_and_files_that_list_none(cli, tmp_path, monkeypatch):
    for ports in ([f"COM{n}" for n in range(1, 66)], ["127.0.0.1:1-40", "[::1]:1-40"]):
        outcome = await cli("status", *ports)
        assert (outcome.code, "up to 64" in outcome.err) == (2, True)
    monkeypatch.chdir(tmp_path)
    (file := tmp_path / "notes.txt").write_text("Buy cables")
    assert (await cli("get", "notes.txt")).code == 5
    assert (await cli("get", file)).code == 3  # It may have been meant as a device.
    assert (await cli("get", "/" + "x" * 300)).code in (2, 3)


async def test_each_command_takes_many(cli, rack, tmp_path):
    ports = listed(rack[::2])
    for words in (
        ("probe", ports),
        ("get", ports),
        ("step", ports, "volume", "up"),
        ("press", ports, "menu"),
        ("identify", ports),
        ("raw", ports, "81", "3F"),
        ("save", ports, tmp_path),
        ("diff", ports, tmp_path),
        ("restore", ports, tmp_path),
        ("report", ports, "-o", tmp_path),
        ("set", ports, "power", "on", "--baud", 9600),
    ):
        outcome = await cli(*words)
        names = {line.partition(":")[0] for line in outcome.out.splitlines()}
        names = {name for name in names if not name.startswith("Left alone")}
        assert (names, outcome.err) == (set(ports.split(",")), ""), words
        assert outcome.code == 0 or "--baud" in words, outcome.out
    assert len(list(tmp_path.iterdir())) == 4
    outcome = await cli("save", ports, tmp_path / "one.txt")
    assert (outcome.code, "no folder" in outcome.err) == (5, True)


async def test_watch_names_each_monitor(rack, capsys):
    watching = asyncio.create_task(run(["watch", listed(rack), "mute", "--json"]))
    await asyncio.sleep(40)
    rack[2].device["mute"] = "0"
    await asyncio.sleep(5)
    watching.cancel()
    await asyncio.wait([watching])
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [one["port"] for one in lines if "error" in one] == [rack[1].url]
    assert (lines[-1]["port"], lines[-1]["value"]) == (rack[2].url, True)


async def test_progress_shows_on_a_terminal(cli, rack, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    err = (await cli("status", listed(rack))).err
    shares = [int(part.split()[1][:-1]) for part in err.split("\r") if part.strip()]
    assert shares == sorted(shares)
    assert len(set(shares)) > 10


async def test_the_units_of_a_bus(cli, plug):
    units = [Monitor("hm_20t07", address=address) for address in (0, 2, 5)]
    url = (await plug(Bus(units))).url
    outcome = await cli("set", url, "mute", "on", "--address", "all")
    assert outcome.out.splitlines() == [f"{url} #{n}: on" for n in (0, 2, 5)]
    outcome = await cli("set", url, "mute", "off", "--address", "1-2,5")
    assert (outcome.code, f"{url} #1: FAILED" in outcome.out) == (4, True)
    assert [one.audio_on for one in units] == [False, True, True]
    units[1].cut_mains()
    for _ in ("at first", "and the night after"):
        rows = (await cli("status", url, "--json")).json["ports"]
        found = [(row["address"], row["connection"]) for row in rows]
        assert found == [(0, "ok"), (2, "line_silent"), (5, "ok")]
    await cli("probe", url)
    assert (await cli("status", url)).code == 0


async def test_status(cli, rack):
    first, dead, last = rack
    first.device["backlight"], last.device.signal = 40, False
    outcome = await cli("status", *(port.url for port in rack))
    head, *rows = (line.split() for line in outcome.out.splitlines())
    assert (outcome.code, outcome.err, head[-1]) == (4, "", "HOURS")
    assert rows[0][:2] + rows[0][3:8] == [
        first.url,
        SP,
        "ok",
        "on",
        "hdmi_1",
        "yes",
        "40%",
    ]
    assert (rows[1][0], rows[1][3], rows[1][9]) == (dead.url, "line_silent", "Nothing")
    assert (rows[2][1], rows[2][5:7]) == ("generic_classic?", ["vga_1", "no"])
    first.device["power"] = "0"
    (row,) = (await cli("status", first.url, "--json")).json["ports"]
    assert (row["connection"], row["power"], row["signal"]) == ("ok", False, None)
    assert (await cli("status", first.url, "--csv", "--json")).code == 2


async def test_csv(cli, rack):
    outcome = await cli("status", listed(rack), "--csv")
    rows = list(csv.DictReader(outcome.out.splitlines()))
    assert [row["connection"] for row in rows] == ["ok", "line_silent", "ok"]
    assert (rows[0]["port"], rows[0]["level"]) == (rack[0].url, "100")


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "a\n=1"]
)
def test_no_cell_can_become_a_formula(text):
    _, (cell,) = csv.reader(csv_lines([{"firmware": text}]))
    assert cell.isprintable()
    assert not cell.lstrip().startswith(("=", "+", "-", "@"))


async def test_diff(cli, plug, tmp_path):
    monitor, file = Monitor(SP), tmp_path / "saved.txt"
    url = (await plug(monitor)).url
    await cli("save", url, file, "--all")
    monitor["backlight_power"] = "0"  # A dark screen at night is no drift.
    outcome = await cli("diff", url, file)
    assert (outcome.code, outcome.out.splitlines()[0]) == (0, "No setting differs.")
    monitor["input"], monitor["volume"], monitor["power_up_state"] = "H2", 7, "0"
    monitor.heard.clear()
    outcome = await cli("diff", url, file, "--json")
    assert (outcome.code, monitor.writes) == (6, [])
    assert outcome.json["differences"] == {
        "input": {"monitor": "hdmi_2", "file": "hdmi_1"},
        "volume": {"monitor": "7%", "file": "50%"},
        "power_up_state": {"monitor": "off", "file": "on"},
    }


@pytest.mark.parametrize("model", [SP, "cpx2_173", "hm_20t07"])
async def test_a_replacement_board_reads_the_same_after_a_whole_backup(
    cli, plug, tmp_path, model
):
    old, new, file = Monitor(model), Monitor(model), tmp_path / "whole.txt"
    never = {"power", "backlight_power", "acknowledge", "input"}
    names = [n for n, row in old.settings.items() if row.code and n not in never]
    scramble(old, random.Random(model), sorted(names))
    old.gamma_curve[1][7], old.gamma_curve[2][200] = 9, 3
    port = await plug(old)
    assert (await cli("save", port.url, file, "--all")).code == 0
    before = (await cli("get", port.url, "--json")).json
    port.device = new
    assert (await cli("restore", port.url, file, "--all")).code == 0
    after = (await cli("get", port.url, "--json")).json
    differing = {CATALOG[key].kind for key in before if before[key] != after[key]}
    assert differing <= {Kind.READING}
    assert (new.gamma_curve == old.gamma_curve) == (model == "hm_20t07")


async def test_version_2_of_the_file(cli, plug, tmp_path):
    monitor, sample = Monitor("hm_20t07"), ROOT / "tests/stored/settings-2.txt"
    url = (await plug(monitor)).url
    outcome = await cli("diff", url, sample)
    assert "gamma_curve is different at 2 points" in outcome.out
    assert (await cli("restore", url, sample)).code == 0
    assert (monitor.gamma_curve[1][7], monitor["hotkey_2"]) == (9, "2")
    for old, new, cause in (
        ("gamma_curve_red = linear", "", "no gamma_curve_red"),
        ("= linear", "= 1 2 3", "256 numbers"),
    ):
        (file := tmp_path / "edited.txt").write_text(
            sample.read_text().replace(old, new)
        )
        assert cause in (await cli("restore", url, file)).err


async def test_each_percent_that_save_writes_can_be_set(cli, plug):
    monitor = Monitor(SP)
    url = (await plug(monitor)).url
    assert (
        await cli("set", url, "backlight", "24.44%", "red_level", "78.8%")
    ).code == 0
    assert (monitor["backlight_fine"], monitor["red_level"]) == (1001, 201)


async def test_identify_and_raw_keep_their_guards(cli, plug):
    monitor = Monitor(SP)
    url = (await plug(monitor)).url
    monitor["backlight"] = 40
    monitor.light_history.clear()
    assert (await cli("identify", url)).out == "Blinked.\n"
    assert (
        max(monitor.light_history) == monitor.light == 0.4 > min(monitor.light_history)
    )
    assert (await cli("raw", url, "0x81, 0x3f", "--json")).json[
        "reply"
    ] == "81 3F 33 32"
    monitor["backlight_power"] = "0"
    monitor.heard.clear()
    assert "The screen is off" in (await cli("identify", url)).err
    for typed in ("C1 32", "C1", "32", "zz"):
        assert (await cli("raw", url, typed)).code == 2
    assert not monitor.writes
