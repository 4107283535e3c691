"""Taking single sentences from Assist, each with a trigger for its very words.

A sentence trigger runs ahead of Assist's own sentences, and cannot hand one back. It
is also matched on the event loop, in every language at once. So none of ours stands
ready. A sentence is claimed as it enters the chat log, just before Assist looks for
triggers, and until the next event of its own conversation.
"""

from collections.abc import Awaitable, Callable
import re

from hassil.parse_expression import parse_sentence
from hassil.recognize import RecognizeResult
from hassil.util import normalize_for_matching

from homeassistant.components.conversation import ConversationInput
from homeassistant.core import CALLBACK_TYPE

from ..compat import Assist

_SYNTAX = re.compile(r"[\\()\[\]{}<>|;]")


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
