"""What automatic dimming follows: the sun, and the light sensor if there is one."""

from collections.abc import Callable

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import (
    CoreState,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.helpers.selector import EntitySelector, EntitySelectorConfig

from ..compat import sun_elevation
from ..const import CONF_SENSOR
from ..digitalview import Display
from ..digitalview.internal import Group
from ..storage.entry import Config, async_replace_options

SENSOR_SELECTOR = EntitySelector(
    EntitySelectorConfig(
        filter={
            "domain": Platform.SENSOR,
            "device_class": SensorDeviceClass.ILLUMINANCE,
        }
    )
)


class LightSource:
    """Starts automatic dimming, and hands it each reading."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        config: Config,
        display: Display | Group,
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._config = config
        self._dimming = display.dimming
        self._sensor: str | None = config.options[CONF_SENSOR]
        self._deleted = False
        self._listeners: list[Callable[[], None]] = []

    @callback
    def async_start(self) -> None:
        """Begin to follow."""
        hass = self._hass
        if sensor := self._sensor:
            self._note(hass.states.get(sensor))
            self._listeners = [
                async_track_state_change_event(hass, sensor, self._state_changed),
                async_track_entity_registry_updated_event(hass, sensor, self._edited),
            ]
        if elevation := sun_elevation(hass):
            self._dimming.start(elevation)

    @callback
    def async_stop(self) -> None:
        """Stop listening."""
        while self._listeners:
            self._listeners.pop()()

    @callback
    def async_choose(self, sensor: str | None) -> None:
        """Follow another sensor, or the sun alone, from now on."""
        options = {CONF_SENSOR: sensor}
        async_replace_options(self._hass, self._entry, self._config.slot, options)

    @property
    def gone(self) -> str | None:
        """Return the sensor if it was deleted or disabled, and so cannot come back."""
        hass, sensor = self._hass, self._sensor
        if not sensor or hass.state is not CoreState.running:
            return None
        known = er.async_get(hass).async_get(sensor)
        exists = not known.disabled if known else hass.states.get(sensor) is not None
        return sensor if self._deleted or not exists else None

    def _note(self, state: State | None) -> None:
        try:
            lux = float(state.state) if state else None
        except ValueError:
            lux = None
        self._dimming.note_lux(lux)

    @callback
    def _state_changed(self, event: Event[EventStateChangedData]) -> None:
        self._deleted = False
        self._note(event.data["new_state"])

    @callback
    def _edited(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if event.data["action"] == "remove":
            self._deleted = True  # The sensor's last state may linger.
            self._note(None)
        elif event.data["entity_id"] != self._sensor:
            self.async_choose(event.data["entity_id"])
