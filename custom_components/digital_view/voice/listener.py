"""Hears each sentence of each conversation, and answers those for a monitor.

A sentence trigger runs ahead of Assist's own sentences, and cannot hand one back. It
is also matched on the event loop, in every language at once. So none of ours stands
ready. A sentence is claimed as it enters the chat log, just before Assist looks for
triggers, and until the next event of its own conversation.
"""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterator
from functools import partial
import re
from typing import Any, NamedTuple

from hassil.parse_expression import parse_sentence
from hassil.recognize import RecognizeResult
from hassil.util import normalize_for_matching

from homeassistant.components.conversation import ConversationInput
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers.chat_session import current_session

from ..compat import Assist, Loss, optional
from .assist import async_consult_assist
from .commands import async_carry_out
from .language import Language
from .monitors import ExposedScreen, async_room_of
from .reading.meaning import Meaning
from .reading.sentence import Sentence
from .request import Answer, SentenceDoubt, Topic, VoiceRequest
from .speech import Languages

_SYNTAX = re.compile(r"[\\()\[\]{}<>|;]")

_LONGEST_SENTENCE = 200  # Characters.
_UNCLEAR = Meaning((), None, SentenceDoubt.UNCLEAR)


class Claims:
    """One trigger serves them all, so that a sentence is answered only once."""

    def __init__(
        self,
        assist: Assist,
        answer: Callable[[ConversationInput, RecognizeResult], Awaitable[str | None]],
    ) -> None:
        self._assist = assist
        self._answer = answer
        self._templates: dict[str, str] = {}  # By conversation.
        self._end_trigger: CALLBACK_TYPE | None = None

    def claim(self, conversation_id: str, text: str) -> None:
        """Have a conversation's sentence come to us."""
        template = _template(text)
        parse_sentence(template)  # Inside Assist, an error would end every sentence.
        self._templates[conversation_id] = template
        self._register()

    def release(self, conversation_id: str) -> None:
        """End a conversation's claim, if it has one."""
        if self._templates.pop(conversation_id, None):
            self._register()

    def disclaim(self, text: str) -> None:
        """Leave a sentence to Assist, though its words were ours to somebody else."""
        for conversation_id, template in list(self._templates.items()):
            if template == _template(text):
                self.release(conversation_id)

    async def is_the_users(self, user_input: ConversationInput) -> bool:
        """Tell whether the user has a trigger of their own for a sentence."""
        self._unregister()
        try:
            return bool(await self._assist.recognize_trigger(user_input))
        finally:
            self._register()

    def _register(self) -> None:
        self._unregister()
        if templates := sorted(set(self._templates.values())):
            self._end_trigger = self._assist.register_trigger(templates, self._answer)

    def _unregister(self) -> None:
        end, self._end_trigger = self._end_trigger, None
        if end:
            end()


def _template(text: str) -> str:
    return _SYNTAX.sub(r"\\\g<0>", normalize_for_matching(text).text)


class _LastSentence(NamedTuple):
    """A conversation's last sentence, which was for a monitor."""

    meaning: Meaning
    language: Language | None


class Listener:
    """Listens for as long as Home Assistant runs, in the languages that are loaded."""

    def __init__(self, hass: HomeAssistant, assist: Assist) -> None:
        self.languages = Languages()
        self._hass = hass
        self._assist = assist
        self._claims = Claims(assist, self._async_answer)
        self._turns: dict[str | None, _LastSentence] = {}
        self._locks = defaultdict[tuple[str, Topic], asyncio.Lock](asyncio.Lock)
        assist.subscribe_chat_logs(hass, self._async_saw)

    @callback
    def _async_saw(self, conversation_id: str, kind: str, data: dict[str, Any]) -> None:
        # An exception from here would end every sentence in the home.
        with optional(self._hass, Loss.VOICE):
            self._claims.release(conversation_id)
            # A new log may come with its first sentence in it.
            log = data.get("chat_log", {}).get("content") or [data.get("content", {})]
            if kind == "deleted":
                self._turns.pop(conversation_id, None)
            elif kind != "updated" and log[-1].get("role") == "user":
                self._hear(conversation_id, log[-1]["content"])

    def _hear(self, conversation_id: str, text: str) -> None:
        # After a sentence that is not ours, "it" is something else.
        turn = self._turns.pop(conversation_id, None)
        self._claims.disclaim(text)
        if len(text) > _LONGEST_SENTENCE:
            return
        if any(self._readings(text, turn)):
            self._claims.claim(conversation_id, text)
            if turn:
                self._turns[conversation_id] = turn

    def _readings(
        self, text: str, turn: _LastSentence | None
    ) -> Iterator[Meaning | None]:
        # The chat log does not say which language is spoken.
        languages = self.languages
        heard = Sentence(self._hass, text, turn and turn.meaning)
        for language in languages.everyday.values():
            follows = turn is not None and turn.language is language
            yield heard.as_everyday(language, follows=follows)
        for code, builtin in languages.builtin.items() if heard.names_a_monitor else ():
            yield heard.as_builtin(builtin, languages.everyday_of(code))

    async def _async_answer(
        self, user_input: ConversationInput, _: RecognizeResult
    ) -> str | None:
        code = user_input.language or self._hass.config.language
        # The user's own trigger for the same words runs beside this one.
        with optional(self._hass, Loss.VOICE):
            return await self._async_respond(user_input, code)
        return self.languages.apology(code)

    async def _async_respond(
        self, user_input: ConversationInput, code: str
    ) -> str | None:
        hass, languages = self._hass, self.languages
        session = current_session.get()
        conversation_id = session.conversation_id if session else None
        turn = self._turns.pop(conversation_id, None)
        if await self._claims.is_the_users(user_input):
            return None

        heard = Sentence(hass, user_input.text, turn and turn.meaning)
        language = languages.everyday_of(code)
        own = heard.read(language, languages.builtin_of(code))
        meaning = await async_consult_assist(
            hass, self._assist, user_input, own or _UNCLEAR
        )
        if isinstance(meaning, str):
            return meaning
        if own is None:  # People mix their languages.
            foreign = map(heard.as_everyday, languages.everyday.values())
            meaning = next((one for one in foreign if one and one.is_sure), meaning)
        if meaning.request:
            room = async_room_of(hass, user_input.device_id, user_input.satellite_id)
            meaning = meaning.heard_in(room)
            # After a remark, as after a refusal, the talk goes on where it was.
            same = turn and turn.meaning.monitors == meaning.monitors
            turn = (
                turn if same and meaning.is_remark else _LastSentence(meaning, language)
            )
        if turn:
            self._turns[conversation_id] = turn
        return await self._async_follow(meaning, user_input.context, code)

    async def _async_follow(self, meaning: Meaning, context: Context, code: str) -> str:
        say = partial(self.languages.async_say, self._hass, code)
        monitors, request = meaning.monitors, meaning.request
        if meaning.doubt or request is None:
            names = ", ".join(dict.fromkeys(one.name for one in monitors))
            values = {"level": request.amount} if request else {}
            return await say(names, [Answer(meaning.doubt or "", values, failed=True)])
        outcomes = await asyncio.gather(
            *(self._async_carry_out(one, request, context) for one in monitors)
        )
        each = zip(monitors, outcomes, strict=True)
        return " ".join([await say(monitor.name, answers) for monitor, answers in each])

    async def _async_carry_out(
        self, monitor: ExposedScreen, request: VoiceRequest, context: Context
    ) -> list[Answer]:
        # Of two that wait on the line for one setting, only the newer would be sent.
        async with self._locks[monitor.device_id, request.topic]:
            return await async_carry_out(monitor, request, context)
