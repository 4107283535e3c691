"""The integration's fixtures, and a home to talk in."""

import pytest

from tests.integration.conftest import _own_ports_only, home, monitor  # noqa: F401
from tests.support.automations import start_assist
from tests.support.boat import Boat


@pytest.fixture(autouse=True)
async def _assist(hass, _own_ports_only):  # noqa: F811
    await start_assist(hass)


@pytest.fixture
async def boat(home):  # noqa: F811
    boat = Boat(home)
    await boat.furnish()
    yield boat
    await boat.rest()
