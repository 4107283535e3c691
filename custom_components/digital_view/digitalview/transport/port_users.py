"""Which other program has a local port open, as far as Linux shows. This blocks.

The lock that serialx takes is advisory. It keeps out neither a login console nor most
other programs, and opening the port would change its speed under them.
"""

from collections.abc import Iterator
from contextlib import suppress
import os
from pathlib import Path
import re
import stat

from ..errors import PortError

_PROC = Path("/proc")
_LOCKS = Path("/var/lock")
_PTY_MAJORS = range(136, 144)
_STAT = re.compile(r"\d+ \((?P<name>.*)\) [^Z] \d+ \d+ \d+ (?P<tty>-?\d+)", re.DOTALL)
_LOGIN = re.compile(r".*getty|login")


def refuse_if_used(address: str) -> None:
    """Raise if another process has the port open."""
    with suppress(OSError):  # Opening the port will tell what is wrong with it.
        _PROC.stat()  # On other systems, do not even look at the port.
        device = Path(address).resolve()
        for pid, name in _users(device):
            key = "port_has_login" if _LOGIN.fullmatch(name) else "port_has_user"
            program = re.sub(r"[^\w.-]", " ", name)
            raise PortError(
                key, port=address, program=program, pid=pid, device=device.name
            )


def _users(device: Path) -> Iterator[tuple[int, str]]:
    port = device.stat()
    if not stat.S_ISCHR(port.st_mode):
        return
    locked_by = _lock_owner(device)
    for process in _PROC.iterdir():
        if not process.name.isdigit() or (pid := int(process.name)) == os.getpid():
            continue
        with suppress(OSError):  # It has ended since, or is hidden.
            # Anybody may read this, so it shows a getty although its files are root's.
            facts = _STAT.match((process / "stat").read_text(errors="replace"))
            if facts and (
                pid == locked_by
                or (int(facts["tty"]) == port.st_rdev and _sees(process, port))
                or _has_open(process, port)
            ):
                yield pid, facts["name"]


def _lock_owner(device: Path) -> int | None:
    """Return the process in the lock file that minicom and ser2net write."""
    with suppress(OSError, ValueError):
        return int((_LOCKS / f"LCK..{device.name}").read_bytes())
    return None


def _is_pty(port: os.stat_result) -> bool:
    return os.major(port.st_rdev) in _PTY_MAJORS


def _sees(process: Path, port: os.stat_result) -> bool:
    """Tell whether a process knows this port. Each container numbers its own ptys."""
    if not _is_pty(port):
        return True
    mount = f" {os.major(port.st_dev)}:{os.minor(port.st_dev)} "
    return mount in (process / "mountinfo").read_text(errors="replace")


def _has_open(process: Path, port: os.stat_result) -> bool:
    found = False
    for descriptor in (process / "fd").iterdir():
        with suppress(OSError):
            # The name first, since `stat` can hang on a file of a network share.
            target = descriptor.readlink()
            if target.name == "ptmx" and _is_pty(port):
                return False  # It provides the port, as socat and the simulator do.
            if target.is_relative_to("/dev"):
                held = descriptor.stat()
                found |= (
                    stat.S_ISCHR(held.st_mode)
                    and held.st_rdev == port.st_rdev
                    and (held.st_dev == port.st_dev or not _is_pty(port))
                )
    return found
