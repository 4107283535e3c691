"""Carrying out a request on one monitor, and saying truly what came of it."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import suppress
from math import isinf
from typing import NamedTuple

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import async_get_platforms

from ..const import AUTOMATIC_DIMMING, DOMAIN, NIGHT_VISION, PRESET, VOLUME_STEP
from ..digitalview import (
    NO_SIGNAL,
    CommandError,
    InvalidInputError,
    NoReplyError,
    PortError,
    StandbyError,
)
from ..groups.coordinator import GroupCoordinator
from ..inputs import INPUT
from ..permissions import async_check_permissions
from ..screen import Screen, ScreenCoordinator
from .monitors import Monitor
from .request import Request, Topic, Verb

BACKLIGHT, SCALING = "backlight", "scaling_mode"
_PLAYER = Platform.MEDIA_PLAYER
# By the size of a step. The eye sees the ratio of two levels, not their difference.
_LIGHT_RATIOS = {1: 1.35, 2: 1.7, 3: 3.0}
_VOLUME_STEPS = {1: VOLUME_STEP, 2: VOLUME_STEP, 3: 3 * VOLUME_STEP}
_FIRST_GLOW = 5  # Percent, for "brighter" on a dark screen.
_EACH_HAS_ITS_OWN = (Topic.SOUND, Topic.INPUT, Topic.SIGNAL, Topic.SCALING)


class Option(NamedTuple):
    """An option of a select, which has a label in each language."""

    select: str
    key: str


class Answer(NamedTuple):
    """One sentence of a language's answers, and what goes into it."""

    key: str
    values: Mapping[str, str | float | Option] = {}
    failed: bool = False


type _Handler = Callable[[ScreenCoordinator, Request], Awaitable[list[Answer]]]


async def async_carry_out(
    monitor: Monitor, request: Request, context: Context
) -> list[Answer]:
    """Do what is asked, and return when the monitor has acknowledged it."""
    coordinator, asks = monitor.coordinator, request.verb is Verb.ASK
    members = coordinator.members if isinstance(coordinator, GroupCoordinator) else ()
    try:
        for one in (coordinator, *members):
            await _async_act_as(one, _TOPICS[request.topic][1], context, asks=asks)
    except Unauthorized:
        return [Answer("forbidden", failed=True)]
    if members and asks and request.topic in _EACH_HAS_ITS_OWN:
        return await _async_ask_each(members, request, context)
    return await _async_run(coordinator, request, context)


async def _async_ask_each(
    members: Sequence[ScreenCoordinator], request: Request, context: Context
) -> list[Answer]:
    """Answer for a group as a whole, or for each member if they differ."""
    asked = await asyncio.gather(*(_async_run(m, request, context) for m in members))
    able = {
        member: answers
        for member, answers in zip(members, asked, strict=True)
        if answers[0].key != "lacks"
    }
    first = next(iter(able.values()), asked[0])
    if all(answers == first for answers in able.values()):
        return first
    return [
        Answer(answer.key, {**answer.values, "name": member.device_name})
        for member, answers in able.items()
        for answer in answers
    ]


async def _async_run(
    coordinator: ScreenCoordinator, request: Request, context: Context
) -> list[Answer]:
    display, asks = coordinator.display, request.verb is Verb.ASK
    handler, _ = _TOPICS[request.topic]
    if request.verb is Verb.SET and not 0 <= request.amount <= 100:
        return [Answer("out_of_range", failed=True)]
    away = [] if display.reachable else [Answer("away", failed=True)]
    if away and request.topic is not Topic.AUTOMATIC_DIMMING:
        return away
    try:
        async with coordinator.command(context):
            answers = await handler(coordinator, request)
    except HomeAssistantError as error:
        return [_failure(error.__cause__, coordinator, request)]
    done = not asks and not any(answer.failed for answer in answers)
    if done and display.asleep and request.topic not in (Topic.POWER, Topic.LIGHT):
        answers.append(Answer("on_waking"))
    return answers + away


async def _async_act_as(
    screen: ScreenCoordinator, keys: tuple[str, ...], context: Context, *, asks: bool
) -> None:
    """Check the speaker's rights, and let the logbook name them."""
    hass, device = screen.hass, screen.device
    own = (
        er.async_entries_for_device(er.async_get(hass), device.id, True)
        if device
        else []
    )
    entity_ids = [
        entity.entity_id
        for entity in own
        if entity.translation_key in keys and entity.domain != Platform.NUMBER
    ] or [entity.entity_id for entity in own if entity.domain == _PLAYER]
    policy = POLICY_READ if asks else POLICY_CONTROL
    await async_check_permissions(hass, context, [entity_ids], policy)
    for platform in () if asks else async_get_platforms(hass, DOMAIN):
        for entity_id in platform.entities.keys() & entity_ids:
            platform.entities[entity_id].async_set_context(context)


def _failure(
    cause: BaseException | None, coordinator: ScreenCoordinator, request: Request
) -> Answer:
    display = coordinator.display
    if isinstance(cause, InvalidInputError):
        if cause.reason in ("invalid_option", "preset_unknown", "preset_none"):
            choice = _choice(coordinator, request.topic, request.choice)
            return Answer(f"no_{request.topic}", {"choice": choice}, failed=True)
        return Answer("lacks", failed=True)
    if isinstance(cause, CommandError) and cause.reason == "preset_incomplete":
        return Answer("partly", failed=True)
    if isinstance(cause, StandbyError) and display.asleep:
        return Answer("off", failed=True)
    silent = isinstance(cause, NoReplyError) and request.verb is Verb.ASK
    gone = silent or isinstance(cause, PortError) or not display.answering
    return Answer("away" if gone else "not_taken", failed=True)


def _choice(coordinator: ScreenCoordinator, topic: Topic, key: str) -> str | Option:
    if topic is Topic.INPUT:
        return coordinator.inputs.names.get(key) or Option(INPUT, key)
    return Option(SCALING, key) if topic is Topic.SCALING else key


def _require(display: Screen, key: str) -> None:
    if not display.has(key):
        raise InvalidInputError("unsupported", setting=key)


async def _light(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    display, verb = coordinator.display, request.verb
    backlight = display.backlight
    _require(display, BACKLIGHT)
    if verb is Verb.SET:
        await backlight.turn_on(round(request.amount * 10), parts=1000)
    elif verb in (Verb.ON, Verb.OFF):
        await (backlight.turn_on() if verb is Verb.ON else backlight.turn_off())
    elif display.asleep:
        return [Answer("off", failed=verb is not Verb.ASK)]
    else:
        if not backlight.assumed:
            await display.get(BACKLIGHT)  # It may have been changed at the monitor.
        if verb is not Verb.ASK and (
            refusal := await _move_light(coordinator, request)
        ):
            return [Answer(refusal, failed=True)]
    if (tenths := backlight.level(1000)) is None:
        return [Answer("unknown_level", failed=True)]
    if not tenths:
        return [Answer("backlight_off")]
    level = backlight.level() if tenths >= 50 else tenths / 10
    guessed = verb is Verb.ASK and backlight.assumed
    return [Answer("last_level" if guessed else "level", {"level": level or 0})]


async def _move_light(coordinator: ScreenCoordinator, request: Request) -> str | None:
    """Go darker or brighter, or return why not."""
    backlight, amount = coordinator.display.backlight, request.amount
    up, tenths = amount > 0, backlight.level(1000)
    if up and isinf(amount):
        await backlight.turn_on(100)
    elif tenths is None:
        return "unknown_level"
    elif not (tenths or up):
        return "backlight_off"
    elif request.verb is Verb.MOVE:
        goal = min(max(round(tenths / 10 + amount) * 10, min(tenths, 10)), 1000)
        await backlight.turn_on(goal, parts=1000)
    elif not tenths:
        await backlight.turn_on(_FIRST_GLOW)
    else:
        ratio = abs(amount) if isinf(amount) else _LIGHT_RATIOS[int(abs(amount))]
        if not await backlight.multiply(ratio if up else 1 / ratio):
            return "brightest" if up else "darkest"
    return None


async def _sound(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    display, verb, amount = coordinator.display, request.verb, request.amount
    if verb in (Verb.ON, Verb.OFF):
        await display.set("mute", verb is Verb.OFF)
        return [Answer("muted" if verb is Verb.OFF else "unmuted")]
    _require(display, "volume")
    if verb is Verb.SET or isinf(amount):
        await display.set("volume", round(min(max(amount, 0), 100)))
    elif display.asleep:
        return [Answer("off", failed=verb is not Verb.ASK)]
    elif verb is Verb.ASK:
        for key in filter(display.has, ("volume", "mute")):
            await display.get(key)
    elif verb is Verb.MOVE:
        await display.move("volume", round(amount))
    else:
        await display.move(
            "volume", _VOLUME_STEPS[int(abs(amount))] * (1 if amount > 0 else -1)
        )
    if not isinstance(level := display.value("volume"), int):
        return [Answer("cannot_tell", failed=True)]
    muted = [Answer("muted")] if display.value("mute") else []
    return [Answer("volume", {"level": level}), *muted]


async def _power(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    display = coordinator.display
    if request.verb is Verb.OFF:
        await display.turn_off()
        return [Answer("off")]
    backlight = display.backlight
    # Awake but dark, it would not look as if it were on.
    dark = backlight.exists and not display.asleep and backlight.is_on is False
    await (backlight.turn_on() if dark else display.turn_on())
    return [Answer("on")]


async def _select(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    display, topic = coordinator.display, request.topic
    key = INPUT if topic is Topic.INPUT else SCALING
    if request.verb is Verb.SET:
        _require(display, key)
        if key == SCALING:
            await display.set(key, request.choice)
        else:
            inputs = coordinator.inputs
            choice = inputs.key(request.choice)
            if choice not in map(inputs.key, inputs.options):  # It may be hidden.
                raise InvalidInputError("invalid_option", setting=key, options="")
            await inputs.async_select(choice)
        if isinstance(coordinator, GroupCoordinator):  # Some members may lack it.
            chosen = request.choice if key == SCALING else choice
            return [Answer("chosen", {"choice": _choice(coordinator, topic, chosen)})]
    elif display.asleep:
        return [Answer("off")]
    elif topic is Topic.INPUT and display.has("input_status"):
        return await _signal(coordinator, request)
    else:
        await display.get(key)
    if not isinstance(option := display.value(key), str):
        return [Answer("cannot_tell", failed=True)]
    return [Answer("chosen", {"choice": _choice(coordinator, topic, option)})]


async def _signal(coordinator: ScreenCoordinator, _: Request) -> list[Answer]:
    display = coordinator.display
    if display.asleep:
        return [Answer("off")]
    if (status := await display.get("input_status")) == NO_SIGNAL:
        return [Answer("no_signal")]
    if not isinstance(status, str):
        return [Answer("cannot_tell", failed=True)]
    values = {"choice": _choice(coordinator, Topic.INPUT, status)}
    with suppress(InvalidInputError, NoReplyError):
        width, _x, height = str(await display.get("resolution")).partition("x")
        if height:
            return [Answer("showing_at", {**values, "width": width, "height": height})]
    return [Answer("showing", values)]


async def _preset(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    presets = coordinator.display.presets
    if request.verb is Verb.SET:
        await presets.recall(request.choice)
    name = request.choice if request.verb is Verb.SET else presets.current
    return [Answer("chosen", {"choice": name}) if name else Answer("matches_none")]


async def _night(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    vision = coordinator.display.night_vision
    if not vision.exists:
        return [Answer("lacks", failed=True)]
    if request.verb is Verb.ASK:
        on = vision.is_on
    else:
        on = request.verb is Verb.ON
        await vision.set(on=on)
    return [Answer(f"{NIGHT_VISION}_{'on' if on else 'off'}")]


async def _automatic(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    display = coordinator.display
    _require(display, BACKLIGHT)
    if request.verb is Verb.ON:
        display.dimming.turn_on()
    elif request.verb is Verb.OFF:
        display.dimming.turn_off()
    return [Answer(f"{AUTOMATIC_DIMMING}_{'on' if display.dimming.is_on else 'off'}")]


# Each with the entities of which the speaker needs the right to one.
_TOPICS: dict[Topic, tuple[_Handler, tuple[str, ...]]] = {
    Topic.LIGHT: (_light, (BACKLIGHT,)),
    Topic.SOUND: (_sound, (_PLAYER,)),
    Topic.POWER: (_power, (_PLAYER,)),
    Topic.INPUT: (_select, (_PLAYER, INPUT)),
    Topic.SIGNAL: (_signal, (_PLAYER, "input_status")),
    Topic.SCALING: (_select, (_PLAYER, SCALING)),
    Topic.PRESET: (_preset, (_PLAYER, PRESET)),
    Topic.NIGHT_VISION: (_night, (BACKLIGHT,)),
    Topic.AUTOMATIC_DIMMING: (_automatic, (AUTOMATIC_DIMMING,)),
}
