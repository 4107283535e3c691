"""A remark is never a command, and a request does no more than it says."""

import pytest

from tests.support.boat import PLAYER
from tests.support.bridge import Bridge
from tests.support.meanings import LANGUAGES, RIGHT, outcome, prepare, state, table


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.sampled(1)
async def test_only_a_request_changes_something(boat, language):
    rows = await boat.hass.async_add_executor_job(table, f"remarks/{language}.tsv")
    found = []
    for meaning, sentence, *first in rows:
        await prepare(boat, meaning, 30)
        more = {"room": "bridge"}
        if first:
            assert await boat.moves(first[0], language) == {"plotter"}
            more["conversation_id"] = boat.result.conversation_id
        result = await outcome(boat, meaning, sentence, language, level=30, **more)
        if result != RIGHT or (meaning == "nothing" and boat.moved):
            found.append(f"{result}: {meaning}: {sentence}: {boat.answer}")
    assert not found, "\n".join(found)


async def test_a_remark_is_answered_and_the_talk_goes_on(boat):
    boat.rename("Plotter", "Radar")  # As one of its inputs is called.
    for sentence in ("The radar's dark", "the radar got darker"):
        assert not await boat.moves(sentence)
        assert boat.answer == "Radar is at 50 percent brightness."
    assert not await boat.moves("the radar just muted")
    for sentence, answer in (
        ("dim the radar", "Radar is at 30 percent brightness."),
        ("wow, that's dark", "Radar is at 30 percent brightness."),
        ("a bit more", "Radar is at 22 percent brightness."),
        ("night vision on", "Night vision is on for Radar."),
        ("it's on", "Night vision is on for Radar."),
        ("turn it off", "Night vision is off for Radar."),
        ("plotter 2's bright", "Plotter 2 is at 100 percent brightness."),
        ("darker", "Plotter 2 is at 59 percent brightness."),
    ):
        await boat.reply(sentence)
        assert boat.answer == answer, sentence
    assert not await boat.moves("dim the screen")
    assert await boat.reply("oh, just the radar") == {"plotter"}


async def test_a_part_of_a_percent_is_no_part_of_the_whole(boat):
    for language, sentence, level in (
        ("en", "Set the plotter to half a percent", 0.5),
        ("en", "dim the plotter to half a percent", 0.5),
        ("en", "plotter brightness half percent", 0.5),
        ("en", "set the plotter brightness to a tenth of a percent", 0.1),
        ("en", "make the plotter half a percent brighter", 20.1),
        ("en", "set the plotter to .5 percent", 0.5),
        ("en", "set the plotter brightness to point five percent", 20),
        ("en", "set the plotter to one and a half percent", 20),
        ("en", "set the plotter to half of one percent", 20),
        ("en", "set the plotter to 1/2 percent", 20),
        ("en", "set the plotter brightness to ½%", 20),
        ("es", "pon el plotter al medio por ciento", 0.5),
        ("es", "pon el brillo del plotter al medio por ciento", 0.5),
        ("de", "stell den Plotter auf ein halbes Prozent", 20),
        ("de", "Plotter auf ein Zehntel Prozent", 0.1),
        ("fr", "mets le plotter à un demi pour cent", 20),
        ("fr", "mets le plotter à un dixième de pour cent", 0.1),
        ("nl", "zet de plotter op een half procent", 20),
        ("nl", "zet de plotter op half procent", 0.5),
    ):
        await boat.reset(20)
        await boat.moves(sentence, language, room="bridge")
        assert 100 * boat.plotter.light == pytest.approx(level, abs=0.15), sentence
        assert (boat.plotter["volume"], boat.calls) == (50, []), sentence


@pytest.mark.parametrize(
    ("language", "lower", "higher"),
    [
        ("en", "Decrease the plotter brightness to", "increase plotter brightness to"),
        ("en", "turn down the plotter volume to", "turn up the plotter volume to"),
        ("de", "verringere Plotter Helligkeit auf", "erhöhe Plotter Helligkeit auf"),
        ("de", "senke Plotter Lautstärke auf", "erhöhe Plotter Lautstärke auf"),
        ("es", "baja el brillo del plotter al", "sube el brillo del plotter al"),
        ("es", "baja el volumen del plotter al", "sube el volumen del plotter al"),
        ("fr", "baisse la luminosité du plotter à", "monte la luminosité du plotter à"),
        ("fr", "baisse le volume du plotter à", "monte le volume du plotter à"),
        ("nl", "verlaag plotter helderheid naar", "verhoog plotter helderheid naar"),
        ("nl", "verlaag plotter volume naar", "verhoog plotter volume naar"),
    ],
)
@pytest.mark.sampled(1)
async def test_a_level_the_other_way_is_not_set(boat, language, lower, higher):
    await boat.reset(20)
    for sentence in (f"{lower} 70", f"{lower} 70 %", f"{higher} 10", f"{higher} 10%"):
        assert not await boat.moves(sentence, language), sentence
    for words, level in ((lower, 10), (higher, 70)):
        await boat.moves(f"{words} {level}", language)
        assert level in (round(100 * state(boat)["light"]), state(boat)["volume"])


async def test_is_it_on_gets_a_yes_or_a_no(boat, home):
    questions = {
        "en": ("Is the plotter on?", "is the plotter in standby", "Yes.", "No."),
        "de": ("Ist der Plotter an?", "ist der Plotter ausgeschaltet", "Ja.", "Nein."),
        "es": ("¿Está encendido el plotter?", "está apagado el plotter", "Sí.", "No."),
        "fr": ("Le plotter est-il allumé ?", "est-ce que le plotter est éteint"),
        "nl": ("Staat de plotter aan?", "staat de plotter uit", "Ja.", "Nee."),
    }
    questions["fr"] += ("Oui.", "Non.")
    for awake in (True, False):
        for language, (on, off, yes, no) in questions.items():
            for question, is_so in ((on, awake), (off, not awake)):
                assert not await boat.moves(question, language)
                assert boat.answer.startswith(f"{yes if is_so else no} Plotter ")
        await home.call("media_player.turn_off", PLAYER)
        await boat.rest()


async def test_a_group_with_the_name_of_its_area(boat, home):
    group = Bridge(home)
    await group.form("Bridge", *boat.devices.values())
    group.devices["bridge"] = home.device.id
    group.move_to("Bridge")
    await group.rest(6)
    for language, sentence, level in (
        ("en", "Dim the bridge to ten percent", 10),
        ("en", "set the bridge to 20 percent", 20),
        ("en", "set the bridge brightness to 30", 30),
        ("de", "dimm die Bridge auf zehn Prozent", 10),
        ("de", "Bridge auf 20 Prozent", 20),
        ("es", "pon el brillo del Bridge al 30 %", 30),
        ("fr", "règle la luminosité du Bridge à 40 %", 40),
        ("nl", "dim de Bridge naar 10 procent", 10),
    ):
        assert await boat.moves(sentence, language) == {"plotter", "second"}, sentence
        assert 100 * boat.plotter.light == pytest.approx(level, abs=0.3), boat.answer
    for language, sentence in (
        ("en", "set the bridge lights to ten percent"),
        ("en", "turn off the bridge lights"),
        ("en", "turn on the lights on the bridge"),
        ("en", "set the brightness in the bridge to 80"),
        ("de", "Licht in der Bridge auf 80 Prozent"),
        ("de", "stell die Helligkeit in der Bridge auf 80 Prozent"),
        ("de", "schalte die Lichter in der Bridge aus"),
        ("es", "apaga las luces del Bridge"),
        ("es", "apaga la luz del Bridge"),
        ("fr", "éteins les lumières du Bridge"),
        ("fr", "éteins la lumière du Bridge"),
        ("nl", "zet de Bridge lampen uit"),
        ("nl", "doe het licht in de Bridge uit"),
    ):
        assert await boat.moves(sentence, language) == {"lamp"}, sentence
    assert await boat.moves("dim the bridge lights to ten percent") <= {"lamp"}
    assert await boat.moves("mute the bridge") == {"plotter", "second"}
