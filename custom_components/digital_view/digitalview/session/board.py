"""The commands of one board, as its model describes them. No I/O."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from ..discovery.profile import Profile
from ..errors import InvalidInputError
from ..protocol.grammar import Command, Range, Request
from ..protocol.models import Model
from ..transport.queue import TOGETHER, Place, Stage
from .events import CommandsFound, Events

_C = TypeVar("_C", bound=Command)


class Board:
    """Owns the profile, which grows when a silent command first answers."""

    def __init__(
        self,
        profile: Profile,
        model: Model,
        ranges: Mapping[str, Range],
        events: Events,
    ) -> None:
        self.model = model
        self._ranges = ranges
        self._events = events
        self.adopt(profile)

    def adopt(self, profile: Profile) -> None:
        """Take on a profile."""
        self.profile = profile
        self.commands = profile.resolve(self.model, self._ranges)
        self._queries: dict[str, Request] = {}
        self._widths = dict(profile.widths)
        self._dependents: dict[str, list[str]] = {}
        for key, command in self.commands.items():
            for parent in command.parents:
                self._dependents.setdefault(parent, []).append(key)
        self._events.publish(CommandsFound())

    def command(self, key: str, kind: type[_C], operation: str) -> _C:
        """Return one of its commands, or say why it cannot be used."""
        if key not in self.commands:
            raise InvalidInputError("unsupported", setting=key)
        if not isinstance(command := self.commands[key], kind):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation=operation
            )
        return command

    def dependents(self, key: str) -> list[str]:
        """Return the commands whose values may change with this one's."""
        return self._dependents.get(key, [])

    def place(self, command: Command) -> Place:
        """Return where a change goes: after its parents, and before its dependents."""
        parents = len(command.parents & self.commands.keys())
        stage = Stage.PARENT + parents if self.dependents(command.key) else Stage.OTHER
        return Place(stage, TOGETHER if parents else 0.0)

    def query(self, key: str) -> Request | None:
        """Return the request that reads a command, at the width this board answers."""
        if key not in self._queries:
            if not (request := self.commands[key].query()):
                return None
            if width := self._widths.get(key):
                # Now a reply that stops short is a fault, not a narrower answer.
                request = replace(request, width=width, exact=True)
            self._queries[key] = request
        return self._queries[key]

    def forget_width(self, key: str) -> None:
        """Take any width again from a command that has stopped giving the known one."""
        if self._widths.pop(key, None):
            self._queries.pop(key, None)
