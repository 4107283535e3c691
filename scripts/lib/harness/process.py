"""Starting and stopping Home Assistant, and reading its log."""

import asyncio
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager, suppress
from pathlib import Path
import re
import socket
import sys
import tempfile

import aiohttp

from .api import Api, HarnessError
from .config import HOST, ROOT, write_config

_LAUNCHER = Path(__file__).with_name("launch.py")
_BOOT_TIME = 240
_STOP_TIME = 20
_RECORD_START = re.compile(r"^(?=\d{4}-\d\d-\d\d \S+ [A-Z]+ )", re.MULTILINE)
_ABOUT_US = re.compile(r"digital[_ ]?view|serialx", re.IGNORECASE)
_SAID_OF_ALL = "We found a custom integration"


class Instance:
    """One Home Assistant, in a folder of its own."""

    api: Api
    process: asyncio.subprocess.Process

    def __init__(self, folder: Path, port: int) -> None:
        self.folder = folder
        self.url = f"http://{HOST}:{port}"
        self.log = folder / "output.log"

    async def start(self) -> None:
        """Start the process, without waiting for it to answer."""
        with self.log.open("a") as log:
            self.process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", _LAUNCHER, "--config", self.folder),
                *("--skip-pip", "--log-no-color"),
                cwd=self.folder,
                stdin=asyncio.subprocess.PIPE,
                stdout=log,
                stderr=log,
                start_new_session=True,  # Ctrl-C comes to us, and we stop it in order.
            )

    async def stop(self) -> None:
        """End the process, by force if it takes too long."""
        with suppress(ProcessLookupError):
            self.process.terminate()
        try:
            await asyncio.wait_for(self.process.wait(), _STOP_TIME)
        except TimeoutError:
            self.process.kill()
            await self.process.wait()

    def failure(self, what: str) -> HarnessError:
        """Return an error that quotes the end of the log."""
        end = self.log.read_text().splitlines()[-40:]
        return HarnessError("\n".join([f"{what} Its log ends with:", *end]))

    def complaints(self) -> list[str]:
        """Return the warnings and errors that mention the integration."""
        return [
            record.strip()
            for record in _RECORD_START.split(self.log.read_text())
            if _ABOUT_US.search(record) and _SAID_OF_ALL not in record
        ]

    async def wait_until_running(self) -> None:
        """Log in as soon as that works, and wait for the end of the start-up."""
        try:
            async with asyncio.timeout(_BOOT_TIME):
                while not await self._is_running():
                    if self.process.returncode is not None:
                        raise self.failure("Home Assistant stopped while starting.")
                    await asyncio.sleep(0.25)
        except TimeoutError:
            raise self.failure("Home Assistant did not start in time.") from None

    async def _is_running(self) -> bool:
        try:
            await self.api.log_in()
            config = await self.api.rest("GET", "/api/config")
        except aiohttp.ClientError, HarnessError:
            return False
        if config["recovery_mode"]:
            raise self.failure("Home Assistant fell into recovery mode.")
        return bool(config["state"] == "RUNNING")


def _claim(port: int) -> int:
    with socket.socket() as sock:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            sock.bind((HOST, port))
        except (OSError, OverflowError) as error:
            raise HarnessError(f"Cannot listen on port {port}: {error}") from None
        return int(sock.getsockname()[1])


@asynccontextmanager
async def home_assistant(
    port: int = 0, source: Path = ROOT, more: Iterable[str] = ()
) -> AsyncIterator[Instance]:
    """Run a new Home Assistant, and leave nothing behind. Port 0 takes a free one."""
    port = _claim(port)
    with tempfile.TemporaryDirectory(prefix="digital-view-home-") as name:
        instance = Instance(Path(name), port)
        write_config(instance.folder, port, source, more)
        await instance.start()
        try:
            async with Api(instance.url) as instance.api:
                await instance.wait_until_running()
                await instance.api.connect()
                yield instance
        finally:
            await instance.stop()
