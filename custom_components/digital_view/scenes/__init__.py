"""What a scene needs beyond the order of commands, which the library keeps.

A scene calls all its entities at once, in no fixed order, with one context.
"""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant

from ..compat import async_import_for_scenes
from .passed_over import PASSED_OVER, PassedOver

_IN_SCENES = (
    Platform.LIGHT,
    Platform.MEDIA_PLAYER,
    Platform.NUMBER,
    Platform.REMOTE,
    Platform.SELECT,
    Platform.SWITCH,
)


async def async_setup_scenes(hass: HomeAssistant) -> None:
    """Get ready for the first scene."""
    # It would import these one by one, and its calls would not arrive together.
    for platform in _IN_SCENES:
        await async_import_for_scenes(hass, platform)
    hass.data[PASSED_OVER] = PassedOver(hass)
