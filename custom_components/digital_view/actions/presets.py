"""The actions for presets."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.light import ATTR_TRANSITION
from homeassistant.const import CONF_INCLUDE, CONF_NAME
from homeassistant.core import ServiceCall, ServiceResponse

from ..const import PRESET
from ..coordinator import MonitorCoordinator
from .targets import async_source

FROM_DEVICE = "from_device"


async def async_find_preset(call: ServiceCall) -> dict[str, Any]:
    """Return the preset of the monitor to copy from, if the call names one."""
    if FROM_DEVICE not in call.data:
        return {}
    source = await async_source(call, call.data[FROM_DEVICE], PRESET)
    with source.command() as display:
        return {PRESET: display.presets.get(call.data[CONF_NAME])}


async def async_save(
    monitor: MonitorCoordinator, data: Mapping[str, Any]
) -> ServiceResponse:
    """Save the monitor as it is now."""
    skipped = await monitor.display.presets.save(data[CONF_NAME], data[CONF_INCLUDE])
    return {"skipped": list(skipped)}


async def async_apply(
    monitor: MonitorCoordinator, data: Mapping[str, Any]
) -> ServiceResponse:
    """Bring back a preset of its own, or another monitor's."""
    presets = monitor.display.presets
    preset = data.get(PRESET) or presets.get(data[CONF_NAME])
    outcome = await presets.apply(preset, fade=data[ATTR_TRANSITION])
    return {"changed": list(outcome.changed), "skipped": list(outcome.skipped)}


async def async_delete(monitor: MonitorCoordinator, data: Mapping[str, Any]) -> None:
    """Delete a preset."""
    await monitor.display.presets.remove(data[CONF_NAME])
