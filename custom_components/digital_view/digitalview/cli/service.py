"""The commands for an installer at the rack: press, identify and raw."""

from argparse import Namespace
import asyncio
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from .. import procedures
from ..errors import InvalidInputError
from ..feature import CATALOG
from ..protocol.hex_input import check_command, parse_command
from ..spelling import pick
from .arguments import MOST_REPEATS, PRESSED_KEYS
from .backup import folder_before_reset, save_before_reset
from .control import look_for
from .fleet import Fleet, MonitorJob, Result
from .labels import Labels
from .output import EXPECTED, Console, Exit, UsageError
from .ports import Purpose

_BETWEEN_KEYS = 0.4  # Seconds for the menu to follow.
_NOT_RESET = "It was not reset, since its settings could not be saved first."


async def press(args: Namespace, console: Console) -> Exit:
    """Press keys. All are checked first, so that a typo leaves no menu half open."""
    if len(args.more) > MOST_REPEATS:
        raise UsageError(f"One command takes up to {MOST_REPEATS} keys.")
    labels = (await Labels.load()).names(PRESSED_KEYS)
    keys = [pick(text, labels) or text for text in args.more]
    if unknown := [key for key in keys if key not in PRESSED_KEYS]:
        raise UsageError(f"{unknown[0]!r} is none of: {', '.join(PRESSED_KEYS)}.")

    resets = any(CATALOG[key].overwrites for key in keys)
    fleet = await Fleet.of(args, console, Purpose.BACKUP)

    async def work(job: MonitorJob, folder: Path | None) -> Result:
        await look_for(job.display, keys)
        features = [job.display.feature(key) for key in keys]
        facts: dict[str, object] = {"pressed": keys}
        saved: list[str] = []
        try:
            if folder:
                backup = await save_before_reset(job, folder)
                facts["backup"], saved = backup.data, [*backup.lines]
            for done, feature in enumerate(features):
                await asyncio.sleep(_BETWEEN_KEYS if done else 0)
                await procedures.press(job.display, feature)
        except EXPECTED as error:
            if folder:  # A reset whose acknowledge was lost may still have happened.
                error.add_note(" ".join(saved) or _NOT_RESET)
            raise
        return Result(facts, [*saved, f"Pressed {', '.join(keys)}."])

    async with folder_before_reset() if resets else nullcontext() as folder:
        return await fleet.run(partial(work, folder=folder))


async def identify(args: Namespace, console: Console) -> Exit:
    """Blink, and leave the level as it was."""
    console.log_no_progress()

    async def work(job: MonitorJob) -> Result:
        if not job.display.blinker.levels:
            raise InvalidInputError("unsupported", setting="identify")
        await job.display.blinker.blink()
        return Result({"blinked": True}, ["Blinked."])

    return await (await Fleet.of(args, console)).run(work)


async def raw(args: Namespace, console: Console) -> Exit:
    """Send the bytes. They are checked before a port is opened."""
    command = parse_command(" ".join(args.more))
    check_command(command)
    console.log_no_progress()

    async def work(job: MonitorJob) -> Result:
        answer = await job.display.tuning.raw(command)
        reply = (command + answer).hex(" ").upper()
        value = answer.decode("ascii", "backslashreplace")
        return Result({"reply": reply, "value": value}, [f"{reply}  {value}".rstrip()])

    return await (await Fleet.of(args, console)).run(work)
