"""What the Activity page says when a trigger fires, or a change is undone."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.components.logbook import (
    LOGBOOK_ENTRY_ENTITY_ID,
    LOGBOOK_ENTRY_MESSAGE,
    LOGBOOK_ENTRY_NAME,
    LazyEventPartialState,
)
from homeassistant.const import ATTR_ENTITY_ID, ATTR_NAME, CONF_TYPE
from homeassistant.core import HomeAssistant, callback

from .const import ATTR_SETTING, DOMAIN, EVENT_ALARM, EVENT_UNDONE
from .localize import trigger_name, undone_message

type _Describe = Callable[[LazyEventPartialState], dict[str, Any]]


@callback
def async_describe_events(
    hass: HomeAssistant, async_describe_event: Callable[[str, str, _Describe], None]
) -> None:
    """Describe our events."""
    messages: dict[str, Callable[[Mapping[str, Any]], str]] = {
        EVENT_ALARM: lambda data: trigger_name(hass, data[CONF_TYPE]),
        EVENT_UNDONE: lambda data: undone_message(hass, data[ATTR_SETTING]),
    }

    @callback
    def describe(event: LazyEventPartialState) -> dict[str, Any]:
        return {
            LOGBOOK_ENTRY_NAME: event.data[ATTR_NAME],
            LOGBOOK_ENTRY_MESSAGE: messages[str(event.event_type)](event.data),
            LOGBOOK_ENTRY_ENTITY_ID: event.data.get(ATTR_ENTITY_ID),
        }

    for event_type in messages:
        async_describe_event(DOMAIN, event_type, describe)
