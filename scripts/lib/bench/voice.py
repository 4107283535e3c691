"""What our listening costs a sentence that is for something else."""

from collections.abc import AsyncIterator
from statistics import median
from time import monotonic

from scripts.lib.harness import HarnessError, rename_device

from .figures import Figure
from .rig import Rig

_LAMPS = ("Lamp", "Helm 7 light")
# The last is the worst case: all its words are ours, so the whole home is searched.
_SENTENCES = {
    "Added to another device's sentence": "is the lamp on",
    "Added if it has a monitor's name in it": "is the helm 7 light on",
}
_OTHER_ENTITIES = 1000
_MOST = 10  # Milliseconds.


async def _time(rig: Rig, text: str) -> float:
    times = []
    for _ in range(51):
        began = monotonic()
        result = await rig.api.ask("conversation/process", text=text)
        times.append(monotonic() - began)
        if result["response"]["response_type"] != "query_answer":
            raise HarnessError(f"Assist did not answer this itself: {text}")
    return median(times)


async def voice(rig: Rig) -> AsyncIterator[Figure]:
    """Time Assist before the integration is loaded, and with 20 monitors."""
    names = {f"light.lamp_{at}": name for at, name in enumerate(_LAMPS)}
    names |= {f"sensor.s_{at}": f"Sensor {at}" for at in range(_OTHER_ENTITIES)}
    for entity_id, name in names.items():
        path, attributes = f"/api/states/{entity_id}", {"friendly_name": name}
        await rig.api.rest("POST", path, state="on", attributes=attributes)
    before = {text: await _time(rig, text) for text in _SENTENCES.values()}

    for number, line in enumerate(await rig.add(rig.subject.device, 20), 1):
        await rename_device(rig.api, line.entry, f"Helm {number}")
    await rig.far("writes")
    await rig.api.ask("conversation/process", text="dim helm seven")
    if len(await rig.far("writes")) != 1:
        raise HarnessError("The monitors do not listen.")
    for work, text in _SENTENCES.items():
        yield Figure(work, 1000 * (await _time(rig, text) - before[text]), "ms", _MOST)
