"""A Home Assistant with simulated monitors on real ports."""

import logging
from unittest.mock import patch

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from tests.support.adapters import plugged_in
from tests.support.bridge import Bridge
from tests.support.days import Days
from tests.support.home import Home


@pytest.fixture(autouse=True)
def _own_ports_only(clock, enable_custom_integrations):
    """Keep this machine's serial ports out of every scan."""
    with plugged_in():
        yield


@pytest.fixture
async def home(hass, hass_storage, caplog):
    caplog.set_level(logging.INFO)  # A line for each exchange doubles the run time.
    caplog.set_level(logging.WARNING, "homeassistant")
    caplog.handler.setLevel(logging.INFO)
    async with Home(hass, caplog, hass_storage) as home:
        yield home


@pytest.fixture
async def monitor(home):
    """A classic board at 2400 baud, set up as "Chart display"."""
    return await home.install(Monitor("generic_classic"))


@pytest.fixture
async def bridge(home):
    """An SP-1920, an SVX-4096 and an AVP-1600, in the group "Bridge"."""
    return await Bridge(home).build()


@pytest.fixture
def all_entities():
    """Enable the entities that are disabled by default."""
    target = "homeassistant.helpers.entity.Entity.entity_registry_enabled_default"
    with patch(target, property(lambda _: True)):
        yield


@pytest.fixture
def wall_clock(freezer, clock):
    """Let the time of day follow the test's clock, from noon on."""
    freezer.move_to("2026-12-25 12:00:00-08:00")
    clock.on_advance = freezer.tick
    return clock


@pytest.fixture
def days(wall_clock, freezer, home):
    return Days(home, wall_clock, freezer)
