"""`digital-view save` and `restore`."""

import asyncio
from contextlib import AsyncExitStack
import errno
import os
import random
from unittest.mock import patch

import pytest

from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Monitor,
    Quirks,
    Silence,
    serve_pty,
)
from tests.support.docs import ROOT
from tests.support.presets import RISKY, saved_names, scramble, shown, written

SAMPLE = ROOT / "tests/stored/settings-1.txt"
SP = "sp_1920_dual_hdmi"
IN_SAMPLE = {
    "input": "H2",
    "color_temperature": "0",
    "red_level": 201,
    "contrast": 61,
    "scaling_mode": "A",
    "backlight_fine": 1001,
    "volume": 30,
    "mute": "0",
}


@pytest.fixture
async def port(clock):
    async with await serve_pty(Monitor(SP)) as port:
        yield port


@pytest.fixture
def file(tmp_path):
    return tmp_path / "bridge.txt"


def has_sample(monitor):
    return {name: monitor[name] for name in IN_SAMPLE} == IN_SAMPLE


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_every_step_comes_back_through_the_file(cli, port, file, model):
    port.device = monitor = Monitor(model)
    names = [*saved_names(monitor)]
    names += [n for n in RISKY & monitor.settings.keys() if monitor.settings[n].code]
    chosen = ["--model", model] if model == "dvs_1600" else []
    chance = random.Random(model)
    for _ in range(3):
        scramble(monitor, chance, sorted(names))
        wanted = shown(monitor, names)
        file.unlink(missing_ok=True)  # Another input has other settings.
        assert (await cli("save", port.url, file, *chosen)).code == 0
        scramble(monitor, chance, sorted(names))
        assert (await cli("restore", port.url, file, "--all", *chosen)).code == 0
        assert shown(monitor, names) == wanted


async def test_version_1_of_the_file_leaves_the_risky_alone(cli, port):
    outcome = await cli("restore", port.url, SAMPLE)
    assert has_sample(port.device)
    assert RISKY.isdisjoint(written(port.device))
    assert "without --all: backlight_drive, pwm_frequency" in outcome.out
    port.device.heard.clear()
    await cli("restore", port.url, SAMPLE, "--all")
    assert written(port.device) == ["backlight_drive", "pwm_frequency"]


async def test_another_model_never_gets_the_risky(cli, port):
    port.device = monitor = Monitor("cpx2_173")
    (done,) = (await cli("restore", port.url, SAMPLE, "--all", "--json")).json["ports"]
    assert {"backlight_drive", "pwm_frequency", "input"} <= set(done["skipped"])
    assert RISKY.isdisjoint(written(monitor))
    assert (monitor["contrast"], monitor["volume"], monitor["backlight"]) == (
        150,
        9,
        62,
    )


async def test_it_never_wakes_a_monitor(cli, port):
    port.device["power"] = "0"
    assert (await cli("restore", port.url, SAMPLE, "--all")).code == 0
    assert (has_sample(port.device), port.device["power"]) == (True, "0")


async def test_a_dry_run_names_what_would_change(cli, port):
    port.device["volume"] = 30
    outcome = await cli("restore", port.url, SAMPLE, "--dry-run", "--all")
    assert not port.device.writes
    named = set(outcome.out.partition("would change ")[2].strip(".\n").split(", "))
    assert {"input", "red_level", "backlight", "mute", "pwm_frequency"} <= named
    assert "volume" not in named


async def test_several_ports_side_by_side(cli, clock):
    devices = [Monitor(SP), Silence(), Monitor(SP, quirks=Quirks(echo_only_sets=True))]
    async with AsyncExitStack() as stack:
        ports = [await stack.enter_async_context(await serve_pty(d)) for d in devices]
        urls = [port.url for port in ports]
        began = clock.now
        outcome = await cli("restore", *urls, urls[0], SAMPLE)
        assert (outcome.code, clock.now - began < 10) == (4, True)
        assert f"{urls[1]}: FAILED. Nothing answered" in outcome.out
        assert (has_sample(devices[0]), has_sample(devices[2])) == (True, True)
        again = (await cli("restore", *urls, SAMPLE, "--json")).json["ports"]
        assert (again[0]["changed"], again[1]["error"]["reason"]) == ([], "line_silent")
        assert (await cli("restore", *urls * 22, SAMPLE)).code == 2


async def test_a_write_that_fails_is_named(cli, port):
    await cli("probe", port.url)
    port.device.refuses.add("contrast")
    outcome = await cli("restore", port.url, SAMPLE)
    assert (outcome.code, port.device["volume"]) == (1, 30)
    assert "not restored: contrast." in outcome.err


@pytest.mark.parametrize("before", [None, "The last one"])
@pytest.mark.parametrize("command", [["save"], ["report", "--output"]], ids=str)
async def test_a_full_disk_leaves_the_folder_as_it_was(
    cli, port, file, command, before
):
    if before:
        file.write_text(before)
    with patch("os.fsync", side_effect=OSError(errno.ENOSPC, "No space left")):
        outcome = await cli(command[0], port.url, *command[1:], file, "--force")
    assert (outcome.code, f"{file}: No space left." in outcome.err) == (5, True)
    left = [one.read_text() for one in file.parent.iterdir()]
    assert left == ([before] if before else [])


async def test_saving_again_keeps_a_link_a_mode_and_a_pipe(cli, port, file):
    link, pipe = file.with_name("link"), file.with_name("pipe")
    file.touch(0o600)
    link.symlink_to(file)
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    for place in (link, pipe):
        assert (await cli("save", port.url, place, "--force")).code == 0
    assert os.read(reader, 9999) == file.read_bytes() != b""
    os.close(reader)
    assert (link.is_symlink(), file.stat().st_mode & 0o777) == (True, 0o600)


async def test_a_file_that_appears_meanwhile_is_kept(cli, port, file):
    asyncio.get_running_loop().call_later(1, file.write_text, "Another's")
    assert (await cli("save", port.url, file)).code == 5
    assert file.read_text() == "Another's"


async def test_save_keeps_a_file_that_exists(cli, port, file):
    file.write_text("mine")
    assert ((await cli("save", port.url, file)).code, file.read_text()) == (5, "mine")
    assert not port.bytes_in


AS_EDITORS_SAVE = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: f"# Brücke\x85 20°\n{text}".encode("latin-1"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "dos": lambda text: f"{text}\x1a".encode(),
    "upper case": lambda text: text.upper().encode(),
    "empty lines": lambda text: f"\n\n{text}".replace("\n", " \t\n\n  ").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "colons": lambda text: text.replace(" = ", ":").encode(),
    "decimal commas": lambda text: text.replace(".", ",").replace("%", " %").encode(),
    "sorted": lambda text: "\n".join(sorted(text.splitlines())).encode(),
    "labels": lambda text: (
        text.replace("scaling_mode = 16_9", "Scaling mode = \u201c16:9\u201d # wide")
        .replace("hdmi_2", "HDMI 2")
        .replace("mute = on", "Mute = Yes")
        .encode()
    ),
}


@pytest.mark.parametrize("form", AS_EDITORS_SAVE)
async def test_the_file_as_editors_save_it(cli, port, file, form):
    file.write_bytes(AS_EDITORS_SAVE[form](SAMPLE.read_text()))
    assert (await cli("restore", port.url, file)).code == 0
    assert has_sample(port.device)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("contrast = 61%", "contrast = 161%", "from 0% to 100%"),
        ("contrast = 61%", "contrast = +5", "without a sign"),
        ("contrast = 61%", "contrast 61%", "a name, an = and a value"),
        ("contrast = 61%", "contrst = 61%", "Did you mean contrast?"),
        ("contrast = 61%", "power = off", "power is never restored"),
        ("contrast = 61%", "gamma = 2.2", "does not have gamma"),
        ("mute = on", "Volume = 1", "volume is in line"),
        ("mute = on", "mute = maybe", "one of: on, off"),
        ("backlight = 24.44%", "backlight = 0%", "above 0%"),
        ("pwm_frequency = 200", "pwm_frequency = 210", "one of: 100, 120"),
        ("pwm_frequency = 200", "pwm_frequency = 200%", "whole number"),
        ("input = hdmi_2", "input = \x1b[2J", "one of: vga_1"),
        ("version = 1", "version = 4\nsparkle: on", "Upgrade"),
        (f"model = {SP}", "model = mine", "one of: cpx2_173"),
        ("format = digital-view-settings", "format = ini", "format is not"),
    ],
)
async def test_a_mistake_is_named_by_its_line(cli, port, file, old, new, cause):
    text = SAMPLE.read_text()
    file.write_text(text.replace(old, new), newline="\r\n")
    outcome = await cli("restore", port.url, file)
    assert (outcome.code, port.bytes_in) == (5, 0)
    assert f"line {text.splitlines().index(old) + 1}: " in outcome.err
    assert cause in outcome.err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda text: "", "is empty"),
        (lambda text: text[: text.index("61%") + 1], "cut short"),
        (lambda text: text + "#" * 2**16, "the limit is 64 KiB"),
        (lambda text: '{"format": "digital-view-report"}', "line 1: The format"),
        (lambda text: "{\\rtf1\\ansi\n" + text.replace("format", "\\f0 "), "no line"),
        (lambda text: text.partition("\n\n")[0] + "\nend", "holds no setting"),
    ],
)
async def test_a_file_that_is_none(cli, port, file, content, cause):
    file.write_text(content(SAMPLE.read_text()))
    outcome = await cli("restore", port.url, file)
    assert (outcome.code, port.bytes_in, cause in outcome.err) == (5, 0, True)
