"""A Home Assistant with simulated monitors on real ports."""

from unittest.mock import patch

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from tests.support.home import Home


@pytest.fixture(autouse=True)
def _own_ports_only(clock, enable_custom_integrations):
    """Keep this machine's serial ports out of every scan."""
    with patch("homeassistant.components.usb.scan_serial_ports", return_value=[]):
        yield


@pytest.fixture
async def home(hass, caplog):
    async with Home(hass, caplog) as home:
        yield home


@pytest.fixture
async def monitor(home):
    """A classic board at 2400 baud, set up as "Chart display"."""
    return await home.install(Monitor("generic_classic"))


@pytest.fixture
def all_entities():
    """Enable the entities that are disabled by default."""
    target = "homeassistant.helpers.entity.Entity.entity_registry_enabled_default"
    with patch(target, property(lambda _: True)):
        yield
