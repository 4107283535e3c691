"""The commands that read and work monitors: get, set and step."""

from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
import re

from ..display import Display
from ..errors import DigitalViewError, InvalidInputError, NoReplyError, is_away
from ..feature import CATALOG, switch_value
from ..protocol import commands as c
from ..protocol.grammar import Value
from ..spelling import plain
from .arguments import ALL, MOST_REPEATS
from .fleet import Fleet, MonitorJob, Result
from .labels import Labels, has_stray_sign
from .output import Console, Exit, UsageError, columns
from .ports import PortSession, Purpose
from .wake import wake_at, wake_deaf

_MOVE = re.compile(r"(up|down|\+|-) *([0-9]{0,9})")

_Change = tuple[str, Value]  # The key to set for a typed setting, and its value.


async def get(args: Namespace, console: Console) -> Exit:
    """Print one value, or all that can be read."""
    labels = await Labels.load()
    key = None if args.setting is None else labels.setting(args.setting)

    async def work(job: MonitorJob) -> Result:
        display = job.display
        await look_for(display, [key] if key else ())
        found = {key: await display.get(key)} if key else await _all(job)
        return _shown(display, found, alone=bool(key))

    return await (await Fleet.of(args, console)).run(work)


async def change(args: Namespace, console: Console) -> Exit:
    """Set values, and print what the monitor now holds."""
    labels = await Labels.load()
    typed = _pairs(labels, [args.setting, args.value, *args.more])
    fleet = await Fleet.of(args, console, Purpose.SET)
    if args.baud:
        if list(typed) != [c.POWER.key] or not switch_value(args.value):
            raise UsageError("--baud is only for `power on`. All else finds the rate.")
        if args.address == ALL:
            raise UsageError("With --baud nothing is searched, so name each --address.")
        return fleet.tell(await fleet.each_port(partial(wake_at, args.baud)))

    def checked(display: Display, names: Iterable[str]) -> dict[str, _Change]:
        changes = {name: labels.change(display, name, typed[name]) for name in names}
        for key, value in changes.values():
            display.feature(key).check(value)
        return changes

    async def wake(port: PortSession) -> None:
        await wake_deaf(port, lambda one: checked(one, filter(one.has, typed)))

    async def work(job: MonitorJob) -> Result:
        display = job.display
        await look_for(display, typed)
        await _set_all(display, checked(display, typed))
        # The next command cannot know what was asked for, so print what it will read.
        display.forget_percents()
        held = {key: display.value(display.key_for(key)) for key in typed}
        return _shown(display, held, alone=len(held) == 1)

    wakes = switch_value(typed.get(c.POWER.key, ""))
    return fleet.tell(await fleet.each(work, first=wake if wakes else None))


async def step(args: Namespace, console: Console) -> Exit:
    """Move a setting, and print what the monitor now holds."""
    key = (await Labels.load()).setting(args.setting)
    move = _MOVE.fullmatch(plain(f"{args.direction} {args.count}").lower())
    if not move or not 0 < (count := int(move[2] or 1)) <= MOST_REPEATS:
        raise UsageError(f"Say up or down, and then perhaps 1 to {MOST_REPEATS} steps.")
    up = move[1] in ("up", "+")

    async def work(job: MonitorJob) -> Result:
        display = job.display
        await look_for(display, [key])
        for _ in range(count):
            await display.step(key, up=up)
        return _shown(display, {key: await display.get(key)}, alone=True)

    return await (await Fleet.of(args, console)).run(work)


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


def _pairs(labels: Labels, typed: list[str]) -> dict[str, str]:
    if len(typed) % 2:
        raise UsageError(f"{typed[-1]!r} has no value. Put quotes around any spaces.")
    pairs: dict[str, str] = {}
    for name, text in zip(typed[::2], typed[1::2], strict=True):
        if (key := labels.setting(name)) in pairs:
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
        # The value would land on the input, or the color temperature, that was to go.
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


async def _all(job: MonitorJob) -> dict[str, Value]:
    display = job.display
    keys = sorted(display.keys)
    found: dict[str, Value] = {}
    silence, answered = None, False
    with job.progress("Reading") as progress:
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
