"""Whether two sets of answers come from the same board. No I/O.

Silence alone never makes it another: it takes an answer that the first could not
have given.
"""

from dataclasses import replace
from typing import Any

from ..protocol import commands as c
from .best_model import named_model
from .profile import Profile, names_differ

# What a board is known by, the most telling first.
NUMBERS = (c.SERIAL_NUMBER, c.BOARD_NUMBER)
SIGNS = (*NUMBERS, c.TYPE, c.MAKER)
# Commands that answer on any input, and that tell the models apart.
LANDMARKS = (
    "volume",
    "power",
    "red_offset",
    "wide_mode",
    "input_status",
    "light_sensor",
)

_NUMBER = c.BOARD_NUMBER.key


def is_other_board(known: Profile, found: Profile) -> bool:
    """Tell whether what was just `found` is not the `known` board."""
    if (known.address is None) != (found.address is None):
        return True  # Only one of them speaks in the envelope.
    pairs = [(known.identity.get(s.key), found.identity.get(s.key)) for s in SIGNS]
    if any(names_differ(*pair) for pair in pairs):
        return True
    if any(map(all, pairs[: len(NUMBERS)])):
        return False
    if found.claims_all and known.has_c4:
        return False  # All that it was known to have may be only what it claimed.
    keys = {*LANDMARKS, _NUMBER} - known.expected - found.expected
    gained = (found.commands - known.commands) & keys
    lost = (known.commands - found.commands) & keys
    denied = (gained - known.pending - {_NUMBER}) | (lost - found.pending)
    return bool((gained and lost) or (known.has_c4 and found.has_c4 and denied))


def with_identity(known: Profile, found: Profile) -> Profile:
    """Return a profile with all that the same board has since said about itself."""
    identity = dict(known.identity)
    for key, name in found.identity.items():
        if not identity.get(key, "").startswith(name):
            identity[key] = name
    told = found.identity.keys()
    filled = replace(
        known,
        identity=identity,
        commands=known.commands.union(told),
        pending=known.pending.difference(told),
        expected=known.expected.difference(one.key for one in c.IDENTITY),
    )
    late = named_model(filled) is not named_model(known)
    return replace(filled, identified_late=known.identified_late or late)


def probed_again(known: Profile, found: Profile) -> Profile:
    """Return a new profile of the same board, with what is only silent just now."""
    claimed = found.claims_all and known.has_c4
    answered = frozenset() if claimed else known.commands - known.expected
    regained = found.undecided & answered
    return replace(
        found,
        identity={**known.identity, **found.identity},
        commands=found.commands | regained,
        pending=found.pending - regained,
        expected=found.expected - regained,
        identified_late=with_identity(known, found).identified_late,
        **_findings(known),
    )


def with_check(known: Profile, found: Profile) -> Profile:
    """Return a new profile of the same board, with what a check of it has found."""
    return replace(found, **_findings(known))


def _findings(known: Profile) -> dict[str, Any]:
    """Return what only another check could find out again."""
    if not known.checked.backlight:
        return {"checked": known.checked}
    return {"checked": known.checked, "spans": known.spans, "rounding": known.rounding}
