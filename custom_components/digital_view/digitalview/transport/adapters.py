"""The name under which a USB adapter is found again, in any order. It blocks."""

from collections.abc import Callable, Sequence
import os
from pathlib import Path
import re
from typing import Any

import serialx

from .address import is_network

SERIAL_LINKS = Path("/dev/serial")

# Serial numbers that many adapters have: none, one character over and over, a count,
# the CP210x's default of 0001, and those of the common FT232R clones.
_SHARED_SERIAL = re.compile(
    r"\s*|(.)\1{3,}|0?1234\d*(ABCDEF)?|0+1?A?"
    r"|A50285BI|A5069RR4|A5XK3RJ[JT]|A400DE3U|A601CKQK|FTB6SPL3"
)


def stable_name(
    address: str,
    ports: Sequence[Any],
    is_shared: Callable[[Any], bool] = lambda _: False,
) -> str:
    """Return a name that still means this adapter after it is plugged in again.

    `ports` are as serialx or Home Assistant lists them. `is_shared` knows of more
    serial numbers that many adapters have.
    """
    device = os.path.realpath(address)
    if device != address and not is_by_id(address):
        return address  # A link of the user's own choosing.
    by_id, by_socket = _links("by-id").get(device), _links("by-path").get(device)
    if twins_of(device, ports):
        return by_socket or device
    adapter = _adapters(ports).get(device)
    if adapter and (_has_no_own_number(adapter) or is_shared(adapter)):
        # A twin that is plugged in later would take the by-id link away.
        return by_socket or by_id or address
    return by_id or address


def adapter_of(address: str) -> str | None:
    """Return what tells the adapter at a port from any other, if anything does."""
    if is_network(address):
        return None
    ports, device = serialx.list_serial_ports(), os.path.realpath(address)
    if (link := Path(stable_name(device, ports))).parent.parent == SERIAL_LINKS:
        return link.name
    # Only Linux has such links.
    one = _adapters(ports).get(device)
    if one is None or _has_no_own_number(one):
        return None
    return f"usb-{one.serial_number}-{one.interface_num or 0}"


def _has_no_own_number(adapter: Any) -> bool:
    return bool(_SHARED_SERIAL.fullmatch(adapter.serial_number or ""))


def twins_of(address: str, ports: Sequence[Any]) -> list[str]:
    """Return the devices that compete for a port's by-id link, if there are several."""
    identities = {
        device: (one.vid, one.pid, one.serial_number, one.interface_num)
        for device, one in _adapters(ports).items()
    }
    own = identities.get(os.path.realpath(address))
    alike = [device for device, identity in identities.items() if identity == own]
    # The ports of one adapter can be alike too, but then each has a link of its own.
    return alike if len(alike) > 1 and alike - _links("by-id").keys() else []


def _adapters(ports: Sequence[Any]) -> dict[str, Any]:
    """Return the USB ports by their devices."""
    return {
        os.path.realpath(port.device): port
        for port in ports
        if getattr(port, "vid", None) is not None
    }


def _links(folder: str) -> dict[str, str]:
    """Return each device's link in a folder. Of several, the first by name counts."""
    links = sorted((SERIAL_LINKS / folder).glob("*"), reverse=True)
    return {os.path.realpath(link): str(link) for link in links}


def is_by_id(address: str) -> bool:
    """Tell whether an address is a link that goes by a serial number."""
    return Path(address).parent == SERIAL_LINKS / "by-id"
