"""The commands that keep settings in a file: save, restore and diff."""

from argparse import Namespace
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
from ..files import check_free, write_whole
from ..presets.preset import Preset
from ..presets.restoration import Outcome
from ..protocol.commands import GAMMA_CURVE
from ..protocol.grammar import Level
from ..protocol.scale import Scale
from ..protocol.traits import SettingGroup
from ..spelling import fold, parse_number
from ..tuning import Curve
from . import settings_file
from .fleet import Fleet, MonitorJob, Name, Result, folder_for_many, worst
from .labels import Labels
from .output import PROGRAM, Console, Exit, Failed, FileError
from .settings_file import Saved

_SUFFIX = ".txt"


async def save(args: Namespace, console: Console) -> Exit:
    """Read all that can be restored, and write a file for each monitor."""
    fleet = await _fleet(args, console)
    if fleet.many:
        await asyncio.to_thread(folder_for_many, args.file)
    else:
        await asyncio.to_thread(check_free, args.file, overwrite=args.force)

    async def work(job: MonitorJob) -> Result:
        file = job.name.file_in(args.file, _SUFFIX) if fleet.many else args.file
        await asyncio.to_thread(check_free, file, overwrite=args.force)
        return await save_one(job, file, whole=args.all, overwrite=args.force)

    return await fleet.run(work)


async def save_one(
    job: MonitorJob, file: Path, *, whole: bool, overwrite: bool
) -> Result:
    """Write one monitor's file. A `whole` one has all that `save --all` adds."""
    groups = [
        group for group in SettingGroup if whole or group is not SettingGroup.MENU
    ]
    rows, skipped = await read_words(job, groups, strict=True)
    curve = await read_curve(job) if whole else None
    model = job.display.model.key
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
        with suppress(OSError):  # The folder goes only if nothing was saved in it.
            await asyncio.to_thread(folder.rmdir)


async def save_before_reset(job: MonitorJob, folder: Path) -> Result:
    """Write a monitor's whole backup where `restore PORTS FOLDER` finds it."""
    file = job.name.file_in(folder, _SUFFIX)
    return await save_one(job, file, whole=True, overwrite=False)


async def read_words(
    job: MonitorJob, groups: Collection[SettingGroup], *, strict: bool
) -> tuple[dict[str, str], list[str]]:
    """Return a monitor's settings as a file has them, and those that gave no value."""
    display = job.display
    with job.progress("Reading") as progress:
        preset, skipped = await display.presets.read(groups, progress, strict=strict)
    return {key: _in_words(display, preset, key) for key in preset.keys}, skipped


async def read_curve(job: MonitorJob) -> Curve | None:
    """Return a monitor's gamma curve, if it has one."""
    await job.display.look_for(GAMMA_CURVE.key)
    if not job.display.has(GAMMA_CURVE.key):
        return None
    with job.progress("Reading the gamma curve") as progress:
        return await job.display.tuning.gamma_curve(progress)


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
    fleet, labels = await _fleet(args, console), await Labels.load()

    async def load(file: Path) -> Saved:
        return await asyncio.to_thread(settings_file.load, file, labels)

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


async def restore(args: Namespace, console: Console) -> Exit:
    """Restore on all monitors side by side. One that fails does not stop the others."""
    fleet, file_of = await fleet_and_files(args, console)
    risky: dict[str, None] = {}

    async def work(job: MonitorJob) -> Outcome:
        preset, _, curve = await file_of(job.name)
        left = [
            k
            for k in preset.keys
            if CATALOG[k].group is SettingGroup.RISKY and not args.all
        ]
        risky.update(dict.fromkeys(left))
        preset = replace(
            preset,
            values={k: v for k, v in preset.values.items() if k not in left},
            shares={k: v for k, v in preset.shares.items() if k not in left},
        )
        outcome = await job.display.presets.apply(preset, dry_run=args.dry_run)
        if curve and (now := await read_curve(job)) != curve:
            (outcome.changed if now else outcome.skipped).append(GAMMA_CURVE.key)
            if now and not args.dry_run:
                await job.display.tuning.set_gamma_curve(curve, now)
        return outcome

    outcomes = await fleet.each(work)
    _tell(console, outcomes, list(risky), dry_run=args.dry_run)
    return worst(outcomes.values())


def _tell(
    console: Console,
    outcomes: dict[Name, Outcome | Failed],
    risky: list[str],
    *,
    dry_run: bool,
) -> None:
    ports, lines = [], []
    for name, end in outcomes.items():
        if isinstance(end, Failed):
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


async def diff(args: Namespace, console: Console) -> Exit:
    """Compare each monitor with its file."""
    console.log_no_progress()
    fleet, file_of = await fleet_and_files(args, console)

    async def work(job: MonitorJob) -> Result:
        found, skipped = await _differences(job, await file_of(job.name))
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
    job: MonitorJob, saved: Saved
) -> tuple[dict[str, tuple[str, str]], list[str]]:
    """Return what differs, with both values, and what cannot be compared."""
    outcome = await job.display.presets.apply(saved.preset, dry_run=True)
    found, skipped = {}, outcome.skipped
    # A restore would also light a dark screen, and write all that belongs to an input.
    groups = {group for key in outcome.changed if (group := CATALOG[key].group)}
    now, _ = await read_words(job, groups, strict=False)
    for key in outcome.changed:
        if key not in now:
            skipped.append(key)
        elif _meaning(now[key]) != _meaning(saved.words[key]):
            found[key] = now[key], saved.words[key]
    if saved.curve and (curve := await read_curve(job)) != saved.curve:
        if curve:
            count = sum(a != b for a, b in zip(curve, saved.curve, strict=True))
            found[GAMMA_CURVE.key] = f"different at {count} points", "as saved"
        else:
            skipped.append(GAMMA_CURVE.key)
    return found, skipped


def _meaning(value: str) -> float | str:
    """Return what "61" and "61 %" have in common, and "-5" and "5" do not."""
    return number.value if (number := parse_number(value)) else fold(value)
