"""Which members an action calls by themselves, so that their group does not too."""

from contextvars import ContextVar

from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import Event, HomeAssistant, callback

# An action calls its entities in tasks of their own, which inherit this.
_CALLED: ContextVar[set[object] | None] = ContextVar(__name__, default=None)


@callback
def async_watch_calls(hass: HomeAssistant) -> None:
    """Begin a new set with each action."""

    @callback
    def called(_: Event) -> None:
        _CALLED.set(set())

    hass.bus.async_listen(EVENT_CALL_SERVICE, called)


def called_members() -> set[object]:
    """Return the running action's set. It fills as its entities are called."""
    called = _CALLED.get()
    return set() if called is None else called
