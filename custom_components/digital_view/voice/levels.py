"""Requests for the backlight and the volume."""

from math import isinf
import time

from homeassistant.util import dt as dt_util

from ..const import BACKLIGHT, BACKLIGHT_REASON, NIGHT_VISION, VOLUME_STEP
from ..digitalview import NO_SIGNAL, InvalidInputError
from ..screen import Screen, ScreenCoordinator
from .request import Answer, Label, Request, Verb

# By the size of a step. The eye sees the ratio of two levels, not their difference.
_LIGHT_RATIOS = {1: 1.35, 2: 1.7, 3: 3.0}
_VOLUME_STEPS = {1: VOLUME_STEP, 2: VOLUME_STEP, 3: 3 * VOLUME_STEP}
_FIRST_GLOW = 5  # Percent, for "brighter" on a dark screen.
_FINEST = 10**6
_REASON = f"sensor.{BACKLIGHT_REASON}"


def require(display: Screen, key: str) -> None:
    """Raise unless the monitor has a feature."""
    if not display.has(key):
        raise InvalidInputError("unsupported", setting=key)


def _goal(request: Request, level: float) -> float | None:
    """Return the percent that is asked for, or None if that lies the other way."""
    if request.verb is Verb.MOVE:
        return round(level + request.amount)
    ahead = (request.amount - round(level)) * request.way
    if request.verb is Verb.REACH and (ahead > 0 or not (ahead or request.ratio)):
        return request.amount
    return None if request.ratio is None else level * request.ratio


def _past(request: Request) -> Answer:
    return Answer("already_above" if request.way > 0 else "already_below", failed=True)


async def light(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Set, move, switch or tell the backlight."""
    display, verb = coordinator.display, request.verb
    backlight = display.backlight
    require(display, BACKLIGHT)
    # A level that is not known cannot lie the wrong way, nor can a dark one for "up".
    outright = not backlight.is_on and (request.way > 0 or backlight.is_on is None)
    if verb is Verb.SET or (verb is Verb.REACH and outright):
        await backlight.turn_on(round(request.amount * 10), parts=1000)
    elif verb in (Verb.ON, Verb.OFF):
        await (backlight.turn_on() if verb is Verb.ON else backlight.turn_off())
    elif display.asleep:
        return [Answer("off", failed=verb is not Verb.ASK)]
    else:
        if not backlight.assumed:
            await display.get(BACKLIGHT)  # It may have been changed at the monitor.
        if verb is not Verb.ASK and (refusal := await _move_light(display, request)):
            return [refusal]
    if (tenths := backlight.level(1000)) is None:
        return [Answer("unknown_level", failed=True)]
    if not tenths:
        return [Answer("backlight_off")]
    level = backlight.level() if tenths >= 50 else tenths / 10
    guessed = verb is Verb.ASK and backlight.assumed
    return [Answer("last_level" if guessed else "level", {"level": level or 0})]


async def _move_light(display: Screen, request: Request) -> Answer | None:
    """Go darker or brighter, or return why not."""
    backlight, amount, up = display.backlight, request.amount, request.way > 0
    level, moved = backlight.level(_FINEST), True
    if up and isinf(amount):
        await backlight.turn_on(100)
    elif level is None or not (level or up):
        return Answer(
            "unknown_level" if level is None else "backlight_off", failed=True
        )
    elif not level:
        first = amount if request.verb is Verb.MOVE else _FIRST_GLOW
        await backlight.turn_on(round(min(first, 100) * 10), parts=1000)
    elif request.verb is Verb.STEP:
        ratio = abs(amount) if isinf(amount) else _LIGHT_RATIOS[int(abs(amount))]
        moved = await backlight.multiply(ratio**request.way)
    elif (goal := _goal(request, percent := 100 * level / _FINEST)) is None:
        return _past(request)
    elif request.verb is Verb.REACH and goal == amount:
        await backlight.turn_on(round(goal * 10), parts=1000)
    else:
        lowest = min(percent, 1) if request.verb is Verb.MOVE else 0
        moved = await backlight.multiply(max(goal, lowest) / percent, as_shown=True)
    return None if moved else Answer("brightest" if up else "darkest", failed=True)


async def reason(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Tell why the screen is as it is, in the words of the reason's sensor."""
    display = coordinator.display
    answers = await light(coordinator, Request(request.topic, Verb.ASK))
    if display.asleep:
        return answers
    why = display.backlight.why
    answers.append(Answer("reason", {"reason": Label(_REASON, why.reason)}))
    if isinstance(why.ends, str):
        ends = Label(f"{_REASON}.state_attributes.ends", why.ends)
        answers.append(Answer("ends", {"ends": ends}))
    elif why.ends and why.ends > time.time():
        clock = dt_util.as_local(dt_util.utc_from_timestamp(why.ends))
        answers.append(Answer("ends", {"ends": f"{clock:%H:%M}"}))
    if display.night_vision.is_on:
        answers.append(Answer(f"{NIGHT_VISION}_on"))
    if display.value("input_status") == NO_SIGNAL:
        answers.append(Answer("no_signal"))
    return answers


async def sound(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Set, move, mute or tell the volume."""
    display, verb, amount = coordinator.display, request.verb, request.amount
    if verb in (Verb.ON, Verb.OFF):
        await display.set("mute", verb is Verb.OFF)
        return [Answer("muted" if verb is Verb.OFF else "unmuted")]
    require(display, "volume")
    if verb is Verb.SET or isinf(amount):
        await display.set("volume", round(min(max(amount, 0), 100)))
    elif display.asleep:
        return [Answer("off", failed=verb is not Verb.ASK)]
    elif verb is Verb.ASK:
        for key in filter(display.has, ("volume", "mute")):
            await display.get(key)
    elif verb in (Verb.MOVE, Verb.STEP):
        size = abs(amount) if verb is Verb.MOVE else _VOLUME_STEPS[int(abs(amount))]
        await display.move("volume", round(size) * request.way)
    elif isinstance(now := await display.get("volume"), int):
        if (goal := _goal(request, now)) is None:
            return [_past(request)]
        await display.move("volume", round(min(goal, 100)) - now)
    if not isinstance(level := display.value("volume"), int):
        return [Answer("cannot_tell", failed=True)]
    muted = [Answer("muted")] if display.value("mute") else []
    return [Answer("volume", {"level": level}), *muted]
