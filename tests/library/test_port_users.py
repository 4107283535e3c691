"""A local port that another program has open, without a lock."""

import asyncio
from contextlib import asynccontextmanager
import os
from pathlib import Path
import shutil
import termios
from unittest.mock import patch

import pytest

from custom_components.digital_view.digitalview import PortError, probe
from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from custom_components.digital_view.digitalview.transport import port_users


@pytest.fixture
async def port():
    async with await serve_pty(Monitor("sp_1920_dual_hdmi")) as port:
        yield port


@asynccontextmanager
async def running(folder, name, script, *arguments):
    """Run a shell under another name. It waits after the script, until it is ended."""
    process = await asyncio.create_subprocess_exec(
        shutil.copy("/bin/sh", folder / name),
        *("-c", f"{script}; echo; read line", name, *arguments),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        start_new_session=True,
    )
    try:
        await process.stdout.readline()
        yield process
    finally:
        await process.communicate(b"\n")


def speed(port):
    descriptor = os.open(port.url, os.O_RDONLY | os.O_NOCTTY)
    try:
        return termios.tcgetattr(descriptor)[5]
    finally:
        os.close(descriptor)


async def refusal(port):
    with pytest.raises(PortError) as raised:
        await probe(port.url)
    assert raised.value.reason == "port_busy"
    assert (speed(port), port.bytes_in) == (termios.B9600, 0)
    return str(raised.value)


async def test_a_program_is_named(port, tmp_path):
    # Opened for writing alone, the port does not become its terminal.
    async with running(tmp_path, "logger", 'exec 3>"$1"', port.url) as process:
        assert f"open in logger, process {process.pid}." in await refusal(port)
    assert (await probe(port.url)).baud == 9600


async def test_a_getty_shows_although_its_files_do_not(port, tmp_path):
    """Another user's files are hidden. This one keeps the terminal, and no file."""
    async with running(tmp_path, "agetty", 'exec 3<>"$1"; exec 3>&-', port.url):
        assert "A login console runs on" in await refusal(port)


async def test_a_lock_file_counts_while_its_program_runs(port, tmp_path, monkeypatch):
    monkeypatch.setattr(port_users, "_LOCKS", tmp_path)
    device = await asyncio.to_thread(Path(port.url).resolve)
    lock = tmp_path / f"LCK..{device.name}"
    async with running(tmp_path, "minicom", ":") as process:
        lock.write_text(f"{process.pid:10}\n")
        assert "open in minicom" in await refusal(port)
    assert (await probe(port.url)).baud == 9600


async def test_the_program_that_provides_a_pty_may_hold_it(port, tmp_path):
    async with running(tmp_path, "socat", 'exec 3>"$1" 4<>/dev/ptmx', port.url):
        assert (await probe(port.url)).baud == 9600


@pytest.mark.parametrize("winerror", [5, 32])
async def test_a_busy_port_on_windows(winerror):
    error = PermissionError(13, "Access is denied")
    error.winerror = winerror
    with (
        patch("serialx.create_serial_connection", side_effect=error),
        pytest.raises(PortError, match="COM3 is in use by another program"),
    ):
        await probe("COM3")
