"""Asking a question that a board may take for a change, and undoing that."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
import re
from typing import NamedTuple

from ..protocol.grammar import Request, Setting

# Gives the answer to a request within so many tries, or None.
Answer = Callable[[Request, int], Awaitable[bytes | None]]

_TRIES = 3
_ANYTHING = re.compile(b".*", re.DOTALL)


class TrialResult(NamedTuple):
    """What a trial has shown."""

    answer: bytes | None = None
    moved: bool = False


async def try_guarded(answer: Answer, request: Request, victim: Setting) -> TrialResult:
    """Read the setting that is at risk, ask, and put the setting back if it moved."""
    if (before := await answer(victim.ask(b"?"), _TRIES)) is None:
        return TrialResult()
    # At first any reply ends the wait, since the screen may be black meanwhile.
    for one in (replace(request, answer=_ANYTHING, quiet=0.05), request):
        reply = await answer(one, 1)
        if (found := await _put_back(answer, victim, before)) is None:
            return TrialResult()
        if found != before.upper():
            # A board takes a letter for zero. Any other value may be a person's.
            if found.strip(b"0"):
                await answer(one, 1)
                if await _put_back(answer, victim, before) == before.upper():
                    await answer(victim.change(found), 1)
                    return TrialResult()
            return TrialResult(moved=True)
        if reply and request.answer.fullmatch(reply):
            # A zero could be the acknowledge of a change from zero to zero.
            return TrialResult(
                None if reply == before and not reply.strip(b"0") else reply
            )
    return TrialResult()


async def _put_back(answer: Answer, victim: Setting, before: bytes) -> bytes | None:
    """Return what the setting was found at. None means that the board has gone."""
    moved: bytes | None = None
    for reading in range(2 * _TRIES):
        # A board that still waits for a digit swallows the first of these.
        now = await answer(victim.ask(b"?"), _TRIES)
        if now is None:
            if reading and not moved:
                return None  # Or an outage would hold the line, and go unnoticed.
            continue
        if now.upper() == before.upper():
            break
        moved = moved or now.upper()
        await answer(victim.change(before.upper()), 1)
    return moved or before.upper()
