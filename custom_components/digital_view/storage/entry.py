"""What a config entry holds. docs/architecture.md describes the format.

An entry's data is what the probe found, and its options are what the owner
chose. Both hold one record for each monitor, under the monitor's slot. A group's
entry has only options, which are one such record.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, NamedTuple, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_MODEL
from homeassistant.core import HomeAssistant, callback, valid_entity_id

from ..const import (
    CONF_BAUD,
    CONF_BRIGHT,
    CONF_CURVE,
    CONF_DARK,
    CONF_DAY_PRESET,
    CONF_ENVELOPE,
    CONF_FADES,
    CONF_GAP,
    CONF_GROUP,
    CONF_HIGHEST,
    CONF_HOLD,
    CONF_LOWEST,
    CONF_MONITORS,
    CONF_NAMES,
    CONF_NIGHT_PRESET,
    CONF_NIGHT_VISION,
    CONF_NUMBERED,
    CONF_PATIENCE,
    CONF_RANGES,
    CONF_REAPPLY,
    CONF_ROOM_LIGHT,
    CONF_SENSOR,
    CONF_SUGGESTED,
    CONF_UNIT_NAME,
    CURVE_PERCEPTUAL,
    UNSURE_CHOICES,
)
from ..digitalview import MODELS, Connection, Preferences, Profile, Range
from ..digitalview.internal import (
    TIMING_LIMITS,
    Model,
    Passes,
    StoredRange,
    Within,
    best_model,
    dump_record,
    is_guess,
    knows_baud,
    load_fields,
)
from .file import with_slot

# The slot of a line's first monitor. Further ones have their bus address as slot.
FIRST = "first"

# The lowest and the highest value of each option that is a number.
LIMITS: Mapping[str, tuple[float, float]] = {
    **dict.fromkeys((CONF_LOWEST, CONF_HIGHEST), (0, 100)),
    **dict.fromkeys((CONF_DARK, CONF_BRIGHT), (0.01, 200_000)),
    CONF_HOLD: (1, 1440),
    **TIMING_LIMITS,
}


class _Options(NamedTuple):
    """What an owner can choose, with the defaults. Only what differs is stored."""

    lowest_level: Annotated[float, Within(*LIMITS[CONF_LOWEST])] = 0
    highest_level: Annotated[float, Within(*LIMITS[CONF_HIGHEST])] = 100
    curve: Literal["linear", "perceptual"] = "linear"
    fades: bool = True
    reapply: bool = False
    room_light: bool = False
    illuminance_sensor: Annotated[str, Passes(valid_entity_id)] | None = None
    dark_lux: Annotated[float, Within(*LIMITS[CONF_DARK])] = 10
    bright_lux: Annotated[float, Within(*LIMITS[CONF_BRIGHT])] = 1000
    night_vision: bool = False
    hold_minutes: Annotated[float, Within(*LIMITS[CONF_HOLD])] | None = None
    day_preset: str | None = None
    night_preset: str | None = None
    open_entity: Annotated[str, Passes(valid_entity_id)] | None = None
    input_names: Mapping[str, str] = {}
    color_temperature_names: Mapping[str, str] = {}
    gamma_names: Mapping[str, str] = {}
    scaling_mode_names: Mapping[str, str] = {}
    hidden_inputs: tuple[str, ...] = ()
    hidden_color_temperatures: tuple[str, ...] = ()
    hidden_gammas: tuple[str, ...] = ()
    hidden_scaling_modes: tuple[str, ...] = ()
    ranges: Mapping[str, StoredRange] = {}
    gap: Annotated[float, Within(*LIMITS[CONF_GAP])] | None = None
    patience: Annotated[float, Within(*LIMITS[CONF_PATIENCE])] | None = None


class _GroupOptions(NamedTuple):
    """What a group's owner can choose as well."""

    members: tuple[str, ...] = ()  # The identifiers of their devices.
    linked: bool = True


class _SetUpOptions(NamedTuple):
    """What set-up has stored among a monitor's options. An old entry lacks some."""

    model: Annotated[str, Passes(MODELS.__contains__)]
    model_suggested: bool
    numbered: bool
    # From a pasted list, for the device when it is first registered.
    unit_name: str
    area: str


DEFAULT_OPTIONS: Mapping[str, Any] = dump_record(_Options())
GROUP_DEFAULTS: Mapping[str, Any] = dump_record(_GroupOptions())


@dataclass(frozen=True, slots=True)
class Config:
    """One device: a monitor of an entry, or a group."""

    slot: str
    identifier: str  # Of its device, and the start of its entities' unique ids.
    name: str
    options: Mapping[str, Any]
    record: Mapping[str, Any]  # The options to store. No default is written out.
    damaged: tuple[str, ...]  # Stored fields that it has to do without.

    def unique_id(self, key: str) -> str:
        """Return the unique id of one of its entities."""
        return f"{self.identifier}_{key}"

    def name_under(self, title: str) -> str:
        """Return the device's name in an entry with this title."""
        return title

    @property
    def is_room_light(self) -> bool:
        """Tell whether its backlight is switched with the lights of its room."""
        return bool(self.options[CONF_ROOM_LIGHT])

    @property
    def is_guessed(self) -> bool:
        """Tell whether its model is neither the board's word nor its owner's choice."""
        return False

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
            hold_minutes=options[CONF_HOLD],
            day_preset=options[CONF_DAY_PRESET],
            night_preset=options[CONF_NIGHT_PRESET],
        )


@dataclass(frozen=True, slots=True)
class MonitorConfig(Config):
    """One monitor of an entry."""

    profile: Profile

    @override
    def name_under(self, title: str) -> str:
        return unit_name(title, self.profile, self.options)

    @property
    def model(self) -> Model:
        """Return the chosen model, with the codes that its owner has named."""
        model = MODELS[self.options[CONF_MODEL]]
        for key in UNSURE_CHOICES:
            model = model.with_options(key, self.options[CONF_NAMES[key]])
        return model

    @property
    @override
    def is_guessed(self) -> bool:
        # An entry of version 1.1 does not say who chose.
        generic = self.options[CONF_MODEL].startswith("generic_")
        return self.options.get(CONF_SUGGESTED, generic) and is_guess(self.profile)


def is_group(entry: ConfigEntry) -> bool:
    """Tell whether an entry is a group of monitors, and not a line."""
    return entry.data.get(CONF_GROUP) is True


def group_of(entry: ConfigEntry) -> Config:
    """Return a group's entry. Its members are their devices' identifiers."""
    record, damaged = _sound_options(entry.options)
    options = {**DEFAULT_OPTIONS, **GROUP_DEFAULTS, **record}
    return Config(FIRST, entry.entry_id, entry.title, options, record, tuple(damaged))


def identifier_of(entry: ConfigEntry, slot: str) -> str:
    """Return the identifier of the device in a slot."""
    return entry.entry_id if slot == FIRST else f"{entry.entry_id}_{slot}"


def unit_name(title: str, profile: Profile, options: Mapping[str, Any]) -> str:
    """Return a monitor's name. One that came with others has its bus address in it."""
    numbered = options[CONF_NUMBERED] and profile.is_on_bus
    name = f"{title} {profile.address}" if numbered else title
    return str(options.get(CONF_UNIT_NAME, name))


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
        options.setdefault(CONF_NUMBERED, len(found) > 1)
        monitors.append(
            MonitorConfig(
                slot,
                identifier_of(entry, slot),
                unit_name(entry.title, profile, options),
                {**DEFAULT_OPTIONS, **options},
                options,
                (*damaged, *lost),
                profile,
            )
        )
    return monitors


def configs_of(entry: ConfigEntry) -> dict[str, Config]:
    """Return the monitors of an entry, or its group, by their slots."""
    configs = [group_of(entry)] if is_group(entry) else monitors_of(entry)
    return {one.slot: one for one in configs}


def _sound_options(record: object) -> tuple[dict[str, Any], list[str]]:
    """Return the options that are sound, and the names of the others."""
    if not isinstance(record, Mapping):
        return {}, ["options"]
    kinds = (_SetUpOptions, _Options, _GroupOptions)
    damaged = [name for kind in kinds for name in load_fields(kind, record)[1]]
    # With those that only a later release knows.
    sound = {name: value for name, value in record.items() if name not in damaged}
    lux = {**DEFAULT_OPTIONS, **sound}
    if not lux[CONF_DARK] < lux[CONF_BRIGHT]:
        damaged += [key for key in (CONF_DARK, CONF_BRIGHT) if sound.pop(key, None)]
    return sound, damaged


def with_record(
    stored: Mapping[str, Any], slot: str, record: Mapping[str, Any] | None
) -> dict[str, Any]:
    """Return an entry's data or options with one record replaced, or removed."""
    return {**stored, CONF_MONITORS: with_slot(records_of(stored), slot, record)}


def with_changes(
    entry: ConfigEntry, slot: str, changes: Mapping[str, Any]
) -> dict[str, Any]:
    """Return an entry's stored options, with some of one slot's changed.

    A default that a form has merely shown is no choice, so it is not stored.
    """
    config = configs_of(entry)[slot]
    now = config.options
    record = {**config.record} | {
        key: value for key, value in changes.items() if (key, value) not in now.items()
    }
    return record if is_group(entry) else with_record(entry.options, slot, record)


@callback
def async_replace_options(
    hass: HomeAssistant,
    entry: ConfigEntry,
    slot: str,
    changes: Mapping[str, Any],
    title: str | None = None,
) -> None:
    """Give a device other options, and perhaps its entry a title, and reload it."""
    hass.config_entries.async_update_entry(
        entry, title=title or entry.title, options=with_changes(entry, slot, changes)
    )
    hass.config_entries.async_schedule_reload(entry.entry_id)


def has_word(entry: ConfigEntry) -> bool:
    """Tell whether the owner says that a line has the envelope, at 9600 baud.

    Without that word, nothing for one bus address goes to a raw server until a monitor
    has answered in the envelope, since at a wrong speed that can be a factory reset.
    """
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
    if CONF_DEVICE not in entry.data:
        return dict(entry.data)
    was_bus = any(
        one.profile.is_on_bus and (one.options[CONF_NUMBERED] or one.slot != FIRST)
        for one in monitors_of(entry)
    )
    needs_it = was_bus and not knows_baud(entry.data[CONF_DEVICE])
    return {CONF_ENVELOPE: needs_it, **entry.data}
