"""The diff command."""

from argparse import ArgumentParser, Namespace

from ..feature import CATALOG
from ..protocol.commands import GAMMA_CURVE
from ..spelling import fold
from .console import Console, Exit
from .copying import fleet_and_files, read_curve, read_words
from .fleet import Result, Unit
from .kinds import file_path
from .options import Add, add_unit
from .settings_file import Saved


def add_diff(add: Add) -> ArgumentParser:
    """Add `diff` to the parser."""
    command = add(
        "diff",
        "name each setting that differs from a saved file",
        f"It changes nothing, and exits with {Exit.DIFFERENT} if any setting differs.",
        "/dev/ttyUSB0 bridge.txt",
        "@rack.txt backups --json",
    )
    add_unit(command, several=True)
    command.add_argument(
        "file", type=file_path, metavar="FILE", help="from `save`, or its folder"
    )
    command.set_defaults(command=diff)
    return command


async def diff(args: Namespace, console: Console) -> Exit:
    """Compare each monitor with its file."""
    console.log_no_progress()
    fleet, file_of = await fleet_and_files(args, console)

    async def work(unit: Unit) -> Result:
        found, skipped = await _differences(unit, await file_of(unit.name))
        lines = [
            f"{key} is {now}, and {saved} in the file."
            for key, (now, saved) in found.items()
        ]
        lines = lines or ["No setting differs."]
        lines += [f"Not compared: {', '.join(skipped)}."] if skipped else []
        differences = {
            key: {"monitor": now, "file": saved} for key, (now, saved) in found.items()
        }
        facts = {"differences": differences, "skipped": skipped}
        return Result(facts, lines, Exit.DIFFERENT if found else Exit.OK)

    return await fleet.run(work)


async def _differences(
    unit: Unit, saved: Saved
) -> tuple[dict[str, tuple[str, str]], list[str]]:
    """Return what differs, with both values, and what cannot be compared."""
    outcome = await unit.display.presets.apply(saved.preset, dry_run=True)
    found, skipped = {}, outcome.skipped
    # A restore would also light a dark screen, and write all that belongs to an input.
    groups = {group for key in outcome.changed if (group := CATALOG[key].group)}
    now, _ = await read_words(unit, groups, strict=False)
    for key in outcome.changed:
        if key not in now:
            skipped.append(key)
        elif _loose(now[key]) != _loose(saved.words[key]):
            found[key] = now[key], saved.words[key]
    if saved.curve and (curve := await read_curve(unit)) != saved.curve:
        if curve:
            count = sum(a != b for a, b in zip(curve, saved.curve, strict=True))
            found[GAMMA_CURVE.key] = f"different at {count} points", "as saved"
        else:
            skipped.append(GAMMA_CURVE.key)
    return found, skipped


def _loose(value: str) -> tuple[bool, str]:
    """Return what "61" and "61 %" have in common, and "-5" and "5" do not."""
    return value.startswith("-"), fold(value)
