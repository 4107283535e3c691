"""The settings that a scene passes over, because it judges them by the old input.

Home Assistant skips an entity that is unavailable, or that shows the wanted state
already. Neither says anything about the input, or the color temperature, that the
same scene is about to select. An entity is never told of a call that it was skipped
for, so this listens for calls as they are made.
"""

import asyncio
from collections import deque
from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.components.light import ATTR_BRIGHTNESS
from homeassistant.components.media_player import ATTR_INPUT_SOURCE
from homeassistant.components.number import ATTR_VALUE
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_OPTION,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    ATTR_STATE,
    CONF_ENTITIES,
    EVENT_CALL_SERVICE,
    SERVICE_SELECT_OPTION,
    STATE_ON,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, callback, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.hass_dict import HassKey

from ..compat import saved_scene
from ..const import DOMAIN, LOGGER

PASSED_OVER: HassKey[PassedOver] = HassKey(DOMAIN)

_SETTERS: dict[str, tuple[str, str]] = {
    Platform.NUMBER: ("set_value", ATTR_VALUE),
    Platform.SELECT: (SERVICE_SELECT_OPTION, ATTR_OPTION),
}
_NO_VALUE = (STATE_UNKNOWN, STATE_UNAVAILABLE)
_SCENES_AT_ONCE = 8


type Scene = dict[str, dict[str, Any]]  # Each entity's attributes, and its state.


def _choices(scene: Scene) -> dict[str, Any]:
    """Return each entity's state, or a player's source."""
    return {
        k: one.get(ATTR_INPUT_SOURCE, one.get(ATTR_STATE)) for k, one in scene.items()
    }


def has_on(scene: Scene, entity_id: str | None) -> bool:
    """Tell whether a scene holds an entity as on. YAML reads a bare "on" as true."""
    return scene.get(entity_id or "", {}).get(ATTR_STATE) in (STATE_ON, True)


def _is_number(value: Any, number: float) -> bool:
    try:
        return float(value) == number
    except TypeError, ValueError:
        return False


class PassedOver:
    """Knows what is being set right now, and what the running scenes hold."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._being_set: set[str] = set()
        self._applied: deque[tuple[Context, Mapping[str, Any]]] = deque(
            maxlen=_SCENES_AT_ONCE
        )
        hass.bus.async_listen(EVENT_CALL_SERVICE, self._called)

    def is_being_set(self, entity_id: str) -> bool:
        """Tell whether a call is on its way to an entity, which must not be skipped."""
        return entity_id in self._being_set

    def holds_on(self, context: Context | None, switch: str, level: float) -> bool:
        """Tell whether a running scene holds a switch as on, and this level.

        A script's later steps have the scene's context too, but not its level. The
        level may be a group's, so any entity's will do.
        """
        return any(
            has_on(scene, switch)
            and any(
                _is_number(one.get(ATTR_BRIGHTNESS, one.get(ATTR_STATE)), level)
                for one in scene.values()
            )
            for scene in self._scenes(context)
        )

    def scene_with(self, context: Context | None, entity_id: str, choice: str) -> Scene:
        """Return the running scene that makes a choice, without what has no value."""
        for scene in self._scenes(context):
            if _choices(scene).get(entity_id) == choice:
                held = scene.items()
                return {k: v for k, v in held if v.get(ATTR_STATE) not in _NO_VALUE}
        return {}

    async def async_make_up_for(
        self,
        context: Context | None,
        entity_id: str,
        choice: str,
        dependents: Iterable[str],
    ) -> None:
        """If a scene makes this choice, set the dependents that it took for right."""
        scene = _choices(self.scene_with(context, entity_id, choice))
        await asyncio.gather(
            *(
                self._async_set(context, dependent, wanted)
                for dependent in dependents
                if (wanted := scene.get(dependent)) is not None
                and self._hass.states.is_state(dependent, wanted)
            )
        )

    async def _async_set(
        self, context: Context | None, entity_id: str, value: str
    ) -> None:
        domain = split_entity_id(entity_id)[0]
        action, field = _SETTERS[domain]
        data = {ATTR_ENTITY_ID: entity_id, field: value}
        try:
            await self._hass.services.async_call(domain, action, data, True, context)
        except HomeAssistantError as error:
            # The new input may not have it. That is no reason to fail the scene.
            LOGGER.info("A scene left %s as it was: %s", entity_id, error)

    @callback
    def _called(self, event: Event) -> None:
        domain, data = event.data[ATTR_DOMAIN], event.data[ATTR_SERVICE_DATA]
        if (domain, event.data[ATTR_SERVICE]) == (Platform.SCENE, "apply"):
            self._applied.appendleft((event.context, data[CONF_ENTITIES]))
        elif domain in _SETTERS and isinstance(one := data.get(ATTR_ENTITY_ID), str):
            self._being_set.add(one)
            self._hass.loop.call_soon(self._being_set.discard, one)

    def _scenes(self, context: Context | None) -> Iterable[Scene]:
        """Yield the scenes that were started with a context."""
        held = [entities for own, entities in self._applied if own is context]
        for scene in self._hass.states.async_all(Platform.SCENE):
            if scene.context is context:
                states = saved_scene(self._hass, scene.entity_id).items()
                held.append(
                    {k: {**s.attributes, ATTR_STATE: s.state} for k, s in states}
                )
        for entities in held:
            yield {
                entity_id: wanted if isinstance(wanted, dict) else {ATTR_STATE: wanted}
                for entity_id, wanted in entities.items()
            }
