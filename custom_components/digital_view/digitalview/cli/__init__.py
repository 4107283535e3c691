"""The `digital-view` command."""

import asyncio
from collections.abc import Sequence
import os
import sys

from ..errors import DigitalViewError, InvalidInputError, NotFoundError, PortError
from ..install import InstallError
from ..report import ReportError
from .arguments import parser
from .console import Console, Exit, UsageError

# The first that fits counts. The library's errors bring reasons of their own.
_FAILURES: tuple[tuple[type[Exception], Exit, str], ...] = (
    (UsageError, Exit.USAGE, "usage"),
    (InvalidInputError, Exit.USAGE, ""),
    (PortError, Exit.PORT, ""),
    (NotFoundError, Exit.NOT_FOUND, ""),
    (DigitalViewError, Exit.MONITOR, ""),
    (ReportError, Exit.FILE, "report_refused"),
    (InstallError, Exit.FILE, "install_refused"),
    (OSError, Exit.FILE, "file_error"),
)
_EXPECTED = tuple(kind for kind, _, _ in _FAILURES)


async def run(arguments: Sequence[str]) -> int:
    """Run one command in the running loop, and return its exit code."""
    # Known before parsing, since a mistake in the arguments is an error too.
    console = Console(as_json="--json" in arguments, quiet="--quiet" in arguments)
    try:
        args = parser().parse_args(arguments)
        with console.showing_bytes(wanted="--verbose" in arguments):
            await args.command(args, console)
    except SystemExit:  # How argparse ends after --help.
        return Exit.OK
    except _EXPECTED as error:
        code, reason = next((c, r) for k, c, r in _FAILURES if isinstance(error, k))
        console.fail(
            error.reason if isinstance(error, DigitalViewError) else reason,
            _message(error),
        )
        return code
    return Exit.OK


def _message(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        place = error.filename2 or error.filename
        return f"{place}: {error.strerror}." if place else f"{error.strerror}."
    return str(error)


def main() -> int:
    """Run the command of this process."""
    try:
        return int(asyncio.run(run(sys.argv[1:])))
    except KeyboardInterrupt:
        Console(as_json="--json" in sys.argv).fail("interrupted", "Interrupted.")
        return int(Exit.INTERRUPTED)
    finally:
        try:
            sys.stdout.flush()
        except BrokenPipeError:
            # The reader has left, as `head` does. Python would complain on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
