"""The titles of the entries that one search adds."""

from collections.abc import Sequence
import re

from homeassistant.core import HomeAssistant

from ..devices import TakenNames
from ..digitalview import MODELS
from ..digitalview.internal import is_name
from .draft import EntryDraft


def name_error(
    hass: HomeAssistant, name: str, drafts: Sequence[EntryDraft] = ()
) -> str | None:
    """Return what is wrong with a typed name. For several lines it is only a stem."""
    if not is_name(name):
        return "name_invalid"
    units = [unit for draft in drafts for unit in draft.derived_names(name).values()]
    if len(drafts) > 1 or TakenNames(hass).are_free([name, *units]):
        return None
    return "name_taken"


def titles_for(
    hass: HomeAssistant, drafts: list[EntryDraft], models: list[str], typed: str = ""
) -> list[str]:
    """Return a title of its own for each line: a list's, a typed one or its model's."""
    names, titles = TakenNames(hass), []
    stems = [
        draft.title or typed or MODELS[model].name
        for draft, model in zip(drafts, models, strict=True)
    ]
    # A server's port number tells an installer which socket the monitor is on.
    numbers = [_port_number(draft.line.address) for draft in drafts]
    for draft, stem, number in zip(drafts, stems, numbers, strict=True):
        tags = [""] if stems.count(stem) == 1 else []
        if number and numbers.count(number) == 1:
            tags.append(number)
        titles.append(names.take(stem, tags, draft.derived_names))
    return titles


def _port_number(address: str) -> str | None:
    found = re.fullmatch(r"(?:socket|rfc2217)://.*:(\d{3,})", address)
    return found[1] if found else None
