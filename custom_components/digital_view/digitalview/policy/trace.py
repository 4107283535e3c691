"""The last events that have made a monitor's wishes, in a form that can be replayed."""

from collections import deque
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
import math
from typing import Any

from .apply import Event, FromGroup, apply
from .events import Set, Show
from .ledger import Ledger
from .wishes import AutoPreset, Message, Now, TurnPresets, Wishes

LENGTH = 200


class Trace:
    """Keeps some events, and the wishes from before the first of them."""

    def __init__(self, wishes: Wishes) -> None:
        self._start = wishes
        self._events: deque[tuple[Event, Now]] = deque()

    def take(self, ledger: Ledger) -> Ledger:
        """Move what has settled in a ledger here, and return the ledger without it."""
        for events, now, _ in ledger.settled or ():
            self._events.extend((event, now) for event in events)
        while len(self._events) > LENGTH:
            self._start = apply(self._start, *self._events.popleft())
        return ledger._replace(settled=())

    def to_dict(self) -> dict[str, Any]:
        """Return the trace as JSON types. No text that was shown is in it."""
        return {
            "start": _tagged(self._start),
            "events": [
                {"time": now.time, "stamp": now.stamp, **_tagged(event)}
                for event, now in self._events
            ],
        }


def _without_words(value: Any) -> Any:
    """Return a value that acts alike, with none of the owner's names or texts."""
    match value:
        case Message():
            return value._replace(lines="*")
        case TurnPresets(day, night):
            return TurnPresets(day and "day", night and "night")
        case AutoPreset():
            return value._replace(name="night" if value.night else "day")
        # A group's wish has an input's or a preset's name until it is fitted.
        case FromGroup(Set(key), stamp, True):
            return FromGroup(Set(key, None), stamp, spared=True)
        case FromGroup(Show(), stamp, True):
            return FromGroup(Show(None), stamp, spared=True)
    return value


def _tagged(value: Any) -> Any:
    """Return a value as JSON types, with its class where JSON has no such kind."""
    value = _without_words(value)
    kind, parts = type(value).__name__, None
    if is_dataclass(value):
        parts = {one.name: getattr(value, one.name) for one in fields(value)}
    elif hasattr(value, "_asdict") or isinstance(value, Mapping):
        parts = dict(value) if isinstance(value, Mapping) else value._asdict()
    elif isinstance(value, Enum):
        parts = {"value": value.value}
    elif isinstance(value, Event):
        parts = {}
    if parts is not None:
        return {"kind": kind, "of": {name: _tagged(one) for name, one in parts.items()}}
    if isinstance(value, frozenset):
        return {"kind": kind, "of": sorted(value)}
    if isinstance(value, float) and not math.isfinite(value):
        return {"kind": kind, "of": str(value)}
    return list(map(_tagged, value)) if isinstance(value, tuple) else value
