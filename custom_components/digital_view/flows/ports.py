"""Which serial ports are free, and the name under which each stays reachable."""

import asyncio
from collections.abc import Mapping, Sequence

from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from ..compat import async_port_users, knows_shared_serial_number
from ..const import DOMAIN
from ..digitalview import DigitalViewError, normalize
from ..digitalview.internal import aliases, is_by_id, is_network, stable_name, twins_of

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
        if is_by_id(address) and (
            twins := await hass.async_add_executor_job(twins_of, address, ports)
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
    return await hass.async_add_executor_job(
        stable_name, address, ports, knows_shared_serial_number
    )
