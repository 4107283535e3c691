"""Which entity counts, where one scene sets the backlight through several."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from homeassistant.core import Context

_STRAGGLER = 0.25  # Seconds by which a call of a scene may trail the light's.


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
