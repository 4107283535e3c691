"""`digital-view simulate`, and `report`, whose files it plays."""

import asyncio
from contextlib import asynccontextmanager, suppress
import json
import os
import signal

import pytest

from custom_components.digital_view.digitalview.cli import run
from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Bus,
    Monitor,
    Quirks,
    serve_pty,
    serve_tcp,
)
from tests.support.docs import ROOT

REPORTS = sorted((ROOT / "tests/reports").glob("*.json"))


@pytest.fixture
def simulate(capsys):
    @asynccontextmanager
    async def simulate(*arguments):
        task = asyncio.create_task(run(["simulate", "--json", *map(str, arguments)]))
        await asyncio.sleep(1)
        yield json.loads(capsys.readouterr().out)["port"]
        signal.raise_signal(signal.SIGTERM)
        assert await task == 0

    return simulate


def result(outcome):
    """The simulator shares stdout, so the command's own line is the last."""
    assert outcome.code == 0, outcome
    return json.loads(outcome.out.splitlines()[-1])


async def test_a_simulated_monitor_with_quirks(cli, simulate):
    quirks = ("--no-cb", "--without", "volume", "--reply-delay", ".01")
    async with simulate("AVP_1600", "--tcp", *quirks) as port:
        (found,) = result(await cli("probe", port, "--json"))["monitors"]
        heard = (await cli("set", port, "mute", "on")).out
    assert (found["identity"], "volume" in found["settings"]) == ({}, False)
    assert '"heard": "80 6D 30"' in heard


async def test_a_server_with_a_speed_of_its_own(cli, simulate):
    async with simulate("avp_1600", "--tcp", "--server-baud", 57_600) as port:
        outcome = await cli("probe", port)
    assert "check the server's speed" in outcome.err.lower()


async def test_what_was_learned_is_in_the_report_and_plays_back(
    cli, simulate, tmp_path
):
    path = tmp_path / "report.json"
    quirks = ("--trailer", "0D 0A", "--deaf-after-reply", ".03", "--c4-always-1")
    async with simulate("avp_1600", "--tcp", "--rfc2217", *quirks) as port:
        assert port.startswith("rfc2217://")
        (unit,) = result(await cli("report", port, "-o", path, "--json"))["monitors"]
    assert (unit["learned"]["timing"]["gap"], unit["learned"]["claims_all"]) == (
        0.05,
        True,
    )
    assert unit["differences"] == []
    async with simulate(path) as port:
        assert result(await cli("set", port, "volume", "20", "--json")) == {
            "volume": 20
        }


async def test_gap_and_patience_by_hand(cli, simulate):
    quirks = (
        "--reply-delay",
        "4",
        "--deaf-after-reply",
        ".3",
        "--backlight-top",
        "1F",
    )
    async with simulate("avp_1600", "--clamps", *quirks) as port:
        assert (await cli("get", port, "volume")).code == 4
        timing = ("--gap", "350ms", "--patience", "4500")
        outcome = await cli("set", port, "backlight", "100", "--json", *timing)
        assert result(outcome) == {"backlight": 100}
        outcome = await cli("get", port, "--patience", "0.5")
    assert (outcome.code, "from 100 to 10000" in outcome.err) == (2, True)


async def test_a_simulated_bus(cli, simulate, tmp_path):
    async with simulate("hm_20t07", "--bus", "3,9", "--link", tmp_path / "tty"):
        found = result(await cli("probe", tmp_path / "tty", "--json"))
    assert [unit["address"] for unit in found["monitors"]] == [3, 9]
    assert not (tmp_path / "tty").is_symlink()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["television"], "neither a file nor one of the models"),
        (["avp_1600", "--bus", "1"], "needs a model with an address"),
        (["hm_20t07", "--bus", "1,1"], "used once"),
        (["avp_1600", "--without", "wings"], "takes names from"),
        (["avp_1600", "--board-number", "é"], "ASCII"),
        (["avp_1600", "--warm-up", "-1"], "not 0 to 600 seconds"),
        (["avp_1600", "--trailer", "CRLF"], "bytes in hex"),
        (["avp_1600", "--backlight-top", "100"], "from 00 to FF"),
        (
            ["avp_1600", "--backlight-top", "9", "--backlight-floor", "9"],
            "below its top",
        ),
        (["avp_1600", "--rfc2217"], "needs --tcp"),
        (["avp_1600", "--server-baud", "9600"], "--server-baud needs --tcp"),
        (["avp_1600", "--link", ""], "the path is empty"),
        ([REPORTS[0], "--no-c4"], "not for a report"),
    ],
)
async def test_what_cannot_be_simulated(cli, arguments, message):
    outcome = await cli("simulate", *arguments)
    assert (outcome.code, message in outcome.err) == (2, True)


async def test_a_tcp_port_that_is_taken(cli):
    async with await serve_tcp(Monitor("avp_1600")) as port:
        outcome = await cli("simulate", "avp_1600", "--tcp", port.url.split(":")[2])
    assert "Cannot listen" in outcome.err


async def report_on(cli, device, path, *more):
    async with await serve_tcp(device, banner=b"secret-host\r\n") as port:
        return await cli("report", port.url, "-o", path, *more)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(2)
async def test_a_report_is_harmless_and_plays_like_the_monitor(
    cli, simulate, tmp_path, model
):
    monitor, path = Monitor(model), tmp_path / "report.json"
    async with await serve_pty(monitor) as port:
        await cli("report", port.url, "-o", path)
        real = (await cli("get", port.url, "--json")).json
    assert {h.name for h in monitor.heard if h.kind != "query"} <= {"acknowledge"}
    async with simulate(path) as port:
        assert result(await cli("get", port, "--json")) == real


async def test_a_report_names_the_differences_and_not_the_place(cli, tmp_path):
    lacking = Quirks(without=frozenset({"auto_setup"}))
    monitor, path = Monitor("cpx2_173", quirks=lacking), tmp_path / "report.json"
    monitor["scaling_mode"] = "7"
    monitor.nonsense["wide_mode"] = b"what"
    monitor.refuses.add("osd_language")
    outcome = await report_on(cli, monitor, path, "--json")
    found = {(d["kind"], d["name"]) for d in outcome.json["monitors"][0]["differences"]}
    assert found >= {
        ("unknown_command", "9B"),
        ("missing", "auto_setup"),
        ("silent", "osd_language"),
        ("unexpected_answer", "wide_mode"),
        ("unknown_value", "scaling_mode"),
        ("range", "red_offset"),
    }
    assert "127.0.0.1" not in path.read_text()
    assert b"secret".hex(" ").upper() not in path.read_text()


async def test_a_report_on_one_unit_of_a_bus(cli, tmp_path):
    bus = Bus(Monitor("hm_20t07", address=n) for n in (2, 5))
    outcome = await report_on(cli, bus, tmp_path / "report.json", "--address", 5)
    assert "at address 5" in outcome.out
    assert "at address 2" not in outcome.out


async def test_a_monitor_that_dies_in_mid_report_leaves_no_file(cli, tmp_path):
    monitor = Monitor("avp_1600")
    monitor.on_heard = lambda heard: heard.command == b"\xc4FE" and monitor.cut_mains()
    assert (await report_on(cli, monitor, tmp_path / "report.json")).code == 1
    assert not (tmp_path / "report.json").exists()


@pytest.mark.parametrize(
    ("name", "message"),
    [("old.json", "--force"), ("", "is a folder"), ("no/new.json", "does not exist")],
)
async def test_a_place_that_cannot_be_saved_to_is_refused_first(
    cli, tmp_path, name, message
):
    (tmp_path / "old.json").write_text("mine")
    monitor = Monitor("avp_1600")
    outcome = await report_on(cli, monitor, tmp_path / name)
    assert (outcome.code, message in outcome.err, monitor.heard) == (5, True, [])


@pytest.mark.parametrize("path", REPORTS, ids=lambda path: path.stem)
async def test_each_kept_report_still_plays(cli, simulate, path):
    async with simulate(path) as port:
        found = result(await cli("probe", port, "--json"))["monitors"]
    recorded = json.loads(path.read_text())["monitors"]
    assert [m["identity"] for m in found] == [m["identity"] for m in recorded]
    assert all("brightness" in monitor["settings"] for monitor in found)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
async def test_a_report_that_went_through_windows(cli, simulate, tmp_path, encoding):
    path = tmp_path / "report.json"
    path.write_text(REPORTS[0].read_text(), encoding, newline="\r\n")
    async with simulate(path) as port:
        assert result(await cli("probe", port, "--json"))["monitors"]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: "", "is empty"),
        (lambda text: text[:900], "cut short"),
        (lambda text: "[" * 1_000_000, "Too deep"),
        (lambda text: text + " " * 5_000_000, "the limit is 4 MiB"),
        (lambda text: "[]", "is not a report"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "Upgrade"),
        (lambda text: text.replace('"version": 1', '"version": "1"'), '"version"'),
        (lambda text: text.replace('"baud"', '"speed"'), '"baud" is missing'),
        (lambda text: text.replace('"sent": "', '"sent": "X', 1), 'exchange 1: "sent"'),
    ],
)
async def test_a_damaged_report_is_refused_with_the_cause(
    cli, tmp_path, damage, message
):
    (tmp_path / "report.json").write_text(damage(REPORTS[0].read_text()))
    outcome = await cli("simulate", tmp_path / "report.json")
    assert (outcome.code, message in outcome.err) == (5, True)


async def test_a_folder_is_no_report(cli, tmp_path):
    assert "is not a report" in (await cli("simulate", tmp_path)).err


@pytest.mark.real_time
async def test_a_simulated_monitor_takes_orders(capsys):
    stdin, (reader, writer) = os.dup(0), os.pipe()
    os.write(writer, b"5 set mute on\nget mute\nsignal off\n1 mains off\n")
    os.write(writer, b"fly\n9 mains on\n")
    # At first its input fails, as a terminal does for a job in the background.
    terminal, other_end = os.openpty()
    os.close(other_end)
    os.dup2(terminal, 0)
    task = asyncio.create_task(run(["simulate", "hm_20t07", "--bus", "1,5", "--quiet"]))
    await asyncio.sleep(0.3)
    os.dup2(reader, 0)
    out = err = ""
    while err.count("\n") < 2 and not task.done():
        await asyncio.sleep(0.02)
        more = capsys.readouterr()
        out, err = out + more.out, err + more.err
    os.dup2(stdin, 0)
    for descriptor in (stdin, reader, writer, terminal):
        os.close(descriptor)
    signal.raise_signal(signal.SIGTERM)
    assert await task == 0
    assert out.splitlines()[2:] == ["off, on", "Done: signal off", "Done: mains off"]
    assert ("You can type" in err, "no unit at 9" in err) == (True, True)


async def test_the_quirks_are_listed(cli):
    with suppress(SystemExit):
        await run(["simulate", "--quirks"])
    assert "--backlight-top" in (await cli("ports")).out
