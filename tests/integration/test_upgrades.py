"""A release of Home Assistant takes a piece away, which costs only its feature."""

import asyncio
import logging
import sys

import pytest

from custom_components.digital_view.compat import Loss
from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.components.homeassistant import scene
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er, llm
from tests.support.adapters import adapter, plugged_in
from tests.support.automations import say, start_assist
from tests.support.home import AUTOMATIC, CONTRAST, INPUT, LIGHT
from tests.support.scenes import apply
from tests.support.upgrades import removed

HA = "homeassistant.components"
OURS = "custom_components.digital_view"
PIECES = {
    f"{HA}.automation.helpers": Loss.BLUEPRINTS,
    f"{HA}.automation.helpers:async_get_blueprints": Loss.BLUEPRINTS,
    f"{HA}.blueprint:DomainBlueprints.async_populate": Loss.BLUEPRINTS,
    f"{HA}.blueprint:DomainBlueprints.async_reset_cache": Loss.BLUEPRINTS,
    f"{HA}.usb:async_get_serial_port_consumers": Loss.PORT_USERS,
    f"{HA}.select.reproduce_state": Loss.SCENE_ORDER,
    "astral.sun": Loss.DIMMING,
    "astral.sun:elevation": Loss.DIMMING,
    "homeassistant.helpers.sun:get_astral_observer": Loss.DIMMING,
    f"{HA}.homeassistant.const": Loss.EXPOSURE,
    f"{HA}.homeassistant.const:DATA_EXPOSED_ENTITIES": Loss.EXPOSURE,
    f"{HA}.homeassistant.exposed_entities": Loss.EXPOSURE,
    f"{HA}.homeassistant.exposed_entities:KNOWN_ASSISTANTS": Loss.EXPOSURE,
    f"{HA}.homeassistant.exposed_entities:async_expose_entity": Loss.EXPOSURE,
    f"{HA}.conversation:async_handle_intents": Loss.VOICE,
    f"{HA}.conversation.agent_manager": Loss.VOICE,
    f"{HA}.conversation.agent_manager:get_agent_manager": Loss.VOICE,
    f"{HA}.conversation.agent_manager:AgentManager.register_trigger": Loss.VOICE,
    f"{HA}.conversation.chat_log": Loss.VOICE,
    f"{HA}.conversation.chat_log:async_subscribe_chat_logs": Loss.VOICE,
    f"{HA}.conversation.const": Loss.VOICE,
    f"{HA}.conversation.const:METADATA_CUSTOM_SENTENCE": Loss.VOICE,
    f"{HA}.conversation.default_agent:DefaultAgent.async_recognize_sentence_trigger": (
        Loss.VOICE
    ),
    "hassil.util:normalize_for_matching": Loss.VOICE,
    "home_assistant_intents": Loss.VOICE,
    # What we use of these is exported, wherever it lives.
    f"{HA}.usb.consumers": None,
    f"{HA}.usb.models": None,
}


@pytest.fixture
def losses(home, caplog):
    """Return what the log says is lost. Any other warning fails the test."""
    home.expected_warnings.append("look for an update of this integration")
    return lambda: [
        record.args[0]
        for record in caplog.get_records("call")
        if record.levelno >= logging.WARNING and "digital_view" in record.name
    ]


@pytest.mark.parametrize(("piece", "loss"), PIECES.items(), ids=list(PIECES))
@pytest.mark.sampled(3)
async def test_the_monitor_is_set_up_and_controlled_without(
    hass, home, losses, monkeypatch, piece, loss
):
    monitor = Monitor("avp_1600")
    port = await home.serve(monitor)
    if loss in (Loss.VOICE, Loss.EXPOSURE):
        await start_assist(hass)
        for name in ("listener", "claims", "speech"):
            monkeypatch.delitem(sys.modules, f"{OURS}.voice.{name}", raising=False)
    with plugged_in(adapter(port.url, "A1")), removed(piece):
        form = await home.submit(await home.start_flow("search"), {"ports": [port.url]})
        home.entry = (await home.submit(form, {}))["result"]
        await home.choose("backlight", room_light=False)
        await home.restart()
        await home.call("media_player.volume_set", "all", volume_level=1)
        await home.call(
            "light.turn_on", hass.states.async_entity_ids("light"), brightness=51
        )
    assert (monitor["volume"], monitor.light) == (255, 0.2)
    assert losses() == ([loss] if loss else [])


async def test_without_the_sun_automatic_dimming_is_refused(home, losses):
    with removed("astral.sun"):
        monitor = await home.install(Monitor("generic_classic"))
        with pytest.raises(HomeAssistantError):
            await home.set(AUTOMATIC, "on")
        await home.call("light.turn_on", LIGHT, brightness=51)
    assert (monitor.light, losses()) == (0.2, [Loss.DIMMING])


LAMP = {"room_light": True}  # Assist's own sentences and tools reach only such a light.


async def test_without_our_sentences_assist_keeps_its_own(hass, home, losses):
    await start_assist(hass)
    with removed(f"{HA}.conversation.chat_log"):
        monitor = await home.install(Monitor("generic_classic"), options=LAMP)
        await say(hass, "set the chart display brightness to 20 percent")
    assert (monitor.light, losses()) == (0.2, [Loss.VOICE])


async def test_without_assists_packages_a_language_model_keeps_its_other_tools(
    hass, home, losses, monkeypatch
):
    await start_assist(hass)
    for name in ("llm", "voice.listener", "voice.speech"):
        monkeypatch.delitem(sys.modules, f"{OURS}.{name}", raising=False)
    with removed("home_assistant_intents"):
        monitor = await home.install(Monitor("generic_classic"), options=LAMP)
        context = llm.LLMContext("test", None, "en", "conversation", None)
        api = await llm.async_get_api(hass, llm.LLM_API_ASSIST, context)
        await home.call("light.turn_on", LIGHT, brightness=51)
    owners = {tool.integration for tool in api.tools}
    assert owners & {"light", "digital_view"} == {"light"}
    assert (monitor.light, losses()) == (0.2, [Loss.VOICE])


async def test_a_piece_that_fails_when_it_is_called_ends_no_sentence(
    hass, home, losses, monkeypatch
):
    await start_assist(hass)
    target = f"{HA}.conversation.agent_manager.AgentManager.register_trigger"
    monkeypatch.setattr(target, lambda _self: None)  # It takes other arguments now.
    monitor = await home.install(Monitor("generic_classic"), options=LAMP)
    for percent in (20, 40):
        await say(hass, f"set the chart display brightness to {percent} percent")
        assert monitor.light == percent / 100
    assert losses() == [Loss.VOICE]


async def test_a_light_is_hidden_once_that_works_again(hass, home, losses):
    def is_exposed():
        return (
            er.async_get(hass).entities[LIGHT].options["conversation"]["should_expose"]
        )

    await start_assist(hass)
    await home.install(Monitor("generic_classic"), options=LAMP)
    await say(hass, "turn on the chart display backlight")
    with removed(f"{HA}.homeassistant.exposed_entities"):
        await home.choose("backlight", room_light=False)
    assert is_exposed()
    await home.restart()
    assert (is_exposed(), losses()) == (False, [Loss.EXPOSURE])


async def test_a_saved_scene_works_though_its_states_cannot_be_read(
    home, losses, monkeypatch
):
    class Renamed(scene.HomeAssistantScene):
        """Keeps its configuration from all but Home Assistant."""

        def __getattribute__(self, name):
            caller = sys._getframe(1).f_globals["__name__"]  # noqa: SLF001
            if name == "scene_config" and "digital_view" in caller:
                raise AttributeError(name)
            return super().__getattribute__(name)

    monkeypatch.setattr(scene, "HomeAssistantScene", Renamed)
    monitor = await home.install(Monitor("cpx2_173"))
    await apply(home, {})
    for name, code, contrast in (("dvi_1", "F1", "9"), ("vga_1", "A1", "20")):
        entities = {INPUT: name, CONTRAST: contrast}
        await home.call("scene.create", scene_id=name, entities=entities)
        await home.call("scene.turn_on", f"scene.{name}")
        await asyncio.sleep(2)
        assert (monitor["input"], home.state(CONTRAST)) == (code, contrast)
    assert losses() == [Loss.SCENE_STATES]
