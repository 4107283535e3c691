"""Automations on a lost signal and a failed backlight."""

import asyncio

import probatio
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.digital_view import logbook
from custom_components.digital_view.digitalview import ALARMS
from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.core import callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    trigger,
)
from homeassistant.setup import async_setup_component
from tests.support.home import INPUT, LIGHT, PLAYER

SIGNAL = "binary_sensor.chart_display_signal"
BOARDS = ["sp_1920_dual_hdmi", "cpx2_173", "hm_20t07"]


async def automate(home, target=None, text="{{ trigger.id }}"):
    """Return a list that collects what an automation on all three triggers says."""
    said, target = [], target or {"device_id": home.device.id}
    home.hass.bus.async_listen("said", callback(lambda e: said.append(e.data["text"])))
    automation = {
        "mode": "parallel",
        "triggers": [
            {"trigger": f"digital_view.{name}", "target": target, "id": name}
            for name in ALARMS
        ],
        "actions": {"event": "said", "event_data": {"text": text}},
    }
    assert await async_setup_component(
        home.hass, "automation", {"automation": automation}
    )
    await asyncio.sleep(12)
    return said


async def without_signal(monitor, seconds):
    monitor.signal = False
    await asyncio.sleep(seconds)
    monitor.signal = True


@pytest.mark.parametrize("board", BOARDS)
async def test_a_signal_that_goes_and_comes(home, board):
    monitor = await home.install(Monitor(board))
    text = f"{{{{ trigger.id }}}} {{{{ trigger.name }}}} {{{{ states('{SIGNAL}') }}}}"
    said = await automate(home, text=text)
    monitor.signal = False
    await asyncio.sleep(13)
    assert said == ["signal_lost Chart display off"]
    await without_signal(monitor, 120)
    await asyncio.sleep(7)
    assert said[1:] == ["signal_restored Chart display on"]


async def test_a_moment_without_a_picture_is_no_loss(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    said = await automate(home)
    for turn in range(10):
        await without_signal(monitor, 4)
        await asyncio.sleep(12.3)
        if turn % 2:
            monitor["input"] = "H1"  # At the monitor.
        else:
            await home.set(INPUT, "hdmi_2")
        await without_signal(monitor, 8)
        await asyncio.sleep(12.3)
    assert said == []


async def test_an_input_with_nothing_on_it_is_a_loss(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    said = await automate(home)
    await home.set(INPUT, "hdmi_2")
    await without_signal(monitor, 16)
    assert said == ["signal_lost"]


@pytest.mark.parametrize("quirks", [Quirks(), Quirks(standby="silent", warm_up=5)])
@pytest.mark.parametrize("signal", [True, False])
async def test_standby_outages_and_restarts_are_none(home, quirks, signal):
    monitor = Monitor("sp_1920_dual_hdmi", quirks=quirks)
    monitor.signal = signal
    await home.install(monitor)
    said = await automate(home)

    async def dark_for_a_while(end):
        monitor.signal = False
        await asyncio.sleep(60)
        if ending := end():
            await ending
        await asyncio.sleep(3)
        monitor.signal = signal
        await asyncio.sleep(30)

    await home.call("media_player.turn_off", PLAYER)
    await dark_for_a_while(lambda: home.call("media_player.turn_on", PLAYER))
    monitor["power"] = "0"
    await dark_for_a_while(lambda: monitor.__setitem__("power", "1"))
    monitor.cut_mains()
    await dark_for_a_while(monitor.restore_mains)
    await home.port.unplug()
    await dark_for_a_while(home.port.plug)
    await home.restart()
    await asyncio.sleep(30)
    assert said == []

    monitor.signal = not signal
    await asyncio.sleep(15)
    assert said == ["signal_lost" if signal else "signal_restored"]


async def test_a_signal_that_returns_during_an_outage(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    said = await automate(home)
    await without_signal(monitor, 20)
    monitor.cut_mains()
    await asyncio.sleep(60)
    monitor.restore_mains()
    await asyncio.sleep(20)
    assert said == ["signal_lost", "signal_restored"]


async def test_a_reload_between_loss_and_return(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    said = await automate(home)
    for signal in (False, True):
        monitor.signal = signal
        await home.restart()
        await asyncio.sleep(15)
    assert said == ["signal_lost", "signal_restored"]


async def test_a_backlight_that_fails_and_one_that_is_only_off(home):
    monitor = await home.install(Monitor("avp_1600"))
    said = await automate(home)
    await home.call("light.turn_off", LIGHT)
    await asyncio.sleep(90)
    await home.call("light.turn_on", LIGHT)
    await asyncio.sleep(90)
    for switch in "01":
        monitor["backlight_power"] = switch
        await asyncio.sleep(90)
    assert said == []

    monitor.lamp_works = False
    await asyncio.sleep(12)
    assert said == ["backlight_failed"]
    await asyncio.sleep(300)
    assert said == ["backlight_failed"]


async def test_a_backlight_that_does_not_come_on(home):
    monitor = await home.install(Monitor("avp_1600"))
    said = await automate(home)
    await home.call("light.turn_off", LIGHT)
    monitor.lamp_works = False
    await home.restart()
    await home.call("light.turn_on", LIGHT)
    await asyncio.sleep(17)
    assert said == ["backlight_failed"]


@pytest.mark.parametrize("kind", ["area_id", "entity_id"])
async def test_only_the_monitors_of_the_target_count(hass, home, kind):
    other = await home.install(Monitor("sp_1920_dual_hdmi"), name="Other")
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    area = ar.async_get(hass).async_create("Bridge")
    target = {kind: area.id if kind == "area_id" else [LIGHT, PLAYER]}
    said = await automate(home, target, "{{ trigger.device_id }}")
    dr.async_get(hass).async_update_device(home.device.id, area_id=area.id)
    monitor.signal = other.signal = False
    await asyncio.sleep(15)
    assert said == [home.device.id]


async def test_the_sensors_may_be_disabled(hass, home):
    monitor = await home.install(Monitor("avp_1600"))
    er.async_get(hass).async_update_entity(
        "binary_sensor.chart_display_backlight_status",
        disabled_by=er.RegistryEntryDisabler.USER,
    )
    await asyncio.sleep(60)
    said = await automate(home)
    monitor.lamp_works = False
    await asyncio.sleep(12)
    assert said == ["backlight_failed"]


async def test_an_automation_that_is_off(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    said = await automate(home)
    await home.call("automation.turn_off", "all")
    await without_signal(monitor, 20)
    assert said == []


@pytest.mark.parametrize("more", [{}, {"target": {}}, {"target": {"room": "x"}}])
async def test_a_trigger_needs_a_target(hass, monitor, more):
    with pytest.raises(probatio.Invalid, match="target"):
        await trigger.async_validate_trigger_config(
            hass, [{"platform": "digital_view.signal_lost", **more}]
        )


async def test_the_activity_page_names_the_monitor_and_the_cause(hass, home):
    monitor, described = await home.install(Monitor("cpx2_173")), {}
    logbook.async_describe_events(
        hass, lambda _, kind, describe: described.update({kind: describe})
    )
    describe = described[kind := "digital_view_alarm"]
    await automate(home)
    alarms, runs = (
        async_capture_events(hass, k) for k in (kind, "automation_triggered")
    )
    await without_signal(monitor, 15)
    assert describe(alarms[0]) == {
        "name": "Chart display",
        "message": "Signal lost",
        "entity_id": PLAYER,
    }
    assert runs[0].context.parent_id == alarms[0].context.id
