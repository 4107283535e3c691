"""One call of a monitor or a group, by an entity, an action or a sentence."""

import asyncio
from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager
from dataclasses import dataclass
from functools import cached_property
import logging
from typing import cast

from homeassistant.core import Context

from .const import BACKLIGHT, LIGHT, LOGGER, NIGHT_VISION, POWER, PRESET, RED, Control
from .context.scene import Scene
from .coordinator import Screen, ScreenCoordinator
from .digitalview import DigitalViewError, Display, NoReplyError, Value


@asynccontextmanager
async def user_call(
    screen: ScreenCoordinator, context: Context | None, control: Control | None = None
) -> AsyncIterator[UserCall]:
    """Surround a call: check its user, slow down a loop, and translate its errors."""
    caller = await screen.async_caller(context, control)
    async with screen.loops.slowed(context):
        try:
            yield UserCall(screen, screen.display.called_by(caller), context, control)
        except DigitalViewError as error:
            raise screen.translated(error) from error


def needs_other_input(display: Screen, key: str) -> bool:
    """Tell whether a setting is unavailable now, but may not be on another input."""
    setting = display.feature(key).setting if display.has(key) else None
    silent = display.reachable and not display.is_available(key)
    return bool(setting and setting.conditional and silent)


@dataclass
class UserCall:
    """The library's calls as this caller's, and those that depend on the scene."""

    screen: ScreenCoordinator
    display: Screen
    context: Context | None
    control: Control | None  # The entity that was called, if one was.

    @property
    def monitor(self) -> Display:
        """Return the display, for a call that no group is offered."""
        return cast(Display, self.display)

    @cached_property
    def scene(self) -> Scene:
        """Return the scene that is making this call. It is false if none is."""
        return self.screen.scene(self.context)

    # Settings

    async def set(self, key: str, value: Value) -> None:
        """Set an entity's setting, which a scene's other input may bring back."""
        on_trial = needs_other_input(self.display, key)
        try:
            await self.display.set(key, value)
        except NoReplyError:
            if not (on_trial and self.control):
                raise
            # No other input came with the call, so the entity fares as any that is
            # unavailable. A snapshot can hold it by no fault of its user's.
            level = logging.INFO if self.scene else logging.WARNING
            entity_id = self.screen.entity_id_of(*self.control)
            LOGGER.log(level, "%s is not available on this input", entity_id)

    async def choose(self, key: str, typed: str) -> None:
        """Select an option by any of its names, and then what a scene has for it."""
        choices = self.screen.choices(key)
        setting = self.set(key, choices.to_set(typed))
        dependents = self.display.dependents(key)
        if dependents and typed != choices.current and self.scene:
            await asyncio.gather(setting, self.scene.async_make_up_for(dependents))
        else:
            await setting

    async def apply_preset(self, name: str) -> None:
        """Apply a monitor's preset, but for what its scene sets by itself."""
        scene, display = self.scene, self.monitor
        preset = display.presets.get(name)
        if scene.has_dimming and display.dimming.is_on and BACKLIGHT in preset.keys:
            display.dimming.resume()  # As with a level in the scene, a hold ends.
        # The scene has judged these by an input or a white that is about to go.
        dependents = {one for key in preset.keys for one in display.dependents(key)}
        leave = scene.settings - {PRESET}
        leave |= {NIGHT_VISION} if scene.sets(*RED) else set()
        await asyncio.gather(
            display.presets.apply(preset, leave=leave),
            scene.async_make_up_for(dependents),
        )

    # Power

    async def wake(self, but: Collection[Display] = ()) -> None:
        """Turn the monitor on, or all of a group's members `but` some."""
        if self._power_is_left_to_light:
            return
        display = self.display
        if but:
            spared = {*display.caller.spared, *but}
            display = display.called_by(display.caller._replace(spared=spared))
        # Of a group's members, any may be in standby.
        if (display.asleep or self.screen.members) and self.scene.is_dark:
            # The scene skips its backlight, which shows as off in standby anyway.
            await display.backlight.wake_dark()
        else:
            await display.turn_on()

    async def turn_off(self) -> None:
        """Turn the monitor off."""
        if not self._power_is_left_to_light:
            await self.display.turn_off(restoring=bool(self.scene))

    @property
    def _power_is_left_to_light(self) -> bool:
        # Without soft power, a monitor's on and off are its backlight's.
        return self.display.power_key != POWER and self.scene.sets(*LIGHT)

    # The backlight

    async def dim(
        self, level: float | None, parts: int = 100, fade: float = 0.0
    ) -> None:
        """Go to a level. Zero is off, and None is on."""
        scene, display = self.scene, self.display
        if scene.light_decides and self.control != LIGHT:
            return
        if level == 0:
            # A scene that was saved in standby must not leave the screen to wake black.
            if not (scene.is_off and display.power_key == POWER):
                await display.backlight.turn_off(fade=fade, restoring=bool(scene))
        elif level and scene and await self._has_only_automatic_level():
            await display.backlight.turn_on_as_due(fade=fade)
        else:
            await display.backlight.turn_on(level, parts=parts, fade=fade)

    async def dim_with_colors(
        self, level: float | None, parts: int = 100, fade: float = 0.0, *, red: bool
    ) -> None:
        """Set colors and level. Whichever darkens goes first, so nothing flashes."""
        vision, start = self.display.night_vision, self.screen.hass.async_create_task
        if red and not self.display.asleep:
            await vision.set(on=True)
            await self.dim(level, parts, fade)
        else:
            # The queue sorts them. Any later, a scene's other calls could overtake.
            await asyncio.gather(
                start(vision.set(on=red)), start(self.dim(level, parts, fade))
            )

    async def _has_only_automatic_level(self) -> bool:
        """Tell whether the scene has merely recorded an automatic level."""
        scene, display = self.scene, self.display
        if scene.has_dimming and not display.dimming.is_on:
            await scene.async_turn_dimming_on()
        automatic = display.backlight.why.automatic_level is not None
        return automatic and (scene.has_dimming or scene.has_automatic_level)
