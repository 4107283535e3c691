"""Turns a table's rows into byte patterns, and finds them in a stream."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
import string

from . import verbs
from .commands import HANDLERS, Handler
from .models import Model
from .rows import Choice, Command, Kind, Mode, Row, Setting

FIRST_OPCODE = 0x80  # Arguments are ASCII, so anything higher starts a command.

_CLASSES = {
    "#": string.hexdigits.encode(),
    "@": b"0123456789ABCDEFGHIJKLMNOPQabcdef",  # Ends before the verbs R and S.
    "*": bytes(range(0x100)),
    "~": bytes(range(0x20, 0x7F)),
}


@dataclass(frozen=True)
class Form:
    """One way to say a command."""

    name: str
    kind: Kind
    run: Handler
    pattern: tuple[bytes, ...] = ()  # The bytes allowed in each place.
    argument_at: int = 0
    only: Mode | None = None
    echo_only: bool = False
    careless: bool = False  # It takes any bytes, where no other form fits.


Grammar = Mapping[int, Sequence[Form]]


class Parser:
    """Collects bytes until they are a command."""

    def __init__(self) -> None:
        self._bytes = bytearray()
        self._forms: Sequence[Form] = ()

    @property
    def is_in_command(self) -> bool:
        """Whether further bytes could complete a command."""
        return bool(self._forms)

    def feed(self, byte: int, grammar: Grammar) -> tuple[Form, bytes] | None:
        """Take a byte, and return the command that it completes."""
        place = len(self._bytes)
        counting = any(place < len(form.pattern) for form in self._forms) and all(
            form.careless for form in self._forms
        )
        if byte >= FIRST_OPCODE and not counting:
            # (I) This abandons a command that was not finished.
            self._bytes.clear()
            self._forms, place = grammar.get(byte, ()), 0
        self._forms = [
            form
            for form in self._forms
            if place < len(form.pattern) and byte in form.pattern[place]
        ]
        if not self._forms:
            return None
        self._bytes.append(byte)
        forms = [form for form in self._forms if not form.careless] or self._forms
        # C4 "EE" fits the short form, but has to wait for the long one.
        if any(len(form.pattern) > place + 1 for form in forms):
            return None
        self._forms = ()
        return forms[0], bytes(self._bytes)


@cache
def grammar_of(
    model: Model, missing: frozenset[str], *, careless: bool = False
) -> Grammar:
    """Every form that a board knows, by opcode."""
    grammar: dict[int, list[Form]] = {}
    for row in model.rows:
        if row.code and row.name not in missing:
            for form in _forms(row, careless=careless):
                grammar.setdefault(form.pattern[0][0], []).append(form)
    return grammar


def _forms(row: Row, *, careless: bool) -> Iterator[Form]:
    if isinstance(row, Command):
        yield Form(
            row.name, row.kind, HANDLERS[row.name], _pattern(row.code), 1, row.only
        )
    else:
        yield from _setting_forms(row, careless=careless)


def _setting_forms(row: Setting, *, careless: bool) -> Iterator[Form]:
    def form(
        kind: Kind, run: Handler, verb: str, argument: str = "", *, shown: bool = True
    ) -> Form:
        head = _pattern(f"{row.code} {verb}")
        return Form(
            row.name,
            kind,
            run,
            head + _pattern(" ".join(argument)),
            len(head),
            row.only if shown else None,
            kind == "set" and isinstance(row, Choice) and row.echo_only,
        )

    value = ("@" if isinstance(row, Choice) else "#") * row.width
    source = "@" * (1 + len(row.per))
    by_verb = {
        "=": [form("set", partial(verbs.assign, row), "", value)],
        "+": [
            form("step", partial(verbs.step, +1, row), "+"),
            form("step", partial(verbs.step, -1, row), "-"),
        ],
        "R": [form("reset", partial(verbs.reset, row), "R|r")],
        "?": [form("query", partial(verbs.query, row), "?")],
        ".": [form("query", partial(verbs.query, row), "")],
        "m": [
            form("query", partial(verbs.maximum, row), "m"),
            form("query", partial(verbs.minimum, row), "n"),
        ],
        # (I) These two go by the source that they name, not the one that is shown.
        "i": [
            form(
                "set",
                partial(verbs.assign_source, row),
                "i",
                source + value,
                shown=False,
            ),
            form("query", partial(verbs.query_source, row), "o", source, shown=False),
        ],
    }
    for verb in row.verbs:
        yield from by_verb[verb]
    if careless and "=" in row.verbs:
        anything = form("set", partial(verbs.assign_any, row), "", "*" * row.width)
        yield replace(anything, careless=True)


def _pattern(code: str) -> tuple[bytes, ...]:
    return tuple(
        bytes.fromhex(token)
        if len(token) == 2
        else _CLASSES.get(token, token.replace("|", "").encode())
        for token in code.split()
    )
