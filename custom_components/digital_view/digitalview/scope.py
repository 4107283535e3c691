"""Which members of a group the running call may reach.

A call goes through many layers before it gets to a group or leaves a monitor for its
group. Only the caller knows who asks, and what else they are asking at that moment.
"""

from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Protocol


class _Membership(Protocol):
    def keeping_level(self) -> AbstractContextManager[None]: ...


@dataclass(frozen=True, slots=True)
class Scope:
    """The members are `Display`s."""

    alone: bool = False  # A level for one member is not to move the others.
    # A group passes these over. The caller commands them directly, or leaves them be.
    spared: Container[object] = ()
    # Those of them that are to have a level of their own, from 0 to 1.
    levels: Mapping[object, float] = field(default_factory=dict)
    # These stay at their levels, whatever the call makes of their group's.
    kept: Iterable[_Membership] = ()

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Surround a call."""
        token = _CURRENT.set(self)
        try:
            with ExitStack() as stack:
                for one in self.kept:
                    stack.enter_context(one.keeping_level())
                yield
        finally:
            _CURRENT.reset(token)


ALONE = Scope(alone=True)

_CURRENT: ContextVar[Scope | None] = ContextVar("digitalview_scope", default=None)


def current_scope() -> Scope:
    """Return the running call's."""
    return _CURRENT.get() or Scope()
