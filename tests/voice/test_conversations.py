"""Follow-ups, replies to our questions, and sentences that name no monitor."""

import pytest

from tests.support.meanings import LANGUAGES, RIGHT, outcome, prepare, table


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.sampled(1)
async def test_follow_ups_and_sentences_without_a_name(boat, language):
    boat.rename("Plotter 2", "Kiosk")
    rows, found = await boat.hass.async_add_executor_job(table, "talks.tsv"), []
    for first, sentence, meaning, *allowed in (r[1:] for r in rows if r[0] == language):
        await prepare(boat, "" if first else meaning, 20)
        more = {"room": "bridge"}
        if first:
            await boat.moves(first, language)
            more = {"conversation_id": boat.result.conversation_id}
        if meaning == "same_on_kiosk":
            said = boat.answer.replace("Plotter", "Kiosk").split()[:2]
            moved = await boat.moves(sentence, language, **more)
            result = (
                RIGHT
                if (moved, boat.answer.split()[:2]) == ({"second"}, said)
                else moved
            )
            await boat.say("night vision off on the kiosk")
        else:
            result = await outcome(boat, meaning, sentence, language, level=20, **more)
        if [result] != (allowed or [RIGHT]):
            found.append(f"{result}: {meaning}: {first} {sentence}: {boat.answer}")
    assert not found, "\n".join(found)


async def test_a_follow_up_goes_on_with_the_last_topic(boat):
    await boat.say("dim the plotter")
    for sentence, answer in (
        ("a bit more", "Plotter is at 22 percent brightness."),
        ("again", "Plotter is at 16 percent brightness."),
        ("too dark", "Plotter is at 28 percent brightness."),
        ("and plotter 2", "Plotter 2 is as bright as it goes."),
        ("what about the plotter?", "Plotter is at 47 percent brightness."),
        ("and plotter 2?", "Plotter 2 is at 100 percent brightness."),
        ("night vision on the plotter", "Night vision is on for Plotter."),
        ("turn it off", "Night vision is off for Plotter."),
        ("switch it to radar", "Plotter is set to Radar."),
        ("turn it off at nine", "I cannot do that later"),
        ("turn it off", "Plotter is off."),
        ("is it on?", "No. Plotter is off."),
    ):
        await boat.reply(sentence)
        assert boat.answer.startswith(answer), sentence


async def test_a_reply_settles_only_what_was_asked(boat):
    await boat.say("switch the plotter to 2")
    assert await boat.reply("percent") == {"plotter"}
    assert boat.answer == "Plotter is at 2 percent brightness."
    await boat.say("switch the plotter to 2")
    assert not await boat.reply("power")
    await boat.say("dim the plotter")
    assert not await boat.reply("resume it")
    assert not await boat.moves("input", room="bridge")


async def test_a_follow_up_for_something_else_is_left_alone(boat):
    for sentence, moved in (
        ("turn off the lights", {"lamp"}),
        ("turn off the lamp", {"lamp"}),
        ("a bit less", set()),
        ("what time is it", set()),
        ("stop", set()),
    ):
        await boat.say("dim the plotter", room="bridge")
        assert await boat.reply(sentence, room="bridge") == moved, sentence
    await boat.say("dim the plotter")
    await boat.reply("turn on the lamp")
    assert await boat.reply("turn it off") == {"lamp"}
    await boat.say("dim the plotter")
    assert not await boat.moves("a bit more")  # In another conversation.
    await boat.say("is the plotter on")
    assert await boat.reply("dim it") == {"plotter"}


async def test_no_name_is_needed_only_for_what_a_monitor_alone_has(boat, hass):
    assert not await boat.moves("turn on night vision")
    assert await boat.reply("plotter 2") == {"second"}
    for sentence in ("dim", "turn on the red light", "switch to manual", "full"):
        assert await boat.moves(sentence, room="bridge") <= {"lamp"}, sentence
    boat.change("light.lamp", name="Night mode")
    assert await boat.moves("turn on night mode", room="bridge") == {"lamp"}
    boat.expose("media_player.plotter_2", False)
    assert await boat.moves("switch the input to HDMI 2") == {"plotter"}
    boat.change("media_player.tv", area_id="galley")
    assert not await boat.moves("switch the input to HDMI 1", room="galley")
