"""Boards that round a level, or whose range is not their model's."""

import asyncio
from dataclasses import replace

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError
from tests.support.home import BACKLIGHT, LIGHT, PLAYER, REASON, VOLUME

READABLE = ["generic_classic", "sp_1920_dual_hdmi"]


def board(model="generic_classic", **quirks):
    return Monitor(model, quirks=Quirks(**quirks))


@pytest.mark.parametrize("echo_only", [False, True])
@pytest.mark.parametrize("steps", [2, 5, 8])
@pytest.mark.parametrize("model", READABLE)
@pytest.mark.sampled(3)
async def test_a_fade_on_coarse_steps_ends_at_its_target(home, model, steps, echo_only):
    monitor = board(model, coarse_steps=steps, echo_only_sets=echo_only)
    await home.install(monitor)
    await home.set(BACKLIGHT, 5)
    assert monitor.light > 0
    await home.call("light.turn_on", LIGHT, brightness_pct=60, transition=10)
    await asyncio.sleep(12)
    assert monitor.light == pytest.approx(0.6, abs=steps / 100)
    monitor.heard.clear()
    await home.restart()
    await home.set(BACKLIGHT, 60)
    await asyncio.sleep(60)
    assert (home.state(BACKLIGHT), monitor.writes) == ("60", [])


@pytest.mark.parametrize("steps", [3, 16])
async def test_rounding_does_not_stop_a_schedule_but_a_person_does(home, steps):
    monitor = await home.install(board(coarse_steps=steps))
    for _ in range(5):
        await home.call("digital_view.set_scheduled_level", LIGHT, brightness_pct=30)
        await asyncio.sleep(60)
    assert home.state(REASON) == "schedule"
    assert (home.state(BACKLIGHT), len(monitor.writes)) == ("30", 1)
    monitor["backlight"] += steps
    await asyncio.sleep(12)
    await home.call("digital_view.set_scheduled_level", LIGHT, brightness_pct=30)
    assert (int(home.state(BACKLIGHT)) != 30, len(monitor.writes)) == (True, 1)


@pytest.mark.parametrize("steps", [3, 4])
async def test_a_coarse_volume_comes_to_read_back_as_it_was_set(home, steps):
    await home.install(board("avp_1600", coarse_steps=steps))
    for percent in (43, 59, 21):
        await home.set(VOLUME, percent)
        await asyncio.sleep(12)
    assert home.state(VOLUME) == "21"


@pytest.mark.parametrize("pause", [0, 1])
async def test_a_small_change_by_a_person_is_no_rounding(home, monitor, pause):
    await home.set(BACKLIGHT, 50)
    await asyncio.sleep(pause)
    monitor["backlight"] = 133
    await home.until(BACKLIGHT, "52", within=12)
    assert home.profile["rounding"] == {}


@pytest.mark.parametrize("echo_only", [False, True])
@pytest.mark.parametrize("percent", [15, 60, 100])
@pytest.mark.sampled(3)
async def test_a_top_is_learned_and_the_level_sent_again(home, percent, echo_only):
    monitor = board(clamps=True, backlight_top=0x1F, echo_only_sets=echo_only)
    await home.install(monitor)
    await home.set(BACKLIGHT, percent)
    assert monitor["backlight"] == round(0x1F * percent / 100)
    assert home.profile["spans"] == {"backlight_8_bit": [0, 0x1F]}
    await home.restart()
    assert home.state(BACKLIGHT) == str(percent)
    monitor.heard.clear()
    await home.set(BACKLIGHT, 50)
    assert [write.command for write in monitor.writes] == [b"\xe010"]


@pytest.mark.parametrize("model", READABLE)
async def test_1_to_100_percent_span_a_floor_and_a_top(home, model):
    monitor = board(model, clamps=True, backlight_floor=0x14, backlight_top=0x50)
    await home.install(monitor)
    held = []
    for percent in (100, 1, 50, 100):
        await home.set(BACKLIGHT, percent)
        held.append(monitor["backlight"])
    assert held == [0x50, 0x15, 0x32, 0x50]


async def test_a_volume_and_one_that_waited_in_standby_are_learned_too(home):
    monitor = board(clamps=True, standby="power_only")
    await home.install(monitor, options={"model": "generic_percent"})
    await home.call("media_player.turn_off", PLAYER)
    await home.set(VOLUME, 90)
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(2)
    assert (monitor["volume"], home.state(VOLUME)) == (27, "90")


async def test_a_range_that_the_user_typed_wins(home):
    monitor = board(clamps=True, backlight_top=0x1F)
    await home.install(monitor)
    await home.set(BACKLIGHT, 50)
    await home.choose("ranges", backlight_8_bit="00-3F")
    await home.set(BACKLIGHT, 25)
    assert monitor["backlight"] == 0x10
    with pytest.raises(HomeAssistantError, match="did not apply"):
        await home.set(BACKLIGHT, 90)
    await asyncio.sleep(12)
    assert (home.state(BACKLIGHT), home.repairs) == ("49", [])


async def test_a_top_that_has_moved_up_is_forgotten(home):
    monitor = await home.install(board(clamps=True, backlight_top=0x1F))
    await home.set(BACKLIGHT, 50)
    monitor.quirks = replace(monitor.quirks, backlight_top=0xBF)
    monitor["backlight"] = 0x80
    await asyncio.sleep(12)
    await home.set(BACKLIGHT, 100)
    assert (monitor.light, home.profile["spans"]) == (1, {"backlight_8_bit": [0, 0xBF]})
    await home.submit(await home.reconfigure(home.port.url), {})
    assert home.profile["spans"] == {}


async def test_another_backlight_drive_may_have_another_top(all_entities, home):
    await home.install(board(clamps=True, backlight_top=0x1F))
    await home.set(BACKLIGHT, 50)
    await home.set("select.chart_display_backlight_drive", "analog")
    assert home.profile["spans"] == {}


async def test_a_top_that_the_acknowledge_hides_is_learned_the_second_time(
    home, monitor
):
    def hold_down(_):
        monitor["backlight"] = min(monitor["backlight"], 0x40)

    monitor.on_heard = hold_down
    await home.set(BACKLIGHT, 90)
    await home.until(BACKLIGHT, "25", within=1)
    await home.set(BACKLIGHT, 50)
    assert (monitor["backlight"], home.state(BACKLIGHT)) == (0x20, "50")


async def test_a_board_that_is_locked_teaches_no_range(home, monitor):
    monitor.nonsense["backlight"] = b"FF"
    with pytest.raises(HomeAssistantError, match="did not apply"):
        await home.set(BACKLIGHT, 50)
    assert home.profile["spans"] == {}


@pytest.mark.parametrize("fade", [0, 2])
async def test_a_lamp_with_a_floor_and_no_switch_is_turned_off_by_standby(home, fade):
    lacks = frozenset({"backlight_power"})
    monitor = await home.install(
        board(clamps=True, backlight_floor=0x10, without=lacks)
    )
    await home.set(BACKLIGHT, 1)
    await home.set(BACKLIGHT, 60)
    before = monitor.light
    await home.call("light.turn_off", LIGHT, transition=fade)
    await asyncio.sleep(12)
    assert (monitor.light, home.state(LIGHT)) == (0, "off")
    await home.call("light.turn_on", LIGHT)
    assert monitor.light == before


async def fail_at(home, entity, percent):
    with pytest.raises(HomeAssistantError):
        await home.set(entity, percent)
    await asyncio.sleep(30)


@pytest.mark.parametrize("echoes", [False, True])
@pytest.mark.parametrize(("model", "most"), [(READABLE[0], 10), (READABLE[1], 14)])
async def test_a_repair_measures_a_top_that_is_met_with_silence(
    home, model, most, echoes
):
    monitor = board(model, backlight_top=0x4F, echo_everything=echoes)
    await home.install(monitor)
    await home.set(BACKLIGHT, 10)
    before = monitor.light
    await fail_at(home, BACKLIGHT, 90)
    assert home.repairs == ["backlight_range"]
    form = await home.open_repair()
    assert max(monitor.light_history) == before  # Nothing is measured unasked.

    monitor.heard.clear()
    assert (await home.repair(form))["type"] == "create_entry"
    assert len([heard for heard in monitor.heard if heard.kind == "set"]) <= most
    assert monitor.light == before
    await home.restart()
    await home.set(BACKLIGHT, 100)
    await asyncio.sleep(12)
    assert (monitor.light, home.repairs) == (1, [])


async def test_a_repair_measures_a_floor_and_a_volume(home):
    monitor = board(backlight_floor=0x21)
    await home.install(monitor, options={"model": "cpx2_173"})
    await fail_at(home, BACKLIGHT, 2)
    await home.repair()
    await home.choose("model", model="generic_percent")
    await fail_at(home, VOLUME, 90)
    assert home.repairs == ["level_range"]
    await home.repair()
    assert home.profile["spans"] == {
        "backlight_8_bit": [0x21, 0xFF],
        "volume": [0, 0x1E],
    }
    assert (monitor["volume"], home.state(VOLUME)) == (15, "50")


async def test_a_typed_range_does_what_the_repair_says(home):
    monitor = await home.install(board("sp_1920_dual_hdmi", backlight_top=0x32))
    await fail_at(home, BACKLIGHT, 90)
    await home.choose("ranges", backlight_8_bit="00-32")
    await home.set(BACKLIGHT, 100)
    await asyncio.sleep(12)
    assert (monitor["backlight"], home.repairs) == (0x32, [])


async def test_a_repair_that_cannot_measure_says_why(hass, home):
    monitor = await home.install(board("sp_1920_dual_hdmi", backlight_top=0x4F))
    await fail_at(home, BACKLIGHT, 90)
    await home.call("light.turn_off", LIGHT)
    form = await home.repair()
    assert form["errors"] == {"base": "backlight_off"}
    await home.port.unplug()
    form = await home.repair(form)
    assert form["errors"] == {"base": "not_connected"}
    await hass.config_entries.async_unload(home.entry.entry_id)
    assert (await home.repair(form))["reason"] == "not_loaded"
    assert (monitor.light, home.repairs) == (0, [])


async def test_lost_commands_raise_no_repair(home, monitor):
    home.port.faults.next("lose_command", 2, name="backlight")
    await home.set(BACKLIGHT, 90)
    await asyncio.sleep(12)
    assert home.repairs == []
