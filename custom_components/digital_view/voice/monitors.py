"""The monitors that an assistant may talk to, and the names that they go by."""

from dataclasses import dataclass

from homeassistant.components.homeassistant import async_should_expose
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import INPUT, PLAYER
from ..coordinator import ScreenCoordinator, async_loaded_monitors, async_loaded_screens
from ..devices import device_name
from .exposure import brightness_alias

_PLAYER = Platform.MEDIA_PLAYER


@dataclass(frozen=True, slots=True)
class ExposedScreen:
    """One monitor or group, as the registries have it at this moment."""

    coordinator: ScreenCoordinator
    device_id: str
    area_id: str | None
    names: tuple[str, ...]
    # The screen's light's name, and the owner's aliases of it.
    light_names: tuple[str, ...]
    assistant: str  # That it is exposed to.

    @property
    def name(self) -> str:
        """Return the name to answer with."""
        return self.names[0]

    @property
    def inputs(self) -> list[str]:
        """Return the inputs that it offers, in the order of its select."""
        return self.coordinator.choices(INPUT).options

    @property
    def is_group(self) -> bool:
        """Tell whether the screen is a group, which is spoken to by its name only."""
        return self.coordinator.is_group


@dataclass(frozen=True, slots=True)
class Room:
    """Where a sentence was spoken."""

    id: str | None
    has_monitor: bool  # Exposed or not.
    has_player: bool


@callback
def async_exposed_monitors(hass: HomeAssistant, assistant: str) -> list[ExposedScreen]:
    """Return the monitors whose media players are exposed."""
    devices, monitors = dr.async_get(hass), []
    for coordinator in async_loaded_screens(hass).values():
        player = _entity(coordinator, _PLAYER, _PLAYER)
        if not (player and async_should_expose(hass, assistant, player.entity_id)):
            continue
        if not (device := devices.async_get(player.device_id or "")):
            continue
        light = _entity(coordinator, Platform.LIGHT, "backlight")
        aliases = er.async_get_entity_aliases(hass, light) if light else []
        names = [
            *er.async_get_entity_aliases(hass, player, allow_empty=False),
            device_name(device),
        ]
        monitors.append(
            ExposedScreen(
                coordinator,
                device.id,
                er.async_get_effective_area_id(hass, player),
                tuple(dict.fromkeys(names)),
                tuple({*aliases} - {"", brightness_alias(device)}),
                assistant,
            )
        )
    return monitors


def _entity(
    coordinator: ScreenCoordinator, platform: Platform, key: str
) -> er.RegistryEntry | None:
    entity_id = coordinator.entity_id_of(platform, key)
    entry = er.async_get(coordinator.hass).async_get(entity_id) if entity_id else None
    return None if entry is None or entry.disabled else entry


@callback
def async_room_of(
    hass: HomeAssistant, device_id: str | None, satellite_id: str | None
) -> Room:
    """Return the room that is spoken from."""
    devices = dr.async_get(hass)
    if satellite := er.async_get(hass).async_get(satellite_id or ""):
        area_id = er.async_get_effective_area_id(hass, satellite)
    else:
        device = devices.async_get(device_id or "")
        area_id = dr.async_get_effective_area_id(hass, device) if device else None
    registry = er.async_get(hass)
    players = filter(
        None, map(registry.async_get, hass.states.async_entity_ids(_PLAYER))
    )
    here = {
        one.entity_id
        for one in players
        if area_id and er.async_get_effective_area_id(hass, one) == area_id
    }
    ours = (one.entity_id_of(*PLAYER) for one in async_loaded_monitors(hass).values())
    return Room(area_id, not here.isdisjoint(ours), bool(here))
