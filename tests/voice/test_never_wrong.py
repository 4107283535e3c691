"""At night a wrong action is worse than a refusal."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Silence
from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.core import Context, CoreState
from homeassistant.helpers import chat_session
from homeassistant.setup import async_setup_component
from tests.support.automations import say
from tests.support.boat import AUTOMATIC, LIGHT
from tests.support.bridge import Bridge
from tests.support.meanings import prepare, state


def percent(monitor):
    return round(100 * monitor.light, 1)


@pytest.mark.parametrize(
    ("language", "sentence"),
    [
        ("en", "Dim the plotter to ten percent"),
        ("de-CH", "Dimm den Plotter auf zehn Prozent"),
        ("it", "imposta la luminosità del plotter al 10%"),
    ],
)
async def test_it_is_ready_as_soon_as_the_entities_are(hass, home, language, sentence):
    hass.config.language = language
    hass.set_state(CoreState.starting)
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"), name="Plotter")
    await say(hass, sentence)
    assert (percent(monitor), monitor["volume"]) == (10, 50)


async def test_less_never_gives_more(boat):
    for start, language, sentence, level in (
        (20, "de", "Plotter halb so hell", 10),
        (20, "en", "turn the plotter brightness down a quarter", 15),
        (20, "en", "make the plotter less blinding", 11.8),
        (20, "en", "turn the plotter backlight down, less glare", 11.8),
        (20, "en", "dim the plotter less", 20),
        (20, "en", "turn the plotter brightness down to 50", 20),
        (20, "en", "turn the plotter brightness up to 10", 20),
        (20, "en", "dim the plotter to half", 10),
        (80, "en", "dim the plotter to half", 50),
        (20, "en", "dim the plotter to the max", 0.1),
        (20, "en", "make the plotter twice as dark", 10),
        (20, "en", "make the plotter half as dark", 20),
        (20, "en", "dim the plotter by 100%", 0.1),
        (40, "en", "dim the plotter by 50%", 20),
        (40, "de", "dimm den Plotter um 50 Prozent", 20),
        (40, "fr", "baisse la luminosité du plotter de 50 %", 20),
        (40, "es", "baja el brillo del plotter un 50 %", 20),
        (40, "nl", "dim de plotter met 50 procent", 20),
    ):
        await boat.reset(start)
        assert await boat.moves(sentence, language) <= {"plotter"}
        assert (percent(boat.plotter), boat.plotter["volume"]) == (level, 50), sentence
    assert not await boat.moves("reduce the plotter volume to 80")
    assert "already below" in boat.answer


async def test_a_ratio_is_one_of_the_level_that_is_shown(boat, home):
    await home.choose("backlight", curve="perceptual", lowest_level=10)
    await boat.reset(40)
    assert "at 20 percent" in await boat.say("make the plotter half as bright")


async def test_dimming_a_group_brightens_no_member(hass, home):
    bridge = await Bridge(home).build()
    await bridge.choose_members(linked=False)
    await say(hass, "dim the bridge to 60 percent")
    await say(hass, "dim the radar to 10 percent")
    await say(hass, "make the bridge half as bright")
    assert max(bridge.lights) < 10


async def test_only_assists_timers_do_something_later(boat):
    for language, sentence in (
        ("en", "turn off the plotter at 9 PM"),
        ("en", "mute the plotter in five"),
        ("en", "turn down the plotter at 10 pm"),
        ("en", "turn the plotter light down at dusk"),
        ("en", "turn off the screen at 9:30"),
        ("en", "turn on the plotter at 16:10"),
        ("en", "turn off the plotter on the bridge tomorrow"),
        ("en", "turn off the plotter and the lamp at nine"),
        ("en", "dim the plotter in ten minutes"),
        ("de", "dimm den Plotter um 9"),
        ("fr", "éteins le plotter à 21h"),
        ("es", "apaga el plotter en cinco"),
        ("nl", "dim de plotter om negen"),
    ):
        assert not await boat.moves(sentence, language, room="bridge"), sentence
        assert boat.said_as("later", language), (sentence, boat.answer)
    assert not await boat.moves("turn off the plotter in ten seconds")
    await asyncio.sleep(12)
    assert boat.plotter["power"] == "0"


async def test_a_bare_number_gets_a_question(boat, home):
    for reply, change in (
        ("the input", {"input": "E1"}),
        ("brightness", {"light": 0.02}),
        ("percent", {"light": 0.02}),
        ("HDMI 2", {"input": "H2"}),
        ("neither", {}),
    ):
        await prepare(boat)
        before = state(boat)
        assert not await boat.moves("Switch the plotter to 2")
        assert boat.answer == "Do you mean input 2, or 2 percent brightness?"
        await boat.reply(reply)
        assert state(boat) == before | change, reply
    for name in ("1", "30"):
        await home.act("save_preset", name=name)
        for language, sentence in (
            ("en", "Set the plotter to {}"),
            ("de", "Stell den Plotter auf {}"),
            ("fr", "mets le plotter à {}"),
            ("es", "pon el plotter a {}"),
            ("nl", "zet de plotter op {}"),
        ):
            assert not await boat.moves(sentence.format(name), language)
            assert boat.said_as("preset_or_level", language)
    await boat.reply("de voorinstelling", "nl")
    assert boat.answer == "Plotter staat op 30."
    assert "at 1 percent" in await boat.say("set the plotter to 1 percent")


async def test_light_or_sound_is_asked_where_no_word_says(boat):
    for sentence in ("lower the screen", "turn the plotter down, I have a headache"):
        await boat.reset()
        assert not await boat.moves(sentence, room="bridge")
        assert boat.answer == "Do you mean the brightness or the volume?"
        await boat.reply("the brightness")
        assert (percent(boat.plotter), boat.plotter["volume"]) == (29.5, 50)


async def test_day_mode_undoes_night_mode(boat, home):
    await home.set("number.plotter_contrast", 70)
    await home.act("save_preset", name="Day")
    await boat.reset(20)
    for sentence in ("put the screen in day mode", "back to normal"):
        await boat.say("put the screen in night mode", room="bridge")
        assert state(boat)["red"]
        answer = await boat.say(sentence, room="bridge")
        assert answer == "Night vision is off for Plotter."
        assert (state(boat)["red"], percent(boat.plotter)) == (False, 20)
    assert not await boat.moves("back to normal", room="bridge")
    assert await boat.say("put the plotter in day mode") == "Plotter is set to Day."
    await boat.say("plotter night vision")
    assert (await boat.say("set the plotter to day")).endswith("is on for Plotter.")


async def test_questions_on_the_picture(boat):
    boat.plotter.signal = False
    for sentence, answer in {
        "Is the plotter getting a picture?": "No. Plotter has no signal.",
        "anything on the plotter?": "Plotter has no signal.",
        "which input is the plotter on": (
            "Plotter is set to HDMI 1. Plotter has no signal."
        ),
        "did the plotter turn off": "Plotter is on.",
        "plotter off?": "Plotter is on.",
        "plotter?": "Plotter is on.",
        "plotter mute?": "The volume of Plotter is 50 percent.",
        "plotter 30%?": "Plotter is on.",
        "Night vision on the plotter?": "Night vision is off for Plotter.",
    }.items():
        assert not await boat.moves(sentence)
        assert boat.answer == answer, sentence


async def test_a_name_answers_which_one(boat):
    for reply, moved in {
        "plotter": {"plotter"},
        "The plotter, please.": {"plotter"},
        "plotter two": {"second"},
        "the one in the cabin": {"second"},
        "both": {"plotter", "second"},
    }.items():
        assert not await boat.moves("dim the screen")
        assert boat.answer.endswith("?")
        assert await boat.reply(reply) == moved, reply
        assert "percent brightness" in boat.answer


async def test_just_after_a_cut_it_says_that_the_monitor_is_away(boat, home):
    for language, sentence, answer in (
        ("en", "Turn the plotter down", "Plotter is not answering."),
        ("en", "lower the plotter by 10", "Plotter is not answering."),
        ("de", "schalt den Plotter aus", "Plotter antwortet nicht."),
    ):
        home.port.device = Silence()
        assert await boat.say(sentence, language) == answer
        home.port.device = boat.plotter
        await asyncio.sleep(30)


async def test_a_group_names_the_member_that_is_away(hass, home):
    bridge = await Bridge(home).build()
    bridge["radar"].cut_mains()
    assert (
        await say(hass, "mute the bridge") == "Bridge is muted. Radar is not answering."
    )


async def test_sound_from_the_speakers(boat):
    for sentence, sound in (
        ("Mute sound from the plotter speakers", False),
        ("remove mute from the plotter", True),
        ("no sound on the plotter", True),
        ("remove the sound from the plotter", False),
    ):
        await boat.moves(sentence)
        assert boat.plotter.audio_on == sound, sentence


async def test_why_and_resuming(boat, home):
    await home.set(AUTOMATIC, "on")
    await home.set("number.plotter_day_level", 60)
    await home.set("number.plotter_night_level", 60)
    await boat.say("dim the plotter to 5 percent")
    assert await boat.say("why is the plotter so dark?") == (
        "Plotter is at 5 percent brightness. Reason: Held by a person. "
        "Ends: At daybreak."
    )
    assert "Grund: " in await boat.say("Warum ist der Plotter so dunkel?", "de")
    await boat.say("resume automatic dimming", room="bridge")
    await asyncio.sleep(30)
    assert percent(boat.plotter) == 60
    await home.set(AUTOMATIC, "off")
    await home.call("digital_view.set_scheduled_level", LIGHT, brightness_pct=30)
    await boat.say("dim the plotter")
    await boat.say("resume automatic dimming on the plotter")
    await asyncio.sleep(30)
    assert (percent(boat.plotter), home.state(AUTOMATIC)) == (30, "off")


async def test_two_sentences_at_once_are_both_followed(boat):
    answers = await asyncio.gather(
        *map(boat.say, ("dim the plotter", "dim the plotter", "plotter 2 louder")),
        boat.say("turn off the lamp"),
    )
    assert sorted(answers[:2]) == [
        "Plotter is at 17 percent brightness.",
        "Plotter is at 30 percent brightness.",
    ]
    assert (boat.second["volume"], boat.calls) == (55, [("lamp", "off")])


async def test_a_claim_outlasts_another_conversation(boat, hass):
    """An agent may wait between hearing a sentence and looking for triggers."""

    async def slowly(text, seconds):
        heard = conversation.ConversationInput(
            text, Context(), None, None, None, "en", "conversation.other"
        )
        with (
            chat_session.async_get_chat_session(hass) as session,
            conversation.async_get_chat_log(hass, session, heard) as log,
        ):
            await asyncio.sleep(seconds)
            return await conversation.async_handle_sentence_triggers(hass, heard, log)

    assert await asyncio.gather(
        slowly("dim the plotter to 10", 2),
        slowly("mute plotter 2", 1),
        slowly("turn off the lamp", 0.5),
    ) == ["Plotter is at 10 percent brightness.", "Plotter 2 is muted.", None]
    assert not get_agent_manager(hass).trigger_sentences


async def test_a_fault_of_ours_reaches_no_other_sentence(boat, home, hass, monkeypatch):
    home.expected_warnings.append("Assist does not understand")
    actions = [{"delay": 1}, {"set_conversation_response": "Mine"}]
    trigger = {"trigger": "conversation", "command": "mute the plotter"}
    config = {"automation": {"triggers": trigger, "actions": actions}}
    assert await async_setup_component(hass, "automation", config)
    monkeypatch.delattr(conversation, "ChatLog")  # As a later release might.
    assert await boat.say("dim the plotter") == "Sorry, something went wrong."
    assert await boat.say("mute the plotter") == "Mine"
    assert await boat.moves("turn off the lamp") == {"lamp"}


async def test_only_a_noun_is_mended(boat):
    for sentence, change in (
        ("switch the plotter to HGMI-2.", {"input": "H2"}),
        ("set the plotters britness to 10%.", {"light": 0.1}),
        ("Display Port on the plotter", {"input": "P1"}),
        ("set the plotter to 4x3", {"scaling_mode": "9"}),
        ("switch the plotter to HDMI X", {}),
        ("dim the plot at 10%", {}),
        ("turn off the plotter radio", {}),
        ("turn off the plotters", {}),
        ("Unneut the plotter", {}),
    ):
        await prepare(boat)
        before = state(boat)
        assert await boat.moves(sentence, room="bridge") <= {"plotter"}
        assert state(boat) == before | change, sentence
