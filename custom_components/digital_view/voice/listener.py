"""Takes from Assist the sentences that are for a monitor, and no others.

A sentence trigger runs ahead of Assist's own sentences, and cannot hand one back. It
is also matched on the event loop, in every language at once. So none of ours stands
ready. Each sentence is seen as it enters the chat log, and one that is ours gets a
trigger for its very words, just before Assist looks for triggers.
"""

import asyncio
from collections.abc import Iterator
from functools import partial
import re
from typing import Any

from hassil.recognize import RecognizeResult
from hassil.util import normalize_for_matching
from home_assistant_intents import get_languages

from homeassistant.components import conversation
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ..compat import Assist, Loss, optional
from .assist import async_consult_assist
from .builtin import load_builtin
from .commands import Answer, async_carry_out
from .monitors import async_room_of
from .reading import Heard, Reading
from .speech import Languages, load_languages

_LONGEST_SENTENCE = 200  # Characters.
_SYNTAX = re.compile(r"[\\()\[\]{}<>|;]")


async def async_listen(hass: HomeAssistant, assist: Assist) -> None:
    """Listen for as long as Home Assistant runs."""
    # One by one, so that a stop does not have to wait for them all.
    for code in await hass.async_add_executor_job(get_languages):
        await hass.async_add_executor_job(load_builtin, code)
    languages = await hass.async_add_executor_job(load_languages)
    assist.subscribe_chat_logs(hass, _Listener(hass, assist, languages).async_saw)


class _Listener:
    def __init__(
        self, hass: HomeAssistant, assist: Assist, languages: Languages
    ) -> None:
        self._hass = hass
        self._assist = assist
        self._languages = languages
        self._end_claim: CALLBACK_TYPE | None = None

    @callback
    def async_saw(self, _id: str, _type: str, data: dict[str, Any]) -> None:
        """Take an event of a chat log. Assist has looked for triggers by the next."""
        # An exception from here would end every sentence in the home.
        with optional(self._hass, Loss.VOICE):
            self._release()
            self._claim(data)

    def _claim(self, data: dict[str, Any]) -> None:
        # A new log may come with its first sentence in it.
        log = data.get("chat_log", {}).get("content") or [data.get("content", {})]
        text = log[-1].get("content") if log[-1].get("role") == "user" else None
        if not text or len(text) > _LONGEST_SENTENCE:
            return
        if any(self._readings(Heard(self._hass, text))):
            template = _SYNTAX.sub(r"\\\g<0>", normalize_for_matching(text).text)
            self._end_claim = self._assist.register_trigger(
                [template], self._async_answer
            )

    def _release(self) -> None:
        if self._end_claim:
            self._end_claim()
            self._end_claim = None

    def _readings(self, heard: Heard) -> Iterator[Reading | None]:
        # The chat log does not say which language is spoken.
        languages = self._languages
        yield from map(heard.as_everyday, languages.everyday.values())
        for code, builtin in languages.builtin.items():
            yield heard.as_builtin(builtin, languages.everyday_of(code))

    async def _async_answer(
        self, user_input: conversation.ConversationInput, _: RecognizeResult
    ) -> str | None:
        hass, assist, languages = self._hass, self._assist, self._languages
        self._release()
        if await assist.recognize_trigger(user_input):
            return None  # The user has a trigger of their own for it.

        code = user_input.language or hass.config.language
        heard, language = Heard(hass, user_input.text), languages.everyday_of(code)
        builtin = languages.builtin_of(code)
        reading = heard.as_builtin(builtin, language) if builtin else None
        if language and not reading:
            reading = heard.as_everyday(language)
        reading, speech = await async_consult_assist(hass, assist, user_input, reading)
        if speech is not None:
            return speech
        # People mix their languages.
        foreign = map(heard.as_everyday, languages.everyday.values())
        reading = reading or next((r for r in foreign if r and r.is_sure), None)
        return await self._async_follow(reading, user_input, code)

    async def _async_follow(
        self,
        reading: Reading | None,
        user_input: conversation.ConversationInput,
        code: str,
    ) -> str:
        hass = self._hass
        say = partial(self._languages.async_say, hass, code)
        if reading is None or (request := reading.request) is None:
            return await say("", [Answer("unclear", failed=True)])
        room = async_room_of(hass, user_input.device_id, user_input.satellite_id)
        monitors, doubt = reading.meant(room)
        if doubt:
            names = dict.fromkeys(one.name for one in monitors)
            return await say(", ".join(names), [Answer(doubt, failed=True)])
        outcomes = await asyncio.gather(
            *(async_carry_out(one, request, user_input.context) for one in monitors)
        )
        return " ".join(
            [
                await say(monitor.name, answers)
                for monitor, answers in zip(monitors, outcomes, strict=True)
            ]
        )
