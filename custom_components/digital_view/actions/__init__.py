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
from ..words import message_of, setting_key
from .table import ACTIONS, SETTING, Action
from .targets import Target, async_targets


@callback
def async_setup_actions(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, action in ACTIONS.items():
        register = (
            partial(async_register_admin_service, hass)
            if action.admin
            else hass.services.async_register
        )
        schema = cv.make_entity_service_schema(action.fields)
        register(DOMAIN, name, partial(_async_handle, action), schema, action.response)


async def _async_handle(action: Action, call: ServiceCall) -> ServiceResponse:
    data = dict(call.data)
    if SETTING in data:
        data[SETTING] = setting_key(call.hass, data[SETTING])
    key = data.get(SETTING, action.entity)
    targets = await async_targets(call, key, lights=action.for_lights)
    if action.prepare:
        data |= await action.prepare(call)

    async def run(target: Target) -> ServiceResponse:
        if target.monitor:
            async with target.monitor.feedback.slowed(call.context):
                with target.monitor.command():
                    return await action.run(target.monitor, data)
        if action.for_lights:
            return None  # The blueprints call again when its light is back.
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="no_monitor"
        )

    if len(targets) == 1:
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
    responses, failures = {}, []
    for target, outcome in zip(targets, outcomes, strict=True):
        if isinstance(outcome, HomeAssistantError):
            failures.append((target.name, outcome))
        elif isinstance(outcome, BaseException):
            raise outcome
        else:
            responses[target.device_id] = outcome
    if failures:
        raise _failure(hass, failures, len(targets))
    return dict(responses)


def _failure(
    hass: HomeAssistant, failures: list[tuple[str, HomeAssistantError]], total: int
) -> HomeAssistantError:
    invalid = all(isinstance(error, ServiceValidationError) for _, error in failures)
    names: dict[str, list[str]] = {}
    for name, error in failures:
        names.setdefault(message_of(hass, error), []).append(name)
    causes = (f"{', '.join(these)}: {cause}" for cause, these in names.items())
    return (ServiceValidationError if invalid else HomeAssistantError)(
        translation_domain=DOMAIN,
        translation_key="some_failed",
        translation_placeholders={
            "failed": str(len(failures)),
            "total": str(total),
            "causes": ". ".join(causes),
        },
    )
