"""Rename, in an entry's menu."""

from custom_components.digital_view.digitalview.simulator import Bus, Monitor
from homeassistant.helpers import device_registry as dr
from tests.support.bridge import PLAYER, PROBLEM


async def rename(home, entry, title):
    home.hass.config_entries.async_update_entry(entry, title=title)
    await home.settle()


async def test_a_groups_name_reaches_its_device(home, bridge):
    await rename(home, bridge.entry, "Wheelhouse")
    assert home.device.name == home.attribute(PLAYER, "friendly_name") == "Wheelhouse"
    assert bridge.writes == [0, 0, 0]


async def test_a_members_name_reaches_its_group(home, bridge):
    bridge["radar"].cut_mains()
    await home.until(PROBLEM, "on", within=30)
    await rename(home, bridge.entries["radar"], "Sonar")
    assert home.attribute(PROBLEM, "unreachable") == ["Sonar"]


async def test_the_units_of_a_bus_keep_their_numbers_and_their_own_names(hass, home):
    await home.install(Bus(Monitor("hm_20t07", address=n) for n in (0, 1)))
    dr.async_get(hass).async_update_device(home.devices[0].id, name_by_user="Aft")
    await rename(home, home.entry, "Helm")
    assert {one.name_by_user or one.name for one in home.devices} == {"Aft", "Helm 1"}
