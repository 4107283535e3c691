"""Why a port could not be opened."""

from collections.abc import Iterator
import errno
import socket

_LOCAL = {
    errno.ENOENT: "port_missing",
    errno.ENODEV: "port_missing",
    errno.ENXIO: "port_missing",
    errno.EACCES: "port_forbidden",
    errno.EPERM: "port_forbidden",
    errno.EBUSY: "port_busy",
}
_REMOTE = {
    errno.ECONNREFUSED: "port_refused",
    errno.ETIMEDOUT: "port_no_answer",
    errno.EHOSTUNREACH: "port_no_answer",
    errno.EHOSTDOWN: "port_no_answer",
    errno.ENETUNREACH: "port_no_answer",
    errno.EBUSY: "port_busy",  # An ESPHome proxy that has another client.
}
_DEEPEST = 8


def why_not_opened(error: BaseException, *, remote: bool) -> str:
    """Return the key of the message for an error of serialx or the system."""
    if not remote:
        code = error.errno if isinstance(error, OSError) else None
        return _LOCAL.get(code or 0, "port_unusable")
    return next(_remote_causes(error), "port_unreachable")


def _remote_causes(error: BaseException | None) -> Iterator[str]:
    for _ in range(_DEEPEST):
        if isinstance(error, socket.gaierror | UnicodeError):
            yield "port_unknown_name"
        elif isinstance(error, TimeoutError):
            yield "port_no_answer"
        elif isinstance(error, OSError):
            # For a name with several addresses, asyncio gives only the errors' text.
            for code, key in _REMOTE.items():
                if error.errno == code or f"[Errno {code}]" in str(error):
                    yield key
        error = error and error.__cause__
