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
    """Raise if another process has the port open, or `OSError` if it is not there."""
    if address.startswith("/"):
        # In a cancelled try, serialx's own error would end up in the log.
        Path(address).stat()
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
    # Every start waits for this, and `pathlib` would take most of its time.
    for name in set(os.listdir(_PROC)) - _kernel_threads():  # noqa: PTH208
        if not name.isdigit() or (pid := int(name)) == os.getpid():
            continue
        process = f"{_PROC}/{name}"
        with suppress(OSError):  # The process has ended since, or is hidden.
            # Anybody may read this, so it shows a getty although its files are root's.
            facts = _STAT.match(_read(f"{process}/stat"))
            if facts and (
                pid == locked_by
                or (int(facts["tty"]) == port.st_rdev and _sees(process, port))
                or _has_open(process, port)
            ):
                yield pid, facts["name"]


def _kernel_threads() -> set[str]:
    """Return most of a machine's processes, none of which can have a port open."""
    with suppress(OSError):
        if _read(f"{_PROC}/2/comm") == "kthreadd\n":
            return set(_read(f"{_PROC}/2/task/2/children").split())
    return set()


def _read(path: str) -> str:
    with open(path, "rb", buffering=0) as file:  # noqa: PTH123
        return file.readall().decode(errors="replace")


def _lock_owner(device: Path) -> int | None:
    """Return the process in the lock file that minicom and ser2net write."""
    with suppress(OSError, ValueError):
        return int((_LOCKS / f"LCK..{device.name}").read_bytes())
    return None


def _is_pty(port: os.stat_result) -> bool:
    return os.major(port.st_rdev) in _PTY_MAJORS


def _sees(process: str, port: os.stat_result) -> bool:
    """Tell whether a process knows this port. Each container numbers its own ptys."""
    if not _is_pty(port):
        return True
    mount = f" {os.major(port.st_dev)}:{os.minor(port.st_dev)} "
    return mount in _read(f"{process}/mountinfo")


def _has_open(process: str, port: os.stat_result) -> bool:
    found = False
    for number in os.listdir(f"{process}/fd"):  # noqa: PTH208
        descriptor = f"{process}/fd/{number}"
        with suppress(OSError):
            # The name first, since `stat` can hang on a file of a network share.
            target = os.readlink(descriptor)  # noqa: PTH115
            if target.endswith("/ptmx") and _is_pty(port):
                # The process provides the port, as socat and the simulator do.
                return False
            if target.startswith("/dev/"):
                held = os.stat(descriptor)  # noqa: PTH116
                found |= (
                    stat.S_ISCHR(held.st_mode)
                    and held.st_rdev == port.st_rdev
                    and (held.st_dev == port.st_dev or not _is_pty(port))
                )
    return found
