"""Whole days of light, played on monitors that dim by themselves."""

import asyncio
from datetime import datetime, timedelta
from itertools import pairwise
import random

from astral.sun import elevation

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.helpers.sun import get_astral_observer
from homeassistant.util import dt as dt_util

SENSOR = "sensor.bridge_light"
# A 12-bit board, an 8-bit one and a Hatteland, with the steps that each has.
STEPS = {"sp_1920_dual_hdmi": 0xFFF, "generic_classic": 0xFF, "hm_20t07": 0xFF}
PLACES = {
    "Hamburg": (53.55, 9.99, "Europe/Berlin"),
    "Quito": (-0.18, -78.47, "America/Guayaquil"),
    "70 north": (70.0, 23.0, "Europe/Oslo"),
}


def seen(light):
    """Return CIE lightness, from 0 to 100."""
    return 116 * light ** (1 / 3) - 16 if light > 0.008856 else 903.3 * light


def biggest_step(lights):
    return max(abs(seen(a) - seen(b)) for a, b in pairwise(lights))


def indoor_lux(sun):
    """Return what a sensor behind a window reads under a clear sky."""
    return 10 ** ((sun + 6) / 5) if sun < 9 else 1000 + 20 * (sun - 9)


def clouds(seed, shortest, longest):
    """Yield the seconds and the share of sunlight of spells of sun and of shade."""
    draw = random.Random(seed)
    while True:
        yield draw.uniform(shortest, longest), 1.0
        yield draw.uniform(shortest, longest), draw.uniform(0.1, 0.3)


class Days:
    """Sets the place and the time, and lets the hours pass."""

    def __init__(self, home, clock, freezer):
        self.home = home
        self.monitors = {}
        self._clock = clock
        self._freezer = freezer

    async def begin(self, time, place="Hamburg"):
        config = self.home.hass.config
        config.latitude, config.longitude, zone = PLACES[place]
        await config.async_set_time_zone(zone)
        local = datetime.fromisoformat(time).replace(tzinfo=dt_util.now().tzinfo)
        self._freezer.move_to(dt_util.as_utc(local))

    async def install(self, *models, lux=None, night=15, day=100, **options):
        """Set monitors up, each named after its model, and turn their switches on."""
        if lux is not None:
            self.shine(lux)
            options["illuminance_sensor"] = SENSOR
        for model in models or STEPS:
            self.monitors[model] = Monitor(model)
            await self.home.install(self.monitors[model], name=model, options=options)
            await self.home.set(f"number.{model}_night_level", night)
            await self.home.set(f"number.{model}_day_level", day)
            await self.home.set(f"switch.{model}_automatic_dimming", "on")
        await asyncio.sleep(5)
        self.forget()

    def forget(self):
        for monitor in self.monitors.values():
            monitor.heard.clear()
            monitor.light_history.clear()

    def shine(self, lux):
        self.home.hass.states.async_set(SENSOR, str(lux))

    async def each(self, action, **data):
        """Call an action on every monitor's light."""
        lights = [f"light.{model}_backlight" for model in self.monitors]
        await self.home.call(action, lights, **data)

    async def restart(self, while_down=None):
        entries = self.home.hass.config_entries
        ours = [entry.entry_id for entry in entries.async_entries("digital_view")]
        for entry_id in ours:
            await entries.async_unload(entry_id)
        if while_down:
            await while_down()
        for entry_id in ours:
            await entries.async_setup(entry_id)
        await self.home.settle()
        await asyncio.sleep(2)

    @property
    def sun(self):
        observer = get_astral_observer(self.home.hass)
        return elevation(observer, dt_util.utcnow(), with_refraction=False)

    @property
    def lights(self):
        return [monitor.light for monitor in self.monitors.values()]

    @property
    def writes(self):
        return [len(monitor.writes) for monitor in self.monitors.values()]

    @property
    def held(self):
        switches = [f"switch.{model}_automatic_dimming" for model in self.monitors]
        return [self.home.attribute(switch, "held") for switch in switches]

    def all_at(self, percent):
        """Return the light of each monitor's nearest lit step."""
        steps = [STEPS[model] for model in self.monitors]
        return [max(round(percent / 100 * top), 1) / top for top in steps]

    async def wait(self, seconds):
        """Let time pass, and live through the end of it."""
        if seconds > 10:
            await self._clock.leap(seconds - 5)
        await asyncio.sleep(min(seconds, 5))

    async def until(self, time, *, twilight=300):
        """Go on to the next time that the clocks show this, slowly through twilight."""
        now = dt_util.now()
        hour, minute = map(int, time.split(":"))
        end = now.replace(hour=hour, minute=minute, second=0, microsecond=0)
        end = dt_util.as_utc(end if end > now else end + timedelta(days=1))
        while (left := (end - dt_util.utcnow()).total_seconds()) > 0:
            stride = twilight if -8.5 < self.sun < 5.5 else 600
            await self._clock.leap(min(left, stride))
            await asyncio.sleep(0.1)
        await asyncio.sleep(9)
