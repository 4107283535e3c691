"""Fixtures for the whole suite."""

import asyncio
import gc
import itertools
import os
import random

from hypothesis import settings
import pytest

from custom_components.digital_view.digitalview.internal import write_blueprints
from tests.support.clock import SkippingClock

pytest_plugins = ["tests.support.soak"]

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")

_TESTS = itertools.count()

gc.set_threshold(100_000)  # Collecting more often only finds the same objects alive.


@pytest.fixture(autouse=True)
def _seeded():
    """Home Assistant starts each coordinator at a random part of a second."""
    random.seed(os.environ.get("SEED", "0"))


@pytest.fixture(autouse=True)
def _own_cache(monkeypatch, tmp_path_factory):
    """Keep what the command line remembers and saves out of the real home folder."""
    folder = tmp_path_factory.getbasetemp() / f"cache-{next(_TESTS)}"
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
    monkeypatch.setenv("XDG_STATE_HOME", f"{folder}-state")


@pytest.fixture(scope="session")
def hass_config_dir(tmp_path_factory):
    """Replace the plugin's folder, which all workers share, in site-packages."""
    folder = tmp_path_factory.mktemp("config")
    # With these in place, no set-up has anything to write, whichever comes first.
    (folder / ".storage").mkdir()
    write_blueprints(folder)
    return str(folder)


@pytest.fixture(autouse=True)
def _loopback(socket_enabled):
    """Allow sockets. The plugin still refuses every host but 127.0.0.1."""


@pytest.fixture(autouse=True)
async def enable_event_loop_debug():
    """Replace the plugin's fixture, which takes a traceback for every byte's timer."""
    asyncio.get_running_loop().set_debug(False)


@pytest.fixture(autouse=True)
async def clock(request):
    """Skip all waiting, unless the test talks to another process."""
    if request.node.get_closest_marker("real_time"):
        return None
    return SkippingClock(asyncio.get_running_loop())
