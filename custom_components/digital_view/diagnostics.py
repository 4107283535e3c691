"""Diagnostics: what was probed, how the link fares, and its last exchanges."""

from typing import Any, cast

from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from .coordinator import DigitalViewConfigEntry, MonitorCoordinator
from .digitalview.internal import redact
from .storage.entry import is_group


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: DigitalViewConfigEntry
) -> dict[str, Any]:
    """Return the diagnostics of one line, or of a group."""
    version = f"{entry.version}.{entry.minor_version}"
    if is_group(entry):
        memory = entry.runtime_data.coordinators[0].display.memory.to_dict()
        return {"version": version, "options": dict(entry.options), "memory": memory}
    monitors = cast(list[MonitorCoordinator], entry.runtime_data.coordinators)
    journal = monitors[0].display.link.journal
    return {
        "version": version,
        "data": {
            **entry.data,
            CONF_DEVICE: redact(entry.data[CONF_DEVICE], host=False),
        },
        "options": dict(entry.options),
        "monitors": {
            monitor.config.slot: {
                "answering": display.answering,
                "error": display.error and display.error.reason,
                "values": {
                    key: value
                    for key in display.keys
                    if (value := display.value(key)) is not None
                },
                "learned": display.profile.learned,
                "memory": display.memory.to_dict(),
                "planner": display.host.trace.to_dict(),
            }
            for monitor in monitors
            for display in [monitor.display]
        },
        "counters": dict(journal.counters),
        "exchanges": [
            {
                "sent": exchange.shown(exchange.sent),
                "received": exchange.shown(exchange.received),
                "milliseconds": round(exchange.seconds * 1000),
                "outcome": exchange.outcome,
            }
            for exchange in journal.exchanges
        ],
    }
