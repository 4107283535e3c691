"""Giving one command to all members of a group, side by side."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from typing import TypeVar

from ..display import Display
from ..errors import DigitalViewError, InvalidInputError, SilentError
from ..scope import ALONE, current_scope
from ..session.retry import is_away
from ..session.tasks import Tasks

_T = TypeVar("_T")

_GLANCE = 0.1  # Seconds between two looks at whether a member has fallen silent.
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


class Members:
    """The members that are loaded."""

    def __init__(self, tasks: Tasks) -> None:
        self.all: list[Display] = []
        self.commands = 0  # Under way.
        self._tasks = tasks

    def __iter__(self) -> Iterator[Display]:
        return iter(self.all)

    def replace(self, displays: list[Display]) -> None:
        """Take the members as they are now."""
        self.all = displays

    @property
    def present(self) -> list[Display]:
        """Return those that answer, or are in standby."""
        return [one for one in self.all if one.reachable]

    async def each(
        self,
        name: str,
        work: Callable[[Display], Awaitable[_T]],
        missed: Callable[[Display], None] | None = lambda _: None,
        *,
        among: Callable[[Display], object] = lambda _: True,
    ) -> list[_T]:
        """Do the work on all that can take it, and return what came of it.

        `missed` is called for each that is away, unless the whole command fails.
        Without it, one that is away is a failure.
        """
        self.commands += 1
        try:
            await asyncio.sleep(0)  # For the caller's calls of members to come in.
            if not (able := [one for one in self.all if among(one)]):
                raise InvalidInputError("unsupported", setting=name)
            called = [one for one in able if one not in current_scope().spared]
            outcomes, running = await self._run(work, called, patient=not missed)
        finally:
            self.commands -= 1
        errors = {
            one: outcome
            for one, outcome in outcomes.items()
            if isinstance(outcome, DigitalViewError)
        }
        failures = {
            one: error
            for one, error in errors.items()
            if not is_passed_over(error) or (is_away(error) and not missed)
        }
        if len(errors) == len(able):
            raise next(iter((failures or errors).values()))

        def catch_up(one: Display, _: object = None) -> None:
            error = outcomes[one]
            if missed and isinstance(error, DigitalViewError) and is_away(error):
                missed(one)

        for one in errors:
            if one in running:
                running[one].add_done_callback(partial(catch_up, one))
            else:
                catch_up(one)
        if failures:
            raise MembersError(failures, len(able))
        return [one for one in outcomes.values() if not isinstance(one, Exception)]

    async def _run(
        self,
        work: Callable[[Display], Awaitable[_T]],
        called: list[Display],
        *,
        patient: bool,
    ) -> tuple[dict[Display, _T | DigitalViewError], dict[Display, asyncio.Task[None]]]:
        """Return each member's outcome so far, and the work that is still running."""
        away = SilentError("away")
        outcomes: dict[Display, _T | DigitalViewError] = dict.fromkeys(called, away)

        async def run(one: Display) -> None:
            try:
                outcomes[one] = await work(one)
            except DigitalViewError as error:
                outcomes[one] = error

        with ALONE.applied():
            tasks = {
                one: self._tasks.start(run(one)) for one in called if one.reachable
            }
        # One that has only just gone is not waited for, once another has answered.
        while waiting := {one: task for one, task in tasks.items() if not task.done()}:
            worked = any(not isinstance(one, Exception) for one in outcomes.values())
            if worked and not patient and all(one.is_silent for one in waiting):
                break
            await asyncio.wait(waiting.values(), timeout=_GLANCE)
        return outcomes, waiting
