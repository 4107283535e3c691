"""A group is a state, which its members take on whenever they can."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Silence
from homeassistant.config_entries import ConfigEntryDisabler
from tests.integration.test_rules import with_inputs
from tests.support import presets
from tests.support.boards import is_red
from tests.support.bridge import LIGHT, MODELS, PLAYER, PRESET, REASON, RED, Bridge, at
from tests.support.nights import cut

SP = "sp_1920_dual_hdmi"
PAIR = {"plotter": SP, "radar": "svx_4096"}


@pytest.mark.parametrize("member", ["plotter", "radar", "engine"])
async def test_two_short_cuts_of_one_member_brighten_nothing(home, bridge, member):
    await home.call("light.turn_on", LIGHT, brightness_pct=5)
    await bridge.rest(6)
    await cut(bridge[member], 0.5, then=19)
    await cut(bridge[member], 0.5, then=20)
    assert (bridge.lights, bridge.reasons) == (at(5), ["manual", *["group"] * 3])
    assert sum(map(bool, bridge.writes)) == 1


async def test_the_groups_level_wins_over_an_older_one_that_lands_later(home):
    bridge = await Bridge(home).build(warm_up=3)
    await home.call("media_player.turn_off", "media_player.plotter")
    await bridge.rest(6)
    older = asyncio.create_task(
        home.call("light.turn_on", "light.plotter_backlight", brightness_pct=90)
    )
    await asyncio.sleep(1)
    await home.call("light.turn_on", LIGHT, brightness_pct=5)
    await older
    await asyncio.sleep(20)
    assert bridge.lights == at(5)


async def test_a_level_that_cannot_be_read_outlasts_a_cut_of_everything(days, home):
    bridge = await Bridge(home).build({**PAIR, "engine": "hm_20t07"})
    await home.call("light.turn_on", LIGHT, brightness_pct=5)
    await bridge.rest(6)

    async def forget():
        for monitor in bridge.monitors.values():
            monitor.restore_mains(forget=True)

    await days.restart(forget)
    await asyncio.sleep(10)
    assert (bridge.lights, home.state("number.engine_backlight")) == (at(5), "5")


async def ask(home, wish):
    match wish:
        case "wake":
            await home.call("media_player.turn_on", PLAYER)
        case "dim":
            await home.call("light.turn_on", LIGHT, brightness_pct=5)
        case "red":
            await home.set(RED, "on")
        case "volume":
            await home.call("media_player.volume_up", PLAYER)
        case "show":
            await home.act(
                "show_temporarily", source="HDMI 2", brightness_pct=30, duration=90
            )


@pytest.mark.parametrize("wish", ["wake", "dim", "red", "volume", "show"])
@pytest.mark.parametrize("absence", ["away", "disabled", "new"])
@pytest.mark.sampled(3)
async def test_a_member_takes_on_what_it_has_missed(
    wall_clock, hass, home, absence, wish
):
    bridge = await Bridge(home).build(PAIR)
    late = await bridge.install("late", SP)
    home.entry, entries = bridge.entry, hass.config_entries
    if absence != "new":
        await bridge.choose_members()
    await bridge.rest(6)
    if wish == "wake":
        await home.call("media_player.turn_off", [PLAYER, "media_player.late"])
        await bridge.rest(6)
    entry_id = bridge.entries["late"].entry_id
    if absence == "away":
        port = home.ports[-1]
        port.device = Silence()
    elif absence == "disabled":
        await entries.async_set_disabled_by(entry_id, ConfigEntryDisabler.USER)
    await asyncio.sleep(20)

    await ask(home, wish)
    await asyncio.sleep(6)

    def state(monitor):
        return (
            round(monitor.light, 2),
            is_red(monitor),
            monitor["volume"],
            monitor["input"],
        )

    usual = (1, False, 50, "H1")
    expected = {
        "dim": (0.05, False, 50, "H1"),
        "red": (1, True, 50, "H1"),
        "volume": (1, False, 55, "H1"),
        "show": (0.3, False, 50, "H2"),
    }.get(wish, usual)
    assert state(late) != expected
    if absence == "away":
        port.device = late
    elif absence == "disabled":
        await entries.async_set_disabled_by(entry_id, None)
    else:
        await bridge.choose_members()
    await asyncio.sleep(25)
    assert (state(bridge["plotter"]), state(late)) == (expected, expected)
    if wish == "show":
        await asyncio.sleep(62)
        assert state(late) == usual


async def test_it_stays_on_while_its_one_lit_member_reloads(hass, home, bridge):
    for name in ("radar", "engine"):
        await home.call("media_player.turn_off", f"media_player.{name}")
    await bridge.rest(6)
    assert (bridge.lights, home.state(LIGHT)) == (at(100, 0, 0), "on")
    changes = home.record(LIGHT, PLAYER, REASON)
    await hass.config_entries.async_reload(bridge.entries["plotter"].entry_id)
    await asyncio.sleep(12)
    assert (bridge.lights, changes) == (at(100, 0, 0), [])


@pytest.mark.parametrize("off", [LIGHT, PLAYER])
async def test_a_member_without_a_backlight(home, off):
    bridge = Bridge(home)
    lacks = frozenset({"backlight", "backlight_fine", "backlight_power"})
    plain = await bridge.install("plain", "generic_classic", without=lacks)
    lamp = await bridge.install("plotter", SP)
    assert home.state("light.plain_backlight") is None
    await bridge.form("Bridge", *bridge.monitors)
    await bridge.rest(6)
    await home.set("number.bridge_backlight", 40)
    assert home.attribute("number.bridge_backlight", "passed_over") == ["Plain"]
    await home.call(f"{off.partition('.')[0]}.turn_off", off)
    await asyncio.sleep(6)
    assert (lamp.light, home.state(REASON)) == (0, "off")
    for player in ("media_player.plain", PLAYER):
        await home.call("media_player.turn_off", PLAYER)
        await asyncio.sleep(6)
        assert plain["power"] == "0"
        await home.call("media_player.turn_on", player)
        await asyncio.sleep(12)
        assert plain["power"] == "1"


@pytest.mark.parametrize(
    "data",
    [
        {"source": "HDMI 2"},
        {"message": "Door"},
        {"source": "HDMI 2", "message": "Door"},
    ],
)
async def test_a_show_passes_over_what_a_member_lacks(home, data):
    bridge = await Bridge(home).build({**PAIR, "engine": "cpx2_173"})
    before = bridge.each("input")
    await home.act("show_temporarily", brightness_pct=30, **data)
    await asyncio.sleep(6)
    inputs = ["H2", "H2", before[2]] if "source" in data else before
    assert (bridge.lights, bridge.each("input")) == (at(30), inputs)
    assert bridge["engine"].text[0] == data.get("message", "")
    await asyncio.sleep(30)
    assert (bridge.lights, bridge.each("input")) == (at(100), before)


async def test_a_show_passes_over_an_input_that_only_the_model_has(home):
    models = {**MODELS, "radar": with_inputs("svx_4096", "H1 P1")}
    bridge = await Bridge(home).build(models)
    before = bridge.each("input")
    await home.act("show_temporarily", source="HDMI 2", brightness_pct=30)
    await asyncio.sleep(10)
    assert (bridge.lights, bridge.each("input")) == (at(30), ["H2", *before[1:]])


async def test_a_preset_follows_a_members_new_highest_level(home, bridge):
    await bridge.night()
    await home.call("light.turn_on", LIGHT, brightness_pct=50)
    await presets.call(home, "save", "Dusk", include=["backlight"])
    await home.set("number.radar_highest_level", 60)
    await home.call("light.turn_on", LIGHT, brightness_pct=10)
    await home.set(PRESET, "Dusk")
    await asyncio.sleep(12)
    assert (bridge.lights, bridge.reasons[1:]) == (at(50, 30, 50), ["group"] * 3)


async def test_a_member_follows_the_groups_newer_schedule(home, bridge):
    action = "digital_view.set_scheduled_level"
    await home.call(action, "light.radar_backlight", brightness_pct=60)
    await asyncio.sleep(6)
    assert bridge.lights[1] == pytest.approx(60, abs=0.6)
    for level in (10, 80, 10):
        await home.call(action, LIGHT, brightness_pct=level)
        await asyncio.sleep(12)
        assert (bridge.lights, bridge.reasons[1:]) == (at(level), ["group"] * 3)


async def test_the_preset_says_which_member_differs_in_what(home):
    bridge = await Bridge(home).build()
    await home.set("number.radar_contrast", 60)
    await home.call("digital_view.save_preset", PRESET, name="Day")
    await home.set("number.radar_contrast", 35)
    (found,) = home.attribute(PRESET, "member_differences")
    assert list(found.values()) == ["Radar", "contrast", 35, 60]
    assert bridge["radar"]["contrast"] == 35
