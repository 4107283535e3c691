"""What can be said to a monitor.

A sentence goes through these modules in turn:

    listener       hears each sentence, and claims those that are ours
    reading        finds the monitor, with `builtin` and `grammar` for the meaning
    other_devices  leaves the sentence to another device that it may be for
    assist         lets the user's own sentences, and some of Assist's, go first
    commands       does it, and says what came of it
"""

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.start import async_at_started
from homeassistant.setup import async_when_setup

from ..compat import Loss, find_assist, optional


@callback
def async_setup_voice(hass: HomeAssistant) -> None:
    """Listen once Assist is there. Reading its languages must not delay start-up."""

    async def listen() -> None:
        with optional(hass, Loss.VOICE):
            parts = find_assist(hass)
            # Imported late, since it needs hassil and the other packages of Assist.
            listener = await async_import_module(hass, f"{__name__}.listener")
            await listener.async_listen(hass, parts)

    @callback
    def start(_: HomeAssistant) -> None:
        task = hass.async_create_task(listen())

        @callback
        def stop(_: Event) -> None:
            task.cancel()  # Or a stop while it is still reading would log a warning.

        hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, stop)

    async def when_started(_: HomeAssistant, __: str) -> None:
        async_at_started(hass, start)

    async_when_setup(hass, "conversation", when_started)
