"""The commands that keep settings in a file: save, restore and diff."""

from argparse import Namespace
import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Collection
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
import os
from pathlib import Path
import re
import tempfile
import time

from ..display import Display
from ..errors import InvalidInputError
from ..feature import BACKLIGHT, CATALOG
from ..files import check_free, write_whole
from ..monitor.preset_fit import value_for
from ..presets.preset import Preset
from ..presets.restoration import Outcome
from ..protocol.commands import GAMMA_CURVE
from ..protocol.grammar import Level
from ..protocol.scale import Scale
from ..protocol.traits import SettingGroup
from ..spelling import fold, parse_number
from ..transport.adapters import adapter_of
from ..tuning import Curve
from . import settings_file
from .fleet import Fleet, MonitorJob, Name, Result, folder_for_many, worst
from .labels import Labels
from .notebook import state_folder
from .output import Console, Exit, Failed, FileError
from .pictures import INPUT, TEMPERATURE, Pictures, Place, without
from .ports import Purpose
from .settings_file import ADAPTER, SERIAL, Saved

_SUFFIX = ".txt"
_NAMED = 6  # Settings that an error names.


async def save(args: Namespace, console: Console) -> Exit:
    """Read all that can be restored, and write a file for each monitor."""
    fleet = await _fleet(args, console)

    def prepare() -> bool:
        if fleet.many or args.file.is_dir():
            folder_for_many(args.file, make=True)
            return True
        args.file.parent.mkdir(parents=True, exist_ok=True)
        check_free(args.file, overwrite=args.force)
        return False

    in_folder = await asyncio.to_thread(prepare)

    async def work(job: MonitorJob) -> Result:
        return await _save(
            job, args.file, in_folder=in_folder, whole=args.all, overwrite=args.force
        )

    return await fleet.run(work)


async def _save(
    job: MonitorJob, file: Path, *, in_folder: bool, whole: bool, overwrite: bool
) -> Result:
    """Write one monitor's file. A `whole` one has all that `save --all` adds."""
    display, owner = job.display, await _owner(job) if in_folder else {}
    if in_folder:
        file = job.name.files_in(file, _SUFFIX, owner.get(ADAPTER))[0]
        await asyncio.to_thread(check_free, file, overwrite=overwrite)
    groups = [one for one in SettingGroup if whole or one is not SettingGroup.MENU]
    rows, skipped = await read_words(job, groups, strict=True)
    curve = await read_curve(job) if whole else None
    others = await Pictures(display, job.say).read_all() if whole else {}
    places = {place: _words(display, preset) for place, preset in others.items()}
    model = display.model.key
    text = settings_file.text_of(model, rows, curve, places, owner)
    labels = await Labels.load()
    if lost := await asyncio.to_thread(settings_file.lost_by, file, text, labels):
        more = f" and {len(lost) - _NAMED} more" * (len(lost) > _NAMED)
        raise FileError(
            f"{file} is left as it is, since it would lose {', '.join(lost[:_NAMED])}"
            f"{more}. Save with --all and a picture on each input, or delete it first."
        )
    content = text.replace("\n", os.linesep).encode()
    await asyncio.to_thread(write_whole, file, content, overwrite=overwrite)
    saved = [*rows, *[GAMMA_CURVE.key] * bool(curve)]
    count = len(saved) + sum(map(len, places.values()))
    lines = [f"Saved {count} settings in {file}."]
    lines += [f"No value just now: {', '.join(skipped)}."] if skipped else []
    facts = {"file": str(file), "model": model, "saved": saved, "skipped": skipped}
    return Result(facts | {"places": list(map(str, places))} if whole else facts, lines)


async def _owner(job: MonitorJob) -> dict[str, str]:
    """Return what tells a monitor from the others of a rack, if anything does."""
    found = {
        ADAPTER: await asyncio.to_thread(adapter_of, job.port.address),
        SERIAL: job.display.profile.identity.get("serial_number"),
    }
    # A board's answer must not be able to end its line, or to begin a comment.
    words = {name: re.sub(r"[^\w.:-]", "_", one or "") for name, one in found.items()}
    return {name: one for name, one in words.items() if one}


@asynccontextmanager
async def folder_before_reset() -> AsyncIterator[Path]:
    """Give a new folder for the files of one reset, so that none replaces another."""

    def make() -> Path:
        parent = state_folder()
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
    return await _save(job, folder, in_folder=True, whole=True, overwrite=False)


async def read_words(
    job: MonitorJob, groups: Collection[SettingGroup], *, strict: bool
) -> tuple[dict[str, str], list[str]]:
    """Return a monitor's settings as a file has them, and those that gave no value."""
    display = job.display
    with job.progress("Reading") as progress:
        preset, skipped = await display.presets.read(groups, progress, strict=strict)
    return _words(display, preset), skipped


def _words(display: Display, preset: Preset) -> dict[str, str]:
    return {key: _in_words(display, preset, key) for key in preset.keys}


async def read_curve(job: MonitorJob) -> Curve | None:
    """Return a monitor's gamma curve, if it has one."""
    await job.display.look_for(GAMMA_CURVE.key)
    if not job.display.has(GAMMA_CURVE.key):
        return None
    with job.progress("Reading the gamma curve") as progress:
        return await job.display.tuning.gamma_curve(progress)


async def _fleet(args: Namespace, console: Console) -> Fleet:
    try:
        return await Fleet.of(args, console, Purpose.BACKUP)
    except InvalidInputError as error:
        error.add_note("The ports come first, and the file last.")
        raise


async def fleet_and_files(
    args: Namespace, console: Console
) -> tuple[Fleet, Callable[[MonitorJob], Awaitable[Saved]]]:
    """Return the monitors, and each one's file. One for all is checked at once."""
    fleet, labels = await _fleet(args, console), await Labels.load()

    async def load(file: Path) -> Saved:
        return await asyncio.to_thread(settings_file.load, file, labels)

    own_files = await asyncio.to_thread(args.file.is_dir)
    shared = None if own_files else await load(args.file)

    async def file_of(job: MonitorJob) -> Saved:
        if shared:
            return shared
        owner = await _owner(job)
        files = job.name.files_in(args.file, _SUFFIX, owner.get(ADAPTER))
        file = await asyncio.to_thread(
            lambda: next(filter(Path.exists, files), files[0])
        )
        saved = await load(file)
        theirs = {"model": saved.preset.model, **saved.owner}
        for name, own in {"model": job.display.model.key, **owner}.items():
            if theirs.get(name, own) != own:
                raise FileError(
                    f"{file} is another monitor's: its {name} is {theirs[name]}, and"
                    f" here it is {own}. To use it all the same, name the file."
                )
        return saved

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
        preset, _, curve, places, _ = await file_of(job)
        left = [
            k
            for k in preset.keys
            if CATALOG[k].group is SettingGroup.RISKY and not args.all
        ]
        risky.update(dict.fromkeys(left))
        others = Outcome([], [])
        if places and args.all:
            # First, so that the monitor ends on the input that the file has selected.
            pictures = Pictures(job.display, job.say)
            presets = {place: one.preset for place, one in places.items()}
            others = await pictures.write_all(presets, dry_run=args.dry_run)
        elif places:
            risky["the other inputs and color temperatures"] = None
        preset = without(preset, left)
        outcome = await job.display.presets.apply(preset, dry_run=args.dry_run)
        outcome.changed.extend(others.changed)
        outcome.skipped.extend(others.skipped)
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
        lead, more = (
            (name, f"{name}:") if len(outcomes) > 1 else (name.label or name.port, " ")
        )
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
        found, skipped = await _differences(job, await file_of(job))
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
    found, elsewhere = dict[str, tuple[str, str]](), list[str]()
    if saved.places:
        saved = await _compare_places(job, saved, found, elsewhere)
    outcome = await job.display.presets.apply(saved.preset, dry_run=True)
    skipped = outcome.skipped + elsewhere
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


async def _compare_places(
    job: MonitorJob, saved: Saved, found: dict[str, tuple[str, str]], skipped: list[str]
) -> Saved:
    """Compare what is not shown, without switching. Return what is to be shown now."""
    display, pictures = job.display, Pictures(job.display, job.say)
    here, places = await pictures.here(), dict(saved.places)
    source, white = (saved.preset.values.get(key) for key in (INPUT, TEMPERATURE))
    home = Place(source and str(source), white and str(white))  # type: ignore[arg-type]
    shown = saved._replace(
        preset=without(saved.preset, [INPUT, *home.keys, *Place(None).keys])
    )
    for place in (Place(home.input), home):
        own = without(saved.preset, {*saved.preset.keys} - place.keys)
        places.setdefault(place, Saved(own, saved.words))
    if home.input and here.input != home.input:
        found[INPUT] = here.input or "unknown", home.input
    for place, (preset, words, *_) in places.items():
        if place in (here, Place(here.input)):
            joined = replace(
                shown.preset,
                values={**shown.preset.values, **preset.values},
                shares={**shown.preset.shares, **preset.shares},
            )
            shown = shown._replace(
                preset=joined,
                words={**shown.words, **{k: words[k] for k in preset.keys}},
            )
            continue
        held = await pictures.read_directly(place, preset.keys)
        for key, now in _words(display, Preset("", "", held)).items():
            if value_for(preset, key, display.host.board) != held[key]:
                found[f"{key} of {place}"] = now, words[key]
        if without(preset, held).keys:
            skipped.append(str(place))
    return shown


def _meaning(value: str) -> float | str:
    """Return what "61" and "61 %" have in common, and "-5" and "5" do not."""
    return number.value if (number := parse_number(value)) else fold(value)
