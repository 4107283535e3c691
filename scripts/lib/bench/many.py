"""Work on many monitors: a wall of them on their own lines, and a bus."""

from collections.abc import AsyncIterator
from statistics import median
from time import monotonic

from scripts.lib.harness import add_entry, devices_of

from .figures import Figure, timed
from .rig import Line, Rig
from .subjects import BYTE, OURS

# A BRT command and its reply are 9 characters each, after gaps of 5 and 2.5.
_BRT, _BRT_GAPS, _BUS_BYTE = 9, 7.5, 10 / 9600

# Seconds until each slow value has been read once, and the registries are saved.
_SETTLING = 60

IDLE = "20 monitors idle"
# Their target is half the peer's, since CPU time differs too much between days to fix.
AGAINST_PEER = (IDLE, "CPU a monitor, at 20", "CPU a monitor, at 200")


async def _dim(rig: Rig, lines: list[Line], rounds: int, first: int = 1) -> float:
    action, field, percent = rig.subject.dim
    entities = [one[rig.subject.dimmed] for line in lines for one in line.devices]
    times = []
    for level in range(first, first + rounds):
        await rig.pause(0.3, 0.9)
        data = {"entity_id": entities, field: level * percent}
        times.append(await rig.until_written(len(entities), action, **data))
    return median(times)


async def twenty(rig: Rig) -> AsyncIterator[Figure]:
    """Leave 20 monitors idle, and dim them by one call."""
    subject = rig.subject
    *lines, spare = await rig.add(subject.device, 20)
    load = await rig.idle_load(60)
    wire = subject.dim_command * BYTE
    yield timed(
        "20 monitors dimmed, median", await _dim(rig, [*lines, spare], 45), wire, 2
    )
    yield Figure(IDLE, 100 * load, "% of a core")

    await rig.far("kill", spare.url)
    time = await _dim(rig, lines, 45, first=51)
    yield timed("19 dimmed beside a dead one, median", time, wire, 2)


async def group(rig: Rig) -> AsyncIterator[Figure]:
    """Dim a group of 20 on their own lines: by its dimmer, and at a front panel."""
    subject, api = rig.subject, rig.api
    lines = await rig.add(subject.device, 20)
    devices = [device for line in lines for device in await devices_of(api, line.entry)]
    form = {"name": "All", "monitors": devices}
    await add_entry(api, subject.domain, {"next_step_id": "group"}, form)
    await rig.idle_load(20)
    times = []
    for level in range(1, 46):
        await rig.pause(0.3, 0.9)
        data = {"entity_id": "light.all_backlight", "brightness_pct": level}
        times.append(await rig.until_written(20, "light.turn_on", **data))
    yield timed(
        "A group of 20 dimmed, median", median(times), subject.dim_command * BYTE, 1.7
    )

    times = []
    for turn, line in enumerate(lines[:12]):
        await rig.pause(0, 0.5)  # Just after a poll is the worst moment.
        times.append(await rig.until_followed(19, line, backlight=60 + 10 * turn))
    yield Figure("A front panel followed by the group, worst", max(times), "s", 6)


async def wall(rig: Rig) -> AsyncIterator[Figure]:
    """Go from 20 monitors up to 200."""
    subject = rig.subject
    empty = await rig.idle_load(10)
    await rig.set_up(subject.device, 20)
    await rig.idle_load(_SETTLING)
    each = (await rig.idle_load(60) - empty) / 20
    yield Figure("CPU a monitor, at 20", 1000 * each, "ms/s")
    few = rig.megabytes()
    await rig.set_up(subject.device, 180)
    await rig.idle_load(_SETTLING)
    many = rig.megabytes()
    yield Figure("Memory a monitor, from 20 to 200", (many - few) / 180, "MB", 0.5)
    each = (await rig.idle_load(120) - empty) / 200
    yield Figure("CPU a monitor, at 200", 1000 * each, "ms/s")
    yield Figure("Growth at 200, in 2 minutes", rig.megabytes() - many, "MB", 1)


async def ports(rig: Rig) -> AsyncIterator[Figure]:
    """Add one monitor, and then 16 through one dialog."""
    subject, times = rig.subject, []
    for count in (1, 1, 16):  # The first also loads the integration.
        urls = [await rig.far("plug", subject.device) for _ in range(count)]
        began = monotonic()
        await add_entry(rig.api, subject.domain, *subject.answers(", ".join(urls)))
        times.append(monotonic() - began)
    _, one, sixteen = times
    yield Figure("One port searched and added", one, "s")
    yield Figure("16 ports searched and added at once", sixteen, "s", 2 * one)


async def bus(rig: Rig) -> AsyncIterator[Figure]:
    """Dim 16 units on one RS-485 line at 9600 baud."""
    assert rig.subject is OURS
    (line,) = await rig.add("bus")
    await rig.idle_load(160)  # The first round reads every value of every unit.
    wire = (15 * (2 * _BRT + _BRT_GAPS) + _BRT) * _BUS_BYTE
    yield timed("16 on a bus dimmed, median", await _dim(rig, [line], 90), wire, 1.2)
    for work, limit, entity, changes in (
        ("Power", 12, "media_player", ({"power": "0"}, {"power": "1"})),
        ("Signal", 12, "binary_sensor.signal", ({"signal": False}, {"signal": True})),
        ("Mute", None, "switch.mute", ({"mute": "0"}, {"mute": "1"})),
        ("An outage", 20, "switch.mute", ({"mains": False},)),
    ):
        # Each follows at once when the last has shown, which is the worst moment.
        times = [await rig.until_turn_shows(line, entity, one) for one in changes]
        yield Figure(f"{work} on that bus shown, worst", max(times), "s", limit)
