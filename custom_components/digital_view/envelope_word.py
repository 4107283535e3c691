"""The owner's word that a line has the SCOM envelope, and its server 9600 baud.

Without it, nothing for one bus address goes to a raw server until a monitor has
answered in the envelope, since at a wrong speed that can be a factory reset.
"""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE

from .const import CONF_BAUD, CONF_ENVELOPE, CONF_NUMBERED
from .digitalview import Connection, knows_baud
from .storage.entry import FIRST, is_group, monitors_of


def has_word(entry: ConfigEntry) -> bool:
    """Tell whether an entry's owner has given it."""
    return entry.data.get(CONF_ENVELOPE) is True


def line_of(entry: ConfigEntry, units: int) -> Connection:
    """Return an entry's line, with its word. The port is yet to be opened."""
    device, baud = entry.data[CONF_DEVICE], entry.data[CONF_BAUD]
    return Connection(device, baud, units, envelope=has_word(entry))


def with_word_for_old_bus(entry: ConfigEntry) -> dict[str, Any]:
    """Return the data of an entry from before version 1.9, when nobody was asked.

    A bus that its owner has confirmed counts as the word. Its units may answer a
    broadcast all at once, and could then never be reached again.
    """
    if is_group(entry):
        return dict(entry.data)
    was_bus = any(
        one.profile.is_on_bus and (one.options[CONF_NUMBERED] or one.slot != FIRST)
        for one in monitors_of(entry)
    )
    needs_it = was_bus and not knows_baud(entry.data[CONF_DEVICE])
    return {CONF_ENVELOPE: needs_it, **entry.data}
