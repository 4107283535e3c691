"""The actions for presets."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from homeassistant.components.light import ATTR_TRANSITION
from homeassistant.const import CONF_INCLUDE, CONF_NAME
from homeassistant.core import ServiceCall, ServiceResponse

from ..const import PRESET, UNSURE_CHOICES
from ..coordinator import MonitorCoordinator
from ..digitalview import DigitalViewError, Preset
from ..screen import ScreenCoordinator
from .targets import async_source

FROM_DEVICE = "from_device"


async def async_find_preset(call: ServiceCall) -> dict[str, Any]:
    """Return the monitor to copy from and its preset, if the call names one."""
    if FROM_DEVICE not in call.data:
        return {}
    source = await async_source(call, call.data[FROM_DEVICE], PRESET)
    try:
        return {PRESET: (source, source.display.presets.get(call.data[CONF_NAME]))}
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
        source, preset = data[PRESET]
        outcome = await presets.apply(_carried(source, preset, monitor), fade=fade)
    else:
        outcome = await presets.recall(data[CONF_NAME], fade=fade)
    return {"changed": list(outcome.changed), "skipped": list(outcome.skipped)}


def _carried(
    source: ScreenCoordinator, preset: Preset, target: ScreenCoordinator
) -> Preset:
    """Return a preset for another model, on which a choice goes by its name."""
    if (
        not isinstance(target, MonitorCoordinator)
        or preset.model == target.display.model.key
    ):
        return preset
    values = dict(preset.values)
    for key in values.keys() & UNSURE_CHOICES:
        label = str(values[key])
        # An empty one fits nothing, so it is skipped with all that depends on it.
        name = source.choices(key).names.get(label, label)
        values[key] = target.choices(key).offered(name) or ""
    return replace(preset, values=values)


async def async_delete(monitor: ScreenCoordinator, data: Mapping[str, Any]) -> None:
    """Delete a preset."""
    await monitor.display.presets.remove(data[CONF_NAME])
