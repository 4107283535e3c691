"""A device behind a serial server's TCP port, on loopback."""

import asyncio
from collections.abc import Callable
import socket

from .device import Device
from .port import Port
from .telnet import Telnet, escape

_HOST = "127.0.0.1"
_MAX_UNSENT = 65_536


class _Connection(asyncio.Protocol):
    """One client."""

    transport: asyncio.Transport

    def __init__(
        self,
        opened: Callable[["_Connection"], None],
        closed: Callable[["_Connection"], None],
        received: Callable[[bytes], None],
        telnet: Telnet | None,
    ) -> None:
        self.telnet = telnet
        self._opened, self._closed, self._received = opened, closed, received
        self._loop = asyncio.get_running_loop()
        self._active_at = self._loop.time()
        self._idle_timer: asyncio.TimerHandle | None = None
        self._mute = False

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self.transport = transport
        self._opened(self)

    def connection_lost(self, exc: Exception | None) -> None:
        self.go_mute()
        self._closed(self)

    def data_received(self, data: bytes) -> None:
        if self._mute:
            return
        self._active_at = self._loop.time()
        if self.telnet:
            data, answer = self.telnet.feed(data)
            self.transport.write(answer)
        if data:
            self._received(data)

    def write(self, data: bytes) -> None:
        if self._mute or self.transport.is_closing():
            return
        self._active_at = self._loop.time()
        if self.transport.get_write_buffer_size() < _MAX_UNSENT:
            self.transport.write(escape(data) if self.telnet else data)

    def go_mute(self) -> None:
        self._mute = True
        if self._idle_timer:
            self._idle_timer.cancel()

    def close_when_idle(self, timeout: float, since: float | None = None) -> None:
        if since == self._active_at:
            self.transport.abort()
            return
        self._idle_timer = self._loop.call_at(
            self._active_at + timeout, self.close_when_idle, timeout, self._active_at
        )


class TcpPort(Port):
    """A serial server. All its clients share the line, and all get every reply."""

    def __init__(
        self,
        device: Device,
        *,
        paced: bool,
        port: int,
        banner: bytes,
        idle_timeout: float | None,
        rfc2217: bool,
        server_baud: int | None = None,
    ) -> None:
        super().__init__(device, paced=paced)
        self.server_baud = server_baud  # None is the device's rate.
        self.telnet = rfc2217  # Whether new connections speak telnet.
        self.com_port = rfc2217  # Whether its telnet has the option of RFC 2217.
        self.answers_masks = False  # As RFC 2217 asks, and ser2net 4.3 does not.
        self.banner = banner
        self.idle_timeout = idle_timeout
        self.greets = True  # With telnet, it does not wait for the client to begin.
        self.slam = False  # Accept, and close at once.
        self.connections = 0
        self._clients: set[_Connection] = set()
        self._server: asyncio.Server | None = None
        self._plugs: list[socket.socket] = []
        # Bound even while stopped, so that nothing else is given the number.
        self._socket = _bind(port)
        self._number: int = self._socket.getsockname()[1]
        self.url = f"{'rfc2217' if rfc2217 else 'socket'}://{_HOST}:{self._number}"

    @property
    def in_use(self) -> bool:
        """Whether a client has a connection open right now, even a mute one."""
        return bool(self._clients)

    async def start(self) -> None:
        """Accept connections, on the same port as before."""
        if self._server:
            return
        if self._plugs:
            self._rebind()
        self._server = await self._loop.create_server(self._accept, sock=self._socket)

    async def stop(self) -> None:
        """Close the connections, and refuse new ones."""
        self._rebind()
        self.drop()
        await asyncio.sleep(0)  # The transports close their sockets in this turn.

    async def hang(self) -> None:
        """Close the connections, and leave new ones waiting until `start`."""
        await self.stop()
        # Linux ignores a connect while the queue of unaccepted ones is full.
        self._socket.listen(0)
        self._plugs = [socket.socket() for _ in range(2)]
        for plug in self._plugs:
            plug.setblocking(False)
            plug.connect_ex((_HOST, self._number))

    def drop(self) -> None:
        """Close the connections."""
        for client in self._clients:
            client.transport.abort()

    def go_mute(self) -> None:
        """Leave the present connections open but dead, as a power cycle does."""
        for client in self._clients:
            client.go_mute()

    async def close(self) -> None:
        """Take the port away for good."""
        await super().close()
        self._release()
        self.drop()
        await asyncio.sleep(0)

    def _release(self) -> None:
        if self._server:
            self._server.close()
            self._server = None
        while self._plugs:
            self._plugs.pop().close()
        self._socket.close()

    def _rebind(self) -> None:
        self._release()
        self._socket = _bind(self._number)

    def _accept(self) -> _Connection:
        telnet = None
        if self.telnet:
            telnet = Telnet(com_port=self.com_port, answers_masks=self.answers_masks)
        return _Connection(
            self._opened, self._clients.discard, self._from_client, telnet
        )

    def _client_baud(self) -> int | None:
        chosen = next((one.telnet.baud for one in self._clients if one.telnet), None)
        return chosen or self.server_baud

    def _opened(self, client: _Connection) -> None:
        self.connections += 1
        if self.slam or not self._server:
            client.transport.abort()
            return
        self._clients.add(client)
        if client.telnet and self.greets:
            client.transport.write(client.telnet.greeting)
        client.write(self.banner)
        if self.idle_timeout is not None:
            client.close_when_idle(self.idle_timeout)
        self._start_chatter()

    def _disconnect(self) -> None:
        self.drop()

    def _write(self, data: bytes) -> None:
        for client in self._clients:
            client.write(data)


def _bind(port: int) -> socket.socket:
    # asyncio turns off Nagle's algorithm only where the protocol is named.
    bound = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        bound.bind((_HOST, port))
    except OSError:
        bound.close()
        raise
    return bound


async def serve_tcp(
    device: Device,
    *,
    paced: bool = True,
    port: int = 0,
    banner: bytes = b"",
    idle_timeout: float | None = None,
    rfc2217: bool = False,
    server_baud: int | None = None,
) -> TcpPort:
    """Put a device behind a TCP port on 127.0.0.1. Port 0 takes a free one.

    It runs at `server_baud`, or else at the device's rate. With `rfc2217`, the client
    can set another.
    """
    server = TcpPort(
        device,
        paced=paced,
        port=port,
        banner=banner,
        idle_timeout=idle_timeout,
        rfc2217=rfc2217,
        server_baud=server_baud,
    )
    await server.start()
    return server
