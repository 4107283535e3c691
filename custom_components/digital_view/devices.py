"""The devices of monitors and groups, their names, and which names are free."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count, product
from string import ascii_uppercase

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import area_registry as ar, device_registry as dr

from .const import DOMAIN
from .digitalview.internal import caseless, pick
from .storage.entry import Config, identifier_of, monitors_of, records_of


def device_name(device: dr.BaseDeviceEntry) -> str:
    """Return a device's name as its owner sees it."""
    return device.name_by_user or device.name or ""


@callback
def async_device_of(
    hass: HomeAssistant, entry: ConfigEntry, identifier: str
) -> dr.DeviceEntry | None:
    """Return a monitor's or a group's device, once that is registered."""
    return dr.async_get(hass).async_get_device_by_identifier(
        (DOMAIN, identifier), entry.entry_id
    )


@callback
def async_is_enabled(hass: HomeAssistant, entry: ConfigEntry, identifier: str) -> bool:
    """Tell whether its owner has disabled neither a device nor its entry."""
    device = async_device_of(hass, entry, identifier)
    return not (entry.disabled_by or is_disabled_by_owner(device))


def is_disabled_by_owner(device: dr.DeviceEntry | None) -> bool:
    """Tell whether a device itself was disabled, and not merely its entry."""
    return device is not None and device.disabled_by is dr.DeviceEntryDisabler.USER


@callback
def async_name_or_title(
    hass: HomeAssistant, entry: ConfigEntry, identifier: str
) -> str:
    """Return a device's name, or its entry's title until it is registered."""
    device = async_device_of(hass, entry, identifier)
    return device_name(device) if device else entry.title


@callback
def async_name_of(hass: HomeAssistant, entry: ConfigEntry, monitor: Config) -> str:
    """Return a monitor's name as its owner sees it."""
    device = async_device_of(hass, entry, monitor.identifier)
    return (device and device.name_by_user) or monitor.name_under(entry.title)


@callback
def async_names_of(hass: HomeAssistant, entry: ConfigEntry) -> dict[str, str]:
    """Return the name in each slot. A monitor whose record is damaged has one too."""
    names = {one.slot: async_name_of(hass, entry, one) for one in monitors_of(entry)}
    for slot in records_of(entry.data).keys() - names.keys():
        names[slot] = async_name_or_title(hass, entry, identifier_of(entry, slot))
    return names


@callback
def async_area_name(hass: HomeAssistant, typed: str) -> str:
    """Return the area that was typed, by its name, an alias or its id, or the text."""
    areas = ar.async_get(hass).async_list_areas()
    names = [
        (one.name, word) for one in areas for word in (one.name, *one.aliases, one.id)
    ]
    return (typed and pick(typed, names)) or typed


class TakenNames:
    """The names that our entries and devices have, and those handed out since."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._taken: set[str] = set()
        devices = dr.async_get(hass)
        for entry in hass.config_entries.async_entries(DOMAIN):
            own = dr.async_entries_for_config_entry(devices, entry.entry_id)
            self._taken.update(map(_folded, [entry.title, *map(device_name, own)]))

    def are_free(self, names: Iterable[str]) -> bool:
        """Tell whether no monitor has any of these names."""
        return self._taken.isdisjoint(map(_folded, names))

    def take(
        self,
        stem: str,
        tags: list[str],
        units: Callable[[str], Mapping[str, str]] = lambda _: {},
    ) -> str:
        """Return the first free title: the stem with a tag, or else with a letter.

        `units` gives the names that a title's monitors would have, by their slots.
        """
        titles = (f"{stem} {tag}".strip() for tag in _with_letters(tags))
        title = next(
            one for one in titles if self.are_free([one, *units(one).values()])
        )
        self._taken.update(map(_folded, [title, *units(title).values()]))
        return title


def _with_letters(tags: list[str]) -> Iterator[str]:
    # No small numbers: Assist would hear "Plotter 25" as "Plotter 2" and a 5.
    yield from tags
    for length in count(1):
        for letters in map("".join, product(ascii_uppercase, repeat=length)):
            if not (letters == "A" and "" in tags):  # The plain name is the first.
                yield letters


def _folded(name: str) -> str:
    return caseless(" ".join(name.split()))
