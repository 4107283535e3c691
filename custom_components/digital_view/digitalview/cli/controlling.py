"""The commands that read and work monitors: get, set, step and press."""

from argparse import ArgumentParser, Namespace
import asyncio
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path
import re

from .. import procedures
from ..display import Display
from ..errors import DigitalViewError, InvalidInputError, NoReplyError, is_away
from ..feature import CATALOG, Kind, switch_value
from ..protocol import commands as c
from ..protocol.grammar import Value
from ..spelling import pick, plain
from ..transport.wire import BAUD_RATES
from .console import Console, Exit, UsageError, columns
from .copying import folder_before_reset, save_before_reset
from .failures import EXPECTED
from .fleet import Fleet, Result, Unit
from .kinds import ALL
from .options import SEARCH, Add, add_unit
from .port import Port
from .values import Typing, has_stray_sign
from .waking import wake_at, wake_deaf

_MOST = 100  # Steps or presses in one command.
_BETWEEN_KEYS = 0.4  # Seconds for the menu to follow.
_NOT_RESET = "It was not reset, since its settings could not be saved first."
_MOVE = re.compile(r"(up|down|\+|-) *([0-9]{0,9})")
_PRESSED = [k for k, about in CATALOG.items() if about.kind in (Kind.KEY, Kind.ACTION)]

_Change = tuple[str, Value]  # The key to set for a typed setting, and its value.


def add_get(add: Add) -> ArgumentParser:
    """Add `get` to the parser."""
    command = add(
        "get", "read one setting, or all", SEARCH, "/dev/ttyUSB0", "COM3 volume"
    )
    add_unit(command)
    command.add_argument(
        "setting", nargs="?", metavar="SETTING", help="such as volume or input_status"
    )
    command.set_defaults(command=get)
    return command


async def get(args: Namespace, console: Console) -> Exit:
    """Print one value, or all that can be read."""
    typing = await Typing.load()
    key = None if args.setting is None else typing.setting(args.setting)

    async def work(unit: Unit) -> Result:
        display = unit.display
        await look_for(display, [key] if key else ())
        found = {key: await display.get(key)} if key else await _all(unit)
        return _shown(display, found, alone=bool(key))

    return await (await Fleet.of(args, console)).run(work)


def add_set(add: Add) -> ArgumentParser:
    """Add `set` to the parser."""
    command = add(
        "set",
        "change one setting, or several",
        SEARCH,
        "/dev/ttyUSB0 backlight 40%",
        "/dev/ttyUSB0 volume 30 contrast 60 mute off",
        "192.0.2.7:4001-4016 input 'HDMI 1'",
    )
    add_unit(command)
    command.add_argument("setting", metavar="SETTING", help="such as volume or mute")
    command.add_argument("value", metavar="VALUE", help="such as 40%%, on or 16:9")
    command.add_argument(
        "more", nargs="*", default=[], metavar="SETTING VALUE", help="further ones"
    )
    command.add_argument(
        "--baud",
        type=int,
        choices=BAUD_RATES,
        help="send `power on` at this rate, without a search. Be sure of it: at the"
        " wrong rate other commands arrive",
    )
    command.set_defaults(command=change)
    return command


async def change(args: Namespace, console: Console) -> Exit:
    """Set values, and print what the monitor now holds."""
    typing = await Typing.load()
    typed = _pairs(typing, [args.setting, args.value, *args.more])
    fleet = await Fleet.of(args, console)
    if args.baud:
        if list(typed) != [c.POWER.key] or not switch_value(args.value):
            raise UsageError("--baud is only for `power on`. All else finds the rate.")
        if args.address == ALL:
            raise UsageError("With --baud nothing is searched, so name each --address.")
        return fleet.tell(await fleet.each_port(partial(wake_at, args.baud)))

    def checked(display: Display, names: Iterable[str]) -> dict[str, _Change]:
        changes = {name: typing.change(display, name, typed[name]) for name in names}
        for key, value in changes.values():
            display.feature(key).check(value)
        return changes

    async def wake(port: Port) -> None:
        await wake_deaf(port, lambda one: checked(one, filter(one.has, typed)))

    async def work(unit: Unit) -> Result:
        display = unit.display
        await look_for(display, typed)
        await _set_all(display, checked(display, typed))
        # The next command cannot know what was asked for, so print what it will read.
        display.forget_percents()
        held = {key: display.value(display.key_for(key)) for key in typed}
        return _shown(display, held, alone=len(held) == 1)

    wakes = switch_value(typed.get(c.POWER.key, ""))
    return fleet.tell(await fleet.each(work, first=wake if wakes else None))


def add_step(add: Add) -> ArgumentParser:
    """Add `step` to the parser."""
    command = add(
        "step",
        "move a setting up or down, by the board's own steps",
        SEARCH,
        "/dev/ttyUSB0 volume up",
        "/dev/ttyUSB0 contrast down 5",
    )
    add_unit(command)
    command.add_argument("setting", metavar="SETTING", help="such as volume or phase")
    command.add_argument("direction", metavar="DIRECTION", help="up or down")
    command.add_argument(
        "count", nargs="?", default="", metavar="COUNT", help=f"1 to {_MOST} steps"
    )
    command.set_defaults(command=step)
    return command


async def step(args: Namespace, console: Console) -> Exit:
    """Move a setting, and print what the monitor now holds."""
    key = (await Typing.load()).setting(args.setting)
    move = _MOVE.fullmatch(plain(f"{args.direction} {args.count}").lower())
    if not move or not 0 < (count := int(move[2] or 1)) <= _MOST:
        raise UsageError(f"Say up or down, and then perhaps 1 to {_MOST} steps.")
    up = move[1] in ("up", "+")

    async def work(unit: Unit) -> Result:
        display = unit.display
        await look_for(display, [key])
        for _ in range(count):
            await display.step(key, up=up)
        return _shown(display, {key: await display.get(key)}, alone=True)

    return await (await Fleet.of(args, console)).run(work)


def add_press(add: Add) -> ArgumentParser:
    """Add `press` to the parser."""
    command = add(
        "press",
        "press menu keys or buttons, one after another",
        "Before factory_reset or load_user_defaults, it saves each monitor as"
        f" `save --all` does, and says where. {SEARCH}",
        "/dev/ttyUSB0 menu down down right",
        "/dev/ttyUSB0 auto_setup",
    )
    add_unit(command)
    command.add_argument(
        "more",
        nargs="+",
        metavar="KEY",
        help=f"up to {_MOST} of: {', '.join(_PRESSED)}",
    )
    command.set_defaults(command=press)
    return command


async def press(args: Namespace, console: Console) -> Exit:
    """Press keys. All are checked first, so that a typo leaves no menu half open."""
    if len(args.more) > _MOST:
        raise UsageError(f"One command takes up to {_MOST} keys.")
    labels = (await Typing.load()).labels(_PRESSED)
    keys = [pick(text, labels) or text for text in args.more]
    if unknown := [key for key in keys if key not in _PRESSED]:
        raise UsageError(f"{unknown[0]!r} is none of: {', '.join(_PRESSED)}.")

    fleet = await Fleet.of(args, console)
    resets = any(CATALOG[key].overwrites for key in keys)

    async def work(unit: Unit, folder: Path | None) -> Result:
        await look_for(unit.display, keys)
        features = [unit.display.feature(key) for key in keys]
        facts: dict[str, object] = {"pressed": keys}
        saved: list[str] = []
        try:
            if folder:
                backup = await save_before_reset(unit, folder)
                facts["backup"], saved = backup.data, [*backup.lines]
            for done, feature in enumerate(features):
                await asyncio.sleep(_BETWEEN_KEYS if done else 0)
                await procedures.press(unit.display, feature)
        except EXPECTED as error:
            if folder:  # A reset whose acknowledge was lost may still have happened.
                error.add_note(" ".join(saved) or _NOT_RESET)
            raise
        return Result(facts, [*saved, f"Pressed {', '.join(keys)}."])

    async with folder_before_reset() if resets else nullcontext() as folder:
        return await fleet.run(partial(work, folder=folder))


async def look_for(display: Display, keys: Iterable[str]) -> None:
    """Find the keys that were silent in the search, or else those that may be now."""
    # The search may have been on another input.
    pending = display.profile.pending
    on_some = [k for k, one in c.COMMANDS.items() if one.conditional and k in pending]
    for key in dict.fromkeys(keys) or on_some:
        await display.look_for(key)


def _shown(display: Display, values: dict[str, Value], *, alone: bool) -> Result:
    rows = {k: display.feature(display.key_for(k)).show(v) for k, v in values.items()}
    return Result(values, rows.values() if alone else columns(rows))


def _pairs(typing: Typing, typed: list[str]) -> dict[str, str]:
    if len(typed) % 2:
        raise UsageError(f"{typed[-1]!r} has no value. Put quotes around any spaces.")
    pairs: dict[str, str] = {}
    for name, text in zip(typed[::2], typed[1::2], strict=True):
        if (key := typing.setting(name)) in pairs:
            raise UsageError(f"{key} is given twice.")
        if has_stray_sign(key, text):
            way = "up" if plain(text).startswith("+") else "down"
            hint = f"To move it, use `step PORT {key} {way}`." * CATALOG[key].steps
            raise UsageError(f"{key} takes a number without a sign. {hint}".strip())
        pairs[key] = text
    return pairs


async def _set_all(display: Display, changes: dict[str, _Change]) -> None:
    """Set each in the order that the monitor needs, and go on past one that fails.

    The queue could sort them, but would still send what depends on one that failed.
    """

    def place(name: str) -> tuple[int, int]:
        key, value = changes[name]
        if name == c.POWER.key:
            return (-1 if value else 2), 0
        if display.feature(key).works_backlight:
            return 0, 0
        return 1, len(c.COMMANDS[key].parents)

    errors: list[DigitalViewError] = []
    missing, unfit = [], set[str]()
    for key, value in (changes[name] for name in sorted(changes, key=place)):
        # It would land on the input, or the color temperature, that was to go.
        if key in unfit or any(map(is_away, errors)):
            missing.append(key)
            continue
        try:
            await display.set(key, value)
        except DigitalViewError as error:
            errors.append(error)
            missing.append(key)
            unfit.update(display.feature(key).dependents)
    if errors:
        if len(changes) > 1:
            errors[0].add_note(f"Not set: {', '.join(missing)}.")
        raise errors[0]


async def _all(unit: Unit) -> dict[str, Value]:
    display = unit.display
    keys = sorted(display.keys)
    found: dict[str, Value] = {}
    silence, answered = None, False
    with unit.progress("Reading") as progress:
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
