"""The members that a call must not reach, through their group or a linked member."""

from homeassistant.const import Platform
from homeassistant.helpers import entity_registry as er

from ..const import BACKLIGHT_POWER
from ..screen import LIGHT, PLAYER, Control, ScreenCoordinator
from .calls import Caller

# These are among a room's lights if their monitor counts as one.
_LAMPS = (LIGHT, Control(Platform.SWITCH, BACKLIGHT_POWER))


def is_spared(
    member: ScreenCoordinator,
    caller: Caller,
    called: ScreenCoordinator,
    control: Control | None,
) -> bool:
    """Tell whether a call of a group, or of another member, must leave a member be."""
    if caller.assistant:
        if not member.is_exposed(caller.assistant, PLAYER):
            return True
        # An intent does not say whether it was for a room, so exposure decides. Only a
        # light that its owner has exposed by hand stands for those that we have hidden.
        by_hand = not (called.config.is_room_light or member.config.is_room_light)
        lamp = control in _LAMPS and not by_hand
        return lamp and not member.is_exposed(caller.assistant, LIGHT)
    if (target := caller.target) is None or (device := member.device) is None:
        return False
    if (
        control in _LAMPS
        and called.config.is_room_light
        and not member.config.is_room_light
        and target.sweeps_up(called.entity_id_of(*control))
    ):
        return True
    return target.has_exclusions and target.spares(
        device, er.async_entries_for_device(er.async_get(member.hass), device.id, True)
    )
