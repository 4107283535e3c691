"""Frozen values as JSON and back, by their annotations."""

from collections.abc import Callable, Mapping
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    NamedTuple,
    Union,
    get_args,
    get_origin,
    get_type_hints,
)

from .frozen import Map


class Within(NamedTuple):
    """In an annotation, the range of a stored number."""

    low: float
    high: float


class _OnSteadyClock:
    """In an annotation, a time that is stored as Unix time."""


Time = Annotated[float, _OnSteadyClock, Within(-(2**33), 2**33)]
Fraction = Annotated[float, Within(0, 1)]

# It takes a value and the seconds to add to each time. A reader raises `ValueError`.
_Convert = Callable[[Any, float], Any]


def dump(value: Any, offset: float) -> dict[str, Any]:
    """Return the fields of a named tuple as JSON types, with its times moved."""
    kind: type = type(value)
    fields = _fields(kind, reading=False)
    return {name: write(getattr(value, name), offset) for name, write in fields.items()}


def load(kind: type, data: object, offset: float) -> tuple[dict[str, Any], list[str]]:
    """Return the sound fields of a named tuple, and the names of the damaged ones."""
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


def stored_fields(kind: type) -> list[str]:
    """Return the names of a named tuple's fields that are stored."""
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
        return _number(parts[1:], reading)
    if origin in (Union, UnionType):
        return _either([_converter(part, reading) for part in parts])
    if origin is tuple:
        return _sequence(_converter(parts[0], reading), reading)
    if origin is Map:
        return _mapping(_converter(parts[1], reading), reading)
    if issubclass(hint, tuple):
        return _record(hint, reading)
    if issubclass(hint, Enum):
        return lambda value, _: hint(value) if reading else hint(value).value
    kinds = (int, float) if hint is float else (hint or NoneType,)
    return lambda value, _: _checked(value, type(value) in kinds)


def _checked(value: Any, sound: bool) -> Any:
    if not sound:
        raise ValueError("The value is damaged.")
    return value


def _number(marks: tuple[Any, ...], reading: bool) -> _Convert:
    low, high = marks[-1]
    is_time = _OnSteadyClock in marks

    def convert(value: Any, offset: float) -> Any:
        _checked(value, type(value) in (int, float))
        _checked(value, not reading or low <= value <= high)
        return round(value + offset, 3) if is_time else value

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


def _sequence(item: _Convert, reading: bool) -> _Convert:
    def convert(value: Any, offset: float) -> Any:
        items = _checked(value, isinstance(value, list | tuple))
        return (tuple if reading else list)(item(one, offset) for one in items)

    return convert


def _mapping(item: _Convert, reading: bool) -> _Convert:
    def convert(value: Any, offset: float) -> Any:
        items = _checked(value, isinstance(value, Mapping)).items()
        return (Map if reading else dict)({k: item(one, offset) for k, one in items})

    return convert


def _record(kind: Any, reading: bool) -> _Convert:
    def read(value: Any, offset: float) -> Any:
        sound, damaged = load(kind, value, offset)
        missing = set(kind._fields) - sound.keys() - kind._field_defaults.keys()
        return kind(**_checked(sound, not (damaged or missing)))

    def write(value: Any, offset: float) -> Any:
        return dump(_checked(value, isinstance(value, kind)), offset)

    return read if reading else write
