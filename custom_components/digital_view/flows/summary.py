"""What a search has found, for the config flow's dialogs.

A flow does not know its user's language, so no sentence is built here. Names and
ports go into a table, whose headings are in the step's text. Anything else is a
note: a box in the form, which has the names or ports as its title, and a text that
the frontend looks up in the translations.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ..digitalview.internal import best_model, is_guess, redact
from ..localize import as_text
from .draft import EntryDraft
from .forms import Note
from .search import PortFailure

_IN_BRACKETS = ("user", "program", "address")  # Of the details of a failure.


def shown_port(address: str) -> str:
    """Return an address as people type it, and without secrets."""
    return redact(address).removeprefix("socket://")


def found_rows(drafts: list[EntryDraft]) -> str:
    """Return a row of Markdown for each port and model: these, and bus addresses."""
    rows = []
    for draft in drafts:
        units: dict[str, list[str]] = defaultdict(list)
        for unit in draft.line.monitors:
            model = "?" if is_guess(unit) else best_model(unit, draft.line.baud).name
            units[model].append(str(unit.address) if unit.is_on_bus else "\u2013")
        port = as_text(shown_port(draft.line.address))
        port = f"{as_text(draft.title)} ({port})" if draft.title else port
        rows += [f"| {port} | {m} | {', '.join(at)} |" for m, at in units.items()]
    return "\n".join(rows)


def guess_notes(drafts: list[EntryDraft]) -> Iterator[Note]:
    """Yield the ports on which the model is only a guess."""
    return (Note("guess", shown_port(d.line.address)) for d in drafts if d.guesses)


def failure_notes(failures: Mapping[str, PortFailure]) -> Iterator[Note]:
    """Yield each port that gave no monitor, with whoever has it or its right form."""
    for address, (reason, details) in failures.items():
        more = [f"({details[name]})" for name in _IN_BRACKETS if name in details]
        yield Note(reason, " ".join([shown_port(address), *more]))


def change_notes(draft: EntryDraft, names: Mapping[str, str]) -> Iterator[Note]:
    """Yield the monitors that go, and the units that are new, elsewhere or silent."""
    for key, slots in (("replaced", draft.replaced), ("deleted", draft.removed)):
        yield from (Note(key, names[slot]) for slot in slots)
    for key, units in (
        ("unit_new", draft.new),
        ("unit_moved", draft.moved),
        ("unit_silent", draft.silent),
    ):
        yield from (Note(key, f"{names[slot]} ({at})") for slot, at in units.items())
