"""Each way in which opening an ESPHome proxy fails has its own message.

The errors are made as serialx and aioesphomeapi make them. `tests/esphome` gets
most of them from ESPHome's own firmware.
"""

import errno
from unittest.mock import patch

import pytest
from serialx import SerialException

from custom_components.digital_view.digitalview import PortError, probe

ADDRESS = "esphome://127.0.0.1/?port_name=Monitor&key=SECRET"
NO_SUCH_PROXY = "Serial proxy with name 'Monitor' does not exist in "


def from_api(name, cause=None):
    error = SerialException("SECRET")
    error.__cause__ = type(name, (Exception,), {})("SECRET")
    error.__cause__.__cause__ = cause
    return error


@pytest.mark.parametrize(
    ("error", "key"),
    [
        (from_api("InvalidEncryptionKeyAPIError"), "proxy_key_wrong"),
        (from_api("RequiresEncryptionAPIError"), "proxy_key_missing"),
        (from_api("EncryptionPlaintextAPIError"), "proxy_has_no_key"),
        (from_api("ResolveAPIError"), "port_unknown_name"),
        (from_api("SocketAPIError", OSError(errno.ECONNREFUSED, "")), "proxy_refused"),
        (from_api("SocketClosedAPIError"), "proxy_no_answer"),
        (TimeoutError(), "proxy_no_answer"),
        (ValueError(NO_SUCH_PROXY + "{}"), "proxy_missing"),
        (ValueError(NO_SUCH_PROXY + "{'Other': 0}"), "proxy_port_name"),
        (OSError(errno.EBUSY, ""), "proxy_busy"),
    ],
)
async def test_the_cause_is_named(error, key):
    with (
        patch("serialx.create_serial_connection", side_effect=error),
        pytest.raises(PortError) as raised,
    ):
        await probe(ADDRESS)
    assert raised.value.message_key == key
    # These are states of the connection sensor.
    busy = key == "proxy_busy"
    assert raised.value.reason == ("port_busy" if busy else "port_unreachable")
    assert "SECRET" not in str(raised.value)


async def test_the_package_is_missing(monkeypatch):
    handlers = "serialx.common._REGISTERED_URI_HANDLERS"
    with (
        patch.dict(handlers, {"esphome://": []}),
        pytest.raises(PortError, match="needs the package aioesphomeapi"),
    ):
        await probe(ADDRESS)
