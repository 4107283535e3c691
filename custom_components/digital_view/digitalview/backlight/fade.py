"""The timetable of a fade. No I/O."""

from typing import NamedTuple

from ..protocol.scale import Scale

MAX_FADE = 6553.0  # Seconds. Home Assistant's own limit for a transition.
MAX_WRITES = 64
LOWEST = 1 / 255  # The share at which it is just lit.
# A little under four a second, which is BRT's limit (P) and spares any board.
WRITE_GAP = 0.26


class Move(NamedTuple):
    """One write of a fade."""

    at: float  # Seconds from its start.
    share: float  # Zero turns the backlight off.


def plan(scale: Scale, start: float, end: float, seconds: float) -> list[Move]:
    """Return the writes that lead from one share to another. Zero is off."""
    moves: list[Move] = []
    begin, budget = 0.0, MAX_WRITES
    if not start:
        # Lighting up takes two writes: the lowest level, and then the switch.
        moves.append(Move(0.0, min(end, LOWEST)))
        begin, budget = WRITE_GAP, budget - 2
    span = max(seconds - begin, WRITE_GAP)
    count = max(min(budget, int(span / WRITE_GAP)), 1)
    last = scale.step(moves[0].share if moves else start)
    for index in range(1, count):
        share = start + (end - start) * index / count
        if scale.step(share) not in (last, scale.step(end) if end else None):
            moves.append(Move(begin + span * index / count, share))
            last = scale.step(share)
    return [*moves, Move(begin + span, end)]
