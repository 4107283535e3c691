"""A monitor that is deleted is left unlocked and lit."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Bus,
    Monitor,
    Quirks,
)
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import device_registry as dr
from tests.support.home import BACKLIGHT, KEEP, LIGHT, NIGHT_VISION, PLAYER
from tests.support.presets import written

LOCKS = ("osd_lock", "remote_lock", "front_knob_lock")


def locks(monitor):
    return [name for name in LOCKS if name in monitor.settings]


def state(monitor):
    return [monitor[name] for name in locks(monitor)], round(monitor.light, 2)


async def lock_and_darken(home, monitor, name="chart_display"):
    """Return the state that it should be left in."""
    await asyncio.sleep(60)
    await home.set(f"number.{name}_backlight", 40)
    usable = state(monitor)
    for lock in locks(monitor):
        if home.state(f"switch.{name}_{lock}"):
            await home.set(f"switch.{name}_{lock}", "on")
        else:
            await home.call("button.press", f"button.{name}_toggle_{lock}")
    await home.call("light.turn_off", f"light.{name}_backlight")
    assert all(a != b for a, b in zip(state(monitor)[0], usable[0], strict=True))
    return usable


async def delete(home):
    await home.hass.config_entries.async_remove(home.entry.entry_id)


async def disable(home):
    entries = home.hass.config_entries
    await entries.async_set_disabled_by(home.entry.entry_id, ConfigEntryDisabler.USER)


async def disable_device(home, device):
    user = dr.DeviceEntryDisabler.USER
    dr.async_get(home.hass).async_update_device(device.id, disabled_by=user)
    await asyncio.sleep(5)


@pytest.mark.parametrize("model", sorted(MODELS.keys() - {"dvs_1600"}))
@pytest.mark.sampled(3)
async def test_each_model(home, all_entities, model):
    monitor = await home.install(Monitor(model))
    usable = await lock_and_darken(home, monitor)
    await delete(home)
    assert state(monitor) == usable


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("first", ["entry", "device", "keep", "replace", "cut"])
@pytest.mark.sampled(3)
async def test_whatever_came_first(home, all_entities, first, tcp):
    monitor = await home.install(Monitor("avp_1600"), tcp=tcp)
    usable = await lock_and_darken(home, monitor)
    if first == "entry":
        await disable(home)
        assert state(monitor) == (["1"], 0)
    elif first == "device":
        await disable_device(home, home.device)
    elif first == "keep":
        await home.set(KEEP, "on")
    elif first == "cut":
        await disable(home)
        monitor["acknowledge"] = "0"
    if first == "replace":
        other = await home.serve(Monitor("svx_4096"))
        await home.submit(await home.reconfigure(other.url), {})
    else:
        await delete(home)
    assert state(monitor) == usable


@pytest.mark.parametrize("first", [None, "entry", "device"])
async def test_a_unit_of_a_bus_and_no_other(home, all_entities, first):
    bus = Bus(Monitor("hm_20t07", address=n) for n in (0, 1))
    await home.install(bus, name="Helm")
    await lock_and_darken(home, bus.monitors[0], "helm_0")
    usable = await lock_and_darken(home, bus.monitors[1], "helm_1")
    stays, device = state(bus.monitors[0]), home.devices[1]
    if first == "entry":
        await disable(home)
    elif first == "device":
        await disable_device(home, device)
    await home.delete_device(device)
    assert list(map(state, bus.monitors)) == [stays, usable]


@pytest.mark.parametrize("presses", [0, 1, 2])
@pytest.mark.parametrize("menu_works", [True, False])
@pytest.mark.sampled(3)
async def test_a_lock_that_can_only_be_toggled(home, all_entities, presses, menu_works):
    monitor = await home.install(Monitor("cpx2_173"))
    for _ in range(presses):
        await home.call("button.press", "button.chart_display_toggle_osd_lock")
    if not menu_works:
        monitor.nonsense["osd_status"] = b"0"
    await disable(home)
    await delete(home)
    assert monitor.is_on("osd_lock") == (presses == 1 and not menu_works)
    assert not (menu_works and monitor.osd_open)


async def test_one_that_was_woken_since_stays_awake(home, monitor):
    await home.call("media_player.turn_off", PLAYER)
    await disable(home)
    monitor["power"] = "1"
    await delete(home)
    assert monitor.light == 1


async def test_a_whole_bus(home):
    bus = Bus(Monitor("hm_20t07", address=n) for n in range(16))
    await home.install(bus)
    await home.call("light.turn_on", "all", brightness=51)
    usable = state(bus.monitors[0])
    await home.call("light.turn_off", "all")
    bus.monitors[3].cut_mains()
    await delete(home)
    assert [n for n, one in enumerate(bus.monitors) if state(one) != usable] == [3]


async def test_what_was_done_at_the_monitor_is_undone_too(home):
    monitor = await home.install(Monitor("avp_1600"))
    await disable(home)
    monitor["osd_lock"], monitor["backlight_power"] = "1", "0"
    await delete(home)
    assert state(monitor) == (["0"], 1)


@pytest.mark.parametrize("standby", ["all", "power_only", "silent"])
@pytest.mark.parametrize("model", ["svx_4096", "hm_20t07"])
@pytest.mark.sampled(3)
async def test_in_standby_it_wakes_usable_later(home, all_entities, model, standby):
    quirks = Quirks(standby=standby, warm_up=5)
    monitor = await home.install(Monitor(model, quirks=quirks))
    await asyncio.sleep(60)
    await home.set(NIGHT_VISION, "on")
    usable = await lock_and_darken(home, monitor)
    await home.call("media_player.turn_off", PLAYER)
    await delete(home)
    assert monitor["power"] == "0"
    monitor["power"] = "1"
    assert state(monitor) == usable
    red = model == "svx_4096" and monitor["single_color"] != "0"
    assert (red, monitor["green_level"] == 0) == (False, False)


@pytest.mark.parametrize("standby", [None, "all", "silent"])
async def test_one_with_nothing_to_undo_is_sent_no_change(home, standby):
    quirks = Quirks(standby=standby or "all")
    monitor = await home.install(Monitor("cpx2_173", quirks=quirks))
    if standby:
        await home.call("media_player.turn_off", PLAYER)
    monitor.heard.clear()
    await delete(home)
    assert set(written(monitor)) <= {"acknowledge"}


@pytest.mark.parametrize("dark", ["idle", "fade", "show"])
async def test_each_way_to_be_dark(home, dark):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.set(BACKLIGHT, 40)
    if dark == "idle":
        await home.act("set_idle", idle=True)
    else:
        await home.call("light.turn_off", LIGHT, transition=30 * (dark == "fade"))
    if dark == "show":
        await home.act("show_temporarily", brightness_pct=90, duration=600)
    await asyncio.sleep(5)
    await delete(home)
    assert monitor.light == 0.4


async def test_another_board_on_the_port_is_left_alone(home, all_entities):
    await lock_and_darken(home, await home.install(Monitor("svx_4096")))
    await disable(home)
    home.port.device = other = Monitor("sp_1920_dual_hdmi")
    other["backlight_power"] = "0"
    await delete(home)
    assert other.writes == []


async def test_a_lock_that_fails_does_not_leave_it_dark(home, all_entities):
    monitor = await home.install(Monitor("avp_1600"))
    await lock_and_darken(home, monitor)
    monitor.refuses.add("osd_lock")
    await delete(home)
    assert state(monitor) == (["1"], 0.4)
