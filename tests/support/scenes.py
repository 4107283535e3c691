"""Taking snapshots and restoring them, as scenes do."""

from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

IN_SCENES = ("light", "media_player", "number", "remote", "select", "switch")


def entities(home):
    """Return the monitor's entities that a scene can hold, and that have a value."""
    registry = er.async_get(home.hass)
    return sorted(
        entry.entity_id
        for entry in er.async_entries_for_config_entry(registry, home.entry.entry_id)
        if entry.domain in IN_SCENES
        and home.state(entry.entity_id) not in (None, "unknown", "unavailable")
    )


def snapshot(home, *entity_ids):
    states = map(home.hass.states.get, entity_ids or entities(home))
    return {one.entity_id: {"state": one.state, **one.attributes} for one in states}


def shuffled(scene, chance):
    return dict(chance.sample(list(scene.items()), len(scene)))


async def apply(home, scene, **data):
    assert await async_setup_component(home.hass, "homeassistant", {})
    assert await async_setup_component(home.hass, "scene", {})
    await home.call("scene.apply", entities=scene, **data)
