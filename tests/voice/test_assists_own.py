"""Assist's own templates, said with a monitor's name. DRAWS=20 draws more of each."""

import os
import random

from home_assistant_intents import get_intents, get_languages
import pytest

from custom_components.digital_view.voice.language import load_language
from tests.support.boat import PLAYER
from tests.support.templates import Templates

DRAWS = int(os.environ.get("DRAWS", "1"))
EVERYDAY = ["de", "en", "es", "fr", "nl"]
LANGUAGES = [
    one for one in get_languages() if "HassLightSet" in get_intents(one)["intents"]
]
# A home for each language would take most of the time.
GROUPS = [LANGUAGES[start::6] for start in range(6)]


def fits_both(templates, text, name):
    """Such a sentence is for the backlight, with a space before "percent" or not."""
    spellings = {text, text.replace("procent", " procent"), text.replace(" %", "%")}
    return any("HassLightSet" in templates.fits(s, name, "light") for s in spellings)


async def drawn(boat, language, intent, slots, domain, name="Plotter"):
    def draw():
        templates = Templates(language)
        return [
            (text, values)
            for _ in range(DRAWS)
            for text, values in templates.draw(intent, slots, domain, name, random)
            if domain == "light" or not fits_both(templates, text, name)
        ]

    return await boat.hass.async_add_executor_job(draw)


async def from_either_end(boat, text, language, prepare):
    """Say it. "Decrease it to 70" is followed only from above, so start there too."""
    moved = await boat.moves(text, language)
    answers = load_language(language).answers if language in EVERYDAY else {}
    for key, start in (("already_below", 100), ("already_above", 1)):
        if answers and boat.answer.endswith(answers[key].partition("}")[2]):
            assert not moved, text
            await boat.say(prepare.format(start))
            return await boat.moves(text, language)
    return moved


async def sets_the_backlight(boat, languages, monitor, name):
    count, slots = 0, {"name", "brightness"}
    for language in languages:
        for text, values in await drawn(
            boat, language, "HassLightSet", slots, "light", name
        ):
            if name == "Plotter" and values["brightness"] == 2:
                continue  # That can be the other monitor's name.
            count += 1
            prepare = f"set {name} to {{}} percent brightness"
            moved = await from_either_end(boat, text, language, prepare)
            if not moved and boat.answer.endswith("?"):
                assert values["brightness"] < 10, text  # It may be an input's number.
                continue
            assert moved <= {"plotter" if monitor is boat.plotter else "second"}, text
            wanted = pytest.approx(values["brightness"] / 100, abs=0.003)
            assert monitor.light == wanted, (language, text, boat.answer)
            assert {write.name for write in monitor.writes} <= {"backlight_fine"}
            assert "{" not in boat.answer
    assert count >= len(languages)
    print(f"{count} sentences in {len(languages)} languages")


@pytest.mark.parametrize("languages", GROUPS, ids=",".join)
@pytest.mark.sampled(1)
async def test_each_brightness_template_sets_the_backlight(boat, languages):
    await sets_the_backlight(boat, languages, boat.plotter, "Plotter")


@pytest.mark.soak
async def test_a_name_that_ends_in_a_number_keeps_it(boat):
    await sets_the_backlight(boat, [*EVERYDAY, "it"], boat.second, "Plotter 2")


@pytest.mark.parametrize("language", [*EVERYDAY, "it", "pt", "sv", "pl", "zh-CN"])
@pytest.mark.soak
async def test_volume_mute_on_and_off_keep_working(boat, home, language):
    plotter, count = boat.plotter, 0
    boat.rename("Plotter 2", "Chart plotter")  # Assist finds it in "Plotter 25".

    async def each(intent, *slots):
        nonlocal count
        found = await drawn(boat, language, intent, {"name", *slots}, "media_player")
        count += len(found)
        return found

    for text, values in await each("HassSetVolume", "volume_level"):
        moved = await from_either_end(boat, text, language, "plotter volume {}")
        assert moved <= {"plotter"}
        assert plotter["volume"] == values["volume_level"], (text, boat.answer)
    for slots in ((), ("volume_step",)):
        for text, values in await each("HassSetVolumeRelative", *slots):
            await boat.reset()
            assert await boat.moves(text, language) == {"plotter"}, text
            step, volume = values["volume_step"], plotter["volume"]
            assert volume != 50, (text, boat.answer)
            if "Plotter" in boat.answer:  # Assist's own steps go wrong now and then.
                step = {"up": 5, "down": -5}.get(step, step)
                assert volume == min(max(50 + step, 0), 100), (text, boat.answer)
    for intent, mute in (
        ("HassMediaPlayerMute", True),
        ("HassMediaPlayerUnmute", False),
    ):
        for text, _ in await each(intent):
            await home.call(
                "media_player.volume_mute", PLAYER, is_volume_muted=not mute
            )
            assert await boat.moves(text, language) == {"plotter"}, text
            assert plotter.audio_on != mute, (text, boat.answer)
    assert plotter.light == pytest.approx(0.5, abs=0.003)
    for intent, before, power in (
        ("HassTurnOff", "on", "0"),
        ("HassTurnOn", "off", "1"),
    ):
        for text, _ in await each(intent):
            await home.call(f"media_player.turn_{before}", PLAYER)
            assert await boat.moves(text, language) == {"plotter"}, text
            assert plotter["power"] == power, (text, boat.answer)
    assert count


async def test_answers_in_a_language_that_is_not_ours(boat, home):
    sentence = "imposta la luminosità del plotter al 30%"
    assert (
        await boat.say(sentence, "it") == "Ho impostato la luminosità di Plotter al 30"
    )
    boat.plotter.refuses.add("backlight_fine")
    errors = get_intents("it")["responses"]["errors"]
    assert await boat.say(sentence.replace("3", "4"), "it") == errors["handle_error"]
    await home.port.unplug()
    await home.until(PLAYER, "unavailable", within=20)
    assert await boat.say(sentence, "it") == "Plotter non risponde."
