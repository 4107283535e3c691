"""What is no wish: keys, steps, questions, a blink and the search for a signal.

Each is a plain coroutine of its caller's, which hands the worker one job at a time.
"""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from .controls import Controls, Face
from .errors import (
    CommandError,
    DigitalViewError,
    InvalidInputError,
    NoReplyError,
    is_away,
)
from .feature import BACKLIGHT, Feature, option
from .frozen import Map
from .monitor import blink
from .monitor.background import AsleepError
from .monitor.worker import Worker
from .policy import events as e, night_vision
from .policy.findings import FadeEnded
from .policy.observed import AT_NIGHT, Doubt
from .policy.outside_changes import owner_value
from .policy.wishes import DIP, INPUT, LEVEL, LIT, POWER, PRESET, TemporaryShow
from .protocol import commands as c
from .protocol.grammar import Action, Choice, Level, Range, Setting, Value
from .protocol.readings import NO_SIGNAL
from .protocol.scale import Scale, in_parts
from .transport.timing import TRIES

SEARCH_SECONDS = 10.0
_SHORTEST, _LONGEST = 3, 300  # A new input may take the first to have a picture (I).
_SEARCH_PAUSE = 1.0  # Seconds between two looks.
_SEARCH_SLACK = 30.0  # A search whose caller is gone ends so much later by itself.
_STATUS = c.INPUT_STATUS.key

_Monitor = Controls[Worker]


async def look_for(worker: Worker, key: str) -> None:
    """Find out now whether the monitor has a command that it has yet to answer."""
    if not worker.client.presence.wrong_board:
        with suppress(AsleepError):
            await worker.run_errand(partial(worker.poller.learner.look_for, key))


async def look(worker: Worker, key: str) -> bool:
    """Read a value. False means that it is silent, as some are on some inputs."""
    client, schedule = worker.client, worker.client.schedule

    async def work() -> bool:
        if not worker.board.commands[key].conditional:
            try:
                await client.read(key)
            except NoReplyError:
                schedule.missed(key, excused=False)
                raise
            return True
        for again in range(2 if schedule.has_missed(key) else TRIES):
            if again:
                client.require_greeting()
                await client.reach(key)
            with suppress(NoReplyError):
                await client.read(key, may_be_silent=True)
                return True
        schedule.missed(key, excused=False)
        worker.missed(key)
        return False

    return await worker.run(PRESET, work)


async def look_at_backlight(worker: Worker) -> None:
    """Read all that decides how much light it gives."""
    client, steps = worker.client, worker.steps

    async def work() -> None:
        if POWER in worker.board.commands:
            with suppress(NoReplyError):
                await client.read(POWER)
        parts = (steps.switch, steps.level)
        await client.read_all(one.key for one in parts if one and one.readable)

    if steps.level:
        await worker.run(PRESET, work)


async def veto(worker: Worker, command: bytes) -> None:
    """Refuse, within a job, to have the board save what a layer has written."""
    if c.SAVE_USER_DEFAULTS.code not in command:
        return
    if not worker.ledger.draft.has_layers:
        # Another program may have made it red.
        await worker.client.read_all(worker.ledger.observed.traits.colors)
    wishes, observed = worker.ledger.draft, worker.ledger.observed
    if wishes.has_layers or night_vision.is_red(wishes, observed):
        raise InvalidInputError("covered")


def disturbed(worker: Worker, *, reset: bool = False) -> None:
    """Take note, within a job, that it may have changed any setting."""
    worker.doubt(Doubt.RESET if reset else Doubt.STALE)
    worker.note(e.KeepAnew(reset))


async def press(monitor: _Monitor, feature: Feature) -> None:
    """Send a menu key or an action, once."""
    worker, action = monitor.host, feature.command
    if not isinstance(action, Action):
        raise feature.refusal("press")

    async def work() -> bytes:
        await veto(worker, action.code)
        try:
            return await worker.client.ask(action.start())
        finally:
            disturbed(worker, reset=action.overwrites)

    answer = await worker.run(action.key, work, caller=monitor.caller, repeatable=False)
    if answer == b"0":
        raise CommandError("not_applied", setting=action.key)


async def nudge(monitor: _Monitor, feature: Feature, argument: bytes) -> None:
    """Have the board step or reset a setting. That is never sent twice."""
    worker, key = monitor.host, feature.key
    setting: object = feature.setting
    if feature.works_backlight:
        setting = worker.board.commands.get(
            c.BACKLIGHT_8_BIT.key if key == BACKLIGHT else key
        )
    operation = "reset" if argument == b"R" else "step"
    if not isinstance(setting, Setting) or not getattr(setting, f"{operation}s"):
        raise feature.refusal(operation)

    async def work() -> None:
        if feature.works_backlight:
            await _nudge_backlight(monitor, setting, argument)
            return
        wishes, observed = worker.ledger.draft, worker.ledger.observed
        day = night_vision.day_value(wishes, observed, key)
        if isinstance(day, int) and isinstance(setting, Level) and operation == "step":
            # The board would step from night vision's zero.
            low, high = setting.limits
            value: Value = min(max(day + (1 if argument == b"+" else -1), low), high)
        else:
            await worker.client.nudge(setting, argument)
            value = worker.client.values.get(key)
        if value is not None:
            worker.note(e.Set(key, value))

    await worker.run(key, work, caller=monitor.caller, repeatable=False)


async def _nudge_backlight(
    monitor: _Monitor, setting: Setting, argument: bytes
) -> None:
    worker, alone = monitor.host, monitor.caller.alone
    client, level = worker.client, worker.steps.level
    scale = worker.ledger.observed.traits.scale
    assert level
    assert scale
    lowest = scale.step(0.0)
    worker.note(FadeEnded())
    if argument == b"-":
        held = await client.read(level.key)
        own_step = (
            level.limits.high // max(setting.limits.high, 1)
            if isinstance(setting, Level)
            else 1
        )
        reach = 2 * own_step - 1  # The board rounds to its own steps first.
        if isinstance(held, int) and held != level.dark and held - reach < lowest:
            if held > lowest:  # The board's own step would turn the screen off.
                worker.note(
                    e.Light(max(scale.share(lowest), 1e-6), alone=alone, lights=False)
                )
            return
    await client.nudge(setting, argument)
    if level.key != setting.key and level.readable:
        await client.read(level.key)
    observed = worker.ledger.observed
    if setting.key != c.BACKLIGHT_POWER.key and (fraction := observed.level()):
        worker.note(
            e.Light(
                fraction,
                alone=alone,
                lights=bool(observed.values.get(LIT)) and not observed.asleep,
            )
        )
    elif argument == b"-" and not observed.values.get(LEVEL):
        worker.note(e.Light(max(scale.share(lowest), 1e-6), alone=alone))
    elif observed.values.get(LIT) and not observed.asleep:
        worker.note(e.Light())


async def move(monitor: _Monitor, feature: Feature, percent: int) -> None:
    """Move a percentage from where the monitor has it now. That is never done twice."""
    worker, key, level = monitor.host, feature.key, feature.setting
    if not (isinstance(level, Level) and level.percent):
        raise feature.refusal("step")

    async def work() -> None:
        client = worker.client
        await client.read(key)
        wishes, observed = worker.ledger.draft, worker.ledger.observed
        if not isinstance(held := owner_value(wishes, observed, key), int):
            # The value is outside our range, and only the board knows its neighbours.
            await client.nudge(level, b"+" if percent > 0 else b"-")
            return
        scale = Scale(*level.limits)
        now = in_parts(scale.share(held, wishes.fractions.get(key)))
        fraction = min(max(now + percent, 0), 100) / 100
        if scale.step(fraction) != held and key not in AT_NIGHT:
            await worker.steps.calibration.write(key, scale.step(fraction))
        step = Scale(*worker.board.command(key, Level, "set").limits).step(fraction)
        worker.note(e.Set(key, step, fraction))

    await worker.run(key, work, caller=monitor.caller, repeatable=False)


async def measure(monitor: _Monitor, feature: Feature) -> Range:
    """Find where a level's range ends."""
    worker, key = monitor.host, feature.key
    level = worker.steps.level if key == BACKLIGHT else feature.command
    if not (isinstance(level, Level) and level.readable and feature.in_percent):
        raise InvalidInputError(
            "unsupported_operation", setting=key, operation="measure"
        )
    work = partial(worker.steps.calibration.measure, level.key)
    return await worker.run(key, work, caller=monitor.caller, repeatable=False)


class Blinker(Face[Worker]):
    """Dips the backlight, or else a picture setting."""

    @property
    def levels(self) -> list[Level]:
        """Return the levels that it can dip, the best first.

        A backlight that cannot be read is none of them. Its knob may have been
        turned down, and what was last sent would then be brighter.
        """
        commands = self.host.board.commands
        found = (
            self.host.steps.level,
            commands.get(c.CONTRAST.key),
            commands.get(c.BRIGHTNESS.key),
        )
        return [one for one in found if isinstance(one, Level) and one.readable]

    async def blink(self) -> None:
        """Blink, unless it is doing so. Raise if the screen is dark, or cannot."""
        worker = self.host
        if worker.survey.blinking:
            return
        worker.survey.blinking, press = True, blink.Blink(worker, self.levels)
        try:
            # The monitor's own button may have woken it since.
            if worker.client.presence.standby:
                with suppress(NoReplyError):
                    await worker.run(
                        DIP, worker.client.greet, repeatable=False, greets=False
                    )
            for count in range(blink.DIPS):
                if count:
                    await asyncio.sleep(blink.BEAT)
                over = not worker.survey.blinking or worker.time() > press.last_start
                if over or not await worker.run(DIP, press.dip):
                    break
        finally:
            worker.survey.blinking = False


async def find_signal(
    monitor: _Monitor, sources: Sequence[str], seconds: float
) -> None:
    """Try each input once, and stay on the first with a picture, or else on the first.

    Each try is a layer, so a search that is cut short goes back to its first choice.
    """
    worker = monitor.host
    choice = worker.board.command(INPUT, Choice, "set")
    monitor.feature(_STATUS)
    if not _SHORTEST <= seconds <= _LONGEST:
        raise InvalidInputError(
            "out_of_range", setting="delay", low=_SHORTEST, high=_LONGEST
        )
    named = dict.fromkeys(option(choice, typed) for typed in sources)
    if not (known := [one for one in named if one in choice.options]):
        options = ", ".join(choice.options)
        raise InvalidInputError("invalid_option", setting=INPUT, options=options)
    if worker.survey.searching:
        return
    worker.survey.searching = True
    try:
        await _search(monitor, [*known], seconds)
    finally:
        worker.survey.searching = False
        if _trial(worker):
            worker.post(e.Show(None), caller=monitor.caller)


async def _search(monitor: _Monitor, sources: list[Value], seconds: float) -> None:
    worker, caller, lost = monitor.host, monitor.caller, monitor.value(INPUT)
    if await _watch(monitor, lost, seconds, pause=0.0) is not False:
        return
    others = [one for one in sources if one != lost]
    for source in others:
        layer = TemporaryShow(
            worker.time() + seconds + _SEARCH_SLACK, False, None, Map({INPUT: source})
        )
        try:
            await worker.call(
                INPUT, e.Show(layer, Map({INPUT: sources[0]})), caller=caller
            )
        except DigitalViewError as error:
            if is_away(error):
                raise
            sources.remove(source)  # The model has it, and this monitor does not.
            continue
        found = await _watch(monitor, source, seconds)
        if found and _trial(worker):
            await worker.call(INPUT, e.Set(INPUT, source), e.Show(None), caller=caller)
        if found is not False:
            return
    if sources:
        await worker.call(INPUT, e.Set(INPUT, sources[0]), e.Show(None), caller=caller)


def _trial(worker: Worker) -> bool:
    """Tell whether the layer that is there is a search's."""
    layer = worker.wishes.temporary
    return layer is not None and not layer.lights and layer.level is None


async def _watch(
    monitor: _Monitor, source: Value, seconds: float, pause: float = _SEARCH_PAUSE
) -> bool | None:
    """Wait for a picture. None means that somebody has done something about it."""
    worker = monitor.host
    end = worker.time() + seconds
    while worker.time() < end:
        await asyncio.sleep(pause)
        pause = _SEARCH_PAUSE
        with suppress(NoReplyError):  # The monitor may be busy with its new input.
            await worker.run(_STATUS, lambda: worker.client.read_all([INPUT, _STATUS]))
        shows = worker.wishes.temporary and not _trial(worker)
        awake = monitor.answering and not worker.client.presence.standby
        if shows or not awake or monitor.value(INPUT) != source:
            return None
        if monitor.value(_STATUS) != NO_SIGNAL:
            return True
    return False
