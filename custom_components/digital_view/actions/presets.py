"""The actions for presets."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.light import ATTR_TRANSITION
from homeassistant.const import CONF_INCLUDE, CONF_NAME
from homeassistant.core import ServiceCall, ServiceResponse

from ..const import PRESET
from ..digitalview import DigitalViewError
from ..screen import ScreenCoordinator
from .targets import async_source

FROM_DEVICE = "from_device"


async def async_find_preset(call: ServiceCall) -> dict[str, Any]:
    """Return the preset of the monitor to copy from, if the call names one."""
    if FROM_DEVICE not in call.data:
        return {}
    source = await async_source(call, call.data[FROM_DEVICE], PRESET)
    try:
        return {PRESET: source.display.presets.get(call.data[CONF_NAME])}
    except DigitalViewError as error:
        raise source.translated(error) from error


async def async_save(
    monitor: ScreenCoordinator, data: Mapping[str, Any]
) -> ServiceResponse:
    """Save the monitor as it is now."""
    skipped = await monitor.display.presets.save(data[CONF_NAME], data[CONF_INCLUDE])
    return {"skipped": list(skipped)}


async def async_apply(
    monitor: ScreenCoordinator, data: Mapping[str, Any]
) -> ServiceResponse:
    """Bring back a preset of its own, or another monitor's."""
    presets, fade = monitor.display.presets, data[ATTR_TRANSITION]
    if PRESET in data:
        outcome = await presets.apply(data[PRESET], fade=fade)
    else:
        outcome = await presets.recall(data[CONF_NAME], fade=fade)
    return {"changed": list(outcome.changed), "skipped": list(outcome.skipped)}


async def async_delete(monitor: ScreenCoordinator, data: Mapping[str, Any]) -> None:
    """Delete a preset."""
    await monitor.display.presets.remove(data[CONF_NAME])
