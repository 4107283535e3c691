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
from homeassistant.exceptions import HomeAssistantError
from tests.support.home import LIGHT, PLAYER, PRESET, VOLUME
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
    "a_list": (lambda _: b"[1]", "store_unreadable"),
}


@pytest.mark.parametrize("suffix", ["", ".presets"])
@pytest.mark.parametrize("kind", UNUSABLE)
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
