"""A group of unlike monitors, each on its own line."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.helpers import area_registry as ar, device_registry as dr
from tests.support.days import SENSOR

MODELS = {"plotter": "sp_1920_dual_hdmi", "radar": "svx_4096", "engine": "avp_1600"}
LIGHT = "light.bridge_backlight"
PLAYER = "media_player.bridge"
AUTOMATIC = "switch.bridge_automatic_dimming"
RED = "switch.bridge_night_vision"
REASON = "sensor.bridge_backlight_reason"
RESUME = "button.bridge_resume_dimming"
PRESET = "select.bridge_preset"
PROBLEM = "binary_sensor.bridge_problem"


def at(*percents):
    """Return the light of the three, of which one board has only whole percents."""
    return pytest.approx(percents * (3 // len(percents)), abs=0.6)


class Bridge:
    """Makes "Bridge" as a user does. `home.entry` is the group's afterwards."""

    def __init__(self, home):
        self.home, self.hass = home, home.hass
        self.monitors, self.entries, self.devices = {}, {}, {}

    def __getitem__(self, name):
        return self.monitors[name]

    async def install(self, name, model, options=None, **quirks):
        monitor = Monitor(model, quirks=Quirks(**quirks))
        await self.home.install(monitor, name=name.title(), options=options)
        self.monitors[name], self.entries[name] = monitor, self.home.entry
        self.devices[name] = self.home.device.id
        return monitor

    async def form(self, name, *members):
        form = await self.home.start_flow("group")
        ids = [self.devices.get(one, one) for one in members]
        return await self.home.submit(form, {"name": name, "monitors": ids})

    async def build(self, models=MODELS, options=None, **quirks):
        for name, model in models.items():
            await self.install(name, model, options, **quirks)
        self.entry = self.home.entry = (await self.form("Bridge", *models))["result"]
        self.devices["bridge"] = self.home.device.id
        await self.rest(6)
        return self

    async def night(self, **options):
        """Have the group follow a dark sensor, at its night level of 15%."""
        self.hass.states.async_set(SENSOR, "1")
        await self.home.choose("dimming", illuminance_sensor=SENSOR, **options)
        await self.home.set(AUTOMATIC, "on")
        await self.rest(10)

    async def choose_members(self, *names, **more):
        ids = [self.devices[name] for name in names or self.monitors]
        return await self.home.choose("members", monitors=ids, **more)

    async def rest(self, seconds):
        await asyncio.sleep(seconds)
        for monitor in self.monitors.values():
            monitor.heard.clear()
            monitor.light_history.clear()

    async def restart(self, *, group_first):
        entries = [self.entry, *self.entries.values()]
        for entry in entries:
            await self.hass.config_entries.async_unload(entry.entry_id)
        for entry in entries if group_first else reversed(entries):
            await self.hass.config_entries.async_setup(entry.entry_id)
            await asyncio.sleep(3)
        await self.home.settle()

    def move_to(self, area, *names):
        area_id = ar.async_get(self.hass).async_get_or_create(area).id
        for name in names or self.devices:
            dr.async_get(self.hass).async_update_device(
                self.devices[name], area_id=area_id
            )

    def knob(self, name, percent):
        row = self[name].settings["backlight"]
        self[name]["backlight"] = round(row.high * percent / 100)

    @property
    def lights(self):
        return tuple(100 * monitor.light for monitor in self.monitors.values())

    @property
    def reasons(self):
        sensors = (f"sensor.{name}_backlight_reason" for name in self.monitors)
        return [self.home.state(one) for one in (REASON, *sensors)]

    @property
    def writes(self):
        return [len(monitor.writes) for monitor in self.monitors.values()]

    def each(self, setting):
        return [monitor[setting] for monitor in self.monitors.values()]
