"""Leaving a monitor fit for use without us: unlocked, lit, and as by day."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial

from .display import Display
from .errors import CommandError, DigitalViewError, InvalidInputError
from .policy.wishes import LIT
from .procedures import look_at_backlight
from .protocol import commands as c

_LOCKS = (c.OSD_LOCK.key, "remote_lock", c.FRONT_KNOB_LOCK.key)
_TOGGLE, _MENU, _MENU_OPEN = c.TOGGLE_OSD_LOCK.key, "menu", "menu_open"
_MENU_DELAY = 0.5  # Seconds for the menu to open.


async def hand_back(display: Display, *, toggled: bool = False) -> None:
    """Undo all that only a serial command could. A step that fails stops no other.

    A monitor in standby is woken only if that is needed, and goes back to standby.
    `toggled` says that `toggle_osd_lock` may have been pressed.
    """
    wishes = display.status.wishes
    toggled &= all(map(display.has, (_TOGGLE, _MENU, _MENU_OPEN)))
    if deaf := not await display.listens():
        locks = (display.value(key) for key in _LOCKS if display.has(key))
        may_be_locked = toggled or any(value is not False for value in locks)
        if not (may_be_locked or wishes.has_layers or wishes.lit is False):
            return
        await display.set(c.POWER.key, True)
        await display.listens()
    if not await display.is_there():
        raise CommandError("wrong_board", port=display.link.name)
    if display.power_key == c.POWER.key:
        with suppress(DigitalViewError):  # The memory may be older than the screen.
            await display.get(c.POWER.key)

    wishes, asleep = display.status.wishes, display.host.ledger.observed.asleep
    due = wishes.standby and (wishes.temporary or c.POWER.key in wishes.waiting)
    standby = deaf or asleep or due
    steps: list[Callable[[], Awaitable[None]]] = [
        partial(_light, display),
        display.lift_layers,
        *(partial(_unlock, display, key) for key in _LOCKS),
    ]
    if toggled:
        steps.append(partial(_unlock_by_toggle, display))
    if standby:
        steps.append(display.turn_off)
    errors = []
    for step in steps:
        try:
            await step()
        except DigitalViewError as error:
            errors.append(error)
    if errors:
        raise errors[0]


async def _light(display: Display) -> None:
    """Switch on a backlight that is off, or would be after a temporary show."""
    if not display.backlight.exists:
        return
    with suppress(DigitalViewError):
        await look_at_backlight(display.host)
    wishes, observed = display.status.wishes, display.host.ledger.observed
    # Back in standby after its show, the monitor might not hear the further steps.
    dark = observed.values.get(LIT) is False or wishes.lit is False
    if dark or (wishes.standby and not observed.asleep):
        await display.backlight.turn_on()


async def _unlock(display: Display, key: str) -> None:
    with suppress(InvalidInputError):  # The monitor has no such lock.
        if display.is_assumed(key) or await display.get(key):
            await display.set(key, False)


async def _unlock_by_toggle(display: Display) -> None:
    """Undo a lock that cannot be read, and shows only in a menu that stays shut (I)."""
    if display.status.wishes.standby:
        await display.set(c.POWER.key, True)
    # If the menu stays shut for another reason, the second toggle undoes the first.
    for _ in range(2):
        if not await display.get(_MENU_OPEN):
            await display.press(_MENU)
            await asyncio.sleep(_MENU_DELAY)
        if await display.get(_MENU_OPEN):
            await display.press(c.CLOSE_MENU.key)
            return
        await display.press(_TOGGLE)
