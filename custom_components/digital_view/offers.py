"""The repairs that a monitor or a group offers for as long as their cause lasts."""

from typing import NamedTuple

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .digitalview import Status
from .feedback import Feedback
from .words import as_text


class Fix(NamedTuple):
    """One repair."""

    kind: str
    words: dict[str, str]
    key: str | None = None  # Of the level, model or sensor. None if we cannot fix it.


def dimming_fixes(
    gone_sensor: str | None, feedback: Feedback, status: Status
) -> dict[str, Fix]:
    """Return the repairs for a wrong clock, a deleted light sensor and a loop."""
    fixes, fought = {}, status.is_in_loop
    if status.wishes.clock_is_behind:
        fixes["clock"] = Fix("clock_behind", {})
    if gone_sensor:
        fixes["sensor"] = Fix("sensor_gone", {"sensor": gone_sensor}, gone_sensor)
    if (feedback.is_slowed or fought) and feedback.automation:
        words = {"automation": as_text(feedback.automation)}
        fixes["loop"] = Fix("automation_loop", words)
    elif feedback.is_slowed or fought:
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
