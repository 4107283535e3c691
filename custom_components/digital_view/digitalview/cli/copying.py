"""The commands that copy settings through a file: save and restore."""

from argparse import ArgumentParser, Namespace
import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Collection
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
import os
from pathlib import Path
import tempfile
import time

from ..display import Display
from ..errors import InvalidInputError
from ..feature import BACKLIGHT, CATALOG
from ..files import write_whole
from ..presets.preset import Preset
from ..presets.restoration import Outcome
from ..protocol.commands import GAMMA_CURVE
from ..protocol.grammar import Level
from ..protocol.scale import Scale
from ..protocol.traits import Group
from ..report import check_free
from ..tuning import Curve
from . import settings_file
from .console import PROGRAM, Console, Exit, FileError
from .failures import Failure
from .fleet import Fleet, Name, Result, Unit, folder_for_many, worst
from .kinds import file_path
from .options import SEARCH, Add, add_unit
from .settings_file import Saved
from .values import Typing

_SUFFIX = ".txt"


def add_save(add: Add) -> ArgumentParser:
    """Add `save` to the parser."""
    command = add(
        "save",
        "write a monitor's settings into a file",
        f"The file is text, which you can edit. {SEARCH}",
        "/dev/ttyUSB0 bridge.txt",
        "192.0.2.7:4001-4016 backups --all",
    )
    add_unit(command, several=True)
    command.add_argument(
        "file",
        type=file_path,
        metavar="FILE",
        help="where to save. With many, a folder",
    )
    command.add_argument(
        "--all",
        action="store_true",
        help="a whole backup: also the menu's settings, the hotkeys, the state at"
        " power-up and the gamma curve",
    )
    command.add_argument("--force", action="store_true", help="overwrite the file")
    command.set_defaults(command=save)
    return command


async def save(args: Namespace, console: Console) -> Exit:
    """Read all that can be restored, and write a file for each monitor."""
    fleet = await _fleet(args, console)
    if fleet.many:
        await asyncio.to_thread(folder_for_many, args.file)
    else:
        await asyncio.to_thread(check_free, args.file, overwrite=args.force)

    async def work(unit: Unit) -> Result:
        file = unit.name.file_in(args.file, _SUFFIX) if fleet.many else args.file
        await asyncio.to_thread(check_free, file, overwrite=args.force)
        return await save_one(unit, file, whole=args.all, overwrite=args.force)

    return await fleet.run(work)


async def save_one(unit: Unit, file: Path, *, whole: bool, overwrite: bool) -> Result:
    """Write one monitor's file. A `whole` one has all that `save --all` adds."""
    groups = [group for group in Group if whole or group is not Group.MENU]
    rows, skipped = await read_words(unit, groups, strict=True)
    curve = await read_curve(unit) if whole else None
    model = unit.display.model.key
    text = settings_file.text_of(model, rows, curve)
    content = text.replace("\n", os.linesep).encode()
    await asyncio.to_thread(write_whole, file, content, overwrite=overwrite)
    saved = [*rows, *[GAMMA_CURVE.key] * bool(curve)]
    lines = [f"Saved {len(saved)} settings in {file}."]
    lines += [f"No value just now: {', '.join(skipped)}."] if skipped else []
    facts = {"file": str(file), "model": model, "saved": saved, "skipped": skipped}
    return Result(facts, lines)


@asynccontextmanager
async def folder_before_reset() -> AsyncIterator[Path]:
    """Give a new folder for the files of one reset, so that none replaces another."""

    def make() -> Path:
        # Not the cache, which any cleaner may empty.
        state = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA")
        parent = Path(state or Path.home() / ".local/state", PROGRAM)
        parent.mkdir(parents=True, exist_ok=True)
        prefix = time.strftime("before-reset-%Y%m%d-%H%M%S-")
        return Path(tempfile.mkdtemp(prefix=prefix, dir=parent))

    try:
        folder = await asyncio.to_thread(make)
    except (OSError, RuntimeError) as error:  # The second is for want of a home folder.
        raise FileError(
            f"Nothing was reset, since no backup can be saved: {error}."
            " Set XDG_STATE_HOME to a folder that can be written."
        ) from error
    try:
        yield folder
    finally:
        with suppress(OSError):  # It goes only if nothing was saved in it.
            await asyncio.to_thread(folder.rmdir)


async def save_before_reset(unit: Unit, folder: Path) -> Result:
    """Write a monitor's whole backup where `restore PORTS FOLDER` finds it."""
    file = unit.name.file_in(folder, _SUFFIX)
    return await save_one(unit, file, whole=True, overwrite=False)


async def read_words(
    unit: Unit, groups: Collection[Group], *, strict: bool
) -> tuple[dict[str, str], list[str]]:
    """Return a monitor's settings as a file has them, and those that gave no value."""
    display = unit.display
    with unit.progress("Reading") as progress:
        preset, skipped = await display.presets.read(groups, progress, strict=strict)
    return {key: _in_words(display, preset, key) for key in preset.keys}, skipped


async def read_curve(unit: Unit) -> Curve | None:
    """Return a monitor's gamma curve, if it has one."""
    await unit.display.look_for(GAMMA_CURVE.key)
    if not unit.display.has(GAMMA_CURVE.key):
        return None
    with unit.progress("Reading the gamma curve") as progress:
        return await unit.display.tuning.gamma_curve(progress)


async def _fleet(args: Namespace, console: Console) -> Fleet:
    try:
        return await Fleet.of(args, console)
    except InvalidInputError as error:
        error.add_note("The ports come first, and the file last.")
        raise


async def fleet_and_files(
    args: Namespace, console: Console
) -> tuple[Fleet, Callable[[Name], Awaitable[Saved]]]:
    """Return the monitors, and each one's file. One for all is checked at once."""
    fleet, typing = await _fleet(args, console), await Typing.load()

    async def load(file: Path) -> Saved:
        return await asyncio.to_thread(settings_file.load, file, typing)

    own_files = fleet.many and await asyncio.to_thread(args.file.is_dir)
    shared = None if own_files else await load(args.file)

    async def file_of(name: Name) -> Saved:
        return shared or await load(name.file_in(args.file, _SUFFIX))

    return fleet, file_of


def _in_words(display: Display, preset: Preset, key: str) -> str:
    if key == BACKLIGHT and (scale := display.status.scale):
        return settings_file.percent_of(scale.step(preset.shares[key]), scale)
    level, value = display.commands[key], preset.values[key]
    if isinstance(level, Level) and level.percent and isinstance(value, int):
        return settings_file.percent_of(value, Scale(*level.limits))
    return display.feature(key).show(value)


def add_restore(add: Add) -> ArgumentParser:
    """Add `restore` to the parser."""
    command = add(
        "restore",
        "give one monitor, or several, the settings in a file",
        "It checks the whole file first, and writes only what differs. On another"
        " model it goes by percent and label. It never changes the power.",
        "/dev/ttyUSB0 bridge.txt --dry-run",
        "/dev/ttyUSB1 /dev/ttyUSB2 192.0.2.7:4001 bridge.txt",
    )
    add_unit(command, several=True)
    command.add_argument(
        "file", type=file_path, metavar="FILE", help="from `save`, or its folder"
    )
    command.add_argument(
        "--all",
        action="store_true",
        help="on the same model, also what can leave a screen dark or locked",
    )
    command.add_argument(
        "--dry-run", action="store_true", help="only say what would change"
    )
    command.set_defaults(command=restore)
    return command


async def restore(args: Namespace, console: Console) -> Exit:
    """Restore on all monitors side by side. One that fails does not stop the others."""
    fleet, file_of = await fleet_and_files(args, console)
    risky: dict[str, None] = {}

    async def work(unit: Unit) -> Outcome:
        preset, _, curve = await file_of(unit.name)
        left = [
            k for k in preset.keys if CATALOG[k].group is Group.RISKY and not args.all
        ]
        risky.update(dict.fromkeys(left))
        preset = replace(
            preset,
            values={k: v for k, v in preset.values.items() if k not in left},
            shares={k: v for k, v in preset.shares.items() if k not in left},
        )
        outcome = await unit.display.presets.apply(preset, dry_run=args.dry_run)
        if curve and (now := await read_curve(unit)) != curve:
            (outcome.changed if now else outcome.skipped).append(GAMMA_CURVE.key)
            if now and not args.dry_run:
                await unit.display.tuning.set_gamma_curve(curve, now)
        return outcome

    outcomes = await fleet.each(work)
    _tell(console, outcomes, list(risky), dry_run=args.dry_run)
    return worst(outcomes.values())


def _tell(
    console: Console,
    outcomes: dict[Name, Outcome | Failure],
    risky: list[str],
    *,
    dry_run: bool,
) -> None:
    ports, lines = [], []
    for name, end in outcomes.items():
        if isinstance(end, Failure):
            ports.append({**name.facts, "error": end.facts})
            lines.append(f"{name}: FAILED. {end.message}")
            continue
        ports.append({**name.facts, "changed": end.changed, "skipped": end.skipped})
        # One monitor needs no name on each line, nor the address that was just typed.
        lead, more = (name, f"{name}:") if len(outcomes) > 1 else (name.port, " ")
        verb = "would change" if dry_run else "changed"
        lines.append(f"{lead}: {verb} {', '.join(end.changed) or 'nothing'}.")
        if end.skipped:
            lines.append(
                f"{more} Not for this model or input: {', '.join(end.skipped)}."
            )
    if risky:
        lines.append(f"Left alone without --all: {', '.join(risky)}.")
    console.result({"dry_run": dry_run, "ports": ports, "needs_all": risky}, lines)
