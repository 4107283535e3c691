"""One way to understand a sentence, and the monitors that it is for, named or not."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..language import Sense
from ..monitors import ExposedScreen, Room
from ..request import SentenceDoubt, Topic, Verb, VoiceRequest
from .grammar import request_of
from .phrases import NAMED, Phrase, has

_ONLY_OURS = (Topic.NIGHT_VISION, Topic.AUTOMATIC_DIMMING, Topic.SCALING, Topic.INPUT)
_ONLY_OURS_TOO = ("backlight", "socket")
_JOINING = ("filler", "and", "to", "on", "at", "from")
_POINTING = (*_JOINING, "all", "area", "screen", "screens")
_WHO = (SentenceDoubt.WHICH, SentenceDoubt.ELSEWHERE)
_WHAT = (
    SentenceDoubt.INPUT_OR_LEVEL,
    SentenceDoubt.PRESET_OR_LEVEL,
    SentenceDoubt.LIGHT_OR_SOUND,
)
_RELATIVE = (Verb.STEP, Verb.MOVE, Verb.SCALE)


@dataclass(frozen=True, slots=True)
class Meaning:
    """With a doubt, the sentence is ours, but is not followed."""

    monitors: Sequence[ExposedScreen]
    request: VoiceRequest | None
    doubt: SentenceDoubt | None = None
    by_room: bool = False  # "The screen", and no name.
    several: bool = False  # "The screens"
    anywhere: bool = False  # "All the screens", also where the room has none.
    only_here: bool = False
    nameless: bool = False  # Not even "the screen", so it may be for a television.
    is_remark: bool = False  # The sentence is answered as a question would be.

    @classmethod
    def of(
        cls,
        named: Sequence[ExposedScreen],
        rest: Sequence[Phrase],
        everyone: Sequence[ExposedScreen],
        request: VoiceRequest,
    ) -> Meaning:
        """Narrow the named monitors, or else all, by the rest of the sentence."""
        areas = {one.sense.value for one in rest if one.has("area")}
        screens = [one for one in everyone if not one.is_group]
        several = not named and has(rest, "screens", "all")
        return cls(
            [one for one in named or screens if areas <= {one.area_id}],
            request,
            by_room=not (named or areas),
            several=several,
            anywhere=several and bool(areas or has(rest, "all")),
            only_here=has(rest, "here"),
        )

    @property
    def is_sure(self) -> bool:
        """Tell whether the meaning asks for something, and a word gave the topic."""
        return self.request is not None and not self.request.vague

    @property
    def is_question(self) -> bool:
        """Tell whether the meaning only wants an answer."""
        return self.request is not None and self.request.verb is Verb.ASK

    def as_remark(self) -> Meaning:
        """Return the meaning as a question on its topic."""
        request = self.request and VoiceRequest(self.request.topic, Verb.ASK)
        return replace(self, request=request, doubt=None, is_remark=True)

    def heard_in(self, room: Room) -> Meaning:
        """Return it with the monitors that are meant, or the candidates and a doubt."""
        here = [one for one in self.monitors if room.id and one.area_id == room.id]
        taken = room.has_monitor or (self.nameless and room.has_player)
        if self.by_room and not here and (taken or self.only_here):
            return replace(self, doubt=SentenceDoubt.ELSEWHERE)
        if self.anywhere and not self.by_room:
            return self
        found = here or self.monitors
        if len(found) > 1 and not (self.anywhere or (here and self.several)):
            return replace(self, monitors=found, doubt=SentenceDoubt.WHICH)
        return replace(self, monitors=found)


def other_monitor(
    phrases: list[Phrase],
    before: Meaning,
    everyone: Sequence[ExposedScreen],
    *,
    asks: bool,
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
        request = VoiceRequest(request.topic, Verb.ASK)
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


def _is_about_something_else(phrases: Sequence[Phrase], request: VoiceRequest) -> bool:
    """Tell "what is on?" and "what?" from "is it on?" and "which input?"."""
    of_it = has(phrases, "it") and has(phrases, "on", "off", "show", Topic.PICTURE)
    general = request.topic in (Topic.POWER, Topic.PICTURE)
    return request.verb is Verb.ASK and general and not of_it


def _settled(
    earlier: VoiceRequest, phrases: Sequence[Phrase], reply: VoiceRequest | None
) -> VoiceRequest | None:
    if reply is None and has(phrases, "percent") and not has(phrases, "unknown", "not"):
        return replace(earlier, topic=Topic.LIGHT, vague=False)
    if reply is None or reply.verb is not Verb.ASK or has(phrases, "ask"):
        return reply
    if reply.topic in NAMED and earlier.verb is Verb.SET:
        return VoiceRequest(reply.topic, Verb.SET, choice=f"{earlier.amount:g}")
    if reply.topic in (Topic.LIGHT, Topic.SOUND):
        return replace(earlier, topic=reply.topic, vague=False)
    return reply


def any_monitor(
    phrases: Sequence[Phrase],
    senses: Sequence[Sense],
    everyone: Sequence[ExposedScreen],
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
