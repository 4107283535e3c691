"""Real files: from a newer release, unreadable, and on a disk that is full."""

import asyncio
from contextlib import contextmanager
import errno
import json
import os
from pathlib import Path
from unittest.mock import patch

import pytest

from custom_components.digital_view.digitalview import CommandError
from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Quirks
from custom_components.digital_view.storage.file import sound_start
from homeassistant.exceptions import HomeAssistantError
from tests.support.home import LIGHT, NIGHT_VISION, PLAYER, PRESET, VOLUME
from tests.support.presets import call

RESET = "button.chart_display_factory_reset"


@pytest.fixture
def hass_storage():
    """Replace the plugin's fixture, which keeps all stores off the disk."""


@pytest.fixture
def hass_config_dir(tmp_path):
    return str(tmp_path)


@pytest.fixture
async def monitor(home, all_entities):
    home.expected_warnings += ["Error writing", "Saving file failed", "is damaged"]
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.set(VOLUME, 41)
    await call(home, "save", "Day")
    monitor.heard.clear()
    return monitor


def file_of(home, suffix):
    name = f"digital_view.{home.entry.entry_id}{suffix}"
    return Path(home.hass.config.path(".storage", name))


def kept(path):
    return [one.read_bytes() for one in path.parent.glob(f"{path.name}.kept-*")]


async def restart_with(home, suffix, change):
    """Edit a file while Home Assistant is down, and return it with its new bytes."""
    path, written = file_of(home, suffix), []

    def edit():
        content = json.loads(path.read_bytes())
        written.append(change(content) or json.dumps(content).encode())
        path.write_bytes(written[0])

    await home.restart(edit)
    return path, written[0]


@contextmanager
def disk_that_says(code):
    # No file mode keeps root out, so the fault is played at the system call.
    real_open = os.open

    def refuse_new_files(path, flags, *args, **kwargs):
        if flags & os.O_CREAT:
            raise OSError(code, os.strerror(code))
        return real_open(path, flags, *args, **kwargs)

    with patch("os.open", refuse_new_files):
        yield


async def use_both_files(home):
    await call(home, "save", "Night")
    await home.call("light.turn_on", LIGHT, effect="night_vision")


UNUSABLE = {
    "newer": (lambda file: file.update(version=2), "store_newer"),
    "no_version": (lambda file: file.update(version="x"), "store_unreadable"),
    "no_data": (lambda file: file.update(data=[1]), "store_unreadable"),
    "no_store": (lambda _: b'{"presets": 1}', "store_unreadable"),
    "null_data": (lambda file: file.update(data=None), "store_unreadable"),
    "no_fields": (lambda _: b"{}", "store_unreadable"),
    "blank": (lambda _: b"\n", "store_unreadable"),
    "zeros": (lambda _: bytes(512), "store_unreadable"),
    "only_a_head": (lambda file: json.dumps(file).encode()[:60], "store_unreadable"),
    "newer_and_cut": (
        lambda file: json.dumps(file | {"version": 2}).encode()[:-3],
        "store_newer",
    ),
    "a_list": (lambda _: b"[1]", "store_unreadable"),
}


@pytest.mark.parametrize("suffix", ["", ".presets"])
@pytest.mark.parametrize("kind", UNUSABLE)
@pytest.mark.sampled(3)
async def test_a_file_that_cannot_be_used_is_left_as_it_is(home, monitor, kind, suffix):
    change, repair = UNUSABLE[kind]
    path, content = await restart_with(home, suffix, change)
    with pytest.raises(HomeAssistantError, match="could not save"):
        await use_both_files(home)
    await home.set(VOLUME, 20)
    await asyncio.sleep(60)
    await home.restart()
    assert (path.read_bytes(), home.repairs) == (content, [repair])
    assert [write.name for write in monitor.writes] == ["volume"]

    await home.repair()
    await use_both_files(home)
    assert (kept(path), home.repairs, monitor["green_level"]) == ([content], [], 0)


async def test_the_newer_release_finds_its_presets_again(home, monitor):
    await restart_with(home, ".presets", lambda file: file.update(version=2))
    assert home.attribute(PRESET, "options") == []
    await home.call("light.turn_on", LIGHT, effect="night_vision")  # The other file.
    await restart_with(home, ".presets", lambda file: file.update(version=1))
    assert (home.attribute(PRESET, "options"), home.repairs) == (["Day"], [])


async def test_a_file_that_cannot_be_moved_either(home, monitor):
    path, content = await restart_with(home, "", lambda file: file.update(version=2))
    with patch("os.rename", side_effect=OSError(errno.EROFS, "Read-only")):
        assert (await home.repair())["errors"] == {"base": "not_moved"}
    assert (path.read_bytes(), home.repairs) == (content, ["store_newer"])


@pytest.mark.parametrize("suffix", ["", ".presets"])
async def test_a_newer_minor_version_keeps_its_own_fields(home, monitor, suffix):
    def record(file):
        return file["data"]["first"][0] if suffix else file["data"]["first"]

    def upgrade(file):
        file["minor_version"], record(file)["later"] = 99, [1]

    path, _ = await restart_with(home, suffix, upgrade)
    await use_both_files(home)
    await home.restart()
    file = json.loads(path.read_bytes())
    assert (file["minor_version"], record(file)["later"]) == (99, [1])
    assert (home.attribute(PRESET, "options"), home.repairs) == (["Day", "Night"], [])


async def test_what_looks_damaged_in_a_newer_minor_version_stays(home, monitor):
    def upgrade(file):
        file["minor_version"] = 99
        file["data"]["first"].append({"name": "Later", "values": [1]})

    path, content = await restart_with(home, ".presets", upgrade)
    await home.set(PRESET, "Day")
    await home.restart()
    assert (path.read_bytes(), home.repairs) == (content, ["store_newer"])


async def test_a_damaged_file_is_copied_before_it_is_mended(home, monitor):
    path, content = await restart_with(
        home, ".presets", lambda file: file["data"]["first"].append({"name": "Half"})
    )
    await home.restart()
    assert [json.loads(one)["data"] for one in kept(path)] == [
        json.loads(content)["data"]
    ]
    assert (home.attribute(PRESET, "options"), home.repairs) == (
        ["Day"],
        ["store_damaged"],
    )
    await home.repair()
    assert home.repairs == []


async def restart_with_bytes(home, suffix, change):
    path = file_of(home, suffix)
    return await restart_with(home, suffix, lambda _: change(path.read_bytes()))


def colors(monitor):
    return [monitor[f"{color}_level"] for color in ("red", "green", "blue")]


@pytest.fixture
async def red(home, monitor):
    monitor["red_level"], monitor["green_level"], monitor["blue_level"] = 200, 150, 100
    await home.set(NIGHT_VISION, "on")
    return monitor


@pytest.mark.parametrize("suffix", ["", ".presets"])
@pytest.mark.parametrize(
    "change",
    [
        lambda content: content[:-3],
        lambda content: content[:-7] + bytes(7),
        lambda content: content + b"\xff}",
    ],
    ids=["cut", "zeroed", "longer"],
)
@pytest.mark.sampled(3)
async def test_a_file_with_a_broken_end_loses_nothing(home, red, change, suffix):
    path, content = await restart_with_bytes(home, suffix, change)
    await home.restart()
    await home.set(NIGHT_VISION, "off")
    assert (colors(red), home.attribute(PRESET, "options")) == (
        [200, 150, 100],
        ["Day"],
    )
    assert (kept(path), home.repairs) == ([content], ["store_damaged"])


async def test_nor_on_a_disk_that_cannot_take_its_copy(home, red):
    await home.restart()
    with disk_that_says(errno.EROFS):
        path, content = await restart_with_bytes(home, "", lambda whole: whole[:-3])
        await home.set(NIGHT_VISION, "off")
    assert (colors(red), home.repairs) == ([200, 150, 100], ["store_unreadable"])
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("cut_at", "repairs"),
    [
        (b'"blue_level"', ["store_damaged"]),
        (b'"data"', ["store_unreadable"]),
        (None, []),
    ],
)
async def test_day_colors_that_are_really_gone(hass, home, red, cut_at, repairs):
    if cut_at:
        await restart_with_bytes(home, "", lambda whole: whole[: whole.index(cut_at)])
    else:
        await home.restart(file_of(home, "").unlink)
    await home.set(NIGHT_VISION, "off")
    await home.restart()
    assert (colors(red), sorted(home.repairs)) == (
        [200] * 3,
        ["day_colors_lost", *repairs],
    )
    if repairs:
        await hass.config_entries.async_remove(home.entry.entry_id)
    else:
        await home.repair()
    assert home.repairs == []


@pytest.mark.parametrize("indent", [None, 2])
def test_a_cut_anywhere_gives_only_whole_fields_and_presets(indent):
    memory = {"level": 0.125, "day_colors": {"user": {"red": 200, "green": 150}}}
    presets = [{"name": f'\u00e9 "{n}" ,}}]\\', "values": {"a": 10}} for n in (1, 2)]
    whole = {"version": 1, "data": {"first": memory | {"red": True}, "1": presets}}
    content = json.dumps(whole, indent=indent, ensure_ascii=False).encode()
    counts = []
    for end in range(len(content) + 1):
        data = (sound_start(content[:end]) or {}).get("data", {})
        fields, found = data.get("first", {}), data.get("1", [])
        assert fields.items() <= whole["data"]["first"].items()
        assert found == presets[: len(found)]
        counts.append(len(fields) + len(found))
    assert (counts == sorted(counts), set(counts)) == (True, set(range(6)))


@pytest.mark.parametrize(
    "content", [b"[" * 1_000_000, b'{"data": ' + b"9" * 5000], ids=["deep", "long"]
)
def test_what_no_parser_can_follow_has_no_sound_start(content):
    assert sound_start(content) is None


async def test_without_room_for_the_copy_it_is_not_mended(home, monitor):
    await home.restart()
    with disk_that_says(errno.ENOSPC):
        path, content = await restart_with(
            home, ".presets", lambda file: file["data"]["first"].append(7)
        )
    assert (path.read_bytes(), home.repairs) == (content, ["store_unreadable"])
    assert home.attribute(PRESET, "options") == ["Day"]


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
@pytest.mark.parametrize(
    "act",
    [
        lambda home: call(home, "save", "Night"),
        lambda home: call(home, "delete", "Day"),
        lambda home: home.call("button.press", RESET),
        lambda home: home.call(
            "light.turn_on", LIGHT, effect="night_vision", brightness=9
        ),
    ],
    ids=["save", "delete", "reset", "night_vision"],
)
@pytest.mark.sampled(3)
async def test_what_cannot_be_saved_fails_and_changes_nothing(home, monitor, act, code):
    with disk_that_says(code):
        with pytest.raises(HomeAssistantError, match="full or read-only"):
            await act(home)
        await asyncio.sleep(20)
    assert (monitor.writes, home.repairs) == ([], ["store_not_written"])
    for _ in range(2):
        assert home.attribute(PRESET, "options") == ["Day"]
        assert home.attribute(LIGHT, "effect") == "off"
        await home.restart()
    await act(home)
    assert home.repairs == []


async def test_night_vision_that_would_wait_for_a_silent_board(home):
    home.expected_warnings += ["Error writing", "Saving file failed"]
    await home.install(Monitor("sp_1920_dual_hdmi", quirks=Quirks(standby="silent")))
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(20)
    vision = home.entry.runtime_data.coordinators[0].display.night_vision
    with disk_that_says(errno.ENOSPC), pytest.raises(CommandError, match="disk"):
        await vision.set(on=True)
    assert not vision.is_on


async def test_the_dialogs_say_so_too(home, monitor):
    await home.restart()
    before, other = home.entry.data, await home.serve(Monitor("avp_1600"))
    with disk_that_says(errno.ENOSPC):
        saved = await home.choose("save_preset", name="Night")
        deleted = await home.choose("delete_preset", name="Day")
        moved = await home.submit(await home.reconfigure(other.url), {})
    assert saved["errors"] == {"base": "not_stored"}
    assert (deleted["reason"], moved["reason"]) == ("not_stored", "not_stored")
    assert (home.entry.data, home.state(VOLUME)) == (before, "41")


async def test_a_unit_stays_if_it_cannot_be_forgotten(home):
    home.expected_warnings += ["Error writing", "Saving file failed"]
    await home.install(Bus(Monitor("hm_20t07", address=n) for n in (0, 1)))
    await call(home, "save", "Day", entity_id="all")
    with disk_that_says(errno.EROFS), pytest.raises(HomeAssistantError, match="disk"):
        await home.delete_device(home.devices[1])
    await home.settle()
    assert home.state("select.chart_display_1_preset") == "Day"
