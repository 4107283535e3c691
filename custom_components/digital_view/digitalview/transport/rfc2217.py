"""serialx's RFC 2217 client, made to work with ser2net 4.3, which Debian 12 ships."""

from serialx.platforms.serial_rfc2217 import RFC2217SerialTransport
from serialx.platforms.serial_rfc2217.types import (
    Rfc2217Command,
    SetLinestateMaskCmd,
    SetModemstateMaskCmd,
)


class Transport(RFC2217SerialTransport):
    """Does not subscribe to the modem lines, which no monitor uses."""

    async def _send_and_wait(self, cmd: Rfc2217Command) -> Rfc2217Command:
        # That server never acknowledges these, and serialx would wait for it.
        if isinstance(cmd, SetModemstateMaskCmd | SetLinestateMaskCmd):
            return cmd
        return await super()._send_and_wait(cmd)
