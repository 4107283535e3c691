"""What a config entry holds. docs/architecture.md describes the format.

An entry's data is what the probe found, and its options are what the owner
chose. Both hold one record for each monitor, under the monitor's slot.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import probatio

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.storage import Store

from .const import (
    CONF_BAUD,
    CONF_BRIGHT,
    CONF_CURVE,
    CONF_DARK,
    CONF_FADES,
    CONF_GAP,
    CONF_HIDDEN_INPUTS,
    CONF_HIGHEST,
    CONF_INPUT_NAMES,
    CONF_LOWEST,
    CONF_MONITORS,
    CONF_NIGHT_VISION,
    CONF_NUMBERED,
    CONF_PATIENCE,
    CONF_RANGES,
    CONF_REAPPLY,
    CONF_ROOM_LIGHT,
    CONF_SENSOR,
    CONF_SUGGESTED,
    CURVE_LINEAR,
    CURVE_PERCEPTUAL,
)
from .digitalview import (
    MODELS,
    TIMING_LIMITS,
    Model,
    Preferences,
    Profile,
    Range,
    best_model,
)

# The slot of a line's first monitor. Further ones have their bus address as slot.
FIRST = "first"

LUX_LIMITS = (0.01, 200_000)

DEFAULT_OPTIONS: Mapping[str, Any] = {
    CONF_LOWEST: 0,
    CONF_HIGHEST: 100,
    CONF_CURVE: CURVE_LINEAR,
    CONF_FADES: True,
    CONF_REAPPLY: False,
    CONF_ROOM_LIGHT: True,
    CONF_SENSOR: None,
    CONF_DARK: 10,
    CONF_BRIGHT: 1000,
    CONF_NIGHT_VISION: False,
    CONF_INPUT_NAMES: {},
    CONF_HIDDEN_INPUTS: [],
    CONF_RANGES: {},
    CONF_GAP: None,
    CONF_PATIENCE: None,
}

_PERCENT = probatio.All(probatio.Any(int, float), probatio.Range(0, 100))
_LUX = probatio.All(probatio.Any(int, float), probatio.Range(*LUX_LIMITS))
_OPTIONS = probatio.Schema(
    {
        CONF_MODEL: probatio.All(str, probatio.In(MODELS)),
        CONF_SUGGESTED: bool,
        CONF_NUMBERED: bool,
        CONF_LOWEST: _PERCENT,
        CONF_HIGHEST: _PERCENT,
        CONF_CURVE: probatio.In([CURVE_LINEAR, CURVE_PERCEPTUAL]),
        CONF_FADES: bool,
        CONF_REAPPLY: bool,
        CONF_ROOM_LIGHT: bool,
        CONF_SENSOR: probatio.Any(None, cv.entity_id),
        CONF_DARK: _LUX,
        CONF_BRIGHT: _LUX,
        CONF_NIGHT_VISION: bool,
        CONF_INPUT_NAMES: {str: str},
        CONF_HIDDEN_INPUTS: [str],
        CONF_RANGES: {str: probatio.ExactSequence([int, int])},
        **{
            key: probatio.Any(None, probatio.All(int, probatio.Range(*limits)))
            for key, limits in TIMING_LIMITS.items()
        },
    },
    extra=probatio.ALLOW_EXTRA,
)


@dataclass(frozen=True, slots=True)
class MonitorConfig:
    """One monitor of an entry."""

    slot: str
    identifier: str  # Of its device, and the start of its entities' unique ids.
    name: str
    profile: Profile
    options: Mapping[str, Any]
    damaged: tuple[str, ...]  # Stored fields that it has to do without.

    def unique_id(self, key: str) -> str:
        """Return the unique id of one of its entities."""
        return f"{self.identifier}_{key}"

    @property
    def model(self) -> Model:
        """Return the chosen model."""
        return MODELS[self.options[CONF_MODEL]]

    @property
    def preferences(self) -> Preferences:
        """Return the options as the library takes them."""
        options = self.options
        gap, patience = options[CONF_GAP], options[CONF_PATIENCE]
        lux = options[CONF_DARK], options[CONF_BRIGHT]
        return Preferences(
            ranges={key: Range(*ends) for key, ends in options[CONF_RANGES].items()},
            lowest=options[CONF_LOWEST] / 100,
            highest=options[CONF_HIGHEST] / 100,
            perceptual=options[CONF_CURVE] == CURVE_PERCEPTUAL,
            fades=options[CONF_FADES],
            reapply=options[CONF_REAPPLY],
            gap=gap and gap / 1000,
            patience=patience and patience / 1000,
            lux=lux if options[CONF_SENSOR] else None,
            red_at_night=options[CONF_NIGHT_VISION],
        )


def identifier_of(entry: ConfigEntry, slot: str) -> str:
    """Return the identifier of the device in a slot."""
    return entry.entry_id if slot == FIRST else f"{entry.entry_id}_{slot}"


def unit_name(title: str, profile: Profile, *, numbered: bool) -> str:
    """Return a monitor's name. One that came with others has its bus address in it."""
    return f"{title} {profile.address}" if numbered and profile.is_on_bus else title


def records_of(stored: Mapping[str, Any]) -> Mapping[str, Any]:
    """Return the records in an entry's data or options, by their slots."""
    records = stored.get(CONF_MONITORS)
    return records if isinstance(records, Mapping) else {}


def monitors_of(entry: ConfigEntry) -> list[MonitorConfig]:
    """Return the monitors of an entry, less any whose record is past saving."""
    found, monitors = records_of(entry.data), []
    for slot, record in found.items():
        try:
            profile, damaged = Profile.salvage(record)
        except ValueError:
            continue
        options, lost = _sound_options(records_of(entry.options).get(slot))
        if CONF_MODEL not in options:
            options[CONF_MODEL] = best_model(profile, entry.data[CONF_BAUD]).key
        # Before version 1.4, the number of units decided that at each start.
        numbered = options.setdefault(CONF_NUMBERED, len(found) > 1)
        monitors.append(
            MonitorConfig(
                slot,
                identifier_of(entry, slot),
                unit_name(entry.title, profile, numbered=numbered),
                profile,
                {**DEFAULT_OPTIONS, **options},
                (*damaged, *lost),
            )
        )
    return monitors


def _sound_options(record: object) -> tuple[dict[str, Any], list[str]]:
    """Return the options that are sound, and the names of the others."""
    if not isinstance(record, Mapping):
        return {}, ["options"]
    sound: dict[str, Any] = {}
    damaged = []
    for name, value in record.items():
        try:
            sound |= _OPTIONS({name: value})
        except probatio.Invalid:
            damaged.append(name)
    lux = {**DEFAULT_OPTIONS, **sound}
    if not lux[CONF_DARK] < lux[CONF_BRIGHT]:
        damaged += [key for key in (CONF_DARK, CONF_BRIGHT) if sound.pop(key, None)]
    return sound, damaged


def with_record(
    stored: Mapping[str, Any], slot: str, record: Mapping[str, Any] | None
) -> dict[str, Any]:
    """Return an entry's data or options with one record replaced, or removed."""
    records = {**records_of(stored), slot: record}
    return {
        **stored,
        CONF_MONITORS: {k: v for k, v in records.items() if k != slot or v is not None},
    }


async def async_read(store: Store[dict[str, Any]]) -> dict[str, Any] | None:
    """Return the records in a store by their slots, or None if it is past saving."""
    stored: object
    try:
        stored = await store.async_load()
    except HomeAssistantError, KeyError, TypeError, NotImplementedError:
        return None  # The frame around the data is not what `Store` expects.
    if stored is None:
        return {}
    return stored if isinstance(stored, dict) else None


@callback
def async_replace_options(
    hass: HomeAssistant,
    entry: ConfigEntry,
    slot: str,
    options: Mapping[str, Any],
    title: str | None = None,
) -> None:
    """Give a monitor other options, and perhaps its entry a title, and reload it."""
    hass.config_entries.async_update_entry(
        entry,
        title=title or entry.title,
        options=with_record(entry.options, slot, options),
    )
    hass.config_entries.async_schedule_reload(entry.entry_id)
