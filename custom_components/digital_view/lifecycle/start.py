"""Starting an entry, so that an action right after set-up finds its entity."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from itertools import batched

from homeassistant.const import EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HomeAssistant
from homeassistant.exceptions import ConfigEntryError
from homeassistant.helpers import device_registry as dr

from ..const import DOMAIN, LOGGER
from ..coordinator import DigitalViewConfigEntry, EntryData, MonitorCoordinator
from ..devices import async_is_enabled
from ..digitalview.internal import Link
from ..groups.coordinator import GroupCoordinator
from ..groups.roster import async_review_groups
from ..storage.entry import (
    FIRST,
    MonitorConfig,
    group_of,
    identifier_of,
    line_of,
    monitors_of,
    records_of,
)
from ..storage.monitors import EntryStorage

_OPENING = 0.05  # Seconds that the entities wait for a question to go out.
_FIRST_ANSWER = 1.5  # Seconds to connect and be answered, for a quick board.
_LONGEST = 10.0  # Seconds. A long bus takes more to read, and fills in afterwards.


async def async_start_line(
    hass: HomeAssistant, entry: DigitalViewConfigEntry, platforms: list[Platform]
) -> None:
    """Set up the monitors on one port."""
    monitors = _sound_monitors(entry)
    line = line_of(entry, len(monitors))
    if any(async_is_enabled(hass, entry, one.identifier) for one in monitors):
        entry.async_create_background_task(hass, line.link.open_ahead(), "open")
    try:
        storage = await EntryStorage.async_open(hass, entry)
    except BaseException:
        await line.close()
        raise
    coordinators = [
        MonitorCoordinator(hass, entry, line, monitor, storage.monitor(monitor.slot))
        for monitor in monitors
    ]
    entry.runtime_data = EntryData(coordinators)
    _remove_stale_devices(hass, entry)
    await _async_open(hass, entry, line.close, storage.async_close)
    running = [one for one in coordinators if not one.is_closed]
    await _async_add_entities(hass, entry, platforms, line.link, running)


async def async_start_group(
    hass: HomeAssistant, entry: DigitalViewConfigEntry, platforms: list[Platform]
) -> None:
    """Set up a group's entry."""
    storage = await EntryStorage.async_open(hass, entry)
    group = GroupCoordinator(hass, entry, group_of(entry), storage.monitor(FIRST))
    entry.runtime_data = EntryData([group])
    await _async_open(hass, entry, storage.async_close)
    await hass.config_entries.async_forward_entry_setups(entry, platforms)


async def _async_open(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    *closers: Callable[[], Awaitable[None]],
) -> None:
    """Start an entry's devices, and see to it that they are closed before the rest."""
    coordinators = entry.runtime_data.coordinators

    async def close(_: Event | None = None) -> None:
        await asyncio.gather(*(each.async_close() for each in coordinators))
        for closer in closers:
            await closer()

    entry.async_on_unload(close)
    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, close))
    for coordinator in coordinators:
        if coordinator.is_disabled:
            await coordinator.async_close()
        else:
            coordinator.sources.async_start()
    async_review_groups(hass)


def _sound_monitors(entry: DigitalViewConfigEntry) -> list[MonitorConfig]:
    if not (monitors := monitors_of(entry)):
        raise ConfigEntryError(translation_domain=DOMAIN, translation_key="damaged")
    lost = records_of(entry.data).keys() - {monitor.slot for monitor in monitors}
    damage = [f"monitor {slot}" for slot in sorted(lost)]
    damage += dict.fromkeys(field for one in monitors for field in one.damaged)
    if damage:
        LOGGER.warning(
            "Part of the entry %s is damaged. Reconfigure it to mend that: %s",
            entry.title,
            ", ".join(damage),
        )
    return monitors


def _remove_stale_devices(hass: HomeAssistant, entry: DigitalViewConfigEntry) -> None:
    identifiers = {identifier_of(entry, slot) for slot in records_of(entry.data)}
    devices = dr.async_get(hass)
    for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
        if identifiers.isdisjoint(identifier for _, identifier in device.identifiers):
            devices.async_remove_device(device.id)


async def _async_add_entities(
    hass: HomeAssistant,
    entry: DigitalViewConfigEntry,
    platforms: list[Platform],
    link: Link,
    monitors: list[MonitorCoordinator],
) -> None:
    """Add the entities while the first questions are on the line."""
    for monitor in monitors:
        monitor.begin_polling()
        entry.async_create_background_task(
            hass, monitor.display.poll(), f"{monitor.name} first poll"
        )
    # In two parts, so that each is done by the time that a quick board has answered.
    for part in batched(platforms, len(platforms) // 2 + 1, strict=False):
        with suppress(TimeoutError):
            async with asyncio.timeout(_OPENING if monitors else 0):
                await link.journal.has_sent.wait()
        link.journal.has_sent.clear()
        await hass.config_entries.async_forward_entry_setups(entry, part)
    for monitor in monitors:
        monitor.follow_entities()
    await _async_wait_for_first_values(link, monitors)


async def _async_wait_for_first_values(
    link: Link, monitors: list[MonitorCoordinator]
) -> None:
    """Wait for the first round of each monitor, but only if the line answers."""
    timings = [one.config.profile.timing for one in monitors]
    # Twice, since a board that dozes loses its first question.
    slow = 2 * max((timing.delay for timing in timings if timing), default=0)
    polled = [one.display for one in monitors]
    if not (rounds := [asyncio.create_task(one.until_polled()) for one in polled]):
        return
    try:
        await asyncio.wait(rounds, timeout=_FIRST_ANSWER + slow)
        if link.journal.counters["ok"]:
            await asyncio.wait(rounds, timeout=_LONGEST - _FIRST_ANSWER - slow)
    finally:
        for task in rounds:
            task.cancel()
