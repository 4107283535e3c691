"""`digital-view install`."""

import asyncio
from hashlib import sha256
import json
import shutil
import subprocess
import sys

import pytest

from tests.support.docs import ROOT

INTEGRATION = "custom_components/digital_view"
BLUEPRINTS = "blueprints/automation/digital_view"


def files(folder):
    return {
        str(path.relative_to(folder)): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }


@pytest.fixture
def config(tmp_path):
    (tmp_path / "configuration.yaml").touch()
    return tmp_path


async def test_a_first_install(cli, config):
    assert "Restart Home Assistant" in (await cli("install", config)).out
    assert files(config / INTEGRATION) == files(ROOT / INTEGRATION)
    assert files(ROOT / BLUEPRINTS).items() <= files(config / BLUEPRINTS).items()


async def test_an_upgrade_is_clean_and_keeps_what_the_user_edited(cli, config):
    await cli("install", config)
    (config / INTEGRATION / "dropped.py").touch()
    (config / "custom_components/other").mkdir()
    folder = config / BLUEPRINTS
    (folder / "night_dimming.yaml").write_text("mine")
    (folder / "voice_commands.yaml").write_text("older")
    record = json.loads((folder / ".installed.json").read_text())
    record["voice_commands.yaml"] = sha256(b"older").hexdigest()
    (folder / ".installed.json").write_text(json.dumps(record))

    assert (await cli("install", config, "--json")).json["blueprints"] == {
        "backlight_when_needed.yaml": "unchanged",
        "input_failover.yaml": "unchanged",
        "night_dimming.yaml": "kept",
        "voice_commands.yaml": "updated",
        "wall_button.yaml": "unchanged",
    }
    assert (folder / "night_dimming.yaml").read_text() == "mine"
    assert files(config / INTEGRATION) == files(ROOT / INTEGRATION)
    left = {path.name for path in (config / "custom_components").iterdir()}
    assert left == {"digital_view", "other"}


@pytest.mark.parametrize("left_out", [(), (".installed.json",)])
async def test_the_first_releases_blueprints_are_upgraded(cli, config, left_out):
    released = ROOT / "tests/stored/blueprints-installed-1"
    ignore = shutil.ignore_patterns(*left_out)
    shutil.copytree(released, config / BLUEPRINTS, ignore=ignore)
    (config / BLUEPRINTS / "night_dimming.yaml").unlink()
    assert (await cli("install", config, "--json")).json["blueprints"] == {
        "backlight_when_needed.yaml": "updated",
        "input_failover.yaml": "added",
        "night_dimming.yaml": "added",
        "voice_commands.yaml": "updated",
        "wall_button.yaml": "added",
    }
    assert files(ROOT / BLUEPRINTS).items() <= files(config / BLUEPRINTS).items()
    assert not (config / ".storage").exists()


@pytest.mark.soak
async def test_the_copy_in_a_configuration_can_install_too(cli, config):
    await cli("install", config)
    (config / BLUEPRINTS / "night_dimming.yaml").unlink()
    (config / BLUEPRINTS / "voice_commands.yaml").write_text("mine")
    library = INTEGRATION.replace("/", ".") + ".digitalview"
    command = [sys.executable, "-B", "-m", library, "install", ".", "--json"]
    out = await asyncio.to_thread(subprocess.check_output, command, cwd=config)
    assert json.loads(out)["blueprints"] == {
        "backlight_when_needed.yaml": "unchanged",
        "input_failover.yaml": "unchanged",
        "night_dimming.yaml": "added",
        "voice_commands.yaml": "kept",
        "wall_button.yaml": "unchanged",
    }
    assert files(config / INTEGRATION) == files(ROOT / INTEGRATION)


async def test_blueprints_that_cannot_be_written(cli, config):
    (config / "blueprints").touch()
    outcome = await cli("install", config, "--blueprints-only")
    assert (outcome.code, "Not a directory" in outcome.err) == (5, True)


async def test_blueprints_only(cli, config):
    await cli("install", config, "--blueprints-only")
    assert (config / BLUEPRINTS / "night_dimming.yaml").exists()
    assert not (config / "custom_components").exists()


async def test_what_is_no_configuration_is_refused(cli, tmp_path):
    for folder, message in (
        (tmp_path, "no configuration.yaml"),
        (tmp_path / "x", "not a folder"),
    ):
        outcome = await cli("install", folder)
        assert (outcome.code, message in outcome.err) == (5, True)
    assert not files(tmp_path)


async def test_a_linked_checkout_is_left_alone(cli, config):
    (config / "checkout").mkdir()
    (config / "custom_components").mkdir()
    (config / INTEGRATION).symlink_to(config / "checkout")
    assert "is a link" in (await cli("install", config)).err
    assert not files(config / "checkout")


async def test_a_folder_that_cannot_be_made(cli, config):
    (config / "custom_components").touch()
    outcome = await cli("install", config)
    assert (outcome.code, "Not a directory" in outcome.err) == (5, True)
