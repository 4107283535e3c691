"""Measures this integration and Home Assistant's lg_tv_rs232, on simulated lines."""

import argparse
import os
import platform
import sys

from homeassistant.const import __version__
from scripts.lib.harness import run

from . import command_line, everything, many, presets, single, speech, voice
from .figures import Figure, table
from .rig import rig
from .subjects import LG, OURS

PARTS = {
    "volume": (single.volume, (OURS, LG)),
    "everyday": (single.everyday, (OURS, LG)),
    "presets": (presets.presets, (OURS,)),
    "commands": (command_line.commands, (OURS,)),
    "each-action": (everything.actions, (OURS,)),
    "each-command": (everything.commands, (OURS,)),
    "each-call": (everything.calls, (OURS,)),
    "voice": (voice.voice, (OURS,)),
    "ports": (many.ports, (OURS,)),
    "twenty": (many.twenty, (OURS, LG)),
    "group": (many.group, (OURS,)),
    "wall": (many.wall, (OURS, LG)),
    "bus": (many.bus, (OURS,)),
}
SPEECH = "speech"  # It starts its own processes.
ALL = [*PARTS, SPEECH]


def _aim_below_peer(ours: list[Figure], peers: list[Figure]) -> None:
    """Set the targets for idle CPU time."""
    for peer in (one for one in peers if one.work in many.AGAINST_PEER):
        place = [one.work for one in ours].index(peer.work)
        ours[place] = ours[place]._replace(limit=peer.value / 2)


async def bench(parts: list[str], *, alone: bool) -> int:
    """Print the table, and return 1 if a target was missed."""
    figures: dict[str, list[Figure]] = {OURS.domain: [], LG.domain: []}
    for part in parts:
        if part == SPEECH:
            print("Measuring speech ...", file=sys.stderr)
            figures[OURS.domain] += [figure async for figure in speech.speech()]
            continue
        measure, subjects = PARTS[part]
        for subject in subjects[: 1 if alone else None]:
            print(f"Measuring {part} for {subject.domain} ...", file=sys.stderr)
            async with rig(subject) as running:
                async for figure in measure(running):
                    print(f"  {figure.work}: {figure}", file=sys.stderr)
                    figures[subject.domain].append(figure)
    _aim_below_peer(*figures.values())
    print(
        f"\nHome Assistant {__version__}, Python {platform.python_version()},"
        f" {os.cpu_count()} cores, {platform.machine()}. The lines are simulated."
        " In brackets: the ratio to the time that the work's own bytes need.\n"
    )
    print(table(*figures.values()))
    return any(figure.missed for figure in figures[OURS.domain])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument(
        "parts", nargs="*", choices=ALL, help="the default is all, in an hour"
    )
    parser.add_argument("--alone", action="store_true", help="leave lg_tv_rs232 out")
    arguments = parser.parse_args()
    run(lambda: bench(arguments.parts or ALL, alone=arguments.alone))
