"""Reading stored records, of which any part may be damaged."""

from collections.abc import Callable, Mapping
from typing import Any

Check = Callable[[Any], bool]


def salvage(
    record: object, checks: Mapping[str, Check]
) -> tuple[dict[str, Any], list[str]]:
    """Return a record's sound fields, and the names of the damaged ones."""
    if not isinstance(record, Mapping):
        return {}, list(checks)
    sound, damaged = {}, []
    for name, value in record.items():
        if name not in checks:
            continue
        if checks[name](value):
            sound[name] = value
        else:
            damaged.append(name)
    return sound, damaged


def is_a(*kinds: type) -> Check:
    """Accept exactly these types, so that true is no number."""
    return lambda value: type(value) in kinds


def one_of(*choices: str) -> Check:
    """Accept these words only."""
    return lambda value: value in choices


def within(low: float, high: float) -> Check:
    """Accept a number between two others."""
    return lambda value: type(value) in (int, float) and low <= value <= high


def optional(check: Check) -> Check:
    """Accept null as well."""
    return lambda value: value is None or check(value)


def list_of(check: Check) -> Check:
    """Accept a list whose every item passes."""
    return lambda value: isinstance(value, list | tuple) and all(map(check, value))


def dict_of(check: Check) -> Check:
    """Accept a mapping whose every value passes."""
    return lambda value: isinstance(value, Mapping) and all(map(check, value.values()))


def record_of(checks: Mapping[str, Check]) -> Check:
    """Accept a record that has all these fields, and none of them damaged."""
    return lambda value: salvage(value, checks)[0].keys() == checks.keys()


def is_range(value: Any) -> bool:
    """Accept two whole numbers, lowest first."""
    return list_of(is_a(int))(value) and len(value) == 2 and value[0] < value[1]
