"""Runs Home Assistant's own `main`, held to this machine.

No setting does that. Its HTTP client joins the mDNS group and fetches brand icons
and map tiles, and a server that cannot bind falls back to all interfaces.
"""

import errno
import os
import signal
import socket
import sys
import threading
from typing import Any, NoReturn, override
from unittest.mock import patch

from aiohttp.abc import AbstractResolver

from homeassistant.__main__ import main

_bind = socket.socket.bind


class _NoNames(AbstractResolver):
    """Resolves nothing, as if the machine were offline."""

    @override
    async def resolve(self, host: str, port: int = 0, family: int = 0) -> NoReturn:
        raise OSError(errno.ENETUNREACH, "This Home Assistant is kept offline")

    @override
    async def close(self) -> None:
        pass

    real_close = close


def _bind_loopback(sock: socket.socket, address: Any) -> None:
    if sock.family in (socket.AF_INET, socket.AF_INET6) and address[0] != "127.0.0.1":
        raise OSError(errno.EACCES, "This Home Assistant listens on loopback only")
    _bind(sock, address)


def _follow_parent() -> None:
    # The pipe closes even if the script that started us is killed outright.
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=_follow_parent, daemon=True).start()
    with (
        patch("socket.socket.bind", _bind_loopback),
        patch(
            "homeassistant.helpers.aiohttp_client._async_make_resolver",
            lambda hass: _NoNames(),
        ),
    ):
        sys.exit(main())
