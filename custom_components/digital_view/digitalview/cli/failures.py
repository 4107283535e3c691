"""Each kind of error, with its exit code and its words."""

from typing import NamedTuple

from ..errors import DigitalViewError, InvalidInputError, NotFoundError, PortError
from ..install import InstallError
from ..report import ReportError
from .console import Exit, FileError, UsageError

# The first that fits counts. The library's errors bring reasons of their own.
_FAILURES: tuple[tuple[type[Exception], Exit, str], ...] = (
    (UsageError, Exit.USAGE, "usage"),
    (InvalidInputError, Exit.USAGE, ""),
    (PortError, Exit.PORT, ""),
    (NotFoundError, Exit.NOT_FOUND, ""),
    (DigitalViewError, Exit.MONITOR, ""),
    (FileError, Exit.FILE, "file_refused"),
    (ReportError, Exit.FILE, "report_refused"),
    (InstallError, Exit.FILE, "install_refused"),
    (OSError, Exit.FILE, "file_error"),
)
EXPECTED = tuple(kind for kind, _, _ in _FAILURES)


class Failure(NamedTuple):
    """An error, as a caller is told of it."""

    code: Exit
    reason: str
    message: str

    @property
    def facts(self) -> dict[str, str]:
        """Return it for JSON."""
        return {"reason": self.reason, "message": self.message}


def failure_of(error: Exception) -> Failure:
    """Return what to tell of one of the `EXPECTED` errors."""
    code, reason = next((c, r) for k, c, r in _FAILURES if isinstance(error, k))
    reason = error.reason if isinstance(error, DigitalViewError) else reason
    message = str(error)
    if isinstance(error, OSError) and error.strerror:
        place = error.filename2 or error.filename
        message = f"{place}: {error.strerror}." if place else f"{error.strerror}."
    return Failure(code, reason, " ".join([message, *getattr(error, "__notes__", ())]))
