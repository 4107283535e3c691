"""The guided check, in the library and on the command line."""

import asyncio
import json
import os
from pathlib import Path
import signal
import sys

import pytest

from custom_components.digital_view.digitalview import NoReplyError, bundle, connect
from custom_components.digital_view.digitalview.check import (
    CHECK_STEPS,
    QUESTIONS,
    Reply,
    check_monitor,
)
from custom_components.digital_view.digitalview.cli.replay import replay
from custom_components.digital_view.digitalview.cli.simulate import _QUIRKS
from custom_components.digital_view.digitalview.internal import report_file
from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Monitor,
    Quirks,
    serve_pty,
)
from tests.support.boards import newer_board
from tests.support.check import Owner, shown
from tests.support.docs import ROOT

SP, CLASSIC = "sp_1920_dual_hdmi", "generic_classic"
ODD = {
    "backlight_top": 0x50,
    "backlight_floor": 0x0A,
    "coarse_steps": 5,
    "standby": "silent",
}


async def checked(owner, steps=CHECK_STEPS):
    async with await serve_pty(owner.monitor) as port, connect(port.url) as display:
        return await check_monitor(display, owner, steps)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_a_sound_monitor_fails_no_step_and_is_left_as_it_was(model):
    monitor = Monitor(model)
    async with await serve_pty(monitor) as port, connect(port.url) as display:
        await display.set("backlight", 60)
        before, start = shown(monitor), asyncio.get_running_loop().time()
        result = await check_monitor(display, Owner(monitor))
        assert asyncio.get_running_loop().time() - start < 300
        await asyncio.sleep(30)
        assert shown(monitor) == before
    assert "not_working" not in result.verdicts.values()
    assert result.verdicts["dims"] == result.verdicts["mains"] == "confirmed"
    risky = {"factory_reset", "load_user_defaults", "auto_calibration", "auto_setup"}
    assert risky.isdisjoint(one.name for one in monitor.writes)


@pytest.mark.parametrize(
    ("drive", "invert", "notes"),
    [(1, 0, ["cured_drive"]), (0, 1, ["cured_invert"]), (1, 1, None)],
)
async def test_a_cure_that_is_confirmed_stays(drive, invert, notes):
    monitor = Monitor(SP)
    names = ("backlight_drive", "backlight_invert")
    before = [monitor[name] for name in names]

    def changed(monitor):
        return [monitor[name] != old for name, old in zip(names, before, strict=True)]

    def wired(monitor):
        driven, inverted = changed(monitor)
        return (driven == drive) * (1 if inverted == invert else -1)

    result = await checked(Owner(monitor, wired=wired), ["dims"])
    assert changed(monitor) == [drive, invert]
    assert result.notes == (notes or ["cured_drive", "cured_invert"])


@pytest.mark.parametrize("model", [SP, "avp_1600"])
async def test_a_missing_jumper_is_named_and_no_trial_stays(model):
    before = shown(monitor := Monitor(model))
    result = await checked(Owner(monitor, wired=lambda _: 0), ["dims", "lowest"])
    assert (result.verdicts["dims"], result.notes) == ("not_working", ["fault_jumper"])
    assert (result.verdicts["lowest"], shown(monitor)) == ("skipped", before)


async def test_every_step_can_be_skipped():
    before = shown(monitor := Monitor(CLASSIC))
    result = await checked(Owner(monitor, **dict.fromkeys(QUESTIONS, "skip")))
    assert ({*result.verdicts.values()}, shown(monitor)) == ({"skipped"}, before)


async def test_the_owners_word_alone_proves_no_cut():
    owner = Owner(Monitor(SP), mains="go_on", no_cut="skip")
    assert (await checked(owner, ["mains"])).verdicts["mains"] == "skipped"
    assert owner.asked == ["mains", "no_cut"]


@pytest.mark.parametrize("ending", ["cancel", "cut", "crash"])
@pytest.mark.parametrize(
    "at", ["dims", "drive", "readable", "red", "sound", "input", "mains"]
)
@pytest.mark.sampled(8)
async def test_every_trial_is_undone(tmp_path, at, ending):
    monitor, state = Monitor(SP), tmp_path / "state.json"
    monitor["backlight"], monitor["green_level"] = 80, 99
    before, reached = shown(monitor), asyncio.Event()
    owner = Owner(monitor, wired=lambda _: at != "drive")

    async def ask(question):
        if question.key == at and question.subject != "hdmi_1":
            reached.set()
            await asyncio.Event().wait()
        return await owner(question)

    async with await serve_pty(monitor) as port:
        async with connect(port.url, state=state) as display:
            steps = CHECK_STEPS if at == "mains" else CHECK_STEPS[:-2]
            task = asyncio.create_task(check_monitor(display, ask, steps))
            await reached.wait()
            assert shown(monitor) != before
            on_disk = state.read_bytes()
            if ending != "cancel":
                monitor.cut_mains()
                await asyncio.sleep(20)
            task.cancel()
            await asyncio.wait([task])
            if ending == "cut":
                monitor.restore_mains()
            await asyncio.sleep(60)
        if ending == "crash":
            monitor.restore_mains()
            state.write_bytes(on_disk)
            async with connect(port.url, state=state):
                await asyncio.sleep(60)
    assert shown(monitor) == before


VALUES = {
    "without": frozenset({"mute"}),
    "board_number": "49999",
    "maker": "ABC",
    "type": "XY1",
    "missed_cb": 1,
    "input_status_width": 8,
    "backlight_floor": 0x0A,
    "backlight_top": 0x50,
    "coarse_steps": 5,
    "standby": "power_only",
    "warm_up": 2.0,
    "reply_delay": 0.1,
    "delay_every": 3,
    "reply_pause": 0.02,
    "trailer": b"\r\n",
    "deaf_after_reply": 0.02,
    "dozes_after": 2.0,
    "mcc_silence": "nak",
    "reply_address": 3,
}
IN_ENVELOPE = {"no_mcc", "maker", "type", "mcc_silence", "reply_address"}


@pytest.mark.parametrize("quirk", ["odd", "odd clamps", *_QUIRKS])
@pytest.mark.sampled(4)
async def test_a_replayed_report_is_checked_with_the_same_result(quirk):
    quirks = {quirk: VALUES.get(quirk, True)}
    if quirk.startswith("odd"):
        quirks = {**ODD, "clamps": quirk != "odd"}
    model = "hm_20t07" if quirk in IN_ENVELOPE else SP
    owner = Owner(Monitor(model, quirks=Quirks(**quirks)))
    said = {}

    async def noted(question):
        said[question] = await owner(question)
        return said[question]

    async with await serve_pty(owner.monitor) as port, connect(port.url) as display:
        first = await check_monitor(display, noted)
        report = json.loads(
            await report_file(display, note="", progress=lambda _: None)
        )
    device = replay(report)

    async def again(question):
        if question.key == "mains":
            device.cut_mains()
            await asyncio.sleep(5)
            device.restore_mains()
        return said.get(question, Reply("skip"))

    async with await serve_pty(device) as port, connect(port.url) as display:
        second = await check_monitor(display, again)
    assert second.found._asdict() == first.found._asdict()
    if quirk.startswith("odd"):
        assert first.found.standby == "silent"
        differences = {one["name"] for one in report["monitors"][0]["differences"]}
        assert len(differences) >= 2


async def test_a_report_has_what_did_not_work():
    monitor = Monitor(SP)
    owner = Owner(monitor, wired=lambda _: 0, sound="no")
    async with await serve_pty(monitor) as port, connect(port.url) as display:
        await check_monitor(display, owner, ["dims", "sound"])
        report = json.loads(
            await report_file(display, note="", progress=lambda _: None)
        )
    found = json.dumps(report["monitors"][0]["differences"])
    assert "for its jumper" in found
    assert "did not work in the owner's check" in found


@pytest.mark.parametrize(
    ("step", "said"), [("lowest", {"readable": "no"}), ("input", {"input": "hide"})]
)
async def test_answers_that_leave_nothing_change_nothing(step, said):
    result = await checked(Owner(Monitor(SP), **said), [step])
    assert (result.verdicts[step], result.options) == ("not_working", {})
    assert result.found.lowest is None


async def test_a_step_that_the_monitor_refuses_is_not_working():
    monitor = Monitor(SP)
    monitor.quirks = Quirks(backlight_floor=0x64, backlight_top=0x64)
    result = await checked(Owner(monitor), ["range", "sound"])
    assert [result.verdicts[one] for one in ("range", "sound")] == [
        "not_working",
        "confirmed",
    ]
    assert (monitor.light, monitor.audio_on) == (1, True)


async def test_a_monitor_that_never_returns_from_its_cut():
    owner = Owner(monitor := Monitor(SP))

    async def pull_the_plug(_):
        monitor.cut_mains()
        return Reply("go_on")

    async with await serve_pty(owner.monitor) as port, connect(port.url) as display:
        with pytest.raises(NoReplyError):
            await check_monitor(display, pull_the_plug, ["mains"])
        monitor.restore_mains()
        await asyncio.sleep(30)
        assert (monitor.light, monitor["volume"]) == (1, 50)
        assert not display.profile.is_checked


@pytest.fixture
def keyboard():
    """Give what types some lines into the standard input, and then ends it."""
    own = os.dup(0)

    def type_in(text):
        reading, writing = os.pipe()
        os.write(writing, text.encode())
        os.dup2(reading, 0)
        os.close(reading)
        os.close(writing)

    yield type_in
    os.dup2(own, 0)
    os.close(own)


@pytest.mark.soak
@pytest.mark.real_time
async def test_the_commands_answers_and_table(cli, keyboard):
    before = shown(monitor := newer_board())
    others = ",".join({*CHECK_STEPS} - {"sound", "model", "range"})
    async with await serve_pty(monitor) as port:
        keyboard("skip\n")
        ended = await cli("check", port.url, "--skip", others)
        assert (ended.code, shown(monitor)) == (2, before)
        keyboard("Go on\nwhat\n n \n1\n")
        done = await cli("check", port.url, "--skip", others, "--json")
        steps = [done.json["steps"][one] for one in ("range", "sound", "model")]
        assert (done.code, steps) == (1, ["confirmed", "not_working", "confirmed"])
        assert "?" not in (await cli("probe", port.url)).out
        assert (await cli("check", port.url, "--skip", "smell")).code == 2
        assert (await cli("check", f"{port.url},/dev/ttyNONE0")).code == 2


@pytest.mark.parametrize(
    ("manifest", "origin", "address"),
    [
        ({"issue_tracker": "https://example.org/i"}, {}, "https://example.org/i"),
        (
            {},
            {"url": "https://me:key@example.org/r.git", "vcs_info": {}},
            "https://example.org/r",
        ),
        ({}, {"url": "file:///a.whl"}, None),
    ],
)
def test_where_a_report_goes(tmp_path, monkeypatch, manifest, origin, address):
    monkeypatch.setattr(bundle, "LIBRARY", tmp_path / "digitalview")
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    (record := tmp_path / "digitalview-1.dist-info").mkdir()
    (record / "direct_url.json").write_text(json.dumps(origin))
    assert bundle.report_address() == address


async def start(*arguments):
    """Start the command line as a process of its own."""
    pipe = asyncio.subprocess.PIPE
    return await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "digitalview", *arguments),
        cwd=ROOT,
        env={**os.environ, "PYTHONPATH": os.environ["XDG_STATE_HOME"]},
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
    )


@pytest.fixture
def installed(_own_cache):
    """Make the library importable under its own name."""
    (folder := Path(os.environ["XDG_STATE_HOME"])).mkdir()
    library = ROOT / "custom_components/digital_view/digitalview"
    (folder / "digitalview").symlink_to(library)


@pytest.mark.soak
@pytest.mark.real_time
@pytest.mark.timeout(120)
@pytest.mark.usefixtures("installed")
async def test_in_a_terminal(cli):
    monitor = Monitor(SP, quirks=Quirks(board_number="49999"))
    before = shown(monitor)
    others = ",".join({*CHECK_STEPS} - {"red", "model"})
    async with await serve_pty(monitor) as port:
        assert "?" in (await cli("probe", port.url)).out
        for ending in (signal.SIGINT, signal.SIGKILL):
            process = await start("check", port.url, "--skip", others)
            await process.stderr.readuntil(b"\n> ")
            assert shown(monitor) != before
            process.send_signal(ending)
            await process.communicate()
            if ending == signal.SIGKILL:
                assert (await cli("get", port.url, "volume")).code == 0
            assert shown(monitor) == before
        process = await start("check", port.url, "--skip", others)
        out, _ = await process.communicate(b"what\n Y \n1\n")
        assert (process.returncode, out.count(b"Confirmed")) == (0, 2)
        for command in ("probe", "status"):
            assert "?" not in (await cli(command, port.url)).out
