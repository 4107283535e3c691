"""Everyday sentences in five languages, each checked at the monitor."""

import pytest

from tests.support.meanings import LANGUAGES, RIGHT, outcome, prepare, table


async def failures(boat, rows, language, **more):
    """Return the rows that end otherwise than their third cell says, or not right."""
    found = []
    for meaning, sentence, *allowed in rows:
        await prepare(boat, meaning, more.get("level", 50))
        result = await outcome(boat, meaning, sentence, language, **more)
        if [result] != (allowed or [RIGHT]):
            found.append(f"{result}: {meaning}: {sentence}: {boat.answer}")
    return "\n".join(found)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.sampled(1)
async def test_each_does_what_it_says_and_nothing_else(boat, home, language):
    home.expected_warnings.append("Intent handling error")  # The TV cannot pause.
    await home.choose("backlight", room_light=language in ("de", "es"))
    rows = await boat.hass.async_add_executor_job(table, f"{language}.tsv")
    assert not (found := await failures(boat, rows, language)), found


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.sampled(1)
async def test_ratios_reasons_times_and_questions_at_night(boat, language):
    rows = await boat.hass.async_add_executor_job(table, f"night/{language}.tsv")
    found = await failures(boat, rows, language, level=20, room="bridge")
    assert not found, found


async def test_words_that_change_what_a_sentence_asks(boat, home):
    for language, sentence, meaning in (
        ("en", "stop brightening the screen", "nothing"),
        ("en", "screen too bright?", "nothing"),
        ("en", "the screen's muted", "nothing"),
        ("en", "shut the plotter up", "nothing"),
        ("en", "switch the plotter to HDMI to", "nothing"),
        ("en", "could you dim the screen?", "darker"),
        ("en", "cut the plotter volume a bit", "quieter"),
        ("en", "turn the plotter lights down", "darker"),
        ("en", "make the screen not so bright", "darker"),
        ("en", "take 10 percent off the screen brightness", "level=45"),
        ("en", "dim the screen from 50 to 30", "level=30"),
        ("en", "switch the screen from HDMI 1 to H D M I 2", "input=hdmi_2"),
        ("de", "zeigt der Plotter das Radar", "nothing"),
        ("de", "heb die Lautstärke am Plotter an", "louder"),
        ("de", "Plotterhelligkeit zu hoch", "darker"),
        ("de", "stell die Bildschirmhelligkeit auf 30 Prozent", "level=30"),
        ("de", "dimm den Plotter hoch", "brighter"),
        ("de", "dunkle den Plotter ab", "darker"),
        ("fr", "l'écran s'éteint", "nothing"),
        ("fr", "assombris l'écran s'il te plaît", "darker"),
        ("fr", "atténue le son du plotter", "quieter"),
        ("es", "atenúa la pantalla a las 8", "nothing"),
        ("es", "¿está muy brillante la pantalla?", "nothing"),
        ("es", "apaga un poco la pantalla", "nothing"),
        ("es", "quítale volumen al plotter", "quieter"),
        ("nl", "stop met dimmen van het scherm", "nothing"),
        ("nl", "haal de plotter van mute", "unmute"),
        ("nl", "geen nachtzicht meer op het scherm", "night_off"),
        ("nl", "zet het scherm op de eerste HDMI", "input=hdmi_1"),
    ):
        await prepare(boat, meaning)
        result = await outcome(boat, meaning, sentence, language, room="bridge")
        assert result == RIGHT, (sentence, boat.answer)
