"""The backlight."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_TRANSITION,
    EFFECT_OFF,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import (
    ATTR_AUTOMATIC_BRIGHTNESS,
    BACKLIGHT,
    BACKLIGHT_REASON,
    CLASS_BACKLIGHT,
    LIT,
    NIGHT_VISION,
)
from .coordinator import DigitalViewConfigEntry, ScreenCoordinator
from .digitalview import InvalidInputError
from .digitalview.internal import pick
from .entity import DigitalViewEntity, DigitalViewEntityDescription, async_add_rows
from .voice.exposure import async_hide_from_assistants, async_keep_brightness_alias

# The library queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

_EFFECTS = [NIGHT_VISION, EFFECT_OFF]


@dataclass(frozen=True, kw_only=True)
class LightRow(DigitalViewEntityDescription, LightEntityDescription):
    """The one entity of this platform."""


def _is_red(typed: str) -> bool:
    """Tell whether an effect is night vision. Home Assistant lets any text through."""
    if (effect := pick(typed, [(one, one) for one in _EFFECTS])) is None:
        options = ", ".join(_EFFECTS)
        raise InvalidInputError("invalid_option", setting="effect", options=options)
    return effect == NIGHT_VISION


def _automatic_brightness(screen: ScreenCoordinator) -> dict[str, int]:
    # A snapshot keeps this, so that restoring it starts no hold.
    display = screen.display
    brightness = display.status.is_automatic and display.backlight.level(255)
    return {ATTR_AUTOMATIC_BRIGHTNESS: brightness} if brightness else {}


LIGHTS = [
    LightRow(
        key=BACKLIGHT,
        setting=BACKLIGHT,
        device_class=CLASS_BACKLIGHT,
        shows=(BACKLIGHT_REASON, NIGHT_VISION),
        for_groups=True,
        topics=(BACKLIGHT, LIT, NIGHT_VISION),
        attributes_fn=_automatic_brightness,
    )
]


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_rows(entry, async_add_entities, DigitalViewLight, LIGHTS)


class DigitalViewLight(DigitalViewEntity, LightEntity):
    """A dimmer for the backlight, with night vision as its effect."""

    entity_description: LightRow
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012
    _attr_effect_list = _EFFECTS
    _unrecorded_attributes = frozenset({ATTR_AUTOMATIC_BRIGHTNESS})

    def __init__(self, screen: ScreenCoordinator, description: LightRow) -> None:
        super().__init__(screen, description)
        self._taken_for_on = False  # Though its level was never set, and is unknown.
        if not screen.config.is_room_light:
            # An area or a device as a target passes over what has a category.
            self._attr_entity_category = EntityCategory.CONFIG

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        async_keep_brightness_alias(self)
        async_hide_from_assistants(self, hide=self.entity_category is not None)

    @property
    @override
    def supported_features(self) -> LightEntityFeature:
        if self.display.night_vision.exists:
            return LightEntityFeature.TRANSITION | LightEntityFeature.EFFECT
        return LightEntityFeature.TRANSITION

    @property
    @override
    def is_on(self) -> bool | None:
        on = self.display.backlight.is_on
        # Only a light that is on shows its effect.
        shows_effect = self._taken_for_on or self.display.night_vision.is_on
        return True if on is None and shows_effect else on

    @property
    @override
    def brightness(self) -> int | None:
        return self.display.backlight.level(255)

    @property
    @override
    def effect(self) -> str:
        return NIGHT_VISION if self.display.night_vision.is_on else EFFECT_OFF

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._async_go_to(kwargs.get(ATTR_BRIGHTNESS), kwargs)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_go_to(0, kwargs)

    async def _async_go_to(self, brightness: int | None, data: dict[str, Any]) -> None:
        fade, backlight = data.get(ATTR_TRANSITION, 0), self.display.backlight
        async with self.call() as call:
            if ATTR_EFFECT not in data and not (brightness and call.scene.is_red):
                await call.dim(brightness, 255, fade)
                return
            red = _is_red(data.get(ATTR_EFFECT, NIGHT_VISION))
            may_be_lit = backlight.assumed and backlight.is_on is not False
            if brightness is None and may_be_lit:
                # The monitor's knob may be far below the level that "on" would send.
                self._taken_for_on = True
                await call.display.night_vision.set(on=red)
                self.async_write_ha_state()
            else:
                await call.dim_with_colors(brightness, 255, fade, red=red)
