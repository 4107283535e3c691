"""The dashboard's module is served, and fits our entities. tests/browser runs it."""

import json
import re

import pytest

from custom_components.digital_view.digitalview.bundle import words
from custom_components.digital_view.digitalview.simulator import Monitor
from custom_components.digital_view.extras import dashboard
from homeassistant.components import frontend, lovelace
from homeassistant.setup import async_setup_component
from scripts.lib.derive import descriptions
from tests.support.docs import ROOT
from tests.support.home import LIGHT

SOURCE = (ROOT / "custom_components/digital_view/extras/dashboard.js").read_text()


@pytest.fixture
def copy(hass, tmp_path):
    hass.config.config_dir = str(tmp_path)
    return tmp_path / "www/digital_view/dashboard.js"


async def start_frontend(hass, **options):
    """The tests' Home Assistant has no frontend, so a set stands in for its list."""
    assert await async_setup_component(hass, "lovelace", {"lovelace": options})
    hass.config.components.add("frontend")
    return hass.data.setdefault(frontend.DATA_EXTRA_MODULE_URL, set())


async def resources(hass):
    await hass.async_block_till_done()
    listed = hass.data[lovelace.LOVELACE_DATA].resources.async_items()
    return [one["url"] for one in listed]


@pytest.mark.parametrize("works", [True, False])
async def test_it_is_served_and_nothing_else_fails_with_it(
    hass, hass_client, home, copy, works
):
    loaded = await start_frontend(hass)
    if not works:
        del hass.data[frontend.DATA_EXTRA_MODULE_URL]
        home.expected_warnings.append("dashboard for monitors is not offered")
    await home.install(Monitor("avp_1600"))
    assert home.state(LIGHT) == "on"
    if works:
        (url,) = loaded
        assert url.startswith(dashboard.URL)
        assert await (await (await hass_client()).get(url)).text() == SOURCE


async def test_a_copy_is_a_resource_from_the_first_entry_to_the_last(
    hass, hass_storage, home, copy
):
    """It replaces an earlier version's, and leaves the owner's resources alone."""
    own, older = "/local/clock.js", f"{dashboard.COPY_URL}?1"
    items = [{"id": url, "type": "module", "url": url} for url in (own, older)]
    hass_storage["lovelace_resources"] = {"version": 1, "data": {"items": items}}
    copy.parent.mkdir(parents=True)
    copy.write_text("older")
    loaded = await start_frontend(hass)
    for _ in range(2):
        await home.install(Monitor("avp_1600"))
        assert await resources(hass) == [own, f"/local{next(iter(loaded))}"]
        assert copy.read_text() == SOURCE
        (entry,) = hass.config_entries.async_entries("digital_view")
        await hass.config_entries.async_remove(entry.entry_id)
        assert await resources(hass) == [own]
        assert not copy.parent.exists()


async def test_resources_in_yaml_get_only_the_copy(hass, home, copy):
    assert not await start_frontend(hass, resource_mode="yaml", resources=[])
    await home.install(Monitor("avp_1600"))
    assert await resources(hass) == []
    assert copy.read_text() == SOURCE


async def test_a_copy_that_cannot_be_written_is_not_listed(hass, home, copy):
    copy.parent.parent.write_text("A file is where the folder should be.")
    loaded = await start_frontend(hass)
    home.expected_warnings.append("opened during a start needs a reload")
    await home.install(Monitor("avp_1600"))
    assert await resources(hass) == []
    assert loaded


def test_it_shows_only_entities_that_are_enabled_by_default():
    keys = re.findall(r'"([a-z_]+)\.([a-z_]+)"', SOURCE)
    assert len(keys) > 20
    for platform, key in keys:
        assert descriptions(platform)[key].entity_registry_enabled_default, key


def test_each_of_its_words_is_translated():
    sections = re.findall(
        r"^  (\w+): {", SOURCE.partition("const STYLES")[0], re.MULTILINE
    )
    reason = words()["entity"]["sensor"]["backlight_reason"]
    ends = list(reason["state_attributes"]["ends"]["state"])
    assert f"const ENDS = {json.dumps(ends)};" in SOURCE
    used = {*re.findall(r'word\("(\w+)"\)', SOURCE), *sections}
    used |= {f"until_{end}" for end in ends}
    assert used == words()["selector"]["dashboard"]["options"].keys()
