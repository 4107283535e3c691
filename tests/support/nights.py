"""A monitor that dims by a light sensor, at its night level of 15%."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from tests.support.days import SENSOR
from tests.support.home import AUTOMATIC, REASON
from tests.support.scenes import apply

NIGHT = pytest.approx(0.15, abs=0.003)
FREE = (NIGHT, "light_sensor")


async def at_night(home, model="sp_1920_dual_hdmi", options=None, **quirks):
    home.hass.states.async_set(SENSOR, "1")
    monitor = Monitor(model, quirks=Quirks(**quirks))
    options = {"illuminance_sensor": SENSOR, **(options or {})}
    await home.install(monitor, options=options)
    await home.set(AUTOMATIC, "on")
    await apply(home, {})
    await asyncio.sleep(10)
    monitor.heard.clear()
    monitor.light_history.clear()
    return monitor


def shows(home, monitor):
    return monitor.light, home.state(REASON)


async def cut(monitor, seconds, *, then=6):
    """Cut the mains of a board that forgets."""
    monitor.cut_mains()
    await asyncio.sleep(seconds)
    monitor.restore_mains(forget=True)
    await asyncio.sleep(then)


async def run(home, steps):
    script = Script(home.hass, cv.SCRIPT_SCHEMA(steps), "Steps", "script")
    await script.async_run(context=Context())
