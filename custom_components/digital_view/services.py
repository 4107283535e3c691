"""Actions, for what is no entity."""

from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import probatio

from homeassistant.const import ATTR_COMMAND, ATTR_DEVICE_ID
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.service import async_register_admin_service

from .automatic import async_setup_automatic_backlight
from .const import DOMAIN
from .coordinator import MonitorCoordinator, async_loaded_monitors
from .digitalview.protocol.hex_input import parse_command

type _Fields = Mapping[str, Any]


async def _step(monitor: MonitorCoordinator, data: _Fields) -> None:
    await monitor.display.step(data["setting"], up=data["direction"] == "up")


async def _reset(monitor: MonitorCoordinator, data: _Fields) -> None:
    await monitor.display.reset(data["setting"])


async def _get_limits(monitor: MonitorCoordinator, data: _Fields) -> ServiceResponse:
    low, high = await monitor.display.tuning.limits(data["setting"])
    return {"minimum": low, "maximum": high}


async def _get_source_value(
    monitor: MonitorCoordinator, data: _Fields
) -> ServiceResponse:
    source = monitor.inputs.key(data["source"])
    return {"value": await monitor.display.tuning.source_value(data["setting"], source)}


async def _set_source_value(monitor: MonitorCoordinator, data: _Fields) -> None:
    source, display = monitor.inputs.key(data["source"]), monitor.display
    await display.tuning.set_source_value(data["setting"], source, data["value"])
    display.read_again(data["setting"])


async def _get_gamma(monitor: MonitorCoordinator, data: _Fields) -> ServiceResponse:
    return {"value": await monitor.display.tuning.gamma(data["index"], data["color"])}


async def _set_gamma(monitor: MonitorCoordinator, data: _Fields) -> None:
    await monitor.display.tuning.set_gamma(data["index"], data["color"], data["value"])


async def _reset_gamma(monitor: MonitorCoordinator, data: _Fields) -> None:
    await monitor.display.tuning.reset_gamma()


async def _send_raw(monitor: MonitorCoordinator, data: _Fields) -> ServiceResponse:
    command = parse_command(data[ATTR_COMMAND])
    try:
        answer = await monitor.display.tuning.raw(command)
    finally:
        monitor.display.read_again()
    return {
        "reply": (command + answer).hex(" ").upper(),
        "value": answer.decode("ascii", "backslashreplace"),
    }


class _Action(NamedTuple):
    run: Callable[[MonitorCoordinator, _Fields], Awaitable[ServiceResponse]]
    fields: Mapping[str, Any]
    response: SupportsResponse = SupportsResponse.NONE
    admin: bool = False


# Ranges and options depend on the monitor, so the library checks them.
_NUMBER = probatio.Coerce(float)
_SETTING = {"setting": cv.string}
_SOURCE = {**_SETTING, "source": cv.string}
_POINT = {"index": _NUMBER, "color": cv.string}

ACTIONS = {
    "step_setting": _Action(
        _step, {**_SETTING, "direction": probatio.In(["up", "down"])}
    ),
    "reset_setting": _Action(_reset, _SETTING),
    "get_limits": _Action(_get_limits, _SETTING, SupportsResponse.ONLY),
    "get_source_value": _Action(_get_source_value, _SOURCE, SupportsResponse.ONLY),
    "set_source_value": _Action(_set_source_value, {**_SOURCE, "value": _NUMBER}),
    "get_gamma": _Action(_get_gamma, _POINT, SupportsResponse.ONLY),
    "set_gamma": _Action(_set_gamma, {**_POINT, "value": _NUMBER}),
    "reset_gamma": _Action(_reset_gamma, {}),
    "send_raw_command": _Action(
        _send_raw, {ATTR_COMMAND: cv.string}, SupportsResponse.OPTIONAL, admin=True
    ),
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, action in ACTIONS.items():
        fields = {ATTR_DEVICE_ID: cv.string, **action.fields}
        schema = probatio.Schema({probatio.Required(k): v for k, v in fields.items()})
        handler = partial(_async_handle, action)
        if action.admin:
            async_register_admin_service(
                hass, DOMAIN, name, handler, schema, action.response
            )
        else:
            hass.services.async_register(DOMAIN, name, handler, schema, action.response)
    async_setup_automatic_backlight(hass)


async def _async_handle(action: _Action, call: ServiceCall) -> ServiceResponse:
    monitor = _monitor(call.hass, call.data[ATTR_DEVICE_ID])
    with monitor.command():
        return await action.run(monitor, call.data)


def _monitor(hass: HomeAssistant, device_id: str) -> MonitorCoordinator:
    device = dr.async_get(hass).async_get(device_id)
    for monitor in async_loaded_monitors(hass):
        ours = device and (DOMAIN, monitor.config.identifier) in device.identifiers
        if device and ours and not device.disabled:
            return monitor
    raise ServiceValidationError(
        translation_domain=DOMAIN, translation_key="no_monitor"
    )
