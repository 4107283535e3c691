"""Loading the blueprints, and talking to Assist."""

import asyncio
from pathlib import Path
import shutil

from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.setup import async_setup_component

BLUEPRINTS = Path(__file__).parents[2] / "custom_components/digital_view/blueprints"


async def use_blueprint(hass, config_dir, name, **inputs):
    hass.config.config_dir = str(config_dir)
    shutil.copytree(BLUEPRINTS, config_dir / "blueprints/automation/digital_view")
    blueprint = {"path": f"digital_view/{name}.yaml", "input": inputs}
    config = {"automation": {"alias": "test", "use_blueprint": blueprint}}
    assert await async_setup_component(hass, "automation", config)
    await hass.async_block_till_done()
    assert hass.states.get("automation.test").state == "on"


async def start_assist(hass):
    for component in ("homeassistant", "conversation", "intent"):
        assert await async_setup_component(hass, component, {})
    await hass.async_block_till_done()


async def say(hass, sentence):
    """Say a sentence to Assist's own agent, and return its answer."""
    result = await conversation.async_converse(hass, sentence, None, Context())
    await asyncio.sleep(1)  # Assist answers after 0.2 s, done or not.
    speech = result.response.speech.get("plain", {}).get("speech")
    assert result.response.error_code is None, speech
    return speech
