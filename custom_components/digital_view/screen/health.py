"""A screen's repairs, and the log lines for a monitor that comes and goes."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import CONF_OPEN, CONF_SENSOR, CONF_SUGGESTED, DOMAIN, LOGGER
from ..devices import async_name_of
from ..digitalview import Display, Profile
from ..digitalview.internal import Model, Status
from ..localize import as_text, setting_name
from ..storage.entry import MonitorConfig
from .loops import LoopWatch
from .model_choice import better_model

# A fault, the repair that it calls for, and how long it must have lasted.
_REPAIRS = {
    "port_missing": ("port_gone", timedelta(minutes=10)),
    # A serial server may lose its mains with the monitor, every night or weekend.
    "port_unreachable": ("port_gone", timedelta(days=3)),
    "wrong_board": ("wrong_board", timedelta(0)),
}
COLORS_LOST = "day_colors_lost"


class Fix(NamedTuple):
    """One repair."""

    kind: str
    words: dict[str, str]
    key: str | None = None  # Of the level, model or option. None if we cannot fix it.


def dimming_fixes(
    gone: dict[str, str], loops: LoopWatch, status: Status
) -> dict[str, Fix]:
    """Return the repairs for a wrong clock, a deleted entity and a loop."""
    fixes, fought = {}, status.is_in_loop
    if status.wishes.clock_is_behind:
        fixes["clock"] = Fix("clock_behind", {})
    if sensor := gone.get(CONF_SENSOR):
        fixes["sensor"] = Fix("sensor_gone", {"sensor": sensor}, CONF_SENSOR)
    if entity := gone.get(CONF_OPEN):
        fixes["hours"] = Fix("hours_gone", {"entity": entity}, CONF_OPEN)
    if (loops.is_slowed or fought) and loops.automation:
        words = {"automation": as_text(loops.automation)}
        fixes["loop"] = Fix("automation_loop", words)
    elif loops.is_slowed or fought:
        fixes["loop"] = Fix("dimming_loop", {})
    return fixes


class Offers:
    """Those of one device."""

    def __init__(self, hass: HomeAssistant, identifier: str) -> None:
        self._hass = hass
        self._identifier = identifier
        self._offers: dict[str, Fix] = {}

    @callback
    def offer(self, name: str, fixes: dict[str, Fix]) -> None:
        """Raise these repairs, by the start of their ids, and withdraw all others."""
        for topic in self._offers.keys() - fixes.keys():
            ir.async_delete_issue(self._hass, DOMAIN, f"{topic}_{self._identifier}")
        before, self._offers = self._offers, {}
        for topic, (kind, words, key) in fixes.items():
            fix = self._offers[topic] = Fix(kind, {"name": name, **words}, key)
            if fix == before.get(topic):
                continue
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                f"{topic}_{self._identifier}",
                data={"monitor": self._identifier, "kind": kind, "key": key},
                is_fixable=key is not None,
                severity=ir.IssueSeverity.WARNING,
                translation_key=kind,
                translation_placeholders=fix.words,
            )


@callback
def async_report_lost_colors(
    hass: HomeAssistant, entry: ConfigEntry, config: MonitorConfig
) -> None:
    """Say that a monitor gets neutral colors in place of its owner's."""
    ir.async_create_issue(
        hass,
        DOMAIN,
        f"{COLORS_LOST}_{config.identifier}",
        data={"kind": COLORS_LOST},
        is_fixable=True,
        is_persistent=True,  # The next start cannot tell them from the owner's.
        severity=ir.IssueSeverity.WARNING,
        translation_key=COLORS_LOST,
        translation_placeholders={"name": async_name_of(hass, entry, config)},
    )


@callback
def async_withdraw_lost_colors(hass: HomeAssistant, config: MonitorConfig) -> None:
    """Withdraw that repair, for a monitor that leaves."""
    ir.async_delete_issue(hass, DOMAIN, f"{COLORS_LOST}_{config.identifier}")


class Health:
    """Watches the outcome of one monitor's polls."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, config: MonitorConfig, port: str
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._config = config
        self._name = config.name
        self._identifier = config.identifier
        self._port = as_text(port)
        self._profile: Profile | None = None
        self._better: Model | None = None
        self._away = False
        self._fault: str | None = None
        self._since = 0.0
        self._issue: str | None = None
        self._offers = Offers(hass, config.identifier)

    @callback
    def review(self, display: Display, others: dict[str, Fix]) -> None:
        """Act on the last poll, and offer these other repairs with its own."""
        if (name := async_name_of(self._hass, self._entry, self._config)) != self._name:
            self._name = name
            if self._issue:
                self._raise(self._issue)
        away = bool(display.connection) and not display.reachable
        self._log_change(display, away=away)
        fault = display.connection if away else None
        now = self._hass.loop.time()
        if fault != self._fault:
            self._fault, self._since = fault, now
            # Silence does not show that the right board is back.
            if not away or self._issue != "wrong_board":
                self._withdraw_fault()
        if fault in _REPAIRS:
            issue, wait = _REPAIRS[fault]
            if issue != self._issue and now - self._since >= wait.total_seconds():
                self._raise(issue)
        self._offers.offer(self._name, dict(self._fixes(display)) | others)

    def _log_change(self, display: Display, *, away: bool) -> None:
        if away and not self._away:
            LOGGER.info("%s is unavailable: %s", self._name, display.error)
        elif self._away and not away:
            LOGGER.info("%s is back", self._name)
        self._away = away

    def _fixes(self, display: Display) -> Iterator[tuple[str, Fix]]:
        options = self._config.options
        for key in display.doubtful_ranges:
            kind = "backlight_range" if key == "backlight" else "level_range"
            words = {"setting": setting_name(self._hass, key)}
            yield f"range_{key}", Fix(kind, words, key)
        if display.profile is not self._profile:
            self._profile = display.profile
            self._better = better_model(options, display.profile)
        # Our own suggestion is corrected without asking.
        if self._better and not options.get(CONF_SUGGESTED):
            words = {"old": self._config.model.name, "new": self._better.name}
            yield "model", Fix("better_model", words, self._better.key)
        if keys := display.status.relapsing:
            names = ", ".join(setting_name(self._hass, key) for key in keys)
            yield "keep", Fix("changes_back", {"settings": names})

    def _raise(self, issue: str) -> None:
        if issue != self._issue:
            self._withdraw_fault()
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
        """Withdraw all its repairs."""
        self._withdraw_fault()
        self._offers.offer(self._name, {})

    def _withdraw_fault(self) -> None:
        if self._issue:
            ir.async_delete_issue(
                self._hass, DOMAIN, f"{self._issue}_{self._identifier}"
            )
            self._issue = None
