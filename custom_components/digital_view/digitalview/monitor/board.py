"""The commands of one board, as its model describes them. No I/O."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from ..discovery.best_model import best_model
from ..discovery.profile import Profile
from ..errors import InvalidInputError
from ..feature import features_of
from ..protocol import commands as c
from ..protocol.grammar import Command, Level, Range, Reading, Request, Value
from ..protocol.models import Model

_C = TypeVar("_C", bound=Command)


def _with_finer_backlight(
    ranges: Mapping[str, Range], model: Model
) -> Mapping[str, Range]:
    """Carry a typed range of E0 over to the commands that dim in its place.

    They work the same lamp, so each gets the same share of its own steps (I).
    """
    key = c.BACKLIGHT_8_BIT.key
    if key not in ranges:
        return ranges
    whole = model.ranges.get(key, c.BACKLIGHT_8_BIT.limits).high
    finer = {}
    for level in (c.BACKLIGHT_12_BIT, c.BACKLIGHT_BRT):
        low, high = (
            min(end, whole) * level.limits.high // whole for end in ranges[key]
        )
        if low < high:
            finer[level.key] = Range(low, high)
    return {**finer, **ranges}


def _in_typed_range(level: Level, answer: bytes) -> int | None:
    """Return a step. A share that lies past the owner's range is at that end of it."""
    if not (level.lamp or level.percent) or answer.upper() == level.absent:
        return level.decode(answer)
    step = max(level.number(answer), level.limits.low)
    # A lamp keeps its true step, so that setting 100% brings it into the range.
    return step if level.lamp else min(step, level.limits.high)


class _Tables:
    """All that follows from a board's answers. Boards that are alike share one."""

    def __init__(
        self, profile: Profile, model: Model, ranges: Mapping[str, Range]
    ) -> None:
        # The model's `id` is part of the key, so it has to stay alive.
        self.model = model
        self.commands = profile.resolve(model, ranges)
        self.features = features_of(self.commands, profile.expected, model.rare)
        self.queries: dict[tuple[str, int], Request | None] = {}


_SHARED = WeakValueDictionary[object, _Tables]()


def _tables(profile: Profile, model: Model, ranges: Mapping[str, Range]) -> _Tables:
    answers = (profile.has_c4, profile.commands, profile.pending, profile.expected)
    limits = (frozenset(one.items()) for one in (profile.ranges, profile.spans, ranges))
    key = (id(model), *answers, *limits)
    if (tables := _SHARED.get(key)) is None:
        tables = _SHARED[key] = _Tables(profile, model, ranges)
    return tables


class Board:
    """Owns the profile, which grows as the board shows more of itself."""

    def __init__(
        self,
        profile: Profile,
        model: Model,
        ranges: Mapping[str, Range],
    ) -> None:
        self.model = model
        self.typed_ranges = _with_finer_backlight(ranges, model)
        self._narrower: dict[str, int] = {}  # A width that was seen once.
        self._adopt(profile)

    @property
    def unasked(self) -> set[str]:
        """Return the commands that its model has, and that set-up dared not ask for."""
        guess = best_model(self.profile, None)
        pending = (c.COMMANDS[key] for key in self.profile.pending & c.COMMANDS.keys())
        return {
            one.key for one in pending if self.model.allows(one) > guess.allows(one)
        }

    def learn(self, **facts: Any) -> None:
        """Take on new values for some fields of the profile."""
        if (profile := replace(self.profile, **facts)) != self.profile:
            self._adopt(profile)

    def learn_span(self, key: str, span: Range | None) -> None:
        """Take note of the steps that a level really has, or that we were wrong."""
        spans = {**self.profile.spans, key: span}
        self.learn(spans={name: one for name, one in spans.items() if one})

    def _adopt(self, profile: Profile) -> None:
        self.profile = profile
        self._tables = tables = _tables(profile, self.model, self.typed_ranges)
        self.commands, self.features = tables.commands, tables.features
        # Or each reply would be followed by a wait for more. A frame has a length.
        self._widths = profile.widths if profile.address is None else {}

    def command(self, key: str, kind: type[_C], operation: str) -> _C:
        """Return one of its commands, or say why it cannot be used."""
        if key not in self.commands:
            raise InvalidInputError("unsupported", setting=key)
        if not isinstance(command := self.commands[key], kind):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation=operation
            )
        return command

    def dependents(self, key: str) -> tuple[str, ...]:
        """Return the commands whose values may change with this one's."""
        return self.features[key].dependents if key in self.features else ()

    def query(self, key: str) -> Request | None:
        """Return the request that reads a command, at the width this board answers."""
        queries, width = self._tables.queries, self._widths.get(key, 0)
        try:
            return queries[key, width]
        except KeyError:
            if (request := self.commands[key].query()) and width:
                request = replace(request, width=width)
            return queries.setdefault((key, width), request)

    def decode(self, key: str, answer: bytes) -> Value:
        """Return what an answer means, and learn what it shows about the board."""
        command = self.commands[key]
        if isinstance(command, Reading) and command.varies:
            self._saw_width(key, len(answer))
        elif isinstance(command, Level) and key in self.profile.spans:
            self._saw_step(command, answer)
        elif isinstance(command, Level) and key in self.typed_ranges:
            return _in_typed_range(command, answer)
        return self.commands[key].decode(answer)

    def forget_width(self, key: str) -> None:
        """Take any width again from a command whose answers may have grown."""
        if key in (widths := self.profile.widths):
            self.learn(widths={name: n for name, n in widths.items() if name != key})

    def _saw_width(self, key: str, width: int) -> None:
        known, seen = self.profile.widths.get(key), self._narrower.pop(key, None)
        if width == known:
            return
        if known is None or width == seen:
            self.learn(widths={**self.profile.widths, key: width})
        else:
            self._narrower[key] = width  # Once, it may be a reply that was cut short.

    def _saw_step(self, level: Level, answer: bytes) -> None:
        if answer.upper() != level.absent:
            step, span = level.number(answer), self.profile.spans[level.key]
            off = level.lamp and step in (level.limits.low, level.dark)
            if not off and not span.low <= step <= span.high:
                self.learn_span(level.key, None)
