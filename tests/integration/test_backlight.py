"""The backlight as a dimmer, on 8 bits, 12 bits and BRT."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from tests.support.home import BACKLIGHT, LIGHT, PLAYER

BOARDS = {
    "8_bit": ("generic_classic", Quirks()),
    "0_to_100": ("sp_1920_dual_hdmi", Quirks(no_12_bit=True)),
    "12_bit": ("sp_1920_dual_hdmi", Quirks()),
    "no_switch": ("generic_classic", Quirks(without=frozenset({"backlight_power"}))),
    "brt": ("hm_20t07", Quirks()),
}
READABLE = [name for name in BOARDS if name != "brt"]


def about(share):
    return pytest.approx(share, abs=0.006)


@pytest.fixture(params=BOARDS)
async def lamp(request, home):
    model, quirks = BOARDS[request.param]
    monitor = await home.install(Monitor(model, quirks=quirks))
    await home.call("light.turn_on", LIGHT, brightness=204)
    await asyncio.sleep(2)
    monitor.heard.clear()
    monitor.light_history.clear()
    return monitor


def assert_gentle(monitor):
    times = [write.time for write in monitor.writes]
    assert len(times) <= 64
    assert all(
        later - first > 1 for first, later in zip(times, times[4:], strict=False)
    )


@pytest.mark.sampled(1)
async def test_every_brightness_is_lit_and_reads_back(home, lamp):
    lights = []
    for brightness in range(1, 256):
        await home.call("light.turn_on", LIGHT, brightness=brightness)
        lights.append(lamp.light)
        assert home.attribute(LIGHT, "brightness") == brightness
        assert home.state(BACKLIGHT) == str(max(1, round(brightness / 2.55)))
    assert lights == sorted(lights)
    assert (lights[0] > 0, lights[-1]) == (True, 1)


@pytest.mark.parametrize("curve", ["linear", "perceptual"])
async def test_12_bits_give_255_distinct_levels(home, curve):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"), options={"curve": curve})
    steps = []
    for brightness in range(1, 256):
        await home.call("light.turn_on", LIGHT, brightness=brightness)
        steps.append(monitor["backlight_fine"])
    assert len(set(steps) - {0, 0xEEE}) == 255
    for brightness in (1, 2, 128, 238, 254):
        monitor["backlight_fine"] = steps[brightness - 1]
        await asyncio.sleep(6)
        assert home.attribute(LIGHT, "brightness") == brightness


@pytest.mark.sampled(3)
async def test_number_light_and_switch_agree(all_entities, home, lamp):
    switch = "switch.chart_display_backlight_power"
    await home.set(BACKLIGHT, 0)
    assert (lamp.light, home.state(LIGHT), home.state(switch)) == (0, "off", "off")
    await home.set(switch, "on")
    assert (lamp.light, home.state(BACKLIGHT)) == (about(0.8), "80")
    await home.set(switch, "off")
    assert (lamp.light, home.state(BACKLIGHT)) == (0, "0")
    await home.set(BACKLIGHT, 20)
    assert (lamp.light, home.attribute(LIGHT, "brightness")) == (about(0.2), 51)


@pytest.mark.parametrize(
    "off", [("light.turn_off", LIGHT), ("media_player.turn_off", PLAYER)]
)
@pytest.mark.sampled(3)
async def test_turning_on_at_night_never_shows_the_days_level(home, lamp, off):
    await home.call(*off)
    await asyncio.sleep(6)
    await home.call("light.turn_on", LIGHT, brightness=1)
    assert 0 < lamp.light == max(lamp.light_history) < 0.011


@pytest.mark.parametrize("transition", [0, 3])
@pytest.mark.sampled(3)
async def test_on_returns_to_the_level_before_off_across_a_restart(
    home, lamp, transition
):
    await home.call("light.turn_off", LIGHT, transition=transition)
    await asyncio.sleep(10)
    await home.restart()
    assert (lamp.light, home.state(LIGHT)) == (0, "off")
    await home.call("light.turn_on", LIGHT)
    assert (lamp.light, home.attribute(LIGHT, "brightness")) == (about(0.8), 204)


@pytest.mark.parametrize("power", ["0", "1"])
@pytest.mark.parametrize("model", ["generic_classic", "sp_1920_dual_hdmi"])
async def test_a_backlight_that_was_off_at_set_up_keeps_its_level(home, model, power):
    monitor = Monitor(model)
    monitor["backlight"], monitor["backlight_power"], monitor["power"] = 9, "0", power
    await home.install(monitor)
    await home.call("light.turn_on", LIGHT)
    assert (monitor["backlight"], home.state(LIGHT)) == (9, "on")
    assert monitor.light > 0


@pytest.mark.parametrize("seconds", [1, 5, 16, 600])
@pytest.mark.parametrize(("start", "end"), [(204, 10), (204, 0), (0, 255)])
@pytest.mark.sampled(3)
async def test_a_fade_is_smooth_gentle_and_on_time(home, lamp, start, end, seconds):
    await home.call("light.turn_on", LIGHT, brightness=start)
    await asyncio.sleep(1)
    lamp.heard.clear()
    lamp.light_history.clear()
    began = home.hass.loop.time()
    await home.call("light.turn_on", LIGHT, brightness=end, transition=seconds)
    assert home.hass.loop.time() == began
    await asyncio.sleep(seconds + 2)
    assert lamp.light == about(end / 255)
    assert home.attribute(LIGHT, "brightness") == (end or None)
    assert lamp.light_history == sorted(lamp.light_history, reverse=end < start)
    assert len(lamp.light_history) >= min(2 * seconds, 50)
    assert lamp.writes[-1].time - began == pytest.approx(seconds, abs=0.7)
    assert_gentle(lamp)


@pytest.mark.parametrize(
    ("action", "entity", "data", "light"),
    [
        ("light.turn_off", LIGHT, {}, 0),
        ("light.turn_on", LIGHT, {"brightness": 255}, 1),
        ("light.turn_on", LIGHT, {}, 0.8),
        ("number.set_value", BACKLIGHT, {"value": 60}, 0.6),
        ("media_player.turn_off", PLAYER, {}, 0),
    ],
)
@pytest.mark.sampled(3)
async def test_a_later_command_ends_a_fade(home, lamp, action, entity, data, light):
    await home.call("light.turn_off", LIGHT, transition=10)
    await asyncio.sleep(4.01)
    await home.call(action, entity, **data)
    writes, states = len(lamp.writes), home.record(LIGHT)
    await asyncio.sleep(15)
    assert (lamp.light, len(lamp.writes), states) == (about(light), writes, [])


@pytest.mark.parametrize("lamp", READABLE, indirect=True)
async def test_a_level_set_at_the_monitor_ends_a_fade(home, lamp):
    await home.call("light.turn_on", LIGHT, brightness=1, transition=20)
    await asyncio.sleep(5)
    # Not between a step's read and its write, where no client could notice it.
    written = asyncio.Event()
    lamp.on_heard = lambda heard: heard.kind == "set" and written.set()
    await written.wait()
    lamp["backlight"] = 99
    await asyncio.sleep(30)
    assert lamp["backlight"] == 99


@pytest.mark.parametrize("lamp", READABLE, indirect=True)
async def test_a_fade_outlasts_lost_replies(home, lamp):
    await home.call("light.turn_on", LIGHT, brightness=51, transition=10)
    for _ in range(4):
        await asyncio.sleep(1.7)
        home.port.faults.next("drop")
    await asyncio.sleep(6)
    assert lamp.light == about(0.2)


async def test_a_fade_that_cannot_finish_says_so(home, monitor, caplog):
    home.expected_warnings.append("fade did not finish")
    await home.call("light.turn_on", LIGHT, brightness=51, transition=3)
    monitor.cut_mains()
    await asyncio.sleep(30)
    assert caplog.text.count("A backlight fade did not finish") == 1


@pytest.mark.sampled(3)
async def test_a_fade_out_of_standby_starts_dark(home, lamp):
    await home.call("media_player.turn_off", PLAYER)
    await home.call("light.turn_on", LIGHT, brightness=102, transition=4)
    await asyncio.sleep(6)
    assert lamp.light_history == sorted(lamp.light_history)
    assert lamp.light == about(0.4)


async def test_off_while_waking_leaves_it_off(home):
    monitor = await home.install(Monitor("generic_classic", quirks=Quirks(warm_up=3)))
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(20)
    await home.call("light.turn_off", LIGHT)
    waking = asyncio.create_task(home.call("light.turn_on", LIGHT, brightness=9))
    await asyncio.sleep(0.01)
    await home.call("light.turn_off", LIGHT)
    await waking
    await asyncio.sleep(10)
    assert (monitor.light, home.state(LIGHT)) == (0, "off")


@pytest.mark.parametrize("lamp", READABLE, indirect=True)
async def test_a_repeated_level_is_written_only_to_correct_the_monitor(home, lamp):
    for _ in range(5):
        await home.call("light.turn_on", LIGHT, brightness=204)
        await asyncio.sleep(60)
    assert not lamp.writes
    lamp["backlight"] = 5
    await home.call("light.turn_on", LIGHT, brightness=204)
    assert lamp.light == about(0.8)


@pytest.mark.parametrize("lamp", READABLE, indirect=True)
async def test_on_without_a_level_keeps_what_was_just_set_at_the_monitor(home, lamp):
    lamp["backlight"] = 5
    await home.call("light.turn_on", LIGHT)
    assert (lamp["backlight"], lamp.writes) == (5, [])
    lamp["backlight"] = 0
    await home.call("light.turn_on", LIGHT)
    assert lamp["backlight"] == 5


async def test_brt_is_assumed_always_sent_and_at_most_four_a_second(home):
    monitor = await home.install(Monitor("hm_20t07"))
    assert (home.state(LIGHT), home.attribute(LIGHT, "assumed_state")) == (
        "unknown",
        True,
    )
    for _ in range(9):
        await home.call("light.turn_on", LIGHT, brightness=63)
    assert [write.command for write in monitor.writes] == [b"BRT?"] * 9
    assert_gentle(monitor)


@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.sampled(3)
async def test_lowest_and_highest_level(home, board):
    model, quirks = BOARDS[board]
    options = {"lowest_level": 20, "highest_level": 60}
    monitor = await home.install(Monitor(model, quirks=quirks), options=options)
    for percent, light in ((1, 0.204), (50, 0.4), (100, 0.6), (0, 0)):
        await home.set(BACKLIGHT, percent)
        assert (monitor.light, home.state(BACKLIGHT)) == (about(light), str(percent))


async def test_perceptual_curve_and_fades_off(home):
    options = {"curve": "perceptual", "fades": False}
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"), options=options)
    await home.call("light.turn_on", LIGHT, brightness_pct=50, transition=30)
    assert monitor.light_history == [about(0.185)]


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("reapply", [False, True])
@pytest.mark.parametrize("brightness", [0, 51])
@pytest.mark.parametrize("model", ["generic_classic", "hm_20t07"])
@pytest.mark.sampled(3)
async def test_the_level_after_a_power_cut(home, model, brightness, reapply, tcp):
    monitor = await home.install(Monitor(model), options={"reapply": reapply}, tcp=tcp)
    await home.call("light.turn_on", LIGHT, brightness=brightness)
    monitor.cut_mains()
    await asyncio.sleep(60)
    monitor.restore_mains(forget=True)
    await asyncio.sleep(20)
    assert monitor.light == (brightness / 255 if reapply else 1)


@pytest.mark.parametrize("fault", ["down", "mute", "unplugged"])
async def test_a_link_drop_writes_nothing(home, fault):
    monitor = Monitor("generic_classic")
    await home.install(monitor, options={"reapply": True}, tcp=fault != "unplugged")
    monitor["backlight"] = 7
    if fault == "mute":
        home.port.go_mute()
    else:
        await (home.port.stop() if fault == "down" else home.port.unplug())
        await asyncio.sleep(60)
        await (home.port.start() if fault == "down" else home.port.plug())
    await home.until(BACKLIGHT, "3", within=30)
    assert not monitor.writes


async def test_a_level_that_cannot_be_restored_is_logged(home, caplog):
    monitor = await home.install(Monitor("generic_classic"), options={"reapply": True})
    home.expected_warnings.append("was not restored")
    monitor.cut_mains()
    await asyncio.sleep(30)
    monitor.refuses.add("backlight")
    monitor.restore_mains()
    await home.until(PLAYER, "on", within=30)
    await asyncio.sleep(15)
    assert "The backlight was not restored" in caplog.text
