"""What happens to a monitor, and how its owners hear of it.

Changes travel one way: from a reply, to the owners of state, to the listener of
`Display`. A subscriber is called at once, in the order of subscribing, and does
no I/O. If it needs the line, it starts a task.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from ..protocol.grammar import Value

_E = TypeVar("_E")


@dataclass(frozen=True, slots=True)
class Heard:
    """The monitor has told a value."""

    key: str
    value: Value
    before: Value
    ours: bool  # It is the acknowledge of our own change.


@dataclass(frozen=True, slots=True)
class Changed:
    """What is shown for a command is out of date."""

    key: str


@dataclass(frozen=True, slots=True)
class Chosen:
    """A caller has asked for one setting to change."""

    key: str


@dataclass(frozen=True, slots=True)
class Accepted:
    """A caller's value has been taken. Without a key, it may have changed anything."""

    key: str | None


@dataclass(frozen=True, slots=True)
class Undone:
    """A change that no caller has made is being undone."""

    key: str


class Settled:
    """A piece of work is over, so the values fit together and can be shown."""


class Outdated:
    """A setting has changed, and those that depend on it may have changed with it."""


class Unchecked:
    """A level was acknowledged, and the board may have kept it in coarser steps."""


class Listening:
    """The monitor has woken, or has turned out to listen in standby."""


class Polled:
    """The monitor has answered a round of polling."""


class MainsReturned:
    """The monitor answers again after a power cut."""


class Overwriting:
    """A command is about to replace every setting."""


class CommandsFound:
    """The profile has changed, so the board may have other commands or ranges."""


class Events:
    """The subscribers of one monitor."""

    def __init__(self, report: Callable[[Exception], None]) -> None:
        self._report = report
        self._subscribers: dict[type, list[Callable[[Any], object]]] = defaultdict(list)

    def subscribe(self, kind: type[_E], subscriber: Callable[[_E], object]) -> None:
        """Call a function with each event of a kind."""
        self._subscribers[kind].append(subscriber)

    def publish(self, event: object) -> None:
        """Tell the subscribers. One that fails stops neither them nor the caller."""
        for subscriber in self._subscribers[type(event)]:
            try:
                subscriber(event)
            except Exception as error:  # noqa: BLE001
                self._report(error)
