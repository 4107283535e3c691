"""Addresses, hex and ranges, as people type them."""

import pytest

from custom_components.digital_view.digitalview import (
    InvalidInputError,
    expand,
    normalize,
)
from custom_components.digital_view.digitalview.internal import COMMANDS, redact
from custom_components.digital_view.digitalview.protocol.hex_input import (
    parse_command,
    parse_range,
)
from custom_components.digital_view.digitalview.transport.address import aliases

BY_ID = "/dev/serial/by-id/usb-FTDI_FT232R_USB_UART_A1-if00-port0"


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("host:4001", "socket://host:4001"),
        (" TCP://Host:4001/ \n", "socket://host:4001"),
        ('"host : 04001"', "socket://host:4001"),
        ("socket://me:secret@host:4001?logging=debug", "socket://host:4001"),
        ("[FD00:0::5]:4001", "socket://[fd00::5]:4001"),
        ("RFC2217://[::1]:4001", "rfc2217://[::1]:4001"),
        ("ESPHome://Proxy/?key=A", "esphome://Proxy/?key=A"),
        (
            "esphome://a/?port_name=b+c&key=d+e=",
            "esphome://a/?port_name=b+c&key=d%2Be=",
        ),
        (f" {BY_ID} ", BY_ID),
        ("//dev/ttyUSB0/", "/dev/ttyUSB0"),
        ("ttyUSB0", "/dev/ttyUSB0"),
        ("com3", "COM3"),
        ("COM3:", "COM3"),
        (r"\\.\COM10", "COM10"),
        ("//./com10:", "COM10"),
        ("com3:4001", "socket://com3:4001"),
        ("cu.usbserial-A1", "/dev/cu.usbserial-A1"),
        ("dev/tty.usbserial-A1", "/dev/tty.usbserial-A1"),
        ("rfcomm0", "/dev/rfcomm0"),
        ("tty.example.org:4001", "socket://tty.example.org:4001"),
        ("192.168.001.020:4001", "socket://192.168.1.20:4001"),
        ("rfc2217://010.000.000.009:4001", "rfc2217://10.0.0.9:4001"),
        ("192.168.  1. 20 : 4001", "socket://192.168.1.20:4001"),
        ("\uff11\uff10.0.0.1\uff1a23", "socket://10.0.0.1:23"),
        ("esphome://192.168.001.020/?key=A", "esphome://192.168.1.20/?key=A"),
        ("010.example.org:4001", "socket://010.example.org:4001"),
    ],
)
def test_an_address_works_like_its_clean_form(typed, clean):
    assert normalize(typed) == clean


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("", "address_empty"),
        ("host", "address_port"),
        ("[::1]", "address_port"),
        ("host:65536", "address_port"),
        ("host:telnet", "address_port"),
        ("192.168.20:4001", "address_ipv4"),
        ("192.168.1.256:4001", "address_ipv4"),
        ("0xC0.168.1.20:4001", "address_ipv4"),
        ("3232235796:4001", "address_ipv4"),
        ("::1:4001", "address_ipv6"),
        ("[nonsense]:4001", "address_invalid"),
        ("host:4001/path", "address_invalid"),
        ("/dev/tty\x00", "address_invalid"),
        ("/" + "x" * 600, "address_invalid"),
        ("esphome://[proxy", "address_invalid"),
        ("loop://", "address_scheme"),
    ],
)
def test_a_wrong_address_names_the_cause(typed, reason):
    with pytest.raises(InvalidInputError) as raised:
        normalize(typed)
    assert raised.value.reason == reason


def test_a_proxy_is_shown_and_recognised_without_its_secrets():
    address = "esphome://me:secret@proxy:6053/?port_name=rs232&key=secret"
    assert redact(address) == "esphome://proxy:6053/?port_name=rs232"
    assert aliases(address) & aliases("esphome://proxy:6053/?port_name=rs232&key=new")
    assert not aliases(address) & aliases("esphome://proxy:6053/?port_name=other")


@pytest.mark.parametrize("typed", ["8", "81 3", "81 ?", "0xG1", "٨١", "81 " * 400])
def test_hex_is_not_guessed_at(typed):
    with pytest.raises(InvalidInputError):
        parse_command(typed)


@pytest.mark.parametrize(
    ("key", "typed", "ends"),
    [
        ("volume", " 4e – b2 ", (0x4E, 0xB2)),  # noqa: RUF001
        ("volume", "0..1Fh", (0, 0x1F)),
        ("sharpness", "F1-0F", (-15, 15)),
        ("sharpness", "-f to f", (-15, 15)),
    ],
)
def test_a_range(key, typed, ends):
    assert parse_range(COMMANDS[key], typed) == ends


@pytest.mark.parametrize("typed", ["64", "0-100", "20-20", "-1-5", "low-high"])
def test_a_range_that_cannot_be(typed):
    with pytest.raises(InvalidInputError, match="within 00-FF"):
        parse_range(COMMANDS["volume"], typed)


def tcp(host, *numbers, scheme="socket"):
    return [f"{scheme}://{host}:{number}" for number in numbers]


THREE = tcp("192.0.2.7", 4001, 4002, 4003)
ADAPTERS = [f"/dev/ttyUSB{number}" for number in range(3)]


@pytest.mark.parametrize(
    ("typed", "addresses"),
    [
        ("192.0.2.7:4001-4003", THREE),
        (" 192.000.002.007 : 4001 \u2013 4003 ", THREE),
        ("tcp://192.0.2.7:4001..4003/", THREE),
        ("192.0.2.7:4001 to 4003", THREE),
        ("'192.0.2.7:4001-192.0.2.7:4003'", THREE),
        ("192.0.2.7:4001, 4002,4003,", THREE),
        ("192.0.2.7:4001 4002 and 4003", THREE),
        ("192.0.2.7:4001;4002-4003;4002", THREE),
        ("192.0.2.7:4001 192.0.2.7:4002 - 4003", THREE),
        ("192.0.2.7:4001\r\n192.0.2.7:4002\n192.0.2.7:4003\n", THREE),
        ("192.0.2.7\uff1a4001\uff0c4002\uff5e4003", THREE),
        ("RFC2217://deck2-b:7-8,9", tcp("deck2-b", 7, 8, 9, scheme="rfc2217")),
        ("[2001:db8::7]:1-64", tcp("[2001:db8::7]", *range(1, 65))),
        ("192.0.2.7-8:23", [*tcp("192.0.2.7", 23), *tcp("192.0.2.8", 23)]),
        ("/dev/ttyUSB0-2", ADAPTERS),
        ("/dev/ttyUSB0 - /dev/ttyUSB2", ADAPTERS),
        ("ttyUSB0,ttyUSB1 /dev/ttyUSB2", ADAPTERS),
        ("/dev/ttyUSB0,/dev/ttyUSB1,/dev/ttyUSB2", ADAPTERS),
        ("/dev/ttyr00-01", ["/dev/ttyr00", "/dev/ttyr01"]),
        (
            "192.0.2.7-8:1-2",
            [f"socket://192.0.2.{h}:{p}" for p in (1, 2) for h in (7, 8)],
        ),
        ("a:1, b:1, a:1, 2", ["socket://a:1", "socket://b:1", "socket://a:2"]),
        ("esphome://a/?port_name=1, b:1", ["esphome://a/?port_name=1", "socket://b:1"]),
        (
            "/dev/serial/by-id/a,/dev/serial/by-id/b /dev/serial/by-id/c",
            [f"/dev/serial/by-id/{name}" for name in "abc"],
        ),
        ("COM3-4, moxa:23", ["COM3", "COM4", "socket://moxa:23"]),
    ],
)
def test_lists_and_ranges_of_ports(typed, addresses):
    assert expand(typed) == addresses


@pytest.mark.parametrize(
    "typed",
    [
        "/dev/serial/by-path/pci-0000:00:14.0-usb-0:1-2",
        "/dev/serial/by-id/usb-Maker,_Inc._UART_12-34",
        "/dev/serial/by-id/usb-Two to 4 Words",
        "deck2tower-1-4:4001",
        "192. 0. 2. 7 : 4001",
        "COM 3",
        "'serial/by-id/usb-Maker,_Inc._UART'",
        "esphome://proxy:6053/?port_name=N\u00ba1 COM1",
        "socket://me:12,x@moxa:4001",
        "socket://me:a,b;c@moxa:4001",
        "esphome://proxy:6053/?port_name=1-2&key=a,b",
    ],
)
def test_one_address_that_looks_like_several(typed):
    assert expand(typed) == [normalize(typed)]


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        (" , ", "address_empty"),
        ("moxa:4001-4065", "address_count"),
        ("moxa:1-999999999", "address_count"),
        ("a:1-40 b:1-40", "address_count"),
        ("a:1," * 9000, "address_count"),
        ("moxa:4016-4001", "address_range"),
        ("moxa:4001,2,3", "address_range"),
        ("moxa:4001-16", "address_range"),
        ("moxa:65535-65536", "address_port"),
        ("moxa:4001-", "address_port"),
        ("4001-4016", "address_port"),
        ("192.0.2.254-256:23", "address_ipv4"),
        ("moxa:4001, http://moxa:80", "address_scheme"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistyped_list_of_ports(typed, reason):
    with pytest.raises(InvalidInputError) as refused:
        expand(typed)
    assert refused.value.reason == reason
