"""Which serial ports are free, and the name under which each stays reachable."""

from collections.abc import Sequence
import os
from pathlib import Path

from homeassistant.components import usb
from homeassistant.components.usb.consumers import async_get_serial_port_consumers
from homeassistant.components.usb.models import SerialDevice, USBDevice
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from .const import DOMAIN
from .digitalview import DigitalViewError, aliases, is_network, normalize

SERIAL_LINKS = Path("/dev/serial")


async def async_free_ports(hass: HomeAssistant) -> dict[str, str]:
    """Return a label for each port that nothing in Home Assistant uses."""
    ports = await usb.async_scan_serial_ports(hass)
    used = await async_get_serial_port_consumers(hass, ports)
    return {
        port.device: " - ".join(
            filter(
                None,
                (
                    port.description,
                    port.manufacturer,
                    port.resolved_device or port.device,
                ),
            )
        )
        for port in ports
        if port.device not in used and not await async_entry_on(hass, port.device)
    }


async def async_entry_on(hass: HomeAssistant, address: str) -> ConfigEntry | None:
    """Return our entry that has a port, under any of its names."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    taken = [entry.data[CONF_DEVICE] for entry in entries]
    index = await hass.async_add_executor_job(_find, address, taken)
    return None if index is None else entries[index]


async def async_other_user(hass: HomeAssistant, address: str) -> str | None:
    """Return the name of another integration or app that is using a port."""
    ports = await usb.async_scan_serial_ports(hass)
    used = [
        (port, user.title)
        for port, users in (await async_get_serial_port_consumers(hass, ports)).items()
        for user in users
        if user.active and user.domain != DOMAIN
    ]
    index = await hass.async_add_executor_job(
        _find, address, [port for port, _ in used]
    )
    return None if index is None else used[index][1]


def _find(address: str, others: Sequence[str]) -> int | None:
    names = aliases(address)
    for index, other in enumerate(others):
        try:
            if names & aliases(normalize(other)):
                return index
        except DigitalViewError:
            continue  # Another integration's own kind of address.
    return None


async def async_stable_name(hass: HomeAssistant, address: str) -> str:
    """Return a name that still means this adapter after it is plugged in again."""
    if is_network(address):
        return address
    ports = await usb.async_scan_serial_ports(hass)
    return await hass.async_add_executor_job(_stable_name, address, ports)


def _stable_name(address: str, ports: Sequence[SerialDevice]) -> str:
    device = os.path.realpath(address)
    if device != address and Path(address).parent != SERIAL_LINKS / "by-id":
        return address  # A link of the user's own choosing.
    adapters = [
        (os.path.realpath(p.device), (p.vid, p.pid, p.serial_number, p.interface_num))
        for p in ports
        if isinstance(p, USBDevice)
    ]
    own = next((identity for path, identity in adapters if path == device), None)
    # Identical adapters share one by-id link, so only their socket tells them apart.
    has_twin = sum(identity == own for _, identity in adapters) > 1
    anonymous = own is not None and not own[2]
    for folder in (
        ("by-path",) if has_twin else ("by-path", "by-id") if anonymous else ("by-id",)
    ):
        for link in sorted((SERIAL_LINKS / folder).glob("*")):
            if os.path.realpath(link) == device:
                return str(link)
    return device if has_twin else address
