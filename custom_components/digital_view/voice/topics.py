"""What a request does, by its topic: the levels, and what is switched or chosen."""

from contextlib import suppress
from dataclasses import replace
from math import isinf
import time

from homeassistant.util import dt as dt_util

from ..const import (
    AUTOMATIC_DIMMING,
    BACKLIGHT,
    BACKLIGHT_REASON,
    INPUT,
    INPUT_STATUS,
    NIGHT_VISION,
    SCALING,
    VOLUME_STEP,
)
from ..coordinator import Screen
from ..digitalview import NO_SIGNAL, InvalidInputError, NoReplyError, Reason
from ..digitalview.internal import DIM_RATIOS
from ..user_call import UserCall
from .request import CHOICES, Answer, Label, Topic, Verb, VoiceRequest

_AMOUNTS = dict(enumerate(DIM_RATIOS, 1))  # By the size of a step.
_VOLUME_STEPS = {1: VOLUME_STEP, 2: VOLUME_STEP, 3: 3 * VOLUME_STEP}
_FINEST = 10**6
_REASON = f"sensor.{BACKLIGHT_REASON}"


def require(display: Screen, key: str) -> None:
    """Raise unless the monitor has a feature."""
    if not display.has(key):
        raise InvalidInputError("unsupported", setting=key)


def _goal(request: VoiceRequest, level: float) -> float | None:
    """Return the percent that is asked for, or None if that lies the other way."""
    if request.verb is Verb.MOVE:
        return round(level + request.amount)
    ahead = (request.amount - round(level)) * request.way
    if request.verb is Verb.REACH and (ahead > 0 or not (ahead or request.ratio)):
        return request.amount
    return None if request.ratio is None else level * request.ratio


def _past(request: VoiceRequest) -> Answer:
    return Answer("already_above" if request.way > 0 else "already_below", failed=True)


async def light(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Set, move, switch or tell the backlight."""
    display, verb = call.display, request.verb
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
    elif verb is Verb.STEP and not isinf(request.amount):
        if refusal := await _step_light(display, request):
            return [refusal]
    else:
        if not backlight.assumed:
            # The level may have been changed at the monitor.
            await display.get(BACKLIGHT)
        if verb is not Verb.ASK and (refusal := await _move_light(display, request)):
            return [refusal]
    if (tenths := backlight.level(1000)) is None:
        return [Answer("unknown_level", failed=True)]
    if not tenths:
        return [Answer("backlight_off")]
    level = backlight.level() if tenths >= 50 else tenths / 10
    guessed = verb is Verb.ASK and backlight.assumed
    return [Answer("last_level" if guessed else "level", {"level": level or 0})]


async def _step_light(display: Screen, request: VoiceRequest) -> Answer | None:
    """Take one step for the eye, or return why not."""
    backlight, up = display.backlight, request.way > 0
    if backlight.assumed and backlight.is_on is None:
        return Answer("unknown_level", failed=True)
    if await backlight.dim(darker=not up, amount=_AMOUNTS[int(abs(request.amount))]):
        return None
    end = "brightest" if up else "darkest"
    return Answer(end if backlight.is_on else "backlight_off", failed=True)


async def _move_light(display: Screen, request: VoiceRequest) -> Answer | None:
    """Go darker or brighter, or return why not."""
    backlight, amount, up = display.backlight, request.amount, request.way > 0
    level, moved = backlight.level(_FINEST), True
    if up and isinf(amount):
        await backlight.turn_on(100)
    elif level is None or not (level or up):
        return Answer(
            "unknown_level" if level is None else "backlight_off", failed=True
        )
    elif not level and request.verb is Verb.MOVE:
        await backlight.turn_on(round(min(amount, 100) * 10), parts=1000)
    elif not level:
        await backlight.dim(darker=False)
    elif request.verb is Verb.STEP:
        moved = await backlight.multiply(0)
    elif (goal := _goal(request, percent := 100 * level / _FINEST)) is None:
        return _past(request)
    elif request.verb is Verb.REACH and goal == amount:
        await backlight.turn_on(round(goal * 10), parts=1000)
    else:
        lowest = min(percent, 1) if request.verb is Verb.MOVE else 0
        moved = await backlight.multiply(max(goal, lowest) / percent, as_shown=True)
    return None if moved else Answer("brightest" if up else "darkest", failed=True)


async def reason(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Tell why the screen is as it is, in the words of the reason's sensor."""
    display = call.display
    answers = await light(call, VoiceRequest(request.topic, Verb.ASK))
    why = display.backlight.why
    if display.asleep and why.reason is not Reason.CLOSED:
        return answers
    answers.append(Answer("reason", {"reason": Label(_REASON, why.reason)}))
    if isinstance(why.ends, str):
        ends = Label(f"{_REASON}.state_attributes.ends", why.ends)
        answers.append(Answer("ends", {"ends": ends}))
    elif why.ends and why.ends > time.time():
        clock = dt_util.as_local(dt_util.utc_from_timestamp(why.ends))
        day = f"{clock:%Y-%m-%d}, " * (why.ends > time.time() + 24 * 3600)
        answers.append(Answer("ends", {"ends": f"{day}{clock:%H:%M}"}))
    if display.night_vision.is_on:
        answers.append(Answer(f"{NIGHT_VISION}_on"))
    if display.value(INPUT_STATUS) == NO_SIGNAL:
        answers.append(Answer("no_signal"))
    return answers


async def sound(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Set, move, mute or tell the volume."""
    display, verb, amount = call.display, request.verb, request.amount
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
    elif isinstance(now := await display.get("volume"), int | float):
        if (goal := _goal(request, now)) is None:
            return [_past(request)]
        await display.move("volume", round(min(goal, 100) - now))
    if not isinstance(level := display.value("volume"), int | float):
        return [Answer("cannot_tell", failed=True)]
    muted = [Answer("muted")] if display.value("mute") else []
    return [Answer("volume", {"level": level}), *muted]


def as_said(topic: Topic, choice: str) -> str | Label:
    """Return an input, a scaling mode or a preset as it was asked for."""
    return Label(f"select.{CHOICES[topic]}", choice) if topic in CHOICES else choice


def label_of(call: UserCall, topic: Topic, key: str) -> str | Label:
    """Return what an input, a scaling mode or a preset is called."""
    names = call.screen.choices(CHOICES[topic]).names if topic in CHOICES else {}
    return names.get(key) or as_said(topic, key)


def _chosen(call: UserCall, topic: Topic, key: object) -> Answer:
    if not isinstance(key, str):
        return Answer("cannot_tell", failed=True)
    return Answer("chosen", {"choice": label_of(call, topic, key)})


async def power(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Wake the monitor, send it to sleep, or tell if it is as `choice` says."""
    display = call.display
    backlight = display.backlight
    # Awake but dark, it would not look as if it were on.
    dark = backlight.exists and not display.asleep and backlight.is_on is False
    if request.verb is Verb.ASK:
        state = Answer("off" if display.asleep else "backlight_off" if dark else "on")
        is_so = (request.choice == Verb.OFF.name) == display.asleep
        return [Answer("yes" if is_so else "no"), state] if request.choice else [state]
    if request.verb is Verb.OFF:
        await display.turn_off()
        return [Answer("off")]
    await (backlight.turn_on() if dark else display.turn_on())
    return [Answer("on")]


async def scaling(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Set or tell the scaling mode."""
    display = call.display
    if request.verb is Verb.SET:
        require(display, SCALING)
        await call.choose(SCALING, request.choice)
        chosen = call.screen.choices(SCALING).key(request.choice)
        return [_chosen(call, request.topic, chosen)]
    if display.asleep:
        return [Answer("off")]
    return [_chosen(call, request.topic, await display.get(SCALING))]


async def source(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Select an input, by its name or by its place in the list, or tell which it is."""
    display, inputs = call.display, call.screen.choices(INPUT)
    if request.verb is Verb.ASK:
        answers = await picture(call, request)
        if answers[0].key == "no_signal" and display.has(INPUT):
            chosen = _chosen(call, Topic.INPUT, await display.get(INPUT))
            return [chosen, *answers]
        return answers
    require(display, INPUT)
    offered = [inputs.key(option) for option in inputs.options]  # Some may be hidden.
    places = {str(place): key for place, key in enumerate(offered, 1)}
    typed = inputs.key(request.choice)
    if (choice := typed if typed in offered else places.get(request.choice)) is None:
        raise InvalidInputError("invalid_option", setting=INPUT, options="")
    await call.choose(INPUT, choice)
    return [_chosen(call, Topic.INPUT, choice)]


async def picture(call: UserCall, _: VoiceRequest) -> list[Answer]:
    """Tell what the monitor is showing."""
    display = call.display
    if display.asleep:
        return [Answer("off")]
    if not display.has(INPUT_STATUS):
        return [_chosen(call, Topic.INPUT, await display.get(INPUT))]
    if (status := await display.get(INPUT_STATUS)) == NO_SIGNAL:
        return [Answer("no_signal")]
    if not isinstance(status, str):
        return [Answer("cannot_tell", failed=True)]
    values = {"choice": label_of(call, Topic.INPUT, status)}
    with suppress(InvalidInputError, NoReplyError):
        width, _x, height = str(await display.get("resolution")).partition("x")
        if height:
            return [Answer("showing_at", {**values, "width": width, "height": height})]
    return [Answer("showing", values)]


async def signal(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Tell whether the monitor has a signal, with a yes or a no first."""
    require(call.display, INPUT_STATUS)
    (answer,) = await picture(call, request)
    first = {"no_signal": "no", "showing": "yes", "showing_at": "yes"}.get(answer.key)
    return [Answer(first), answer] if first else [answer]


async def preset(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Apply a preset, or tell which one matches."""
    display = call.display
    if request.verb is Verb.SET:
        await display.presets.recall(request.choice)
    name = request.choice if request.verb is Verb.SET else display.presets.current
    still_red = [Answer(f"{NIGHT_VISION}_on")] if display.night_vision.is_on else []
    chosen = Answer("chosen", {"choice": name}) if name else Answer("matches_none")
    return [chosen, *still_red] if request.verb is Verb.SET else [chosen]


async def night_vision(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Switch or tell night vision. Where it is off already, apply the `choice`."""
    vision = call.display.night_vision
    if request.choice and not vision.is_on:
        return await preset(call, replace(request, verb=Verb.SET))
    if not vision.exists:
        return [Answer("lacks", failed=True)]
    if request.verb is Verb.ASK:
        on = vision.is_on
    else:
        on = request.verb is Verb.ON
        await vision.set(on=on)
    return [Answer(f"{NIGHT_VISION}_{'on' if on else 'off'}")]


async def dimming(call: UserCall, request: VoiceRequest) -> list[Answer]:
    """Switch or tell automatic dimming, or end a hold against whatever is automatic."""
    display = call.display
    require(display, BACKLIGHT)
    if request.verb is Verb.RESUME and display.backlight.why.automatic_level:
        display.dimming.resume()
        return [Answer("resumed")]
    if request.verb in (Verb.ON, Verb.RESUME):
        display.dimming.turn_on()
    elif request.verb is Verb.OFF:
        display.dimming.turn_off()
    return [Answer(f"{AUTOMATIC_DIMMING}_{'on' if display.dimming.is_on else 'off'}")]
