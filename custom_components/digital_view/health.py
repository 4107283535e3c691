"""Says when a monitor comes and goes: a log line each way, and repairs."""

from datetime import timedelta

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN, LOGGER
from .digitalview import Display
from .stored import MonitorConfig

# A fault, the repair that it calls for, and how long it must have lasted.
_REPAIRS = {
    "port_missing": ("port_gone", timedelta(minutes=10)),
    # A serial server may lose its mains with the monitor, every night or weekend.
    "port_unreachable": ("port_gone", timedelta(days=3)),
    "wrong_board": ("wrong_board", timedelta(0)),
}


class Health:
    """Watches the outcome of one monitor's polls."""

    def __init__(self, hass: HomeAssistant, config: MonitorConfig, port: str) -> None:
        self._hass = hass
        self._name = config.name
        self._identifier = config.identifier
        self._port = port
        self._away = False
        self._fault: str | None = None
        self._since = 0.0
        self._issue: str | None = None

    @callback
    def review(self, display: Display) -> None:
        """Act on the last poll."""
        away = not (display.answering or display.asleep)
        if away and not self._away:
            LOGGER.info("%s is unavailable: %s", self._name, display.error)
        elif self._away and not away:
            LOGGER.info("%s is back", self._name)
        self._away = away

        fault = display.error.reason if away and display.error else None
        now = self._hass.loop.time()
        if fault != self._fault:
            self._fault, self._since = fault, now
            # Silence does not show that the right board is back.
            if not away or self._issue != "wrong_board":
                self.clear()
        if fault in _REPAIRS:
            issue, wait = _REPAIRS[fault]
            if issue != self._issue and now - self._since >= wait.total_seconds():
                self._raise(issue)

    def _raise(self, issue: str) -> None:
        self.clear()
        self._issue = issue
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            f"{issue}_{self._identifier}",
            is_fixable=False,
            severity=ir.IssueSeverity.ERROR,
            translation_key=issue,
            translation_placeholders={"name": self._name, "port": self._port},
        )

    @callback
    def clear(self) -> None:
        """Withdraw the repair, if there is one."""
        if self._issue:
            ir.async_delete_issue(
                self._hass, DOMAIN, f"{self._issue}_{self._identifier}"
            )
            self._issue = None
