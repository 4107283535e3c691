"""The commands that talk to a monitor: probe, get, set and report."""

from argparse import Namespace
import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import replace

from .. import report as reports
from ..bundle import version, words
from ..discovery.best_model import best_model
from ..discovery.profile import Profile
from ..discovery.search import Line, probe
from ..display import Display
from ..errors import InvalidInputError, NoReplyError
from ..features.feature import switch_value
from ..protocol import commands as c
from ..protocol.grammar import Value
from ..protocol.models import CLASSIC, MODELS, Model
from ..session.memory import Memory
from ..session.preferences import Preferences
from ..transport.address import normalize, redact, sets_baud
from ..transport.link import Link
from ..transport.timing import FixedTiming
from .console import Console, UsageError, columns
from .values import Typing


async def find(args: Namespace, console: Console) -> None:
    """Print what is on a port."""
    line = await _search(args, console)
    port, monitors = redact(line.address), []
    lines = [f"{port} at {line.baud} baud" if line.baud else port]
    async with Link(line.address, line.baud) as link:  # It is never opened.
        for profile in line.monitors:
            display = Display(link, profile)
            model, keys = display.model, sorted(display.keys)
            monitors.append(
                {
                    "address": profile.address,
                    "model": model.key,
                    "identity": profile.identity,
                    "settings": keys,
                    "learned": profile.learned,
                }
            )
            rows = {
                **({"address": str(profile.address)} if profile.is_on_bus else {}),
                "model": f"{model.key} ({model.name})",
                **profile.identity,
                "settings": " ".join(keys),
            }
            lines += ["", *columns(rows)]
    console.result({"port": port, "baud": line.baud, "monitors": monitors}, lines)


async def get(args: Namespace, console: Console) -> None:
    """Print one value, or all that can be read."""
    typing = Typing(await asyncio.to_thread(words))
    key = None if args.setting is None else typing.setting(args.setting)
    async with _display(args, console) as display:
        found = {key: await display.get(key)} if key else await _all(display, console)
        rows = {k: display.feature(k).show(value) for k, value in found.items()}
    console.result(found, rows.values() if key else columns(rows))


async def change(args: Namespace, console: Console) -> None:
    """Set a value, and print what the monitor now holds."""
    typing = Typing(await asyncio.to_thread(words))
    key = typing.setting(args.setting)
    if args.baud:
        if key != c.POWER.key or not switch_value(args.value):
            raise UsageError("--baud is only for `power on`. All else finds the rate.")
        await _wake(args)
        console.result({key: True}, ["on"])
        return
    async with _display(args, console) as display:
        target, value = typing.change(display, key, args.value)
        await display.set(target, value)
        # The next command cannot know what was asked for, so print what it will read.
        display.forget_percents()
        held = display.value(key)
        console.result({key: held}, [display.feature(key).show(held)])


async def report(args: Namespace, console: Console) -> None:
    """Save all that the monitors answer to harmless questions."""
    await asyncio.to_thread(reports.check_free, args.output, overwrite=args.force)
    made_by = f"digitalview {await asyncio.to_thread(version)}"
    line = await _search(args, console)
    if args.address is not None:
        line = replace(line, monitors=(_choose(line, args.address),))
    models = {one.address: _model(args, one, line) for one in line.monitors}
    with console.progress("Asking") as progress:
        made = await reports.record(
            line,
            models,
            made_by=made_by,
            note=args.note,
            progress=progress,
            fixed=FixedTiming(args.gap, args.patience),
        )
    await asyncio.to_thread(reports.save, made, args.output, overwrite=args.force)
    count = len(made["exchanges"])
    lines = [f"Saved {count} exchanges in {args.output}."]
    for unit in made["monitors"]:
        place = "" if unit["address"] is None else f" at address {unit['address']}"
        found = [f"  {one['name']}: {one['detail']}" for one in unit["differences"]]
        lines += [f"Differences from {unit['model']}{place}:", *(found or ["  none"])]
    summary = {"file": str(args.output), "exchanges": count}
    console.result({**summary, "monitors": made["monitors"]}, lines)


async def _search(args: Namespace, console: Console) -> Line:
    address = normalize(args.port)
    with console.progress("Searching") as progress:
        return await probe(
            address, progress, gap=args.gap, patience=args.patience, thorough=True
        )


def _choose(line: Line, address: int | None) -> Profile:
    fitting = [one for one in line.monitors if address in (None, one.address)]
    if len(fitting) == 1:
        return fitting[0]
    found = ", ".join(str(one.address) for one in line.monitors if one.is_on_bus)
    if not found:
        raise UsageError("This monitor is not on a bus. Leave out --address.")
    problem = "Several monitors answer" if fitting else f"Nothing answers at {address}"
    raise UsageError(f"{problem}. Give --address with one of: {found}.")


def _model(args: Namespace, profile: Profile, line: Line) -> Model:
    return MODELS[args.model] if args.model else best_model(profile, line.baud)


def _preferences(args: Namespace) -> Preferences:
    return Preferences(gap=args.gap, patience=args.patience)


@asynccontextmanager
async def _display(args: Namespace, console: Console) -> AsyncIterator[Display]:
    line = await _search(args, console)
    profile = _choose(line, args.address)
    async with (
        Link(line.address, line.baud) as link,
        Display(
            link, profile, _model(args, profile, line), _preferences(args)
        ) as display,
    ):
        yield display


async def _all(display: Display, console: Console) -> dict[str, Value]:
    keys = sorted(display.keys)
    found: dict[str, Value] = {}
    silence, answered = None, False
    with console.progress("Reading") as progress:
        for done, key in enumerate(keys):
            progress(done / len(keys))
            try:
                with suppress(InvalidInputError):  # A key or an action has no value.
                    found[key], answered = await display.get(key), True
            except NoReplyError as error:
                # Many values are silent on the wrong input, or without a signal.
                found[key], silence = None, error
    if silence and not answered:
        raise silence
    return found


async def _wake(args: Namespace) -> None:
    """Turn on a monitor that no search finds, because it is silent in standby."""
    address = normalize(args.port)
    profile = Profile(args.address, commands=frozenset({c.POWER.key}))
    async with (
        Link(address, args.baud if sets_baud(address) else None) as link,
        Display(
            link, profile, CLASSIC, _preferences(args), Memory(standby=True)
        ) as display,
    ):
        await display.set(c.POWER.key, True)
