"""The steps of the options dialog that make a report, and the way to download it."""

import asyncio
from datetime import datetime, timedelta
from http import HTTPStatus
import secrets
from typing import Any

from aiohttp import hdrs, web
import probatio

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.http import HomeAssistantView
from homeassistant.helpers.selector import TextSelector, TextSelectorConfig
from homeassistant.helpers.singleton import singleton

from .const import DOMAIN
from .digitalview import DigitalViewError, StandbyError, report_file
from .option_steps import MonitorSteps

CONF_NOTE = "note"

_MAX_NOTE = 1000
_KEPT_FOR = timedelta(hours=1)
_FORM = probatio.Schema(
    {probatio.Optional(CONF_NOTE): TextSelector(TextSelectorConfig(multiline=True))}
)


class _Downloads(HomeAssistantView):
    """Serves each report under a secret name, which only its maker is told."""

    url = f"/api/{DOMAIN}/report/{{secret}}"
    name = f"api:{DOMAIN}:report"
    requires_auth = False  # A browser sends no token with a link. The name is one.

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._files: dict[str, bytes] = {}

    def offer(self, content: bytes) -> str:
        """Return an address from which a browser can fetch a file for a while."""
        self._files[secret := secrets.token_hex()] = content

        @callback
        def forget(_: datetime) -> None:
            del self._files[secret]

        async_call_later(
            self._hass, _KEPT_FOR, HassJob(forget, cancel_on_shutdown=True)
        )
        return self.url.format(secret=secret)

    async def get(self, request: web.Request, secret: str) -> web.Response:
        """Hand a file over."""
        if secret not in self._files:
            return web.Response(status=HTTPStatus.NOT_FOUND)
        name = 'attachment; filename="digital-view-report.json"'
        return web.Response(
            body=self._files[secret],
            content_type="application/json",
            headers={hdrs.CONTENT_DISPOSITION: name},
        )


@singleton(f"{DOMAIN}_downloads")
def _downloads(hass: HomeAssistant) -> _Downloads:
    hass.http.register_view(view := _Downloads(hass))
    return view


class ReportSteps(MonitorSteps):
    """Only an administrator can open the dialog. Closing it ends the questions."""

    _recording: asyncio.Task[bytes | DigitalViewError] | None = None
    _typed: dict[str, Any] | None = None

    @property
    def _report_steps(self) -> list[str]:
        return ["report"] if self._running_monitor else []

    async def async_step_report(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for a note, and begin."""
        if (monitor := self._running_monitor) is None:
            return self.async_abort(reason="not_loaded")
        self._typed = user_input
        if user_input is None:
            return self._report_form({})
        if len(note := user_input.get(CONF_NOTE, "").strip()) > _MAX_NOTE:
            return self._report_form({CONF_NOTE: "note_too_long"})

        async def record() -> bytes | DigitalViewError:
            try:
                return await report_file(
                    monitor.display, note=note, progress=self.async_update_progress
                )
            except DigitalViewError as error:
                return error

        self._recording = self.hass.async_create_background_task(
            record(), f"{DOMAIN} report", eager_start=False
        )
        return await self.async_step_recording()

    async def async_step_recording(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show progress until the last question is asked."""
        assert self._recording
        if self._recording.done():
            return self.async_show_progress_done(next_step_id="recorded")
        return self.async_show_progress(
            step_id="recording",
            progress_action="recording",
            progress_task=self._recording,
        )

    async def async_step_recorded(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Give the link, or say why there is no report."""
        assert self._recording
        if isinstance(result := self._recording.result(), DigitalViewError):
            asleep = isinstance(result, StandbyError)
            return self._report_form({"base": "standby" if asleep else "report_unread"})
        # Without a target, the frontend would take the address for one of its pages.
        link = f'<a href="{_downloads(self.hass).offer(result)}" target="_blank">'
        return self.async_abort(
            reason="report_made",
            description_placeholders={"link_start": link, "link_end": "</a>"},
        )

    def _report_form(self, errors: dict[str, str]) -> ConfigFlowResult:
        return self.async_show_form(
            step_id="report",
            data_schema=self.add_suggested_values_to_schema(_FORM, self._typed),
            errors=errors,
            description_placeholders={**self._about, "limit": str(_MAX_NOTE)},
        )
