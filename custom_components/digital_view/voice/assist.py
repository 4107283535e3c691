"""Where one of Assist's templates, or one of the user's, goes before our reading."""

from dataclasses import replace

from hassil.recognize import RecognizeResult

from homeassistant.components import conversation
from homeassistant.core import HomeAssistant

from ..compat import Assist
from .reading.meaning import Meaning
from .request import SentenceDoubt, Topic, Verb

# Assist's sentences for these keep their meaning, also where we would read another.
# Where we read the same, we do it ourselves: Assist does not wait for the monitor,
# and finds "Plotter 2" in "Plotter 25".
_SOUND_INTENTS = {
    "HassSetVolume": {Verb.SET, Verb.REACH, Verb.STEP},
    "HassSetVolumeRelative": {Verb.MOVE, Verb.STEP},
    "HassMediaPlayerMute": {Verb.OFF},
    "HassMediaPlayerUnmute": {Verb.ON},
}
_OPEN = (None, SentenceDoubt.LIGHT_OR_SOUND)  # One of its templates settles these.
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
        return meaning.doubt is not SentenceDoubt.QUESTION or "Get" in intent
    if request.verb is Verb.ASK or result.entities.keys() & {"area", "floor"}:
        return False  # A monitor or a group has the name of that place.
    if request.vague:
        return intent not in _SOUND_INTENTS and meaning.doubt in _OPEN
    verbs = _SOUND_INTENTS.get(intent, Verb)
    return request.topic is Topic.SOUND and request.verb not in verbs


def _as_assist_means_it(meaning: Meaning, intents: set[str]) -> Meaning:
    request, is_sound = meaning.request, not intents.isdisjoint(_SOUND_INTENTS)
    if request and request.vague and is_sound and meaning.doubt in _OPEN:
        return replace(meaning, request=replace(request, topic=Topic.SOUND), doubt=None)
    return meaning
