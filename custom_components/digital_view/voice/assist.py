"""Where one of Assist's templates, or one of the user's, goes before our reading."""

from dataclasses import replace

from hassil.recognize import RecognizeResult

from homeassistant.components import conversation
from homeassistant.core import HomeAssistant

from ..compat import Assist
from .reading import Reading
from .request import Request, Topic, Verb

_SET_VOLUME = "HassSetVolume"
# Assist's sentences for these keep their meaning, also where we would read another.
_SOUND_INTENTS = {
    _SET_VOLUME: {Verb.SET, Verb.STEP},
    "HassSetVolumeRelative": {Verb.MOVE, Verb.STEP},
    "HassMediaPlayerMute": {Verb.OFF},
    "HassMediaPlayerUnmute": {Verb.ON},
}


async def async_consult_assist(
    hass: HomeAssistant,
    assist: Assist,
    user_input: conversation.ConversationInput,
    reading: Reading | None,
) -> tuple[Reading | None, str | None]:
    """Return the reading to follow, or Assist's answer if it has done the job."""
    request = reading.request if reading else None
    found: set[str] = set()

    def is_ours(result: RecognizeResult) -> bool:
        found.add(result.intent.name)
        custom = (result.intent_metadata or {}).get(assist.custom_sentence)
        return not (custom or _goes_first(result, request))

    response = await assist.handle_intents(
        hass,
        user_input,
        # The real log waits for the trigger's answer, and must have that next.
        conversation.ChatLog(hass, ""),
        intent_filter=is_ours,
    )
    if response is not None:
        return None, str(response.speech.get("plain", {}).get("speech", ""))
    if reading and request and request.vague and _SET_VOLUME in found:
        return replace(reading, request=replace(request, topic=Topic.SOUND)), None
    return reading, None


def _goes_first(result: RecognizeResult, request: Request | None) -> bool:
    if request is None:
        return True
    if request.vague:
        # We set the volume ourselves, since Assist finds "Plotter 2" in "Plotter 25".
        return result.intent.name != _SET_VOLUME
    verbs = _SOUND_INTENTS.get(result.intent.name, Verb)
    return request.topic is Topic.SOUND and request.verb not in verbs
