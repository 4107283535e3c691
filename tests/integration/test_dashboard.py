"""The dashboard's module is served, and fits our entities. tests/browser runs it."""

import re

import pytest

from custom_components.digital_view import dashboard
from custom_components.digital_view.digitalview.bundle import words
from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.components import frontend
from homeassistant.setup import async_setup_component
from scripts.lib.derive import descriptions
from tests.support.docs import ROOT
from tests.support.home import LIGHT

SOURCE = (ROOT / "custom_components/digital_view/dashboard.js").read_text()


@pytest.mark.parametrize("works", [True, False])
async def test_it_is_served_and_nothing_else_fails_with_it(
    hass, hass_client, home, works
):
    # The tests' Home Assistant has no frontend, so this stands in for its list.
    assert await async_setup_component(hass, "http", {})
    hass.config.components.add("frontend")
    if works:
        hass.data[frontend.DATA_EXTRA_MODULE_URL] = loaded = set()
    else:
        home.expected_warnings.append("dashboard for monitors is not offered")
    await home.install(Monitor("avp_1600"))
    assert home.state(LIGHT) == "on"
    if works:
        (url,) = loaded
        assert url.startswith(dashboard.URL)
        assert await (await (await hass_client()).get(url)).text() == SOURCE


def test_it_shows_only_entities_that_are_enabled_by_default():
    keys = re.findall(r'"([a-z_]+)\.([a-z_]+)"', SOURCE)
    assert len(keys) > 20
    for platform, key in keys:
        assert descriptions(platform)[key].entity_registry_enabled_default, key


def test_each_of_its_words_is_translated():
    sections = re.findall(
        r"^  (\w+): {", SOURCE.partition("const STYLES")[0], re.MULTILINE
    )
    used = {*re.findall(r'word\("(\w+)"\)', SOURCE), *sections}
    assert used == words()["selector"]["dashboard"]["options"].keys()
