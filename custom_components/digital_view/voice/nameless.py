"""Sentences that name no monitor: follow-ups, and what only a monitor has."""

from collections.abc import Sequence
from dataclasses import replace

from .grammar import request_of
from .language import Sense
from .meaning import Meaning
from .monitors import Monitor
from .phrasing import NAMED, Phrase, has
from .request import Doubt, Request, Topic, Verb

_ONLY_OURS = (Topic.NIGHT_VISION, Topic.AUTOMATIC_DIMMING, Topic.SCALING, Topic.INPUT)
_ONLY_OURS_TOO = ("backlight", "socket")
_JOINING = ("filler", "and", "to", "on", "at", "from")
_POINTING = (*_JOINING, "all", "area", "screen", "screens")
_WHO = (Doubt.WHICH, Doubt.ELSEWHERE)
_WHAT = (Doubt.INPUT_OR_LEVEL, Doubt.PRESET_OR_LEVEL, Doubt.LIGHT_OR_SOUND)
_RELATIVE = (Verb.STEP, Verb.MOVE, Verb.SCALE)


def other_monitor(
    phrases: list[Phrase], before: Meaning, everyone: Sequence[Monitor], *, asks: bool
) -> Meaning | None:
    """Read "and the radar screen", or a name in reply to "which one?"."""
    named = [one for one in phrases if one.monitors]
    rest = [one for one in phrases if not one.monitors]
    replies = before.doubt in _WHO
    if (
        (request := before.request) is None
        or len(named) > 1
        or not all(one.has(*_POINTING) for one in rest)
        or has(rest[-2:], "on")  # "And the radar screen on"
        or not (replies or (has(rest, "and", "also") and not before.doubt))
        or not (named or has(rest, "all", "area"))
        or not (named or replies or has(rest, "screen", "screens"))
        or (named and named[0].names_light)
    ):
        return None
    if asks:
        request = Request(request.topic, Verb.ASK)
    among = before.monitors if replies and not named else everyone
    found = Meaning.of(named[0].monitors if named else (), rest, among, request)
    return replace(found, by_room=False) if found.monitors else None


def same_monitors(
    phrases: Sequence[Phrase], senses: Sequence[Sense], before: Meaning
) -> Meaning | None:
    """Read "a bit more", "turn it off", or a topic in reply to "do you mean ...?"."""
    if before.doubt in _WHO or has(phrases, "device", "area", "all", "here"):
        return None
    earlier = before.request
    request = request_of(senses, None if before.doubt else earlier)
    if earlier and before.doubt in _WHAT:
        request = _settled(earlier, phrases, request)
    elif earlier and earlier.verb in _RELATIVE and not request:
        again = has(phrases, "again") and all(p.has("filler") for p in phrases)
        request = earlier if again else None
    if request is None or _is_about_something_else(phrases, request):
        return None
    if request.topic is Topic.POWER and has(phrases, "resume"):
        return None  # That is for whatever has been paused.
    return Meaning(before.monitors, request, anywhere=True)


def _is_about_something_else(phrases: Sequence[Phrase], request: Request) -> bool:
    """Tell "what is on?" and "what?" from "is it on?" and "which input?"."""
    of_it = has(phrases, "it") and has(phrases, "on", "off", "show", Topic.PICTURE)
    general = request.topic in (Topic.POWER, Topic.PICTURE)
    return request.verb is Verb.ASK and general and not of_it


def _settled(
    earlier: Request, phrases: Sequence[Phrase], reply: Request | None
) -> Request | None:
    if reply is None and has(phrases, "percent") and not has(phrases, "unknown", "not"):
        return replace(earlier, topic=Topic.LIGHT, vague=False)
    if reply is None or reply.verb is not Verb.ASK or has(phrases, "ask"):
        return reply
    if reply.topic in NAMED and earlier.verb is Verb.SET:
        return Request(reply.topic, Verb.SET, choice=f"{earlier.amount:g}")
    if reply.topic in (Topic.LIGHT, Topic.SOUND):
        return replace(earlier, topic=reply.topic, vague=False)
    return reply


def any_monitor(
    phrases: Sequence[Phrase], senses: Sequence[Sense], everyone: Sequence[Monitor]
) -> Meaning | None:
    """Read "turn on night vision", which nothing else in a home can follow."""
    if not has(phrases, *_ONLY_OURS, *_ONLY_OURS_TOO) or has(phrases, "device", "it"):
        return None
    if (request := request_of(senses)) is None:
        return None
    if request.verb is Verb.ASK and not any("ask" in one.tags for one in senses):
        return None
    if has(phrases, "normal"):  # Many things can go back to that.
        everyone = [m for m in everyone if m.coordinator.display.night_vision.is_on]
    found = Meaning.of((), phrases, everyone, request)
    return replace(found, nameless=True) if found.monitors else None
