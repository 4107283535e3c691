"""Fields, refusals and notes, for the forms of both flows."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, override

import probatio

from homeassistant.const import CONF_MODEL
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import (
    ConstantSelector,
    ConstantSelectorConfig,
    NumberSelector,
    NumberSelectorConfig,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from ..digitalview import MODELS
from ..storage.entry import LIMITS

type Values = Mapping[str, Any]


class RefusedError(Exception):
    """What was typed cannot be saved."""

    def __init__(self, errors: dict[str, str], **placeholders: str) -> None:
        self.errors = errors
        self.placeholders = placeholders


class LimitedNumber(NumberSelector):
    """Leaves its limits to the step, whose error names them in the user's language."""

    def __init__(self, key: str, config: NumberSelectorConfig) -> None:
        low, high = LIMITS[key]
        super().__init__({**config, "min": low, "max": high})

    @override
    def __call__(self, data: Any) -> float:
        return float(probatio.Coerce(float)(data))


def check_limits(values: Values) -> None:
    """Raise `RefusedError` for a number that is past its limits."""
    for key, value in values.items():
        if key in LIMITS and value is not None:
            low, high = LIMITS[key]
            if not low <= value <= high:
                raise RefusedError({key: "out_of_limits"}, low=str(low), high=str(high))


def select(options: list[str], key: str, *, multiple: bool = False) -> SelectSelector:
    """Return a list whose options have their words under a selector's key."""
    mode = SelectSelectorMode.DROPDOWN
    return SelectSelector(
        SelectSelectorConfig(
            options=options, translation_key=key, multiple=multiple, mode=mode
        )
    )


def buttons(
    options: Iterable[str], key: str, *, multiple: bool = False
) -> SelectSelector:
    """Return the same as radio buttons, or as check boxes."""
    config = select(list(options), key, multiple=multiple).config
    return SelectSelector({**config, "mode": SelectSelectorMode.LIST})


def required(fields: Mapping[str, Any], values: Values) -> dict[Any, Any]:
    """Return fields that cannot be left empty, filled in with these values."""
    return {
        probatio.Required(key, default=values[key]): selector
        for key, selector in fields.items()
    }


def model_schema(default: str) -> probatio.Schema:
    """Return the form that chooses a model."""
    selector = select(list(MODELS), CONF_MODEL)
    return probatio.Schema({probatio.Required(CONF_MODEL, default=default): selector})


class Note(NamedTuple):
    """One thing to say about a port or a monitor."""

    key: str  # The note's text is that of the selector `note_<key>`.
    subject: str


def with_notes(schema: probatio.Schema, notes: Iterable[Note]) -> probatio.Schema:
    """Return a form with notes above its fields. Like ones share a box."""
    subjects: dict[str, list[str]] = defaultdict(list)
    for key, subject in notes:
        subjects[key].append(subject)
    boxes: dict[Any, section] = {}
    for key, these in subjects.items():
        text = ConstantSelectorConfig(value=key, translation_key=f"note_{key}.options")
        inside = probatio.Schema({probatio.Optional(key): ConstantSelector(text)})
        # The frontend titles a section with its key, where that has no translation.
        title = ", ".join(these)
        while title in boxes or title in schema.schema:  # A name can be anything.
            title += " "
        boxes[probatio.Optional(title)] = section(inside)
    return probatio.Schema({**boxes, **schema.schema})
