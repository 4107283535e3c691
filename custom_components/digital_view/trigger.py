"""Triggers for what goes wrong at a monitor. The library's `Alarms` decides when."""

from typing import cast, override

import probatio

from homeassistant.const import ATTR_DEVICE_ID, ATTR_NAME, CONF_OPTIONS, CONF_TARGET
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType

from .digitalview import ALARMS
from .names import device_name
from .watches import Watch, async_watch

_SCHEMA = probatio.Schema(
    {
        probatio.Required(CONF_TARGET): probatio.All(
            cv.TARGET_FIELDS, cv.has_at_least_one_key(*map(str, cv.TARGET_FIELDS))
        ),
        probatio.Optional(CONF_OPTIONS): {},  # The editor may save an empty one.
    }
)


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
