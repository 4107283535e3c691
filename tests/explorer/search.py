"""Plays every sequence of events, breadth first, and merges equal states.

An event comes when all is at rest, or it *interrupts*: it comes between two exchanges.

    python -m tests.explorer.search classic --depth 3 --interruptions 1
"""

import argparse
import re
import time
from typing import NamedTuple

from .events import EVENTS
from .invariants import BrokenError
from .world import SETUPS, World


class Move(NamedTuple):
    event: str
    exchanges: int | None = None  # Before the next event. None runs until all rests.

    def __str__(self):
        if self.exchanges is None:
            return self.event
        return f"{self.event} (then only {self.exchanges} exchanges)"


class Fault(NamedTuple):
    invariant: str
    detail: str
    moves: tuple[Move, ...]

    def __str__(self):
        return f"{self.invariant}: {self.detail}\n    {'; '.join(map(str, self.moves))}"


class Search:
    def __init__(self, setup, depth, interruptions):
        self.setup, self.depth, self.interruptions = setup, depth, interruptions
        self.seconds = 0.0
        self._seen = {}  # The fewest interruptions that lead to each state.

    def __str__(self):
        return (
            f"{self.setup}: {self.depth} events, of which {self.interruptions} may "
            f"interrupt: {len(self._seen):,} states in {self.seconds:.1f} s of CPU"
        )

    def faults(self):
        """Yield each failing sequence, the shortest first. None is played on."""
        began, start = time.process_time(), World(self.setup)
        self._is_new(start, 0)
        frontier = [(start, (), 0)]
        for left in reversed(range(self.depth)):
            following = []
            for state, moves, used in frontier:
                for event in EVENTS.values():
                    if not event.can_happen(state):
                        continue
                    world = state.copy()
                    try:
                        event.play(world)
                        following += [
                            (found, (*moves, Move(event.name, count)), cost)
                            for found, count, cost in self._run(world, used, left)
                        ]
                    except BrokenError as error:
                        yield Fault(*error.args, (*moves, Move(event.name)))
            frontier = sorted(following, key=lambda one: one[2])
            self.seconds = time.process_time() - began

    def _run(self, world, used, left):
        """Yield the new states on the way to rest, with the interruptions they take."""
        may_interrupt = left and used < self.interruptions
        for count in world.exchanges():
            if (may_interrupt or not count) and not self._is_new(world, used):
                return
            if may_interrupt:
                yield world.copy(), count, used + 1
        if self._is_new(world, used) and left:
            yield world, None, used

    def _is_new(self, world, used):
        key = world.key()
        if self._seen.get(key, used + 1) <= used:
            return False
        self._seen[key] = used
        return True


def replay(setup, moves):
    """Play one sequence. Return the world after it, or raise `BrokenError`."""
    world = World(setup)
    for name, exchanges in moves:
        if EVENTS[name].can_happen(world):
            EVENTS[name].play(world)
            for count in world.exchanges():
                if count == exchanges:
                    break
    return world


def shortest(faults):
    """Return the first sequence for each way of failing."""
    found = {}
    for fault in faults:
        way = re.sub(r"\d+", "", fault.detail)
        found.setdefault((fault.invariant, way, fault.moves[-1]), fault)
    return list(found.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("setups", nargs="*", choices=SETUPS)
    parser.add_argument("--depth", type=int, default=3)
    parser.add_argument("--interruptions", type=int, default=0)
    options, failed = parser.parse_args(), False
    for setup in options.setups or SETUPS:
        search = Search(setup, options.depth, options.interruptions)
        faults = shortest(search.faults())
        print(search, *faults, sep="\n  ")
        failed |= bool(faults)
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
