"""A member that a call spares is not reached by its group, or by a linked member."""

import asyncio

import probatio
import pytest

from custom_components.digital_view.llm import async_get_tools
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    entity_registry as er,
    floor_registry as fr,
    intent,
    label_registry as lr,
    llm,
)
from tests.support.automations import say, start_assist, use_blueprint
from tests.support.bridge import LIGHT, MODELS, PLAYER, RESUME, Bridge, at
from tests.support.days import SENSOR
from tests.support.scenes import apply

PLOTTER = "light.plotter_backlight"


@pytest.fixture
async def lamps(hass, home):
    """Give a group at 20%. All are room lights, except for the radar."""
    await start_assist(hass)
    bridge = Bridge(home)
    for name, model in MODELS.items():
        await bridge.install(name, model, {"room_light": name != "radar"})
    bridge.entry = home.entry = (await bridge.form("Bridge", *MODELS))["result"]
    bridge.devices["bridge"] = home.device.id
    await bridge.choose_members(room_light=True)
    await bridge.rest(6)
    await home.call("light.turn_on", LIGHT, brightness_pct=20)
    await bridge.rest(1)
    return bridge


@pytest.fixture
async def hidden(hass, home):
    """Give a group at 20% with the defaults, whose radar is hidden from Assist."""
    await start_assist(hass)
    bridge = await Bridge(home).build()
    async_expose_entity(hass, "conversation", "media_player.radar", False)
    await home.call("light.turn_on", LIGHT, brightness_pct=20)
    await bridge.rest(1)
    return bridge


async def lights(bridge):
    await asyncio.sleep(12)  # A poll must not bring the group's level after all.
    return bridge.lights


async def handle(hass, kind, **slots):
    slots = {key: {"value": value} for key, value in slots.items()}
    await intent.async_handle(hass, "test", kind, slots, assistant="conversation")
    await asyncio.sleep(1)


@pytest.mark.parametrize("inside", [(), ("bridge",), ("plotter",)])
@pytest.mark.parametrize(
    "how", ["area_id", "floor_id", "label_id", "ids too", "sentence"]
)
@pytest.mark.sampled(7)
async def test_a_rooms_lights_spare_one_that_is_none(hass, home, lamps, how, inside):
    lamps.move_to("Helm", *inside)
    floor, label = fr.async_get(hass).async_create("Helm"), lr.async_get(hass)
    ar.async_get(hass).async_update(
        "helm", floor_id=floor.floor_id, labels={label.async_create("Helm").label_id}
    )
    if how == "sentence":
        await say(hass, "set the brightness in the helm to 100 percent")
    elif how == "ids too":
        # As `homeassistant.turn_on` passes an area on.
        data = {"area_id": "helm", "brightness_pct": 100}
        await home.call(
            "light.turn_on", PLOTTER if inside == ("plotter",) else LIGHT, **data
        )
    else:
        await home.call("light.turn_on", brightness_pct=100, **{how: "helm"})
    assert (await lights(lamps), lamps["radar"].writes) == (at(100, 20, 100), [])
    await lamps.restart(group_first=True)
    assert await lights(lamps) == at(100, 20, 100)
    await home.call("light.turn_on", LIGHT, brightness_pct=100)
    assert lamps.lights == at(100)


@pytest.mark.parametrize("spoken", [False, True])
async def test_a_rooms_lights_go_off_and_on_without_it(hass, home, lamps, spoken):
    async def turn(state):
        if spoken:
            await say(hass, f"turn {state} the lights in the helm")
        else:
            await home.call(f"light.turn_{state}", area_id="helm")
        return await lights(lamps)

    lamps.move_to("Helm", "bridge", "radar")
    assert await turn("off") == at(0, 20, 0)
    await home.call("light.turn_off", "light.radar_backlight")
    assert await turn("on") == at(20, 0, 20)


async def test_a_group_or_a_member_that_is_named_moves_all(home, lamps):
    lamps.move_to("Helm")
    await home.call(
        "light.turn_on", device_id=lamps.devices["bridge"], brightness_pct=40
    )
    assert lamps.lights == at(40)
    await home.call("light.turn_on", PLOTTER, brightness_pct=60)
    assert await lights(lamps) == at(60)


async def test_a_call_with_no_action_spares_nobody(hass, lamps):
    light = hass.data["light"].get_entity(LIGHT)
    light.async_set_context(Context())
    await light.async_turn_on(brightness=102)
    assert lamps.lights == at(40)


async def test_a_label_on_the_light_of_a_group_that_is_no_lamp_names_it(
    hass, home, bridge
):
    label = lr.async_get(hass).async_create("Screens").label_id
    er.async_get(hass).async_update_entity(LIGHT, labels={label})
    await home.call("light.turn_on", label_id=label, brightness_pct=40)
    assert bridge.lights == at(40)


async def test_a_spared_member_goes_back_to_automatic_dimming(hass, home, lamps):
    lamps.move_to("Helm")
    await lamps.night()
    await home.call("light.turn_on", area_id="helm", brightness_pct=90)
    assert await lights(lamps) == at(90, 15, 90)
    await home.call("button.press", RESUME)
    await home.set("number.bridge_night_level", 5)
    assert await lights(lamps) == at(5)
    await home.call("light.turn_on", area_id="helm", brightness_pct=90)
    hass.states.async_set(SENSOR, "5000")
    await asyncio.sleep(600)
    assert lamps.lights == at(100)


async def call_without(home, action, exclude, **data):
    """Call with `exclude`, which the oldest supported release does not let through."""
    domain, name = action.split(".")
    service = home.hass.services.async_services_for_domain(domain)[name]
    schema = service.schema

    def newer(data):
        try:
            return schema(data)
        except probatio.Invalid:
            rest = {key: value for key, value in data.items() if key != "exclude"}
            return {
                **schema(rest),
                **({"exclude": exclude} if domain == "digital_view" else {}),
            }

    service.schema = newer
    await home.call(action, exclude=exclude, **data)
    service.schema = schema


@pytest.mark.parametrize("by", ["entity_id", "device_id", "area_id"])
async def test_an_excluded_member_is_spared(home, bridge, by):
    bridge.move_to("Aft", "radar")
    radar = {
        "entity_id": "light.radar_backlight, light.other",
        "device_id": bridge.devices["radar"],
        "area_id": ["aft"],
    }
    await home.call("light.turn_on", LIGHT, brightness_pct=20)
    await bridge.rest(1)
    for action, entity_id, data, level in (
        ("light.turn_on", LIGHT, {"brightness_pct": 40}, 40),
        ("light.turn_on", PLOTTER, {"brightness_pct": 50}, 50),
        ("number.set_value", "number.bridge_backlight", {"value": 60}, 60),
        (
            "digital_view.step_setting",
            PLOTTER,
            {"setting": "backlight", "direction": "up"},
            61,
        ),
        ("switch.turn_on", "switch.bridge_night_vision", {}, 61),
        ("media_player.volume_set", PLAYER, {"volume_level": 0.1}, 61),
        ("media_player.turn_off", PLAYER, {}, 0),
    ):
        await call_without(home, action, {by: radar[by]}, entity_id=entity_id, **data)
        assert await lights(bridge) == at(level, 20, level), action
    assert (bridge["radar"].writes, bridge["plotter"]["volume"]) == ([], 10)


async def test_our_sentences_neither_reach_nor_name_a_hidden_member(hass, hidden):
    hidden["radar"].signal = False
    for sentence, answer, level in (
        ("dim the bridge to 10 percent", "Bridge is at 10 percent brightness.", 10),
        ("set the plotter to 30 percent", "Plotter is at 30 percent brightness.", 30),
        ("make the bridge brighter", "Bridge is at 51 percent brightness.", 51),
        ("set all the screens to 40 percent", "is at 40 percent", 40),
        ("turn on night vision on the bridge", "Night vision is on for Bridge.", 40),
        ("set the bridge volume to 80", "The volume of Bridge is 80 percent.", 40),
        ("switch the bridge to HDMI 2", "Bridge is set to HDMI 2.", 40),
        ("what is the bridge showing", "Plotter", 40),
        ("turn off the bridge backlight", "The backlight of Bridge is off.", 0),
        ("turn off the bridge", "Bridge is off.", 0),
    ):
        said = await say(hass, sentence)
        assert (answer in said, "Radar" in said) == (True, False), said
        assert await lights(hidden) == at(level, 20, level), sentence
    assert hidden["radar"].writes == []
    hidden["radar"].cut_mains()
    await asyncio.sleep(20)
    assert await say(hass, "turn on the bridge") == "Bridge is on."


async def test_resuming_by_voice_leaves_a_hidden_member_held(hass, home, hidden):
    await hidden.night()
    await home.call("light.turn_on", LIGHT, brightness_pct=5)
    await say(hass, "resume automatic dimming on the bridge")
    assert await lights(hidden) == at(15, 5, 15)


async def test_a_group_whose_members_are_all_hidden_does_nothing(hass, hidden):
    for name in MODELS:
        async_expose_entity(hass, "conversation", f"media_player.{name}", False)
    said = await say(hass, "dim the bridge to 10 percent")
    assert ("percent" in said, hidden.writes) == (False, [0, 0, 0])


async def test_assists_own_intents_spare_a_hidden_member(hass, home, hidden):
    async_expose_entity(hass, "conversation", LIGHT, True)
    await handle(hass, "HassLightSet", name="Bridge Backlight", brightness=60)
    assert await lights(hidden) == at(60, 20, 60)
    await handle(hass, "HassSetVolume", name="Bridge", volume_level=30)
    hidden.move_to("Helm", "bridge")
    await say(hass, "turn up the volume in the helm")
    await handle(hass, "HassTurnOff", name="Bridge")
    assert (await lights(hidden), hidden["plotter"]["volume"]) == (at(0, 20, 0), 35)
    assert hidden["radar"].writes == []


async def test_what_a_sentence_sets_off_is_not_assists(hass, home, hidden):
    await apply(home, {})
    await home.call(
        "scene.create", scene_id="dusk", entities={"number.bridge_backlight": "40"}
    )
    await say(hass, "turn on dusk")
    assert hidden.lights == at(40)


async def test_a_language_models_tools_spare_a_hidden_member(hass, hidden):
    context = llm.LLMContext("test", Context(), "en", "conversation", None)
    tools = {t.name: t for t in async_get_tools(hass, context, "assist").tools}
    hidden["radar"].signal = False
    for tool, arguments in (
        ("get_status", {}),
        ("select_input", {"input": "hdmi_2"}),
        ("set_scaling", {"mode": "one_to_one"}),
        ("show_temporarily", {"brightness_pct": 70}),
    ):
        name = f"digital_view__{tool}"
        asked = llm.ToolInput(tool_name=name, tool_args={"name": "Bridge", **arguments})
        result = await tools[name].async_call(hass, asked, context)
        assert (result.error, "Radar" in str(result.data)) == (False, False), result
    assert (hidden.lights, hidden["radar"].writes) == (at(70, 20, 70), [])
    assert hidden["plotter"]["input"] == "H2"


async def test_the_voice_blueprint_respects_exposure(hass, hidden, tmp_path):
    await use_blueprint(
        hass,
        tmp_path,
        "voice_commands",
        input_sentences=["feed {monitor} from {choice}"],
        scaling_sentences=["shape {monitor} as {choice}"],
        showing_sentences=["report on {monitor}"],
    )
    for sentence in ("feed radar from HDMI 1", "shape radar as 1 1", "report on radar"):
        assert await say(hass, sentence) == "I don't know a monitor called radar."
    assert await say(hass, "feed bridge from HDMI 2") == "Bridge is set to HDMI 2."
    assert (hidden["plotter"]["input"], hidden["radar"].writes) == ("H2", [])
    async_expose_entity(hass, "conversation", "media_player.radar", True)
    assert await say(hass, "feed radar from HDMI 2") == "Radar is set to HDMI 2."
    async_expose_entity(hass, "conversation", PLAYER, False)
    assert "don't know" in await say(hass, "feed bridge from HDMI 1")
