"""Waiting for a group's members, and what their errors mean for the group."""

import asyncio
from collections.abc import Awaitable, Mapping
from typing import Any, TypeVar

from ..display import Display
from ..errors import DigitalViewError, SilentError, is_away
from ..status import Caller

_T = TypeVar("_T")


GLANCE = 0.1  # Seconds between two looks at whether a member has fallen silent.
# A member lacks what was asked for, or has no use for it just now.
_NOT_FOR_IT = {
    *("unsupported", "unsupported_operation", "invalid_option"),
    *("preset_unknown", "preset_none", "preset_empty", "screen_dark", "too_dim"),
}


class MembersError(DigitalViewError):
    """Some members have not carried a command out. The others have."""

    def __init__(self, failures: dict[Display, DigitalViewError], total: int) -> None:
        first = next(iter(failures.values()))
        super().__init__(first.message_key, **first.details)
        self.failures = failures
        self.total = total


def is_passed_over(error: DigitalViewError) -> bool:
    """Tell whether a member's error is none for its group, if another member works."""
    return is_away(error) or error.reason in _NOT_FOR_IT


async def gather(
    futures: Mapping[Display, asyncio.Future[Any]],
    caller: Caller,
    *,
    patient: bool = False,
) -> list[Any]:
    """Wait for some members' work, and return its results.

    Unless `patient`, one that has only just gone is not waited for, nor an error.
    """
    outcomes: dict[Display, Any] = {}
    while waiting := {one: f for one, f in futures.items() if not f.done()}:
        worked = any(
            result_of(f) is not None and not isinstance(result_of(f), Exception)
            for f in futures.values()
        )
        if worked and not patient and all(one.host.is_silent for one in waiting):
            break
        await asyncio.wait(waiting.values(), timeout=GLANCE)
    for one, future in futures.items():
        future.add_done_callback(result_of)
        outcomes[one] = result_of(future) if future.done() else SilentError("away")
    errors = {one: out for one, out in outcomes.items() if isinstance(out, Exception)}
    for error in errors.values():
        if not isinstance(error, DigitalViewError):
            raise error
    failures: dict[Display, Any] = {
        one: error
        for one, error in errors.items()
        if isinstance(error, DigitalViewError)
        and (not is_passed_over(error) or (patient and is_away(error)))
    }
    if errors and len(errors) == len(futures) and not caller.spared:
        raise next(iter((failures or errors).values()))
    if failures:
        raise MembersError(failures, len(futures))
    return [out[0] for out in outcomes.values() if not isinstance(out, Exception)]


async def outcome_of(work: Awaitable[_T]) -> object:
    """Return a list with the result of some work, or else its error."""
    try:
        return [await work]
    except Exception as error:  # noqa: BLE001 - it is raised in the caller.
        return error


async def away() -> Any:
    """Stand in for the work of a member that is away."""
    raise SilentError("away")


def result_of(future: asyncio.Future[Any]) -> Any:
    """Return a list with the result, the error, or None if there is none yet."""
    if not future.done():
        return None
    if future.cancelled():
        return SilentError("away")
    if isinstance(future, asyncio.Task):
        return future.result()
    return future.exception() or [future.result()]
