"""Turns what a probe found into an entry, keeping what the entry had."""

from collections.abc import Mapping, Sequence
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_MODEL

from ..const import (
    CONF_AREA,
    CONF_BAUD,
    CONF_ENVELOPE,
    CONF_MONITORS,
    CONF_NUMBERED,
    CONF_SUGGESTED,
    CONF_UNIT_NAME,
)
from ..digitalview import Line, Profile
from ..digitalview.internal import (
    RackRow,
    best_model,
    is_guess,
    is_other_board,
    probed_again,
)
from ..screen.model_choice import better_model, first_options, with_model, without_board
from ..storage.entry import FIRST, MonitorConfig, monitors_of, records_of, unit_name


class EntryDraft:
    """A probed line, set against the entry that is being reconfigured, if any."""

    def __init__(self, line: Line, entry: ConfigEntry | None) -> None:
        self.line = line
        self.title = ""  # From a pasted list.
        known = (
            {monitor.slot: monitor for monitor in monitors_of(entry)} if entry else {}
        )
        self._profiles = _assign_slots(line, known)
        answered = [p.address for p in line.monitors]
        # The bus addresses of the units that are new, silent or elsewhere now, by slot.
        units = {
            slot: p.address
            for slot, p in self._profiles.items()
            if known and p.is_on_bus
        }
        self.new = {slot: at for slot, at in units.items() if slot not in known}
        self.silent = {slot: at for slot, at in units.items() if at not in answered}
        self.moved = {
            slot: at
            for slot, at in units.items()
            if slot in known and known[slot].profile.address != at
        }
        # With those whose records are damaged, since they still have a device.
        stored = records_of(entry.data).keys() if entry else set()
        self.removed = [slot for slot in stored if slot not in self._profiles]
        self.added = [slot for slot in self._profiles if stored and slot not in stored]
        self.replaced: list[str] = []
        self.found_again: list[str] = []
        self._options: dict[str, dict[str, Any]] = {}
        for slot, profile in self._profiles.items():
            options = first_options(best_model(profile, line.baud))
            if not (old := known.get(slot)):
                options[CONF_NUMBERED] = len(self._profiles) > 1
            elif not is_other_board(old.profile, profile):
                same = self._profiles[slot] = probed_again(old.profile, profile)
                if slot not in self.silent:
                    self.found_again.append(slot)
                options = dict(old.record)
                if better := better_model(options, same):
                    options = with_model(options, better.key, suggested=True)
            else:
                self.replaced.append(slot)
                self.moved.pop(slot, None)
                options = without_board(old.record) | options
            self._options[slot] = options

    def take_rows(self, rows: Sequence[RackRow]) -> None:
        """Take names and areas from a list's rows: the port's, and those of units."""
        whole = next((row for row in rows if row.unit is None), RackRow(""))
        units = {row.unit: row for row in rows if row.unit is not None}
        self.title = whole.name
        for slot, profile in self._profiles.items():
            own, options = units.get(profile.address or 0, whole), self._options[slot]
            if area := own.area or whole.area:
                options[CONF_AREA] = area
            if len(self._profiles) == 1:
                self.title = own.name or whole.name
            elif own is not whole and own.name:
                options[CONF_UNIT_NAME] = own.name

    @property
    def guesses(self) -> list[str]:
        """Return the models that are neither a board's word nor an owner's choice."""
        return [
            options[CONF_MODEL]
            for slot, options in self._options.items()
            if options.get(CONF_SUGGESTED) and is_guess(self._profiles[slot])
        ]

    @property
    def model(self) -> str:
        """Return the model to offer for correction: a guess, if there is one."""
        first = next(iter(self._options.values()))
        return next(iter(self.guesses), str(first[CONF_MODEL]))

    @property
    def data(self) -> dict[str, Any]:
        """Return the entry's data."""
        return {
            CONF_DEVICE: self.line.address,
            CONF_BAUD: self.line.baud,
            CONF_ENVELOPE: self.line.envelope,
            CONF_MONITORS: {slot: p.to_dict() for slot, p in self._profiles.items()},
        }

    def options(self, model: str, **chosen: object) -> dict[str, Any]:
        """Return the entry's options. A corrected model goes for all that had it."""
        return {
            CONF_MONITORS: {
                slot: with_model(own | chosen, model, suggested=False)
                if own[CONF_MODEL] == self.model != model
                else own | chosen
                for slot, own in self._options.items()
            }
        }

    def names(self, title: str) -> dict[str, str]:
        """Return the name that each slot's monitor has under a title."""
        return {
            slot: unit_name(title, profile, self._options[slot])
            for slot, profile in self._profiles.items()
        }

    def derived_names(self, title: str) -> dict[str, str]:
        """Return those that another title would change."""
        names, options = self.names(title).items(), self._options
        return {k: name for k, name in names if CONF_UNIT_NAME not in options[k]}


def _assign_slots(
    line: Line, monitors: Mapping[str, MonitorConfig]
) -> dict[str, Profile]:
    """Put the monitors of a line into slots, so that known ones keep their ids."""
    known = {slot: monitor.profile for slot, monitor in monitors.items()}
    slots = {profile.address: slot for slot, profile in known.items()}
    # Where a bus has had other units, or has several now, an address names one unit.
    by_address = any(
        one.profile.is_on_bus and (one.options[CONF_NUMBERED] or len(line.monitors) > 1)
        for one in monitors.values()
    ) and all(one.is_on_bus for one in line.monitors)
    recognized = any(one.address in slots for one in line.monitors)
    if len(known) <= 1 and not (by_address or recognized):
        # A lone monitor is the same one, whatever address it has now.
        slots = {line.monitors[0].address: next(iter(known), FIRST)}
    assigned = {slots[m.address]: m for m in line.monitors if m.address in slots}
    for monitor in line.monitors:
        if monitor.address not in slots:
            slot = str(monitor.address) if monitor.address is not None else FIRST
            assigned[FIRST if slot in assigned else slot] = monitor
    if all(m.is_on_bus for m in (*line.monitors, *known.values())):
        # A unit that is switched off just now stays, until its device is deleted.
        return {**known, **assigned}
    return assigned
