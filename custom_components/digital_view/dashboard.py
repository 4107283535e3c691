"""Serves the dashboard strategy, and has the frontend load it."""

from pathlib import Path

from homeassistant.components import frontend
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant, callback
from homeassistant.setup import async_when_setup

from .compat import Loss, optional
from .const import DOMAIN

URL = f"/{DOMAIN}/dashboard.js"

_FILE = Path(__file__).with_suffix(".js")


@callback
def async_setup_dashboard(hass: HomeAssistant) -> None:
    """Offer it once there is a frontend."""

    async def offer(_: HomeAssistant, __: str) -> None:
        with optional(hass, Loss.DASHBOARD):
            path = StaticPathConfig(URL, str(_FILE), cache_headers=False)
            await hass.http.async_register_static_paths([path])
            # With the file's date in the address, no browser keeps an older one.
            stat = await hass.async_add_executor_job(_FILE.stat)
            frontend.add_extra_js_url(hass, f"{URL}?{int(stat.st_mtime)}")

    async_when_setup(hass, frontend.DOMAIN, offer)
