"""The field that chooses a group's members, for set-up and for the options."""

from typing import Any, override

import probatio

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from ..const import CONF_MONITORS
from ..devices import async_device_of, async_name_or_title, device_name
from ..groups.roster import async_groups, async_monitor_entries, members_of
from .forms import RefusedError

MAX_MEMBERS = 64


class _Monitors(SelectSelector):
    """Leaves a device that is none of its options to the step, which says why."""

    @override
    def __call__(self, data: Any) -> Any:
        return probatio.Schema([str])(data)


class MemberField:
    """Goes from the device ids that the form has to the identifiers that are stored."""

    def __init__(self, hass: HomeAssistant, group: ConfigEntry | None) -> None:
        self._devices = {
            identifier: device
            for identifier, entry in async_monitor_entries(hass).items()
            if (device := async_device_of(hass, entry, identifier))
        }
        self._taken_by = {
            member: async_name_or_title(hass, other, other.entry_id)
            for other in async_groups(hass)
            if other is not group
            for member in members_of(other)
        }
        own = members_of(group) if group else []
        self.chosen = [self._devices[one].id for one in own if one in self._devices]

    @property
    def is_empty(self) -> bool:
        """Tell whether there is no monitor at all."""
        return not self._devices

    @property
    def schema(self) -> dict[Any, Any]:
        """Return the field."""
        devices = sorted(
            self._devices.values(), key=lambda d: device_name(d).casefold()
        )
        options = [SelectOptionDict(value=d.id, label=device_name(d)) for d in devices]
        config = SelectSelectorConfig(
            options=options, multiple=True, mode=SelectSelectorMode.LIST
        )
        return {probatio.Optional(CONF_MONITORS, default=list): _Monitors(config)}

    def members(self, device_ids: list[str]) -> list[str]:
        """Return the identifiers of the chosen monitors, or raise `RefusedError`."""
        chosen = list(dict.fromkeys(device_ids))
        if not 0 < len(chosen) <= MAX_MEMBERS:
            raise RefusedError({CONF_MONITORS: "member_count"}, most=str(MAX_MEMBERS))
        by_id = {device.id: identifier for identifier, device in self._devices.items()}
        if not by_id.keys() >= set(chosen):
            raise RefusedError({CONF_MONITORS: "not_a_monitor"})
        members = [by_id[device_id] for device_id in chosen]
        for one in members:
            if group := self._taken_by.get(one):
                raise RefusedError(
                    {CONF_MONITORS: "in_other_group"},
                    monitor=device_name(self._devices[one]),
                    group=group,
                )
        return members
