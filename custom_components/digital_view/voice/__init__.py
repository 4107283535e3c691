"""What can be said to a monitor.

A sentence goes through these modules in turn:

    listener  hears each sentence, and claims those that are ours
    reading   finds its `request`, and which of the `monitors` it is for
    assist    lets the user's own sentences, and some of Assist's, go first
    commands  checks the speaker's rights, and has `topics` carry the request out
    speech    puts the outcome into words
"""

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.start import async_at_started
from homeassistant.setup import async_when_setup

from ..compat import Loss, find_assist, optional
from ..const import ASSIST


async def async_setup_voice(hass: HomeAssistant) -> None:
    """Listen before there are entities, or else as soon as Assist is there."""
    if ASSIST in hass.config.components:
        await _async_listen(hass)
    else:
        async_when_setup(hass, ASSIST, lambda hass, _: _async_listen(hass))


async def _async_listen(hass: HomeAssistant) -> None:
    """Read the home's language now, and the others when they delay no start-up."""

    async def load_the_rest() -> None:
        with optional(hass, Loss.VOICE):
            await languages.async_load(hass)

    @callback
    def start(_: HomeAssistant) -> None:
        task = hass.async_create_task(load_the_rest())

        @callback
        def stop(_: Event) -> None:
            task.cancel()  # Or a stop while it is still reading would log a warning.

        hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, stop)

    with optional(hass, Loss.VOICE):
        assist = find_assist(hass)
        # Imported late, since it needs hassil and the other packages of Assist.
        module = await async_import_module(hass, f"{__name__}.listener")
        languages = module.Listener(hass, assist).languages
        await languages.async_load(hass, only=hass.config.language)
        async_at_started(hass, start)
