"""Adding and naming devices, by the requests that the frontend makes."""

import asyncio
from collections.abc import Iterable

from .api import Api, HarnessError, Json

_FLOWS = "/api/config/config_entries/flow"
_OPTIONS = "/api/config/config_entries/options/flow"


async def add_entry(api: Api, domain: str, *answers: Json) -> str:
    """Go through a config flow with one answer a step, and return the entry's id."""
    step = await _finish(api, _FLOWS, domain, answers)
    return str(step["result"]["entry_id"])


async def set_options(api: Api, entry_id: str, group: str, **typed: object) -> None:
    """Fill in one group of an entry's options."""
    await _finish(api, _OPTIONS, entry_id, ({"next_step_id": group}, typed))


async def _finish(api: Api, flows: str, handler: str, answers: Iterable[Json]) -> Json:
    step: Json = await api.rest("POST", flows, handler=handler)
    path = f"{flows}/{step['flow_id']}"
    for answer in answers:
        step = await api.rest("POST", path, **answer)
        while step["type"] in ("progress", "progress_done"):
            await asyncio.sleep(0.5)
            step = await api.rest("GET", path)
        if problem := step.get("errors") or step.get("reason"):
            raise HarnessError(f"The {handler} flow refused {answer}: {problem}")
    if step["type"] != "create_entry":
        raise HarnessError(f"The {handler} flow stopped at step {step['step_id']}")
    return step


async def devices_of(api: Api, entry_id: str) -> dict[str, list[Json]]:
    """Return the registry records of an entry's entities, by device id."""
    devices: dict[str, list[Json]] = {}
    for entity in await api.ask("config/entity_registry/list"):
        if entity["config_entry_id"] == entry_id:
            devices.setdefault(entity["device_id"], []).append(entity)
    return devices


async def rename_device(api: Api, entry_id: str, name: str) -> None:
    """Name an entry's one device, and recreate its entity ids from that name."""
    ((device_id, entities),) = (await devices_of(api, entry_id)).items()
    await api.ask(
        "config/device_registry/update", device_id=device_id, name_by_user=name
    )
    renamed = await api.ask(
        "config/entity_registry/get_automatic_entity_ids",
        entity_ids=[entity["entity_id"] for entity in entities],
    )
    for old, new in renamed.items():
        if new not in (None, old):
            await api.ask(
                "config/entity_registry/update", entity_id=old, new_entity_id=new
            )
