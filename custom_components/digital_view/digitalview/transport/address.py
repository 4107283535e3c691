"""Port addresses: as people type them, as serialx wants them, and as logs show them."""

from contextlib import suppress
import ipaddress
import os
import re
import socket
import unicodedata
from urllib.parse import parse_qsl, urlencode, urlsplit

from ..errors import InvalidInputError

MAX_LENGTH = 512

_TCP_SCHEMES = {"socket": "socket", "tcp": "socket", "rfc2217": "rfc2217"}
_PROXY_SCHEMES = ("esphome", "esphome-hass")
# Any other parameter may be a key or a password.
_PUBLIC_PARAMETERS = (
    "port_name",
    "port_instance",
    "port_serial_number",
    "port_udev_id",
)
_KEY = re.compile(r"[?&](?:key|noise_psk)=[^&]*")
_DEVICE = re.compile(
    r"(?:dev/)?((?:tty|cua)\w+|(?:cu|tty)\.[^\s:/]+|(?:rfcomm|serial|pts/)\d+"
    r"|serial/by-\w+/\S+):?"
)
_WINDOWS_PORT = re.compile(r"(?i)(?:[\\/]{1,4}[.?][\\/]{1,2})?COM ?0*(\d+):?")
# The system would read these in its own way: 020 as octal, and 10.1 as 10.0.0.1.
_NUMBERS = re.compile(r"(\d+|0x[0-9a-f]*)(\.(\d+|0x[0-9a-f]*))*\.?")
_HOST_NAME = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?")


def normalize(text: str) -> str:
    """Return the one clean form of an address, or raise `InvalidInputError`."""
    text = text.strip().strip("\"'\u200b\ufeff").strip()
    if not text:
        raise InvalidInputError("address_empty")
    if len(text) > MAX_LENGTH or not text.isprintable():
        raise InvalidInputError("address_invalid")
    if windows := _WINDOWS_PORT.fullmatch(text):
        return f"COM{int(windows[1])}"
    if text.startswith("/"):
        return os.path.normpath("/" + text.lstrip("/"))
    if device := _DEVICE.fullmatch(text):
        return f"/dev/{device[1].removesuffix(':')}"
    return _network_address(text)


def _network_address(text: str) -> str:
    scheme, found, rest = text.partition("://")
    if not found:
        return f"socket://{_host_and_port(text)}"
    scheme = scheme.lower()
    if scheme in _PROXY_SCHEMES:
        try:
            host = urlsplit(f"//{rest}").hostname or ""
        except ValueError:
            raise InvalidInputError("address_invalid") from None
        if "." in host and _NUMBERS.fullmatch(host):
            rest = rest.replace(host, _decimal(host), 1)
        # A key has no spaces, which is what a plus in a parameter would become.
        rest = _KEY.sub(lambda key: key[0].replace("+", "%2B"), rest)
        return f"{scheme}://{rest}"
    if scheme not in _TCP_SCHEMES:
        raise InvalidInputError("address_scheme")
    return f"{_TCP_SCHEMES[scheme]}://{_host_and_port(rest)}"


def _host_and_port(text: str) -> str:
    # Neither protocol has a login or parameters, so they are not even kept.
    text = unicodedata.normalize("NFKC", text)
    text = text.partition("?")[0].rpartition("@")[2].rstrip("/")
    if bracketed := re.fullmatch(r"\[(.*)\](?::(.*))?", text):
        try:
            host = f"[{ipaddress.IPv6Address(bracketed[1])}]"
        except ValueError:
            raise InvalidInputError("address_invalid") from None
        port = bracketed[2] or ""
    elif text.count(":") > 1:
        raise InvalidInputError("address_ipv6")
    else:
        host, _, port = (part.strip() for part in text.lower().partition(":"))
        # A server's own display pads each number, with zeros or with spaces.
        if _NUMBERS.fullmatch(numbers := re.sub(r" *\. *", ".", host)):
            host = _decimal(numbers)
        if not _HOST_NAME.fullmatch(host) or "/" in port:
            raise InvalidInputError("address_invalid")
    if not re.fullmatch(r"[0-9]{1,5}", port) or not 0 < int(port) < 65536:
        raise InvalidInputError("address_port")
    return f"{host}:{int(port)}"


def _decimal(host: str) -> str:
    try:
        numbers = [str(int(part)) for part in host.rstrip(".").split(".")]
        return str(ipaddress.IPv4Address(".".join(numbers)))
    except ValueError:
        raise InvalidInputError("address_ipv4") from None


def is_network(address: str) -> bool:
    """Tell whether the serial port is at the far end of a network connection."""
    return "://" in address


def is_proxy(address: str) -> bool:
    """Tell whether the serial port is that of an ESPHome device."""
    return address.partition("://")[0] in _PROXY_SCHEMES


def sets_baud(address: str) -> bool:
    """Tell whether we choose the baud rate. A raw TCP server has its own."""
    return not address.startswith(("socket://", "tcp://"))


def knows_baud(address: str) -> bool:
    """Tell whether we can be sure of the baud rate."""
    # On most chips, ESPHome says that it has set the rate and has not.
    return sets_baud(address) and not is_proxy(address)


def redact(address: str, *, host: bool = True) -> str:
    """Return the address without secrets and, for sharing, without its host."""
    if not is_network(address):
        return address
    url = urlsplit(address)
    if not host:
        return f"{url.scheme}://**REDACTED**"
    query = urlencode([p for p in parse_qsl(url.query) if p[0] in _PUBLIC_PARAMETERS])
    place = f"{url.scheme}://{url.netloc.rpartition('@')[2]}{url.path}"
    return f"{place}?{query}" if query else place


def aliases(address: str) -> set[str]:
    """Return names that overlap for any two addresses of one port. This blocks."""
    if not is_network(address):
        return {os.path.realpath(address)}
    url = urlsplit(address)
    if url.scheme not in _TCP_SCHEMES:
        return {redact(address)}
    hosts = {url.hostname}
    with suppress(OSError, UnicodeError):
        hosts |= {str(found[4][0]) for found in socket.getaddrinfo(url.hostname, None)}
    return {f"{host} {url.port}" for host in hosts}
