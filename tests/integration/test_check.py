"""The guided check under the cogwheel, and the planner's trace."""

import asyncio
import json

import pytest

from custom_components.digital_view.diagnostics import (
    async_get_config_entry_diagnostics,
)
from custom_components.digital_view.digitalview.bundle import words
from custom_components.digital_view.digitalview.check import QUESTIONS, Question, Reply
from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from tests.support.boards import newer_board
from tests.support.bridge import Bridge, at
from tests.support.check import Owner, shown
from tests.support.days import SENSOR
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    CONTRAST,
    INPUT,
    LOWEST,
    REASON,
    TEMPERATURE,
    notes,
)
from tests.support.trace import replayed

SP = "sp_1920_dual_hdmi"


async def walk(home, owner, steps=None, *, until="checked", form=None):
    """Answer each form, and return the first of some step or with an error."""
    flows = home.hass.config_entries.options
    form = form or await home.options_form("check")
    typed = {"steps": steps} if steps else {}
    while True:
        form = await flows.async_configure(form["flow_id"], typed)
        if form.get("step_id", until) == until or form["errors"]:
            await home.settle()
            return form
        subject = form["description_placeholders"]["subject"]
        question = Question(form["step_id"].removeprefix("check_"), subject)
        answer, name = await owner(question)
        typed = {"answer": answer} | ({"name": name} if name else {})


def test_each_question_has_words():
    assert {f"check_{key}" for key in QUESTIONS} <= words()["options"]["step"].keys()


async def test_it_ends_with_a_monitor_that_is_set_up_right(home):
    monitor = await home.install(newer_board())
    assert home.device.model.endswith("(a guess)")
    before = shown(monitor)
    said = {"HDMI 1": Reply("keep", " Radar "), "DisplayPort 1": "hide"}
    said |= {"6500 K": Reply("keep", "sRGB"), "sound": "no", "standby": "skip"}
    form = await walk(home, Owner(monitor, **said))
    cells = form["description_placeholders"]
    assert [cells[step].split("|") for step in ("lowest", "sound", "standby")] == [
        ["\u2713 5% ", "  ", " "],
        [" ", " \u2717 ", " "],
        [" ", "  ", " \u2013"],
    ]
    assert notes(form).keys() == {"forgets"}
    await asyncio.sleep(20)
    assert (shown(monitor), float(home.state(LOWEST))) == (before, 5)
    assert "Radar" in home.attribute(INPUT, "options")
    assert "displayport_1" in home.options["hidden_inputs"]
    assert "sRGB" in home.attribute(TEMPERATURE, "options")
    await home.restart()
    assert home.device.model.endswith("(checked)")
    assert "guess" not in home.device.model


async def test_a_name_that_is_taken_is_asked_for_again(home):
    monitor = await home.install(Monitor(SP))
    form = await walk(home, Owner(monitor, input=Reply("keep", "PC")), ["input"])
    assert (form["step_id"], form["errors"]) == ("check_input", {"name": "name_taken"})


@pytest.mark.parametrize("ending", ["closed", "left open", "crash"])
@pytest.mark.parametrize("step", ["dims", "red", "sound"])
@pytest.mark.sampled(3)
async def test_a_trial_is_undone(hass, home, step, ending):
    monitor = await home.install(Monitor(SP))
    before = shown(monitor)
    form = await walk(home, None, [step], until=f"check_{step}")
    assert shown(monitor) != before
    flows = hass.config_entries.options
    if ending == "closed":
        flows.async_abort(form["flow_id"])
    elif ending == "crash":
        await home.crash()
    await asyncio.sleep(610 if ending == "left open" else 20)
    assert shown(monitor) == before
    if ending != "closed":
        end = await flows.async_configure(form["flow_id"], {"answer": "skip"})
        assert end["reason"] == (
            "check_away" if ending == "crash" else "check_unanswered"
        )


async def test_one_check_at_a_time(home):
    await home.install(Monitor(SP))
    await walk(home, None, ["red"], until="check_red")
    assert (await walk(home, None, ["sound"]))["reason"] == "being_checked"


async def test_it_starts_no_hold_and_moves_no_group(home):
    bridge = await Bridge(home).build()
    await bridge.night()
    reasons, home.entry = bridge.reasons, bridge.entries["plotter"]
    await walk(home, Owner(bridge["plotter"], readable="yes"))
    await asyncio.sleep(60)
    assert (bridge.lights, bridge.reasons) == (at(15), reasons)
    assert bridge.writes[1:] == [0, 0]


@pytest.mark.parametrize(("forgets", "level"), [(True, "15"), (False, "100")])
async def test_a_jump_on_a_board_that_keeps_its_level_is_a_persons(
    hass, home, forgets, level
):
    hass.states.async_set(SENSOR, "1")
    monitor = await home.install(Monitor(SP), options={"illuminance_sensor": SENSOR})
    await home.set(AUTOMATIC, "on")
    await walk(home, Owner(monitor, forgets=forgets), ["mains"])
    await home.restart()
    await asyncio.sleep(200)
    monitor["backlight"] = 100
    await asyncio.sleep(30)
    assert home.state(BACKLIGHT) == level


async def test_it_is_offered_at_the_end_of_set_up(hass, home):
    monitor = Monitor("avp_1600", quirks=Quirks(backlight_top=0x50))
    form = await home.enter_port((await home.serve(monitor)).url)
    end = await home.submit(form, {"check": True})
    kind, flow_id = end["next_flow"]
    first = await hass.config_entries.options.async_configure(flow_id)
    assert (kind, first["step_id"]) == ("options_flow", "check")
    first = await hass.config_entries.options.async_init(end["result"].entry_id)
    assert len(hass.config_entries.options.async_progress()) == 1
    table = await walk(home, Owner(monitor), ["range"], form=first)
    assert "-50" in table["description_placeholders"]["range"]


async def test_a_night_in_the_diagnostics_can_be_replayed(hass, home):
    hass.states.async_set(SENSOR, "1")
    options = {"illuminance_sensor": SENSOR, "input_names": {"hdmi_2": "Radar"}}
    monitor = await home.install(Monitor("cpx2_173"), options=options)
    await home.set(AUTOMATIC, "on")
    for level in range(110):
        await home.set(BACKLIGHT, 1 + level % 50)
        await home.set(CONTRAST, level % 40)
    await home.call(
        "digital_view.save_preset", "select.chart_display_preset", name="Secret"
    )
    await home.act("show_temporarily", message="Secret", duration=30)
    monitor.restore_mains(forget=True)
    await asyncio.sleep(10)
    told = await async_get_config_entry_diagnostics(hass, home.entry)
    text = json.dumps(told["monitors"]["first"]["planner"], allow_nan=False)
    assert not [word for word in ("secret", "radar", "chart") if word in text.lower()]
    steps = replayed(json.loads(text))
    wishes = home.entry.runtime_data.coordinators[0].display.status.wishes
    assert (len(steps), steps[-1][1].reason) == (200, home.state(REASON))
    for name in ("hold", "level", "red", "temporary", "day_colors", "chosen"):
        assert getattr(steps[-1][1], name) == getattr(wishes, name)


async def test_a_groups_names_are_not_in_a_members_trace(hass, home):
    bridge = await Bridge(home).build(options={"input_names": {"hdmi_2": "Secret"}})
    await home.call("digital_view.save_preset", "select.bridge_preset", name="Secret")
    await bridge.night(night_preset="Secret")
    await home.call(
        "media_player.select_source", "media_player.bridge", source="Secret"
    )
    await home.act("show_temporarily", source="Secret")
    told = await async_get_config_entry_diagnostics(hass, bridge.entries["plotter"])
    trace = told["monitors"]["first"]["planner"]
    assert "Secret" not in json.dumps(trace)
    assert replayed(trace)[-1][1].reason == "temporary"
