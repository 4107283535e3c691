"""What a screen follows: the sun, a light sensor, and its opening hours."""

from collections.abc import Callable
from datetime import datetime

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import (
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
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
from homeassistant.util import dt as dt_util

from ..compat import sun_elevation
from ..const import CONF_OPEN, CONF_SENSOR, DOMAIN
from ..digitalview import Display
from ..digitalview.internal import Group, Hours
from ..storage.entry import Config, async_replace_options

# For each option that names an entity, the field that chooses it.
SELECTORS = {
    CONF_SENSOR: EntitySelector(
        EntitySelectorConfig(
            filter={
                "domain": Platform.SENSOR,
                "device_class": SensorDeviceClass.ILLUMINANCE,
            }
        )
    ),
    CONF_OPEN: EntitySelector(),
}
# Where a schedule and a calendar tell when they are next on.
_NEXT_OPENING = ("next_event", "start_time")


class Sources:
    """Starts automatic dimming, and hands the library each state of those entities."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        config: Config,
        display: Display | Group,
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._slot = config.slot
        self._display = display
        self._entities: dict[str, str] = {
            option: entity for option in SELECTORS if (entity := config.options[option])
        }
        self._deleted: set[str] = set()
        self._listeners: list[Callable[[], None]] = []

    @callback
    def async_start(self) -> None:
        """Begin to follow."""
        hass = self._hass
        if entities := set(self._entities.values()):
            self._listeners = [
                async_track_state_change_event(hass, entities, self._state_changed),
                async_track_entity_registry_updated_event(hass, entities, self._edited),
            ]
        for entity in entities:
            self._note(entity, hass.states.get(entity))
        if CONF_OPEN not in self._entities and self._display.status.wishes.hours:
            self._display.backlight.follow_hours(None)
        if elevation := sun_elevation(hass):
            self._display.dimming.start(elevation)

    @callback
    def async_stop(self) -> None:
        """Stop listening."""
        while self._listeners:
            self._listeners.pop()()

    @callback
    def async_choose(self, option: str, entity: str | None) -> None:
        """Follow another entity, or none, from now on."""
        async_replace_options(self._hass, self._entry, self._slot, {option: entity})

    @property
    def gone(self) -> dict[str, str]:
        """Return, by option, those that were deleted or disabled."""
        if self._hass.state is not CoreState.running:
            return {}
        return {k: one for k, one in self._entities.items() if not self._exists(one)}

    def _exists(self, entity: str) -> bool:
        known = er.async_get(self._hass).async_get(entity)
        exists = not known.disabled if known else self._hass.states.get(entity)
        return bool(exists) and entity not in self._deleted

    def _note(self, entity: str, state: State | None) -> None:
        if entity == self._entities.get(CONF_SENSOR):
            self._display.dimming.note_lux(_lux(state))
        elif state and state.state in (STATE_ON, STATE_OFF):  # Or the last one stays.
            is_open = state.state == STATE_ON
            hours = Hours(is_open, None if is_open else _next_opening(state))
            self._display.backlight.follow_hours(hours)

    @callback
    def _state_changed(self, event: Event[EventStateChangedData]) -> None:
        self._deleted.discard(entity := event.data["entity_id"])
        self._note(entity, event.data["new_state"])

    @callback
    def _edited(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        entity = event.data["entity_id"]
        if event.data["action"] == "remove":
            self._deleted.add(entity)  # The entity's last state may linger.
            self._note(entity, None)
        for option, own in self._entities.items():
            if event.data.get("old_entity_id") == own:
                self.async_choose(option, entity)


def hours_error(hass: HomeAssistant, entity: str) -> str | None:
    """Return why an entity cannot stand for the opening hours, if it cannot."""
    state, known = hass.states.get(entity), er.async_get(hass).async_get(entity)
    if known and known.platform == DOMAIN:
        return "hours_own"  # A screen that is closed could never open itself.
    fitting = (STATE_ON, STATE_OFF, STATE_UNAVAILABLE, STATE_UNKNOWN)
    return None if state and state.state in fitting else "hours_not_on_off"


def _lux(state: State | None) -> float | None:
    try:
        return float(state.state) if state else None
    except ValueError:
        return None


def _next_opening(state: State) -> float | None:
    for told in map(state.attributes.get, _NEXT_OPENING):
        try:
            time = dt_util.parse_datetime(told) if isinstance(told, str) else told
        except ValueError:
            continue
        if isinstance(time, datetime) and dt_util.as_utc(time) > dt_util.utcnow():
            return dt_util.as_utc(time).timestamp()
    return None
