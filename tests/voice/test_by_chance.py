"""Whole kinds of sentence, made from parts or drawn from Assist's templates."""

from itertools import product
import random
import re

import pytest

from custom_components.digital_view.localize import LANGUAGES
from custom_components.digital_view.voice.language import load_language
from custom_components.digital_view.voice.reading.sentence import Sentence
from tests.support.meanings import prepare, state
from tests.support.templates import Templates

COMMANDS = (
    "turn off the plotter",
    "mute the plotter",
    "turn the plotter down",
    "set the plotter to 30",
    "dim the plotter",
    "turn off the screen",
)
# Assist's loose matcher passes over many of these.
NOT_NOW = (
    *("{} at dinnertime", "{} by ten pm", "{} around nine", "{} over lunch"),
    *("{} next week", "{} eventually", "{} for an hour", "{} for five", "{} in 5"),
    *("{} daily", "{} every night", "{} at ten thirty", "{} unless it rains"),
    *("{} if idle", "{} by morning", "{} from 9", "{} till 5", "{} or not", "{} fan"),
    *("did you {}", "should I {}", "why did you {}", "how do I {}", "is it ok to {}"),
    *("don't {}", "never {}", "remind me to {}", "I didn't {}", "I will {}"),
    *("maybe {}", "schedule {}", "{}, no wait", "{}?"),
)


async def test_what_is_not_a_command_for_now_changes_nothing(boat):
    before = state(boat)
    for command, frame in product(COMMANDS, NOT_NOW):
        sentence = frame.format(command)
        assert not await boat.moves(sentence, room="bridge"), sentence
    assert state(boat) == before


@pytest.mark.soak
async def test_assists_sentences_for_other_things_are_not_claimed(boat, hass):
    def draw(language):
        return list(Templates(language).draw_all(("Lamp", "TV", "Cabin"), random))

    count = 0
    for spoken in LANGUAGES:
        for text in await hass.async_add_executor_job(draw, spoken):
            if re.search("(?i)sch[ie]rm", text):
                continue  # That is an awning to Assist, and a screen to us.
            heard, count = Sentence(hass, text), count + 1
            for language in map(load_language, LANGUAGES):
                assert heard.as_everyday(language) is None, text
    assert count > 1000


REPORTS = (
    *("the plotter's off", "the plotter's on", "the screen's muted", "it's off"),
    *("the plotter turned off", "the plotter shut down", "the plotter volume went up"),
    *("the plotter's at 20 percent", "the plotter's volume is down", "it's louder"),
    *("the plotter is on mute", "the plotter backlight's off", "the sound's off"),
    *("the plotter stopped", "the screen increased", "the plotter deactivates"),
)
OF_REPORTS = (
    *("{}", "looks like {}", "I guess {}", "funny, {}", "{} apparently", "{} again"),
    *("good thing {}", "{} for some reason", "I noticed that {}", "my son says {}"),
    *("oh dear {} somehow", "{}, isn't it", "honestly I reckon maybe {} already"),
)


@pytest.mark.parametrize("follows", [False, True])
async def test_assist_takes_no_remark_for_a_command_either(boat, follows):
    found = []
    for report, frame in product(REPORTS, OF_REPORTS):
        await boat.say("plotter to 50 percent" if follows else "what time is it")
        if await boat.reply(sentence := frame.format(report), room="bridge"):
            found.append(f"{sentence}: {boat.answer}")
            await prepare(boat)
    assert not found, "\n".join(found)
