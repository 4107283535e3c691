"""The parser. Each command adds its own arguments."""

from argparse import (
    SUPPRESS,
    Action,
    ArgumentParser,
    Namespace,
    RawDescriptionHelpFormatter,
)
from collections.abc import Sequence
import os
import re
import textwrap
from typing import Any, NoReturn

from ..bundle import version
from . import (
    comparing,
    controlling,
    copying,
    installing,
    servicing,
    status,
    surveying,
    watching,
)
from .console import MEANINGS, PROGRAM, UsageError
from .port_lists import joined

_COMMANDS = (
    installing.add_install,
    surveying.add_ports,
    surveying.add_probe,
    status.add_status,
    controlling.add_get,
    controlling.add_set,
    controlling.add_step,
    controlling.add_press,
    servicing.add_identify,
    servicing.add_raw,
    watching.add_watch,
    copying.add_save,
    copying.add_restore,
    comparing.add_diff,
    surveying.add_report,
)
_PORTS_THEN_MORE = ("get", "set", "step", "press", "watch", "raw")
_EVERYWHERE = {
    "--json": "print the result, or the error, as one line of JSON",
    "--quiet": "print no progress",
    "--verbose": "print the bytes of every exchange on stderr",
}


class _Parser(ArgumentParser):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # As from Python 3.14. Before, "-5%" was taken for an option.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See `{self.prog} --help`.")


class _Version(Action):
    """Unlike argparse's own, this reads the version only when it is wanted."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        print(PROGRAM, version())
        parser.exit()


def parse(arguments: Sequence[str]) -> Namespace:
    """Read a command line, in which an option may stand amid a list of `more`."""
    main = parser()
    name = next((word for word in arguments if not word.startswith("-")), None)
    args, rest = main.parse_known_args(
        joined(arguments) if name in _PORTS_THEN_MORE else arguments
    )
    if rest and ("more" not in args or any(word.startswith("--") for word in rest)):
        main.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:
        args.more.extend(rest)
    return args


def parser() -> ArgumentParser:
    """Return the parser. Its result's `command` is the function to await."""
    style = {"allow_abbrev": False, "formatter_class": RawDescriptionHelpFormatter}
    main = _Parser(
        PROGRAM,
        description="Control monitors with Digital View controller boards.",
        epilog="exit codes:\n"
        + "\n".join(f"  {code:<4} {meaning}" for code, meaning in MEANINGS.items()),
        **style,
    )
    main.add_argument("--version", action=_Version, nargs=0, help="print the version")
    _everywhere(main)
    commands = main.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(name: str, summary: str, more: str, *examples: str) -> ArgumentParser:
        return commands.add_parser(
            name,
            help=summary,
            description=textwrap.fill(f"{summary[0].upper()}{summary[1:]}. {more}", 78),
            epilog="examples:\n"
            + "\n".join(f"  {PROGRAM} {name} {example}" for example in examples),
            **style,  # type: ignore[arg-type]
        )

    builders = list(_COMMANDS)
    if os.name == "posix":  # The simulator cannot even be imported elsewhere.
        from .simulate import add_simulate

        builders.append(add_simulate)
    for build in builders:
        _everywhere(build(add))
    return main


def _everywhere(command: ArgumentParser) -> None:
    for flag, text in _EVERYWHERE.items():
        command.add_argument(flag, action="store_true", default=SUPPRESS, help=text)
