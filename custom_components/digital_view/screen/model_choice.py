"""Who chose a monitor's model, and what follows when its board says otherwise.

`CONF_SUGGESTED` is true for a model that was our suggestion, and false for one that
its owner chose. An entry of version 1.1 does not say, so its owner is asked.
"""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback

from ..const import (
    CONF_HIDDEN,
    CONF_NAMES,
    CONF_RANGES,
    CONF_SUGGESTED,
    INPUT,
    UNSURE_CHOICES,
)
from ..devices import TakenNames
from ..digitalview import MODELS, Profile
from ..digitalview.internal import Model, named_model
from ..storage.entry import MonitorConfig, async_replace_options, records_of

_ANY_MAKER = "hm_20t07"  # What version 1.1 suggested for every maker's envelope.


def first_options(model: Model) -> dict[str, Any]:
    """Return the options of a monitor that is new, with the model that we suggest."""
    return {
        CONF_MODEL: model.key,
        CONF_SUGGESTED: True,
        CONF_HIDDEN[INPUT]: model.absent_inputs,
    }


def with_model(
    options: Mapping[str, Any], key: str, *, suggested: bool
) -> dict[str, Any]:
    """Return options with a model. Inputs that only the old one hid follow the new."""
    changed = {**options, CONF_MODEL: key, CONF_SUGGESTED: suggested}
    old, new = MODELS[options[CONF_MODEL]], MODELS[key]
    ours = old.absent_inputs or options.get(CONF_SUGGESTED)
    if ours and options.get(CONF_HIDDEN[INPUT], []) == old.absent_inputs:
        changed[CONF_HIDDEN[INPUT]] = new.absent_inputs
    for choice in UNSURE_CHOICES:
        # The owner has named or hidden a code, which the new model may label otherwise.
        before, after = old.codes(choice), new.codes(choice)
        moved = {before[code]: after[code] for code in before.keys() & after.keys()}
        if names := options.get(field := CONF_NAMES[choice]):
            changed[field] = {moved[k]: name for k, name in names.items() if k in moved}
        if hidden := options.get(field := CONF_HIDDEN[choice]):
            changed[field] = [moved[one] for one in hidden if one in moved]
    return changed


def without_board(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that still hold when another board takes a monitor's place."""
    codes = {
        field[key] for field in (CONF_NAMES, CONF_HIDDEN) for key in UNSURE_CHOICES
    }
    return {k: v for k, v in options.items() if k not in codes} | {CONF_RANGES: {}}


def better_model(options: Mapping[str, Any], profile: Profile) -> Model | None:
    """Return the model that a board has named, unless its owner knew and chose not."""
    named, model = named_model(profile), options[CONF_MODEL]
    unknown_then = profile.identified_late or (
        model == _ANY_MAKER and "maker" in profile.identity
    )
    if named is None or named.key == model:
        return None
    return named if options.get(CONF_SUGGESTED, unknown_then) else None


@callback
def async_set_model(
    hass: HomeAssistant,
    entry: ConfigEntry,
    monitor: MonitorConfig,
    model: Model,
    *,
    suggested: bool,
) -> None:
    """Give a monitor a model, and its entry that model's name if it had the old one."""
    options = with_model(monitor.options, model.key, suggested=suggested)
    ours = entry.title == monitor.model.name != model.name
    renames = ours and len(records_of(entry.data)) == 1
    title = TakenNames(hass).take(model.name, [""]) if renames else None
    async_replace_options(hass, entry, monitor.slot, options, title)
