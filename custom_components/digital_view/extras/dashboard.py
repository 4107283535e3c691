"""Gets the dashboard strategy into the browser, also while Home Assistant starts.

Pages are served long before a custom integration is set up, and each loads only
what was listed then. So a copy in `www` is listed among the dashboards' resources,
both of which outlast a restart. The frontend's extra module serves until the first
restart, before which `www` may not be served, and where resources are kept in YAML.
"""

import asyncio
from contextlib import suppress
from pathlib import Path
import zlib

from homeassistant.components import frontend, lovelace
from homeassistant.components.http import StaticPathConfig
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.collection import DictStorageCollection
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.setup import async_when_setup
from homeassistant.util.file import write_utf8_file_atomic

from ..compat import Loss, optional
from ..const import DOMAIN

URL = f"/{DOMAIN}/dashboard.js"
COPY_URL = f"/local{URL}"

_FILE = Path(__file__).with_suffix(".js")


@callback
def async_setup_dashboard(hass: HomeAssistant) -> None:
    """Offer it once there is a frontend."""
    async_when_setup(hass, frontend.DOMAIN, _async_offer)


async def _async_offer(hass: HomeAssistant, _: str) -> None:
    with optional(hass, Loss.DASHBOARD):
        source = await hass.async_add_executor_job(_FILE.read_bytes)
        # With this in the address, no browser keeps an older file.
        version = f"?{zlib.crc32(source):08x}"
        path = StaticPathConfig(URL, str(_FILE), cache_headers=False)
        await hass.http.async_register_static_paths([path])
        frontend.add_extra_js_url(hass, URL + version)
        await _Resource(hass, source, version).async_follow_entries()


class _Resource:
    """The copy and its place among the resources, from the first entry to the last."""

    def __init__(self, hass: HomeAssistant, source: bytes, version: str) -> None:
        self._hass = hass
        self._source = source
        self._url = COPY_URL + version
        self._copy = Path(hass.config.path("www", DOMAIN, _FILE.name))
        self._lock = asyncio.Lock()
        self._is_wanted: bool | None = None

    async def async_follow_entries(self) -> None:
        """Bring it up to date, now and when an entry is added or removed."""
        async_dispatcher_connect(self._hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._changed)
        await self._async_update()

    @callback
    def _changed(self, _: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN:
            self._hass.async_create_task(self._async_update())

    async def _async_update(self) -> None:
        hass = self._hass
        async with self._lock:
            wanted = hass.config_entries.async_has_entries(DOMAIN, include_ignore=False)
            if wanted == self._is_wanted:
                return
            self._is_wanted = wanted
            with optional(hass, Loss.DASHBOARD_AT_START):
                if wanted:
                    await hass.async_add_executor_job(self._write)
                    await self._async_list(self._url)
                else:
                    await self._async_list(None)
                    await hass.async_add_executor_job(self._delete)

    async def _async_list(self, url: str | None) -> None:
        """Have the resources hold this address of the copy, and no other."""
        resources = self._hass.data[lovelace.LOVELACE_DATA].resources
        if not isinstance(resources, DictStorageCollection):
            return  # They are in the owner's YAML.
        await resources.async_get_info()  # This loads them.
        listed = {item["id"]: item["url"] for item in resources.async_items()}
        if url and url not in listed.values():
            await resources.async_create_item({"res_type": "module", "url": url})
        for key, other in listed.items():
            if other != url and other.partition("?")[0] == COPY_URL:
                await resources.async_delete_item(key)

    def _write(self) -> None:
        if not self._copy.exists() or self._copy.read_bytes() != self._source:
            self._copy.parent.mkdir(parents=True, exist_ok=True)
            write_utf8_file_atomic(str(self._copy), self._source, mode="wb")

    def _delete(self) -> None:
        self._copy.unlink(missing_ok=True)
        with suppress(OSError):  # The owner may keep other files there.
            self._copy.parent.rmdir()
