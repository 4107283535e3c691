"""The backlight."""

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
    BACKLIGHT_REASON,
    CLASS_BACKLIGHT,
    NIGHT_VISION,
)
from .digitalview import InvalidInputError, pick
from .entity import BacklightEntity, async_add_monitor_entities
from .screen import ScreenConfigEntry, ScreenCoordinator
from .voice.exposure import async_hide_from_assistants, async_keep_brightness_alias

# The link queues commands itself, and can merge them only if it sees them all.
PARALLEL_UPDATES = 0

BACKLIGHT = LightEntityDescription(key="backlight", device_class=CLASS_BACKLIGHT)

_EFFECTS = [NIGHT_VISION, EFFECT_OFF]


def _is_red(typed: str) -> bool:
    """Tell whether an effect is night vision. Home Assistant lets any text through."""
    if (effect := pick(typed, [(one, one) for one in _EFFECTS])) is None:
        options = ", ".join(_EFFECTS)
        raise InvalidInputError("invalid_option", setting="effect", options=options)
    return effect == NIGHT_VISION


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ScreenConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entities."""
    async_add_monitor_entities(
        hass, entry, async_add_entities, DigitalViewLight, [BACKLIGHT]
    )


class DigitalViewLight(BacklightEntity, LightEntity):
    """A dimmer for the backlight, with night vision as its effect."""

    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012
    _attr_effect_list = _EFFECTS
    _unrecorded_attributes = frozenset({ATTR_AUTOMATIC_BRIGHTNESS})

    def __init__(
        self, coordinator: ScreenCoordinator, description: LightEntityDescription
    ) -> None:
        super().__init__(coordinator, description)
        self._taken_for_on = False  # Though its level was never set, and is unknown.
        if not coordinator.config.is_room_light:
            # An area or a device as a target passes over what has a category.
            self._attr_entity_category = EntityCategory.CONFIG

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        async_keep_brightness_alias(self)
        async_hide_from_assistants(self, hide=self.entity_category is not None)

    @property
    @override
    def shown(self) -> tuple[str, ...]:
        return (
            self.setting,
            BACKLIGHT_REASON,
            NIGHT_VISION,
        )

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

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        attributes = self.passed_over(self.setting, "lit", NIGHT_VISION)
        # A snapshot keeps this, so that restoring it starts no hold.
        if self.display.status.is_automatic and (brightness := self.brightness):
            attributes[ATTR_AUTOMATIC_BRIGHTNESS] = brightness
        return attributes

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._async_go_to(kwargs.get(ATTR_BRIGHTNESS), kwargs)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_go_to(0, kwargs)

    async def _async_go_to(self, brightness: int | None, data: dict[str, Any]) -> None:
        fade = data.get(ATTR_TRANSITION, 0)
        async with self.command():
            if ATTR_EFFECT in data:
                await self._async_show(_is_red(data[ATTR_EFFECT]), brightness, fade)
            elif brightness and self.scene.is_red:
                await self._async_show(True, brightness, fade)
            else:
                await self.async_dim(brightness, 255, fade)

    async def _async_show(self, red: bool, brightness: int | None, fade: float) -> None:
        backlight, vision = self.display.backlight, self.display.night_vision
        if brightness is None and backlight.assumed and backlight.is_on is not False:
            # Its knob may be far below the level that "on" would send.
            self._taken_for_on = True
            await vision.set(on=red)
            self.async_write_ha_state()
        else:
            await self.async_show(brightness, 255, fade, red=red)
