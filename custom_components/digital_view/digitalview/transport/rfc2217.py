"""serialx's RFC 2217 client, made to work with ser2net 4.3, which Debian 12 ships.

This is the only module that uses what serialx does not export.
"""

from functools import cache
import logging
from typing import Any

import serialx

_LOGGER = logging.getLogger(__name__)


@cache
def transport_class() -> type[serialx.BaseSerialTransport] | None:
    """Return our client, or None for serialx's own if its insides have changed."""
    try:
        # Not at the top, where a missing name would keep the library from loading.
        from serialx.platforms.serial_rfc2217 import RFC2217SerialTransport
        from serialx.platforms.serial_rfc2217.types import (
            SetLinestateMaskCmd,
            SetModemstateMaskCmd,
        )

        send_and_wait = RFC2217SerialTransport._send_and_wait  # noqa: SLF001
    except (ImportError, AttributeError) as error:
        _LOGGER.warning(
            "With this serialx, rfc2217:// may not work with ser2net 4.3: %s", error
        )
        return None

    class Transport(RFC2217SerialTransport):
        """Does not subscribe to the modem lines, which no monitor uses."""

        async def _send_and_wait(self, cmd: Any, *args: Any, **kwargs: Any) -> Any:
            # That server never acknowledges these, and serialx would wait for it.
            if isinstance(cmd, SetModemstateMaskCmd | SetLinestateMaskCmd):
                return cmd
            return await send_and_wait(self, cmd, *args, **kwargs)

    return Transport
