"""Actions, for what is no entity.

They are not entity actions, because those pass over an entity that is unavailable
or disabled. A monitor whose mains are cut must still learn that a night has passed.
"""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_register_admin_service

from ..const import DOMAIN
from ..digitalview import DigitalViewError, SilentError
from ..digitalview.internal import is_passed_over
from ..localize import failure_of_some, setting_key
from ..user_call import user_call
from .table import SERVICES, SETTING, Service
from .targets import Target, async_targets


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, action in SERVICES.items():
        register = (
            partial(async_register_admin_service, hass)
            if action.admin
            else hass.services.async_register
        )
        schema = cv.make_entity_service_schema(action.fields)
        register(DOMAIN, name, partial(_async_handle, action), schema, action.response)


async def _async_handle(action: Service, call: ServiceCall) -> ServiceResponse:
    data = dict(call.data)
    if SETTING in data:
        data[SETTING] = setting_key(call.hass, data[SETTING])
    key = data.get(SETTING, action.entity)
    targets = await async_targets(
        call, key, lights=action.for_lights, whole_groups=action.for_groups
    )
    if action.prepare:
        data |= await action.prepare(call)

    async def run(target: Target) -> ServiceResponse:
        if screen := target.screen:
            async with user_call(screen, call.context) as own:
                if target.as_member and not screen.display.reachable:
                    raise SilentError("away")
                return await action.run(own, data)
        if action.for_lights:
            return None  # The blueprints call again when its light is back.
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="no_monitor"
        )

    if len(targets) == 1 and not targets[0].as_member:
        return await run(targets[0])
    responses = await _async_run_all(call.hass, run, targets)
    return responses if call.return_response else None


async def _async_run_all(
    hass: HomeAssistant,
    run: Callable[[Target], Awaitable[ServiceResponse]],
    targets: list[Target],
) -> ServiceResponse:
    # One monitor's failure is raised only when all the others are done.
    outcomes = await asyncio.gather(*map(run, targets), return_exceptions=True)
    responses = {}
    failures: list[tuple[str, HomeAssistantError]] = []
    passed_over: list[tuple[str, HomeAssistantError]] = []
    for target, outcome in zip(targets, outcomes, strict=True):
        if isinstance(outcome, HomeAssistantError):
            cause = outcome.__cause__
            harmless = isinstance(cause, DigitalViewError) and is_passed_over(cause)
            kept_in = passed_over if target.as_member and harmless else failures
            kept_in.append((target.name, outcome))
        elif isinstance(outcome, BaseException):
            raise outcome
        else:
            responses[target.device_id] = outcome
    if failures or (passed_over and not responses):
        raise failure_of_some(hass, failures or passed_over, len(targets))
    return dict(responses)
