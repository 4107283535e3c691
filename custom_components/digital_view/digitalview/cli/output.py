"""What a command tells its caller: results, progress, errors and exit codes."""

import asyncio
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
import json
import logging
import sys
from typing import NamedTuple

from ..errors import (
    DigitalViewError,
    InstallError,
    InvalidInputError,
    NotFoundError,
    PortError,
    ReportError,
)

PROGRAM = "digital-view"

_LIBRARY_LOGGER = logging.getLogger(__name__.rsplit(".", 2)[0])
# Seconds between two lines of progress.
_ON_TERMINAL, _IN_LOG = 0.1, 5.0


class Exit(IntEnum):
    """Scripts depend on these numbers."""

    OK = 0
    MONITOR = 1
    USAGE = 2
    PORT = 3
    NOT_FOUND = 4
    FILE = 5
    DIFFERENT = 6
    INTERRUPTED = 130


MEANINGS = {
    Exit.OK: "done",
    Exit.MONITOR: "the monitor did not answer or did not obey",
    Exit.USAGE: "wrong arguments, or a setting or value that the monitor lacks",
    Exit.PORT: "the port cannot be opened, or was lost",
    Exit.NOT_FOUND: "the port works, but no monitor was found",
    Exit.FILE: "a file or folder was refused, or cannot be read or written",
    Exit.DIFFERENT: "`diff` found a difference",
    Exit.INTERRUPTED: "interrupted by Ctrl-C",
}


class UsageError(Exception):
    """The arguments make no sense."""


class FileError(Exception):
    """A file cannot be used."""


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


class Console:
    """Results go to stdout, as text or as one line of JSON. The rest goes to stderr."""

    def __init__(self, *, as_json: bool, quiet: bool = False) -> None:
        self.is_read = True  # False once the reader has left, as `head` does.
        self._logs_progress = True
        self.as_json = as_json
        self._quiet = quiet

    def result(self, data: object, lines: Iterable[str]) -> None:
        """Print one result, in the form that was asked for."""
        text = json.dumps(data) if self.as_json else "\n".join(map(printable, lines))
        try:
            print(text, flush=True)
        except BrokenPipeError:
            self.is_read = False

    def log_no_progress(self) -> None:
        """Show progress only on a terminal, and not as a line now and then in a log."""
        self._logs_progress = False

    def remark(self, text: str) -> None:
        """Tell a person something that is no result."""
        if not self._quiet:
            print(text, file=sys.stderr, flush=True)

    def fail(self, reason: str, message: str) -> None:
        """Print an error."""
        if self.as_json:
            self.result({"error": {"reason": reason, "message": message}}, ())
        else:
            print(f"{PROGRAM}: {printable(message)}", file=sys.stderr)

    @contextmanager
    def progress(
        self, label: str, *, shown: bool = True
    ) -> Iterator[Callable[[float], None]]:
        """Give a function to call with the share of the work that is done."""
        shown = shown and not self._quiet
        in_place = shown and sys.stderr.isatty()
        time = asyncio.get_running_loop().time
        due = time() + (0 if in_place else _IN_LOG)

        def update(share: float) -> None:
            nonlocal due
            if not (in_place or (shown and self._logs_progress)) or time() < due:
                return
            due = time() + (_ON_TERMINAL if in_place else _IN_LOG)
            end = "\r" if in_place else "\n"
            print(f"{label} {share:4.0%}", end=end, file=sys.stderr, flush=True)

        try:
            yield update
        finally:
            if in_place:
                print(" " * len(f"{label} 100%"), end="\r", file=sys.stderr, flush=True)

    @contextmanager
    def showing_bytes(self, *, wanted: bool) -> Iterator[None]:
        """Send the library's log, which has every exchange, to stderr."""
        handler, level = logging.StreamHandler(), _LIBRARY_LOGGER.level
        if wanted:
            _LIBRARY_LOGGER.addHandler(handler)
            _LIBRARY_LOGGER.setLevel(logging.DEBUG)
        try:
            yield
        finally:
            _LIBRARY_LOGGER.removeHandler(handler)
            _LIBRARY_LOGGER.setLevel(level)


def columns(rows: dict[str, str]) -> list[str]:
    """Return names and values as aligned lines."""
    return table(list(rows.items()))


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return rows as aligned lines."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def printable(line: str) -> str:
    """Return a line without control characters."""
    # A board's name is whatever bytes it sent, and a terminal obeys some of those.
    return "".join(letter if letter.isprintable() else "?" for letter in line)


class Failed(NamedTuple):
    """An error, as a caller is told of it."""

    code: Exit
    reason: str
    message: str

    @property
    def facts(self) -> dict[str, str]:
        """Return the failure for JSON."""
        return {"reason": self.reason, "message": self.message}


def failure_of(error: Exception) -> Failed:
    """Return what to tell of one of the `EXPECTED` errors."""
    code, reason = next((c, r) for k, c, r in _FAILURES if isinstance(error, k))
    reason = error.reason if isinstance(error, DigitalViewError) else reason
    message = str(error)
    if isinstance(error, OSError) and error.strerror:
        place = error.filename2 or error.filename
        message = f"{place}: {error.strerror}." if place else f"{error.strerror}."
    return Failed(code, reason, " ".join([message, *getattr(error, "__notes__", ())]))
