"""Who is making the running call, and which members they mean or leave out.

Home Assistant tells an entity neither the target of its action, nor that an assistant
is asking. A group needs both, or it would reach a member that the caller has spared.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from typing import Any, NamedTuple

from homeassistant.const import ATTR_DOMAIN, ATTR_SERVICE_DATA, EVENT_CALL_SERVICE
from homeassistant.core import (
    DOMAIN as CORE_DOMAIN,
    Context,
    Event,
    HomeAssistant,
    callback,
)
from homeassistant.helpers.chat_session import current_session

from ..compat import is_called_by_intent
from ..const import ASSIST, DOMAIN, PLAYER, Control
from .target import Selection


class Origin(NamedTuple):
    """What is known of the running call."""

    assistant: str | None = None
    target: Selection | None = None
    # The caller commands a group's members one by one, and moves no other.
    alone: bool = False


class _ServiceCall:
    def __init__(self, hass: HomeAssistant, event: Event) -> None:
        self.context = event.context
        self.domain: str = event.data[ATTR_DOMAIN]
        # `homeassistant.turn_on` only passes a call on. A scene or a script does more.
        outer = _ACTION.get()
        self.by_intent: bool = is_called_by_intent(event) or bool(
            outer
            and outer.by_intent
            and outer.domain == CORE_DOMAIN
            and outer.context is event.context
        )
        self.conversation = current_session.get()
        self.called: set[object] = set()
        self._hass = hass
        self._data: Mapping[str, Any] = event.data[ATTR_SERVICE_DATA]

    @cached_property
    def target(self) -> Selection:
        return Selection(self._hass, self._data)


# An action calls its entities in tasks of their own, which inherit these.
_ACTION: ContextVar[_ServiceCall | None] = ContextVar(f"{DOMAIN}_action", default=None)
_ASKED: ContextVar[tuple[Context, Origin] | None] = ContextVar(
    f"{DOMAIN}_asked", default=None
)


@callback
def async_watch_calls(hass: HomeAssistant) -> None:
    """Take note of each action as it begins."""

    @callback
    def called(event: Event) -> None:
        _ACTION.set(_ServiceCall(hass, event))

    hass.bus.async_listen(EVENT_CALL_SERVICE, called)


@contextmanager
def asked_through(
    assistant: str, context: Context, *, alone: bool = False
) -> Iterator[None]:
    """Surround what our own sentences and tools do for an assistant."""
    token = _ASKED.set((context, Origin(assistant, alone=alone)))
    try:
        yield
    finally:
        _ASKED.reset(token)


def running_origin(context: Context | None, control: Control | None) -> Origin:
    """Return who is calling an entity, or without one a whole monitor or group."""
    # An automation that a sentence has set off inherits it, but has another context.
    if (asked := _ASKED.get()) and asked[0] is context:
        return asked[1]
    if (action := _running_action()) is None:
        # The intent that moves the volume calls a media player with no action.
        return Origin(ASSIST if control == PLAYER else None)
    domain = control.platform if control else DOMAIN
    if action.context is not context or action.domain != domain:
        return Origin()
    return Origin(ASSIST) if action.by_intent else Origin(target=action.target)


def _running_action() -> _ServiceCall | None:
    # One that has only started the conversation, or came before it, calls no entity.
    action = _ACTION.get()
    return action if action and action.conversation is current_session.get() else None


def called_members() -> set[object]:
    """Return the members that the running action calls by themselves.

    The set fills as its entities are called. Their group does not call them too.
    """
    return action.called if (action := _running_action()) else set()
