"""Steps that the eye sees, and answers that are true."""

import asyncio
from datetime import timedelta
from itertools import pairwise

import pytest

from custom_components.digital_view.digitalview.simulator import Silence
from homeassistant.helpers.entity_registry import RegistryEntryDisabler
from homeassistant.util import dt as dt_util
from tests.support.boat import AUTOMATIC, LIGHT, PLAYER
from tests.support.docs import page, table


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("sp_1920_dual_hdmi", {}),
        ("sp_1920_dual_hdmi", {"curve": "perceptual"}),
        ("sp_1920_dual_hdmi", {"lowest_level": 20, "highest_level": 80}),
        ("generic_classic", {}),
        ("hm_20t07", {}),
    ],
)
@pytest.mark.parametrize("size", ["", "a little", "a lot"])
@pytest.mark.sampled(1)
async def test_each_step_is_seen_and_the_last_leaves_it_lit(boat, model, options, size):
    helm = await boat.install("Helm", model, options=options)
    await boat.say("helm to full brightness")
    for word, end in (("darker", "dark"), ("brighter", "bright")):
        levels = [helm.light]
        while await boat.say(f"helm {size} {word}") != f"Helm is as {end} as it goes.":
            levels.append(helm.light)
            assert len(levels) < 30
        assert helm.light == levels[-1] > 0
        # The last step is as long as there is room for.
        ratios = [b / a if end == "bright" else a / b for a, b in pairwise(levels)]
        assert min(ratios[:-1], default=2) >= 1.2
        assert ratios[-1] > 1
        if end == "dark" and not options:
            assert helm.light < 0.01
    assert helm.light == pytest.approx(
        options.get("highest_level", 100) / 100, abs=0.01
    )


async def test_an_unknown_level_is_asked_for(boat):
    helm = await boat.install("Helm", "hm_20t07")
    for sentence in ("dim the helm", "helm 10 percent brighter", "how bright is helm"):
        assert "Tell me a level" in await boat.say(sentence)
    assert not helm.writes
    await boat.say("dim the helm to 40")
    answer = await boat.say("how bright is the helm")
    assert answer == "Helm was last set to 40 percent brightness."


async def test_levels(boat, home):
    for sentence, level, answer in (
        ("dim the plotter by ten points", 0.4, "at 40 percent"),
        ("make the plotter 75% brighter", 0.7, "at 70 percent"),
        ("dim the plotter by 90", 0.01, "at 1 percent"),
        ("dim the plotter to 0.5 percent", 0.005, "at 0.5 percent"),
        ("turn the plotter backlight all the way up", 1, "at 100 percent"),
        ("set the plotter brightness to 150", 1, "from 0 to 100"),
        ("set the plotter brightness to -5", 1, "did not understand"),
        ("dim the plotter all the way", 0.001, "at 0.1 percent"),
        ("dim the plotter to zero", 0, "is off"),
        ("dim the plotter", 0, "is off"),
        ("plotter brighter", 0.05, "at 5 percent"),
        ("plotter light off", 0, "is off"),
        ("wake the plotter", 0.05, "Plotter is on."),
    ):
        assert answer in await boat.say(sentence), sentence
        assert boat.plotter.light == pytest.approx(level, abs=0.0005), sentence
    assert "auf 2,5 Prozent" in await boat.say("Plotter auf 2,5 Prozent", "de")
    assert boat.plotter["volume"] == 50


async def test_volume(boat):
    for sentence, volume in (
        ("plotter much louder", 65),
        ("turn the plotter volume down by twenty", 45),
        ("plotter volume all the way up", 100),
        ("the plotter is too loud", 95),
    ):
        assert await boat.say(sentence) == f"The volume of Plotter is {volume} percent."
        assert boat.plotter["volume"] == volume
    await boat.say("silence the plotter")
    assert (await boat.say("is the plotter muted")).endswith("Plotter is muted.")


async def test_it_goes_by_the_monitor_and_not_by_the_last_poll(boat):
    plotter = boat.plotter
    plotter["backlight_fine"], plotter["volume"], plotter["input"] = 0x333, 7, "P1"
    plotter["scaling_mode"] = "9"
    for sentence, answer in {
        "plotter darker": "Plotter is at 12 percent brightness.",
        "how loud is the plotter": "The volume of Plotter is 7 percent.",
        "what's on the plotter": "Plotter is showing Radar at 1920 by 1080.",
        "what is the scaling of the plotter": "Plotter is set to 4:3.",
        "which preset is the plotter on": "Plotter matches none of its presets.",
        "is night vision on on the plotter": "Night vision is off for Plotter.",
        "is the plotter dimming automatically": "Automatic dimming is off for Plotter.",
    }.items():
        assert await boat.say(sentence) == answer
    plotter.signal = False
    assert (
        await boat.say("¿tiene señal el plotter?", "es")
        == "No. Plotter no tiene señal."
    )


async def test_the_answer_is_in_the_speakers_language(boat):
    for sentence, language, answer in (
        ("Plotter auf Vollbild", "de-CH", "Plotter ist auf Vollbild gestellt."),
        ("plotter 16:9", "nl-BE", "Plotter staat op 16:9."),
        ("plotter volume 20", "fr-CA", "Le volume de Plotter est à 20 pour cent."),
        ("switch the plotter to VGA", "es", "Plotter está en VGA 1."),
        ("switch the plotter to HDMI 2", "it", "Plotter is set to HDMI 2."),
    ):
        assert await boat.say(sentence, language) == answer


async def test_it_says_what_the_monitor_lacks_or_refuses(boat, home):
    helm = await boat.install("Helm", "avp_1600")
    for sentence, answer in {
        "set the helm to full screen": "Helm does not have that feature.",
        "night vision on the helm": "Helm does not have that feature.",
        "switch the plotter to DVI": "Plotter has no input called DVI 1.",
        "switch the plotter to input HDMI 4": "Plotter has no input called hdmi 4.",
        "set the plotter to preset lunch": "Plotter has no preset called lunch.",
    }.items():
        assert not await boat.moves(sentence)
        assert boat.answer == answer
    assert not helm.writes
    boat.plotter.refuses |= {"backlight_fine", "mute", "power", "contrast"}
    assert "only some" in await boat.say("set the plotter to film night")
    for sentence in ("dim the plotter", "mute the plotter", "turn off the plotter"):
        assert await boat.say(sentence) == "Plotter did not take the command."


async def test_it_says_that_the_monitor_is_away(boat, home):
    await home.port.unplug()
    for _ in ("at once", "when that is known"):
        for sentence in ("plotter 30%", "plotter louder", "how loud is the plotter"):
            assert await boat.say(sentence) == "Plotter is not answering."
        await home.until(PLAYER, "unavailable", within=20)
    assert await boat.say("Plotter dunkler", "de") == "Plotter antwortet nicht."
    assert await boat.say("auto dimming on the plotter") == (
        "Automatic dimming is on for Plotter. Plotter is not answering."
    )


async def test_standby(boat):
    assert await boat.say("send the plotter to sleep") == "Plotter is off."
    for sentence in ("dim the plotter", "plotter louder", "is the plotter on HDMI 1"):
        assert not await boat.moves(sentence)
        assert boat.answer == "Plotter is off."
    assert (await boat.say("switch the plotter to VGA")).endswith("when it wakes.")
    assert await boat.say("take the plotter out of standby") == "Plotter is on."
    await asyncio.sleep(15)
    assert (boat.plotter["input"], round(boat.plotter.light, 2)) == ("A1", 0.5)


async def test_a_spoken_level_holds_against_automatic_dimming(boat, home):
    await boat.say("turn on automatic dimming for the plotter")
    await asyncio.sleep(60)
    await boat.say("dim the plotter")
    assert home.attribute(AUTOMATIC, "held")


async def test_it_works_with_the_entities_disabled(boat, home):
    for entity_id in (LIGHT, "select.plotter_scaling_mode", "select.plotter_preset"):
        boat.change(entity_id, disabled_by=RegistryEntryDisabler.USER)
    await home.restart()
    for sentence in ("dim the plotter", "plotter 4:3", "plotter to film night"):
        assert await boat.moves(sentence) == {"plotter"}


async def test_the_speaker_needs_the_permission(boat, hass, hass_read_only_user):
    user = hass_read_only_user
    for sentence in ("dim the plotter", "plotter 30%", "plotter to radar"):
        assert not await boat.moves(sentence, user=user.id)
        assert boat.answer == "You do not have the permission for Plotter."
    assert "50" in await boat.say("how bright is the plotter", user=user.id)
    user.mock_policy({"entities": {"entity_ids": {PLAYER: True}}})
    for sentence in ("dim the plotter", "how bright is the plotter"):
        assert "permission" in await boat.say(sentence, user=user.id)
    assert await boat.moves("plotter louder", user=user.id) == {"plotter"}
    assert hass.states.get(PLAYER).context.user_id == user.id


async def test_the_docs_sentences(boat):
    for row in table(page("voice"), "What to say"):
        assert await boat.say(row["Say"]) == row["Answer"]


SIMULATED = [
    "generic_classic",
    "hm_20t07",
    "avp_1600",
    "sp_1920_dual_hdmi",
    "marine_pc",
]
COMMANDS = (
    "helm 50%",
    "dim the helm",
    "helm backlight on",
    "helm volume 50",
    "helm louder",
    "unmute the helm",
    "helm to day",
    "helm full screen",
    "helm to VGA",
    "wake the helm",
    "how loud is the helm",
    "what is the helm showing",
    "night vision on the helm",
    "helm standby",
)
FAILURES = ("not answering", "did not take", "does not have", "has no ", "only some")


@pytest.mark.parametrize("model", SIMULATED)
@pytest.mark.sampled(1)
async def test_no_success_without_an_acknowledge(boat, home, model):
    """The mains are cut just before each sentence, so no poll has noticed."""
    helm = await boat.install("Helm", model)
    await home.act("save_preset", name="Day")
    for sentence in COMMANDS:
        answer = await boat.say(sentence)
        assert "Helm" in answer, sentence
        assert not any(text in answer for text in FAILURES[:2]), (sentence, answer)
        if "standby" in sentence or "night" in sentence:
            await boat.say(
                "wake the helm" if "standby" in sentence else "helm night vision off"
            )
        await asyncio.sleep(12)
        home.port.device = Silence()
        answer = await boat.say(sentence)
        assert any(text in answer for text in FAILURES), (sentence, answer)
        home.port.device = helm
        await asyncio.sleep(30)


async def test_why_it_is_dark_after_hours(hass, home, boat):
    await boat.install("Kiosk")
    opens = dt_util.now() + timedelta(hours=9)
    hass.states.async_set("schedule.museum", "off", {"next_event": opens})
    await home.choose("hours", open_entity="schedule.museum")
    await asyncio.sleep(10)
    reply = await boat.say("why is the kiosk dark")
    assert f"Reason: Closed. Ends: {opens:%H:%M}." in reply
