"""Opening hours, of a monitor and of a group."""

import asyncio
from datetime import timedelta

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.util import dt as dt_util
from tests.support import bridge as group
from tests.support.bridge import Bridge, at
from tests.support.home import BACKLIGHT, KEEP, LIGHT, PLAYER, REASON
from tests.support.nights import cut

OPEN, SP = "schedule.museum", "sp_1920_dual_hdmi"
BOARDS = [
    (SP, "all"),
    ("avp_1600", "all"),
    (SP, "silent"),
    ("svx_4096", "power_only"),
    ("hm_20t07", "all"),
    ("generic_classic", "all"),
]


async def turn(home, state, **attributes):
    home.hass.states.async_set(OPEN, state, attributes)
    await asyncio.sleep(20)


@pytest.fixture
def closed(home):
    async def closed(model=SP, standby="all", level=40):
        monitor = await home.install(Monitor(model, quirks=Quirks(standby=standby)))
        await home.set(BACKLIGHT, level)
        await turn(home, "on")
        await home.choose("hours", open_entity=OPEN)
        await turn(home, "off")
        assert (monitor.light, home.state(REASON)) == (0, "closed")
        monitor.heard.clear()
        monitor.light_history.clear()
        return monitor

    return closed


@pytest.mark.parametrize("keeping", ["off", "on"])
@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.sampled(3)
async def test_a_night(home, closed, board, keeping):
    monitor = await closed(*board)
    assert monitor.is_on("power") == ("power" not in monitor.settings)
    await turn(home, "on")
    await home.set(KEEP, keeping)
    await turn(home, "off")
    for seconds in (40, 0.5):
        await cut(monitor, seconds, then=30)
        assert (monitor.light, home.state(REASON)) == (0, "closed")
    monitor.light_history.clear()
    await turn(home, "unavailable")
    await home.restart()
    await turn(home, "off")
    assert (monitor.light_history, home.state(REASON)) == ([], "closed")
    await home.act("show_temporarily", brightness_pct=80, duration=10)
    assert monitor.light == pytest.approx(0.8, abs=0.01)
    await asyncio.sleep(20)
    assert (monitor.light, home.state(REASON)) == (0, "closed")
    await turn(home, "on")
    assert (round(monitor.light, 2), home.state(REASON)) == (0.4, "manual")


@pytest.mark.parametrize("level", [40, 100])
@pytest.mark.parametrize("model", [SP, "avp_1600"])
async def test_a_cut_that_loses_nothing(home, closed, model, level):
    monitor = await closed(model, level=level)
    monitor.cut_mains()
    await asyncio.sleep(30)
    monitor.restore_mains()
    await asyncio.sleep(30)
    assert (monitor.light, home.state(REASON)) == (0, "closed")


@pytest.mark.parametrize("how", ["media_player", "light", "button"])
@pytest.mark.parametrize("model", [SP, "avp_1600"])
async def test_a_person_turns_it_on_until_the_next_change(home, closed, model, how):
    monitor = await closed(model)
    if how == "button":
        monitor["power" if model == SP else "backlight_power"] = "1"
    else:
        await home.call(f"{how}.turn_on", LIGHT if how == "light" else PLAYER)
    await asyncio.sleep(20)
    await home.restart()
    await turn(home, "off", other="attribute")
    assert (round(monitor.light, 2), home.state(REASON)) == (0.4, "manual")
    await home.call("media_player.turn_off", PLAYER)
    assert home.state(REASON) == "closed"
    await turn(home, "on")
    assert round(monitor.light, 2) == 0.4


@pytest.mark.parametrize("model", [SP, "avp_1600"])
async def test_presence_never_opens_it_and_counts_at_the_opening(home, closed, model):
    monitor = await closed(model)
    for idle in (True, False, True):
        await home.call("digital_view.set_idle", LIGHT, idle=idle)
    assert not monitor.light_history
    await turn(home, "on")
    assert (monitor.light, home.state(REASON)) == (0, "idle")
    await home.call("digital_view.set_idle", LIGHT, idle=False)
    assert round(monitor.light, 2) == 0.4


async def test_it_opens_after_an_outage_and_a_restart(home, closed):
    monitor = await closed()
    monitor.cut_mains()
    await home.restart(lambda: home.hass.states.async_set(OPEN, "on"))
    await asyncio.sleep(60)
    monitor.restore_mains()
    await asyncio.sleep(30)
    assert round(monitor.light, 2) == 0.4


async def test_the_next_opening_and_a_deleted_entity(hass, home, closed):
    monitor = await closed()
    opens = dt_util.utcnow().replace(microsecond=0) + timedelta(hours=9)
    await turn(home, "off", next_event=opens)
    assert dt_util.parse_datetime(str(home.attribute(REASON, "ends"))) == opens
    hass.states.async_remove(OPEN)
    await asyncio.sleep(20)
    assert (home.repairs, monitor.light) == (["hours_gone"], 0)
    await home.repair()
    await asyncio.sleep(20)
    assert (home.repairs, round(monitor.light, 2)) == ([], 0.4)


@pytest.mark.parametrize(
    ("entity", "error"), [("sensor.heat", "hours_not_on_off"), (LIGHT, "hours_own")]
)
async def test_an_entity_that_cannot_be_followed(hass, home, entity, error):
    await home.install(Monitor(SP))
    hass.states.async_set("sensor.heat", "21")
    form = await home.choose("hours", open_entity=entity)
    assert form["errors"] == {"open_entity": error}


async def test_a_group(home):
    bridge = await Bridge(home).build()
    await home.call("light.turn_on", group.LIGHT, brightness_pct=40)
    await turn(home, "on")
    await home.choose("hours", open_entity=OPEN)
    bridge["radar"].cut_mains()
    await turn(home, "off")
    bridge["radar"].restore_mains(forget=True)
    await cut(bridge["engine"], 20, then=30)
    assert (bridge.lights, bridge.reasons) == (at(0), ["closed"] * 4)
    await bridge.rest(1)
    await bridge.restart(group_first=False)
    await asyncio.sleep(60)
    assert not any(one.light_history for one in bridge.monitors.values())
    await home.call("media_player.turn_on", group.PLAYER)
    await asyncio.sleep(20)
    assert bridge.lights == at(40)
    await home.call("media_player.turn_off", group.PLAYER)
    await asyncio.sleep(20)
    assert bridge.reasons == ["closed"] * 4
    await bridge.choose_members("plotter", "radar")
    await asyncio.sleep(20)
    assert bridge.lights == at(0, 0, 40)
    await bridge.choose_members()
    await asyncio.sleep(20)
    assert bridge.lights == at(0)
    await turn(home, "on")
    assert (bridge.lights, bridge.reasons[:3]) == (at(40), ["manual", "group", "group"])
