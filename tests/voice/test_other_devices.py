"""A sentence for another device is never ours, and light and sound stay apart."""

import pytest

from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.helpers import area_registry as ar, entity_registry as er
from homeassistant.setup import async_setup_component
from tests.support.boat import LIGHT, PLAYER

UNCLEAR = "Sorry, I did not understand that, and have changed nothing."


def is_assists(boat):
    """Tell whether Assist had the last sentence. A trigger has no intent, nor error."""
    response = boat.result.response
    return bool(response.intent or response.error_code)


async def test_sentences_for_other_things_reach_assist(boat, home):
    await home.choose("inputs", hdmi_2="TV", displayport_1="Radar")
    for sentence, moved in {
        "switch the projector input to HDMI 1": set(),
        "switch the projector input to the plotter": set(),
        "switch the TV to the plotter": set(),
        "turn off the TV screen": {"tv"},
        "turn on the radar screen": set(),
        "dim the laptop screen": set(),
        "dim the plotter 3": set(),
        "add plotter paper to my shopping list": set(),
        "leave the plotter on": set(),
        "no picture on the plotter": set(),
        "set the lamp to 30 percent": {"lamp"},
        "mute the TV": {"tv"},
    }.items():
        assert await boat.moves(sentence) == moved, sentence
        assert is_assists(boat) or boat.answer == UNCLEAR, sentence
    for sentence in ("switch the plotter to the TV", "show the TV on the plotter"):
        boat.plotter["input"] = "H1"
        assert await boat.moves(sentence) == {"plotter"}
    assert not get_agent_manager(boat.hass).trigger_sentences


async def test_like_names_are_told_apart(boat):
    third = await boat.install("Chart plotter", "generic_classic")
    for sentence, language, moved in (
        ("dim plotter two", "en", {"second"}),
        ("dim the plotter to two percent", "en", {"plotter"}),
        ("set plotter 2 to 25", "en", {"second"}),
        ("plotter 25%", "en", {"plotter"}),
        ("plotter 2 26%", "en", {"second"}),
        ("plotter 2%", "en", {"plotter"}),
        ("volume down the plotter two percent", "en", {"plotter"}),
        ("mets le plotter sur 25 %", "fr", {"plotter"}),
        ("plotter two brightness", "en", set()),
        ("plotter 2", "en", set()),
        ("dim the chart plotter", "en", set()),
        ("Plotter zweiundzwanzig Prozent", "de", {"plotter"}),
        ("Plotter zwei auf zwanzig Prozent", "de", {"second"}),
    ):
        assert await boat.moves(sentence, language) == moved, sentence
    assert len(third.writes) == 1
    boat.rename("Plotter 2", "Plotter 1")
    for sentence, language, moved in (
        ("schalte die Nachtsicht am Plotter ein", "de", {"plotter"}),
        ("Plotter eins dunkler", "de", {"second"}),
        ("mets le plotter un peu plus sombre", "fr", {"plotter"}),
        ("assombris le plotter un", "fr", {"second"}),
        ("zet de plotter een beetje donkerder", "nl", {"plotter"}),
        ("sube el brillo del plotter un 10 por ciento", "es", {"plotter"}),
    ):
        assert await boat.moves(sentence, language) == moved, sentence


async def test_a_monitor_listens_only_while_its_player_is_exposed(boat):
    boat.expose(PLAYER, False)
    for sentence in ("dim the plotter", "plotter 30%", "how bright is the plotter"):
        assert not await boat.moves(sentence)
        assert is_assists(boat) or "changed nothing" in boat.answer
    assert await boat.moves("dim the screen", room="galley") == {"second"}
    assert not await boat.moves("dim the screen", room="bridge")
    assert boat.answer.endswith("You can name another: Plotter 2.")
    boat.expose(PLAYER, True)
    boat.expose("media_player.plotter_2", False)
    for sentence in ("plotter 2", "dim plotter 2", "turn plotter two's backlight down"):
        assert not await boat.moves(sentence)
    assert await boat.moves("dim the plotter") == {"plotter"}


@pytest.mark.parametrize("name", ["Plotter light", "Plotter"])
async def test_a_lamp_with_a_like_name_keeps_its_sentences(boat, name):
    boat.change("light.lamp", name=name)
    said = name.lower()
    for language, sentence in (
        ("en", f"set the brightness of the {said} to 30 percent"),
        ("de", f"{said} auf 30 Prozent"),
    ):
        assert "lamp" in await boat.moves(sentence, language)
        assert not boat.plotter.writes
    assert await boat.moves("turn the plotter backlight down") == {"plotter"}
    assert await boat.moves("switch plotter to radar") == {"plotter"}


async def test_a_plug_or_a_room_with_the_same_name(boat, hass):
    hass.states.async_set("switch.plug", "on", {"friendly_name": "Plotter"})
    assert await boat.moves("dim the plotter") == {"plotter"}
    assert not await boat.moves("turn off the plotter")
    assert is_assists(boat)
    boat.rename("Plotter 2", "Bridge")
    assert await boat.moves("set the brightness in the bridge to 30") == {"lamp"}
    assert await boat.moves("dim the bridge screen") == {"second"}


@pytest.mark.parametrize("room_light", [True, False])
async def test_what_assist_would_take_for_the_volume(boat, home, room_light):
    await home.choose("backlight", room_light=room_light)
    for sentence in (
        "set the plotter contrast to 40",
        "don't turn the plotter backlight down",
        "dim the ploter to 10 percent",
        "turn the big plotter backlight down",
        "set the plotter to HDMI 4",
        "turn the plotter brightness and volume down",
        "turn off the plotter sound mate",
        "turn down the plotter gleam",
        "turn off the plotter fan",
        "don't turn off the plotter",
        "never mute the plotter",
        "turn the screen contrast down",
    ):
        assert not await boat.moves(sentence, room="bridge"), sentence
        assert boat.answer == UNCLEAR, sentence
    boat.rename("Plotter 2", "Cabin display")
    assert not await boat.moves("set the cabin display contrast to 40")
    assert await boat.moves("turn the plotter down") == {"plotter"}
    assert boat.plotter["volume"] == 45
    assert boat.plotter.light == pytest.approx(0.5, abs=0.003)


async def test_the_screen_is_the_one_in_the_room(boat, hass):
    assert await boat.moves("dim the screen", room="cabin") == {"second"}
    assert await boat.moves("Bildschirm lauter", "de", room="bridge") == {"plotter"}
    assert await boat.moves("radar on the display", room="bridge") == {"plotter"}
    assert await boat.moves("dim the screen in the cabin", room="bridge") == {"second"}
    assert not await boat.moves("dim the galley screen")
    for sentence, room in (("dim the monitor", "galley"), ("dim the screens", None)):
        assert not await boat.moves(sentence, room=room)
        assert boat.answer.startswith("There are several: Plotter 2, Plotter.")
    assert await boat.moves("dim all the screens") == {"plotter", "second"}
    assert not await boat.moves("dim all the screens in here", room="galley")

    satellite = er.async_get(hass).async_get_or_create("assist_satellite", "test", "1")
    boat.change(satellite.entity_id, area_id="cabin")
    moved = await boat.moves("dim the screens", satellite_id=satellite.entity_id)
    assert moved == {"second"}

    await boat.install("Galley display", area="galley")
    boat.move("Plotter 2", "bridge")
    assert not await boat.moves("assombris l'écran", "fr", room="bridge")
    assert boat.answer.startswith("Il y en a plusieurs : Plotter 2, Plotter.")
    assert await boat.moves("dim the screens", room="bridge") == {"plotter", "second"}
    assert boat.answer.count("percent brightness.") == 2
    await boat.say("dim all the screens", room="bridge")
    assert "Galley" not in boat.result.response.speech["plain"]["speech"]


async def test_another_device_called_screen_wins(boat):
    boat.change("media_player.tv", aliases=[er.COMPUTED_NAME, "Screen"])
    assert await boat.moves("turn off the screen", room="bridge") == {"tv"}
    assert not await boat.moves("dim the screen", room="bridge")
    assert await boat.moves("dim the display", room="bridge") == {"plotter"}


async def test_monitors_with_one_name_go_by_the_room(boat):
    boat.rename("Plotter 2", "Plotter")
    assert await boat.moves("plotter 30%", room="cabin") == {"second"}
    assert not await boat.moves("dim the plotter")
    assert boat.answer.startswith("There are several: Plotter.")
    assert await boat.moves("dim the plotter on the bridge") == {"plotter"}


async def test_new_names_take_effect_at_once(boat, home, hass):
    boat.rename("Plotter", "Helm")
    assert await boat.moves("dim the helm") == {"plotter"}
    assert not await boat.moves("dim the plotter")
    boat.change(PLAYER, name="Big map", aliases=[er.COMPUTED_NAME, "Karte"])
    boat.change(LIGHT, aliases=["Map glow"])
    ar.async_get(hass).async_update("bridge", aliases={"Wheelhouse"})
    for name in ("big map", "karte", "helm", "map glow", "wheelhouse screen"):
        assert await boat.moves(f"brighten the {name} a little") == {"plotter"}, name
        await boat.reset()
    assert await boat.moves("turn off the map glow") == {"plotter"}
    assert boat.plotter["power"] == "1"
    await home.choose("inputs", hdmi_2="Sonar")
    assert await boat.moves("show sonar on the helm") == {"plotter"}
    await home.act("save_preset", name="Früh")
    assert (await boat.say("Helm auf fruh", "de")).endswith("ist auf Früh gestellt.")


@pytest.mark.parametrize(
    "name",
    [
        "Helm (aft)",
        "Helm [1]",
        "Helm|Nav",
        "{helm}",
        "Helm <b>",
        "Helm; aft\\",
        "{{ 7 * 6 }} {name}",
        "Dr. Who's Bücher-Schirm!",
        "海图",
    ],
)
@pytest.mark.sampled(1)
async def test_a_name_stays_a_name(boat, home, name):
    boat.rename("Plotter", name)
    await home.choose("inputs", hdmi_2=f"Cam {name}")
    for sentence, language in (
        (f"dim the {name}", "en"),
        (f"{name} auf 40 Prozent", "de"),
        (f"imposta la luminosità di {name} al 20%", "it"),
        (f"show Cam {name} on {name}", "en"),
    ):
        assert await boat.moves(sentence, language) == {"plotter"}, sentence
        assert name in boat.answer
    for other in ("dim the nav", "dim the aft", "dim the 42", "dim the projector"):
        assert not await boat.moves(other)


async def test_names_that_are_also_words(boat, home):
    for name in ("Dim", "Radar", "Night", "20"):
        await home.act("save_preset", name=name)
    boat.rename("Plotter 2", "Radar")
    for sentence, answer in {
        "dim the plotter": "Plotter is at 30 percent brightness.",
        "set the plotter to dim": "Plotter is set to Dim.",
        "set the plotter to night": "Plotter is set to Night.",
        "load the radar preset on the plotter": "Plotter is set to Radar.",
        "plotter preset twenty": "Plotter is set to 20.",
        "switch the plotter to night vision": "Night vision is on for Plotter.",
        "dim the radar to 20": "Radar is at 20 percent brightness.",
        "set the radar to film night": "Radar has no preset called Film night.",
    }.items():
        assert await boat.say(sentence) == answer
    assert boat.plotter["input"] == "H1"
    assert await boat.moves("show the radar on the plotter") == {"plotter"}
    assert boat.plotter["input"] == "P1"


@pytest.mark.parametrize(
    "command", ["dim the plotter", "dim [the] {what}", ["dim {it}", "dim the plotter"]]
)
@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.sampled(3)
async def test_the_users_own_trigger_goes_first(boat, hass, command, answers):
    actions = [{"action": "light.turn_off", "entity_id": "light.lamp"}]
    actions += [{"set_conversation_response": "Mine"}] * answers
    trigger = {"trigger": "conversation", "command": command}
    config = {"automation": {"triggers": trigger, "actions": actions}}
    assert await async_setup_component(hass, "automation", config)
    assert await boat.moves("dim the plotter") == {"lamp"}
    assert boat.answer == ("Mine" if answers else "Done")
    assert await boat.moves("plotter darker") == {"plotter"}


async def test_the_users_custom_sentence_goes_first(boat, hass, tmp_path):
    folder = tmp_path / "custom_sentences/en"
    folder.mkdir(parents=True)
    (folder / "mine.yaml").write_text(
        "language: en\nintents: {Mine: {data: [{sentences: [dim the plotter]}]}}"
    )
    (tmp_path / "configuration.yaml").touch()
    hass.config.config_dir = str(tmp_path)
    await hass.services.async_call("conversation", "reload", blocking=True)
    config = {"intent_script": {"Mine": {"speech": {"text": "Mine"}}}}
    assert await async_setup_component(hass, "intent_script", config)
    assert not await boat.moves("dim the plotter")
    assert boat.answer == "Mine"


async def test_a_claim_does_not_outlive_its_sentence(boat, hass):
    """Another agent never asks for triggers, so the claim is left over."""

    class Agent(conversation.ConversationEntity):
        entity_id, supported_languages = "conversation.other", "*"

        async def _async_handle_message(self, user_input, chat_log):
            reply = conversation.AssistantContent(self.entity_id, "Other")
            chat_log.async_add_assistant_content_without_tools(reply)
            return conversation.async_get_result_from_chat_log(user_input, chat_log)

    await hass.data[conversation.const.DATA_COMPONENT].async_add_entities([Agent()])
    assert not await boat.moves("dim the plotter", agent_id="conversation.other")
    assert not get_agent_manager(hass).trigger_sentences
    # The second sentence of a conversation enters the log in another way.
    again = boat.result.conversation_id
    assert await boat.moves("dim the plotter", conversation_id=again) == {"plotter"}
