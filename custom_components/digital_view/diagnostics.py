"""Diagnostics: what was probed, how the link fares, and its last exchanges."""

from typing import Any

from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from .coordinator import DigitalViewConfigEntry
from .digitalview import redact


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: DigitalViewConfigEntry
) -> dict[str, Any]:
    """Return the diagnostics of one line."""
    line = entry.runtime_data
    journal = line.link.journal
    return {
        "version": f"{entry.version}.{entry.minor_version}",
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
            }
            for monitor in line.coordinators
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
