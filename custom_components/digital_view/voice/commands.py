"""Carrying out a request on one monitor, and saying truly what came of it."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from itertools import product

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers.entity_platform import async_get_platforms

from ..const import (
    AUTOMATIC_DIMMING,
    BACKLIGHT,
    BACKLIGHT_REASON,
    DOMAIN,
    INPUT,
    INPUT_STATUS,
    PRESET,
    SCALING,
)
from ..context.origin import asked_through
from ..context.permissions import async_check_permissions
from ..coordinator import ScreenCoordinator
from ..digitalview import (
    CommandError,
    InvalidInputError,
    NoReplyError,
    PortError,
    StandbyError,
)
from ..digitalview.internal import MembersError
from ..user_call import UserCall, user_call
from . import topics
from .monitors import ExposedScreen
from .request import CHOICES, Answer, Topic, Verb, VoiceRequest

_PLAYER = Platform.MEDIA_PLAYER
_EACH_HAS_ITS_OWN = (*CHOICES, Topic.SOUND, Topic.PICTURE, Topic.SIGNAL)

type _Handler = Callable[[UserCall, VoiceRequest], Awaitable[list[Answer]]]


async def async_carry_out(
    monitor: ExposedScreen, request: VoiceRequest, context: Context
) -> list[Answer]:
    """Do what is asked, and return when the monitor has acknowledged it."""
    coordinator, asks = monitor.coordinator, request.verb is Verb.ASK
    hidden = coordinator.hidden_from(monitor.assistant)
    members = [one for one in coordinator.members if one not in hidden]
    if hidden and not members:
        return [Answer("forbidden", failed=True)]
    # "Day mode" may apply a preset.
    needed = (
        {request.topic, Topic.PRESET}
        if request.choice and request.verb is Verb.OFF
        else {request.topic}
    )
    try:
        for one, topic in product((coordinator, *members), needed):
            await _async_act_as(one, _TOPICS[topic][1], context, asks=asks)
    except Unauthorized:
        return [Answer("forbidden", failed=True)]
    # A group's own values count its hidden members too, so the others stand in for it.
    in_part = bool(hidden) and request.topic is not Topic.AUTOMATIC_DIMMING
    with asked_through(monitor.assistant, context, alone=in_part):
        if in_part or (members and asks and request.topic in _EACH_HAS_ITS_OWN):
            return await _async_ask_each(members, request, context)
        answers = await _async_run(coordinator, request, context)
    if any(answer.failed for answer in answers):
        return answers
    # They catch up when they are back, but the speaker may be looking at one.
    away = (
        one
        for one in members
        if one.display.host.is_silent or not one.display.reachable
    )
    return answers + [Answer("away", {"name": one.device_name}) for one in away]


async def _async_ask_each(
    members: Sequence[ScreenCoordinator], request: VoiceRequest, context: Context
) -> list[Answer]:
    """Answer for a group as a whole, or for each member if they differ."""
    asked = await asyncio.gather(*(_async_run(m, request, context) for m in members))
    able = {
        member: answers
        for member, answers in zip(members, asked, strict=True)
        if answers[0].key != "lacks"
        and (request.verb is Verb.ASK or answers[0].key != f"no_{request.topic}")
    }
    first = next(iter(able.values()), asked[0])
    if all(answers == first for answers in able.values()):
        return first
    return [
        Answer(answer.key, {**answer.values, "name": member.device_name})
        for member, answers in able.items()
        for answer in answers
        if answer.key not in ("yes", "no")
    ]


async def _async_run(
    coordinator: ScreenCoordinator, request: VoiceRequest, context: Context
) -> list[Answer]:
    display, asks = coordinator.display, request.verb is Verb.ASK
    handler, _ = _TOPICS[request.topic]
    if request.verb in (Verb.SET, Verb.REACH) and not 0 <= request.amount <= 100:
        return [Answer("out_of_range", failed=True)]
    away = [] if display.reachable else [Answer("away", failed=True)]
    if away and request.topic is not Topic.AUTOMATIC_DIMMING:
        return away
    try:
        async with user_call(coordinator, context) as call:
            answers = await handler(call, request)
    except HomeAssistantError as error:
        return await _async_failures(error.__cause__, coordinator, request)
    done = not asks and not any(answer.failed for answer in answers)
    if done and display.asleep and request.topic not in (Topic.POWER, Topic.LIGHT):
        answers.append(Answer("on_waking"))
    return answers + away


async def _async_act_as(
    screen: ScreenCoordinator, keys: tuple[str, ...], context: Context, *, asks: bool
) -> None:
    """Check the speaker's rights, and let the logbook name them."""
    hass, own = screen.hass, screen.entities(also_disabled=True)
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


async def _async_failures(
    cause: BaseException | None, coordinator: ScreenCoordinator, request: VoiceRequest
) -> list[Answer]:
    """Say why it failed, and in a group on which members."""
    if isinstance(cause, MembersError):
        return [
            answer._replace(values={**answer.values, "name": one.device_name})
            for one in coordinator.members
            if (error := cause.failures.get(one.display))
            for answer in await _async_failures(error, one, request)
        ]
    # A refusal is as silent as a cut, which no poll may have seen yet.
    if isinstance(cause, NoReplyError) and not await coordinator.display.is_there():
        return [Answer("away", failed=True)]
    return [_failure(cause, coordinator, request)]


def _failure(
    cause: BaseException | None, coordinator: ScreenCoordinator, request: VoiceRequest
) -> Answer:
    display = coordinator.display
    if isinstance(cause, InvalidInputError):
        if cause.reason in ("invalid_option", "preset_unknown", "preset_none"):
            choice = topics.as_said(request.topic, request.choice)
            return Answer(f"no_{request.topic}", {"choice": choice}, failed=True)
        return Answer("lacks", failed=True)
    if isinstance(cause, CommandError) and cause.reason == "preset_incomplete":
        return Answer("partly", failed=True)
    if isinstance(cause, StandbyError) and display.asleep:
        return Answer("off", failed=True)
    silent = isinstance(cause, NoReplyError) and request.verb is Verb.ASK
    gone = silent or isinstance(cause, PortError) or not display.answering
    return Answer("away" if gone else "not_taken", failed=True)


# Each with the entities of which the speaker needs the right to one.
_TOPICS: dict[Topic, tuple[_Handler, tuple[str, ...]]] = {
    Topic.LIGHT: (topics.light, (BACKLIGHT,)),
    Topic.REASON: (topics.reason, (BACKLIGHT, BACKLIGHT_REASON)),
    Topic.SOUND: (topics.sound, (_PLAYER,)),
    Topic.POWER: (topics.power, (_PLAYER,)),
    Topic.INPUT: (topics.source, (_PLAYER, INPUT)),
    Topic.PICTURE: (topics.picture, (_PLAYER, INPUT)),
    Topic.SIGNAL: (topics.signal, (_PLAYER, INPUT_STATUS)),
    Topic.SCALING: (topics.scaling, (_PLAYER, SCALING)),
    Topic.PRESET: (topics.preset, (_PLAYER, PRESET)),
    Topic.NIGHT_VISION: (topics.night_vision, (BACKLIGHT,)),
    Topic.AUTOMATIC_DIMMING: (topics.dimming, (AUTOMATIC_DIMMING,)),
}
