"""The titles of the entries that one search adds."""

from collections.abc import Sequence
import re

from homeassistant.core import HomeAssistant

from ..devices import TakenNames
from ..digitalview import MODELS
from .draft import EntryDraft

MAX_TITLE = 60


def name_error(
    hass: HomeAssistant, name: str, drafts: Sequence[EntryDraft] = ()
) -> str | None:
    """Return what is wrong with a typed name. For several lines it is only a stem."""
    if len(name) > MAX_TITLE or not name.replace("\u200d", "").isprintable():
        return "name_invalid"
    units = [unit for draft in drafts for unit in draft.names(name).values()]
    if len(drafts) > 1 or TakenNames(hass).are_free([name, *units]):
        return None
    return "name_taken"


def titles_for(
    hass: HomeAssistant, drafts: list[EntryDraft], models: list[str], typed: str = ""
) -> list[str]:
    """Return a title of its own for each line, from a typed name or its model's."""
    names, titles = TakenNames(hass), []
    stems = [typed or MODELS[model].name for model in models]
    # A server's port number tells an installer which socket the monitor is on.
    numbers = [_port_number(draft.line.address) for draft in drafts]
    for draft, stem, number in zip(drafts, stems, numbers, strict=True):
        tags = [""] if stems.count(stem) == 1 else []
        if number and numbers.count(number) == 1:
            tags.append(number)
        titles.append(names.take(stem, tags, draft.names))
    return titles


def _port_number(address: str) -> str | None:
    found = re.fullmatch(r"(?:socket|rfc2217)://.*:(\d{3,})", address)
    return found[1] if found else None
