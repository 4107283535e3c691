"""Everyday sentences in five languages, each checked at the monitor."""

from pathlib import Path

import pytest

from tests.support.boat import AUTOMATIC, LIGHT, PLAYER

SENTENCES = sorted(Path(__file__).parents[1].glob("sentences/*.tsv"))
INPUTS = {"hdmi_1": "H1", "hdmi_2": "H2", "vga_1": "A1", "radar": "P1"}
SCALING = {"1_1": "0", "fill_screen": "1", "fill_aspect": "2", "4_3": "9", "16_9": "A"}
HALF = pytest.approx(0.5, abs=0.003)
# What is done first, so that the sentence has something to change.
BEFORE = {
    "unmute": ("media_player.volume_mute", PLAYER, {"is_volume_muted": True}),
    "wake": ("media_player.turn_off", PLAYER, {}),
    "backlight_on": ("light.turn_off", LIGHT, {}),
    "night_off": ("light.turn_on", LIGHT, {"effect": "night_vision"}),
    "auto_off": ("switch.turn_on", AUTOMATIC, {}),
}
UNDO = {
    "mute": ("media_player.volume_mute", PLAYER, {"is_volume_muted": False}),
    "night_on": ("light.turn_on", LIGHT, {"effect": "off"}),
    "auto_on": ("switch.turn_off", AUTOMATIC, {}),
    "preset": ("number.set_value", "number.plotter_contrast", {"value": 50}),
}


def state(boat):
    plotter = boat.plotter
    return {
        "light": round(plotter.light, 3),
        "sound": plotter.audio_on,
        "red": boat.home.attribute(LIGHT, "effect") == "night_vision",
        "automatic": boat.home.state(AUTOMATIC),
        **{
            key: plotter[key]
            for key in ("volume", "power", "input", "scaling_mode", "contrast")
        },
    }


def expected(meaning, after):
    """Return all that should have changed."""
    kind, _, value = meaning.partition("=")
    number = int(value) if value.isdigit() else 1
    light, volume = after["light"], after["volume"]
    return {
        "darker": {"light": 0 < light < 0.45 and light},
        "brighter": {"light": light > 0.55 and light},
        "level": {"light": pytest.approx(number / 100, abs=0.0095)},
        "louder": {"volume": volume > 50 and volume},
        "quieter": {"volume": 0 < volume < 50 and volume},
        "volume": {"volume": number},
        "mute": {"sound": False},
        "unmute": {"sound": True},
        "input": {"input": INPUTS.get(value)},
        "scaling": {"scaling_mode": SCALING.get(value)},
        "wake": {"power": "1", "light": HALF, "sound": True},
        "sleep": {"power": "0", "light": 0, "sound": False},
        "backlight_on": {"light": HALF},
        "backlight_off": {"light": 0},
        "preset": {"contrast": 20},
        "night_on": {"red": True},
        "night_off": {"red": False},
        "auto_on": {"automatic": "on", "light": light},
        "auto_off": {"automatic": "off", "light": light},
    }.get(kind, {})


async def do(home, step):
    if step:
        await home.call(step[0], step[1], **step[2])


@pytest.mark.parametrize("path", SENTENCES, ids=lambda path: path.stem)
async def test_each_does_what_it_says_and_nothing_else(boat, home, path):
    home.expected_warnings.append("Intent handling error")  # The TV cannot pause.
    await home.choose("backlight", room_light=path.stem in ("de", "es"))
    lines = (await boat.hass.async_add_executor_job(path.read_text)).splitlines()
    for meaning, sentence in (line.split("\t") for line in lines[1:]):
        await boat.reset()
        await do(home, BEFORE.get(meaning))
        if meaning.startswith(("input", "scaling")):
            boat.plotter["input" if "input" in meaning else "scaling_mode"] = (
                "H2"
                if meaning == "input=hdmi_1"
                else "H1"
                if "input" in meaning
                else "B"
            )
        before = state(boat)
        moved = await boat.moves(sentence, path.stem)
        after = state(boat)
        assert after == before | expected(meaning, after), (sentence, boat.answer)
        if meaning == "other":
            assert moved <= {"lamp", "tv"}, sentence
            assert "Plotter" not in boat.answer, sentence
        else:
            assert moved <= {"plotter"}, sentence
            assert "Plotter" in boat.answer, sentence
        if meaning in ("ask_brightness", "ask_volume"):
            assert " 50 " in boat.answer, sentence
        elif meaning in ("ask_input", "ask_signal"):
            assert "1920" in boat.answer, sentence
        await do(home, UNDO.get(meaning))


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
        ("en", "take 10 percent off the screen brightness", "level=40"),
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
        await boat.reset()
        await do(home, BEFORE.get(meaning))
        before = state(boat)
        assert await boat.moves(sentence, language, room="bridge") <= {"plotter"}
        after = state(boat)
        assert after == before | expected(meaning, after), (sentence, boat.answer)
