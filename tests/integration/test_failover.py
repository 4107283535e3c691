"""Another input when the picture is lost."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.components.websocket_api.automation import (
    async_get_triggers_for_target,
)
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from tests.integration.test_triggers import automate
from tests.support.automations import use_blueprint
from tests.support.home import INPUT, KEEP, PLAYER

SOURCES = ["hdmi_1", "Camera", "composite_1", "DisplayPort 1"]


def cabled(monitor, *live):
    """Give only some inputs a picture. Return their codes, to be changed."""
    live = set(live)

    def follow(_=None):
        monitor.signal = monitor["input"] in live

    monitor.on_heard = follow
    follow()
    return live


def tried(monitor):
    return [one.command[1:].decode() for one in monitor.writes if one.name == "input"]


@pytest.fixture
async def kiosk(hass, home, tmp_path):
    options = {"input_names": {"hdmi_2": "Camera"}}
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"), options=options)
    await use_blueprint(
        hass,
        tmp_path,
        "input_failover",
        monitors=[home.device.id],
        sources=SOURCES,
        delay=15,
    )
    await asyncio.sleep(12)
    return monitor


@pytest.mark.parametrize("keep", ["on", "off"])
@pytest.mark.parametrize(
    ("live", "expected"),
    [(["H2", "P1"], ["H2"]), (["P1"], ["H2", "P1"]), ([], ["H2", "P1", "H1"])],
)
@pytest.mark.sampled(3)
async def test_it_tries_each_once(home, kiosk, live, expected, keep):
    await home.set(KEEP, keep)
    cabled(kiosk, *live)
    await asyncio.sleep(300)
    assert tried(kiosk) == expected


async def test_a_second_loss_begins_with_the_first_input(home, kiosk):
    live = cabled(kiosk, "P1")
    await asyncio.sleep(80)
    live ^= {"P1", "H1"}
    await asyncio.sleep(120)
    assert tried(kiosk) == ["H2", "P1", "H1"]


async def test_a_picture_that_returns_within_the_delay_stays(home, kiosk):
    live = cabled(kiosk, "H2")
    await asyncio.sleep(15)
    live.add("H1")
    await asyncio.sleep(60)
    assert tried(kiosk) == []


@pytest.mark.parametrize("step", ["standby", "input"])
async def test_a_person_ends_the_search(home, kiosk, step):
    cabled(kiosk)
    await home.until(INPUT, "Camera", within=40)
    await (
        home.call("media_player.turn_off", PLAYER)
        if step == "standby"
        else home.set(INPUT, "hdmi_1")
    )
    kiosk.heard.clear()
    await asyncio.sleep(120)
    assert kiosk.writes == []


async def test_a_group_stands_for_each_member(hass, home, bridge, tmp_path):
    await use_blueprint(
        hass, tmp_path, "input_failover", monitors=[home.device.id], sources=["hdmi_2"]
    )
    await asyncio.sleep(12)
    cabled(bridge["radar"], "H2")
    await asyncio.sleep(40)
    assert (bridge["radar"]["input"], bridge.writes) == ("H2", [0, 1, 0])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"sources": ["Sonar"]}, "must be one of"),
        ({"sources": []}, "must be one of"),
        ({"sources": "hdmi_2", "delay": 1}, "from 3 to 300"),
    ],
)
async def test_what_the_action_refuses(home, kiosk, data, cause):
    with pytest.raises(ServiceValidationError, match=cause):
        await home.act("find_signal", **data)


async def test_signal_lost_fires_for_the_next_dead_input_too(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    said = await automate(home, text="{{ trigger.id }} {{ trigger.repeat }}")
    cabled(monitor, "P1")
    for code in ("H1", "H2", "P1"):
        monitor["input"] = code
        await asyncio.sleep(60)
    assert said == ["signal_lost False", "signal_lost True", "signal_restored False"]


@pytest.mark.parametrize("reports", [True, False])
async def test_a_monitor_that_cannot_report_a_signal(hass, home, reports):
    quirks = Quirks(without=frozenset() if reports else frozenset({"input_status"}))
    await home.install(Monitor("sp_1920_dual_hdmi", quirks=quirks))
    trigger = {"trigger": "digital_view.signal_lost", "target": {"entity_id": PLAYER}}
    automation = {"triggers": trigger, "actions": []}
    assert await async_setup_component(hass, "automation", {"automation": automation})
    await asyncio.sleep(12)
    offered = await async_get_triggers_for_target(
        hass, {"device_id": home.device.id}, False
    )
    assert ("digital_view.signal_lost" in offered) == reports
    assert home.repairs == ([] if reports else ["cannot_report"])
