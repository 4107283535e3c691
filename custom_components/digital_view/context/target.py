"""Which monitors the target of an action or a trigger stands for."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import probatio

from homeassistant.const import (
    ATTR_AREA_ID,
    ATTR_ENTITY_ID,
    ATTR_FLOOR_ID,
    ATTR_LABEL_ID,
    CONF_EXCLUDE,
    ENTITY_MATCH_ALL,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers import (
    config_validation as cv,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.helpers.target import (
    SelectedEntities,
    TargetSelection,
    async_extract_referenced_entity_ids,
)

_ROOMS = (ATTR_AREA_ID, ATTR_FLOOR_ID, ATTR_LABEL_ID)
# The event of a call has its data as typed, such as several ids in one text.
_TARGET = probatio.Schema(cv.ENTITY_SERVICE_FIELDS, extra=probatio.REMOVE_EXTRA)


class Selection:
    """A target as the registries are now. Any `own` entity stands for its device."""

    def __init__(self, hass: HomeAssistant, target: Mapping[str, Any]) -> None:
        self._hass = hass
        self._target = target
        # Newer releases let a target leave things out.
        self.has_exclusions = bool(target.get(CONF_EXCLUDE))
        self._everything = target.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL

    @cached_property
    def _chosen(self) -> SelectedEntities:
        return _selected(self._hass, self._target)

    @cached_property
    def _left_out(self) -> SelectedEntities:
        return _selected(self._hass, _TARGET(self._target.get(CONF_EXCLUDE) or {}))

    @cached_property
    def _rooms(self) -> SelectedEntities:
        return _selected(self._hass, {key: self._target.get(key) for key in _ROOMS})

    def names(self, device: dr.DeviceEntry, own: list[er.RegistryEntry]) -> bool:
        """Tell whether it asks for a monitor, though it may spare it as well."""
        return bool(self._everything and own) or _has(self._chosen, device, own)

    def spares(self, device: dr.DeviceEntry, own: list[er.RegistryEntry]) -> bool:
        """Tell whether it leaves a monitor out. One entity is enough for that."""
        return _has(self._left_out, device, own)

    def sweeps_up(self, entity_id: str | None) -> bool:
        """Tell whether the target has an entity through an area, a floor or a label."""
        return entity_id in self._rooms.indirectly_referenced

    def spells_out(self, entity_id: str) -> bool:
        """Tell whether it has an entity by its id, and not through a device or area."""
        return entity_id in self._chosen.referenced


def _selected(hass: HomeAssistant, target: Mapping[str, Any]) -> SelectedEntities:
    # A light that is no room light has a category, and must be found all the same.
    return async_extract_referenced_entity_ids(
        hass, TargetSelection(dict(target)), primary_entities_only=False
    )


def _has(
    selected: SelectedEntities, device: dr.DeviceEntry, own: list[er.RegistryEntry]
) -> bool:
    # An entity that was moved to another area is not in its device's.
    at_home = any(not entity.area_id for entity in own)
    return (at_home and device.id in selected.referenced_devices) or any(
        entity.entity_id in selected.referenced
        or entity.entity_id in selected.indirectly_referenced
        for entity in own
    )
