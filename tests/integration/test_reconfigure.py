"""A monitor moves or is replaced: stable names, reconfigure and repairs."""

import asyncio
import os

import pytest

from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Quirks,
    Silence,
)
from custom_components.digital_view.digitalview.transport import adapters as links
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from tests.support.adapters import adapter, plugged_in
from tests.support.home import VOLUME, notes


def registered(home):
    registry = er.async_get(home.hass)
    found = er.async_entries_for_config_entry(registry, home.entry.entry_id)
    return {(e.id, e.entity_id, e.unique_id, e.device_id) for e in found}


@pytest.fixture
def link(tmp_path, monkeypatch):
    """Give a port a name in a stand-in for /dev/serial, and return its device."""
    monkeypatch.setattr(links, "SERIAL_LINKS", tmp_path)

    def link(port, *names):
        for name in names:
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).symlink_to(port.url)
        return os.path.realpath(port.url)

    return link


async def test_an_adapter_returns_through_its_stable_path(home, link, tmp_path):
    port = await home.serve(Monitor("avp_1600"))
    device = link(port, "by-id/usb-FTDI_A1", "by-path/usb-0:1")
    with plugged_in(adapter(device, "A1")):
        entry = (await home.submit(await home.enter_port(device), {}))["result"]
    assert entry.data["device"] == f"{tmp_path}/by-id/usb-FTDI_A1"

    await port.unplug()
    await home.until("number.avp_1600_volume", "unavailable", within=20)
    await home.serve(Silence())  # It takes the old device number.
    await port.plug()
    await home.until("number.avp_1600_volume", "50", within=20)


async def test_two_identical_adapters_each_drive_their_own_monitor(
    home, link, tmp_path
):
    monitors = [Monitor("avp_1600"), Monitor("avp_1600")]
    left = link(await home.serve(monitors[0]), "by-path/usb-0:1")
    link(await home.serve(monitors[1]), "by-path/usb-0:2", "by-id/usb-CH340")
    listed = [left, f"{tmp_path}/by-id/usb-CH340"]
    with plugged_in(*map(adapter, listed)):
        for socket, name in enumerate(listed, 1):
            form = await home.submit(await home.start_flow("search"), {"ports": [name]})
            entry = (await home.submit(form, {}))["result"]
            assert entry.data["device"] == f"{tmp_path}/by-path/usb-0:{socket}"
    await home.set("number.avp_1600_volume", 0)
    await home.set("number.avp_1600_b_volume", 100)
    assert [monitor["volume"] for monitor in monitors] == [0, 255]


async def test_a_port_that_is_gone_for_good(hass, home):
    options = {"highest_level": 50}
    monitor = await home.install(Monitor("generic_classic"), options=options)
    before = registered(home)
    await home.port.unplug()
    await asyncio.sleep(300)
    assert home.repairs == []
    await asyncio.sleep(330)
    assert home.repairs == ["port_gone"]

    form = await home.reconfigure((await home.serve(monitor, tcp=True)).url)
    assert form["step_id"] == "confirm"
    assert (await home.submit(form, {}))["reason"] == "reconfigure_successful"
    assert (home.repairs, registered(home)) == ([], before)
    await home.set("number.chart_display_backlight", 100)
    assert monitor["backlight"] == 128


async def test_the_repair_clears_itself(hass, home, monitor):
    await home.port.unplug()
    await asyncio.sleep(630)
    assert home.repairs == ["port_gone"]
    await home.port.plug()
    await asyncio.sleep(10)
    assert home.repairs == []


async def test_probing_the_same_port_again_keeps_what_is_silent_just_now(home):
    monitor = Monitor("generic_classic", quirks=Quirks(no_c4=True))
    await home.install(monitor)
    before = registered(home)
    monitor["input"] = "F1"  # Phase and position answer on VGA only.
    await home.submit(await home.reconfigure(home.port.url), {})
    assert registered(home) == before
    assert home.state(VOLUME) == "50"


async def test_a_reconfigure_that_fails_leaves_the_monitor_working(home, monitor):
    own, data = home.port.url, home.entry.data
    monitor.cut_mains()
    form = await home.reconfigure(own)
    assert (form["step_id"], form["errors"]) == ("reconfigure", {"base": "line_silent"})
    monitor.restore_mains()
    await home.until(VOLUME, "50", within=20)
    assert home.entry.data == data


async def test_reconfigure_refuses_another_entrys_port(home, monitor):
    taken = home.port.url
    await home.install(Monitor("avp_1600"), name="Other")
    assert (await home.reconfigure(taken))["reason"] == "already_configured"


@pytest.mark.parametrize(
    ("old", "new"),
    [("avp_1600", "generic_classic"), ("generic_classic", "avp_1600")],
)
async def test_another_board_on_the_port(hass, home, old, new):
    first = await home.install(Monitor(old))

    async def swap(monitor):
        home.port.device = Silence()
        await asyncio.sleep(30)
        home.port.device = monitor
        await asyncio.sleep(30)
        return monitor

    second = await swap(Monitor(new))
    assert (home.repairs, home.state(VOLUME)) == (["wrong_board"], "unavailable")
    with pytest.raises(HomeAssistantError, match="Another board"):
        await home.act("reset_setting", setting="volume")
    assert {write.name for write in second.writes} <= {"acknowledge"}

    await swap(first)
    assert (home.repairs, home.state(VOLUME)) == ([], "50")

    await swap(second)
    form = await home.reconfigure(home.port.url)
    assert form["step_id"] == "other_board"
    await home.submit(form, {})
    assert home.repairs == []
    await home.set(VOLUME, 100)
    assert second["volume"] == second.settings["volume"].high
    lock = home.state("switch.chart_display_osd_lock")
    assert lock == ("off" if new == "avp_1600" else None)


async def test_removing_the_entry_leaves_nothing(hass, hass_storage, home, monitor):
    await home.set(VOLUME, 33)
    await asyncio.sleep(5)
    key = f"digital_view.{home.entry.entry_id}"
    assert key in hass_storage
    await hass.config_entries.async_remove(home.entry.entry_id)
    await asyncio.sleep(5)
    assert key not in hass_storage
    assert not home.port.in_use


def bus_of(*addresses):
    return Bus(Monitor("hm_20t07", address=address) for address in addresses)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("avp_1600", "hm_20t07", {"replaced": "Helm"}),
        ("avp_1600", "mpc_mi19", {"replaced": "Helm"}),
        ((1, 4), "mpc_mi19", {"deleted": "Helm 1, Helm 4"}),
        ((1, 4), "avp_1600", {"replaced": "Helm 1", "deleted": "Helm 4"}),
    ],
)
async def test_the_dialog_says_only_what_will_happen(home, old, new, said):
    device = Monitor(old) if isinstance(old, str) else bus_of(*old)
    await home.install(device, name="Helm")
    form = await home.reconfigure((await home.serve(Monitor(new))).url)
    assert (form["step_id"], notes(form)) == ("other_board", said)


async def test_a_plain_monitor_is_shown_without_a_bus_address(home):
    await home.install(bus_of(1, 4, 7), name="Helm")
    await home.delete_device(home.device)
    form = await home.reconfigure((await home.serve(Monitor("avp_1600"))).url)
    assert notes(form) == {"deleted": "Helm 4, Helm 7"}


async def test_a_monitor_that_is_named_like_a_field_keeps_its_warning(home):
    await home.install(Monitor("avp_1600"), name="model")
    form = await home.reconfigure((await home.serve(Monitor("dvs_1600"))).url)
    assert notes(form)["replaced"].strip() == "model"
    assert (await home.submit(form, {}))["reason"] == "reconfigure_successful"
