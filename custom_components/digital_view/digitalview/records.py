"""Stored records as JSON and back, by their annotations.

Any part of a stored record may be damaged, and a damaged field costs only itself.
A record is a named tuple or a dataclass.
"""

from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NamedTuple,
    TypeVar,
    Union,
    get_args,
    get_origin,
    get_type_hints,
)

from .frozen import Map

_T = TypeVar("_T")


class Within(NamedTuple):
    """In an annotation, the range of a stored number."""

    low: float
    high: float


class Passes(NamedTuple):
    """In an annotation, any other test of a stored value."""

    test: Callable[[Any], object]


class _OnSteadyClock:
    """In an annotation, a time that is stored as Unix time."""


class AsPair:
    """In an annotation, a named tuple of two rising numbers, stored as a list."""


Time = Annotated[float, _OnSteadyClock, Within(-(2**33), 2**33)]
Fraction = Annotated[float, Within(0, 1)]

# The converter takes a value and the seconds to add to each time. A reader raises
# `ValueError`.
_Convert = Callable[[Any, float], Any]


def dump_record(record: Any, offset: float = 0.0) -> dict[str, Any]:
    """Return the fields of a record as JSON types, with its times moved."""
    kind: type = type(record)
    fields = _fields(kind, reading=False)
    return {
        name: write(getattr(record, name), offset) for name, write in fields.items()
    }


def load_fields(
    kind: type, data: object, offset: float = 0.0
) -> tuple[dict[str, Any], list[str]]:
    """Return the sound fields of a record, and the names of the damaged ones."""
    fields = _fields(kind, reading=True)
    if not isinstance(data, Mapping):
        return {}, list(fields)
    sound, damaged = {}, []
    for name in filter(data.__contains__, fields):
        try:
            sound[name] = fields[name](data[name], offset)
        except ValueError:
            damaged.append(name)
    return sound, damaged


def load_whole(kind: type[_T], data: object, offset: float = 0.0) -> _T:
    """Return a record. Raise `ValueError` if a field is damaged or missing."""
    sound, damaged = load_fields(kind, data, offset)
    try:
        return kind(**_checked(sound, not damaged))
    except TypeError:
        raise ValueError("A field is missing.") from None


def stored_fields(kind: type) -> list[str]:
    """Return the names of a record's fields that are stored."""
    return list(_fields(kind, reading=False))


@cache
def _fields(kind: type, *, reading: bool) -> dict[str, _Convert]:
    hints = get_type_hints(kind, include_extras=True)
    left_out: tuple[str, ...] = getattr(kind, "not_stored", tuple)()
    return {
        name: _converter(hint, reading)
        for name, hint in hints.items()
        if name not in left_out
    }


def _converter(hint: Any, reading: bool) -> _Convert:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return _marked(parts[0], parts[1:], reading)
    if origin is Literal:
        return lambda value, _: _checked(value, value in parts)
    if origin in (Union, UnionType):
        return _either([_converter(part, reading) for part in parts])
    if origin in (tuple, list, frozenset):
        stored = sorted if origin is frozenset else list
        return _sequence(_converter(parts[0], reading), origin if reading else stored)
    if origin in (Map, Mapping):
        kind = Map if reading and origin is Map else dict
        return _mapping(_converter(parts[1], reading), kind)
    if issubclass(hint, tuple) or is_dataclass(hint):
        return _record(hint, reading)
    if issubclass(hint, Enum):
        return lambda value, _: hint(value) if reading else hint(value).value
    kinds = (int, float) if hint is float else (hint or NoneType,)
    return lambda value, _: _checked(value, type(value) in kinds)


def _checked(value: Any, sound: object) -> Any:
    if not sound:
        raise ValueError("The value is damaged.")
    return value


def _marked(hint: Any, marks: tuple[Any, ...], reading: bool) -> _Convert:
    if AsPair in marks:
        return _pair(hint) if reading else _converter(tuple[int, ...], False)
    plain, mark = _converter(hint, reading), marks[-1]
    test = mark.test if isinstance(mark, Passes) else lambda v: mark[0] <= v <= mark[1]
    is_time = _OnSteadyClock in marks

    def convert(value: Any, offset: float) -> Any:
        value = plain(value, offset)
        _checked(value, not reading or test(value))
        return round(value + offset, 3) if is_time else value

    return convert


def _pair(kind: Any) -> _Convert:
    numbers = _converter(tuple[int, ...], True)

    def convert(value: Any, offset: float) -> Any:
        low, high = numbers(value, offset)
        return _checked(kind(low, high), low < high)

    return convert


def _either(converters: list[_Convert]) -> _Convert:
    def convert(value: Any, offset: float) -> Any:
        for one in converters[:-1]:
            try:
                return one(value, offset)
            except ValueError:
                continue
        return converters[-1](value, offset)

    return convert


def _sequence(item: _Convert, kind: Callable[[Any], Any]) -> _Convert:
    def convert(value: Any, offset: float) -> Any:
        items = _checked(value, isinstance(value, list | tuple | frozenset))
        return kind(item(one, offset) for one in items)

    return convert


def _mapping(item: _Convert, kind: Callable[[Any], Any]) -> _Convert:
    def convert(value: Any, offset: float) -> Any:
        items = _checked(value, isinstance(value, Mapping)).items()
        return kind({key: item(one, offset) for key, one in items})

    return convert


def _record(kind: Any, reading: bool) -> _Convert:
    if reading:
        return lambda value, offset: load_whole(kind, value, offset)
    return lambda value, offset: dump_record(
        _checked(value, isinstance(value, kind)), offset
    )
