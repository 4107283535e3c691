"""Triggers for what goes wrong at a monitor. The library's `Alarms` decides when."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, cast, override

import probatio

from homeassistant.const import (
    ATTR_DEVICE_ID,
    ATTR_ENTITY_ID,
    ATTR_NAME,
    CONF_OPTIONS,
    CONF_TARGET,
    ENTITY_MATCH_ALL,
)
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers import (
    config_validation as cv,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN
from .context.target import Selection
from .devices import device_name
from .digitalview import ALARMS

# Not in an entry, since an automation outlives its monitor's reloads.
_WATCHES: HassKey[list[Watch]] = HassKey(f"{DOMAIN}_watches")

_SCHEMA = probatio.Schema(
    {
        probatio.Required(CONF_TARGET): probatio.All(
            cv.TARGET_FIELDS, cv.has_at_least_one_key(*map(str, cv.TARGET_FIELDS))
        ),
        probatio.Optional(CONF_OPTIONS): {},  # The editor may save an empty one.
    }
)


@dataclass(frozen=True, eq=False, slots=True)
class Watch:
    """One trigger of one automation."""

    alarm: str
    target: Mapping[str, Any]
    # The flag says that the input before had no signal either.
    fire: Callable[[dr.DeviceEntry, Context, bool], None]

    def singles_out(self, hass: HomeAssistant, device: dr.DeviceEntry) -> bool:
        """Tell whether it names a monitor itself, and not just its area or group."""
        named = {ATTR_DEVICE_ID, ATTR_ENTITY_ID} & self.target.keys()
        target = {key: self.target[key] for key in named}
        spelled = target.get(ATTR_ENTITY_ID) != ENTITY_MATCH_ALL
        return spelled and Selection(hass, target).names(*_with_entities(hass, device))


@callback
def async_watch(hass: HomeAssistant, watch: Watch) -> CALLBACK_TYPE:
    """Add a watch, and return the function that ends it."""
    watches = hass.data.setdefault(_WATCHES, [])
    watches.append(watch)
    return lambda: watches.remove(watch)


@callback
def async_watches_on(
    hass: HomeAssistant, device: dr.DeviceEntry, group: dr.DeviceEntry | None
) -> list[Watch]:
    """Return the watches whose target has a monitor just now, or has its group."""
    if not (watches := hass.data.get(_WATCHES)):
        return []
    devices = [_with_entities(hass, one) for one in (device, group) if one]
    return [
        watch
        for watch in watches
        for selection in [Selection(hass, watch.target)]
        if any(selection.names(*one) for one in devices)
        and not any(selection.spares(*one) for one in devices)
    ]


def _with_entities(
    hass: HomeAssistant, device: dr.DeviceEntry
) -> tuple[dr.DeviceEntry, list[er.RegistryEntry]]:
    return device, er.async_entries_for_device(er.async_get(hass), device.id, True)


class AlarmTrigger(Trigger):
    """Fires once for each monitor of its target that raises the alarm."""

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        return cast(ConfigType, _SCHEMA(config))

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._alarm = config.key.rpartition(".")[2]
        self._target = config.target or {}

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        @callback
        def fire(device: dr.DeviceEntry, context: Context, repeat: bool) -> None:
            name = device_name(device)
            run_action(
                {ATTR_DEVICE_ID: device.id, ATTR_NAME: name, "repeat": repeat},
                f"{self._alarm.replace('_', ' ')} on {name}",
                context,
            )

        return async_watch(self._hass, Watch(self._alarm, self._target, fire))


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers by their names."""
    return dict.fromkeys(ALARMS, AlarmTrigger)
