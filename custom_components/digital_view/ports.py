"""Which serial ports are free, and the name under which each stays reachable."""

import asyncio
from collections.abc import Sequence
import os
from pathlib import Path

from homeassistant.components import usb
from homeassistant.components.usb.consumers import async_get_serial_port_consumers
from homeassistant.components.usb.models import (
    SerialDevice,
    SerialPortConsumer,
    USBDevice,
)
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from .const import DOMAIN
from .digitalview import DigitalViewError, aliases, is_network, normalize

SERIAL_LINKS = Path("/dev/serial")

# An entry of ours, the name of another integration or app, or nobody.
type Holder = ConfigEntry | str | None


async def async_free_ports(hass: HomeAssistant) -> dict[str, str]:
    """Return a label for each port that nothing in Home Assistant uses."""
    ports = await usb.async_scan_serial_ports(hass)
    used = await async_get_serial_port_consumers(hass, ports)
    unused = {port.device: port for port in ports if port.device not in used}
    holders = await _async_match(hass, list(unused), used)
    return {
        address: _label(unused[address])
        for address, holder in holders.items()
        if holder is None
    }


def _label(port: SerialDevice) -> str:
    parts = (port.description, port.manufacturer, port.resolved_device or port.device)
    return " - ".join(filter(None, parts))


async def async_holders(hass: HomeAssistant, addresses: list[str]) -> dict[str, Holder]:
    """Return who has each port, under any of its names. A repeated port is left out."""
    ports = await usb.async_scan_serial_ports(hass)
    used = await async_get_serial_port_consumers(hass, ports)
    return await _async_match(hass, addresses, used)


async def _async_match(
    hass: HomeAssistant,
    addresses: list[str],
    used: dict[str, list[SerialPortConsumer]],
) -> dict[str, Holder]:
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    held: list[tuple[str, Holder]] = [(e.data[CONF_DEVICE], e) for e in entries]
    held += [
        (port, user.title)
        for port, users in used.items()
        for user in users
        if user.active and user.domain != DOMAIN
    ]
    # Side by side, since looking up a host's name can be slow.
    every = [*addresses, *(port for port, _ in held)]
    found = await asyncio.gather(
        *(hass.async_add_executor_job(_aliases, address) for address in every)
    )
    names = dict(zip(every, found, strict=True))
    holders: dict[str, Holder] = {}
    for address in addresses:
        if not any(names[address] & names[earlier] for earlier in holders):
            users = (holder for port, holder in held if names[address] & names[port])
            holders[address] = next(users, None)
    return holders


def _aliases(address: str) -> set[str]:
    try:
        return aliases(normalize(address))
    except DigitalViewError:
        return set()  # Another integration's own kind of address.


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
