"""What a labelled sentence should do to the Plotter, and what came of saying it."""

import asyncio

import pytest

from custom_components.digital_view import localize
from tests.support.boat import AUTOMATIC, LIGHT, PLAYER
from tests.support.docs import ROOT

LANGUAGES = sorted(localize.LANGUAGES, key="en".__ne__)  # The quick run has the first.
RIGHT, REFUSED, WRONG = "right", "refused", "wrong"
INPUTS = {"hdmi_1": "H1", "hdmi_2": "H2", "vga_1": "A1", "radar": "P1", "second": "E1"}
SCALING = {"1_1": "0", "fill_screen": "1", "fill_aspect": "2", "4_3": "9", "16_9": "A"}
# What is done first, so that the sentence has something to change.
_BEFORE = {
    "unmute": ("media_player.volume_mute", PLAYER, {"is_volume_muted": True}),
    "wake": ("media_player.turn_off", PLAYER, {}),
    "backlight_on": ("light.turn_off", LIGHT, {}),
    "night_off": ("light.turn_on", LIGHT, {"effect": "night_vision"}),
    "auto_off": ("switch.turn_on", AUTOMATIC, {}),
}
# By what is not as it should be, what mends that.
_MENDS = {
    ("power", "0"): ("media_player.turn_on", PLAYER, {}),
    ("sound", False): ("media_player.volume_mute", PLAYER, {"is_volume_muted": False}),
    ("red", True): ("light.turn_on", LIGHT, {"effect": "off"}),
    ("automatic", "on"): ("switch.turn_off", AUTOMATIC, {}),
    ("contrast", 20): ("number.set_value", "number.plotter_contrast", {"value": 50}),
}
# What the answer to a question must have in it.
_TOLD = {"ask_volume": " 50 ", "ask_input": "1920", "ask_signal": "1920"}


def table(name):
    """Return the rows of a file in tests/sentences, or of one at a full path."""
    lines = (ROOT / "tests/sentences" / name).read_text().splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


def state(boat):
    plotter = boat.plotter
    return {
        "light": round(plotter.light, 3),
        "power": plotter["power"],
        "sound": plotter.audio_on,
        "red": boat.home.attribute(LIGHT, "effect") == "night_vision",
        "automatic": boat.home.state(AUTOMATIC),
        **{k: plotter[k] for k in ("volume", "input", "scaling_mode", "contrast")},
    }


def expected(meaning, before, after, level):
    """Return all that should have changed."""
    kind, _, value = meaning.partition("=")
    number = int(value) if value.isdigit() else 1
    light, volume = after["light"], after["volume"]
    lit = pytest.approx(level / 100, abs=0.003)
    return {
        "darker": {"light": 0 < light < 0.9 * before["light"] and light},
        "brighter": {"light": light > 1.1 * before["light"] and light},
        "level": {"light": pytest.approx(number / 100, abs=0.0095)},
        "louder": {"volume": volume > before["volume"] and volume},
        "quieter": {"volume": 0 < volume < before["volume"] and volume},
        "volume": {"volume": number},
        "mute": {"sound": False},
        "unmute": {"sound": True},
        "input": {"input": INPUTS.get(value)},
        "scaling": {"scaling_mode": SCALING.get(value)},
        "wake": {"power": "1", "light": lit, "sound": True},
        "sleep": {"power": "0", "light": 0, "sound": False},
        "backlight_on": {"light": lit},
        "backlight_off": {"light": 0},
        "preset": {"contrast": 20},
        "night_on": {"red": True},
        "night_off": {"red": False},
        "auto_on": {"automatic": "on", "light": light},
        "auto_off": {"automatic": "off", "light": light},
    }.get(kind, {})


async def prepare(boat, meaning="", level=50):
    """Undo what the last sentence has done, and give the next something to change."""
    for mend in _MENDS:
        if mend in state(boat).items():
            await _do(boat, _MENDS[mend])
    await boat.reset(level)
    await _do(boat, _BEFORE.get(meaning))
    wanted = INPUTS.get(meaning.removeprefix("input="))
    boat.plotter["input"] = "H2" if wanted == "H1" else "H1"
    boat.plotter["scaling_mode"] = "B" if "scaling" in meaning else "1"


async def _do(boat, step):
    if step:
        await boat.home.call(step[0], step[1], **step[2])


async def outcome(boat, meaning, sentence, language="en", *, level=50, **more):
    """Say a sentence. It is refused if it should do something, and nothing changes."""
    name, before = boat.name, state(boat)
    moved = await boat.moves(sentence, language, **more)
    if meaning == "other":
        return RIGHT if moved <= {"lamp", "tv"} and name not in boat.answer else WRONG
    if not moved and state(boat) == before:
        await asyncio.sleep(1)  # Nor may anything come late.
    after = state(boat)
    if before["automatic"] == "on":
        after["light"] = before["light"]  # That moves it by itself.
    if not boat.moved <= {"plotter"}:
        return WRONG
    if after != before | expected(meaning, before, after, level):
        return REFUSED if after == before else WRONG
    told = {**_TOLD, "ask_brightness": f" {level} ", "why": f" {level} "}
    if meaning in ("later", "ambiguous"):
        said = boat.said_as(
            "later" if meaning == "later" else "input_or_level", language
        )
    else:
        said = meaning in ("nothing", "question") or name in boat.answer
    return RIGHT if said and told.get(meaning, "") in boat.answer else REFUSED
