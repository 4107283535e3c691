"""Applying a preset."""

from collections.abc import AsyncIterator
from statistics import median
from time import monotonic

from scripts.lib.harness import DOMAIN, HarnessError

from .figures import Figure, timed
from .rig import Rig
from .subjects import BYTE

# At the monitor, so that the second preset differs in all of these.
_NIGHT = {
    "color_temperature": "4",
    "brightness": 0x60,
    "contrast": 0x61,
    "scaling_mode": "A",
}


async def presets(rig: Rig) -> AsyncIterator[Figure]:
    """Change between two pictures, and apply the one that the monitor holds."""
    (line,) = await rig.add(rig.subject.device)
    player = line.devices[0]["media_player"]

    async def call(action: str, name: str) -> float:
        began = monotonic()
        await rig.api.call(f"{DOMAIN}.{action}_preset", entity_id=player, name=name)
        return monotonic() - began

    await call("save", "Day")
    await rig.far("turn", line.url, _NIGHT)
    await call("save", "Night")
    for work, names, writes in (
        ("Preset, median", ["Day", "Night"] * 10, len(_NIGHT)),
        ("Preset that is there already, median", ["Night"] * 20, 0),
    ):
        times, counts = [], []
        for name in names:
            await rig.pause(0.5, 2)
            await rig.far("writes")
            before = await rig.far("traffic", line.url)
            times.append(await call("apply", name))
            counts.append(await rig.far("traffic", line.url) - before)
            if len(await rig.far("writes")) > writes:
                raise HarnessError("A preset made a write that it did not need.")
        # The fewest, since a poll may have got in between.
        yield timed(work, median(times), min(counts) * BYTE, 1.2)
