"""Why a port could not be opened."""

from collections.abc import Iterator
import errno
import re
import socket

from .address import is_network, is_proxy

_LOCAL = {
    errno.ENOENT: "port_missing",
    errno.ENODEV: "port_missing",
    errno.ENXIO: "port_missing",
    errno.EACCES: "port_forbidden",
    errno.EPERM: "port_forbidden",
    errno.EBUSY: "port_busy",
}
# Windows says "access denied" or "sharing violation" of a port that is open elsewhere.
_BUSY_ON_WINDOWS = (5, 32)
_REMOTE = {
    errno.ECONNREFUSED: "port_refused",
    errno.ETIMEDOUT: "port_no_answer",
    errno.EHOSTUNREACH: "port_no_answer",
    errno.EHOSTDOWN: "port_no_answer",
    errno.ENETUNREACH: "port_no_answer",
    errno.EBUSY: "port_busy",
}
# By "class: text", since aioesphomeapi may be missing and serialx uses built-in errors.
_PROXY = {
    r"InvalidEncryptionKeyAPIError|EncryptionErrorAPIError": "proxy_key_wrong",
    r"RequiresEncryptionAPIError": "proxy_key_missing",
    r"EncryptionPlaintextAPIError": "proxy_has_no_key",
    r"Resolve\w*APIError": "port_unknown_name",
    r"ValueError: Serial proxy with name .* does not exist in \{\}": "proxy_missing",
    r"ValueError: Serial proxy with name": "proxy_port_name",
    r"InvalidSettingsError: A port name": "proxy_port_name",
    r"UnknownUriScheme: .*'esphome://'": "proxy_package",
}
_FOR_PROXY = {
    "port_refused": "proxy_refused",
    "port_busy": "proxy_busy",
    "port_no_answer": "proxy_no_answer",
    "port_unreachable": "proxy_no_answer",
}
_DEEPEST = 8


def why_not_opened(error: BaseException, address: str) -> str:
    """Return the key of the message for an error of serialx or the system."""
    if not is_network(address):
        if getattr(error, "winerror", None) in _BUSY_ON_WINDOWS:
            return "port_busy"
        code = error.errno if isinstance(error, OSError) else None
        return _LOCAL.get(code or 0, "port_unusable")
    why = next(_remote_causes(error), "port_unreachable")
    if is_proxy(address):
        return next(_proxy_causes(error), _FOR_PROXY.get(why, why))
    return why


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    for _ in range(_DEEPEST):
        if error:
            yield error
            error = error.__cause__


def _remote_causes(first: BaseException) -> Iterator[str]:
    for error in _chain(first):
        if isinstance(error, socket.gaierror | UnicodeError):
            yield "port_unknown_name"
        elif isinstance(error, TimeoutError):
            yield "port_no_answer"
        elif isinstance(error, OSError):
            # For a name with several addresses, asyncio gives only the errors' text.
            for code, key in _REMOTE.items():
                if error.errno == code or f"[Errno {code}]" in str(error):
                    yield key


def _proxy_causes(first: BaseException) -> Iterator[str]:
    for error in _chain(first):
        for pattern, key in _PROXY.items():
            if re.match(pattern, f"{type(error).__name__}: {error}"):
                yield key
