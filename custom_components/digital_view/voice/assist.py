"""Where one of Assist's templates, or one of the user's, goes before our reading."""

from dataclasses import replace

from hassil.recognize import RecognizeResult

from homeassistant.components import conversation
from homeassistant.core import HomeAssistant

from ..compat import Assist
from .meaning import Meaning
from .request import Doubt, Topic, Verb

_SET_VOLUME = "HassSetVolume"
# Assist's sentences for these keep their meaning, also where we would read another.
# Where we read the same, we do it ourselves: Assist does not wait for the monitor,
# and finds "Plotter 2" in "Plotter 25".
_SOUND_INTENTS = {
    _SET_VOLUME: {Verb.SET, Verb.REACH, Verb.STEP},
    "HassSetVolumeRelative": {Verb.MOVE, Verb.STEP},
    "HassMediaPlayerMute": {Verb.OFF},
    "HassMediaPlayerUnmute": {Verb.ON},
}
_OPEN = (None, Doubt.LIGHT_OR_SOUND)  # One of its templates settles these.
_DELAYED = "conversation_command"  # The slot of a command that is to run later.


async def async_consult_assist(
    hass: HomeAssistant,
    assist: Assist,
    user_input: conversation.ConversationInput,
    meaning: Meaning,
) -> Meaning | str:
    """Return the meaning to follow, or Assist's answer if it has done the job."""

    async def matches(text: str) -> list[RecognizeResult]:
        found: list[RecognizeResult] = []

        def only_note(result: RecognizeResult) -> bool:
            found.append(result)
            return True

        said = replace(user_input, text=text)
        await assist.handle_intents(hass, said, log, intent_filter=only_note)
        return found

    # The real log waits for the trigger's answer, and must have that next.
    log, first = conversation.ChatLog(hass, ""), set()
    results = await matches(user_input.text)
    for result in results:
        # Assist can do later only what it has a template for, and logs any other.
        delayed = result.entities.get(_DELAYED)
        if (result.intent_metadata or {}).get(assist.custom_sentence) or (
            _goes_first(result, meaning)
            and (delayed is None or await matches(delayed.value.strip()))
        ):
            first.add(result.intent.name)
    if first and (
        response := await assist.handle_intents(
            hass, user_input, log, intent_filter=lambda r: r.intent.name not in first
        )
    ):
        return str(response.speech.get("plain", {}).get("speech", ""))
    return _as_assist_means_it(meaning, {result.intent.name for result in results})


def _goes_first(result: RecognizeResult, meaning: Meaning) -> bool:
    request, intent = meaning.request, result.intent.name
    if request is None:
        return meaning.doubt is not Doubt.QUESTION or "Get" in intent
    if request.verb is Verb.ASK:
        return False
    if request.vague:
        return intent not in _SOUND_INTENTS and meaning.doubt in _OPEN
    verbs = _SOUND_INTENTS.get(intent, Verb)
    return request.topic is Topic.SOUND and request.verb not in verbs


def _as_assist_means_it(meaning: Meaning, intents: set[str]) -> Meaning:
    if (request := meaning.request) is None or intents.isdisjoint(_SOUND_INTENTS):
        return meaning
    if request.vague and meaning.doubt in _OPEN:
        meaning = replace(meaning, doubt=None)
        request = replace(request, topic=Topic.SOUND)
    if (
        request.verb is Verb.REACH
        and request.topic is Topic.SOUND
        and _SET_VOLUME in intents
    ):
        request = replace(request, verb=Verb.SET)
    return replace(meaning, request=request)
