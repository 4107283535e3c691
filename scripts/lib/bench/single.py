"""Work on one monitor."""

import asyncio
from collections.abc import AsyncIterator
from statistics import median
from time import monotonic

from scripts.lib.harness import HarnessError

from .figures import Figure, timed
from .rig import Line, Rig
from .subjects import BYTE

_SET_VOLUME = "media_player.volume_set"


async def volume(rig: Rig) -> AsyncIterator[Figure]:
    """Change the volume at random moments, and drag its slider."""
    subject = rig.subject
    (line,) = await rig.add(subject.fine_device)
    player, times = line.devices[0]["media_player"], []
    for count in range(200):
        await rig.pause(0.05, 0.35)
        level = (count % 40 + 1) / 100
        times.append(
            await rig.until_written(
                1, _SET_VOLUME, entity_id=player, volume_level=level
            )
        )
    command = subject.volume_command * BYTE
    yield timed("Volume change, median", median(times), command, 1.08)
    poll = subject.longest_poll * BYTE
    wire = poll + command
    yield timed("Volume change, worst", max(times), wire, (poll + 1.2 * command) / wire)

    times = [await _drag(rig, player, upward=bool(n % 2)) for n in range(6)]
    wire = (subject.volume_exchange + subject.volume_command) * BYTE
    yield timed("Slider, worst", max(times), wire, 1.5)


async def _drag(rig: Rig, player: str, *, upward: bool) -> float:
    await rig.pause(0.2, 1)
    percents, calls, began = range(1, 101)[:: 1 if upward else -1], [], monotonic()
    for count, percent in enumerate(percents):
        await asyncio.sleep(began + count / 100 - monotonic())
        last_call = monotonic()
        call = rig.api.call(_SET_VOLUME, entity_id=player, volume_level=percent / 100)
        calls.append(asyncio.create_task(call))
    await asyncio.gather(*calls)
    time, last = (await rig.far("writes"))[-1]
    if last != rig.subject.volume(percents[-1]):
        raise HarnessError(f"The slider ended on {last}.")
    return float(time - last_call)


async def everyday(rig: Rig) -> AsyncIterator[Figure]:
    """Leave it idle, apply scenes, and start it."""
    subject = rig.subject
    (line,) = await rig.add(subject.device)

    began, before = monotonic(), await rig.far("traffic", line.url)
    times: list[float] = []
    while monotonic() - began < 60:
        await rig.pause(0, 2)
        times.append(await rig.until_mute_shows(line, muted=not len(times) % 2))
    busy = (await rig.far("traffic", line.url) - before) * BYTE
    yield Figure("Idle polling", 100 * busy / (monotonic() - began), "% of the line", 6)
    yield Figure("Change at the monitor shown, worst", max(times), "s", 12)

    times = []
    for count in range(22):
        await rig.pause(0.1, 0.6)
        began = monotonic()
        scene = subject.scene(line.devices[0], bool(count % 2))
        await rig.api.call("scene.apply", entities=scene)
        times.append(monotonic() - began)
    # The first finds some values set already.
    yield timed("Scene, median", median(times[1:]), subject.scene_exchanges * BYTE, 1.2)

    times = [await _start(rig, line) for _ in range(9)]
    yield timed("Start, median", median(times), subject.start_exchanges * BYTE, 1.2)


async def _start(rig: Rig, line: Line) -> float:
    switch = "config_entries/disable"
    await rig.api.ask(switch, entry_id=line.entry, disabled_by="user")
    await asyncio.sleep(1)
    async with rig.until_shown(
        {line.devices[0][key] for key in rig.subject.main},
        lambda state: state["state"] not in ("unknown", "unavailable"),
    ) as seconds:
        await rig.api.ask(switch, entry_id=line.entry, disabled_by=None)
    await asyncio.sleep(1)
    return seconds[-1]
