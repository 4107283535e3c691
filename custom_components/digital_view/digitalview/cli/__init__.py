"""The `digital-view` command."""

import asyncio
from collections.abc import Sequence
import gc
import os
import sys

from .output import EXPECTED, Console, Exit, failure_of
from .parser import parse


async def run(arguments: Sequence[str]) -> int:
    """Run one command in the running loop, and return its exit code."""
    # Known before parsing, since a mistake in the arguments is an error too.
    console = Console(as_json="--json" in arguments, quiet="--quiet" in arguments)
    try:
        command, args = parse(arguments)
        with console.showing_bytes(wanted="--verbose" in arguments):
            code = await command(args, console)
    except SystemExit:  # How argparse ends after --help.
        return Exit.OK
    except EXPECTED as error:
        failure = failure_of(error)
        console.fail(failure.reason, failure.message)
        return failure.code
    return code or Exit.OK


def main() -> int:
    """Run the command of this process."""
    try:
        return int(asyncio.run(run(sys.argv[1:])))
    except KeyboardInterrupt:
        Console(as_json="--json" in sys.argv).fail("interrupted", "Interrupted.")
        return int(Exit.INTERRUPTED)
    finally:
        gc.freeze()  # Or Python would look for garbage once more, as it ends.
        try:
            sys.stdout.flush()
        except BrokenPipeError:
            # The reader has left, as `head` does. Python would complain on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
