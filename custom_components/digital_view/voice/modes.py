"""Requests for what is switched or chosen: power, input, scaling, presets, modes."""

from contextlib import suppress
from dataclasses import replace

from ..const import AUTOMATIC_DIMMING, BACKLIGHT, INPUT, NIGHT_VISION, SCALING
from ..digitalview import NO_SIGNAL, InvalidInputError, NoReplyError
from ..groups.coordinator import GroupCoordinator
from ..screen import ScreenCoordinator
from .levels import require
from .request import Answer, Label, Request, Topic, Verb

STATUS = "input_status"
CHOICES = {Topic.INPUT: INPUT, Topic.SCALING: SCALING}


def as_said(topic: Topic, choice: str) -> str | Label:
    """Return an input, a scaling mode or a preset as it was asked for."""
    return Label(f"select.{CHOICES[topic]}", choice) if topic in CHOICES else choice


def label_of(coordinator: ScreenCoordinator, topic: Topic, key: str) -> str | Label:
    """Return what an input, a scaling mode or a preset is called."""
    names = coordinator.choices(CHOICES[topic]).names if topic in CHOICES else {}
    return names.get(key) or as_said(topic, key)


def _chosen(coordinator: ScreenCoordinator, topic: Topic, key: object) -> Answer:
    if not isinstance(key, str):
        return Answer("cannot_tell", failed=True)
    return Answer("chosen", {"choice": label_of(coordinator, topic, key)})


async def power(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Wake the monitor, send it to sleep, or tell if it is as `choice` says."""
    display = coordinator.display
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


async def scaling(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Set or tell the scaling mode."""
    display = coordinator.display
    if request.verb is Verb.SET:
        require(display, SCALING)
        modes = coordinator.choices(SCALING)
        await modes.async_select(request.choice)
        if isinstance(coordinator, GroupCoordinator):  # Some members may lack it.
            return [_chosen(coordinator, request.topic, modes.key(request.choice))]
    elif display.asleep:
        return [Answer("off")]
    else:
        await display.get(SCALING)
    return [_chosen(coordinator, request.topic, display.value(SCALING))]


async def source(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Select an input, by its name or by its place in the list, or tell which it is."""
    display, inputs = coordinator.display, coordinator.choices(INPUT)
    if request.verb is Verb.ASK:
        answers = await picture(coordinator, request)
        if answers[0].key == "no_signal" and display.has(INPUT):
            chosen = _chosen(coordinator, Topic.INPUT, await display.get(INPUT))
            return [chosen, *answers]
        return answers
    require(display, INPUT)
    offered = [inputs.key(option) for option in inputs.options]  # Some may be hidden.
    places = {str(place): key for place, key in enumerate(offered, 1)}
    typed = inputs.key(request.choice)
    if (choice := typed if typed in offered else places.get(request.choice)) is None:
        raise InvalidInputError("invalid_option", setting=INPUT, options="")
    await inputs.async_select(choice)
    if isinstance(coordinator, GroupCoordinator):  # Some members may lack it.
        return [_chosen(coordinator, Topic.INPUT, choice)]
    return [_chosen(coordinator, Topic.INPUT, display.value(INPUT))]


async def picture(coordinator: ScreenCoordinator, _: Request) -> list[Answer]:
    """Tell what the monitor is showing."""
    display = coordinator.display
    if display.asleep:
        return [Answer("off")]
    if not display.has(STATUS):
        return [_chosen(coordinator, Topic.INPUT, await display.get(INPUT))]
    if (status := await display.get(STATUS)) == NO_SIGNAL:
        return [Answer("no_signal")]
    if not isinstance(status, str):
        return [Answer("cannot_tell", failed=True)]
    values = {"choice": label_of(coordinator, Topic.INPUT, status)}
    with suppress(InvalidInputError, NoReplyError):
        width, _x, height = str(await display.get("resolution")).partition("x")
        if height:
            return [Answer("showing_at", {**values, "width": width, "height": height})]
    return [Answer("showing", values)]


async def signal(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Tell whether the monitor has a signal, with a yes or a no first."""
    require(coordinator.display, STATUS)
    (answer,) = await picture(coordinator, request)
    first = {"no_signal": "no", "showing": "yes", "showing_at": "yes"}.get(answer.key)
    return [Answer(first), answer] if first else [answer]


async def preset(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Apply a preset, or tell which one matches."""
    display = coordinator.display
    if request.verb is Verb.SET:
        await display.presets.recall(request.choice)
    name = request.choice if request.verb is Verb.SET else display.presets.current
    still_red = [Answer(f"{NIGHT_VISION}_on")] if display.night_vision.is_on else []
    chosen = Answer("chosen", {"choice": name}) if name else Answer("matches_none")
    return [chosen, *still_red] if request.verb is Verb.SET else [chosen]


async def night_vision(
    coordinator: ScreenCoordinator, request: Request
) -> list[Answer]:
    """Switch or tell night vision. Where it is off already, apply the `choice`."""
    vision = coordinator.display.night_vision
    if request.choice and not vision.is_on:
        return await preset(coordinator, replace(request, verb=Verb.SET))
    if not vision.exists:
        return [Answer("lacks", failed=True)]
    if request.verb is Verb.ASK:
        on = vision.is_on
    else:
        on = request.verb is Verb.ON
        await vision.set(on=on)
    return [Answer(f"{NIGHT_VISION}_{'on' if on else 'off'}")]


async def dimming(coordinator: ScreenCoordinator, request: Request) -> list[Answer]:
    """Switch or tell automatic dimming, or end a hold against whatever is automatic."""
    display = coordinator.display
    require(display, BACKLIGHT)
    if request.verb is Verb.RESUME and display.backlight.why.automatic_level:
        display.dimming.resume()
        return [Answer("resumed")]
    if request.verb in (Verb.ON, Verb.RESUME):
        display.dimming.turn_on()
    elif request.verb is Verb.OFF:
        display.dimming.turn_off()
    return [Answer(f"{AUTOMATIC_DIMMING}_{'on' if display.dimming.is_on else 'off'}")]
