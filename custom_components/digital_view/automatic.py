"""The actions behind the blueprints, which work the backlight unattended.

They are not entity actions, because those pass over a light that is unavailable.
A monitor whose mains are cut at night must still learn that a night has passed.
"""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any

import probatio

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_TRANSITION,
    VALID_TRANSITION,
)
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.service import async_extract_entity_ids

from .const import DOMAIN
from .coordinator import MonitorCoordinator, async_loaded_monitors
from .digitalview.backlight.automation import Attendant

type _Run = Callable[[Attendant, Mapping[str, Any]], Awaitable[None]]


async def _set_scheduled_level(attendant: Attendant, data: Mapping[str, Any]) -> None:
    percent = data.get(ATTR_BRIGHTNESS_PCT)
    await attendant.follow_schedule(
        percent and round(percent), fade=data[ATTR_TRANSITION]
    )


async def _set_idle(attendant: Attendant, data: Mapping[str, Any]) -> None:
    await attendant.set_idle(idle=data["idle"], fade=data[ATTR_TRANSITION])


_PERCENT = probatio.All(probatio.Coerce(float), probatio.Range(min=1, max=100))
ACTIONS: dict[str, tuple[_Run, dict[Any, Any]]] = {
    "set_scheduled_level": (
        _set_scheduled_level,
        {probatio.Optional(ATTR_BRIGHTNESS_PCT): _PERCENT},
    ),
    "set_idle": (_set_idle, {probatio.Required("idle"): cv.boolean}),
}


@callback
def async_setup_automatic_backlight(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, (run, fields) in ACTIONS.items():
        schema = cv.make_entity_service_schema(
            {**fields, probatio.Optional(ATTR_TRANSITION, default=0): VALID_TRANSITION}
        )
        hass.services.async_register(DOMAIN, name, partial(_async_handle, run), schema)


async def _async_handle(run: _Run, call: ServiceCall) -> None:
    registry = er.async_get(call.hass)
    lights = {
        entry.unique_id
        for entity_id in await async_extract_entity_ids(call)
        if (entry := registry.async_get(entity_id))
        and (entry.domain, entry.platform) == (Platform.LIGHT, DOMAIN)
    }
    if not lights:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="no_backlight"
        )

    async def command(monitor: MonitorCoordinator) -> None:
        with monitor.command() as display:
            await run(display.attendant, call.data)

    # One monitor's failure is raised only when all the others are done.
    outcomes = await asyncio.gather(
        *(
            command(monitor)
            for monitor in async_loaded_monitors(call.hass)
            if monitor.config.unique_id("backlight") in lights
        ),
        return_exceptions=True,
    )
    for outcome in outcomes:
        if outcome is not None:
            raise outcome
