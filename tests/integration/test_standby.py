"""Settings, steps and keys while the monitor is in standby."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError
from tests.support.home import (
    BACKLIGHT,
    CONTRAST,
    INPUT,
    LIGHT,
    MUTE,
    PLAYER,
    REMOTE,
    SCALING,
    STATUS,
    VOLUME,
)

DEAF = ["power_only", "silent"]


async def asleep(home, standby, model="cpx2_173", wait=30, **quirks):
    monitor = Monitor(model, quirks=Quirks(standby=standby, **quirks))
    await home.install(monitor)
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(wait)
    monitor.heard.clear()
    return monitor


@pytest.mark.parametrize("standby", ["all", *DEAF])
@pytest.mark.parametrize("model", ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"])
@pytest.mark.sampled(3)
async def test_settings_keep_their_values_also_over_a_restart(home, model, standby):
    await home.install(Monitor(model, quirks=Quirks(standby=standby)))
    await home.set(VOLUME, 41)
    states = home.record(VOLUME, MUTE, SCALING, CONTRAST)
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(120)
    assert states == []
    assert (home.state(STATUS) == "unavailable") == (standby != "all")
    await home.restart()
    shown = [home.state(entity) for entity in (VOLUME, MUTE, SCALING, CONTRAST)]
    assert shown == ["41", "off", "fill_screen", "50"]


async def test_a_board_that_listens_gets_a_setting_and_sleeps_on(home):
    monitor = await asleep(home, "all")
    home.port.faults.next("lose_command", name="volume")
    await home.set(VOLUME, 100)
    await home.act("step_setting", setting="volume", direction="down")
    assert (monitor["volume"], monitor["power"], home.state(VOLUME)) == (29, "0", "97")


async def test_what_a_listening_board_takes_only_awake_waits_too(home):
    monitor = await asleep(home, "all")
    monitor.refuses.add("scaling_mode")
    await asyncio.sleep(60)
    await home.set(SCALING, "4_3")
    monitor.refuses.clear()
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(1)
    assert monitor["scaling_mode"] == "9"


@pytest.mark.parametrize("waker", ["player", "light", "its own button"])
@pytest.mark.parametrize(("wait", "restart"), [(0, False), (30, False), (30, True)])
@pytest.mark.parametrize("standby", DEAF)
@pytest.mark.sampled(3)
async def test_a_setting_waits_for_the_monitor_to_wake(
    home, standby, wait, restart, waker
):
    monitor = await asleep(home, standby, wait=wait, warm_up=3)
    settings = {CONTRAST: "100", INPUT: "dvi_1", VOLUME: "41", MUTE: "on"}
    await home.set(VOLUME, 10)
    for entity, value in settings.items():
        await home.set(entity, value)
    if restart:
        await home.restart()
    await asyncio.sleep(30)
    assert not monitor.writes
    assert {entity: home.state(entity) for entity in settings} == settings

    states = home.record(*settings)
    if waker == "its own button":
        monitor["power"] = "1"
    else:
        await home.call(
            f"{'light' if waker == 'light' else 'media_player'}.turn_on", "all"
        )
    await asyncio.sleep(20)
    assert [monitor.read(("contrast", code)) for code in ("A1", "F1")] == [0x80, 0xE4]
    assert (monitor["volume"], monitor.audio_on, states) == (12, False, [])
    assert [write.name for write in monitor.writes].count("volume") == 1


async def test_a_newer_value_wins_over_one_that_waited(home):
    monitor = await asleep(home, "power_only")
    await home.set(VOLUME, 10)
    await asyncio.gather(
        home.call("media_player.turn_on", PLAYER), home.set(VOLUME, 100)
    )
    await asyncio.sleep(20)
    assert [w.command for w in monitor.writes] == [b"\xc81", b"\x80a1E"]


async def test_a_setting_outlasts_a_long_warm_up(home):
    monitor = await asleep(home, "power_only", warm_up=40)
    await home.set(VOLUME, 100)
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(70)
    assert monitor["volume"] == 30


async def test_a_setting_that_is_refused_on_waking_is_given_up(home, caplog):
    home.expected_warnings.append("made in standby was not taken")
    monitor = await asleep(home, "power_only")
    await home.set(CONTRAST, 100)
    monitor.refuses.add("contrast")
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(60)
    monitor.refuses.clear()
    await asyncio.sleep(60)
    assert (monitor["contrast"], home.state(CONTRAST)) == (0x80, "50")
    assert caplog.text.count("made in standby was not taken") == 1


@pytest.mark.parametrize("wait", [0, 30])
@pytest.mark.parametrize("standby", DEAF)
async def test_what_cannot_wait_is_refused_with_the_reason(home, standby, wait):
    monitor = await asleep(home, standby, wait=wait)
    for name, call in (
        ("Volume", home.call("media_player.volume_up", PLAYER)),
        ("Contrast", home.act("step_setting", setting="contrast", direction="up")),
        ("Backlight level", home.act("reset_setting", setting="backlight")),
        ("Menu key", home.call("remote.send_command", REMOTE, command="menu")),
        ("Auto setup", home.call("button.press", "button.chart_display_auto_setup")),
        ("On-screen text", home.call("notify.send_message", "all", message="Hello")),
    ):
        with pytest.raises(
            HomeAssistantError, match=f"in standby.* {name} was not sent"
        ):
            await call
    assert {heard.kind for heard in monitor.heard if heard.name != "acknowledge"} <= {
        "query"
    }
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(30)
    assert {write.name for write in monitor.writes} <= {
        "power",
        "acknowledge",
        "clear_text",
    }


async def test_a_standby_that_no_poll_has_seen_yet(home):
    monitor = Monitor("sp_1920_dual_hdmi", quirks=Quirks(standby="power_only"))
    await home.install(monitor)
    monitor["power"] = "0"
    await home.set(VOLUME, 9)
    assert home.state(PLAYER) == "off"
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(20)
    monitor["power"] = "0"
    await home.call("light.turn_on", LIGHT, brightness=51)
    assert (monitor["volume"], monitor.light) == (9, 0.2)


@pytest.mark.parametrize("standby", ["all", *DEAF])
@pytest.mark.parametrize(("brightness", "light"), [(51, 0.2), (0, 0.8)])
@pytest.mark.sampled(3)
async def test_standby_in_mid_fade_wakes_to_a_chosen_level(
    home, standby, brightness, light
):
    monitor = await home.install(Monitor("cpx2_173", quirks=Quirks(standby=standby)))
    await home.set(BACKLIGHT, 80)
    await home.call("light.turn_on", LIGHT, brightness=brightness, transition=8)
    await asyncio.sleep(4)
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(30)
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(1)
    assert monitor.light == light


@pytest.mark.parametrize("standby", ["all", *DEAF])
async def test_a_scheduled_level_is_there_after_waking(home, standby):
    monitor = await asleep(home, standby)
    await home.call("digital_view.set_scheduled_level", LIGHT, brightness_pct=20)
    assert monitor["power"] == "0"
    monitor["power"] = "1"
    await asyncio.sleep(10)
    assert monitor.light == 0.2


async def test_idle_counts_while_the_monitor_is_still_waking(home):
    quirks = Quirks(standby="silent", warm_up=2)
    monitor = await home.install(Monitor("generic_classic", quirks=quirks))
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(6)
    await home.call("light.turn_on", LIGHT, brightness_pct=100, transition=3)
    await asyncio.sleep(1)
    await home.act("set_idle", idle=True)
    await asyncio.sleep(10)
    assert monitor.light == 0


@pytest.mark.parametrize("standby", ["all", "power_only"])
@pytest.mark.parametrize("calls", [[False], [False, True]])
async def test_a_screen_that_was_needed_again_in_standby_wakes_lit(
    home, calls, standby
):
    monitor = await home.install(Monitor("svx_4096", quirks=Quirks(standby=standby)))
    await home.act("set_idle", idle=True)
    await home.call("media_player.turn_off", PLAYER)
    for idle in calls:
        await home.act("set_idle", idle=idle)
    await home.restart()
    assert not monitor.is_on("power")
    monitor["power"] = "1"
    await asyncio.sleep(12)
    assert monitor.light == (0 if calls[-1] else 1)
