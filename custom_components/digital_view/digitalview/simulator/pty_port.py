"""A device behind a pseudo-terminal, which a client opens as a serial port."""

from contextlib import suppress
import fcntl
import os
from pathlib import Path
import re
import select
import shutil
import tempfile
import termios
import tty

from .device import Device
from .port import Port

_SPEEDS = {
    getattr(termios, name): int(name[1:])
    for name in dir(termios)
    if re.fullmatch(r"B[1-9]\d*", name)
}
_CODES = {speed: code for code, speed in _SPEEDS.items()}
_ISPEED, _OSPEED = 4, 5
_NAMELESS_SPEED = 115_200
_CLIENT_POLL = 0.02


class PtyPort(Port):
    """A pty, reached through a symlink that outlasts unplugging."""

    def __init__(
        self, device: Device, *, paced: bool, path: str | os.PathLike[str] | None
    ) -> None:
        super().__init__(device, paced=paced)
        self._folder = None
        if path is None:
            self._folder = tempfile.mkdtemp(prefix="digital-view-")
            path = Path(self._folder, "tty")
        self.url = os.fspath(path)
        self._master: int | None = None
        self._slave = -1
        self._create()

    @property
    def in_use(self) -> bool:
        """Whether a client has the port open right now, with a lock or without."""
        if self._master is None:
            return False
        # The kernel reports a hang-up while nobody has the client's end open. We
        # hold that end ourselves to keep the loop from spinning, so let go briefly.
        name = os.ttyname(self._slave)
        fcntl.ioctl(self._slave, termios.TIOCNXCL)  # Or we might not get back in.
        os.close(self._slave)
        poller = select.poll()
        poller.register(self._master, select.POLLHUP)
        hung_up = bool(poller.poll(0))
        self._slave = os.open(name, os.O_RDWR | os.O_NOCTTY)
        return not hung_up

    async def unplug(self) -> None:
        """Pull the adapter: the path goes, and an open port fails."""
        self._destroy()

    async def plug(self, path: str | os.PathLike[str] | None = None) -> None:
        """Plug the adapter in again, under its old name or a new one."""
        self._destroy()
        if path is not None:
            self.url = os.fspath(path)
        self._create()

    async def close(self) -> None:
        """Take the port away for good."""
        await super().close()
        self._destroy()
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _create(self) -> None:
        master, slave = os.openpty()
        try:
            Path(self.url).symlink_to(os.ttyname(slave))
        except OSError:
            os.close(master)
            os.close(slave)
            raise
        tty.setraw(slave)
        # A client that sets no rate gets the right one.
        settings = termios.tcgetattr(slave)
        settings[_ISPEED] = settings[_OSPEED] = _CODES.get(self.baud, termios.B9600)
        termios.tcsetattr(slave, termios.TCSANOW, settings)
        os.set_blocking(master, False)
        self._master, self._slave = master, slave
        self._loop.add_reader(master, self._read, master)
        self._start_chatter()

    def _destroy(self) -> None:
        if self._master is None:
            return
        self._inward.clear()
        self._outward.clear()
        self._loop.remove_reader(self._master)
        Path(self.url).unlink(missing_ok=True)
        os.close(self._slave)
        os.close(self._master)
        self._master = None

    def _disconnect(self) -> None:
        self._destroy()
        self._create()

    def _read(self, master: int) -> None:
        with suppress(BlockingIOError):  # The client may have flushed it since.
            self._from_client(os.read(master, 4096))

    def _write(self, data: bytes) -> None:
        if self._master is not None:
            with suppress(BlockingIOError):
                os.write(self._master, data)

    def _client_baud(self) -> int | None:
        if self._master is None:
            return None
        # Clients use termios2 only for rates without a name. No board has one of
        # those, so any wrong rate can stand in for them.
        return _SPEEDS.get(termios.tcgetattr(self._slave)[_OSPEED], _NAMELESS_SPEED)

    def _chatter_without_client(self) -> float | None:
        return None if self._master is None else _CLIENT_POLL


async def serve_pty(
    device: Device, *, paced: bool = True, path: str | os.PathLike[str] | None = None
) -> PtyPort:
    """Put a device behind a new pty, linked from `path` or from a temporary folder."""
    return PtyPort(device, paced=paced, path=path)
