"""A reset saves the owner's settings first, and saving them never saves a layer."""

import os
from pathlib import Path

import pytest

from custom_components.digital_view.digitalview import InvalidInputError, connect
from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    serve_pty,
    serve_tcp,
)


def backups():
    return sorted(Path(os.environ["XDG_STATE_HOME"]).rglob("*.txt"))


def adjusted(model, contrast, **more):
    monitor = Monitor(model, **more)
    monitor["contrast"] = contrast
    return monitor


def pressed(monitor, name):
    return [write.name for write in monitor.writes].count(name)


async def test_each_is_saved_and_the_folder_brings_all_back(cli):
    first, second = adjusted("avp_1600", 77), adjusted("sp_1920_dual_hdmi", 33)
    async with await serve_pty(first) as one, await serve_tcp(second) as two:
        ports = f"{one.url},{two.url}"
        outcome = await cli("press", ports, "factory_reset")
        assert (outcome.code, len(files := backups())) == (0, 2)
        assert all(str(file) in outcome.out for file in files)
        assert {first["contrast"], second["contrast"]}.isdisjoint({77, 33})
        await cli("press", ports, "factory_reset")
        assert len(backups()) == 4
        assert (await cli("restore", ports, files[0].parent, "--all")).code == 0
    assert (first["contrast"], second["contrast"]) == (77, 33)


async def test_one_that_cannot_be_read_is_not_reset(cli):
    bus = Bus(adjusted("hm_20t07", 77, address=n) for n in (1, 2))
    async with await serve_pty(bus) as port:
        await cli("probe", port.url)
        bus.monitors[0].refuses.add("contrast")
        outcome = await cli(
            "press",
            port.url,
            "menu",
            "load_user_defaults",
            "--address",
            "all",
            "--json",
        )
    failed, done = outcome.json["ports"]
    assert (outcome.code, "not reset" in failed["error"]["message"]) == (1, True)
    assert [Path(done["result"]["backup"]["file"])] == backups()
    assert bus.monitors[0].writes == []
    assert pressed(bus.monitors[1], "load_user_defaults") == 1


async def test_without_a_place_to_save_nothing_is_reset(cli, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", os.devnull)
    async with await serve_pty(monitor := Monitor("avp_1600")) as port:
        outcome = await cli("press", port.url, "factory_reset")
        assert (outcome.code, "Nothing was reset" in outcome.err) == (5, True)
        assert monitor.writes == []
        assert (await cli("press", port.url, "menu")).out == "Pressed menu.\n"


async def test_a_reset_without_an_acknowledge_still_says_where(cli):
    async with await serve_pty(monitor := Monitor("avp_1600")) as port:
        monitor.refuses.add("factory_reset")
        outcome = await cli("press", port.url, "factory_reset")
    (file,) = backups()
    assert (outcome.code, str(file) in outcome.err) == (1, True)


async def test_a_program_gets_the_picture_as_a_preset():
    monitor = adjusted("avp_1600", 77)
    async with await serve_pty(monitor) as port, connect(port.url) as display:
        await display.press("factory_reset")
        assert monitor["contrast"] != 77
        await display.presets.apply(display.presets.get("Before reset"))
    assert monitor["contrast"] == 77


@pytest.mark.parametrize("words", [("press", "save_user_defaults"), ("raw", "D7")])
async def test_a_red_that_another_program_has_left_is_not_saved(cli, words):
    async with await serve_pty(monitor := Monitor("hm_20t07")) as port:
        monitor["green_level"] = monitor["blue_level"] = 0
        outcome = await cli(words[0], port.url, words[1])
        assert (outcome.code, "night vision" in outcome.err) == (2, True)
        monitor["green_level"] = monitor["blue_level"] = 99
        assert (await cli(words[0], port.url, words[1])).code == 0
    assert pressed(monitor, "save_user_defaults") == 1


async def test_nor_does_a_program_save_its_own():
    monitor = Monitor("hm_20t07")
    async with await serve_pty(monitor) as port, connect(port.url) as display:
        await display.night_vision.set(on=True)
        with pytest.raises(InvalidInputError, match="night vision"):
            await display.press("save_user_defaults")
    assert pressed(monitor, "save_user_defaults") == 0
