"""Which serial ports are free, and the name under which each stays reachable."""

import asyncio
from collections.abc import Mapping, Sequence
import os
from pathlib import Path
import re

from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from ..compat import async_port_users, knows_shared_serial_number
from ..const import DOMAIN
from ..digitalview import DigitalViewError, normalize
from ..digitalview.internal import aliases, is_network

SERIAL_LINKS = Path("/dev/serial")

# Serial numbers that many adapters have: none, one character over and over, a count,
# the CP210x's default of 0001, and those of the common FT232R clones.
_SHARED_SERIAL = re.compile(
    r"\s*|(.)\1{3,}|0?1234\d*(ABCDEF)?|0+1?A?"
    r"|A50285BI|A5069RR4|A5XK3RJ[JT]|A400DE3U|A601CKQK|FTB6SPL3"
)

# An entry of ours, the name of another integration or app, or nobody.
type Holder = ConfigEntry | str | None


async def async_free_ports(hass: HomeAssistant) -> dict[str, str]:
    """Return a label for each port that nothing in Home Assistant uses."""
    ports = await usb.async_scan_serial_ports(hass)
    used = await async_port_users(hass, ports)
    unused = {port.device: port for port in ports if port.device not in used}
    holders = await _async_match(hass, list(unused), ports, used)
    return {
        address: _label(unused[address])
        for address, holder in holders.items()
        if holder is None
    }


def _label(port: usb.SerialDevice) -> str:
    parts = (port.description, port.manufacturer, port.resolved_device or port.device)
    return " - ".join(filter(None, parts))


async def async_holders(hass: HomeAssistant, addresses: list[str]) -> dict[str, Holder]:
    """Return who has each port, under any of its names. A repeated port is left out."""
    ports = await usb.async_scan_serial_ports(hass)
    used = await async_port_users(hass, ports)
    return await _async_match(hass, addresses, ports, used)


async def _async_match(
    hass: HomeAssistant,
    addresses: list[str],
    ports: Sequence[usb.SerialDevice],
    used: Mapping[str, list[usb.SerialPortConsumer]],
) -> dict[str, Holder]:
    held: list[tuple[str, Holder]] = []
    maybe_held: list[tuple[str, Holder]] = []
    for entry in hass.config_entries.async_entries(DOMAIN, include_ignore=False):
        if (address := entry.data.get(CONF_DEVICE)) is None:
            continue  # A group has no port.
        if _is_by_id(address) and (
            twins := await hass.async_add_executor_job(_twins, address, ports)
        ):
            # The entry's link may have moved since it opened the port, so it can have
            # any.
            maybe_held += [(twin, entry) for twin in twins]
        else:
            held.append((address, entry))
    held += [
        (port, user.title)
        for port, users in used.items()
        for user in users
        if user.active and user.domain != DOMAIN
    ]
    held += maybe_held  # The first holder counts, and a sure one goes first.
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


def _stable_name(address: str, ports: Sequence[usb.SerialDevice]) -> str:
    device = os.path.realpath(address)
    if device != address and not _is_by_id(address):
        return address  # A link of the user's own choosing.
    by_id, by_socket = _links("by-id").get(device), _links("by-path").get(device)
    if _twins(device, ports):
        return by_socket or device
    adapter = _adapters(ports).get(device)
    if adapter and _shares_serial_number(adapter):
        # A twin that is plugged in later would take the by-id link away.
        return by_socket or by_id or address
    return by_id or address


def _shares_serial_number(adapter: usb.USBDevice) -> bool:
    listed = _SHARED_SERIAL.fullmatch(adapter.serial_number or "")
    return bool(listed) or knows_shared_serial_number(adapter)


def _twins(address: str, ports: Sequence[usb.SerialDevice]) -> list[str]:
    """Return the devices that compete for a port's by-id link, if there are several."""
    identities = {
        device: (one.vid, one.pid, one.serial_number, one.interface_num)
        for device, one in _adapters(ports).items()
    }
    own = identities.get(os.path.realpath(address))
    alike = [device for device, identity in identities.items() if identity == own]
    # The ports of one adapter can be alike too, but then each has a link of its own.
    return alike if len(alike) > 1 and alike - _links("by-id").keys() else []


def _adapters(ports: Sequence[usb.SerialDevice]) -> dict[str, usb.USBDevice]:
    """Return the USB ports by their devices."""
    return {
        os.path.realpath(port.device): port
        for port in ports
        if isinstance(port, usb.USBDevice)
    }


def _links(folder: str) -> dict[str, str]:
    """Return each device's link in a folder. Of several, the first by name counts."""
    links = sorted((SERIAL_LINKS / folder).glob("*"), reverse=True)
    return {os.path.realpath(link): str(link) for link in links}


def _is_by_id(address: str) -> bool:
    return Path(address).parent == SERIAL_LINKS / "by-id"
