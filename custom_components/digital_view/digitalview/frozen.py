"""A mapping that cannot change, and so can be part of a frozen value."""

from collections.abc import Mapping
from typing import Any, NoReturn, Self, TypeVar

_K = TypeVar("_K")
_V = TypeVar("_V")


class Map(dict[_K, _V]):
    """A method that would change nothing returns the same object."""

    __slots__ = ("_hash",)
    _hash: int

    def __hash__(self) -> int:  # type: ignore[override]
        try:
            return self._hash
        except AttributeError:
            self._hash = hash(frozenset(self.items()))
            return self._hash

    def __reduce__(self) -> tuple[type[Self], tuple[dict[_K, _V]]]:
        return type(self), (dict(self),)

    def put(self, key: _K, value: _V) -> Self:
        """Return the map with one more item, or with another value for a key."""
        if key in self and self[key] == value:
            return self
        return type(self)({**self, key: value})

    def merged(self, other: Mapping[_K, _V]) -> Self:
        """Return the map with the items of another mapping."""
        return self if other.items() <= self.items() else type(self)({**self, **other})

    def without(self, *keys: _K) -> Self:
        """Return the map without some keys."""
        if self.keys().isdisjoint(keys):
            return self
        return type(self)({k: v for k, v in self.items() if k not in keys})

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("A Map cannot be changed.")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


EMPTY: Map[Any, Any] = Map()
