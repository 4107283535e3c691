"""The integration brings its blueprints, through one start after another."""

import asyncio
from contextlib import asynccontextmanager
import errno
import json
import logging
import os
from pathlib import Path
import shutil
from unittest.mock import patch

import pytest
from pytest_homeassistant_custom_component.common import (
    async_capture_events,
    async_test_home_assistant,
)

from custom_components.digital_view.const import DOMAIN
from custom_components.digital_view.digitalview.blueprints import digest
from custom_components.digital_view.digitalview.install import install_blueprints
from homeassistant import loader
from homeassistant.components.automation import DATA_COMPONENT
from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.components.blueprint import BLUEPRINT_SCHEMA, Blueprint
from homeassistant.config import async_hass_config_yaml
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import CoreState
from homeassistant.helpers import frame
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump, load_yaml_dict
from tests.support.docs import ROOT
from tests.support.upgrades import removed

NIGHT, VOICE = "night_dimming.yaml", "voice_commands.yaml"
IDLE = "backlight_when_needed.yaml"
RELEASED = ROOT / "tests/stored/blueprints-installed-1"
AUTOMATION = {
    "id": "night",
    "alias": "night",
    "use_blueprint": {"path": f"{DOMAIN}/{NIGHT}", "input": {"monitors": "light.a"}},
}
ORDERS = {
    "automations first": [["automation"], [DOMAIN]],
    "automations last": [[DOMAIN], ["automation"]],
    "at once": [["automation", DOMAIN]],
}
in_any_order = pytest.mark.parametrize("order", ORDERS)


def blueprints_in(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.yaml")}


OURS = blueprints_in(ROOT / "custom_components/digital_view/blueprints")


def without(*names):
    return {name: content for name, content in OURS.items() if name not in names}


class Config:
    """A configuration folder, in which Home Assistant can start again and again."""

    def __init__(self, path):
        self.path = path
        self.folder = path / "blueprints/automation" / DOMAIN
        self.installed = self.folder / ".installed.json"
        self.brought = path / ".storage/digital_view.blueprints"
        self.brought.parent.mkdir()
        self.automate()

    @property
    def blueprints(self):
        return blueprints_in(self.folder)

    def automate(self, *automations):
        text = json.dumps({"automation": automations})
        (self.path / "configuration.yaml").write_text(text)

    def from_the_first_release(self, *, by_hand=False):
        shutil.copytree(RELEASED, self.folder)
        if by_hand:
            self.installed.unlink()

    @asynccontextmanager
    async def running(self, *stages, state=CoreState.running):
        async with async_test_home_assistant(config_dir=str(self.path)) as hass:
            try:
                hass.set_state(state)
                frame.async_setup(hass)
                hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
                for stage in stages or ORDERS["automations first"]:
                    await set_up(hass, *stage)
                yield hass
            finally:
                await hass.async_stop(force=True)

    async def restart(self):
        async with self.running():
            pass


async def set_up(hass, *domains):
    settings = await async_hass_config_yaml(hass)
    set_ups = (async_setup_component(hass, domain, settings) for domain in domains)
    assert all(await asyncio.gather(*set_ups))
    await hass.async_block_till_done()


async def listed(hass):
    found = await async_get_blueprints(hass).async_get_blueprints()
    return {name for name, one in found.items() if isinstance(one, Blueprint)}


async def reload_automations(hass):
    await hass.services.async_call("automation", "reload", blocking=True)


def runs_the_new_one(hass):
    """Only the newer night blueprint copes with a missing sensor."""
    entity = hass.data[DATA_COMPONENT].get_entity("automation.night")
    return entity.state == "on" and "no_sensor" in entity.raw_config["variables"]


@pytest.fixture
def warnings(caplog):
    return lambda: [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelno >= logging.WARNING
        and record.name not in ("homeassistant.loader", "aiohttp_fast_zlib")
    ]


@pytest.fixture
def config(tmp_path):
    return Config(tmp_path)


@in_any_order
async def test_a_new_user_gets_them_and_the_examples_too(config, warnings, order):
    async with config.running(*ORDERS[order]) as hass:
        wanted = {f"{DOMAIN}/{name}" for name in (IDLE, NIGHT, VOICE)}
        assert await listed(hass) >= {*wanted, "homeassistant/motion_light.yaml"}
    assert (config.blueprints, warnings()) == (OURS, [])


async def test_an_ordinary_start_writes_nothing(config):
    def files():
        paths = (config.brought, *config.folder.iterdir())
        return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in paths}

    await config.restart()
    before = files()
    await config.restart()
    assert files() == before


@in_any_order
@pytest.mark.parametrize("then", ["reload", "restart"])
@pytest.mark.sampled(3)
async def test_an_automation_keeps_running_and_then_takes_the_upgrade(
    config, warnings, order, then
):
    config.from_the_first_release()
    config.automate(AUTOMATION)
    async with config.running(*ORDERS[order], state=CoreState.not_running) as hass:
        assert hass.states.get("automation.night").state == "on"
        if then == "reload":
            await reload_automations(hass)
            assert runs_the_new_one(hass)
    if then == "restart":
        async with config.running(*ORDERS[order]) as hass:
            assert runs_the_new_one(hass)
    assert (config.blueprints, warnings()) == (OURS, [])


async def test_an_automation_that_lacked_its_blueprint_comes_to_life(config, caplog):
    config.automate(AUTOMATION)
    async with config.running(["automation"]) as hass:
        await set_up(hass, DOMAIN)
        assert hass.states.get("automation.night").state == "unavailable"
        assert f"from their next reload on: {DOMAIN}/{IDLE}" in caplog.text
        await reload_automations(hass)
        assert runs_the_new_one(hass)
        assert "homeassistant/motion_light.yaml" in await listed(hass)


async def test_the_list_shows_the_upgrade_and_other_automations_are_left(config):
    config.from_the_first_release()
    async with config.running(["automation"]) as hass:
        await listed(hass)
        config.automate({"alias": "half done", "triggers": [], "actions": []})
        await set_up(hass, DOMAIN)
        shown = await async_get_blueprints(hass).async_get_blueprints()
        new = load_yaml_dict(config.folder / NIGHT)["blueprint"]["description"]
        assert shown[f"{DOMAIN}/{NIGHT}"].metadata["description"] == new
        assert not hass.states.async_all("automation")


async def test_the_users_automations_are_not_reloaded(config, warnings):
    config.from_the_first_release()
    config.automate(AUTOMATION)
    async with config.running(["automation"]) as hass:
        calls = async_capture_events(hass, EVENT_CALL_SERVICE)
        config.automate({"alias": "half done", "triggers": [], "actions": []})
        await set_up(hass, DOMAIN)
        assert hass.states.async_entity_ids("automation") == ["automation.night"]
        assert not runs_the_new_one(hass)
    assert (calls, warnings()) == ([], [])


async def test_they_are_upgraded_without_home_assistants_cache(config, warnings):
    config.from_the_first_release()
    config.automate(AUTOMATION)
    async with config.running(["automation"], state=CoreState.not_running) as hass:
        with removed("homeassistant.components.automation.helpers"):
            await set_up(hass, DOMAIN)
        await reload_automations(hass)
        assert runs_the_new_one(hass)
    assert (config.blueprints, len(warnings())) == (OURS, 1)


@pytest.mark.parametrize("by_hand", [False, True])
async def test_only_what_was_not_edited_is_upgraded(config, warnings, by_hand):
    config.from_the_first_release(by_hand=by_hand)
    old = config.blueprints
    edited = old[VOICE] + b"# Mine\n"
    (config.folder / VOICE).write_bytes(edited)
    (config.folder / NIGHT).write_bytes(old[NIGHT].replace(b"\n", b"\r\n"))
    for _ in range(2):
        await config.restart()
        assert (config.blueprints, warnings()) == ({**OURS, VOICE: edited}, [])


async def test_one_that_only_the_record_knows_is_upgraded(config):
    await config.restart()
    (config.folder / NIGHT).write_bytes(b"from another version")
    config.installed.write_text(json.dumps({NIGHT: digest(b"from another version")}))
    await config.restart()
    assert config.blueprints == OURS


async def test_an_imported_one_is_upgraded_unless_it_was_edited(config):
    url = "https://example.org/blueprint.yaml"
    async with config.running(["automation"]) as hass:
        for name in (NIGHT, VOICE):
            one = Blueprint(load_yaml_dict(RELEASED / name), schema=BLUEPRINT_SCHEMA)
            one.update_metadata(source_url=url)
            path = f"{DOMAIN}/{name}"
            await async_get_blueprints(hass).async_add_blueprint(one, path)
    # Newer releases of Home Assistant leave out the selectors' defaults.
    (config.folder / IDLE).write_text(dump(load_yaml_dict(RELEASED / IDLE)))
    edited = config.blueprints[VOICE].replace(b"multiline: false", b"multiline: true")
    (config.folder / VOICE).write_bytes(edited)
    await config.restart()
    assert config.blueprints == {**OURS, VOICE: edited}


async def test_one_that_was_deleted_stays_so_until_it_is_asked_for(config, warnings):
    async with config.running() as hass:
        await async_get_blueprints(hass).async_remove_blueprint(f"{DOMAIN}/{VOICE}")
    for _ in range(2):
        await config.restart()
        assert (config.blueprints, warnings()) == (without(VOICE), [])
    outcomes = install_blueprints(config.path)
    assert outcomes == dict.fromkeys(OURS, "unchanged") | {VOICE: "added"}
    await config.restart()
    assert config.blueprints == OURS


@pytest.mark.parametrize("by_command", [False, True])
async def test_a_deleted_folder_stays_deleted(config, warnings, by_command):
    if by_command:
        install_blueprints(config.path)
    else:
        await config.restart()
    shutil.rmtree(config.folder)
    for _ in range(2):
        await config.restart()
        assert (config.folder.exists(), warnings()) == (False, [])


@pytest.mark.parametrize("by_hand", [False, True])
async def test_one_that_was_deleted_before_this_version(config, by_hand):
    config.from_the_first_release(by_hand=by_hand)
    (config.folder / VOICE).unlink()
    for _ in range(2):
        await config.restart()
        assert config.blueprints == without(VOICE)


async def test_all_were_deleted_before_this_version(config):
    config.from_the_first_release()
    for name in config.blueprints:
        (config.folder / name).unlink()
    await config.restart()
    assert config.blueprints.keys().isdisjoint({IDLE, NIGHT, VOICE})


async def test_a_new_one_arrives_where_the_others_were_deleted(config):
    config.brought.write_text(json.dumps({"brought": list(without(NIGHT))}))
    await config.restart()
    assert config.blueprints == {NIGHT: OURS[NIGHT]}


async def test_version_1_of_the_record(config):
    shutil.copy(ROOT / "tests/stored/blueprints-brought-1.json", config.brought)
    await config.restart()
    assert config.blueprints == without(IDLE, NIGHT, VOICE)


@pytest.mark.parametrize(
    "damage", [b"", b"\xff{", b"[]", b'{"brought": 1}', b'{"brought": [[]]}']
)
@pytest.mark.sampled(3)
async def test_a_damaged_record_is_made_anew(config, warnings, damage):
    config.from_the_first_release()
    config.installed.write_bytes(damage)
    config.brought.write_bytes(damage)
    await config.restart()
    assert (config.blueprints, warnings()) == (OURS, [])
    shutil.rmtree(config.folder)
    await config.restart()
    assert not config.blueprints


async def test_what_is_no_plain_file_is_left_alone(config, warnings):
    config.folder.mkdir(parents=True)
    (config.folder / IDLE).mkdir()
    (config.folder / VOICE).symlink_to("nowhere")
    (config.folder / NIGHT).symlink_to(shutil.copy(RELEASED / NIGHT, config.path))
    os.mkfifo(config.installed)
    await config.restart()
    assert (config.folder / IDLE).is_dir()
    assert all((config.folder / name).is_symlink() for name in (NIGHT, VOICE))
    assert (config.folder / NIGHT).read_bytes() == (RELEASED / NIGHT).read_bytes()
    assert not warnings()


@pytest.mark.parametrize("blocked", ["blueprints", f"blueprints/automation/{DOMAIN}"])
async def test_they_come_once_their_folder_can_be_made(config, warnings, blocked):
    (config.path / blocked).parent.mkdir(parents=True, exist_ok=True)
    (config.path / blocked).touch()
    async with config.running([DOMAIN]):
        (warning,) = warnings()
        assert "blueprints could not be kept up to date" in warning
    (config.path / blocked).unlink()
    await config.restart()
    assert config.blueprints == OURS


async def test_a_disk_that_takes_nothing(config, warnings):
    config.from_the_first_release()
    # Permissions would not stop root.
    read_only = OSError(errno.EROFS, os.strerror(errno.EROFS))
    with patch.object(Path, "replace", side_effect=read_only):
        await config.restart()
    (warning,) = warnings()
    assert "Read-only" in warning
    assert config.blueprints == blueprints_in(RELEASED)
    assert not list(config.folder.glob("*.new"))
    await config.restart()
    assert config.blueprints == OURS
