"""The commands that copy settings through a file: save and restore."""

from argparse import ArgumentParser, Namespace
import asyncio
from dataclasses import replace
from functools import partial
import os
from typing import Any

from ..backlight.hardware import KEY as BACKLIGHT
from ..catalog import CATALOG
from ..display import Display
from ..errors import InvalidInputError
from ..files import write_whole
from ..presets.preset import Preset
from ..presets.restoration import Outcome
from ..protocol.grammar import Level
from ..protocol.scale import Scale
from ..protocol.traits import Group
from ..report import check_free
from ..transport.address import aliases, normalize, redact
from . import settings_file
from .connection import Connection
from .console import Console, Exit, UsageError
from .failures import EXPECTED, Failure, failure_of
from .kinds import file_path
from .options import SEARCH, Add, add_unit
from .values import Typing

_MOST_PORTS = 64


def add_save(add: Add) -> ArgumentParser:
    """Add `save` to the parser."""
    command = add(
        "save",
        "write a monitor's settings into a file",
        f"The file is text, which you can edit. {SEARCH}",
        "/dev/ttyUSB0 bridge.txt",
    )
    add_unit(command)
    command.add_argument("file", type=file_path, metavar="FILE", help="where to save")
    command.add_argument("--force", action="store_true", help="overwrite the file")
    command.set_defaults(command=save)
    return command


async def save(args: Namespace, console: Console) -> None:
    """Read all that can be restored, and write the file."""
    await asyncio.to_thread(check_free, args.file, overwrite=args.force)
    async with Connection(args, console).display() as display:
        with console.progress("Reading") as progress:
            preset, skipped = await display.presets.read(list(Group), progress)
        rows = {key: _in_words(display, preset, key) for key in preset.keys}
    text = settings_file.text_of(preset.model, rows)
    content = text.replace("\n", os.linesep).encode()
    await asyncio.to_thread(write_whole, args.file, content, overwrite=args.force)
    lines = [f"Saved {len(rows)} settings in {args.file}."]
    lines += [f"No value just now: {', '.join(skipped)}."] if skipped else []
    saved = {"file": str(args.file), "model": preset.model, "saved": list(rows)}
    console.result({**saved, "skipped": skipped}, lines)


def _in_words(display: Display, preset: Preset, key: str) -> str:
    if key == BACKLIGHT:
        scale = display.backlight.hardware.scale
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
    command.add_argument("file", type=file_path, metavar="FILE", help="from `save`")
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
    """Restore on all ports side by side. One that fails does not stop the others."""
    ports = await asyncio.to_thread(_distinct, args.port)
    typing = await Typing.load()
    preset = await asyncio.to_thread(settings_file.load, args.file, typing)
    risky = [k for k in preset.keys if CATALOG[k].group is Group.RISKY and not args.all]
    preset = replace(
        preset,
        values={k: v for k, v in preset.values.items() if k not in risky},
        shares={k: v for k, v in preset.shares.items() if k not in risky},
    )
    searched = dict.fromkeys(ports, 0.0)

    async def one(port: str) -> Outcome | Failure:
        try:
            connection = Connection(args, console, port, partial(advance, port))
            async with connection.display() as display:
                searched[port] = 1.0
                return await display.presets.apply(preset, dry_run=args.dry_run)
        except EXPECTED as error:
            if len(ports) == 1:
                raise
            return failure_of(error)

    def advance(port: str, share: float) -> None:
        searched[port] = share
        progress(sum(searched.values()) / len(ports))

    with console.progress("Searching") as progress:
        ends = await asyncio.gather(*map(one, ports))
    outcomes = dict(zip(map(redact, ports), ends, strict=True))
    _tell(console, outcomes, risky, dry_run=args.dry_run)
    return next((end.code for end in ends if isinstance(end, Failure)), Exit.OK)


def _distinct(typed: list[str]) -> list[str]:
    if len(typed) > _MOST_PORTS:
        raise UsageError(f"One command takes up to {_MOST_PORTS} ports.")
    try:
        addresses = [normalize(text) for text in typed]
    except InvalidInputError as error:
        error.add_note("The ports come first, and the file last.")
        raise
    ports, seen = [], set[str]()
    for port in addresses:
        if seen.isdisjoint(names := aliases(port)):
            ports.append(port)
        seen |= names
    return ports


def _tell(
    console: Console,
    outcomes: dict[str, Outcome | Failure],
    risky: list[str],
    *,
    dry_run: bool,
) -> None:
    ports: list[dict[str, Any]] = []
    lines = []
    for port, end in outcomes.items():
        if isinstance(end, Failure):
            error = {"reason": end.reason, "message": end.message}
            ports.append({"port": port, "error": error})
            lines.append(f"{port}: FAILED. {end.message}")
            continue
        ports.append({"port": port, "changed": end.changed, "skipped": end.skipped})
        verb = "would change" if dry_run else "changed"
        lines.append(f"{port}: {verb} {', '.join(end.changed) or 'nothing'}.")
        if end.skipped:
            lines.append(f"  Not for this model or input: {', '.join(end.skipped)}.")
    if risky:
        lines.append(f"Left alone without --all: {', '.join(risky)}.")
    console.result({"dry_run": dry_run, "ports": ports, "needs_all": risky}, lines)
