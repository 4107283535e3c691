"""The name by which a USB adapter is stored, when others are like it."""

import os

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.digital_view.digitalview.simulator import Monitor, Silence
from custom_components.digital_view.digitalview.transport import adapters as links
from custom_components.digital_view.flows import ports
from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntryState
from homeassistant.setup import async_setup_component
from tests.support.adapters import adapter, plugged_in
from tests.support.home import VOLUME

SHARED = "by-id/usb-CP2102_0001"


class Udev:
    """A stand-in for /dev/serial. A link goes to the port that claimed it last."""

    def __init__(self, folder):
        self.folder = folder

    def plug(self, port, *names):
        for name in names:
            link = self.folder / name
            link.parent.mkdir(exist_ok=True)
            link.unlink(missing_ok=True)
            link.symlink_to(port.url)
        return os.path.realpath(port.url)

    def path(self, name):
        return str(self.folder / name)


@pytest.fixture
def udev(tmp_path, monkeypatch):
    monkeypatch.setattr(links, "SERIAL_LINKS", tmp_path)
    return Udev(tmp_path)


async def stored_as(hass, address, *adapters):
    with plugged_in(*adapters):
        return await ports.async_stable_name(hass, address)


@pytest.fixture(autouse=True)
async def _usb(hass, _own_ports_only):
    assert await async_setup_component(hass, "usb", {})


async def test_a_twin_that_comes_later_does_not_get_the_monitors_commands(home, udev):
    monitor = Monitor("avp_1600")
    udev.plug(await home.serve(monitor), SHARED, "by-path/usb-0:1")
    with plugged_in(adapter(udev.path(SHARED), "0001")):
        form = await home.enter_port(udev.path(SHARED))
        home.entry = (await home.submit(form, {}))["result"]
    udev.plug(twin := await home.serve(Silence()), SHARED, "by-path/usb-0:2")
    await home.restart()
    await home.set("number.avp_1600_volume", 100)
    assert (monitor["volume"], twin.bytes_in) == (255, 0)


async def test_which_serial_numbers_are_shared(hass, home, udev):
    device = udev.plug(await home.serve(Silence()), "by-id/a", "by-path/1", "by-path/2")
    shared = [None, " ", "0", "0001", "00000000", "FFFFFFFF", "12345678", "A50285BI"]
    shared += ["A5XK3RJT", "0123456789ABCDEF", "00000000001A"]
    own = ["A10K3RJT", "0002", "00014A7B", "FT1234AB", "1234ABCD"]
    for numbers, name in ((shared, "by-path/1"), (own, "by-id/a")):
        for number in numbers:
            found = await stored_as(hass, device, adapter(device, number))
            assert found == udev.path(name), number


async def test_a_newer_home_assistant_knows_more_of_them(hass, home, udev, monkeypatch):
    def is_unique(port):
        return port.serial_number != "DUT"

    monkeypatch.setattr(usb, "has_unique_serial_number", is_unique, raising=False)
    device = udev.plug(await home.serve(Silence()), "by-id/a", "by-path/1")
    for number, name in (("DUT", "by-path/1"), ("A10K3RJT", "by-id/a")):
        assert await stored_as(hass, device, adapter(device, number)) == udev.path(name)


async def test_a_container_that_has_no_links_by_socket(hass, home, udev):
    first = udev.plug(await home.serve(Silence()), SHARED)
    assert await stored_as(hass, first, adapter(first, "0001")) == udev.path(SHARED)
    second = udev.plug(await home.serve(Silence()), SHARED)
    both = adapter(first, "0001"), adapter(udev.path(SHARED), "0001")
    assert await stored_as(hass, udev.path(SHARED), *both) == second


@pytest.mark.parametrize("interfaces", [range(4), [0] * 4, [None] * 4])
@pytest.mark.parametrize(("count", "folder"), [(1, "by-id"), (2, "by-path")])
@pytest.mark.sampled(3)
async def test_four_port_adapters_with_one_serial_number(
    hass, home, udev, interfaces, count, folder
):
    """The ports of one are no twins. Those of two are."""
    listed, links = [], []
    for socket in range(count):
        for number, interface in enumerate(interfaces):
            names = {
                "by-id": f"by-id/port{number}",
                "by-path": f"by-path/usb-0:{socket}-port{number}",
            }
            links.append(names)
            device = udev.plug(await home.serve(Silence()), *names.values())
            listed.append(adapter(device, "FT4A7B2C", interface))
    stored = [await stored_as(hass, one.device, *listed) for one in listed]
    assert stored == [udev.path(one[folder]) for one in links]


@pytest.fixture
async def stored_by_id(home, udev):
    """A monitor that an earlier release stored by the shared link."""
    monitor = Monitor("avp_1600")
    udev.plug(await home.serve(monitor), SHARED, "by-path/usb-0:1")
    await home.add(udev.path(SHARED))
    return monitor


async def test_reconfigure_mends_an_entry_before_the_twin_comes(
    home, udev, stored_by_id
):
    with plugged_in(adapter(udev.path(SHARED), "0001")):
        await home.restart()
        assert home.entry.data["device"] == udev.path(SHARED)
        await home.submit(await home.reconfigure(udev.path(SHARED)), {})
    assert home.entry.data["device"] == udev.path("by-path/usb-0:1")
    await home.set(VOLUME, 100)
    assert stored_by_id["volume"] == 255


async def test_reconfigure_mends_an_entry_whose_link_has_moved(
    hass, home, udev, stored_by_id
):
    own = udev.plug(home.port)  # The entry still has it open.
    udev.plug(twin := await home.serve(Silence()), SHARED, "by-path/usb-0:2")
    data = {"device": {"path": udev.path(SHARED)}}
    zigbee = MockConfigEntry(domain="zha", title="Zigbee", data=data)
    zigbee.add_to_hass(hass)
    zigbee.mock_state(hass, ConfigEntryState.LOADED)
    with plugged_in(adapter(own, "0001"), adapter(udev.path(SHARED), "0001")):
        assert not await ports.async_free_ports(hass)
        form = await home.reconfigure(udev.path(SHARED))
        assert (form["errors"], twin.bytes_in) == ({"base": "port_in_use"}, 0)
        await home.submit(await home.submit(form, {"device": own}), {})
    zigbee.mock_state(hass, ConfigEntryState.NOT_LOADED)
    assert home.entry.data["device"] == udev.path("by-path/usb-0:1")
    await home.set(VOLUME, 100)
    assert stored_by_id["volume"] == 255
