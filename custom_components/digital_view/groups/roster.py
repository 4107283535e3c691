"""Which monitor is in which group, kept true as entries and devices come and go."""

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import CONF_MEMBERS, DOMAIN
from ..coordinator import async_loaded_monitors, async_loaded_screens
from ..devices import async_is_enabled, async_name_or_title
from ..storage.entry import (
    FIRST,
    async_replace_options,
    group_of,
    identifier_of,
    is_group,
    records_of,
)
from .coordinator import GroupCoordinator

_FAILED = (ConfigEntryState.SETUP_ERROR, ConfigEntryState.MIGRATION_ERROR)


def members_of(entry: ConfigEntry) -> list[str]:
    """Return the identifiers of a group's members."""
    return list(dict.fromkeys(group_of(entry).options[CONF_MEMBERS]))


@callback
def async_groups(hass: HomeAssistant) -> list[ConfigEntry]:
    """Return the entries of all groups, also the disabled ones."""
    return list(filter(is_group, hass.config_entries.async_entries(DOMAIN)))


@callback
def async_monitor_entries(hass: HomeAssistant) -> dict[str, ConfigEntry]:
    """Return the entry of each monitor, by the monitor's identifier."""
    return {
        identifier_of(entry, slot): entry
        for entry in hass.config_entries.async_entries(DOMAIN)
        for slot in records_of(entry.data)
    }


@callback
def async_review_groups(hass: HomeAssistant) -> None:
    """Give each loaded group its members, and release each monitor that is in none."""
    monitors = {
        key: one
        for key, one in async_loaded_monitors(hass).items()
        if not one.is_closed
    }
    groups = {
        key: one
        for key, one in async_loaded_screens(hass).items()
        if isinstance(one, GroupCoordinator) and not one.is_closed
    }
    entries = async_monitor_entries(hass) if async_groups(hass) else {}
    taken: set[str] = set()
    for entry in async_groups(hass):
        members = [one for one in members_of(entry) if one in entries]
        if members != members_of(entry):
            async_replace_options(hass, entry, FIRST, {CONF_MEMBERS: members})
        if not async_is_enabled(hass, entry, entry.entry_id):
            continue
        enabled = {
            one: entries[one]
            for one in members
            if one not in taken and async_is_enabled(hass, entries[one], one)
        }
        taken.update(members)
        if group := groups.get(entry.entry_id):
            failed = [
                async_name_or_title(hass, own, one)
                for one, own in enabled.items()
                if own.state in _FAILED
            ]
            loaded = [monitors[one] for one in enabled if one in monitors]
            loading = [one for one, own in enabled.items() if own.state not in _FAILED]
            group.async_set_members(loaded, failed, loading)
    for identifier in monitors.keys() - taken:
        monitors[identifier].group = None
        monitors[identifier].display.leave_group()


@callback
def async_watch_for_failures(hass: HomeAssistant) -> None:
    """Have the groups hear of a line whose set-up has failed."""

    @callback
    def changed(_: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN and entry.state in _FAILED:
            async_review_groups(hass)

    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, changed)
