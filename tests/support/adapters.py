"""USB serial adapters, as Home Assistant's scan reports them."""

from unittest.mock import patch

from homeassistant.components.usb import USBDevice


def adapter(device, serial_number=None, interface=None):
    return USBDevice(
        device=str(device),
        vid="1A86",
        pid="7523",
        serial_number=serial_number,
        manufacturer=None,
        description="USB Serial",
        interface_num=interface,
    )


def plugged_in(*adapters):
    """Stand in for the machine's own ports."""
    target = "homeassistant.components.usb.scan_serial_ports"
    return patch(target, return_value=list(adapters))
