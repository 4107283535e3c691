"""What a scene needs beyond the order of commands, which the library keeps.

A scene calls all its entities at once, in no fixed order, and skips those that are
unavailable or look right already. So an entity may have to know what else its scene
holds. The context cannot tell it, since a script's later steps share that.
"""

import asyncio
from collections.abc import Iterable, Mapping
from contextvars import ContextVar
from typing import Any, NamedTuple

from homeassistant.components.light import ATTR_BRIGHTNESS
from homeassistant.components.media_player import (
    ATTR_INPUT_SOURCE,
    ATTR_MEDIA_VOLUME_LEVEL,
    ATTR_MEDIA_VOLUME_MUTED,
)
from homeassistant.components.number import ATTR_VALUE
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_ID,
    ATTR_OPTION,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    ATTR_STATE,
    CONF_ENTITIES,
    EVENT_CALL_SERVICE,
    SERVICE_SELECT_OPTION,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, callback, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_registry import RegistryEntry
from homeassistant.util.hass_dict import HassKey

from ..compat import async_import_for_scenes, saved_scene
from ..const import (
    ATTR_AUTOMATIC_BRIGHTNESS,
    ATTR_EXACT_LEVEL,
    ATTR_HELD,
    ATTR_SNAPSHOT,
    AUTOMATIC_DIMMING,
    BACKLIGHT,
    BACKLIGHT_POWER,
    COLORS,
    DOMAIN,
    LEVEL,
    LIGHT,
    LOGGER,
    NIGHT_VISION,
    PLAYER,
    RED,
)

# The parts of a group's snapshot attribute, and its word for a level that is nobody's.
GROUP, MEMBERS, AUTOMATIC = "group", "members", "automatic"

_IN_SCENES = (
    Platform.LIGHT,
    Platform.MEDIA_PLAYER,
    Platform.NUMBER,
    Platform.REMOTE,
    Platform.SELECT,
    Platform.SWITCH,
)
_SETTERS: dict[str, tuple[str, str]] = {
    Platform.NUMBER: ("set_value", ATTR_VALUE),
    Platform.SELECT: (SERVICE_SELECT_OPTION, ATTR_OPTION),
}
# The setting that each attribute of a light or a media player stands for.
_ATTRIBUTES = {
    ATTR_INPUT_SOURCE: "input",
    ATTR_MEDIA_VOLUME_LEVEL: "volume",
    ATTR_MEDIA_VOLUME_MUTED: "mute",
    ATTR_BRIGHTNESS: BACKLIGHT,
}
_DIMMING = (Platform.SWITCH, AUTOMATIC_DIMMING)
_POWER = (
    PLAYER,
    (Platform.REMOTE, "menu_keys"),
    (Platform.SWITCH, "power"),
)
_BARE_WORDS = {True: STATE_ON, False: STATE_OFF}  # YAML reads these as booleans.

type _Held = Mapping[str, Any]  # An entity's attributes, and its state.


class _SceneCall(NamedTuple):
    event: Event
    task: asyncio.Task[Any] | None  # The one that has started the scene.


# A scene makes its calls in tasks of their own, which inherit this.
_RUNNING: ContextVar[_SceneCall | None] = ContextVar(f"{DOMAIN}_scene", default=None)
_BEING_SET: HassKey[set[str]] = HassKey(f"{DOMAIN}_being_set")


async def async_setup_scenes(hass: HomeAssistant) -> None:
    """Get ready for the first scene."""
    # The scene would import these one by one, and its calls would not arrive together.
    for platform in _IN_SCENES:
        await async_import_for_scenes(hass, platform)
    being_set = hass.data[_BEING_SET] = set()

    @callback
    def called(event: Event) -> None:
        domain, data = event.data[ATTR_DOMAIN], event.data[ATTR_SERVICE_DATA]
        if domain == Platform.SCENE:
            _RUNNING.set(_SceneCall(event, asyncio.current_task()))
        elif (call := _RUNNING.get()) and call.task is asyncio.current_task():
            _RUNNING.set(None)  # The scene's caller has gone on to the next step.
        if domain in _SETTERS and isinstance(one := data.get(ATTR_ENTITY_ID), str):
            being_set.add(one)
            hass.loop.call_soon(being_set.discard, one)

    hass.bus.async_listen(EVENT_CALL_SERVICE, called)


def is_being_set(hass: HomeAssistant, entity_id: str) -> bool:
    """Tell whether a call is on its way to an entity, which must not be skipped."""
    return entity_id in hass.data[_BEING_SET]


def running_scene(hass: HomeAssistant, context: Context | None) -> dict[str, _Held]:
    """Return what the scene holds that is making this call. Nothing, if none is."""
    call = _RUNNING.get()
    if call is None or call.event.context is not context:
        return {}
    action, data = call.event.data[ATTR_SERVICE], call.event.data[ATTR_SERVICE_DATA]
    if action != SERVICE_TURN_ON:
        return {
            entity_id: held if isinstance(held, dict) else {ATTR_STATE: held}
            for entity_id, held in data.get(CONF_ENTITIES, {}).items()
        }
    found: dict[str, _Held] = {}
    started = [
        one for one in hass.states.async_all(Platform.SCENE) if one.context is context
    ]
    # A script may have turned other scenes on before.
    named = [one for one in started if one.entity_id in data.get(ATTR_ENTITY_ID, ())]
    for scene in named or started:
        # One from the editor means the level that it shows. A snapshot means what was.
        meant = {ATTR_AUTOMATIC_BRIGHTNESS: None} if ATTR_ID in scene.attributes else {}
        for entity_id, state in saved_scene(hass, scene.entity_id).items():
            found[entity_id] = {**state.attributes, ATTR_STATE: state.state, **meant}
    return found


def _part(held: _Held, *path: str) -> _Held:
    """Return a mapping within others. One that was edited out of shape is empty."""
    for key in path:
        held = inner if isinstance(inner := held.get(key), Mapping) else {}
    return held


class Scene:
    """What a running scene holds for one monitor. It is false if none is running."""

    def __init__(
        self,
        hass: HomeAssistant,
        context: Context | None,
        scene: Mapping[str, _Held],
        entities: Iterable[RegistryEntry],
    ) -> None:
        self._hass = hass
        self._context = context
        self._running = bool(scene)
        self._ids: dict[tuple[str, str], str] = {}
        self._held: dict[tuple[str, str], _Held] = {}
        for entity in entities:
            held = scene.get(entity.entity_id, {})
            state = held.get(ATTR_STATE)
            name = (entity.domain, str(entity.translation_key))
            self._ids[name] = entity.entity_id
            if state not in (None, STATE_UNKNOWN, STATE_UNAVAILABLE):
                state = _BARE_WORDS[state] if isinstance(state, bool) else str(state)
                self._held[name] = {**held, ATTR_STATE: state}
        self._snapshot = _part(self._held.get(PLAYER, {}), ATTR_SNAPSHOT)
        self._implies_dimming = False
        self._imply_dimming()

    def _imply_dimming(self) -> None:
        """Take a group's dimming switch, which the editor omits, from its snapshot."""
        group = _part(self._snapshot, GROUP)
        on = group.get(AUTOMATIC_DIMMING)
        lacks_switch = _DIMMING in self._ids and _DIMMING not in self._held
        if not (isinstance(on, bool) and lacks_switch and self.sets(*LIGHT)):
            return
        automatic = group.get(AUTOMATIC) is True and self.has_unedited_level
        self._held[_DIMMING] = {ATTR_STATE: _BARE_WORDS[on], ATTR_HELD: not automatic}
        self._implies_dimming = True

    def __bool__(self) -> bool:
        return self._running

    def member(self, identifier: str) -> _Held:
        """Return what one member had, when this scene of its group was saved."""
        return _part(self._snapshot, MEMBERS, identifier)

    def is_unedited(self, name: str) -> bool:
        """Tell whether a group's player has a state or an attribute as it was saved."""
        group = _part(self._snapshot, GROUP)
        return name in group and group[name] == self._held[PLAYER].get(name)

    @property
    def has_unedited_level(self) -> bool:
        """Tell whether the scene gives a group the level that it was saved with."""
        match _part(self._snapshot, GROUP).get(BACKLIGHT):
            case [_, brightness] if self.light_decides:
                return bool(self.level == brightness)
            case [percent, _]:
                return self._state(LEVEL) == str(percent)
        return False

    @property
    def light_decides(self) -> bool:
        """Tell whether it has the light off or at a level, which wins over all others.

        Only the light has 255 levels and a transition.
        """
        level = self._held.get(LIGHT, {}).get(ATTR_BRIGHTNESS)
        return self.light_is_off or level is not None

    @property
    def level(self) -> int | None:
        """Return the brightness that it gives a backlight that is lit."""
        try:
            if self.light_decides:
                held = self._held[LIGHT].get(ATTR_BRIGHTNESS)
                return None if self.light_is_off else round(float(held or 0)) or None
            percent = self.exact_level or float(self._state(LEVEL) or 0)
            return max(round(2.55 * percent), 1) if percent else None
        except ValueError, TypeError, OverflowError:
            return None  # The entity's own call will say what is wrong with it.

    @property
    def exact_level(self) -> float | None:
        """Return the percent that its level was rounded from, unless it was edited."""
        exact = self._held.get(LEVEL, {}).get(ATTR_EXACT_LEVEL)
        if not (isinstance(exact, float) and 0 < exact < 100):
            return None
        # The tenths are rounded too, so a half may have gone either way.
        rounded = {str(max(round(exact + half), 1)) for half in (-0.05, 0.05)}
        return exact if self._state(LEVEL) in rounded else None

    def sets(self, platform: str, key: str) -> bool:
        """Tell whether the scene decides what an entity stands for."""
        if (platform, key) in (LIGHT, LEVEL):
            return self.is_dark or self.level is not None
        if (platform, key) in (RED, COLORS):
            return RED in self._held or COLORS in self._held
        return (platform, key) in self._held

    @property
    def light_is_off(self) -> bool:
        """Tell whether the scene has the light off."""
        return self._state(LIGHT) == STATE_OFF

    @property
    def is_dark(self) -> bool:
        """Tell whether the scene has the light off, or else the level at zero."""
        if self.light_decides:
            return self.light_is_off
        return self._state(LEVEL) in ("0", "0.0")

    @property
    def is_off(self) -> bool:
        """Tell whether it has the monitor off. In standby, a backlight shows as off."""
        return STATE_OFF in map(self._state, _POWER)

    @property
    def is_red(self) -> bool:
        """Tell whether the scene has night vision on, by its switch or its select."""
        return self._state(RED) == STATE_ON or self._state(COLORS) == NIGHT_VISION

    @property
    def has_hold(self) -> bool:
        """Tell whether the scene was saved while a person's level was held."""
        has_level = self.light_decides or LEVEL in self._held
        return has_level and self._held.get(_DIMMING, {}).get(ATTR_HELD) is True

    @property
    def has_dimming(self) -> bool:
        """Tell whether the scene has automatic dimming on, and no hold against that."""
        return self._state(_DIMMING) == STATE_ON and not self.has_hold

    @property
    def has_automatic_level(self) -> bool:
        """Tell whether its light's level is only what was automatic at the time."""
        light = self._held.get(LIGHT, {})
        automatic = light.get(ATTR_AUTOMATIC_BRIGHTNESS)
        unchanged = automatic is not None and automatic == light.get(ATTR_BRIGHTNESS)
        return unchanged and self._state(_DIMMING) != STATE_OFF

    @property
    def settings(self) -> set[str]:
        """Return the keys that it sets by themselves, and that win over its preset."""
        keys = {BACKLIGHT} if self.has_dimming else set()
        for (domain, key), held in self._held.items():
            keys |= {
                one for name, one in _ATTRIBUTES.items() if held.get(name) is not None
            }
            if domain == Platform.LIGHT or key == BACKLIGHT_POWER:
                # A plain "on" leaves the level to the preset.
                keys.add(BACKLIGHT_POWER if held[ATTR_STATE] == STATE_ON else BACKLIGHT)
            else:
                keys.add(key)
        return keys

    async def async_turn_dimming_on(self) -> None:
        """Make its call of the dimming switch now, as its own user."""
        data = {ATTR_ENTITY_ID: self._ids[_DIMMING]}
        await self._async_call(Platform.SWITCH, SERVICE_TURN_ON, data)

    async def async_restore_dimming(self, *, is_on: bool, held: bool) -> None:
        """Call a group's dimming switch, if only the snapshot has that."""
        on = self._state(_DIMMING) == STATE_ON
        if self._implies_dimming and (on != is_on or (held and self.has_dimming)):
            action = SERVICE_TURN_ON if on else SERVICE_TURN_OFF
            data = {ATTR_ENTITY_ID: self._ids[_DIMMING]}
            await self._async_call(Platform.SWITCH, action, data)

    async def async_make_up_for(self, keys: Iterable[str]) -> None:
        """Set those of some settings that it skips because they look right.

        They belong to the input, or the color temperature, that it is about to leave.
        """
        names = [(domain, key) for domain in _SETTERS for key in keys]
        await asyncio.gather(
            *(
                self._async_set(self._ids[name], state)
                for name in names
                if (state := self._state(name))
                and self._hass.states.is_state(self._ids[name], state)
            )
        )

    async def async_repeat_level(self) -> None:
        """Make its call for the level, which it skips if that looks right."""
        if self.light_decides:
            data = {ATTR_ENTITY_ID: self._ids[LIGHT], ATTR_BRIGHTNESS: str(self.level)}
            await self._async_call(Platform.LIGHT, SERVICE_TURN_ON, data)
        else:
            await self._async_set(self._ids[LEVEL], str(self._state(LEVEL)))

    def _state(self, name: tuple[str, str]) -> str | None:
        return self._held.get(name, {}).get(ATTR_STATE)

    async def _async_set(self, entity_id: str, value: str) -> None:
        domain = split_entity_id(entity_id)[0]
        action, field = _SETTERS[domain]
        await self._async_call(
            domain, action, {ATTR_ENTITY_ID: entity_id, field: value}
        )

    async def _async_call(self, domain: str, action: str, data: dict[str, str]) -> None:
        try:
            await self._hass.services.async_call(
                domain, action, data, True, self._context
            )
        except HomeAssistantError as error:
            # A new input may not have it, or the user may not be allowed to set it.
            LOGGER.info("A scene left %s as it was: %s", data[ATTR_ENTITY_ID], error)
