"""The link from which a browser fetches a report."""

from datetime import timedelta
from http import HTTPStatus

from aiohttp import hdrs, web

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.http import HomeAssistantView
from homeassistant.helpers.singleton import singleton

from ..compat import signed_path
from ..const import DOMAIN

_VALID_FOR = timedelta(hours=1)


class _Reports(HomeAssistantView):
    """Serves each monitor's last report, under the id of the dialog that made it."""

    url = f"/api/{DOMAIN}/report/{{flow_id}}"
    name = f"api:{DOMAIN}:report"

    def __init__(self) -> None:
        self.by_monitor: dict[str, tuple[str, bytes]] = {}

    async def get(self, request: web.Request, flow_id: str) -> web.Response:
        """Hand a file over."""
        if (content := dict(self.by_monitor.values()).get(flow_id)) is None:
            return web.Response(status=HTTPStatus.NOT_FOUND)
        name = 'attachment; filename="digital-view-report.json"'
        return web.Response(
            body=content,
            content_type="application/json",
            headers={hdrs.CONTENT_DISPOSITION: name},
        )


@singleton(f"{DOMAIN}_reports")
def _reports(hass: HomeAssistant) -> _Reports:
    hass.http.register_view(view := _Reports())
    return view


@callback
def async_offer_report(
    hass: HomeAssistant, identifier: str, flow_id: str, content: bytes
) -> str:
    """Return a signed address, since a browser sends no token with a link."""
    view = _reports(hass)
    view.by_monitor[identifier] = flow_id, content
    return signed_path(hass, view.url.format(flow_id=flow_id), _VALID_FOR)
