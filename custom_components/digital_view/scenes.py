"""What a scene needs beyond the order of commands, which the library keeps.

A scene calls all its entities at once, in no fixed order, with one context.
"""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE_DATA,
    EVENT_CALL_SERVICE,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.loader import async_get_integration
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN

_CALLED: HassKey[set[str]] = HassKey(f"{DOMAIN}_called")
_IN_SCENES = (
    Platform.LIGHT,
    Platform.MEDIA_PLAYER,
    Platform.NUMBER,
    Platform.REMOTE,
    Platform.SELECT,
    Platform.SWITCH,
)
_STRAGGLER = 0.25  # Seconds by which a call of a scene may trail the light's.


async def async_setup_scenes(hass: HomeAssistant) -> None:
    """Get ready for the first scene."""
    # It would import these one by one, and its calls would not arrive together.
    for platform in _IN_SCENES:
        integration = await async_get_integration(hass, platform)
        await integration.async_get_platform("reproduce_state")

    called = hass.data[_CALLED] = set()

    @callback
    def sets_one_entity(data: Mapping[str, Any]) -> bool:
        return data[ATTR_DOMAIN] in (Platform.NUMBER, Platform.SELECT) and isinstance(
            data[ATTR_SERVICE_DATA].get(ATTR_ENTITY_ID), str
        )

    @callback
    def note(event: Event) -> None:
        called.add(entity_id := event.data[ATTR_SERVICE_DATA][ATTR_ENTITY_ID])
        hass.loop.call_soon(called.discard, entity_id)

    hass.bus.async_listen(EVENT_CALL_SERVICE, note, sets_one_entity)


@callback
def async_is_being_set(hass: HomeAssistant, entity_id: str) -> bool:
    """Tell whether a call that sets an entity is on its way to it right now.

    Home Assistant passes over an unavailable entity. But a setting that only
    another input has must land if the same scene selects that input.
    """
    return entity_id in hass.data[_CALLED]


class LightFirst:
    """Lets a monitor's light win over its other entities that work the backlight.

    Only the light has 255 levels and a transition.
    """

    def __init__(self) -> None:
        self._context: Context | None = None
        self._under_way = False
        self._until = 0.0

    @asynccontextmanager
    async def lead(self, context: Context | None) -> AsyncIterator[None]:
        """Surround a call of the light."""
        self._context, self._under_way = context, True
        try:
            yield
            # A fade returns at once, before the scene has made its other calls.
            await asyncio.sleep(0)
        finally:
            if context is self._context:
                self._under_way = False
                self._until = asyncio.get_running_loop().time() + _STRAGGLER

    def overrules(self, context: Context | None, *, agrees: bool) -> bool:
        """Tell whether another entity's call is to be passed over.

        The steps of a script share a context too, and there a later one wins. So
        once the light's call is over, it stands only for a moment, and only
        if the other call `agrees` with it.
        """
        if context is None or context is not self._context:
            return False
        recent = asyncio.get_running_loop().time() < self._until
        return self._under_way or (recent and agrees)
